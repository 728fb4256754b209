//! How far an approximation lies from what it stands for.

use std::f64::consts::PI;

use crate::basis::Basis;
use crate::error::Result;
use crate::geometry::Net;
use crate::memory::{List, list};

/// Samples for each degree of a polynomial.
const DENSITY: usize = 4;
/// Between Chebyshev points that dense, a polynomial exceeds its samples by no more than `1 / cos(π / 8)`.
const MARGIN: f64 = 1.083;

/// For each span of `exact` on `axis`, the largest distance between points of equal parameter, rounded up.
///
/// `near` has every break that `exact` has. The distances are infinite if one of its weights is not positive.
pub(super) fn span_deviations(exact: &Net, near: &Net, axis: usize) -> Result<List<f64>> {
    let spans = exact.bases[axis].span_count();
    if near.weights.iter().flatten().any(|&weight| weight <= 0.0) {
        return Ok(list![f64::INFINITY; spans]);
    }
    let tables = [exact.pieces(), near.pieces()];
    let others: List<f64> =
        (0..near.bases[1 - axis].span_count()).flat_map(|span| samples(exact, near, 1 - axis, span)).collect();
    let mut deviations = list![0.0; spans];
    for span in 0..near.bases[axis].span_count() {
        let along = samples(exact, near, axis, span);
        let length = along.len() * near.dim * if near.is_curve() { 1 } else { others.len() };
        let mut points = [list![0.0; length], list![0.0; length]];
        for (table, points) in tables.iter().zip(&mut points) {
            match axis {
                _ if near.is_curve() => table.eval_curve(&along, 0, points)?,
                0 => table.grid(&along, &others, Some(points), None)?,
                _ => table.grid(&others, &along, Some(points), None)?,
            }
        }
        let pairs = points[0].chunks_exact(near.dim).zip(points[1].chunks_exact(near.dim));
        let squares = pairs.map(|(a, b)| a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum());
        let deviation = &mut deviations[exact.bases[axis].span_at(along[0])];
        *deviation = f64::max(*deviation, squares.fold(0.0, f64::max).sqrt() * MARGIN.powi(near.axes() as i32));
    }
    Ok(deviations)
}

/// Chebyshev points over a span of `near`, both ends included.
fn samples(exact: &Net, near: &Net, axis: usize, span: usize) -> List<f64> {
    let (exact, near): (&Basis, &Basis) = (&exact.bases[axis], &near.bases[axis]);
    let (start, end) = (near.breaks()[span], near.breaks()[span + 1]);
    let whole = &exact.breaks()[exact.span_at(start)..];
    // On a short part of its span a polynomial acts like one of a lower degree.
    let acting_degree = exact.degree() as f64 * ((end - start) / (whole[1] - whole[0])).sqrt();
    let count = DENSITY * (near.degree() + 2).max(acting_degree.ceil() as usize);
    (0..=count).map(|i| (start + (end - start) * (PI / 2.0 * i as f64 / count as f64).sin().powi(2)).min(end)).collect()
}
