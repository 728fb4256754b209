//! Deciding which pieces get a higher degree or more knots, and where.

use super::attempt::{Attempt, GoalState};
use super::freedom::Freedom;
use super::part::Part;
use super::plan::Plan;
use super::trouble::Trouble;
use crate::continuity::{Edge, Partner};
use crate::error::Result;
use crate::geometry::Net;
use crate::memory::List;
use crate::smooth::goal::Demand;

/// A patch that moves further than this share of the model, for no kink that explains it, lacks freedom.
const STRAINED: f64 = 4e-4;
/// So many times that is worth any freedom that the caller allows.
const OVERSTRAINED: f64 = 7.0;
/// Removing a kink moves a patch by about this share of its size, for each radian.
const MOVE_PER_KINK: f64 = 0.05;
/// A curve lacks freedom if a control point moves by this share of its size.
const STRAINED_CURVE: f64 = 0.15;
/// At this degree the two ends of a curve no longer compete for G2.
const EASY_CURVE: usize = 5;
/// A gap may widen unseen by this share of the model.
const UNSEEN_GAP: f64 = 5e-7;
/// A relative step in curvature above this strains any patch whose seams compete.
const LARGE_STEP: f64 = 0.1;

impl Plan<'_> {
    /// Gives the sides of a seam the freedom that they plainly lack. `missed` is the first order that needs work.
    pub fn refine_ahead(&mut self, index: usize, missed: usize) -> Result<()> {
        if missed == 0 {
            self.conform(index)?;
        }
        self.make_room_across(index)?;
        let goal = &self.goals[index];
        if goal.demands[2] == Demand::Meet && goal.start.geometric[2].value > LARGE_STEP {
            goal.link.pieces().try_for_each(|piece| self.ease(piece).map(drop))?;
        }
        Ok(())
    }

    /// Applies a change of freedom for a trouble's sake, in a way that can be taken back. Says whether it did any.
    pub fn lend_freedom(&mut self, trouble: Trouble, change: fn(&mut Self, Trouble) -> Result<bool>) -> Result<bool> {
        let before: List<_> =
            self.goals[trouble.goal].link.pieces().map(|piece| (piece, self.pieces[piece].refined.clone())).collect();
        let changed = change(self, trouble)?;
        for (piece, net) in before {
            if net != self.pieces[piece].refined {
                self.pieces[piece].loans.push((trouble.goal, net));
            }
        }
        Ok(changed)
    }

    /// Takes from a goal's pieces the control points that they last got for goals since given up. Says whether
    /// there were any.
    pub fn take_back_freedom(&mut self, goal: usize) -> bool {
        let mut has_taken = false;
        for piece in self.goals[goal].link.pieces() {
            let state = &mut self.pieces[piece];
            while let Some((_, net)) = state.loans.pop_if(|loan| self.goals[loan.0].reason.is_some()) {
                (state.refined, has_taken) = (net, true);
            }
        }
        has_taken
    }

    /// On each patch that has moved very far, the goal that pulls hardest. Freedom is all that these may get.
    pub fn overstrained(&self, part: &Part, attempt: &Attempt) -> List<Trouble> {
        let troubles = attempt.bodies.iter().filter_map(|body| {
            let piece = part.members[body.slot].piece;
            let excess = self.overstrain(piece, body.deviation);
            let blamed = (excess > 1.0).then(|| self.blame(part, attempt, piece));
            blamed.flatten().map(|trouble| Trouble { excess, ..trouble })
        });
        troubles.collect()
    }

    /// The seams that paid for their tangent with a wider gap, as a loose tolerance allows. They too may get freedom.
    pub fn widened(&self, part: &Part, attempt: &Attempt) -> List<Trouble> {
        let trouble = |(&goal, state): (&usize, &GoalState)| {
            let (start, now) = (self.goals[goal].start.geometric[0].value, state.figures.geometric[0]);
            let excess = now.value / (start + UNSEEN_GAP * self.task.gauge.diagonal);
            let trouble =
                Trouble { goal, order: 0, at: now.at, excess, strain: 0.0, reason: None, was_released: false };
            (excess > 1.0).then_some(trouble)
        };
        part.goals.iter().zip(&attempt.goals).filter_map(trouble).collect()
    }

    /// Above 1 if a patch whose seams compete has moved very far.
    pub fn overstrain(&self, piece: usize, deviation: f64) -> f64 {
        if self.easy_degree(piece) > 0 { self.strain(piece, deviation) / OVERSTRAINED } else { 0.0 }
    }

    /// How many times further a patch has moved than a little, or than it takes to remove its kinks.
    pub fn strain(&self, piece: usize, deviation: f64) -> f64 {
        let smoothed =
            self.goals_of(piece).map(|goal| &self.goals[goal]).filter(|goal| goal.demands[1] == Demand::Meet);
        let angle = smoothed.map(|goal| goal.start.geometric[1].value).fold(0.0, f64::max);
        deviation / (STRAINED * self.task.gauge.diagonal).max(MOVE_PER_KINK * angle * self.task.sizes[piece])
    }

    pub fn can_ease(&self, piece: usize) -> bool {
        let (net, degree) = (self.net(piece), self.easy_degree(piece));
        self.may_refine(piece) && (0..2).any(|axis| net.is_refinable(axis) && net.bases[axis].count() <= degree)
    }

    /// Raises a patch until it has as many control points as a Bézier patch of its easy degree.
    pub fn ease(&mut self, piece: usize) -> Result<bool> {
        let easy = self.easy_degree(piece);
        let Some(mut freedom) = self.freedom(piece) else { return Ok(false) };
        (0..2).try_fold(false, |raised, axis| {
            let basis = &freedom.net().bases[axis];
            let degree = basis.degree() + (easy + 1).saturating_sub(basis.count()).div_ceil(basis.span_count());
            Ok(freedom.raise(axis, degree)? | raised)
        })
    }

    /// Whether a curve has had to move far, for no kink that explains it, and a higher degree is to be had.
    pub fn is_curve_strained(&self, piece: usize, moved: &Net) -> bool {
        let net = self.net(piece);
        if net.count() > self.task.options.max_degree.min(EASY_CURVE) || !net.is_refinable(0) || !self.may_refine(piece)
        {
            return false;
        }
        let goals =
            || self.goals_of(piece).map(|goal| &self.goals[goal]).filter(|goal| goal.demands[1] == Demand::Meet);
        let angle = goals().map(|goal| goal.start.geometric[1].value).fold(0.0, f64::max);
        let most = (STRAINED_CURVE + angle) * self.task.sizes[piece];
        goals().all(|goal| !goal.link.is_parametric(1))
            && goals().any(|goal| goal.demands[2] == Demand::Meet)
            && net.points().zip(moved.points()).any(|(from, to)| (to - from).norm() > most)
    }

    /// Raises a curve that is strained, and says whether it was.
    pub fn ease_curve(&mut self, piece: usize, moved: &Net) -> Result<bool> {
        let is_strained = self.is_curve_strained(piece, moved);
        self.freedom(piece).filter(|_| is_strained).map_or(Ok(false), |mut freedom| freedom.raise(0, EASY_CURVE))
    }

    pub fn raise_degree(&mut self, trouble: Trouble) -> Result<bool> {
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

    /// Halves the span along the seam in which it is worst, and the span across that touches it.
    pub fn add_knots(&mut self, trouble: Trouble) -> Result<bool> {
        let order = self.task.options.target.order().min(3).max(self.goals[trouble.goal].order());
        let split = self.on_each_side(trouble.goal, |freedom, edge| {
            let along = freedom.split(edge.along(), edge.parameter(trouble.at), order)?;
            let basis = &freedom.net().bases[edge.across()];
            let is_tight = trouble.order > 0 && (freedom.net().is_curve() || basis.count() < 2 * order + 4);
            let inside = basis.breaks()[edge.span(freedom.net())];
            Ok(along | (is_tight && freedom.split(edge.across(), inside, order)?))
        })?;
        if split && !self.task.has_curves() {
            self.conform(trouble.goal)?;
        }
        Ok(split)
    }

    /// The degree at which the seams of a patch no longer compete for its control points. With one seam, or with
    /// linear conditions, any degree is as good.
    fn easy_degree(&self, piece: usize) -> usize {
        let goals = self.goals_of(piece).map(|goal| &self.goals[goal]);
        let orders: List<usize> = goals
            .filter(|goal| goal.order() > 0 && !goal.link.is_parametric(1) && !goal.link.is_inner())
            .map(|goal| goal.order().max(2))
            .collect();
        let is_crowded = orders.len() > 1 && !self.task.has_curves();
        orders
            .into_iter()
            .max()
            .filter(|_| is_crowded)
            .map_or(0, |order| (2 * order + 1).min(self.task.options.max_degree))
    }

    /// Whether a piece may be given more control points. A pin inside the net would lose its meaning.
    fn may_refine(&self, piece: usize) -> bool {
        let input = self.task.nets[piece];
        let is_corner = |point: usize| {
            (0..2 * input.axes())
                .any(|side| (0..2).any(|end| Edge::whole(piece, input, side).corner_point(input, end) == Some(point)))
        };
        !self.pieces[piece].is_locked && self.pins.points(piece).all(is_corner)
    }

    fn freedom(&mut self, piece: usize) -> Option<Freedom<'_>> {
        let (input, is_free) = (self.task.nets[piece], self.may_refine(piece));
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
        for edge in self.goals[goal].link.edges().filter(|_| !self.goals[goal].link.is_inner()).collect::<List<_>>() {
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
}
