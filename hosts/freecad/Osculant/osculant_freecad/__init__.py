"""Osculant's workbench for FreeCAD. Macros use the functions of `osculant_freecad.make`."""
