//! The same shape on a finer net.

use super::net::{Net, Vec4};
use crate::basis::Basis;
use crate::error::Result;

impl Net {
    /// The same shape with a refinable axis raised to `degree`. Raising clamps it.
    pub fn raised(&self, axis: usize, degree: usize) -> Result<Self> {
        let mut net = self.clone();
        while net.bases[axis].degree() < degree {
            net = net.transferred(axis, net.bases[axis].raised()?)?;
        }
        Ok(net)
    }

    /// The same shape with more knots on a refinable axis.
    pub fn with_knots(&self, axis: usize, added: &[f64]) -> Result<Self> {
        self.transferred(axis, self.bases[axis].with_knots(added)?)
    }

    /// The part over `range` of a refinable axis, clamped there.
    pub fn cut(&self, axis: usize, range: [f64; 2]) -> Result<Self> {
        self.transferred(axis, self.bases[axis].cut(range)?)
    }

    fn transferred(&self, axis: usize, finer: Basis) -> Result<Self> {
        let mut bases = self.bases.clone();
        bases[axis] = finer.clone();
        let count = Self::checked_count(&bases, self.dim)?;
        let weights = self.weights.as_ref().map(|_| vec![0.0; count]);
        let mut net = Self { bases, dim: self.dim, coordinates: vec![0.0; count * self.dim], weights };
        let width = self.bases[axis].degree() + 1;
        for (along, (first, shares)) in self.bases[axis].transfer_to(&finer).enumerate() {
            // Relative to the point with the largest share, so that a point that is kept keeps its bits.
            let nearest = (0..width).max_by(|&i, &j| shares[i].total_cmp(&shares[j])).unwrap_or(0);
            for other in 0..self.bases[1 - axis].count() {
                let old = |k: usize| self.index(axis, first + k, other);
                let origin = self.point(old(nearest));
                let sum: Vec4 = (0..width).map(|k| self.homogeneous(old(k), origin) * shares[k]).sum();
                let index = net.index(axis, along, other);
                net.set_point(index, origin + sum.xyz() / sum.w);
                if let Some(weights) = &mut net.weights {
                    weights[index] = sum.w;
                }
            }
        }
        Ok(net)
    }
}
