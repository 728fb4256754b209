"""OpenCASCADE's shapes as OCP gives them: their text, their parts and their validity."""

from __future__ import annotations

from io import BytesIO
from typing import Any, Iterable, Iterator

from ._optional import require

BRep, BRepBuilderAPI, BRepCheck, BRepLib, BRepTools, TopAbs, TopExp, TopoDS, TopTools = (
    require(f"OCP.{name}", "cadquery-ocp", "occt")
    for name in (
        "BRep",
        "BRepBuilderAPI",
        "BRepCheck",
        "BRepLib",
        "BRepTools",
        "TopAbs",
        "TopExp",
        "TopoDS",
        "TopTools",
    )
)

_KINDS = "Compound", "CompSolid", "Solid", "Shell", "Face", "Wire", "Edge", "Vertex"


def to_text(shape: Any) -> str:
    stream = BytesIO()
    version = TopTools.TopTools_FormatVersion.TopTools_FormatVersion_VERSION_1
    BRepTools.BRepTools.Write_s(shape, stream, False, False, version)
    return stream.getvalue().decode()


def from_text(text: str) -> Any:
    shape = TopoDS.TopoDS_Shape()
    BRepTools.BRepTools.Read_s(shape, BytesIO(text.encode()), BRep.BRep_Builder())
    return shape


def is_shape(value: object) -> bool:
    return isinstance(value, TopoDS.TopoDS_Shape)


def is_valid(shape: Any) -> bool:
    return bool(BRepCheck.BRepCheck_Analyzer(shape).IsValid())


def cover_gaps(shape: Any) -> None:
    """The kernel evaluates a high degree inexactly, and only it can say what tolerance an edge then needs."""
    BRepLib.BRepLib.UpdateInnerTolerances_s(shape)


def faces_of(shape: Any) -> dict[int, Any]:
    """Each face by its hash, in the order in which the kernel counts them."""
    faces: dict[int, Any] = {}
    for face in parts_of(shape, "Face"):
        faces.setdefault(hash(face), face)
    return faces


def kind_of(shape: Any) -> str:
    """As in "Solid". OCP, build123d and CadQuery all name their classes so."""
    return str(_KINDS[shape.ShapeType().value])


def parts_of(shape: Any, kind: str) -> Iterator[Any]:
    """Each use of a part of one kind."""
    explorer = TopExp.TopExp_Explorer(shape, TopAbs.TopAbs_ShapeEnum(_KINDS.index(kind)))
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def leaves(shape: Any) -> list[Any]:
    """What its compounds hold."""
    return [leaf for child in children(shape) for leaf in leaves(child)] if kind_of(shape) == "Compound" else [shape]


def sewn(shape: Any, distance: float | None) -> Any:
    """A compound of its parts, with shells and faces sewn where they lie within `distance` or their tolerance."""
    # Sewing writes to what it is given.
    parts = leaves(from_text(to_text(shape)))
    sheets = [part for part in parts if kind_of(part) in ("Shell", "Face")]
    if len(sheets) < 2:
        return compound(parts)
    loosest = BRep.BRep_Tool.MaxTolerance_s(compound(sheets), TopAbs.TopAbs_VERTEX)
    sewing = BRepBuilderAPI.BRepBuilderAPI_Sewing(distance or max(2 * loosest, 1e-6))
    sewing.Load(compound(sheets))
    sewing.Perform()
    return compound([*(part for part in parts if kind_of(part) not in ("Shell", "Face")), sewing.SewedShape()])


def turned_outwards(shape: Any) -> Any:
    """The shape as its own class, and not inside out if it is a solid."""
    shape = downcast(shape)
    if kind_of(shape) == "Solid" and all(shell.Closed() for shell in children(shape)):
        BRepLib.BRepLib.OrientClosedSolid_s(shape)
    return shape


def children(shape: Any, *, placed: bool = True) -> Iterator[Any]:
    """Where they lie in space if `placed`, or else within `shape`."""
    iterator = TopoDS.TopoDS_Iterator(shape, True, placed)
    while iterator.More():
        yield iterator.Value()
        iterator.Next()


def compound(shapes: Iterable[Any]) -> Any:
    whole, builder = TopoDS.TopoDS_Compound(), BRep.BRep_Builder()
    builder.MakeCompound(whole)
    for shape in shapes:
        builder.Add(whole, shape)
    return whole


def placed_like(new: Any, old: Any) -> Any:
    """`new`, where it is, with the locations that `old` and the parts of its compounds have. A face gets none."""
    kind = old.ShapeType()
    if kind.value >= TopAbs.TopAbs_FACE.value:
        return new
    placed, builder = new.EmptyCopied().Located(old.Location()), BRep.BRep_Builder()
    for part, was in zip(children(new), children(old)):
        # The builder takes the parent's location out of the part's.
        builder.Add(placed, placed_like(part, was) if kind == TopAbs.TopAbs_COMPOUND else part)
    placed.Closed(new.Closed())
    return placed


def cast_like(new: Any, old: Any) -> Any:
    """`new` as an instance of the class of `old`."""
    return _cast(new, type(old))


def downcast(shape: Any) -> Any:
    """As an instance of the class of its kind."""
    return _cast(shape, getattr(TopoDS, f"TopoDS_{kind_of(shape)}"))


def _cast(new: Any, kind: type) -> Any:
    cast = kind()
    cast.TShape(new.TShape())
    cast.Location(new.Location())
    cast.Orientation(new.Orientation())
    return cast
