"""Filling a hole with one trimmed face."""

from __future__ import annotations

from ctypes import sizeof
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Iterable, NamedTuple

from . import _abi
from ._convert import c_array, member
from ._curve import Curve
from ._enums import Side, Target
from ._errors import ArgumentError
from ._library import make
from ._options import Options, write_options
from ._piece import address
from ._progress import watching
from ._request import direction_flag, optional_target
from ._smooth import Result, read_result
from ._surface import Surface
from ._table import table

if TYPE_CHECKING:
    from typing_extensions import Unpack


class FillSide(NamedTuple):
    """A side of a hole, and its neighbour `surface`. With no surface the fill only passes through it.

    `side` is a border of the surface, a 2D curve in its parameters, or a 3D curve. A 3D curve may come with its `trim`.
    `target` is G0, G1 or G2, however sharp. `reversed` says whether the neighbour lies to the right of the curve, seen
    from where Su x Sv points. By default it lies away from the hole, or to the left where that does not decide it.
    """

    surface: Surface | None
    side: Side | str | int | Curve
    target: Target | str | None = None
    reversed: bool | None = None
    trim: Curve | None = None


@dataclass(frozen=True, repr=False)
class Fill(Result[Surface]):
    """The new surface, and for each side in the order given its trim and its joint. It prints as a table.

    A trim is a 2D curve in the surface's parameters, which meets its side at equal parameters. The fill lies to its
    left, or to its right if `joints[i].joint.reversed`.
    """

    surface: Surface
    trims: list[Curve]

    def __repr__(self) -> str:
        counts = f"{self.reached} reached, {self.unreached} unreached"
        return "\n".join([*table(self.joints), f"{counts}; the fill has {self.points_after} control points"])


def fill(sides: Iterable[FillSide | Curve | tuple[Any, ...]], **options: Unpack[Options]) -> Fill:
    """Fills the hole between some sides, in any order and direction. Falling short raises nothing: see `Fill.ok`.

    A side is a `FillSide`, a tuple of its first fields such as `(surface, "u_max")`, or a bare `Curve`. The defaults
    are G2 within 0.1 degrees and 5 %, and of the hole's size a `gap_tolerance` of 1e-4 and a `join_distance` of 1e-3.
    A side that leaves both its corners by more than `crease_angle`, 30 degrees, is only closed.
    """
    given = [_side(f"sides[{index}]", side) for index, side in enumerate(sides)]
    array = c_array(_abi.FillSide, [_write(f"sides[{index}]", side) for index, side in enumerate(given)])
    written = write_options(options, [], "options_init_fill")
    with watching(options.get("progress")) as written.progress:
        result = make("result", "fill", array, len(given), sizeof(_abi.FillSide), written)
    surface = Surface._adopt(make("surface", "result_surface", result, 0))
    trims = [Curve._adopt(make("curve", "result_curve", result, index)) for index in range(len(given))]
    return Fill(**vars(read_result(result, [surface], int)), surface=surface, trims=trims)


def _side(name: str, side: object) -> FillSide:
    if isinstance(side, Curve):
        return FillSide(None, side)
    if not isinstance(side, (tuple, list)) or not 2 <= len(side) <= len(FillSide._fields):
        raise TypeError(f"{name} is neither a Curve nor a FillSide, such as (surface, 'u_max')")
    return FillSide(*side)


def _write(name: str, side: FillSide) -> _abi.FillSide:
    out = _abi.FillSide(
        size=sizeof(_abi.FillSide),
        surface=address(f"{name}.surface", side.surface, Surface),
        trim=address(f"{name}.trim", side.trim, Curve),
        target=optional_target(f"{name}.target", side.target),
        flags=direction_flag(side.reversed),
    )
    if side.trim is not None and not (isinstance(side.side, Curve) and side.side.dim == 3):
        raise ArgumentError(f"{name}.trim goes only with a side that is a 3D curve")
    if not isinstance(side.side, Curve):
        out.side = member(f"{name}.side", side.side, Side)
    elif side.surface is not None and side.side.dim == 2:
        out.trim = address(f"{name}.side", side.side, Curve)
    else:
        out.curve = address(f"{name}.side", side.side, Curve)
    return out
