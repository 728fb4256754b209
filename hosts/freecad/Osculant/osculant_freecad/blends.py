"""Bridging the gap between two edges with a curve, or between the faces behind them with a surface."""

from __future__ import annotations

import math
from itertools import product
from typing import TYPE_CHECKING, Callable, NamedTuple

import numpy as np

import osculant
from osculant import Basis, Curve, End, Family, Joint, Side, Surface

from .borders import Border, Face
from .convert import CONFUSION, to_curve, to_edge, to_face
from .edges import finding
from .findings import Made, Settings, size_of
from .network import Network
from .seams import Seam
from .sources import Element, Unsuitable

if TYPE_CHECKING:
    from .convert import Floats


class Anchor(NamedTuple):
    """One edge of a blend, and how it is met."""

    edge: Element
    order: int
    bulge: float
    is_flipped: bool
    """Whether to take the other end of the edge, or the other face beside it, than the one that faces the gap."""


def curve(a: Anchor, b: Anchor) -> Made:
    first, second = to_curve(a.edge.shape), to_curve(b.edge.shape)

    def gap(ends: tuple[End, ...]) -> float:
        return float(np.linalg.norm(first(first.domain[ends[0]]) - second(second.domain[ends[1]])))

    nearest = min(product(End, End), key=gap)
    a_end, b_end = End(nearest[0] ^ a.is_flipped), End(nearest[1] ^ b.is_flipped)
    if gap((a_end, b_end)) <= CONFUSION:
        raise Unsuitable("These edges already meet. Select two with a gap between them, or use Smooth edges.")
    targets = f"G{a.order}", f"G{b.order}"
    blend = osculant.blend(first, a_end, second, b_end, target=targets, bulge=(a.bulge, b.bulge))
    joints = [Joint(0, a_end, 1, End.START, targets[0]), Joint(1, End.END, 2, b_end, targets[1])]
    reports = osculant.analyze([first, blend, second], joints).joints[:2]
    return Made(to_edge(blend), [finding(report, [a.edge.label, "the blend", b.edge.label]) for report in reports])


def surface(a: Anchor, b: Anchor, progress: Callable[[float], None] | None, time_limit: float) -> Made:
    borders = _border(a, b), _border(b, a)
    (first, a_side), (second, b_side) = (_ribbon(border) for border in borders)
    targets = f"G{a.order}", f"G{b.order}"
    blend = osculant.blend(first, a_side, second, b_side, target=targets, bulge=(a.bulge, b.bulge))

    # Beside a trim the blend only comes near its face, and smoothing does the rest. Elsewhere this only measures.
    face = Face("the blend", to_face(blend))
    sides = face.sides()
    seams = [Seam(side, border, *side.curve.domain) for side, border in zip(sides, borders)]
    orders = [min(a.order, 2), min(b.order, 2)]
    if np.allclose(sides[2].curve.points, sides[3].curve.points, rtol=0, atol=CONFUSION):
        seams.append(Seam(sides[2], sides[3], *sides[2].curve.domain))
        orders.append(min(*orders, 1))
    size = size_of([face.shape, *(border.face.shape for border in borders)])
    settings = Settings(crease_angle=math.radians(30), progress=progress, time_limit=time_limit)
    network = Network(seams, [face], settings, size)
    findings = [found._replace(before=found.after) for found in network.smooth(orders)[:2]]
    for index, (anchor, ribbon, border) in enumerate(zip((a, b), (first, second), borders)):
        if anchor.order > 2 and (network.moved or ribbon is not border.face.surface):
            reason = findings[index].shortfall or "Beside a trim, only G2 can be promised: ask for that."
            findings[index] = findings[index]._replace(shortfall=reason)
    return Made(to_face(network.moved[face]) if network.moved else face.shape, findings)


def nearest_edges(a: Element, b: Element) -> list[Element]:
    """The edge of each face that lies nearest the other's."""

    def edges(face: Element) -> list[Element]:
        own = [edge for edge in face.shape.Edges if not edge.Degenerated and not edge.isSeam(face.shape)]
        return [edge for edge in face.source.all("Edge") if any(map(edge.shape.isSame, own))]

    pairs = list(product(edges(a), edges(b)))
    if not pairs:
        raise Unsuitable("A closed face has no edge to blend from. Select two open faces, or an edge of each.")
    return list(min(pairs, key=lambda pair: (pair[0].shape.CenterOfMass - pair[1].shape.CenterOfMass).Length))


def _border(anchor: Anchor, other: Anchor) -> Border:
    """The edge as a border of the face that heads most nearly for the other edge. A picked face comes first."""
    goal = to_curve(other.edge.shape)
    if _coincide(to_curve(anchor.edge.shape), goal, CONFUSION):
        raise Unsuitable("These faces already meet. Select two with a gap between them, or use Smooth faces.")

    def rank(element: Element) -> tuple[bool, float, Border]:
        edge = next(edge for edge in element.shape.Edges if edge.isSame(anchor.edge.shape))
        border = Face(element.label, element.shape).border(edge)
        here = border.read(np.linspace(*border.curve.domain, 9))
        away = float(np.sum(here.inwards * (goal.closest_points(here.points).points - here.points)))
        return element.name not in element.source.picked, away, border

    ranked = sorted(map(rank, anchor.edge.faces()), key=lambda entry: entry[:2])
    return ranked[-1 if anchor.is_flipped else 0][2]


def _ribbon(border: Border) -> tuple[Surface, Side]:
    """A patch with the border for a side: the face's own if it has one, or else a strip that is tangent to it."""
    tolerance = 2 * border.face.shape.getTolerance(1)
    for side in border.face.sides():
        if side.side is not None and _coincide(side.curve, border.curve, tolerance):
            return border.face.surface, side.side

    edge = border.curve.raise_degree(max(border.curve.basis.degree, 3))
    low, high = edge.domain
    steps = np.linspace(low, high, 17)[1:-1]
    apart = np.abs(steps[:, None] - np.array(edge.basis.params)).min(axis=1) > 0.02 * (high - low)
    edge = edge.insert_knots(steps[apart])
    points = [edge.points + _inward_controls(border, edge) * 0.01 * edge.length(), edge.points]
    weights = None if edge.weights is None else [edge.weights] * 2
    return Surface(points, Basis(Family.BEZIER, 1), edge.basis, weights), Side.U_MAX


def _inward_controls(border: Border, edge: Curve) -> Floats:
    """The control points, in the edge's basis and weights, of the unit vectors that point into the face."""
    degree, count = edge.basis.degree, len(edge.points)
    # They are matched where each control point has most say: at the mean of its knots.
    sites = np.convolve(edge.basis.params[1:-1], np.ones(degree) / degree, "valid").clip(*edge.domain)
    values, first = edge.basis.functions(sites)
    shares = np.zeros((count, count))
    np.put_along_axis(shares, first.astype(int)[:, None] + np.arange(degree + 1), values[0], axis=1)
    shares *= 1 if edge.weights is None else edge.weights
    return np.linalg.solve(shares / shares.sum(axis=1, keepdims=True), border.read(sites).inwards).astype(float)


def _coincide(a: Curve, b: Curve, tolerance: float) -> bool:
    distances = [x.closest_points(y(np.linspace(*y.domain, 9))).distances for x, y in ((a, b), (b, a))]
    return bool(np.max(distances) <= tolerance)
