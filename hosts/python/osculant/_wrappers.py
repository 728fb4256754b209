"""The objects in which build123d and CadQuery keep the kernel's shapes."""

from __future__ import annotations

import copy
import sys
from typing import Any

from . import _ocp
from ._errors import ArgumentError

# The compounds that build123d has classes for, and what each holds.
_COMPOUNDS = {"Part": {"Solid"}, "Curve": {"Wire", "Edge"}}


def unwrap(shape: Any) -> Any:
    """The kernel's shape. A list, a workplane and an assembly give a compound."""
    if _ocp.is_shape(shape):
        if shape.IsNull():
            raise ArgumentError("the shape is null")
        return shape
    if isinstance(shape, (list, tuple)):
        return _ocp.compound(map(unwrap, shape))
    if _is_workplane(shape):
        return unwrap(shape.vals())
    if not _ocp.is_shape(getattr(shape, "wrapped", None)):
        raise TypeError(
            f"a {type(shape).__name__} is no shape of build123d, CadQuery or OCP. "
            "Of a builder pass its `part`, and of CadQuery's assembly its `toCompound()`"
        )
    if getattr(shape, "children", ()):
        return unwrap(shape.children).Located(shape.wrapped.Location())
    return unwrap(shape.wrapped)


def wrap_like(new: Any, old: Any) -> Any:
    """An object like `old` round `new`, a shape with the parts that `unwrap(old)` has."""
    if _ocp.is_shape(old):
        return _ocp.cast_like(new, old)
    if isinstance(old, (list, tuple)):
        return type(old)(map(wrap_like, _ocp.children(new), old))
    if _is_workplane(old):
        return _next_workplane(old, wrap_like(new, old.vals()))
    if hasattr(old, "children"):
        # Only a copy keeps build123d's labels, colours and joints, and the class of a primitive.
        made = copy.deepcopy(old)
        _refill(made, new)
        return made
    made = type(old)(new)
    made.label = old.label
    return made


def wrap_new(parts: list[Any], old: Any) -> Any:
    """An object of the library that `old` is from, round shapes that may be of another kind. A compound stays one."""
    if isinstance(old, (list, tuple)):
        return wrap_new(parts, old[0])
    if _is_workplane(old):
        return _next_workplane(old, [wrap_new([part], old.plane.origin) for part in parts])
    was = getattr(old, "wrapped", old)
    is_compound = _ocp.is_shape(was) and _ocp.kind_of(was) == "Compound"
    new = _ocp.downcast(_ocp.compound(parts) if is_compound or len(parts) > 1 else parts[0])
    packages = {kind.__module__.partition(".")[0] for kind in type(old).__mro__} & {"build123d", "cadquery"}
    if not packages:
        return new
    library, name = sys.modules[packages.pop()], _ocp.kind_of(new)
    if is_compound and hasattr(library, "Part"):
        kinds = {_ocp.kind_of(part) for part in parts}
        name = next((own for own, held in _COMPOUNDS.items() if kinds <= held), name)
    made = getattr(library, name)(new)
    for attribute in ("label", "color"):
        if getattr(old, attribute, None):
            setattr(made, attribute, getattr(old, attribute))
    return made


def _is_workplane(shape: Any) -> bool:
    return hasattr(shape, "newObject")


def _next_workplane(old: Any, objects: list[Any]) -> Any:
    """New wires wait to be extruded in place of the old, as they do after CadQuery's own `offset2D`."""
    others = [wire for wire in old.ctx.pendingWires if not any(wire is own for own in old.vals())]
    if len(others) < len(old.ctx.pendingWires):
        old.ctx.pendingWires = others + [own for own in objects if own.ShapeType() == "Wire"]
    return old.newObject(objects)


def _refill(node: Any, new: Any) -> None:
    node.wrapped = _ocp.cast_like(new, node.wrapped)
    for child, part in zip(node.children, _ocp.children(new, placed=False)):
        _refill(child, part)
