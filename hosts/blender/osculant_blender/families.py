"""The shape-parameter families, as the user is offered them."""

import math

from .binding import osculant

# Files store an enum's number, so each is the library's own.
ITEMS = [
    (family.name, label, description, int(family))
    for family, label, description in (
        (osculant.Family.Q_BEZIER, "Q-Bézier", "A parameter for each leg of the cage"),
        (osculant.Family.BEZIER_LIKE, "Bézier-like", "One parameter, which draws the shape towards its cage"),
        (osculant.Family.C_BEZIER, "C-Bézier", "An angle for each leg of the cage. It can draw circular arcs"),
        (osculant.Family.ADJUSTABLE, "Adjustable", "Five points, with ends that are straight to order k"),
    )
]

WHOLE = ("k", "s")
_POINTS = {"Q_BEZIER": (3, 32), "BEZIER_LIKE": (3, 31), "C_BEZIER": (3, 13), "ADJUSTABLE": (5, 5)}


def nearest_count(family: str, count: int) -> int:
    """The number of control points nearest to `count` that the family takes."""
    least, most = _POINTS[family]
    return min(max(count, least), most)


def defaults(family: str, count: int) -> dict[str, float]:
    """The name and the first value of each parameter, for `count` control points."""
    if nearest_count(family, count) != count:
        allowed = " to ".join(map(str, sorted(set(_POINTS[family]))))
        raise osculant.ArgumentError(f"This family needs {allowed} points, but the cage has {count}.")
    legs = range(1, count)
    return {
        "Q_BEZIER": {f"λ{leg}": 0.0 for leg in legs},
        "BEZIER_LIKE": {"λ": 0.0},
        "C_BEZIER": {f"α{leg}": math.pi / 2 for leg in legs},
        "ADJUSTABLE": {"k": 2.0, "s": 1.0, "α": 0.5},
    }[family]
