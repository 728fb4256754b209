//! The same shape on a finer net.

use super::net::{Net, Vec3, Vec4};
use crate::basis::Basis;
use crate::basis::bernstein::Row;
use crate::error::{Result, ensure};
use crate::memory::list;

impl Net {
    /// Whether an axis can gain a degree or a knot. One with shape parameters cannot, and neither can u where
    /// each row has a parameter of its own.
    pub fn is_refinable(&self, axis: usize) -> bool {
        self.bases[axis].is_refinable() && !self.bases[1].varies_by_row()
    }

    /// The same shape, with the bases that keep `axis` from being refined turned into Bézier bases.
    pub fn made_refinable(&self, axis: usize) -> Result<Self> {
        let net = if self.bases[1].varies_by_row() { self.in_bezier_form(1)? } else { self.clone() };
        if net.is_refinable(axis) { Ok(net) } else { net.in_bezier_form(axis) }
    }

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

    /// The net with `basis` on one axis. For each of its control points, `blends` gives the first old one that
    /// it depends on and the shares, which sum to 1, of `degree + 1` old ones from there.
    pub fn blended(&self, axis: usize, basis: Basis, blends: impl Iterator<Item = (usize, Row)>) -> Result<Self> {
        let mut net = self.blank_along(axis, basis)?;
        for (along, (first, shares)) in blends.enumerate() {
            for other in 0..self.bases[1 - axis].count() {
                net.set_weighted(net.index(axis, along, other), self.blend(axis, other, first, &shares));
            }
        }
        Ok(net)
    }

    /// A net like this one on other bases, with its points and weights still to be set.
    pub fn blank(&self, bases: [Basis; 2]) -> Result<Self> {
        let count = Self::checked_count(&bases, self.dim)?;
        let weights = self.weights.as_ref().map(|_| list![0.0; count]);
        Ok(Self { bases, dim: self.dim, coordinates: list![0.0; count * self.dim], weights })
    }

    /// Sets a control point, and its weight if the net has weights.
    pub fn set_weighted(&mut self, index: usize, (point, weight): (Vec3, f64)) {
        self.set_point(index, point);
        if let Some(weights) = &mut self.weights {
            weights[index] = weight;
        }
    }

    pub fn blank_along(&self, axis: usize, basis: Basis) -> Result<Self> {
        let other = self.bases[1 - axis].clone();
        self.blank(if axis == 0 { [basis, other] } else { [other, basis] })
    }

    fn transferred(&self, axis: usize, finer: Basis) -> Result<Self> {
        ensure!(self.is_refinable(axis), "a piece with shape parameters can gain neither a degree nor a knot");
        self.blended(axis, finer.clone(), self.bases[axis].transfer_to(&finer))
    }

    /// Lowers an axis of one span. Where the rows differ, v must be lowered before u.
    fn in_bezier_form(&self, axis: usize) -> Result<Self> {
        let degree = self.bases[axis].lowered_degree();
        let mut net = self.blank_along(axis, Basis::bezier(degree)?)?;
        for other in 0..self.bases[1 - axis].count() {
            let map = self.bases[axis].span_map(0, other);
            for along in 0..=degree {
                let shares = map.pull_back(std::array::from_fn(|i| f64::from(i == along)));
                net.set_weighted(net.index(axis, along, other), self.blend(axis, other, 0, &shares));
            }
        }
        Ok(net)
    }

    /// The point and weight that `shares` make of the control points from `first` on, along one line of the net.
    fn blend(&self, axis: usize, other: usize, first: usize, shares: &Row) -> (Vec3, f64) {
        let width = self.bases[axis].degree() + 1;
        let old = |k: usize| self.index(axis, first + k, other);
        // Relative to the point with the largest share, so that a point that is kept keeps its bits.
        let nearest = (0..width).max_by(|&i, &j| shares[i].total_cmp(&shares[j])).unwrap_or(0);
        let origin = self.point(old(nearest));
        let sum: Vec4 = (0..width).map(|k| self.homogeneous(old(k), origin) * shares[k]).sum();
        (origin + sum.xyz() / sum.w, sum.w)
    }
}
