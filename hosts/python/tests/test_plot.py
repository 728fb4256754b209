"""The pictures show what they claim."""

import math

import numpy as np
import pytest
from matplotlib import pyplot
from models import patches
from numpy.testing import assert_allclose

import osculant
from osculant import Curve, Surface, plot


@pytest.fixture(autouse=True)
def _no_window():
    pyplot.switch_backend("agg")
    yield
    pyplot.close("all")


def test_a_circles_comb_is_a_wider_circle():
    axes = plot.combs([Curve([[2, 0], [2, 2], [0, 2]], weights=[1, math.sqrt(0.5), 1])], scale=3)
    assert_allclose(np.linalg.norm(axes.lines[1].get_xydata(), axis=1), 2 + 3 * 0.5)


def test_lines_cusps_and_space_curves_have_finite_combs():
    for points in ([[0, 0], [1, 1]], [[0, 0], [0, 0], [1, 1], [2, 0]]):
        assert np.isfinite(plot.combs([Curve(points)]).lines[1].get_xydata()).all()
    assert plot.combs([Curve([[0, 0, 0], [1, 0, 0], [1, 1, 0], [1, 1, 1]])]).name == "3d"


def shades(surfaces, **view):
    image = np.asarray(plot.stripes(surfaces, **view).images[0].get_array())
    return image[..., 0][image[..., 3] == 1], image


def test_stripes_break_at_a_crease_and_flow_once_it_is_smoothed():
    def largest_step(surfaces):
        _, image = shades(surfaces, elevation=90, azimuth=0, count=1)
        return abs(np.diff(image[5:-5, image.shape[1] // 2, 0])).max()

    assert largest_step(patches()) > 2 * largest_step(osculant.smooth(patches()).pieces)


def test_the_nearer_surface_hides_the_further():
    def plate(height, slope, span):
        return Surface([[[x, y, height + slope * x] for y in span] for x in span])

    near, far, view = plate(1, 0.03, (0, 1)), plate(0, -0.03, (0.2, 0.8)), {"elevation": 90, "azimuth": 0}
    seen = shades([near], **view)[0].mean()
    assert abs(seen - shades([far], **view)[0].mean()) > 0.5
    assert_allclose(shades([near, far], **view)[0], seen)
    assert_allclose(shades([far, near], **view)[0], seen)
