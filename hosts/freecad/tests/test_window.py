"""The commands, in a real window."""

import re
from pathlib import Path

import FreeCAD
import FreeCADGui as Gui
import Part
import pytest
from judge import joint_orders, seam_orders, stored
from models import TILTED, dense_arch, dense_pad, first, name_of, outline, pad, padded_body, roof, roofs, second, tube
from osculant_freecad import make
from PySide import QtCore, QtGui

IN_FORMAT_1 = ["Continuity", "SmoothEdges", "SmoothFaces", "Blend", "ShapeCurve", "ShapeSurface"]
NAMES = [*IN_FORMAT_1[:4], "Fill", "RoundCorners", "Simplify", *IN_FORMAT_1[4:]]


@pytest.fixture(autouse=True)
def no_traceback():
    """FreeCAD prints what a command or a view provider raises, and goes on."""
    Gui.activateWorkbench("OsculantWorkbench")
    log = Gui.getMainWindow().findChild(QtGui.QTextEdit, "Report view")
    Gui.updateGui()
    log.clear()
    yield
    Gui.updateGui()
    assert "Traceback" not in log.toPlainText()


def buttons():
    return Gui.getMainWindow().findChild(QtGui.QToolBar, "Osculant").actions()


def click(name, *picks):
    """Presses a button, and returns what it told the user."""
    Gui.Selection.clearSelection()
    for pick in picks:
        Gui.Selection.addSelection(*pick)
    Gui.runCommand(f"Osculant_{name}")
    boxes = [box for box in Gui.getMainWindow().findChildren(QtGui.QMessageBox) if box.isVisible()]
    told = "".join(box.text() for box in boxes)
    for box in boxes:
        box.close()
    return told


def colours_on_screen(path):
    view = Gui.ActiveDocument.ActiveView
    view.fitAll()
    view.saveImage(str(path), 400, 300, "White")
    image = QtGui.QImage(str(path))
    return {QtGui.QColor(image.pixel(x, y)).name() for x in range(400) for y in range(300)}


def test_every_command_has_a_button_with_an_icon():
    assert [button.objectName() for button in buttons()] == [f"Osculant_{name}" for name in NAMES]
    assert not any(button.icon().pixmap(24).isNull() for button in buttons())


@pytest.mark.parametrize("name", NAMES)
def test_it_says_what_to_select(name):
    assert "Open a document" in click(name)
    document = FreeCAD.newDocument()
    point = document.addObject("Part::Vertex", "Point")
    assert "Select " in click(name, (point,)) and document.Objects == [point]
    assert "Select " in click(name) or name.startswith("Shape")
    FreeCAD.closeDocument(document.Name)


def history(document):
    return [each.Name for each in document.Objects], document.UndoNames, document.RedoNames


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("kind", ["Part::Sphere", "Mesh::Cube", "Spreadsheet::Sheet", "App::Part", "PartDesign::Plane"])
def test_a_refusal_leaves_undo_and_redo_as_they_were(document, name, kind):
    document.openTransaction("Add")
    wrong = document.addObject(kind, "Wrong")
    document.recompute()
    document.commitTransaction()
    document.openTransaction("Rename")
    wrong.Label = "Renamed"
    document.commitTransaction()
    document.undo()
    before = history(document)
    assert "Select " in click(name, (wrong, "Face1") if kind == "Part::Sphere" else (wrong,))
    assert history(document) == before and before[1:] == (["Add"], ["Rename"])


def test_a_label_in_a_message_is_plain_text(document):
    sheet = document.addObject("Spreadsheet::Sheet", "Sheet")
    sheet.Label = "<h1>Sizes</h1>"
    Gui.Selection.addSelection(sheet)
    Gui.runCommand("Osculant_Blend")
    (box,) = (box for box in Gui.getMainWindow().findChildren(QtGui.QMessageBox) if box.isVisible())
    assert box.text().startswith("<h1>Sizes</h1> has no") and box.textFormat() == QtCore.Qt.PlainText
    box.close()


def loose_polyline():
    """Its lines meet only within their tolerance, which making a wire of them would widen."""
    lines = [Part.makeLine((0, 0, 0), (10, 10, 0)), Part.makeLine((10, 10, 9e-8), (20, 10, 0))]
    return Part.Compound([*lines, Part.makeLine((20, 10, 9e-8), (30, 0, 0))])


@pytest.mark.parametrize(
    ("name", "shapes"),
    [
        ("Continuity", roofs),
        ("Continuity", lambda: [first(), second()]),
        ("SmoothEdges", roofs),
        ("SmoothEdges", lambda: [pad("arc")]),
        ("SmoothFaces", roofs),
        ("SmoothFaces", lambda: [pad("arc")]),
        ("Blend", lambda: [roofs()[0], roof(45, (0, -2, 3, 0))]),
        ("Blend", lambda: [first(), second(20)]),
        ("Fill", lambda: [tube()]),
        ("Fill", lambda: [outline()]),
        ("RoundCorners", lambda: [loose_polyline()]),
        ("Simplify", lambda: [dense_arch()]),
        ("Simplify", lambda: [dense_pad()]),
        ("ShapeCurve", lambda: [loose_polyline()]),
        ("ShapeSurface", lambda: roofs()[:1]),
    ],
)
def test_a_command_makes_what_a_macro_makes_and_its_sources_can_still_be_saved(document, show, tmp_path, name, shapes):
    sources = [show(shape) for shape in shapes()]
    Gui.updateGui()
    before = stored(*sources)
    assert click(name, *((source,) for source in sources)) == ""
    clicked, function = document.getObject(name), getattr(make, re.sub("(?<=.)(?=[A-Z])", "_", name).lower())
    called = function(sources)
    assert stored(*sources) == before
    assert clicked.PropertiesList == called.PropertiesList
    assert getattr(clicked, "Joints", []) == getattr(called, "Joints", [])
    assert name == "Continuity" or stored(clicked) == stored(called)

    names, path = [source.Name for source in sources], str(tmp_path / "saved.FCStd")
    document.saveAs(path)
    FreeCAD.closeDocument(document.Name)
    opened = FreeCAD.openDocument(path)
    assert all(opened.getObject(each).Shape.isValid() for each in names)


def test_picked_faces_of_a_body_come_out_smooth(document):
    body = padded_body(document)
    document.recompute()
    assert click("SmoothFaces", (body, "Pad.Face1"), (body, "Pad.Face2")) == ""
    smooth = document.SmoothFaces.Shape
    assert max(seam_orders(body.Shape)) == 0 and seam_orders(smooth) == [0] * 14 + [1] and not document.Pad.Visibility
    assert smooth.ShapeType == "Solid" and smooth.isValid()


def test_a_picked_face_of_a_body_is_filled_anew_in_one_step_of_undo(document, tmp_path):
    body = padded_body(document)
    document.recompute()
    assert click("Fill", (body, f"Pad.{name_of(body.Shape, 'Face', (30, -15, 10))}")) == ""
    filled = document.Fill.Shape
    assert filled.ShapeType == "Solid" and filled.isValid() and filled.Volume == pytest.approx(body.Shape.Volume, 1e-3)
    assert not document.Pad.Visibility and "#ff8000" in colours_on_screen(tmp_path / "view.png")
    document.undo()
    assert document.getObject("Fill") is None and document.Pad.Visibility


def test_smoothing_picked_edges_in_a_part_is_one_step_of_undo(document, show):
    part, a, b = document.addObject("App::Part", "Part"), show(first()), show(second())
    part.Group, part.Placement = [a, b], TILTED
    assert click("SmoothEdges", (part, f"{a.Name}.Edge1"), (part, f"{b.Name}.Edge1")) == ""
    assert (document.SmoothEdges.Shape.Vertexes[0].Point - TILTED.Base).Length < 1e-9 and not a.Visibility
    document.undo()
    assert document.getObject("SmoothEdges") is None and a.Visibility
    document.redo()
    assert joint_orders(document.SmoothEdges.Shape.Edges) == [2] and not a.Visibility
    Gui.Selection.addSelection(document.SmoothEdges)
    Gui.runCommand("Std_Delete")
    assert document.getObject("SmoothEdges") is None and a.Visibility


def test_joints_are_coloured_by_what_they_reach(document, show, tmp_path):
    orange, green, picture = "#ff8000", "#1acc4d", tmp_path / "view.png"
    shell = show(Part.Shell(list(roofs())))
    click("Continuity", (shell,))
    assert colours_on_screen(picture) & {orange, green} == {orange}
    document.Continuity.Visibility = False
    click("SmoothFaces", (shell,))
    document.SmoothFaces.Target = "G2"
    document.recompute()
    assert seam_orders(document.SmoothFaces.Shape) == [2]
    assert colours_on_screen(picture) & {orange, green} == {green}

    document.saveAs(str(tmp_path / "saved.FCStd"))
    FreeCAD.closeDocument(document.Name)
    FreeCAD.openDocument(str(tmp_path / "saved.FCStd"))
    assert colours_on_screen(picture) & {orange, green} == {green}


def test_a_long_run_can_be_cancelled(document, show, monkeypatch):
    monkeypatch.setattr("osculant_freecad.progress._PATIENCE", 0)
    shell = show(Part.Shell(list(roofs())))
    QtCore.QTimer.singleShot(0, lambda: QtGui.QApplication.activeModalWidget().findChild(QtGui.QPushButton).click())
    assert click("SmoothFaces", (shell,)) == "Smoothing was cancelled." and document.Objects == [shell]
    assert QtGui.QApplication.activeModalWidget() is None


def test_a_document_saved_without_a_window_gets_its_icons(document):
    opened = FreeCAD.openDocument(str(Path(__file__).with_name("format-1.FCStd")))
    assert [Path(opened.getObject(name).ViewObject.Proxy.getIcon()).stem for name in IN_FORMAT_1] == IN_FORMAT_1
