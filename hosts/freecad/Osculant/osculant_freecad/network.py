"""Faces and their seams, handed to the library: patches that may move are its pieces, and the rest its neighbours."""

from __future__ import annotations

import copy
import math
from typing import Iterable

import numpy as np

import osculant
from osculant import Joint, JointReport, Kind, Measure, Neighbour, Outcome, Surface

from .borders import Border, Face, side_curve
from .findings import Finding, Settings
from .seams import Seam

_BOTH_STAY = "Neither face can move: each is trimmed, analytic or fixed."
_UNEVEN = "The edge is too uneven for the faces to follow: allow more knots, or a wider gap."


class Network:
    """`size` is the scale of tolerances. The patches among `free` are the pieces."""

    def __init__(self, seams: list[Seam], free: Iterable[Face], settings: Settings, size: float) -> None:
        self.settings, self.size, self.options = settings, size, settings.options(size)
        self.pieces = {face: index for index, face in enumerate(face for face in free if face.is_patch)}
        # If only one side may move, it is `a`.
        self.seams = [seam.turned() if self._moves(seam.b) and not self._moves(seam.a) else seam for seam in seams]
        self.gap_tolerance = self.options["gap_tolerance"] or 0
        self.moved: dict[Face, Surface] = {}
        self.deviation = 0.0

        joints = dict.fromkeys(self._sides(seam) for seam in self.seams if self._moves(seam.b))
        reports = osculant.analyze([face.surface for face in self.pieces], joints, **self.options).joints
        found = dict(zip(joints, reports))
        self.before = [self._figures(seam, found.get(self._sides(seam))) for seam in self.seams]
        if not settings.gap_tolerance:
            self._allow_for_staying_faces()

    def check(self) -> list[Finding]:
        measures = [self._judged(figures) for figures in self.before]
        return [Finding(_name(seam), seam.polyline(), now, now) for seam, now in zip(self.seams, measures)]

    def smooth(self, orders: list[int] | None = None) -> list[Finding]:
        """Smooths each seam but the creases to its order, or the settings'. The new surfaces are in `moved`."""
        creases = [self.settings.crease_angle < angle < math.inf for _, angle, _ in self.before]
        orders = orders or [self.settings.order] * len(creases)
        wanted = [0 if is_crease else order for is_crease, order in zip(creases, orders)]
        joints = {self._sides(seam): order for seam, order in zip(self.seams, wanted) if self._moves(seam.b)}
        beside = [index for index, seam in enumerate(self.seams) if self._moves(seam.a) and not self._moves(seam.b)]
        self.options["neighbours"] = [self._neighbour(self.seams[index], wanted[index]) for index in beside]
        self.options["gap_tolerance"] = self.gap_tolerance
        listed = [sides._replace(target=f"G{order}") for sides, order in joints.items()]
        result = osculant.smooth([face.surface for face in self.pieces], listed, **self.options)

        self.deviation = result.max_deviation
        pairs = zip(self.pieces, result.pieces)
        self.moved = {face: new for face, new in pairs if not np.array_equal(face.surface.points, new.points)}
        of_joints, of_neighbours = dict(zip(joints, result.joints)), dict(zip(beside, result.joints[len(joints) :]))
        findings = []
        for index, old in enumerate(self.seams):
            seam = old._replace(a=self._as_moved(old.a), b=self._as_moved(old.b))
            joint = of_joints.get(self._sides(old))
            before = after = self._judged(self.before[index])
            if old.a.face in self.moved or old.b.face in self.moved:
                after = self._judged(self._figures(seam, joint))
            report = joint or of_neighbours.get(index)
            reason = "" if after.g_order >= wanted[index] else (report.advice or _UNEVEN) if report else _BOTH_STAY
            findings.append(Finding(_name(seam), seam.polyline(), before, after, creases[index], reason))
        return findings + [self._kink(report, result.pieces) for report in result.joints if report.kind is Kind.KINK]

    def _moves(self, border: Border) -> bool:
        return border.face in self.pieces

    def _sides(self, seam: Seam) -> Joint:
        """The joint, if both sides are pieces. The library finds all that two sides share."""
        a, b = (self.pieces.get(border.face, -1) for border in (seam.a, seam.b))
        return Joint(a, seam.a.side or 0, b, seam.b.side or 0)

    def _sample_count(self, seam: Seam) -> int:
        """A few for each control point that the side may come to have."""
        if not self._moves(seam.a):
            return max(17, len(seam.a.curve.points))
        return 4 * (len(seam.a.curve.points) + max(self.settings.max_degree, 5) + min(self.settings.max_new_knots, 64))

    def _neighbour(self, seam: Seam, order: int) -> Neighbour:
        _, theirs = seam.read(self._sample_count(seam))
        piece, side, *_ = self._sides(seam)
        return Neighbour(piece, side, theirs.points, theirs.normals, theirs.curvatures, f"G{order}")

    def _figures(self, seam: Seam, joint: JointReport | None) -> tuple[float, float, float]:
        """The library knows a neighbour only at its samples, so that is measured between them too."""
        if joint is not None:
            return joint.after.gap, joint.after.angle, joint.after.curvature
        return seam.measure(2 * self._sample_count(seam) - 1, self.size)

    def _judged(self, figures: tuple[float, float, float]) -> Measure:
        tolerances = self.gap_tolerance, self.settings.angle_tolerance, self.settings.curvature_tolerance
        holds = [figure <= tolerance for figure, tolerance in zip(figures, tolerances)]
        return Measure(*figures, [*holds, False].index(False) - 1, -1)

    def _allow_for_staying_faces(self) -> None:
        """A trim only approximates its curve, so no patch can lie on it more exactly than the shape's own tolerances
        say. Gaps beyond those are faults, and are to be closed.
        """
        for seam, (gap, _, _) in zip(self.seams, self.before):
            covered = sum(border.face.shape.getTolerance(1) for border in (seam.a, seam.b))
            if not self._moves(seam.b) and gap <= covered:
                self.gap_tolerance = max(self.gap_tolerance, 2 * gap)

    def _as_moved(self, border: Border) -> Border:
        if border.face not in self.moved or border.side is None:
            return border
        face = copy.copy(border.face)
        face.surface = self.moved[border.face]
        return Border(face, side_curve(face.surface, border.side), border.side)

    def _kink(self, report: JointReport, surfaces: list[Surface]) -> Finding:
        surface, is_across_u = surfaces[report.joint.a], report.joint.a_side == osculant.Side.U_MAX
        along = np.linspace(*surface.domain[is_across_u], 33)
        points = surface(report.knot, along) if is_across_u else surface(along, report.knot)
        name, is_corner = f"inside {list(self.pieces)[report.joint.a].label}", report.outcome is Outcome.CORNER
        return Finding(name, points.tolist(), report.before, report.after, is_corner, report.advice)


def _name(seam: Seam) -> str:
    return f"{seam.a.face.label} and {seam.b.face.label}"
