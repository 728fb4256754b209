import math

import numpy as np
import Part
import pytest
from FreeCAD import Vector
from models import TILTED, first, placed, roofs
from osculant_freecad import make


def near(point, *expected):
    return (point - Vector(*expected)).Length < 1e-7


def test_a_c_bezier_curve_on_a_polyline_is_an_arc_and_follows_it(document, show):
    polyline = show(placed(Part.makePolygon([(10, 0, 0), (10, 10, 0), (0, 10, 0)]), TILTED))
    curve = make.shape_curve([polyline], Family="C-Bézier", Alpha1=math.pi / 2, Alpha2=math.pi / 2)
    assert [point.Length for point in curve.Shape.discretize(9)] == pytest.approx([10] * 9)
    polyline.Shape = Part.makePolygon([(5, 0, 0), (5, 5, 0), (0, 5, 0)])
    document.recompute()
    assert curve.Shape.curvatureAt(0.3) == pytest.approx(0.2)


def test_shape_parameters_are_properties_within_their_ranges(document, show):
    curve = make.shape_curve([show(first())])
    assert near(curve.Shape.valueAt(0.3), *first().valueAt(0.3))
    curve.Lambda1 = 99
    document.recompute()
    # The first derivative of a Q-Bézier curve is (n + lambda 1) times its first leg.
    assert curve.Lambda1 == 1 and near(curve.Shape.derivative1At(0), 40, 40, 0)
    document.openTransaction("Change the family")
    curve.Family = "Bézier-like"
    document.recompute()
    document.commitTransaction()
    assert curve.getEditorMode("Lambda1") == ["Hidden"] and curve.getEditorMode("Lambda") == []
    document.undo()
    assert curve.getEditorMode("Lambda1") == [] and curve.Lambda1 == 1
    curve.Family = "Adjustable"
    document.recompute()
    assert "Invalid" in curve.State


def test_vertices_count_in_the_order_of_picking(show):
    box, point = show(Part.makeBox(1, 2, 3)), show(Part.Vertex(9, 9, 9))
    curve = make.shape_curve([(box, "Vertex7"), point, (box, "Vertex2")])
    assert curve.Points == [Vector(1, 2, 3), Vector(9, 9, 9), Vector(0, 0, 0)]


@pytest.mark.parametrize("family", ["Q-Bézier", "Bézier-like", "C-Bézier", "Adjustable"])
def test_with_no_source_there_are_points_of_its_own(document, family):
    curve, surface = make.shape_curve(Family=family), make.shape_surface(UFamily=family, VFamily=family)
    assert curve.Shape.isValid() and near(curve.Shape.valueAt(1), *curve.Points[-1])
    assert surface.Shape.isValid() and near(surface.Shape.valueAt(0, 1), *surface.Points[4])


def test_a_degree_that_freecad_cannot_hold_is_fitted(document):
    curve = make.shape_curve(Family="Adjustable", K=14, S=3)
    assert curve.Shape.Curve.Degree <= 25 and curve.Shape.curvatureAt(0) == pytest.approx(0, abs=1e-6)


def test_a_surface_from_a_face_or_from_rows(show):
    face = roofs()[0]
    rows = [show(Part.makePolygon(row)) for row in face.Surface.getPoles()]
    for sources in [show(placed(face, TILTED))], rows:
        assert near(make.shape_surface(sources).Shape.valueAt(0.3, 0.6), *face.valueAt(0.3, 0.6))
    su, sv = make.shape_surface(rows, ULambda1=-1).Shape.derivative1At(0, 0)
    assert np.allclose([su, sv], [(20, 0, 8), (0, 30, 9)])
