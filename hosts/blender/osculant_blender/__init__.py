"""Osculant in Blender."""

import bpy

from . import add_shape, interface, measure_operator, overlay, rebuild_operators, shape_settings, smooth_operator

# Blender reads this before version 4.2, and the manifest from then on.
bl_info = {
    "name": "Osculant",
    "description": "Smooth curves and NURBS surfaces, with curvature combs",
    "version": (0, 1, 0),
    "blender": (3, 4, 0),
    "location": "3D Viewport > Sidebar > Osculant",
    "category": "Add Curve",
}

_CLASSES = [
    kind
    for module in (smooth_operator, measure_operator, rebuild_operators, overlay, shape_settings, add_shape, interface)
    for kind in module.CLASSES
]
_HOOKED = (overlay, shape_settings, interface)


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
