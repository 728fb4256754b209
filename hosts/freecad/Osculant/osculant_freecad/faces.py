"""Checking and smoothing the seams between faces."""

from __future__ import annotations

from typing import Any, Container

import numpy as np
import Part

import osculant
from osculant import Curve, Edge, FacesResult, JointReport, Options, Outcome
from osculant._brep import Model, ask_for_drafts

from . import naming, patches
from .convert import CONFUSION, from_brep, to_model
from .findings import Finding, Made, Settings, polyline, savings
from .sources import Element, Source, Unsuitable


def check(elements: list[Element], settings: Settings) -> list[Finding]:
    shapes = [element.shape for element in elements]
    model, options = to_model(shapes), settings.face_options(shapes)
    model.edges += _touched_edges(model, elements, options)
    result = osculant.analyze_faces(model.faces, model.edges, **options)
    curves = [edge.curve for edge in model.edges]
    return [_finding(joint, elements, curves)._replace(is_corner=False, shortfall="") for joint in result.joints]


def smooth(
    sources: list[Source], free: Container[str], settings: Settings, keep_drafts: bool, whole_patches: bool
) -> Made:
    """All the sources' faces, sewn. Those whose keys are in `free` may move."""
    elements = [element for source in sources for element in source.all("Face")]
    chosen = {index for index, element in enumerate(elements) if element.key in free}
    shapes = [source.shape for source in sources]
    model, options = to_model(shapes, chosen), settings.face_options(shapes)
    if all(face.fixed for face in model.faces):
        raise Unsuitable(
            "None of these faces can move. Select spline faces, or faces swept from a spline; "
            "or smooth their sketch with Smooth edges; or bridge a gap with Blend."
        )
    model.edges += _touched_edges(model, elements, options)
    if whole_patches or patches.are_needed(settings):
        whole = Part.Compound(shapes)
        made = patches.smooth(model, whole, [element.label for element in elements], settings)
        return _assembled(made, [found.after.gap for found in made.findings], naming.heirs_in(whole, sources))

    if not keep_drafts:
        ask_for_drafts(model, options)
    result = osculant.smooth_faces(model.faces, model.edges, **options)
    curves = [new.curve or old.curve for old, new in zip(model.edges, result.edges)]
    joints = [report for report in result.joints if {report.joint.a, report.joint.b} & chosen]
    findings = [_finding(joint, elements, curves) for joint in joints]
    made, heirs = _put_back(model, result, sources)
    made.findings = findings
    loose = [report for report in result.joints if report.joint.a_side != report.joint.b_side]
    gaps = [report.after.gap for report in loose if not model.edges[int(report.joint.a_side)].fixed]
    return _assembled(made, gaps, heirs)


def simplify(sources: list[Source], tolerance: float, options: Options) -> Made:
    """All the sources' faces, as they hang together. The picked ones may change."""
    free = {face.key for source in sources for face in source.chosen("Face")}
    elements = [element for source in sources for element in source.all("Face")]
    model = to_model([source.shape for source in sources], {n for n, face in enumerate(elements) if face.key in free})
    if all(face.fixed for face in model.faces):
        raise Unsuitable("None of these faces is a spline, so none has control points to lose. Select spline faces.")
    asked: Options = {**model.to_simplify(tolerance), **options}
    result = osculant.smooth_faces(model.faces, model.edges, **asked)
    made, heirs = _put_back(model, result, sources)
    made.note = savings(result.points_before, result.points_after)
    return _assembled(made, [], heirs)


def _put_back(model: Model, result: FacesResult, sources: list[Source]) -> tuple[Made, list[naming.Heir]]:
    made = Made(from_brep(model.put_back(result)), deviation=result.max_deviation)
    heirs = naming.heirs_in(made.shape, sources)
    if result.max_deviation:
        cover_gaps(made.shape)
    return made, heirs


def cover_gaps(shape: Any) -> None:
    """The kernel evaluates a high degree inexactly, and only it can say what tolerance it then needs."""
    if not shape.isValid():
        shape.fix(CONFUSION, CONFUSION, shape.getTolerance(1))


def _touched_edges(model: Model, elements: list[Element], options: Options) -> list[Edge]:
    """The library joins only edges of one face. So where another object ends on an edge of two faces that stay, that
    edge is listed again, for the face that it continues best.
    """
    owners = [element.source.key for element in elements]
    loose = [edge for edge in model.edges if edge.b is None]
    if not loose or len(set(owners)) == 1:
        return []
    shared = [edge for edge in model.edges if edge.b and all(model.faces[own.face].fixed for own in (edge.a, edge.b))]
    found = []
    for sides in zip(*((edge.a, edge.b or edge.a) for edge in shared)):
        halves = [edge._replace(a=side, b=None, fixed=True) for edge, side in zip(shared, sides)]
        for report in osculant.analyze_faces(model.faces, halves + loose, **options).joints:
            first, second = sorted((int(report.joint.a_side), int(report.joint.b_side)))
            if first < len(halves) <= second and owners[report.joint.a] != owners[report.joint.b]:
                found.append((report.before.angle, first, halves[first]))
    return list({index: half for _, index, half in sorted(found, key=lambda entry: -entry[0])}.values())


def _finding(report: JointReport, elements: list[Element], curves: list[Curve | None]) -> Finding:
    name = f"{elements[report.joint.a].label} and {elements[report.joint.b].label}"
    curve = curves[int(report.joint.a_side)]
    points = polyline(curve, np.interp(report.a_range, (0, 1), curve.domain).tolist()) if curve else []
    is_corner = report.outcome is Outcome.CORNER
    return Finding(name, points or [list(report.worst_point)], report.before, report.after, is_corner, report.advice)


def _assembled(made: Made, gaps: list[float], heirs: list[naming.Heir]) -> Made:
    """The solids, and the other faces as shells. `gaps` are those of the loose seams: with none, nothing is sewn."""
    tolerance = max([CONFUSION, *(2 * gap for gap in gaps)])
    parts = []
    for solid in made.shape.Solids:
        if gaps and not all(shell.isClosed() for shell in solid.Shells):
            solid = sewn(solid.Faces, tolerance)
            if solid.Shells and all(shell.isClosed() for shell in solid.Shells):
                solid = Part.Solid(solid)
            else:
                made.warning = "The faces no longer close up, so the result is not a solid."
        parts.append(solid)
    sheets = sheets_of(made.shape)
    if sheets:
        parts += [sewn(Part.Compound(sheets).Faces, tolerance)] if gaps else sheets
    # A feature drops the placement of its shape, but not those within a compound.
    made.shape = parts[0] if len(parts) == 1 and parts[0].Placement.isIdentity() else Part.Compound(parts)
    naming.inherit(made.shape, heirs)
    return made


def sheets_of(shape: Any) -> list[Any]:
    """The shells and faces that are in no solid."""
    if shape.ShapeType == "Compound":
        return [sheet for child in shape.childShapes() for sheet in sheets_of(child)]
    return [shape] if shape.ShapeType in ("Shell", "Face") else []


def sewn(faces: list[Any], tolerance: float) -> Any:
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
