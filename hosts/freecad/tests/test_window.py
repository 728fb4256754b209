"""The commands, in a real window."""

from pathlib import Path

import FreeCAD
import FreeCADGui as Gui
import Part
import pytest
from judge import joint_orders, seam_orders
from models import TILTED, first, roofs, second
from PySide import QtCore, QtGui

NAMES = ["Continuity", "SmoothEdges", "SmoothFaces", "Blend", "ShapeCurve", "ShapeSurface"]


@pytest.fixture(autouse=True)
def no_traceback():
    """FreeCAD prints what a command or a view provider raises, and goes on."""
    Gui.activateWorkbench("OsculantWorkbench")
    log = Gui.getMainWindow().findChild(QtGui.QTextEdit, "Report view")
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
    assert [Path(opened.getObject(name).ViewObject.Proxy.getIcon()).stem for name in NAMES] == NAMES
