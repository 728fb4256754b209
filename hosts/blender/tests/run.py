"""Installs the zip that follows `--` and runs the tests. Give Blender an empty profile, as `.ci/blender` does."""

import sys
import unittest
from pathlib import Path

import bpy

archive, *patterns = sys.argv[sys.argv.index("--") + 1 :]
if bpy.app.version >= (4, 2):
    bpy.ops.extensions.package_install_files(filepath=archive, repo="user_default", enable_on_install=True)
else:
    bpy.ops.preferences.addon_install(filepath=archive)
    bpy.ops.preferences.addon_enable(module="osculant_blender")

loader = unittest.TestLoader()
loader.testNamePatterns = [f"*{pattern}*" for pattern in patterns] or None
result = unittest.TextTestRunner(buffer=True).run(loader.discover(str(Path(__file__).parent)))
failed = len(result.failures) + len(result.errors)
print(f"{result.testsRun - failed - len(result.skipped)} passed, {failed} failed, {len(result.skipped)} skipped")
if failed or not result.testsRun:
    raise RuntimeError("The add-on's tests failed.")
