//! Shapes of every kind, and some whose answers are known.

use std::f64::consts::FRAC_1_SQRT_2;

use super::{Basis, Curve, Point, Random, SHAPE_FAMILIES, Surface};

impl Random {
    /// A basis of the family `index` modulo six.
    fn any_basis(&mut self, index: usize, highest_degree: usize) -> Basis {
        let (degree, spans) = (1 + self.below(highest_degree), 2 + self.below(3));
        match index % 6 {
            0 => Basis::bezier(degree),
            1 => self.bspline(degree.min(5), spans),
            family => self.shape_basis(SHAPE_FAMILIES[family - 2], highest_degree.min(5)),
        }
    }

    /// A curve of any family, in 2D or 3D, with or without weights. Every 24 indices cover all of that.
    pub fn any_curve(&mut self, index: usize) -> Curve {
        let basis = self.any_basis(index, 12);
        self.curve(basis, 2 + index / 6 % 2, index / 12 % 2 == 1)
    }

    /// A surface with any family in each direction, with or without weights.
    pub fn any_surface(&mut self, index: usize) -> Surface {
        let (u, v) = (self.any_basis(index, 5), self.any_basis(index + 1 + index / 6, 5));
        self.surface(u, v, index / 6 % 2 == 1)
    }

    pub fn assorted_curves(&mut self, count: usize) -> Vec<Curve> {
        (0..count).map(|index| self.any_curve(index)).collect()
    }

    pub fn assorted_surfaces(&mut self, count: usize) -> Vec<Surface> {
        (0..count).map(|index| self.any_surface(index)).collect()
    }

    pub fn parameter(&mut self, basis: &Basis) -> f64 {
        self.between(basis.domain()[0], basis.domain()[1])
    }
}

impl Curve {
    /// The first `quarters` of the unit circle, anticlockwise from the x axis.
    pub fn arc(quarters: usize) -> Self {
        let square =
            [[1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [-1.0, 1.0], [-1.0, 0.0], [-1.0, -1.0], [0.0, -1.0], [1.0, -1.0]];
        let points: Vec<[f64; 2]> = (0..=2 * quarters).map(|i| square[i % 8]).collect();
        let weights: Vec<f64> = (0..points.len()).map(|i| [1.0, FRAC_1_SQRT_2][i % 2]).collect();
        let breaks: Vec<f64> = (1..=2 * quarters).map(|i| (i / 2) as f64).collect();
        Self::new(Basis::clamped(2, &breaks), &points).with_weights(&weights)
    }

    /// The surface that the plane curve, along u, sweeps as it turns about the x axis, along v.
    pub fn revolved(&self) -> Surface {
        let circle = Self::arc(4);
        let point = |i: usize, j: usize| {
            let (point, turn) = (self.points[i], circle.points[j]);
            Point::new(point.x, point.y * turn.x, point.y * turn.y)
        };
        let weight = |curve: &Self, index: usize| curve.weights.as_ref().map_or(1.0, |weights| weights[index]);
        Surface::from_fn(self.basis.clone(), circle.basis.clone(), point)
            .with_weights(|i, j| weight(self, i) * weight(&circle, j))
    }
}

impl Surface {
    /// The unit sphere, with its poles on the x axis.
    pub fn sphere() -> Self {
        Curve::arc(2).revolved()
    }

    /// A tube of radius 1 round the circle of radius 3 about the x axis.
    pub fn torus() -> Self {
        Curve::arc(4).mapped(|point| point + Point::y() * 3.0).revolved()
    }
}
