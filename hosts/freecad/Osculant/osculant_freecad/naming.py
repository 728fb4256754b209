"""Element maps: the names by which FreeCAD 1 finds a result's faces, edges and vertices again after a recompute.

Saved documents hold these names in every reference to a result, so the way they are made must not change.
"""

from __future__ import annotations

from collections import Counter
from hashlib import sha256
from typing import Any, Iterable, Iterator, NamedTuple

import numpy as np
import Part

from .sources import LISTS, Element, Source

HAS_MAPS = hasattr(Part.Shape, "ElementMap")


class Heir(NamedTuple):
    """An element of a source, and a face, edge or vertex that lies where it lies in the result."""

    element: Element
    shape: Any


def heirs_in(shape: Any, sources: list[Source]) -> list[Heir]:
    """For a shape that has the elements of the sources, in their order."""
    return [
        Heir(element, own)
        for kind, plural in LISTS.items()
        for element, own in zip((each for source in sources for each in source.all(kind)), getattr(shape, plural))
    ]


def inherit(result: Any, heirs: list[Heir]) -> None:
    """Names the elements of the result after those that they stand for."""
    if HAS_MAPS:
        names = _lasting_names(heir.element.source for heir in heirs)
        _write_map(result, [(names[heir.element.key], heir.shape) for heir in heirs])


def span(result: Any, sources: list[Source]) -> None:
    """Names a new edge or face. Its corners go by the nearest vertices of the sources, and its sides by its corners."""
    if HAS_MAPS:
        names, pieces = _lasting_names(sources), [("", result)]
        vertices = [vertex for source in sources for vertex in source.all("Vertex")]
        for corner in result.Vertexes if vertices else []:
            nearest = np.argmin([corner.Point.distanceToPoint(vertex.shape.Point) for vertex in vertices])
            pieces.append((names[vertices[nearest].key], corner))
        _write_map(result, pieces)


def most_like(shapes: list[Any], elements: list[Element]) -> list[Element]:
    """For each face, edge or vertex of a result, the element that it stands for."""
    own = _Elements([element.shape for element in elements])
    return [elements[own.find(shape)] for shape in shapes]


def _lasting_names(sources: Iterable[Source]) -> dict[str, str]:
    """By key. Each element goes by its oldest ancestor that has no other heir: its own name would change whenever a
    body gains a feature.
    """
    names = {}
    for source in {source.key: source for source in sources}.values():
        histories = dict(_histories(source))
        heirs = Counter(step for history in histories.values() for step in set(history))
        for key, history in histories.items():
            names[key] = source.key + [step for step in history if heirs[step] == 1][-1]
    return names


def _histories(source: Source) -> Iterator[tuple[str, list[str]]]:
    """Each element's key, and its names from the newest to the oldest."""
    owner = source.object.getLinkedObject()
    has_history = owner.isDerivedFrom("Part::Feature") and source.shape.ElementMapSize
    for name in (f"{kind}{n + 1}" for kind in LISTS for n in range(source.shape.countElement(kind))):
        steps = owner.getElementHistory(name, True, True) if has_history else []
        older = [f"{ancestor.Name}.{mapped}" for ancestor, mapped, _ in steps if ancestor]
        yield source.key + name, [source.shape.getElementMappedName(name) or name, *older]


def _write_map(result: Any, pieces: list[tuple[str, Any]]) -> None:
    """An element has the names of all the pieces that became it. One with none is named by what it touches."""
    own = {kind: _Elements(getattr(result, LISTS[kind])) for kind in ("Face", "Edge", "Vertex")}
    for name, piece in sorted(pieces, key=lambda entry: entry[0]):
        elements = own[piece.ShapeType]
        elements.names[elements.find(piece)].append(name)
    own["Edge"].name_the_rest(above=own["Face"], below=own["Vertex"])
    own["Vertex"].name_the_rest(above=own["Edge"])

    seen: Counter[str] = Counter()
    mapped = {}
    for kind, elements in own.items():
        for number, names in enumerate(elements.names, 1):
            for name in names or [""]:
                seen[kind + name] += 1
                mapped[_word(kind + name) + str(seen[kind + name])] = f"{kind}{number}"
    # FreeCAD would add to each name the tag of whichever source the shape took one from.
    result.Tag = 0
    result.ElementMap = mapped


class _Elements:
    """A result's elements of one kind, and their names."""

    def __init__(self, shapes: list[Any]) -> None:
        self.shapes = shapes
        self.names: list[list[str]] = [[] for _ in shapes]
        self._by_hash: dict[int, list[int]] = {}
        for index, shape in enumerate(shapes):
            self._by_hash.setdefault(shape.hashCode(), []).append(index)
        self._places = np.empty((0, 4))

    def find(self, piece: Any) -> int:
        """The piece itself; or else, since sewing makes new elements, the one that is most like it."""
        for index in self._by_hash.get(piece.hashCode(), []):
            if self.shapes[index].isSame(piece):
                return index
        if not len(self._places):
            self._places = np.array([_place(shape) for shape in self.shapes])
        return int(np.linalg.norm(self._places - _place(piece), axis=1).argmin())

    def name_the_rest(self, above: _Elements, below: _Elements | None = None) -> None:
        touched: dict[int, list[str]] = {index: [] for index, names in enumerate(self.names) if not names}
        if not touched:
            return
        for parent, names in zip(above.shapes, above.names):
            for child in parent.Edges if below else parent.Vertexes:
                touched.get(self.find(child), []).extend(names[:1])
        for index, names in touched.items():
            if below:
                names += [name for end in self.shapes[index].Vertexes for name in below.names[below.find(end)][:1]]
            self.names[index] = [f"({' '.join(sorted(names))})"]


def _word(name: str) -> str:
    """A digest in letters. From any name but letters and a number, FreeCAD derives another one the second time."""
    return "".join(chr(ord("a") + byte % 26) for byte in sha256(name.encode()).digest()[:14])


def _place(shape: Any) -> list[float]:
    """Its centre and its size, which tells concentric ones apart."""
    if shape.ShapeType == "Face":
        return [*shape.CenterOfMass, abs(shape.Area) ** 0.5]
    if shape.ShapeType == "Edge" and not shape.Degenerated:
        return [*shape.CenterOfMass, shape.Length]
    return [*shape.Vertexes[0].Point, 0]
