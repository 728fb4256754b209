"""The buttons."""

from __future__ import annotations

from typing import Any, Callable

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from . import features, make
from .sources import Unsuitable
from .workbench import icon


class Command:
    def __init__(self, kind: type[features.Feature], function: Callable[..., Any], text: str, tip: str) -> None:
        self.name, self.kind, self.function = f"Osculant_{kind.__name__}", kind, function
        self.text, self.tip = text, f"{tip}. {kind.SELECT}"

    def GetResources(self) -> dict[str, str]:
        return {"MenuText": self.text, "ToolTip": self.tip, "Pixmap": icon(self.kind.__name__)}

    def IsActive(self) -> bool:
        """Whatever is selected, so that a click can say what to select."""
        return not FreeCADGui.Control.activeDialog()

    def Activated(self) -> None:
        for box in FreeCADGui.getMainWindow().findChildren(QtGui.QMessageBox, "Osculant"):
            box.close()
        document = FreeCAD.ActiveDocument
        if document is None:
            self._tell(f"Open a document first. {self.kind.SELECT}")
            return
        # Unresolved, each pick has its whole path through parts and links, and with that its placement.
        picks = [(pick.Object, pick.SubElementNames) for pick in FreeCADGui.Selection.getSelectionEx("", 0, True)]
        document.openTransaction(self.text)
        try:
            feature = self.function(picks)
            for source in feature.Proxy.replaced(feature):
                source.object.Visibility = False
        except Exception as error:
            document.abortTransaction()
            if not isinstance(error, Unsuitable):
                raise
            self._tell(str(error))
            return
        document.commitTransaction()
        FreeCADGui.Selection.clearSelection()
        message = getattr(feature, "Summary", "") if picks else f"It has points of its own. {self.kind.SELECT}"
        if message == features.NOTHING_MEETS:
            self._tell(message)
        elif message:
            FreeCAD.Console.PrintMessage(f"{feature.Label}: {message}\n")
            FreeCADGui.getMainWindow().statusBar().showMessage(f"{feature.Label}: {message}", 10_000)

    def _tell(self, sentence: str) -> None:
        FreeCAD.Console.PrintMessage(f"{self.text}: {sentence}\n")
        box = QtGui.QMessageBox(QtGui.QMessageBox.Information, self.text, sentence, parent=FreeCADGui.getMainWindow())
        box.setAttribute(QtCore.Qt.WA_DeleteOnClose)
        box.setObjectName("Osculant")
        box.setModal(False)
        box.show()


COMMANDS = [
    Command(features.Continuity, make.continuity, "Check continuity", "Colours each joint by what it reaches"),
    Command(features.SmoothEdges, make.smooth_edges, "Smooth edges", "Makes the joints between edges smooth"),
    Command(features.SmoothFaces, make.smooth_faces, "Smooth faces", "Makes the seams between faces smooth"),
    Command(features.Blend, make.blend, "Blend", "Bridges a gap with a curve or a surface"),
    Command(features.ShapeCurve, make.shape_curve, "Shape-parameter curve", "Makes a curve with shape parameters"),
    Command(
        features.ShapeSurface, make.shape_surface, "Shape-parameter surface", "Makes a surface with shape parameters"
    ),
]
