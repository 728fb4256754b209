import math

import Part
import pytest
from FreeCAD import Vector
from judge import ANGLE, joint_orders, seam_order
from models import TILTED, first, placed, roof, second
from osculant_freecad import make


def test_a_curve_bridges_the_nearest_ends_and_follows_its_properties(document, show):
    a, b = show(placed(first().reversed(), TILTED)), show(Part.makeCircle(10, Vector(50, 0), Vector(0, 0, 1), 0, 90))
    blend = make.blend([a, b])
    assert joint_orders([a.Shape, blend.Shape, b.Shape]) == [2, 2] and blend.Shape.BoundBox.XMin == pytest.approx(30)
    speed = blend.Shape.derivative1At(0).Length
    blend.FirstBulge, blend.SecondTarget = 1.5, "G1"
    document.recompute()
    assert joint_orders([a.Shape, blend.Shape, b.Shape]) == [1, 2] and blend.Shape.derivative1At(0).Length > 1.2 * speed
    blend.SecondFlipped = True
    document.recompute()
    assert (blend.Shape.valueAt(1) - Vector(60, 0)).Length < 1e-9


def orders_beside(blend, *sources):
    """The best order that each source's faces have along its side of the blend."""
    sides = [blend.Shape.Surface.uIso(u).toShape() for u in (0, 1)]
    assert blend.Shape.isValid()
    return [
        max(seam_order(side, blend.Shape, face) for face in source.Shape.Faces) for side, source in zip(sides, sources)
    ]


def test_two_faces_are_bridged_where_they_are_nearest(show):
    a, b = show(placed(roof(0, (0, 4, 6, 6)), TILTED)), show(roof(45, (0, -2, 3, 0), -4).reversed())
    blend = make.blend([a, b])
    assert orders_beside(blend, a, b) == [2, 2] and blend.Summary == "2 joints: 2 G2"
    assert (blend.Shape.BoundBox.XMin, blend.Shape.BoundBox.XMax) == pytest.approx((30, 45))


def edge_near(feature, *point):
    distances = [(edge.CenterOfMass - Vector(*point)).Length for edge in feature.Shape.Edges]
    return feature, f"Edge{distances.index(min(distances)) + 1}"


def test_with_no_time_a_blend_is_not_fitted_to_its_trims_and_says_why(show):
    cut = roof(0, (0, 4, 6, 6)).cut(Part.makeCylinder(40, 60, Vector(62, 15, -20)))
    a, b = show(cut), show(roof(45, (0, -2, 3, 0)))
    blend = make.blend([edge_near(a, 23, 15, 8), edge_near(b, 45, 15, 1)], TimeLimit=1e-9)
    assert blend.Shape.isValid() and "time limit" in blend.Joints[0]


def test_two_pipes_are_joined_by_their_walls(show):
    a, b = show(Part.makeCylinder(10, 20)), show(Part.makeCylinder(5, 20, Vector(4, 0, 40), Vector(0.3, 0, 1)))
    picks = [edge_near(a, 0, 0, 20), edge_near(b, 4, 0, 40)]
    blend = make.blend(picks)
    assert orders_beside(blend, a, b) == [2, 2] and blend.Shape.Surface.normal(0, 0.3).z == pytest.approx(0, abs=1e-9)
    capped = make.blend(picks, SecondFlipped=True)
    assert abs(capped.Shape.Surface.normal(1, 0.3).dot(Vector(0.3, 0, 1).normalize())) == pytest.approx(1)


def test_a_blend_leaves_a_trimmed_edge(show):
    cut = roof(0, (0, 4, 6, 6)).cut(Part.makeCylinder(40, 60, Vector(62, 15, -20)))
    a, b = show(cut), show(roof(45, (0, -2, 3, 0)))
    blend = make.blend([edge_near(a, 23, 15, 8), edge_near(b, 45, 15, 1)])
    assert orders_beside(blend, a, b) == [2, 2] and blend.Summary == "2 joints: 2 G2"


def test_a_blend_leaves_a_round_hole(show):
    plate = show(Part.makePlane(60, 60, Vector(-30, -30)).cut(Part.makeCylinder(15, 2, Vector(0, 0, -1))))
    pipe = show(Part.makeCylinder(7, 20, Vector(0, 0, 10)).Faces[0])
    blend = make.blend([edge_near(plate, 0, 0, 0), edge_near(pipe, 0, 0, 10)])
    assert orders_beside(blend, plate, pipe) == [2, 2] and blend.Summary == "2 joints: 2 G2"
    radii = [math.hypot(point.x, point.y) for point in blend.Shape.Surface.uIso(0.3).discretize(50)]
    assert max(radii) - min(radii) < 0.02
    assert blend.Shape.normalAt(0.5, 0).getAngle(blend.Shape.normalAt(0.5, 1)) < ANGLE
    assert "1 short" in make.blend(blend.Sources, FirstTarget="G3").Summary


def test_edges_of_faces_can_be_bridged_by_a_curve(show):
    a, b = show(first().extrude(Vector(0, 0, 5))), show(second(20).extrude(Vector(0, 0, 5)))
    blend = make.blend([edge_near(a, 15, 7, 0), edge_near(b, 65, 7, 0)], AsCurve=True)
    assert joint_orders([first(), blend.Shape, second(20)]) == [2, 2]
