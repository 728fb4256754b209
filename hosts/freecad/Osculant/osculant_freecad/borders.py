"""A face as the library sees it, and how it lies along its borders."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import Part

from osculant import Curve, Side, Surface

from .convert import as_bspline, to_curve, to_surface

if TYPE_CHECKING:
    from .convert import Floats

# Files round parameters, so two count as one within this share of their range.
_SAME_PARAMETER = 1e-6
_SPLINE_CURVES = (Part.BezierCurve, Part.BSplineCurve)


class Face:
    """A face, and its surface as a spline over no more than the face's range of parameters."""

    def __init__(self, label: str, shape: Any) -> None:
        self.label, self.shape = label, shape
        self._exact = shape if isinstance(shape.Surface, Part.BSplineSurface) else shape.toNurbs().Faces[0]
        spline = as_bspline(self._exact.Surface)
        sides = _range_of(self._exact, spline)
        self.is_patch = _is_free_form(shape.Surface) and _fills(self._exact, sides)
        """Whether it is free-form, and bounded by lines of constant u and v. Only a patch can move."""
        self.is_reversed = self._exact.Orientation == "Reversed"
        spline.segment(*sides)
        self.surface = to_surface(spline)

    def sides(self) -> list[Border]:
        """The sides of the spline, which only a patch is sure to reach."""
        return [Border(self, side_curve(self.surface, side), side) for side in Side]

    def borders(self) -> list[Border]:
        """A patch's sides, or any other face's edges, but for those where its surface closes on itself."""
        if self.is_patch:
            return self.sides()
        return [self.border(edge) for edge in self.shape.Edges if not edge.Degenerated and not edge.isSeam(self.shape)]

    def border(self, edge: Any) -> Border:
        """`edge` is oriented as in the face."""
        return Border(self, to_curve(edge), None)


class Reading(NamedTuple):
    """At points of a border: the unit normal, the unit vector into the face, and the curvature vector that way."""

    points: Floats
    normals: Floats
    inwards: Floats
    curvatures: Floats


class Border(NamedTuple):
    face: Face
    curve: Curve
    side: Side | None

    def uv(self, t: Floats) -> tuple[Floats, Floats]:
        """The surface's parameters at the border's."""
        if self.side is None:
            u, v = self.face.surface.closest_points(self.curve(t)).parameters.T
            return u, v
        at = np.full_like(t, self.face.surface.domain[self.side // 2][self.side % 2])
        return (at, t) if self.side < Side.V_MIN else (t, at)

    def read(self, t: Floats) -> Reading:
        along, bends = self.curve.curvatures(t), self.face.surface.curvatures(*self.uv(t))
        is_on_the_left = not self.face.is_reversed if self.side is None else self.side in (Side.U_MAX, Side.V_MIN)
        inwards = np.cross(bends.normals, along.tangents) * (1 if is_on_the_left else -1)
        shares = np.einsum("nij,nj->ni", bends.directions, inwards) ** 2
        curvatures = bends.normals * np.sum(bends.principal * shares, axis=1, keepdims=True)
        return Reading(bends.points, bends.normals, inwards, curvatures)


def side_curve(surface: Surface, side: Side) -> Curve:
    """The edge of a clamped Bézier or B-spline surface."""
    axis, index = side // 2, -(side % 2)
    weights = None if surface.weights is None else surface.weights.take(index, axis)
    return Curve(surface.points.take(index, axis), surface.u if axis else surface.v, weights)


def _is_free_form(surface: Any) -> bool:
    if isinstance(surface, Part.RectangularTrimmedSurface):
        return _is_free_form(surface.BasisSurface)
    if isinstance(surface, (Part.SurfaceOfExtrusion, Part.SurfaceOfRevolution)):
        return isinstance(surface.BasisCurve, _SPLINE_CURVES)
    return isinstance(surface, (Part.BezierSurface, Part.BSplineSurface))


def _range_of(face: Any, spline: Any) -> list[float]:
    """The least and the greatest u, then v. One that rounding has put beside a knot would leave a sliver of a span."""
    sides = list(face.ParameterRange)
    for side, at in enumerate(sides):
        knots = spline.getVKnots() if side // 2 else spline.getUKnots()
        nearest = knots[np.abs(np.subtract(knots, at)).argmin()]
        if abs(nearest - at) <= _SAME_PARAMETER * (sides[side | 1] - sides[side & 2]):
            sides[side] = nearest
    return sides


def _fills(face: Any, sides: list[float]) -> bool:
    """Whether every edge runs along one of the sides."""
    slack = _SAME_PARAMETER * np.repeat([sides[1] - sides[0], sides[3] - sides[2]], 2)
    for edge in face.Edges:
        found = face.curveOnSurface(edge)
        if found is None:
            return False
        pcurve, first, last = found
        uv = [(point.x, point.x, point.y, point.y) for point in map(pcurve.value, np.linspace(first, last, 25))]
        if not (np.abs(np.subtract(uv, sides)) <= slack).all(axis=0).any():
            return False
    return True
