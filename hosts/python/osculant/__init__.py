"""Measures and smooths the joints between curves, and the seams between surface patches.

Make `Curve`s or `Surface`s from arrays, and hand them to `smooth` or `analyze`. Trimmed faces go to
`smooth_faces` or `analyze_faces`. `fill`, `blend`, `round_corners`, `fit` and `simplify` make new shapes.
Pictures are in `osculant.plot`.
"""

from . import _library
from ._basis import Basis, ParamRange
from ._construct import blend, join, round_corners, tangent_polygon
from ._curve import Curve, CurveCurvatures
from ._enums import Direction, End, Family, Hold, Kind, Method, Outcome, Reason, Side, Target
from ._errors import ArgumentError, Error, LimitError
from ._faces import Coedge, Edge, Face, FacesResult, MovedEdge, MovedFace, analyze_faces, smooth_faces
from ._fill import Fill, FillSide, fill
from ._fit import fit, simplify
from ._mesh import Mesh, mesh
from ._options import Options
from ._piece import ClosestPoints
from ._report import JointReport, Measure
from ._request import Joint, Mirror, Neighbour, Pin, Reshape
from ._smooth import Result, SeamFigures, analyze, reshape, seam_figures, smooth
from ._surface import Surface, SurfaceCurvatures, export_surfaces

__version__ = _library.VERSION

__all__ = [
    "ArgumentError",
    "Basis",
    "ClosestPoints",
    "Coedge",
    "Curve",
    "CurveCurvatures",
    "Direction",
    "Edge",
    "End",
    "Error",
    "Face",
    "FacesResult",
    "Family",
    "Fill",
    "FillSide",
    "Hold",
    "Joint",
    "JointReport",
    "Kind",
    "LimitError",
    "Measure",
    "Mesh",
    "Method",
    "Mirror",
    "MovedEdge",
    "MovedFace",
    "Neighbour",
    "Options",
    "Outcome",
    "ParamRange",
    "Pin",
    "Reason",
    "Reshape",
    "Result",
    "SeamFigures",
    "Side",
    "Surface",
    "SurfaceCurvatures",
    "Target",
    "analyze",
    "analyze_faces",
    "blend",
    "export_surfaces",
    "fill",
    "fit",
    "join",
    "mesh",
    "reshape",
    "round_corners",
    "seam_figures",
    "simplify",
    "smooth",
    "smooth_faces",
    "tangent_polygon",
]

# A traceback then names them as they are caught.
Error.__module__ = ArgumentError.__module__ = LimitError.__module__ = __name__
