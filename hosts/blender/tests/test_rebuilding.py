"""Round Corners and Simplify Splines, judged by what Blender draws and stores."""

import contextlib
import io
import math
import re
import tempfile
from pathlib import Path

import bpy
import judge
import numpy as np
from numpy.testing import assert_allclose
from support import (
    WAVE,
    SceneTest,
    add_curve,
    add_dense_surface,
    add_nurbs,
    add_poly,
    add_surface,
    controls,
    edit_points,
    module,
    only,
    order,
    place,
    round_corners,
    sheet,
    simplify,
    stored,
    to_curves_object,
    types,
)

ZIGZAG = [(0, 0, 0), (3, 0, 0), (4, 2, 1), (1, 3, 1), (0, 2, 0)]
STEPS = np.linspace(0, 5, 200)
HELIX = np.column_stack([2 * np.cos(STEPS), 2 * np.sin(STEPS), 0.3 * STEPS])


def drawn(item, vertices=3000):
    """The line of the first spline, closed if that is."""
    spline = item.data.splines[0]
    spline.resolution_u = min(vertices // (len(spline.points) + len(spline.bezier_points)), 1024)
    line = judge.lines(item)[0]
    return np.concatenate([line, line[:1]]) if spline.use_cyclic_u else line


def apart(a, b):
    return max(judge.strays(own[:: len(own) // 600 + 1], other) for own, other in ((a, b), (b, a)))


def orders(item):
    """At the inner points of a Bézier spline."""
    points, cyclic = stored(item), item.data.splines[0].use_cyclic_u
    return [order(points, index) for index in range(not cyclic, len(points) - (not cyclic))]


def count(item):
    return sum(len(spline.points) + len(spline.bezier_points) for spline in item.data.splines)


class RoundCorners(SceneTest):
    def test_a_polygon_becomes_a_g2_bezier_spline_within_the_tolerance(self):
        for cyclic, corners in ((False, 3), (True, 5)):
            with self.subTest(cyclic=cyclic):
                item = place(add_poly(ZIGZAG, cyclic), scale=(2, 2, -2))
                only(item)
                before = drawn(item)
                self.assertIn(f"Info: Rounded {corners} corners to G2.", round_corners(tolerance=0.2)[1])
                self.assertEqual(set(orders(item)), {2})
                self.assertTrue(0.18 < apart(before, drawn(item)) <= 0.2)
                self.assertEqual(set(types(item)), {("ALIGNED", "ALIGNED")})

    def test_as_a_nurbs_a_corner_has_one_peak_of_curvature(self):
        item = add_poly([(0, 0, 0), (2, 0, 0), (2, 2, 0)])
        self.assertIn("Rounded 1 corner to G2.", round_corners(tolerance=0.3, as_nurbs=True)[1])
        steps = np.diff(drawn(item, 160), axis=0)
        lengths = np.linalg.norm(steps, axis=1)
        bends = 2 * np.diff(np.arctan2(steps[:, 1], steps[:, 0])) / (lengths[1:] + lengths[:-1])
        self.assertAlmostEqual(abs(np.diff(bends)).sum() / bends.max(), 2, delta=0.02)

    def test_the_tolerance_is_in_the_world(self):
        item = place(add_poly(ZIGZAG))
        before = drawn(item)
        round_corners(tolerance=0.1)
        self.assertTrue(0.09 < apart(before, drawn(item)) <= 0.1)

    def test_at_g1_a_square_gets_arcs_of_a_circle(self):
        item = add_poly([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)], True)
        item.data.dimensions = "2D"
        self.assertIn("Rounded 4 corners to G1.", round_corners(tolerance=0.2, target="G1")[1])
        line = abs(drawn(item)[:, :2])
        radius = (math.sqrt(2) - np.linalg.norm(line, axis=1).max()) / (math.sqrt(2) - 1)
        assert_allclose(np.linalg.norm(np.maximum(line - (1 - radius), 0), axis=1), radius, atol=1e-4)
        self.assertTrue(0.46 < radius < 0.2 / (math.sqrt(2) - 1))

    def test_a_nurbs_stays_one_and_its_arcs_stay_round(self):
        half = math.sqrt(0.5)
        points = [(2, 0, 0), (2, 2, 0), (0, 2, 0), (0, 1, 0), (0, 0, 0), (1, 0, 0)]
        item = add_nurbs(points, 3, cyclic=True, bezier=True, weights=[1, half, 1, 1, 1, 1])
        before = drawn(item)
        self.assertIn("Rounded 3 corners to G2.", round_corners(tolerance=0.05)[1])
        after = drawn(item)
        self.assertEqual((item.data.splines[0].type, item.data.splines[0].order_u), ("NURBS", 6))
        self.assertTrue(0.04 < apart(before, after) <= 0.05)
        assert_allclose(np.linalg.norm(after[after[:, :2].min(axis=1) > 0.6], axis=1), 2, atol=1e-5)
        # No corner is left: the curvature stays near that of a circle that comes as close to a right angle.
        steps = np.diff(drawn(item, 600), axis=0)
        lengths = np.linalg.norm(steps, axis=1, keepdims=True)
        turns = np.linalg.norm(steps / lengths - np.roll(steps / lengths, 1, axis=0), axis=1, keepdims=True)
        self.assertLess((2 * turns / (lengths + np.roll(lengths, 1))).max(), 1.3 * (math.sqrt(2) - 1) / 0.05)

    def test_only_the_selected_corners_are_rounded(self):
        for cyclic in (False, True):
            item = add_poly(ZIGZAG, cyclic)
            edit_points({item: [1, 3]})
            self.assertIn("Rounded 2 corners to G2.", round_corners()[1])
            bpy.ops.object.mode_set(mode="OBJECT")
            kept = [point for point in ZIGZAG if np.linalg.norm(stored(item)[:, 1] - point, axis=1).min() < 1e-6]
            self.assertEqual((kept, orders(item).count(0)), (ZIGZAG[::2], 3 if cyclic else 1))

    def test_a_step_in_curvature_is_rounded_only_on_request(self):
        item = add_curve(WAVE)
        self.assert_refused("Found no corner", round_corners, "FINISHED")
        before = drawn(item)
        self.assertIn("Rounded 5 corners to G2.", round_corners(tolerance=0.02, least_angle=0)[1])
        self.assertEqual(set(orders(item)), {2})
        self.assertLessEqual(apart(before, drawn(item)), 0.02)

    def test_radius_tilt_material_and_other_splines_stay(self):
        item = add_nurbs(WAVE, item=add_poly(ZIGZAG))
        item.data.materials.append(None), item.data.materials.append(None)
        spline, wave = item.data.splines[0], controls(item)[-28:]
        spline.material_index = 1
        for index, point in enumerate(spline.points):
            point.radius, point.tilt = 1 + index, -index
        round_corners()
        other, rounded = item.data.splines
        assert_allclose([x for point in other.points for x in point.co], wave)
        radii, tilts = np.transpose([(point.radius, point.tilt) for point in rounded.bezier_points])
        self.assertTrue(rounded.material_index == 1 and (np.diff(radii) >= 0).all())
        assert_allclose([radii[0], radii[-1], abs(radii + tilts - 1).max()], [1, 5, 0], atol=1e-5)

    def test_what_32_bits_cannot_hold_is_reported(self):
        item = add_poly(np.add(ZIGZAG, 300.1))
        self.assert_refused("cannot hold Curve so finely", round_corners, "FINISHED", tolerance=1e-5)
        self.assertRegex(
            round_corners(tolerance=0.01)[1], r"Warning: Rounded 3 corners\. \d+ of the new .* short of G2"
        )
        self.assertLess(min(orders(item)), 2)

    def test_repeated_points_do_no_harm_and_a_reversal_is_named(self):
        item = add_poly([(0, 0, 0), (2, 0, 0), (2, 0, 0), (2, 2, 0)])
        self.assertIn("Rounded 1 corner to G2.", round_corners()[1])
        self.assertEqual(set(orders(item)), {2})
        add_poly(ZIGZAG), add_poly([(0, 0, 0), (2, 0, 0), (1, 0, 0)])
        self.assert_refused("turns straight back", round_corners, "FINISHED")


class Simplify(SceneTest):
    def assert_simpler(self, item, kind, most, tolerance=0.01):
        before, had = drawn(item), count(item)
        only(item)
        said = simplify(tolerance=tolerance)[1]
        self.assertIn(f"Info: {had} points became {count(item)}.", said)
        self.assertEqual(item.data.splines[0].type, kind)
        self.assertLessEqual(count(item), most)
        moved = apart(before, drawn(item))
        self.assertLessEqual(moved, tolerance)
        self.assertAlmostEqual(float(re.search(r"moved by (\S+)\.", said)[1]), moved, delta=tolerance / 10)

    def test_each_kind_of_spline(self):
        self.assert_simpler(place(add_poly(HELIX)), "BEZIER", 8)
        self.assert_simpler(add_curve(HELIX), "BEZIER", 30)
        self.assertEqual(set(orders(bpy.context.object)), {2})
        self.assert_simpler(place(add_nurbs(HELIX)), "NURBS", 40)
        self.assert_simpler(add_nurbs(HELIX, endpoint=False, weights=1 + STEPS / 9), "NURBS", 40)

    def test_loops_stay_closed_and_smooth(self):
        angles = np.arange(120) * math.pi / 60
        ring = np.column_stack([3 * np.cos(angles), 2 * np.sin(angles), 0 * angles])
        for item in (add_poly(ring, True), add_curve(ring, True)):
            self.assert_simpler(item, "BEZIER", 30)
            self.assertTrue(item.data.splines[0].use_cyclic_u and min(orders(item)) >= 1)
        self.assert_simpler(add_nurbs(ring, cyclic=True, endpoint=False), "NURBS", 40)

    def test_a_polygon_keeps_its_corners_and_its_long_sides(self):
        item = add_poly([*HELIX, (0, -6, 1.5), (5, -6, 1.5)])
        self.assert_simpler(item, "BEZIER", 12)
        self.assertEqual(orders(item).count(0), 2)

    def test_a_spline_with_no_points_to_spare_stays(self):
        add_poly(ZIGZAG), add_poly([(1, 1, 1)] * 3), add_curve(WAVE), add_nurbs(WAVE), add_surface(sheet(0, 3, 0.1, 4))
        self.assert_refused("Warning: 5 splines stay", simplify, "FINISHED", tolerance=1e-4)

    def test_in_edit_mode_only_splines_with_a_selected_point_change(self):
        item = add_poly(HELIX + 1, item=add_poly(HELIX))
        edit_points({item: [0]})
        simplify()
        bpy.ops.object.mode_set(mode="OBJECT")
        self.assertEqual([spline.type for spline in item.data.splines], ["POLY", "BEZIER"])
        assert_allclose([point.co[:3] for point in item.data.splines[0].points], HELIX + 1, atol=1e-6)

    def test_surfaces_lose_rows_and_their_seam_stays_closed(self):
        def height(x, y):
            return 0.4 * np.sin(x) - 0.1 * y * y

        # The nets are those of the splines that pass through the heights at these steps.
        knots = np.pad(np.linspace(0, 1, 23), 3, "edge")
        steps = np.convolve(knots[1:-1], np.ones(3) / 3, "valid").clip(0, 1)
        library = module("osculant")
        splines = [library.Curve(np.outer(row, (1, 0)), library.Basis("bspline", 3, knots)) for row in np.eye(25)]
        solve = np.linalg.inv([spline(steps)[:, 0] for spline in splines])
        for mode in ("OBJECT", "EDIT"):
            self.setUp()
            x, y = np.meshgrid(2 * steps, 4 * steps - 2, indexing="ij")
            items = [
                add_dense_surface(np.stack([x + at, y, solve.T @ height(x + at, y) @ solve], -1)) for at in (-2, 0)
            ]
            place(items[1])
            bpy.ops.object.mode_set(mode=mode)
            if mode == "EDIT":
                bpy.ops.curve.select_all(action="SELECT")
            said = simplify(tolerance=0.01)[1]
            self.assertEqual((bpy.context.object, items[1].mode), (items[1], mode))
            bpy.ops.object.mode_set(mode="OBJECT")
            self.assertIn(f"Info: 1250 points became {sum(map(count, items))}.", said)
            self.assertLess(sum(map(count, items)), 1250 / 2)
            a, b = (judge.grids(item)[0] for item in items)
            self.assertGreaterEqual(judge.order(judge.seam(a, b)), 1)
            for grid in (a, b):
                self.assertLess(abs(height(grid[..., 0], grid[..., 1]) - grid[..., 2]).max(), 0.01)

    def test_a_cyclic_surface_with_weights_keeps_its_shape(self):
        bpy.ops.surface.primitive_nurbs_surface_cylinder_add(enter_editmode=True)
        bpy.ops.curve.select_all(action="SELECT")
        bpy.ops.curve.subdivide(number_cuts=6)
        bpy.ops.object.mode_set(mode="OBJECT")
        item = bpy.context.object
        before, had = judge.grids(item)[0].reshape(-1, 3), count(item)
        simplify(tolerance=0.01)
        after = judge.grids(item)[0].reshape(-1, 3)
        self.assertLess(count(item), had)
        for figures in (lambda points: points[:, 2], lambda points: np.linalg.norm(points[:, :2], axis=1)):
            assert_allclose(np.quantile(figures(after), (0, 1)), np.quantile(figures(before), (0, 1)), atol=0.01)


class Both(SceneTest):
    def test_undo_redo_and_saving(self):
        x, y = np.meshgrid(*[np.linspace(0, 2, 25)] * 2, indexing="ij")
        for command, add, points in (
            (round_corners, add_poly, ZIGZAG),
            (simplify, add_nurbs, HELIX),
            (simplify, add_dense_surface, np.stack([x, y, 0.1 * x * y], axis=-1)),
        ):
            self.setUp()
            name = add(points).name
            states = [controls(bpy.data.objects[name]).tolist()]
            bpy.ops.ed.undo_push()
            for step in (command, bpy.ops.ed.undo, bpy.ops.ed.redo):
                step()
                states.append(controls(bpy.data.objects[name]).tolist())
            with tempfile.TemporaryDirectory() as folder:
                bpy.ops.wm.save_as_mainfile(filepath=str(Path(folder, "saved.blend")))
                bpy.ops.wm.open_mainfile(filepath=str(Path(folder, "saved.blend")), load_ui=False)
            self.assertNotEqual(len(states[0]), len(states[1]))
            self.assertEqual([*states[2:], controls(bpy.data.objects[name]).tolist()], [*states[:2], states[1]])

    def test_what_cannot_get_other_points_is_refused(self):
        for command in (round_corners, simplify):
            self.setUp()
            self.assert_refused("Select a curve", command)
            item = add_poly(ZIGZAG)
            item.scale.z = 0
            bpy.context.view_layer.update()
            self.assert_refused("scaled to nothing", command)
            item.modifiers.new("Hook", "HOOK")
            self.assert_refused("shape keys or hooks", command)
            only(item := add_poly(ZIGZAG))
            edit_points({item: []})
            self.assert_refused("Select some points", command)
            bpy.ops.object.mode_set(mode="OBJECT")
            item.shape_key_add()
            self.assert_refused("shape keys or hooks", command)
            only(to_curves_object(add_poly(ZIGZAG)))
            self.assert_refused("is a Curves object", command)

    def test_objects_that_share_their_data_count_once(self):
        twin = add_poly(ZIGZAG).copy()
        bpy.context.collection.objects.link(twin)
        twin.select_set(True)
        self.assertIn("Rounded 3 corners", round_corners()[1])
        self.assertEqual(len(twin.data.splines), 1)

    def test_the_manuals_scripts_print_what_it_says(self):
        page = (Path(__file__).parents[3] / "docs" / "blender.md").read_text(encoding="utf-8")
        examples = re.findall(r"```python\n(.*?)```\s*```text\n(.*?)```", page, re.S)
        self.assertEqual(len(examples), 2)
        for code, printed in examples:
            self.setUp()
            with contextlib.redirect_stdout(io.StringIO()) as said:
                exec(code, {})
            self.assertTrue(said.getvalue().endswith(printed), said.getvalue())
