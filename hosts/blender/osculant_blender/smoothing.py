"""Smoothing the selected joints of a model, and doing the others no harm."""

import time
from dataclasses import dataclass

import numpy as np

from .arrays import is_singular, transformed
from .binding import Floats, Unsuitable, osculant
from .handles import in_line
from .model import Model, Place, place, sides
from .net import Change, Net


@dataclass(frozen=True)
class Request:
    """What the user asks. Joints that turn more sharply than `corner_angle` stay corners."""

    target: osculant.Target
    method: osculant.Method
    corner_angle: float
    move_points: bool
    keep_directions: bool
    keep_straight: bool
    keep_borders: bool
    fairness: float
    max_deviation: float
    deadline: float | None
    """By `time.monotonic`. All the models of one command share it."""

    def seconds_left(self) -> float | None:
        """Never 0, which the library takes for no limit."""
        return None if self.deadline is None else max(self.deadline - time.monotonic(), 1e-9)


@dataclass(frozen=True)
class Smoothed:
    """What is to be stored, and the library's report on each joint that was to be smoothed."""

    model: Model
    changes: list[Change]
    reports: list[osculant.JointReport]
    corners: int
    deviation: float


def is_selected(model: Model, joint: osculant.Joint) -> bool:
    """Whether a joint is selected on either side."""
    return any(model.parts[piece].is_selected(side) for piece, side in sides(joint))


def smooth(model: Model, request: Request) -> Smoothed:
    """Only the pieces beside the selected joints change, and only in nets that have a point selected."""
    before = model.measure(request.target)
    chosen = [report for report in before if is_chosen(model, report)]
    wanted = [report for report in chosen if not request.corner_angle < report.before.angle < np.inf]
    corners = len(chosen) - len(wanted)
    if not wanted:
        return Smoothed(model, [], [], corners, 0.0)

    free = _free_pieces(model, wanted, request.keep_straight)
    places = {place(report) for report in wanted}
    joints = _joints(model, before, places, free, request.target)
    pieces = _lined_up(model, joints, free) if request.keep_directions and model.has_curves else model.pieces
    pins = [osculant.Pin(piece) for piece in range(len(pieces)) if piece not in free]
    result = osculant.smooth(
        pieces,
        joints,
        target=request.target,
        method=request.method,
        hold=_hold(model, request),
        pins=pins + _pinned_ends(model, wanted, free, request.move_points),
        smooth_kinks=any(report.kind is osculant.Kind.KINK for report in wanted),
        crease_angle=request.corner_angle,
        fairness=request.fairness,
        max_deviation=request.max_deviation,
        time_limit=request.seconds_left(),
        # The other half is for rounding the result.
        gap_tolerance=model.rounding / 2,
        join_distance=model.join_distance,
    )
    reports = {place(report): report for report in [*wanted, *result.joints] if place(report) in places}
    changes = _changes(model, [piece.points for piece in result.pieces], wanted)
    return Smoothed(model, changes, list(reports.values()), corners, result.max_deviation)


def is_chosen(model: Model, report: osculant.JointReport) -> bool:
    """No one control point stands for a knot, so that takes all those of its piece."""
    part = model.parts[report.joint.a]
    return bool(part.net.selected[part.indices].all()) if model.is_knot(report) else is_selected(model, report.joint)


def _free_pieces(model: Model, wanted: list[osculant.JointReport], keep_straight: bool) -> set[int]:
    free: set[int] = set()
    for report in wanted:
        pair = {report.joint.a, report.joint.b}
        beside = {piece for piece in pair if model.parts[piece].net.selected.any()}
        curved = {piece for piece in beside if not (keep_straight and model.has_curves and _is_straight(model, piece))}
        # If nothing else can give way, a straight piece must bend to reach the target.
        free |= curved if curved or report.outcome is osculant.Outcome.REACHED else beside
    return free


def _is_straight(model: Model, piece: int) -> bool:
    reach = model.pieces[piece].points - model.pieces[piece].points[0]
    offsets = np.linalg.norm(np.cross(reach, reach[-1]), axis=1)
    return bool(offsets.max() < model.rounding * np.linalg.norm(reach[-1]))


def _joints(
    model: Model, before: list[osculant.JointReport], wanted: set[Place], free: set[int], target: osculant.Target
) -> list[osculant.Joint]:
    """The wanted joints, and then the others on the free pieces, which are to stay as smooth as they are."""
    reports = {sides(report.joint): report for report in before if report.kind is osculant.Kind.SIDES}
    asked, kept = [], []
    for joint in model.joints:
        report = reports.get(sides(joint))
        if report is None:
            # A cyclic NURBS comes round smoothly for as long as it is closed.
            kept.append(joint._replace(target=osculant.Target.G0))
        elif place(report) in wanted:
            asked.append(joint)
        elif free & {joint.a, joint.b} and report.before.g_order >= 0:
            kept.append(joint._replace(target=_to_keep(report.before, target)))
    return asked + kept


def _to_keep(measure: osculant.Measure, target: osculant.Target) -> osculant.Target:
    """The continuity that a joint has, up to the second order."""
    if target >= osculant.Target.C0 and measure.c_order >= min(max(measure.g_order, 1), 2):
        return osculant.Target(osculant.Target.C0 + min(measure.c_order, 2))
    return osculant.Target(osculant.Target.G0 + min(measure.g_order, 2))


def _hold(model: Model, request: Request) -> osculant.Hold:
    hold = osculant.Hold.NOTHING if request.move_points else osculant.Hold.ENDS
    if model.has_curves or request.keep_borders:
        hold |= osculant.Hold.BORDER
    return hold | osculant.Hold.DIRECTIONS if request.keep_directions else hold


def _pinned_ends(
    model: Model, wanted: list[osculant.JointReport], free: set[int], move_points: bool
) -> list[osculant.Pin]:
    """Only the ends at a wanted joint may move: if the user allows it, or to close a gap."""
    movable = {
        end
        for report in wanted
        if report.kind is osculant.Kind.SIDES and (move_points or report.before.gap > 0)
        for end in sides(report.joint)
    }
    return [
        osculant.Pin(piece, side * (len(model.parts[piece].indices) - 1))
        for piece in (sorted(free) if model.has_curves else ())
        for side in (0, 1)
        if model.parts[piece].is_clamped(side) and (piece, side) not in movable
    ]


def _lined_up(model: Model, joints: list[osculant.Joint], free: set[int]) -> list[osculant.Curve]:
    """Takes out the kinks that are only rounding, which held directions would keep."""
    points = [piece.points.copy() for piece in model.pieces]
    for joint in joints:
        ends = sides(joint) if joint.b in free else sides(joint)[::-1]
        if ends[1][0] in free and all(model.parts[piece].is_clamped(side) for piece, side in ends):
            # Views that run inwards from the joint.
            kept, turned = (points[piece][::-1] if side else points[piece] for piece, side in ends)
            if in_line(np.array([kept[1], kept[0], turned[1]]), model.rounding):
                behind, ahead = kept[0] - kept[1], turned[1] - turned[0]
                turned[1] = turned[0] + behind * np.linalg.norm(ahead) / np.linalg.norm(behind)
    return [part.piece(own) for part, own in zip(model.parts, points)]


def _changes(model: Model, placed: list[Floats], wanted: list[osculant.JointReport]) -> list[Change]:
    """Points that did not move keep their bits."""
    changes: dict[Net, Change] = {}
    for part, old, new in zip(model.parts, model.pieces, placed):
        if (moved := (new != old.points).any(axis=-1)).any():
            net, matrix = part.net, model.matrices[part.net]
            if is_singular(matrix):
                raise Unsuitable(f"{net.item.name} is scaled to nothing along an axis: apply its scale.")
            if net not in changes:
                changes[net] = Change(net, net.points.copy(), set())
            changes[net].points[part.indices[moved]] = transformed(new[moved], np.linalg.inv(matrix))
    for report in wanted if model.has_curves else ():
        for piece, side in sides(report.joint):
            if (part := model.parts[piece]).net in changes:
                changes[part.net].smoothed.add(int(part.indices[-side]))
    return list(changes.values())
