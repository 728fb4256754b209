//! Sampling a net all over: for integrals, and for the highest point of a function on it.

use super::net::{Net, Vec3};
use crate::error::Result;
use crate::eval::Pieces;
use crate::memory::{List, list};

/// A parameter pair, and the area of the domain that it stands for. On a curve v is 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    pub at: [f64; 2],
    pub area: f64,
}

/// A regular grid of sites in each span.
pub(crate) struct Lattice {
    /// `[u][v]`.
    pub sites: List<Site>,
    /// The parameters along each axis.
    axes: [List<f64>; 2],
}

impl Lattice {
    /// The middles of about `count` cells each way, but of enough in every span for its degree. With `rim`, also
    /// the points of the boundary and of the knots beside them, which stand for no area.
    pub fn new(net: &Net, count: usize, rim: bool) -> Self {
        Self::with_density(net, count, 1, rim)
    }

    /// The same with at least `density` times enough in every span.
    fn with_density(net: &Net, count: usize, density: usize, rim: bool) -> Self {
        let [us, vs] = net.bases.each_ref().map(|basis| -> List<(f64, f64)> {
            if basis.degree() == 0 {
                return list![(0.0, 1.0)];
            }
            let [start, end] = basis.domain();
            let within = |span: &[f64]| {
                let (first, length) = (span[0], span[1] - span[0]);
                let steps =
                    ((count as f64 * length / (end - start)).round() as usize).max(density * (basis.degree() + 1));
                let step = length / steps as f64;
                let middles = (0..steps).map(move |index| (first + step * (index as f64 + 0.5), step));
                rim.then_some((first, 0.0)).into_iter().chain(middles)
            };
            basis.breaks().windows(2).flat_map(within).chain(rim.then_some((end, 0.0))).collect()
        });
        let mut sites = List::with_capacity(us.len().saturating_mul(vs.len()));
        us.iter().for_each(|u| sites.extend(vs.iter().map(|v| Site { at: [u.0, v.0], area: u.1 * v.1 })));
        Self { sites, axes: [us, vs].map(|axis| axis.into_iter().map(|step| step.0).collect()) }
    }

    /// The sites that are no lower than any beside them, highest first.
    pub fn peaks(&self, heights: &[f64]) -> List<usize> {
        self.peaks_above(heights, f64::NEG_INFINITY)
    }

    /// The same, less those below `floor`.
    fn peaks_above(&self, heights: &[f64], floor: f64) -> List<usize> {
        let is_peak = |&site: &usize| {
            let [[top, bottom], [left, right]] = self.beside(site);
            let row = |i: usize| &heights[i * self.axes[1].len()..][left..right + 1];
            (top..bottom + 1).all(|i| row(i).iter().all(|&other| other <= heights[site]))
        };
        let mut peaks: List<usize> =
            (0..heights.len()).filter(|&site| heights[site] >= floor).filter(is_peak).collect();
        peaks.sort_by(|&a, &b| heights[b].total_cmp(&heights[a]));
        peaks
    }

    /// The highest point near a site, and its height, from `rounds` ever finer grids.
    pub fn climb(
        &self,
        site: usize,
        rounds: usize,
        heights: impl Fn(&[Site]) -> Result<List<f64>>,
    ) -> Result<(Site, f64)> {
        const STEPS: usize = 6;
        let limits = [0, 1].map(|axis| self.beside(site)[axis].map(|index| self.axes[axis][index]));
        let (mut best, mut radii) =
            ((self.sites[site], f64::NEG_INFINITY), limits.map(|[low, high]| (high - low) / 2.0));
        for _ in 0..rounds {
            let [us, vs] = [0, 1].map(|axis| {
                let ([low, high], steps) = (limits[axis], if radii[axis] > 0.0 { STEPS } else { 0 });
                let (middle, radius) = (best.0.at[axis], radii[axis]);
                (0..=steps)
                    .map(move |step| (middle + radius * (2.0 * step as f64 / STEPS as f64 - 1.0)).clamp(low, high))
            });
            let mut sites = List::with_capacity((STEPS + 1).pow(2));
            us.for_each(|u| sites.extend(vs.clone().map(|v| Site { at: [u, v], area: 0.0 })));
            best = sites
                .iter()
                .copied()
                .zip(heights(&sites)?)
                .fold(best, |best, next| if next.1 > best.1 { next } else { best });
            radii = radii.map(|radius| radius * 2.0 / STEPS as f64);
        }
        Ok(best)
    }

    /// Along each axis, the first and the last index of a site and those beside it.
    fn beside(&self, site: usize) -> [[usize; 2]; 2] {
        let indices = [site / self.axes[1].len(), site % self.axes[1].len()];
        [0, 1].map(|axis| [indices[axis].saturating_sub(1), (indices[axis] + 1).min(self.axes[axis].len() - 1)])
    }
}

/// A net, ready to be evaluated at sites.
pub(crate) struct Sampler {
    pieces: Pieces<'static>,
    dim: usize,
    is_curve: bool,
}

impl Sampler {
    pub fn new(net: &Net) -> Self {
        Self { pieces: net.pieces(), dim: net.dim, is_curve: net.is_curve() }
    }

    /// Blocks of one vector for each site: positions, then each derivative up to `order`, in the order of `eval`.
    pub fn sample(&self, sites: &[Site], order: usize) -> Result<List<Vec3>> {
        let blocks = if self.is_curve { order + 1 } else { (order + 1) * (order + 2) / 2 };
        let mut out = list![0.0; blocks * sites.len() * self.dim];
        if self.is_curve {
            self.pieces.eval_curve(&List::exactly(sites.iter().map(|site| site.at[0])), order, &mut out)?;
        } else {
            self.pieces.eval_surface(&List::exactly(sites.iter().map(|site| site.at)), order, &mut out)?;
        }
        Ok(match self.dim {
            2 => List::exactly(out.as_chunks().0.iter().map(|&[x, y]| Vec3::new(x, y, 0.0))),
            _ => List::exactly(out.as_chunks().0.iter().map(|&[x, y, z]| Vec3::new(x, y, z))),
        })
    }

    /// The positions at each pair of `us` and `vs`, as `[u][v][dim]`.
    pub fn positions(&self, [us, vs]: [&[f64]; 2]) -> Result<List<f64>> {
        let mut out = list![0.0; us.len() * vs.len() * self.dim];
        if self.is_curve {
            self.pieces.eval_curve(us, 0, &mut out)?;
        } else {
            self.pieces.grid(us, vs, Some(&mut out), None)?;
        }
        Ok(out)
    }

    /// The element of length or of area at each site: a curve's derivative, or `Su × Sv`. It is zero where the sine of
    /// the angle between those two is under `least_sine`.
    pub fn elements(&self, sites: &[Site], least_sine: f64) -> Result<List<Vec3>> {
        let samples = self.sample(sites, 1)?;
        let (along_u, along_v) = samples[sites.len()..].split_at(sites.len());
        let element = |(u, v): (&Vec3, &Vec3)| {
            let is_flat = u.cross(v).norm_squared() < least_sine * least_sine * u.norm_squared() * v.norm_squared();
            if is_flat { Vec3::zeros() } else { u.cross(v) }
        };
        Ok(if self.is_curve { along_u.into() } else { List::exactly(along_u.iter().zip(along_v).map(element)) })
    }

    /// The root mean square over the sites of a curve's curvature, or of a surface's two principal curvatures together.
    pub fn curvature(&self, sites: &[Site]) -> Result<f64> {
        let (samples, mut bending, mut extent) = (self.sample(sites, 2)?, 0.0, 0.0);
        for (index, site) in sites.iter().enumerate().filter(|(_, site)| site.area > 0.0) {
            let derivative = |block: usize| samples[block * sites.len() + index];
            let (squared, element) = if self.is_curve {
                let [first, second] = [1, 2].map(derivative);
                (first.cross(&second).norm_squared() / first.norm_squared().powi(3), first.norm())
            } else {
                let [su, sv, suu, suv, svv] = [1, 2, 3, 4, 5].map(derivative);
                let (normal, area) = (su.cross(&sv), su.cross(&sv).norm_squared());
                let [l, m, n] = [suu, suv, svv].map(|second| second.dot(&normal) / area);
                let sum = l * sv.norm_squared() - 2.0 * m * su.dot(&sv) + n * su.norm_squared();
                (sum * sum / area - 2.0 * (l * n - m * m), area.sqrt())
            };
            if squared.is_finite() {
                (bending, extent) = (bending + squared * element * site.area, extent + element * site.area);
            }
        }
        Ok((bending / extent).sqrt())
    }
}

/// Where two nets over one domain are furthest apart.
pub(crate) struct Deviation {
    pub distance: f64,
    pub at: [f64; 2],
}

/// The places at which the distance between points of equal parameter peaks, the furthest first: those that may be
/// the furthest, or further than `limit`.
pub(crate) fn deviations(before: &Net, after: &Net, limit: f64) -> Result<List<Deviation>> {
    deviations_within(before, after, [0.0, limit])
}

/// The largest distance between points of equal parameter.
pub(crate) fn deviation(before: &Net, after: &Net) -> Result<f64> {
    deviation_or(before, after, 0.0)
}

/// The larger of [`deviation`] and `least`, which takes less time where that is `least`.
pub(crate) fn deviation_or(before: &Net, after: &Net, least: f64) -> Result<f64> {
    let found = deviations_within(before, after, [least, f64::INFINITY])?;
    Ok(found.first().map_or(least, |furthest| furthest.distance.max(least)))
}

/// [`deviations`], less those that cannot be above `least`.
fn deviations_within(before: &Net, after: &Net, [least, limit]: [f64; 2]) -> Result<List<Deviation>> {
    /// With four sites a degree, the site beside a peak has at least this share of its height.
    const RIVAL: f64 = 0.9;
    let (from, to) = (Sampler::new(before), Sampler::new(after));
    let lattice = Lattice::with_density(after, 4 * (after.highest_degree() + 1), 2, true);
    let axes = lattice.axes.each_ref().map(List::as_slice);
    let (starts, ends) = (from.positions(axes)?, to.positions(axes)?);
    let distance = |(a, b): (&[f64], &[f64])| a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt();
    let heights = List::exactly(starts.chunks_exact(from.dim).zip(ends.chunks_exact(to.dim)).map(distance));
    let floor = RIVAL * heights.iter().copied().fold(least, f64::max).min(limit);
    let distances = |sites: &[Site]| {
        Ok(from.sample(sites, 0)?.iter().zip(to.sample(sites, 0)?).map(|(a, b)| (a - b).norm()).collect())
    };
    let climb =
        |site: usize| lattice.climb(site, 4, distances).map(|(site, distance)| Deviation { distance, at: site.at });
    let rivals = lattice.peaks_above(&heights, floor.next_up()).into_iter().take(7 + after.cell_count());
    let mut found = rivals.map(climb).collect::<Result<List<_>>>()?;
    found.sort_by(|a, b| b.distance.total_cmp(&a.distance));
    Ok(found)
}
