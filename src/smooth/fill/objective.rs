//! What a fill costs: its own unfairness, and its misses at the sides.
//!
//! Fairness is the curvature and its change, squared and summed over the hole. A plane, a cylinder and a sphere all
//! rest under it.

use std::cell::OnceCell;

use super::corners::Wishes;
use super::graph::{Graph, Series, jet};
use super::hole::{Station, lengths};
use super::miss::Miss;
use super::settings::*;
use crate::brep::Sheet;
use crate::geometry::{Site, Surface};
use crate::memory::List;

/// The order of each entry of a series, and how often it stands in its tensor.
const ENTRIES: [(usize, f64); 10] =
    [(0, 1.0), (1, 1.0), (1, 1.0), (2, 1.0), (2, 2.0), (2, 1.0), (3, 1.0), (3, 3.0), (3, 3.0), (3, 1.0)];

/// A surface, with all that the objective reads of it.
pub(super) struct State {
    pub surface: Surface,
    /// Each lies at its foot on the surface.
    pub stations: List<Station>,
    pub misses: List<Miss>,
    /// The sites inside the hole, each with its area in space, and the surface there if it has a normal.
    pub inside: List<(Site, Option<Graph>)>,
}

impl State {
    pub fn new(surface: Surface, mut stations: List<Station>, sites: &[Site]) -> Self {
        let sheet = Sheet::new(&surface);
        stations.iter_mut().for_each(|station| station.uv = sheet.descend(station.point, station.uv).0);
        let misses = stations.iter().map(|station| Miss::new(&surface, station)).collect();
        let inside = |&Site { at, area }: &Site| {
            let jet = jet(&surface, at);
            (Site { at, area: area * jet[1].cross(&jet[2]).norm() }, Graph::new(&jet, jet[1]))
        };
        Self { inside: sites.iter().map(inside).collect(), surface, stations, misses }
    }

    /// For each station and order, how many times it misses by what is allowed.
    pub fn excesses(&self, wishes: &Wishes) -> List<[f64; 3]> {
        self.stations.iter().zip(&self.misses).map(|(station, miss)| miss.excesses(wishes, station)).collect()
    }
}

pub(super) struct Objective<'a> {
    pub wishes: &'a Wishes<'a>,
    pub width: f64,
    /// Over less than this a change of curvature costs more than curvature itself.
    pub length: f64,
    /// The unfairness of the first surface, over the hole's perimeter. All prices are multiples of it.
    pub unit: f64,
    /// The shape that the long steps have left. Ties that cannot be met would push it about without end, since a larger
    /// shape is hardly less fair; so it is tethered there.
    pub rest: OnceCell<Surface>,
}

impl<'a> Objective<'a> {
    pub fn new(first: &State, wishes: &'a Wishes<'a>, width: f64) -> Self {
        let lengths = lengths(&first.stations);
        let is_sought =
            |&index: &usize| wishes.order(&first.stations[index]) == 2 && first.misses[index].graph.is_some();
        let steps =
            (0..lengths.len()).filter(is_sought).map(|index| first.misses[index].figures[2].powi(2) * lengths[index]);
        let (steps, perimeter) = (steps.fold(0.0, |sum, own| sum + own), lengths.iter().sum::<f64>());
        // A curvature that the hole's own shape does not call for must die away soon, or it would dent the fill.
        let length = (width * FAIR_LENGTHS[usize::from(wishes.is_smooth())])
            .min(TURN * (perimeter / steps).sqrt())
            .max(width * FAIR_LENGTHS[0]);
        let mut objective = Self { wishes, width, length, unit: 0.0, rest: OnceCell::new() };
        objective.unit = (objective.unfairness(first) + 1.0 + steps * length) / perimeter;
        objective
    }

    /// At a site, the height over the tether and its derivatives, and what the square of each costs.
    pub fn fairness(&self, site: &Site, graph: &Graph) -> [Series; 2] {
        let (mut heights, mut tether) = (graph.height, 0.0);
        if let Some(rest) = self.rest.get() {
            heights[0] = (graph.point - Sheet::new(rest).point(site.at)).dot(&graph.axes[2]);
            tether = 4.0 * self.unit / (TETHER.powi(2) * self.width.powi(3));
        }
        [heights, ENTRIES.map(|(order, count)| count * site.area * [tether, 0.0, 1.0, self.length.powi(2)][order])]
    }

    pub fn crumples(&self, state: &State) -> bool {
        let first = self.unit * lengths(&state.stations).iter().sum::<f64>();
        self.wishes.is_smooth() && self.unfairness(state) > MOST_UNFAIRNESS * first
    }

    fn unfairness(&self, state: &State) -> f64 {
        let terms = state.inside.iter().filter_map(|(site, graph)| Some(self.fairness(site, graph.as_ref()?)));
        terms.map(|[heights, weights]| squares(&heights, &weights)).sum()
    }

    /// For each station, what the square of each residual costs at these `prices` of the orders. A wish that is far
    /// from being met pulls with a bounded force.
    pub fn ties(&self, state: &State, prices: [f64; 3]) -> List<Series> {
        let tie = |((station, miss), length): ((&Station, &Miss), f64)| {
            let (allowed, excesses) = (self.wishes.allowed(station), miss.excesses(self.wishes, station));
            let weight = |order: usize| {
                prices[order] * station.weights[order]
                    / allowed[order].powi(2)
                    / (excesses[order] / HOPELESS[order]).max(1.0)
            };
            let is_sought = |order: usize| order <= self.wishes.order(station);
            let mut weights = ENTRIES
                .map(|(order, count)| if is_sought(order) { self.unit * length * count * weight(order) } else { 0.0 });
            weights[3..5].iter_mut().for_each(|own| *own /= miss.leeway.powi(2));
            weights
        };
        state.stations.iter().zip(&state.misses).zip(lengths(&state.stations)).map(tie).collect()
    }

    pub fn cost(&self, state: &State, ties: &[Series]) -> f64 {
        // The whole gap counts, since a trim may have come to the border of the surface.
        let cost =
            |(miss, tie): (&Miss, &Series)| tie[0] * miss.figures[0].powi(2) + squares(&miss.residuals[1..], &tie[1..]);
        self.unfairness(state) + state.misses.iter().zip(ties).map(cost).sum::<f64>()
    }
}

fn squares(values: &[f64], weights: &[f64]) -> f64 {
    values.iter().zip(weights).map(|(value, weight)| weight * value * value).sum()
}
