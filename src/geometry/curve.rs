//! Curves.

use super::net::{Net, Vec3};
use crate::basis::Basis;
use crate::error::Result;
use crate::eval::{CurveTable, Pieces};

/// A curve in 2D or 3D: a basis, control points and, if it is rational, weights. It never changes.
#[derive(Clone, Debug)]
pub struct Curve {
    net: Net,
    table: CurveTable,
}

impl Curve {
    /// A curve from `points[count][dim]`, not multiplied by the weights, which must be positive.
    pub fn new(basis: Basis, dim: usize, points: &[f64], weights: Option<&[f64]>) -> Result<Self> {
        Ok(Self::from_net(Net::new([basis, Basis::CONSTANT], dim, points, weights)?))
    }

    pub(crate) fn from_net(net: Net) -> Self {
        Self { table: net.curve_table(), net }
    }

    pub(crate) fn net(&self) -> &Net {
        &self.net
    }

    pub(crate) fn table(&self) -> &CurveTable {
        &self.table
    }

    #[inline(always)]
    pub(crate) fn with_pieces<T>(&self, work: impl FnOnce(&Pieces) -> T) -> T {
        self.table.with_pieces(self.points(), work)
    }

    /// The point and its derivatives by the fraction, `N` in all, at a fraction of the domain.
    pub(crate) fn along<const N: usize>(&self, fraction: f64) -> [Vec3; N] {
        let ([start, end], dim, mut out) = (self.basis().domain(), self.dim(), [[0.0; 3]; N]);
        let (t, out) = ((start + (end - start) * fraction).max(start).min(end), &mut out.as_flattened_mut()[..N * dim]);
        // Inside the domain nothing can fail.
        _ = self.eval(&[t], N - 1, out);
        let vector = |own: &[f64]| Vec3::new(own[0], own[1], own.get(2).copied().unwrap_or(0.0));
        std::array::from_fn(|order| vector(&out[order * dim..][..dim]) * (end - start).powi(order as i32))
    }

    pub(crate) fn at(&self, fraction: f64) -> Vec3 {
        self.along::<1>(fraction)[0]
    }

    /// The basis.
    pub fn basis(&self) -> &Basis {
        &self.net.bases[0]
    }

    /// The number of coordinates of a point: 2 or 3.
    pub fn dim(&self) -> usize {
        self.net.dim
    }

    /// The control points, as `[count][dim]`.
    pub fn points(&self) -> &[f64] {
        &self.net.coordinates
    }

    /// The weights of a rational curve.
    pub fn weights(&self) -> Option<&[f64]> {
        self.net.weights.as_deref()
    }

    /// The points and their derivatives up to `order`, at most 40, at the parameters `t`. Allocates nothing.
    ///
    /// Fills `out[order + 1][t.len()][dim]`: all positions, then all first derivatives, and so on. At a knot the
    /// derivatives are those of the span that starts there. A parameter a few rounding errors outside the domain is
    /// clamped; one further out is an error, which leaves `out` untouched.
    ///
    /// ```
    /// use osculant::{Basis, Curve};
    ///
    /// let arch = Curve::new(Basis::bezier(2)?, 2, &[0.0, 0.0, 1.0, 2.0, 2.0, 0.0], None)?;
    /// let mut point_and_tangent = [0.0; 4];
    /// arch.eval(&[0.5], 1, &mut point_and_tangent)?;
    /// assert_eq!(point_and_tangent, [1.0, 1.0, 2.0, 0.0]);
    /// # Ok::<(), osculant::Error>(())
    /// ```
    #[inline(always)]
    pub fn eval(&self, t: &[f64], order: usize, out: &mut [f64]) -> Result<()> {
        self.table.eval(self.points(), t, order, out)
    }
}
