//! What to do about an attempt that fell short. In order: a higher degree, moving the neighbours too, more knots,
//! stiffer patches, and only then giving up the goal that is to blame.

use super::attempt::{Attempt, Ending};
use super::part::Part;
use super::plan::Plan;
use super::trouble::Trouble;
use crate::error::Result;
use crate::smooth::goal::{Demand, Role};
use crate::smooth::{Hold, Reason};

/// Neighbours up to so many pieces away may be moved.
const RINGS: usize = 3;
/// After so many rounds nothing more is tried for a goal that falls short.
const HOPEFUL_ROUNDS: usize = 12;
/// After so many, every piece that is still in trouble is locked.
const MOST_ROUNDS: usize = 30;
/// Stiffness spreads a move out. It may double the move, up to this share of the model.
const LONGEST_LEASH: f64 = 0.008;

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
            }
        }
        Ok(())
    }

    /// Changes the plan after an attempt, and says whether it had to.
    pub fn remedy(&mut self, part: &Part, attempt: &Attempt) -> Result<bool> {
        let sharpened = self.keep_creases_sharp(part, attempt);
        let troubles = self.troubles(part, attempt);
        if super::knob("TRACE", 0.0) > 0.0 {
            let b = |k: usize| attempt.bodies.iter().map(|b| b.bending[k]).sum::<f64>();
            let mut d: Vec<_> = attempt
                .bodies
                .iter()
                .map(|b| ((b.deviation / self.task.gauge.diagonal * 1e5) as u32, part.members[b.slot].piece))
                .collect();
            d.sort();
            d.reverse();
            d.truncate(3);
            eprintln!(
                "{:?} round {} moving {} points {} bend {:.3} dev {d:?} troubles {}: {:?}",
                attempt.ending,
                self.round,
                attempt.bodies.len(),
                part.moving().map(|m| m.1.net.count()).sum::<usize>(),
                b(1) / b(0),
                troubles.len(),
                troubles
                    .iter()
                    .take(12)
                    .map(|t| format!(
                        "{:?} o{} @{:.2} x{:.1} {:?}",
                        self.goals[t.goal].link.pieces().collect::<Vec<_>>(),
                        t.order,
                        t.at,
                        attempt.goals[part.goals.binary_search(&t.goal).unwrap()]
                            .0
                            .asked(&self.goals[t.goal].link, t.order)
                            .value
                            / self.goals[t.goal].limit(t.order, &self.task.gauge),
                        t.reason
                    ))
                    .collect::<Vec<_>>()
            );
        }
        let mut helped = vec![false; part.members.len()];
        for body in &attempt.bodies {
            let piece = part.members[body.slot].piece;
            helped[body.slot] = self.is_strained(piece, body.deviation) && self.ease(piece)?;
        }
        // Nothing drastic follows from an attempt that had too little freedom or time.
        let is_inconclusive = helped.contains(&true) || (part.is_probe && attempt.ending == Ending::CutShort);
        let furthest = attempt.bodies.iter().map(|body| body.deviation).fold(0.0, f64::max);
        let remedies = [Remedy::Degree, Remedy::Neighbours, Remedy::Knots, Remedy::Stiffness];
        let usable = if self.round >= HOPEFUL_ROUNDS {
            0
        } else if is_inconclusive {
            1
        } else {
            remedies.len()
        };
        for remedy in &remedies[..usable] {
            let is_waiting = |trouble: &&Trouble| {
                let mut pieces = self.goals[trouble.goal].link.pieces();
                trouble.reason != Some(Reason::NoNormal) && pieces.all(|piece| !helped[part.slot(piece)])
            };
            for trouble in troubles.iter().filter(is_waiting).copied().collect::<Vec<_>>() {
                let has_helped = match remedy {
                    Remedy::Degree => self.raise_degree(trouble)?,
                    Remedy::Neighbours => self.widen(part, trouble),
                    Remedy::Knots => self.add_knots(trouble)?,
                    Remedy::Stiffness => self.stiffen(part, trouble, furthest),
                };
                self.goals[trouble.goal].link.pieces().for_each(|piece| helped[part.slot(piece)] |= has_helped);
            }
        }
        // A goal that cannot be met drags its neighbours down, so of several side by side only the worst goes.
        for &trouble in troubles.iter().filter(|_| !is_inconclusive) {
            let slots: Vec<usize> = self.goals[trouble.goal].link.pieces().map(|piece| part.slot(piece)).collect();
            if slots.iter().all(|&slot| !helped[slot]) || self.round >= MOST_ROUNDS {
                self.give_up(part, attempt, trouble);
            }
            slots.into_iter().filter(|&slot| part.members[slot].moves).for_each(|slot| helped[slot] = true);
        }
        Ok(sharpened || is_inconclusive || !troubles.is_empty())
    }

    /// Guards the creases that an attempt flattened below the crease angle.
    fn keep_creases_sharp(&mut self, part: &Part, attempt: &Attempt) -> bool {
        let mut changed = false;
        for (&index, (figures, _)) in part.goals.iter().zip(&attempt.goals) {
            let (goal, angle) = (&mut self.goals[index], figures.geometric[1].value);
            let is_flattened = angle > 0.0 && angle <= self.task.options.crease_angle;
            if goal.role == Role::Crease && goal.link.order() > 0 && goal.demands[1] == Demand::Nothing && is_flattened
            {
                (goal.demands[1], changed) = (Demand::StaySharp, true);
            }
        }
        changed
    }

    /// Lets the pieces beside a goal's own move too.
    fn widen(&mut self, part: &Part, trouble: Trouble) -> bool {
        let mut widened = false;
        for piece in self.goals[trouble.goal].link.pieces().filter(|&piece| part.members[part.slot(piece)].moves) {
            let ring = self.pieces[piece].ring + 1;
            let beside: Vec<usize> = self.goals_of(piece).flat_map(|goal| self.goals[goal].link.pieces()).collect();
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
        let is_held = |piece: usize| self.pins.has_any(piece);
        let (hold, far_ends) = (self.task.options.hold, self.task.options.keep_far_ends.is_some());
        let reason = trouble.reason.unwrap_or(if attempt.ending != Ending::Settled {
            Reason::NotConverged
        } else if goal.link.pieces().any(is_held) || (Hold { ends: false, ..hold }) != Hold::NOTHING || far_ends {
            Reason::Pinned
        } else {
            Reason::TooFewPoints
        });
        if self.can_give_up(trouble) && self.round < MOST_ROUNDS {
            let order = (trouble.order..)
                .find(|&order| !goal.satisfies(order, &goal.start, &self.task.gauge))
                .unwrap_or(trouble.order);
            return self.goals[trouble.goal].give_up(order, reason);
        }
        for piece in goal.link.pieces().filter(|&piece| part.members[part.slot(piece)].moves) {
            (self.pieces[piece].is_locked, self.pieces[piece].refined) = (true, None);
            for goal in self.goals_of(piece).collect::<Vec<_>>() {
                self.goals[goal].reason.get_or_insert(reason);
            }
        }
    }
}
