"""Rounding and simplifying edges that border no face."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from .._construct import round_corners
from .._curve import Curve
from .._enums import Target
from .._errors import ArgumentError
from .._fit import simplify
from .chains import chains, edges_at, is_closed, place, weld
from .geometry import exact_curve, moved_curve, untrimmed, write_simplest, write_spline
from .text import CONFUSION, File, Placed, Shape, group

if TYPE_CHECKING:
    from .._convert import Floats

# An edge's curves share their parameters and their range, and it has not collapsed.
_ORDINARY = "1 1 0"


def round_paths(text: str, tolerance: float, target: Target | str) -> str:
    """A compound with a wire for each path that the shape's edges make."""
    file = File(text)
    edges = {edge: is_reversed for edge, is_reversed in file.root.oriented("Ed") if edge.geometry}
    if not edges:
        raise ArgumentError("the shape has no edges")
    weld(file.root, edges, CONFUSION)
    for vertex, own in edges_at(edges).items():
        if len(own) > 2:
            raise ArgumentError(f"{len(own)} edges meet at {place(vertex)}, but a path cannot branch")
    wires = []
    for chain in chains(edges):
        curves = [_curve(file, edge).reverse() if is_reversed else _curve(file, edge) for edge, is_reversed in chain]
        rounded = round_corners(curves, tolerance, target, closed=is_closed(chain))
        wires.append((_wire(rounded, is_closed(chain)), False))
    file.root = group("Co", [(group("Co", wires), False)])
    return file.text()


def simplify_edges(text: str, tolerance: float, max_degree: int) -> str:
    """The same shape, with fewer control points in each spline that is in no face."""
    file = File(text)
    held = {edge for face in file.root.all("Fa") for edge in face.all("Ed")}
    for edge in file.root.all("Ed"):
        if edge in held or not edge.geometry or untrimmed(edge.geometry.record).kind not in ("bezier", "bspline"):
            continue
        old = _curve(file, edge)
        new = simplify(old, tolerance, max_degree=max_degree)
        if len(new.points) < len(old.points):
            edge.geometry, edge.span = Placed(write_spline(new)), new.domain
            edge.trims, edge.continuities = {}, {}
    return file.text()


def edge_text(curve: Curve) -> str:
    """A BREP text of one edge."""
    file = File()
    file.root.children = _wire([curve], math.dist(*curve(curve.domain)) <= CONFUSION).children
    return file.text()


def _curve(file: File, edge: Shape) -> Curve:
    assert edge.geometry
    return moved_curve(exact_curve(edge.geometry.record, edge.span, 3)[0], file.matrix(edge.geometry.location))


def _wire(curves: list[Curve], is_closed: bool) -> Shape:
    # The kernel can have no edge that is shorter than its tolerance.
    curves = [curve for curve in curves if np.ptp(curve.points, axis=0).max() > 2 * CONFUSION]
    if not curves:
        raise ArgumentError(f"the curve is shorter than OpenCASCADE's tolerance of {CONFUSION}")
    ends = [curve(curve.domain) for curve in curves]
    vertices = [_vertex(start) for start, _ in ends]
    vertices.append(vertices[0] if is_closed else _vertex(ends[-1][1]))
    edges = []
    for curve, (_, end), first, last in zip(curves, ends, vertices, vertices[1:]):
        last.tolerance += math.dist(end, last.point)
        edge = group("Ed", [(first, False), (last, True)])
        record, edge.span = write_simplest(curve)
        edge.geometry, edge.tolerance, edge.options = Placed(record), CONFUSION, _ORDINARY
        edges.append((edge, False))
    return group("Wi", edges, is_closed)


def _vertex(point: Floats) -> Shape:
    vertex = group("Ve", [], is_closed=True)
    vertex.point, vertex.tolerance = point, CONFUSION
    return vertex
