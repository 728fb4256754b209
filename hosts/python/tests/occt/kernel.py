"""A judge that asks OpenCASCADE alone."""

import math
from itertools import combinations

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.GeomLProp import GeomLProp_SLProps
from OCP.ShapeAnalysis import ShapeAnalysis_Surface
from OCP.TopAbs import TopAbs_EDGE


def is_valid(shape):
    return BRepCheck_Analyzer(shape.wrapped).IsValid()


def loosest(shape):
    """The widest gap that its edges tolerate. The kernel finds any shape valid if that is wide enough."""
    return BRep_Tool.MaxTolerance_s(shape.wrapped, TopAbs_EDGE)


def poles(part):
    """The control points of a spline edge or face."""
    if part.wrapped.ShapeType() == TopAbs_EDGE:
        return BRepAdaptor_Curve(part.wrapped).NbPoles()
    surface = BRep_Tool.Surface_s(part.wrapped)
    return surface.NbUPoles() * surface.NbVPoles()


def joints(edges):
    """Wherever two ends meet: the angle in degrees, and the length of the step in the curvature vector."""
    ends = []
    for curve in (BRepAdaptor_Curve(edge.wrapped) for edge in edges):
        for t, sign in (curve.FirstParameter(), 1), (curve.LastParameter(), -1):
            d1, d2 = (np.array(curve.DN(t, order).Coord()) for order in (1, 2))
            speed = np.linalg.norm(d1)
            ends.append((curve.Value(t), sign * d1 / speed, np.cross(np.cross(d1, d2), d1) / speed**4))
    return np.array(
        [
            (math.degrees(2 * math.asin(min(np.linalg.norm(a + b) / 2, 1))), np.linalg.norm(bend - other))
            for (p, a, bend), (q, b, other) in combinations(ends, 2)
            if p.Distance(q) < 1e-6
        ]
    )


def _figures(face, point):
    surface = BRep_Tool.Surface_s(face.wrapped)
    at = ShapeAnalysis_Surface(surface).ValueOfUV(point, 1e-9)
    local = GeomLProp_SLProps(surface, at.X(), at.Y(), 2, 1e-9)
    return local.Value().Distance(point), np.array(local.Normal().Coord()), local.MeanCurvature()


def seams(faces, edges_of):
    """For each edge of two faces that is no crease: its worst gap, angle in degrees, and step in mean curvature."""
    found = []
    for index, a in enumerate(faces):
        for b in faces[:index]:
            for edge in (own for own in edges_of(a) for other in edges_of(b) if own.wrapped.IsSame(other.wrapped)):
                curve, rows = BRepAdaptor_Curve(edge.wrapped), []
                for t in np.linspace(curve.FirstParameter(), curve.LastParameter(), 41)[1:-1]:
                    (gap, normal, mean), (other_gap, other, other_mean) = (_figures(f, curve.Value(t)) for f in (a, b))
                    angle = math.degrees(math.asin(min(np.linalg.norm(np.cross(normal, other)), 1)))
                    step = abs(mean - np.sign(normal @ other) * other_mean) / max(abs(mean), abs(other_mean), 1e-3)
                    rows.append((gap + other_gap, angle, step))
                found.append(np.max(rows, axis=0))
    return np.array([row for row in found if row[1] < 10])
