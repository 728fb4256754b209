"""Filling holes. A new face takes the very edges of its neighbours, so it needs no sewing."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from typing import TYPE_CHECKING, Collection, Sequence

import numpy as np

from .._enums import Kind, Target
from .._errors import ArgumentError, Error
from .._fill import Fill, FillSide, fill
from .._smooth import Result
from .chains import Chain, chains, ends, is_closed, place, weld
from .geometry import write_spline
from .model import Model
from .text import CONFUSION, Placed, Shape, group

if TYPE_CHECKING:
    from .._convert import Floats
    from .._options import Options
    from .._surface import Surface

# Of the size of the edges, as in the library.
_JOIN_DISTANCE = 1e-3
# Of that distance. A fill that leaves a wider gap is not sewn in.
_WIDEST = 10
# The cosines of the slope of the faces inside a loop, up to which it is an outline, and up to which they are flat.
_OUTLINE, _FLAT = 0.7, 0.9999


def fill_holes(text: str, targets: Sequence[Target | str], options: Options) -> tuple[str, Result[Surface]]:
    """The text is of a compound of compounds: the faces, sewn; the edges to fill between, or none for every hole; and
    for each of `targets` the edges that are to reach it.

    It gives a compound of solids, shells and faces. A closed shell has become a solid, which may be inside out. In the
    report, `a` counts its faces to a fill and `b` to the neighbour, if there is one. The sides count its edges.
    """
    holes = _Holes(Model(text), targets)
    loops = holes.loops(options.get("join_distance"))
    fills = [holes.fill(loop, options) for loop in loops]
    return holes.text(), holes.report(loops, fills)


class _Holes:
    def __init__(self, model: Model, targets: Sequence[Target | str]) -> None:
        self._model = model
        shape, self._picks, *others = (child for _, child in model.file.root.children[0][1].children)
        self._parts = _parts(shape, False)
        self._faces = shape.all("Fa")
        self._edges = [edge for edge in model.uses if model.curves[edge]]
        self._targets = {edge: target for target, picks in zip(targets, others) for edge in self._found(picks)}

    def loops(self, join_distance: float | None) -> list[Chain]:
        free = {edge: False for edge in self._edges if len(self._model.uses[edge]) == 1}
        picked = self._found(self._picks)
        for edge in picked:
            if edge in self._model.uses and edge not in free:
                raise ArgumentError(f"the edge from {_span(edge)} has a face on both sides, and so borders no hole")
        if len(picked) > 1 or not picked.keys() <= free.keys():
            weld(self._model.file.root, picked, join_distance or self._reach(picked))
            loops = chains(picked)
        elif picked:
            loops = [loop for loop in chains(free) if picked.keys() <= dict(loop).keys()]
        else:
            loops = self._holes(chains(free))
        for loop in loops:
            if not is_closed(loop):
                start, end = place(ends(*loop[0])[0]), place(ends(*loop[-1])[1])
                raise ArgumentError(f"the edges make no closed loop: they end at {start} and at {end}")
        for edge in self._targets.keys() - {edge for loop in loops for edge, _ in loop}:
            raise ArgumentError(f"the edge from {_span(edge)} has a continuity of its own, but is no side of a hole")
        return loops

    def fill(self, loop: Chain, options: Options) -> tuple[Shape, Fill]:
        model, sides = self._model, []
        for edge, _ in loop:
            curve, target = model.curves[edge], self._targets.get(edge)
            assert curve
            side = FillSide(None, curve, target)
            for use in model.uses.get(edge, ()):
                side = FillSide(model.faces[use.face].surface, curve, target, use.reversed, model.seed(use))
            sides.append(side)
        # The loop is known to close, however loose its vertices are.
        reach = max(options.get("join_distance") or 0, self._reach(dict(loop)))
        asked: Options = {**options, "join_distance": reach}
        made = fill(sides, **asked)
        # The kernel would take any face for valid, once its edges are loose enough to reach it.
        for (edge, _), report in zip(loop, made.joints):
            if report.after.g_order < 0 and report.after.gap > _WIDEST * reach:
                raise Error(
                    f"no face was found that closes the hole: the best stays {report.after.gap:.3g} from the edge from "
                    f"{_span(edge)}. Fill the hole in parts"
                )

        surface = Placed(write_spline(made.surface))
        for (edge, _), trim in zip(loop, made.trims):
            model.add_trim(edge, surface, trim, made.surface)
        wire = [(edge, bool(report.joint.reversed)) for (edge, _), report in zip(loop, made.joints)]
        face = group("Fa", [(group("Wi", wire if wire == loop else wire[::-1], is_closed=True), False)])
        face.geometry, face.tolerance, face.options = surface, CONFUSION, "0"
        self._add(face)
        return face, made

    def text(self) -> str:
        parts = [
            (group("So", [(part, is_reversed)]), False)
            if part.kind == "Sh" and _is_tight(part)
            else (part, is_reversed)
            for part, is_reversed in self._parts
        ]
        self._model.file.root = group("Co", [(group("Co", parts), False)])
        return self._model.file.text()

    def report(self, loops: list[Chain], fills: list[tuple[Shape, Fill]]) -> Result[Surface]:
        """By the numbers that faces and edges have in `text`."""
        whole, joints = group("Co", self._parts), []
        numbers = {part: number for kind in ("Fa", "Ed") for number, part in enumerate(whole.all(kind))}
        for loop, (face, made) in zip(loops, fills):
            for (edge, _), report in zip(loop, made.joints):
                beside = self._faces[self._model.uses[edge][0].face] if edge in self._model.uses else face
                joint = report.joint._replace(
                    a=numbers[face], a_side=numbers[edge], b=numbers[beside], b_side=numbers[edge]
                )
                joints.append(replace(report, joint=joint, kind=Kind.EDGE))
        reached, corners, unreached, points = (
            sum(getattr(made, name) for _, made in fills)
            for name in ("reached", "corners", "unreached", "points_after")
        )
        return Result([made.surface for _, made in fills], joints, reached, corners, unreached, 0.0, 0.0, 0, points)

    def _holes(self, loops: list[Chain]) -> list[Chain]:
        """The outline of a sheet is no hole, unless there is no other and the sheet is a bowl that can take a lid."""
        covers = [(self._cover(loop), loop) for loop in loops]
        for most in _OUTLINE, _FLAT:
            if holes := [loop for cover, loop in covers if cover < most]:
                return holes
        raise ArgumentError("the shape has no hole" + (", only an outline" if loops else ": it is closed"))

    def _cover(self, loop: Chain) -> float:
        """1 if the faces along a loop lie flat inside it, -1 if flat outside it, and 0 if they make a tube."""
        origin, area, normals, length = ends(*loop[0])[0].point, np.zeros(3), np.zeros(3), 0.0
        for edge, is_reversed in loop:
            (use,), points = self._model.uses[edge], self._samples(edge)
            surface, own = self._model.faces[use.face].surface, np.linalg.norm(np.diff(points, axis=0), axis=1).sum()
            area += np.cross(points[:-1] - origin, points[1:] - origin).sum(axis=0) * (-1) ** is_reversed
            here = surface.curvatures(*surface.closest_points(points).parameters.T).normals
            normals += np.nan_to_num(here).mean(axis=0) * own * (-1) ** (is_reversed != use.reversed)
            length += own
        return float(normals @ area / (length * np.linalg.norm(area) or 1))

    def _found(self, picks: Shape) -> dict[Shape, bool]:
        """The faces' edges that lie on those picked, since sewing makes new ones; or else those themselves."""
        found: dict[Shape, bool] = {}
        for pick, is_reversed in picks.oriented("Ed"):
            if self._model.curves[pick]:
                found.update(dict.fromkeys([pick] if pick in self._model.uses else self._on(pick), is_reversed))
        return found

    def _on(self, pick: Shape) -> list[Shape]:
        curve = self._model.curves[pick]
        assert curve
        own = []
        for edge in self._edges:
            reach = 2 * max(vertex.tolerance for vertex in (*ends(pick), *ends(edge)))
            corners = [vertex.point for vertex in ends(edge)]
            is_near = np.all((corners >= curve.points.min(0) - reach) & (corners <= curve.points.max(0) + reach))
            if is_near and curve.closest_points(self._samples(edge)).distances.max() <= reach:
                own.append(edge)
        return own or [pick]

    def _reach(self, edges: Collection[Shape]) -> float:
        """How far apart two of their ends may lie, and meet."""
        size = float(np.linalg.norm(np.ptp(np.concatenate([self._samples(edge) for edge in edges]), axis=0)))
        return max(_JOIN_DISTANCE * size, *(2 * vertex.tolerance for edge in edges for vertex in ends(edge)))

    def _samples(self, edge: Shape) -> Floats:
        curve = self._model.curves[edge]
        assert curve
        return curve(np.linspace(*curve.domain, 6))

    def _add(self, face: Shape) -> None:
        """Makes one shell of the face and those that it borders. Two faces run opposite ways along their edge."""
        own, shells = dict(face.oriented("Ed")), {}
        for shell in group("Co", self._parts).all("Sh"):
            for edge, is_reversed in shell.oriented("Ed"):
                if edge in own:
                    shells[shell] = is_reversed == own[edge]
        # Bare edges are now the face's.
        self._parts = [part for part in self._parts if part[0].all("Fa") or own.keys().isdisjoint(part[0].all("Ed"))]
        if not shells:
            self._parts.append((face, False))
            return
        (first, turns), *others = shells.items()
        faces = [*first.oriented("Fa"), (face, turns)]
        for shell, own_turns in others:
            faces += shell.oriented("Fa", own_turns != turns)
            shell.children = []
        first.children = group("Sh", faces).children
        first.flags = group("Sh", [], _is_tight(first)).flags
        self._parts = [(part, is_reversed) for part, is_reversed in self._parts if part.all("Ed")]


def _parts(shape: Shape, is_reversed: bool) -> list[tuple[Shape, bool]]:
    """What its compounds hold, with each lone face as a shell."""
    if shape.kind == "Co":
        return [part for sign, child in shape.children for part in _parts(child, is_reversed != (sign == "-"))]
    return [(group("Sh", [(shape, is_reversed)]), False) if shape.kind == "Fa" else (shape, is_reversed)]


def _is_tight(shell: Shape) -> bool:
    return all(count % 2 == 0 for count in Counter(edge for edge, _ in shell.oriented("Ed") if edge.geometry).values())


def _span(edge: Shape) -> str:
    return " to ".join(map(place, ends(edge)))
