"""Surfaces, judged by SciPy and by a cylinder."""

import math
import pickle

import numpy as np
import pytest
from models import patches
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import NdBSpline

import osculant
from osculant import Basis, Direction, Surface

U, V = np.meshgrid(np.linspace(0, 1, 5), np.linspace(0, 1, 4), indexing="ij")
KNOTS = (np.array([0, 0, 0, 0, 0.4, 1, 1, 1, 1]), np.array([0.0, 0, 0, 1, 1, 1]))
SPLINE = NdBSpline(KNOTS, np.random.default_rng(2).normal(size=(5, 3, 3)), (3, 2))
SURFACE = Surface.from_scipy(SPLINE)
CYLINDER = Surface(
    [[[x, y, z] for z in (0, 3)] for x, y in ((2, 0), (2, 2), (0, 2))],
    weights=[[w, w] for w in (1, math.sqrt(0.5), 1)],
)


def test_derivatives_are_scipys():
    orders = [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)]
    expected = [SPLINE(np.stack([U, V], axis=-1), nu=order) for order in orders]
    assert_allclose(SURFACE.derivatives(U[:, :1], V[0], 2), expected, atol=1e-12)
    assert_allclose(SURFACE.to_scipy()([0.3, 0.6]), SURFACE(0.3, 0.6))
    assert_allclose(patches()[0].to_scipy()([0.3, 0.6]), patches()[0](0.3, 0.6))


def test_a_cylinder_has_its_normals_curvatures_closest_points_and_box():
    points, normals = CYLINDER.grid(U[:, 0], V[0])
    assert_allclose(normals, points * [0.5, 0.5, 0], atol=1e-14)
    bends = CYLINDER.curvatures(U, V)
    assert_allclose([bends.points, bends.normals], [points, normals], atol=1e-14)
    assert_allclose([*bends.principal[2, 1], bends.mean[2, 1], bends.gaussian[2, 1]], [0, -0.5, -0.25, 0], atol=1e-14)
    assert_allclose(abs(bends.directions[..., 0, 2]), 1)
    closest = CYLINDER.closest_points([3, 4, 1])
    assert_allclose([closest.points, CYLINDER(*closest.parameters)], [[1.2, 1.6, 1]] * 2)
    assert_allclose(CYLINDER.bounding_box(), [[0, 0, 0], [2, 2, 3]], atol=1e-12)


def test_spline_operations_keep_the_shape():
    finer, higher = SURFACE.insert_knots("v", [0.2, 0.6]), SURFACE.raise_degree(Direction.U, 4)
    assert (finer.points.shape, higher.u.degree) == ((5, 5, 3), 4)
    same = [finer(U, V), higher(U, V), SURFACE.reverse("v")(U, 1 - V), SURFACE.clamp("u")(U, V)]
    assert_allclose(same, [SURFACE(U, V)] * 4, atol=1e-12)
    parts = [*SURFACE.split("v", 0.25), SURFACE.cut("u", 0.1, 0.9)]
    assert [part.domain for part in parts] == [((0, 1), (0, 0.25)), ((0, 1), (0.25, 1)), ((0.1, 0.9), (0, 1))]
    assert_array_equal(pickle.loads(pickle.dumps(CYLINDER))(U, V), CYLINDER(U, V))


def test_a_shaped_surface_is_reshaped_and_exported():
    plain = patches()[0]
    shaped = Surface(plain.points, Basis("bezier_like", 3, 0.7))
    assert_allclose(shaped.reshape("u", 0)(U, V), plain(U, V), atol=1e-14)
    (cubic,), reached = osculant.export_surfaces([shaped], 3, 1e-4)
    assert cubic.u.degree == 3
    assert 0 < np.linalg.norm(cubic(U, V) - shaped(U, V), axis=-1).max() <= reached <= 1e-4


def test_a_mesh_covers_its_surfaces():
    mesh = osculant.mesh([CYLINDER, patches()[0]], 1e-3)
    own = mesh.triangles[mesh.surfaces == 0]
    a, b, c = mesh.positions[own.T]
    assert np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2 == pytest.approx(3 * math.pi, rel=1e-3)
    assert_allclose(CYLINDER(*mesh.parameters[own[:, 0]].T), a, atol=1e-12)
    assert_allclose(mesh.normals[own[:, 0]], a * [0.5, 0.5, 0], atol=1e-12)
    assert osculant.mesh([], 1).triangles.shape == (0, 3)


def test_bad_input_is_named():
    with pytest.raises(osculant.ArgumentError, match=r"needs \(count_u, count_v, 3\)"):
        Surface(np.zeros((4, 4, 2)))
    with pytest.raises(osculant.ArgumentError, match="do not broadcast"):
        SURFACE([0, 1], [0, 0.5, 1])
    with pytest.raises(osculant.ArgumentError, match="none of U, V"):
        SURFACE.reverse("w")
