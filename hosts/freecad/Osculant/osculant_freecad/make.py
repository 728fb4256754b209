"""Adding features to a document, for macros.

A source is an object, or a pair of an object and names, as in `(sketch, ["Edge1", "Edge2"])`. Keywords set properties.
If the sources will not do, `Unsuitable` is raised, and the document is as it was.
"""

from __future__ import annotations

from typing import Any, Iterable

from . import adding, features
from .sources import Unsuitable, links_to

__all__ = [
    "Unsuitable",
    "blend",
    "continuity",
    "fill",
    "round_corners",
    "shape_curve",
    "shape_surface",
    "simplify",
    "smooth_edges",
    "smooth_faces",
]

# The properties that take sources too.
_LINKS = ("Fixed", "G0Edges", "G1Edges", "G2Edges")


def continuity(sources: Iterable[Any], **properties: Any) -> Any:
    """Measures the joints between edges, and the seams between faces."""
    return _add(features.Continuity(), sources, properties)


def smooth_edges(sources: Iterable[Any], **properties: Any) -> Any:
    """Wires whose joints are smooth."""
    return _add(features.SmoothEdges(), sources, properties)


def smooth_faces(sources: Iterable[Any], **properties: Any) -> Any:
    """The objects' faces, sewn, with the seams of the given ones smooth."""
    return _add(features.SmoothFaces(), sources, properties)


def blend(sources: Iterable[Any], **properties: Any) -> Any:
    """A curve across the gap between two edges, or a surface if both border faces."""
    return _add(features.Blend(), sources, properties)


def fill(sources: Iterable[Any], **properties: Any) -> Any:
    """A face in a loop of edges, in each hole of a shell, or in place of some faces; sewn in where it can be."""
    return _add(features.Fill(), sources, properties)


def round_corners(sources: Iterable[Any], **properties: Any) -> Any:
    """Wires with a transition at each corner."""
    return _add(features.RoundCorners(), sources, properties)


def simplify(sources: Iterable[Any], **properties: Any) -> Any:
    """Edges as wires, or the objects of faces, with fewer control points."""
    return _add(features.Simplify(), sources, properties)


def shape_curve(sources: Iterable[Any] = (), **properties: Any) -> Any:
    """A curve with shape parameters."""
    return _add(features.ShapeCurve(), sources, properties)


def shape_surface(sources: Iterable[Any] = (), **properties: Any) -> Any:
    """A surface with shape parameters."""
    return _add(features.ShapeSurface(), sources, properties)


def _add(proxy: features.Feature, sources: Iterable[Any], properties: dict[str, Any]) -> Any:
    links = links_to(sources)
    document = adding.document_of(proxy, links)
    document.recompute()
    adding.check_sources(proxy, links)
    with adding.new_feature(document, proxy, links) as feature:
        _compute(feature, properties)
    return feature


def _compute(feature: Any, properties: dict[str, Any]) -> None:
    """Shape parameters exist only once the feature has been computed, so they are set in a second round."""
    later = {name: value for name, value in properties.items() if name not in feature.PropertiesList}
    for name, value in properties.items():
        if name not in later:
            setattr(feature, name, links_to(value) if name in _LINKS else value)
    feature.Proxy.execute(feature)
    for name in later.keys() - feature.PropertiesList:
        raise TypeError(f"{feature.Name} has no property {name}")
    if later:
        _compute(feature, later)
