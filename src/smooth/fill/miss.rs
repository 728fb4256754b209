//! How a fill meets a station.

use super::corners::Wishes;
use super::graph::{Graph, jet};
use super::hole::Station;
use super::settings::FLAT;
use super::side::largest;
use crate::continuity::angle_between;
use crate::geometry::Surface;

pub(super) struct Miss {
    /// The fill there, with x along the side.
    pub graph: Option<Graph>,
    /// By how much each derivative of its height is too large.
    pub residuals: [f64; 6],
    /// The gap, the angle, and the step in the curvature across the side.
    pub figures: [f64; 3],
    /// How many times larger a step in any other direction may be, since the neighbour curves more in those.
    pub leeway: f64,
}

impl Miss {
    pub fn new(surface: &Surface, station: &Station) -> Self {
        let jet = jet(surface, station.uv);
        let (offset, graph) = (jet[0] - station.point, Graph::new(&jet, station.tangent));
        let (mut residuals, mut figures) = ([0.0; 6], [offset.norm(), f64::INFINITY, f64::INFINITY]);
        if let Some(Graph { axes: [x, y, z], height, .. }) = &graph {
            residuals[0] = offset.dot(z);
            if let Some(own) = station.contact {
                let steps =
                    [(3, x, x), (4, x, y), (5, y, y)].map(|(entry, a, b)| height[entry] - a.dot(&(own.form * b)));
                // A side that leaves its neighbour's plane is followed all the same.
                residuals = [
                    residuals[0],
                    own.normal.dot(x) - station.askew(),
                    own.normal.dot(y),
                    steps[0],
                    steps[1],
                    steps[2],
                ];
                figures = [figures[0], angle_between(own.normal, *z), steps[2].abs()];
            }
        }
        let leeway = station.contact.map_or(1.0, |own| own.curvature.max(FLAT) / own.across.abs().max(FLAT));
        Self { graph, residuals, figures, leeway }
    }

    /// For each order that is sought, how many times it misses by what is allowed.
    pub fn excesses(&self, wishes: &Wishes, station: &Station) -> [f64; 3] {
        let ([gap, angle, step], [.., xx, xy, yy]) = (self.figures, self.residuals);
        let (figures, allowed) = ([gap, angle, step.max(largest([xx, xy, yy]) / self.leeway)], wishes.allowed(station));
        std::array::from_fn(|order| if order <= wishes.order(station) { figures[order] / allowed[order] } else { 0.0 })
    }
}
