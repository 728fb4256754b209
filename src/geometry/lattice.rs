//! Sampling a net all over: for integrals, and for the largest distance between two nets.

use super::net::{Net, Vec3};
use crate::basis::Basis;
use crate::error::Result;

/// A parameter pair, and the area of the domain that it stands for. On a curve v is 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    pub at: [f64; 2],
    pub area: f64,
}

impl Net {
    /// The middles of a regular grid with about `count` cells each way, but enough in every span for its degree.
    /// With `rim`, also the points of the boundary beside them, which stand for no area.
    pub fn lattice(&self, count: usize, rim: bool) -> Vec<Site> {
        let axis = |basis: &Basis| {
            if basis.degree() == 0 {
                return vec![(0.0, 1.0)];
            }
            let steps = count.div_ceil(basis.span_count()).max(basis.degree() + 1);
            let within = |span: &[f64]| {
                let (start, step) = (span[0], (span[1] - span[0]) / steps as f64);
                (0..steps).map(move |index| (start + step * (index as f64 + 0.5), step))
            };
            let [first, last] = basis.domain().map(|end| rim.then_some((end, 0.0)));
            first.into_iter().chain(basis.breaks().windows(2).flat_map(within)).chain(last).collect()
        };
        let [us, vs] = self.bases.each_ref().map(axis);
        us.iter().flat_map(|u| vs.iter().map(move |v| Site { at: [u.0, v.0], area: u.1 * v.1 })).collect()
    }

    /// The spans that hold a parameter pair.
    pub fn spans_at(&self, at: [f64; 2]) -> [usize; 2] {
        [0, 1].map(|axis| self.bases[axis].span_at(at[axis]))
    }

    /// Blocks of one vector for each site: positions, then each derivative up to `order`, in the order of `eval`.
    pub fn sample(&self, sites: &[Site], order: usize) -> Result<Vec<Vec3>> {
        let blocks = if self.is_curve() { order + 1 } else { (order + 1) * (order + 2) / 2 };
        let (pieces, mut out) = (self.pieces()?, vec![0.0; blocks * sites.len() * self.dim]);
        if self.is_curve() {
            pieces.eval_curve(&sites.iter().map(|site| site.at[0]).collect::<Vec<_>>(), order, &mut out)?;
        } else {
            pieces.eval_surface(&sites.iter().map(|site| site.at).collect::<Vec<_>>(), order, &mut out)?;
        }
        Ok(out.chunks_exact(self.dim).map(|v| Vec3::new(v[0], v[1], v.get(2).copied().unwrap_or(0.0))).collect())
    }
}

/// Where two nets over one domain are furthest apart.
pub(crate) struct Deviation {
    pub distance: f64,
    pub at: [f64; 2],
}

/// The largest distance between points of equal parameter: the best of a lattice, then of ever finer ones round it.
pub(crate) fn deviation(before: &Net, after: &Net) -> Result<Deviation> {
    let furthest = |sites: &[Site]| -> Result<Deviation> {
        let distances = before.sample(sites, 0)?.into_iter().zip(after.sample(sites, 0)?).map(|(a, b)| (a - b).norm());
        let (distance, site) =
            distances.zip(sites).fold((0.0, &sites[0]), |best, next| if next.0 > best.0 { next } else { best });
        Ok(Deviation { distance, at: site.at })
    };
    let count = 6 * after.bases.iter().map(|basis| basis.degree() + 1).max().unwrap_or(1);
    let mut best = furthest(&after.lattice(count, true))?;
    let mut radii = [0, 1].map(|axis| {
        let (basis, span) = (&after.bases[axis], after.spans_at(best.at)[axis]);
        (basis.breaks()[span + 1] - basis.breaks()[span])
            / count.div_ceil(basis.span_count()).max(basis.degree() + 1) as f64
    });
    let (steps, v_steps) = if after.is_curve() { (8, 0) } else { (3, 3) };
    for _ in 0..4 - after.is_curve() as usize * 2 {
        let near = |axis: usize, step: i32| {
            let [start, end] = after.bases[axis].domain();
            (best.at[axis] + radii[axis] * f64::from(step) / f64::from(steps)).clamp(start, end)
        };
        let grid = (-steps..=steps).flat_map(|i| (-v_steps..=v_steps).map(move |j| (i, j)));
        best = furthest(&grid.map(|(i, j)| Site { at: [near(0, i), near(1, j)], area: 0.0 }).collect::<Vec<_>>())?;
        radii = radii.map(|radius| radius / f64::from(steps));
    }
    Ok(best)
}
