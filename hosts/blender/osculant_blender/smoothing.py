"""Smoothing some points of a chain, and doing the others no harm."""

import time
from dataclasses import dataclass

import numpy as np

from .binding import osculant
from .chain import LEFT, POINT, RIGHT, Chain, in_line


@dataclass(frozen=True)
class Request:
    """What the user asks of a chain. Points that turn more sharply than `corner_angle` stay corners."""

    target: osculant.Target
    method: osculant.Method
    corner_angle: float
    move_points: bool
    keep_directions: bool
    keep_straight: bool
    fairness: float
    max_deviation: float
    deadline: float | None
    """By `time.monotonic`. All the chains of one command share it."""

    def seconds_left(self) -> float | None:
        """Never 0, which the library takes for no limit."""
        return None if self.deadline is None else max(self.deadline - time.monotonic(), 1e-9)


@dataclass(frozen=True)
class Smoothed:
    """The new chain, the library's report on each point that was to be smoothed, and the points left as corners."""

    chain: Chain
    reports: dict[int, osculant.JointReport]
    corners: list[int]
    deviation: float


def smooth(chain: Chain, chosen: list[int], request: Request) -> Smoothed:
    """Only the segments beside the chosen points change. The points at their far ends stay as smooth as they were."""
    before = chain.measure(request.target)
    corners = [point for point in chosen if request.corner_angle < before[point].before.angle < np.inf]
    wanted = sorted(set(chosen) - set(corners))
    if not wanted:
        return Smoothed(chain, {}, corners, 0.0)
    free = _free_segments(chain, wanted, before, request.keep_straight)

    if request.keep_directions:
        chain = _lined_up(chain, free)

    joints = [chain.joint(point) for point in wanted]
    for point in sorted(set(chain.inner_points) - set(wanted)):
        if free & {chain.segment_before(point), point}:
            joints.append(chain.joint(point, _to_keep(before[point].before, request.target)))

    movable = set(wanted) if request.move_points else set()
    pins = [osculant.Pin(segment) for segment in range(chain.segment_count) if segment not in free]
    for segment in sorted(free):
        ends = ((0, segment), (3, (segment + 1) % len(chain.points)))
        pins += [osculant.Pin(segment, index) for index, point in ends if point not in movable]

    result = osculant.smooth(
        map(osculant.Curve, chain.segments()),
        joints,
        target=request.target,
        method=request.method,
        hold=osculant.Hold.DIRECTIONS if request.keep_directions else osculant.Hold.NOTHING,
        pins=pins,
        fairness=request.fairness,
        max_deviation=request.max_deviation,
        time_limit=request.seconds_left(),
    )
    smoothed = chain.with_segments(np.array([curve.points for curve in result.pieces]))
    return Smoothed(smoothed, dict(zip(wanted, result.joints)), corners, result.max_deviation)


def _free_segments(
    chain: Chain, wanted: list[int], before: dict[int, osculant.JointReport], keep_straight: bool
) -> set[int]:
    free: set[int] = set()
    for point in wanted:
        beside = {chain.segment_before(point), point}
        curved = {segment for segment in beside if not (keep_straight and chain.is_straight(segment))}
        # Two straight segments that miss the target can only reach it by bending.
        free |= curved if curved or before[point].outcome is osculant.Outcome.REACHED else beside
    return free


def _lined_up(chain: Chain, free: set[int]) -> Chain:
    """Takes out the kinks that are only rounding, which held directions would keep."""
    points = chain.points.copy()
    for index in chain.inner_points:
        if free & {chain.segment_before(index), index} and in_line(points[index], chain.rounding):
            turned, kept = (RIGHT, LEFT) if index in free else (LEFT, RIGHT)
            reach = points[index] - points[index, POINT]
            ratio = np.linalg.norm(reach[turned]) / np.linalg.norm(reach[kept])
            points[index, turned] = points[index, POINT] - ratio * reach[kept]
    return Chain(points, chain.cyclic)


def _to_keep(measure: osculant.Measure, target: osculant.Target) -> osculant.Target:
    """The continuity that a point has, up to the second order."""
    if target >= osculant.Target.C0 and measure.c_order >= min(max(measure.g_order, 1), 2):
        return osculant.Target(osculant.Target.C0 + min(measure.c_order, 2))
    return osculant.Target(osculant.Target.G0 + min(max(measure.g_order, 0), 2))
