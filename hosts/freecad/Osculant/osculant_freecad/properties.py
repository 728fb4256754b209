"""The properties of the features. Saved documents hold their names, types and choices, so none may change."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from FreeCAD import Units

from osculant import Hold, Method

from .convert import MAX_DEGREE
from .findings import Settings

# FreeCAD's flags for a property.
_READ_ONLY, _HIDDEN, _OUTPUT = 1, 4, 8
_METHODS = {"Least movement": Method.LEAST_MOVEMENT, "Least deviation": Method.LEAST_DEVIATION}
_HOLDS = {"HoldEnds": Hold.ENDS, "HoldSeams": Hold.SEAMS, "HoldBorder": Hold.BORDER, "HoldDirections": Hold.DIRECTIONS}


class Property(NamedTuple):
    name: str
    kind: str
    group: str
    tip: str
    default: Any = None
    choices: list[str] | None = None
    limits: tuple[float, float, float] | None = None
    """The least, the most, and a step."""
    flags: int = 0

    def initial(self) -> Any:
        """What it reads as in a new feature."""
        if self.kind in ("Angle", "Length"):
            return Units.Quantity(self.default or 0)
        if self.default is not None:
            return self.default
        return self.choices[0] if self.choices else [] if "List" in self.kind else 0

    def add_to(self, feature: Any) -> None:
        """Adds it if it is missing, as in an older document, and sets its limits, which FreeCAD does not save."""
        if self.name not in feature.PropertiesList:
            feature.addProperty(f"App::Property{self.kind}", self.name, self.group, self.tip, self.flags)
            for value in self.choices, self.default:
                if value is not None:
                    setattr(feature, self.name, value)
        if self.limits:
            setattr(feature, self.name, (getattr(feature, self.name), *self.limits))


def sources(tip: str) -> Property:
    return Property("Sources", "LinkSubListGlobal", "Input", tip)


def target(name: str, group: str, default: int, highest: int) -> Property:
    tip = "G0 closes the gap, G1 also matches the tangent, G2 also the curvature"
    return Property(name, "Enumeration", group, tip, f"G{default}", [f"G{order}" for order in range(highest + 1)])


def crease_angle(degrees: float) -> Property:
    return Property("CreaseAngle", "Angle", "Continuity", "A sharper joint is closed, and stays a corner", degrees)


def format_version(version: int) -> Property:
    return Property("FormatVersion", "Integer", "Base", "How it is stored", version, flags=_READ_ONLY | _HIDDEN)


def blend_end(which: str) -> list[Property]:
    group = f"{which} edge"
    bulge_tip = "More follows the edge or face further"
    return [
        target(f"{which}Target", group, 2, 3),
        Property(f"{which}Bulge", "FloatConstraint", group, bulge_tip, 1.0, limits=(0.001, 1000.0, 0.1)),
        Property(f"{which}Flipped", "Bool", group, "Leave from the edge's other end, or the other face beside it"),
    ]


def summary(group: str, tip: str) -> Property:
    return Property("Summary", "String", group, tip, flags=_READ_ONLY | _OUTPUT)


def tolerances(degrees: float, step: float) -> list[Property]:
    group = "Tolerances"
    return [
        Property("JoinDistance", "Precision", group, "Ends and edges this close, in mm, meet. 0: automatic", 0.0),
        Property("GapTolerance", "Precision", group, "A smaller gap, in mm, counts as closed. 0: automatic", 0.0),
        Property("AngleTolerance", "Angle", group, "A smaller angle counts as G1", degrees),
        Property("CurvatureTolerance", "Precision", group, "A smaller relative step counts as G2", step),
    ]


REPORT = [
    summary("Continuity", "What the joints reach"),
    Property("Joints", "StringList", "Report", "Each joint's figures, and why it falls short", flags=_OUTPUT),
    Property("Marks", "String", "Report", "The joints as they are drawn", "[]", flags=_HIDDEN | _OUTPUT),
]

TOLERANCES = tolerances(0.05, 0.01)

REACHED = Property(
    "Reached", "Bool", "Report", "Every joint but the corners meets the target", flags=_READ_ONLY | _OUTPUT
)
DEVIATION = Property("Deviation", "Length", "Report", "The furthest that the shape moved", flags=_READ_ONLY | _OUTPUT)

TIME_LIMIT = Property(
    "TimeLimit", "FloatConstraint", "Limits", "Smoothing stops after so many seconds. 0: none", limits=(0.0, 1e9, 1.0)
)

SMOOTHING = [
    Property("Fixed", "LinkSubListGlobal", "Input", "What stays as it is, so that the rest is matched to it"),
    Property("Method", "Enumeration", "Smoothing", "Of the control points, or of the shape", choices=list(_METHODS)),
    Property("Fairness", "FloatConstraint", "Smoothing", "Evens the curvature; 1 is moderate", limits=(0.0, 1e6, 0.1)),
    Property("SmoothKinks", "Bool", "Smoothing", "Smooth the kinks inside a spline too"),
    Property("Simplify", "Length", "Smoothing", "Afterwards drop control points, within this distance. 0: keep all"),
    Property("MaxDeviation", "Length", "Limits", "No point moves further. 0: no limit"),
    Property("MaxDegree", "IntegerConstraint", "Limits", "Raise a degree this far", 5, limits=(0, MAX_DEGREE, 1)),
    Property("MaxNewKnots", "IntegerConstraint", "Limits", "Add so many knots at most", 16, limits=(0, 1000, 1)),
    TIME_LIMIT,
    Property("HoldEnds", "Bool", "Limits", "The ends of edges and the corners of faces stay", True),
    Property("HoldSeams", "Bool", "Limits", "The points and curves at which pieces meet stay"),
    Property("HoldBorder", "Bool", "Limits", "Ends and edges that meet nothing stay"),
    Property("HoldDirections", "Bool", "Limits", "Handles only change length"),
    Property("KeepFarEnds", "Enumeration", "Limits", "What is kept at an unjoined end", choices=["None", "G1", "G2"]),
    REACHED,
    DEVIATION,
]


def tolerances_of(feature: Any) -> dict[str, Any]:
    return {
        "join_distance": feature.JoinDistance,
        "gap_tolerance": feature.GapTolerance,
        "angle_tolerance": math.radians(feature.AngleTolerance.Value),
        "curvature_tolerance": feature.CurvatureTolerance,
    }


def smoothing_of(feature: Any) -> Settings:
    return Settings(
        order=int(feature.Target[1]),
        method=_METHODS[feature.Method],
        hold=Hold(sum(hold for name, hold in _HOLDS.items() if getattr(feature, name))),
        keep_far_ends=None if feature.KeepFarEnds == "None" else feature.KeepFarEnds,
        max_degree=feature.MaxDegree,
        max_new_knots=feature.MaxNewKnots,
        crease_angle=math.radians(feature.CreaseAngle.Value),
        max_deviation=feature.MaxDeviation.Value,
        fairness=feature.Fairness,
        smooth_kinks=feature.SmoothKinks,
        time_limit=feature.TimeLimit,
        simplify=feature.Simplify.Value or None,
        **tolerances_of(feature),
    )
