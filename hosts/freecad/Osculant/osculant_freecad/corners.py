"""Rounding the corners between edges."""

from __future__ import annotations

from typing import Any

import numpy as np
import Part

import osculant
from osculant import Curve, End, Joint, Kind
from osculant._brep import round_paths

from . import naming
from .convert import CONFUSION, from_brep, to_curve
from .edges import ends_of, finding
from .findings import Made, Settings, size_of
from .sources import Element


def round_corners(edges: list[Element], tolerance: float, order: int) -> Made:
    """The edges as wires, with a transition at each corner."""
    given = Part.Compound([edge.shape for edge in edges])
    wires = from_brep(round_paths(given.exportBrepToString(), tolerance, f"G{order}")).Wires
    whole = wires[0] if len(wires) == 1 else Part.Compound(wires)
    curves = [to_curve(edge) for edge in whole.Edges]
    origins = _origins(curves, edges)
    naming.inherit(whole, [naming.Heir(each, edge) for own, edge in zip(origins, whole.Edges) for each in own])

    labels = [own.label if own.name.startswith("Edge") else f"the transition at {own.label}" for own, *_ in origins]
    reports = osculant.analyze(curves, _joints(wires), **Settings(order=order).options(size_of(wires))).joints
    return Made(whole, [finding(report, labels) for report in reports if report.kind is Kind.SIDES])


def _origins(curves: list[Curve], edges: list[Element]) -> list[list[Element]]:
    """For each curve the edge that it is left of, or else the vertex that it goes round, in each object there."""
    middles, corners = np.array([curve(np.mean(curve.domain)) for curve in curves]), ends_of(edges)
    points = np.array([corner.shape.Point for corner in corners])
    origins = []
    for middle in middles:
        distances = np.linalg.norm(points - middle, axis=1)
        origins.append([corners[index] for index in np.flatnonzero(distances <= distances.min() + 2 * CONFUSION)])
    for edge in edges:
        for index in np.flatnonzero(to_curve(edge.shape).closest_points(middles).distances <= CONFUSION):
            origins[index] = [edge]
    return origins


def _joints(wires: list[Any]) -> list[Joint]:
    """Listed, since the two ends of a short transition might be found to meet."""
    joints, first = [], 0
    for wire in wires:
        count = len(wire.Edges)
        own = range(count if wire.isClosed() else count - 1)
        joints += [Joint(first + index, End.END, first + (index + 1) % count, End.START) for index in own]
        first += count
    return joints
