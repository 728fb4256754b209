"""Surface patches."""

from __future__ import annotations

import ctypes
from functools import cached_property
from typing import TYPE_CHECKING, Iterable, NamedTuple

import numpy as np

from . import _abi
from ._basis import Basis, basis_or_bezier, knots_of, read_basis
from ._convert import (
    copied,
    derivative_order,
    export_limits,
    field,
    flat,
    floats,
    frozen,
    member,
    pointer,
    real,
    records,
    whole,
)
from ._enums import Direction, Family
from ._errors import ArgumentError
from ._library import Owned, call, make
from ._piece import Piece, handles

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from scipy.interpolate import NdBSpline

    from ._convert import Floats


class SurfaceCurvatures(NamedTuple):
    """For each (u, v): the point, the unit normal, the principal curvatures with the greater first, their
    directions, their mean and their product. A curvature is positive where the surface bends towards the normal.
    """

    points: Floats
    normals: Floats
    principal: Floats
    directions: Floats
    mean: Floats
    gaussian: Floats


class Surface(Piece):
    """A patch of `points[count_u, count_v, 3]`; Bézier in a direction with no basis. It never changes.

    Parameters `u` and `v` are broadcast against each other, to the shape that `...` stands for.
    """

    _KIND = "surface"

    def __init__(
        self, points: ArrayLike, u: Basis | None = None, v: Basis | None = None, weights: ArrayLike | None = None
    ) -> None:
        given = floats("points", points, "count_u", "count_v", 3)
        count_u, count_v, _ = given.shape
        weighted = None if weights is None else floats("weights", weights, count_u, count_v)
        bases = basis_or_bezier("u", u, count_u), basis_or_bezier("v", v, count_v)
        data = _abi.SurfaceData(*bases, count_u, count_v, field(given), field(weighted))
        self._handle = make("surface", "surface_new", data)

    @cached_property
    def _data(self) -> tuple[Floats, Basis, Basis, Floats | None]:
        data = _abi.SurfaceData()
        call("surface_data", self._handle, data)
        points = frozen(copied(data.points, data.count_u, data.count_v, 3))
        weights = frozen(copied(data.weights, data.count_u, data.count_v)) if data.weights else None
        return points, read_basis(data.u), read_basis(data.v), weights

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), self._data

    def __repr__(self) -> str:
        bases = " by ".join(f"{basis.family} of degree {basis.degree}" for basis in (self.u, self.v))
        return f"<Surface: {bases}, {self.points.shape[0]} by {self.points.shape[1]} points>"

    @property
    def points(self) -> Floats:
        """The control points, as `[count_u, count_v, 3]`, not multiplied by the weights."""
        return self._data[0]

    @property
    def u(self) -> Basis:
        """The basis along u, which runs from row to row."""
        return self._data[1]

    @property
    def v(self) -> Basis:
        """The basis along v, which runs along a row."""
        return self._data[2]

    @property
    def weights(self) -> Floats | None:
        """A weight for each control point, or None."""
        return self._data[3]

    @property
    def domain(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """The first and the last value of u, and of v."""
        return self.u.domain, self.v.domain

    def __call__(self, u: ArrayLike, v: ArrayLike) -> Floats:
        """The points at (u, v), as `[..., 3]`."""
        return self.derivatives(u, v, 0)[0, ...]

    def derivatives(self, u: ArrayLike, v: ArrayLike, order: int) -> Floats:
        """S, then Su, Sv, then Suu, Suv, Svv, and so on up to the total `order`, each as `[..., 3]`."""
        uv, order = _pairs(u, v), derivative_order(order)
        out = np.empty(((order + 1) * (order + 2) // 2, *uv.shape[:-1], 3))
        call("surface_eval", self._handle, pointer(uv), uv.size // 2, order, pointer(out), out.size)
        return out

    def grid(self, u: ArrayLike, v: ArrayLike) -> tuple[Floats, Floats]:
        """The points and the unit normals at every pair of the two lists, each as `[len(u), len(v), 3]`."""
        us, vs = flat("u", u), flat("v", v)
        points, normals = np.empty((2, us.size, vs.size, 3))
        outputs = pointer(points), pointer(normals), points.size
        call("surface_grid", self._handle, pointer(us), us.size, pointer(vs), vs.size, *outputs)
        return points, normals

    def curvatures(self, u: ArrayLike, v: ArrayLike) -> SurfaceCurvatures:
        """How the surface bends at (u, v)."""
        uv = _pairs(u, v)
        out, address = records(_abi.SurfaceCurvature, uv.shape[:-1])
        call("surface_curvatures", self._handle, pointer(uv), out.size, address, out.size)
        return SurfaceCurvatures(*(out[name] for name, *_ in _abi.SurfaceCurvature._fields_))

    def reshape(self, direction: Direction | str, params: ArrayLike) -> Surface:
        """The same control points with other shape parameters in one direction."""
        given = flat("params", params)
        return self._derive("reshape", _direction(direction), pointer(given), given.size)

    def insert_knots(self, direction: Direction | str, knots: ArrayLike) -> Surface:
        """The same shape as a B-spline with more knots."""
        given = flat("knots", knots)
        return self._derive("insert_knots", _direction(direction), pointer(given), given.size)

    def raise_degree(self, direction: Direction | str, degree: int) -> Surface:
        """The same shape at `degree`."""
        return self._derive("raise_degree", _direction(direction), whole("degree", degree))

    def reverse(self, direction: Direction | str) -> Surface:
        """The same shape, running the other way. The normals turn over."""
        return self._derive("reverse", _direction(direction))

    def clamp(self, direction: Direction | str) -> Surface:
        """The same shape with clamped knots."""
        return self._derive("clamp", _direction(direction))

    def cut(self, direction: Direction | str, start: float, end: float) -> Surface:
        """The part from `start` to `end`, over that domain."""
        return self._derive("cut", _direction(direction), real("start", start), real("end", end))

    def split(self, direction: Direction | str, t: ArrayLike) -> list[Surface]:
        """The parts between the rising parameters `t`."""
        return self._split(flat("t", t), _direction(direction))

    @classmethod
    def from_scipy(cls, spline: NdBSpline) -> Surface:
        """The surface of a `scipy.interpolate.NdBSpline` of two parameters, whose values are 3D points."""
        if len(spline.t) != 2:
            raise ArgumentError(f"the spline has {len(spline.t)} parameters, but a surface has 2")
        u, v = (Basis(Family.BSPLINE, int(degree), knots) for degree, knots in zip(spline.k, spline.t))
        return cls(spline.c, u, v)

    def to_scipy(self) -> NdBSpline:
        """The same surface, of any family, as a `scipy.interpolate.NdBSpline`. That has no weights."""
        from scipy.interpolate import NdBSpline

        self._refuse_weights()
        (spline,), _ = export_surfaces([self])
        knots = knots_of(spline.u), knots_of(spline.v)
        return NdBSpline(knots, spline.points.copy(), (spline.u.degree, spline.v.degree))


def export_surfaces(
    surfaces: Iterable[Surface], max_degree: int = 32, tolerance: float = 0.0, *, bezier_pieces: bool = False
) -> tuple[list[Surface], float]:
    """`Curve.export` for all the patches of a model. Those that share an edge are split alike along it."""
    given = list(surfaces)
    out, reached = (_abi.Handle * len(given))(), ctypes.c_double()
    limits = export_limits(max_degree, tolerance, bezier_pieces)
    call("export_surfaces", *handles("surfaces", given, Surface), *limits, out, reached)
    return [Surface._adopt(Owned("surface", address)) for address in out], reached.value


def _direction(direction: Direction | str) -> Direction:
    return member("direction", direction, Direction)


def _pairs(u: ArrayLike, v: ArrayLike) -> Floats:
    us, vs = floats("u", u, "..."), floats("v", v, "...")
    try:
        return np.ascontiguousarray(np.stack(np.broadcast_arrays(us, vs), axis=-1))
    except ValueError:
        raise ArgumentError(f"u has shape {us.shape} and v has shape {vs.shape}, which do not broadcast") from None
