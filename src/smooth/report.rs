//! What analysis and smoothing say of each joint.

use crate::continuity::Joint;

use std::ffi::CStr;

/// The worst of each figure along a joint. A figure that is undefined is infinite, and so never a pass.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measure {
    /// The distance between the two sides.
    pub gap: f64,
    /// The angle between the directions of travel, from 0 to π.
    pub angle: f64,
    /// The step in the curvature vector, relative to the larger side: 2 at an S-joint.
    pub curvature: f64,
    /// The highest G order that holds, up to 3 or the target. `None` where even position does not.
    pub g_order: Option<usize>,
    /// The highest C order that holds, up to 3.
    pub c_order: Option<usize>,
}

/// How a joint came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// It was measured on the result, and meets its target.
    Reached,
    /// It was not to be smoothed: a crease, or a kink when kinks are only reported.
    Corner,
    /// It falls short of its target.
    Unreached,
}

/// Why a joint falls short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// Pins or holds keep what would have to move.
    Pinned,
    /// The pieces have too few control points.
    TooFewPoints,
    /// The shape would move further than `max_deviation`.
    DeviationLimit,
    /// A side has no tangent, normal or finite curvature there.
    NoNormal,
    /// The solver stopped before it got there.
    NotConverged,
    /// The shape would fold, pinch, turn back or ripple.
    WouldDamage,
    /// The method cannot do it.
    Method,
    /// `time_limit` ran out first.
    TimeLimit,
    /// Neither face of the seam may move.
    FixedFaces,
    /// The faces round a vertex disagree, so no face can match them all there. The rest of the seam is mended.
    Vertex,
    /// It would spoil a seam beside it, or open an edge.
    WouldSpoil,
    /// The bi-objective method or a fill passed it over, since it is sharper than `crease_angle` and was not asked for
    /// by name.
    Crease,
    /// New shape parameters along a seam have parted its two edges.
    UnequalSeam,
}

impl Reason {
    /// A sentence for the user that says what would help.
    pub fn advice(self) -> &'static str {
        self.c_advice().to_str().unwrap_or_default()
    }

    pub(crate) fn c_advice(self) -> &'static CStr {
        match self {
            Self::Pinned => c"What would have to move is pinned or held: free more of it, or ask for a lower target.",
            Self::TooFewPoints => {
                c"The pieces have too few control points: allow a higher degree or more knots, or ask for a lower target."
            }
            Self::DeviationLimit => {
                c"The shape would move past the deviation limit: raise the limit, or allow a higher degree or more knots."
            }
            Self::NoNormal => {
                c"A side has no tangent, normal or finite curvature here: remove pieces of no size, or part the control points that coincide."
            }
            Self::NotConverged => {
                c"The solver did not converge: bring the sides closer, allow a higher degree, or loosen the tolerances."
            }
            Self::WouldDamage => {
                c"The shape would fold, turn back or ripple: ask for a lower target, or leave this joint as it is."
            }
            Self::Method => c"This method cannot reach the target here: try least movement.",
            Self::FixedFaces => c"Both faces stay as they are: a plane, cylinder, cone, sphere or torus never moves.",
            Self::Vertex => c"It is mended but at an end, where the faces round the vertex disagree: rebuild that corner.",
            Self::WouldSpoil => {
                c"It would spoil a seam beside it, or open an edge: loosen the gap tolerance, or rebuild the face."
            }
            Self::Crease => c"It is sharper than the crease angle: to smooth it, list it with a target, or raise crease_angle.",
            Self::UnequalSeam => {
                c"The patches now have different shape parameters along the seam: give both the same, in one call."
            }
            Self::TimeLimit => c"The time ran out first: raise the time limit, or smooth fewer pieces at once.",
        }
    }
}

/// What lies on the other side of a joint, and so what [`Joint::b`] counts.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum JointKind {
    /// A side of a piece.
    Sides,
    /// The same spline, past a knot.
    Kink {
        /// The knot, along u if the joint's sides are 1 and 0, and along v if they are 3 and 2.
        knot: f64,
    },
    /// One of the options' neighbours.
    Neighbour,
    /// One of the options' mirrors.
    Mirror,
    /// A trimmed face. The joint's `a` and `b` count faces, and its sides count edges: one twice, or two that were
    /// found to meet. Ranges and places are fractions of an edge's domain.
    Edge,
}

/// One joint, before and after.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct JointReport {
    /// The joint, with its target and direction filled in.
    pub joint: Joint,
    /// What lies on its other side.
    pub kind: JointKind,
    /// The parameters along `a`'s edge at which a seam starts and ends.
    pub a_range: [f64; 2],
    /// The parameters along `b`'s edge that meet those.
    pub b_range: [f64; 2],
    /// The input.
    pub before: Measure,
    /// The result.
    pub after: Measure,
    /// How it came out.
    pub outcome: Outcome,
    /// Why smoothing left it short, left a corner's gap open, or passed a corner over.
    pub reason: Option<Reason>,
    /// The parameters along `a`'s edge at which the result's gap, angle and curvature step are worst.
    pub worst_at: [f64; 3],
    /// The point of the result at which the first figure that falls short, or else the last one asked, is worst.
    pub worst_point: [f64; 3],
    /// The result's angle and curvature step in the last 2 % of a seam that ends without a normal. Not judged.
    pub tip: [f64; 2],
}

/// What a call found and did.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The listed joints in their order, or else those found; then neighbours, mirrors and kinks.
    pub joints: Vec<JointReport>,
    /// The furthest that a control point moved, not counting a change of degree or knots.
    pub max_move: f64,
    /// The largest distance between points of equal parameter, before and after.
    pub max_deviation: f64,
    /// The number of control points in the input.
    pub points_before: usize,
    /// The number of control points in the result.
    pub points_after: usize,
}

impl Report {
    /// How many joints came out this way.
    pub fn count(&self, outcome: Outcome) -> usize {
        self.joints.iter().filter(|joint| joint.outcome == outcome).count()
    }
}

/// The result of smoothing. Some joints may have fallen short: see [`Report::count`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Smoothed<P> {
    /// The pieces, in the order given.
    pub pieces: Vec<P>,
    /// Each joint, before and after.
    pub report: Report,
}
