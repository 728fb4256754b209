"""Blends, judged by their control points."""

import numpy as np
import pytest
from models import LEFT, RIGHT, assert_g2, extruded, pair, patches
from numpy.testing import assert_allclose

import osculant
from osculant import Curve, End, Side

FAR = np.add(RIGHT, [2, 0.5])


def test_a_blend_joins_two_curves_with_g2():
    bridge = osculant.blend(Curve(LEFT), End.END, Curve(FAR), End.START)
    assert_g2(np.array(LEFT), bridge.points)
    assert_g2(bridge.points, FAR)


def test_each_end_has_its_own_target_and_bulge():
    plain, bulged = (
        osculant.blend(Curve(LEFT), "end", Curve(FAR), "start", target=("G1", "G0"), bulge=bulge).points
        for bulge in (1, (0.5, 1))
    )
    assert len(plain) == 3
    assert_allclose(bulged[1] - bulged[0], (plain[1] - plain[0]) / 2)


def test_a_blend_joins_two_patches_whichever_way_their_edges_run():
    a, b = extruded(LEFT), extruded(FAR).reverse("v")
    for opposed in (None, True):
        bridge = osculant.blend(a, Side.U_MAX, b, Side.U_MIN, target="G1", reversed=opposed)
        points, normals = bridge.grid(1, [0, 0.3, 1])
        assert_allclose([points, -normals], b.grid(0, [1, 0.7, 0]), atol=1e-3)
    twisted = osculant.blend(a, Side.U_MAX, b, Side.U_MIN, target="G0", reversed=False)
    assert_allclose(twisted(1, 0), b(0, 0))


def test_bad_input_is_named():
    left, right = pair()
    with pytest.raises(osculant.ArgumentError, match="gap"):
        osculant.blend(left, "end", right, "start")
    with pytest.raises(osculant.ArgumentError, match="bulge has 3 values"):
        osculant.blend(left, "start", right, "end", bulge=[1, 1, 1])
    with pytest.raises(TypeError, match="two Curves or two Surfaces"):
        osculant.blend(left, 1, patches()[0], 0)
