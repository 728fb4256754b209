"""A Bézier spline as arrays, apart from Blender."""

from dataclasses import dataclass

import numpy as np

from .binding import Floats, osculant

LEFT, POINT, RIGHT = range(3)


@dataclass(frozen=True)
class Chain:
    """`points[i]` is the left handle, the point and the right handle. Segment `i` runs from point `i` to the next."""

    points: Floats
    cyclic: bool

    @property
    def segment_count(self) -> int:
        """Blender draws nothing for a single point, cyclic or not."""
        count = len(self.points)
        return 0 if count < 2 else count - (not self.cyclic)

    @property
    def inner_points(self) -> range:
        """The points with a segment on either side."""
        return range(0 if self.cyclic else 1, self.segment_count)

    @property
    def rounding(self) -> float:
        """How far Blender's 32 bits may have put a point from where it was meant to be."""
        return 4 * float(np.finfo(np.float32).eps) * float(np.abs(self.points).max(initial=0))

    def segment_before(self, point: int) -> int:
        """The segment that ends at an inner point."""
        return (point - 1) % len(self.points)

    def segments(self) -> Floats:
        """The control points of each cubic, as `[segment, 4, 3]`."""
        following = np.roll(self.points, -1, axis=0)
        return np.concatenate([self.points[:, POINT:], following[:, :RIGHT]], axis=1)[: self.segment_count]

    def with_segments(self, segments: Floats) -> "Chain":
        """The chain of other cubics. The outer handles of an open one stay."""
        points, starts = self.points.copy(), np.arange(self.segment_count)
        points[(starts + 1) % len(points), :RIGHT] = segments[:, 2:]
        points[starts, POINT:] = segments[:, :2]
        return Chain(points, self.cyclic)

    def joint(self, point: int, target: osculant.Target | None = None) -> osculant.Joint:
        """The joint at an inner point."""
        return osculant.Joint(self.segment_before(point), osculant.End.END, point, osculant.End.START, target)

    def measure(self, target: osculant.Target = osculant.Target.G2) -> dict[int, osculant.JointReport]:
        """The report on each inner point."""
        joints = [self.joint(point) for point in self.inner_points]
        result = osculant.analyze(map(osculant.Curve, self.segments()), joints, target=target)
        return dict(zip(self.inner_points, result.joints))

    def is_straight(self, segment: int) -> bool:
        """Whether both its handles lie on the line between its ends."""
        start, end = self.points[segment], self.points[(segment + 1) % len(self.points)]
        chord = end[POINT] - start[POINT]
        offsets = np.cross([start[RIGHT] - start[POINT], end[LEFT] - start[POINT]], chord)
        return bool(np.linalg.norm(offsets, axis=1).max() < self.rounding * np.linalg.norm(chord))


def in_line(triple: Floats, rounding: float) -> bool:
    """Whether aligning would leave the handles alone. Blender shrinks one that is aligned with one of no length."""
    behind, ahead = triple[POINT] - triple[LEFT], triple[RIGHT] - triple[POINT]
    shorter, longer = sorted(float(np.linalg.norm(handle)) for handle in (behind, ahead))
    offset = float(np.linalg.norm(np.cross(behind, ahead)))
    return bool(shorter > 100 * rounding and behind @ ahead > 0 and offset <= rounding * longer)
