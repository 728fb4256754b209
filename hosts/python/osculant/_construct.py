"""New shapes that join smoothly from the start."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from . import _abi
from ._convert import field, floats
from ._curve import Curve
from ._library import make_several

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


def tangent_polygon(
    points: ArrayLike, corners: ArrayLike, *, closed: bool = False, touches: ArrayLike | None = None
) -> list[Curve]:
    """An adjustable curve round each corner of the polygon `points[count, dim]`.

    `corners` is (k, s, alpha), for all corners or for each. `touches` says how far along each edge it is touched,
    from 0 to 1; by default in the middle, and at an open polygon's own ends.
    """
    vertices = floats("points", points, "count", "dim")
    count, dim = vertices.shape
    corner_count, edge_count = (count, count) if closed else (max(count - 2, 0), max(count - 1, 0))
    shapes = floats("corners", corners, "...", 3)
    shapes = floats("corners", np.tile(shapes, (corner_count, 1)) if shapes.ndim == 1 else shapes, corner_count, 3)
    along = None if touches is None else floats("touches", touches, edge_count)
    polygon = _abi.Polygon(dim, count, field(vertices), field(along), field(shapes), bool(closed))
    return [Curve._adopt(curve) for curve in make_several("curve", corner_count, "tangent_polygon", polygon)]
