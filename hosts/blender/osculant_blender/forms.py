"""The library's splines in the forms that Blender can hold. Its knots are even, or else those of Bézier segments."""

from dataclasses import replace
from typing import Any

import numpy as np

from . import knots
from .arrays import transformed
from .binding import Floats, osculant
from .net import Form, Net, Part, unequal


def whole(net: Net) -> Any:
    """All of a net as one clamped curve or surface, in the world."""
    part = Part(net, tuple(axis.whole for axis in net.axes))
    piece = part.piece(transformed(net.points, net.item.matrix_world)[part.indices])
    return piece.clamp() if net.is_curve else piece.clamp("u").clamp("v")


def joined(curves: list[osculant.Curve]) -> osculant.Curve:
    """Curves that follow each other, as one of Bézier segments."""
    degree = max(curve.basis.degree for curve in curves)
    points, weights = [curves[0].clamp().points[:1]], [np.ones(1)]
    for curve in curves:
        own, _ = curve.clamp().raise_degree(degree).export(degree, bezier_pieces=True)
        points.append(own.points[1:])
        # Two segments share a point, and so its weight.
        shares = np.ones(len(own.points)) if own.weights is None else own.weights / own.weights[0]
        weights.append(shares[1:] * weights[-1][-1])
    controls = np.concatenate(points)
    steps = np.pad(np.arange(len(controls) // degree + (degree > 1)).repeat(degree), 1, "edge")
    return osculant.Curve(controls, osculant.Basis("bspline", degree, steps), unequal(np.concatenate(weights)))


def as_net(old: Net, piece: Any, form: Form) -> Net:
    """What Blender will store for a clamped piece in the world. A Bézier spline takes a cubic without weights."""
    loops = [axis.cyclic for axis in old.axes]
    if form is Form.BEZIER:
        controls = joined([piece.raise_degree(3)]).points
        ends = 2 * controls[[0, -1]] - controls[[1, -2]]
        points = np.roll(controls[:-1], 1, axis=0) if loops[0] else np.concatenate([ends[:1], controls, ends[1:]])
        return _stored(old, form, [knots.bezier_axis(len(points) // 3, loops[0])], points, None)

    axes = []
    for direction, cyclic in enumerate(loops):
        basis = piece.basis if old.is_curve else (piece.u, piece.v)[direction]
        values, repeats = np.unique(basis.params or basis.domain, return_counts=True)
        is_even = not cyclic and (repeats[1:-1] == 1).all() and np.allclose(np.diff(values), np.diff(values).mean())
        more = values[1:-1].repeat(np.maximum(basis.degree - repeats[1:-1], 0))
        if len(more) and not is_even:
            piece = piece.insert_knots(more) if old.is_curve else piece.insert_knots(direction, more)
        count = piece.points.shape[direction] - cyclic
        axes.append(knots.standard_axis(count, basis.degree + 1, cyclic, True, not is_even))
    weights = np.ones(piece.points.shape[:-1]) if piece.weights is None else piece.weights
    if old.is_curve and loops[0]:
        weights = _closing(weights)
    # A loop's last points are its first. Blender runs along u first.
    kept = tuple(slice(-1 if cyclic else None) for cyclic in loops)
    points = piece.points[kept].reshape(-1, 3, order="F")
    return _stored(old, Form.NURBS, axes, points, unequal(_in_32_bits(weights[kept].ravel("F"))))


def _closing(weights: Floats) -> Floats:
    """The same at both ends. Weights that grow by one factor from point to point leave a Bézier segment as it is."""
    return np.asarray(weights * np.geomspace(1, weights[0] / weights[-1], len(weights)))


def _stored(old: Net, form: Form, axes: list[knots.Axis | None], points: Floats, weights: Floats | None) -> Net:
    if not all(axes):
        raise osculant.ArgumentError(f"{old.item.name} would be left with too few points to close: lower Tolerance.")
    own = transformed(points, np.linalg.inv(old.item.matrix_world))
    if getattr(old.item.data, "dimensions", "3D") == "2D":
        own[:, 2] = old.points[0, 2]
    every = np.ones(len(own), bool)
    return replace(
        old,
        form=form,
        axes=tuple(filter(None, axes)),
        points=_in_32_bits(own),
        weights=weights,
        selected=every,
        shown=every,
    )


def _in_32_bits(values: Floats) -> Floats:
    return values.astype(np.float32).astype(np.float64)


def point_count(net: Net) -> int:
    """As the user counts them: without handles."""
    return len(net.points) // (3 if net.form in (Form.BEZIER, Form.CATMULL_ROM) else 1)


def distance(a: Net, b: Net) -> float:
    """How far either strays from the other, in the world."""
    pieces, furthest = (whole(a), whole(b)), 0.0
    for own, other in (pieces, pieces[::-1]):
        points = own(_steps(own.basis, 16)) if a.is_curve else own.grid(_steps(own.u, 3), _steps(own.v, 3))[0]
        furthest = max(furthest, float(other.closest_points(points).distances.max()))
    return furthest


def _steps(basis: osculant.Basis, count: int) -> Floats:
    """So many in each span, or more where there are few spans."""
    values = np.unique(basis.params or basis.domain)
    spans = len(values) - 1
    return np.interp(np.linspace(0, spans, spans * max(count, 16 // spans) + 1), np.arange(len(values)), values)


def old_places(old: Net, new: Net) -> Floats:
    """For each point of a new curve, the index that it would have among the old points, as a fraction."""
    (before, old_sites, old_indices), (after, sites, indices) = _sites(old), _sites(new)
    places = np.zeros(len(new.points))
    places[indices % len(places)] = np.interp(before.closest_points(after(sites)).parameters, old_sites, old_indices)
    if point_count(old) < len(old.points):
        places = (places - 1) / 3
    return places[1::3] if new.form is Form.BEZIER else places


def _sites(net: Net) -> tuple[osculant.Curve, Floats, Any]:
    """Its curve, and where on that each control point has most say: at the mean of its knots. And their indices."""
    stretch = net.axes[0].whole
    degree, values = stretch.basis.degree, stretch.basis.params or np.repeat([0, 1], stretch.basis.degree + 1)
    sites = np.convolve(values[1:-1], np.ones(degree) / degree, "valid").clip(*stretch.basis.domain)
    return whole(net), sites, stretch.indices[0] + np.arange(len(sites))
