//! A net as the Bézier pieces that evaluation reads.

use super::net::{Net, Vec3};
use crate::eval::{Axis, CurveTable, Frame, Pieces};
use crate::memory::List;

impl Net {
    pub fn pieces(&self) -> Pieces<'static> {
        let axes = self.bases.each_ref().map(|basis| Axis::new(basis.lowered_degree(), basis.breaks()));
        let (piece, corner) = (|spans| self.piece(spans), |ends| self.corner_point(ends).into());
        Pieces::new(axes, self.dim, self.weights.is_some(), piece, corner)
    }

    /// What evaluation reads of a curve, beside its coordinates.
    pub fn curve_table(&self) -> CurveTable {
        let is_plain = self.bases[0].is_bernstein() && self.bases[0].degree() == 3 && self.weights.is_none();
        is_plain.then(|| CurveTable::of_cubic(&self.coordinates)).flatten().unwrap_or_else(|| self.pieces().into())
    }

    fn piece(&self, spans: [usize; 2]) -> (Frame, impl Iterator<Item = [f64; 4]>) {
        let ([u, v], origin) = (&self.bases, self.first_point(spans));
        let acting = |axis: usize| (self.bases[axis].first_point(spans[axis])..).take(self.bases[axis].degree() + 1);
        let offsets = acting(0).flat_map(|i| acting(1).map(move |j| self.point(self.index(0, i, j)) - origin));
        let extent = offsets.map(|offset| offset.amax()).fold(0.0, f64::max);

        let widened = [u.widened(spans[0]), v.widened(spans[1])];
        let ranges = [0, 1].map(|axis| {
            let breaks = &self.bases[axis].breaks()[spans[axis]..];
            [breaks[0], widened[axis].as_ref().map_or(breaks[1], |(end, _)| *end)]
        });
        let points = match widened {
            [None, None] => self.lower(spans, origin),
            [wide_u, wide_v] => {
                let u_map = wide_u.map_or_else(|| u.span_map(spans[0], 0), |(_, map)| map);
                let lower_row = |row| {
                    let v_map = if let Some((_, map)) = &wide_v { map } else { &v.span_map(spans[1], row) };
                    let control = |k| self.homogeneous(self.index(0, row, v_map.first + k), origin);
                    (0..=v.lowered_degree()).map(|j| v_map.bezier_point(j, control)).collect()
                };
                let rows: List<List<_>> = acting(0).map(lower_row).collect();
                let indices = (0..=u.lowered_degree()).flat_map(|i| (0..=v.lowered_degree()).map(move |j| (i, j)));
                indices.map(|(i, j)| u_map.bezier_point(i, |k| rows[k][j])).collect()
            }
        };
        (Frame { origin: origin.into(), extent, ranges }, points.into_iter().map(Into::into))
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
