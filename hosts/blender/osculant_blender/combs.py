"""Curvature combs, drawn over the selected curves. They are no part of the scene."""

import contextlib
from typing import NamedTuple

import bpy
import gpu
import numpy as np
from bpy.props import BoolProperty, FloatProperty, IntProperty, PointerProperty
from bpy.types import Context, Object, PropertyGroup
from gpu_extras.batch import batch_for_shader

from . import splines
from .binding import Floats, osculant
from .chain import POINT, Chain

_TEETH_COLOUR = (0.35, 0.65, 1.0, 0.35)
_OUTLINE_COLOUR = (0.55, 0.8, 1.0, 1.0)
_RING_PIXELS = 8
# By G order.
_JOINT_COLOURS = ((1.0, 0.15, 0.15, 1.0), (1.0, 0.85, 0.1, 1.0), (0.15, 0.95, 0.3, 1.0))


class Comb(NamedTuple):
    """The feet and the tips of the teeth, as `[segment, tooth, 3]`; and the joints that are G0, G1, and G2 or more."""

    feet: Floats
    tips: Floats
    joints: list[Floats]


def _redraw(_settings: PropertyGroup, context: Context) -> None:
    for area in context.screen.areas if context.screen else ():
        area.tag_redraw()


class OsculantCombs(PropertyGroup):
    """`Scene.osculant_combs`."""

    show: BoolProperty(
        name="Curvature Combs", description="Draw the curvature of the selected Bézier curves", update=_redraw
    )
    scale: FloatProperty(name="Scale", description="Length of the teeth", default=1, min=0, soft_max=10, update=_redraw)
    teeth: IntProperty(name="Teeth", description="Teeth on each segment", default=24, min=2, max=500, update=_redraw)


def world_chains(item: Object) -> list[Chain]:
    """The object's Bézier splines as they are seen: a scale changes curvature."""
    chains = [splines.read(spline) for spline in item.data.splines if spline.type == "BEZIER"]
    placed = (Chain(splines.transformed(chain.points, item.matrix_world), chain.cyclic) for chain in chains)
    return [chain for chain in placed if chain.segment_count]


def comb(chain: Chain, scale: float, teeth: int) -> Comb:
    """The teeth are scaled by the chain's size, not by its curvature, so that they can be compared across an edit."""
    segments = chain.segments()
    size = float(np.linalg.norm(np.ptp(segments, axis=(0, 1))))
    bends = [osculant.Curve(segment).curvatures(np.linspace(0, 1, teeth)) for segment in segments]
    feet, _, normals, curvatures = (np.array(column) for column in zip(*bends))
    # A cusp's tooth would be infinite.
    lengths = scale * size * np.minimum(0.025 * size * np.nan_to_num(curvatures, posinf=1e30), 1)
    orders = {point: min(max(report.after.g_order, 0), 2) for point, report in chain.measure().items()}
    joints = [chain.points[[point for point in orders if orders[point] == order], POINT] for order in range(3)]
    return Comb(feet, feet - lengths[..., None] * normals, joints)


class _Overlay:
    """Keeps the last frame's combs, so that turning the view does not compute them again."""

    def __init__(self) -> None:
        self.handler: object = None
        self.combs: dict[object, Comb] = {}

    def draw(self) -> None:
        context = bpy.context
        settings = context.scene.osculant_combs
        if not (settings.show and context.space_data.overlay.show_overlays):
            return
        last, self.combs = self.combs, {}
        for item in {*context.selected_objects, *context.objects_in_mode}:
            for chain in world_chains(item) if item.type == "CURVE" else ():
                key = (chain.points.tobytes(), chain.cyclic, settings.scale, settings.teeth)
                # Coordinates that are not finite have no comb.
                with contextlib.suppress(osculant.ArgumentError):
                    self.combs[key] = last.get(key) or comb(chain, settings.scale, settings.teeth)
        if self.combs:
            gpu.state.blend_set("ALPHA")
            _draw(context, list(self.combs.values()))
            gpu.state.blend_set("NONE")


def _draw(context: Context, combs: list[Comb]) -> None:
    feet, tips = np.concatenate([each.feet for each in combs]), np.concatenate([each.tips for each in combs])
    _draw_lines(context, feet, tips, _TEETH_COLOUR, 1)
    _draw_lines(context, tips[:, :-1], tips[:, 1:], _OUTLINE_COLOUR, 1.5)
    for order, colour in enumerate(_JOINT_COLOURS):
        rings = _rings(context, np.concatenate([each.joints[order] for each in combs]))
        _draw_lines(context, rings[:, :-1], rings[:, 1:], colour, 2)


def _rings(context: Context, centres: Floats) -> Floats:
    """Circles that face the viewer, all of one size on the screen. A dot would hide whether its point is selected."""
    view = context.region_data
    depths = centres @ np.array(view.perspective_matrix[3][:3]) + view.perspective_matrix[3][3]
    pixel = 2 / (context.region.width * view.window_matrix[0][0])
    angles = np.linspace(0, 2 * np.pi, 17)
    circle = np.column_stack([np.cos(angles), np.sin(angles)]) @ np.array(view.view_matrix)[:2, :3]
    radii = _RING_PIXELS * context.preferences.system.ui_scale * pixel * depths
    return np.asarray(centres[:, None] + radii[:, None, None] * circle)


def _draw_lines(context: Context, starts: Floats, ends: Floats, colour: tuple[float, ...], width: float) -> None:
    if starts.size == 0:
        return
    shader = gpu.shader.from_builtin("POLYLINE_UNIFORM_COLOR")
    shader.bind()
    shader.uniform_float("viewportSize", (context.region.width, context.region.height))
    shader.uniform_float("lineWidth", width * context.preferences.system.ui_scale)
    shader.uniform_float("color", colour)
    positions = np.stack([starts, ends], axis=-2).reshape(-1, 3).astype(np.float32)
    batch_for_shader(shader, "LINES", {"pos": positions}).draw(shader)


CLASSES = (OsculantCombs,)
_OVERLAY = _Overlay()


def register() -> None:
    """Adds the settings and the overlay."""
    bpy.types.Scene.osculant_combs = PointerProperty(type=OsculantCombs)
    _OVERLAY.handler = bpy.types.SpaceView3D.draw_handler_add(_OVERLAY.draw, (), "WINDOW", "POST_VIEW")


def unregister() -> None:
    """Removes them."""
    bpy.types.SpaceView3D.draw_handler_remove(_OVERLAY.handler, "WINDOW")
    _OVERLAY.combs.clear()
    del bpy.types.Scene.osculant_combs
