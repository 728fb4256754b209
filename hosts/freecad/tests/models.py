"""Shapes that nearly join."""

import os
from pathlib import Path

import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

TILTED = Placement(Vector(10, -20, 5), Rotation(Vector(1, 2, 3), 40))


def bezier(*points):
    curve = Part.BezierCurve()
    curve.setPoles([Vector(*point) for point in points])
    return curve.toShape()


def first():
    return bezier((0, 0), (10, 10), (20, 10), (30, 10))


def second(gap=0):
    return bezier((30 + gap, 10), (40 + gap, 12), (50 + gap, 8), (60 + gap, 0))


def patch(net):
    surface = Part.BezierSurface()
    surface.increase(len(net) - 1, len(net[0]) - 1)
    for i, row in enumerate(net, 1):
        for j, point in enumerate(row, 1):
            surface.setPole(i, j, Vector(*point))
    return surface.toShape()


def roof(left, heights, arch=3):
    """A bicubic over x from `left` to `left + 30`, with its rows at `heights`."""
    rows = enumerate(heights)
    return patch([[(left + 10 * i, 10 * j, z + arch * (j in (1, 2))) for j in range(4)] for i, z in rows])


def roofs():
    """Two, with a kink of 3 degrees."""
    return roof(0, (0, 4, 6, 6)), roof(30, (6, 6.5, 3, 0))


def placed(shape, placement):
    """The same geometry, but reached through a placement."""
    local = shape.copy()
    local.transformShape(placement.inverse().toMatrix(), True)
    local.Placement = placement
    return local


def bpt(name):
    """The patches of one of the models in OSCULANT_TEST_DATA."""
    if not os.environ.get("OSCULANT_TEST_DATA"):
        pytest.skip("OSCULANT_TEST_DATA is not set")
    numbers = iter((Path(os.environ["OSCULANT_TEST_DATA"]) / name).read_text().split())
    for _ in range(int(next(numbers))):
        shape = int(next(numbers)) + 1, int(next(numbers)) + 1, 3
        yield patch(np.reshape([float(next(numbers)) for _ in range(np.prod(shape))], shape).tolist())
