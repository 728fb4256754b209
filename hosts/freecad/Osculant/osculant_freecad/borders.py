"""The sides of a patch, and how a face lies along one of its edges."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from osculant import Curve, Direction, Surface
from osculant._brep import Model

from .convert import to_curve, to_model

if TYPE_CHECKING:
    from .convert import Floats

# Files round parameters, so two count as one within this share of their range.
SAME_PARAMETER = 1e-6


class Reading(NamedTuple):
    """At points of a border: the unit normal, the unit vector into the face, and the curvature vector that way."""

    points: Floats
    normals: Floats
    inwards: Floats
    curvatures: Floats


class Border(NamedTuple):
    """An edge of a face, which lies to its right if it is reversed."""

    surface: Surface
    curve: Curve
    is_reversed: bool
    tolerance: float

    def read(self, t: Floats) -> Reading:
        along = self.curve.curvatures(t)
        bends = self.surface.curvatures(*self.surface.closest_points(along.points).parameters.T)
        inwards = np.cross(bends.normals, along.tangents) * (-1 if self.is_reversed else 1)
        shares = np.einsum("nij,nj->ni", bends.directions, inwards) ** 2
        curvatures = bends.normals * np.sum(bends.principal * shares, axis=1, keepdims=True)
        return Reading(bends.points, bends.normals, inwards, curvatures)


def border_of(face: Any, edge: Any) -> Border:
    own = next(own for own in face.Edges if own.isSame(edge))
    return Border(patch_of(to_model([face]), 0), to_curve(own), face.Orientation == "Reversed", face.getTolerance(1))


def patch_of(model: Model, face: int) -> Surface:
    """A face's surface, over no more than the parameters that the face uses."""
    surface = model.faces[face].surface
    for direction, basis, ends in zip(Direction, (surface.u, surface.v), model.bounds[face].T):
        # An end that rounding has put beside a knot would leave a sliver of a span.
        nearest = np.take(basis.params, np.abs(np.subtract.outer(ends, basis.params)).argmin(axis=1))
        snapped = np.where(np.abs(nearest - ends) <= SAME_PARAMETER * np.ptp(ends), nearest, ends)
        surface = surface.cut(direction, *snapped)
    return surface


def side_curve(surface: Surface, side: int) -> Curve:
    """The edge of a clamped Bézier or B-spline surface."""
    axis, index = side // 2, -(side % 2)
    weights = None if surface.weights is None else surface.weights.take(index, axis)
    return Curve(surface.points.take(index, axis), surface.u if axis else surface.v, weights)
