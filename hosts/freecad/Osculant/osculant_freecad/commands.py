"""The buttons."""

from __future__ import annotations

from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from . import adding, features
from .icons import icon
from .sources import Unsuitable, links_to


class Command:
    def __init__(self, kind: type[features.Feature], text: str, tip: str) -> None:
        self.name, self.kind = f"Osculant_{kind.__name__}", kind
        self.text, self.tip = text, f"{tip}. {kind.SELECT}"

    def GetResources(self) -> dict[str, str]:
        return {"MenuText": self.text, "ToolTip": self.tip, "Pixmap": icon(self.kind.__name__)}

    def IsActive(self) -> bool:
        """Whatever is selected, so that a click can say what to select."""
        return not FreeCADGui.Control.activeDialog()

    def Activated(self) -> None:
        for box in FreeCADGui.getMainWindow().findChildren(QtGui.QMessageBox, "Osculant"):
            box.close()
        # Unresolved, each pick has its whole path through parts and links, and with that its placement.
        picks = [(pick.Object, pick.SubElementNames) for pick in FreeCADGui.Selection.getSelectionEx("", 0)]
        try:
            feature = self._add(links_to(picks))
        except Unsuitable as error:
            self._tell(str(error))
            return
        FreeCADGui.Selection.clearSelection()
        message = getattr(feature, "Summary", "") if picks else f"It has points of its own. {self.kind.SELECT}"
        if message == features.NOTHING_MEETS:
            self._tell(message)
        elif message:
            FreeCAD.Console.PrintMessage(f"{feature.Label}: {message}\n")
            FreeCADGui.getMainWindow().statusBar().showMessage(f"{feature.Label}: {message}", 10_000)

    def _add(self, links: list[tuple[Any, str]]) -> Any:
        """As one step of Undo, which starts only once the result is known."""
        proxy = self.kind()
        document = adding.document_of(proxy, links)
        if links:
            document.recompute([linked for linked, _ in links])
        adding.check_sources(proxy, links)
        made = adding.rehearse(proxy, links)
        document.openTransaction(self.text)
        try:
            with adding.new_feature(document, proxy, links) as feature:
                proxy.store(feature, made)
            for source in proxy.replaced(feature):
                source.object.Visibility = False
        except BaseException:
            document.abortTransaction()
            raise
        document.commitTransaction()
        return feature

    def _tell(self, sentence: str) -> None:
        FreeCAD.Console.PrintMessage(f"{self.text}: {sentence}\n")
        box = QtGui.QMessageBox(QtGui.QMessageBox.Information, self.text, sentence, parent=FreeCADGui.getMainWindow())
        # The sentence may hold a label, which is not to be read as HTML.
        box.setTextFormat(QtCore.Qt.PlainText)
        box.setAttribute(QtCore.Qt.WA_DeleteOnClose)
        box.setObjectName("Osculant")
        box.setModal(False)
        box.show()


COMMANDS = [
    Command(features.Continuity, "Check continuity", "Colours each joint by what it reaches"),
    Command(features.SmoothEdges, "Smooth edges", "Makes the joints between edges smooth"),
    Command(features.SmoothFaces, "Smooth faces", "Makes the seams between faces smooth"),
    Command(features.Blend, "Blend", "Bridges a gap with a curve or a surface"),
    Command(features.Fill, "Fill", "Fills a hole with one face that meets its neighbours smoothly"),
    Command(features.RoundCorners, "Round corners", "Rounds the corners of a path, with no step in curvature"),
    Command(features.Simplify, "Simplify", "Gives splines fewer control points, within a tolerance"),
    Command(features.ShapeCurve, "Shape-parameter curve", "Makes a curve with shape parameters"),
    Command(features.ShapeSurface, "Shape-parameter surface", "Makes a surface with shape parameters"),
]
