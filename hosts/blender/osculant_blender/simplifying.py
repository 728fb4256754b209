"""Giving splines fewer points. Only a result that has fewer as Blender stores it is kept."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from . import forms
from .arrays import diagonal
from .binding import Floats, osculant
from .model import Model, models
from .net import Form, Net
from .rebuilt import Rebuilt, allowance, alone

# Of the tolerance. A fit is held to it only at points, so the second is for when it strays between them.
_SHARES = 1.0, 0.7
# The highest degree that Blender offers in its panels is 5. With Bézier knots, a lower one may need fewer points.
_DEGREES = 3, 5


def simplify(nets: list[Net], tolerance: float, join_distance: float) -> list[Rebuilt]:
    """A result for each curve, and for each group of surfaces that meet, that can do with fewer points."""
    curves = [alone(net) for net in nets if net.is_curve and diagonal(net.points)]
    surfaces = models([net for net in nets if not net.is_curve], join_distance)
    return [result for model in curves + surfaces if (result := _simplest(model, tolerance))]


def _simplest(model: Model, tolerance: float) -> Rebuilt | None:
    room = allowance(model.nets, tolerance)
    for share in _SHARES:
        fitting = [nets for nets in _candidates(model, share * room) if _fits(model.nets, nets)]
        if not fitting:
            break
        nets = min(fitting, key=_count)
        deviation = max(map(forms.distance, model.nets, nets))
        if deviation <= tolerance:
            after = [alone(nets[0])] if model.has_curves else models(nets, model.join_distance)
            lost = max(new - old for old, new in zip(_shortfalls([model]), _shortfalls(after)))
            return Rebuilt(list(zip(model.nets, nets)), deviation, max(lost, 0))
    return None


def _candidates(model: Model, tolerance: float) -> Iterator[list[Net]]:
    pieces, first = [forms.whole(net) for net in model.nets], model.nets[0]
    if first.form is Form.POLY:
        curve = osculant.fit(_along(pieces[0].points), tolerance, closed=first.axes[0].cyclic)
        yield [forms.as_net(first, curve.clamp(), Form.BEZIER)]
        return
    form = Form.NURBS if first.form is Form.NURBS else Form.BEZIER
    for degree in _DEGREES[: 2 if form is Form.NURBS else 1]:
        simple: list[Any] = osculant.simplify(pieces, tolerance, max_degree=degree)
        yield [forms.as_net(net, piece, form) for net, piece in zip(model.nets, simple)]


def _along(corners: Floats) -> Floats:
    """A polygon's corners, and points between them, so that a fit follows its sides too."""
    lengths = np.linalg.norm(np.diff(corners, axis=0), axis=1)
    counts = np.ceil(2 * lengths / (lengths.mean() or 1)).astype(int)
    sides = [np.linspace(start, end, count, endpoint=False) for start, end, count in zip(corners, corners[1:], counts)]
    return np.concatenate([*sides, corners[-1:]])


def _count(nets: list[Net]) -> int:
    return sum(map(forms.point_count, nets))


def _fits(old: list[Net], new: list[Net]) -> bool:
    """An add-on can take rows out of a surface, but cannot give it more."""
    axes = [pair for a, b in zip(old, new) if not a.is_curve for pair in zip(a.axes, b.axes)]
    return _count(new) < _count(old) and all(after.count <= before.count for before, after in axes)


def _shortfalls(found: list[Model]) -> list[int]:
    """How many joints fall short of G0, of G1 and of G2."""
    orders = [report.after.g_order for model in found for report in model.measure()]
    return [sum(order < least for order in orders) for least in range(3)]
