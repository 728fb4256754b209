"""Rounding corners, fitting and simplifying with build123d's shapes."""

import math

import build123d as bd
import kernel
import numpy as np
import pytest
from OCP.TopoDS import TopoDS_Edge
from test_build123d import seams

import osculant
from osculant import occt

PLACE = bd.Pos(30, -20, 10) * bd.Rot(20, 30, 40)


def legs():
    return [
        bd.Edge.make_line((0, 0), (20, 0)),
        bd.Edge.make_three_point_arc((20, 0), (24, 8), (20, 16)),
        bd.Edge.make_spline([(20, 16), (10, 13), (0, 16)]),
        bd.Edge.make_line((0, 16), (0, 0)),
    ]


def kinds(wire):
    return [edge.geom_type.name for edge in wire.edges()]


def strays(a, b):
    return max(b.distance_to(edge @ t) for edge in a.edges() for t in np.linspace(0, 1, 15))


def test_corners_become_g2_and_lines_and_arcs_stay_so():
    given = PLACE * bd.Wire(legs())
    made = occt.round_corners(given, 0.3)
    assert type(made) is bd.Wire and made.is_closed and kernel.is_valid(bd.Face(made))
    assert kinds(made) == ["LINE", "BSPLINE", "CIRCLE", "BSPLINE", "BSPLINE", "BSPLINE", "LINE", "BSPLINE"]
    assert made.edges()[2].radius == pytest.approx(10, abs=1e-9) and kernel.loosest(made) < 2e-7
    assert kernel.joints(made.edges()).shape == (8, 2) and kernel.joints(made.edges()).max() < 1e-6
    assert 0.29 < max(strays(given, made), strays(made, given)) <= 0.3


def test_g1_between_lines_is_an_arc():
    made = occt.round_corners(bd.Rectangle(20, 10).wire(), math.sqrt(2) - 1, "G1")
    assert kinds(made) == ["LINE", "CIRCLE"] * 4 and kernel.joints(made.edges())[:, 0].max() < 1e-6
    assert made.edges()[1].radius == pytest.approx(1, rel=0.02)


def test_loose_edges_come_in_any_order_and_the_first_gives_the_direction():
    a, b, c, _ = legs()
    made = occt.round_corners([b.reversed(), a, c], 0.3)
    assert not made.is_closed and kernel.is_valid(made) and kernel.joints(made.edges()).max() < 1e-6
    assert (made @ 0 - (0, 16, 0)).length < 1e-9 and (made @ 1).length < 1e-9


def test_each_path_gives_a_wire_and_a_smooth_one_stays():
    made = occt.round_corners(bd.Rectangle(20, 10) - bd.Circle(2), 0.3)
    assert type(made) is bd.Curve and kernel.is_valid(made)
    assert sorted(map(kinds, made.wires())) == [["CIRCLE"], ["LINE", "BSPLINE"] * 4]
    assert min(wire.length for wire in made.wires()) == pytest.approx(4 * math.pi)


def helix():
    return [bd.Vector(10 * math.cos(t), 10 * math.sin(t), t) for t in np.linspace(0, 5, 200)]


def test_points_are_fitted():
    edge = occt.fit(helix(), 1e-3, start_tangent=bd.Vector(0, 1, 0.1))
    assert type(edge) is bd.Edge and kernel.is_valid(edge) and kernel.poles(edge) < 30
    assert max(map(edge.distance_to, helix())) <= 1e-3 and (edge % 0).get_angle(bd.Vector(0, 1, 0.1)) < 1e-4
    ring = occt.fit([(math.cos(t), math.sin(t)) for t in np.arange(60) * math.pi / 30], 1e-4, closed=True)
    assert type(ring) is TopoDS_Edge and bd.Face(bd.Wire([bd.Edge(ring)])).area == pytest.approx(math.pi, rel=1e-3)


def test_a_wire_is_simplified_and_keeps_its_edges():
    points = helix()
    given = PLACE * bd.Wire([bd.Edge.make_spline(points), bd.Edge.make_line(points[-1], points[0])])
    made = occt.simplify(given, 1e-3)
    assert type(made) is bd.Wire and made.is_closed and kernel.is_valid(made) and kinds(made) == ["BSPLINE", "LINE"]
    assert kernel.poles(made.edges()[0]) < 20 and strays(given, made) <= 1e-3
    assert np.allclose(kernel.joints(made.edges()), kernel.joints(given.edges()), atol=1e-4)


def dense_face():
    rows = [[(x, y, 3 * math.sin(x / 9) * math.cos(y / 12)) for x in range(30)] for y in range(30)]
    return bd.Face.make_surface_from_array_of_points(rows, tol=1e-6, max_deg=3)


def assert_simpler(given, made, tolerance):
    assert kernel.poles(made) < kernel.poles(given) / 2
    steps = np.linspace(0.02, 0.98, 7)
    assert max(made.distance_to(given.position_at(u, v)) for u in steps for v in steps) <= tolerance


def test_a_face_is_simplified():
    given = PLACE * dense_face()
    made = occt.simplify(given, 0.01)
    assert type(made) is bd.Face and kernel.is_valid(made) and kernel.loosest(made) <= 0.01
    assert_simpler(given, made, 0.01)


def test_a_solid_is_simplified_and_its_seams_stay_as_they_are():
    arch = bd.Plane.XZ * bd.Spline([(x, 5 + 3 * math.sin(x / 9)) for x in np.linspace(0, 30, 120)])
    lid = bd.Face.make_surface_from_curves(arch.edge(), bd.Pos(Y=20) * arch.edge())
    block = bd.Pos(15, 10, 0) * bd.Box(26, 16, 30)
    given = bd.split(block, lid, bd.Keep.BOTTOM)
    made = occt.simplify(given, 0.01)
    assert type(made) is type(given) and kernel.is_valid(made) and kernel.loosest(made) < 1e-4
    assert [face.geom_type for face in made.faces()] == [face.geom_type for face in given.faces()]
    assert len(made.edges()) == len(given.edges()) and len(seams(made)) == len(seams(given))
    assert_simpler(*(solid.faces().filter_by(bd.GeomType.BSPLINE)[0] for solid in (given, made)), 0.01)


@pytest.mark.parametrize("tolerance", [0, -1, math.nan, math.inf])
def test_a_tolerance_must_be_positive(tolerance):
    wire = bd.Wire(legs())
    for function, shape in (occt.round_corners, wire), (occt.simplify, bd.Box(1, 1, 1)), (occt.fit, helix()):
        with pytest.raises(osculant.ArgumentError, match="tolerance"):
            function(shape, tolerance)


def test_what_cannot_be_rounded_is_named():
    for words, shape in [
        ("cannot branch", bd.Box(1, 1, 1)),
        ("no edges", []),
        ("turns straight back", bd.Polyline((0, 0), (2, 0), (1, 0))),
    ]:
        with pytest.raises(osculant.ArgumentError, match=words):
            occt.round_corners(shape, 0.1)
    with pytest.raises(osculant.ArgumentError, match="points"):
        occt.fit([], 0.1)
