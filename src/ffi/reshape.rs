//! New shape parameters, for one piece or within a model.

use super::arguments::array;
use super::geometry::{OsculantCurve, OsculantSurface};
use super::joint::OsculantJoint;
use super::options::OsculantOptions;
use super::result::OsculantResult;
use super::smoothing::Call;
use super::spline::{derive_curve, derive_surface, read_direction};
use super::status::{OsculantError, OsculantStatus};
use crate::memory::List;
use crate::{Reshape, Result};

/// New shape parameters for one piece of a model.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct OsculantReshape {
    /// The index of the piece.
    pub piece: u32,
    /// Which of a surface's bases changes: one of OSCULANT_DIRECTION_*. OSCULANT_DIRECTION_U for a curve.
    pub direction: u32,
    /// All the parameters of that basis.
    pub params: *const f64,
    /// The length of `params`.
    pub param_count: usize,
}

impl OsculantReshape {
    unsafe fn read_all<'a>(changes: *const Self, count: usize) -> Result<List<Reshape<'a>>> {
        let read = |change: &Self| {
            // SAFETY: by the contract the array is as long as its count says.
            let params = unsafe { array("params", change.params, change.param_count) }?;
            Ok(Reshape { piece: change.piece as usize, direction: read_direction(change.direction)?, params })
        };
        let named = |(index, change)| {
            read(change).map_err(|error: crate::Error| error.within(format_args!("changes[{index}]")))
        };
        // SAFETY: as above.
        unsafe { array("changes", changes, count) }?.iter().enumerate().map(named).collect()
    }
}

/// Makes a curve with other shape parameters, and the same control points and weights.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_curve_reshape(
    curve: *const OsculantCurve,
    params: *const f64,
    param_count: usize,
    out: *mut *mut OsculantCurve,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe { derive_curve(curve, out, error, |curve| curve.reshape(array("params", params, param_count)?)) }
}

/// `osculant_curve_reshape` in one of OSCULANT_DIRECTION_*.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_surface_reshape(
    surface: *const OsculantSurface,
    direction: u32,
    params: *const f64,
    param_count: usize,
    out: *mut *mut OsculantSurface,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        derive_surface(surface, direction, out, error, |surface, direction| {
            surface.reshape(direction, array("params", params, param_count)?)
        })
    }
}

/// Gives curves new shape parameters, and moves control points as little as it can so that every joint keeps the G
/// order that it had, up to the order of its target; with a C target, its own or the options', its C order too.
/// The report gives what was kept as each joint's target, and measures moves and deviation from the curves
/// with their new parameters. All else is as in `osculant_smooth_curves`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_reshape_curves(
    curves: *const *const OsculantCurve,
    count: usize,
    changes: *const OsculantReshape,
    change_count: usize,
    joints: *const OsculantJoint,
    joint_count: usize,
    options: *const OsculantOptions,
    out: *mut *mut OsculantResult,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        Call { joints, joint_count, options, out, error }.run(curves, count, |curves, joints, options| {
            crate::reshape_curves(curves, &OsculantReshape::read_all(changes, change_count)?, joints, options)
        })
    }
}

/// `osculant_reshape_curves` for surfaces. A parameter that runs along a seam changes that edge, so give the
/// patch across the seam the same one. A seam that only a far larger move would close is left open, with
/// OSCULANT_REASON_UNEQUAL_SEAM.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_reshape_surfaces(
    surfaces: *const *const OsculantSurface,
    count: usize,
    changes: *const OsculantReshape,
    change_count: usize,
    joints: *const OsculantJoint,
    joint_count: usize,
    options: *const OsculantOptions,
    out: *mut *mut OsculantResult,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        Call { joints, joint_count, options, out, error }.run(surfaces, count, |surfaces, joints, options| {
            crate::reshape_surfaces(surfaces, &OsculantReshape::read_all(changes, change_count)?, joints, options)
        })
    }
}
