//! The penalty method: weights rise wherever a goal is not yet met, and goals in conflict are let go.

use super::attempt::{Attempt, Ending};
use super::body::{Body, Health};
use super::conflict::Sign;
use super::contact::Contact;
use super::descent::Step;
use super::part::Member;
use super::problem::Problem;
use crate::error::Result;
use crate::geometry::{Net, Vec3};
use crate::memory::{List, list};

const MOST_STEPS: usize = 120;
const PROBING_STEPS: usize = 12;
/// Letting go of goals is a fresh start, worth so many more steps on surfaces and on curves,
const STEPS_A_RELEASE: [usize; 2] = [20, 40];
/// but no more than so many times.
const MOST_RELEASES: usize = 16;
/// Weights rise this often without the worst excess falling before it counts as stalled.
const PATIENCE: usize = 8;
/// A weight grows by so much at most, and by less once a step has broken a piece.
const RISES: [f64; 2] = [20.0, 4.0];

/// How the worst excess has answered to heavier weights.
#[derive(Default)]
struct Trend {
    least_excess: Option<f64>,
    fruitless: usize,
    steps_since_raise: usize,
}

impl Problem<'_> {
    pub fn pursue(mut self) -> Result<Attempt> {
        let is_probe = self.unknowns.part.is_probe;
        let (mut steps_left, mut releases) = (if is_probe { PROBING_STEPS } else { MOST_STEPS }, 0);
        let (mut moves, mut longest, mut trend) = (self.descent.moves(), 1.0, Trend::default());
        while steps_left > 0 {
            (steps_left, self.steps) = (steps_left - 1, self.steps + 1);
            self.job.task.progress.advance(0.06)?;
            self.plan_rows(&moves)?;
            let step = self.descent.step(&self.clusters, longest)?;
            let (nets, health) = self.inspect()?;
            let health = health.into_iter().max().unwrap_or(Health::Sound);
            let (sign, attempt) = if releases < MOST_RELEASES && self.has_wild(&nets, |member| member.is_cautious)? {
                // The forecast tells who is to blame, and the step is taken back.
                self.descent.set_moves(&moves);
                self.read()?;
                (Sign::Wildness, None)
            } else if health == Health::Broken {
                // The piece now has guards where it broke.
                self.descent.set_moves(&moves);
                (longest, self.has_broken) = (step.length / 2.0, true);
                if longest >= 1e-4 && !self.bodies.iter().any(Body::is_stuck) {
                    continue;
                }
                (Sign::Blockage, None)
            } else {
                longest = if step.length > 0.0 { (4.0 * step.length).min(1.0) } else { 1.0 };
                moves = self.read()?;
                // What a goal pulled out of shape before it was let go must first spring back.
                let may_stop = self.is_settled(step) || !(self.seeks_minimum || releases > 0);
                let is_content = may_stop && health == Health::Sound && self.contacts.iter().all(Contact::is_content);
                if !is_content && self.raise_weights(step, health, &mut trend) {
                    (Sign::Forecast, None)
                } else {
                    let attempt = self.finish(Ending::Settled)?;
                    let has_more = is_content && self.look_closer(&attempt);
                    moves = self.read()?;
                    if has_more {
                        trend = Trend::default();
                        continue;
                    }
                    (Sign::Stall, Some(attempt))
                }
            };
            if releases < MOST_RELEASES && self.release(sign, attempt.as_ref().map_or(&[], |attempt| &attempt.goals)) {
                (releases, longest, trend) = (releases + 1, 1.0, Trend::default());
                steps_left += if is_probe { 0 } else { STEPS_A_RELEASE[usize::from(self.job.task.has_curves())] };
                let nets = self.unknowns.moved(&moves);
                if self.is_wrecked(&nets)? {
                    return self.finish(Ending::Wild);
                }
                if sign == Sign::Blockage || self.job.task.has_curves() {
                    moves = self.retreat(&moves)?;
                }
            } else if sign == Sign::Wildness {
                // No goal can go, so the move is needed after all.
                self.unknowns.part.members.iter_mut().for_each(|member| member.wild_deviation *= 2.0);
            } else if sign != Sign::Forecast {
                return attempt.map_or_else(|| self.finish(Ending::Blocked), Ok);
            }
        }
        self.finish(Ending::CutShort)
    }

    /// Leaves a shape that a conflict has made, and returns the moves. A blocked patch is at the very edge of breaking,
    /// where no step helps. Curves start afresh, which costs little, and keeps chance out of what is let go next.
    fn retreat(&mut self, moves: &[Vec3]) -> Result<List<Vec3>> {
        if self.job.task.has_curves() {
            self.contacts.iter_mut().for_each(Contact::reset_weights);
            self.bodies.iter_mut().for_each(|body| body.drop_guards(&mut self.clusters));
        } else {
            self.descent.set_moves(&moves.iter().map(|shift| shift / 2.0).collect::<List<_>>());
            if !self.inspect()?.1.contains(&Health::Broken) {
                return self.read();
            }
        }
        self.descent.set_moves(&list![Vec3::zeros(); moves.len()]);
        self.read()
    }

    /// Whether a moving member that `counts` has gone wild.
    fn has_wild(&self, nets: &[Net], counts: impl Fn(&Member) -> bool) -> Result<bool> {
        let mut counted = self.unknowns.part.moving().filter(|(_, member)| counts(member));
        counted.try_fold(false, |found, (slot, _)| Ok(found || self.is_wild(slot, &nets[slot])?))
    }

    /// Whether a patch beside a seam that was let go has gone wild for want of caution.
    fn is_wrecked(&self, nets: &[Net]) -> Result<bool> {
        let released = self.contacts.iter().filter(|contact| contact.release.is_some());
        let mut pieces: List<usize> = released.flat_map(|contact| contact.link.pieces()).collect();
        pieces.sort_unstable();
        let counts = |member: &Member| !member.is_cautious && pieces.binary_search(&member.piece).is_ok();
        Ok(!self.job.task.has_curves() && self.has_wild(nets, counts)?)
    }

    /// Measures every station, and returns the moves.
    fn read(&mut self) -> Result<List<Vec3>> {
        let moves = self.descent.moves();
        for contact in &mut self.contacts {
            self.job.task.progress.tick()?;
            contact.read(&self.clusters, &moves);
        }
        Ok(moves)
    }

    fn is_settled(&self, step: Step) -> bool {
        step.length == 0.0 || step.promise <= if self.job.task.has_curves() { 1e-12 } else { 1e-3 }
    }

    /// Raises the weights if it is time to, and says whether there is still hope in that.
    fn raise_weights(&mut self, step: Step, health: Health, trend: &mut Trend) -> bool {
        // Heavier weights only help once the lighter ones have done what they can.
        trend.steps_since_raise += 1;
        let is_under_way = step.length > 0.0 && step.length < 0.5 && step.promise >= 0.1;
        // The weights of curves rise so fast that the guards of the deviation limit must first catch up.
        let guards_lag = health == Health::Strayed && self.job.task.has_curves();
        if (is_under_way || guards_lag) && trend.steps_since_raise < 3 {
            return true;
        }
        let excess = self.contacts.iter().map(Contact::worst_excess).fold(0.0, f64::max);
        let least = trend.least_excess.unwrap_or(f64::INFINITY);
        let fruitless = if excess < 0.9 * least || excess <= 1.0 { 0 } else { trend.fruitless + 1 };
        *trend = Trend { least_excess: Some(least.min(excess)), fruitless, steps_since_raise: 0 };
        let rise = RISES[usize::from(self.has_broken)];
        let raised =
            self.contacts.iter_mut().fold(false, |raised, contact| contact.raise_weights(excess > 1.0, rise) | raised);
        (raised || !self.is_settled(step) || health != Health::Sound) && fruitless <= PATIENCE
    }

    /// Adds stations wherever an attempt shows faults between those that there are. Says whether it shows any.
    fn look_closer(&mut self, attempt: &Attempt) -> bool {
        let mut has_more = attempt.bodies.iter().any(|body| body.health != Health::Sound);
        for (contact, state) in self.contacts.iter_mut().zip(&attempt.goals) {
            has_more |= contact.add_spots(&state.figures, &mut self.unknowns, &mut self.clusters);
        }
        has_more
    }
}
