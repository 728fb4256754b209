//! Reading an attempt: which goals fell short or did damage, and why.

use super::attempt::{Attempt, Ending, Release};
use super::body::Health;
use super::conflict::rough;
use super::part::Part;
use super::plan::Plan;
use crate::memory::{List, list};
use crate::smooth::Reason;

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

impl Trouble {
    /// Whether the goal was met, and is only blamed for what that did to a piece.
    pub fn is_damage(self) -> bool {
        self.excess == 0.0 && !self.was_released && self.reason == Some(Reason::WouldDamage)
    }
}

impl Plan<'_> {
    /// The troubles of an attempt, those that deserve most to be given up first.
    pub fn troubles(&self, part: &Part, attempt: &Attempt) -> List<Trouble> {
        let mut troubles = self.misses(part, attempt);
        // Damage beside a missed goal is that goal's doing. Elsewhere the goal that pulls hardest is blamed.
        let missed: List<usize> = troubles.iter().map(|trouble| trouble.goal).collect();
        let rippling = if missed.is_empty() { self.rippling_gain(part, attempt) } else { f64::INFINITY };
        for body in attempt.bodies.iter().filter(|body| body.health != Health::Sound || body.gain() >= rippling) {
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
        self.can_give_up(*a).cmp(&self.can_give_up(*b)).then(rough(a.strain).total_cmp(&rough(b.strain)))
    }

    /// Only what did not hold at the start can be given up.
    pub fn can_give_up(&self, trouble: Trouble) -> bool {
        let goal = &self.goals[trouble.goal];
        goal.next_to_go(&self.task.gauge).is_some_and(|order| order >= trouble.order)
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
