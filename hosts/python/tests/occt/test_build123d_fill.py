"""Filling the holes of build123d's shapes."""

import math
import os
from pathlib import Path

import build123d as bd
import kernel
import numpy as np
import pytest
from OCP.TopoDS import TopoDS_Solid
from test_build123d import kinked_loft, kinked_profile, seams

import osculant
from osculant import occt


def without(solid, face):
    return [other for other in solid.faces() if not other.is_same(face)]


def rounded_box():
    return bd.fillet(bd.Box(30, 20, 10).edges(), 3)


def stepped():
    return bd.fillet((bd.Box(30, 20, 10) + bd.Pos(Z=8) * bd.Box(10, 10, 10)).edges(), 1.5)


def hill():
    return bd.Face.make_surface_from_array_of_points(
        [[(x, y, 3 * math.sin(x / 9) * math.cos(y / 12)) for x in range(0, 31, 5)] for y in range(0, 31, 5)]
    )


def patched():
    """A thick free-form sheet, with an oval face in its top."""
    top, cutter = hill(), bd.Pos(15, 15, -20) * bd.extrude(bd.Ellipse(7, 5), 40)
    others = bd.Solid.extrude(top, (0, 0, -8)).faces().sort_by_distance(top.center())[1:]
    return bd.Solid(bd.Shell([*others, *(top - cutter).faces(), *(top & cutter).faces()]))


def of_kind(kind, place=0):
    return lambda solid: solid.faces().filter_by(bd.GeomType[kind]).sort_by(lambda face: face.area)[place]


def tube():
    return bd.Cylinder(5, 20).faces().filter_by(bd.GeomType.CYLINDER)[0]


def assert_solid(made, faces, size):
    assert type(made) is bd.Solid and kernel.is_valid(made) and len(made.faces()) == faces
    assert made.volume > 0 and not made.is_inside(made.bounding_box().max * 9 + (99, 99, 99))
    assert kernel.loosest(made) < 1.2e-4 * size


SMOOTH_FACES = {
    "the corner of three fillets": (rounded_box, of_kind("SPHERE")),
    "a fillet": (rounded_box, of_kind("CYLINDER")),
    "a plane between fillets": (rounded_box, of_kind("PLANE")),
    "a fillet round a fillet": (stepped, of_kind("TORUS")),
    "a free-form face": (patched, lambda solid: solid.faces().filter_by(lambda face: len(face.edges()) < 4)[0]),
    "a moved corner": (lambda: bd.Pos(70, -40, 9) * bd.Rot(10, 20, 30) * rounded_box(), of_kind("SPHERE", 3)),
}


@pytest.mark.parametrize("name", SMOOTH_FACES)
def test_a_face_taken_out_of_a_solid_and_filled_sews_into_a_valid_solid(name, tmp_path):
    model, choose = SMOOTH_FACES[name]
    solid = model()
    face = choose(solid)
    made, result = occt.fill(without(solid, face), target="G1")
    assert_solid(made, len(solid.faces()), face.bounding_box().diagonal)
    before, after = seams(solid), seams(made)
    assert result.ok and len(after) == len(before) and after[:, 1].max() < 0.11
    assert made.faces()[result.joints[0].joint.a].area == pytest.approx(face.area, rel=0.1)
    bd.export_step(made, tmp_path / "filled.step")
    (again,) = bd.import_step(tmp_path / "filled.step").solids()
    assert kernel.is_valid(again) and again.volume == pytest.approx(solid.volume, rel=0.01)


@pytest.mark.parametrize("model", [lambda: bd.Box(3, 4, 5), kinked_loft, lambda: bd.extrude(kinked_profile(), 20)])
def test_a_face_between_sharp_edges_is_closed_too(model):
    solid = model()
    for face in solid.faces().filter_by(bd.GeomType.PLANE):
        made, _ = occt.fill(bd.Shell(without(solid, face)), target="G0")
        assert_solid(made, len(solid.faces()), face.bounding_box().diagonal)
        assert made.volume == pytest.approx(solid.volume, rel=1e-3)


def test_a_tube_gets_two_caps_of_equal_curvature():
    given = tube()
    given.label, given.color = "tube", bd.Color("red")
    made, result = occt.fill(given)
    assert_solid(made, 3, 10)
    assert result.ok and len(result.pieces) == 2 and (made.label, tuple(made.color)) == ("tube", tuple(given.color))
    assert len(seams(made)) == 2 and (seams(made).max(axis=0) < (1e-3, 0.11, 0.06)).all()
    assert made.bounding_box().size.Z > 24 and kernel.loosest(given) < 2e-7


def test_one_edge_stands_for_its_hole_and_targets_go_by_edge():
    given = tube()
    low, high = given.edges().filter_by(bd.GeomType.CIRCLE).sort_by(bd.Axis.Z)
    made, _ = occt.fill(given, high)
    assert type(made) is bd.Shell and made.bounding_box().max.Z > 12 and made.bounding_box().min.Z > -10.01
    made, result = occt.fill(given, targets={"G0": low})
    assert_solid(made, 3, 10)
    assert result.ok and made.bounding_box().min.Z > -10.01 and len(seams(made)) == 1
    # The report counts the result's own edges and faces.
    for joint in (report.joint for report in result.joints):
        assert round(made.edges()[joint.a_side].center().Z) == {"G0": -10, "G2": 10}[str(joint.target)]
        assert made.faces()[joint.b].geom_type == bd.GeomType.CYLINDER

    box = rounded_box()
    corner = of_kind("SPHERE")(box)
    edge = max(corner.edges(), key=lambda edge: edge.length)
    assert_solid(occt.fill(without(box, corner), edge, target="G1")[0], 26, 6)


def test_the_outline_of_a_sheet_is_no_hole():
    whole = hill()
    sheet = (whole - bd.Pos(9, 9) * bd.Cylinder(3, 40) - bd.Pos(20, 20) * bd.Box(6, 8, 40)).face()
    made, result = occt.fill(sheet)
    assert type(made) is bd.Shell and kernel.is_valid(made) and len(made.faces()) == 3 and result.ok
    assert made.area == pytest.approx(whole.area, rel=1e-3) and seams(made)[:, 1].max() < 0.11


def test_loose_faces_and_bare_edges_become_one_shell():
    left, right = (bd.Pos(X=x) * bd.Rot(Y=tilt) * bd.Rectangle(4, 6).face() for x, tilt in ((-6, -20), (6, 20)))
    inner = left.edges().sort_by(bd.Axis.X)[-1], right.edges().sort_by(bd.Axis.X)[0]
    ends = [edge.vertices().sort_by(bd.Axis.Y) for edge in inner]
    rails = [
        bd.Spline([tuple(a), tuple(b)], tangents=[(1, 0, math.tan(math.radians(tilt))) for tilt in (20, -20)])
        for a, b in zip(*ends)
    ]
    # One of them is upside down, and must turn over to agree with the other.
    made, result = occt.fill([left, -right], [*inner, *rails], target="G1")
    assert type(made) is bd.Shell and kernel.is_valid(made) and len(made.edges()) == 10 and result.ok
    assert all(face.normal_at().Z > 0.9 for face in made.faces())
    assert len(seams(made)) == 2 and seams(made)[:, 1].max() < 0.11


def test_bare_edges_in_any_order_give_a_face():
    corners = [(0, 0, 0), (10, 0, 3), (10, 10, 0), (0, 10, 3)]
    lines = [bd.Edge.make_line(corners[a], corners[b]) for a, b in ((0, 1), (2, 3), (2, 1), (0, 3))]
    for given in lines, bd.Wire(lines):
        made, result = occt.fill(given)
        assert type(made) is bd.Face and kernel.is_valid(made) and result.ok
        assert made.distance_to((5, 5, 1.5)) < 0.01 and 100 < made.area < 106


def test_a_compound_stays_one_and_a_bare_shape_stays_bare():
    box = bd.Pos(X=30) * bd.Box(1, 2, 3).solid()
    made, _ = occt.fill(bd.Compound([tube(), box]))
    assert type(made) is bd.Part and kernel.is_valid(made) and made.solids()[1].volume == pytest.approx(6)
    assert len(made.solids()) == 2 and type(occt.fill(tube().wrapped)[0]) is TopoDS_Solid


def test_what_cannot_be_filled_is_named():
    box, line = bd.Box(1, 1, 1), bd.Line((0, 0), (1, 2))
    for words, shape, *edges in [
        ("no hole: it is closed", box),
        ("no hole, only an outline", bd.Rectangle(1, 1)),
        ("has a face on both sides", box, box.faces()[0].edges()),
        (r"no closed loop: they end at \(0, 0, 0\) and at \(1, 2, 0\)", line),
        ("edges has no edges", tube(), []),
        ("has no edges", bd.Vertex(0, 0, 0)),
    ]:
        with pytest.raises(osculant.ArgumentError, match=words):
            occt.fill(shape, *edges)
    with pytest.raises(osculant.ArgumentError, match="is no side of a hole"):
        occt.fill(tube(), targets={"G1": line})
    with pytest.raises(osculant.ArgumentError, match="G7"):
        occt.fill(tube(), target="G7")


def test_a_fill_that_misses_its_edges_is_not_passed_off_as_one():
    turns = np.arange(48) * math.pi / 24
    # Sixteen control points cannot follow twelve waves.
    frill = bd.Spline([(9 * math.cos(t), 9 * math.sin(t), math.sin(12 * t)) for t in turns], periodic=True)
    with pytest.raises(osculant.Error, match="no face was found that closes the hole"):
        occt.fill(frill, max_degree=3, max_new_knots=0)


@pytest.mark.skipif("OSCULANT_TEST_DATA" not in os.environ, reason="OSCULANT_TEST_DATA is not set")
@pytest.mark.parametrize("name", ["keycap.step", "expansion-card.stp"])
def test_faces_of_a_real_solid_are_filled(name):
    solids = bd.import_step(Path(os.environ["OSCULANT_TEST_DATA"], "cad", name)).solids()
    solid = max(solids, key=lambda solid: len(solid.faces()))
    # A face that closes on itself, or has a hole, leaves two loops.
    discs = solid.faces().filter_by(lambda face: len(face.wires()) == 1 and len(face.edges()) == len(face.vertices()))
    for index in np.random.default_rng(1).permutation(len(discs))[:8]:
        made, _ = occt.fill(without(solid, discs[index]), target="G1")
        assert type(made) is bd.Solid and kernel.is_valid(made) and len(made.faces()) == len(solid.faces())
        assert made.volume == pytest.approx(solid.volume, rel=0.05)
