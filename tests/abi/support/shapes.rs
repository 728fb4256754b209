//! Curves and surfaces as plain data, free to change and to transform.

use osculant::ffi::{OSCULANT_FAMILY_BEZIER, OSCULANT_FAMILY_BSPLINE};

/// A point or a vector. Plane curves have z = 0.
pub type Point = nalgebra::Vector3<f64>;

#[derive(Clone, Debug, PartialEq)]
pub struct Basis {
    pub family: u32,
    pub degree: usize,
    pub params: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    pub basis: Basis,
    pub dim: usize,
    pub points: Vec<Point>,
    pub weights: Option<Vec<f64>>,
}

/// Points and weights are `[u][v]`.
#[derive(Clone, Debug, PartialEq)]
pub struct Surface {
    pub u: Basis,
    pub v: Basis,
    pub points: Vec<Vec<Point>>,
    pub weights: Option<Vec<Vec<f64>>>,
}

impl Basis {
    pub fn bezier(degree: usize) -> Self {
        Self { family: OSCULANT_FAMILY_BEZIER, degree, params: Vec::new() }
    }

    pub fn bspline(degree: usize, knots: &[f64]) -> Self {
        Self { family: OSCULANT_FAMILY_BSPLINE, degree, params: knots.to_vec() }
    }

    /// The B-spline basis with these breaks, the two outer ones repeated so that it is clamped.
    pub fn clamped(degree: usize, breaks: &[f64]) -> Self {
        Self::bspline(degree, &[&vec![breaks[0]; degree], breaks, &vec![breaks[breaks.len() - 1]; degree]].concat())
    }

    /// The number of control points.
    pub fn count(&self) -> usize {
        if self.family == OSCULANT_FAMILY_BSPLINE { self.params.len() - self.degree - 1 } else { self.degree + 1 }
    }

    pub fn domain(&self) -> [f64; 2] {
        match self.family {
            OSCULANT_FAMILY_BSPLINE => [self.params[self.degree], self.params[self.count()]],
            _ => [0.0, 1.0],
        }
    }

    /// The basis that runs the other way over the same domain.
    pub fn reversed(&self) -> Self {
        if self.family != OSCULANT_FAMILY_BSPLINE {
            return Self { params: self.reversed_shape_params(), ..*self };
        }
        let [start, end] = self.domain();
        Self { params: self.params.iter().rev().map(|knot| start + end - knot).collect(), ..*self }
    }
}

impl Curve {
    /// A curve without weights, in as many dimensions as its points have.
    pub fn new<const DIM: usize>(basis: Basis, points: &[[f64; DIM]]) -> Self {
        Self { basis, dim: DIM, points: points_from(points.as_flattened(), DIM), weights: None }
    }

    pub fn bezier<const DIM: usize>(points: &[[f64; DIM]]) -> Self {
        Self::new(Basis::bezier(points.len() - 1), points)
    }

    pub fn with_weights(self, weights: &[f64]) -> Self {
        Self { weights: Some(weights.to_vec()), ..self }
    }

    pub fn mapped(&self, map: impl FnMut(Point) -> Point) -> Self {
        Self { points: self.points.iter().copied().map(map).collect(), ..self.clone() }
    }

    pub fn reversed(&self) -> Self {
        let weights = self.weights.as_deref().map(reversed);
        Self { basis: self.basis.reversed(), dim: self.dim, points: reversed(&self.points), weights }
    }
}

impl Surface {
    /// A surface without weights, whose control point `[i][j]` is `point(i, j)`.
    pub fn from_fn(u: Basis, v: Basis, mut point: impl FnMut(usize, usize) -> Point) -> Self {
        let points = (0..u.count()).map(|i| (0..v.count()).map(|j| point(i, j)).collect()).collect();
        Self { u, v, points, weights: None }
    }

    pub fn bezier(points: Vec<Vec<Point>>) -> Self {
        Self { u: Basis::bezier(points.len() - 1), v: Basis::bezier(points[0].len() - 1), points, weights: None }
    }

    pub fn with_weights(self, mut weight: impl FnMut(usize, usize) -> f64) -> Self {
        let weights = (0..self.u.count()).map(|i| (0..self.v.count()).map(|j| weight(i, j)).collect()).collect();
        Self { weights: Some(weights), ..self }
    }

    pub fn mapped(&self, mut map: impl FnMut(Point) -> Point) -> Self {
        let points = self.points.iter().map(|row| row.iter().copied().map(&mut map).collect()).collect();
        Self { points, ..self.clone() }
    }

    pub fn reversed_u(&self) -> Self {
        let weights = self.weights.as_deref().map(reversed);
        let v =
            if self.v.varies_by_row() { Basis { params: reversed(&self.v.params), ..self.v } } else { self.v.clone() };
        Self { u: self.u.reversed(), v, points: reversed(&self.points), weights }
    }

    pub fn reversed_v(&self) -> Self {
        let weights = self.weights.as_ref().map(|rows| rows.iter().map(|row| reversed(row)).collect());
        let points = self.points.iter().map(|row| reversed(row)).collect();
        Self { u: self.u.clone(), v: self.v.reversed(), points, weights }
    }

    /// The same shape with u and v exchanged.
    pub fn transposed(&self) -> Self {
        let weights = self.weights.as_deref().map(transposed);
        Self { u: self.v.clone(), v: self.u.clone(), points: transposed(&self.points), weights }
    }
}

/// Points from `[count][dim]`.
pub fn points_from(coordinates: &[f64], dim: usize) -> Vec<Point> {
    coordinates.chunks_exact(dim).map(|p| Point::new(p[0], p[1], p.get(2).copied().unwrap_or(0.0))).collect()
}

/// Points as `[count][dim]`.
pub fn coordinates_of(points: &[Point], dim: usize) -> Vec<f64> {
    points.iter().flat_map(|point| point.iter().copied().take(dim)).collect()
}

/// Rows of `width` values each.
pub fn rows_of<T: Clone>(values: &[T], width: usize) -> Vec<Vec<T>> {
    values.chunks(width.max(1)).map(<[T]>::to_vec).collect()
}

fn reversed<T: Clone>(values: &[T]) -> Vec<T> {
    values.iter().rev().cloned().collect()
}

fn transposed<T: Copy>(rows: &[Vec<T>]) -> Vec<Vec<T>> {
    (0..rows[0].len()).map(|j| rows.iter().map(|row| row[j]).collect()).collect()
}
