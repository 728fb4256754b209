"""`osculant.h` in ctypes, less the prefixes. A test holds it against the header."""

from __future__ import annotations

from ctypes import (
    CFUNCTYPE,
    POINTER,
    Structure,
    c_char,
    c_char_p,
    c_double,
    c_int32,
    c_size_t,
    c_uint32,
    c_void_p,
)

VERSION_MAJOR = 0
VERSION_MINOR = 1
VERSION_PATCH = 0
VERSION = VERSION_MAJOR * 10000 + VERSION_MINOR * 100 + VERSION_PATCH

OK = 0
INVALID_ARGUMENT = 1
BUFFER_TOO_SMALL = 2
LIMIT_EXCEEDED = 3
OUT_OF_MEMORY = 4
UNREACHED = 5
CANCELLED = 6
INTERNAL_ERROR = 7

EXPORT_BEZIER_PIECES = 1
SIMPLIFY_KEEP_PARAMETERS = 1
SIMPLIFY_KEEP_ONLY_G1 = 2
SIMPLIFY_KEEP_ONLY_G0 = 4
PATH_OPEN = 1
PATH_CLOSED = 2
JOINT_FIXED_BETA = 1
JOINT_FORWARD = 2
JOINT_REVERSED = 4
ALL_POINTS = 0xFFFFFFFF
ALL_PIECES = 0xFFFFFFFF
NO_FACE = 0xFFFFFFFF

Handle = c_void_p
Handles = POINTER(Handle)
Doubles = POINTER(c_double)
Vector = c_double * 3
Pair = c_double * 2
Progress = CFUNCTYPE(c_int32, c_double, c_void_p)


def _fields(**fields: type) -> list[tuple[str, type]]:
    return list(fields.items())


class Error(Structure):
    _fields_ = _fields(status=c_int32, message=c_char * 252)


class Basis(Structure):
    _fields_ = _fields(family=c_uint32, degree=c_uint32, params=Doubles, param_count=c_size_t)


class ParamRange(Structure):
    _fields_ = _fields(low=c_double, high=c_double, lowest=c_double, low_is_open=c_uint32, is_whole=c_uint32)


class BlendEnd(Structure):
    _fields_ = _fields(side=c_uint32, target=c_uint32, bulge=c_double)


class Join(Structure):
    _fields_ = _fields(
        a_side=c_uint32, b_side=c_uint32, target=c_uint32, flags=c_uint32, beta=Doubles, beta_count=c_size_t
    )


class Polygon(Structure):
    _fields_ = _fields(dim=c_size_t, count=c_size_t, points=Doubles, touches=Doubles, corners=Doubles, closed=c_uint32)


class CurveData(Structure):
    _fields_ = _fields(basis=Basis, dim=c_size_t, count=c_size_t, points=Doubles, weights=Doubles)


class SurfaceData(Structure):
    _fields_ = _fields(u=Basis, v=Basis, count_u=c_size_t, count_v=c_size_t, points=Doubles, weights=Doubles)


class MeshData(Structure):
    _fields_ = _fields(
        size=c_size_t,
        vertex_count=c_size_t,
        positions=Doubles,
        normals=Doubles,
        parameters=Doubles,
        triangle_count=c_size_t,
        triangles=POINTER(c_uint32),
        surfaces=POINTER(c_uint32),
    )


class Pin(Structure):
    _fields_ = _fields(piece=c_uint32, point=c_uint32)


class Neighbour(Structure):
    _fields_ = _fields(
        piece=c_uint32,
        side=c_uint32,
        target=c_uint32,
        count=c_size_t,
        positions=Doubles,
        directions=Doubles,
        curvatures=Doubles,
    )


class Mirror(Structure):
    _fields_ = _fields(piece=c_uint32, side=c_uint32, point=Vector, normal=Vector)


class Options(Structure):
    _fields_ = _fields(
        size=c_size_t,
        target=c_uint32,
        method=c_uint32,
        hold=c_uint32,
        keep_far_ends=c_uint32,
        max_degree=c_uint32,
        max_new_knots=c_uint32,
        crease_angle=c_double,
        join_distance=c_double,
        gap_tolerance=c_double,
        angle_tolerance=c_double,
        curvature_tolerance=c_double,
        max_deviation=c_double,
        pins=POINTER(Pin),
        pin_count=c_size_t,
        fairness=c_double,
        neighbours=POINTER(Neighbour),
        neighbour_count=c_size_t,
        mirrors=POINTER(Mirror),
        mirror_count=c_size_t,
        smooth_kinks=c_uint32,
        progress=Progress,
        progress_data=c_void_p,
        time_limit=c_double,
        bi_objective_weight=c_double,
        simplify=c_double,
    )


class CurveCurvature(Structure):
    _fields_ = _fields(point=Vector, tangent=Vector, normal=Vector, curvature=c_double)


class SurfaceCurvature(Structure):
    _fields_ = _fields(
        point=Vector, normal=Vector, principal=Pair, directions=Vector * 2, mean=c_double, gaussian=c_double
    )


class ClosestPoint(Structure):
    _fields_ = _fields(parameters=Pair, point=Vector, distance=c_double)


class Box(Structure):
    _fields_ = _fields(low=Vector, high=Vector)


class Joint(Structure):
    _fields_ = _fields(
        a=c_uint32,
        a_side=c_uint32,
        b=c_uint32,
        b_side=c_uint32,
        target=c_uint32,
        flags=c_uint32,
        beta1=c_double,
        beta2=c_double,
    )


class SeamFigures(Structure):
    _fields_ = _fields(parameters=Pair, point=Vector, gap=c_double, angle=c_double, curvature=c_double)


class Reshape(Structure):
    _fields_ = _fields(piece=c_uint32, direction=c_uint32, params=Doubles, param_count=c_size_t)


class Face(Structure):
    _fields_ = _fields(size=c_size_t, surface=Handle, fixed=c_uint32)


class Edge(Structure):
    _fields_ = _fields(
        size=c_size_t,
        faces=c_uint32 * 2,
        reversed=c_uint32 * 2,
        trims=Handle * 2,
        curve=Handle,
        tolerance=c_double,
        target=c_uint32,
        fixed=c_uint32,
    )


class FaceResult(Structure):
    _fields_ = _fields(size=c_size_t, surface=Handle, deviation=c_double)


class EdgeResult(Structure):
    _fields_ = _fields(size=c_size_t, curve=Handle, trims=Handle * 2, tolerance=c_double)


class FillSide(Structure):
    _fields_ = _fields(
        size=c_size_t, surface=Handle, trim=Handle, curve=Handle, side=c_uint32, target=c_uint32, flags=c_uint32
    )


class Fit(Structure):
    _fields_ = _fields(
        size=c_size_t,
        dim=c_size_t,
        count=c_size_t,
        points=Doubles,
        tolerance=c_double,
        degree=c_uint32,
        closed=c_uint32,
        start_tangent=Doubles,
        end_tangent=Doubles,
        corner_angle=c_double,
        corners=POINTER(c_size_t),
        corner_count=c_size_t,
    )


class Summary(Structure):
    _fields_ = _fields(
        size=c_size_t,
        joint_count=c_size_t,
        reached=c_size_t,
        corners=c_size_t,
        unreached=c_size_t,
        max_move=c_double,
        max_deviation=c_double,
        points_before=c_size_t,
        points_after=c_size_t,
    )


class Measure(Structure):
    _fields_ = _fields(gap=c_double, angle=c_double, curvature=c_double, g_order=c_int32, c_order=c_int32)


class JointReport(Structure):
    _fields_ = _fields(
        size=c_size_t,
        joint=Joint,
        before=Measure,
        after=Measure,
        outcome=c_uint32,
        reason=c_uint32,
        advice=c_char_p,
        kind=c_uint32,
        knot=c_double,
        a_range=Pair,
        b_range=Pair,
        worst_at=Vector,
        worst_point=Vector,
        tip_angle=c_double,
        tip_curvature=c_double,
    )


_ARRAY = (Doubles, c_size_t)
_PIECES = (Handles, c_size_t)
_JOINTS = (POINTER(Joint), c_size_t)
_REQUEST = (*_JOINTS, POINTER(Options), Handles)
_FACES = (POINTER(Face), c_size_t, c_size_t, POINTER(Edge), c_size_t, c_size_t, POINTER(Options), Handles)
_BLEND = (Handle, POINTER(BlendEnd)) * 2
_EXPORT = (c_uint32, c_double, c_uint32, Handles, Doubles)
_SIMPLIFY = (c_double, c_uint32, c_uint32, Handles, Doubles)

# The arguments of the functions that return a status, less the last, which is the error.
FUNCTIONS: dict[str, tuple[type, ...]] = {
    "basis_param_range": (POINTER(Basis), c_size_t, POINTER(ParamRange)),
    "basis_eval": (POINTER(Basis), *_ARRAY, c_uint32, *_ARRAY, POINTER(c_size_t)),
    "curve_new": (POINTER(CurveData), Handles),
    "curve_data": (Handle, POINTER(CurveData)),
    "curve_eval": (Handle, *_ARRAY, c_uint32, *_ARRAY),
    "curve_curvatures": (Handle, *_ARRAY, POINTER(CurveCurvature), c_size_t),
    "curve_lengths": (Handle, *_ARRAY, c_double, *_ARRAY),
    "curve_parameters_at_lengths": (Handle, *_ARRAY, c_double, *_ARRAY),
    "curve_closest_points": (Handle, *_ARRAY, POINTER(ClosestPoint), c_size_t),
    "curve_bounding_box": (Handle, POINTER(Box)),
    "curve_polyline": (Handle, c_double, Doubles, *_ARRAY, POINTER(c_size_t)),
    "curve_de_casteljau": (Handle, c_double, *_ARRAY, POINTER(c_size_t)),
    "curve_reshape": (Handle, *_ARRAY, Handles),
    "curve_insert_knots": (Handle, *_ARRAY, Handles),
    "curve_raise_degree": (Handle, c_uint32, Handles),
    "curve_reverse": (Handle, Handles),
    "curve_clamp": (Handle, Handles),
    "curve_cut": (Handle, c_double, c_double, Handles),
    "curve_split": (Handle, *_ARRAY, *_PIECES),
    "surface_new": (POINTER(SurfaceData), Handles),
    "surface_data": (Handle, POINTER(SurfaceData)),
    "surface_eval": (Handle, *_ARRAY, c_uint32, *_ARRAY),
    "surface_grid": (Handle, *_ARRAY, *_ARRAY, Doubles, *_ARRAY),
    "surface_curvatures": (Handle, *_ARRAY, POINTER(SurfaceCurvature), c_size_t),
    "surface_closest_points": (Handle, *_ARRAY, POINTER(ClosestPoint), c_size_t),
    "surface_bounding_box": (Handle, POINTER(Box)),
    "surface_reshape": (Handle, c_uint32, *_ARRAY, Handles),
    "surface_insert_knots": (Handle, c_uint32, *_ARRAY, Handles),
    "surface_raise_degree": (Handle, c_uint32, c_uint32, Handles),
    "surface_reverse": (Handle, c_uint32, Handles),
    "surface_clamp": (Handle, c_uint32, Handles),
    "surface_cut": (Handle, c_uint32, c_double, c_double, Handles),
    "surface_split": (Handle, c_uint32, *_ARRAY, *_PIECES),
    "export_curve": (Handle, *_EXPORT),
    "export_surfaces": (*_PIECES, *_EXPORT),
    "join_curves": (Handle, Handle, POINTER(Join), Handles),
    "join_surfaces": (Handle, Handle, POINTER(Join), Handles),
    "blend_curves": (*_BLEND, Handles),
    "blend_surfaces": (*_BLEND, c_uint32, Handles),
    "tangent_polygon": (POINTER(Polygon), *_PIECES),
    "round_corners": (*_PIECES, c_double, c_uint32, c_uint32, *_PIECES, POINTER(c_size_t)),
    "fit_curve": (POINTER(Fit), Handles, Doubles),
    "simplify_curve": (Handle, *_SIMPLIFY),
    "simplify_surfaces": (*_PIECES, *_SIMPLIFY),
    "fill": (POINTER(FillSide), c_size_t, c_size_t, POINTER(Options), Handles),
    "mesh_surfaces": (*_PIECES, c_double, c_double, Handles),
    "mesh_data": (Handle, POINTER(MeshData)),
    "seam_figures": (*_PIECES, *_JOINTS, c_size_t, c_double, POINTER(SeamFigures), c_size_t),
    "options_init": (POINTER(Options), c_size_t),
    "options_init_faces": (POINTER(Options), c_size_t),
    "options_init_fill": (POINTER(Options), c_size_t),
    "smooth_curves": (*_PIECES, *_REQUEST),
    "smooth_surfaces": (*_PIECES, *_REQUEST),
    "smooth_faces": _FACES,
    "analyze_curves": (*_PIECES, *_REQUEST),
    "analyze_surfaces": (*_PIECES, *_REQUEST),
    "analyze_faces": _FACES,
    "reshape_curves": (*_PIECES, POINTER(Reshape), c_size_t, *_REQUEST),
    "reshape_surfaces": (*_PIECES, POINTER(Reshape), c_size_t, *_REQUEST),
    "result_summary": (Handle, POINTER(Summary)),
    "result_joint": (Handle, c_size_t, POINTER(JointReport)),
    "result_curve": (Handle, c_size_t, Handles),
    "result_surface": (Handle, c_size_t, Handles),
    "result_face": (Handle, c_size_t, POINTER(FaceResult)),
    "result_edge": (Handle, c_size_t, POINTER(EdgeResult)),
}

# Each has a function that frees it.
HANDLE_KINDS = ("curve", "surface", "mesh", "result")
