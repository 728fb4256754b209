#!/usr/bin/env python3
"""Builds the library, the wheel and the add-ons' zips for other platforms. See docs/platforms.md."""

from __future__ import annotations

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

import build_addons
from python import native

HOSTS = Path(__file__).resolve().parent
TARGETS = {
    "windows-x64": "x86_64-pc-windows-msvc",
    "linux-x64": "x86_64-unknown-linux-gnu",
    "linux-arm64": "aarch64-unknown-linux-gnu",
    "macos-arm64": "aarch64-apple-darwin",
    "macos-x64": "x86_64-apple-darwin",
    "wasm": "wasm32-unknown-unknown",
}
# The oldest systems that the wheels' tags promise.
GLIBC, MACOS = "2.17", "11.0"


def run(*command: object, **environment: str) -> str:
    """Runs a command that must succeed, and returns what it printed."""
    words = [str(word) for word in command]
    done = subprocess.run(words, env={**os.environ, **environment}, stdout=subprocess.PIPE, check=False)
    if done.returncode != 0:
        raise SystemExit(f"This failed: {' '.join(words)}")
    return done.stdout.decode(errors="replace")


def compile_crate(cargo: str, target: str, kind: str, *flags: str) -> Path:
    """A release build of the crate as one kind of library, wherever Cargo is set to put it."""
    messages = run(
        *(cargo, "rustc", "--release", "--locked", "--lib", "--crate-type", kind, "--target", target),
        *("--manifest-path", native.ROOT / "Cargo.toml", "--message-format=json-render-diagnostics", "--", *flags),
        MACOSX_DEPLOYMENT_TARGET=MACOS,
        CARGO_ZIGBUILD_PYTHON_PATH=sys.executable,
    )
    made = [message for message in map(json.loads, messages.splitlines()) if message["reason"] == "compiler-artifact"]
    return Path(made[-1]["filenames"][0])


def link_dll(archive: Path, dll: Path) -> None:
    """Links Rust's code for MSVC without Visual Studio, so that the DLL needs only what is part of Windows."""
    zig = (sys.executable, "-m", "ziglang")
    header = (native.ROOT / "include" / "osculant.h").read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory() as scratch:
        exports = Path(scratch, "osculant.def")
        exports.write_text("\n".join(["EXPORTS", *re.findall(r"(?m)^\w.* (osculant_\w+)\(", header)]))
        imports = {Path(scratch, f"{path.stem}-imports.lib"): path for path in sorted(HOSTS.glob("windows/*.def"))}
        for library, names in imports.items():
            run(*zig, "dlltool", "-m", "i386:x86-64", "-d", names, "-l", library)
        # Without -s the linker keeps the unused parts of Rust's library, and the DLLs that they need.
        run(
            *(*zig, "cc", "-target", "x86_64-windows-gnu", "-shared", "-O2", "-s", "-rtlib=none"),
            *(*imports, HOSTS / "windows" / "runtime.c", archive, exports, "-lntdll", "-luserenv", "-lws2_32"),
            *("-o", dll, f"-Wl,--out-implib,{dll.with_suffix('.lib')}"),
        )


def build_library(name: str, folder: Path) -> Path:
    """Leaves a platform's library in `folder`, and returns its path."""
    target = TARGETS[name]
    library = folder / ("osculant.wasm" if name == "wasm" else native.PLATFORMS[name].library_name)
    folder.mkdir(parents=True, exist_ok=True)
    if name.startswith("windows"):
        link_dll(compile_crate("cargo", target, "staticlib"), library)
    elif name.startswith("linux"):
        shutil.copy(compile_crate("cargo-zigbuild", f"{target}.{GLIBC}", "cdylib"), library)
    elif name.startswith("macos"):
        # Its name would otherwise be the path where it was built.
        install_name = f"-Clink-arg=-Wl,-install_name,@rpath/{library.name}"
        shutil.copy(compile_crate("cargo-zigbuild", target, "cdylib", install_name), library)
    else:
        shutil.copy(compile_crate("cargo", target, "cdylib"), library)
    return library


def build_packages(platform: native.Platform, library: Path, out: Path) -> None:
    """Writes a platform's wheel and zips, and prints their paths."""
    pip = (sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", out, HOSTS / "python")
    run(*pip, OSCULANT_LIBRARY=str(library), OSCULANT_WHEEL_PLATFORM=platform.name)
    print(max(out.glob(f"osculant-*-{platform.wheel_tag}.whl"), key=os.path.getmtime))
    for host, addon in build_addons.ADDONS.items():
        archive = out / f"osculant-{host}-{platform.name}.zip"
        build_addons.build(addon, platform, library, archive)
        print(archive)


def main() -> None:
    """Builds for the platforms that the command line names, and prints the paths of what it made."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="PLATFORM", help=f"{', '.join(TARGETS)} (default: all)")
    parser.add_argument("--out", type=Path, default=native.ROOT / "target" / "dist", help="default: target/dist")
    arguments = parser.parse_args()
    for name in set(arguments.names) - set(TARGETS):
        parser.error(f"there is no platform {name}: choose from {', '.join(TARGETS)}")
    names, out = arguments.names or list(TARGETS), arguments.out.resolve()
    if not shutil.which("cargo"):
        raise SystemExit("Osculant is built with Rust: install it.")
    if names != ["wasm"] and not (find_spec("ziglang") and shutil.which("cargo-zigbuild")):
        raise SystemExit(f"The linker is missing: pip install -r {HOSTS / 'platform-requirements.txt'}")

    for name in names:
        library = build_library(name, out / name)
        print(library)
        if name in native.PLATFORMS:
            build_packages(native.PLATFORMS[name], library, out)


if __name__ == "__main__":
    main()
