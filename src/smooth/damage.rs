//! Telling whether a piece has been folded, pinched or turned back, and how much it bends.

use std::f64::consts::FRAC_PI_2;

use crate::error::Result;
use crate::geometry::{Lattice, Net, Sampler, Site, Vec3};
use crate::memory::List;

/// Below this share of its speed or area, a piece is pinched.
pub(super) const PINCHED: f64 = 0.1;
/// Where two sides of a patch run on in one line, to within this angle, rounding decides which way it faces.
const FLAT_CORNER: f64 = 0.02;
/// Below this share at a site, the least share near it is looked for.
const WORTH_A_LOOK: f64 = 0.7;

/// A piece as it was, to compare its later shapes with.
pub(super) struct Baseline {
    start: Sampler,
    lattice: Lattice,
    /// The element of length or area at each site.
    elements: List<Vec3>,
    /// An element below this is too small to judge by.
    negligible: f64,
}

impl Baseline {
    pub fn new(net: &Net) -> Result<Self> {
        let (mut lattice, start) = (Lattice::new(net, site_count(net), true), Sampler::new(net));
        let elements = start.elements(&lattice.sites, FLAT_CORNER)?;
        // Near such a corner the curvature has no bound, and would outweigh all the rest.
        let is_near =
            start.elements(&lattice.sites, 5.0 * FLAT_CORNER)?.into_iter().map(|element| element == Vec3::zeros());
        lattice.sites.iter_mut().zip(is_near).filter(|(_, is_near)| *is_near).for_each(|(site, _)| site.area = 0.0);
        let negligible = 1e-5 * elements.iter().map(Vec3::norm).fold(0.0, f64::max);
        Ok(Self { start, lattice, elements, negligible })
    }

    /// The places at which `net` has kept least of the speed or area, with that share. It is negative where the
    /// piece has turned back: where a handle or a normal has turned by more than `most_turn`, in radians.
    pub fn narrows(&self, net: &Net, most_turn: f64) -> Result<List<(Site, f64)>> {
        let (now, least_cosine) = (Sampler::new(net), most_turn.cos() - 1e-9);
        let loss = |((site, start), now): ((&Site, &Vec3), Vec3)| {
            // Inside a curve the direction has more room.
            let is_inside = net.is_curve() && !net.bases[0].domain().contains(&site.at[0]);
            let turned_back =
                now.dot(start) < (if is_inside { -0.5 } else { least_cosine }) * now.norm() * start.norm();
            let share = if start.norm() > self.negligible { now.norm() / start.norm() } else { return -1.0 };
            if turned_back { share } else { -share }
        };
        let losses = |sites: &[Site], start: &[Vec3]| {
            Ok(sites.iter().zip(start).zip(now.elements(sites, 0.0)?).map(loss).collect())
        };
        let mut heights: List<f64> = losses(&self.lattice.sites, &self.elements)?;
        if net.is_curve() {
            // A curve may be fast at two sites, and stop and turn round between them.
            let tangents = now.elements(&self.lattice.sites, 0.0)?;
            for site in (1..tangents.len()).filter(|&site| tangents[site - 1].dot(&tangents[site]) < 0.0) {
                heights[site] = heights[site].max(0.0);
            }
        }
        if heights.iter().all(|&height| height < -WORTH_A_LOOK) {
            return Ok(List::new());
        }
        let peaks = self.lattice.peaks(&heights).into_iter().take(11 + net.cell_count());
        let rounds = if net.is_curve() { 10 } else { 4 };
        let climb =
            |site| self.lattice.climb(site, rounds, |sites| losses(sites, &self.start.elements(sites, FLAT_CORNER)?));
        let worth_a_look = peaks.take_while(|&site| heights[site] >= -WORTH_A_LOOK);
        worth_a_look.map(|site| climb(site).map(|(site, loss)| (site, -loss))).collect()
    }

    pub fn is_broken(&self, net: &Net) -> Result<bool> {
        Ok(self.narrows(net, FRAC_PI_2)?.iter().any(|narrow| narrow.1 < PINCHED))
    }

    /// The root mean square of the curvature: as it was, and in `net`.
    pub fn curvatures(&self, net: &Net) -> Result<[f64; 2]> {
        Ok([self.start.curvature(&self.lattice.sites)?, Sampler::new(net).curvature(&self.lattice.sites)?])
    }
}

/// How many sites each way resolve a piece.
fn site_count(net: &Net) -> usize {
    if net.is_curve() { 6 * net.highest_degree() } else { (3 * net.highest_degree()).clamp(16, 40) }
}
