"""Fills, rounded corners, fits and simplifying, judged with SciPy."""

import numpy as np
import pytest
from scipy.interpolate import BSpline, NdBSpline
from scipy.spatial import KDTree

import osculant
from osculant import ArgumentError, Basis, Curve, FillSide, Reason, Surface

STEPS = np.linspace(0, 1, 41)
# z = x² - y² over the square from -1 to 1.
SQUARES = (1, -1, 1)
SADDLE = Surface([[(i - 1, j - 1, SQUARES[i] - SQUARES[j]) for j in range(3)] for i in range(3)])
CORNERS = [(0.3, 0.3), (0.7, 0.35), (0.5, 0.7)]


def spline(curve):
    knots = curve.basis.params or np.repeat([0.0, 1.0], len(curve.points))
    return BSpline(knots, curve.points, curve.basis.degree)


def along(fill, side):
    surface = fill.surface
    evaluate = NdBSpline((surface.u.params, surface.v.params), surface.points, (surface.u.degree, surface.v.degree))
    uv = spline(fill.trims[side])(STEPS)
    return evaluate(uv), np.cross(evaluate(uv, nu=(1, 0)), evaluate(uv, nu=(0, 1)))


def trims():
    return [Curve([CORNERS[index - 1], corner]) for index, corner in enumerate(CORNERS)]


def test_a_fill_meets_its_sides_in_the_order_given():
    sides = [trims()[2], trims()[0].reverse(), trims()[1]]
    fill = osculant.fill([(SADDLE, side) for side in sides], target="G2")
    assert fill.ok and "3 reached, 0 unreached" in repr(fill)
    for index, side in enumerate(sides):
        x, y = 2 * spline(side)(STEPS).T - 1
        points, normals = along(fill, index)
        assert abs(points - np.column_stack([x, y, x * x - y * y])).max() < 1e-4
        assert abs(normals[:, :2] / normals[:, 2:] - np.column_stack([-2 * x, 2 * y])).max() < 3e-3


def test_a_side_may_be_bare_or_have_a_target_of_its_own():
    x, y = 2 * np.linspace(*trims()[2].points, 3).T - 1
    bare = Curve(np.column_stack([x, y, [x[0] ** 2 - y[0] ** 2, x[0] * x[2] - y[0] * y[2], x[2] ** 2 - y[2] ** 2]]))
    fill = osculant.fill([FillSide(SADDLE, trims()[0]), (SADDLE, trims()[1], "G1"), bare])
    assert fill.ok and [report.joint.target.name for report in fill.joints] == ["G2", "G1", "G0"]


def test_falling_short_raises_nothing_but_an_open_loop_does():
    ends = [(0, 0), (1, 0), (1, 1), (0, 1)]
    walls = [(Surface([[(*ends[i - 1], z), (*ends[i], z)] for z in (0, -1)]), "u_min") for i in range(4)]
    lid = osculant.fill(walls)
    assert not lid.ok and {report.reason for report in lid.joints} == {Reason.CREASE}
    with pytest.raises(ArgumentError, match="does not close"):
        osculant.fill(walls[:3])
    with pytest.raises(TypeError, match=r"sides\[0\]"):
        osculant.fill([SADDLE])


def test_one_polyline_has_room_for_all_its_corners():
    points = [(index, index % 2) for index in range(12)]
    path = osculant.round_corners(Curve(points, Basis("bspline", 1, [0, *range(12), 11])), 0.05)
    assert [curve.basis.degree for curve in path] == [1, 5] * 10 + [1]
    middles = np.array([spline(curve)(0.5) for curve in path[1::2]])
    assert np.allclose(np.linalg.norm(middles - points[1:-1], axis=1), 0.0495, atol=5e-4)
    with pytest.raises(ArgumentError, match="does not close"):
        osculant.round_corners(path, 0.05, closed=True)


def test_a_fit_takes_each_option():
    t = np.linspace(0, 5, 300)
    points = np.column_stack([np.cos(t), np.sin(t)])
    curve = osculant.fit(points, 1e-3, degree=4, start_tangent=(0, 1), end_tangent=(1, 0.3), corners=[100])
    assert KDTree(spline(curve)(np.linspace(0, 1, 100001))).query(points)[0].max() <= 1.001e-3
    first, last = spline(curve)([0, 1], 1)
    assert curve.basis.degree == 4 and first[0] == 0 and last[1] == pytest.approx(0.3 * last[0])
    assert (curve.points == points[100]).all(axis=1).any()
    closed = osculant.fit(points, 1e-3, closed=True, corner_angle=np.pi)
    assert np.allclose(*spline(closed)([0, 1], 1))
    with pytest.raises(ArgumentError, match="tolerance"):
        osculant.fit(points, 0)


def test_simplifying_gives_one_piece_for_one_and_a_list_for_a_list():
    cubic = Curve([(0, 0), (1, 2), (3, 2), (4, 0)])
    heavy = cubic.insert_knots(STEPS[1:-1])
    assert np.allclose(osculant.simplify(heavy, 1e-9).points, cubic.points)
    assert [len(own.points) for own in osculant.simplify([heavy, cubic], 10, max_degree=1, keep="G0")] == [2, 2]
    assert np.allclose(osculant.simplify(SADDLE.insert_knots("u", STEPS[1:-1]), 1e-9).points, SADDLE.points)
    with pytest.raises(ArgumentError, match="keep = G3"):
        osculant.simplify(heavy, 1, keep="G3")
