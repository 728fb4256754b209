"""Scenes to test in, and a judge that knows only the points that Blender stores."""

import contextlib
import importlib
import io
import math
import unittest

import bpy
import numpy as np

ADDON = next(name for name in bpy.context.preferences.addons.keys() if name.endswith("osculant_blender"))  # noqa: SIM118
WAVE = [(0, 0, 0), (1, 1.2, 0), (2.5, 1.6, 0), (4, 0.9, 0), (5, -0.5, 0), (7, -1, 0), (8, 0.5, 0)]
LOOP = [(2, 0, 0), (1, 1.5, 0.3), (-1.5, 1, 0), (-2, -1, -0.2), (0.5, -1.4, 0)]


def module(name):
    return importlib.import_module(f"{ADDON}.{name}")


class SceneTest(unittest.TestCase):
    def setUp(self):
        bpy.ops.wm.read_homefile(use_empty=True)


def add_curve(points, cyclic=False, handles="AUTO"):
    item = bpy.data.objects.new("Curve", bpy.data.curves.new("Curve", "CURVE"))
    item.data.dimensions = "3D"
    add_spline(item, points, cyclic, handles)
    bpy.context.collection.objects.link(item)
    bpy.context.view_layer.objects.active = item
    item.select_set(True)
    return item


def add_spline(item, points, cyclic=False, handles="AUTO"):
    spline = item.data.splines.new("BEZIER")
    spline.bezier_points.add(len(points) - 1)
    spline.use_cyclic_u = cyclic
    for point, position in zip(spline.bezier_points, points):
        point.co = position
    for point in spline.bezier_points:
        point.handle_left_type = point.handle_right_type = handles
    return spline


def edit(item, *selected):
    """Enters Edit Mode with those points of the first spline selected."""
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.curve.select_all(action="DESELECT")
    for index in selected:
        point = item.data.splines[0].bezier_points[index]
        point.select_control_point = point.select_left_handle = point.select_right_handle = True


def stored(item, spline=0):
    return np.array([[p.handle_left, p.co, p.handle_right] for p in item.data.splines[spline].bezier_points], float)


def types(item):
    return [(p.handle_left_type, p.handle_right_type) for p in item.data.splines[0].bezier_points]


def figures(points, index):
    """The angle in degrees at a point, and the step in curvature relative to the larger side or the curve's size."""

    def leaving(start, near, far):
        first, second = 3 * (near - start), 6 * (far - 2 * near + start)
        tangent = first / np.linalg.norm(first)
        return tangent, (second - (second @ tangent) * tangent) / (first @ first)

    left, point, right = points[index]
    back, before = leaving(point, left, points[index - 1][2])
    ahead, after = leaving(point, right, points[(index + 1) % len(points)][0])
    scale = max(*map(np.linalg.norm, (before, after)), 1 / np.linalg.norm(np.ptp(points, axis=(0, 1))))
    angle = math.atan2(np.linalg.norm(np.cross(back, ahead)), -back @ ahead)
    return math.degrees(angle), np.linalg.norm(before - after) / scale


def order(points, index):
    """The G order at a point, by the library's default tolerances."""
    angle, step = figures(points, index)
    return 0 if angle > 0.05 else 1 if step > 0.01 else 2


def smooth(**options):
    """Runs the command as a menu would, with undo. Returns its status and what it tells the user."""
    # Blender would otherwise take the options of the last call.
    remembered = bpy.context.window_manager.operator_properties_last("curve.osculant_smooth")
    for name in remembered.bl_rna.properties.keys()[1:]:
        remembered.property_unset(name)
    with contextlib.redirect_stdout(io.StringIO()) as said:
        (status,) = bpy.ops.curve.osculant_smooth("EXEC_DEFAULT", True, **options)
    return status, said.getvalue()
