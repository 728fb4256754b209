"""The documents in this folder are never saved again: every later workbench must open them.

format-1.FCStd was saved from `fill`. The workbench of commit aa70599 saved the others from `fill` and `build_on`, each
in the FreeCAD that it is named for.
"""

import zipfile
from pathlib import Path

import FreeCAD
import Part
import pytest
from FreeCAD import Vector
from judge import is_cut_off, joint_orders, seam_orders
from manual import blocks
from models import bezier, dense_arch, fillet_at, first, name_of, roof, roofs, second, sketch_of, tube
from osculant_freecad import make

FEATURES = ["Continuity", "SmoothEdges", "SmoothFaces", "Blend", "ShapeCurve", "ShapeSurface"]
RELEASED = ["released-0.20", "released-1.0", "released-1.1"]
# A point on the edge of each fillet.
POINTS = {"Fillet": Vector(60, 30, -4), "Fillet001": Vector(40, -15, -4)}


def fill(show):
    a, b, shell = show(first(), "A"), show(second(), "B"), show(Part.Shell(list(roofs())), "Shell")
    make.continuity([a, b])
    make.smooth_edges([b], Fixed=[a], Method="Least deviation")
    make.smooth_faces([shell], Target="G2")
    make.blend([(shell, "Face2"), show(roof(75, (0, -2, 3, 0)), "Beyond")], SecondTarget="G1")
    make.shape_curve([a], Lambda1=-1)
    make.shape_surface(UFamily="Adjustable", VFamily="C-Bézier", UK=3)


def build_on(document, show):
    """A fillet on a smoothed solid, and one on what is extruded from a smoothed sketch."""
    lids = [roof(0, (0, 4, 6, 6), 0), roof(30, (6, 6.5, 3, 0), 0)]
    walls = [face for face in Part.Shell(lids).extrude(Vector(0, 0, -10)).Faces if abs(face.CenterOfMass.x - 30) > 1]
    solid = show(Part.Solid(Part.makeShell([face.toNurbs().Faces[0] for face in walls])), "Solid")
    fillet_at(make.smooth_faces([solid]), POINTS["Fillet"])
    extruded = document.addObject("Part::Extrusion", "Extruded")
    extruded.Base, extruded.Dir, extruded.Solid = make.smooth_edges([sketch_of(document)]), Vector(0, 0, -8), True
    document.recompute()
    fillet_at(extruded, POINTS["Fillet001"])


@pytest.mark.parametrize("age", ["format-1", *RELEASED, "new"])
def test_a_saved_document_reopens_whole_and_recomputes(document, show, tmp_path, age):
    path = Path(__file__).with_name(f"{age}.FCStd")
    if age == "new":
        fill(show)
        path = tmp_path / "new.FCStd"
        document.saveAs(str(path))
        FreeCAD.closeDocument(document.Name)
    opened = FreeCAD.openDocument(str(path))
    features = [opened.getObject(name) for name in FEATURES]
    assert [type(each.Proxy).__name__ for each in features] == FEATURES
    # FreeCAD 1 itself touches every shape that an older version stored.
    assert [each.State for each in features] == [["Up-to-date"]] + [opened.A.State] * 5
    # Released blends chose their bulge by another rule, so only their corners stay.
    unchanged = [each for each in features[1:] if each != opened.Blend]
    lengths, corners = [each.Shape.Length for each in unchanged], [own.Point for own in opened.Blend.Shape.Vertexes]

    for each in opened.Objects:
        # What was saved without a window opens hidden, and only a shape on display has a mesh.
        each.Visibility = True
        each.touch()
    opened.recompute()
    assert [each.State for each in features] == [["Up-to-date"]] * 6
    assert [each.Shape.Length for each in unchanged] == pytest.approx(lengths, rel=1e-3)
    assert [own.Point.distanceToPoint(old) < 1e-6 for own, old in zip(opened.Blend.Shape.Vertexes, corners)] == [
        True
    ] * 4
    assert seam_orders(opened.SmoothFaces.Shape) == [2] and opened.Blend.Summary == "2 joints: 1 G1, 1 G2"
    assert opened.SmoothFaces.KeepDrafts == (age == "new") and opened.SmoothFaces.Simplify.Value == 0
    assert opened.ShapeCurve.Lambda1 == -1 and opened.ShapeSurface.UK == 3

    opened.B.Shape = bezier((30, 10), (40, 10), (50, 20), (70, 0))
    opened.recompute()
    assert opened.Continuity.Summary == "1 joint: 1 G1" and joint_orders(opened.SmoothEdges.Shape.Edges) == [2]


def test_fills_corners_and_simplified_splines_reopen_and_recompute(document, show, tmp_path):
    source = show(tube(), "Tube")
    make.fill([source], Target="G1", G0Edges=[(source, name_of(source.Shape, "Edge", (0, 0, 0)))])
    make.round_corners([sketch_of(document)], Target="G1", Tolerance=0.2)
    make.simplify([show(dense_arch(), "Arch")], MaxDegree=3)
    names = ["Fill", "RoundCorners", "Simplify"]
    saved = [(each.Summary, each.Shape.Length) for each in map(document.getObject, names)]
    document.saveAs(str(tmp_path / "new.FCStd"))
    FreeCAD.closeDocument(document.Name)

    opened = FreeCAD.openDocument(str(tmp_path / "new.FCStd"))
    features = [opened.getObject(name) for name in names]
    assert [(type(each.Proxy).__name__, each.State) for each in features] == [(name, ["Up-to-date"]) for name in names]
    for name in ("Tube", "Sketch", "Arch"):
        opened.getObject(name).Placement.Base = Vector(0, 0, 50)
    opened.recompute()
    assert [(each.Summary, pytest.approx(each.Shape.Length, 1e-3)) for each in features] == saved
    assert [round(each.Shape.Vertexes[0].Z) in (50, 70) for each in features] == [True] * 3
    assert opened.Fill.Shape.ShapeType == "Solid" and opened.Fill.Shape.isValid()


# FreeCAD 0.20 goes by numbers alone, and numbers what it sews otherwise than FreeCAD 1.
@pytest.mark.parametrize("age", RELEASED[:1] if FreeCAD.Version()[0] == "0" else RELEASED)
def test_stored_fillets_stay_on_their_edges(document, age):
    opened = FreeCAD.openDocument(str(Path(__file__).with_name(f"{age}.FCStd")))
    for each in opened.Objects:
        each.touch()
    opened.recompute()
    assert [name for name, point in POINTS.items() if is_cut_off(opened.getObject(name), point)] == list(POINTS)


def test_a_document_from_before_the_time_limit_gains_it_and_keeps_it(tmp_path):
    path = Path(__file__).with_name("format-1.FCStd")
    with zipfile.ZipFile(path) as archive:
        assert b"TimeLimit" not in archive.read("Document.xml")
    opened, names = FreeCAD.openDocument(str(path)), ["SmoothEdges", "SmoothFaces", "Blend"]
    features = [opened.getObject(name) for name in names]
    assert [(each.TimeLimit, each.State, each.FormatVersion) for each in features] == [(0, opened.A.State, 1)] * 3

    opened.recompute()
    for each in features:
        each.TimeLimit = 86400.5
    assert opened.recompute() == 3 and all(each.isValid() and "short" not in each.Summary for each in features)
    opened.saveAs(str(tmp_path / "limited.FCStd"))
    FreeCAD.closeDocument(opened.Name)
    reopened = FreeCAD.openDocument(str(tmp_path / "limited.FCStd"))
    assert [reopened.getObject(name).TimeLimit for name in names] == [86400.5] * 3


def test_a_newer_format_keeps_its_shape_and_is_not_recomputed(document, show):
    smooth = make.smooth_edges([show(first()), show(second())])
    smooth.FormatVersion, smooth.Target = 2, "G1"
    document.recompute()
    assert "newer Osculant" in smooth.getStatusString() and joint_orders(smooth.Shape.Edges) == [2]


@pytest.mark.parametrize("heading", ["Fill", "Round corners", "Simplify", "Macros"])
def test_the_manuals_macros(document, capsys, heading):
    (macro,), (printed,) = blocks(heading, "python"), blocks(heading, "text")
    exec(macro, {})
    assert capsys.readouterr().out == printed
