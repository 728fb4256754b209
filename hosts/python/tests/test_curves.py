"""Curves, judged by SciPy and by closed forms."""

import copy
import gc
import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from models import LEFT
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import BSpline, splprep

import osculant
from osculant import Basis, Curve, Family

T = np.linspace(0, 1, 11)
KNOTS = [0, 0, 0, 0, 0.3, 0.7, 1, 1, 1, 1]
POINTS = np.random.default_rng(1).normal(size=(6, 3))
SPLINE = Curve(POINTS, Basis("bspline", 3, KNOTS))
QUARTER = Curve([[2, 0], [2, 2], [0, 2]], weights=[1, math.sqrt(0.5), 1])


def unaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), offset=1).reshape(array.shape)


@pytest.mark.parametrize(
    "layout",
    [
        np.asfortranarray,
        unaligned,
        lambda a: a.astype(np.float32),
        lambda a: a.astype(np.uint8),
        lambda a: a.astype(">f8"),
        lambda a: np.repeat(a, 2, axis=1)[:, ::2],
        lambda a: a[::-1].copy()[::-1],
        lambda a: tuple(tuple(Fraction(x) for x in row) for row in a),
    ],
)
def test_any_layout_and_number_type_is_taken(layout):
    points = np.array(LEFT, float)
    assert_array_equal(Curve(layout(points)).points, points)
    t = np.array([[0.0, 1.0], [1.0, 1.0], [0.0, 0.0]])
    assert_array_equal(Curve(LEFT)(layout(t)), t[..., None] * [3, 1])


def test_outputs_take_the_shape_of_the_parameters():
    assert SPLINE(0.5).shape == (3,)
    assert SPLINE([]).shape == (0, 3)
    assert SPLINE.derivatives(np.zeros((4, 5)), 2).shape == (3, 4, 5, 3)
    assert QUARTER.curvatures(0.5).normals.shape == (2,)


def test_derivatives_and_basis_functions_are_scipys():
    spline = BSpline(KNOTS, POINTS, 3)
    assert_allclose(SPLINE.derivatives(T, 2), [spline(T, order) for order in range(3)], atol=1e-12)
    values, first = SPLINE.basis.functions(T, 1)
    slopes = [row @ POINTS[int(start) : int(start) + 4] for row, start in zip(values[1], first)]
    assert_allclose(slopes, spline(T, 1), atol=1e-12)


def test_a_circle_has_its_curvature_length_closest_points_and_box():
    points, tangents, normals, curvatures = QUARTER.curvatures(T)
    assert_allclose(curvatures, 0.5)
    assert_allclose(normals, -points / 2, atol=1e-14)
    assert_allclose(tangents, points[:, ::-1] * [-0.5, 0.5], atol=1e-14)
    assert QUARTER.length() == pytest.approx(math.pi)
    assert_allclose(QUARTER.lengths(T), 2 * np.arctan2(points[:, 1], points[:, 0]), atol=1e-12)
    assert_allclose(QUARTER(QUARTER.parameters_at_lengths(1)), [2 * math.cos(0.5), 2 * math.sin(0.5)])
    closest = QUARTER.closest_points([[3, 4]])
    assert_allclose([closest.points, QUARTER(closest.parameters)], [[[1.2, 1.6]]] * 2)
    assert_allclose(closest.distances, [3])
    assert_allclose(QUARTER.bounding_box(), [[0, 0], [2, 2]], atol=1e-12)


def test_a_polyline_keeps_its_tolerance():
    t, points = QUARTER.polyline(1e-3)
    assert_allclose(points, QUARTER(t))
    assert 2 - 1e-3 <= np.linalg.norm((points[1:] + points[:-1]) / 2, axis=1).min() < 2 - 1e-5


def test_spline_operations_keep_the_shape():
    finer, higher = SPLINE.insert_knots(0.5), SPLINE.raise_degree(5)
    assert (len(finer.points), higher.basis.degree) == (7, 5)
    assert_allclose([finer(T), higher(T), SPLINE.reverse()(1 - T)], [SPLINE(T)] * 3, atol=1e-12)
    parts = [*SPLINE.split([0.2, 0.5]), SPLINE.cut(0.1, 0.9)]
    assert [part.domain for part in parts] == [(0, 0.2), (0.2, 0.5), (0.5, 1), (0.1, 0.9)]
    assert_allclose(parts[1](0.4), SPLINE(0.4))
    loose = Curve(POINTS, Basis("bspline", 3, range(10)))
    assert_allclose(loose.clamp().points[0], (POINTS[0] + 4 * POINTS[1] + POINTS[2]) / 6)


def test_shape_parameters_have_ranges_and_change_the_shape():
    assert Basis(Family.Q_BEZIER, 3).param_range(0) == (-3, 1, -3, False, False)
    assert Basis(Family.C_BEZIER, 3).param_range(0).low_is_open
    assert Basis(Family.ADJUSTABLE, 4).param_range(0).is_whole
    curve = Curve(LEFT, Basis("q_bezier", 3, [1, 0, 0]))
    assert_allclose(curve.derivatives(0, 1)[1], [4, 4])
    assert_allclose(curve.reshape([0, 0, 0])(T), Curve(LEFT)(T))


def test_export_gives_cubic_pieces_within_the_tolerance():
    curve = Curve(LEFT, Basis("c_bezier", 3, [2, 2, 2]))
    cubic, reached = curve.export(3, 1e-5, bezier_pieces=True)
    assert 0 < np.linalg.norm(cubic(T) - curve(T), axis=1).max() <= reached <= 1e-5
    assert_allclose(cubic.points[::3], curve(np.unique(cubic.basis.params)), atol=1e-5)


def test_a_tangent_polygon_touches_its_edges():
    square = [[0, 0], [2, 0], [2, 2], [0, 2]]
    closed = osculant.tangent_polygon(square, (2, 1, 0.5), closed=True)
    assert {tuple(curve(0)) for curve in closed} == {(1, 0), (2, 1), (1, 2), (0, 1)}
    first, second = osculant.tangent_polygon(square, [(2, 1, 0.5), (3, 1, 1)], touches=[0, 0.25, 1])
    assert_allclose([first(1), second(0)], [[2, 0.5]] * 2)
    assert second.basis.params == (3, 1, 1)


def test_scipy_splines_come_and_go():
    angles = np.linspace(0, 2 * math.pi, 9)
    (knots, coefficients, degree), _ = splprep([np.cos(angles), np.sin(angles)], s=0, per=True)
    periodic = BSpline(knots, np.array(coefficients), degree, axis=1)
    assert_allclose(Curve.from_scipy(periodic)(T), periodic(T).T, atol=1e-14)
    padded = BSpline(KNOTS, np.vstack([POINTS, np.zeros((4, 3))]), 3)
    assert_array_equal(Curve.from_scipy(padded).points, POINTS)
    for curve in (SPLINE, Curve(LEFT), Curve(LEFT, Basis("bezier_like", 3, 0.5), [2, 2, 2, 2])):
        assert_allclose(curve.to_scipy()(T), curve(T), atol=1e-14)
    with pytest.raises(ValueError, match="unequal weights"):
        QUARTER.to_scipy()


def test_a_curve_never_changes_and_its_arrays_outlive_it():
    given = np.array(LEFT, float)
    curve = Curve(given)
    given[:] = 7
    points = curve.points
    with pytest.raises(ValueError, match="read-only"):
        points[0, 0] = 1
    del curve
    gc.collect()
    assert_array_equal(points, LEFT)


@pytest.mark.parametrize("clone", [copy.copy, copy.deepcopy, lambda curve: pickle.loads(pickle.dumps(curve))])
def test_a_copy_is_the_same_curve(clone):
    for curve in (QUARTER, SPLINE):
        assert_array_equal(clone(curve)(T), curve(T))


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: Curve([[0, 0], [1]]), "not a regular array"),
        (lambda: Curve([[0, 0], [1j, 1]]), "real numbers"),
        (lambda: Curve([["0", "0"], ["1", "1"]]), "real numbers"),
        (lambda: Curve([0, 1, 2]), r"points has shape \(3,\), but needs \(count, dim\)"),
        (lambda: Curve([[0, 0], [1, math.nan]]), "points"),
        (lambda: Curve(LEFT, weights=[1, 1]), r"weights has shape \(2,\), but needs \(4\)"),
        (lambda: Curve(LEFT, Basis("q_bezier", 3, [0, 4, 0])), r"params\[1\] = 4 is outside \[-3, 3\]"),
        (lambda: Curve(np.zeros((40, 2))), "32"),
        (lambda: Basis("nurbs", 3), "none of BEZIER, BSPLINE"),
        (lambda: SPLINE(1.5), "1.5"),
        (lambda: SPLINE.derivatives(0, -1), "order = -1"),
        (lambda: SPLINE.raise_degree(2**32 + 4), "degree = 4294967300"),
        (lambda: SPLINE.raise_degree(4.5), "degree = 4.5"),
        (lambda: QUARTER.closest_points([1, 2, 3]), r"needs \(\.\.\., 2\)"),
        (lambda: osculant.tangent_polygon(LEFT, [(1, 1, 1)] * 3), "corners has shape"),
    ],
)
def test_bad_input_is_named(attempt, message):
    with pytest.raises(osculant.ArgumentError, match=message):
        attempt()
