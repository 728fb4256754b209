//! Constructing one piece from another.

use super::arguments::{array, object, put_handle};
use super::geometry::{OsculantCurve, OsculantSurface};
use super::joint::{read_alignment, read_target};
use super::status::{OsculantError, OsculantStatus, guard};
use crate::Join;
use crate::error::{Result, ensure};
use crate::limits::MAX_DEGREE;

/// How a piece `b` is to go on from a piece `a`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct OsculantJoin {
    /// The side by which travel leaves `a`, counted as in OsculantJoint.
    pub a_side: u32,
    /// The side by which it enters `b`.
    pub b_side: u32,
    /// `OSCULANT_G0 + k` or `OSCULANT_C0 + k`, for any order k that `b` has the control points for.
    pub target: u32,
    /// For surfaces, OSCULANT_JOINT_FORWARD or OSCULANT_JOINT_REVERSED. With 0 the edges run the same way, unless the
    /// first row that `b` keeps plainly runs the other.
    pub flags: u32,
    /// beta1 > 0, beta2 and so on, in `b' = beta1 a'` and `b'' = beta1^2 a'' + beta2 a'`. A C target takes none. Those
    /// that are left out are 1, 0, 0...; or, where no control point steers that derivative, what `b`'s family makes them.
    pub beta: *const f64,
    /// The length of `beta`, from 0 to 32.
    pub beta_count: usize,
}

unsafe fn read<'a>(join: *const OsculantJoin) -> Result<Join<'a>> {
    // SAFETY: the contract is passed on.
    let &OsculantJoin { a_side, b_side, target, flags, beta, beta_count } = unsafe { object("join", join) }?;
    ensure!(beta_count <= MAX_DEGREE, LimitExceeded: "beta_count = {beta_count} is outside [0, {MAX_DEGREE}]");
    // SAFETY: by the contract the array is that long.
    let beta = unsafe { array("beta", beta, beta_count) }?;
    let plain = Join::new(a_side as usize, b_side as usize, read_target("target", target)?);
    Ok(Join { beta, reversed: read_alignment(flags)?, ..plain })
}

/// Makes `b` with its first control points replaced, so that it goes on from `a` as `join` says. What they were does not
/// matter. Order k takes k + 1 of them; between adjustable curves, two reach the smaller k. All else stays bit for bit.
///
/// It is an error if `b` has too few control points, or if its shape parameters switch off one that is needed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_join_curves(
    a: *const OsculantCurve,
    b: *const OsculantCurve,
    join: *const OsculantJoin,
    out: *mut *mut OsculantCurve,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        let joined = || read(join)?.curves(&object("a", a)?.0, &object("b", b)?.0);
        guard(error, || put_handle(out, || joined().map(OsculantCurve)))
    }
}

/// `osculant_join_curves` for surfaces, row by row. The rows of both that reach the seam need the same basis along it,
/// and weights in the same proportion.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_join_surfaces(
    a: *const OsculantSurface,
    b: *const OsculantSurface,
    join: *const OsculantJoin,
    out: *mut *mut OsculantSurface,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        let joined = || read(join)?.surfaces(&object("a", a)?.0, &object("b", b)?.0);
        guard(error, || put_handle(out, || joined().map(OsculantSurface)))
    }
}
