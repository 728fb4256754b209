import math

import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from judge import joint_orders, stored, strays
from models import TILTED, bezier, first, placed, second
from osculant_freecad import make


def test_two_curves_become_one_smooth_wire_and_the_sources_stay(show):
    a, b = show(first()), show(second())
    before = stored(a, b)
    smooth = make.smooth_edges([a, b])
    assert joint_orders([a.Shape, b.Shape]) == [0]
    assert joint_orders(smooth.Shape.Edges) == [2]
    assert smooth.Shape.ShapeType == "Wire" and smooth.Shape.isValid() and smooth.Reached
    assert 0 < strays(smooth.Shape, Part.Compound([a.Shape, b.Shape])) <= smooth.Deviation.Value < 1
    assert stored(a, b) == before


def test_it_follows_its_properties_and_its_sources_and_undo(document, show):
    a, b = show(first()), show(second())
    smooth = make.smooth_edges([a, b])
    document.openTransaction("Change")
    smooth.Target = "G1"
    b.Shape = bezier((30, 10), (40, 8), (50, 20), (70, 0))
    document.recompute()
    document.commitTransaction()
    assert joint_orders(smooth.Shape.Edges) == [1] and smooth.Shape.BoundBox.XMax == pytest.approx(70)
    document.undo()
    document.recompute()
    assert joint_orders(smooth.Shape.Edges) == [2] and smooth.Shape.BoundBox.XMax == pytest.approx(60)


def periodic_part():
    """A trimmed edge that crosses its periodic curve's start."""
    curve = Part.BSplineCurve()
    curve.buildFromPoles([Vector(40, 0), Vector(9, 30), Vector(-40, 20), Vector(-30, -20), Vector(0, -30)], True)
    return Part.Edge(curve, 0.8 * curve.LastParameter, 1.3 * curve.LastParameter)


EDGES = {
    "line": lambda: Part.makeLine((0, 0, 0), (20, 5, 0)),
    "arc": lambda: Part.makeCircle(20, Vector(1, 2, 0), Vector(0, 0, -1), 30, 130),
    "long arc over zero": lambda: Part.Edge(Part.Circle(Vector(), Vector(0, 0, 1), 20), 4, 8.5),
    "ellipse": lambda: Part.Edge(Part.Ellipse(Vector(), 30, 10), 0.5, 2),
    "trimmed": lambda: Part.Edge(first().Curve, 0.2, 0.7),
    "trimmed spline": lambda: Part.Edge(first().Curve.toBSpline(), 0.2, 0.7),
    "periodic": periodic_part,
}


@pytest.mark.parametrize("is_reversed", [False, True])
@pytest.mark.parametrize("kind", EDGES)
def test_every_kind_of_edge(show, kind, is_reversed):
    edge = EDGES[kind]()
    end, ahead = edge.valueAt(edge.LastParameter), edge.tangentAt(edge.LastParameter)
    aside = ahead.cross(Vector(0, 0, 1))
    other = bezier(*(end + ahead * x + aside * y for x, y in [(0, 0), (8, 0.5), (16, -2), (24, 0)]))
    a, b = show(placed(edge.reversed() if is_reversed else edge, TILTED)), show(other)
    assert make.continuity([a, b]).Summary == "1 joint: 1 G0"

    both = make.smooth_edges([a, b])
    assert joint_orders(both.Shape.Edges) == [2] and both.Reached and both.Shape.isValid()
    assert strays(both.Shape, Part.Compound([edge, other])) <= both.Deviation.Value < 2
    assert both.Shape.Length == pytest.approx(edge.Length + other.Length, rel=0.02)

    matched = make.smooth_edges([b], Fixed=[a])
    assert joint_orders([edge, *(e for e in matched.Shape.Edges if strays(e, edge) > 1e-6)]) == [2]
    assert type(edge.Curve) in [type(e.Curve) for e in matched.Shape.Edges]


def test_whole_closed_curves_stay_as_they_are(show):
    for edge in Part.makeCircle(5), periodic_part().Curve.toShape():
        smooth = make.smooth_edges([show(edge)])
        assert smooth.Reached and smooth.Shape.isClosed() and smooth.Deviation.Value == 0


def test_parts_and_links_place_their_edges(document, show):
    part = document.addObject("App::Part", "Part")
    inside = show(Part.Wire([first(), second()]))
    part.addObject(inside)
    link = document.addObject("App::Link", "Link")
    link.LinkedObject, link.Placement = part, Placement(Vector(0, 0, 50), Rotation())
    smooth, linked = make.smooth_edges([inside]), make.smooth_edges([(link, f"{inside.Name}.")])
    part.Placement = TILTED
    document.recompute()
    assert (smooth.Shape.Vertexes[0].Point - TILTED.Base).Length < 1e-9
    assert (linked.Shape.Vertexes[0].Point - Vector(0, 0, 50)).Length < 1e-9
    assert joint_orders(smooth.Shape.Edges) == joint_orders(linked.Shape.Edges) == [2]


def test_a_sketch_keeps_its_corners_and_still_makes_a_face(document):
    sketch = document.addObject("Sketcher::SketchObject", "Sketch")
    sketch.Placement = TILTED
    corners = [Vector(0, 0), Vector(20, 2), Vector(40, 0), Vector(20, 30)]
    for start, end in zip(corners, corners[1:] + corners[:1]):
        sketch.addGeometry(Part.LineSegment(start, end))
    smooth = make.smooth_edges([sketch])
    assert joint_orders(smooth.Shape.Edges) == [0, 0, 0, 2] and smooth.Reached
    assert Part.Face(smooth.Shape).isValid() and strays(smooth.Shape, sketch.Shape) <= smooth.Deviation.Value < 1
    smooth.CreaseAngle = 5
    document.recompute()
    assert joint_orders(smooth.Shape.Edges) == [0] * 4
    assert f"raise Crease Angle above {math.degrees(2 * math.atan(0.1)):.3g}°" in smooth.Summary


def test_a_joint_that_falls_short_says_why(show):
    smooth = make.smooth_edges([show(first(), "A"), show(second(), "B")], MaxDeviation=1e-4, MaxNewKnots=0)
    assert not smooth.Reached and "1 short" in smooth.Summary and joint_orders(smooth.Shape.Edges) == [0]
    assert smooth.Joints[0].startswith("A.Edge1 and B.Edge1: G0") and "deviation" in smooth.Joints[0]


def test_with_no_time_nothing_moves_and_the_joint_says_why(document, show):
    smooth = make.smooth_edges([show(first()), show(second())], TimeLimit=1e-9)
    assert not smooth.Reached and smooth.Deviation.Value == 0 and "time limit" in smooth.Joints[0]
    smooth.TimeLimit = 0
    document.recompute()
    assert smooth.Reached and joint_orders(smooth.Shape.Edges) == [2]


def test_a_wide_gap_is_closed_once_the_join_distance_covers_it(document, show):
    smooth = make.smooth_edges([show(first()), show(second(0.1))])
    assert "raise Join Distance" in smooth.Summary and joint_orders(smooth.Shape.Edges) == [] and not smooth.Reached
    smooth.JoinDistance = 0.2
    document.recompute()
    assert joint_orders(smooth.Shape.Edges) == [2] and len(smooth.Shape.Wires) == 1


def test_the_check_tells_the_orders_apart(show):
    line = Part.makeLine((-10, -10, 0), (0, 0, 0))
    beyond = bezier((60.0001, 0), (70, 0))
    check = make.continuity([show(Part.Compound([line, first(), second(), beyond]))])
    assert check.Summary == "3 joints: 1 gap, 1 G0, 1 G1"


def test_a_lost_source_is_an_error_with_a_sentence(document, show):
    wire = show(Part.Wire([first(), second()]), "Wire")
    smooth = make.smooth_edges([(wire, ["Edge1", "Edge2"])])
    wire.Shape = first()
    document.recompute()
    assert "Invalid" in smooth.State and not smooth.Reached and "Wire no longer has Edge2" in smooth.Summary
