//! The fairest curve across one section.
//!
//! Continuity leaves each end free to space its control points along the piece's own course. The search starts from the
//! spacing that follows a circular arc, and lowers the curvature and its change, in a measure that is free of scale.

use nalgebra::{Matrix6, Vector6};

use super::section::{Legs, Section};
use crate::basis::bernstein::{self, Row};
use crate::geometry::Vec3;

/// The points at which a curve is judged.
const SAMPLES: usize = 32;
/// What the change of curvature counts for beside curvature itself. It keeps the peak low and wide.
const CHANGE: f64 = 0.02;
/// Radians. A curve that bends less than this is as good as straight.
const STRAIGHT: f64 = 0.3;
/// What an uneven speed counts for, and straying from the first spacing. They settle what the shape leaves open.
const UNEVEN: f64 = 0.01;
const STRAYING: f64 = 0.05;
/// What the length counts for, in chords and to the fourth power. A curve that turns far would grow into a balloon.
const LENGTH: f64 = 0.008;
/// Gains in the logarithm of the cost. Below the first, the arc's spacing stays: it follows lines and circles best.
const GAINS: [f64; 2] = [0.01, 0.05];
/// In the logarithms of the legs: the step of the differences, and the longest of the search. So wide a difference
/// keeps rounding out of the result.
const STEPS: [f64; 2] = [0.04, 0.7];

/// The legs of both ends. They depend on the section alone, and smoothly.
pub(super) fn fairest(section: &Section) -> [Legs; 2] {
    let (degree, first) = (section.degree(), [0, 1].map(|end| section.arc_leg(end)));
    let legs = |x: &Vector6<f64>| {
        [0, 1].map(|end| section.before_apex(end, x.fixed_rows::<3>(3 * end).map(f64::exp) * first[end]))
    };
    let shares: [[Row; 3]; SAMPLES] = std::array::from_fn(|sample| {
        [1, 2, 3].map(|order| bernstein::derivative(degree, order, (sample as f64 + 0.5) / SAMPLES as f64))
    });
    let cost = |x: &Vector6<f64>| {
        let legs = legs(x);
        unfairness(&section.points([0, 1].map(|end| section.pace(end, legs[end])))[..=degree], &shares)
            + STRAYING * x.map(f64::cosh).sum()
    };
    let lowest = lowest(cost, |index| index % 3 < section.orders[index / 3]);
    let gain = ((cost(&Vector6::zeros()) - cost(&lowest) - GAINS[0]) / (GAINS[1] - GAINS[0])).clamp(0.0, 1.0);
    legs(&if gain > 0.0 { lowest * (gain * gain * (3.0 - 2.0 * gain)) } else { Vector6::zeros() })
}

/// `shares` are those of the control points in the first three derivatives, at each sample.
fn unfairness(points: &[Vec3], shares: &[[Row; 3]]) -> f64 {
    let [mut length, mut bending, mut change, mut uneven] = [0.0; 4];
    for rows in shares {
        let [first, second, third] =
            rows.each_ref().map(|row| points.iter().zip(row).map(|(point, share)| point * *share).sum::<Vec3>());
        let (squared, area) = (first.norm_squared(), first.cross(&second));
        let (speed, growth) = (squared.sqrt(), first.dot(&second) / squared);
        length += speed;
        bending += area.norm_squared() / (squared * squared * speed);
        change += (first.cross(&third) - area * (3.0 * growth)).norm_squared() / (squared.powi(3) * speed);
        uneven += growth * growth;
    }
    let [length, bending, change, uneven] = [length, bending, change, uneven].map(|sum| sum / shares.len() as f64);
    (STRAIGHT.powi(2) + length * bending + CHANGE * length.powi(3) * change).ln()
        + UNEVEN * uneven
        + LENGTH * length.powi(4)
}

/// A minimum downhill from zero, by Newton's method in the variables that are free.
fn lowest(cost: impl Fn(&Vector6<f64>) -> f64, is_free: impl Fn(usize) -> bool) -> Vector6<f64> {
    let (mut x, [h, longest]) = (Vector6::zeros(), STEPS);
    for _ in 0..40 {
        let (here, free) = (cost(&x), (0..6).filter(|&index| is_free(index)));
        let (mut slopes, mut bends) = (Vector6::zeros(), Matrix6::identity());
        let both_ways = |step: Vector6<f64>| [cost(&(x + step)) - here, cost(&(x - step)) - here].map(|rise| rise / h);
        for i in free.clone() {
            let [ahead, behind] = both_ways(Vector6::ith(i, h));
            (slopes[i], bends[(i, i)]) = ((ahead - behind) / 2.0, (ahead + behind) / h);
            for j in free.clone().filter(|&j| j < i) {
                let [ahead, behind] = both_ways(Vector6::ith(i, h) + Vector6::ith(j, h));
                bends[(i, j)] = ((ahead + behind) / h - bends[(i, i)] - bends[(j, j)]) / 2.0;
            }
        }
        // Each damping shortens the step. The differences cannot tell whether one as short as theirs helps.
        let dampings = std::iter::once(0.0).chain((0..8).map(|power| 0.02 * 4f64.powi(power)));
        let mut steps = dampings.filter_map(|own| Some((bends + Matrix6::identity() * own).cholesky()?.solve(&slopes)));
        let Some(step) = steps.find(|own| own.norm() < h || own.norm() < longest && cost(&(x - own)) < here) else {
            break;
        };
        x -= step;
        if step.norm() < 1e-11 {
            break;
        }
    }
    x
}
