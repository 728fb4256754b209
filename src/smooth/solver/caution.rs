//! Keeping a conflict from wrecking the pieces round it.
//!
//! Goals that cannot all be met can often be met nearly, by moves out of all proportion. From such a shape nothing can
//! be learnt. So pieces that went wild beside a trouble become cautious: long before that, they let go of a goal.

use super::attempt::Attempt;
use super::part::Part;
use super::plan::Plan;
use super::trouble::Trouble;
use crate::memory::List;
use crate::smooth::goal::Demand;

/// A patch has gone wild once it has moved by this share of its size, beyond what its seams explain.
const WILD_SURFACE: f64 = 0.04;
const WILD_CURVE: f64 = 0.2;
/// A step in curvature explains a move by this share of the size.
const MOVE_PER_STEP: f64 = 0.03;
/// A cautious piece goes this share of the way.
const CAUTION: f64 = 0.5;

impl Plan<'_> {
    /// The deviation past which a piece is wild.
    pub fn wild_deviation(&self, piece: usize) -> f64 {
        let (net, mut most) = (self.task.nets[piece], [0.0f64; 3]);
        for goal in self.goals_of(piece).map(|goal| &self.goals[goal]) {
            for order in (0..3).filter(|&order| goal.demands[order] == Demand::Meet) {
                most[order] = most[order].max(goal.start.asked(&goal.link, order).value);
            }
        }
        let ([gap, angle, step], least) = (most, if net.is_curve() { WILD_CURVE } else { WILD_SURFACE });
        let wild = 2.0 * gap + (least + angle + MOVE_PER_STEP * step.min(1.0)) * self.task.sizes[piece];
        wild * if self.pieces[piece].is_cautious { CAUTION } else { 1.0 }
    }

    /// Makes the pieces round the troubles cautious if one of them went wild, and says whether it did.
    pub fn become_cautious(&mut self, part: &Part, attempt: &Attempt, troubles: &[Trouble]) -> bool {
        let released = part.goals.iter().zip(&attempt.goals).filter(|(_, state)| state.release.is_some());
        let goals = troubles.iter().map(|trouble| trouble.goal).chain(released.map(|(&goal, _)| goal));
        let pieces_of = |goal: usize| self.goals[goal].link.pieces();
        let mut near: List<usize> = self.goals_at(goals.flat_map(pieces_of)).into_iter().flat_map(pieces_of).collect();
        near.sort_unstable();
        let went_wild = attempt.bodies.iter().any(|body| {
            let member = &part.members[body.slot];
            body.is_wild && !member.is_cautious && near.binary_search(&member.piece).is_ok()
        });
        near.iter().for_each(|&piece| self.pieces[piece].is_cautious |= went_wild);
        went_wild
    }
}
