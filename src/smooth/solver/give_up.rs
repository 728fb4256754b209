//! Giving up the goals that no remedy has helped.

use super::attempt::Attempt;
use super::fallback::Fallback;
use super::part::Part;
use super::plan::{PieceState, Plan};
use super::trouble::Trouble;
use crate::continuity::ORDERS;
use crate::memory::List;
use crate::smooth::Reason;
use crate::smooth::goal::Demand;

/// After so many rounds, every piece that is still in trouble is locked.
pub(super) const MOST_ROUNDS: usize = 30;
/// Once attempts of so many steps in all have left a seam in trouble, the best of them will do.
pub(super) const MOST_STEPS: usize = 400;

impl Plan<'_> {
    /// Gives up the troubles whose pieces have had no help, and says whether that leaves the attempt stale.
    pub fn give_up_worst(&mut self, part: &Part, attempt: &Attempt, troubles: &[Trouble], helped: &[bool]) -> bool {
        // A goal that cannot be met drags its neighbours down, so of several side by side only the worst goes.
        // Those that were let go have been told apart already.
        let (mut is_spared, mut is_stale, is_late) = (List::from(helped), false, self.round >= MOST_ROUNDS);
        for &trouble in troubles {
            let slots: List<usize> = self.goals[trouble.goal].link.pieces().map(|piece| part.slot(piece)).collect();
            let waits = if trouble.was_released { helped } else { &is_spared };
            if slots.iter().all(|&slot| !waits[slot]) || is_late {
                self.give_up(part, attempt, trouble);
                is_stale |= self.take_back_freedom(trouble.goal);
            }
            // Curves are solved to rounding error, which leaves no room for a trace of the struggle.
            is_stale |= !trouble.was_released || trouble.order == 0 || self.task.has_curves() || is_late;
            is_stale |= self.goals[trouble.goal].demands[trouble.order] == Demand::Meet;
            slots.into_iter().filter(|&slot| part.members[slot].moves).for_each(|slot| is_spared[slot] = true);
        }
        is_stale
    }

    /// Gives up an order of a goal, or else of one beside it, or else leaves its pieces as they were.
    fn give_up(&mut self, part: &Part, attempt: &Attempt, trouble: Trouble) {
        let (goal, reason) = (&self.goals[trouble.goal], self.reason_for(attempt, trouble));
        if self.can_give_up(trouble) && self.round < MOST_ROUNDS {
            let gauge = &self.task.gauge;
            let order = match goal.is_tangent_settled && trouble.order > 0 {
                true => goal.next_to_go(gauge),
                false => (trouble.order..ORDERS).find(|&order| !goal.satisfies(order, &goal.start, gauge)),
            };
            // A joint that has lost its tangent already keeps the reason for that.
            let reason = goal.reason.filter(|_| goal.is_tangent_settled).unwrap_or(reason);
            return self.goals[trouble.goal].give_up(order.unwrap_or(trouble.order), reason);
        }
        let beside = goal.link.pieces().filter(|&piece| part.members[part.slot(piece)].moves);
        let rival = beside.filter_map(|piece| self.blame(part, attempt, piece)).find(|&rival| self.can_give_up(rival));
        if let Some(rival) = rival.filter(|_| self.round < MOST_ROUNDS) {
            return self.give_up(part, attempt, Trouble { reason: trouble.reason, ..rival });
        }
        let moving = goal.link.pieces().filter(|&piece| part.members[part.slot(piece)].moves);
        moving.for_each(|piece| self.lock(piece, reason));
    }

    pub fn lock(&mut self, piece: usize, reason: Reason) {
        (self.pieces[piece], self.moved[piece]) = (PieceState::locked(), None);
        for goal in self.goals_of(piece).collect::<List<_>>() {
            self.goals[goal].reason.get_or_insert(reason);
        }
    }

    /// Counts an attempt's steps against its troubles. Says whether any has had enough, with a fallback at hand.
    pub fn is_exhausted(&mut self, part: &Part, attempt: &Attempt, troubles: &[Trouble]) -> bool {
        // Troubles side by side take turns, so each is charged for its neighbours too.
        let charged = self.goals_at(troubles.iter().flat_map(|trouble| self.goals[trouble.goal].link.pieces()));
        charged.iter().for_each(|&goal| self.effort(goal).steps += attempt.steps);
        let covers = |fallback: &Fallback| part.moving().all(|(_, member)| fallback.moved(member.piece).is_some());
        charged.iter().any(|&goal| self.efforts[goal].steps >= MOST_STEPS) && self.fallbacks.iter().any(covers)
    }
}
