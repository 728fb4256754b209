"""Draws the combs and the panels in a real window, with the add-on already installed. Exits with 1 if that fails."""

import os
import sys
import tempfile
import traceback
from pathlib import Path

import bpy
import numpy as np

bpy.ops.preferences.addon_enable(module="osculant_blender")
sys.path.insert(0, str(Path(__file__).parent))
from support import WAVE, add_curve, add_poly, add_surface, controls, only, sheet, smooth  # noqa: E402


def fail(*error):
    # Blender swaps the usual streams for buffers while it calls the hook.
    print(*traceback.format_exception(*error), sep="", file=sys.__stderr__, flush=True)
    os._exit(1)


def pixels_of(colour):
    """How many pixels of the window are of about that colour."""
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder, "window.png"))
        bpy.ops.screen.screenshot(filepath=path)
        pixels = np.reshape(bpy.data.images.load(path).pixels[:], (-1, 4))[:, :3]
    return (abs(pixels - colour).max(axis=1) < 0.08).sum()


def steps():
    """Blender redraws between the steps."""
    green = (0.15, 0.95, 0.3)
    for item in list(bpy.data.objects):
        bpy.data.objects.remove(item)
    add_curve(np.subtract(WAVE, (4, 0, 0)))
    bpy.context.scene.osculant_combs.show = True
    yield
    before = pixels_of(green)
    smooth()
    yield
    assert pixels_of(green) > before + 100, "the smoothed points have no green rings"
    items = add_surface(sheet(-3, 0, 0.1)), add_surface(sheet(0, 3, -0.05))
    name, rough = items[0].name, controls(items[0])
    only(*items)
    bpy.ops.ed.undo_push()
    yield
    before = pixels_of(green)
    bpy.ops.curve.osculant_smooth("INVOKE_DEFAULT", True)
    yield
    assert pixels_of(green) > before + 100, "the smoothed seam is not green"
    # What the redo panel does when an option changes.
    bpy.context.window_manager.operators[-1].properties.max_deviation = 1e-6
    bpy.ops.ed.undo_redo()
    yield
    assert abs(controls(bpy.data.objects[name]) - rough).max() < 1e-5, "redo did not start from the rough surfaces"
    assert "0 of 1 seams" in bpy.context.window_manager.operators[-1].properties.summary
    only(add_poly([(-3, 0, 0), (0, 2, 0), (3, 0, 0)]))
    name = bpy.context.object.name
    bpy.ops.ed.undo_push()
    bpy.ops.curve.osculant_round_corners("INVOKE_DEFAULT", True)
    yield
    bpy.context.window_manager.operators[-1].properties.target = "G1"
    bpy.ops.ed.undo_redo()
    yield
    assert bpy.data.objects[name].data.splines[0].type == "NURBS", "redo did not start from the polygon"
    # These stay open, and cover the view.
    bpy.ops.screen.redo_last("INVOKE_DEFAULT")
    yield
    bpy.ops.curve.osculant_measure("INVOKE_DEFAULT")
    yield
    bpy.ops.wm.call_panel(name="VIEW3D_PT_osculant_smooth")
    yield
    bpy.ops.mesh.osculant_add_surface("EXEC_DEFAULT", True, family="ADJUSTABLE")
    bpy.ops.wm.call_panel(name="VIEW3D_PT_osculant_shape")
    yield
    print("1 passed, 0 failed", flush=True)
    os._exit(0)


def advance():
    window = bpy.context.window_manager.windows[0]
    view = next(area for area in window.screen.areas if area.type == "VIEW_3D")
    with bpy.context.temp_override(window=window, area=view, region=view.regions[-1]):
        next(STEPS)
        bpy.ops.wm.redraw_timer(type="DRAW_WIN_SWAP", iterations=2)
    return 0.1


# Blender only prints an exception from a panel or an overlay, and does so through this hook.
sys.excepthook = fail
STEPS = steps()
bpy.context.preferences.view.show_splash = False
bpy.app.timers.register(advance, first_interval=0.5)
