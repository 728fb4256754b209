"""The Smooth command: what it works on, its options, and its report."""

import math
import textwrap
import time
from collections import Counter

from bpy.props import BoolProperty, EnumProperty, FloatProperty, StringProperty
from bpy.types import Context, Curve, Event, Operator, Spline

from . import smoothing, splines
from .binding import osculant

# The library's own advice speaks of pins, degrees and knots, which a Bézier spline in Blender does not offer.
_ADVICE = {
    osculant.Reason.PINNED: "Too much is held: allow Move Points, turn off a Keep option, or select more points.",
    osculant.Reason.TOO_FEW_POINTS: "Subdivide the segments there, or choose a lower continuity.",
    osculant.Reason.DEVIATION_LIMIT: "The curve would move further than Limit: raise it.",
    osculant.Reason.NO_NORMAL: "A handle or a segment has no length: pull it out, or dissolve the point.",
    osculant.Reason.NOT_CONVERGED: "No solution was found: allow Move Points, or subdivide the segments there.",
    osculant.Reason.WOULD_DAMAGE: "The curve would fold or ripple: allow Move Points, or subdivide the segments there.",
    osculant.Reason.TIME_LIMIT: "The time ran out: raise Time Limit, or select fewer points.",
}
_ROUNDED = "Blender's 32-bit coordinates are too coarse there: set the object's origin nearer, or lengthen the handles."


class CURVE_OT_osculant_smooth(Operator):
    """Make Bézier curves continuous in tangent or curvature at their points, moving them as little as possible"""

    bl_idname = "curve.osculant_smooth"
    bl_label = "Smooth Joints"
    bl_options = {"REGISTER", "UNDO"}

    target: EnumProperty(
        name="Continuity",
        default="G2",
        items=[
            ("G1", "G1: Tangent", "No kink"),
            ("G2", "G2: Curvature", "No step in the curvature comb"),
            ("G3", "G3: Flow", "No kink in the curvature comb"),
            ("C1", "C1: Velocity", "Handles in line and of equal length"),
            ("C2", "C2: Acceleration", "Equal first and second derivatives"),
        ],
    )
    scope: EnumProperty(
        name="Smooth",
        items=[
            ("POINTS", "Selected Points", "Each selected point, however sharp"),
            ("SPLINES", "Whole Splines", "All but the corners of each spline that has a selected point"),
        ],
    )
    corner_angle: FloatProperty(
        name="Corner Angle",
        description="In whole splines, a point that turns more sharply stays a corner",
        subtype="ANGLE",
        default=math.radians(30),
        min=0,
        max=math.pi,
    )
    method: EnumProperty(
        name="Least Change Of",
        items=[
            ("LEAST_MOVEMENT", "Handles", "Move handles and points as little as possible"),
            ("LEAST_DEVIATION", "Shape", "Change the curve as little as possible, even if handles move further"),
        ],
    )
    move_points: BoolProperty(name="Move Points", description="Let the smoothed points move, not only the handles")
    keep_directions: BoolProperty(name="Keep Directions", description="Only change the lengths of handles")
    keep_straight: BoolProperty(
        name="Keep Straight", description="Do not bend a straight segment to meet a curved one", default=True
    )
    fairness: FloatProperty(
        name="Fairness", description="Accept more movement for evener curvature", min=0, soft_max=10, max=1e6
    )
    max_deviation: FloatProperty(
        name="Limit",
        description="How far the curve may move, before the object's scale. 0 sets no limit",
        subtype="DISTANCE",
        min=0,
        precision=4,
    )
    time_limit: FloatProperty(
        name="Time Limit",
        description="After so many seconds, stop and keep what is done. 0 sets no limit",
        min=0,
        soft_max=60,
    )
    summary: StringProperty(options={"HIDDEN", "SKIP_SAVE"})

    def invoke(self, context: Context, _event: Event) -> set[str]:
        """A click is answered at the pointer, which only an error is. A script gets a warning, not an exception."""
        try:
            _chosen(context, self._takes_whole_splines(context))
        except _Unsuitable as error:
            self.report({"ERROR_INVALID_INPUT"}, str(error))
            return {"CANCELLED"}
        return self.execute(context)

    def _takes_whole_splines(self, context: Context) -> bool:
        return bool(self.scope == "SPLINES" or context.mode != "EDIT_CURVE")

    def execute(self, context: Context) -> set[str]:
        """Smooths every spline before it writes any, so an error leaves nothing half done."""
        whole = self._takes_whole_splines(context)
        request = smoothing.Request(
            osculant.Target[self.target],
            osculant.Method[self.method],
            self.corner_angle if whole else math.inf,
            self.move_points,
            self.keep_directions,
            self.keep_straight,
            self.fairness,
            self.max_deviation,
            time.monotonic() + self.time_limit if self.time_limit else None,
        )
        try:
            chosen = _chosen(context, whole)
            done = [(spline, smoothing.smooth(splines.read(spline), points, request)) for spline, points in chosen]
        except (_Unsuitable, osculant.Error) as error:
            self.report({"WARNING"}, str(error))
            return {"CANCELLED"}

        advice: Counter[str] = Counter()
        for spline, result in done:
            splines.write(spline, result.chain, result.reports)
            advice.update(_shortfalls(spline, result, request.target))
        self.summary = "\n".join(_summary([result for _, result in done], advice, request.target))
        self.report({"WARNING" if advice else "INFO"}, self.summary.replace("\n", " "))
        return {"FINISHED"}

    def draw(self, context: Context) -> None:
        """The redo panel, with the report at its foot."""
        layout = self.layout
        layout.use_property_split, layout.use_property_decorate = True, False
        layout.prop(self, "target")
        if context.mode == "EDIT_CURVE":
            layout.prop(self, "scope")
        if self._takes_whole_splines(context):
            layout.prop(self, "corner_angle")
        for name in ("method", "move_points", "keep_directions", "keep_straight", "fairness", "max_deviation"):
            layout.prop(self, name)
        layout.prop(self, "time_limit")
        report = layout.box().column(align=True)
        for sentence in self.summary.splitlines():
            for line in textwrap.wrap(sentence, 46):
                report.label(text=line)


class _Unsuitable(Exception):
    """The selection cannot be smoothed. The message says what to select."""


def _curves(context: Context) -> list[Curve]:
    editing = context.mode == "EDIT_CURVE"
    if not editing and context.mode != "OBJECT":
        raise _Unsuitable("Select a Bézier curve in Object Mode, or some of its points in Edit Mode.")
    objects = context.objects_in_mode if editing else context.selected_objects
    curves = list(dict.fromkeys(item.data for item in objects if item.type == "CURVE"))
    if not curves:
        raise _Unsuitable("Select a Bézier curve object. Convert text or a mesh to a curve first.")
    for curve in curves:
        if curve.library or curve.override_library:
            raise _Unsuitable(f"{curve.name} is linked from another file: make it local, or select another curve.")
        if curve.shape_keys and not editing:
            raise _Unsuitable(f"{curve.name} has shape keys: select its points in Edit Mode, to smooth the active key.")
    return curves


def _chosen(context: Context, whole: bool) -> list[tuple[Spline, list[int]]]:
    """Each spline to smooth, and its points."""
    beziers = [spline for curve in _curves(context) for spline in curve.splines if spline.type == "BEZIER"]
    if not beziers:
        raise _Unsuitable("Select a Bézier curve. Convert a poly or NURBS spline with Curve > Set Spline Type.")
    editing, chosen = context.mode == "EDIT_CURVE", []
    for spline in beziers:
        shown = {index: point for index, point in enumerate(spline.bezier_points) if not (editing and point.hide)}
        selected = {
            index
            for index, point in shown.items()
            if not editing or point.select_control_point or point.select_left_handle or point.select_right_handle
        }
        among = shown if whole and selected else selected
        if points := [index for index in splines.read(spline).inner_points if index in among]:
            chosen.append((spline, points))
    if not chosen:
        what = "a point" if editing else "a curve with a point"
        raise _Unsuitable(f"Select {what} between two Bézier segments. The ends of an open spline join nothing.")
    return chosen


def _shortfalls(spline: Spline, result: smoothing.Smoothed, target: osculant.Target) -> list[str]:
    """Advice for each point that misses the target, judged on what Blender has stored."""
    stored = splines.read(spline).measure(target)
    return [
        _ADVICE.get(report.reason, report.advice or _ROUNDED)
        for point, report in result.reports.items()
        if stored[point].outcome is not osculant.Outcome.REACHED
    ]


def _summary(results: list[smoothing.Smoothed], advice: Counter[str], target: osculant.Target) -> list[str]:
    wanted = sum(len(result.reports) for result in results)
    corners = sum(len(result.corners) for result in results)
    lines = [f"{wanted - advice.total()} of {wanted} points reached {target}."] if wanted else []
    lines += [f"{count} fell short. {text}" for text, count in advice.most_common()]
    if corners:
        lines.append(f"{corners} sharper than Corner Angle {'stays a corner' if corners == 1 else 'stay corners'}.")
    return [*lines, f"The curve moved by {max(result.deviation for result in results):.3g}."]


CLASSES = (CURVE_OT_osculant_smooth,)
