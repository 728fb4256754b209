"""Draws the manual's pictures with build123d: python pictures.py FOLDER"""

import math
import sys
from pathlib import Path

import build123d as bd
import numpy as np
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge

from osculant import occt

BLUE, GREEN, GREY = (52, 101, 164), (20, 160, 60), (150, 150, 150)


def save(name, *layers):
    drawing = bd.ExportSVG(scale=2, margin=4, precision=3)
    for index, (colour, weight, shapes) in enumerate(layers):
        drawing.add_layer(str(index), line_color=bd.Color(*np.divide(colour, 255)), line_weight=weight)
        drawing.add_shape(shapes, str(index))
    drawing.write(Path(sys.argv[-1], f"build123d-{name}.svg"))


def lines_on(face, count=7):
    """Of constant u and of constant v."""
    surface, steps = face.geom_adaptor(), np.arange(1, count + 1) / (count + 1)
    edges = [bd.Edge(BRepBuilderAPI_MakeEdge(iso(t)).Edge()) for iso in (surface.UIso, surface.VIso) for t in steps]
    return [part for edge in edges for part in edge.intersect(face) or [] if isinstance(part, bd.Edge)]


def seen(shapes, shift):
    visible, _ = bd.Compound(shapes).project_to_viewport((300, -260, 220), look_at=(0, 0, 0))
    return [bd.Pos(X=shift) * edge for edge in visible]


block = bd.fillet(bd.Box(30, 24, 18).edges(), 7)
faces = block.faces().sort_by_distance((15, -12, 9))[1:]
tube = bd.Pos(26, 26, 0) * bd.Cylinder(8, 16).faces().filter_by(bd.GeomType.CYLINDER)[0]
outlines, fills = seen([*faces, tube], 0), []
for given, target in (faces, "G1"), (tube, "G2"):
    solid, result = occt.fill(given, target=target)
    plain = seen([solid], 85)
    outlines += plain
    lines = [line for index in {each.joint.a for each in result.joints} for line in lines_on(solid.faces()[index])]
    fills += seen([solid, *lines], 85)
save("fill", (GREEN, 0.25, fills), (BLUE, 0.5, outlines))

path = bd.Polyline((40, 30), (22, 16), (0, 30), (0, 0), (40, 0)) + bd.RadiusArc((40, 0), (40, 30), -18)
rounded = (bd.Pos(X=70) * occt.round_corners(path, 1.5)).edges()
transitions = rounded.filter_by(bd.GeomType.BSPLINE)
save("corners", (BLUE, 0.7, [*path.edges(), *(rounded - transitions)]), (GREEN, 0.7, transitions))

dense = bd.Spline([(x / 2, 9 * math.sin(x / 20)) for x in range(120)])
curves = [dense, occt.simplify(bd.Pos(X=70) * dense, 0.01)]
nets = [[pole.Coord() for pole in curve.geom_adaptor().BSpline().Poles()] for curve in curves]
dots = [bd.Pos(pole) * bd.Edge.make_circle(0.4) for net in nets for pole in net]
save("simplify", (GREY, 0.25, [bd.Polyline(net) for net in nets]), (BLUE, 0.6, curves), (GREEN, 0.25, dots))
