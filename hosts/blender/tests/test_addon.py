"""The combs' figures, and the add-on as a whole."""

import subprocess
import sys
import unittest
from pathlib import Path
from types import SimpleNamespace

import addon_utils
import bpy
import numpy as np
from numpy.testing import assert_allclose
from support import ADDON, LEFT, WAVE, SceneTest, add_curve, add_nurbs, module, smooth, to_curves_object


def comb_of(item):
    bpy.context.view_layer.update()
    (model,) = module("model").models(module("objects").read(item), 0)
    return module("combs").comb(model, 1, 9)


class Combs(SceneTest):
    def test_a_circles_teeth_point_outwards_and_are_nearly_even(self):
        bpy.ops.curve.primitive_bezier_circle_add(location=(5, 0, 0))
        bpy.context.view_layer.update()
        feet, tips, *_ = comb_of(bpy.context.object)
        assert_allclose(np.linalg.norm(feet - (5, 0, 0), axis=-1), 1, atol=1e-3)
        assert_allclose(tips - feet, 0.2 * (feet - (5, 0, 0)), atol=0.006)

    def test_smoothing_closes_the_steps_and_turns_the_marks_green(self):
        item = add_curve(WAVE)
        _, tips, joints, _ = comb_of(item)
        self.assertEqual([len(marks) for marks in joints], [0, 5, 0])
        self.assertGreater(abs(tips[1:, 0] - tips[:-1, -1]).max(), 0.1)
        smooth()
        _, tips, joints, _ = comb_of(item)
        assert_allclose(joints[2], WAVE[1:-1], atol=1e-6)
        assert_allclose(tips[1:, 0], tips[:-1, -1], atol=1e-4)

    def test_the_teeth_of_a_nurbs_circle_and_sphere_point_outwards(self):
        for add in (bpy.ops.curve.primitive_nurbs_circle_add, bpy.ops.surface.primitive_nurbs_surface_sphere_add):
            add()
            feet, tips, *_ = comb_of(bpy.context.object)
            radii = np.linalg.norm(feet, axis=-1, keepdims=True)
            # The sphere has no normal at its poles.
            away = np.linalg.norm(feet[..., :2], axis=-1) > 1e-3
            if bpy.context.object.type == "SURFACE":
                assert_allclose(radii, 1, atol=1e-6)
                assert_allclose((tips - feet)[away], 0.025 * 12 * feet[away], atol=1e-4)
            else:
                self.assertTrue((np.linalg.norm(tips, axis=-1) > 1.1 * radii[..., 0]).all())

    def test_a_step_at_a_knot_shows(self):
        _, tips, joints, _ = comb_of(add_nurbs(WAVE, 3))
        self.assertEqual([len(marks) for marks in joints], [0, 4, 0])
        self.assertGreater(np.linalg.norm(tips[1:, 0] - tips[:-1, -1], axis=1).min(), 0.01)

    def test_points_that_coincide_have_a_finite_comb(self):
        self.assertTrue(np.isfinite(comb_of(add_curve([(0, 0, 0), (0, 0, 0), (1, 0, 0), (1, 1, 0)])).tips).all())


class Layout:
    """Blender lays out no panel without a window. This checks what a panel names against this version."""

    def __init__(self):
        self.texts = []

    def _same(self, **_):
        return self

    row = column = box = split = _same

    def label(self, text="", icon="NONE", **_):
        assert icon in bpy.types.UILayout.bl_rna.functions["label"].parameters["icon"].enum_items
        self.texts.append(text)

    def prop(self, data, name, **_):
        self.label(data.bl_rna.properties[name].name)

    def operator(self, name, icon="NONE", **_):
        group, command = name.split(".")
        self.label(getattr(getattr(bpy.ops, group), command).get_rna_type().name, icon)


def texts(draw):
    panel = SimpleNamespace(layout=Layout())
    draw(panel, bpy.context)
    return panel.layout.texts


class Interface(SceneTest):
    def test_the_sidebar(self):
        bpy.context.scene.osculant_combs.show = True
        hair = add_nurbs(np.zeros((2_001, 3)))
        hair.data.splines[0].type = "POLY"
        to_curves_object(hair)
        shown = texts(bpy.types.VIEW3D_PT_osculant_smooth.draw)
        commands = {"Smooth Joints", "Round Corners", "Simplify Splines", "Measure Joints"}
        self.assertLess({*commands, "Join Distance", "Too many points for a comb"}, set(shown))
        bpy.ops.mesh.osculant_add_surface()
        self.assertIn("Resolution", texts(bpy.types.VIEW3D_PT_osculant_shape.draw))

    def test_each_menu_is_one_of_blenders(self):
        interface = module("interface")
        self.assertEqual(len(interface._MENUS), 8 if bpy.app.version >= (4, 2) else 6)
        add_nurbs(LEFT)
        for entry in interface._MENUS.values():
            self.assertIn(texts(entry)[1:], ([], ["Round Corners", "Simplify Splines"]))
            self.assertTrue(texts(entry))


@unittest.skipIf(bpy.app.version < (4, 2), "Blender has no extensions")
class Extension(SceneTest):
    def test_blender_finds_the_zip_valid(self):
        tool = Path(bpy.utils.system_resource("SCRIPTS"), "addons_core/bl_pkg/cli/blender_ext.py")
        subprocess.run([sys.executable, tool, "validate", sys.argv[sys.argv.index("--") + 1]], check=True)

    def test_it_runs_as_an_extension_and_breaks_no_policy(self):
        self.assertEqual(ADDON, "bl_ext.user_default.osculant_blender")
        addon_utils._is_first_reset()
        self.assertEqual(addon_utils._extensions_warnings_get(), {})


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
