//! Least squares for the control points of a spline.

use crate::basis::bernstein::Row;
use crate::memory::{List, list};

pub(super) fn add_multiple(sum: &mut Row, factor: f64, row: &Row) {
    sum.iter_mut().zip(row).for_each(|(sum, value)| *sum += factor * value);
}

/// A QR factorisation by Givens rotations, which takes one equation at a time and keeps only its band.
pub(super) struct BandedLeastSquares {
    width: usize,
    /// For each unknown, its row of the triangle from the diagonal on, and that row's right-hand sides.
    rows: List<(Row, Row)>,
}

impl BandedLeastSquares {
    pub fn new(unknowns: usize, width: usize) -> Self {
        Self { width, rows: list![([0.0; _], [0.0; _]); unknowns] }
    }

    /// Adds an equation in the unknowns from `first` on. `first` must not fall from one call to the next.
    pub fn add(&mut self, first: usize, mut equation: Row, mut wanted: Row) {
        for k in 0..self.width {
            if equation[k] == 0.0 {
                continue;
            }
            let (band, sides) = &mut self.rows[first + k];
            let length = band[0].hypot(equation[k]);
            let (cos, sin) = (band[0] / length, equation[k] / length);
            for (old, new) in band.iter_mut().zip(&mut equation[k..self.width]).chain(sides.iter_mut().zip(&mut wanted))
            {
                (*old, *new) = (cos * *old + sin * *new, cos * *new - sin * *old);
            }
        }
    }

    /// One unknown, once all the later ones are in `solution`.
    pub fn solve_for(&self, unknown: usize, solution: &[Row]) -> Row {
        let (band, mut sides) = self.rows[unknown];
        for (&entry, later) in band[..self.width].iter().zip(&solution[unknown..]).skip(1) {
            add_multiple(&mut sides, -entry, later);
        }
        sides.map(|side| side / band[0])
    }
}
