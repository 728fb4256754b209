//! Reading an attempt: which goals fell short or did damage, and why.

use super::attempt::{Attempt, BodyState, Ending, Release};
use super::body::Health;
use super::part::Part;
use super::plan::Plan;
use crate::memory::{List, list};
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
    /// Its figure there over the most allowed.
    pub excess: f64,
    pub strain: f64,
    /// Why, if the attempt itself shows that.
    pub reason: Option<Reason>,
    /// Whether the attempt let go of it, so that it did not disturb the others.
    pub was_released: bool,
}

impl Plan<'_> {
    /// The troubles of an attempt, those that deserve most to be given up first.
    pub fn troubles(&self, part: &Part, attempt: &Attempt) -> List<Trouble> {
        let mut troubles = self.misses(part, attempt);
        // Damage beside a missed goal is that goal's doing. Elsewhere the goal that pulls hardest is blamed.
        let missed: List<usize> = troubles.iter().map(|trouble| trouble.goal).collect();
        let rippling = if missed.is_empty() { self.rippling_gain(part, attempt) } else { f64::INFINITY };
        for body in attempt.bodies.iter().filter(|body| body.health != Health::Sound || gain(body) >= rippling) {
            let piece = part.members[body.slot].piece;
            let reason = if body.health == Health::Strayed { self.reason_to_stay(piece) } else { Reason::WouldDamage };
            if self.goals_of(piece).all(|goal| missed.binary_search(&goal).is_err()) {
                troubles.extend(
                    self.blame(part, attempt, piece).map(|trouble| Trouble { reason: Some(reason), ..trouble }),
                );
            }
        }
        troubles.sort_by(|a, b| self.by_guilt(b, a));
        troubles
    }

    /// The goal that pulls hardest on a piece.
    pub fn blame(&self, part: &Part, attempt: &Attempt, piece: usize) -> Option<Trouble> {
        let suspect = |index: usize| {
            let goal = &self.goals[index];
            let order = goal.highest_work(&self.task.gauge).unwrap_or(0);
            let strain = attempt.goals[part.goals.partition_point(|&other| other < index)].strain;
            let at = goal.start.asked(&goal.link, order).at;
            Trouble { goal: index, order, at, excess: 0.0, strain, reason: None, was_released: false }
        };
        self.goals_of(piece).map(suspect).max_by(|a, b| self.by_guilt(a, b))
    }

    fn by_guilt(&self, a: &Trouble, b: &Trouble) -> std::cmp::Ordering {
        self.can_give_up(*a).cmp(&self.can_give_up(*b)).then(a.strain.total_cmp(&b.strain))
    }

    /// Only what did not hold at the start can be given up.
    pub fn can_give_up(&self, trouble: Trouble) -> bool {
        let goal = &self.goals[trouble.goal];
        goal.highest_work(&self.task.gauge).is_some_and(|order| order >= trouble.order)
    }

    /// The goals that were missed, by rising index, less those that only suffered from another's fault.
    fn misses(&self, part: &Part, attempt: &Attempt) -> List<Trouble> {
        let most_breaks = attempt.bodies.iter().map(|body| body.breaks).max().unwrap_or(0);
        let (mut presses, mut blocks) = (list![[false; 2]; part.members.len()], list![false; part.members.len()]);
        for body in &attempt.bodies {
            blocks[body.slot] = attempt.ending == Ending::Blocked && 2 * body.breaks > most_breaks;
            presses[body.slot] = [body.presses[0], body.presses[1] || blocks[body.slot]];
        }
        let (gauge, mut troubles) = (&self.task.gauge, List::new());
        for (&index, state) in part.goals.iter().zip(&attempt.goals) {
            let goal = &self.goals[index];
            let missed = goal.missed(&state.figures, gauge);
            let Some(order) = missed.filter(|&order| order == 0 || attempt.ending != Ending::AtGaps) else { continue };
            let worst = state.figures.asked(&goal.link, order);
            let release = state.release.filter(|release| release.order <= order);
            let seen = release.unwrap_or_else(|| Release {
                order,
                at: worst.at,
                excess: worst.value / goal.limit(order, gauge),
                presses: [0, 1].map(|k| goal.link.pieces().any(|piece| presses[part.slot(piece)][k])),
            });
            let reason = match seen.presses {
                _ if release.is_none() && !worst.value.is_finite() => Some(Reason::NoNormal),
                [true, _] => goal
                    .link
                    .pieces()
                    .map(|piece| self.reason_to_stay(piece))
                    .find(|&reason| reason == Reason::WouldDamage)
                    .or(Some(Reason::DeviationLimit)),
                [_, at_floor] => at_floor.then_some(Reason::WouldDamage),
            };
            let Release { at, excess, .. } = seen;
            troubles.push(Trouble {
                goal: index,
                order,
                at,
                excess,
                strain: state.strain,
                reason,
                was_released: release.is_some(),
            });
        }
        let is_at_block =
            |trouble: &Trouble| self.goals[trouble.goal].link.pieces().any(|piece| blocks[part.slot(piece)]);
        if troubles.iter().any(is_at_block) {
            troubles.retain(|trouble| trouble.was_released || is_at_block(trouble));
        }
        // One curve joint that cannot be made exact costs all the others their last digits.
        let strongest =
            troubles.iter().filter(|trouble| !trouble.was_released).map(|trouble| trouble.strain).fold(0.0, f64::max);
        troubles.retain(|trouble| trouble.was_released || trouble.excess > 1.0 || trouble.strain >= 1e-3 * strongest);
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
