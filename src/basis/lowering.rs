//! The linear map from control points to Bézier points: all that the rest of the library knows of a family.

use std::borrow::Cow;

use super::bernstein::Row;
use crate::memory::List;

/// How a basis reaches Bernstein form.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Lowering {
    /// The control points are the Bézier points.
    Identity,
    /// One span over [0, 1], with one matrix for every row of a surface or one for each.
    Matrices { degree: usize, matrices: List<List<f64>> },
    /// A span between each two breaks; `firsts` holds the first control point that acts on each.
    Spans { breaks: List<f64>, firsts: List<usize> },
}

/// The lowering of one span.
pub(crate) struct SpanMap<'a> {
    /// The first control point that acts on the span.
    pub first: usize,
    /// How many act on it.
    pub width: usize,
    /// `[Bézier point][control point]`, each row summing to 1. `None` is the identity.
    pub(super) matrix: Option<Cow<'a, List<f64>>>,
}

impl SpanMap<'_> {
    /// Bézier point `index` of the span, from its control points; `control(0)` is the one at `first`.
    pub fn bezier_point<T>(&self, index: usize, control: impl Fn(usize) -> T) -> T
    where
        T: std::ops::Mul<f64, Output = T> + std::ops::Add<Output = T>,
    {
        let Some(matrix) = &self.matrix else { return control(index) };
        let shares = &matrix[index * self.width..][..self.width];
        (1..self.width).fold(control(0) * shares[0], |sum, i| sum + control(i) * shares[i])
    }

    /// Turns coefficients of the Bézier points into coefficients of the control points.
    pub fn pull_back(&self, bezier: Row) -> Row {
        let Some(matrix) = &self.matrix else { return bezier };
        let mut control = [0.0; _];
        for (shares, coefficient) in matrix.chunks_exact(self.width).zip(bezier) {
            for (sum, share) in control.iter_mut().zip(shares) {
                *sum += coefficient * share;
            }
        }
        control
    }
}
