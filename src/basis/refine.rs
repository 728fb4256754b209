//! Finer bases that hold the same shapes: a higher degree, more knots, or a part of the domain.
//!
//! Each new control point is a blossom of the old spline at the new knots, so one routine serves them all.

use super::bernstein::Row;
use super::{Basis, Family, bspline};
use crate::error::{Result, ensure};
use crate::memory::{List, list};

impl Basis {
    /// Whether the basis can gain a degree or a knot. One with shape parameters cannot.
    pub(crate) fn is_refinable(&self) -> bool {
        matches!(self.family, Family::Bezier | Family::BSpline) && self.degree() > 0
    }

    /// The knots of a refinable basis.
    pub(crate) fn knots(&self) -> List<f64> {
        match self.family {
            Family::BSpline => List::from(self.params()),
            _ => [0.0, 1.0].iter().flat_map(|&end| list![end; self.degree() + 1]).collect(),
        }
    }

    /// The basis over `range` alone, clamped there.
    pub(crate) fn cut(&self, range: [f64; 2]) -> Result<Self> {
        let inner = self.knots().into_iter().filter(|&knot| range[0] < knot && knot < range[1]);
        self.clamped_over(self.degree(), range, inner)
    }

    /// The clamped basis one degree higher, as smooth as before at every break.
    pub(crate) fn raised(&self) -> Result<Self> {
        let [start, end] = self.domain();
        let mut inner = self.knots();
        inner.extend(self.breaks());
        inner.retain(|&knot| start < knot && knot < end);
        inner.sort_by(f64::total_cmp);
        self.clamped_over(self.degree() + 1, [start, end], inner.into_iter())
    }

    /// The basis with `added` among its knots. They lie inside the domain.
    pub(crate) fn with_knots(&self, added: &[f64]) -> Result<Self> {
        let mut knots = self.knots();
        knots.extend(added);
        knots.sort_by(f64::total_cmp);
        let [start, end] = self.domain();
        for run in knots.chunk_by(|a, b| a == b).filter(|run| start < run[0] && run[0] < end) {
            let (knot, times, degree) = (run[0], run.len(), self.degree());
            ensure!(times <= degree, "knots would repeat {knot} {times} times, but degree {degree} allows {degree}");
        }
        Self::new(Family::BSpline, self.degree(), &knots)
    }

    fn clamped_over(&self, degree: usize, range: [f64; 2], inner: impl Iterator<Item = f64>) -> Result<Self> {
        if self.family == Family::Bezier && range == [0.0, 1.0] {
            return Self::bezier(degree);
        }
        let [start, end] = range.map(|knot| std::iter::repeat_n(knot, degree + 1));
        Self::new(Family::BSpline, degree, &start.chain(inner).chain(end).collect::<List<_>>())
    }

    /// For each control point of `finer`, the first control point of `self` that it depends on, and the shares
    /// of `degree + 1` points from there. `finer` comes from one call of `cut`, `raised` or `with_knots`.
    pub(crate) fn transfer_to<'a>(&'a self, finer: &'a Self) -> impl Iterator<Item = (usize, Row)> + 'a {
        let (old, new) = (self.knots(), finer.knots());
        (0..finer.count()).map(move |point| {
            let (start, inner) = (new[point], &new[point + 1..=point + finer.degree()]);
            if finer.degree() == self.degree() {
                return bspline::blossom(&old, self.degree(), start, inner.iter().copied());
            }
            // One degree up, the blossom is the mean of those that leave out one argument each.
            let (mut first, mut sum): (usize, Row) = (0, [0.0; _]);
            let mut left_out = 0;
            for equal in inner.chunk_by(|a, b| a == b) {
                let others = inner[..left_out].iter().chain(&inner[left_out + 1..]).copied();
                let shares;
                (first, shares) = bspline::blossom(&old, self.degree(), start, others);
                sum.iter_mut().zip(shares).for_each(|(sum, share)| *sum += share * equal.len() as f64);
                left_out += equal.len();
            }
            (first, sum.map(|sum| sum / finer.degree() as f64))
        })
    }
}
