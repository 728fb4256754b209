"""Checking and smoothing the joints between edges."""

from __future__ import annotations

from typing import Any, Container

import numpy as np
import Part

import osculant
from osculant import Curve, JointReport, Kind, Options, Outcome, Pin

from . import naming
from .convert import to_curve, to_edge
from .findings import Finding, Made, Settings, savings, size_of
from .sources import Element, Unsuitable


def check(edges: list[Element], settings: Settings) -> list[Finding]:
    result = osculant.analyze([to_curve(edge.shape) for edge in edges], **_options(edges, settings))
    # Every knot of a cubic is short of G3, and is no news.
    joints = [joint for joint in result.joints if joint.kind is not Kind.KINK or joint.after.g_order < 2]
    return [finding(joint, [edge.label for edge in edges]) for joint in joints]


def smooth(edges: list[Element], fixed: Container[str], settings: Settings) -> Made:
    """The edges as wires. Those whose keys are in `fixed` stay."""
    curves, options = [to_curve(edge.shape) for edge in edges], _options(edges, settings)
    options["pins"] = [Pin(index) for index, edge in enumerate(edges) if edge.key in fixed]
    result = osculant.smooth(curves, **options)
    shapes = [_rebuilt(edge.shape, old, new) for edge, old, new in zip(edges, curves, result.pieces)]
    findings = [finding(joint, [edge.label for edge in edges]) for joint in result.joints]
    return Made(_wires(edges, shapes), findings, result.max_deviation)


def simplify(edges: list[Element], tolerance: float, max_degree: int) -> Made:
    """The edges as wires. Only splines change."""
    shapes, counts, deviation = [edge.shape.copy() for edge in edges], [], 0.0
    for index, edge in enumerate(edges):
        if isinstance(edge.shape.Curve, (Part.BSplineCurve, Part.BezierCurve)):
            old = to_curve(edge.shape)
            new = osculant.simplify(old, tolerance, max_degree=max_degree)
            shapes[index] = _rebuilt(edge.shape, old, new)
            counts.append((len(old.points), len(new.points)))
            deviation = max(deviation, float(new.closest_points(old.polyline(tolerance / 50)[1]).distances.max()))
    if not counts:
        raise Unsuitable("None of these edges is a spline, so none has control points to lose. Select splines.")
    return Made(_wires(edges, shapes), deviation=deviation, note=savings(*map(sum, zip(*counts))))


def finding(joint: JointReport, labels: list[str]) -> Finding:
    a, b = labels[joint.joint.a], labels[joint.joint.b]
    name = f"inside {a}" if joint.kind is Kind.KINK else f"{a} and {b}"
    is_corner = joint.outcome is Outcome.CORNER
    return Finding(name, [list(joint.worst_point)], joint.before, joint.after, is_corner, joint.advice)


def _options(edges: list[Element], settings: Settings) -> Options:
    size = size_of(edge.shape for edge in edges)
    options = settings.options(size)
    # Ends that FreeCAD takes for one vertex are a joint, however loose that vertex is.
    loosest = max(edge.shape.getTolerance(1) for edge in edges)
    options["join_distance"] = settings.join_distance or max(1e-5 * size, 2 * loosest)
    return options


def _wires(edges: list[Element], shapes: list[Any]) -> Any:
    """Of shapes that stand for the edges."""
    wires = [Part.Wire(chain) for chain in Part.sortEdges(shapes)]
    whole = wires[0] if len(wires) == 1 else Part.Compound(wires)
    naming.inherit(whole, [*map(naming.Heir, edges, shapes), *(naming.Heir(end, end.shape) for end in ends_of(edges))])
    return whole


def ends_of(edges: list[Element]) -> list[Element]:
    sources = {edge.source.key: edge.source for edge in edges}.values()
    used = {end.hashCode() for edge in edges for end in edge.shape.Vertexes}
    return [vertex for source in sources for vertex in source.all("Vertex") if vertex.shape.hashCode() in used]


def _rebuilt(edge: Any, old: Curve, new: Curve) -> Any:
    """A line or an arc that did not move stays one."""
    return edge.copy() if np.array_equal(old.points, new.points) else to_edge(new)
