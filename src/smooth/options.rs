//! What a caller can ask of analysis and smoothing.

use std::f64::consts::PI;

use crate::continuity::{DEFAULT_GAP, Gauge, Mirror, Neighbour, Target};
use crate::error::{Result, ensure};
use crate::geometry::{Bounds, Net};
use crate::limits::{MAX_DEGREE, MAX_MAGNITUDE, check_piece_count};
use crate::progress::HAS_CLOCK;

/// What smoothing keeps small.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The movement, with the stretching and bending that it causes. For Bézier pieces that gain no control points and
    /// come to no harm, the sum of the squared moves of the control points.
    LeastMovement,
    /// Li and Liu's steps from C0 to C1 to C2, one joint at a time, for Bézier pieces without weights.
    BiObjective,
    /// The change of shape: control points may slide where that leaves the shape alone.
    LeastDeviation,
    /// The sum of the squared changes of the shape parameters. No control point moves.
    ShapeParameters,
}

/// What stays where it is, once gaps are closed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hold {
    /// Curve ends and patch corners.
    pub ends: bool,
    /// The curves that patches share, and the points that curves share.
    pub seams: bool,
    /// Patch edges and curve ends with no neighbour.
    pub border: bool,
    /// The directions of handles, which then only change length.
    pub directions: bool,
}

impl Hold {
    /// Holds nothing.
    pub const NOTHING: Self = Self { ends: false, seams: false, border: false, directions: false };
}

/// Control points that do not move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pin {
    /// The index of the piece.
    pub piece: usize,
    /// The index of the control point, `u * count_v + v` on a surface. `None` pins the whole piece.
    pub point: Option<usize>,
}

/// The options of a call. Start from [`Options::default`]. Angles are in radians.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Options<'a> {
    /// The target of joints that have none of their own. G2.
    pub target: Target,
    /// Least movement.
    pub method: Method,
    /// The ends.
    pub hold: Hold,
    /// What is kept at an unjoined end, or at an unjoined edge opposite a seam. Nothing.
    pub keep_far_ends: Option<Target>,
    /// Bézier and B-spline pieces that need it may be raised this far. 0: degrees stay.
    pub max_degree: usize,
    /// Such pieces may gain so many knots in each direction. 0: knots stay.
    pub max_new_knots: usize,
    /// A joint that was found, not listed, and is sharper than this stays a corner. 5°.
    pub crease_angle: f64,
    /// Ends and edges this close are found to meet. `None`: 1e-5 of the diagonal of all the input.
    pub join_distance: Option<f64>,
    /// The largest gap that counts as closed. `None`: 1e-9 of that diagonal.
    pub gap_tolerance: Option<f64>,
    /// The largest angle that counts as G1, and relative step in the first derivative that counts as C1. 0.05°.
    pub angle_tolerance: f64,
    /// The largest relative step that counts as continuous at orders 2 and 3. 0.01.
    pub curvature_tolerance: f64,
    /// No point of the shape moves further. `None`: no limit.
    pub max_deviation: Option<f64>,
    /// Control points that do not move. None.
    pub pins: &'a [Pin],
    /// Trades movement for evener curvature in the pieces that move; 1 is moderate. 0.
    pub fairness: f64,
    /// Whether kinks at a spline's knots are smoothed, and not only reported. No.
    pub smooth_kinks: bool,
    /// Neighbours given by samples. None.
    pub neighbours: &'a [Neighbour<'a>],
    /// Mirror planes. None.
    pub mirrors: &'a [Mirror],
    /// Called on the calling thread with the fraction done. Returning `false` cancels the call.
    pub progress: Option<&'a dyn Fn(f64) -> bool>,
    /// After so many seconds smoothing stops, and returns the best safe result so far. Finding and measuring the
    /// joints are never cut short. `None`: no limit. WebAssembly has no clock, and refuses one.
    pub time_limit: Option<f64>,
    /// Li and Liu's λ, in (0, 1): the weight on the move of piece `a`, and 1 − λ on that of `b`. `None`: their rule.
    pub bi_objective_weight: Option<f64>,
    /// After smoothing, pieces lose the control points that they can do without within this distance. They keep their
    /// parameters, and no joint gets worse. `None`: none do.
    pub simplify: Option<f64>,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self {
            target: Target::G(2),
            method: Method::LeastMovement,
            hold: Hold { ends: true, ..Hold::NOTHING },
            keep_far_ends: None,
            max_degree: 0,
            max_new_knots: 0,
            crease_angle: 5f64.to_radians(),
            join_distance: None,
            gap_tolerance: None,
            angle_tolerance: 0.05f64.to_radians(),
            curvature_tolerance: 0.01,
            max_deviation: None,
            pins: &[],
            fairness: 0.0,
            smooth_kinks: false,
            neighbours: &[],
            mirrors: &[],
            progress: None,
            time_limit: None,
            bi_objective_weight: None,
            simplify: None,
        }
    }
}

impl Options<'_> {
    /// The defaults for trimmed faces: G1, no holds, degree 5 and 64 new knots. Of the model's diagonal, `None` then
    /// stands for a `join_distance` of 1e-4, a `gap_tolerance` of 1e-6 and a `max_deviation` of 0.2 %.
    pub fn for_faces() -> Self {
        Self { target: Target::G(1), hold: Hold::NOTHING, max_degree: 5, max_new_knots: 64, ..Self::default() }
    }

    /// The defaults for a fill: G2 within 0.1° and 5 %, degree 5, 64 knots and a `crease_angle` of 30°. Of the hole's
    /// size, `None` then stands for a `join_distance` of 1e-3 and a `gap_tolerance` of 1e-4.
    pub fn for_fills() -> Self {
        let (angle_tolerance, crease_angle) = (0.1f64.to_radians(), 30f64.to_radians());
        Self { target: Target::G(2), angle_tolerance, curvature_tolerance: 0.05, crease_angle, ..Self::for_faces() }
    }

    /// Refuses options that are out of range, or that do not suit the pieces.
    pub(super) fn check(&self, nets: &[&Net]) -> Result<()> {
        check_target("target", self.target, nets)?;
        if let Some(kept) = self.keep_far_ends {
            ensure!(kept.order() <= 3, "keep_far_ends = {kept} is above order 3");
        }
        ensure!(
            self.max_degree <= MAX_DEGREE,
            LimitExceeded: "max_degree = {} is outside [0, {MAX_DEGREE}]",
            self.max_degree
        );
        let lengths = [
            ("join_distance", self.join_distance),
            ("gap_tolerance", self.gap_tolerance),
            ("max_deviation", self.max_deviation),
            ("simplify", self.simplify),
        ];
        let positive = lengths.into_iter().filter_map(|(name, value)| Some((name, value?, MAX_MAGNITUDE)));
        let tolerances =
            [("angle_tolerance", self.angle_tolerance, 1.0), ("curvature_tolerance", self.curvature_tolerance, 1.0)];
        for (name, value, most) in positive.chain(tolerances) {
            ensure!(value > 0.0 && value <= most, "{name} = {value:?} is outside (0, {most:?}]");
        }
        for (name, value, most) in [("crease_angle", self.crease_angle, PI), ("fairness", self.fairness, 1e6)] {
            ensure!((0.0..=most).contains(&value), "{name} = {value:?} is outside [0, {most:?}]");
        }
        if let Some(seconds) = self.time_limit {
            ensure!(seconds > 0.0 && seconds.is_finite(), "time_limit = {seconds:?} is not positive and finite");
            ensure!(HAS_CLOCK, "time_limit = {seconds:?} needs a clock, which WebAssembly lacks");
        }
        if let Some(weight) = self.bi_objective_weight {
            ensure!(weight > 0.0 && weight < 1.0, "bi_objective_weight = {weight:?} is outside (0, 1)");
            ensure!(
                self.method == Method::BiObjective,
                "bi_objective_weight is set, but only that method has a use for it"
            );
        }
        for (index, pin) in self.pins.iter().enumerate() {
            let net = piece(format_args!("pins[{index}].piece"), pin.piece, nets)?;
            let (point, count) = (pin.point.unwrap_or(0), net.count());
            ensure!(point < count, "pins[{index}].point = {point} but piece {} has {count} control points", pin.piece);
        }
        Ok(())
    }

    /// Refuses the options that have a meaning only for whole patches.
    pub(super) fn check_for_trims(&self) -> Result<()> {
        ensure!(matches!(self.target, Target::G(0..=2)), "target = {} but faces take G0, G1 or G2", self.target);
        let refused = [
            ("method", !matches!(self.method, Method::LeastMovement | Method::LeastDeviation)),
            ("hold", self.hold.directions),
            ("keep_far_ends", self.keep_far_ends.is_some()),
            ("pins", !self.pins.is_empty()),
            ("neighbours", !self.neighbours.is_empty()),
            ("mirrors", !self.mirrors.is_empty()),
            ("smooth_kinks", self.smooth_kinks),
        ];
        for (name, is_set) in refused {
            ensure!(!is_set, "{name} is set to what only whole patches take, and not trimmed faces");
        }
        Ok(())
    }

    /// The scale of the pieces within `bounds`, and the tolerances at that scale.
    pub(super) fn gauge(&self, bounds: Bounds) -> Gauge {
        let diagonal = bounds.diagonal();
        let gap = self.gap_tolerance.unwrap_or(DEFAULT_GAP * diagonal);
        Gauge {
            centre: bounds.centre(),
            diagonal,
            join_distance: self.join_distance.unwrap_or((1e-5 * diagonal).max(gap)),
            tolerances: [gap, self.angle_tolerance, self.curvature_tolerance, self.curvature_tolerance],
        }
    }
}

/// Refuses too many pieces, and pieces of different dimensions.
pub(super) fn check_pieces(nets: &[&Net]) -> Result<()> {
    check_piece_count(nets.len())?;
    for (index, net) in nets.iter().enumerate() {
        ensure!(net.dim == nets[0].dim, "curves[{index}] has dim = {} but curves[0] has {}", net.dim, nets[0].dim);
    }
    Ok(())
}

/// Refuses an order that cannot be solved for. Whether curve ends allow more than G3 is checked joint by joint.
pub(super) fn check_target(name: impl std::fmt::Display, target: Target, nets: &[&Net]) -> Result<()> {
    let between_curves = matches!(target, Target::G(_)) && nets.first().is_none_or(|net| net.is_curve());
    let most = if between_curves { MAX_DEGREE } else { 3 };
    ensure!(target.order() <= most, "{name} = {target} is above order {most}");
    Ok(())
}

/// The piece that the argument `name` gives the index of.
pub(super) fn piece<'a>(name: impl std::fmt::Display, index: usize, nets: &[&'a Net]) -> Result<&'a Net> {
    ensure!(index < nets.len(), "{name} = {index} but there are {} pieces", nets.len());
    Ok(nets[index])
}
