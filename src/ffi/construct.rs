//! Export, tangent polygons and rounded corners.

use super::arguments::{array, check_pointer, element, object, optional_array, put, put_handle, put_handles};
use super::geometry::{OsculantCurve, OsculantSurface, read_surfaces};
use super::joint::read_target;
use super::status::{OsculantError, OsculantStatus, guard};
use crate::construct::Path;
use crate::error::{Result, ensure};
use crate::limits::check_piece_count;
use crate::memory::List;
use crate::{CornerOptions, ExportOptions, TangentPolygon, export_surfaces};

/// Clamp the result and repeat each inner knot `degree` times, so that its control points are those of Bezier
/// pieces, with each end point shared: the form that fonts and Blender store.
pub const OSCULANT_EXPORT_BEZIER_PIECES: u32 = 1;

/// The path stays open, even if its ends meet.
pub const OSCULANT_PATH_OPEN: u32 = 1;
/// The path's end is joined to its start, and it is an error if they do not meet.
pub const OSCULANT_PATH_CLOSED: u32 = 2;

/// A polygon, and how a chain of adjustable curves is to touch its edges and round its corners.
///
/// Edge i runs from vertex i to the next. A closed polygon has `count` edges and `count` corners. An open one has
/// `count - 1` edges, and `count - 2` corners: all vertices but the first and the last.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct OsculantPolygon {
    /// The coordinates of a vertex: 2 or 3.
    pub dim: usize,
    /// The number of vertices, at least 3. A closed polygon does not repeat its first.
    pub count: usize,
    /// The vertices, as `[count][dim]`.
    pub points: *const f64,
    /// For each edge, how far along it is touched, between 0 and 1. An open polygon's first may be 0 and its last
    /// 1. NULL takes the middles, and an open polygon's own ends.
    pub touches: *const f64,
    /// For each corner, the three parameters of OSCULANT_FAMILY_ADJUSTABLE: k, s and alpha.
    pub corners: *const f64,
    /// 1 if an edge runs from the last vertex back to the first, else 0.
    pub closed: u32,
}

fn export_options(max_degree: u32, tolerance: f64, flags: u32) -> Result<ExportOptions> {
    ensure!(flags & !OSCULANT_EXPORT_BEZIER_PIECES == 0, "flags = {flags:#x} holds more than OSCULANT_EXPORT_*");
    Ok(ExportOptions { bezier_pieces: flags != 0, ..ExportOptions::new(max_degree as usize, tolerance) })
}

/// Runs `make`, and writes the error that it reached unless `reached` is NULL.
pub(super) unsafe fn with_reached<T>(reached: *mut f64, make: impl FnOnce() -> Result<(T, f64)>) -> Result<T> {
    if reached.is_null() {
        return Ok(make()?.0);
    }
    check_pointer("reached", reached, 1)?;
    let (made, error) = make()?;
    // SAFETY: it is aligned and not NULL, so by the contract it is valid for a write.
    unsafe { reached.write(error) };
    Ok(made)
}

/// Makes a Bezier curve or a B-spline of at most `max_degree` from any curve, over the same domain. It has weights
/// if the curve has. `flags` is 0 or OSCULANT_EXPORT_BEZIER_PIECES.
///
/// Where the degree allows, the result is exact up to rounding and `*reached` is 0. Otherwise points of equal
/// parameter lie within `tolerance` of each other, `*reached` says how far at most, and the first two derivatives
/// at the ends and at the old knots are kept (one at degree 1), so joints stay smooth. A tolerance of 0 takes
/// only exact results. `reached` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_export_curve(
    curve: *const OsculantCurve,
    max_degree: u32,
    tolerance: f64,
    flags: u32,
    out: *mut *mut OsculantCurve,
    reached: *mut f64,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        let export = || object("curve", curve)?.0.export(&export_options(max_degree, tolerance, flags)?);
        guard(error, || put_handle(out, || with_reached(reached, export).map(OsculantCurve)))
    }
}

/// `osculant_export_curve` for `count` surfaces. `out` gets `count` handles, each to be freed, and `*reached` the
/// largest error. Patches that share an edge are split alike along it, which keeps their seam closed and smooth,
/// so export a whole model in one call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_export_surfaces(
    surfaces: *const *const OsculantSurface,
    count: usize,
    max_degree: u32,
    tolerance: f64,
    flags: u32,
    out: *mut *mut OsculantSurface,
    reached: *mut f64,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        let export =
            || export_surfaces(&read_surfaces(surfaces, count)?, &export_options(max_degree, tolerance, flags)?);
        let handles = || Ok(with_reached(reached, export)?.into_iter().map(OsculantSurface));
        guard(error, || put_handles(out, count, handles))
    }
}

/// Makes an adjustable curve round each corner of a polygon, from the touch point before it to the one after. Two
/// that follow each other join with G^k, for the smaller of their k.
///
/// `out` holds `capacity` handles, at least one for each corner. Those, in order, are each to be freed; any more
/// are NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_tangent_polygon(
    polygon: *const OsculantPolygon,
    out: *mut *mut OsculantCurve,
    capacity: usize,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        let curves = || {
            let &OsculantPolygon { dim, count, points, touches, corners, closed } = object("polygon", polygon)?;
            ensure!(closed <= 1, "closed = {closed} is neither 0 nor 1");
            let closed = closed == 1;
            let [edges, needed] = TangentPolygon::checked_counts(dim, count, closed)?;
            ensure!(capacity >= needed, BufferTooSmall: "capacity = {capacity} but the polygon has {needed} corners");
            let (points, corners) = (array("points", points, count * dim)?, array("corners", corners.cast(), needed)?);
            let touches = optional_array("touches", touches, edges)?;
            let curves = TangentPolygon { dim, points, closed, corners, touches }.curves()?;
            Ok(curves.into_iter().map(OsculantCurve))
        };
        guard(error, || put_handles(out, capacity, curves))
    }
}

/// Rounds the corners of a path of `count` curves, which come in their order, each in either direction. Every joint and
/// knot that falls short of `target`, OSCULANT_G1 or OSCULANT_G2, gets a transition with one peak of curvature, as low
/// as `tolerance` and the legs allow. The two paths lie within `tolerance` of each other, which is measured.
///
/// `flags` is OSCULANT_PATH_OPEN or OSCULANT_PATH_CLOSED, or 0 to close the path if its ends meet. `out` holds
/// `capacity` handles; twice the number of the curves' spans is always enough. It gets `*written` curves, each to be
/// freed: what is left of each leg, and after it the transition to the next. Any more are NULL. After
/// OSCULANT_BUFFER_TOO_SMALL, `*written` is a capacity that will do. It is an error if the path is broken, or turns
/// straight back.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_round_corners(
    curves: *const *const OsculantCurve,
    count: usize,
    tolerance: f64,
    target: u32,
    flags: u32,
    out: *mut *mut OsculantCurve,
    capacity: usize,
    written: *mut usize,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        let rounded = || {
            put("written", written, 0)?;
            check_piece_count(count)?;
            ensure!(flags <= OSCULANT_PATH_CLOSED, "flags = {flags} is none of 0 and OSCULANT_PATH_*");
            let read = |(index, &curve)| element("curves", index, curve).map(|own: &OsculantCurve| &own.0);
            let curves = array("curves", curves, count)?.iter().enumerate().map(read).collect::<Result<List<_>>>()?;
            let closed = (flags != 0).then_some(flags == OSCULANT_PATH_CLOSED);
            let path =
                Path::new(&curves, &CornerOptions { tolerance, target: read_target("target", target)?, closed })?;
            let needed = path.most_curves();
            put("written", written, if capacity < needed { needed } else { 0 })?;
            ensure!(capacity >= needed, BufferTooSmall: "capacity = {capacity} but the path may need {needed}");
            let curves = path.rounded()?;
            put("written", written, curves.len())?;
            Ok(curves.into_iter().map(OsculantCurve))
        };
        guard(error, || put_handles(out, capacity, rounded))
    }
}
