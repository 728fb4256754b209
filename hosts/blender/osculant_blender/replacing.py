"""Giving splines another number of points."""

from typing import Any

import bpy
import numpy as np
from bpy.types import Context, Spline

from . import forms, handles
from .arrays import rounding, vectors
from .knots import standard_axis
from .net import Form, Net
from .splines import set_triples

_SETTINGS = "resolution_u", "material_index", "use_smooth", "tilt_interpolation", "radius_interpolation"
_VALUES = "radius", "tilt", "weight_softbody"


def write(context: Context, pairs: list[tuple[Net, Net]]) -> None:
    """Puts each new net in the place of the old. A curve then comes last in its object."""
    for old, new in pairs:
        if not old.is_curve:
            _shrink(context, old, new)
    curves = [(old, new, old.item.data.splines[old.index]) for old, new in pairs if old.is_curve]
    for old, new, spline in curves:
        _add_like(spline, old, new)
        old.item.data.splines.remove(spline)
    for old, _ in pairs:
        old.item.data.update_tag()


def _add_like(original: Spline, old: Net, new: Net) -> None:
    """Python cannot take points out of a spline."""
    spline = old.item.data.splines.new(new.form.name)
    _points(spline).add(forms.point_count(new) - 1)
    for name in _SETTINGS:
        setattr(spline, name, getattr(original, name))
    places, count = forms.old_places(old, new), forms.point_count(old)
    for name in _VALUES:
        values = vectors(_points(original), name, 1).ravel()
        along = np.interp(places, np.arange(count), values, period=count if old.axes[0].cyclic else None)
        _points(spline).foreach_set(name, along.astype(np.float32))
    if new.form is Form.NURBS:
        _set_nurbs(spline, new)
        return
    spline.use_cyclic_u = new.axes[0].cyclic
    triples, tolerance = new.points.reshape(-1, 3, 3), rounding(new.points)
    # Each change of a type has Blender place the handles anew, so the positions come last.
    for point, triple in zip(spline.bezier_points, triples):
        point.handle_left_type = point.handle_right_type = "ALIGNED" if handles.in_line(triple, tolerance) else "FREE"
        point.select_control_point = point.select_left_handle = point.select_right_handle = True
    set_triples(spline, triples)


def _points(spline: Spline) -> Any:
    return spline.bezier_points if spline.type == "BEZIER" else spline.points


def _set_nurbs(spline: Spline, net: Net) -> None:
    weights = np.ones(len(net.points)) if net.weights is None else net.weights
    spline.points.foreach_set("co", np.column_stack([net.points, weights]).astype(np.float32).ravel())
    spline.points.foreach_set("select", net.selected)
    for way, axis in zip("uv", net.axes):
        is_bezier = axis != standard_axis(axis.count, axis.degree + 1, axis.cyclic, True, False)
        settings = {"order": axis.degree + 1, "use_cyclic": axis.cyclic, "use_endpoint": True, "use_bezier": is_bezier}
        for name, value in settings.items():
            setattr(spline, f"{name}_{way}", value)


def _shrink(context: Context, old: Net, new: Net) -> None:
    """Python cannot give a surface its rows, but Edit Mode can delete some."""
    layer, was_editing = context.view_layer, old.item.mode == "EDIT"
    active, layer.objects.active = layer.objects.active, old.item
    bpy.ops.object.mode_set(mode="EDIT")
    for direction, axis in enumerate(new.axes):
        bpy.ops.curve.select_all(action="DESELECT")
        spline = old.item.data.splines[old.index]
        for index, point in enumerate(spline.points):
            point.hide, point.select = False, divmod(index, spline.point_count_u)[1 - direction] >= axis.count
        if axis.count < old.axes[direction].count:
            bpy.ops.curve.delete(type="VERT")
    _set_nurbs(old.item.data.splines[old.index], new)
    if not was_editing:
        bpy.ops.object.mode_set(mode="OBJECT")
    layer.objects.active = active
