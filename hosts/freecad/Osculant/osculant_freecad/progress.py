"""A way to watch and to cancel a long run."""

from __future__ import annotations

from contextlib import contextmanager
from typing import Callable, Iterator

import FreeCAD

from .sources import Unsuitable

# Milliseconds before the dialog shows.
_PATIENCE = 2000


@contextmanager
def progress_dialog(title: str, work: str = "Smoothing") -> Iterator[Callable[[float], None] | None]:
    """Gives a callback, if there is a window. FreeCAD's own bar does not move while one feature recomputes."""
    if not FreeCAD.GuiUp:
        yield None
        return
    import FreeCADGui
    from PySide import QtCore, QtGui

    dialog = QtGui.QProgressDialog(f"{work}…", "Cancel", 0, 101, FreeCADGui.getMainWindow())
    dialog.setWindowTitle(title)
    dialog.setWindowModality(QtCore.Qt.ApplicationModal)
    dialog.setMinimumDuration(_PATIENCE)
    elapsed = QtCore.QElapsedTimer()
    elapsed.start()

    def advance(fraction: float) -> None:
        # Until the dialog shields the document, no event may be handled.
        if elapsed.elapsed() < _PATIENCE:
            return
        dialog.show()
        dialog.setValue(round(100 * fraction))
        QtGui.QApplication.processEvents()
        if dialog.wasCanceled() or not dialog.isVisible():
            raise Unsuitable(f"{work} was cancelled.")

    try:
        yield advance
    finally:
        dialog.reset()
        dialog.deleteLater()
