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


def outline(kind="spline"):
    """A closed wire with one kink of 2.86 degrees, at (30, 10), between a spline and a spline, a line or an arc."""
    slope = Vector(20, -1)
    if kind == "spline":
        other = bezier((30, 10), (40, 9.5), (50, 8), (60, 2))
    elif kind == "line":
        other = Part.makeLine((30, 10, 0), (60, 8.5, 0))
    else:
        centre = Vector(30, 10) + Vector(slope.y, -slope.x).normalize() * 60
        other = Part.Arc(Vector(30, 10), *(centre + Vector(x, (60**2 - x**2) ** 0.5) for x in (15, 30))).toShape()
    end = other.Vertexes[-1].Point
    return Part.Wire([first(), other, *Part.makePolygon([end, (end.x, -15, 0), (0, -15, 0), (0, 0, 0)]).Edges])


def pad(kind="spline"):
    return Part.Face(outline(kind)).extrude(Vector(0, 0, 20))


def padded_body(document):
    """`pad`, as Part Design makes it."""
    body = document.addObject("PartDesign::Body", "Body")
    sketch = body.newObject("Sketcher::SketchObject", "Sketch")
    for edge in outline().Edges:
        is_line = isinstance(edge.Curve, Part.Line)
        sketch.addGeometry(
            Part.LineSegment(*(end.Point for end in edge.Vertexes)) if is_line else edge.Curve.toBSpline()
        )
    padded = body.newObject("PartDesign::Pad", "Pad")
    padded.Profile, padded.Length = sketch, 20
    return body


def sketch_of(document):
    """Five lines, with a kink at (20, 2)."""
    sketch = document.addObject("Sketcher::SketchObject", "Sketch")
    corners = [Vector(0, -15), Vector(0, 0), Vector(20, 2), Vector(40, 0), Vector(40, -15)]
    for start, end in zip(corners, corners[1:] + corners[:1]):
        sketch.addGeometry(Part.LineSegment(start, end))
    return sketch


def fillet_at(base, point):
    """On the upright edge through a point."""
    offsets = [(edge.CenterOfMass - point).cross(Vector(0, 0, 1)).Length for edge in base.Shape.Edges]
    fillet = base.Document.addObject("Part::Fillet", "Fillet")
    fillet.Base, fillet.Edges = base, [(offsets.index(min(offsets)) + 1, 1, 1)]
    base.Document.recompute()
    return fillet


def ring():
    """A periodic spline."""
    curve = Part.BSplineCurve()
    curve.buildFromPoles([Vector(20, 0), Vector(5, 15), Vector(-20, 10), Vector(-15, -10), Vector(0, -15)], True)
    return curve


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


def rounded_box():
    box = Part.makeBox(30, 20, 10)
    return box.makeFillet(3, box.Edges).Solids[0]


def name_of(shape, kind, point):
    """Of the face or edge whose centre is nearest."""
    distances = [(each.CenterOfMass - Vector(*point)).Length for each in getattr(shape, f"{kind}s")]
    return f"{kind}{distances.index(min(distances)) + 1}"


def open_box():
    """A rounded box without its corner at the origin."""
    box = rounded_box()
    return box.Shells[0].removeShape([box.getElement(name_of(box, "Face", (0, 0, 0)))])


def tube():
    return Part.makeCylinder(5, 20).Faces[0]


def dense_arch(count=120):
    curve = Part.BSplineCurve()
    curve.interpolate([Vector(x, 5 + 3 * np.sin(x / 9)) for x in np.linspace(0, 30, count)])
    return curve.toShape()


def dense_pad():
    """Its one spline face has far more control points than it needs."""
    arch = dense_arch()
    start, end = (vertex.Point for vertex in arch.Vertexes)
    rest = Part.makePolygon([end, Vector(30, -5), Vector(0, -5), start])
    return Part.Face(Part.Wire([arch, *rest.Edges])).extrude(Vector(0, 0, 20))
