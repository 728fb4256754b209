"""Reading and writing the splines of Curve and Surface objects."""

from collections.abc import Collection
from dataclasses import replace

import bpy
import numpy as np
from bpy.types import Object, Spline

from . import custom_knots, handles, knots
from .arrays import EPSILON, flags, vectors
from .binding import Floats
from .net import Form, Net, Part, unequal

_POSITIONS = ("handle_left", "co", "handle_right")
_SELECTIONS = ("select_left_handle", "select_control_point", "select_right_handle")


def read(item: Object) -> list[Net]:
    """Its splines, but for those with too few points to be one."""
    nets = (
        (_read_bezier if spline.type == "BEZIER" else _read_points)(item, index, spline)
        for index, spline in enumerate(item.data.splines)
    )
    return [net for net in nets if net]


def _read_bezier(item: Object, index: int, spline: Spline) -> Net | None:
    stored = spline.bezier_points
    if not (axis := knots.bezier_axis(len(stored), spline.use_cyclic_u)):
        return None
    points = np.stack([vectors(stored, name) for name in _POSITIONS], axis=1).reshape(-1, 3)
    selected = np.any([flags(stored, name) for name in _SELECTIONS], axis=0)
    return Net(item, index, Form.BEZIER, (axis,), points, None, selected.repeat(3), ~flags(stored, "hide").repeat(3))


def _read_points(item: Object, index: int, spline: Spline) -> Net | None:
    stored, form = spline.points, Form[spline.type]
    if form is Form.POLY:
        axes = [knots.poly_axis(len(stored), spline.use_cyclic_u)]
    else:
        settings = ("point_count", "order", "use_cyclic", "use_endpoint", "use_bezier")
        directions = "uv" if spline.point_count_v > 1 else "u"
        axes = [knots.standard_axis(*(getattr(spline, f"{name}_{way}") for name in settings)) for way in directions]
    if not all(axes):
        return None
    rows = vectors(stored, "co", 4)
    weights = unequal(rows[:, 3]) if form is Form.NURBS else None
    selected, shown = flags(stored, "select"), ~flags(stored, "hide")
    net = Net(item, index, form, tuple(filter(None, axes)), rows[:, :3], weights, selected, shown)
    may_be_custom = form is Form.NURBS and net.is_curve and bpy.app.version >= (4, 5)
    return _with_custom_knots(net, spline) if may_be_custom and not _fits(net, spline) else net


def _with_custom_knots(net: Net, spline: Spline) -> Net:
    order, cyclic = spline.order_u, spline.use_cyclic_u
    count = len(net.points) + order
    state = b"".join(vectors(each.points, "co", 4).tobytes() for each in net.item.data.splines)
    for values in custom_knots.saved_arrays(net.item.data, state):
        axis = custom_knots.axis(values[:count], order, cyclic) if len(values) == count + cyclic * (order - 1) else None
        if axis and _fits(candidate := replace(net, axes=(axis,)), spline):
            return candidate
    raise custom_knots.unreadable(net.item)


def _fits(net: Net, spline: Spline) -> bool:
    """Whether the net has the spline's knots. Only its length tells: Blender sums chords at even parameters."""
    (axis,) = net.axes
    part = Part(net, (axis.whole,))
    curve = part.piece(net.points[part.indices])
    start, width = axis.knots[axis.degree], curve.domain[1]
    for resolution in (2, 3):
        chords = resolution * axis.count if axis.cyclic else resolution * (axis.count - 1) - 1
        # Blender adds up its steps in 32 bits.
        steps = np.cumsum([start, *[width / chords] * chords], dtype=np.float32).astype(np.float64) - start
        points = curve(np.minimum(steps, width))
        if axis.cyclic:
            points[-1] = points[0]
        length = np.linalg.norm(np.diff(points, axis=0), axis=1).sum()
        noise = 8 * EPSILON * np.sqrt(chords) * (length + np.abs(net.points).max())
        if abs(length - spline.calc_length(resolution=resolution)) > noise:
            return False
    return True


def write(net: Net, points: Floats, smoothed: Collection[int]) -> None:
    """Gives the spline new control points. `smoothed` are those at which joints were smoothed."""
    spline = net.item.data.splines[net.index]
    if net.form is Form.BEZIER:
        _write_bezier(spline, net.points.reshape(-1, 3, 3), points.reshape(-1, 3, 3), {at // 3 for at in smoothed})
    else:
        rows = vectors(spline.points, "co", 4)
        rows[:, :3] = points
        spline.points.foreach_set("co", rows.astype(np.float32).ravel())


def _write_bezier(spline: Spline, old: Floats, new: Floats, smoothed: Collection[int]) -> None:
    stored, triples = spline.bezier_points, old.copy()
    types = [(point.handle_left_type, point.handle_right_type) for point in stored]
    settled = handles.settle(old, new, types, spline.use_cyclic_u, smoothed)
    # Each change of a type has Blender place the handles anew, so the final types come last.
    for index, (triple, _) in settled.items():
        triples[index] = triple
        stored[index].handle_left_type = stored[index].handle_right_type = "FREE"
    set_triples(spline, triples)
    for index, (_, kinds) in settled.items():
        stored[index].handle_left_type, stored[index].handle_right_type = kinds


def fill(spline: Spline, controls: Floats) -> None:
    """Gives a new spline the cubics of `controls`, in which neighbours share their end point."""
    ends = 2 * controls[[0, -1]] - controls[[1, -2]]
    triples = np.concatenate([ends[:1], controls, ends[1:]]).reshape(-1, 3, 3)
    spline.bezier_points.add(len(triples) - 1)
    for point in spline.bezier_points:
        point.handle_left_type = point.handle_right_type = "FREE"
    set_triples(spline, triples)


def set_triples(spline: Spline, triples: Floats) -> None:
    """Each is a left handle, a point and a right handle."""
    for column, name in enumerate(_POSITIONS):
        spline.bezier_points.foreach_set(name, triples[:, column].astype(np.float32).ravel())
