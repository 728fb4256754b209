"""What is built on a result keeps its references when the result is numbered anew.

Each change also moves the sources, for FreeCAD would find an element that stays in place with no name at all.
"""

import FreeCAD
import Part
import pytest
from FreeCAD import Vector
from judge import is_cut_off
from models import bezier, fillet_at, first, padded_body, roof, roofs, second, sketch_of
from osculant_freecad import make, naming

pytestmark = pytest.mark.skipif(FreeCAD.Version()[0] == "0", reason="Element maps came with FreeCAD 1.0")

SHIFT = Vector(3, 4, 5)


def reverse_sources(result):
    result.Sources = result.Sources[::-1]


def drill(result):
    hole = result.Document.Body.newObject("PartDesign::SubtractiveCylinder", "Hole")
    hole.Radius, hole.Height, hole.Placement.Base = 2, 50, Vector(45, -15, -5)


def redraw_a_line(result):
    sketch = result.Document.Sketch
    line = sketch.Geometry[0]
    sketch.delGeometry(0)
    sketch.addGeometry(line)


# How each result is made, how it is renumbered, and a corner of it that this leaves alone.
CASES = {
    "solid": (lambda document, show: make.smooth_faces([padded_body(document)]), drill, (60, 2, 20)),
    "wire": (lambda document, show: make.smooth_edges([sketch_of(document)]), redraw_a_line, (40, -15, 0)),
    "open wire": (
        lambda document, show: make.smooth_edges([show(first()), show(second().reversed())]),
        reverse_sources,
        (0, 0, 0),
    ),
    "sewn faces": (lambda document, show: make.smooth_faces(map(show, roofs())), reverse_sources, (0, 0, 0)),
    "whole patches": (
        lambda document, show: make.smooth_faces(map(show, roofs()), KeepFarEnds="G1"),
        reverse_sources,
        (0, 0, 0),
    ),
    "blend curve": (
        lambda document, show: make.blend([show(first()), show(bezier((50, 12), (60, 12), (70, 0)))]),
        reverse_sources,
        (30, 10, 0),
    ),
    "blend surface": (
        lambda document, show: make.blend([show(roof(0, (0, 4, 6, 6))), show(roof(45, (3, 1, 3, 0)))]),
        reverse_sources,
        (30, 0, 6),
    ),
    "fill": (lambda document, show: make.fill([sketch_of(document)]), redraw_a_line, (40, -15, 0)),
    "filled solid": (
        lambda document, show: make.fill(map(show, Part.makeBox(30, 20, 10, Vector(0, 0, -10)).Faces[1:])),
        reverse_sources,
        (0, 0, 0),
    ),
    "rounded corners": (
        lambda document, show: make.round_corners([show(first()), show(Part.makeLine((30, 40, 0), (30, 10, 0)))]),
        reverse_sources,
        (0, 0, 0),
    ),
    "simplified wire": (
        lambda document, show: make.simplify([show(first()), show(second(20))]),
        reverse_sources,
        (0, 0, 0),
    ),
    "simplified faces": (lambda document, show: make.simplify(map(show, roofs())), reverse_sources, (0, 0, 0)),
    "shape curve": (
        lambda document, show: make.shape_curve(show(Part.Vertex(pole)) for pole in first().Curve.getPoles()),
        reverse_sources,
        (0, 0, 0),
    ),
    "shape surface": (
        lambda document, show: make.shape_surface(show(Part.makePolygon(row)) for row in roofs()[0].Surface.getPoles()),
        reverse_sources,
        (0, 0, 0),
    ),
}


def change(result, renumber):
    renumber(result)
    for source, _ in result.Sources:
        source.Placement.Base += SHIFT
    result.Document.recompute()
    assert result.isValid()


def reopened(document, tmp_path):
    path = str(tmp_path / "saved.FCStd")
    document.saveAs(path)
    FreeCAD.closeDocument(document.Name)
    opened = FreeCAD.openDocument(path)
    for each in opened.Objects:
        each.touch()
    opened.recompute()
    return opened


def solid_from(base):
    """Extrudes a wire to a sheet, and a sheet to a solid."""
    while not base.Shape.Solids:
        extruded = base.Document.addObject("Part::Extrusion", "Extruded")
        is_flat = abs(base.Shape.BoundBox.ZLength) < 1e-6 or not any(
            face.normalAt(0, 0).z == 0 for face in base.Shape.Faces
        )
        extruded.Base, extruded.Solid = base, base.Shape.isClosed()
        extruded.Dir = Vector(0, 0, -8) if is_flat else Vector(0, -8, 0)
        base.Document.recompute()
        base = extruded
    return base


@pytest.mark.parametrize("state", ["open", "reopened", "without a map"])
@pytest.mark.parametrize("case", CASES)
def test_a_fillet_stays_on_its_edge(document, show, tmp_path, monkeypatch, case, state):
    build, renumber, corner = CASES[case]
    monkeypatch.setattr(naming, "HAS_MAPS", state != "without a map")
    result, point = build(document, show), Vector(*corner) - Vector(0, 0, 4)
    name, base = result.Name, solid_from(result)
    fillet = fillet_at(base, point)
    assert is_cut_off(fillet, point) and not is_cut_off(base, point)

    if state == "reopened":
        document = reopened(document, tmp_path)
    change(document.getObject(name), renumber)
    assert not is_cut_off(document.Fillet.Base, point + SHIFT)
    assert is_cut_off(document.Fillet, point + SHIFT) == (state != "without a map")


@pytest.mark.parametrize("case", [case for case in CASES if CASES[case][1] is reverse_sources])
def test_every_element_is_found_again(document, show, tmp_path, case):
    result = CASES[case][0](document, show)
    kinds = "Face", "Edge", "Vertex"
    names = [f"{kind}{n + 1}" for kind in kinds for n in range(result.Shape.countElement(kind))]
    centres = [result.Shape.getElement(name).BoundBox.Center for name in names]
    holder = document.addObject("App::FeaturePython", "Holder")
    holder.addProperty("App::PropertyLinkSub", "Held")
    holder.Held = result, names

    holder = reopened(document, tmp_path).Holder
    change(holder.Held[0], reverse_sources)
    result, found = holder.Held
    assert found != names
    for name, centre in zip(found, centres):
        assert (result.Shape.getElement(name).BoundBox.Center - centre - SHIFT).Length < 1e-3


@pytest.mark.parametrize("case", CASES)
def test_a_recompute_changes_no_name_further_on(document, show, case):
    result = CASES[case][0](document, show)
    solid = solid_from(result)
    names = solid.Shape.ElementMap
    result.touch()
    document.recompute()
    assert solid.Shape.ElementMap == names and len(names) >= len(solid.Shape.Faces + solid.Shape.Edges)


def test_a_source_is_followed_while_it_is_there_and_missed_when_it_is_gone(document):
    sketch = sketch_of(document)
    smooth = make.smooth_edges([(sketch, ["Edge2", "Edge3", "Edge4"])])
    change(smooth, redraw_a_line)
    assert smooth.Sources == [(sketch, ("Edge1", "Edge2", "Edge3"))] and smooth.Summary == "2 joints: 1 G0, 1 G2"
    sketch.delGeometry(2)
    document.recompute()
    assert not smooth.isValid() and "Sketch no longer has Edge3" in smooth.Summary


def test_a_body_on_a_result_keeps_its_chamfer_on_an_edge_that_moved(document, tmp_path):
    smooth = make.smooth_faces([padded_body(document)])
    body = document.addObject("PartDesign::Body", "Onward")
    body.BaseFeature = smooth
    document.recompute()
    rim = Vector(45, 7.3, 20)
    distances = [(edge.CenterOfMass - rim).Length for edge in body.Tip.Shape.Edges]
    picked = body.Tip, [f"Edge{distances.index(min(distances)) + 1}"]
    chamfer = body.newObject("PartDesign::Chamfer", "Chamfer")
    chamfer.Base = picked
    document.recompute()

    document = reopened(document, tmp_path)
    document.Pad.Length = 30
    drill(document.SmoothFaces)
    document.recompute()
    base, (name,) = document.Chamfer.Base
    assert name != picked[1][0] and (base.Shape.getElement(name).CenterOfMass - rim - Vector(0, 0, 10)).Length < 1
    assert is_cut_off(document.Chamfer, Vector(45, 8, 30)) and document.Chamfer.Shape.isValid()
