import math

import Part
import pytest
from FreeCAD import Vector
from judge import seam_orders, volume
from models import TILTED, name_of, open_box, pad, placed, roof, rounded_box, tube
from osculant_freecad import make

# Within the tolerances that the judge has, which are finer than a fill's own.
FINE = {"AngleTolerance": 0.04, "CurvatureTolerance": 0.008}
GAP = 2e-3


def assert_solid(feature, faces):
    """FreeCAD finds any shape valid if its edges are loose enough."""
    shape = feature.Shape
    assert shape.ShapeType == "Solid" and shape.isValid() and len(shape.Faces) == faces
    assert shape.Volume > 0 and shape.getTolerance(1) < 1e-4 * shape.BoundBox.DiagonalLength


def free_edges(shape):
    return [
        f"Edge{number}"
        for number, edge in enumerate(shape.Edges, 1)
        if len(shape.ancestorsOfType(edge, Part.Face)) == 1 and not edge.Degenerated
    ]


@pytest.mark.parametrize("how", ["whole", "one edge", "all edges", "loose faces", "inside out"])
def test_the_corner_of_a_rounded_box_is_filled_and_closes_it(show, how):
    shell = placed(open_box().reversed() if how == "inside out" else open_box(), TILTED)
    if how == "loose faces":
        sources = [show(face.copy()) for face in shell.Faces]
    else:
        sources = [(show(shell), {"one edge": free_edges(shell)[:1], "all edges": free_edges(shell)}.get(how, []))]
    fill = make.fill(sources, Target="G1", **FINE)
    assert_solid(fill, 26)
    assert min(seam_orders(fill.Shape, GAP)) == 1 and fill.Reached and fill.Summary.startswith("3 joints")
    assert volume(fill.Shape) == pytest.approx(volume(rounded_box()), rel=1e-3)
    assert (fill.Shape.CenterOfMass - Vector(15, 10, 5)).Length < 0.02


@pytest.mark.parametrize("point", [(0, 0, 0), (15, 0, 0), (15, 10, 10)])
def test_a_picked_face_is_replaced(show, point):
    box = rounded_box()
    fill = make.fill([(show(box), name_of(box, "Face", point))], Target="G1", **FINE)
    assert_solid(fill, 26)
    assert [isinstance(face.Surface, Part.BSplineSurface) for face in fill.Shape.Faces].count(True) == 1
    assert min(seam_orders(fill.Shape, GAP)) == 1 and volume(fill.Shape) == pytest.approx(volume(box), rel=0.01)


def test_two_picked_faces_become_one(show):
    solid = pad()
    assert_solid(make.fill([(show(solid), ["Face1", "Face2"])], Target="G0"), len(solid.Faces) - 1)


def test_each_side_has_its_own_continuity_and_follows_its_source(document, show):
    source = show(tube(), "Tube")
    low = name_of(source.Shape, "Edge", (0, 0, 0))
    fill = make.fill([source], **FINE)
    assert_solid(fill, 3)
    assert seam_orders(fill.Shape, GAP) == [2, 2] and fill.Summary == "2 joints: 2 G2"

    fill.G0Edges = [(source, low)]
    source.Placement.Base = Vector(0, 0, 7)
    document.recompute()
    assert seam_orders(fill.Shape, GAP) == [0, 2] and fill.Shape.optimalBoundingBox().ZMin == pytest.approx(7, abs=0.01)
    assert any(line.startswith(f"the fill and Tube.{low}: G0") for line in fill.Joints) and fill.Reached


def test_a_sharp_side_stays_a_corner(show):
    fill = make.fill([show(Part.Shell(Part.makeBox(3, 4, 5).Faces[1:]))])
    assert_solid(fill, 6)
    assert fill.Shape.Volume == pytest.approx(60) and fill.Reached and fill.Summary == "4 joints: 4 G0"
    assert all(line.endswith("A corner.") for line in fill.Joints)


def test_a_side_that_falls_short_says_why(show):
    source = show(Part.Shell(Part.makeBox(3, 4, 5).Faces[1:]))
    fill = make.fill([source], G1Edges=[(source, free_edges(source.Shape)[0])])
    assert not fill.Reached and "short" in fill.Summary and "Falls short. " in fill.Joints[0]


def test_faces_and_bare_edges_of_several_objects_become_one_shell(show):
    left, right = roof(0, (0, 4, 6, 6), 0), roof(45, (6, 6, 3, 0), 0).reversed()
    rails = [show(Part.makeLine((30, y, 6), (45, y, 6))) for y in (0, 30)]
    sides = [(show(face), name_of(face, "Edge", (37, 15, 6))) for face in (left, right)]
    fill = make.fill([*sides, *rails], Target="G1")
    assert fill.Shape.ShapeType == "Shell" and fill.Shape.isValid() and len(fill.Shape.Edges) == 10
    assert seam_orders(fill.Shape, GAP) == [1, 1]
    alone = make.fill([*sides, *rails], Target="G1", Sew=False).Shape
    assert alone.ShapeType == "Face" and alone.isValid() and alone.Area == pytest.approx(450, rel=1e-3)


def test_a_bare_wire_gives_a_face(show):
    face = make.fill([show(Part.makePolygon([(0, 0, 0), (10, 0, 3), (10, 10, 0), (0, 10, 3), (0, 0, 0)]))]).Shape
    assert face.ShapeType == "Face" and face.isValid() and face.distToShape(Part.Vertex(5, 5, 1.5))[0] < 0.01


def test_an_edge_of_two_faces_goes_on_from_the_one_that_heads_for_the_hole_or_is_picked(show):
    pipe = Part.makeCylinder(9, 20).cut(Part.makeCylinder(5, 20))
    source = show(pipe)
    rim = next(
        f"Edge{number}"
        for number, edge in enumerate(pipe.Edges, 1)
        if edge.CenterOfMass.z > 19 and edge.Length == pytest.approx(10 * math.pi)
    )
    bore = next(
        f"Face{number}" for number, face in enumerate(pipe.Faces, 1) if face.Area == pytest.approx(200 * math.pi)
    )
    lid, dome = make.fill([(source, rim)]), make.fill([(source, [rim, bore])])
    assert lid.Shape.ShapeType == "Face" and lid.Shape.Area == pytest.approx(25 * math.pi, rel=1e-3)
    assert dome.Shape.Area > 40 * math.pi and lid.Summary == dome.Summary == "1 joint: 1 G2"
    assert lid.Proxy.replaced(lid) == []


def test_what_cannot_be_filled_is_named(document, show):
    plate = show(Part.makeBox(9, 9, 1).cut(Part.makeCylinder(1, 1, Vector(4, 4))))
    for words, sources in [
        ("no hole: it is closed", [plate]),
        ("borders no hole", [(plate, name_of(plate.Shape, "Edge", (0, 0, 0.5)))]),
        ("has a hole in it", [(plate, name_of(plate.Shape, "Face", (4.5, 4.5, 1)))]),
        (r"no closed loop: they end at \(0, 0, 0\)", [show(Part.makePolygon([(0, 0, 0), (5, 0, 0), (5, 5, 0)]))]),
    ]:
        before = document.Objects
        with pytest.raises(make.Unsuitable, match=words):
            make.fill(sources)
        assert document.Objects == before
