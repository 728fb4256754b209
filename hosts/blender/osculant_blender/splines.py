"""Reading and writing Blender's Bézier splines."""

from collections.abc import Collection
from typing import Any

import numpy as np
from bpy.types import Spline

from .binding import Floats
from .chain import LEFT, POINT, RIGHT, Chain, in_line

_POSITIONS = ("handle_left", "co", "handle_right")
_TYPES = {LEFT: "handle_left_type", RIGHT: "handle_right_type"}


def vectors(collection: Any, attribute: str, size: int = 3) -> Floats:
    """One attribute of all the items, as `[item, 3]`."""
    values = np.empty((len(collection), size), np.float32)
    collection.foreach_get(attribute, values.ravel())
    return values[:, :3].astype(np.float64)


def transformed(points: Floats, matrix: Any) -> Floats:
    """The points under one of Blender's matrices."""
    rows = np.array(matrix)
    return np.asarray(points @ rows[:3, :3].T + rows[:3, 3])


def read(spline: Spline) -> Chain:
    """The spline as Blender stores it, in the object's own coordinates."""
    points = np.stack([vectors(spline.bezier_points, name) for name in _POSITIONS], axis=1)
    return Chain(points, spline.use_cyclic_u)


def write(spline: Spline, chain: Chain, smoothed: Collection[int]) -> None:
    """Stores a chain so that it lasts. The handles of the `smoothed` points become aligned.

    At any edit Blender places automatic and vector handles anew, and forces aligned ones into line. So each handle
    of a segment that changes is given a type that keeps it where it is.
    """
    old = read(spline)
    moved = (chain.segments().astype(np.float32) != old.segments()).any(axis=(1, 2))
    changed = {int(segment) for segment in np.flatnonzero(moved)}
    touched = changed | {(segment + 1) % len(chain.points) for segment in changed}
    points, types = chain.points.copy(), {}
    for index in sorted(touched):
        stored = spline.bezier_points[index]
        had = {side: getattr(stored, name) for side, name in _TYPES.items()}
        align = index in smoothed or bool({"AUTO", "ALIGNED"} & set(had.values()))
        if align and index not in chain.inner_points:
            _turn_outer_handle(points[index], LEFT if index == 0 else RIGHT)
        kind = "ALIGNED" if align and in_line(points[index], chain.rounding) else "FREE"
        segments = {LEFT: chain.segment_before(index), RIGHT: index}
        for side, name in _TYPES.items():
            stays_straight = had[side] == "VECTOR" and segments[side] not in changed and index in chain.inner_points
            types[index, name] = "VECTOR" if stays_straight else kind
            setattr(stored, name, "FREE")

    for column, name in enumerate(_POSITIONS):
        spline.bezier_points.foreach_set(name, points[:, column].astype(np.float32).ravel())
    for (index, name), kind in types.items():
        setattr(spline.bezier_points[index], name, kind)
    spline.id_data.update_tag()


def fill(spline: Spline, controls: Floats) -> None:
    """Gives a new spline the cubics of `controls`, in which neighbours share their end point."""
    ends = 2 * controls[[0, -1]] - controls[[1, -2]]
    points = np.concatenate([ends[:1], controls, ends[1:]]).reshape(-1, 3, 3)
    spline.bezier_points.add(len(points) - 1)
    for point in spline.bezier_points:
        point.handle_left_type = point.handle_right_type = "FREE"
    for column, name in enumerate(_POSITIONS):
        spline.bezier_points.foreach_set(name, points[:, column].astype(np.float32).ravel())


def _turn_outer_handle(triple: Floats, outer: int) -> None:
    """It shapes nothing, but an aligned one would pull the inner handle round."""
    inner = triple[LEFT + RIGHT - outer] - triple[POINT]
    if inner.any():
        length = np.linalg.norm(triple[outer] - triple[POINT])
        triple[outer] = triple[POINT] - inner * length / np.linalg.norm(inner)
