//! Protecting the places where a surface is almost singular.
//!
//! Where one derivative nearly vanishes, a move that costs next to nothing turns the normal right over, or makes a
//! spike. So there the objective also counts the change of that derivative, relative to its own length, and the change
//! of curvature. Elsewhere it adds nothing.

use super::energies;
use super::station::{Cluster, Quantity, Row, Station, Strictness, perpendiculars};
use super::unknowns::Unknowns;
use crate::error::Result;
use crate::geometry::{Lattice, Sampler, Site, Vec3};
use crate::memory::List;

/// A direction is weak where the surface stretches less than this share of what is usual for it.
const WEAK: f64 = 0.15;
/// Below this share of that, the change of curvature counts too,
const VERY_WEAK: f64 = 0.7;
/// on a lattice of so many sites each way.
const FINE_SITES: usize = 48;
/// How much a relative change of a weak derivative counts, against the movement.
const WEIGHT: f64 = 30.0;
/// The shortest stretch that is told from none, on the same scale.
const NO_STRETCH: f64 = 1e-4;

/// Adds a member's weak spots to its clusters, one for each pair of spans.
pub(super) fn add(slot: usize, unknowns: &mut Unknowns, clusters: &mut [Cluster]) -> Result<()> {
    let net = unknowns.part.members[slot].net.clone();
    let (sampler, lattice) = (Sampler::new(&net), Lattice::new(&net, 12, true));
    let lengths = net.bases.each_ref().map(|basis| basis.domain()[1] - basis.domain()[0]);
    let stretches = |sites: &[Site]| -> Result<List<_>> {
        let samples = sampler.sample(sites, 1)?;
        let at = |index: usize| {
            principal_stretches([0, 1].map(|axis| samples[(axis + 1) * sites.len() + index] * lengths[axis]))
        };
        Ok((0..sites.len()).map(at).collect())
    };
    let weakness = |sites: &[Site]| -> Result<List<f64>> {
        Ok(stretches(sites)?.iter().map(|stretches| -stretches[0].0).collect())
    };
    let heights: List<f64> = weakness(&lattice.sites)?;
    let domain = lengths[0] * lengths[1];
    let usual =
        WEAK * lattice.sites.iter().zip(&heights).map(|(site, height)| -height * site.area / domain).sum::<f64>();
    let is_weak = |&site: &usize| -heights[site] < usual;
    if (0..heights.len()).any(|site| is_weak(&site)) {
        let fine = Lattice::new(&net, FINE_SITES, false).sites;
        let weakest = fine.iter().zip(weakness(&fine)?).filter(|(_, height)| -height < VERY_WEAK * usual);
        energies::stiffen(slot, &weakest.map(|(site, _)| *site).collect::<List<_>>(), 1.0, unknowns, clusters);
    }
    let mut sites: List<Site> =
        (0..heights.len()).filter(is_weak).map(|site| lattice.sites[site]).filter(|site| site.area > 0.0).collect();
    for peak in lattice.peaks(&heights).into_iter().filter(is_weak).take(32) {
        sites.push(Site { area: domain / 144.0, ..lattice.climb(peak, 8, weakness)?.0 });
    }
    for (site, stretches) in sites.iter().zip(stretches(&sites)?) {
        let (spans, mut station) = (net.spans_at(site.at), Station::default());
        let stencil = net.stencil(spans, site.at, [1, 1]);
        for (index, (stretch, direction)) in stretches.into_iter().enumerate().filter(|(_, stretch)| stretch.0 < usual)
        {
            for (axis, orders) in [[1, 0], [0, 1]].into_iter().enumerate() {
                let shares =
                    stencil.shares(orders).map(|(point, share)| (point, share * direction[axis] * lengths[axis]));
                unknowns.add_moves((&mut station, 0, index), slot, shares, None);
            }
            let weight = WEIGHT * site.area / domain * ((usual / stretch.max(NO_STRETCH * usual)).powi(2) - 1.0);
            let row = |axis: Vec3| Row::new(Strictness::Soft, Quantity::Entry { jet: 0, index }, axis * weight.sqrt());
            station.rows.extend(perpendiculars(Vec3::zeros(), 3).map(row));
        }
        clusters[net.cell_number(spans)].push(station);
    }
    Ok(())
}

/// The singular values of a pair of derivatives, the lesser first, each with its direction in the domain.
fn principal_stretches([su, sv]: [Vec3; 2]) -> [(f64, [f64; 2]); 2] {
    let (sin, cos) = ((2.0 * su.dot(&sv)).atan2(su.norm_squared() - sv.norm_squared()) / 2.0).sin_cos();
    [[-sin, cos], [cos, sin]].map(|direction| ((su * direction[0] + sv * direction[1]).norm(), direction))
}
