"""Checking and smoothing the seams between faces."""

from __future__ import annotations

from typing import Any, Container

import Part

from .borders import Face
from .convert import CONFUSION, to_face
from .findings import Finding, Made, Settings, size_of
from .network import Network
from .seams import find_seams
from .sources import Element, Unsuitable


def check(elements: list[Element], settings: Settings) -> list[Finding]:
    faces = [Face(element.label, element.shape) for element in elements]
    size = size_of(face.shape for face in faces)
    seams = find_seams(faces, settings.join_distance or 1e-5 * size, lambda a, b: True)
    return Network(seams, faces, settings, size).check()


def smooth(elements: list[Element], free: Container[str], settings: Settings) -> Made:
    """All the faces, sewn. Those whose keys are in `free` may move, and the others around them are neighbours."""
    size = size_of(element.shape for element in elements)
    join_distance = settings.join_distance or 1e-5 * size
    reach = Part.Compound([element.shape for element in elements if element.key in free]).BoundBox
    reach.enlarge(1e-2 * size + join_distance)
    faces = {
        index: Face(element.label, element.shape)
        for index, element in enumerate(elements)
        if element.key in free or reach.intersect(element.shape.BoundBox)
    }
    chosen = dict.fromkeys(face for index, face in faces.items() if elements[index].key in free)
    if not any(face.is_patch for face in chosen):
        raise Unsuitable(
            "None of these faces can move. Select Bézier or B-spline faces that are not trimmed; "
            "or bridge a gap between others with Blend."
        )
    solids = _solids_of(elements)
    solid_of = {face: solids[index] for index, face in faces.items()}

    def may_meet(a: Face, b: Face) -> bool:
        """Solids that merely touch have no seam."""
        return (a in chosen or b in chosen) and (solid_of[a] == solid_of[b] or None in (solid_of[a], solid_of[b]))

    network = Network(find_seams(list(faces.values()), join_distance, may_meet), chosen, settings, size)
    made = Made(findings=network.smooth(), deviation=network.deviation)
    moved = {index: network.moved[face] for index, face in faces.items() if face in network.moved}
    shapes = [element.shape.copy() for element in elements]
    for index, surface in moved.items():
        shapes[index] = to_face(surface)
        if faces[index].is_reversed:
            shapes[index].reverse()

    tolerance = max([CONFUSION, *(2 * finding.after.gap for finding in made.findings)])
    parts = []
    for solid in dict.fromkeys(solids):
        members = [index for index, own in enumerate(solids) if own == solid]
        if solid is not None and moved.keys().isdisjoint(members):
            parts.append(elements[members[0]].source.shape.Solids[solid[1]].copy())
            continue
        part = _sewn([shapes[index] for index in members], tolerance)
        if solid is not None and part.Shells and all(shell.isClosed() for shell in part.Shells):
            part = Part.Solid(part)
        elif solid is not None:
            made.warning = "The faces no longer close up, so the result is not a solid."
        parts.append(part)
    # A feature drops the placement of its shape, but not those within a compound.
    made.shape = parts[0] if len(parts) == 1 and parts[0].Placement.isIdentity() else Part.Compound(parts)
    return made


def _solids_of(elements: list[Element]) -> list[tuple[str, int] | None]:
    """For each face, a name for its solid, if it is in one."""
    members: dict[tuple[str, int], list[tuple[Any, int]]] = {}
    for key, source in {element.source.key: element.source for element in elements}.items():
        for number, solid in enumerate(source.shape.Solids):
            for face in solid.Faces:
                members.setdefault((key, face.hashCode()), []).append((face, number))

    def solid_of(element: Element) -> tuple[str, int] | None:
        key = element.source.key
        alike = members.get((key, element.shape.hashCode()), [])
        return next(((key, number) for face, number in alike if face.isSame(element.shape)), None)

    return [solid_of(element) for element in elements]


def _sewn(faces: list[Any], tolerance: float) -> Any:
    """Shells, whose edges are only as loose as each needs to be."""
    # FreeCAD 0.20 takes no tolerance for sewing, but goes by that of the faces.
    tolerance = max(tolerance, *(face.getTolerance(1) for face in faces))
    for face in faces:
        face.fixTolerance(tolerance)
    loose = Part.makeShell(faces)
    tight = loose.copy()
    tight.fixTolerance(CONFUSION)
    tight.fix(CONFUSION, CONFUSION, tolerance)
    return tight if tight.isValid() and len(tight.Edges) == len(loose.Edges) else loose
