//! What is wanted of each link.

use super::report::{JointKind, Reason};
use crate::continuity::{Figures, Gauge, Link, ORDERS};
use crate::memory::{Boxed, List, list};

/// A seam that is out of tolerance anyway counts as no worse within this share of the tolerance. Beside pinned patches
/// its figure may be as low as it gets, and with no leeway at all, nothing near it could move.
const LEEWAY: f64 = 0.002;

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
    /// Above the crease angle, so that smoothing the result again finds the same corners.
    StaySharp,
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
    /// The fraction of the seam at which it is to stay sharp, if that is demanded.
    pub sharp_at: f64,
    /// Whether it is known what can be done for its tangent, so that only the higher orders may still give way.
    pub is_tangent_settled: bool,
    /// Why a demand was lowered.
    pub reason: Option<Reason>,
}

impl Goal {
    /// A goal to meet the link's target.
    pub fn smooth(link: Link, entry: Option<Entry>, start: Figures, exact: bool) -> Self {
        let demands = std::array::from_fn(|order| if order <= link.order() { Demand::Meet } else { Demand::Nothing });
        Self {
            link,
            role: Role::Smooth,
            entry,
            start,
            end: None,
            demands,
            exact,
            sharp_at: 0.0,
            is_tangent_settled: false,
            reason: None,
        }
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

    /// The order to let go of next, if the goal is in the way.
    pub fn next_to_go(&self, gauge: &Gauge) -> Option<usize> {
        if !self.is_tangent_settled {
            return self.highest_work(gauge);
        }
        // The curvature at a kink says little, and is not worth a tangent.
        let has_guard = self.order() >= 2 && !self.start.holds(&self.link, 1, gauge);
        let pursued = (2..ORDERS).rfind(|&order| self.demands[order] == Demand::Meet);
        self.highest_work(gauge).filter(|&order| order >= 2).or(has_guard.then(|| pursued.unwrap_or(2)))
    }

    /// The highest order with a demand.
    pub fn order(&self) -> usize {
        self.demands.iter().rposition(|&demand| demand != Demand::Nothing).unwrap_or(0)
    }

    /// The largest figure that satisfies a demand to meet, or to be no worse.
    pub fn limit(&self, order: usize, gauge: &Gauge) -> f64 {
        let (tolerance, start) = (gauge.tolerances[order], self.start.asked(&self.link, order).value);
        match self.demands[order] {
            Demand::NoWorse if order == 0 => start + tolerance,
            Demand::NoWorse if self.exact || start <= tolerance => tolerance.max(start * (1.0 + 1e-10)),
            Demand::NoWorse => start + LEEWAY * tolerance,
            _ => tolerance,
        }
    }

    /// Whether these figures satisfy the demand of one order. Sharpness is the caller's to check.
    pub fn satisfies(&self, order: usize, figures: &Figures, gauge: &Gauge) -> bool {
        match self.demands[order] {
            Demand::Meet => figures.holds(&self.link, order, gauge) && (figures.exact[order] || !self.exact),
            Demand::NoWorse => figures.asked(&self.link, order).value <= self.limit(order, gauge),
            Demand::Nothing | Demand::StaySharp => true,
        }
    }

    /// The first order whose demand these figures miss.
    pub fn missed(&self, figures: &Figures, gauge: &Gauge) -> Option<usize> {
        (0..ORDERS).find(|&order| !self.satisfies(order, figures, gauge))
    }

    /// Whether something must move for this goal.
    pub fn needs_work(&self, gauge: &Gauge) -> bool {
        self.missed(&self.start, gauge).is_some()
    }

    /// Lets go of an order for good.
    pub fn give_up(&mut self, order: usize, reason: Reason) {
        self.let_go(order);
        self.reason = Some(reason);
    }

    /// Stops pursuing an order, and those that rest on it. Tangents can still agree across a gap.
    pub fn let_go(&mut self, order: usize) {
        if self.is_tangent_settled && order >= 2 && self.demands[order] == Demand::NoWorse {
            return self.demands[order..].fill(Demand::Nothing);
        }
        let end = if order == 0 { 1 } else { ORDERS };
        for demand in self.demands[order..end].iter_mut().filter(|demand| **demand == Demand::Meet) {
            *demand = Demand::NoWorse;
        }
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
