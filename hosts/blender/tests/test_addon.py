"""The combs' figures, and the add-on as a whole."""

from pathlib import Path

import bpy
import numpy as np
from numpy.testing import assert_allclose
from support import ADDON, WAVE, SceneTest, add_curve, module, smooth


def comb_of(item):
    combs = module("combs")
    (chain,) = combs.world_chains(item)
    return combs.comb(chain, 1, 9)


class Combs(SceneTest):
    def test_a_circles_teeth_point_outwards_and_are_nearly_even(self):
        bpy.ops.curve.primitive_bezier_circle_add(location=(5, 0, 0))
        bpy.context.view_layer.update()
        feet, tips, _ = comb_of(bpy.context.object)
        assert_allclose(np.linalg.norm(feet - (5, 0, 0), axis=-1), 1, atol=1e-3)
        assert_allclose(tips - feet, 0.2 * (feet - (5, 0, 0)), atol=0.006)

    def test_smoothing_closes_the_steps_and_turns_the_marks_green(self):
        item = add_curve(WAVE)
        _, tips, joints = comb_of(item)
        self.assertEqual([len(marks) for marks in joints], [0, 5, 0])
        self.assertGreater(abs(tips[1:, 0] - tips[:-1, -1]).max(), 0.1)
        smooth()
        _, tips, joints = comb_of(item)
        assert_allclose(joints[2], WAVE[1:-1], atol=1e-6)
        assert_allclose(tips[1:, 0], tips[:-1, -1], atol=1e-4)

    def test_points_that_coincide_have_a_finite_comb(self):
        self.assertTrue(np.isfinite(comb_of(add_curve([(0, 0, 0), (0, 0, 0), (1, 0, 0), (1, 1, 0)])).tips).all())


class Installation(SceneTest):
    def test_the_library_is_the_one_from_the_zip(self):
        library = module("osculant._library")._find()
        self.assertEqual(library.parents[1], Path(module("binding").__file__).parent)
        self.assertIn(Path(bpy.utils.resource_path("USER")), library.parents)

    def test_its_version_is_the_packages(self):
        source = Path(module("binding").__file__).with_name("__init__.py").read_text()
        self.assertIn(f'"version": ({module("osculant").__version__.replace(".", ", ")})', source)

    def test_it_can_be_disabled_and_enabled_again(self):
        handlers = len(bpy.app.handlers.depsgraph_update_post)
        bpy.ops.preferences.addon_disable(module=ADDON)
        self.assertFalse(hasattr(bpy.context.scene, "osculant_combs"))
        self.assertEqual(len(bpy.app.handlers.depsgraph_update_post), handlers - 1)
        bpy.ops.preferences.addon_enable(module=ADDON)
        add_curve(WAVE)
        self.assertIn("5 of 5", smooth()[1])
