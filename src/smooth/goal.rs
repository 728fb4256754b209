//! What is wanted of each link.

use super::report::{JointKind, Reason};
use crate::continuity::{DEFAULT_GAP, Figures, Gauge, Link, ORDERS};
use crate::memory::{Boxed, List, list};

/// A seam that is out of tolerance anyway counts as no worse within this share of the tolerance. Beside pinned patches
/// its figure may be as low as it gets, and with no leeway at all, nothing near it could move.
pub(super) const LEEWAY: f64 = 0.002;

/// Why a link takes part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// It is to meet its target.
    Smooth,
    /// It was found, and is sharp: it is closed, and stays a corner.
    Crease,
    /// Nothing was asked of it: it keeps the order that it has.
    Keep,
}

/// What is wanted of one figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Demand {
    Nothing,
    /// Within tolerance, or at rounding error if the goal is exact.
    Meet,
    /// No worse than at the start.
    NoWorse,
}

/// How a link appears in the report. A seam of separate stretches has one entry, and a goal for each stretch.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub kind: JointKind,
    /// Counts the neighbour or the mirror, if the other side is one.
    pub number: u32,
    /// Whether this goal is a further stretch of the one before.
    pub continues: bool,
}

impl Entry {
    pub fn new(kind: JointKind, number: usize) -> Self {
        Self { kind, number: number as u32, continues: false }
    }
}

/// A link, and what is wanted of it.
#[derive(Clone, Debug)]
pub(super) struct Goal {
    pub link: Link,
    pub role: Role,
    pub entry: Option<Entry>,
    /// The figures of the shape that smoothing starts from.
    pub start: Figures,
    /// The figures of the final shape, if the method has measured them. The report then does not.
    pub end: Option<Boxed<Figures>>,
    pub demands: [Demand; ORDERS],
    /// Whether to meet means to rounding error, as it does between curves.
    pub exact: bool,
    /// Why a demand was lowered.
    pub reason: Option<Reason>,
}

impl Goal {
    /// A goal to meet the link's target.
    pub fn smooth(link: Link, entry: Option<Entry>, start: Figures, exact: bool) -> Self {
        let demands = std::array::from_fn(|order| if order <= link.order() { Demand::Meet } else { Demand::Nothing });
        Self { link, role: Role::Smooth, entry, start, end: None, demands, exact, reason: None }
    }

    /// The goal of a found joint that is too sharp to smooth.
    pub fn into_crease(self) -> Self {
        Self { role: Role::Crease, ..self.gap_alone() }
    }

    /// The goal to keep as much of the target as already holds. A gap does not undo a tangent.
    pub fn into_kept(mut self, gauge: &Gauge) -> Self {
        let holds = |order: usize| order <= self.link.order() && self.start.holds(&self.link, order, gauge);
        let kept = (1..ORDERS).take_while(|&order| holds(order)).count();
        self.demands[0] = if holds(0) { Demand::Meet } else { Demand::NoWorse };
        self.demands[kept + 1..].fill(Demand::Nothing);
        self.exact &= self.start.exact[..=kept].iter().all(|&exact| exact);
        Self { role: Role::Keep, ..self }
    }

    /// The goal with no demand but on its gap.
    pub fn gap_alone(mut self) -> Self {
        self.demands[1..].fill(Demand::Nothing);
        self
    }

    /// The highest order for which something must move.
    pub fn highest_work(&self, gauge: &Gauge) -> Option<usize> {
        (0..ORDERS).rfind(|&order| !self.satisfies(order, &self.start, gauge))
    }

    /// The highest order with a demand.
    pub fn order(&self) -> usize {
        self.demands.iter().rposition(|&demand| demand != Demand::Nothing).unwrap_or(0)
    }

    /// The largest figure that satisfies a demand to meet, or to be no worse.
    pub fn limit(&self, order: usize, gauge: &Gauge) -> f64 {
        let (tolerance, start) = (gauge.tolerances[order], self.start.asked(&self.link, order).value);
        match self.demands[order] {
            // A share of the default tolerance would be lost in rounding.
            Demand::NoWorse if order == 0 => {
                tolerance.max(start + (LEEWAY * tolerance).max(tolerance.min(DEFAULT_GAP * gauge.diagonal)))
            }
            Demand::NoWorse if self.exact || start <= tolerance => tolerance.max(start * (1.0 + 1e-10)),
            Demand::NoWorse => start + LEEWAY * tolerance,
            _ => tolerance,
        }
    }

    /// Whether these figures satisfy the demand of one order.
    pub fn satisfies(&self, order: usize, figures: &Figures, gauge: &Gauge) -> bool {
        match self.demands[order] {
            Demand::Meet => figures.holds(&self.link, order, gauge) && (figures.exact[order] || !self.exact),
            Demand::NoWorse => figures.asked(&self.link, order).value <= self.limit(order, gauge),
            Demand::Nothing => true,
        }
    }

    /// Whether it is to meet an order that it does not have yet. What agrees across a kink does so by chance.
    pub fn seeks(&self, order: usize, gauge: &Gauge) -> bool {
        self.demands[order] == Demand::Meet
            && (order.min(1)..=order).any(|own| !self.satisfies(own, &self.start, gauge))
    }

    /// The geometric figure of an order at the start, if that order is to be met; else zero.
    pub fn to_mend(&self, order: usize) -> f64 {
        if self.demands[order] == Demand::Meet { self.start.geometric[order].value } else { 0.0 }
    }

    /// The first order whose demand these figures miss.
    pub fn missed(&self, figures: &Figures, gauge: &Gauge) -> Option<usize> {
        (0..ORDERS).find(|&order| !self.satisfies(order, figures, gauge))
    }

    /// Whether these figures would do, once the goal had given up what they miss.
    pub fn is_no_worse(&self, figures: &Figures, gauge: &Gauge) -> bool {
        let mut goal = self.clone();
        for order in (0..ORDERS).filter(|&order| !self.satisfies(order, figures, gauge)) {
            goal.give_up(order, Reason::TimeLimit, gauge);
        }
        goal.missed(figures, gauge).is_none()
    }

    /// How many demands these figures meet, or meet exactly, that the start did not.
    pub fn gain(&self, figures: &Figures, gauge: &Gauge) -> usize {
        let met =
            |order, figures: &Figures| (figures.holds(&self.link, order, gauge), self.satisfies(order, figures, gauge));
        (0..ORDERS)
            .filter(|&order| self.demands[order] == Demand::Meet && met(order, figures) > met(order, &self.start))
            .count()
    }

    /// Whether it is a crease that would be smoothed, were it less sharp.
    pub fn is_crease_left(&self) -> bool {
        self.role == Role::Crease && self.order() == 0 && self.link.order() > 0
    }

    /// Makes a crease seek its link's target after all.
    pub fn seek_target(&mut self) {
        self.demands[1..=self.link.order()].fill(Demand::Meet);
    }

    /// Whether something must move for this goal.
    pub fn needs_work(&self, gauge: &Gauge) -> bool {
        self.missed(&self.start, gauge).is_some()
    }

    /// Stops seeking an order, and those that rest on it. Tangents can still agree across a gap.
    pub fn give_up(&mut self, order: usize, reason: Reason, gauge: &Gauge) {
        // The curvature across a kink says little, and is not worth a tangent.
        let is_kinked = !self.start.holds(&self.link, 1, gauge);
        for own in (order..if order == 0 { 1 } else { ORDERS }).filter(|&own| own <= self.link.order()) {
            if self.demands[own] == Demand::Meet {
                self.demands[own] = if own > 1 && is_kinked { Demand::Nothing } else { Demand::NoWorse };
            }
        }
        self.reason = Some(reason);
    }
}

/// The goals on each piece.
pub(super) struct Incidence {
    /// Where each piece's goals start, and last their number.
    starts: List<usize>,
    goals: List<usize>,
}

impl Incidence {
    pub fn new(pieces: usize, goals: &[Goal]) -> Self {
        let pairs = goals.iter().enumerate().flat_map(|(index, goal)| {
            let other = goal.link.b_edge().map(|edge| edge.piece).filter(|&piece| piece != goal.link.a.piece);
            [goal.link.a.piece].into_iter().chain(other).map(move |piece| (piece, index))
        });
        let mut starts = list![0; pieces + 1];
        pairs.clone().for_each(|(piece, _)| starts[piece + 1] += 1);
        (0..pieces).for_each(|piece| starts[piece + 1] += starts[piece]);
        let (mut places, mut goals) = (starts.clone(), list![0; starts[pieces]]);
        for (piece, goal) in pairs {
            goals[places[piece]] = goal;
            places[piece] += 1;
        }
        Self { starts, goals }
    }

    /// Rising.
    pub fn goals_of(&self, piece: usize) -> &[usize] {
        &self.goals[self.starts[piece]..self.starts[piece + 1]]
    }
}
