//! What to do about an attempt that fell short. In order: a higher degree, moving the neighbours too, more knots,
//! and only then giving up the goal that is to blame.

use super::attempt::{Attempt, BodyState};
use super::body::Health;
use super::freedom::Freedom;
use super::part::Part;
use super::plan::Plan;
use crate::continuity::{Edge, Partner};
use crate::error::Result;
use crate::smooth::goal::{Demand, Role};
use crate::smooth::{Hold, Reason};

/// Neighbours up to so many pieces away may be moved.
const RINGS: usize = 3;
/// After so many rounds nothing more is tried for a goal that falls short.
const HOPEFUL_ROUNDS: usize = 12;
/// After so many, every piece that is still in trouble is locked.
const MOST_ROUNDS: usize = 30;

/// A goal that an attempt missed, or that is blamed for damage.
#[derive(Clone, Copy)]
struct Trouble {
    goal: usize,
    order: usize,
    /// The fraction of the seam at which it is worst.
    at: f64,
    strain: f64,
    /// Why, if the attempt itself shows that.
    reason: Option<Reason>,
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
            let full = super::knob("FULL", 0.0) as usize;
            self.on_each_side(index, |f, _| Ok(f.raise(0, full)? | f.raise(1, full)?))?;
            if !self.task.has_curves() {
                if missed == 0 {
                    self.conform(index)?;
                }
                self.make_room_across(index)?;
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
            eprintln!(
                "round {} moving {} points {} bend {:.3} ({:.1}) troubles {}: {:?}",
                self.round,
                attempt.bodies.len(),
                part.moving().map(|m| m.1.net.count()).sum::<usize>(),
                b(1) / b(0),
                b(0),
                troubles.len(),
                troubles
                    .iter()
                    .take(12)
                    .map(|t| format!(
                        "{}{:?} o{} @{:.2} x{:.1} {:?}",
                        t.goal,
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
        if super::knob("TRACE", 0.0) > 0.0 {
            let mut d: Vec<_> = attempt
                .bodies
                .iter()
                .map(|b| ((b.deviation / self.task.gauge.diagonal * 1e5) as u32, part.members[b.slot].piece))
                .collect();
            d.sort();
            d.reverse();
            d.truncate(8);
            eprintln!("   dev {d:?}");
        }
        if super::knob("ONCE", 0.0) > 0.0 {
            return Ok(false);
        }
        let mut helped = vec![false; part.members.len()];
        if self.round < HOPEFUL_ROUNDS {
            for step in [Self::raise_degree, Self::widen, Self::add_knots, Self::stiffen] {
                let waiting =
                    |trouble: &&Trouble| self.goals[trouble.goal].link.pieces().all(|piece| !helped[part.slot(piece)]);
                for trouble in troubles.iter().filter(waiting).copied().collect::<Vec<_>>() {
                    if trouble.reason != Some(Reason::NoNormal) && step(self, part, trouble)? {
                        self.goals[trouble.goal].link.pieces().for_each(|piece| helped[part.slot(piece)] = true);
                    }
                }
            }
        }
        // A goal that cannot be met drags its neighbours down, so of several side by side only the worst goes.
        let mut troubles = troubles;
        let rank = |trouble: &Trouble| (self.can_give_up(*trouble), trouble.strain);
        troubles.sort_by(|a, b| rank(b).0.cmp(&rank(a).0).then(b.strain.total_cmp(&a.strain)));
        for &trouble in &troubles {
            let slots: Vec<usize> = self.goals[trouble.goal].link.pieces().map(|piece| part.slot(piece)).collect();
            if slots.iter().all(|&slot| !helped[slot]) || self.round >= MOST_ROUNDS {
                self.give_up(part, attempt, trouble);
            }
            slots.into_iter().filter(|&slot| part.members[slot].moves).for_each(|slot| helped[slot] = true);
        }
        Ok(sharpened || !troubles.is_empty())
    }

    fn troubles(&self, part: &Part, attempt: &Attempt) -> Vec<Trouble> {
        let mut troubles = Vec::new();
        let mut causes = vec![None; part.members.len()];
        for body in &attempt.bodies {
            causes[body.slot] =
                body.at_limit.then_some(Reason::DeviationLimit).or(body.at_floor.then_some(Reason::WouldDamage));
        }
        for (&index, (figures, strain)) in part.goals.iter().zip(&attempt.goals) {
            let goal = &self.goals[index];
            let Some(order) = goal.missed(figures, &self.task.gauge) else { continue };
            let worst = figures.asked(&goal.link, order);
            let cause = goal.link.pieces().find_map(|piece| causes[part.slot(piece)]);
            let reason = if worst.value.is_finite() { cause } else { Some(Reason::NoNormal) };
            troubles.push(Trouble { goal: index, order, at: worst.at, strain: *strain, reason });
        }
        // Damage beside a missed goal is that goal's doing. Elsewhere the goal that pulls hardest is blamed.
        let missed: Vec<usize> = troubles.iter().map(|trouble| trouble.goal).collect();
        let rippled = if missed.is_empty() { self.rippled(part, attempt) } else { Vec::new() };
        for body in attempt.bodies.iter().filter(|body| body.health != Health::Sound || rippled.contains(&body.slot)) {
            let piece = part.members[body.slot].piece;
            if self.goals_of(piece).all(|goal| missed.binary_search(&goal).is_err()) {
                let reason =
                    Some(if body.health == Health::Strayed { Reason::DeviationLimit } else { Reason::WouldDamage });
                let trouble = |goal: usize| {
                    let order = self.goals[goal].highest_work(&self.task.gauge).unwrap_or(0);
                    let strain = attempt.goals[part.goals.partition_point(|&other| other < goal)].1;
                    Trouble {
                        goal,
                        order,
                        at: self.goals[goal].start.asked(&self.goals[goal].link, order).at,
                        strain,
                        reason,
                    }
                };
                let blame = |a: &Trouble, b: &Trouble| {
                    self.can_give_up(*a).cmp(&self.can_give_up(*b)).then(a.strain.total_cmp(&b.strain))
                };
                troubles.extend(self.goals_of(piece).map(trouble).max_by(blame));
            }
        }
        troubles
    }

    /// The members that gained most bending, if the part gained more than smoothing its joints accounts for.
    fn rippled(&self, part: &Part, attempt: &Attempt) -> Vec<usize> {
        let gain = |body: &BodyState| body.bending[1] - body.bending[0];
        let before: f64 = attempt.bodies.iter().map(|body| body.bending[0]).sum();
        let needed: f64 = part.goals.iter().map(|&goal| self.bending_needed(goal)).sum();
        if super::knob("TRACE", 0.0) > 0.0 {
            eprintln!("   needed {needed:.3} gain {:.3}", attempt.bodies.iter().map(gain).sum::<f64>());
        }
        if attempt.bodies.iter().map(gain).sum::<f64>() <= (super::knob("BEND", 0.08) * before).max(needed) + 1e-9 {
            return Vec::new();
        }
        let largest = attempt.bodies.iter().map(gain).fold(0.0, f64::max);
        attempt.bodies.iter().filter(|body| gain(body) >= 0.3 * largest).map(|body| body.slot).collect()
    }

    /// About how much bending it takes to remove a goal's kink.
    fn bending_needed(&self, goal: usize) -> f64 {
        let goal = &self.goals[goal];
        if goal.link.is_parametric(1) && goal.demands[1] == Demand::Meet {
            return f64::INFINITY;
        }
        let angle = goal.start.geometric[1].value;
        if goal.demands[1] == Demand::Meet && angle.is_finite() { 20.0 * angle * angle } else { 0.0 }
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

    /// The freedom of a piece, if it may be given more. A pin inside the net would lose its meaning.
    fn freedom(&mut self, piece: usize) -> Option<Freedom<'_>> {
        let input = self.task.nets[piece];
        let is_corner = |point: usize| {
            (0..2 * input.axes())
                .any(|side| (0..2).any(|end| Edge::whole(piece, input, side).corner_point(input, end) == Some(point)))
        };
        let is_free = !self.pieces[piece].is_locked && self.pins.points(piece).all(is_corner);
        is_free.then(|| Freedom { input, refined: &mut self.pieces[piece].refined, options: self.task.options })
    }

    /// Applies `change` to each side of a goal that may be given freedom, and says whether it changed any.
    fn on_each_side(&mut self, goal: usize, change: impl Fn(&mut Freedom, Edge) -> Result<bool>) -> Result<bool> {
        let mut changed = false;
        for edge in self.goals[goal].link.edges() {
            if let Some(mut freedom) = self.freedom(edge.piece) {
                changed |= change(&mut freedom, edge)?;
            }
        }
        Ok(changed)
    }

    /// Raises the degree across a seam until its rows of control points are not also those of the edge opposite.
    fn make_room_across(&mut self, goal: usize) -> Result<()> {
        for edge in self.goals[goal].link.edges().filter(|_| !self.goals[goal].link.is_inner()).collect::<Vec<_>>() {
            let rows = |side: usize| {
                let there = self.goals_of(edge.piece).map(|goal| &self.goals[goal]);
                let there =
                    there.filter(|goal| goal.link.edges().any(|other| (other.piece, other.side) == (edge.piece, side)));
                there.map(|goal| goal.order() + 1).max().unwrap_or(1)
            };
            let (rows, basis) = (rows(edge.side) + rows(edge.side ^ 1), &self.net(edge.piece).bases[edge.across()]);
            let degree = basis.degree() + rows.saturating_sub(basis.count()).div_ceil(basis.span_count());
            self.freedom(edge.piece).map(|mut freedom| freedom.raise(edge.across(), degree)).transpose()?;
        }
        Ok(())
    }

    /// Gives the two sides of a seam one degree and the same knots along it.
    fn conform(&mut self, goal: usize) -> Result<bool> {
        let (link, gauge) = (self.goals[goal].link.clone(), self.task.gauge);
        let Partner::Edge { edge: b, in_step } = link.b else { return Ok(false) };
        let mut changed = false;
        // The first side again, since the second may have risen to a degree that repeats its knots.
        for (edge, other) in [(link.a, b), (b, link.a), (link.a, b)] {
            let other_net = self.net(other.piece).clone();
            if let Some(mut freedom) = self.freedom(edge.piece) {
                changed |= freedom.conform(edge, other, &other_net, &gauge, in_step)?;
            }
        }
        Ok(changed)
    }

    fn raise_degree(&mut self, _: &Part, trouble: Trouble) -> Result<bool> {
        let conformed = !self.task.has_curves() && self.conform(trouble.goal)?;
        let step = if self.task.has_curves() && self.round < 3 { 1 } else { 2 };
        // Both ways to one degree, and no further than a step above the lower of the two.
        Ok(self.on_each_side(trouble.goal, |freedom, edge| {
            let (bases, most) = (&freedom.net().bases[..freedom.net().axes()], freedom.options.max_degree);
            let open = bases.iter().filter(|basis| basis.is_refinable() && basis.degree() < most);
            let degree = open.map(|basis| basis.degree().max(2 * step - 1) + step).min().unwrap_or(0);
            Ok(freedom.raise(edge.across(), degree)? | freedom.raise(edge.along(), degree)?)
        })? | conformed)
    }

    /// Lets the pieces beside a goal's own move too.
    fn widen(&mut self, part: &Part, trouble: Trouble) -> Result<bool> {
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
        Ok(widened)
    }

    /// Halves the span along the seam in which it is worst, and the span across that touches it.
    fn add_knots(&mut self, _: &Part, trouble: Trouble) -> Result<bool> {
        let order = self.task.options.target.order().min(3).max(self.goals[trouble.goal].order());
        let split = self.on_each_side(trouble.goal, |freedom, edge| {
            let along = freedom.split(edge.along(), edge.parameter(trouble.at), order)?;
            let basis = &freedom.net().bases[edge.across()];
            let is_tight = trouble.order > 0 && (freedom.net().is_curve() || basis.count() < 2 * order + 4);
            let inside = basis.breaks()[edge.span(freedom.net())];
            Ok(along | (is_tight && freedom.split(edge.across(), inside, order)?))
        })?;
        Ok(split && (self.task.has_curves() || self.conform(trouble.goal)? || split))
    }

    /// Makes a rippled surface resist a change of curvature.
    fn stiffen(&mut self, part: &Part, trouble: Trouble) -> Result<bool> {
        let mut stiffened = false;
        if trouble.reason == Some(Reason::WouldDamage) && !self.task.has_curves() {
            for piece in self.goals[trouble.goal].link.pieces().filter(|&piece| part.members[part.slot(piece)].moves) {
                let stiffness = &mut self.pieces[piece].stiffness;
                stiffened |= *stiffness < 10.0;
                *stiffness = (*stiffness * 30.0).clamp(1.0, 30.0);
            }
        }
        Ok(stiffened)
    }

    /// Only what did not hold at the start can be given up.
    fn can_give_up(&self, trouble: Trouble) -> bool {
        let goal = &self.goals[trouble.goal];
        goal.highest_work(&self.task.gauge).is_some_and(|order| order >= trouble.order)
    }

    /// Gives up an order of a goal, or else leaves its pieces as they were.
    fn give_up(&mut self, part: &Part, attempt: &Attempt, trouble: Trouble) {
        let goal = &self.goals[trouble.goal];
        let is_held = |piece: usize| self.pins.has_any(piece);
        let (hold, far_ends) = (self.task.options.hold, self.task.options.keep_far_ends.is_some());
        let reason = trouble.reason.unwrap_or(if attempt.was_cut_short {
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
