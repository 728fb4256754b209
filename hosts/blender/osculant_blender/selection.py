"""What a command works on, and what it must refuse."""

from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np
from bpy.types import Context, Object

from . import objects, smoothing
from .arrays import is_singular, rounding
from .binding import Unsuitable
from .model import Model, models
from .net import Net


def items(context: Context) -> list[Object]:
    """The objects with splines, of which there is at least one."""
    if context.mode not in ("OBJECT", *objects.EDIT_MODES):
        raise Unsuitable("Select curves or NURBS surfaces in Object Mode, or some of their points in Edit Mode.")
    if not (found := objects.at_hand(context)):
        raise Unsuitable("Select a curve or a NURBS surface. Convert text or a mesh to a curve first.")
    return found


def to_smooth(context: Context, whole: bool, between: bool) -> list[Model]:
    """The models, in whose nets just the points that count are selected."""
    editing = context.mode != "OBJECT"
    nets: list[Net] = []
    seen = set()
    for item in items(context):
        _check_editable(item, editing)
        # Objects that share their data have it smoothed once.
        nets += [_narrowed(net, editing, whole, net.can_move and item.data not in seen) for net in objects.read(item)]
        seen.add(item.data)
    if not nets:
        raise Unsuitable("The selection has no spline with enough points to be drawn.")
    if not any(net.can_move for net in nets):
        raise Unsuitable("Poly and Catmull-Rom splines cannot be smoothed. Convert them with Set Spline Type.")

    found = models(nets, context.scene.osculant_join_distance, between)
    if any(map(_has_work, found)):
        return found
    if editing:
        raise Unsuitable("Select a point where two segments meet, or a whole row of points along a seam.")
    raise Unsuitable("Select splines with a joint: a point between two segments, or ends or edges that meet.")


def to_rebuild(context: Context, surfaces: bool) -> list[Net]:
    """The splines that have a point selected. Objects that share their data count once."""
    editing, nets, seen = context.mode != "OBJECT", [], set()
    for item in items(context):
        if item.data not in seen and (surfaces or item.type != "SURFACE"):
            own = [_narrowed(net, editing, False, True) for net in objects.read(item)]
            if own := [net for net in own if net.selected.any()]:
                _check_renewable(item)
            nets += own
        seen.add(item.data)
    if not nets:
        what = "a curve or a NURBS surface" if surfaces else "a curve"
        raise Unsuitable(f"Select some points of {what}." if editing else f"Select {what} that has a spline.")
    return nets


def _check_renewable(item: Object) -> None:
    """Refuses an object whose points cannot change in number."""
    _check_local(item.data)
    if item.type == "CURVES":
        raise Unsuitable(f"{item.name} is a Curves object, but only Curve and Surface objects can get other points.")
    if item.data.shape_keys or any(modifier.type == "HOOK" for modifier in item.modifiers):
        raise Unsuitable(f"{item.name} has shape keys or hooks, which need the points that it has: remove those first.")
    if is_singular(np.array(item.matrix_world)):
        raise Unsuitable(f"{item.name} is scaled to nothing along an axis: apply its scale.")


def _check_local(data: Any) -> None:
    if data.library or data.override_library:
        raise Unsuitable(f"{data.name} is linked from another file: make it local, or leave it out.")


def _check_editable(item: Object, editing: bool) -> None:
    data = item.data
    _check_local(data)
    if getattr(data, "shape_keys", None) and not editing:
        raise Unsuitable(f"{data.name} has shape keys: select its points in Edit Mode, to smooth the active key.")


def _narrowed(net: Net, editing: bool, whole: bool, counts: bool) -> Net:
    selected = net.selected & net.shown if editing else np.ones_like(net.selected)
    if editing and whole and selected.any():
        selected = net.shown
    return replace(net, selected=selected & counts)


def _has_work(model: Model) -> bool:
    """Whether knots fall short depends on the target, which the user can change only once the command has run."""
    has_knots = any(part.has_knots and part.net.selected[part.indices].all() for part in model.parts)
    return has_knots or any(smoothing.is_selected(model, joint) for joint in model.joints)


def check_storable(results: list[smoothing.Smoothed], everything: list[Object]) -> None:
    """Refuses results that Blender would not keep as they are."""
    users = Counter(item.data for item in everything)
    for result in results:
        for report in result.reports if result.changes else ():
            pair = {result.model.parts[piece].net.item for piece in (report.joint.a, report.joint.b)}
            if len(pair) > 1 and (shared := sorted(item.name for item in pair if users[item.data] > 1)):
                raise Unsuitable(
                    f"{shared[0]} shares its data with another selected object, so it cannot be fitted to a "
                    "neighbour. Use Object > Relations > Make Single User."
                )
        for net, points, _ in result.changes:
            is_flat = net.item.type == "CURVE" and net.item.data.dimensions == "2D"
            if is_flat and np.abs(points - net.points)[:, 2].max() > rounding(points):
                raise Unsuitable(f"{net.item.name} is a 2D curve, but would have to leave its plane: make it 3D.")
