//! Seeded random shapes.

use std::f64::consts::PI;

use nalgebra::Rotation3;
use rand::rngs::ChaCha20Rng;
use rand::{RngExt, SeedableRng};

use super::{Basis, Curve, Point, Surface};

/// A source of choices, which keeps them so that a failure can be shrunk.
pub struct Random {
    generator: Option<ChaCha20Rng>,
    given: Choices,
    made: Choices,
}

/// What a case was given by [`Random::below`], and by [`Random::between`].
#[derive(Clone, Default, PartialEq)]
pub struct Choices {
    pub indices: Vec<usize>,
    pub numbers: Vec<f64>,
}

impl Random {
    pub fn new(seed: u64) -> Self {
        let generator = ChaCha20Rng::from_seed(std::array::from_fn(|byte| seed.to_le_bytes()[byte % 8]));
        Self { generator: Some(generator), ..Self::replaying(&[], &[]) }
    }

    /// Makes these choices, as far as each range allows, and then those nearest to zero.
    pub fn replaying(indices: &[usize], numbers: &[f64]) -> Self {
        let given = Choices { indices: indices.to_vec(), numbers: numbers.to_vec() };
        Self { generator: None, given, made: Choices::default() }
    }

    pub fn choices(self) -> Choices {
        self.made
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        let number = match &mut self.generator {
            Some(generator) => generator.random_range(low..high),
            None => self.given.numbers.get(self.made.numbers.len()).unwrap_or(&0.0).clamp(low, high),
        };
        self.made.numbers.push(number);
        number
    }

    pub fn below(&mut self, count: usize) -> usize {
        let index = match &mut self.generator {
            Some(generator) => generator.random_range(0..count),
            None => self.given.indices.get(self.made.indices.len()).map_or(0, |&index| index.min(count - 1)),
        };
        self.made.indices.push(index);
        index
    }

    pub fn shuffle<T>(&mut self, values: &mut [T]) {
        (1..values.len()).rev().for_each(|i| values.swap(i, self.below(i + 1)));
    }

    /// A point with each of its `dim` coordinates between -1 and 1.
    pub fn point(&mut self, dim: usize) -> Point {
        Point::from_fn(|axis, _| if axis < dim { self.between(-1.0, 1.0) } else { 0.0 })
    }

    pub fn rotation(&mut self) -> Rotation3<f64> {
        Rotation3::new(self.point(3) * PI)
    }

    /// A B-spline basis with uneven and repeated knots over some domain, clamped or not.
    pub fn bspline(&mut self, degree: usize, spans: usize) -> Basis {
        let (clamped, scale) = (self.below(2) == 0, 10f64.powf(self.between(-1.0, 1.0)));
        let mut knots = vec![self.between(-5.0, 5.0)];
        for step in 0..spans + 2 * degree {
            let in_domain = (degree..degree + spans).contains(&step);
            let length = if in_domain || !clamped { scale * self.between(0.2, 1.0) } else { 0.0 };
            let repeated = in_domain && step + 1 < degree + spans && self.below(3) == 0;
            let repeats = if repeated { 1 + self.below(degree) } else { 1 };
            knots.extend(vec![knots[knots.len() - 1] + length; repeats]);
        }
        Basis::bspline(degree, &knots)
    }

    /// A curve that wanders in the unit cube.
    pub fn curve(&mut self, basis: Basis, dim: usize, rational: bool) -> Curve {
        let points = (0..basis.count()).map(|_| self.point(dim)).collect();
        let weights = rational.then(|| (0..basis.count()).map(|_| self.between(0.5, 2.0)).collect());
        Curve { basis, dim, points, weights }
    }

    /// A bumpy sheet over the unit square, which has a normal everywhere.
    pub fn surface(&mut self, u: Basis, v: Basis, rational: bool) -> Surface {
        let step = Point::new(1.0 / (u.count() - 1) as f64, 1.0 / (v.count() - 1) as f64, 0.5);
        let point = |i, j| (Point::new(i as f64, j as f64, 0.0) + self.point(3) * 0.2).component_mul(&step);
        let surface = Surface::from_fn(u, v, point);
        if rational { surface.with_weights(|_, _| self.between(0.7, 1.4)) } else { surface }
    }
}
