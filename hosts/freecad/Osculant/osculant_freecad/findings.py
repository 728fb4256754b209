"""What a feature is asked to reach, and what it found at each joint."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from typing import Any, Callable, Iterable, NamedTuple, Sequence, cast

import numpy as np
import Part

from osculant import Curve, Hold, Measure, Method, Options

from .convert import CONFUSION


@dataclass(frozen=True)
class Settings:
    """As `osculant.Options`. A `join_distance` or a `gap_tolerance` of 0 is worked out from the shapes."""

    order: int = 2
    method: Method = Method.LEAST_MOVEMENT
    hold: Hold = Hold.ENDS
    keep_far_ends: str | None = None
    max_degree: int = 5
    max_new_knots: int = 16
    crease_angle: float = math.pi
    join_distance: float = 0
    gap_tolerance: float = 0
    angle_tolerance: float = math.radians(0.05)
    curvature_tolerance: float = 0.01
    max_deviation: float = 0
    fairness: float = 0
    smooth_kinks: bool = False
    progress: Callable[[float], object] | None = None
    time_limit: float = 0
    simplify: float | None = None

    def options(self, size: float) -> Options:
        options = dict(vars(self))
        options["target"] = f"G{options.pop('order')}"
        options["join_distance"] = self.join_distance or 1e-5 * size
        options["gap_tolerance"] = self.gap_tolerance or max(1e-8 * size, CONFUSION)
        return cast(Options, options)

    def face_options(self, shapes: list[Any]) -> Options:
        """Without what only whole patches take. For faces the library has a limit on deviation unless given one."""
        plain = replace(self, hold=self.hold & ~Hold.DIRECTIONS, keep_far_ends=None, smooth_kinks=False)
        size, loosest = size_of(shapes), max(shape.getTolerance(1) for shape in shapes)
        # An exact shape stays tight. One that is loose already gets up to the library's default, which mends more.
        # So does one that is to be simplified, or else it could lose no control point.
        gap = self.gap_tolerance or max(1e-8 * size, CONFUSION, min(size if self.simplify else loosest, 1e-6 * size))
        return replace(plain, gap_tolerance=gap, max_deviation=self.max_deviation or size).options(size)


class Finding(NamedTuple):
    """One joint: a point between edges, or a polyline between faces."""

    name: str
    points: list[list[float]]
    before: Measure
    after: Measure
    is_corner: bool = False
    shortfall: str = ""
    """Why it falls short, if it does."""

    def line(self) -> str:
        change = level(self.after.g_order)
        if self.before.g_order != self.after.g_order:
            change = f"{level(self.before.g_order)} to {change}"
        gap, angle, step = self.after.gap, math.degrees(self.after.angle), 100 * self.after.curvature
        figures = f"gap {gap:.2g} mm, angle {angle:.3g}°, curvature step {step:.3g} %"
        verdict = f"Falls short. {self.shortfall}" if self.shortfall else "A corner." if self.is_corner else ""
        return f"{self.name}: {change} ({figures}). {verdict}".rstrip()


@dataclass
class Made:
    """What a feature becomes."""

    shape: Any = None
    findings: list[Finding] = field(default_factory=list)
    deviation: float = 0
    warning: str = ""
    note: str = ""
    """For the summary, where there are no joints to count."""
    values: dict[str, Any] = field(default_factory=dict)
    """Of the properties that follow from the sources."""


def level(order: int) -> str:
    return "gap" if order < 0 else f"G{order}"


def summary(findings: list[Finding]) -> str:
    """As in "3 joints: 1 G0, 2 G2; 1 short"."""
    orders = [finding.after.g_order for finding in findings]
    levels = ", ".join(f"{orders.count(order)} {level(order)}" for order in sorted(set(orders)))
    short = sum(bool(finding.shortfall) for finding in findings)
    return f"{len(orders)} joint{'s' * (len(orders) != 1)}: {levels}" + (f"; {short} short" if short else "")


def savings(before: int, after: int) -> str:
    """What simplifying did to the number of control points."""
    if after < before:
        return f"{before} control points became {after}"
    return f"All {before} control points are needed: raise Tolerance to drop some"


def polyline(curve: Curve, span: Sequence[float]) -> list[list[float]]:
    points: list[list[float]] = curve(np.linspace(span[0], span[1], 33).clip(*curve.domain)).tolist()
    return points


def size_of(shapes: Iterable[Any]) -> float:
    """The diagonal of their box."""
    return max(float(Part.Compound(list(shapes)).BoundBox.DiagonalLength), CONFUSION)
