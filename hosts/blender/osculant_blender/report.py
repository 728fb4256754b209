"""What the commands tell the user."""

import math
import textwrap
from collections import Counter
from dataclasses import replace

from bpy.types import UILayout

from . import objects
from .binding import osculant
from .forms import point_count
from .model import Model, place
from .rebuilt import Rebuilt
from .smoothing import Smoothed

# The library's own advice speaks of pins, degrees and knots, which Blender does not offer as such.
_ADVICE = {
    osculant.Reason.PINNED: "Too much is held: allow Move Points, turn off a Keep option, or select more points.",
    osculant.Reason.TOO_FEW_POINTS: "Subdivide there, raise a NURBS's Order, or choose a lower continuity.",
    osculant.Reason.DEVIATION_LIMIT: "The {shape} would move further than Limit: raise it.",
    osculant.Reason.NO_NORMAL: "A handle or a segment has no length: pull it out, or dissolve the point.",
    osculant.Reason.NOT_CONVERGED: "No solution was found: allow Move Points, or subdivide there.",
    osculant.Reason.WOULD_DAMAGE: "The {shape} would fold or ripple: allow Move Points, or subdivide there.",
    osculant.Reason.TIME_LIMIT: "The time ran out: raise Time Limit, or select fewer points.",
}
_ROUNDED = (
    "Blender's 32-bit coordinates are too coarse there: set the object's origin nearer, apply its scale, or lengthen "
    "the handles."
)
_COARSE = "Blender's 32-bit coordinates are too coarse there: raise Tolerance, tick As NURBS, or set the origin nearer."
_NO_JOINTS = "To join splines, bring their ends or edges together, or raise Join Distance in the sidebar."
# For curves, and for surfaces: what is counted, and what moves.
_WORDS = {True: ("points", "curve"), False: ("seams", "surface")}


def on_smoothing(results: list[Smoothed], target: osculant.Target) -> tuple[list[str], bool]:
    """The report's sentences, and whether all is well. It is measured on what Blender now holds."""
    changed = {change.net.item.data for result in results for change in result.changes}
    sharing = {net.item for result in results for net in result.model.nets if net.item.data in changed}
    stored = {(item, net.index): net for item in sharing for net in objects.read(item)}
    lines, is_well = [], True
    for has_curves, (joints, shape) in _WORDS.items():
        own = [result for result in results if result.model.has_curves == has_curves]
        advice: Counter[str] = Counter()
        for result in filter(lambda each: each.reports, own):
            nets = [stored.get((net.item, net.index), net) for net in result.model.nets]
            advice.update(_shortfalls(replace(result.model, nets=nets, in_world=True), result.reports, target))
        wanted, corners = sum(len(each.reports) for each in own), sum(each.corners for each in own)
        if wanted:
            lines.append(f"{wanted - advice.total()} of {wanted} {joints} reached {target}.")
        lines += [f"{count} fell short. {text.replace('{shape}', shape)}" for text, count in advice.most_common()]
        if corners:
            lines.append(f"{corners} sharper than Corner Angle {'stays a corner' if corners == 1 else 'stay corners'}.")
        if wanted or corners:
            lines.append(f"The {shape} moved by {max(each.deviation for each in own):.3g}.")
        is_well &= not advice
    if not lines:
        lines, is_well = [f"Found nothing to make {target}.", _NO_JOINTS], False
    if held := sum(not net.can_move for result in results for net in result.model.nets):
        lines.append(f"{held} poly or Catmull-Rom {'spline was' if held == 1 else 'splines were'} left alone.")
    return lines, is_well


def _shortfalls(stored: Model, reports: list[osculant.JointReport], target: osculant.Target) -> list[str]:
    missed = {place(each) for each in stored.measure(target) if each.outcome is not osculant.Outcome.REACHED}
    return [_ADVICE.get(each.reason, each.advice or _ROUNDED) for each in reports if place(each) in missed]


def on_rounding(results: list[Rebuilt], target: osculant.Target) -> list[str]:
    """How many corners were rounded, and what Blender can hold of that."""
    if not results:
        return ["Found no corner. Select points where the curve turns, or lower Least Angle."]
    corners, short = sum(each.corners for each in results), sum(each.short for each in results)
    lines = [f"Rounded {corners} {'corner' if corners == 1 else 'corners'}{'' if short else f' to {target}'}."]
    lines += [f"{short} of the new points fell short of {target}. {_COARSE}"] if short else []
    return [*lines, _moved(results)]


def on_simplifying(results: list[Rebuilt], splines: int) -> list[str]:
    """How many points are left, of so many splines."""
    pairs, lines = [pair for result in results for pair in result.pairs], []
    if pairs:
        before, after = (sum(map(point_count, nets)) for nets in zip(*pairs))
        lines += [f"{before} points became {after}.", _moved(results)]
    if short := sum(each.short for each in results):
        lines.append(f"{short} of the joints came out less smooth than before. Undo, or try another Tolerance.")
    if left := splines - len(pairs):
        lines.append(
            f"{left} {'spline stays' if left == 1 else 'splines stay'}, with no points to spare: raise Tolerance."
        )
    return lines


def _moved(results: list[Rebuilt]) -> str:
    return f"The shape moved by {max(each.deviation for each in results):.3g}."


def on_measuring(models: list[Model]) -> list[str]:
    """How many joints have each order, and the worst figures."""
    lines = []
    for has_curves, (joints, _) in _WORDS.items():
        measures = [each.after for model in models if model.has_curves == has_curves for each in model.measure()]
        if not measures:
            continue
        orders = Counter(min(each.g_order, 2) for each in measures)
        names = {2: "G2 or better", 1: "G1", 0: "G0", -1: "with a gap"}
        counts = ", ".join(f"{orders[order]} {name}" for order, name in names.items() if orders[order])
        lines.append(f"{joints.capitalize()}: {counts}.")
        if orders[-1]:
            lines.append(f"The widest gap is {max(each.gap for each in measures):.3g}.")
        if angles := [each.angle for each in measures if each.g_order < 1 and math.isfinite(each.angle)]:
            lines.append(f"The sharpest turns by {math.degrees(max(angles)):.2f}°.")
        if steps := [each.curvature for each in measures if each.g_order == 1 and math.isfinite(each.curvature)]:
            lines.append(f"The largest step in curvature is {max(steps):.0%}.")
    return lines or ["Found no joints.", _NO_JOINTS]


def draw(layout: UILayout, summary: str) -> None:
    """The report, in a redo panel."""
    column = layout.box().column(align=True)
    for sentence in summary.splitlines():
        for line in textwrap.wrap(sentence, 46):
            column.label(text=line, translate=False)
