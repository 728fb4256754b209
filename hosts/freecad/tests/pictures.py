"""Draws the manual's pictures of fills, corners and simplifying, in a window: FOLDER=... freecad pictures.py"""

import os
import sys
from pathlib import Path

import FreeCAD
import FreeCADGui as Gui
import Part
from FreeCAD import Vector
from osculant_freecad import make

sys.path.insert(0, str(Path(__file__).parent))
from models import dense_arch, name_of


def show(shape):
    return styled(Part.show(shape))


def styled(feature):
    view = feature.ViewObject
    view.ShapeColor, view.LineColor, view.Deviation, view.AngularDeflection = (
        (0.6, 0.72, 0.88),
        (0.1, 0.2, 0.4),
        0.01,
        2,
    )
    view.Lighting = "One side"
    return feature


def before_and_after(command, shape, shift, **properties):
    source = show(shape.translated(shift))
    source.Visibility = False
    return show(shape), styled(command([source], **properties))


def save(name, turn, height, pixels):
    Gui.updateGui()
    view = Gui.ActiveDocument.ActiveView
    view.setAnimationEnabled(False)
    getattr(view, turn)()
    view.fitAll()
    view.getCameraNode().height = height
    view.saveImage(str(Path(os.environ["FOLDER"], f"freecad-{name}.png")), 1100, pixels, "White")
    FreeCAD.newDocument()


FreeCAD.newDocument()
block = Part.makeBox(30, 24, 18)
block = block.makeFillet(7, block.Edges)
shell = block.Shells[0].removeShape([block.getElement(name_of(block, "Face", (30, 0, 18)))])
before_and_after(make.fill, shell, Vector(52, 52), Target="G1")
tube = Part.makeCylinder(8, 14, Vector(40, 37))
before_and_after(make.fill, Part.Shell([tube.Faces[0], tube.Faces[2]]), Vector(52, 52))
save("fill", "viewIsometric", 40, 300)

lines = Part.makePolygon([(40, 30, 0), (22, 16, 0), (0, 30, 0), (0, 0, 0), (40, 0, 0)])
path = Part.Wire([*lines.Edges, Part.Arc(Vector(40, 0), Vector(48, 15), Vector(40, 30)).toShape()])
before_and_after(make.round_corners, path, Vector(60), Tolerance=1.5)
save("corners", "viewTop", 38, 350)

for feature in before_and_after(make.simplify, dense_arch(), Vector(34)):
    poles = feature.Shape.Edges[0].Curve.getPoles()
    view = show(Part.makePolygon(poles)).ViewObject
    view.LineWidth, view.LineColor, view.PointSize, view.PointColor = 1, (0.6, 0.6, 0.6), 3, (0.1, 0.6, 0.2)
save("simplify", "viewTop", 7.5, 120)
os._exit(0)
