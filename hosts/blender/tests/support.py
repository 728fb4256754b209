"""Scenes to test in, and a judge that knows only the points that Blender stores."""

import contextlib
import importlib
import io
import math
import tempfile
import unittest
from pathlib import Path

import bpy
import numpy as np

ADDON = next(name for name in bpy.context.preferences.addons.keys() if name.endswith("osculant_blender"))  # noqa: SIM118
WAVE = [(0, 0, 0), (1, 1.2, 0), (2.5, 1.6, 0), (4, 0.9, 0), (5, -0.5, 0), (7, -1, 0), (8, 0.5, 0)]
LOOP = [(2, 0, 0), (1, 1.5, 0.3), (-1.5, 1, 0), (-2, -1, -0.2), (0.5, -1.4, 0)]
# Two polygons that meet with a kink of about 9 degrees.
LEFT = [(-5, 0, 0), (-4, 1.5, 0.2), (-2.5, 1.8, 0.3), (-1.2, 0.7, 0.1), (0, 0, 0)]
RIGHT = [(0, 0, 0), (1.2, -0.5, 0), (2.4, -0.6, -0.3), (3.5, 0.2, 0), (4.2, 1.4, 0.3), (5.5, 1.6, 0)]


def module(name):
    return importlib.import_module(f"{ADDON}.{name}")


class SceneTest(unittest.TestCase):
    def setUp(self):
        bpy.ops.wm.read_homefile(use_empty=True)

    def assert_undone_and_redone(self, items, order):
        """Undo takes a smoothing back, and redo gives G2 again by the judge `order`."""
        names = [item.name for item in items]
        before = [controls(item).tolist() for item in items]
        bpy.ops.ed.undo_push()
        smooth()
        bpy.ops.ed.undo()
        self.assertEqual([controls(bpy.data.objects[name]).tolist() for name in names], before)
        bpy.ops.ed.redo()
        self.assertEqual(order(*(bpy.data.objects[name] for name in names)), 2)

    def assert_refused(self, words, command=None, status="CANCELLED", **options):
        items = [item for item in bpy.data.objects if item.type in ("CURVE", "SURFACE", "CURVES")]
        before = [controls(item).tobytes() for item in items]
        returned, said = (command or smooth)(**options)
        self.assertEqual(returned, status)
        self.assertIn(words, said)
        self.assertEqual([controls(item).tobytes() for item in items], before)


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


def add_nurbs(points, order=4, cyclic=False, endpoint=True, bezier=False, weights=None, item=None):
    """A new object, or another spline in `item`."""
    if item is None:
        item = add_curve([(0, 0, 0)])
        item.data.splines.clear()
    spline = item.data.splines.new("NURBS")
    spline.points.add(len(points) - 1)
    _fill(spline, points, weights)
    spline.order_u, spline.resolution_u = order, 240
    spline.use_cyclic_u, spline.use_endpoint_u, spline.use_bezier_u = cyclic, endpoint, bezier
    return item


def add_poly(points, cyclic=False, item=None):
    item = add_nurbs(points, 2, cyclic, item=item)
    item.data.splines[-1].type = "POLY"
    return item


def add_dense_surface(points):
    """From `points[25, 25, 3]`."""
    item = add_surface(np.zeros((4, 4, 3)))
    selected = bpy.context.selected_objects
    only(item)
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.curve.select_all(action="SELECT")
    bpy.ops.curve.subdivide(number_cuts=7)
    bpy.ops.object.mode_set(mode="OBJECT")
    _fill(item.data.splines[0], np.swapaxes(points, 0, 1).reshape(-1, 3), None)
    only(item, *selected)
    return item


def add_surface(points, weights=None, **settings):
    """From `points[u, v, 3]`: 4 or 7 along u, and as many or more along v. Python cannot give a surface its rows."""
    selected = bpy.context.selected_objects
    bpy.ops.surface.primitive_nurbs_surface_surface_add(enter_editmode=True)
    item, (count_u, count_v, _) = bpy.context.object, np.shape(points)
    if count_u == 7:
        bpy.ops.curve.subdivide()
    for _ in range(count_v - count_u):
        for index, point in enumerate(reversed(item.data.splines[0].points)):
            point.select = index < count_u
        bpy.ops.curve.extrude()
    bpy.ops.object.mode_set(mode="OBJECT")
    spline = item.data.splines[0]
    assert (spline.point_count_u, spline.point_count_v) == (count_u, count_v)
    _fill(spline, np.swapaxes(points, 0, 1).reshape(-1, 3), None if weights is None else np.ravel(weights, "F"))
    usual = {"use_endpoint_u": True, "use_endpoint_v": True, "resolution_u": 12, "resolution_v": 12}
    for name, value in (usual | settings).items():
        setattr(spline, name, value)
    for other in selected:
        other.select_set(True)
    return item


def sheet(start, end, slope, columns=5):
    """A wavy net from x = `start` to `end`. Two with different slopes meet at x = 0 with a crease."""
    x, y = np.meshgrid(np.linspace(start, end, 4), np.linspace(-2, 2, columns), indexing="ij")
    return np.stack([x, y, slope * x * (1 + 0.2 * y) - (0.08 + slope / 2) * x * x - 0.15 * y * y], axis=-1)


def _fill(spline, points, weights):
    rows = np.column_stack([points, np.ones(len(points)) if weights is None else weights])
    spline.points.foreach_set("co", rows.ravel())


def place(item, location=(0.5, -1, 2), rotation=(0.3, -0.5, 1), scale=(2, 0.5, -1.5)):
    """Gives a NURBS object a transform, and leaves its points where they are in the world."""
    item.location, item.rotation_euler, item.scale = location, rotation, scale
    bpy.context.view_layer.update()
    item.data.transform(item.matrix_world.inverted())
    item.data.update_tag()
    return item


def only(*items):
    for item in bpy.context.view_layer.objects:
        item.select_set(item in items)
    bpy.context.view_layer.objects.active = items[0]


def to_curves_object(item):
    selected = bpy.context.selected_objects
    only(item)
    bpy.ops.object.convert(target="CURVES")
    assert item.type == "CURVES"
    only(item, *selected)
    return item


def set_form(item, number):
    """0 is Catmull-Rom and 1 is poly. Blender takes note of the attribute when it reads it from a file."""
    item.data.attributes["curve_type"].data[0].value = number
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder, "curves.blend"))
        bpy.data.libraries.write(path, {item.data})
        with bpy.data.libraries.load(path) as (source, appended):
            appended.hair_curves = source.hair_curves
    item.data = appended.hair_curves[0]


def import_nurbs(points, knots):
    """A cubic with custom knots, which only an import can make."""
    indices = " ".join(str(index + 1) for index in range(len(points)))
    lines = [f"v {x} {y} {z}" for x, y, z in points]
    lines += ["g Imported", "cstype bspline", "deg 3", f"curv {knots[3]} {knots[-4]} {indices}"]
    selected = bpy.context.selected_objects
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "curve.obj")
        path.write_text("\n".join([*lines, f"parm u {' '.join(map(str, knots))}", "end", ""]))
        bpy.ops.wm.obj_import(filepath=str(path), forward_axis="Y", up_axis="Z")
    (item,) = bpy.context.selected_objects
    item.data.splines[0].resolution_u = 240
    only(item, *selected)
    return item


def edit_points(selections):
    """Enters Edit Mode with these NURBS points selected: for each object, their indices through all its splines."""
    only(*selections)
    bpy.ops.object.mode_set(mode="EDIT")
    for item, indices in selections.items():
        for index, point in enumerate(point for spline in item.data.splines for point in spline.points):
            point.select = index in indices


def controls(item):
    """All that an object stores of its control points."""
    if item.type == "CURVES":
        names = [name for name in ("position", "handle_left", "handle_right") if name in item.data.attributes]
        return np.array([each.vector for name in names for each in item.data.attributes[name].data])
    beziers = [stored(item, index).ravel() for index in range(len(item.data.splines))]
    return np.concatenate([*beziers, [x for spline in item.data.splines for point in spline.points for x in point.co]])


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
    return _run("smooth", options)


def round_corners(**options):
    return _run("round_corners", options)


def simplify(**options):
    return _run("simplify", options)


def measure():
    return _run("measure", {})


def _run(name, options):
    # Blender would otherwise take the options of the last call.
    remembered = bpy.context.window_manager.operator_properties_last(f"curve.osculant_{name}")
    for option in remembered.bl_rna.properties.keys()[1:]:
        remembered.property_unset(option)
    command = getattr(bpy.ops.curve, f"osculant_{name}")
    with contextlib.redirect_stdout(io.StringIO()) as said:
        (status,) = command("EXEC_DEFAULT", True, **options)
    return status, said.getvalue()


def properties(command):
    """What key maps, presets and scripts rely on. Preferences store an enum's number."""
    group, name = command.split(".")
    return {
        each.identifier: [
            each.type,
            each.default,
            {item.identifier: item.value for item in getattr(each, "enum_items", ())},
        ]
        for each in getattr(getattr(bpy.ops, group), name).get_rna_type().properties[1:]
    }
