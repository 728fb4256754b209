"""Draws the stripes of docs/healing.md. It needs build123d and Matplotlib: python healing.py PICTURE STEP_FILE..."""

from __future__ import annotations

import sys
from pathlib import Path

import build123d as bd
import numpy as np
from matplotlib import pyplot

from osculant import Basis, Surface, plot


def surface_of(face: bd.Face) -> Surface:
    """The whole B-spline surface of a face. The grip's lofts are not trimmed."""
    spline = face.geom_adaptor().Copy()
    spline.SetUNotPeriodic()
    spline.SetVNotPeriodic()
    rows, columns = range(1, spline.NbUPoles() + 1), range(1, spline.NbVPoles() + 1)
    return Surface(
        [[spline.Pole(i, j).Coord() for j in columns] for i in rows],
        Basis("bspline", spline.UDegree(), list(spline.UKnotSequence())),
        Basis("bspline", spline.VDegree(), list(spline.VKnotSequence())),
        np.array([[spline.Weight(i, j) for j in columns] for i in rows]),
    )


if __name__ == "__main__":
    picture, *files = sys.argv[1:]
    figure, panels = pyplot.subplots(1, len(files), figsize=(3 * len(files), 5.5), layout="constrained")
    for axes, file in zip(panels, files):
        lofts = bd.import_step(file).faces().filter_by(bd.GeomType.BSPLINE)
        plot.stripes(map(surface_of, lofts), axes, count=22, elevation=15).set_title(Path(file).name)
    figure.savefig(picture, dpi=90)
