"""The progress callback, through which Ctrl-C cancels a call."""

from __future__ import annotations

import ctypes
from contextlib import contextmanager
from typing import Any, Callable, Generator, Iterator

from . import _abi

_GO_ON, _CANCEL = 0, 1
# C lets the caller pass more arguments than are read, and the second, the user's data, is not needed.
_FractionOnly = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_double)


@contextmanager
def watching(progress: Callable[[float], object] | None) -> Iterator[Any]:
    """Gives a callback for the library. What `progress` or a signal handler raises cancels, and is raised here.

    Python runs a pending signal handler as it enters a function, before any `try`, and ctypes would print that
    exception and drop it. So the callback resumes a generator, which waits inside its `try`.
    """
    raised: list[BaseException] = []

    def watch() -> Generator[int, float, None]:
        try:
            while True:
                fraction = yield _GO_ON
                if progress is not None:
                    progress(fraction)
        except GeneratorExit:
            raise
        except BaseException as exception:
            raised.append(exception)
        while True:
            yield _CANCEL

    watcher = watch()
    next(watcher)
    callback = _FractionOnly(watcher.send)
    try:
        yield ctypes.cast(callback, _abi.Progress)
    finally:
        if raised:
            raise raised.pop() from None
