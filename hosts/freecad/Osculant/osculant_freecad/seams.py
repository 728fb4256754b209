"""Finding where the borders of faces meet, and measuring that."""

from __future__ import annotations

from typing import TYPE_CHECKING, Callable, Iterator, NamedTuple

import numpy as np

from .borders import Border, Face, Reading

if TYPE_CHECKING:
    from .convert import Floats

# As in the library, the last 2 % of a seam that ends without a normal are not judged.
_TIP = 0.02


class Seam(NamedTuple):
    """The stretch of `a`, between two of its parameters, along which `b` runs."""

    a: Border
    b: Border
    start: float
    end: float

    def read(self, count: int) -> tuple[Reading, Reading]:
        """Both sides, at points that lie closer towards the ends."""
        fractions = (1 - np.cos(np.linspace(0, np.pi, count))) / 2
        t = self.start * (1 - fractions) + self.end * fractions
        across = self.b.curve.closest_points(self.a.curve(t)).parameters
        judged = np.ones(count, bool)
        for border, parameters in (self.a, t), (self.b, across):
            first, last = _have_normals(border, parameters[[0, count // 2, -1]])
            judged &= (first | (fractions >= _TIP)) & (last | (fractions <= 1 - _TIP))
        return self.a.read(t[judged]), self.b.read(across[judged])

    def measure(self, count: int, size: float) -> tuple[float, float, float]:
        """The worst gap, angle and step in curvature, as in `osculant.Measure`."""
        a, b = self.read(count)
        along = np.cross(a.normals, a.inwards)
        gaps = b.points - a.points
        # Where one border runs on past the other, that is no gap.
        gaps -= along * _dot(gaps, along)[:, None]
        # Turning one normal to the other's side by the way each face lies tells a smooth seam from a knife edge.
        normals = b.normals * np.where(_dot(along, np.cross(b.normals, b.inwards)) < 0, 1, -1)[:, None]
        sines, cosines = _norm(np.cross(a.normals, normals)), _dot(a.normals, normals)
        angles = np.where((sines == 0) & (cosines == 0), np.inf, np.arctan2(sines, cosines))
        scales = np.maximum(np.maximum(_norm(a.curvatures), _norm(b.curvatures)), 1 / size)
        steps = _norm(a.curvatures - b.curvatures) / scales
        return float(_norm(gaps).max()), float(angles.max()), float(steps.max())

    def polyline(self) -> list[list[float]]:
        points: list[list[float]] = self.a.curve(np.linspace(self.start, self.end, 33)).tolist()
        return points

    def turned(self) -> Seam:
        """The same seam, as a stretch of `b`."""
        fractions = np.array([0, 0.01, 0.99, 1])
        points = self.a.curve(self.start * (1 - fractions) + self.end * fractions)
        first, inner, outer, last = self.b.curve.closest_points(points).parameters.tolist()
        if inner > outer:
            first, inner, outer, last = last, outer, inner, first
        # Either end of a closed border may have been found for the other.
        low, high = self.b.curve.domain
        return Seam(self.b, self.a, first if first <= inner else low, last if last >= outer else high)


def find_seams(faces: list[Face], join_distance: float, may_meet: Callable[[Face, Face], bool]) -> list[Seam]:
    """Where borders lie within `join_distance` of each other, or within the tolerance of an edge that they share."""
    borders = [border for face in faces for border in face.borders() if border.curve.length() > 4 * join_distance]
    if not borders:
        return []
    loosest = max(face.shape.getTolerance(1) for face in faces)
    boxes = np.array([border.curve.bounding_box() for border in borders])
    lows, highs = boxes[:, 0], boxes[:, 1] + max(join_distance, 2 * loosest)
    seams: list[Seam] = []
    for index, a in enumerate(borders):
        near = ((lows[index] <= highs) & (lows <= highs[index])).all(axis=1)
        for b in (borders[other] for other in np.flatnonzero(near) if other > index):
            if may_meet(a.face, b.face):
                seams += _overlaps(a, b, max(join_distance, _shared_tolerance(a.face, b.face)))
    return seams


def _shared_tolerance(a: Face, b: Face) -> float:
    if a is b:
        return 0
    theirs = b.shape.Edges
    return 2 * max((float(edge.Tolerance) for edge in a.shape.Edges if any(map(edge.isSame, theirs))), default=0)


def _overlaps(a: Border, b: Border, distance: float) -> Iterator[Seam]:
    """An overlap starts and ends where one of the two borders does."""
    feet = a.curve.closest_points(b.curve(b.curve.domain))
    cuts = np.unique([*a.curve.domain, *feet.parameters[feet.distances <= 2 * distance]]).tolist()
    stretches: list[list[float]] = []
    for start, end in zip(cuts, cuts[1:]):
        points = a.curve(np.linspace(start, end, 7))
        is_long = _norm(np.diff(points, axis=0)).sum() > 4 * distance
        if is_long and b.curve.closest_points(points[1:-1]).distances.max() <= distance:
            if stretches and stretches[-1][1] == start:
                stretches[-1][1] = end
            else:
                stretches.append([start, end])
    return (Seam(a, b, start, end) for start, end in stretches)


def _have_normals(border: Border, t: Floats) -> tuple[bool, bool]:
    """Whether there is a normal at the first and the last of three parameters, beside that at the middle one."""
    _, su, sv = border.face.surface.derivatives(*border.uv(t), 1)
    first, middle, last = _norm(np.cross(su, sv))
    return first > 1e-3 * middle, last > 1e-3 * middle


def _dot(a: Floats, b: Floats) -> Floats:
    return np.asarray(np.einsum("ni,ni->n", a, b))


def _norm(vectors: Floats) -> Floats:
    return np.sqrt(_dot(vectors, vectors))
