//! Reading an attempt: which goals fell short or did damage, and why.

use super::attempt::{Attempt, BodyState, Ending};
use super::body::Health;
use super::part::Part;
use super::plan::Plan;
use crate::smooth::Reason;
use crate::smooth::goal::Demand;

/// A part is rippled once it has gained this share of its bending, and more than its kinks account for.
const RIPPLED: f64 = 0.08;
/// About how much bending it takes to remove a kink, for each squared radian.
const BENDING_PER_KINK: f64 = 20.0;

/// A goal that an attempt missed, or that is blamed for damage.
#[derive(Clone, Copy, Debug)]
pub(super) struct Trouble {
    pub goal: usize,
    pub order: usize,
    /// The fraction of the seam at which it is worst.
    pub at: f64,
    pub strain: f64,
    /// Why, if the attempt itself shows that.
    pub reason: Option<Reason>,
}

impl Plan<'_> {
    /// The troubles of an attempt, those that deserve most to be given up first.
    pub fn troubles(&self, part: &Part, attempt: &Attempt) -> Vec<Trouble> {
        let mut troubles = self.misses(part, attempt);
        // Damage beside a missed goal is that goal's doing. Elsewhere the goal that pulls hardest is blamed.
        let missed: Vec<usize> = troubles.iter().map(|trouble| trouble.goal).collect();
        let rippling = if missed.is_empty() { self.rippling_gain(part, attempt) } else { f64::INFINITY };
        let blame = |a: &Trouble, b: &Trouble| {
            self.can_give_up(*a).cmp(&self.can_give_up(*b)).then(a.strain.total_cmp(&b.strain))
        };
        for body in attempt.bodies.iter().filter(|body| body.health != Health::Sound || gain(body) >= rippling) {
            let piece = part.members[body.slot].piece;
            let reason = if body.health == Health::Strayed { self.reason_to_stay(piece) } else { Reason::WouldDamage };
            let suspect = |index: usize| {
                let goal = &self.goals[index];
                let order = goal.highest_work(&self.task.gauge).unwrap_or(0);
                let strain = attempt.goals[part.goals.partition_point(|&other| other < index)].1;
                Trouble { goal: index, order, at: goal.start.asked(&goal.link, order).at, strain, reason: Some(reason) }
            };
            if self.goals_of(piece).all(|goal| missed.binary_search(&goal).is_err()) {
                troubles.extend(self.goals_of(piece).map(suspect).max_by(blame));
            }
        }
        troubles.sort_by(|a, b| blame(b, a));
        troubles
    }

    /// Only what did not hold at the start can be given up.
    pub fn can_give_up(&self, trouble: Trouble) -> bool {
        let goal = &self.goals[trouble.goal];
        goal.highest_work(&self.task.gauge).is_some_and(|order| order >= trouble.order)
    }

    /// The goals that were missed, by rising index. After a blocked attempt, only those on a piece that blocked it.
    fn misses(&self, part: &Part, attempt: &Attempt) -> Vec<Trouble> {
        let most_breaks = attempt.bodies.iter().map(|body| body.breaks).max().unwrap_or(0);
        let (mut causes, mut blocks) = (vec![None; part.members.len()], vec![false; part.members.len()]);
        for body in &attempt.bodies {
            blocks[body.slot] = attempt.ending == Ending::Blocked && 2 * body.breaks > most_breaks;
            let at_limit = body.at_limit.then(|| self.reason_to_stay(part.members[body.slot].piece));
            causes[body.slot] = at_limit.or((body.at_floor || blocks[body.slot]).then_some(Reason::WouldDamage));
        }
        let mut troubles = Vec::new();
        for (&index, (figures, strain)) in part.goals.iter().zip(&attempt.goals) {
            let goal = &self.goals[index];
            let Some(order) = goal.missed(figures, &self.task.gauge) else { continue };
            let worst = figures.asked(&goal.link, order);
            let cause = goal.link.pieces().find_map(|piece| causes[part.slot(piece)]);
            let reason = if worst.value.is_finite() { cause } else { Some(Reason::NoNormal) };
            troubles.push(Trouble { goal: index, order, at: worst.at, strain: *strain, reason });
        }
        let is_at_block =
            |trouble: &Trouble| self.goals[trouble.goal].link.pieces().any(|piece| blocks[part.slot(piece)]);
        if troubles.iter().any(is_at_block) {
            troubles.retain(is_at_block);
        }
        troubles
    }

    /// The gain in bending from which a member counts as rippled; infinite if the part as a whole is not.
    fn rippling_gain(&self, part: &Part, attempt: &Attempt) -> f64 {
        let before: f64 = attempt.bodies.iter().map(|body| body.bending[0]).sum();
        let needed: f64 = part.goals.iter().map(|&goal| self.bending_needed(goal)).sum();
        let is_rippled = attempt.bodies.iter().map(gain).sum::<f64>() > (RIPPLED * before).max(needed) + 1e-9;
        if is_rippled { 0.3 * attempt.bodies.iter().map(gain).fold(0.0, f64::max) } else { f64::INFINITY }
    }

    /// About how much bending it takes to remove a goal's kink.
    fn bending_needed(&self, goal: usize) -> f64 {
        let goal = &self.goals[goal];
        if goal.link.is_parametric(1) && goal.demands[1] == Demand::Meet {
            return f64::INFINITY;
        }
        let angle = goal.start.geometric[1].value;
        if goal.demands[1] == Demand::Meet && angle.is_finite() { BENDING_PER_KINK * angle * angle } else { 0.0 }
    }

    /// Why a piece may move no further.
    fn reason_to_stay(&self, piece: usize) -> Reason {
        let leash = self.pieces[piece].leash;
        if leash.is_none() || leash == self.task.options.max_deviation {
            Reason::DeviationLimit
        } else {
            Reason::WouldDamage
        }
    }
}

fn gain(body: &BodyState) -> f64 {
    body.bending[1] - body.bending[0]
}
