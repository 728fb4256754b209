//! Reading the result of analysis or smoothing.

use std::ffi::c_char;
use std::mem::offset_of;

use super::arguments::{free_handle, object, put_handle, put_into_sized};
use super::geometry::{OsculantCurve, OsculantSurface};
use super::joint::OsculantJoint;
use super::status::{OsculantError, OsculantStatus, guard};
use crate::error::{Error, Result};
use crate::memory::List;
use crate::{Curve, JointKind, JointReport, Measure, Outcome, Reason, Report, Surface};

/// The joint was measured on the result, and meets its target.
pub const OSCULANT_OUTCOME_REACHED: u32 = 0;
/// The joint was not to be smoothed: a crease, or a kink when kinks are only reported.
pub const OSCULANT_OUTCOME_CORNER: u32 = 1;
/// The joint falls short of its target.
pub const OSCULANT_OUTCOME_UNREACHED: u32 = 2;

/// Nothing fell short, or the call only measured.
pub const OSCULANT_REASON_NONE: u32 = 0;
/// Pins or holds keep what would have to move.
pub const OSCULANT_REASON_PINNED: u32 = 1;
/// The pieces have too few control points.
pub const OSCULANT_REASON_TOO_FEW_POINTS: u32 = 2;
/// The shape would move further than `max_deviation`.
pub const OSCULANT_REASON_DEVIATION_LIMIT: u32 = 3;
/// A side has no tangent, normal or finite curvature there.
pub const OSCULANT_REASON_NO_NORMAL: u32 = 4;
/// The solver stopped before it got there.
pub const OSCULANT_REASON_NOT_CONVERGED: u32 = 5;
/// The shape would fold, pinch, turn back or ripple.
pub const OSCULANT_REASON_WOULD_DAMAGE: u32 = 6;
/// The method cannot do it.
pub const OSCULANT_REASON_METHOD: u32 = 7;
/// `time_limit` ran out first.
pub const OSCULANT_REASON_TIME_LIMIT: u32 = 8;
/// Neither face of the seam may move.
pub const OSCULANT_REASON_FIXED_FACES: u32 = 9;
/// The faces round a vertex disagree, so no face can match them all there. The rest of the seam is mended.
pub const OSCULANT_REASON_VERTEX: u32 = 10;
/// It would spoil a seam beside it, or open an edge.
pub const OSCULANT_REASON_WOULD_SPOIL: u32 = 11;
/// The bi-objective method or a fill passed it over, since it is sharper than `crease_angle` and was not asked for by
/// name.
pub const OSCULANT_REASON_CREASE: u32 = 12;
/// New shape parameters along a seam have parted its two edges.
pub const OSCULANT_REASON_UNEQUAL_SEAM: u32 = 13;

/// The joint lies between sides of pieces.
pub const OSCULANT_KIND_SIDES: u32 = 0;
/// The joint lies inside a spline, at `knot`: along u if its sides are 1 and 0, and along v if they are 3 and 2.
pub const OSCULANT_KIND_KINK: u32 = 1;
/// The joint's `b` counts the options' neighbours.
pub const OSCULANT_KIND_NEIGHBOUR: u32 = 2;
/// The joint's `b` counts the options' mirrors.
pub const OSCULANT_KIND_MIRROR: u32 = 3;
/// The joint lies between trimmed faces. Its `a` and `b` count faces, and its sides count edges: one twice, or two
/// that were found to meet. Ranges and places are fractions of an edge's domain.
pub const OSCULANT_KIND_EDGE: u32 = 4;

/// The pieces and the report that a call gave. It never changes.
pub struct OsculantResult {
    pub(super) curves: Vec<Curve>,
    pub(super) surfaces: Vec<Surface>,
    /// Each that has moved, with its deviation.
    pub(super) faces: List<Option<(OsculantSurface, f64)>>,
    pub(super) edges: List<NewEdge>,
    pub(super) report: Report,
}

/// A `MovedEdge`, with handles that can be lent.
pub(super) struct NewEdge {
    pub curve: Option<OsculantCurve>,
    pub trims: [Option<OsculantCurve>; 2],
    pub tolerance: f64,
}

impl OsculantResult {
    pub(super) fn new(report: Report) -> Self {
        Self { curves: Vec::new(), surfaces: Vec::new(), faces: List::new(), edges: List::new(), report }
    }
}

/// The worst of each figure along a joint. A figure that is undefined is infinite, and so never a pass.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OsculantMeasure {
    /// The distance between the two sides.
    pub gap: f64,
    /// The angle between the directions of travel, from 0 to pi.
    pub angle: f64,
    /// The step in the curvature vector, relative to the larger side: 2 at an S-joint.
    pub curvature: f64,
    /// The highest G order that holds, up to 3 or the target; -1 where even position does not.
    pub g_order: i32,
    /// The highest C order that holds, up to 3; -1 where even position does not.
    pub c_order: i32,
}

/// One joint, before and after.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OsculantJointReport {
    /// The size of this struct, as the caller knows it. Set it before the call.
    pub size: usize,
    /// The joint, with its target and direction filled in.
    pub joint: OsculantJoint,
    /// The input.
    pub before: OsculantMeasure,
    /// The result.
    pub after: OsculantMeasure,
    /// One of OSCULANT_OUTCOME_*.
    pub outcome: u32,
    /// One of OSCULANT_REASON_*: why smoothing left the joint short, left a corner's gap open, or passed it over.
    pub reason: u32,
    /// A sentence for the user that says what would help; empty if there is no reason. Never NULL, and never freed.
    pub advice: *const c_char,
    /// One of OSCULANT_KIND_*.
    pub kind: u32,
    /// The knot of a kink.
    pub knot: f64,
    /// The parameters along `a`'s edge at which a seam starts and ends. Where the edges of a listed joint meet in
    /// several stretches, these are the first one's, and the figures are the worst of all.
    pub a_range: [f64; 2],
    /// The parameters along `b`'s edge that meet those.
    pub b_range: [f64; 2],
    /// The parameters along `a`'s edge at which the result's gap, angle and curvature step are worst.
    pub worst_at: [f64; 3],
    /// The point of the result at which the first figure that falls short, or else the last one asked, is worst.
    pub worst_point: [f64; 3],
    /// The result's angle in the last 2 % of a seam that ends without a normal, which is not judged.
    pub tip_angle: f64,
    /// The result's curvature step there.
    pub tip_curvature: f64,
}

/// A whole result in a few figures.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OsculantSummary {
    /// The size of this struct, as the caller knows it. Set it before the call.
    pub size: usize,
    /// The number of joints: those listed, in their order, or else those found; then neighbours, mirrors and kinks.
    pub joint_count: usize,
    /// How many meet their target.
    pub reached: usize,
    /// How many were not to be smoothed.
    pub corners: usize,
    /// How many fall short.
    pub unreached: usize,
    /// The furthest that a control point moved, not counting a change of degree or knots.
    pub max_move: f64,
    /// The largest distance between points of equal parameter, before and after.
    pub max_deviation: f64,
    /// The number of control points in the input.
    pub points_before: usize,
    /// The number of control points in the result.
    pub points_after: usize,
}

impl From<Measure> for OsculantMeasure {
    fn from(measure: Measure) -> Self {
        let [g_order, c_order] = [measure.g_order, measure.c_order].map(|order| order.map_or(-1, |order| order as i32));
        Self { gap: measure.gap, angle: measure.angle, curvature: measure.curvature, g_order, c_order }
    }
}

impl OsculantJointReport {
    fn new(size: usize, report: &JointReport) -> Self {
        let (kind, knot) = match report.kind {
            JointKind::Sides => (OSCULANT_KIND_SIDES, 0.0),
            JointKind::Kink { knot } => (OSCULANT_KIND_KINK, knot),
            JointKind::Neighbour => (OSCULANT_KIND_NEIGHBOUR, 0.0),
            JointKind::Mirror => (OSCULANT_KIND_MIRROR, 0.0),
            JointKind::Edge => (OSCULANT_KIND_EDGE, 0.0),
        };
        Self {
            size,
            joint: report.joint.into(),
            before: report.before.into(),
            after: report.after.into(),
            outcome: match report.outcome {
                Outcome::Reached => OSCULANT_OUTCOME_REACHED,
                Outcome::Corner => OSCULANT_OUTCOME_CORNER,
                Outcome::Unreached => OSCULANT_OUTCOME_UNREACHED,
            },
            reason: match report.reason {
                None => OSCULANT_REASON_NONE,
                Some(Reason::Pinned) => OSCULANT_REASON_PINNED,
                Some(Reason::TooFewPoints) => OSCULANT_REASON_TOO_FEW_POINTS,
                Some(Reason::DeviationLimit) => OSCULANT_REASON_DEVIATION_LIMIT,
                Some(Reason::NoNormal) => OSCULANT_REASON_NO_NORMAL,
                Some(Reason::NotConverged) => OSCULANT_REASON_NOT_CONVERGED,
                Some(Reason::WouldDamage) => OSCULANT_REASON_WOULD_DAMAGE,
                Some(Reason::Method) => OSCULANT_REASON_METHOD,
                Some(Reason::TimeLimit) => OSCULANT_REASON_TIME_LIMIT,
                Some(Reason::FixedFaces) => OSCULANT_REASON_FIXED_FACES,
                Some(Reason::Vertex) => OSCULANT_REASON_VERTEX,
                Some(Reason::WouldSpoil) => OSCULANT_REASON_WOULD_SPOIL,
                Some(Reason::Crease) => OSCULANT_REASON_CREASE,
                Some(Reason::UnequalSeam) => OSCULANT_REASON_UNEQUAL_SEAM,
            },
            advice: report.reason.map_or(c"", Reason::c_advice).as_ptr(),
            kind,
            knot,
            a_range: report.a_range,
            b_range: report.b_range,
            worst_at: report.worst_at,
            worst_point: report.worst_point,
            tip_angle: report.tip[0],
            tip_curvature: report.tip[1],
        }
    }
}

pub(super) fn item<'a, T>(items: &'a [T], index: usize, what: &str) -> Result<&'a T> {
    items
        .get(index)
        .ok_or_else(|| Error::InvalidArgument(format!("index = {index} but the result has {} {what}", items.len())))
}

/// Fills `out`, whose `size` must be set, with the result's summary.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_result_summary(
    result: *const OsculantResult,
    out: *mut OsculantSummary,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        guard(error, || {
            let report = &object("result", result)?.report;
            put_into_sized(out, offset_of!(OsculantSummary, points_before), |size| OsculantSummary {
                size,
                joint_count: report.joints.len(),
                reached: report.count(Outcome::Reached),
                corners: report.count(Outcome::Corner),
                unreached: report.count(Outcome::Unreached),
                max_move: report.max_move,
                max_deviation: report.max_deviation,
                points_before: report.points_before,
                points_after: report.points_after,
            })
        })
    }
}

/// Fills `out`, whose `size` must be set, with the report on joint `index`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_result_joint(
    result: *const OsculantResult,
    index: usize,
    out: *mut OsculantJointReport,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        guard(error, || {
            let report = item(&object("result", result)?.report.joints, index, "joints")?;
            put_into_sized(out, offset_of!(OsculantJointReport, advice), |size| OsculantJointReport::new(size, report))
        })
    }
}

/// Makes a handle to curve `index` of the result, in the order given. Free `*out` with `osculant_curve_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_result_curve(
    result: *const OsculantResult,
    index: usize,
    out: *mut *mut OsculantCurve,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        guard(error, || {
            put_handle(out, || Ok(OsculantCurve(item(&object("result", result)?.curves, index, "curves")?.clone())))
        })
    }
}

/// Makes a handle to surface `index` of the result, in the order given. Free `*out` with `osculant_surface_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_result_surface(
    result: *const OsculantResult,
    index: usize,
    out: *mut *mut OsculantSurface,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        guard(error, || {
            put_handle(out, || {
                Ok(OsculantSurface(item(&object("result", result)?.surfaces, index, "surfaces")?.clone()))
            })
        })
    }
}

/// Frees a result, or nothing if it is NULL. The handles made from it live on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_result_free(result: *mut OsculantResult) {
    // SAFETY: the handle is the host's, under the header's contract.
    unsafe { free_handle(result) }
}
