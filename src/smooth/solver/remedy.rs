//! What to do about an attempt that fell short. In order: a higher degree, moving the neighbours too, more knots,
//! stiffer patches, and only then giving up the goal that is to blame.

use super::attempt::{Attempt, Ending};
use super::give_up::{MOST_ROUNDS, MOST_STEPS};
use super::part::{Member, Part};
use super::plan::Plan;
use super::trouble::Trouble;
use crate::continuity::ORDERS;
use crate::error::Result;
use crate::memory::{List, list};
use crate::smooth::Reason;
use crate::smooth::goal::{Demand, Role};

/// Neighbours up to so many pieces away may be moved.
const RINGS: usize = 3;
/// Nothing more is tried for a goal after so many remedies,
const MOST_REMEDIES: usize = 10;
/// or after so many rounds.
const HOPEFUL_ROUNDS: usize = 16;
/// Stiffness spreads a move out. It may double the move, up to this share of the model.
const LONGEST_LEASH: f64 = 0.008;

/// What has been tried for a goal.
#[derive(Clone, Copy, Default)]
pub(super) struct Effort {
    remedies: usize,
    pub steps: usize,
    /// Its demands, while its curvature is put off.
    pub put_off: Option<[Demand; ORDERS]>,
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
    /// Changes the plan after an attempt, and says whether the part needs another.
    pub fn remedy(&mut self, part: &Part, attempt: &Attempt) -> Result<bool> {
        let sharpened = attempt.ending != Ending::AtGaps && self.settle_creases(part, attempt);
        let mut troubles = self.troubles(part, attempt);
        if !self.task.has_curves() && self.is_exhausted(part, attempt, &troubles) {
            if !self.put_off_curvature(part, &troubles) {
                for &trouble in &troubles {
                    self.goals[trouble.goal].reason = Some(self.reason_for(attempt, trouble));
                }
                part.moving().for_each(|(_, member)| self.lock(member.piece, Reason::NotConverged));
            }
            return Ok(true);
        }
        let mut helped = list![false; part.members.len()];
        for body in &attempt.bodies {
            let piece = part.members[body.slot].piece;
            helped[body.slot] = match self.task.has_curves() {
                true => troubles.is_empty() && self.ease_curve(piece, &attempt.nets[body.slot])?,
                false => self.strain(piece, body.deviation) > 1.0 && self.ease(piece)?,
            };
        }
        if self.round < MOST_ROUNDS && self.become_cautious(part, attempt, &troubles) {
            return Ok(true);
        }
        // Nothing drastic follows from an attempt that had too little freedom or time.
        if helped.contains(&true) || (part.is_probe && attempt.ending == Ending::CutShort) {
            self.help(part, attempt, &troubles, &[Remedy::Degree], &mut helped)?;
            return Ok(true);
        }
        // At a sharp tip, neither freedom nor stiffness keeps a seam from doing damage.
        let tips: List<usize> =
            attempt.bodies.iter().filter(|body| body.bending.has_tip).map(|body| body.slot).collect();
        let is_at_tip = |trouble: &Trouble| {
            let mut slots = self.goals[trouble.goal].link.pieces().map(|piece| part.slot(piece));
            trouble.reason == Some(Reason::WouldDamage) && slots.any(|slot| tips.binary_search(&slot).is_ok())
        };
        let hopeful = troubles.iter().copied().filter(|trouble| self.has_hope(*trouble) && !is_at_tip(trouble));
        let hopeful: List<Trouble> = hopeful.collect();
        self.give_freedom(part, attempt, &troubles, &hopeful, &mut helped)?;
        if !helped.contains(&true) && self.put_off_curvature(part, &troubles) {
            return Ok(true);
        }
        self.help(part, attempt, &hopeful, &[Remedy::Stiffness], &mut helped)?;
        if !helped.contains(&true) {
            self.clear_the_limit(part, &mut troubles)?;
        }
        let is_stale = self.give_up_worst(part, attempt, &troubles, &helped) || sharpened || helped.contains(&true);
        // If the attempt let go of just what has now been given up, it stands, provided that it has no other fault.
        let is_moot = |(_, member): (usize, &Member)| !self.should_move(member.piece);
        Ok(is_stale || (!troubles.is_empty() && (part.moving().any(is_moot) || self.remedy(part, attempt)?)))
    }

    /// Gives more freedom to the troubles that have hope, and to patches that have moved very far or widened a gap.
    fn give_freedom(
        &mut self,
        part: &Part,
        attempt: &Attempt,
        troubles: &[Trouble],
        hopeful: &[Trouble],
        helped: &mut [bool],
    ) -> Result<()> {
        // More control points alone would only gather a ripple closer to its seam.
        let is_limp = |piece: usize| self.pieces[piece].stiffness == 0.0 && part.members[part.slot(piece)].moves;
        let is_ripple = |trouble: &Trouble| trouble.is_damage() && self.goals[trouble.goal].link.pieces().any(is_limp);
        let ripples: List<Trouble> = hopeful.iter().copied().filter(is_ripple).collect();
        self.help(part, attempt, &ripples, &[Remedy::Stiffness], helped)?;
        self.help(part, attempt, hopeful, &[Remedy::Degree, Remedy::Neighbours, Remedy::Knots], helped)?;
        if troubles.iter().all(|trouble| trouble.was_released) {
            let mut overstrained = self.overstrained(part, attempt);
            overstrained.extend(self.widened(part, attempt));
            overstrained.retain(|&trouble| self.has_hope(trouble));
            self.help(part, attempt, &overstrained, &[Remedy::Degree, Remedy::Knots], helped)?;
        }
        Ok(())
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

    pub fn effort(&mut self, goal: usize) -> &mut Effort {
        self.efforts.resize(self.goals.len(), Effort::default());
        &mut self.efforts[goal]
    }

    fn has_hope(&self, trouble: Trouble) -> bool {
        self.round < HOPEFUL_ROUNDS
            && self
                .efforts
                .get(trouble.goal)
                .is_none_or(|effort| effort.remedies < MOST_REMEDIES && effort.steps < MOST_STEPS)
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
}
