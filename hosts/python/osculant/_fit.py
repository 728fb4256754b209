"""Splines with few control points: from points, or from other splines."""

from __future__ import annotations

from ctypes import byref, c_size_t, sizeof
from typing import TYPE_CHECKING, Any, Iterable, overload

from . import _abi
from ._convert import c_array, field, floats, member, real, whole
from ._curve import Curve
from ._enums import Target
from ._errors import ArgumentError
from ._library import Owned, call
from ._piece import handles
from ._surface import Surface

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from ._smooth import Shape

_KEPT = {Target.G0: _abi.SIMPLIFY_KEEP_ONLY_G0, Target.G1: _abi.SIMPLIFY_KEEP_ONLY_G1, Target.G2: 0}


def fit(
    points: ArrayLike,
    tolerance: float,
    *,
    degree: int = 3,
    closed: bool = False,
    start_tangent: ArrayLike | None = None,
    end_tangent: ArrayLike | None = None,
    corner_angle: float | None = None,
    corners: Iterable[int] = (),
) -> Curve:
    """A B-spline over [0, 1] with few control points, within `tolerance` of each of the ordered `points[count, dim]`.

    It passes through the ends and the corners. Those are the `corners` listed, and the points at which the path turns
    at once by more than `corner_angle`: by default 30 degrees, and with pi none. The tangents are directions of travel.
    """
    given = floats("points", points, "count", "dim")
    count, dim = given.shape
    start, end = (
        None if tangent is None else floats(name, tangent, dim)
        for name, tangent in (("start_tangent", start_tangent), ("end_tangent", end_tangent))
    )
    listed = [whole("corners", corner) for corner in corners]
    # To the library, 0 is the default.
    if whole("degree", degree) == 0 or (corner_angle is not None and real("corner_angle", corner_angle) == 0):
        raise ArgumentError(f"{'corner_angle' if degree else 'degree'} = 0 but must be positive")
    request = _abi.Fit(
        size=sizeof(_abi.Fit),
        dim=dim,
        count=count,
        points=field(given),
        tolerance=real("tolerance", tolerance),
        degree=whole("degree", degree),
        closed=bool(closed),
        start_tangent=field(start),
        end_tangent=field(end),
        corner_angle=0.0 if corner_angle is None else real("corner_angle", corner_angle),
        corners=c_array(c_size_t, listed),
        corner_count=len(listed),
    )
    made = Owned("curve")
    call("fit_curve", request, byref(made._as_parameter_), None)
    return Curve._adopt(made)


@overload
def simplify(
    piece: Shape,
    tolerance: float,
    *,
    max_degree: int = 5,
    keep_parameters: bool = False,
    keep: Target | str = Target.G2,
) -> Shape: ...
@overload
def simplify(
    piece: Iterable[Shape],
    tolerance: float,
    *,
    max_degree: int = 5,
    keep_parameters: bool = False,
    keep: Target | str = Target.G2,
) -> list[Shape]: ...
def simplify(
    piece: Any, tolerance: float, *, max_degree: int = 5, keep_parameters: bool = False, keep: Target | str = Target.G2
) -> Any:
    """A curve or a surface within `tolerance` of `piece`, with few control points; or a list of them for a list.

    Ends keep their points, tangents and curvatures. Borders move within the tolerance, and keep their normals and
    curvatures nearly. Where those are noise, set `keep` to G1 or G0. Seams between the surfaces of one list stay
    closed. Unless `keep_parameters` is set, the parameters are evened out where that saves a quarter of the points.
    """
    if whole("max_degree", max_degree) == 0:
        raise ArgumentError("max_degree = 0 but must be positive")
    is_one = isinstance(piece, (Curve, Surface))
    given = [piece] if is_one else list(piece)
    kind = Surface if given and isinstance(given[0], Surface) else Curve
    array, count = handles("piece", given, kind)
    kept = Target(member("keep", keep, Target))
    if kept not in _KEPT:
        raise ArgumentError(f"keep = {kept.name} but an end keeps G0, G1 or G2")
    flags = _KEPT[kept] | (_abi.SIMPLIFY_KEEP_PARAMETERS if keep_parameters else 0)
    how = real("tolerance", tolerance), whole("max_degree", max_degree), flags
    if kind is Surface:
        addresses = (_abi.Handle * count)()
        call("simplify_surfaces", array, count, *how, addresses, None)
        owned = [Owned("surface", address) for address in addresses]
    else:
        owned = [Owned("curve") for _ in given]
        for curve, made in zip(array, owned):
            call("simplify_curve", curve, *how, byref(made._as_parameter_), None)
    pieces = [kind._adopt(made) for made in owned]
    return pieces[0] if is_one else pieces
