"""The functions that blend control points."""

from __future__ import annotations

import ctypes
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from . import _abi
from ._convert import copied, derivative_order, field, flat, floats, member, pointer, whole
from ._enums import Family
from ._library import call

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    from ._convert import Floats


class ParamRange(NamedTuple):
    """The values that a shape parameter may take. A slider runs from `lowest` to `high`."""

    low: float
    high: float
    lowest: float
    low_is_open: bool
    is_whole: bool


@dataclass(frozen=True, init=False)
class Basis:
    """A family, a degree, and `params`: a B-spline's knots, or the shape parameters. It is checked when it is used."""

    family: Family
    degree: int
    params: tuple[float, ...]

    def __init__(self, family: Family | str, degree: int, params: ArrayLike = ()) -> None:
        object.__setattr__(self, "family", member("family", family, Family))
        object.__setattr__(self, "degree", whole("degree", degree))
        object.__setattr__(self, "params", tuple(flat("params", params).tolist()))

    @property
    def domain(self) -> tuple[float, float]:
        """The first and the last parameter value."""
        if self.family is Family.BSPLINE:
            return self.params[self.degree], self.params[-self.degree - 1]
        return 0.0, 1.0

    def param_range(self, index: int) -> ParamRange:
        """What shape parameter `index` may be while the others stay. With no `params` yet, its widest range."""
        out = _abi.ParamRange()
        call("basis_param_range", write_basis(self), whole("index", index), out)
        return ParamRange(out.low, out.high, out.lowest, bool(out.low_is_open), bool(out.is_whole))

    def functions(self, t: ArrayLike, order: int = 0) -> tuple[Floats, NDArray[np.uintp]]:
        """The functions that can be other than zero at `t`, and their derivatives, as `[order + 1, ..., degree + 1]`;
        and for each `t` the index of the first of them.
        """
        at, order = floats("t", t, "..."), derivative_order(order)
        # The library refuses a degree above 32, so none may size the output.
        out = np.empty((order + 1, *at.shape, min(self.degree, 32) + 1))
        first = np.empty(at.shape, np.uintp)
        outputs = pointer(out), out.size, pointer(first, ctypes.c_size_t)
        call("basis_eval", write_basis(self), pointer(at), at.size, order, *outputs)
        return out, first


def write_basis(basis: Basis) -> _abi.Basis:
    return _abi.Basis(basis.family, basis.degree, field(np.array(basis.params)), len(basis.params))


def read_basis(data: _abi.Basis) -> Basis:
    return Basis(Family(data.family), data.degree, copied(data.params, data.param_count))


def basis_or_bezier(name: str, basis: Basis | None, count: int) -> _abi.Basis:
    if basis is None:
        return write_basis(Basis(Family.BEZIER, max(count - 1, 0)))
    if not isinstance(basis, Basis):
        raise TypeError(f"{name} is a {type(basis).__name__}, but must be a Basis or None")
    return write_basis(basis)


def knots_of(basis: Basis) -> Floats:
    """The knots of a Bézier or B-spline basis."""
    return np.array(basis.params) if basis.family is Family.BSPLINE else np.repeat([0.0, 1.0], basis.degree + 1)
