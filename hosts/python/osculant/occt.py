"""Measuring, smoothing, filling, rounding and simplifying the shapes of build123d, CadQuery and OCP."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, Iterable, Mapping, TypeVar

from . import _fit, _ocp
from ._brep import Model, ask_for_drafts, edge_text, fill_holes, round_paths, simplify_edges
from ._convert import real
from ._enums import Target
from ._errors import ArgumentError, Error
from ._faces import FacesResult, analyze_faces, smooth_faces
from ._wrappers import unwrap, wrap_like, wrap_new

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._options import Options
    from ._smooth import Result
    from ._surface import Surface

__all__ = ["analyze", "fill", "fit", "round_corners", "simplify", "smooth"]

Shape = TypeVar("Shape")

# After so many results that the kernel finds invalid, the shape stays as it is.
_ATTEMPTS = 4


def smooth(
    shape: Shape, *, faces: Any = None, smooth_drafts: bool = False, **options: Unpack[Options]
) -> tuple[Shape, FacesResult]:
    """A copy of `shape`, of the same type and topology, with smooth seams; and the report on them.

    Only `faces` may move, if they are given. With `smooth_drafts`, a seam of one angle all along is a kink too. The
    other options are those of `smooth_faces`. The report counts faces in the order in which the shape lists them.
    """
    given = unwrap(shape)
    text, old_faces = _ocp.to_text(given), _faces(given)
    free = set(range(len(old_faces))) if faces is None else _indices(faces, old_faces)
    attempts = 0
    while True:
        model = Model(text, free)
        if smooth_drafts:
            ask_for_drafts(model, options)
        result = smooth_faces(model.faces, model.edges, **options)
        if not any(result.faces):
            return wrap_like(_ocp.from_text(text), shape), result
        made = _ocp.from_text(model.put_back(result))
        spoilt = _spoilt(made, old_faces)
        if not spoilt:
            return wrap_like(_ocp.placed_like(made, given), shape), result
        # A face that was fixed can only have been spoilt by its neighbours.
        pairs = [{report.joint.a, report.joint.b} for report in result.joints]
        held = spoilt.union(*(pair for pair in pairs if pair & (spoilt - free)))
        attempts += 1
        free = free - held if attempts < _ATTEMPTS else set()


def analyze(shape: Any, **options: Unpack[Options]) -> Result[Surface]:
    """Measures the seams of `shape`. The options are those of `analyze_faces`."""
    given = unwrap(shape)
    model = Model(_ocp.to_text(given), range(len(_faces(given))))
    return analyze_faces(model.faces, model.edges, **options)


def fill(
    shape: Any, edges: Any = None, *, targets: Mapping[Target | str, Any] | None = None, **options: Unpack[Options]
) -> tuple[Any, Result[Surface]]:
    """`shape` with a new face in each hole, sewn, and as a solid where it closes; and the report on the new seams.

    With `edges`, only their loop is filled. One edge stands for its whole hole, and an edge that borders no face of
    `shape` is only passed through. A shape without faces is such a loop itself, and gives a face. `targets` maps a
    continuity to the edges that are to reach it, and the other options are those of `osculant.fill`.
    """
    given, targets = unwrap(shape), targets or {}
    if edges is None and not _ocp.faces_of(given):
        edges = given
    picks = [_ocp.compound([]) if edges is None else _edges("edges", edges)]
    picks += [_edges(f"targets[{target!r}]", own) for target, own in targets.items()]
    whole = _ocp.sewn(given, options.get("join_distance")) if _ocp.faces_of(given) else _ocp.compound([])
    text, result = fill_holes(_ocp.to_text(_ocp.compound([whole, *picks])), list(targets), options)
    made = _ocp.from_text(text)
    if not _ocp.is_valid(made) and _ocp.is_valid(whole):
        _ocp.cover_gaps(made)
        if not _ocp.is_valid(made):
            raise Error("OpenCASCADE finds the filled shape invalid: try a lower target, or fill the hole in parts")
    return wrap_new([_ocp.turned_outwards(part) for part in _ocp.children(made)], shape), result


def round_corners(path: Any, tolerance: float, target: Target | str = Target.G2) -> Any:
    """A wire within `tolerance` of a wire or of some edges, with a transition to G1 or G2 at each corner.

    What is left of a line or an arc is one still. Several paths give a compound of wires.
    """
    wires = _ocp.from_text(round_paths(_ocp.to_text(unwrap(path)), tolerance, target))
    return wrap_new(list(_ocp.children(wires)), path)


def simplify(shape: Shape, tolerance: float, **options: Unpack[Options]) -> Shape:
    """A copy of `shape`, of the same type and topology, whose splines have as few control points as `tolerance` allows.

    No seam gets worse. The options are those of `smooth_faces`; edges that are in no face take only `max_degree`.
    """
    if not 0 < real("tolerance", tolerance) < math.inf:
        raise ArgumentError(f"tolerance = {tolerance} but must be positive and finite")
    given = made = unwrap(shape)
    if _ocp.faces_of(given):
        asked: Options = {**Model(_ocp.to_text(given)).to_simplify(tolerance), **options}
        made, _ = smooth(given, **asked)
    else:
        _edges("shape", given)
    text = simplify_edges(_ocp.to_text(made), tolerance, options.get("max_degree") or 5)
    simpler: Shape = wrap_like(_ocp.placed_like(_ocp.from_text(text), given), shape)
    return simpler


def fit(points: Iterable[Any], tolerance: float, **options: Any) -> Any:
    """An edge within `tolerance` of the points, with few control points. The options are those of `osculant.fit`.

    Vectors of build123d or CadQuery give an edge of that library, and other points one of OCP.
    """
    given = list(points)
    for name in options.keys() & {"start_tangent", "end_tangent"}:
        options[name] = options[name] if options[name] is None else _coordinates(options[name])
    curve = _fit.fit([_coordinates(point) for point in given], tolerance, **options)
    return wrap_new([_ocp.from_text(edge_text(curve))], given[:1] if hasattr(given[0], "wrapped") else None)


def _coordinates(point: Any) -> list[float]:
    numbers = list(point.Coord() if hasattr(point, "Coord") else point)
    return [*numbers, 0.0] if len(numbers) == 2 else numbers


def _edges(name: str, shape: Any) -> Any:
    """A compound of them."""
    edges = list(_ocp.parts_of(unwrap(shape), "Edge"))
    if not edges:
        raise ArgumentError(f"{name} has no edges")
    return _ocp.compound(edges)


def _faces(shape: Any) -> dict[int, Any]:
    faces = _ocp.faces_of(shape)
    if not faces:
        raise ArgumentError("the shape has no faces, and so no seams. Curves go to `osculant.smooth`")
    return faces


def _indices(chosen: Any, faces: dict[int, Any]) -> set[int]:
    keys = _ocp.faces_of(unwrap(chosen)).keys()
    if not keys or keys - faces.keys():
        raise ArgumentError("faces must be one or more faces of the shape itself")
    return {index for index, key in enumerate(faces) if key in keys}


def _spoilt(made: Any, old_faces: dict[int, Any]) -> set[int]:
    """The faces that were valid, and are no longer."""
    if _ocp.is_valid(made):
        return set()
    _ocp.cover_gaps(made)
    pairs = enumerate(zip(_ocp.faces_of(made).values(), old_faces.values()))
    return {index for index, (new, old) in pairs if not _ocp.is_valid(new) and _ocp.is_valid(old)}
