"""Curvature combs and zebra stripes, drawn with Matplotlib."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Iterable

import numpy as np
from matplotlib import pyplot

from ._curve import Curve
from ._errors import ArgumentError
from ._fill import Fill
from ._mesh import mesh
from ._surface import Surface

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ._convert import Floats

__all__ = ["combs", "stripes"]

_PIXELS = 900


def combs(curves: Iterable[Curve], ax: Axes | None = None, *, scale: float | None = None, teeth: int = 40) -> Axes:
    """Draws the curves, and on each span `teeth` lines, `scale` times the curvature long. A step shows a G2 fault.

    By default the combs are sized to the picture: give two pictures one `scale` to compare them. 3D curves get 3D
    axes; on plane axes they are seen along z.
    """
    given = list(curves)
    size = _diagonal("curves", given)
    bends = [curve.curvatures(_samples(curve, teeth)) for curve in given]
    # A cusp's tooth would be infinite.
    heights = [np.nan_to_num(bend.curvatures, posinf=0.0) for bend in bends]
    if scale is None:
        tall = float(np.percentile(np.concatenate(heights), 90))
        scale = 0.1 * size / max(tall, 0.1 / size)
    axes: Any = ax or pyplot.figure().add_subplot(projection="3d" if given[0].dim == 3 else None)
    dim = 3 if axes.name == "3d" else 2
    for curve, bend, height in zip(given, bends, heights):
        tips = bend.points - scale * height[:, None] * bend.normals
        lines = np.stack([bend.points, tips, np.full_like(tips, np.nan)], axis=1).reshape(-1, curve.dim)
        axes.plot(*lines.T[:dim], color="tab:blue", linewidth=0.4)
        axes.plot(*tips.T[:dim], color="tab:red", linewidth=0.8)
        axes.plot(*curve.polyline(1e-4 * size)[1].T[:dim], color="black", marker="o", markersize=3, markevery=[0, -1])
    axes.set_aspect("equal")
    return axes  # type: ignore[no-any-return]


def stripes(
    surfaces: Iterable[Surface | Fill],
    ax: Axes | None = None,
    *,
    count: int = 12,
    elevation: float = 30.0,
    azimuth: float = -60.0,
) -> Axes:
    """Draws the surfaces mirroring `count` stripes, which break at a G0 seam, kink at a G1 seam and flow over a G2.

    The axes are plane ones. The view is in degrees, as Matplotlib's is. A `Fill` is drawn within its trims.
    """
    shapes = list(surfaces)
    given = [shape.surface if isinstance(shape, Fill) else shape for shape in shapes]
    triangles = mesh(given, 1e-4 * _diagonal("surfaces", given))
    up, around = np.radians([elevation, azimuth])
    eye = np.array([np.cos(up) * np.cos(around), np.cos(up) * np.sin(around), np.sin(up)])
    right = np.array([-np.sin(around), np.cos(around), 0.0])
    view = np.array([right, np.cross(eye, right), eye])

    points = triangles.positions @ view.T
    low, high = points.min(axis=0), points.max(axis=0)
    pixel = max(high - low) / (_PIXELS - 1)
    rows, columns, seen, shares = _rasterise((points - low)[triangles.triangles] / pixel)

    # Normals between vertices would kink the stripes at every triangle, so each pixel asks its surface.
    uv = np.einsum("ij,ijk->ik", shares, triangles.parameters[triangles.triangles[seen]])
    owners, drawn = triangles.surfaces[seen], np.ones(len(seen), bool)
    for index, shape in enumerate(shapes):
        if isinstance(shape, Fill):
            drawn[owners == index] = _within(shape.trims, uv[owners == index])
    _, nearest = np.unique((rows * _PIXELS + columns)[drawn], return_index=True)
    rows, columns, uv, owners = (each[drawn][nearest] for each in (rows, columns, uv, owners))
    normals = np.empty((len(uv), 3))
    for index, surface in enumerate(given):
        own = owners == index
        normals[own] = surface.curvatures(*np.clip(uv[own], *np.transpose(surface.domain)).T).normals @ view.T
    mirrored = np.arcsin(np.clip(2 * normals[:, 2] * normals[:, 1], -1, 1))
    shade = 0.45 + 0.4 * np.clip(4 * np.sin(2 * count * mirrored), -1, 1)

    image = np.zeros((rows.max(initial=0) + 1, columns.max(initial=0) + 1, 4))
    image[rows, columns] = np.column_stack([shade, shade, shade, np.ones_like(shade)])
    axes = ax or pyplot.figure().add_subplot()
    axes.imshow(image, origin="lower")
    axes.set_axis_off()
    return axes


def _diagonal(name: str, pieces: list[Curve] | list[Surface]) -> float:
    if not pieces:
        raise ArgumentError(f"{name} is empty: there is nothing to draw")
    corners = np.concatenate([piece.bounding_box() for piece in pieces])
    return float(np.linalg.norm(np.ptp(corners, axis=0))) or 1.0


def _samples(curve: Curve, teeth: int) -> Floats:
    """Each span ends just short of its knot, so that a step there shows."""
    breaks = np.unique(curve.export()[0].basis.params or curve.domain).clip(*curve.domain)
    spans = [
        np.linspace(start, np.nextafter(end, start), teeth) for start, end in zip(breaks, breaks[1:]) if start < end
    ]
    return np.concatenate(spans)


def _within(trims: list[Curve], uv: Floats) -> Any:
    """Whether the way from each point up v crosses the trims an odd number of times."""
    lines = [trim.polyline(1e-3)[1] for trim in trims]
    ends = np.concatenate([line[[0, -1]] for line in lines])
    inside = np.zeros(len(uv), bool)
    for line in lines:
        # Ends that nearly meet must meet, or a thread of points would slip between them.
        line[[0, -1]] = [ends[np.linalg.norm(ends - end, axis=1) < 2e-3][0] for end in line[[0, -1]]]
        for a, b in zip(line, line[1:]):
            below = ((uv[:, 0] - a[0]) * (b[1] - a[1]) > (uv[:, 1] - a[1]) * (b[0] - a[0])) == (b[0] > a[0])
            inside ^= ((a[0] < uv[:, 0]) != (b[0] < uv[:, 0])) & below
    return inside


def _rasterise(corners: Floats) -> tuple[Any, Any, Any, Floats]:
    """Each time that `corners[triangle, 3, xyz]` cover a pixel, nearest first: its row and column, the triangle, and
    the shares of its corners. Matplotlib's own 3D drawing has no depth buffer.
    """
    first = np.ceil(corners[..., :2].min(axis=1)).astype(int)
    width, height = (np.floor(corners[..., :2].max(axis=1)).astype(int) - first + 1).T
    area = width * height
    triangle = np.repeat(np.arange(len(corners)), area)
    within = np.arange(len(triangle)) - np.repeat(np.cumsum(area) - area, area)
    column, row = first[triangle, 0] + within % width[triangle], first[triangle, 1] + within // width[triangle]

    x, y = corners[triangle, :, 0] - column[:, None], corners[triangle, :, 1] - row[:, None]
    opposite = np.roll(x, -1, axis=1) * np.roll(y, -2, axis=1) - np.roll(x, -2, axis=1) * np.roll(y, -1, axis=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        shares = opposite / opposite.sum(axis=1, keepdims=True)
    inside = np.flatnonzero((shares >= -1e-9).all(axis=1) & np.isfinite(shares).all(axis=1))
    depth = (shares[inside] * corners[triangle[inside], :, 2]).sum(axis=1)
    kept = inside[np.argsort(-depth)]
    return row[kept], column[kept], triangle[kept], shares[kept]
