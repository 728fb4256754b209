"""The keyword options of a call."""

from __future__ import annotations

import ctypes
from typing import Any, Callable, Iterable, Mapping, Sequence, TypedDict

from . import _abi
from ._convert import member, real, whole
from ._enums import Hold, Method, Target
from ._errors import ArgumentError
from ._library import call
from ._piece import Piece
from ._request import Mirror, Neighbour, Pin, write_all


class Options(TypedDict, total=False):
    """The keywords of `smooth`, `analyze` and `reshape`, with their defaults. Angles are in radians.

    target: G2. For joints that have none of their own.
    method: LEAST_MOVEMENT.
    hold: Hold.ENDS.
    keep_far_ends: nothing. The `Target` that is kept at an unjoined end, or an edge opposite a seam.
    max_degree: degrees stay. Pieces that need it may be raised this far.
    max_new_knots: knots stay. Pieces that need it may gain so many in each direction.
    crease_angle: 5 degrees. A joint that was found, not listed, and is sharper stays a corner.
    join_distance: 1e-5 of the model's diagonal. Ends and edges this close are found to meet.
    gap_tolerance: 1e-9 of that diagonal.
    angle_tolerance: 0.05 degrees.
    curvature_tolerance: 0.01, relative.
    max_deviation: no limit. No point of the shape moves further.
    fairness: 0. Trades movement for evener curvature; 1 is moderate.
    smooth_kinks: False. Whether kinks at a spline's knots are smoothed, or only reported.
    pins, neighbours, mirrors: none.
    progress: none. Told the fraction done. An exception that it raises cancels the call, and is raised from it.
    time_limit: no limit. After so many seconds smoothing stops, and returns the best safe result so far.
    bi_objective_weight: Li and Liu's rule. Between 0 and 1: the weight on the move of piece a, and the rest on b's.
    simplify: no. After smoothing, pieces lose the control points that they can do without within this distance.

    `smooth_faces`, `analyze_faces` and `fill` take them too, and list the defaults that differ.
    """

    target: Target | str
    method: Method | str
    hold: Hold | str
    keep_far_ends: Target | str | None
    max_degree: int | None
    max_new_knots: int | None
    crease_angle: float
    join_distance: float | None
    gap_tolerance: float | None
    angle_tolerance: float
    curvature_tolerance: float
    max_deviation: float | None
    fairness: float
    smooth_kinks: bool
    pins: Iterable[Pin | tuple[int, int]]
    neighbours: Iterable[Neighbour]
    mirrors: Iterable[Mirror]
    progress: Callable[[float], object] | None
    time_limit: float | None
    bi_objective_weight: float | None
    simplify: float | None


_ENUMS = {"target": Target, "method": Method, "hold": Hold, "keep_far_ends": Target}
_LISTS = {"pins": (Pin, "pin_count"), "neighbours": (Neighbour, "neighbour_count"), "mirrors": (Mirror, "mirror_count")}


def write_options(options: Mapping[str, Any], pieces: Sequence[Piece], init: str = "options_init") -> _abi.Options:
    """All but `progress`. None leaves the default, which the function `init` gives."""
    out = _abi.Options()
    call(init, out, ctypes.sizeof(out))
    for name, value in options.items():
        if name not in Options.__annotations__:
            raise TypeError(f"{name} is no option. The options are {', '.join(Options.__annotations__)}")
        if value is None or name == "progress":
            continue
        # To the library, 0 is the default.
        if name == "bi_objective_weight" and real(name, value) == 0:
            raise ArgumentError(f"{name} = 0 is outside (0, 1)")
        if name == "simplify" and real(name, value) == 0:
            raise ArgumentError(f"{name} = 0 is no tolerance: pass None to keep every control point")
        if name in _ENUMS:
            setattr(out, name, member(name, value, _ENUMS[name]))
        elif name in _LISTS:
            kind, count_name = _LISTS[name]
            array, count = write_all(name, kind, value, pieces)
            setattr(out, name, array)
            setattr(out, count_name, count)
        else:
            setattr(out, name, real(name, value) if isinstance(getattr(out, name), float) else whole(name, value))
    return out
