"""Draws the manual's pictures without a window, with the add-on installed: python pictures.py FOLDER"""

import sys
from pathlib import Path

import bpy
import numpy as np

bpy.ops.preferences.addon_enable(module="bl_ext.user_default.osculant_blender")
import viewport  # noqa: E402
from support import add_nurbs, add_poly, add_surface, only, round_corners, sheet, simplify, smooth  # noqa: E402


def before_and_after(name, command=smooth, **view):
    """Side by side, drawn at twice the size for smooth edges."""
    halves = []
    for step in (lambda: None, command):
        step()
        bpy.context.view_layer.update()
        pixels = viewport.picture((1200, 760), scale=2, scene=True, **view)
        halves.append(pixels.reshape(380, 2, 600, 2, 3).mean(axis=(1, 3)))
    pixels = np.concatenate([halves[0], np.ones((380, 4, 3)), halves[1]], axis=1)
    image = bpy.data.images.new(name, pixels.shape[1], pixels.shape[0])
    image.pixels = np.pad(pixels, ((0, 0), (0, 0), (0, 1)), constant_values=1).ravel()
    image.save(filepath=str(Path(sys.argv[-1], name)))


def start():
    bpy.ops.wm.read_homefile(use_empty=True)
    space = viewport.space().spaces.active
    space.overlay.show_overlays = False
    return space.shading


start()
for points in (
    [(-5, -2.6), (-4.6, -0.8), (-3, 0.3), (-1.5, 0.8), (0, 1)],
    [(0, 1), (1.1, 1), (2.8, 0.1), (4.2, -1.2), (5, -2.6)],
):
    add_nurbs(np.pad(points, ((0, 0), (0, 1))), order=5).data.bevel_depth = 0.025
bpy.context.scene.osculant_combs.show = True
bpy.context.scene.osculant_combs.scale = 1.2
before_and_after("blender-combs.png", width=13.5, centre=(-0.2, 0.2, 0))

shading = start()
shading.light, shading.studio_light = "MATCAP", "check_reflection_horizontal.exr"
shading.show_object_outline = False
for net in (sheet(-3, 0, 0.1), sheet(0, 3, -0.05)):
    add_surface(net, resolution_u=48, resolution_v=48)
before_and_after("blender-stripes.png", width=8, turn=(0.6, 0, 0.25), centre=(0, 0, -1.1))

start()
for net in (sheet(-3, 0, 0.1), sheet(0, 3, -0.05)):
    add_surface(net)
combs = bpy.context.scene.osculant_combs
combs.show, combs.scale, combs.teeth = True, 1.5, 16
before_and_after("blender-seams.png", width=8.6, turn=(1, 0, 0.25), centre=(0, 0, -0.55))

start()
add_poly([(-4, -2, 0), (3, -2, 0), (3, 2, 0), (0, 0.5, 0), (-3, 2, 0)], cyclic=True).data.bevel_depth = 0.025
bpy.context.scene.osculant_combs.show = True
bpy.context.scene.osculant_combs.scale = 0.3
before_and_after(
    "blender-corners.png", lambda: round_corners(tolerance=0.4, as_nurbs=True), width=11, centre=(-0.5, 0, 0)
)


def mark(points):
    for dot in [item for item in bpy.data.objects if item.type == "MESH"]:
        bpy.data.objects.remove(dot)
    for point in points:
        bpy.ops.mesh.primitive_ico_sphere_add(radius=0.05, location=point.co[:3])


def simplify_and_mark():
    only(wave)
    simplify(tolerance=0.02)
    mark(wave.data.splines[0].bezier_points)


start()
turns = np.linspace(0, 9, 150)
wave = add_poly(np.column_stack([(0.8 + turns / 3) * np.cos(turns), (0.6 + turns / 4) * np.sin(turns), 0 * turns]))
wave.data.bevel_depth = 0.012
mark(wave.data.splines[0].points)
before_and_after("blender-simplify.png", simplify_and_mark, width=8.5, centre=(-0.3, 0.4, 0))
