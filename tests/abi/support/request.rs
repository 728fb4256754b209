//! Safe wrappers over analysis and smoothing.

use std::ffi::CStr;
use std::mem::{MaybeUninit, zeroed};
use std::ptr::null;

use osculant::ffi::*;

use super::piece::Export;
use super::shapes::coordinates_of;
use super::{Failure, Piece, Point, call};

/// A joint with the options' target and no flags.
pub fn joint(a: usize, a_side: usize, b: usize, b_side: usize) -> OsculantJoint {
    let [a, a_side, b, b_side] = [a, a_side, b, b_side].map(|index| index as u32);
    OsculantJoint { a, a_side, b, b_side, ..Default::default() }
}

/// The joints from each piece's side 1 to the next one's side 0.
pub fn chain_joints(count: usize) -> Vec<OsculantJoint> {
    (1..count).map(|next| joint(next - 1, 1, next, 0)).collect()
}

/// The same, and from the last piece to the first.
pub fn loop_joints(count: usize) -> Vec<OsculantJoint> {
    (0..count).map(|piece| joint(piece, 1, (piece + 1) % count, 0)).collect()
}

/// A neighbour's samples. Arrays that are empty are passed as NULL.
#[derive(Clone, Debug, Default)]
pub struct Neighbour {
    pub piece: u32,
    pub side: u32,
    pub target: u32,
    pub positions: Vec<Point>,
    pub directions: Vec<Point>,
    pub curvatures: Vec<Point>,
}

/// The arguments of a call, but for its pieces.
#[derive(Clone, Debug)]
pub struct Request {
    pub options: OsculantOptions,
    pub joints: Option<Vec<OsculantJoint>>,
    pub pins: Vec<OsculantPin>,
    pub neighbours: Vec<Neighbour>,
    pub mirrors: Vec<OsculantMirror>,
}

/// A copy of all that a result holds, with what was asked.
#[derive(Clone, Debug)]
pub struct Answer<P> {
    pub request: Request,
    pub input: Vec<P>,
    pub pieces: Vec<P>,
    pub status: OsculantStatus,
    pub message: String,
    pub summary: OsculantSummary,
    pub joints: Vec<OsculantJointReport>,
}

/// An owned result handle.
#[derive(Debug)]
pub struct ResultHandle(pub *mut OsculantResult);

impl Drop for ResultHandle {
    fn drop(&mut self) {
        unsafe { osculant_result_free(self.0) }
    }
}

impl Request {
    /// The default options, with a target.
    pub fn to(target: u32) -> Self {
        let mut options = MaybeUninit::uninit();
        let size = size_of::<OsculantOptions>();
        call(|error| unsafe { osculant_options_init(options.as_mut_ptr(), size, error) }).unwrap();
        let options = OsculantOptions { target, ..unsafe { options.assume_init() } };
        Self { options, joints: None, pins: Vec::new(), neighbours: Vec::new(), mirrors: Vec::new() }
    }

    pub fn with(mut self, change: impl FnOnce(&mut OsculantOptions)) -> Self {
        change(&mut self.options);
        self
    }

    pub fn listing(self, joints: &[OsculantJoint]) -> Self {
        Self { joints: Some(joints.to_vec()), ..self }
    }

    pub fn method(self, method: u32) -> Self {
        self.with(|options| options.method = method)
    }

    pub fn hold(self, hold: u32) -> Self {
        self.with(|options| options.hold = hold)
    }

    pub fn max_degree(self, degree: u32) -> Self {
        self.with(|options| options.max_degree = degree)
    }

    pub fn max_new_knots(self, count: u32) -> Self {
        self.with(|options| options.max_new_knots = count)
    }

    pub fn pin(mut self, piece: u32, point: u32) -> Self {
        self.pins.push(OsculantPin { piece, point });
        self
    }

    pub fn pin_whole(self, piece: u32) -> Self {
        self.pin(piece, OSCULANT_ALL_POINTS)
    }

    pub fn beside(mut self, neighbour: Neighbour) -> Self {
        self.neighbours.push(neighbour);
        self
    }

    pub fn mirrored(mut self, mirror: OsculantMirror) -> Self {
        self.mirrors.push(mirror);
        self
    }

    /// Lends the options as the ABI takes them, for pieces of `dim` dimensions.
    pub fn with_raw<T>(&self, dim: usize, body: impl FnOnce(&OsculantOptions) -> T) -> T {
        let arrays = |n: &Neighbour| [&n.positions, &n.directions, &n.curvatures].map(|v| coordinates_of(v, dim));
        let arrays: Vec<_> = self.neighbours.iter().map(arrays).collect();
        let raw = |(neighbour, arrays): (&Neighbour, &[Vec<f64>; 3])| {
            let [positions, directions, curvatures] =
                arrays.each_ref().map(|values| if values.is_empty() { null() } else { values.as_ptr() });
            let Neighbour { piece, side, target, .. } = *neighbour;
            let count = neighbour.positions.len();
            OsculantNeighbour { piece, side, target, count, positions, directions, curvatures }
        };
        let neighbours: Vec<_> = self.neighbours.iter().zip(&arrays).map(raw).collect();
        body(&OsculantOptions {
            pins: self.pins.as_ptr(),
            pin_count: self.pins.len(),
            neighbours: neighbours.as_ptr(),
            neighbour_count: neighbours.len(),
            mirrors: self.mirrors.as_ptr(),
            mirror_count: self.mirrors.len(),
            ..self.options
        })
    }

    /// Makes the call, and returns how it ended with the result, which may be NULL.
    pub fn send<P: Piece>(&self, export: Export<P::Raw>, pieces: &[P]) -> (Result<(), Failure>, ResultHandle) {
        self.send_by(pieces, |raw, joints, joint_count, options, out, error| unsafe {
            export(raw.as_ptr(), raw.len(), joints, joint_count, options, out, error)
        })
    }

    /// The same for an export with further arguments, which `export` supplies.
    pub fn send_by<P: Piece>(
        &self,
        pieces: &[P],
        export: impl FnOnce(
            &[*const P::Raw],
            *const OsculantJoint,
            usize,
            &OsculantOptions,
            &mut *mut OsculantResult,
            *mut OsculantError,
        ) -> OsculantStatus,
    ) -> (Result<(), Failure>, ResultHandle) {
        let (_handles, raw): (Vec<_>, Vec<_>) = pieces.iter().map(P::lend).unzip();
        let (joints, joint_count) = self.joints.as_ref().map_or((null(), 0), |joints| (joints.as_ptr(), joints.len()));
        let mut result = std::ptr::dangling_mut();
        let outcome = self.with_raw(pieces.first().map_or(3, P::dim), |options| {
            call(|error| export(&raw, joints, joint_count, options, &mut result, error))
        });
        let is_error = outcome.as_ref().is_err_and(|failure| failure.status != OSCULANT_UNREACHED);
        assert_eq!(result.is_null(), is_error, "the result is NULL after an error, and only then");
        (outcome, ResultHandle(result))
    }

    /// Makes the call, and judges nothing.
    pub fn ask<P: Piece>(&self, export: Export<P::Raw>, pieces: &[P]) -> Result<Answer<P>, Failure> {
        self.read(self.send(export, pieces), pieces)
    }

    /// Copies out the result of a call on these pieces.
    pub fn read<P: Piece>(
        &self,
        (outcome, result): (Result<(), Failure>, ResultHandle),
        pieces: &[P],
    ) -> Result<Answer<P>, Failure> {
        let Failure { status, message } = match outcome {
            Ok(()) => Failure { status: OSCULANT_OK, message: String::new() },
            Err(failure) if failure.status == OSCULANT_UNREACHED => failure,
            Err(failure) => return Err(failure),
        };
        let summary = result.summary();
        Ok(Answer {
            request: self.clone(),
            input: pieces.to_vec(),
            pieces: (0..pieces.len()).map(|index| P::from_result(result.0, index)).collect(),
            status,
            message,
            summary,
            joints: (0..summary.joint_count).map(|index| result.joint(index).unwrap()).collect(),
        })
    }

    /// The error that smoothing must give.
    #[track_caller]
    pub fn refusal<P: Piece>(&self, pieces: &[P]) -> Failure {
        self.ask(P::SMOOTH, pieces).map(|answer| answer.summary).expect_err("the call was not refused")
    }

    /// Analyzes, and fails unless the report is true and nothing changed.
    #[track_caller]
    pub fn analyze<P: Piece>(&self, pieces: &[P]) -> Answer<P> {
        let answer = self.ask(P::ANALYZE, pieces).unwrap();
        assert!(answer.status == OSCULANT_OK && answer.pieces == pieces, "analysis only measures");
        assert!(answer.joints.iter().all(|report| report.reason == OSCULANT_REASON_NONE));
        answer.assert_true_report();
        answer
    }

    /// Smooths, and fails unless the report is true and the controls were obeyed. For a join that the caller
    /// dictates, whatever it does to the shape.
    #[track_caller]
    pub fn construct<P: Piece>(&self, pieces: &[P]) -> Answer<P> {
        let answer = self.ask(P::SMOOTH, pieces).unwrap();
        answer.assert_true_report();
        answer.assert_shortfalls_explained();
        answer.assert_obedient();
        answer
    }

    /// The same, and fails if anything was damaged.
    #[track_caller]
    pub fn smooth<P: Piece>(&self, pieces: &[P]) -> Answer<P> {
        let answer = self.construct(pieces);
        answer.assert_undamaged();
        answer
    }

    /// The same, and fails unless every joint was reached.
    #[track_caller]
    pub fn reach<P: Piece>(&self, pieces: &[P]) -> Answer<P> {
        let answer = self.smooth(pieces);
        answer.assert_reached();
        answer
    }
}

impl ResultHandle {
    pub fn summary(&self) -> OsculantSummary {
        let mut summary = OsculantSummary { size: size_of::<OsculantSummary>(), ..unsafe { zeroed() } };
        call(|error| unsafe { osculant_result_summary(self.0, &mut summary, error) }).unwrap();
        summary
    }

    pub fn joint(&self, index: usize) -> Result<OsculantJointReport, Failure> {
        let mut report = OsculantJointReport { size: size_of::<OsculantJointReport>(), ..unsafe { zeroed() } };
        call(|error| unsafe { osculant_result_joint(self.0, index, &mut report, error) }).map(|()| report)
    }
}

impl<P: Piece> Answer<P> {
    /// How many joints were reached, are corners, and fell short.
    pub fn counts(&self) -> [usize; 3] {
        [self.summary.reached, self.summary.corners, self.summary.unreached]
    }

    pub fn reasons(&self) -> Vec<u32> {
        self.joints.iter().map(|report| report.reason).collect()
    }

    #[track_caller]
    pub fn assert_reached(&self) {
        let first = self.joints.iter().find(|report| report.outcome == OSCULANT_OUTCOME_UNREACHED);
        assert!(self.status == OSCULANT_OK, "{}\n{first:?}", self.message);
    }

    /// Fails unless smoothing the result again changes no bit.
    #[track_caller]
    pub fn assert_settled(&self) {
        let again = self.request.ask(P::SMOOTH, &self.pieces).unwrap();
        assert!(again.pieces == self.pieces, "smoothing again gave {:?}", again.summary);
    }
}

pub fn advice(report: &OsculantJointReport) -> &'static str {
    unsafe { CStr::from_ptr(report.advice) }.to_str().unwrap()
}
