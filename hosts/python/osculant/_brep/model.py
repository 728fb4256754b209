"""A shape's faces and edges for the library, and the same shape with their new geometry."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Callable, Container, NamedTuple

import numpy as np

from .._curve import Curve
from .._errors import ArgumentError
from .._faces import Coedge, Edge, Face, FacesResult, MovedEdge
from .._surface import Surface
from .fit import fit_curve
from .geometry import (
    ANALYTIC,
    FIT_TOLERANCE,
    Chart,
    is_free_form,
    moved_curve,
    moved_points,
    read_curve,
    read_surface,
    untrimmed,
    write_spline,
)
from .text import File, Placed, Shape, Trim

if TYPE_CHECKING:
    from .._convert import Floats
    from .._options import Options


class Use(NamedTuple):
    """An edge in one face, with its trim in the kernel's parameters. On a plane it need have none."""

    face: int
    surface: Placed
    reversed: bool
    trim: Curve | None


class Model:
    """The shape in a BREP text. Its faces are counted as the kernel counts them, from 0.

    Those in `free` may move if they are free-form. `faces` and `edges` are the arguments of `smooth_faces`.
    """

    def __init__(self, text: str, free: Container[int] = ()) -> None:
        self.file = File(text)
        self._faces = self.file.root.all("Fa")
        self.uses: dict[Shape, list[Use]] = {}
        self._charts: list[Chart] = []
        self.curves = {edge: self._read_curve(edge) for edge in self.file.root.all("Ed")}
        self.bounds: list[Floats] = []
        """For each face, the least and the greatest (u, v) that it uses of its spline."""
        self.faces = [self._read_face(index, face, index in free) for index, face in enumerate(self._faces)]
        self._edges: list[tuple[Shape, list[Use]]] = []
        self.edges: list[Edge] = []
        for edge, uses in self.uses.items():
            self._read_edge(edge, uses)

    def put_back(self, result: FacesResult) -> str:
        """The BREP text of the same topology with the result's geometry. It uses the model up."""
        moved = {index for index, new in enumerate(result.faces) if new}
        for index in moved:
            face, surface = self._faces[index], result.pieces[index].clamp("v")
            # A face's one option says that its edges are the sides of its surface.
            face.geometry, face.options = Placed(write_spline(surface)), "0"
        ends: dict[Shape, list[Floats]] = {}
        for (edge, uses), given, new in zip(self._edges, self.edges, result.edges):
            if new.curve or any(new.trims) or any(use.face in moved for use in uses):
                self._put_edge(edge, uses, given, new, result)
                for vertex, point in _ends(edge, new.curve):
                    ends.setdefault(vertex, []).append(point)
        for vertex, points in ends.items():
            vertex.point = np.mean(points, axis=0)
        self._cover_ends(ends)
        return self.file.text()

    def to_simplify(self, tolerance: float) -> Options:
        """The options with which `smooth_faces` only simplifies. A face with no seam may leave its edges."""
        is_alone = len(self.faces) == 1 and not any(edge.b for edge in self.edges)
        gap = tolerance if is_alone else None
        return {"target": "G0", "simplify": tolerance, "max_deviation": tolerance, "gap_tolerance": gap}

    def seed(self, use: Use) -> Curve | None:
        """The trim in the parameters of the face's spline. On an analytic face the library finds it by itself."""
        if untrimmed(use.surface.record).kind in ANALYTIC:
            return None
        chart = self._charts[use.face]
        return use.trim and _mapped(use.trim, chart.from_kernel, chart)

    def add_trim(self, edge: Shape, surface: Placed, trim: Curve, spline: Surface) -> None:
        """Lays an edge on a new surface, and makes it and its vertices as loose as that needs."""
        curve = self.curves[edge]
        assert curve
        _put_trims(edge, surface, {False: trim})
        edge.tolerance = max(edge.tolerance, _gap(curve, trim, Chart(spline)))
        for vertex, point in _ends(edge, curve):
            vertex.tolerance = max(vertex.tolerance, math.dist(vertex.point, point) + edge.tolerance)

    def _read_curve(self, edge: Shape) -> Curve | None:
        if edge.geometry is None:
            return None
        curve = read_curve(edge.geometry.record, edge.span, 3)
        return moved_curve(curve, self.file.matrix(edge.geometry.location)) if edge.geometry.location else curve

    def _read_face(self, index: int, face: Shape, is_free: bool) -> Face:
        assert face.geometry
        record, matrix = untrimmed(face.geometry.record), self.file.matrix(face.geometry.location)
        boxes, points = [], [np.zeros((0, 3))]
        for edge, is_reversed in _coedges(face):
            found, curve = edge.trims.get(face.geometry), self.curves[edge]
            trim = found and read_curve(found.records[-1 if is_reversed else 0], found.span, 2)
            self.uses.setdefault(edge, []).append(Use(index, face.geometry, is_reversed, trim))
            points += [moved_points(curve.points, np.linalg.inv(matrix).astype(float))] if curve else []
            boxes += [trim.bounding_box()] if trim else []
        hull = np.concatenate(points)
        if not (len(hull) if record.kind == "plane" else boxes):
            raise ArgumentError(f"face {index + 1} has no edges on its surface")
        if record.kind == "plane":
            origin, _, *axes = record.numbers.reshape(4, 3)
            boxes = [(hull - origin) @ np.transpose(axes)]
        bounds = np.quantile(np.concatenate(boxes), [0, 1], axis=0)
        margin = 0.1 * float(np.linalg.norm(np.ptp(hull, axis=0))) if len(hull) else 0.0
        local, arcs = read_surface(record, tuple(bounds[:, 0]), tuple(bounds[:, 1]), margin)
        surface = Surface(moved_points(local.points, matrix), local.u, local.v, local.weights)
        self._charts.append(Chart(surface, arcs))
        self.bounds.append(self._charts[index].from_kernel(bounds).clip(*np.transpose(surface.domain)))
        return Face(surface, not (is_free and is_free_form(record)))

    def _read_edge(self, edge: Shape, uses: list[Use]) -> None:
        curve = self.curves[edge]
        is_analytic = [untrimmed(use.surface.record).kind in ANALYTIC for use in uses]
        # Where an analytic face closes on itself, or ends in a pole, there is no seam.
        if all(is_analytic) and (curve is None or (len(uses) == 2 and uses[0].face == uses[1].face)):
            return
        coedges = [Coedge(use.face, use.reversed, self.seed(use)) for use in uses]
        # An edge of more than two faces stays, and holds each of them alone.
        if len(uses) > 2:
            self._edges += [(edge, [use]) for use in uses]
            self.edges += [Edge(coedge, None, curve, edge.tolerance, fixed=True) for coedge in coedges]
        else:
            self._edges.append((edge, uses))
            self.edges.append(Edge(coedges[0], coedges[1] if len(uses) == 2 else None, curve, edge.tolerance))

    def _put_edge(self, edge: Shape, uses: list[Use], given: Edge, new: MovedEdge, result: FacesResult) -> None:
        if new.curve and edge.geometry:
            self.curves[edge] = new.curve
            edge.geometry, edge.span = Placed(write_spline(new.curve)), new.curve.domain
        curve, gaps = self.curves[edge], [edge.tolerance, new.tolerance]
        trims: dict[Placed | None, dict[bool, Curve]] = {}
        for use, coedge, trim in zip(uses, (given.a, given.b), new.trims):
            chart = self._charts[use.face]
            if coedge and result.faces[use.face]:
                chart, trim = Chart(result.pieces[use.face]), trim or coedge.trim
            if trim:
                trim = _mapped(trim, chart.to_kernel, chart)
                trims.setdefault(self._faces[use.face].geometry, {})[use.reversed] = trim
            if curve and (trim := trim or use.trim):
                gaps.append(_gap(curve, trim, chart))
        edge.tolerance = max(gaps)
        for surface in filter(None, trims):
            _put_trims(edge, surface, trims[surface])
        kept = {self._faces[use.face].geometry for use in self.uses[edge]}
        edge.trims = {surface: trim for surface, trim in edge.trims.items() if surface in kept}
        # What was true of the old surfaces is not known of the new.
        edge.continuities = {}

    def _cover_ends(self, moved: Container[Shape]) -> None:
        """The kernel wants each vertex to be as loose as its edges, and to reach their ends."""
        for edge, curve in self.curves.items():
            for _, vertex in edge.children:
                vertex.tolerance = max(vertex.tolerance, edge.tolerance)
            for vertex, point in _ends(edge, curve):
                if vertex in moved:
                    vertex.tolerance = max(vertex.tolerance, math.dist(vertex.point, point) + edge.tolerance)


def _coedges(face: Shape) -> list[tuple[Shape, bool]]:
    """Each edge, and whether the face lies to its right."""
    return [
        (edge, (outer == "-") != (inner == "-"))
        for outer, wire in face.children
        for inner, edge in wire.children
        if edge.kind == "Ed"
    ]


def _ends(edge: Shape, curve: Curve | None) -> list[tuple[Shape, Floats]]:
    """Its first and its last vertex, each with that end of the curve."""
    vertices = dict(edge.children)
    return [(vertices[side], curve(t)) for side, t in zip("+-", curve.domain) if side in vertices] if curve else []


def _put_trims(edge: Shape, surface: Placed, trims: dict[bool, Curve]) -> None:
    """`trims` are for the forward and the reversed edge. Two faces on one surface may share one."""
    old = edge.trims.get(surface)
    records = {side: write_spline(trim) for side, trim in trims.items()}
    if old and len(old.records) == 2:
        records = {**dict(zip((False, True), old.records)), **records}
    ordered = tuple(records[side] for side in sorted(records))
    edge.trims[surface] = Trim(ordered[: len(old.records)] if old else ordered, next(iter(trims.values())).domain)


def _mapped(trim: Curve, change: Callable[[Floats], Floats], chart: Chart) -> Curve:
    """The trim in a surface's other parameters."""
    if not any(chart.arcs):
        return trim
    # An angle's error counts by the radius.
    size = max(float(np.ptp(chart.surface.points, axis=(0, 1)).max()), 1)
    return fit_curve(lambda t: change(trim(t)), trim.basis.params or trim.domain, FIT_TOLERANCE / size)


def _gap(curve: Curve, trim: Curve, chart: Chart) -> float:
    """The kernel holds an edge to its tolerance at equal parameters. The factor is for the peaks between samples."""
    t = np.linspace(*curve.domain, 4 * (len(curve.points) + len(trim.points)) + 89)
    return 1.1 * float(np.linalg.norm(chart.points(trim(t.clip(*trim.domain))) - curve(t), axis=1).max())
