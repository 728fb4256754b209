//! Fitting points, and simplifying.

use super::arguments::{array, object, optional_array, put_handle, put_handles, sized};
use super::construct::with_reached;
use super::faces::flag;
use super::geometry::{OsculantCurve, OsculantSurface, read_surfaces};
use super::status::{OsculantError, OsculantStatus, guard};
use crate::error::{Result, ensure};
use crate::{Curve, FitOptions, SimplifyOptions, Target, simplify_surfaces};

/// Each point keeps its parameters, as it must under trims. Without this they are evened out where that saves a quarter
/// of the control points.
pub const OSCULANT_SIMPLIFY_KEEP_PARAMETERS: u32 = 1;
/// Ends and borders need not keep their curvatures. That saves control points where those are noise.
pub const OSCULANT_SIMPLIFY_KEEP_ONLY_G1: u32 = 2;
/// They need keep neither their curvatures nor their tangents.
pub const OSCULANT_SIMPLIFY_KEEP_ONLY_G0: u32 = 4;

/// Ordered points, and how a curve is to follow them. Set what is not needed to 0.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct OsculantFit {
    /// The size of this struct, as the caller knows it.
    pub size: usize,
    /// The coordinates of a point: 2 or 3.
    pub dim: usize,
    /// The number of points, up to 100,000. They may repeat.
    pub count: usize,
    /// The points, as `[count][dim]`.
    pub points: *const f64,
    /// No point lies further from the curve. It is positive.
    pub tolerance: f64,
    /// From 1 to 7. 0: cubic.
    pub degree: u32,
    /// 1 if the curve goes on from the last point to the first, else 0.
    pub closed: u32,
    /// The direction of travel at the start of an open curve, as `[dim]`; or NULL.
    pub start_tangent: *const f64,
    /// The same at its end.
    pub end_tangent: *const f64,
    /// A point at which the path turns at once by more than this, in radians, is a corner. Pi finds none. 0: 30
    /// degrees.
    pub corner_angle: f64,
    /// The indices of further corners.
    pub corners: *const usize,
    /// The length of `corners`.
    pub corner_count: usize,
}

impl OsculantFit {
    unsafe fn fit(&self) -> Result<(Curve, f64)> {
        let (count, defaults) = (Curve::checked_fit_count(self.dim, self.count)?, FitOptions::new(self.tolerance));
        ensure!(self.corner_count <= count, "corner_count = {} but there are {count} points", self.corner_count);
        // SAFETY: by the contract each array is as long as its count says.
        unsafe {
            let options = FitOptions {
                degree: if self.degree == 0 { defaults.degree } else { self.degree as usize },
                closed: flag("closed", self.closed)?,
                tangents: [
                    optional_array("start_tangent", self.start_tangent, self.dim)?,
                    optional_array("end_tangent", self.end_tangent, self.dim)?,
                ],
                corner_angle: if self.corner_angle == 0.0 { defaults.corner_angle } else { self.corner_angle },
                corners: array("corners", self.corners, self.corner_count)?,
                ..defaults
            };
            Curve::fit(self.dim, array("points", self.points, count * self.dim)?, &options)
        }
    }
}

/// Makes a B-spline over [0, 1] that follows ordered points, with as few control points as can be found. It passes
/// through the ends and the corners; a closed one starts at its first corner, if it has any. `*reached` is how far the
/// furthest point lies from it, measured on the result. `reached` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_fit_curve(
    fit: *const OsculantFit,
    out: *mut *mut OsculantCurve,
    reached: *mut f64,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract. Any bits are valid in each field.
    unsafe {
        let curve = || sized("fit", fit)?.fit();
        guard(error, || put_handle(out, || with_reached(reached, curve).map(OsculantCurve)))
    }
}

fn simplify_options(tolerance: f64, max_degree: u32, flags: u32) -> Result<SimplifyOptions> {
    ensure!(flags < 2 * OSCULANT_SIMPLIFY_KEEP_ONLY_G0, "flags = {flags:#x} holds more than OSCULANT_SIMPLIFY_*");
    let defaults = SimplifyOptions::new(tolerance);
    let max_degree = if max_degree == 0 { defaults.max_degree } else { max_degree as usize };
    let has = |flag: u32| flags & flag != 0;
    let keep = Target::G(if has(OSCULANT_SIMPLIFY_KEEP_ONLY_G0) {
        0
    } else {
        2 - usize::from(has(OSCULANT_SIMPLIFY_KEEP_ONLY_G1))
    });
    Ok(SimplifyOptions { max_degree, keep_parameters: has(OSCULANT_SIMPLIFY_KEEP_PARAMETERS), keep, ..defaults })
}

/// Makes a B-spline over the same domain that lies within `tolerance` of a curve, with as few control points as can be
/// found; or a copy, if none has fewer. Its ends keep their points, tangents and curvatures, and creases stay.
///
/// `max_degree` is the highest that may be chosen, or 0 for 5. `flags` holds any of OSCULANT_SIMPLIFY_*.
/// `*reached` is how far it lies from the curve at most, measured on the result. `reached` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_simplify_curve(
    curve: *const OsculantCurve,
    tolerance: f64,
    max_degree: u32,
    flags: u32,
    out: *mut *mut OsculantCurve,
    reached: *mut f64,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        let simplify = || object("curve", curve)?.0.simplify(&simplify_options(tolerance, max_degree, flags)?);
        guard(error, || put_handle(out, || with_reached(reached, simplify).map(OsculantCurve)))
    }
}

/// `osculant_simplify_curve` for `count` surfaces. `out` gets `count` handles, each to be freed. Corners stay. Borders
/// move within the tolerance, and keep their normals to 0.05 degrees and their curvatures to 1 %. Seams between the
/// surfaces of one call stay closed, so simplify a whole model at once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_simplify_surfaces(
    surfaces: *const *const OsculantSurface,
    count: usize,
    tolerance: f64,
    max_degree: u32,
    flags: u32,
    out: *mut *mut OsculantSurface,
    reached: *mut f64,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        let simplify =
            || simplify_surfaces(&read_surfaces(surfaces, count)?, &simplify_options(tolerance, max_degree, flags)?);
        let handles = || Ok(with_reached(reached, simplify)?.into_iter().map(OsculantSurface));
        guard(error, || put_handles(out, count, handles))
    }
}
