"""What a call may be told of joints, and of what must stay."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Iterable, NamedTuple, Sequence

import numpy as np

from . import _abi
from ._convert import c_array, field, flat, floats, member, whole
from ._enums import Direction, End, Side, Target
from ._errors import ArgumentError

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from typing_extensions import TypeAlias

    from ._piece import Piece

    JointLike: TypeAlias = "Joint | tuple[int, int | str, int, int | str]"


class Joint(NamedTuple):
    """Travel leaves piece `a` by `a_side` and enters piece `b` by `b_side`. A side is an `End` or a `Side`.

    `target` overrides the options'. `beta` fixes (beta1, beta2), which a G target otherwise chooses. `reversed` says
    whether two edges run opposite ways, which is otherwise worked out.
    """

    a: int
    a_side: int | str
    b: int
    b_side: int | str
    target: Target | str | None = None
    beta: tuple[float, float] | None = None
    reversed: bool | None = None


class Pin(NamedTuple):
    """A control point that does not move: an index, or (row, column) on a surface. With none, the whole piece."""

    piece: int
    point: int | tuple[int, int] | None = None


class Neighbour(NamedTuple):
    """Something beside a piece that does not move, given by samples: one at a curve's end, several along an edge.

    For G1 give `directions`: a curve's tangent, or normals. For G2 also `curvatures`: the curvature vector, or the
    normal curvature vectors square to the edge.
    """

    piece: int
    side: int | str
    positions: ArrayLike
    directions: ArrayLike | None = None
    curvatures: ArrayLike | None = None
    target: Target | str | None = None


class Mirror(NamedTuple):
    """A plane of symmetry, which a piece's side is to meet smoothly; with no piece, every unjoined side in it."""

    point: ArrayLike
    normal: ArrayLike
    piece: int | None = None
    side: int | str | None = None


class Reshape(NamedTuple):
    """All the new shape parameters of a curve, or of one direction of a surface."""

    piece: int
    params: ArrayLike
    direction: Direction | str = Direction.U


def sides_of(pieces: Sequence[Piece]) -> type[End | Side]:
    return Side if pieces and pieces[0]._KIND == "surface" else End


def optional_target(name: str, target: object) -> int:
    return 0 if target is None else member(name, target, Target)


def direction_flag(opposed: bool | None) -> int:
    if opposed is None:
        return 0
    return _abi.JOINT_REVERSED if opposed else _abi.JOINT_FORWARD


def write_joint(name: str, joint: Joint, pieces: Sequence[Piece]) -> _abi.Joint:
    flags = direction_flag(joint.reversed) | (0 if joint.beta is None else _abi.JOINT_FIXED_BETA)
    return _abi.Joint(
        whole(f"{name}.a", joint.a),
        member(f"{name}.a_side", joint.a_side, sides_of(pieces)),
        whole(f"{name}.b", joint.b),
        member(f"{name}.b_side", joint.b_side, sides_of(pieces)),
        optional_target(f"{name}.target", joint.target),
        flags,
        *((0.0, 0.0) if joint.beta is None else floats(f"{name}.beta", joint.beta, 2)),
    )


def write_pin(name: str, pin: Pin, pieces: Sequence[Piece]) -> _abi.Pin:
    piece = whole(f"{name}.piece", pin.piece, max(len(pieces) - 1, 0))
    if pin.point is None:
        return _abi.Pin(piece, _abi.ALL_POINTS)
    if np.ndim(pin.point) == 0 or sides_of(pieces) is End:
        return _abi.Pin(piece, whole(f"{name}.point", pin.point))
    row, column = floats(f"{name}.point", pin.point, 2)
    rows, columns, _ = pieces[piece].points.shape
    index = whole(f"{name}.point[0]", row, rows - 1) * columns + whole(f"{name}.point[1]", column, columns - 1)
    return _abi.Pin(piece, index)


def write_neighbour(name: str, neighbour: Neighbour, pieces: Sequence[Piece]) -> _abi.Neighbour:
    dim = pieces[0].dim if pieces else 3

    def samples(label: str, count: int | str) -> Any:
        given = floats(f"{name}.{label}", getattr(neighbour, label), "...", dim)
        return floats(f"{name}.{label}", np.atleast_2d(given), count, dim)

    positions = samples("positions", "count")
    return _abi.Neighbour(
        whole(f"{name}.piece", neighbour.piece),
        member(f"{name}.side", neighbour.side, sides_of(pieces)),
        optional_target(f"{name}.target", neighbour.target),
        len(positions),
        field(positions),
        None if neighbour.directions is None else field(samples("directions", len(positions))),
        None if neighbour.curvatures is None else field(samples("curvatures", len(positions))),
    )


def write_mirror(name: str, mirror: Mirror, pieces: Sequence[Piece]) -> _abi.Mirror:
    def vector(label: str) -> Any:
        given = floats(f"{name}.{label}", getattr(mirror, label), "dim")
        return _abi.Vector(*floats(f"{name}.{label}", [*given, 0] if len(given) == 2 else given, 3))

    if (mirror.piece is None) != (mirror.side is None):
        raise ArgumentError(f"{name} has only one of piece and side: give both or neither")
    piece = _abi.ALL_PIECES if mirror.piece is None else whole(f"{name}.piece", mirror.piece)
    side = 0 if mirror.side is None else member(f"{name}.side", mirror.side, sides_of(pieces))
    return _abi.Mirror(piece, side, vector("point"), vector("normal"))


def write_reshape(name: str, change: Reshape, _pieces: Sequence[Piece]) -> _abi.Reshape:
    params = flat(f"{name}.params", change.params)
    direction = member(f"{name}.direction", change.direction, Direction)
    return _abi.Reshape(whole(f"{name}.piece", change.piece), direction, field(params), params.size)


_WRITERS: dict[type, tuple[type, Any]] = {
    Joint: (_abi.Joint, write_joint),
    Pin: (_abi.Pin, write_pin),
    Neighbour: (_abi.Neighbour, write_neighbour),
    Mirror: (_abi.Mirror, write_mirror),
    Reshape: (_abi.Reshape, write_reshape),
}


def write_all(name: str, kind: type, items: Iterable[Any], pieces: Sequence[Piece]) -> tuple[Any, int]:
    """The C array of a list of `kind`, and its length. A plain tuple of the same fields will do for an item."""
    struct, write = _WRITERS[kind]
    written = []
    for index, item in enumerate([items] if isinstance(items, kind) else items):
        try:
            fields = kind(*item)
        except TypeError:
            raise TypeError(f"{name}[{index}] = {item!r} is neither a {kind.__name__} nor its fields") from None
        written.append(write(f"{name}[{index}]", fields, pieces))
    return c_array(struct, written), len(written)
