"""OpenCASCADE's shapes as faces and edges, and back.

FreeCAD's Python cannot change a shape's geometry and keep its topology. But every host of that kernel reads and writes
its BREP format, so the conversion works on that text, and calls no kernel.
"""

from .drafts import ask_for_drafts
from .holes import fill_holes
from .model import Model
from .paths import edge_text, round_paths, simplify_edges

__all__ = ["Model", "ask_for_drafts", "edge_text", "fill_holes", "round_paths", "simplify_edges"]
