"""The commands that add a shape-parameter curve or surface."""

import bpy
import numpy as np
from bpy.props import EnumProperty, FloatProperty, IntProperty
from bpy.types import Context, Object, Operator

from . import families, shape_settings, shapes
from .binding import Floats


class _AddShape:
    """Adds the shape at the 3D cursor, with its cage as its child."""

    bl_options = {"REGISTER", "UNDO"}
    layout: bpy.types.UILayout

    family: EnumProperty(name="Family", items=families.ITEMS, default="Q_BEZIER")
    count: IntProperty(name="Points", description="Control points each way", default=5, min=3, max=13)
    size: FloatProperty(name="Size", subtype="DISTANCE", default=2, min=1e-4, max=1e6)
    share: FloatProperty(
        name="Shape",
        description="Where all the shape parameters lie within their ranges. The sidebar has a slider for each",
        subtype="PERCENTAGE",
        default=60,
        min=0,
        max=100,
        precision=0,
    )

    @classmethod
    def poll(cls, context: Context) -> bool:
        if context.mode != "OBJECT":
            cls.poll_message_set("Switch to Object Mode to add a shape")  # type: ignore[attr-defined]
        return bool(context.mode == "OBJECT")

    def make(self, points: Floats) -> tuple[Object, Object]:
        """The empty shape and its cage, from the points of an arch."""
        raise NotImplementedError

    def execute(self, context: Context) -> set[str]:
        count = families.nearest_count(self.family, self.count)
        angles = np.linspace(0, np.pi, count)
        item, cage = self.make(self.size / 2 * np.column_stack([-np.cos(angles), np.sin(angles), np.zeros(count)]))
        cage.parent, cage.display_type, cage.hide_render = item, "WIRE", True
        item.location = context.scene.cursor.location
        for other in context.selected_objects:
            other.select_set(False)
        context.collection.objects.link(item)
        context.collection.objects.link(cage)
        item.select_set(True)
        context.view_layer.objects.active = item

        settings = item.osculant_shape
        settings.family, settings.rows, settings.cage = self.family, count if cage.type == "MESH" else 0, cage
        shape_settings.refresh(item)
        for parameter in (*settings.u, *settings.v):
            if parameter.name not in families.WHOLE:
                parameter.share = self.share
        return {"FINISHED"}

    def draw(self, _context: Context) -> None:
        self.layout.use_property_split, self.layout.use_property_decorate = True, False
        for name in ("family", "count", "size", "share"):
            if name != "count" or self.family != "ADJUSTABLE":
                self.layout.prop(self, name)
        self.layout.label(text="More sliders: Sidebar (N) > Osculant", icon="INFO")


class CURVE_OT_osculant_add_curve(_AddShape, Operator):
    """Add a curve that is shaped by a cage of control points and by sliders"""

    bl_idname = "curve.osculant_add_curve"
    bl_label = "Shape-Parameter Curve"

    def make(self, points: Floats) -> tuple[Object, Object]:
        """The cage is a poly spline, so that extruding or subdividing it raises the degree."""
        shape, cage = (bpy.data.curves.new(name, "CURVE") for name in ("Shape Curve", "Shape Curve Cage"))
        shape.dimensions = cage.dimensions = "3D"
        shapes.write_polygon(cage, points)
        return bpy.data.objects.new(shape.name, shape), bpy.data.objects.new(cage.name, cage)


class MESH_OT_osculant_add_surface(_AddShape, Operator):
    """Add a surface that is shaped by a cage of control points and by sliders"""

    bl_idname = "mesh.osculant_add_surface"
    bl_label = "Shape-Parameter Surface"

    def make(self, points: Floats) -> tuple[Object, Object]:
        """The cage is a dome."""
        shape, cage = (bpy.data.meshes.new(name) for name in ("Shape Surface", "Shape Surface Cage"))
        across, heights = points[:, 0], points[:, 1]
        x, y = np.meshgrid(across, across, indexing="ij")
        shapes.write_grid(cage, np.stack([x, y, np.outer(heights, heights) / heights.max()], axis=-1))
        return bpy.data.objects.new(shape.name, shape), bpy.data.objects.new(cage.name, cage)


CLASSES = (CURVE_OT_osculant_add_curve, MESH_OT_osculant_add_surface)
