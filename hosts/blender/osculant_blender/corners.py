"""Rounding the selected corners of a spline."""

from typing import NamedTuple

import numpy as np

from . import forms
from .binding import Unsuitable, osculant
from .model import Model
from .net import Form, Net
from .rebuilt import Rebuilt, allowance, alone
from .smoothing import is_chosen

# The share of the tolerance that is for turning each transition into cubics.
_CUBICS = 0.02


class _Leg(NamedTuple):
    """A stretch of the spline, and whether the joint at its end is to be rounded, or is to stay a corner."""

    curve: osculant.Curve
    is_rounded: bool = False
    is_kept: bool = False


def round_corners(
    net: Net, tolerance: float, target: osculant.Target, least_angle: float, as_nurbs: bool
) -> Rebuilt | None:
    """None if no corner is selected that turns by `least_angle` or more."""
    legs = _legs(alone(net), target, least_angle)
    # A point that is doubled makes a leg of no length, and is one corner.
    corners = sum(leg.is_rounded and bool(np.ptp(leg.curve.points, axis=0).any()) for leg in legs)
    kept = sum(leg.is_kept for leg in legs)
    if not corners:
        return None
    cyclic, room = net.axes[0].cyclic, allowance([net], tolerance)
    curves = []
    for run in _runs(legs, cyclic):
        own = [leg.curve for leg in run]
        if any(leg.is_rounded for leg in run):
            try:
                own = osculant.round_corners(own, (1 - _CUBICS) * room, target, closed=cyclic and not kept)
            except osculant.ArgumentError as error:
                raise Unsuitable(f"{net.item.name} cannot be rounded: {error}") from None
        curves += own

    has_weights = any(curve.weights is not None for curve in curves)
    form = Form.NURBS if as_nurbs or has_weights or net.form is Form.NURBS else Form.BEZIER
    if form is Form.BEZIER:
        curves = [curve.export(3, _CUBICS * room)[0] for curve in curves]
    new = forms.as_net(net, forms.joined(curves), form)
    short = sum(report.outcome is not osculant.Outcome.REACHED for report in alone(new).measure(target))
    return Rebuilt([(net, new)], forms.distance(net, new), max(short - kept, 0), corners)


def _legs(model: Model, target: osculant.Target, least_angle: float) -> list[_Leg]:
    """Its parts, cut at each knot that falls short."""
    short: list[list[osculant.JointReport]] = [[] for _ in model.parts]
    for report in model.measure(target):
        if report.outcome is not osculant.Outcome.REACHED:
            short[report.joint.a].append(report)

    def leg(curve: osculant.Curve, report: osculant.JointReport) -> _Leg:
        is_rounded = is_chosen(model, report) and report.before.angle >= least_angle
        return _Leg(curve, is_rounded, not is_rounded)

    legs = []
    for piece, reports in zip(model.pieces, short):
        kinks = sorted((each for each in reports if each.kind is osculant.Kind.KINK), key=lambda each: each.knot)
        *first, last = piece.clamp().split([each.knot for each in kinks])
        ends = [leg(last, each) for each in reports if each.kind is not osculant.Kind.KINK]
        legs += [*map(leg, first, kinks), *(ends or [_Leg(last)])]
    return legs


def _runs(legs: list[_Leg], cyclic: bool) -> list[list[_Leg]]:
    """The legs between the corners that stay. A loop then starts at one of those."""
    stops = [index + 1 for index, leg in enumerate(legs) if leg.is_kept]
    if cyclic and stops:
        return _runs(legs[stops[-1] :] + legs[: stops[-1]], False)
    return [legs[start:stop] for start, stop in zip([0, *stops], [*stops, len(legs)]) if start < stop]
