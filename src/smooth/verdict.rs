//! The last step of every call: measuring the result, and saying what was reached.

use super::goal::{Entry, Goal, Role};
use super::packed::Packed;
use super::report::{JointReport, Measure, Outcome, Reason, Report, Smoothed};
use super::survey::Task;
use crate::basis::Basis;
use crate::continuity::{Figures, Joint, Link, highest_order};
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

    /// A net with other control points than the input's, which had moved so far before.
    pub fn anew(net: Net, max_move: f64) -> Self {
        Self { net, max_move, bound: f64::INFINITY }
    }
}

impl Task<'_> {
    /// Ends a call that has `moved` some pieces.
    pub fn conclude<P>(
        &self,
        goals: List<Goal>,
        moved: List<Option<Moved>>,
        piece: fn(Net) -> P,
    ) -> Result<Smoothed<P>> {
        // Goals and reports are the largest things in a long chain, so they are never held together.
        let joints = self.joints(&goals, Some(&moved))?;
        drop(goals);
        let totals = self.totals(&moved)?;
        let mut pieces = List::with_capacity(self.nets.len());
        for (&net, moved) in self.nets.iter().zip(moved) {
            self.progress.tick()?;
            pieces.push(piece(moved.map_or_else(|| net.clone(), |moved| moved.net)));
        }
        let report = Report { joints: Packed::unpack_all(&joints), ..totals };
        self.progress.finish()?;
        Ok(Smoothed { pieces: pieces.into(), report })
    }

    /// The report on the task's pieces as they are.
    pub fn report(&self, goals: &[Goal]) -> Result<Report> {
        Ok(Report { joints: Packed::unpack_all(&self.joints(goals, None)?), ..self.totals(&[])? })
    }

    /// The reports on the joints with some pieces `moved`, or on the pieces as they are.
    fn joints(&self, goals: &[Goal], moved: Option<&[Option<Moved>]>) -> Result<List<Packed>> {
        let mut joints = List::with_capacity(goals.len());
        for stretches in goals.chunk_by(|_, next| next.entry.is_some_and(|entry| entry.continues)) {
            if let Some(entry) = stretches[0].entry {
                self.progress.tick()?;
                joints.push(Packed::new(&self.joint(stretches, entry, moved)));
            }
        }
        Ok(joints)
    }

    /// An outcome rests on the measurement alone, never on what a solver believes.
    fn joint(&self, stretches: &[Goal], entry: Entry, moved: Option<&[Option<Moved>]>) -> JointReport {
        let changed = |piece: usize| moved.and_then(|moved| moved[piece].as_ref());
        let result = |piece: usize| changed(piece).map_or(self.nets[piece], |moved| &moved.net);
        let after_of = |goal: &Goal| match goal.link.pieces().any(|piece| changed(piece).is_some()) {
            true => goal.end.as_deref().cloned().unwrap_or_else(|| Figures::of(&goal.link, result, &self.gauge)),
            false => goal.start.clone(),
        };
        let (goal, link) = (&stretches[0], &stretches[0].link);
        let (mut before, mut after) = (goal.start.clone(), after_of(goal));
        for other in &stretches[1..] {
            before.absorb(&other.start, |at| link.a.fraction(other.link.a.parameter(at)));
            after.absorb(&after_of(other), |at| link.a.fraction(other.link.a.parameter(at)));
        }
        let measure = self.measure(link, &after, result);
        let is_short_above = link.target.order() > link.order() && measure.g_order < Some(link.target.order());
        let missed = (0..=link.order()).find(|&order| !after.holds(link, order, &self.gauge));
        let missed = missed.or(is_short_above.then_some(link.order()));
        let outcome = match (goal.role, missed) {
            (Role::Smooth | Role::Keep, None) => Outcome::Reached,
            (Role::Crease, None) if link.order() > 0 => Outcome::Reached,
            (Role::Smooth, Some(_)) => Outcome::Unreached,
            (Role::Crease, Some(_)) if link.order() == 0 => Outcome::Unreached,
            _ => Outcome::Corner,
        };
        let is_explained = missed == Some(0) || goal.reason == Some(Reason::Crease);
        let falls_short = outcome == Outcome::Unreached || (goal.role == Role::Crease && is_explained);
        let reason = stretches.iter().find_map(|goal| goal.reason).unwrap_or(Reason::NotConverged);
        let ([start, end], [low, high]) = (link.a.range, self.nets[link.a.piece].bases[link.a.along()].domain());
        let parameter = |at: f64| (start * (1.0 - at) + end * at).clamp(low, high);
        let worst = parameter(after.asked(link, missed.unwrap_or(link.order())).at);
        let (b, has_curves) = (link.b_edge(), self.has_curves());
        let range = |range: [f64; 2]| if has_curves { [0.0; 2] } else { range };
        let (b_piece, b_side) = b.map_or((entry.number as usize, 0), |b| (b.piece, b.side));
        JointReport {
            joint: Joint {
                target: Some(link.target),
                beta: link.beta,
                reversed: b.filter(|_| !has_curves).map(|b| b.range[0] > b.range[1]),
                ..Joint::new(link.a.piece, link.a.side, b_piece, b_side)
            },
            kind: entry.kind,
            a_range: range(link.a.range),
            b_range: range(b.map_or([0.0; 2], |edge| edge.range)),
            before: self.measure(link, &before, |piece| self.nets[piece]),
            after: measure,
            outcome,
            reason: (falls_short && moved.is_some()).then_some(reason),
            worst_at: [0, 1, 2].map(|order| parameter(after.geometric[order].at)),
            worst_point: link.a.point(result(link.a.piece), worst).into(),
            tip: after.tips,
        }
    }

    /// A report with no joints yet. Pieces past the end of `moved` have not moved.
    fn totals(&self, moved: &[Option<Moved>]) -> Result<Report> {
        let mut report =
            Report { joints: Vec::new(), max_move: 0.0, max_deviation: 0.0, points_before: 0, points_after: 0 };
        for (piece, net) in self.nets.iter().enumerate() {
            let moved = moved.get(piece).and_then(Option::as_ref);
            report.points_before += net.count();
            report.points_after += moved.map_or(*net, |moved| &moved.net).count();
            let Some(moved) = moved else { continue };
            report.max_move = report.max_move.max(moved.max_move);
            if moved.bound > report.max_deviation {
                self.progress.tick()?;
                // The second is the one whose spans are searched.
                let [coarse, fine] =
                    if moved.net.count() < net.count() { [&moved.net, *net] } else { [*net, &moved.net] };
                report.max_deviation = deviation_or(coarse, fine, report.max_deviation)?;
            }
        }
        Ok(report)
    }

    pub fn measure<'a>(&self, link: &Link, figures: &Figures, net_of: impl Fn(usize) -> &'a Net) -> Measure {
        let [gap, angle, curvature, _] = figures.geometric.map(|worst| worst.value);
        let mut g_order = figures.g_order(&self.gauge);
        if let Some(b) = link.b_edge().filter(|_| g_order == Some(3) && link.target.order() > 3) {
            let ends = [link.a, b].map(|edge| (edge, net_of(edge.piece)));
            g_order = Some(highest_order(ends, link.target.order(), &self.gauge));
        }
        Measure { gap, angle, curvature, g_order, c_order: figures.c_order() }
    }
}
