"""The parametric features. Saved documents hold the names of this module and of its classes."""

from __future__ import annotations

import json
import math
from dataclasses import replace
from typing import Any, ClassVar, cast

import FreeCAD
import numpy as np

from osculant import Curve, Options, Surface

from . import blends, corners, edges, faces, families, fills, naming, properties
from .convert import MAX_DEGREE, to_edge, to_face, vectors
from .findings import Made, Settings, level, summary
from .progress import progress_dialog
from .properties import REPORT, SMOOTHING, TOLERANCES, Property
from .proxy import Stateless
from .sources import Source, Unsuitable, chosen, in_order, picked_edges, resolve

# Raise it when a stored property comes to mean something else. One that is only added needs no new version.
FORMAT_VERSION = 1

NOTHING_MEETS = "Nothing here meets. Select pieces that touch, or raise Join Distance."


class Feature(Stateless):
    TYPE: ClassVar[str] = "Part::FeaturePython"
    PROPERTIES: ClassVar[list[Property]]
    SELECT: ClassVar[str]
    """What to select for it."""

    def set_up(self, feature: Any) -> None:
        for each in [properties.format_version(FORMAT_VERSION), *self.PROPERTIES]:
            each.add_to(feature)
        if FreeCAD.GuiUp and not isinstance(feature.ViewObject.Proxy, Stateless):
            from .view import View

            feature.ViewObject.Proxy = View()

    def onDocumentRestored(self, feature: Any) -> None:
        was_touched = "Touched" in feature.State
        self.set_up(feature)
        if not was_touched:
            feature.purgeTouched()

    def execute(self, feature: Any) -> None:
        if feature.FormatVersion > FORMAT_VERSION:
            raise Unsuitable(f"{feature.Label} was made by a newer Osculant: update the workbench to recompute it.")
        try:
            made = self.compute(feature)
        except Exception as error:
            self._report(feature, Made(warning=str(error)))
            raise
        self.store(feature, made)

    def store(self, feature: Any, made: Made) -> None:
        for name, value in made.values.items():
            setattr(feature, name, value)
        if made.shape is not None:
            feature.Shape = made.shape
        self._report(feature, made)
        for line in [*(found.line() for found in made.findings if found.shortfall), made.warning]:
            if line:
                FreeCAD.Console.PrintWarning(f"{feature.Label}: {line}\n")

    def compute(self, feature: Any) -> Made:
        """Only reads the feature, which may be a stand-in."""
        raise NotImplementedError

    def replaced(self, feature: Any) -> list[Source]:
        """The sources that its shape takes the place of."""
        return []

    def _unless_alone(self, made: Made, count: int) -> Made:
        """Several pieces with no joint are kept, since a wider Join Distance may find one."""
        if not made.findings and count == 1:
            raise Unsuitable(self.SELECT)
        return made if made.findings else replace(made, warning=NOTHING_MEETS)

    def _report(self, feature: Any, made: Made) -> None:
        findings = sorted(made.findings, key=lambda found: not found.shortfall)
        report = {
            "Summary": ". ".join(filter(None, [summary(findings) if findings else made.note, made.warning])),
            "Joints": [found.line() for found in findings],
            "Marks": json.dumps([(level(found.after.g_order), found.shortfall, found.points) for found in findings]),
            "Reached": bool(findings) and not any(found.shortfall for found in findings),
            "Deviation": made.deviation,
        }
        for name, value in report.items():
            if name in feature.PropertiesList:
                setattr(feature, name, value)


class Continuity(Feature):
    TYPE = "App::FeaturePython"
    PROPERTIES: ClassVar = [properties.sources("The edges or faces to check"), *TOLERANCES, *REPORT]
    SELECT = "Select edges that meet, faces that meet, or whole objects."

    def compute(self, feature: Any) -> Made:
        sources = resolve(feature.Sources, feature)
        tolerances = properties.tolerances_of(feature)
        its_edges, its_faces = picked_edges(sources), chosen(sources, "Face")
        # One edge between two faces stands for their seam.
        if len(its_edges) == 1 and not its_faces and len(its_edges[0].faces()) > 1:
            its_edges, its_faces = [], its_edges[0].faces()
        if not its_edges and not its_faces:
            raise Unsuitable(self.SELECT)
        findings = edges.check(its_edges, Settings(order=3, **tolerances)) if its_edges else []
        findings += faces.check(its_faces, Settings(max_new_knots=0, **tolerances)) if its_faces else []
        return self._unless_alone(Made(findings=findings), len(its_edges) + len(its_faces))


class Smoothing(Feature):
    def compute(self, feature: Any) -> Made:
        settings = properties.smoothing_of(feature)
        with progress_dialog(feature.Label) as progress:
            made = self.smooth(feature, replace(settings, progress=progress))
        if made.findings and all(found.is_corner and found.after.g_order < 1 for found in made.findings):
            mildest = math.degrees(min(found.before.angle for found in made.findings))
            if mildest > feature.CreaseAngle.Value:
                made.warning = f"Every joint stayed a corner. To smooth one, raise Crease Angle above {mildest:.3g}°."
        return made

    def smooth(self, feature: Any, settings: Settings) -> Made:
        raise NotImplementedError


class SmoothEdges(Smoothing):
    PROPERTIES: ClassVar = [
        properties.sources("The edges to smooth"),
        properties.target("Target", "Continuity", 2, 3),
        properties.crease_angle(30),
        *SMOOTHING,
        *TOLERANCES,
        *REPORT,
    ]
    SELECT = "Select edges that meet, or a whole sketch or wire."

    def smooth(self, feature: Any, settings: Settings) -> Made:
        free, fixed = (chosen(resolve(links, feature), "Edge") for links in (feature.Sources, feature.Fixed))
        if not free:
            raise Unsuitable(self.SELECT)
        together = {edge.key: edge for edge in free + fixed}
        made = edges.smooth(list(together.values()), {edge.key for edge in fixed}, settings)
        return self._unless_alone(made, len(together))

    def replaced(self, feature: Any) -> list[Source]:
        return _whole_wires(resolve(feature.Sources + feature.Fixed, feature))


class SmoothFaces(Smoothing):
    PROPERTIES: ClassVar = [
        properties.sources("The faces that may move"),
        properties.target("Target", "Continuity", 1, 2),
        properties.crease_angle(5),
        Property("KeepDrafts", "Bool", "Continuity", "A seam of a constant angle, 1° or more, stays a corner", True),
        Property("WholePatches", "Bool", "Smoothing", "Move only faces that are not trimmed, and sew them anew"),
        *SMOOTHING,
        *TOLERANCES,
        *REPORT,
    ]
    SELECT = "Select faces that meet, or a whole shell or solid."

    def set_up(self, feature: Any) -> None:
        # A document from before Keep Drafts smoothed them, and sewed whole patches. It goes on doing so, or else its
        # edges would be numbered anew under whatever is built on them.
        is_older = "Sources" in feature.PropertiesList and "KeepDrafts" not in feature.PropertiesList
        super().set_up(feature)
        if is_older:
            feature.KeepDrafts, feature.WholePatches = False, True

    def smooth(self, feature: Any, settings: Settings) -> Made:
        picked, fixed = (chosen(resolve(links, feature), "Face") for links in (feature.Sources, feature.Fixed))
        free = {face.key for face in picked} - {face.key for face in fixed}
        if not free:
            raise Unsuitable("Every face is fixed: take some out of Fixed." if picked else self.SELECT)
        sources = self.replaced(feature)
        made = faces.smooth(sources, free, settings, feature.KeepDrafts, feature.WholePatches)
        angles = [found.before.angle for found in made.findings if found.is_corner]
        is_idle = not made.deviation and not any(found.shortfall for found in made.findings)
        if feature.KeepDrafts and is_idle and min(angles, default=math.inf) <= settings.crease_angle:
            made.warning = "A seam of constant angle was taken for a draft. To smooth it, turn off Keep Drafts."
        return self._unless_alone(made, sum(len(source.shape.Faces) for source in sources))

    def replaced(self, feature: Any) -> list[Source]:
        return [source for source in resolve(feature.Sources + feature.Fixed, feature) if source.chosen("Face")]


class Blend(Feature):
    PROPERTIES: ClassVar = [
        properties.sources("The two edges or faces to bridge"),
        Property("AsCurve", "Bool", "Input", "Bridge the ends of the edges, though they border faces"),
        *properties.blend_end("First"),
        *properties.blend_end("Second"),
        properties.TIME_LIMIT,
        *REPORT,
    ]
    SELECT = "Select two edges, or two faces, with a gap between them."

    def compute(self, feature: Any) -> Made:
        sources = resolve(feature.Sources, feature)
        its_edges, its_faces = picked_edges(sources), chosen(sources, "Face")
        if len(its_edges or its_faces) != 2:
            raise Unsuitable(self.SELECT)
        pair = its_edges or blends.nearest_edges(*its_faces)
        a = blends.Anchor(pair[0], int(feature.FirstTarget[1]), feature.FirstBulge, feature.FirstFlipped)
        b = blends.Anchor(pair[1], int(feature.SecondTarget[1]), feature.SecondBulge, feature.SecondFlipped)
        if feature.AsCurve or not all(edge.faces() for edge in pair):
            made = blends.curve(a, b)
        else:
            with progress_dialog(feature.Label) as progress:
                made = blends.surface(a, b, progress, feature.TimeLimit)
        naming.span(made.shape, sources)
        return made


class Fill(Feature):
    TARGETS = "G0", "G1", "G2"
    PROPERTIES: ClassVar = [
        properties.sources("The edges round the hole, a shell with holes, or the faces to replace"),
        Property("Sew", "Bool", "Input", "Sew the new face to the objects that it borders", True),
        properties.target("Target", "Continuity", 2, 2),
        *(
            Property(
                f"{target}Edges", "LinkSubListGlobal", "Continuity", f"Sides that are to be {target}, however sharp"
            )
            for target in TARGETS
        ),
        properties.crease_angle(30),
        properties.TIME_LIMIT,
        *properties.tolerances(0.1, 0.05),
        *REPORT,
        properties.REACHED,
    ]
    SELECT = "Select the edges round a hole, a whole shell that has holes, or faces to replace."

    def compute(self, feature: Any) -> Made:
        sources = resolve(feature.Sources, feature)
        if not (picked_edges(sources) or chosen(sources, "Face")):
            raise Unsuitable(self.SELECT)
        targets = {own: chosen(resolve(getattr(feature, f"{own}Edges"), feature), "Edge") for own in self.TARGETS}
        with progress_dialog(feature.Label, "Filling") as progress:
            options = cast(Options, properties.tolerances_of(feature))
            options["target"], options["crease_angle"] = feature.Target, math.radians(feature.CreaseAngle.Value)
            options["progress"], options["time_limit"] = progress, feature.TimeLimit
            return fills.fill(sources, targets, feature.Sew, options)

    def replaced(self, feature: Any) -> list[Source]:
        sources = resolve(feature.Sources, feature)
        return [source for source in sources if source.shape.Faces] if feature.Sew and fills.can_sew(sources) else []


class RoundCorners(Feature):
    PROPERTIES: ClassVar = [
        properties.sources("The edges whose corners are rounded"),
        Property("Tolerance", "Length", "Continuity", "The path moves no further than this", 0.5),
        properties.target("Target", "Continuity", 2, 2)._replace(choices=["G1", "G2"]),
        *REPORT,
    ]
    SELECT = "Select edges that meet, or a whole sketch or wire."

    def compute(self, feature: Any) -> Made:
        picked = picked_edges(resolve(feature.Sources, feature))
        if not picked:
            raise Unsuitable(self.SELECT)
        made = corners.round_corners(picked, feature.Tolerance.Value, int(feature.Target[1]))
        if not made.findings:
            raise Unsuitable(f"There is no corner here. {self.SELECT}")
        return made

    def replaced(self, feature: Any) -> list[Source]:
        return _whole_wires(resolve(feature.Sources, feature))


class Simplify(Feature):
    PROPERTIES: ClassVar = [
        properties.sources("The edges or faces that may lose control points"),
        Property("Tolerance", "Length", "Limits", "No point moves further", 0.01),
        Property("MaxDegree", "IntegerConstraint", "Limits", "The highest degree to try", 5, limits=(1, MAX_DEGREE, 1)),
        properties.summary("Report", "How many control points are left"),
        properties.DEVIATION,
    ]
    SELECT = "Select either spline edges or spline faces, or whole objects that have them."

    def compute(self, feature: Any) -> Made:
        sources, tolerance = resolve(feature.Sources, feature), feature.Tolerance.Value
        its_edges, with_faces = picked_edges(sources), [source for source in sources if source.chosen("Face")]
        if bool(its_edges) == bool(with_faces):
            raise Unsuitable(self.SELECT)
        if tolerance <= 0:
            raise Unsuitable("Tolerance must be more than 0.")
        if its_edges:
            return edges.simplify(its_edges, tolerance, feature.MaxDegree)
        with progress_dialog(feature.Label, "Simplifying") as progress:
            return faces.simplify(with_faces, tolerance, {"max_degree": feature.MaxDegree, "progress": progress})

    def replaced(self, feature: Any) -> list[Source]:
        sources = resolve(feature.Sources, feature)
        return _whole_wires(sources) + [source for source in sources if source.chosen("Face")]


def _whole_wires(sources: list[Source]) -> list[Source]:
    """Those that have no faces, and all their edges picked."""
    return [each for each in sources if not each.shape.Faces and len(each.chosen("Edge")) == len(each.shape.Edges)]


def _family(prefix: str) -> Property:
    return Property(f"{prefix}Family", "Enumeration", "Input", "The kind of basis", choices=list(families.FAMILIES))


class ShapeCurve(Feature):
    PROPERTIES: ClassVar = [
        properties.sources("Where the control points come from. With none, edit Points"),
        Property(
            "Points",
            "VectorList",
            "Input",
            "The control points",
            vectors([(0, 0, 0), (10, 30, 0), (30, 40, 0), (50, 10, 0), (70, 20, 0)]),
        ),
        _family(""),
    ]
    SELECT = "Select the control points: vertices in order, one polyline, or one spline edge."

    def onChanged(self, feature: Any, name: str) -> None:
        if name in ("Family", "Points") and "Restore" not in feature.State:
            families.show_parameters(feature, "", len(feature.Points))

    def compute(self, feature: Any) -> Made:
        sources = in_order(feature.Sources, feature)
        points = families.control_points(sources) if sources else feature.Points
        if sources and len(points) < 3:
            raise Unsuitable(f"{self.SELECT} It takes three points or more.")
        edge = to_edge(Curve(np.array(points), families.basis_of(feature, "", len(points))))
        naming.span(edge, sources)
        return Made(edge, values={"Points": points} if sources else {})

    def store(self, feature: Any, made: Made) -> None:
        super().store(feature, made)
        families.add_parameters(feature, "", len(feature.Points))


class ShapeSurface(Feature):
    PROPERTIES: ClassVar = [
        properties.sources("Where the control points come from. With none, edit Points"),
        Property(
            "Points",
            "VectorList",
            "Input",
            "The control points, row by row",
            vectors([(15 * i, 15 * j, 30 * (i % 4 > 0) * (j % 4 > 0)) for i in range(5) for j in range(5)]),
        ),
        Property("Rows", "IntegerConstraint", "Input", "The number of rows in Points", 5, limits=(3, 32, 1)),
        _family("U"),
        _family("V"),
    ]
    SELECT = "Select the control points: one spline face, or a polyline for each row, in order."

    def onChanged(self, feature: Any, name: str) -> None:
        if name in ("UFamily", "VFamily", "Points", "Rows") and "Restore" not in feature.State:
            rows = max(getattr(feature, "Rows", 1), 1)
            families.show_parameters(feature, "U", rows)
            families.show_parameters(feature, "V", len(feature.Points) // rows)

    def compute(self, feature: Any) -> Made:
        sources, points, rows = resolve(feature.Sources, feature), feature.Points, feature.Rows
        if sources:
            net = families.control_net(sources)
            points, rows = [point for row in net for point in row], len(net)
        columns, spare = divmod(len(points), rows)
        if spare:
            raise Unsuitable(f"{len(points)} points do not make {rows} equal rows: change Points or Rows.")
        u, v = families.basis_of(feature, "U", rows), families.basis_of(feature, "V", columns)
        face = to_face(Surface(np.reshape(points, (rows, columns, 3)), u, v))
        naming.span(face, sources)
        return Made(face, values={"Points": points, "Rows": rows} if sources else {})

    def store(self, feature: Any, made: Made) -> None:
        super().store(feature, made)
        families.add_parameters(feature, "U", feature.Rows)
        families.add_parameters(feature, "V", len(feature.Points) // feature.Rows)
