"""Run by FreeCAD as its window opens."""

import FreeCADGui
from osculant_freecad.workbench import OsculantWorkbench

FreeCADGui.addWorkbench(OsculantWorkbench())
