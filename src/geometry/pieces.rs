//! A net as the Bézier pieces that evaluation reads.

use super::net::{Net, Vec3};
use crate::error::Result;
use crate::eval::{Axis, Pieces};

impl Net {
    pub(super) fn pieces(&self) -> Result<Pieces> {
        let [u, v] = self.bases.each_ref().map(|basis| Axis::new(basis.lowered_degree(), basis.breaks()));
        let lower = |spans| {
            let origin = self.first_point(spans);
            (origin.into(), self.lower(spans, origin).into_iter().map(Into::into))
        };
        Pieces::new([u?, v?], self.dim, self.weights.is_some(), lower, |ends| self.corner_point(ends).into())
    }

    /// The point at the start (0) or the end (1) of each axis. Where that is a control point, it has its bits.
    fn corner_point(&self, ends: [usize; 2]) -> Vec3 {
        let [u, v] = &self.bases;
        let spans = [ends[0] * (u.span_count() - 1), ends[1] * (v.span_count() - 1)];
        let [i, j] =
            [0, 1].map(|axis| self.bases[axis].first_point(spans[axis]) + ends[axis] * self.bases[axis].degree());
        let nearest = self.point(self.index(0, i, j));
        if u.is_bernstein() && v.is_bernstein() {
            return nearest;
        }
        let [i, j] = [ends[0] * u.lowered_degree(), ends[1] * v.lowered_degree()];
        let offset = self.lower(spans, nearest)[i * (v.lowered_degree() + 1) + j];
        // Adding zero would lose the sign of -0.
        if offset.xyz() == Vec3::zeros() { nearest } else { nearest + offset.xyz() / offset.w }
    }
}
