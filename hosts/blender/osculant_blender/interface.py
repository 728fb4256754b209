"""The sidebar's tab, and the entries in Blender's menus."""

import textwrap

import bpy
from bpy.types import Context, Menu, Panel

from . import families, objects, overlay
from .add_shape import CURVE_OT_osculant_add_curve, MESH_OT_osculant_add_surface
from .measure_operator import CURVE_OT_osculant_measure
from .rebuild_operators import CURVE_OT_osculant_round_corners, CURVE_OT_osculant_simplify
from .shape_settings import shape_of
from .smooth_operator import CURVE_OT_osculant_smooth


class _Sidebar:
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "Osculant"


class VIEW3D_PT_osculant_smooth(_Sidebar, Panel):
    """Smoothing, and the combs that show its effect."""

    bl_label = "Continuity"

    def draw(self, context: Context) -> None:
        """Called by Blender."""
        _spline_entries(self, context)
        self.layout.operator(CURVE_OT_osculant_measure.bl_idname, icon="DRIVER_ROTATIONAL_DIFFERENCE")
        self.layout.prop(context.scene, "osculant_join_distance")
        combs = context.scene.osculant_combs
        self.layout.prop(combs, "show")
        if combs.show:
            column = self.layout.column(align=True)
            column.prop(combs, "scale")
            column.prop(combs, "teeth")
            self.layout.label(text="Green G2, yellow G1, red G0")
            if any(map(overlay.is_too_large, context.selected_objects)):
                self.layout.label(text="Too many points for a comb", icon="INFO")


class VIEW3D_PT_osculant_shape(_Sidebar, Panel):
    """The sliders of the active shape."""

    bl_label = "Shape Parameters"

    def draw(self, context: Context) -> None:
        """Called by Blender."""
        layout, item = self.layout, shape_of(context.object)
        row = layout.row(align=True)
        row.operator(CURVE_OT_osculant_add_curve.bl_idname, text="Curve", icon="ADD")
        row.operator(MESH_OT_osculant_add_surface.bl_idname, text="Surface", icon="ADD")
        if item is None:
            return
        if item.data.is_editmode:
            layout.label(text="Edit the cage, not the shape.", icon="INFO")
            return
        settings = item.osculant_shape
        layout.prop(settings, "family", text="")
        if settings.problem:
            column = layout.column(align=True)
            column.alert = True
            for line in textwrap.wrap(settings.problem, 28):
                column.label(text=line)
            return
        for direction, parameters in (("U", settings.u), ("V", settings.v)):
            column = layout.column(align=True)
            if settings.v:
                column.label(text=f"Along {direction}")
            for parameter in parameters:
                if parameter.name in families.WHOLE:
                    column.prop(parameter, "whole", text=parameter.name)
                else:
                    row = column.split(factor=0.65, align=True)
                    row.prop(parameter, "share", text=parameter.name)
                    row.prop(parameter, "value", text="")
        if settings.v:
            layout.prop(settings, "resolution")


def _spline_entries(menu: Menu, _context: Context) -> None:
    menu.layout.operator(CURVE_OT_osculant_smooth.bl_idname, icon="SMOOTHCURVE")
    menu.layout.operator(CURVE_OT_osculant_round_corners.bl_idname, icon="MOD_BEVEL")
    menu.layout.operator(CURVE_OT_osculant_simplify.bl_idname, icon="MOD_DECIM")


def _object_entry(menu: Menu, context: Context) -> None:
    if objects.at_hand(context):
        _spline_entries(menu, context)


def _curve_entry(menu: Menu, _context: Context) -> None:
    menu.layout.operator(CURVE_OT_osculant_add_curve.bl_idname, icon="CURVE_NCURVE")


def _surface_entry(menu: Menu, _context: Context) -> None:
    menu.layout.operator(MESH_OT_osculant_add_surface.bl_idname, icon="SURFACE_NSURFACE")


CLASSES = (VIEW3D_PT_osculant_smooth, VIEW3D_PT_osculant_shape)
_ENTRIES = {
    "VIEW3D_MT_edit_curve_ctrlpoints": _spline_entries,
    "VIEW3D_MT_edit_curve_context_menu": _spline_entries,
    "VIEW3D_MT_edit_curves_control_points": _spline_entries,
    "VIEW3D_MT_edit_curves_context_menu": _spline_entries,
    "VIEW3D_MT_object": _object_entry,
    "VIEW3D_MT_object_context_menu": _object_entry,
    "VIEW3D_MT_curve_add": _curve_entry,
    "VIEW3D_MT_surface_add": _surface_entry,
}
# Blender 3.4 cannot edit Curves objects, and lacks their menus.
_MENUS = {getattr(bpy.types, name): entry for name, entry in _ENTRIES.items() if hasattr(bpy.types, name)}


def register() -> None:
    """Adds the menus' entries."""
    for menu, entry in _MENUS.items():
        menu.append(entry)


def unregister() -> None:
    """Removes them."""
    for menu, entry in _MENUS.items():
        menu.remove(entry)
