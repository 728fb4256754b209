"""Shape-parameter curves and surfaces, judged by closed forms."""

import math
import tempfile
from pathlib import Path

import bpy
import numpy as np
from mathutils.geometry import interpolate_bezier
from numpy.testing import assert_allclose
from support import SceneTest, stored


def add(command, **options):
    command(**options)
    return bpy.context.object, bpy.context.object.osculant_shape


def drawn(item):
    """Points of the spline, as Blender evaluates it."""
    points = stored(item)
    return np.concatenate([interpolate_bezier(*a[1:], *b[:2], 200) for a, b in zip(points, points[1:])])


def bernstein(count, t):
    return np.stack([math.comb(count - 1, i) * t**i * (1 - t) ** (count - 1 - i) for i in range(count)], axis=-1)


def edit_cage(settings):
    bpy.ops.object.select_all(action="DESELECT")
    settings.cage.select_set(True)
    bpy.context.view_layer.objects.active = settings.cage
    bpy.ops.object.mode_set(mode="EDIT")


class Curves(SceneTest):
    def test_a_c_bezier_slider_draws_a_circle(self):
        item, settings = add(bpy.ops.curve.osculant_add_curve, family="C_BEZIER", count=3)
        for parameter in settings.u:
            parameter.value = math.pi / 2
        assert_allclose(np.linalg.norm(drawn(item) - (0, -1, 0), axis=1), math.sqrt(2), atol=5e-5)

    def test_a_q_bezier_curve_follows_its_sliders_within_their_ranges(self):
        item, settings = add(bpy.ops.curve.osculant_add_curve, count=3)
        for value, kept in ((0, 0), (0.5, 0.5), (9, 1)):
            settings.u[0].value = value
            self.assertEqual(settings.u[0].value, kept)
            # A quadratic is a cubic whose first handle reaches (2 + λ1) / 3 of the way along the first leg.
            assert_allclose(stored(item)[0, 2] - (-1, 0, 0), np.array([1, 1, 0]) * (2 + kept) / 3, atol=1e-6)
        settings.u[0].share = 0
        self.assertEqual(settings.u[0].value, -2)

    def test_every_family_runs_between_the_cages_ends_at_any_slider(self):
        item, settings = add(bpy.ops.curve.osculant_add_curve)
        for family in ("BEZIER_LIKE", "C_BEZIER", "ADJUSTABLE", "Q_BEZIER"):
            settings.family, seen = family, set()
            for share in (0, 50, 100):
                for parameter in settings.u:
                    parameter.share = share
                self.assertEqual(settings.problem, "")
                assert_allclose(stored(item)[[0, -1], 1], [(-1, 0, 0), (1, 0, 0)], atol=1e-6)
                seen.add(stored(item).tobytes())
            self.assertEqual(len(seen), 3)

    def test_editing_the_cage_moves_the_curve_and_raises_its_degree(self):
        item, settings = add(bpy.ops.curve.osculant_add_curve, count=3)
        edit_cage(settings)
        bpy.ops.curve.select_all(action="SELECT")
        bpy.ops.transform.translate(value=(0, 0, 2))
        bpy.context.view_layer.update()
        assert_allclose(stored(item)[..., 2], 2, atol=1e-6)
        bpy.ops.curve.subdivide()
        bpy.context.view_layer.update()
        self.assertEqual(settings.u.keys(), ["λ1", "λ2", "λ3", "λ4"])

    def test_a_cage_that_does_not_suit_is_explained_and_the_curve_stays(self):
        item, settings = add(bpy.ops.curve.osculant_add_curve, count=4)
        before = stored(item)
        settings.family = "ADJUSTABLE"
        self.assertEqual(settings.problem, "This family needs 5 points, but the cage has 4.")
        assert_allclose(stored(item), before)
        settings.family = "C_BEZIER"
        self.assertEqual(settings.problem, "")

    def test_a_saved_shape_still_follows_its_sliders_and_cage(self):
        add(bpy.ops.curve.osculant_add_curve, family="BEZIER_LIKE", share=75)
        with tempfile.TemporaryDirectory() as folder:
            bpy.ops.wm.save_as_mainfile(filepath=str(Path(folder, "shape.blend")))
            bpy.ops.wm.open_mainfile(filepath=str(Path(folder, "shape.blend")))
        item = bpy.data.objects["Shape Curve"]
        settings, height = item.osculant_shape, drawn(item)[:, 1].max()
        self.assertEqual(settings.u[0].value, 0.5)
        settings.u[0].value = -1
        self.assertLess(drawn(item)[:, 1].max(), height - 0.01)
        settings.cage.location.z = 3
        bpy.context.view_layer.update()
        assert_allclose(stored(item)[..., 2], 3, atol=1e-6)


class Surfaces(SceneTest):
    def test_with_no_shape_it_is_the_bezier_surface_and_each_direction_has_its_slider(self):
        item, settings = add(bpy.ops.mesh.osculant_add_surface, family="BEZIER_LIKE", count=4, share=50)
        settings.resolution = 8
        cage = np.reshape([vertex.co for vertex in settings.cage.data.vertices], (4, 4, 3))
        basis = bernstein(4, np.linspace(0, 1, 9))
        bezier = np.einsum("ui,vj,ijk->uvk", basis, basis, cage)

        def change():
            return abs(np.reshape([vertex.co for vertex in item.data.vertices], (9, 9, 3)) - bezier).max(axis=(0, 1))

        assert_allclose(change(), 0, atol=1e-6)
        settings.v[0].value = 1
        self.assertEqual((change() > 1e-3).tolist(), [False, True, True])
        self.assertGreater(min(polygon.normal.z for polygon in item.data.polygons), 0)

    def test_it_follows_its_cage_in_edit_mode_and_says_when_that_is_broken(self):
        item, settings = add(bpy.ops.mesh.osculant_add_surface)
        edit_cage(settings)
        bpy.ops.mesh.select_all(action="SELECT")
        bpy.ops.transform.translate(value=(0, 0, 2))
        bpy.context.view_layer.update()
        self.assertAlmostEqual(min(vertex.co.z for vertex in item.data.vertices), 2)
        bpy.ops.mesh.subdivide()
        bpy.context.view_layer.update()
        self.assertEqual(settings.problem, "The cage must keep its 5 by 5 points.")
