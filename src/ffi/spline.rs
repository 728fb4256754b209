//! Inserting knots, raising the degree, reversing, clamping, cutting and splitting.

use super::arguments::{array, object, put_handle, put_handles};
use super::geometry::{OsculantCurve, OsculantSurface};
use super::status::{OsculantError, OsculantStatus, guard};
use crate::error::{Error, Result, ensure};
use crate::memory::List;
use crate::{Curve, Direction, Surface};

/// A surface's first parameter, which runs from row to row.
pub const OSCULANT_DIRECTION_U: u32 = 0;
/// A surface's second parameter, which runs along a row.
pub const OSCULANT_DIRECTION_V: u32 = 1;

pub(super) fn read_direction(direction: u32) -> Result<Direction> {
    match direction {
        OSCULANT_DIRECTION_U => Ok(Direction::U),
        OSCULANT_DIRECTION_V => Ok(Direction::V),
        _ => Err(Error::InvalidArgument(format!("direction = {direction} is none of OSCULANT_DIRECTION_*"))),
    }
}

/// The body of an export that makes one curve from another.
pub(super) unsafe fn derive_curve(
    curve: *const OsculantCurve,
    out: *mut *mut OsculantCurve,
    error: *mut OsculantError,
    make: impl FnOnce(&Curve) -> Result<Curve>,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe { guard(error, || put_handle(out, || make(&object("curve", curve)?.0).map(OsculantCurve))) }
}

/// The body of an export that makes one surface from another.
pub(super) unsafe fn derive_surface(
    surface: *const OsculantSurface,
    direction: u32,
    out: *mut *mut OsculantSurface,
    error: *mut OsculantError,
    make: impl FnOnce(&Surface, Direction) -> Result<Surface>,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        guard(error, || {
            put_handle(out, || make(&object("surface", surface)?.0, read_direction(direction)?).map(OsculantSurface))
        })
    }
}

/// Makes the same shape as a B-spline with `count` more knots. They lie inside the domain, in any order, and none
/// may end up repeated more often than the degree. Shape parameters are first lowered to Bezier form.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_curve_insert_knots(
    curve: *const OsculantCurve,
    knots: *const f64,
    count: usize,
    out: *mut *mut OsculantCurve,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe { derive_curve(curve, out, error, |curve| curve.insert_knots(array("knots", knots, count)?)) }
}

/// Makes the same shape at `degree`, from the present one to 32. A B-spline stays as smooth at each knot, and is
/// clamped if its degree rises. Shape parameters are first lowered to Bezier form, whose degree then counts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_curve_raise_degree(
    curve: *const OsculantCurve,
    degree: u32,
    out: *mut *mut OsculantCurve,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe { derive_curve(curve, out, error, |curve| curve.raise_degree(degree as usize)) }
}

/// Makes the same shape, of the same family and over the same domain, running the other way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_curve_reverse(
    curve: *const OsculantCurve,
    out: *mut *mut OsculantCurve,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe { derive_curve(curve, out, error, Curve::reverse) }
}

/// Makes the same shape with its first and last control points at its ends. Only an unclamped or periodic
/// B-spline changes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_curve_clamp(
    curve: *const OsculantCurve,
    out: *mut *mut OsculantCurve,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe { derive_curve(curve, out, error, Curve::clamp) }
}

/// Makes the part from `start` to `end`, which rise within the domain, as a clamped B-spline with that domain; all
/// of a Bezier curve stays one. Shape parameters are first lowered to Bezier form.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_curve_cut(
    curve: *const OsculantCurve,
    start: f64,
    end: f64,
    out: *mut *mut OsculantCurve,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe { derive_curve(curve, out, error, |curve| curve.cut(start, end)) }
}

/// `osculant_curve_insert_knots` for a surface, in one of OSCULANT_DIRECTION_*.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_surface_insert_knots(
    surface: *const OsculantSurface,
    direction: u32,
    knots: *const f64,
    count: usize,
    out: *mut *mut OsculantSurface,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        derive_surface(surface, direction, out, error, |surface, direction| {
            surface.insert_knots(direction, array("knots", knots, count)?)
        })
    }
}

/// `osculant_curve_raise_degree` for a surface, in one of OSCULANT_DIRECTION_*.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_surface_raise_degree(
    surface: *const OsculantSurface,
    direction: u32,
    degree: u32,
    out: *mut *mut OsculantSurface,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        derive_surface(surface, direction, out, error, |surface, direction| {
            surface.raise_degree(direction, degree as usize)
        })
    }
}

/// `osculant_curve_reverse` for a surface, in one of OSCULANT_DIRECTION_*. The normals turn over.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_surface_reverse(
    surface: *const OsculantSurface,
    direction: u32,
    out: *mut *mut OsculantSurface,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe { derive_surface(surface, direction, out, error, Surface::reverse) }
}

/// `osculant_curve_clamp` for a surface, in one of OSCULANT_DIRECTION_*.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_surface_clamp(
    surface: *const OsculantSurface,
    direction: u32,
    out: *mut *mut OsculantSurface,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe { derive_surface(surface, direction, out, error, Surface::clamp) }
}

/// `osculant_curve_cut` for a surface, in one of OSCULANT_DIRECTION_*.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_surface_cut(
    surface: *const OsculantSurface,
    direction: u32,
    start: f64,
    end: f64,
    out: *mut *mut OsculantSurface,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe { derive_surface(surface, direction, out, error, |surface, direction| surface.cut(direction, start, end)) }
}

/// The parameters at which to split, if there is room for the parts.
unsafe fn read_cuts<'a>(t: *const f64, count: usize, capacity: usize) -> Result<&'a [f64]> {
    ensure!(capacity > count, BufferTooSmall: "capacity = {capacity} but must be above count = {count}");
    // SAFETY: the contract is passed on.
    unsafe { array("t", t, count) }
}

/// Splits a curve at the `count` parameters `t`, which rise strictly inside the domain. Each part is as
/// `osculant_curve_cut` makes it, and starts on the very bits with which the one before ends.
///
/// `out` holds `capacity` handles, at least `count + 1`. Those, in order, are each to be freed; any more are NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_curve_split(
    curve: *const OsculantCurve,
    t: *const f64,
    count: usize,
    out: *mut *mut OsculantCurve,
    capacity: usize,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        let parts = || object("curve", curve)?.0.split(read_cuts(t, count, capacity)?);
        let handles = || Ok(parts()?.into_iter().map(OsculantCurve).collect::<List<_>>());
        guard(error, || put_handles(out, capacity, handles))
    }
}

/// `osculant_curve_split` for a surface, in one of OSCULANT_DIRECTION_*.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_surface_split(
    surface: *const OsculantSurface,
    direction: u32,
    t: *const f64,
    count: usize,
    out: *mut *mut OsculantSurface,
    capacity: usize,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        let parts = || object("surface", surface)?.0.split(read_direction(direction)?, read_cuts(t, count, capacity)?);
        let handles = || Ok(parts()?.into_iter().map(OsculantSurface).collect::<List<_>>());
        guard(error, || put_handles(out, capacity, handles))
    }
}
