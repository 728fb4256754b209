"""`osculant.occt` on the shapes and workplanes of CadQuery."""

import math

import cadquery as cq
import kernel
import pytest

from osculant import occt


def worst_angle(shape):
    return kernel.seams(shape.Faces(), cq.Face.Edges)[:, 1].max()


def kinked_loft():
    sections = cq.Workplane().ellipse(20, 12).workplane(20).ellipse(19, 11.6).workplane(20).ellipse(16.6, 10.8)
    return sections.loft(ruled=True)


def test_a_workplane_comes_back_as_one_that_work_goes_on_from():
    given = kinked_loft()
    made, result = occt.smooth(given)
    assert type(made) is cq.Workplane and result.ok and kernel.is_valid(made.val())
    assert worst_angle(given.val()) > 1 and worst_angle(made.val()) < 0.06
    drilled = made.faces(">Z").workplane().hole(6).val()
    assert kernel.is_valid(drilled) and len(drilled.Faces()) == 5 and worst_angle(drilled) < 0.06


def test_a_shape_keeps_its_type_its_label_and_its_place():
    solid = kinked_loft().solids().val().moved(cq.Location((5, 6, 7), (1, 1, 0), 30))
    for given in solid, solid.Shells()[0], cq.Compound.makeCompound([solid]):
        given.label = "horn"
        made, result = occt.smooth(given)
        assert type(made) is type(given) and made.label == "horn" and kernel.is_valid(made)
        assert result.ok and worst_angle(made) < 0.06
        assert (made.Center() - given.Center()).Length < 0.05
        assert made.location().toTuple() == given.location().toTuple()
        assert not occt.analyze(given).ok


def test_an_assembly_and_a_bare_workplane_are_refused_with_advice():
    with pytest.raises(TypeError, match="toCompound"):
        occt.smooth(cq.Assembly(kinked_loft()))
    with pytest.raises(ValueError, match="no faces"):
        occt.smooth(cq.Workplane())


def test_a_tube_is_capped_and_work_goes_on_from_it():
    tube = cq.Workplane().circle(5).extrude(20).faces("not >Z")
    made, result = occt.fill(tube)
    solid = made.val()
    assert type(made) is cq.Workplane and type(solid) is cq.Solid and kernel.is_valid(solid) and result.ok
    assert worst_angle(solid) < 0.1 and solid.Volume() > 25 * 20 * math.pi
    assert kernel.is_valid(made.faces("<Z").workplane().hole(2, 5).val())


def test_paths_are_rounded_fitted_and_simplified():
    rounded = occt.round_corners(cq.Workplane().rect(20, 10), 0.5)
    assert type(rounded.val()) is cq.Wire and (kernel.joints(rounded.val().Edges()) < 1e-6).all()
    assert 390 < rounded.extrude(2).val().Volume() < 400
    points = [cq.Vector(t, math.sin(t)) for t in (step / 20 for step in range(100))]
    for edge in occt.fit(points, 1e-3), occt.simplify(cq.Edge.makeSpline(points), 1e-3):
        assert type(edge) is cq.Edge and kernel.poles(edge) < 15
        assert max(edge.distance(cq.Vertex.makeVertex(*point.toTuple())) for point in points) <= 1e-3
