//! The last step of every call: measuring the result, and saying what was reached.

use super::goal::{Entry, Goal, Role};
use super::report::{JointReport, Measure, Outcome, Reason, Report, Smoothed};
use super::survey::Task;
use crate::basis::Basis;
use crate::continuity::{Figures, Link};
use crate::error::Result;
use crate::geometry::{Net, deviation_or};
use crate::memory::List;

/// A piece that smoothing changed.
#[derive(Clone)]
pub(super) struct Moved {
    pub net: Net,
    /// The furthest that one of its control points went.
    pub max_move: f64,
    /// No point of the shape went further than this.
    bound: f64,
}

impl Moved {
    /// `net`, if it differs from `reference`, which has the same number of control points.
    pub fn from(reference: &Net, net: Net) -> Option<Self> {
        let max_move = reference.points().zip(net.points()).map(|(from, to)| (to - from).norm()).fold(0.0, f64::max);
        let is_convex = net.bases == reference.bases && !net.bases.iter().any(Basis::has_negative_shares);
        let has_still_ends =
            net.is_curve() && [0, net.count() - 1].iter().all(|&end| net.point(end) == reference.point(end));
        // The two end points of a Bézier curve have a share of at least 2^(1 - degree) everywhere.
        let is_plain = net.bases[0].is_bernstein() && net.weights.is_none();
        let share = if has_still_ends && is_plain { 1.0 - 0.5f64.powi(net.count() as i32 - 2) } else { 1.0 };
        let bound = if is_convex { share * max_move } else { f64::INFINITY };
        (max_move > 0.0 || !is_convex && net != *reference).then_some(Self { net, max_move, bound })
    }
}

impl Task<'_> {
    /// Ends a call that has `moved` some pieces.
    pub fn conclude<P>(&self, goals: &[Goal], moved: List<Option<Moved>>, piece: fn(Net) -> P) -> Result<Smoothed<P>> {
        let report = self.report(goals, Some(&moved))?;
        let pieces = self.nets.iter().zip(moved).map(|(&net, moved)| {
            self.progress.tick()?;
            Ok(piece(moved.map_or_else(|| net.clone(), |moved| moved.net)))
        });
        let pieces = pieces.collect::<Result<List<_>>>()?.into();
        self.progress.finish()?;
        Ok(Smoothed { pieces, report })
    }

    /// The report on the task's pieces with some of them `moved`; on the pieces as they are, if that is `None`.
    ///
    /// An outcome rests on the measurement alone, never on what a solver believes.
    pub fn report(&self, goals: &[Goal], moved: Option<&[Option<Moved>]>) -> Result<Report> {
        let changed = |piece: usize| moved.and_then(|moved| moved[piece].as_ref());
        let result = |piece: usize| changed(piece).map_or(self.nets[piece], |moved| &moved.net);
        let reported: List<(&Goal, &Entry)> =
            goals.iter().filter_map(|goal| Some((goal, goal.entry.as_ref()?))).collect();
        let mut joints = List::with_capacity(reported.len());
        for stretches in reported.chunk_by(|_, next| next.1.continues) {
            self.progress.tick()?;
            let (goal, entry) = stretches[0];
            let after_of = |goal: &Goal| match goal.link.pieces().any(|piece| changed(piece).is_some()) {
                true => goal.end.as_deref().copied().unwrap_or_else(|| Figures::of(&goal.link, result, &self.gauge)),
                false => goal.start,
            };
            let (mut before, mut after) = (goal.start, after_of(goal));
            for (other, _) in &stretches[1..] {
                before.absorb(&other.start, |at| goal.link.a.fraction(other.link.a.parameter(at)));
                after.absorb(&after_of(other), |at| goal.link.a.fraction(other.link.a.parameter(at)));
            }
            let link = &goal.link;
            let missed = (0..=link.order()).find(|&order| !after.holds(link, order, &self.gauge));
            let outcome = match (goal.role, missed) {
                (Role::Smooth | Role::Keep, None) => Outcome::Reached,
                (Role::Crease, None) if link.order() > 0 => Outcome::Reached,
                (Role::Smooth, Some(_)) => Outcome::Unreached,
                (Role::Crease, Some(_)) if link.order() == 0 => Outcome::Unreached,
                _ => Outcome::Corner,
            };
            let falls_short = outcome == Outcome::Unreached || (goal.role == Role::Crease && missed == Some(0));
            let reason = stretches.iter().find_map(|(goal, _)| goal.reason).unwrap_or(Reason::NotConverged);
            let [start, end] = link.a.range;
            let parameter = |at: f64| {
                let [low, high] = self.nets[link.a.piece].bases[link.a.along()].domain();
                (start * (1.0 - at) + end * at).clamp(low, high)
            };
            let worst = parameter(after.asked(link, missed.unwrap_or(link.order())).at);
            let range = |range: [f64; 2]| if self.has_curves() { [0.0; 2] } else { range };
            joints.push(JointReport {
                joint: entry.joint,
                kind: entry.kind,
                a_range: range(link.a.range),
                b_range: range(link.b_edge().map_or([0.0; 2], |edge| edge.range)),
                before: self.measure(link, &before, |piece| self.nets[piece]),
                after: self.measure(link, &after, result),
                outcome,
                reason: (falls_short && moved.is_some()).then_some(reason),
                worst_at: [0, 1, 2].map(|order| parameter(after.geometric[order].at)),
                worst_point: link.a.point(result(link.a.piece), worst).into(),
                tip: after.tips,
            });
        }
        let mut report =
            Report { joints: joints.into(), max_move: 0.0, max_deviation: 0.0, points_before: 0, points_after: 0 };
        for (piece, net) in self.nets.iter().enumerate() {
            report.points_before += net.count();
            report.points_after += result(piece).count();
            if let Some(moved) = changed(piece) {
                report.max_move = report.max_move.max(moved.max_move);
                if moved.bound > report.max_deviation {
                    self.progress.tick()?;
                    report.max_deviation = deviation_or(net, &moved.net, report.max_deviation)?;
                }
            }
        }
        Ok(report)
    }

    pub fn measure<'a>(&self, link: &Link, figures: &Figures, net_of: impl Fn(usize) -> &'a Net) -> Measure {
        let [gap, angle, curvature, _] = figures.geometric.map(|worst| worst.value);
        let mut g_order = Figures::order_of(&figures.geometric, &self.gauge);
        if g_order == Some(3) && link.target.order() > 3 {
            let straight = link.edges().map(|edge| edge.straight_order(net_of(edge.piece)));
            g_order = straight.min().map(|straight| straight.clamp(3, link.target.order()));
        }
        Measure { gap, angle, curvature, g_order, c_order: Figures::order_of(&figures.parametric, &self.gauge) }
    }
}
