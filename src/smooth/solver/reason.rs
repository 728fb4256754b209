//! What to tell the user of a goal that is given up.

use super::attempt::{Attempt, Ending, attempt};
use super::part::Part;
use super::plan::Plan;
use super::trouble::Trouble;
use crate::error::Result;
use crate::smooth::{Hold, Reason};

impl Plan<'_> {
    pub fn reason_for(&self, attempt: &Attempt, trouble: Trouble) -> Reason {
        let was_cut_short =
            matches!(attempt.ending, Ending::CutShort | Ending::Blocked | Ending::Wild) && !trouble.was_released;
        match trouble.reason {
            None | Some(Reason::WouldDamage) if self.is_held(trouble.goal) => Reason::Pinned,
            None if was_cut_short => Reason::NotConverged,
            reason => reason.unwrap_or(Reason::TooFewPoints),
        }
    }

    /// A goal that is held out of reach presses against any deviation limit. A try without one tells.
    pub fn clear_the_limit(&self, part: &Part, troubles: &mut [Trouble]) -> Result<()> {
        let is_doubtful =
            |trouble: &Trouble| trouble.reason == Some(Reason::DeviationLimit) && self.is_held(trouble.goal);
        if troubles.iter().any(is_doubtful) {
            let mut free = part.clone();
            free.members.iter_mut().for_each(|member| member.max_deviation = None);
            let mut remaining = self.troubles(part, &attempt(&self.job(), free)?);
            remaining.sort_unstable_by_key(|trouble| trouble.goal);
            let remains = |trouble: &Trouble| remaining.binary_search_by_key(&trouble.goal, |other| other.goal).is_ok();
            troubles.iter_mut().filter(|own| is_doubtful(own) && remains(own)).for_each(|own| own.reason = None);
        }
        Ok(())
    }

    fn is_held(&self, goal: usize) -> bool {
        let (options, link) = (self.task.options, &self.goals[goal].link);
        // One piece that is pinned whole is the usual one-sided match. Two near each other may disagree.
        let near = link.pieces().flat_map(|piece| self.goals_of(piece)).flat_map(|goal| self.goals[goal].link.pieces());
        let mut pinned = near.filter(|&piece| self.pins.is_whole(piece));
        let may_disagree = !self.task.has_curves() && !options.pins.is_empty();
        (may_disagree && pinned.next().is_some_and(|first| pinned.any(|other| other != first)))
            || link.pieces().all(|piece| self.pins.has_any(piece))
            || link.pieces().any(|piece| self.pins.has_any(piece) && !self.pins.is_whole(piece))
            || Hold { ends: false, ..options.hold } != Hold::NOTHING
            || options.keep_far_ends.is_some()
    }
}
