"""Run by FreeCAD as it starts. The package `osculant_freecad` is imported only when it is needed."""
