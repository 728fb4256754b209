"""The sliders that an object keeps, and making its geometry again when they or its cage change."""

import zlib
from typing import Any

import bpy
from bpy.props import CollectionProperty, EnumProperty, FloatProperty, IntProperty, PointerProperty, StringProperty
from bpy.types import Context, Depsgraph, Object, PropertyGroup, Scene

from . import families, shapes
from .binding import osculant


def _changed(settings: PropertyGroup, _context: Context) -> None:
    refresh(settings.id_data)


def _set_share(parameter: "OsculantParameter", share: float) -> None:
    parameter.stored = parameter.low + share / 100 * (parameter.high - parameter.low)


def _set_value(parameter: "OsculantParameter", value: float) -> None:
    parameter.stored = value


class OsculantParameter(PropertyGroup):
    """One shape parameter. A property's range is fixed, but this one's is not, so its slider shows a share of it."""

    stored: FloatProperty()
    low: FloatProperty()
    high: FloatProperty()
    value: FloatProperty(
        name="Value",
        description="The shape parameter",
        options=set(),
        get=lambda self: self.stored,
        set=_set_value,
        update=_changed,
    )
    whole: IntProperty(
        name="Value",
        description="The shape parameter",
        options=set(),
        get=lambda self: round(self.stored),
        set=_set_value,
        update=_changed,
    )
    share: FloatProperty(
        name="Shape",
        description="Where the shape parameter lies within its range",
        subtype="PERCENTAGE",
        options=set(),
        min=0,
        max=100,
        precision=0,
        get=lambda self: 100 * (self.stored - self.low) / ((self.high - self.low) or 1),
        set=_set_share,
        update=_changed,
    )


class OsculantShape(PropertyGroup):
    """`Object.osculant_shape`. An object with no cage is an ordinary one."""

    cage: PointerProperty(type=Object)
    rows: IntProperty()
    family: EnumProperty(name="Family", items=families.ITEMS, default="Q_BEZIER", options=set(), update=_changed)
    u: CollectionProperty(type=OsculantParameter)
    v: CollectionProperty(type=OsculantParameter)
    resolution: IntProperty(
        name="Resolution", description="Quads each way", default=32, min=1, max=512, options=set(), update=_changed
    )
    problem: StringProperty()
    made_from: StringProperty()


def refresh(item: Object) -> None:
    """Makes the geometry again, unless its inputs are as they were. A failure leaves it, and is told in the panel."""
    settings = item.osculant_shape
    if settings.cage is None or item.library or item.data.is_editmode:
        return
    problem = ""
    try:
        points = shapes.read_cage(settings.cage, settings.rows)
        lists = (settings.u, settings.v)[: points.ndim - 1]
        bases = [_basis(settings.family, len(points), parameters) for parameters in lists]
        inputs = str(zlib.crc32(points.tobytes() + repr((bases, settings.resolution)).encode()))
        if inputs != settings.made_from:
            if item.type == "CURVE" and len(bases) == 1:
                shapes.write_curve(item.data, osculant.Curve(points, bases[0]))
            elif item.type == "MESH" and len(bases) == 2:
                shapes.write_surface(item.data, osculant.Surface(points, bases[0], bases[1]), settings.resolution)
            else:
                raise osculant.ArgumentError("The object was converted, and no longer follows its cage.")
            settings.made_from = inputs
    except osculant.Error as error:
        problem = str(error)
    if problem != settings.problem:
        settings.problem = problem


def _basis(family: str, count: int, parameters: Any) -> osculant.Basis:
    """Brings the sliders into line with the family and the cage, and each value into its range."""
    defaults = families.defaults(family, count)
    if parameters.keys() != list(defaults):
        kept = {parameter.name: parameter.stored for parameter in parameters}
        parameters.clear()
        for name, value in defaults.items():
            parameter = parameters.add()
            parameter.name, parameter.stored = name, kept.get(name, value)

    # An adjustable curve's s is bounded by its k, so each range is asked with the values before it settled.
    values = list(defaults.values())
    for index, parameter in enumerate(parameters):
        allowed = osculant.Basis(family, count - 1, values).param_range(index)
        value = min(max(parameter.stored, allowed.lowest), allowed.high)
        values[index] = round(value) if allowed.is_whole else value
        parameter.stored, parameter.low, parameter.high = values[index], allowed.lowest, allowed.high
    return osculant.Basis(family, count - 1, values)


def shape_of(item: Object | None) -> Object | None:
    """The shape that an object is, or whose cage it is."""
    if item is None or item.osculant_shape.cage is not None:
        return item
    return item.parent if item.parent and item.parent.osculant_shape.cage == item else None


@bpy.app.handlers.persistent
def _follow_cages(scene: Scene, depsgraph: Depsgraph) -> None:
    updated = {update.id.original for update in depsgraph.updates if isinstance(update.id, Object)}
    if cages := {item for item in updated if shape_of(item) not in (None, item)}:
        for item in scene.objects:
            if item.osculant_shape.cage in cages:
                refresh(item)


CLASSES = (OsculantParameter, OsculantShape)


def register() -> None:
    """Adds the settings, and starts to watch the cages."""
    Object.osculant_shape = PointerProperty(type=OsculantShape)
    bpy.app.handlers.depsgraph_update_post.append(_follow_cages)


def unregister() -> None:
    """Removes both."""
    bpy.app.handlers.depsgraph_update_post.remove(_follow_cages)
    del Object.osculant_shape
