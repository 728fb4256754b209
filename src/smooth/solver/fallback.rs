//! Sound attempts are kept, so that a remedy which makes things worse costs nothing.

use super::attempt::{Attempt, Ending};
use super::body::Health;
use super::part::{Member, Part};
use super::plan::Plan;
use super::trouble::Trouble;
use crate::continuity::Figures;
use crate::error::Result;
use crate::geometry::deviation;
use crate::memory::{List, list};
use crate::smooth::Reason;
use crate::smooth::goal::{Demand, Goal};
use crate::smooth::verdict::Moved;

/// An attempt that did no damage, and so could be the result.
pub(super) struct Fallback {
    /// By rising piece.
    moved: List<(usize, Moved)>,
    /// The goals that it missed, and why.
    reasons: List<(usize, Reason)>,
}

impl Fallback {
    pub fn moved(&self, piece: usize) -> Option<&Moved> {
        self.moved.binary_search_by_key(&piece, |moved| moved.0).ok().map(|place| &self.moved[place].1)
    }
}

impl Plan<'_> {
    /// An attempt as a fallback, if no piece is damaged and no joint is worse.
    pub fn fallback(&self, part: &Part, attempt: &Attempt) -> Option<Fallback> {
        let is_no_worse = |mut goal: Goal, figures: &Figures| {
            goal.demands = goal.demands.map(|demand| if demand == Demand::Meet { Demand::NoWorse } else { demand });
            goal.missed(figures, &self.task.gauge).is_none()
        };
        let mut goals = part.goals.iter().zip(&attempt.goals);
        let is_sound = attempt.ending != Ending::AtGaps
            // Curves that stop short of rounding error are no result.
            && (!self.task.has_curves() || self.troubles(part, attempt).is_empty())
            && attempt.bodies.iter().all(|body| body.health == Health::Sound)
            && !self.is_rippled(part, attempt)
            && goals.all(|(&goal, state)| is_no_worse(self.goals[goal].clone(), &state.figures));
        is_sound.then(|| {
            let moved = |(slot, member): (usize, &Member)| {
                Some((member.piece, Moved::from(self.net(member.piece), attempt.nets[slot].clone())?))
            };
            let reason = |trouble: Trouble| (trouble.goal, self.reason_for(attempt, trouble));
            Fallback {
                moved: part.moving().filter_map(moved).collect(),
                reasons: self.troubles(part, attempt).into_iter().map(reason).collect(),
            }
        })
    }

    /// Goes back to each fallback that is better than what became of its pieces.
    pub fn fall_back(&mut self) -> Result<()> {
        if self.goals.iter().all(|goal| goal.reason.is_none()) {
            return Ok(());
        }
        let mut is_taken = list![false; self.pieces.len()];
        for fallback in std::mem::take(&mut self.fallbacks).into_iter().rev() {
            let pieces = self.with_moved_neighbours(fallback.moved.iter().map(|moved| moved.0), &mut is_taken);
            let goals = self.goals_at(pieces.iter().copied());
            if goals.iter().all(|&goal| self.goals[goal].reason.is_none())
                || self.score(&pieces, &goals, |piece| fallback.moved(piece))?
                    <= self.score(&pieces, &goals, |piece| self.moved[piece].as_ref())?
            {
                continue;
            }
            pieces.iter().for_each(|&piece| self.moved[piece] = fallback.moved(piece).cloned());
            fallback.reasons.iter().for_each(|&(goal, reason)| self.goals[goal].reason = Some(reason));
        }
        Ok(())
    }

    /// These pieces, and the moved ones that hang together with them. `is_taken` is left all false again.
    fn with_moved_neighbours(&self, pieces: impl Iterator<Item = usize>, is_taken: &mut [bool]) -> List<usize> {
        let (mut pieces, mut next): (List<usize>, _) = (pieces.collect(), 0);
        pieces.iter().for_each(|&piece| is_taken[piece] = true);
        while let Some(&piece) = pieces.get(next) {
            for other in self.goals_of(piece).flat_map(|goal| self.goals[goal].link.pieces()) {
                if self.moved[other].is_some() && !std::mem::replace(&mut is_taken[other], true) {
                    pieces.push(other);
                }
            }
            next += 1;
        }
        pieces.iter().for_each(|&piece| is_taken[piece] = false);
        pieces
    }

    /// How many orders of the goals hold, less one for each piece that has moved very far.
    fn score<'m>(
        &'m self,
        pieces: &[usize],
        goals: &[usize],
        moved: impl Fn(usize) -> Option<&'m Moved>,
    ) -> Result<isize> {
        let net_of = |piece: usize| moved(piece).map_or(self.task.nets[piece], |moved| &moved.net);
        let (gauge, mut score) = (&self.task.gauge, 0);
        for link in goals.iter().map(|&goal| &self.goals[goal].link) {
            self.task.progress.tick()?;
            let figures = Figures::of(link, net_of, gauge);
            score += (0..=link.order()).take_while(|&order| figures.holds(link, order, gauge)).count() as isize;
        }
        for &piece in pieces {
            self.task.progress.tick()?;
            score -= isize::from(self.overstrain(piece, deviation(self.task.nets[piece], net_of(piece))?) > 1.0);
        }
        Ok(score)
    }
}
