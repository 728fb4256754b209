"""What curves and surfaces share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Sequence

import numpy as np

from . import _abi
from ._convert import c_array, floats, pointer, records
from ._errors import ArgumentError
from ._library import Owned, call, make, make_several

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from typing_extensions import Self

    from ._convert import Floats


class ClosestPoints(NamedTuple):
    """For each given point: t on a curve or (u, v) on a surface, the point there, and how far it lies."""

    parameters: Floats
    points: Floats
    distances: Floats


class Piece:
    """The owner of a curve's or a surface's handle."""

    _KIND: ClassVar[str]
    _handle: Owned

    @property
    def points(self) -> Floats:
        """The control points, not multiplied by the weights."""
        raise NotImplementedError

    @property
    def weights(self) -> Floats | None:
        """A weight for each control point, or None."""
        raise NotImplementedError

    @property
    def dim(self) -> int:
        """The coordinates of a point: 2 or 3."""
        return int(self.points.shape[-1])

    def bounding_box(self) -> Floats:
        """The lowest and the highest corner of the least box round the shape itself."""
        box = _abi.Box()
        call(f"{self._KIND}_bounding_box", self._handle, box)
        return np.array([box.low[: self.dim], box.high[: self.dim]])

    def closest_points(self, points: ArrayLike) -> ClosestPoints:
        """The closest point of the whole shape to each of `points[..., dim]`."""
        given = floats("points", points, "...", self.dim)
        out, address = records(_abi.ClosestPoint, given.shape[:-1])
        call(f"{self._KIND}_closest_points", self._handle, pointer(given), out.size, address, out.size)
        parameters = out["parameters"][..., 0] if self._KIND == "curve" else out["parameters"]
        return ClosestPoints(parameters, out["point"][..., : self.dim], out["distance"])

    @classmethod
    def _adopt(cls, handle: Owned) -> Self:
        piece = cls.__new__(cls)
        piece._handle = handle
        return piece

    def _derive(self, operation: str, *arguments: object) -> Self:
        return self._adopt(make(self._KIND, f"{self._KIND}_{operation}", self._handle, *arguments))

    def _split(self, t: Floats, *direction: int) -> list[Self]:
        arguments = self._handle, *direction, pointer(t), t.size
        return [self._adopt(part) for part in make_several(self._KIND, t.size + 1, f"{self._KIND}_split", *arguments)]

    def _refuse_weights(self) -> None:
        if self.weights is not None and np.ptp(self.weights) > 0:
            raise ArgumentError(f"the {self._KIND} has unequal weights, which SciPy's splines cannot hold")


def handles(name: str, pieces: Sequence[Piece], kind: type[Piece]) -> tuple[Any, int]:
    """The array of handles and its length. The caller keeps `pieces` alive."""
    for index, piece in enumerate(pieces):
        if not isinstance(piece, kind):
            raise TypeError(f"{name}[{index}] is a {type(piece).__name__}, but must be a {kind.__name__}")
    return c_array(_abi.Handle, [piece._handle._as_parameter_ for piece in pieces]), len(pieces)


def expect(name: str, value: object, kind: type) -> None:
    if not isinstance(value, kind):
        raise TypeError(f"{name} is a {type(value).__name__}, but must be of type {kind.__name__}")


def address(name: str, piece: Piece | None, kind: type[Piece]) -> int | None:
    """For a struct, which does not keep `piece` alive."""
    if piece is None:
        return None
    expect(name, piece, kind)
    return piece._handle._as_parameter_.value
