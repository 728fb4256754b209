//! What to do about an attempt that fell short. In order: a higher degree, moving the neighbours too, more knots,
//! stiffer patches, and only then giving up the goal that is to blame.

use super::attempt::{Attempt, Ending};
use super::part::{Member, Part};
use super::plan::{PieceState, Plan};
use super::trouble::Trouble;
use crate::continuity::Edge;
use crate::error::Result;
use crate::memory::{List, list};
use crate::smooth::goal::{Demand, Goal, Role};
use crate::smooth::{Hold, Reason};

/// Neighbours up to so many pieces away may be moved.
const RINGS: usize = 3;
/// Nothing more is tried for a goal after so many remedies,
const MOST_REMEDIES: usize = 10;
/// or after so many rounds.
const HOPEFUL_ROUNDS: usize = 16;
/// After so many, every piece that is still in trouble is locked.
const MOST_ROUNDS: usize = 30;
/// Stiffness spreads a move out. It may double the move, up to this share of the model.
const LONGEST_LEASH: f64 = 0.008;

/// What has been tried for a goal.
#[derive(Clone, Copy, Default)]
pub(super) struct Effort {
    remedies: usize,
    /// The last trouble for which knots were added that differed from the one before, and how often it has recurred.
    last: Option<Trouble>,
    fruitless: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Remedy {
    Degree,
    Neighbours,
    Knots,
    Stiffness,
}

impl Plan<'_> {
    /// Decides what needs no attempt: goals without a tangent, and freedom that is plainly lacking.
    pub fn prepare(&mut self) -> Result<()> {
        for index in 0..self.goals.len() {
            self.task.progress.tick()?;
            let goal = &self.goals[index];
            let Some(missed) = goal.missed(&goal.start, &self.task.gauge) else { continue };
            let (angle, is_geometric) =
                (goal.start.geometric[1].value, goal.demands[1] == Demand::Meet && !goal.link.is_parametric(1));
            if is_geometric && angle > 0.99 * std::f64::consts::PI {
                // Either side would have to turn back, and nothing says which way.
                self.goals[index].give_up(1, if angle.is_finite() { Reason::WouldDamage } else { Reason::NoNormal });
            }
            if !self.task.has_curves() {
                self.refine_ahead(index, missed)?;
            } else if is_geometric && self.has_held_hairline_kink(&self.goals[index]) {
                // It cannot become exact, and that must not cost the curvature.
                (self.goals[index].demands[1], self.goals[index].exact) = (Demand::NoWorse, false);
            }
        }
        Ok(())
    }

    /// Whether a curve joint is G1 only to the tolerance, as after rounding to 32 bits, and neither side may turn.
    fn has_held_hairline_kink(&self, goal: &Goal) -> bool {
        let hold = self.task.options.hold;
        let is_held = |edge: Edge| {
            let net = self.task.nets[edge.piece];
            let is_pinned =
                |depth| self.pins.points(edge.piece).any(|point| point == edge.control_point(net, depth, 0));
            hold.directions
                || self.pins.is_whole(edge.piece)
                || (is_pinned(1) && (is_pinned(0) || hold.ends || hold.seams))
        };
        let holds = |order: usize| goal.start.holds(&goal.link, order, &self.task.gauge);
        holds(0) && holds(1) && !goal.start.exact[1] && !goal.link.is_inner() && goal.link.edges().all(is_held)
    }

    /// Changes the plan after an attempt, and says whether the part needs another.
    pub fn remedy(&mut self, part: &Part, attempt: &Attempt) -> Result<bool> {
        let sharpened = attempt.ending != Ending::AtGaps && self.settle_creases(part, attempt);
        let troubles = self.troubles(part, attempt);
        let mut helped = list![false; part.members.len()];
        for body in &attempt.bodies {
            let piece = part.members[body.slot].piece;
            helped[body.slot] = self.strain(piece, body.deviation) > 1.0 && self.ease(piece)?;
        }
        // Nothing drastic follows from an attempt that had too little freedom or time.
        if helped.contains(&true) || (part.is_probe && attempt.ending == Ending::CutShort) {
            self.help(part, attempt, &troubles, &[Remedy::Degree], &mut helped)?;
            return Ok(true);
        }
        let all = [Remedy::Degree, Remedy::Neighbours, Remedy::Knots, Remedy::Stiffness];
        let hopeful: List<Trouble> = troubles.iter().copied().filter(|&trouble| self.has_hope(trouble)).collect();
        self.help(part, attempt, &hopeful, &all, &mut helped)?;
        if troubles.is_empty() {
            let mut overstrained = self.overstrained(part, attempt);
            overstrained.retain(|&trouble| self.has_hope(trouble));
            self.help(part, attempt, &overstrained, &[Remedy::Degree, Remedy::Knots], &mut helped)?;
        }
        // A goal that cannot be met drags its neighbours down, so of several side by side only the worst goes.
        // Those that were let go have been told apart already.
        let (mut is_spared, mut is_stale) = (helped.clone(), sharpened || helped.contains(&true));
        for &trouble in &troubles {
            let slots: List<usize> = self.goals[trouble.goal].link.pieces().map(|piece| part.slot(piece)).collect();
            let waits = if trouble.was_released { &helped } else { &is_spared };
            if slots.iter().all(|&slot| !waits[slot]) || self.round >= MOST_ROUNDS {
                self.give_up(part, attempt, trouble);
                is_stale |= self.take_back_freedom(trouble.goal);
            }
            // Curves are solved to rounding error, which leaves no room for a trace of the struggle.
            is_stale |= !trouble.was_released || trouble.order == 0 || self.task.has_curves();
            is_stale |= self.round >= MOST_ROUNDS;
            slots.into_iter().filter(|&slot| part.members[slot].moves).for_each(|slot| is_spared[slot] = true);
        }
        // If the attempt let go of just what has now been given up, it stands, provided that it has no other fault.
        let is_moot = |(_, member): (usize, &Member)| !self.should_move(member.piece);
        Ok(is_stale || (!troubles.is_empty() && (part.moving().any(is_moot) || self.remedy(part, attempt)?)))
    }

    /// Tries the remedies in turn on the troubles whose pieces have had no help yet.
    fn help(
        &mut self,
        part: &Part,
        attempt: &Attempt,
        troubles: &[Trouble],
        remedies: &[Remedy],
        helped: &mut [bool],
    ) -> Result<()> {
        let furthest = attempt.bodies.iter().map(|body| body.deviation).fold(0.0, f64::max);
        for remedy in remedies {
            let is_waiting = |trouble: &&Trouble| {
                let mut pieces = self.goals[trouble.goal].link.pieces();
                trouble.reason != Some(Reason::NoNormal) && pieces.all(|piece| !helped[part.slot(piece)])
            };
            for trouble in troubles.iter().filter(is_waiting).copied().collect::<List<_>>() {
                let has_helped = match remedy {
                    Remedy::Degree => self.lend_freedom(trouble, Self::raise_degree)?,
                    Remedy::Neighbours => self.widen(part, trouble),
                    Remedy::Knots => self.is_worth_knots(trouble) && self.lend_freedom(trouble, Self::add_knots)?,
                    Remedy::Stiffness => self.stiffen(part, trouble, furthest),
                };
                self.effort(trouble.goal).remedies += usize::from(has_helped);
                self.goals[trouble.goal].link.pieces().for_each(|piece| helped[part.slot(piece)] |= has_helped);
            }
        }
        Ok(())
    }

    fn effort(&mut self, goal: usize) -> &mut Effort {
        self.efforts.resize(self.goals.len(), Effort::default());
        &mut self.efforts[goal]
    }

    fn has_hope(&self, trouble: Trouble) -> bool {
        self.round < HOPEFUL_ROUNDS
            && self.efforts.get(trouble.goal).is_none_or(|effort| effort.remedies < MOST_REMEDIES)
    }

    /// Whether more knots may yet help: not once they have twice left the same fault in the same place.
    fn is_worth_knots(&mut self, trouble: Trouble) -> bool {
        let effort = self.effort(trouble.goal);
        let is_same = |last: Trouble| {
            last.order == trouble.order && (last.at - trouble.at).abs() < 0.1 && trouble.excess > 0.7 * last.excess
        };
        effort.fruitless = if effort.last.is_some_and(is_same) { effort.fruitless + 1 } else { 0 };
        effort.last = effort.last.filter(|&last| is_same(last)).or(Some(trouble));
        effort.fruitless < 2
    }

    /// Sees to the creases that an attempt flattened below the crease angle, which smoothing the result again would
    /// take for seams. They are kept sharp, unless they owe their kink to a corner that other seams make smooth.
    fn settle_creases(&mut self, part: &Part, attempt: &Attempt) -> bool {
        let (crease_angle, mut changed) = (self.task.options.crease_angle, false);
        for (&index, state) in part.goals.iter().zip(&attempt.goals) {
            let (goal, angle) = (&mut self.goals[index], state.figures.geometric[1]);
            let is_unwatched = goal.role == Role::Crease && goal.link.order() > 0 && goal.demands[1] == Demand::Nothing;
            if !is_unwatched || angle.value == 0.0 || angle.value > crease_angle {
                continue;
            }
            if self.task.has_curves() || ((0.1..=0.9).contains(&angle.at) && angle.value > 0.8 * crease_angle) {
                (goal.demands[1], goal.sharp_at) = (Demand::StaySharp, angle.at);
            } else {
                goal.demands[1..=goal.link.order()].fill(Demand::Meet);
            }
            changed = true;
        }
        changed
    }

    /// Lets the pieces beside a goal's own move too.
    fn widen(&mut self, part: &Part, trouble: Trouble) -> bool {
        let mut widened = false;
        for piece in self.goals[trouble.goal].link.pieces().filter(|&piece| part.members[part.slot(piece)].moves) {
            let ring = self.pieces[piece].ring + 1;
            let beside: List<usize> = self.goals_of(piece).flat_map(|goal| self.goals[goal].link.pieces()).collect();
            for other in beside.into_iter().filter(|&other| ring <= RINGS && !part.members[part.slot(other)].moves) {
                let state = &mut self.pieces[other];
                if !state.is_locked {
                    (state.ring, widened) = (if state.ring == 0 { ring } else { state.ring.min(ring) }, true);
                }
            }
        }
        widened
    }

    /// Makes rippled patches resist a change of curvature. `furthest` is how far the part moved without that.
    fn stiffen(&mut self, part: &Part, trouble: Trouble, furthest: f64) -> bool {
        if trouble.reason != Some(Reason::WouldDamage) || self.task.has_curves() {
            return false;
        }
        let leash = (LONGEST_LEASH * self.task.gauge.diagonal).clamp(furthest, 2.0 * furthest);
        let leash = leash.min(self.task.options.max_deviation.unwrap_or(leash));
        let mut stiffened = false;
        for piece in self.goals[trouble.goal].link.pieces().filter(|&piece| part.members[part.slot(piece)].moves) {
            let state = &mut self.pieces[piece];
            stiffened |= state.stiffness < 10.0;
            state.stiffness = (state.stiffness * 30.0).clamp(1.0, 30.0);
            state.leash.get_or_insert(leash);
        }
        stiffened
    }

    /// Gives up an order of a goal, or else leaves its pieces as they were.
    fn give_up(&mut self, part: &Part, attempt: &Attempt, trouble: Trouble) {
        let goal = &self.goals[trouble.goal];
        let (options, mut pieces) = (self.task.options, goal.link.pieces());
        // A side that is pinned whole is the usual one-sided match, and no reason to fail by itself.
        let is_held = pieces.all(|piece| self.pins.has_any(piece))
            || goal.link.pieces().any(|piece| self.pins.has_any(piece) && !self.pins.is_whole(piece))
            || Hold { ends: false, ..options.hold } != Hold::NOTHING
            || options.keep_far_ends.is_some();
        let was_cut_short = matches!(attempt.ending, Ending::CutShort | Ending::Blocked) && !trouble.was_released;
        let reason = match trouble.reason {
            None | Some(Reason::WouldDamage) if is_held => Reason::Pinned,
            None if was_cut_short => Reason::NotConverged,
            reason => reason.unwrap_or(Reason::TooFewPoints),
        };
        if self.can_give_up(trouble) && self.round < MOST_ROUNDS {
            let order = (trouble.order..)
                .find(|&order| !goal.satisfies(order, &goal.start, &self.task.gauge))
                .unwrap_or(trouble.order);
            return self.goals[trouble.goal].give_up(order, reason);
        }
        for piece in goal.link.pieces().filter(|&piece| part.members[part.slot(piece)].moves) {
            self.pieces[piece] = PieceState::locked();
            for goal in self.goals_of(piece).collect::<List<_>>() {
                self.goals[goal].reason.get_or_insert(reason);
            }
        }
    }
}
