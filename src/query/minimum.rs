//! The global minimum of a distance or a height over a Bézier piece, by branch and bound.
//!
//! Either is a quotient of polynomials, whose Bernstein coefficients bound it from below. The cell with the lowest
//! bound is halved until the bound cannot beat the best point, or the coefficients prove that the cell has only one
//! minimum, which Newton's method then finds.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use nalgebra::{Matrix2, Vector2};

use super::bernstein::{Polynomial, with};
use super::span::{Span, projected};
use crate::geometry::{Vec3, Vec4};
use crate::memory::insist;

/// What counts as no improvement, relative to how far the piece reaches from the point of reference.
const TOLERANCE: f64 = 1e-14;

/// What is to be least.
#[derive(Clone, Copy)]
pub(super) enum Objective {
    /// The distance from a point.
    Distance(Vec3),
    /// The coordinate along a unit vector.
    Height(Vec3),
}

impl Objective {
    /// The least value on a span with the span's own parameters there, unless it is above `ceiling`.
    pub fn least_on(self, span: &Span, ceiling: f64) -> Option<(f64, [f64; 2])> {
        let (shift, base) = match self {
            Self::Distance(point) => (span.origin - point, 0.0),
            Self::Height(direction) => (Vec3::zeros(), direction.dot(&span.origin)),
        };
        let points = span.points.map(|point| point + (shift * point.w).push(0.0));
        let reach = points.coefficients.iter().map(|&point| projected(point).amax()).fold(f64::MIN_POSITIVE, f64::max);
        let mut search = Search { objective: self, best: (ceiling - base) / reach, at: None, cells: BinaryHeap::new() };
        search.run(points.map(|point| (point.xyz() / reach).push(point.w)));
        search.at.map(|at| (base + search.best * reach, at))
    }

    fn value(self, point: Vec4) -> f64 {
        match self {
            Self::Distance(_) => projected(point).norm(),
            Self::Height(direction) => projected(point).dot(&direction),
        }
    }

    /// The numerator and the denominator of the height, or of the squared distance.
    fn quotient(self, points: &Polynomial<Vec4>) -> Polynomial<Vector2<f64>> {
        match self {
            Self::Distance(_) => points.product(points, |a, b| Vector2::new(a.xyz().dot(&b.xyz()), a.w * b.w)),
            Self::Height(direction) => points.map(|point| Vector2::new(point.xyz().dot(&direction), point.w)),
        }
    }

    /// The quotient's value where the objective has `value`.
    fn level(self, value: f64) -> f64 {
        if matches!(self, Self::Distance(_)) { value * value.abs() } else { value }
    }
}

/// A part of the piece.
struct Cell {
    points: Polynomial<Vec4>,
    quotient: Polynomial<Vector2<f64>>,
    /// The quotient is nowhere below this.
    bound: f64,
    start: [f64; 2],
    size: [f64; 2],
}

struct Search {
    objective: Objective,
    best: f64,
    at: Option<[f64; 2]>,
    cells: BinaryHeap<Cell>,
}

impl Search {
    fn run(&mut self, points: Polynomial<Vec4>) {
        // Only a whole curve of equal minima that runs aslant to the parameters needs so many.
        let most_cells = ((1 << 18) / points.coefficients.len()).max(2000);
        self.add(points, [0.0; 2], [1.0; 2]);
        for _ in 0..most_cells {
            let Some(cell) = self.cells.pop().filter(|cell| self.could_improve(cell)) else { break };
            // This is negative just where the cell beats the best so far.
            let (level, before) = (self.objective.level(self.best), self.best);
            match only_minimum(&cell.quotient.map(|quotient| quotient.x - level * quotient.y)) {
                Ok(at) => {
                    // On a tie the minimum wins, since its parameters are sharper than any corner's.
                    self.offer(&cell, at, self.objective.value(cell.points.at(at)), TOLERANCE / 4.0);
                    // With weights the minimum moves with the level, so look again.
                    if self.best < before - TOLERANCE {
                        self.cells.push(cell);
                    }
                }
                Err(axis) => {
                    let size = with(cell.size, axis, cell.size[axis] / 2.0);
                    let [low, high] = cell.points.halves(axis);
                    self.add(low, cell.start, size);
                    self.add(high, with(cell.start, axis, cell.start[axis] + size[axis]), size);
                }
            }
        }
    }

    fn add(&mut self, points: Polynomial<Vec4>, start: [f64; 2], size: [f64; 2]) {
        let quotient = self.objective.quotient(&points);
        let bound = quotient.coefficients.iter().map(|quotient| quotient.x / quotient.y).fold(f64::INFINITY, f64::min);
        let cell = Cell { points, quotient, bound, start, size };
        for ends in [[0, 0], [0, 1], [1, 0], [1, 1]] {
            self.offer(&cell, ends.map(|end| end as f64), self.objective.value(cell.points.corner(ends)), 0.0);
        }
        if self.could_improve(&cell) {
            insist(self.cells.try_reserve(1));
            self.cells.push(cell);
        }
    }

    fn could_improve(&self, cell: &Cell) -> bool {
        let is_zero_distance = matches!(self.objective, Objective::Distance(_)) && self.best <= TOLERANCE;
        !is_zero_distance && cell.bound < self.objective.level(self.best - TOLERANCE)
    }

    fn offer(&mut self, cell: &Cell, at: [f64; 2], value: f64, allowance: f64) {
        if value < self.best + allowance {
            (self.best, self.at) = (value, Some([0, 1].map(|axis| cell.start[axis] + at[axis] * cell.size[axis])));
        }
    }
}

/// Where a polynomial is least on the unit square, if it is monotone or convex; if not, the axis to halve.
fn only_minimum(polynomial: &Polynomial<f64>) -> Result<[f64; 2], usize> {
    let slopes = [0, 1].map(|axis| polynomial.derivative(axis));
    let varies = polynomial.degrees.map(|degree| degree > 0);
    for axis in (0..2).filter(|&axis| varies[axis]) {
        let [least, most] = slopes[axis].range();
        if least >= 0.0 || most <= 0.0 {
            let end = usize::from(least < 0.0);
            return Ok(with(only_minimum(&polynomial.edge(axis, end))?, axis, end as f64));
        }
    }
    let (bends, twist) = ([0, 1].map(|axis| slopes[axis].derivative(axis)), slopes[0].derivative(1));
    let largest = |polynomial: &Polynomial<f64>| polynomial.range().map(f64::abs).into_iter().fold(0.0, f64::max);
    let most_bent = usize::from(!varies[0] || largest(&bends[1]) > largest(&bends[0]));
    // An axis that is fixed acts as a parabola with its minimum there.
    let least_bends = [0, 1].map(|axis| if varies[axis] { bends[axis].range()[0] } else { 1.0 });
    if least_bends[0] <= 0.0 || least_bends[0] * least_bends[1] <= largest(&twist).powi(2) {
        return Err(most_bent);
    }
    let mut at = varies.map(|varies| if varies { 0.5 } else { 0.0 });
    for _ in 0..12 {
        let [uu, vv] = [0, 1].map(|axis| if varies[axis] { bends[axis].at(at) } else { 1.0 });
        let (gradient, uv) = (Vector2::new(slopes[0].at(at), slopes[1].at(at)), twist.at(at));
        let step = newton_step(at.into(), gradient, Matrix2::new(uu, uv, uv, vv));
        at = [0, 1].map(|axis| (at[axis] + step[axis]).clamp(0.0, 1.0));
        if step.norm() < 1e-8 {
            return Ok(at);
        }
    }
    Err(most_bent)
}

/// The step from `at` to the minimum of a convex quadratic on the unit square.
fn newton_step(at: Vector2<f64>, gradient: Vector2<f64>, hessian: Matrix2<f64>) -> Vector2<f64> {
    let free = hessian.try_inverse().map(|inverse| -inverse * gradient);
    if let Some(step) = free.filter(|step| (at + step).iter().all(|t| (0.0..=1.0).contains(t))) {
        return step;
    }
    let to_edge = |(axis, end): (usize, f64)| {
        let (across, other) = (end - at[axis], 1 - axis);
        let along = -(gradient[other] + hessian[(0, 1)] * across) / hessian[(other, other)];
        Vector2::from(with([along.clamp(-at[other], 1.0 - at[other]); 2], axis, across))
    };
    let change = |step: &Vector2<f64>| step.dot(&(gradient + hessian * step / 2.0));
    let steps = [(0, 0.0), (0, 1.0), (1, 0.0), (1, 1.0)].map(to_edge);
    steps.into_iter().min_by(|a, b| change(a).total_cmp(&change(b))).unwrap_or_default()
}

/// The lowest bound comes first.
impl Ord for Cell {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound)
    }
}

impl PartialOrd for Cell {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Cell {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Cell {}
