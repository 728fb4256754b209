"""Draws the pictures of docs/primer.md: python primer.py FOLDER"""

from __future__ import annotations

import sys
from pathlib import Path

import numpy as np
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import osculant
from osculant import Curve, Surface, plot

ELEVATION, AZIMUTH = 50, -35
FIRST = Curve([[0.0, 0.0], [0.8, 0.7], [1.6, 1.2], [2.4, 1.5], [3.2, 1.5]])


def pair(order: int) -> list[Curve]:
    """FIRST and a second curve, which meet at exactly this G order."""
    if order == 0:
        second = Curve([[3.2, 1.5], [4, 1.3], [4.8, 0.95], [5.6, 0.4], [6.2, -0.4]])
    elif order == 1:
        second = Curve([[3.2, 1.5], [4, 1.5], [4.8, 1.48], [5.6, 1.35], [6.4, 1]])
    elif order == 2:
        second = Curve([[3.2, 1.5], [4, 1.5], [4.8, 1.2], [5.6, 1.05], [6.4, 0.8]])
    else:
        second = osculant.join(FIRST, "end", Curve([[0, 0]] * 4 + [[6.4, -0.6]]), "start", target="G3")
    assert osculant.analyze([FIRST, second], target="G3").joints[0].after.g_order == order
    return [FIRST, second]


def combs() -> Figure:
    titles = "G0: a kink", "G1: a step in the comb", "G2: a corner in the comb", "G3: the comb flows"
    figure, panels = pyplot.subplots(2, 2, figsize=(10, 5.6), sharex=True, sharey=True, layout="constrained")
    for order, (axes, title) in enumerate(zip(panels.flat, titles)):
        plot.combs(pair(order), axes, scale=3.5, teeth=25).set(title=title)
        axes.set_axis_off()
    return figure


def mark_seam(axes: Axes, patches: list[Surface]) -> None:
    """Points at both ends of the seam, since a line along it would hide what the stripes do there."""
    up, around = np.radians([ELEVATION, AZIMUTH])
    view = np.array([[-np.sin(around), np.cos(around), 0], [np.cos(around), np.sin(around), 0]])
    view[1] = [0, 0, np.cos(up)] - np.sin(up) * view[1]
    seen = osculant.mesh(patches, 1e-3).positions @ view.T
    pixel = np.ptp(seen[:, 0]) / axes.images[0].get_size()[1]
    near, far = (patches[0].points[-1, [0, -1]] @ view.T - seen.min(axis=0)) / pixel
    for end, other in (near, far), (far, near):
        arrow = {"arrowstyle": "->", "color": "tab:red"}
        axes.annotate("seam", end, end + 0.3 * (end - other), ha="center", color="tab:red", arrowprops=arrow)


def stripes() -> Figure:
    titles = "G0: stripes break", "G1: stripes turn a corner", "G2: stripes flow", "G3: they bend evenly too"
    figure, panels = pyplot.subplots(2, 2, figsize=(10, 7.6), layout="constrained")
    for order, (axes, title) in enumerate(zip(panels.flat, titles)):
        arch = (0, 0), (2, 1.2), (4, 0)
        patches = [Surface([[[x, y, z + up] for y, up in arch] for x, z in curve.points]) for curve in pair(order)]
        plot.stripes(patches, axes, count=10, elevation=ELEVATION, azimuth=AZIMUTH).set_title(title)
        mark_seam(axes, patches)
    return figure


def speeds() -> Figure:
    """One parabola, cut in its middle and then off it. Each part runs over the parameters 0 to 1."""
    parabola = Curve([[0, 0], [3, 3], [6, 0]])
    figure, panels = pyplot.subplots(2, 2, figsize=(10, 4), sharey="row", layout="constrained")
    t = np.linspace(0, 1, 11)
    for (shape, speed), cut, title in zip(panels.T, (0.5, 0.3), ("C1, and so G1", "G1, but not C1")):
        parts = [Curve(part.points) for part in parabola.split([cut])]
        for index, part in enumerate(parts):
            shape.plot(*part(np.linspace(0, 1, 101)).T, "o-", markevery=10, markersize=5)
            speed.plot(index + t, np.linalg.norm(part.derivatives(t, 1)[1], axis=-1))
        shape.set(title=title, aspect="equal")
        shape.set_axis_off()
        speed.set(ylabel="speed", ylim=(0, 6.5), yticks=[], xticks=[0, 1, 2], xticklabels=["start", "joint", "end"])
    return figure


if __name__ == "__main__":
    for draw in combs, stripes, speeds:
        draw().savefig(Path(sys.argv[1], f"primer-{draw.__name__}.png"), dpi=85)
