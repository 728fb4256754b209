//! Curvature, length, closest points, boxes, de Casteljau's points, and the figures along seams.

use super::arguments::{array, check_pointer, object, put, put_all};
use super::geometry::{OsculantCurve, OsculantSurface, read_surfaces};
use super::joint::OsculantJoint;
use super::status::{OsculantError, OsculantStatus, guard};
use crate::error::Result;
use crate::memory::List;
use crate::{ClosestPoint, CurveCurvature, SeamFigures, SurfaceCurvature, seam_figures};

/// How a curve runs and bends at a point. On a plane curve every z is 0.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct OsculantCurveCurvature {
    /// The point.
    pub point: [f64; 3],
    /// The unit tangent, the way the parameter runs. Zero on a span that is a single point.
    pub tangent: [f64; 3],
    /// The unit vector towards the centre of curvature. Zero where the curvature is.
    pub normal: [f64; 3],
    /// One over the radius of curvature. Infinite where it grows without bound, as at a cusp.
    pub curvature: f64,
}

/// How a surface bends at a point. A curvature is positive where the surface bends towards the normal.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct OsculantSurfaceCurvature {
    /// The point.
    pub point: [f64; 3],
    /// The unit normal, along Su x Sv. It and all that follows are zero where the surface is a line or a point.
    pub normal: [f64; 3],
    /// The principal curvatures, the greater first.
    pub principal: [f64; 2],
    /// Their unit directions. The cross product of the two is the normal.
    pub directions: [[f64; 3]; 2],
    /// The mean of the principal curvatures.
    pub mean: f64,
    /// Their product.
    pub gaussian: f64,
}

/// The point of a shape that lies closest to a given one.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct OsculantClosestPoint {
    /// Its parameters: u and v, or on a curve t and 0.
    pub parameters: [f64; 2],
    /// The point. On a plane curve z is 0.
    pub point: [f64; 3],
    /// How far it lies from the given one.
    pub distance: f64,
}

/// An axis-aligned box.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct OsculantBox {
    /// The least of each coordinate.
    pub low: [f64; 3],
    /// The greatest of each coordinate.
    pub high: [f64; 3],
}

/// The figures of an OsculantMeasure at one point of a seam. A figure that is undefined is infinite.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct OsculantSeamFigures {
    /// The parameters along `a`'s edge and along `b`'s.
    pub parameters: [f64; 2],
    /// The point on `a`'s edge.
    pub point: [f64; 3],
    /// The distance between the two sides.
    pub gap: f64,
    /// The angle between the directions of travel, from 0 to pi.
    pub angle: f64,
    /// The step in the curvature vector, relative to the larger side.
    pub curvature: f64,
}

/// Converts one of the library's structs to the ABI's, which has the same fields.
macro_rules! mirror {
    ($from:ty => $to:ty: $($field:ident),+) => {
        impl From<$from> for $to {
            fn from(value: $from) -> Self {
                Self { $($field: value.$field),+ }
            }
        }
    };
}

mirror!(CurveCurvature => OsculantCurveCurvature: point, tangent, normal, curvature);
mirror!(SurfaceCurvature => OsculantSurfaceCurvature: point, normal, principal, directions, mean, gaussian);
mirror!(ClosestPoint => OsculantClosestPoint: parameters, point, distance);
mirror!(SeamFigures => OsculantSeamFigures: parameters, point, gap, angle, curvature);

/// Fills `out`, which holds `capacity` structs, with the tangent and the curvature at each of the `count`
/// parameters `t`.
///
/// Where the curve stands still, as at a handle of no length, they are the limits from the side of higher
/// parameters; at the end of the domain, from inside. Parameters and knots are as in `osculant_curve_eval`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_curve_curvatures(
    curve: *const OsculantCurve,
    t: *const f64,
    count: usize,
    out: *mut OsculantCurveCurvature,
    capacity: usize,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        let query = || object("curve", curve)?.0.curvatures(array("t", t, count)?);
        guard(error, || put_all(out, ("capacity", capacity), count, query))
    }
}

/// Fills `out`, which holds `capacity` structs, with the normal and the curvatures at each of `uv[count][2]`.
///
/// At and beside a point with no tangent plane, such as a pole, the normal is as in `osculant_surface_grid`, and
/// the curvatures are those 1e-4 of the span further in.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_surface_curvatures(
    surface: *const OsculantSurface,
    uv: *const f64,
    count: usize,
    out: *mut OsculantSurfaceCurvature,
    capacity: usize,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        let query = || object("surface", surface)?.0.curvatures(array("uv", uv.cast(), count)?);
        guard(error, || put_all(out, ("capacity", capacity), count, query))
    }
}

/// Fills `out[count]` with the length from the start of the curve to each of the parameters `t`, in any order,
/// within `tolerance`. With a tolerance of 0 it is as exact as rounding allows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_curve_lengths(
    curve: *const OsculantCurve,
    t: *const f64,
    count: usize,
    tolerance: f64,
    out: *mut f64,
    out_len: usize,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        let query = || object("curve", curve)?.0.lengths(array("t", t, count)?, tolerance);
        guard(error, || put_all(out, ("out_len", out_len), count, query))
    }
}

/// Fills `out[count]` with the parameter at which the curve has run each of `lengths` from its start, to within
/// `tolerance` of that length. A length may pass the whole by the tolerance; one further out is an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_curve_parameters_at_lengths(
    curve: *const OsculantCurve,
    lengths: *const f64,
    count: usize,
    tolerance: f64,
    out: *mut f64,
    out_len: usize,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        let query = || object("curve", curve)?.0.parameters_at_lengths(array("lengths", lengths, count)?, tolerance);
        guard(error, || put_all(out, ("out_len", out_len), count, query))
    }
}

/// Fills `out`, which holds `capacity` structs, with the closest point of the whole curve to each of
/// `points[count][dim]`. Of several that are equally close, it gives one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_curve_closest_points(
    curve: *const OsculantCurve,
    points: *const f64,
    count: usize,
    out: *mut OsculantClosestPoint,
    capacity: usize,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        let query = || {
            let curve = &object("curve", curve)?.0;
            curve.closest_points(array("points", points, count.saturating_mul(curve.dim()))?)
        };
        guard(error, || put_all(out, ("capacity", capacity), count, query))
    }
}

/// `osculant_curve_closest_points` for a surface, its edges included.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_surface_closest_points(
    surface: *const OsculantSurface,
    points: *const f64,
    count: usize,
    out: *mut OsculantClosestPoint,
    capacity: usize,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        let query = || object("surface", surface)?.0.closest_points(array("points", points.cast(), count)?);
        guard(error, || put_all(out, ("capacity", capacity), count, query))
    }
}

unsafe fn put_box(out: *mut OsculantBox, query: impl FnOnce() -> Result<[[f64; 3]; 2]>) -> Result<()> {
    check_pointer("out", out, 1)?;
    let [low, high] = query()?;
    // SAFETY: the contract is passed on.
    unsafe { put("out", out, OsculantBox { low, high }) }
}

/// Sets `*out` to the least axis-aligned box round the curve itself, not its control points. A plane curve has z = 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_curve_bounding_box(
    curve: *const OsculantCurve,
    out: *mut OsculantBox,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe { guard(error, || put_box(out, || object("curve", curve)?.0.bounding_box())) }
}

/// `osculant_curve_bounding_box` for a surface.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_surface_bounding_box(
    surface: *const OsculantSurface,
    out: *mut OsculantBox,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe { guard(error, || put_box(out, || object("surface", surface)?.0.bounding_box())) }
}

/// Fills `out[joint_count][samples]`, which holds `capacity` structs, with the figures along each joint, for plotting.
///
/// The joints are a report's of kind OSCULANT_KIND_SIDES, or the host's own. The `samples` points, at least 2, are
/// even steps of the parameter along what `a`'s edge shares with `b`'s, both ends included. Give all the surfaces of
/// the model, since its size is the scale of a step in curvature where both sides are nearly flat. `join_distance`
/// is as in OsculantOptions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_seam_figures(
    surfaces: *const *const OsculantSurface,
    count: usize,
    joints: *const OsculantJoint,
    joint_count: usize,
    samples: usize,
    join_distance: f64,
    out: *mut OsculantSeamFigures,
    capacity: usize,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        guard(error, || {
            let (surfaces, joints) = (read_surfaces(surfaces, count)?, OsculantJoint::read_all(joints, joint_count)?);
            let join_distance = (join_distance != 0.0).then_some(join_distance);
            let query = || seam_figures(&surfaces, &joints.unwrap_or_default(), samples, join_distance);
            put_all(out, ("capacity", capacity), joint_count.saturating_mul(samples), query)
        })
    }
}

/// Every level of de Casteljau's points at the parameter `t`, for a host to draw. The first level is the curve's Bezier
/// form, or that of a B-spline's span at `t`. Each next one has a point less, and the last is the point of the curve.
///
/// `*levels` gets their number n, at most 33, which is the same for every `t`. `out` gets the levels in turn, as
/// `[n (n + 1) / 2][dim]`. To learn n alone, pass NULL and 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_curve_de_casteljau(
    curve: *const OsculantCurve,
    t: f64,
    out: *mut f64,
    out_len: usize,
    levels: *mut usize,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        guard(error, || {
            check_pointer("levels", levels, 1)?;
            let found = object("curve", curve)?.0.de_casteljau(t)?;
            let points: List<f64> = found.iter().flatten().copied().collect();
            if !out.is_null() || out_len > 0 {
                put_all(out, ("out_len", out_len), points.len(), || Ok(points.into()))?;
            }
            put("levels", levels, found.len())
        })
    }
}
