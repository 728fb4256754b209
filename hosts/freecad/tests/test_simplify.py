import Part
import pytest
from FreeCAD import Vector
from judge import joint_orders, seam_orders, strays
from models import TILTED, dense_arch, dense_pad, first, placed, roofs, second
from osculant_freecad import make


def poles(shape):
    surfaces = [face.toNurbs().Faces[0].Surface for face in shape.Faces if not isinstance(face.Surface, Part.Plane)]
    if surfaces:
        return sum(surface.NbUPoles * surface.NbVPoles for surface in surfaces)
    return sum(getattr(edge.Curve, "NbPoles", 0) for edge in shape.Edges)


def test_a_spline_loses_control_points_and_keeps_its_joints(document, show):
    arch = dense_arch()
    end = arch.Vertexes[1].Point
    wire = placed(Part.Wire([arch, Part.makeLine(end, end + arch.tangentAt(arch.LastParameter) * 9)]), TILTED)
    simple = make.simplify([show(wire)])
    count = poles(simple.Shape)
    assert count < 12 and simple.Summary == f"122 control points became {count}"
    assert isinstance(simple.Shape.Edges[1].Curve, Part.Line) and joint_orders(simple.Shape.Edges) == [1]
    assert 0 < 0.9 * strays(wire, simple.Shape) <= simple.Deviation.Value <= 0.01

    simple.Tolerance, simple.MaxDegree = 1e-4, 3
    document.recompute()
    assert poles(simple.Shape) > count and simple.Shape.Edges[0].Curve.Degree == 3 and strays(wire, simple.Shape) < 1e-4


def test_a_solid_keeps_its_faces_and_edges(show):
    solid = dense_pad()
    simple = make.simplify([show(solid)])
    shape = simple.Shape
    assert shape.ShapeType == "Solid" and shape.isValid() and shape.getTolerance(1) < 1e-4
    assert poles(shape) < poles(solid) / 3 and seam_orders(shape, 1e-4) == seam_orders(solid)
    assert simple.Summary == f"{poles(solid)} control points became {poles(shape)}"
    assert strays(solid.slice(Vector(0, 0, 1), 7)[0], shape.Shells[0]) <= 0.01


def test_only_the_picked_faces_change(show):
    faces = [dense_arch().extrude(Vector(0, 0, 9)).translated(Vector(0, y)) for y in (0, 20)]
    shape = make.simplify([(show(Part.Compound(faces)), "Face2")]).Shape
    assert poles(shape.Faces[0]) == poles(faces[0]) > 3 * poles(shape.Faces[1])


def test_it_says_so_if_nothing_can_go(show):
    assert make.simplify([show(first())]).Summary.startswith("All 4 control points are needed")
    with pytest.raises(make.Unsuitable, match="Tolerance must be more than 0"):
        make.simplify([show(first())], Tolerance=0)


def test_smoothed_edges_and_faces_are_simplified_too(show):
    edges = [edge.Curve.toBSpline() for edge in (first(), second())]
    faces = [Part.BSplineSurface(), Part.BSplineSurface()]
    for surface, roof in zip(faces, roofs()):
        surface.buildFromPolesMultsKnots(roof.Surface.getPoles(), [4, 4], [4, 4], [0, 1], [0, 1], False, False, 3, 3)
    for step in range(1, 20):
        for curve, surface in zip(edges, faces):
            curve.insertKnot(step / 20)
            surface.insertVKnot(step / 20, 1, 0)
    for function, pieces, orders in (
        (make.smooth_edges, edges, lambda shape: joint_orders(shape.Edges)),
        (make.smooth_faces, faces, lambda shape: seam_orders(shape, 1e-6 * shape.BoundBox.DiagonalLength)),
    ):
        sources = [show(piece.toShape()) for piece in pieces]
        full, simple = (function(sources, Target="G2", Simplify=tolerance).Shape for tolerance in (0, 0.05))
        assert poles(simple) < poles(full) and orders(simple) == [2] and strays(full, simple) <= 0.05
