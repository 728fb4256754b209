"""The commands Round Corners and Simplify, which give splines other points."""

import math

from bpy.props import BoolProperty, EnumProperty, FloatProperty, StringProperty
from bpy.types import Context, Event, Operator

from . import corners, replacing, report, selection, simplifying
from .binding import Unsuitable, osculant
from .net import Net
from .rebuilt import Rebuilt


def _tolerance(default: float) -> object:
    description = "How far the shape may move, in the world"
    return FloatProperty(
        name="Tolerance", description=description, subtype="DISTANCE", default=default, min=1e-6, step=1, precision=4
    )


class _Rebuilding:
    bl_options = {"REGISTER", "UNDO"}
    OPTIONS: tuple[str, ...]

    summary: StringProperty(options={"HIDDEN", "SKIP_SAVE"})

    def invoke(self, context: Context, _event: Event) -> set[str]:
        """A click is answered at the pointer."""
        return self._run(context, "ERROR_INVALID_INPUT")

    def execute(self, context: Context) -> set[str]:
        """Called by scripts, and at each redo."""
        return self._run(context, "WARNING")

    def _run(self: Operator, context: Context, refusal: str) -> set[str]:
        """What an option could mend is no refusal, for only a command that has run shows its options."""
        try:
            nets = selection.to_rebuild(context, self.TAKES_SURFACES)
        except osculant.Error as error:
            self.report({refusal}, str(error))
            return {"CANCELLED"}
        try:
            results, lines = self.rebuild(context, nets)
        except osculant.Error as error:
            results, lines = [], ["Nothing was changed.", str(error)]
        replacing.write(context, [pair for result in results for pair in result.pairs])
        self.summary = "\n".join(lines)
        self.report({"INFO" if results and not any(each.short for each in results) else "WARNING"}, " ".join(lines))
        return {"FINISHED"}

    def draw(self: Operator, _context: Context) -> None:
        """The redo panel, with the report at its foot."""
        self.layout.use_property_split, self.layout.use_property_decorate = True, False
        for name in self.OPTIONS:
            self.layout.prop(self, name)
        report.draw(self.layout, self.summary)


class CURVE_OT_osculant_round_corners(_Rebuilding, Operator):
    """Round the corners of curves, with no step in curvature and as gently as a tolerance allows"""

    bl_idname = "curve.osculant_round_corners"
    bl_label = "Round Corners"
    OPTIONS, TAKES_SURFACES = ("tolerance", "target", "least_angle", "as_nurbs"), False

    tolerance: _tolerance(0.1)
    target: EnumProperty(
        name="Continuity",
        default="G2",
        items=[
            ("G1", "G1: Tangent", "No kink. Between straight segments, an arc of a circle"),
            ("G2", "G2: Curvature", "No step in the curvature comb"),
        ],
    )
    least_angle: FloatProperty(
        name="Least Angle",
        description="A point that turns by less stays as it is. At 0, steps in curvature are rounded too",
        subtype="ANGLE",
        default=math.radians(1),
        min=0,
        max=math.pi,
    )
    as_nurbs: BoolProperty(
        name="As NURBS", description="Make a NURBS, whose curvature is evener than that of a Bézier spline's cubics"
    )

    def rebuild(self, _context: Context, nets: list[Net]) -> tuple[list[Rebuilt], list[str]]:
        """The results, and the report's sentences."""
        target = osculant.Target[self.target]
        found = (corners.round_corners(net, self.tolerance, target, self.least_angle, self.as_nurbs) for net in nets)
        results = [result for result in found if result]
        if any(result.deviation > self.tolerance for result in results):
            raise Unsuitable("What Blender can store would stray further than Tolerance: raise it.")
        return results, report.on_rounding(results, target)


class CURVE_OT_osculant_simplify(_Rebuilding, Operator):
    """Give curves and NURBS surfaces as few points as a tolerance allows"""

    bl_idname = "curve.osculant_simplify"
    bl_label = "Simplify Splines"
    OPTIONS, TAKES_SURFACES = ("tolerance",), True

    tolerance: _tolerance(0.01)

    def rebuild(self, context: Context, nets: list[Net]) -> tuple[list[Rebuilt], list[str]]:
        """The results, and the report's sentences."""
        results = simplifying.simplify(nets, self.tolerance, context.scene.osculant_join_distance)
        return results, report.on_simplifying(results, len(nets))


CLASSES = (CURVE_OT_osculant_round_corners, CURVE_OT_osculant_simplify)
