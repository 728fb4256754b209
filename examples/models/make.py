"""Makes the STEP files that the manual heals and fills. It needs build123d: python make.py FOLDER"""

import sys
from pathlib import Path

import build123d as bd


def grip() -> bd.Part:
    """A bored grip of three lofts. No loft knows of the next, so they meet at slight angles."""
    sizes = [(17, 12), (19.2, 13.25), (20, 14), (18.8, 13.2), (16.2, 11.6), (14.4, 10.7), (14.6, 10.6)]
    sections = [bd.Pos(Z=15 * level) * bd.Ellipse(*size) for level, size in enumerate(sizes)]
    foot, belly, neck = (bd.loft(sections[start : start + 3]) for start in (0, 2, 4))
    part = foot + belly + neck - bd.Pos(Z=80) * bd.Cylinder(6, 40)
    part.label, part.color = "Grip", bd.Color("steelblue")
    return part


def vase() -> bd.Shell:
    """A vase with an open mouth, and a five-sided hole in its wall."""
    profile = bd.Edge.make_bezier((16, 0, 0), (52, 0, 18), (34, 0, 52), (0, 0, 52), (17, 0, 78))
    wall = bd.Face.revolve(profile, 360, bd.Axis.Z).rotate(bd.Axis.Z, 90)
    punch = bd.extrude(bd.Plane.XZ * bd.Pos(0, 31) * bd.RegularPolygon(18, 5, rotation=10), 60)
    holed = max((wall - punch).faces(), key=lambda face: face.area)
    base = bd.Face(bd.Wire([bd.Edge.make_circle(16).rotate(bd.Axis.Z, 90)]))
    return bd.Shell([holed, base])


if __name__ == "__main__":
    for model in grip, vase:
        # A fixed date keeps the files the same from one run to the next.
        bd.export_step(model(), Path(sys.argv[1], f"{model.__name__}.step"), timestamp="2027-01-01T00:00:00")
