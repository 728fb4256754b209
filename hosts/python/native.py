"""Builds the shared library that the wheel and the add-ons bundle."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LICENCES = [ROOT / "LICENSE-APACHE", ROOT / "LICENSE-MIT"]
LIBRARY_NAME = {"win32": "osculant.dll", "darwin": "libosculant.dylib"}.get(sys.platform, "libosculant.so")


def library() -> Path:
    """The file that OSCULANT_LIBRARY names, or else a release build, wherever Cargo is set to put it."""
    if os.environ.get("OSCULANT_LIBRARY"):
        given = Path(os.environ["OSCULANT_LIBRARY"]).resolve()
        if not given.is_file():
            raise SystemExit(f"OSCULANT_LIBRARY names {given}, which is no file.")
        return given
    if not (ROOT / "Cargo.toml").exists():
        raise SystemExit("The Rust sources are missing: build in a checkout, with `pip wheel hosts/python`.")
    if shutil.which("cargo") is None:
        raise SystemExit("Osculant is built with Rust: install it, or name a built library in OSCULANT_LIBRARY.")
    command = ["cargo", "build", "--release", "--locked", "--lib", "--message-format=json-render-diagnostics"]
    build = subprocess.run([*command, "--manifest-path", str(ROOT / "Cargo.toml")], stdout=subprocess.PIPE, check=False)
    if build.returncode != 0:
        raise SystemExit("Cargo could not build Osculant.")
    made = (Path(name) for line in build.stdout.splitlines() for name in json.loads(line).get("filenames", ()))
    return next(path for path in made if path.name == LIBRARY_NAME)
