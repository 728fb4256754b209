"""Models to smooth, and a judge of joints that knows only control points."""

import os
from pathlib import Path

import numpy as np
import pytest

from osculant import Curve, Surface

ROOT = Path(__file__).resolve().parents[3]
LEFT = [[0, 0], [1, 1], [2, 1], [3, 1]]
RIGHT = [[3, 1], [4, 1.05], [5, 0.8], [6, 0]]


def pair():
    return [Curve(LEFT), Curve(RIGHT)]


def extruded(profile):
    return Surface([[[x, y, z * (1 + 0.1 * y * (2 - y))] for y in range(3)] for x, z in profile])


def patches():
    return [extruded(LEFT), extruded(RIGHT)]


def start_frame(points):
    """The unit tangent and the curvature vector where a Bézier curve starts."""
    p, n = np.asarray(points, float), len(points) - 1
    d1, d2 = n * (p[1] - p[0]), n * (n - 1) * (p[2] - 2 * p[1] + p[0]) if n > 1 else 0 * p[0]
    tangent = d1 / np.linalg.norm(d1)
    return tangent, (d2 - (d2 @ tangent) * tangent) / (d1 @ d1)


def assert_g2(before, after):
    (back, bend_before), (ahead, bend_after) = start_frame(before[::-1]), start_frame(after)
    np.testing.assert_allclose(before[-1], after[0], atol=1e-12)
    np.testing.assert_allclose(-back, ahead, atol=1e-9)
    np.testing.assert_allclose(bend_before, bend_after, atol=1e-9)


def real_patches(name):
    if "OSCULANT_TEST_DATA" not in os.environ:
        pytest.skip("OSCULANT_TEST_DATA is not set")
    numbers = iter(Path(os.environ["OSCULANT_TEST_DATA"], name).read_text().split())
    surfaces = []
    for _ in range(int(next(numbers))):
        shape = (int(next(numbers)) + 1, int(next(numbers)) + 1, 3)
        surfaces.append(Surface(np.reshape([float(next(numbers)) for _ in range(np.prod(shape))], shape)))
    return surfaces
