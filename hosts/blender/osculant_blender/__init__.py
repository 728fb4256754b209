"""Osculant in Blender."""

import bpy

from . import add_shape, combs, interface, shape_settings, smooth_operator

# Blender reads this before version 4.2, and the manifest from then on.
bl_info = {
    "name": "Osculant",
    "description": "Smooth curves, curvature combs and shape-parameter shapes",
    "version": (0, 1, 0),
    "blender": (3, 4, 0),
    "location": "3D Viewport > Sidebar > Osculant",
    "category": "Add Curve",
}

_CLASSES = (*smooth_operator.CLASSES, *combs.CLASSES, *shape_settings.CLASSES, *add_shape.CLASSES, *interface.CLASSES)
_HOOKED = (combs, shape_settings, interface)


def register() -> None:
    """Called by Blender as the add-on is enabled."""
    for kind in _CLASSES:
        bpy.utils.register_class(kind)
    for module in _HOOKED:
        module.register()


def unregister() -> None:
    """Called by Blender as the add-on is disabled."""
    for module in reversed(_HOOKED):
        module.unregister()
    for kind in reversed(_CLASSES):
        bpy.utils.unregister_class(kind)
