import Part
import pytest
from FreeCAD import Vector
from models import first, roofs, second
from osculant_freecad import make

SHAPES = {
    "a point": lambda: [Part.Vertex(0, 0, 0)],
    "no shape": lambda: [Part.Shape()],
    "a box": lambda: [Part.makeBox(1, 1, 1)],
    "one edge": lambda: [first()],
    "one face": lambda: roofs()[:1],
    "edges that meet": lambda: [first(), second()],
    "faces that meet": roofs,
    "two balls": lambda: [Part.makeSphere(1), Part.makeSphere(1, Vector(5, 0, 0))],
    "nothing": list,
}
JOINING = [make.continuity, make.smooth_edges, make.smooth_faces, make.blend]
MAKING = [make.fill, make.round_corners, make.simplify]
SHAPING = [make.shape_curve, make.shape_surface]
UNSUITABLE = [
    *((function, "nothing") for function in JOINING + MAKING),
    *((function, name) for function in JOINING + MAKING + SHAPING for name in ("a point", "no shape")),
    *((function, "a box") for function in (make.smooth_faces, make.blend, *MAKING, *SHAPING)),
    *((function, "one edge") for function in (*JOINING, make.fill, make.round_corners, make.shape_surface)),
    *((function, "one face") for function in (make.continuity, make.smooth_faces, make.blend)),
    *((make.blend, name) for name in ("edges that meet", "faces that meet", "two balls")),
]


@pytest.mark.parametrize(("function", "name"), UNSUITABLE)
def test_it_says_what_to_select_and_adds_nothing(document, show, function, name):
    sources = [show(shape) for shape in SHAPES[name]()]
    with pytest.raises(make.Unsuitable, match="Select "):
        function(sources)
    assert document.Objects == sources


@pytest.mark.parametrize("function", JOINING + MAKING + SHAPING)
def test_an_object_that_is_no_shape(document, function):
    with pytest.raises(make.Unsuitable, match="Select "):
        function([document.addObject("Spreadsheet::Sheet", "Sheet")])


@pytest.mark.parametrize(
    ("kind", "reason"), [("Mesh::Cube", "has no edges or faces"), ("PartDesign::Line", "is endless")]
)
def test_an_unsupported_object_among_good_ones_is_named(document, show, kind, reason):
    sources = [show(first()), show(second()), document.addObject(kind, "Odd")]
    with pytest.raises(make.Unsuitable, match=f"Odd {reason}"):
        make.smooth_edges(sources)
    assert document.Objects == sources


def test_an_unknown_keyword(show):
    with pytest.raises(TypeError, match="no property Taget"):
        make.smooth_edges([show(first()), show(second())], Taget="G1")
