import Part
import pytest
from FreeCAD import Vector
from judge import joint_orders, strays
from models import TILTED, outline, placed, sketch_of
from osculant_freecad import make


def kinds(shape):
    return [type(edge.Curve).__name__ for edge in shape.Edges]


def test_a_sketch_is_rounded_within_the_tolerance_and_follows_it(document):
    sketch = sketch_of(document)
    sketch.Placement = TILTED
    rounded = make.round_corners([sketch])
    assert kinds(rounded.Shape) == ["Line", "BSplineCurve"] * 5 and joint_orders(rounded.Shape.Edges) == [2] * 10
    assert rounded.Summary.startswith("10 joints") and "short" not in rounded.Summary
    assert rounded.Joints[0].startswith("Sketch.Edge1 and the transition at Sketch.Vertex2")
    assert 0.49 < strays(sketch.Shape, rounded.Shape) <= 0.5
    assert Part.Face(rounded.Shape).extrude(Vector(0, 0, 5)).isValid()

    rounded.Tolerance, rounded.Target = 0.1, "G1"
    document.recompute()
    assert kinds(rounded.Shape) == ["Line", "Circle"] * 5 and joint_orders(rounded.Shape.Edges) == [1] * 10
    assert 0.098 < strays(sketch.Shape, rounded.Shape) <= 0.1


def test_an_arc_stays_an_arc(show):
    wire = placed(outline("arc"), TILTED)
    rounded = make.round_corners([show(wire)], Tolerance=0.02).Shape
    (arc,) = (edge.Curve for edge in rounded.Edges if isinstance(edge.Curve, Part.Circle))
    assert arc.Radius == pytest.approx(60) and kinds(rounded).count("Line") == 3
    assert joint_orders(rounded.Edges) == [2] * 10 and strays(rounded, wire) <= 0.02


def test_picked_edges_of_several_objects_give_a_wire_for_each_path(show):
    box, lines = show(Part.makeBox(9, 9, 9)), [Part.makeLine((20, 0, 0), end) for end in ((30, 0, 0), (20, 9, 0))]
    rounded = make.round_corners([(box, ["Edge1", "Edge2"]), *map(show, lines)])
    assert [len(wire.Edges) for wire in rounded.Shape.Wires] == [3, 3] and rounded.Shape.isValid()
    assert joint_orders(rounded.Shape.Edges) == [2] * 4


def test_a_tolerance_of_nothing_is_named_and_the_shape_stays(document):
    rounded = make.round_corners([sketch_of(document)])
    rounded.Tolerance = 0
    document.recompute()
    assert not rounded.isValid() and "tolerance" in rounded.Summary and len(rounded.Shape.Edges) == 10


def test_a_branch_is_named(show):
    with pytest.raises(make.Unsuitable, match=r"3 edges meet at \(0, 0, 0\)"):
        make.round_corners([(show(Part.makeBox(9, 9, 9)), ["Edge1", "Edge4", "Edge9"])])
