"""Loading the shared library, calling it, and owning what it returns."""

from __future__ import annotations

import ctypes
import os
import sys
from pathlib import Path

from . import _abi
from ._errors import ArgumentError, Error, LimitError

_EXCEPTIONS: dict[int, type[Exception]] = {
    _abi.INVALID_ARGUMENT: ArgumentError,
    _abi.LIMIT_EXCEEDED: LimitError,
    _abi.OUT_OF_MEMORY: MemoryError,
}


def _dotted(version: int) -> str:
    return f"{version // 10000}.{version // 100 % 100}.{version % 100}"


def _find() -> Path:
    """The bundled library comes first, so that an add-on never runs another's copy."""
    name = {"win32": "osculant.dll", "darwin": "libosculant.dylib"}.get(sys.platform, "libosculant.so")
    bundled = Path(__file__).with_name(name)
    if bundled.exists():
        return bundled
    if os.environ.get("OSCULANT_LIBRARY"):
        return Path(os.environ["OSCULANT_LIBRARY"]).resolve()
    raise ImportError(
        f"{bundled} is missing: install a build of Osculant for this system, or name the library in OSCULANT_LIBRARY"
    )


def _load(path: Path) -> ctypes.CDLL:
    try:
        library = ctypes.CDLL(str(path))
        library.osculant_version.restype = ctypes.c_uint32
        found = library.osculant_version()
        if found < _abi.VERSION:
            raise ImportError(f"{path} is Osculant {_dotted(found)}, but {VERSION} or newer is needed")
        for name, arguments in _abi.FUNCTIONS.items():
            function = getattr(library, f"osculant_{name}")
            function.argtypes, function.restype = (*arguments, ctypes.POINTER(_abi.Error)), ctypes.c_int32
        for kind in _abi.HANDLE_KINDS:
            function = getattr(library, f"osculant_{kind}_free")
            function.argtypes, function.restype = (_abi.Handle,), None
    except (OSError, AttributeError) as error:
        raise ImportError(f"{path} cannot be loaded as Osculant {VERSION}: {error}") from error
    return library


VERSION = _dotted(_abi.VERSION)
_LIBRARY = _load(_find())


def call(name: str, *arguments: object) -> None:
    """Calls `osculant_<name>`, and raises its error. Falling short of a target is none."""
    error = _abi.Error()
    status = getattr(_LIBRARY, f"osculant_{name}")(*arguments, error)
    if status not in (_abi.OK, _abi.UNREACHED):
        raise _EXCEPTIONS.get(status, Error)(error.message.decode(errors="replace"))


class Owned:
    """A handle that is freed with this object. It passes to ctypes as the handle."""

    __slots__ = ("_as_parameter_", "_free")

    def __init__(self, kind: str, address: int | None = None) -> None:
        # Kept here, since a module's names may be gone when the interpreter frees its last objects.
        self._free = getattr(_LIBRARY, f"osculant_{kind}_free")
        self._as_parameter_ = _abi.Handle(address)

    def __del__(self) -> None:
        self._free(self._as_parameter_)


def make(kind: str, name: str, *arguments: object) -> Owned:
    """Calls a function whose last output is one handle."""
    made = Owned(kind)
    call(name, *arguments, ctypes.byref(made._as_parameter_))
    return made


def make_several(kind: str, count: int, name: str, *arguments: object) -> list[Owned]:
    """Calls a function whose last outputs are an array of handles and its capacity."""
    addresses = (_abi.Handle * count)()
    call(name, *arguments, addresses, count)
    return [Owned(kind, address) for address in addresses]
