//! Telling whether a piece has been folded, pinched or turned back, and how much it bends.

use crate::error::Result;
use crate::geometry::{Lattice, Net, Sampler, Site, Vec3};
use crate::memory::List;

/// Below this share of its speed or area, a piece is pinched.
pub(super) const PINCHED: f64 = 0.1;
/// Below this share at a site, the least share near it is looked for.
const WORTH_A_LOOK: f64 = 0.7;
/// Bending is not resolved if one site has this share of it.
const PEAKED: f64 = 0.05;

/// The integral of a surface's squared principal curvatures.
#[derive(Clone, Copy, Default)]
pub(super) struct Bending {
    pub before: f64,
    pub gain: f64,
    /// Whether the surface had a place so sharp that its bending grows the closer one looks.
    pub has_tip: bool,
}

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
        let (lattice, start) = (Lattice::new(net, site_count(net), true), Sampler::new(net));
        let elements = start.elements(&lattice.sites)?;
        let negligible = 1e-5 * elements.iter().map(Vec3::norm).fold(0.0, f64::max);
        Ok(Self { start, lattice, elements, negligible })
    }

    /// The element of length or area that the piece had at a site.
    pub fn element(&self, site: Site) -> Result<Vec3> {
        Ok(self.start.elements(&[site])?[0])
    }

    /// The places at which `net` has kept least of the speed or area, with that share. It is negative where the
    /// piece has turned back.
    pub fn narrows(&self, net: &Net) -> Result<List<(Site, f64)>> {
        let now = Sampler::new(net);
        let loss = |((site, start), now): ((&Site, &Vec3), Vec3)| {
            // A handle or a normal may turn by a right angle. Inside a curve the direction has more room.
            let is_inside = net.is_curve() && !net.bases[0].domain().contains(&site.at[0]);
            let turned_back = now.dot(start) < -(if is_inside { 0.5 } else { 1e-9 }) * now.norm() * start.norm();
            let share = if start.norm() > self.negligible { now.norm() / start.norm() } else { return -1.0 };
            if turned_back { share } else { -share }
        };
        let losses =
            |sites: &[Site], start: &[Vec3]| Ok(sites.iter().zip(start).zip(now.elements(sites)?).map(loss).collect());
        let mut heights: List<f64> = losses(&self.lattice.sites, &self.elements)?;
        if net.is_curve() {
            // A curve may be fast at two sites, and stop and turn round between them.
            let tangents = now.elements(&self.lattice.sites)?;
            for site in (1..tangents.len()).filter(|&site| tangents[site - 1].dot(&tangents[site]) < 0.0) {
                heights[site] = heights[site].max(0.0);
            }
        }
        if heights.iter().all(|&height| height < -WORTH_A_LOOK) {
            return Ok(List::new());
        }
        let peaks = self.lattice.peaks(&heights).into_iter().take(11 + net.cell_count());
        let rounds = if net.is_curve() { 10 } else { 4 };
        let climb = |site| self.lattice.climb(site, rounds, |sites| losses(sites, &self.start.elements(sites)?));
        let worth_a_look = peaks.take_while(|&site| heights[site] >= -WORTH_A_LOOK);
        worth_a_look.map(|site| climb(site).map(|(site, loss)| (site, -loss))).collect()
    }

    pub fn is_broken(&self, net: &Net) -> Result<bool> {
        Ok(self.narrows(net)?.iter().any(|narrow| narrow.1 < PINCHED))
    }

    /// How a surface's bending has changed in `net`.
    pub fn bending(&self, net: &Net) -> Result<Bending> {
        if net.is_curve() {
            return Ok(Bending::default());
        }
        let now = Sampler::new(net);
        let [before, after] = [self.start.bending(&self.lattice.sites)?, now.bending(&self.lattice.sites)?];
        let sum = |shares: &[f64]| shares.iter().sum::<f64>();
        let is_peaked = |shares: &[f64]| shares.iter().copied().fold(0.0, f64::max) > PEAKED * sum(shares);
        let mut bending = Bending { before: sum(&before), gain: sum(&after) - sum(&before), has_tip: false };
        // Beside a sharp tip, what is found depends on how closely one looks. The worst look counts.
        for times in [2, 4].into_iter().filter(|_| is_peaked(&before) || is_peaked(&after)) {
            let sites = Lattice::new(net, times * site_count(net), false).sites;
            let [before, after] = [sum(&self.start.bending(&sites)?), sum(&now.bending(&sites)?)];
            bending.gain = bending.gain.max(after - before);
            bending.has_tip |= before > 2.0 * bending.before;
        }
        Ok(bending)
    }
}

/// How many sites each way resolve a piece.
fn site_count(net: &Net) -> usize {
    if net.is_curve() { 6 * net.highest_degree() } else { (3 * net.highest_degree()).clamp(16, 40) }
}
