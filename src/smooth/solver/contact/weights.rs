//! Raising a contact's weights, and letting go when that does not help.

use super::{Contact, FIGURES, FIRST_WEIGHT, Spot};
use crate::continuity::{Figures, ORDERS};
use crate::smooth::goal::Demand;
use crate::smooth::solver::attempt::Release;
use crate::smooth::solver::holds::RIGID;
use crate::smooth::solver::station::Cluster;

/// Weights that rise on a schedule end here, and polishing does the rest.
const HEAVIEST: f64 = 1e8;
/// Beside a pole a figure answers to moves so small that its weight must go higher.
const HEAVIEST_ON_DEMAND: f64 = 1e11;
/// The orders that a goal still pursues, once it has let go of one, start again from here.
const FRESH_WEIGHT: f64 = 1e4;
/// The goals beside it start again from here.
const RELAXED_WEIGHT: f64 = 1e3;
/// No goal is worth moving by this share of its pieces' size, unless that achieves it.
const UNREASONABLE_MOVE: f64 = 0.2;

/// Where a contact is worst, and its figure there over the most allowed.
struct Fault {
    at: f64,
    excess: f64,
}

impl Contact<'_> {
    /// Raises the weights that are too light, and says whether any could still rise. `is_pressed` says that some
    /// contact is over a limit.
    pub fn raise_weights(&mut self, is_pressed: bool, most_rise: f64) -> bool {
        let mut raised = false;
        for figure in 0..FIGURES {
            let worst = self.spots.iter().map(|spot| spot.excess[figure]).fold(0.0, f64::max);
            let (is_scheduled, heaviest) =
                (self.is_scheduled(figure), if figure == 0 { 1e3 * RIGID } else { HEAVIEST_ON_DEMAND });
            // What is all but over its limit would be the next to hold the attempt up.
            let near = if is_pressed && self.goal.demands.get(figure) == Some(&Demand::Meet) { 0.8 } else { 1.0 };
            for spot in &mut self.spots {
                let (excess, weight) = (spot.excess[figure], &mut spot.weights[figure]);
                let next = if is_scheduled {
                    (*weight * 30.0).min(HEAVIEST)
                } else if *weight == 0.0 {
                    if excess > 1.0 { FIRST_WEIGHT } else { 0.0 }
                } else {
                    // The whole seam stiffens a little too, or the fault only moves along it.
                    let own = if excess > near { (excess / 0.5).powi(2) } else { 1.0 };
                    (*weight * own.max(worst / near).clamp(1.0, most_rise)).min(heaviest)
                };
                if next > *weight && (spot.leverage[figure].is_some() || *weight == 0.0) {
                    (*weight, raised) = (next, true);
                }
            }
        }
        self.raises += usize::from(raised);
        raised
    }

    /// Takes back most of what a conflict beside it has added to its weights.
    pub fn relax(&mut self) {
        for figure in 1..ORDERS {
            let most = if self.is_scheduled(figure) { f64::INFINITY } else { RELAXED_WEIGHT };
            self.spots.iter_mut().for_each(|spot| spot.weights[figure] = spot.weights[figure].min(most));
        }
    }

    /// The weight with which an order from 1 starts.
    pub(super) fn first_weight(&self, order: usize) -> f64 {
        match self.goal.demands[order] {
            Demand::Meet if self.link.is_parametric(order) => RIGID,
            Demand::Meet => FIRST_WEIGHT,
            // A guard costs nothing until it is needed.
            _ => 0.0,
        }
    }

    /// Takes back what the weights have risen by.
    pub fn reset_weights(&mut self) {
        self.raises = 0;
        for figure in 1..ORDERS {
            let first = self.first_weight(figure);
            self.spots.iter_mut().for_each(|spot| spot.weights[figure] = first);
        }
    }

    /// Whether the weights that rise on a schedule have got there.
    fn is_rigid(&self) -> bool {
        let is_rigid = |spot: &Spot, figure: usize| spot.leverage[figure].is_none() || spot.weights[figure] >= HEAVIEST;
        (0..ORDERS)
            .filter(|&figure| self.is_scheduled(figure))
            .all(|figure| self.spots.iter().all(|spot| is_rigid(spot, figure)))
    }

    /// Whether the stations ask for nothing more.
    pub fn is_content(&self) -> bool {
        self.worst_excess() <= 1.0 && self.is_rigid()
    }

    /// The largest figure over its limit, among those that weights on demand can change.
    pub fn worst_excess(&self) -> f64 {
        self.worst_of(|figure| !self.is_scheduled(figure)).excess
    }

    /// The largest figure over its limit, among those that any move can change.
    fn worst(&self) -> Fault {
        self.worst_of(|_| true)
    }

    fn worst_of(&self, counts: impl Fn(usize) -> bool) -> Fault {
        let mut worst = Fault { at: 0.0, excess: 0.0 };
        for figure in (0..FIGURES).filter(|&figure| counts(figure)) {
            for spot in self.spots.iter().filter(|spot| spot.leverage[figure].is_some() || spot.weights[figure] == 0.0)
            {
                if spot.excess[figure] > worst.excess {
                    worst = Fault { at: spot.fraction, excess: spot.excess[figure] };
                }
            }
        }
        worst
    }

    /// Whether a step that would leave this sum of squares shows the goal to be out of reach: the minimum would
    /// rather pay that than move by a good part of the pieces' size.
    pub fn is_hopeless(&self, forecast: f64) -> bool {
        let remaining = (forecast / self.strain).min(1.0).sqrt();
        self.raises > 3 && forecast > (UNREASONABLE_MOVE * self.size).powi(2) && self.worst().excess * remaining > 2.0
    }

    /// Whether any station is over its limit.
    pub fn is_unmet(&self) -> bool {
        self.worst().excess > 1.0
    }

    /// Whether the stations show a fault that a full measurement bears out.
    pub fn is_defeated(&self, figures: &Figures) -> bool {
        self.is_unmet() && self.goal.missed(figures, self.gauge).is_some()
    }

    /// The order to let go of first: a gap that is far from closed, or else the highest that needs work.
    pub fn releasable_order(&self) -> Option<usize> {
        let is_open = self.goal.missed(&self.goal.start, self.gauge) == Some(0) && !self.is_merged;
        let gap_is_stuck = is_open && self.worst_of(|figure| figure == 0).excess > 100.0;
        if gap_is_stuck { Some(0) } else { self.goal.next_to_go(self.gauge).filter(|&order| order > 0 || is_open) }
    }

    /// Asks no more of that order than to be no worse than at the start.
    pub fn let_go(&mut self, presses: [bool; 2], clusters: &[Cluster]) {
        let Some(order) = self.releasable_order() else { return };
        let Fault { at, excess } = self.worst();
        let order_so_far = self.release.map_or(order, |release| release.order.min(order));
        (self.release, self.raises) = (Some(Release { order: order_so_far, at, excess, presses }), 0);
        self.goal.to_mut().let_go(order);
        for index in 0..self.spots.len() {
            let kept_gap = self.gap_to_keep(&self.spots[index], &clusters[self.spots[index].cluster]);
            let spot = &mut self.spots[index];
            spot.kept_gap = kept_gap;
            for figure in 1..ORDERS {
                let most = if self.goal.demands[figure] == Demand::Meet { FRESH_WEIGHT } else { 0.0 };
                spot.weights[figure] = spot.weights[figure].min(most);
            }
        }
    }
}
