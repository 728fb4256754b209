"""`osculant.occt` on the shapes of build123d, and on bare ones."""

import os
import re
from pathlib import Path

import build123d as bd
import kernel
import numpy as np
import pytest
from OCP.TopoDS import TopoDS_Shape

import osculant
from osculant import occt


def seams(shape):
    return kernel.seams(shape.faces(), lambda face: face.edges())


def kinked_loft():
    sections = [bd.Pos(Z=z) * bd.Ellipse(a, b) for z, a, b in ((0, 20, 12), (20, 19, 11.6), (40, 16.6, 10.8))]
    return bd.loft(sections, ruled=True)


def kinked_profile(height=10):
    rows = np.array([[(0, 0), (1, 1), (2, 1), (3, 1)], [(3, 1), (4, 1.05), (5, 0.8), (6, 0)]]) * (10, height)
    return bd.Face(bd.Wire([*(bd.Bezier(*map(tuple, row)) for row in rows), bd.Line((60, 0), (0, 0))]))


def assert_mended(given, made):
    assert type(made) is type(given) and kernel.is_valid(made)
    before, after = seams(given), seams(made)
    assert before[:, 1].max() > 1 and len(after) == len(before)
    assert after[:, 0].max() < 1e-4 and after[:, 1].max() < 0.06
    # On average the faces move by less than 0.05 % of the size.
    assert abs(made.volume - given.volume) < 5e-4 * given.bounding_box().diagonal * given.area
    assert np.allclose(tuple(made.center()), tuple(given.center()), atol=0.05)


def test_a_kinked_loft_comes_back_g1_and_valid(tmp_path):
    given = kinked_loft()
    given.label, given.color = "horn", bd.Color("red")
    made, result = occt.smooth(given)
    assert result.ok and (made.label, tuple(made.color)) == ("horn", tuple(given.color))
    assert_mended(given, made)
    assert (occt.analyze(given).ok, occt.analyze(made).ok) == (False, True)
    bd.export_step(made, tmp_path / "horn.step")
    assert seams(bd.import_step(tmp_path / "horn.step"))[:, 1].max() < 0.06
    assert (made - bd.Cylinder(3, 100)).volume == pytest.approx(made.volume - np.pi * 9 * 40, rel=1e-4)


def test_g2_is_reached_too():
    made, result = occt.smooth(kinked_loft(), target="G2")
    assert result.ok and kernel.is_valid(made) and seams(made)[:, 2].max() < 0.02


def test_a_pad_and_a_loft_of_a_kinked_sketch_are_mended():
    tops = kinked_profile(height=6), kinked_profile().scale(0.8)
    lofts = [bd.loft([kinked_profile(), bd.Pos(Z=20) * top]) for top in tops]
    for given in [bd.extrude(kinked_profile(), 20), *lofts]:
        assert_mended(given, occt.smooth(given)[0])


def test_a_draft_stays_unless_it_is_asked_for():
    turned = bd.revolve(bd.Pos(Y=5) * kinked_profile(), bd.Axis.X, 120)
    sections = [bd.Pos(Z=z) * bd.Rectangle(a, b) for z, a, b in ((0, 40, 24), (20, 39, 23.4), (40, 36.4, 21.6))]
    for given in turned, bd.loft(sections, ruled=True):
        kept, result = occt.smooth(given)
        assert result.ok and result.max_deviation == 0 and np.allclose(seams(kept), seams(given))
        assert_mended(given, occt.smooth(given, smooth_drafts=True)[0])


def test_bare_shapes_and_lists_keep_their_types():
    solid = kinked_loft().solid()
    for given in solid.wrapped, solid.shell().wrapped, bd.Compound([solid]).wrapped:
        made, result = occt.smooth(given)
        assert type(made) is type(given) and made.ShapeType() == given.ShapeType() and result.ok
        assert seams(bd.Compound.cast(made))[:, 1].max() < 0.06
    faces, _ = occt.smooth(solid.faces())
    assert type(faces) is bd.ShapeList and kernel.seams(faces, bd.Face.edges)[:, 1].max() < 0.06
    box = bd.Box(1, 2, 3).moved(bd.Pos(4, 5, 6))
    made, result = occt.smooth(box)
    assert type(made) is bd.Box and made.location == box.location and result.corners == 12


def test_an_assembly_keeps_its_parts_places_and_joints():
    parts = [bd.Pos(60 * index, 0, 0) * bd.Rot(0, 30 * index, 0) * kinked_loft().solid() for index in range(2)]
    parts[1].label = "second"
    bd.RigidJoint("top", parts[1], bd.Pos(80, 0, 35))
    given = bd.Compound(children=[parts[0], bd.Compound(children=[parts[1]]).move(bd.Pos(0, 50, 0))]).move(bd.Rot(Z=20))
    made, result = occt.smooth(given)
    assert result.ok and made.location == given.location
    assert_mended(given, made)
    for old, new in zip(given.descendants, made.descendants):
        assert_mended(old, new)
        assert new.location == old.location and new.label == old.label
    assert made.leaves[1].joints["top"].location == parts[1].joints["top"].location


def test_only_the_chosen_faces_move():
    given = kinked_loft()
    upper = given.faces().filter_by(bd.GeomType.PLANE, reverse=True).sort_by(bd.Axis.Z)[-1]
    made, result = occt.smooth(given, faces=upper, max_deviation=1)
    assert [bool(moved) for moved in result.faces] == [face.is_same(upper) for face in given.faces()]
    assert_mended(given, made)


def test_what_cannot_be_smoothed_is_named():
    with bd.BuildPart() as builder:
        bd.Box(1, 1, 1)
    with pytest.raises(TypeError, match=r"a BuildPart is no shape.*`part`"):
        occt.smooth(builder)
    for shape, words in (bd.Line((0, 0), (1, 1)), "no faces"), (TopoDS_Shape(), "null"), ([], "no faces"):
        with pytest.raises(osculant.ArgumentError, match=words):
            occt.analyze(shape)
    with pytest.raises(osculant.ArgumentError, match="faces of the shape itself"):
        occt.smooth(kinked_loft(), faces=builder.faces())
    with pytest.raises(TypeError, match="tolerance is no option"):
        occt.smooth(kinked_loft(), tolerance=1)


@pytest.mark.skipif("OSCULANT_TEST_DATA" not in os.environ, reason="OSCULANT_TEST_DATA is not set")
@pytest.mark.parametrize("name", ["777-onshape.step", "hand-distal.step"])
def test_a_real_model_stays_valid(name):
    given = bd.import_step(Path(os.environ["OSCULANT_TEST_DATA"], "cad", name))
    made, result = occt.smooth(given)
    assert not occt.analyze(given).ok and result.ok and occt.analyze(made).ok
    assert kernel.is_valid(made) and len(made.edges()) == len(given.edges())


PAGE = (Path(__file__).parents[4] / "docs" / "build123d.md").read_text()


@pytest.mark.parametrize("number", range(PAGE.count("```python")))
def test_the_manual_prints_what_it_says(capsys, number):
    code, printed = re.findall(r"```python\n(.*?)```\s*```text\n(.*?)```", PAGE, re.S)[number]
    exec(code, {})
    assert capsys.readouterr().out == printed
