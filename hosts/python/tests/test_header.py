"""The binding against `osculant.h`, as cffi reads and lays it out."""

import ctypes
import re
from pathlib import Path

import cffi
import pytest
from models import ROOT

import osculant
from osculant import _abi

HEADER = (ROOT / "include" / "osculant.h").read_text()
CONSTANTS = {name: int(value) for name, value in re.findall(r"^#define OSCULANT_(\w+) (\d+)$", HEADER, re.M)}
FFI = cffi.FFI()
FFI.cdef(re.sub(r"^#.*|^extern.*|^}  //.*", "", HEADER, flags=re.M))
STRUCTS = re.findall(r"^typedef struct Osculant(\w+) {", HEADER, re.M)
FUNCTIONS = dict(re.findall(r"^OsculantStatus osculant_(\w+)\(([^)]*)\);", HEADER, re.M))
PRIMITIVES = {
    "char": ctypes.c_char,
    "double": ctypes.c_double,
    "int32_t": ctypes.c_int32,
    "size_t": ctypes.c_size_t,
    "uint32_t": ctypes.c_uint32,
}


def in_ctypes(declared):
    if declared.kind == "primitive":
        return PRIMITIVES[declared.cname]
    if declared.kind == "array":
        return in_ctypes(declared.item) * declared.length
    if declared.kind == "function":
        return ctypes.CFUNCTYPE(in_ctypes(declared.result), *map(in_ctypes, declared.args))
    if declared.kind == "struct":
        return getattr(_abi, declared.cname.split("Osculant")[1])
    if declared.item.kind == "void" or (declared.item.kind == "struct" and declared.item.fields is None):
        return ctypes.c_void_p
    return ctypes.c_char_p if declared.item.cname == "char" else ctypes.POINTER(in_ctypes(declared.item))


@pytest.mark.parametrize("name", STRUCTS)
def test_a_struct_has_the_headers_fields_and_layout(name):
    declared, bound = FFI.typeof(f"Osculant{name}"), getattr(_abi, name)
    expected = [(label, in_ctypes(field.type), field.offset) for label, field in declared.fields]
    assert [(label, kind, getattr(bound, label).offset) for label, kind in bound._fields_] == expected
    assert ctypes.sizeof(bound) == FFI.sizeof(declared)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_has_the_headers_arguments(name):
    declared = FFI.typeof(f"OsculantStatus (*)({FUNCTIONS[name]})")
    assert [*_abi.FUNCTIONS[name], ctypes.POINTER(_abi.Error)] == [in_ctypes(kind) for kind in declared.args]


def test_every_function_is_bound():
    bound = {*_abi.FUNCTIONS, *(f"{kind}_free" for kind in _abi.HANDLE_KINDS), "version"}
    assert bound == set(re.findall(r"^\w+ osculant_(\w+)\(", HEADER, re.M))


def test_every_constant_is_bound():
    bound = {name: value for name, value in vars(_abi).items() if isinstance(value, int) and name != "VERSION"}
    bound.update(osculant.Target.__members__)
    for name in ("Family", "Method", "Hold", "Outcome", "Reason", "Kind", "Direction"):
        bound.update({f"{name.upper()}_{key}": value for key, value in getattr(osculant, name).__members__.items()})
    assert bound == {**CONSTANTS, "HOLD_NOTHING": 0}


def test_every_option_and_every_figure_of_a_report_is_offered():
    def fields(struct):
        return {name for name, _ in struct._fields_ if not name.endswith(("size", "_count", "_data"))}

    assert set(osculant.Options.__annotations__) == fields(_abi.Options)
    assert set(osculant.JointReport.__annotations__) == fields(_abi.JointReport)
    assert set(osculant.Measure.__annotations__) == fields(_abi.Measure)
    assert set(osculant.Result.__annotations__) == {"pieces", "joints", *fields(_abi.Summary)}


@pytest.mark.parametrize(
    "manifest", ["Cargo.toml", "hosts/python/pyproject.toml", "hosts/blender/osculant_blender/blender_manifest.toml"]
)
def test_the_versions_agree(manifest):
    assert f'\nversion = "{osculant.__version__}"\n' in Path(ROOT, manifest).read_text()
