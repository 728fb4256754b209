//! A cubic spline that follows a function, with knots only where it needs them.

use super::banded::BandedLeastSquares;
use crate::basis::Basis;
use crate::basis::bernstein::Row;
use crate::error::Result;
use crate::geometry::{Net, Vec3};
use crate::memory::{List, list};

const DEGREE: usize = 3;
/// Samples in a span. Half of them would fix the spline, and the rest show its error.
const SAMPLES: usize = 6;
/// A function that still escapes after so many halvings, or with so many spans, has a jump or is noise.
const MOST_HALVINGS: usize = 12;
const MOST_SPANS: usize = 400;

/// The spline over `domain` that ends where `function` does, which takes a fraction of the domain, and keeps so near it
/// that `error` of the two points stays below 1. It starts with the knots of a basis that the function is `like`.
pub(crate) fn fit_curve(
    [start, end]: [f64; 2],
    like: Option<&Basis>,
    dim: usize,
    function: impl Fn(f64) -> Vec3,
    error: impl Fn(Vec3, Vec3) -> f64,
) -> Result<Net> {
    let span = |[low, high]: [f64; 2]| {
        let fractions: [f64; SAMPLES] =
            std::array::from_fn(|step| low + (high - low) * (step as f64 + 0.5) / SAMPLES as f64);
        ([low, high], fractions.map(|at| (at, function(at))))
    };
    // Narrower spans would fall together in the domain's rounding error.
    let narrowest = 1e3 * f64::EPSILON * start.abs().max(end.abs()) / (end - start);
    let is_apt = |basis: &&Basis| basis.span_count() < MOST_SPANS && basis.degree() > 1;
    let mut breaks = List::from(like.filter(is_apt).map_or(&[0.0, 1.0][..], Basis::breaks));
    let (first, length) = (breaks[0], breaks[breaks.len() - 1] - breaks[0]);
    breaks.iter_mut().for_each(|own| *own = (*own - first) / length);
    if breaks.windows(2).any(|pair| pair[1] - pair[0] < narrowest.max(1e-6)) {
        breaks = list![0.0, 1.0];
    }
    let mut spans: List<_> = breaks.windows(2).map(|pair| span([pair[0], pair[1]])).collect();
    let (ends, mut halvings) = ([0.0, 1.0].map(&function), 0);
    loop {
        let breaks: List<f64> = spans.iter().map(|own| own.0[0]).chain([1.0]).collect();
        let basis = Basis::clamped(DEGREE, &breaks)?;
        let shares = |span: usize, at: f64| basis.span_functions(span, 0, at, 0)[0];
        let (count, mut system) = (basis.count(), BandedLeastSquares::new(basis.count(), DEGREE + 1));
        let mut add = |span: usize, at: f64, point: Vec3, weight: f64| {
            let wanted = std::array::from_fn(|axis| (point - ends[0]).get(axis).map_or(0.0, |own| own * weight));
            system.add(span, shares(span, at).map(|share| share * weight), wanted);
        };
        add(0, 0.0, ends[0], 1e6);
        spans
            .iter()
            .enumerate()
            .for_each(|(span, own)| own.1.iter().for_each(|&(at, point)| add(span, at, point, 1.0)));
        add(spans.len() - 1, 1.0, ends[1], 1e6);
        let mut solution: List<Row> = list![[0.0; _]; count];
        (0..count).rev().for_each(|point| solution[point] = system.solve_for(point, &solution));
        let mut points: List<Vec3> = solution.iter().map(|row| Vec3::from_row_slice(&row[..3]) + ends[0]).collect();
        (points[0], points[count - 1]) = ends.into();

        let mut finer = List::new();
        for (index, &([low, high], samples)) in spans.iter().enumerate() {
            let own = |at: f64| {
                points[index..=index + DEGREE].iter().zip(shares(index, at)).map(|(point, share)| point * share).sum()
            };
            if halvings < MOST_HALVINGS
                && high - low > narrowest
                && spans.len() < MOST_SPANS
                && samples.iter().any(|&(at, point)| error(own(at), point) > 1.0)
            {
                finer.extend([[low, low.midpoint(high)], [low.midpoint(high), high]].map(span));
            } else {
                finer.push(([low, high], samples));
            }
        }
        if finer.len() == spans.len() {
            let breaks: List<f64> = breaks.iter().map(|at| start * (1.0 - at) + end * at).collect();
            return Ok(Net::of_points([Basis::clamped(DEGREE, &breaks)?, Basis::CONSTANT], dim, points));
        }
        (spans, halvings) = (finer, halvings + 1);
    }
}
