"""Puts the shared library into the wheel."""

from __future__ import annotations

import platform
import runpy
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BundleLibrary(BuildHookInterface):  # type: ignore[type-arg]
    """The wheel suits any Python 3, on the system that it was built for."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        """Builds the library, and tags the wheel."""
        native = runpy.run_path(str(Path(self.root, "native.py")))
        build_data["force_include"][str(native["library"]())] = f"osculant/{native['LIBRARY_NAME']}"
        build_data["extra_metadata"].update({str(path): path.name for path in native["LICENCES"]})
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{_platform_tag()}"


def _platform_tag() -> str:
    if sys.platform == "darwin":
        # Python may be built for both processors, but Cargo builds for one.
        return f"macosx_11_0_{platform.machine()}"
    return sysconfig.get_platform().replace("-", "_").replace(".", "_")
