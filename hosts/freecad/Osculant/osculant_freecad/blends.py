"""Bridging the gap between two edges with a curve, or between the faces behind them with a surface."""

from __future__ import annotations

from itertools import product
from typing import TYPE_CHECKING, Callable, NamedTuple

import numpy as np

import osculant
from osculant import Basis, Coedge, Curve, Edge, End, Face, Family, Joint, Side, Surface

from .borders import Border, border_of, side_curve
from .convert import CONFUSION, MAX_DEGREE, to_curve, to_edge, to_face
from .edges import finding
from .findings import Finding, Made, Settings, polyline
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
    (a_face, a_border), (b_face, b_border) = _border(a, b), _border(b, a)
    (first, a_side), (second, b_side) = _ribbon(a_border), _ribbon(b_border)
    targets = f"G{a.order}", f"G{b.order}"
    blend = osculant.blend(first, a_side, second, b_side, target=targets, bulge=(a.bulge, b.bulge))
    (blend,), _ = osculant.export_surfaces([blend], MAX_DEGREE, CONFUSION)

    # Beside a trim the blend only comes near its face, and smoothing does the rest. Elsewhere this only measures.
    faces = [Face(blend), Face(a_border.surface, fixed=True), Face(b_border.surface, fixed=True)]
    orders = min(a.order, 2), min(b.order, 2)
    edges = [
        _seam(blend, side, index, border, order)
        for index, side, border, order in zip((1, 2), Side, (a_border, b_border), orders)
    ]
    low, high = (_coedge(blend, side) for side in (Side.V_MIN, Side.V_MAX))
    if np.allclose(blend.points[:, 0], blend.points[:, -1], rtol=0, atol=CONFUSION):
        edges.append(Edge(low, high, target=f"G{min(*orders, 1)}"))
    else:
        edges += [Edge(low), Edge(high)]
    settings = Settings(order=max(orders), progress=progress, time_limit=time_limit)
    result = osculant.smooth_faces(faces, edges, **settings.face_options([a_face.shape, b_face.shape]))

    findings = []
    for index, (anchor, face, ribbon, border) in enumerate(
        [(a, a_face, first, a_border), (b, b_face, second, b_border)]
    ):
        report = next(report for report in result.joints if report.joint.a_side == index)
        reason = report.advice
        if anchor.order > 2 and (result.faces[0] or ribbon is not border.surface):
            reason = reason or "Beside a trim, only G2 can be promised: ask for that."
        name, points = f"the blend and {face.label}", polyline(border.curve, border.curve.domain)
        findings.append(Finding(name, points, report.after, report.after, shortfall=reason))
    return Made(to_face(result.pieces[0]), findings)


def nearest_edges(a: Element, b: Element) -> list[Element]:
    """The edge of each face that lies nearest the other's."""

    def edges(face: Element) -> list[Element]:
        own = [edge for edge in face.shape.Edges if not edge.Degenerated and not edge.isSeam(face.shape)]
        return [edge for edge in face.source.all("Edge") if any(map(edge.shape.isSame, own))]

    pairs = list(product(edges(a), edges(b)))
    if not pairs:
        raise Unsuitable("A closed face has no edge to blend from. Select two open faces, or an edge of each.")
    return list(min(pairs, key=lambda pair: (pair[0].shape.CenterOfMass - pair[1].shape.CenterOfMass).Length))


def _border(anchor: Anchor, other: Anchor) -> tuple[Element, Border]:
    """The face that heads most nearly for the other edge, and the edge as its border. A picked face comes first."""
    goal = to_curve(other.edge.shape)
    if _coincide(to_curve(anchor.edge.shape), goal, CONFUSION):
        raise Unsuitable("These faces already meet. Select two with a gap between them, or use Smooth faces.")

    def rank(face: Element) -> tuple[bool, float, Element, Border]:
        border = border_of(face.shape, anchor.edge.shape)
        here = border.read(np.linspace(*border.curve.domain, 9))
        away = float(np.sum(here.inwards * (goal.closest_points(here.points).points - here.points)))
        return face.name not in face.source.picked, away, face, border

    ranked = sorted(map(rank, anchor.edge.faces()), key=lambda entry: entry[:2])
    return ranked[-1 if anchor.is_flipped else 0][2:]


def _coedge(blend: Surface, side: Side) -> Coedge:
    """A side of the blend, which is face 0, as its parameter rises."""
    ends = np.transpose(blend.domain)
    ends[:, side // 2] = ends[side % 2, side // 2]
    return Coedge(0, side in (Side.U_MIN, Side.V_MAX), Curve(ends))


def _seam(blend: Surface, side: Side, face: int, border: Border, order: int) -> Edge:
    """The edge between a side of the blend and a border, which may run the other way."""
    own = side_curve(blend, side)
    along = own.curvatures(np.mean(own.domain))
    tangent = border.curve.curvatures(border.curve.closest_points(along.points).parameters).tangents
    is_opposed = bool(tangent @ along.tangents < 0)
    curve = border.curve.reverse() if is_opposed else border.curve
    beside = Coedge(face, border.is_reversed != is_opposed)
    return Edge(_coedge(blend, side), beside, curve, border.tolerance, f"G{order}", fixed=True)


def _ribbon(border: Border) -> tuple[Surface, Side]:
    """A patch with the border for a side: the face's own if it has one, or else a strip that is tangent to it."""
    for side in Side:
        if _coincide(side_curve(border.surface, side), border.curve, 2 * border.tolerance):
            return border.surface, side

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
