//! Filling a hole.

use super::arguments::{object, put_handle, sized_array};
use super::faces::optional_curve;
use super::float_mode::FloatMode;
use super::geometry::{OsculantCurve, OsculantSurface};
use super::joint::{read_alignment, read_optional_target};
use super::options::OsculantOptions;
use super::result::OsculantResult;
use super::smoothing::with_shortfall;
use super::status::{OsculantError, OsculantStatus, guard};
use crate::error::Result;
use crate::memory::list;
use crate::{Fill, FillSide, Options};

/// A side of a hole. It runs along its 3D curve, or else its trim, or else a border of its surface; each is taken over
/// its whole domain.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct OsculantFillSide {
    /// The size of this struct, as the caller knows it.
    pub size: usize,
    /// The neighbour; or NULL, and the fill only passes through `curve`.
    pub surface: *const OsculantSurface,
    /// The side as a 2D curve in the neighbour's parameters, running as `curve` does; or NULL.
    pub trim: *const OsculantCurve,
    /// The side in space, or NULL.
    pub curve: *const OsculantCurve,
    /// With neither of those, the border of the neighbour, counted as in OsculantJoint.
    pub side: u32,
    /// OSCULANT_G0, G1 or G2, however sharp. 0: the options' target, unless the side is a crease or has no neighbour.
    pub target: u32,
    /// OSCULANT_JOINT_FORWARD if the neighbour lies to the left of the trim or the curve, seen from where Su x Sv
    /// points, and OSCULANT_JOINT_REVERSED if to the right. 0: on the side away from the hole, or to the left where
    /// that does not decide it, as round a tube.
    pub flags: u32,
}

impl OsculantFillSide {
    unsafe fn read<'a>(&self) -> Result<FillSide<'a>> {
        // SAFETY: the contract is passed on.
        unsafe {
            Ok(FillSide {
                surface: (!self.surface.is_null())
                    .then(|| object("surface", self.surface).map(|own| &own.0))
                    .transpose()?,
                side: self.side as usize,
                trim: optional_curve("trim", self.trim)?,
                curve: optional_curve("curve", self.curve)?,
                reversed: read_alignment(self.flags)?,
                target: read_optional_target("target", self.target)?,
            })
        }
    }
}

/// Fills the hole between 1 to 256 sides with one trimmed B-spline face. They make one loop, and may come in any order
/// and direction. `stride` is the distance in bytes from one to the next. Fill `options` with
/// `osculant_options_init_fill`, or pass NULL for those defaults.
///
/// The result's surface 0 is the fill, over [0, 1] x [0, 1], and faces the way that the first neighbour does. Its curve
/// i is the trim of side i: a 2D curve with the side's own domain and direction, which meets it at equal parameters.
/// Its joint i says what was measured there, and has OSCULANT_JOINT_REVERSED if the fill lies to the right of the
/// trim. Where neighbours disagree at a corner, the rest is still met. A side that would fold or crumple the face is
/// met at a lower order, with OSCULANT_REASON_WOULD_DAMAGE; it is an error if even G0 folds it. After OSCULANT_OK or
/// OSCULANT_UNREACHED, free `*out` with `osculant_result_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_fill(
    sides: *const OsculantFillSide,
    count: usize,
    stride: usize,
    options: *const OsculantOptions,
    out: *mut *mut OsculantResult,
    error: *mut OsculantError,
) -> OsculantStatus {
    let host_mode = FloatMode::current();
    // SAFETY: the pointers are the host's, under the header's contract. Any bits are valid in each field.
    unsafe {
        with_shortfall(error, |note| {
            let fill = || {
                let sides = sized_array("sides", (sides, count, stride), |side| side.read())?;
                let defaults = OsculantOptions::from(&Options::for_fills());
                let options = if options.is_null() { &raw const defaults } else { options };
                let Fill { surface, trims, report } =
                    OsculantOptions::lend(options, 3, host_mode, |options| crate::fill(&sides, options))?;
                note(&report);
                Ok(OsculantResult { curves: trims, surfaces: list![surface].into(), ..OsculantResult::new(report) })
            };
            guard(error, || put_handle(out, fill))
        })
    }
}
