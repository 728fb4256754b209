"""The records of a BREP file as the library's splines, and back."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple, Tuple

import numpy as np

from .._basis import Basis, knots_of
from .._curve import Curve
from .._enums import Family
from .._surface import Surface
from .fit import fit_basis, fit_curve, interpolate, sites
from .text import CONFUSION, Record

if TYPE_CHECKING:
    from .._convert import Floats

Span = Tuple[float, float]

ANALYTIC = ("plane", "cylinder", "cone", "sphere", "torus")
FIT_TOLERANCE = CONFUSION / 10


class Arcs(NamedTuple):
    """A circle's angles, as equal rational arcs. Their parameter is the angle only at each one's ends and middle."""

    breaks: Floats

    @classmethod
    def over(cls, span: Span) -> Arcs:
        return cls(np.linspace(*span, max(math.ceil((span[1] - span[0]) / (math.pi / 2) - 1e-6), 1) + 1))

    def circle(self) -> Curve:
        """Of radius 1, in 2D."""
        angles = np.linspace(self.breaks[0], self.breaks[-1], 2 * len(self.breaks) - 1)
        weights = np.where(np.arange(len(angles)) % 2, math.cos(angles[1] - angles[0]), 1.0)
        basis = Basis(Family.BSPLINE, 2, np.pad(np.repeat(self.breaks, 2), 1, "edge"))
        return Curve(np.stack([np.cos(angles), np.sin(angles)], axis=1) / weights[:, None], basis, weights)

    def angle(self, t: Floats) -> Floats:
        middle, half = self._arc(t)
        return np.asarray(middle + 2 * np.arctan(math.tan(half / 2) * (t - middle) / half))

    def parameter(self, angle: Floats) -> Floats:
        middle, half = self._arc(angle)
        return middle + half * np.tan((angle - middle) / 2) / math.tan(half / 2)

    def _arc(self, t: Floats) -> tuple[Floats, float]:
        half = (self.breaks[1] - self.breaks[0]) / 2
        return self.breaks[np.searchsorted(self.breaks[1:-1], t)] + half, half


class Chart(NamedTuple):
    """A surface as a spline. Its parameters are the kernel's, but in a direction that has `arcs`."""

    surface: Surface
    arcs: tuple[Arcs | None, Arcs | None] = (None, None)

    def to_kernel(self, uv: Floats) -> Floats:
        return np.stack([arcs.angle(t) if arcs else t for arcs, t in zip(self.arcs, uv.T)], axis=1)

    def from_kernel(self, uv: Floats) -> Floats:
        return np.stack([arcs.parameter(t) if arcs else t for arcs, t in zip(self.arcs, uv.T)], axis=1)

    def points(self, uv: Floats) -> Floats:
        """At the kernel's parameters. Like the kernel, it goes on a little beyond its domain."""
        own = self.from_kernel(uv)
        inside = own.clip(*np.transpose(self.surface.domain))
        points, *slopes = self.surface.derivatives(inside[:, 0], inside[:, 1], 1)
        return np.asarray(points + np.einsum("ni,inj->nj", own - inside, slopes))


def untrimmed(record: Record) -> Record:
    return untrimmed(record.base) if record.base and record.kind == "trimmed" else record


def is_free_form(surface: Record) -> bool:
    """A sweep of a line or a circle is a plane, a quadric or a torus by another name."""
    surface = untrimmed(surface)
    if surface.base:
        return surface.kind != "offset" and untrimmed(surface.base).kind not in ("line", "circle")
    return surface.kind not in ANALYTIC


def read_curve(record: Record, span: Span, dim: int) -> Curve:
    """Over the kernel's parameters, which an edge's curves must share. So a conic is only exact to `FIT_TOLERANCE`."""
    if untrimmed(record).kind not in ("circle", "ellipse"):
        return exact_curve(record, span, dim)[0]
    centre, axes, radii = _conic_frame(untrimmed(record), dim)
    circle = _circle_by_angle(span, math.frexp(radii.max())[1])
    return Curve(centre + circle.points @ (radii[:, None] * axes), circle.basis)


def read_surface(record: Record, u: Span, v: Span, margin: float) -> Chart:
    """It covers those parameters. An analytic surface reaches further by the length `margin`, where it can."""
    record = untrimmed(record)
    numbers = record.numbers
    if record.kind in ANALYTIC:
        return _analytic(record, u, v, margin)
    if record.base is None:
        net, bases = _read_spline(record, 3, [u, v])
        return Chart(Surface(net[..., :3], bases[0], bases[1], _weights(net, 3)).clamp("u").clamp("v"))
    if record.kind == "extrusion":
        return _extruded(*exact_curve(record.base, u, 3), numbers, v)
    if record.kind == "revolution":
        return _revolved(*exact_curve(record.base, v, 3), numbers[:3], numbers[3:], u)
    return _offset(read_surface(record.base, u, v, margin), numbers[0])


def write_spline(piece: Curve | Surface) -> Record:
    bases = [piece.basis] if isinstance(piece, Curve) else [piece.u, piece.v]
    knots = [np.stack(np.unique(knots_of(basis), return_counts=True), axis=1) for basis in bases]
    net = piece.points if piece.weights is None else np.concatenate([piece.points, piece.weights[..., None]], axis=-1)
    head = [
        (piece.weights is not None, False, basis.degree, count, len(own))
        for basis, count, own in zip(bases, net.shape, knots)
    ]
    return Record("bspline", np.concatenate([np.transpose(head), net, *knots], axis=None))


def write_simplest(curve: Curve) -> tuple[Record, Span]:
    """A curve in space as a line or an arc of a circle if it is one, or else as a spline; and its parameters there."""
    start, end = curve(curve.domain)
    if len(curve.points) == 2:
        length = math.dist(start, end)
        return Record("line", np.concatenate([start, (end - start) / length])), (0.0, length)
    points, tangents, normals, curvatures = curve.curvatures(np.linspace(*curve.domain, 4 * len(curve.points)))
    if curve.weights is not None and 0 < curvatures.min() <= curvatures.max() < np.inf:
        centres, radius = points + normals / curvatures[:, None], 1 / curvatures[0]
        if np.ptp(centres, axis=0).max() <= FIT_TOLERANCE * max(radius, 1):
            x, y = -normals[0], tangents[0]
            frame = np.concatenate([centres[0], np.cross(x, y), x, y, [radius]])
            return Record("circle", frame), (0.0, min(curve.length() / radius, 2 * math.pi))
    return write_spline(curve), curve.domain


def moved_points(points: Floats, matrix: Floats) -> Floats:
    return points @ matrix[:3, :3].T + matrix[:3, 3]


def moved_curve(curve: Curve, matrix: Floats) -> Curve:
    return Curve(moved_points(curve.points, matrix), curve.basis, curve.weights)


def exact_curve(record: Record, span: Span, dim: int) -> tuple[Curve, Arcs | None]:
    """A circle or an ellipse comes as rational arcs, whose parameters are not the kernel's."""
    record = untrimmed(record)
    numbers = record.numbers
    if record.kind == "line":
        return _line(numbers[:dim], numbers[dim:], span), None
    if record.kind in ("bezier", "bspline"):
        net, (basis,) = _read_spline(record, dim, [span])
        whole = Curve(net[:, :dim], basis, _weights(net, dim))
        return whole.cut(*_snapped(span, basis)), None
    if record.base:
        base = read_curve(record.base, span, dim)

        def offset(t: Floats) -> Floats:
            points, tangents = base.derivatives(t, 1)
            sideways = np.cross(tangents, numbers[1:]) if dim == 3 else tangents[:, ::-1] * [1, -1]
            return np.asarray(points + numbers[0] * sideways / np.linalg.norm(sideways, axis=1, keepdims=True))

        return fit_curve(offset, base.basis.params, FIT_TOLERANCE), None

    centre, axes, radii = _conic_frame(record, dim)
    if record.kind in ("circle", "ellipse"):
        return _ellipse(centre, radii[:, None] * axes, span)

    def open_conic(t: Floats) -> Floats:
        xy = (t**2 / (4 * radii[0]), t) if record.kind == "parabola" else (radii[0] * np.cosh(t), radii[1] * np.sinh(t))
        return centre + np.stack(xy, axis=1) @ axes

    return fit_curve(open_conic, span, FIT_TOLERANCE), None


def _conic_frame(record: Record, dim: int) -> tuple[Floats, Floats, Floats]:
    """Its centre, its axes and its radii. In 3D the record has a normal after the centre."""
    numbers, start = record.numbers, 6 if dim == 3 else 2
    return numbers[:dim], numbers[start : start + 2 * dim].reshape(2, dim), numbers[start + 2 * dim :]


@lru_cache(maxsize=256)
def _circle_by_angle(span: Span, exponent: int) -> Curve:
    """Of radius 1, and near enough to be enlarged by 2 to the `exponent`. A model's holes share a few of these."""
    return fit_curve(lambda t: np.stack([np.cos(t), np.sin(t)], 1), Arcs.over(span).breaks, FIT_TOLERANCE / 2**exponent)


def _read_spline(record: Record, dim: int, spans: list[Span]) -> tuple[Floats, list[Basis]]:
    """The control points, each with its weight if it has one. A periodic spline is unrolled to cover its span."""
    head, rest = np.split(record.numbers, [len(spans) * (2 if record.kind == "bezier" else 5)])
    rows = head.astype(int).reshape(-1, len(spans))
    width = dim + rows[0].max()
    if record.kind == "bezier":
        bases = [Basis(Family.BSPLINE, degree, np.repeat([0, 1], degree + 1)) for degree in rows[1]]
        return rest.reshape(*rows[1] + 1, width), bases
    _, periodic, degrees, counts, knot_counts = rows
    net, *lists = np.split(rest, np.cumsum([counts.prod() * width, *2 * knot_counts[:-1]]))
    net, bases = net.reshape(*counts, width), []
    for axis, (degree, count, span) in enumerate(zip(degrees, counts, spans)):
        values, repeats = lists[axis][::2], lists[axis][1::2].astype(int)
        knots = np.repeat(values, repeats)
        if periodic[axis]:
            period = values[-1] - values[0]
            first, last = (np.array(span) - values[0]) / period
            turns = math.floor(first + 1e-6), max(math.ceil(last - 1e-6), math.floor(first + 1e-6) + 1)
            points = np.arange(turns[0] * count, turns[1] * count + degree + 1 - repeats[0])
            places = np.arange(points[0], points[-1] + degree + 2) - (degree + 1 - repeats[0])
            net, knots = net.take(points, axis, mode="wrap"), knots[places % count] + period * (places // count)
        bases.append(Basis(Family.BSPLINE, degree, knots))
    return net, bases


def _weights(net: Floats, dim: int) -> Floats | None:
    return net[..., dim] if net.shape[-1] > dim and np.ptp(net[..., dim]) > 0 else None


def _snapped(span: Span, basis: Basis) -> Span:
    """Within the domain. Files round parameters, and one beside a knot would leave a sliver of a span."""
    ends, knots = np.clip(span, *basis.domain), np.array(basis.params)
    nearest = knots[np.abs(knots - ends[:, None]).argmin(axis=1)]
    low, high = np.where(np.abs(nearest - ends) <= 1e-9 * np.ptp(ends), nearest, ends)
    return low, high


def _line(origin: Floats, direction: Floats, span: Span) -> Curve:
    return Curve(origin + np.outer(span, direction), Basis(Family.BSPLINE, 1, np.repeat(span, 2)))


def _ellipse(centre: Floats, axes: Floats, span: Span) -> tuple[Curve, Arcs]:
    arcs = Arcs.over(span)
    circle = arcs.circle()
    return Curve(centre + circle.points @ axes, circle.basis, circle.weights), arcs


def _analytic(record: Record, u: Span, v: Span, margin: float) -> Chart:
    (origin, z, x, y), sizes = record.numbers[:12].reshape(4, 3), record.numbers[12:]
    along = v[0] - margin, v[1] + margin
    if record.kind == "plane":
        return _extruded(_line(origin, x, (u[0] - margin, u[1] + margin)), None, y, along)
    arcs = None
    if record.kind == "cylinder":
        profile = _line(origin + sizes[0] * x, z, along)
    elif record.kind == "cone":
        apex = -sizes[0] / math.sin(sizes[1])
        along = (max(along[0], apex), along[1]) if sum(v) / 2 > apex else (along[0], min(along[1], apex))
        profile = _line(origin + sizes[0] * x, math.sin(sizes[1]) * x + math.cos(sizes[1]) * z, along)
    elif record.kind == "sphere":
        low, high = np.clip(_wider(v), -math.pi / 2, math.pi / 2)
        profile, arcs = _ellipse(origin, sizes[0] * np.array([x, z]), (low, high))
    else:
        profile, arcs = _ellipse(origin + sizes[0] * x, sizes[1] * np.array([x, z]), _wider(v))
    return _revolved(profile, arcs, origin, np.cross(x, y).astype(float), _wider(u))


def _wider(angles: Span) -> Span:
    """A little, but not so that its ends come near each other."""
    extra = min(0.2, max(2 * math.pi - (angles[1] - angles[0]), 0) / 4)
    return angles[0] - extra, angles[1] + extra


def _extruded(profile: Curve, arcs: Arcs | None, direction: Floats, span: Span) -> Chart:
    path = _line(np.zeros(3), direction, span)
    weights = None if profile.weights is None else np.outer(profile.weights, [1, 1])
    return Chart(Surface(profile.points[:, None] + path.points, profile.basis, path.basis, weights), (arcs, None))


def _revolved(profile: Curve, arcs: Arcs | None, origin: Floats, axis: Floats, span: Span) -> Chart:
    turn = Arcs.over(span)
    circle = turn.circle()
    centres = origin + np.outer((profile.points - origin) @ axis, axis)
    spokes = profile.points - centres
    points = centres + np.tensordot(circle.points, [spokes, np.cross(axis, spokes)], 1)
    weights = np.outer(np.asarray(circle.weights), np.ones(len(spokes)) if profile.weights is None else profile.weights)
    return Chart(Surface(points, circle.basis, profile.basis, weights), (turn, arcs))


def _offset(base: Chart, distance: float) -> Chart:
    """No spline is exact here, so it is fitted, over the kernel's parameters."""

    def grid(u: Floats, v: Floats) -> Floats:
        points, normals = base.surface.grid(*(arcs.parameter(t) if arcs else t for arcs, t in zip(base.arcs, (u, v))))
        return points + distance * normals

    us, vs = (np.linspace(*domain, 9) for domain in base.surface.domain)
    u = fit_basis(lambda t: grid(t, vs).reshape(len(t), -1), base.surface.u.params, CONFUSION)
    v = fit_basis(lambda t: grid(us, t).swapaxes(0, 1).reshape(len(t), -1), base.surface.v.params, CONFUSION)
    across = interpolate(v, grid(sites(u), sites(v)).swapaxes(0, 1))
    return Chart(Surface(interpolate(u, across.swapaxes(0, 1)), u, v))
