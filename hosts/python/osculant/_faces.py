"""Measuring and smoothing the seams between trimmed faces."""

from __future__ import annotations

from ctypes import sizeof
from dataclasses import dataclass
from typing import TYPE_CHECKING, Iterable, NamedTuple

from . import _abi
from ._convert import c_array, real, whole
from ._curve import Curve
from ._enums import Direction, Target
from ._library import Owned, call, make
from ._options import Options, write_options
from ._piece import address, expect
from ._progress import watching
from ._request import optional_target
from ._smooth import Result, read_result
from ._surface import Surface

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Face(NamedTuple):
    """The part of a surface that its edges enclose. One that is `fixed`, or flat, stays as it is.

    A plane, cylinder, cone, sphere or torus comes as its exact spline, a little larger than the face, and fixed.
    """

    surface: Surface
    fixed: bool = False


class Coedge(NamedTuple):
    """An edge as one face sees it. It is `reversed` if the face lies to its right, seen from where Su x Sv points.

    `trim` is the edge as a 2D curve in the face's parameters, running the same way. It need not be exact.
    """

    face: int
    reversed: bool = False
    trim: Curve | None = None


class Edge(NamedTuple):
    """An edge of one face or of two. It needs its 3D `curve` or a trim; where a face closes on itself, both trims.

    `tolerance` is the gap that the model already tolerates here. `target` is what its seam is to reach, however sharp.
    A `fixed` edge stays where it is, because something else rests on it.
    """

    a: Coedge
    b: Coedge | None = None
    curve: Curve | None = None
    tolerance: float = 0.0
    target: Target | str | None = None
    fixed: bool = False


class MovedFace(NamedTuple):
    """A face's new surface, over the same parameters, and the furthest that a point of it moved."""

    surface: Surface
    deviation: float


class MovedEdge(NamedTuple):
    """An edge's new 3D curve and trims, each None if the old one stays, and how far its faces lie from it at most.

    The curves run over the domain of the first trim that was given, or else of the 3D curve.
    """

    curve: Curve | None
    trims: tuple[Curve | None, Curve | None]
    tolerance: float


@dataclass(frozen=True, repr=False)
class FacesResult(Result[Surface]):
    """What became of each face, which is None if it stays, and of each edge. `pieces` are all the faces' surfaces.

    A joint's `a` and `b` count faces, and its sides count edges. Its ranges are fractions of an edge's domain.
    """

    faces: list[MovedFace | None]
    edges: list[MovedEdge]


def smooth_faces(faces: Iterable[Face], edges: Iterable[Edge], **options: Unpack[Options]) -> FacesResult:
    """Smooths all the seams between trimmed faces at once, up to G2. Creases and drafts stay.

    List every edge of every face. Edges of one face that run along each other are found to be a seam. The defaults are
    G1, no holds, degree 5 and 64 new knots; and of the model's diagonal, a `join_distance` of 1e-4, a `gap_tolerance`
    of 1e-6 and a `max_deviation` of 0.2 %.
    """
    given_faces, given_edges = list(faces), list(edges)
    result = _run("smooth_faces", given_faces, given_edges, options)
    new_faces = [_read_face(result, index) for index in range(len(given_faces))]
    new_edges = [_read_edge(result, index) for index in range(len(given_edges))]
    surfaces = [(new or old).surface for new, old in zip(new_faces, given_faces)]
    return FacesResult(**vars(read_result(result, surfaces, int)), faces=new_faces, edges=new_edges)


def analyze_faces(faces: Iterable[Face], edges: Iterable[Edge], **options: Unpack[Options]) -> Result[Surface]:
    """Measures the seams between trimmed faces, and changes nothing. The arguments are those of `smooth_faces`."""
    given = list(faces)
    result = _run("analyze_faces", given, list(edges), options)
    return read_result(result, [face.surface for face in given], int)


def _run(function: str, faces: list[Face], edges: list[Edge], options: Options) -> Owned:
    c_faces = c_array(_abi.Face, [_write_face(f"faces[{index}]", face) for index, face in enumerate(faces)])
    c_edges = c_array(_abi.Edge, [_write_edge(f"edges[{index}]", edge) for index, edge in enumerate(edges)])
    arrays = c_faces, len(faces), sizeof(_abi.Face), c_edges, len(edges), sizeof(_abi.Edge)
    written = write_options(options, [face.surface for face in faces], "options_init_faces")
    with watching(options.get("progress")) as written.progress:
        return make("result", function, *arrays, written)


def _write_face(name: str, face: Face) -> _abi.Face:
    expect(name, face, Face)
    return _abi.Face(sizeof(_abi.Face), address(f"{name}.surface", face.surface, Surface), bool(face.fixed))


def _write_edge(name: str, edge: Edge) -> _abi.Edge:
    expect(name, edge, Edge)
    out = _abi.Edge(
        size=sizeof(_abi.Edge),
        faces=(_abi.NO_FACE, _abi.NO_FACE),
        curve=address(f"{name}.curve", edge.curve, Curve),
        tolerance=real(f"{name}.tolerance", edge.tolerance),
        target=optional_target(f"{name}.target", edge.target),
        fixed=bool(edge.fixed),
    )
    for side, coedge in enumerate([edge.a] if edge.b is None else [edge.a, edge.b]):
        label = f"{name}.{'ab'[side]}"
        expect(label, coedge, Coedge)
        out.faces[side] = whole(f"{label}.face", coedge.face)
        out.reversed[side] = bool(coedge.reversed)
        out.trims[side] = address(f"{label}.trim", coedge.trim, Curve)
    return out


# The result only lends its curves and surfaces. Clamping one makes a handle that outlives it.


def _read_face(result: Owned, index: int) -> MovedFace | None:
    out = _abi.FaceResult(size=sizeof(_abi.FaceResult))
    call("result_face", result, index, out)
    if not out.surface:
        return None
    return MovedFace(Surface._adopt(make("surface", "surface_clamp", out.surface, Direction.U)), out.deviation)


def _read_edge(result: Owned, index: int) -> MovedEdge:
    out = _abi.EdgeResult(size=sizeof(_abi.EdgeResult))
    call("result_edge", result, index, out)
    curve, a, b = (
        Curve._adopt(make("curve", "curve_clamp", lent)) if lent else None for lent in (out.curve, *out.trims)
    )
    return MovedEdge(curve, (a, b), out.tolerance)
