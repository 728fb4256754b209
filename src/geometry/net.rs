//! The control net, which curves and surfaces share: a curve is a net of one column.

use nalgebra::{Vector3, Vector4};

use crate::basis::Basis;
use crate::error::{Result, ensure};
use crate::limits::{MAX_MAGNITUDE, MAX_POINTS, check_numbers};
use crate::memory::List;

/// A point or a vector. Plane curves have z = 0.
pub(crate) type Vec3 = Vector3<f64>;
/// A point times its weight, and the weight.
pub(crate) type Vec4 = Vector4<f64>;

/// Control points `[u][v]` with their bases and weights. Axis 0 is u, and axis 1 is v.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Net {
    pub bases: [Basis; 2],
    pub dim: usize,
    pub coordinates: List<f64>,
    pub weights: Option<List<f64>>,
}

impl Net {
    /// Checks and copies a caller's arrays.
    pub fn new(bases: [Basis; 2], dim: usize, points: &[f64], weights: Option<&[f64]>) -> Result<Self> {
        let count = Self::checked_count(&bases, dim)?;
        ensure!(
            points.len() == count * dim,
            "points holds {} numbers, but {count} control points in {dim}D need {}",
            points.len(),
            count * dim
        );
        check_numbers("points", points)?;
        if let Some(weights) = weights {
            ensure!(weights.len() == count, "weights holds {} numbers for {count} control points", weights.len());
            check_numbers("weights", weights)?;
            for (index, &weight) in weights.iter().enumerate() {
                ensure!(weight > 0.0, "weights[{index}] = {weight} is not positive");
                ensure!(
                    weight >= 1.0 / MAX_MAGNITUDE,
                    LimitExceeded: "weights[{index}] = {weight:e} is below the limit of 1 / {MAX_MAGNITUDE:e}"
                );
            }
        }
        let net = Self { bases, dim, coordinates: List::from(points), weights: weights.map(List::from) };
        net.check_rows()?;
        net.check_denominator()?;
        Ok(net)
    }

    /// A net of points that the library has made.
    pub fn of_points(bases: [Basis; 2], dim: usize, points: impl IntoIterator<Item = Vec3>) -> Self {
        let points = points.into_iter();
        let mut coordinates = List::with_capacity(dim * points.size_hint().0);
        points.for_each(|point| coordinates.extend_from_slice(&point.as_slice()[..dim]));
        Self { bases, dim, coordinates, weights: None }
    }

    /// Only a surface's v basis may differ from row to row.
    fn check_rows(&self) -> Result<()> {
        let [u, v] = &self.bases;
        ensure!(
            !u.varies_by_row(),
            "{}.param_count = {} but must be 1: only a surface's v basis may have a parameter for each row",
            if self.is_curve() { "basis" } else { "u" },
            u.params().len()
        );
        ensure!(
            !v.varies_by_row() || v.params().len() == u.count(),
            "v.param_count = {} is neither 1 nor one for each of the {} rows",
            v.params().len(),
            u.count()
        );
        Ok(())
    }

    /// Where basis functions can be negative, positive weights do not ensure a positive denominator.
    fn check_denominator(&self) -> Result<()> {
        if self.weights.is_none() || !self.bases.iter().any(Basis::has_negative_shares) {
            return Ok(());
        }
        for u in 0..self.bases[0].span_count() {
            for v in 0..self.bases[1].span_count() {
                let least = self.lower([u, v], Vec3::zeros()).iter().map(|point| point.w).fold(f64::INFINITY, f64::min);
                ensure!(
                    least > 0.0,
                    "weights give a Bezier weight of {least} with these shape parameters, so the denominator could \
                     reach zero: make the weights or the parameters more even"
                );
            }
        }
        Ok(())
    }

    /// The number of control points, after the checks that can be made before any is read.
    pub fn checked_count(bases: &[Basis; 2], dim: usize) -> Result<usize> {
        ensure!(dim == 2 || dim == 3, "dim = {dim} is neither 2 nor 3");
        let count = bases[0].count().saturating_mul(bases[1].count());
        ensure!(count <= MAX_POINTS, LimitExceeded: "count = {count} is past the limit of {MAX_POINTS} control points");
        Ok(count)
    }

    pub fn is_curve(&self) -> bool {
        self.bases[1].degree() == 0
    }

    /// The number of parameters: 1 for a curve, 2 for a surface.
    pub fn axes(&self) -> usize {
        if self.is_curve() { 1 } else { 2 }
    }

    /// The number of control points.
    pub fn count(&self) -> usize {
        self.coordinates.len() / self.dim
    }

    /// The index of the control point that is number `along` on `axis`, and number `other` on the other axis.
    pub fn index(&self, axis: usize, along: usize, other: usize) -> usize {
        let (i, j) = if axis == 0 { (along, other) } else { (other, along) };
        i * self.bases[1].count() + j
    }

    #[inline]
    pub fn point(&self, index: usize) -> Vec3 {
        let point = &self.coordinates[index * self.dim..][..self.dim];
        Vec3::new(point[0], point[1], point.get(2).copied().unwrap_or(0.0))
    }

    pub fn set_point(&mut self, index: usize, point: Vec3) {
        self.coordinates[index * self.dim..][..self.dim].copy_from_slice(&point.as_slice()[..self.dim]);
    }

    pub fn points(&self) -> impl Iterator<Item = Vec3> + Clone + '_ {
        (0..self.count()).map(|index| self.point(index))
    }

    pub fn weight(&self, index: usize) -> f64 {
        self.weights.as_ref().map_or(1.0, |weights| weights[index])
    }

    /// A control point relative to `origin`, with its weight. Working near the points keeps far models accurate.
    #[inline]
    pub fn homogeneous(&self, index: usize, origin: Vec3) -> Vec4 {
        (self.point(index) - origin).push(1.0) * self.weight(index)
    }

    /// The higher of the two degrees.
    pub fn highest_degree(&self) -> usize {
        self.bases[0].degree().max(self.bases[1].degree())
    }

    /// The spans that hold a parameter pair.
    pub fn spans_at(&self, at: [f64; 2]) -> [usize; 2] {
        [0, 1].map(|axis| self.bases[axis].span_at(at[axis]))
    }

    pub fn cell_count(&self) -> usize {
        self.bases[0].span_count() * self.bases[1].span_count()
    }

    /// Each corner, as the start (0) or the end (1) of each axis.
    pub fn corners(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        [[0, 0], [1, 0], [0, 1], [1, 1]].into_iter().take(2 * self.axes())
    }

    /// For each pair of spans, `[u][v]`, the control points that act on it.
    pub fn cells(&self) -> impl Iterator<Item = List<usize>> + '_ {
        let acting = |axis: usize| {
            let basis = &self.bases[axis];
            (0..basis.span_count()).map(|span| basis.first_point(span)..=basis.first_point(span) + basis.degree())
        };
        acting(0).flat_map(move |rows| {
            acting(1).map(move |columns| {
                rows.clone().flat_map(|i| columns.clone().map(move |j| self.index(0, i, j))).collect()
            })
        })
    }

    /// The first control point that acts on a pair of spans.
    pub fn first_point(&self, spans: [usize; 2]) -> Vec3 {
        self.point(self.index(0, self.bases[0].first_point(spans[0]), self.bases[1].first_point(spans[1])))
    }

    /// The Bézier points `[u][v]` of the piece over a pair of spans, relative to `origin`.
    pub fn lower(&self, spans: [usize; 2], origin: Vec3) -> List<Vec4> {
        let [u, v] = &self.bases;
        if u.is_bernstein() && v.is_bernstein() {
            return (0..self.count()).map(|index| self.homogeneous(index, origin)).collect();
        }
        let (u_map, columns) = (u.span_map(spans[0], 0), v.lowered_degree() + 1);
        let mut v_map = v.span_map(spans[1], u_map.first);
        // Along v first, since each row may have a map of its own.
        let mut rows = List::with_capacity(u_map.width * columns);
        for row in u_map.first..u_map.first + u_map.width {
            if v.varies_by_row() {
                v_map = v.span_map(spans[1], row);
            }
            let start = self.index(0, row, v_map.first);
            rows.extend((0..columns).map(|j| v_map.bezier_point(j, |k| self.homogeneous(start + k, origin))));
        }
        if u.is_bernstein() {
            return rows;
        }
        let point = |index: usize| u_map.bezier_point(index / columns, |k| rows[k * columns + index % columns]);
        List::exactly((0..(u.lowered_degree() + 1) * columns).map(point))
    }
}
