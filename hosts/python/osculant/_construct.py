"""New shapes that join smoothly from the start."""

from __future__ import annotations

from ctypes import c_size_t
from typing import TYPE_CHECKING, Any, Iterable

import numpy as np

from . import _abi
from ._convert import field, flat, floats, member, real
from ._curve import Curve
from ._enums import Target
from ._errors import ArgumentError, Error
from ._library import Owned, call, make, make_several
from ._piece import handles
from ._request import direction_flag, sides_of
from ._surface import Surface

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from ._smooth import Shape


def join(
    a: Shape,
    a_side: int | str,
    b: Shape,
    b_side: int | str,
    *,
    target: Target | str = Target.G2,
    beta: ArrayLike | None = None,
    reversed: bool | None = None,
) -> Shape:
    """`b` with its first rows replaced, so that it goes on from `a`: two curves, or two surfaces, of any families.

    `beta` is (beta1, beta2, ...) in b' = beta1 a' and b'' = beta1² a'' + beta2 a'; by default 1, 0, 0. What the rows
    held does not matter. `reversed` says whether two edges run opposite ways, which by default they do only if the
    first row that `b` keeps plainly does.
    """
    sides, factors = _sides(a, a_side, b, b_side), flat("beta", () if beta is None else beta)
    how = _abi.Join(*sides, member("target", target, Target), direction_flag(reversed), field(factors), factors.size)
    return b._adopt(make(a._KIND, f"join_{a._KIND}s", a._handle, b._handle, how))


def blend(
    a: Shape,
    a_side: int | str,
    b: Shape,
    b_side: int | str,
    *,
    target: Target | str | tuple[Target | str, Target | str] = Target.G2,
    bulge: float | tuple[float, float] = 1.0,
    reversed: bool | None = None,
) -> Shape:
    """A new piece that bridges the gap from a side of `a` to a side of `b`: two curves, or two surfaces.

    `target`, from G0 to G3, and `bulge` are for both ends, or a pair. A larger bulge follows its piece further.
    `reversed` says whether two edges run opposite ways, which is otherwise worked out.
    """
    sides = _sides(a, a_side, b, b_side)
    targets = [member("target", each, Target) for each in _both("target", target)]
    bulges = [real("bulge", each) for each in _both("bulge", bulge)]
    a_end, b_end = map(_abi.BlendEnd, sides, targets, bulges)
    flags = (direction_flag(reversed),) if isinstance(a, Surface) else ()
    return a._adopt(make(a._KIND, f"blend_{a._KIND}s", a._handle, a_end, b._handle, b_end, *flags))


def _sides(a: Shape, a_side: int | str, b: Shape, b_side: int | str) -> tuple[int, int]:
    if not any(isinstance(a, kind) and isinstance(b, kind) for kind in (Curve, Surface)):
        raise TypeError(f"a is a {type(a).__name__} and b a {type(b).__name__}, but must be two Curves or two Surfaces")
    return member("a_side", a_side, sides_of([a])), member("b_side", b_side, sides_of([b]))


def _both(name: str, value: Any) -> tuple[object, ...]:
    pair = tuple(value) if np.ndim(value) else (value, value)
    if len(pair) != 2:
        raise ArgumentError(f"{name} has {len(pair)} values, but needs one, or one for each end")
    return pair


def tangent_polygon(
    points: ArrayLike, corners: ArrayLike, *, closed: bool = False, touches: ArrayLike | None = None
) -> list[Curve]:
    """An adjustable curve round each corner of the polygon `points[count, dim]`.

    `corners` is (k, s, alpha), for all corners or for each. `touches` says how far along each edge it is touched,
    from 0 to 1; by default in the middle, and at an open polygon's own ends.
    """
    vertices = floats("points", points, "count", "dim")
    count, dim = vertices.shape
    corner_count, edge_count = (count, count) if closed else (max(count - 2, 0), max(count - 1, 0))
    shapes = floats("corners", corners, "...", 3)
    shapes = floats("corners", np.tile(shapes, (corner_count, 1)) if shapes.ndim == 1 else shapes, corner_count, 3)
    along = None if touches is None else floats("touches", touches, edge_count)
    polygon = _abi.Polygon(dim, count, field(vertices), field(along), field(shapes), bool(closed))
    return [Curve._adopt(curve) for curve in make_several("curve", corner_count, "tangent_polygon", polygon)]


def round_corners(
    curves: Iterable[Curve] | Curve, tolerance: float, target: Target | str = Target.G2, *, closed: bool | None = None
) -> list[Curve]:
    """The path with a transition at each corner, to G1 or G2: what is left of each leg, and after it the transition.

    The curves come in their order, each in either direction. A corner may lie at a knot too, as in a polyline. Each
    transition has one peak of curvature, as low as `tolerance` allows. By default the path is closed if its ends meet.
    """
    given = [curves] if isinstance(curves, Curve) else list(curves)
    flags = 0 if closed is None else _abi.PATH_CLOSED if closed else _abi.PATH_OPEN
    request = *handles("curves", given, Curve), real("tolerance", tolerance), member("target", target, Target), flags
    capacity, written = 2 * len(given), c_size_t()
    while True:
        addresses = (_abi.Handle * capacity)()
        try:
            call("round_corners", *request, addresses, capacity, written)
            return [Curve._adopt(Owned("curve", address)) for address in addresses[: written.value]]
        except Error:
            if written.value <= capacity:
                raise
            capacity = written.value
