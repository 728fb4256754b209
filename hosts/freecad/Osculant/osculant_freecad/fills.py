"""Filling holes, each with one face."""

from __future__ import annotations

from typing import Any

import numpy as np
import Part

from osculant import JointReport, Options, Reason
from osculant._brep import fill_holes

from . import naming
from .borders import border_of
from .convert import CONFUSION, from_brep, to_curve
from .faces import cover_gaps, sewn, sheets_of
from .findings import Finding, Made, polyline
from .sources import LISTS, Element, Source, Unsuitable, chosen, picked_edges


def fill(sources: list[Source], targets: dict[str, list[Element]], sews: bool, options: Options) -> Made:
    """The sources' faces with the new ones sewn in, or else only the new ones."""
    edges, taken_out = picked_edges(sources), []
    if not edges:
        taken_out = chosen([source for source in sources if source.picked], "Face")
        edges = _rim(taken_out)
    if can_sew(sources):
        around = _remains(sources, taken_out, options.get("join_distance") or CONFUSION)
    elif len(edges) == 1 and not edges[0].shape.isClosed():
        raise Unsuitable(f"{edges[0].label} has a face on both sides, so it borders no hole. Select a loop of edges.")
    else:
        around, sews = _neighbours(edges), False
    picks = [Part.Compound([edge.shape for edge in own]) for own in (edges, *targets.values())]
    text, result = fill_holes(Part.Compound([around, *picks]).exportBrepToString(), list(targets), options)

    filled = from_brep(text)
    its_faces, its_edges = filled.Faces, filled.Edges
    fills = [its_faces[report.joint.a] for report in result.joints]
    sides = [its_edges[report.joint.a_side] for report in result.joints]
    origins = naming.most_like(sides, edges if len(edges) > 1 else [e for each in sources for e in each.all("Edge")])
    parts = filled.childShapes() if sews else [its_faces[n] for n in sorted({each.joint.a for each in result.joints})]
    parts = [part.reversed() if part.ShapeType == "Solid" and part.Volume < 0 else part for part in parts]
    made = Made(parts[0] if len(parts) == 1 else Part.Compound(parts), [*map(_finding, result.joints, origins, sides)])
    cover_gaps(made.shape)
    if not made.shape.isValid() and (not around.Faces or around.isValid()):
        made.warning = "FreeCAD finds the result invalid. Try a lower Target, or fill the hole in parts."

    kept = [each for source in sources if sews and source.shape.Faces for kind in LISTS for each in source.all(kind)]
    gone = {face.key for face in taken_out}
    heirs = [naming.Heir(each, each.shape) for each in kept if each.key not in gone]
    naming.inherit(made.shape, [*heirs, *map(naming.Heir, origins, sides), *map(naming.Heir, origins, fills)])
    return made


def can_sew(sources: list[Source]) -> bool:
    """An edge that has two faces cannot take a third."""
    return not any(
        len(edge.faces()) > 1 or any(edge.shape.isSeam(face.shape) for face in edge.faces())
        for edge in picked_edges(sources)
    )


def _rim(faces: list[Element]) -> list[Element]:
    """The edges that are left round the hole when these faces are taken out."""
    for face in faces:
        if len(face.shape.Wires) > 1:
            raise Unsuitable(f"{face.label} has a hole in it, which a fill would cover. Select faces without holes.")
    keys, rim = {face.key for face in faces}, {}
    for face in faces:
        for edge in face.source.all("Edge"):
            if any(map(edge.shape.isSame, face.shape.Edges)) and not edge.shape.Degenerated:
                is_inner = sum(own.key in keys for own in edge.faces()) > 1 or edge.shape.isSeam(face.shape)
                rim.update({} if is_inner else {edge.key: edge})
    if faces and not rim:
        raise Unsuitable("These faces have no border to fill from. Select only some faces of a solid.")
    return list(rim.values())


def _remains(sources: list[Source], taken_out: list[Element], tolerance: float) -> Any:
    """A compound of the sources' solids and of their other faces, sewn."""
    shapes = []
    for source in sources:
        own = [face.shape for face in taken_out if face.source is source]
        if len(own) < len(source.shape.Faces):
            shapes.append(source.shape.removeShape(own) if own else source.shape)
    whole = Part.Compound(shapes)
    sheets = sheets_of(whole)
    if len(sheets) > 1:
        sheets = [sewn(Part.Compound(sheets).Faces, tolerance)]
    return Part.Compound([*whole.Solids, *sheets])


def _neighbours(edges: list[Element]) -> Any:
    """At each edge, the face that heads most nearly for the middle of them all. A picked face comes first."""
    middle = np.average([edge.shape.CenterOfMass for edge in edges], 0, [edge.shape.Length for edge in edges])

    def rank(face: Element, edge: Element) -> tuple[bool, float]:
        border = border_of(face.shape, edge.shape)
        here = border.read(np.linspace(*border.curve.domain, 9))
        return face.name not in face.source.picked, float(np.sum(here.inwards * (middle - here.points)))

    faces = [min(edge.faces(), key=lambda face: rank(face, edge)) for edge in edges if edge.faces()]
    return Part.Compound(list({face.key: face.shape for face in faces}.values()))


def _finding(report: JointReport, origin: Element, side: Any) -> Finding:
    curve, is_corner = to_curve(side), report.reason is Reason.CREASE
    name, shortfall = f"the fill and {origin.label}", "" if is_corner else report.advice
    return Finding(name, polyline(curve, curve.domain), report.after, report.after, is_corner, shortfall)
