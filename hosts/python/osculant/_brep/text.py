"""Reading and writing the BREP format, in its versions 1 and 3. Meshes are left out."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import reduce
from itertools import islice
from typing import TYPE_CHECKING, Iterable, Iterator, NamedTuple, Tuple

import numpy as np

from .._errors import ArgumentError

if TYPE_CHECKING:
    from .._convert import Floats

# A product of the file's matrices, each with a power of 1 or -1. The kernel compares these products, not their values.
Location = Tuple[Tuple[int, int], ...]

# The kernel takes two points within this distance for one, whatever tolerance they store.
CONFUSION = 1e-7

# For each table, the kinds of record in the order of their codes, and how many numbers each starts with. A spline's
# first numbers say how many more follow.
_CURVES = ("line", "circle", "ellipse", "parabola", "hyperbola", "bezier", "bspline", "trimmed", "offset")
_SURFACES = ("plane", "cylinder", "cone", "sphere", "torus", "extrusion", "revolution", *_CURVES[5:])
_TABLES = {
    "Curve2ds": (_CURVES, (4, 7, 8, 7, 8, 2, 5, 2, 1)),
    "Curves": (_CURVES, (6, 13, 14, 13, 14, 2, 5, 2, 4)),
    "Surfaces": (_SURFACES, (12, 13, 14, 13, 14, 3, 6, 4, 10, 4, 1)),
}
_EMPTY = "CASCADE Topology V1,\nLocations 0\nCurve2ds 0\nCurves 0\nSurfaces 0\nTShapes 0\n"


@dataclass(eq=False)
class Record:
    """A curve or a surface: its numbers in the file's order, and the curve or surface that it is made from."""

    kind: str
    numbers: Floats
    base: Record | None = None


class Placed(NamedTuple):
    record: Record
    location: Location = ()


class Trim(NamedTuple):
    """An edge's 2D curve on one surface. Where that closes on itself, the second is for the reversed edge."""

    records: tuple[Record, ...]
    span: tuple[float, float]


@dataclass(eq=False)
class Shape:
    """A vertex, an edge, a face or a group of shapes, where it lies in the whole. Each instance is its own shape."""

    kind: str
    flags: str
    children: list[tuple[str, Shape]]
    """Each with its orientation: forward "+", reversed "-", internal "i" or external "e"."""
    tolerance: float = 0.0
    options: str = ""
    """The flags that only an edge or only a face has."""
    point: Floats = field(default_factory=lambda: np.zeros(3))
    geometry: Placed | None = None
    span: tuple[float, float] = (0.0, 0.0)
    trims: dict[Placed, Trim] = field(default_factory=dict)
    continuities: dict[tuple[Placed, Placed], str] = field(default_factory=dict)

    def all(self, kind: str) -> list[Shape]:
        """Its parts of one kind, in the order in which the kernel numbers them."""
        if self.kind == kind:
            return [self]
        return list(dict.fromkeys(part for _, child in self.children for part in child.all(kind)))

    def oriented(self, kind: str, is_reversed: bool = False) -> Iterator[tuple[Shape, bool]]:
        """Each use of a part of one kind, and whether it is reversed within the whole."""
        if self.kind == kind:
            yield self, is_reversed
        else:
            for orientation, child in self.children:
                yield from child.oriented(kind, is_reversed != (orientation == "-"))


def group(kind: str, children: Iterable[tuple[Shape, bool]], is_closed: bool = False) -> Shape:
    """A new shape of these, each of which is reversed or not."""
    flags = f"010{int(kind not in ('So', 'Co'))}{int(is_closed)}00"
    return Shape(kind, flags, [("-" if is_reversed else "+", child) for child, is_reversed in children])


class File:
    """A BREP file, read; or an empty one. `root` is a compound that holds its one shape."""

    def __init__(self, text: str = _EMPTY) -> None:
        if not re.search(r"CASCADE Topology V[13],", text[:100]):
            raise ArgumentError("the shape is not in version 1 or 3 of the BREP format")
        parts = re.split(r"(?m)^(Locations|Curve2ds|Curves|Polygon3D|Surfaces|Triangulations|TShapes) +\d+\s*$", text)
        sections = dict(zip(parts[1::2], parts[2::2]))
        self._matrices: list[Floats] = []
        self._locations: list[Location] = [()]
        self._read_locations(iter(sections["Locations"].split()))
        self._tables = {table: list(_read_table(table, sections[table])) for table in _TABLES}
        self._bodies: list[str] = sections["TShapes"].split("*")
        self._shapes: dict[tuple[int, Location], Shape] = {}
        self.root = Shape("Co", "", self._read_children(self._bodies.pop().split(), ()))

    def matrix(self, location: Location) -> Floats:
        """As 4 by 4."""
        factors = [np.linalg.matrix_power(self._matrices[index], power) for index, power in location]
        return reduce(np.matmul, factors, np.eye(4))

    def text(self) -> str:
        """The file as it now is. Only curves and surfaces have locations in it, and no shape has."""
        return _Writer(self).text()

    def _read_locations(self, words: Iterator[str]) -> None:
        for code in words:
            location: Location = ()
            if code == "1":
                location = ((len(self._matrices), 1),)
                self._matrices.append(np.array([*islice(words, 12), 0, 0, 0, 1], float).reshape(4, 4))
            while code == "2" and (index := int(next(words))):
                factor, power = self._locations[index], int(next(words))
                inverse = tuple((matrix, -sign) for matrix, sign in reversed(factor))
                location = _product((factor if power > 0 else inverse) * abs(power), location)
            self._locations.append(location)

    def _read_children(self, words: list[str], parent: Location) -> list[tuple[str, Shape]]:
        children = []
        for name, location in zip(words[::2], words[1::2]):
            key = int(name[1:]), _product(parent, self._locations[int(location)])
            if key not in self._shapes:
                self._shapes[key] = self._read_shape(self._bodies[-key[0]], key[1])
            children.append((name[0], self._shapes[key]))
        return children

    def _read_shape(self, body: str, location: Location) -> Shape:
        def placed(table: str, index: str, own: str) -> Placed:
            return Placed(self._tables[table][int(index) - 1], _product(location, self._locations[int(own)]))

        data, flags, children = re.split(r"(?m)^([01]{7})\s*$", body)
        # A continuity follows the number before it with no space.
        (kind,), *lines = (line.split() for line in re.sub(r"(?<=\d)(?=[CG])", " ", data).strip().splitlines())
        shape = Shape(kind, flags, self._read_children(children.split(), location))
        if kind == "Ve":
            shape.tolerance = float(lines[0][0])
            shape.point = self.matrix(location)[:3] @ np.array([*lines[1], 1], float)
        elif kind == "Fa":
            shape.options, tolerance, *surface = lines[0]
            shape.tolerance, shape.geometry = float(tolerance), placed("Surfaces", *surface)
        elif kind == "Ed":
            shape.tolerance, shape.options = max(float(lines[0][0]), CONFUSION), " ".join(lines[0][1:])
            for code, *words in lines[1:]:
                if code == "1":
                    shape.geometry, shape.span = placed("Curves", *words[:2]), (float(words[2]), float(words[3]))
                elif code in ("2", "3"):
                    surface_of = placed("Surfaces", *words[-4:-2])
                    records = tuple(self._tables["Curve2ds"][int(index) - 1] for index in words[: int(code) - 1])
                    shape.trims[surface_of] = Trim(records, (float(words[-2]), float(words[-1])))
                    if code == "3":
                        shape.continuities[surface_of, surface_of] = words[2]
                elif code == "4":
                    shape.continuities[placed("Surfaces", *words[1:3]), placed("Surfaces", *words[3:])] = words[0]
        return shape


def _product(left: Location, right: Location) -> Location:
    while left and right and left[-1] == (right[0][0], -right[0][1]):
        left, right = left[:-1], right[1:]
    return left + right


def _read_table(table: str, text: str) -> Iterator[Record]:
    numbers = map(float, text.split())
    for code in numbers:
        yield _read_record(table, code, numbers)


def _read_record(table: str, code: float, numbers: Iterator[float]) -> Record:
    kinds, counts = _TABLES[table]
    kind, own = kinds[int(code) - 1], list(islice(numbers, counts[int(code) - 1]))
    if kind in ("bezier", "bspline"):
        own += islice(numbers, int(_spline_length(table, kind, own)))
    base = {"trimmed": table, "offset": table, "extrusion": "Curves", "revolution": "Curves"}.get(kind)
    return Record(kind, np.array(own), _read_record(base, next(numbers), numbers) if base else None)


def _spline_length(table: str, kind: str, head: list[float]) -> float:
    """Each control point has a weight if the spline is rational, and each knot has its multiplicity."""
    rows = np.reshape(head, (-1, 2 if table == "Surfaces" else 1))
    width = (2 if table == "Curve2ds" else 3) + rows[0].max()
    return float((rows[1] + 1).prod() * width if kind == "bezier" else rows[3].prod() * width + 2 * rows[4].sum())


class _Writer:
    """Numbers the shapes, records and locations as it meets them."""

    def __init__(self, file: File) -> None:
        self._file = file
        self._tables: dict[str, dict[Record, int]] = {table: {} for table in _TABLES}
        self._locations: dict[Location, int] = {(): 0}
        # A shape comes after its children, and they are counted from the last.
        kinds = "Ve", "Ed", "Wi", "Fa", "Sh", "So"
        shapes = [shape for kind in kinds for shape in file.root.all(kind)] + _groups(file.root)
        self._numbers = {shape: len(shapes) - index for index, shape in enumerate(shapes)}

    def text(self) -> str:
        shapes = [
            "\n".join([shape.kind, *self._data(shape), "", shape.flags, self._children(shape) + " *"])
            for shape in self._numbers
        ]
        locations = [f"1 {_words(self._file.matrix(location)[:3])}" for location in self._locations if location]
        trims, curves, surfaces = ([_line(table, record) for record in self._tables[table]] for table in _TABLES)
        sections = {
            "Locations": locations,
            "Curve2ds": trims,
            "Curves": curves,
            "Polygon3D": [],
            "PolygonOnTriangulations": [],
            "Surfaces": surfaces,
            "Triangulations": [],
            "TShapes": shapes,
        }
        lines = [line for name, items in sections.items() for line in (f"{name} {len(items)}", *items)]
        return "\n".join(["CASCADE Topology V1, (c) Matra-Datavision", *lines, "", self._children(self._file.root), ""])

    def _children(self, shape: Shape) -> str:
        return " ".join(f"{orientation}{self._numbers[child]} 0" for orientation, child in shape.children)

    def _data(self, shape: Shape) -> Iterator[str]:
        if shape.kind == "Ve":
            yield from (_words(shape.tolerance), _words(shape.point), "0 0")
        elif shape.kind == "Fa" and shape.geometry:
            yield f"{shape.options} {_words(shape.tolerance)} {self._placed('Surfaces', shape.geometry)}"
        elif shape.kind == "Ed":
            yield f"{_words(shape.tolerance)} {shape.options}"
            if shape.geometry:
                yield f"1 {self._placed('Curves', shape.geometry)} {_words(shape.span)}"
            for surface, (records, span) in shape.trims.items():
                indices = " ".join(str(self._index("Curve2ds", record)) for record in records)
                continuity = shape.continuities.get((surface, surface), "C0") if len(records) == 2 else ""
                yield f"{len(records) + 1} {indices} {continuity} {self._placed('Surfaces', surface)} {_words(span)}"
            for (a, b), continuity in shape.continuities.items():
                if a != b:
                    yield f"4 {continuity} {self._placed('Surfaces', a)} {self._placed('Surfaces', b)}"
            yield "0"

    def _index(self, table: str, record: Record) -> int:
        return self._tables[table].setdefault(record, len(self._tables[table]) + 1)

    def _placed(self, table: str, placed: Placed) -> str:
        location = self._locations.setdefault(placed.location, len(self._locations))
        return f"{self._index(table, placed.record)} {location}"


def _groups(shape: Shape) -> list[Shape]:
    """The compounds and composite solids within it, the inner ones first."""
    inner = [child for _, child in shape.children if child.kind in ("Co", "CS")]
    return list(dict.fromkeys(group for child in inner for group in (*_groups(child), child)))


def _line(table: str, record: Record) -> str:
    own = f"{_TABLES[table][0].index(record.kind) + 1} {_words(record.numbers)}"
    base_table = "Curves" if record.kind in ("extrusion", "revolution") else table
    return f"{own} {_line(base_table, record.base)}" if record.base else own


def _words(numbers: Floats | tuple[float, float] | float) -> str:
    return " ".join(f"{number:.17g}" for number in np.ravel(numbers).tolist())
