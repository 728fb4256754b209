//! Yan's curves that touch every edge of a polygon.

use crate::basis::{Basis, Family};
use crate::error::{Result, ensure};
use crate::geometry::Curve;
use crate::limits::{check_numbers, check_piece_count};
use crate::memory::List;

/// A polygon, and how a chain of adjustable curves is to touch its edges and round its corners.
///
/// Edge `i` runs from vertex `i` to the next. Every vertex of a closed polygon is a corner; those of an open one
/// are all but the first and the last.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TangentPolygon<'a> {
    /// The coordinates of a vertex: 2 or 3.
    pub dim: usize,
    /// At least three vertices, as `[count][dim]`. A closed polygon does not repeat its first.
    pub points: &'a [f64],
    /// Whether an edge runs from the last vertex back to the first.
    pub closed: bool,
    /// For each corner, the `k`, `s` and α of its curve.
    pub corners: &'a [[f64; 3]],
    /// For each edge, how far along it is touched, between 0 and 1. An open polygon's first may be 0 and its
    /// last 1. `None` takes the middles, and an open polygon's own ends.
    pub touches: Option<&'a [f64]>,
}

impl<'a> TangentPolygon<'a> {
    /// A polygon with the default touch points.
    pub fn new(dim: usize, points: &'a [f64], closed: bool, corners: &'a [[f64; 3]]) -> Self {
        Self { dim, points, closed, corners, touches: None }
    }

    /// One curve for each corner. Two that follow each other join with G^k, for the smaller of their `k`.
    pub fn curves(&self) -> Result<Vec<Curve>> {
        let count = self.check()?;
        let mut curves = List::with_capacity(self.corners.len());
        for (index, params) in self.corners.iter().enumerate() {
            let basis = Basis::new(Family::Adjustable, 4, params).map_err(|e| e.within(format!("corners[{index}]")))?;
            let corner = index + usize::from(!self.closed);
            let (start, end) = (self.touch_point((corner + count - 1) % count), self.touch_point(corner));
            let vertex = self.vertex(corner);
            let points: List<f64> = [&start, vertex, vertex, vertex, &end].into_iter().flatten().copied().collect();
            curves.push(Curve::new(basis, self.dim, &points, None)?);
        }
        Ok(curves.into())
    }

    /// The number of edges and of corners, after the checks that can be made before any number is read.
    pub(crate) fn checked_counts(dim: usize, count: usize, closed: bool) -> Result<[usize; 2]> {
        ensure!(dim == 2 || dim == 3, "dim = {dim} is neither 2 nor 3");
        ensure!(count >= 3, "count = {count} but a polygon needs at least 3 vertices");
        check_piece_count(count)?;
        Ok(if closed { [count, count] } else { [count - 1, count - 2] })
    }

    /// Returns the number of vertices.
    fn check(&self) -> Result<usize> {
        let (dim, numbers) = (self.dim, self.points.len());
        let count = numbers / dim.max(1);
        let [edges, corners] = Self::checked_counts(dim, count, self.closed)?;
        ensure!(numbers == count * dim, "points holds {numbers} numbers, which is no multiple of dim = {dim}");
        ensure!(self.corners.len() == corners, "corners holds {} but the polygon has {corners}", self.corners.len());
        check_numbers("points", self.points)?;
        for (edge, next) in (0..edges).map(|edge| (edge, (edge + 1) % count)) {
            ensure!(
                self.vertex(edge) != self.vertex(next),
                "vertices {edge} and {next} of points are equal, so edge {edge} has no direction"
            );
        }
        let Some(touches) = self.touches else { return Ok(count) };
        ensure!(touches.len() == edges, "touches holds {} numbers for {edges} edges", touches.len());
        check_numbers("touches", touches)?;
        for (edge, &touch) in touches.iter().enumerate() {
            let is_end = self.free_end(edge) == Some(touch);
            let allowed = self.free_end(edge).map_or("(0, 1)", |end| if end == 0.0 { "[0, 1)" } else { "(0, 1]" });
            ensure!(is_end || (0.0 < touch && touch < 1.0), "touches[{edge}] = {touch} is outside {allowed}");
        }
        Ok(count)
    }

    /// Where on an edge the polygon ends, if it does.
    fn free_end(&self, edge: usize) -> Option<f64> {
        (!self.closed && (edge == 0 || edge == self.corners.len())).then_some(f64::from(edge > 0))
    }

    fn vertex(&self, index: usize) -> &[f64] {
        &self.points[index * self.dim % self.points.len()..][..self.dim]
    }

    fn touch_point(&self, edge: usize) -> List<f64> {
        let touch = self.touches.map_or(self.free_end(edge).unwrap_or(0.5), |touches| touches[edge]);
        let between = |(&from, &to): (&f64, &f64)| if touch == 1.0 { to } else { from + touch * (to - from) };
        self.vertex(edge).iter().zip(self.vertex(edge + 1)).map(between).collect()
    }
}
