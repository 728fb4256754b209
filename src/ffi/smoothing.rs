//! Analysis and smoothing.

use std::ffi::CStr;
use std::io::Write;

use super::arguments::{array, element, put_handle};
use super::float_mode::FloatMode;
use super::geometry::{OsculantCurve, OsculantSurface};
use super::joint::OsculantJoint;
use super::options::OsculantOptions;
use super::result::OsculantResult;
use super::status::{OSCULANT_OK, OSCULANT_UNREACHED, OsculantError, OsculantStatus, conclude, guard};
use crate::error::Result;
use crate::limits::check_piece_count;
use crate::memory::List;
use crate::{Curve, Joint, Options, Outcome, Report, Smoothed, Surface};

/// A handle that a host can pass in an array.
pub(super) trait Handle {
    type Piece: Clone;
    /// The name of the array.
    const NAME: &str;
    fn piece(&self) -> &Self::Piece;
    fn dim(piece: &Self::Piece) -> usize;
    fn result(pieces: Vec<Self::Piece>, report: Report) -> OsculantResult;
}

impl Handle for OsculantCurve {
    type Piece = Curve;
    const NAME: &str = "curves";

    fn piece(&self) -> &Curve {
        &self.0
    }

    fn dim(curve: &Curve) -> usize {
        curve.dim()
    }

    fn result(curves: Vec<Curve>, report: Report) -> OsculantResult {
        OsculantResult { curves, ..OsculantResult::new(report) }
    }
}

impl Handle for OsculantSurface {
    type Piece = Surface;
    const NAME: &str = "surfaces";

    fn piece(&self) -> &Surface {
        &self.0
    }

    fn dim(_: &Surface) -> usize {
        3
    }

    fn result(surfaces: Vec<Surface>, report: Report) -> OsculantResult {
        OsculantResult { surfaces, ..OsculantResult::new(report) }
    }
}

/// The arguments that every call on a whole model ends with.
pub(super) struct Call {
    pub joints: *const OsculantJoint,
    pub joint_count: usize,
    pub options: *const OsculantOptions,
    pub out: *mut *mut OsculantResult,
    pub error: *mut OsculantError,
}

impl Call {
    /// Runs a call that changes pieces, and says so if some joint fell short.
    pub(super) unsafe fn run<H: Handle>(
        &self,
        handles: *const *const H,
        count: usize,
        work: impl FnOnce(&[&H::Piece], Option<&[Joint]>, &Options) -> Result<Smoothed<H::Piece>>,
    ) -> OsculantStatus {
        // SAFETY: the contract is passed on.
        unsafe {
            with_shortfall(self.error, |note| {
                self.make_result(handles, count, |pieces, joints, options| {
                    let smoothed = work(pieces, joints, options)?;
                    note(&smoothed.report);
                    Ok(H::result(smoothed.pieces, smoothed.report))
                })
            })
        }
    }

    /// Runs a call that only measures. Its result holds the pieces as they were.
    unsafe fn measure<H: Handle>(
        &self,
        handles: *const *const H,
        count: usize,
        work: impl FnOnce(&[&H::Piece], Option<&[Joint]>, &Options) -> Result<Report>,
    ) -> OsculantStatus {
        // SAFETY: the contract is passed on.
        unsafe {
            self.make_result(handles, count, |pieces, joints, options| {
                let report = work(pieces, joints, options)?;
                Ok(H::result(pieces.iter().copied().cloned().collect::<List<_>>().into(), report))
            })
        }
    }

    unsafe fn make_result<H: Handle>(
        &self,
        handles: *const *const H,
        count: usize,
        work: impl FnOnce(&[&H::Piece], Option<&[Joint]>, &Options) -> Result<OsculantResult>,
    ) -> OsculantStatus {
        let host_mode = FloatMode::current();
        // SAFETY: the pointers are the host's, under the header's contract.
        unsafe {
            guard(self.error, || {
                put_handle(self.out, || {
                    check_piece_count(count)?;
                    let piece = |(index, &handle): (usize, &*const H)| element(H::NAME, index, handle).map(H::piece);
                    let pieces =
                        array(H::NAME, handles, count)?.iter().enumerate().map(piece).collect::<Result<List<_>>>()?;
                    let joints = OsculantJoint::read_all(self.joints, self.joint_count)?;
                    let dim = pieces.first().map_or(0, |piece| H::dim(piece));
                    OsculantOptions::lend(self.options, dim, host_mode, |options| {
                        work(&pieces, joints.as_deref(), options)
                    })
                })
            })
        }
    }
}

/// Runs a call that notes its report, and turns success into OSCULANT_UNREACHED if some joint fell short.
pub(super) unsafe fn with_shortfall(
    error: *mut OsculantError,
    call: impl FnOnce(&mut dyn FnMut(&Report)) -> OsculantStatus,
) -> OsculantStatus {
    let mut shortfall = None;
    match (call(&mut |report| shortfall = describe_shortfall(report)), shortfall) {
        (OSCULANT_OK, Some(message)) => {
            let text = CStr::from_bytes_until_nul(&message).map_or(Ok(""), CStr::to_str);
            // SAFETY: the contract is passed on.
            unsafe { conclude(error, OSCULANT_UNREACHED, text.unwrap_or_default()) }
        }
        (status, _) => status,
    }
}

/// The message, padded with NULs. It takes no memory, since a result is at stake.
fn describe_shortfall(report: &Report) -> Option<[u8; 252]> {
    let first = report.joints.iter().position(|joint| joint.outcome == Outcome::Unreached)?;
    let advice = report.joints[first].reason.map_or("", |reason| reason.advice());
    let (count, all) = (report.count(Outcome::Unreached), report.joints.len());
    let mut message = [0; 252];
    _ = write!(&mut message[..251], "{count} of {all} joints fell short, the first of them joint {first}. {advice}");
    Some(message)
}

/// Smooths all the joints between curves at once, to rounding error. The curves are all 2D or all 3D.
///
/// With `joints` NULL they are found; with `options` NULL the defaults apply. OSCULANT_OK means that every joint was
/// measured again, on the result, and met its target. After OSCULANT_OK or OSCULANT_UNREACHED, free `*out` with
/// `osculant_result_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_smooth_curves(
    curves: *const *const OsculantCurve,
    count: usize,
    joints: *const OsculantJoint,
    joint_count: usize,
    options: *const OsculantOptions,
    out: *mut *mut OsculantResult,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        Call { joints, joint_count, options, out, error }
            .run(curves, count, |curves, joints, options| crate::smooth_curves(curves, joints, options))
    }
}

/// Smooths all the seams between surfaces at once, to the tolerances. All else is as in `osculant_smooth_curves`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_smooth_surfaces(
    surfaces: *const *const OsculantSurface,
    count: usize,
    joints: *const OsculantJoint,
    joint_count: usize,
    options: *const OsculantOptions,
    out: *mut *mut OsculantResult,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        Call { joints, joint_count, options, out, error }
            .run(surfaces, count, |surfaces, joints, options| crate::smooth_surfaces(surfaces, joints, options))
    }
}

/// Measures the joints between curves, and changes nothing. The arguments are those of `osculant_smooth_curves`.
/// A joint that does not meet its target is reported as unreached, and the call still returns OSCULANT_OK.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_analyze_curves(
    curves: *const *const OsculantCurve,
    count: usize,
    joints: *const OsculantJoint,
    joint_count: usize,
    options: *const OsculantOptions,
    out: *mut *mut OsculantResult,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        Call { joints, joint_count, options, out, error }
            .measure(curves, count, |curves, joints, options| crate::analyze_curves(curves, joints, options))
    }
}

/// Measures the seams between surfaces, and changes nothing. All else is as in `osculant_analyze_curves`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_analyze_surfaces(
    surfaces: *const *const OsculantSurface,
    count: usize,
    joints: *const OsculantJoint,
    joint_count: usize,
    options: *const OsculantOptions,
    out: *mut *mut OsculantResult,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        Call { joints, joint_count, options, out, error }
            .measure(surfaces, count, |surfaces, joints, options| crate::analyze_surfaces(surfaces, joints, options))
    }
}
