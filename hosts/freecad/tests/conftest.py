import FreeCAD
import pytest

# The tests that need a window run with one, and all others without.
collect_ignore_glob = ["test_[!w]*.py"] if FreeCAD.GuiUp else ["test_window.py"]


@pytest.fixture
def document():
    made = FreeCAD.newDocument()
    made.UndoMode = 1
    yield made
    for name in FreeCAD.listDocuments():
        FreeCAD.closeDocument(name)


@pytest.fixture
def show(document):
    """Adds a shape to the document."""

    def add(shape, name="Shape"):
        feature = document.addObject("Part::Feature", name)
        feature.Shape = shape
        document.recompute()
        return feature

    return add
