//! Splines of a lower degree that follow a basis closely.
//!
//! Each span is split into equal pieces and fitted by least squares, with the derivatives at its ends kept. The
//! fit is linear in the control points and the same from either end. So two patches that are split alike keep
//! every linear relation they had along a seam: it stays closed, and stays C1, C2, or G1 and G2 with constant β.

use std::f64::consts::PI;
use std::iter::repeat_n;

use super::banded::{BandedLeastSquares, add_multiple};
use crate::basis::bernstein::{self, Row, binomial};
use crate::basis::{Basis, Family};
use crate::error::Result;
use crate::geometry::Net;
use crate::memory::{List, list};

/// How many derivatives are kept at the ends of a span: two, as far as the degree has them, or three where one
/// piece has room for that.
fn kept_order(degree: usize) -> usize {
    if degree >= 7 { 3 } else { degree.min(2) }
}

/// The fewest pieces that keep those derivatives at both ends.
pub(super) fn fewest_pieces(degree: usize) -> usize {
    (2 * (kept_order(degree) + 1)).saturating_sub(degree).max(1)
}

/// The net with one axis, which is the same for every row, brought down to `degree`.
///
/// `pieces` says into how many each span is split: at least [`fewest_pieces`], unless there is only one span.
pub(super) fn reduced(net: &Net, axis: usize, degree: usize, pieces: &[usize]) -> Result<Net> {
    let old = &net.bases[axis];
    let breaks = old.breaks();
    let step = |span: usize| (breaks[span + 1] - breaks[span]) / pieces[span] as f64;
    let mut fits: List<(usize, List<Row>)> = List::new();
    let mut knots = list![breaks[0]; degree + 1];
    let mut blends: List<(usize, Row)> = List::new();
    for (span, &count) in pieces.iter().enumerate() {
        let known = fits.partition_point(|fit| fit.0 < count);
        if fits.get(known).is_none_or(|fit| fit.0 != count) {
            fits.insert(known, (count, fit(old.lowered_degree(), degree, count)?));
        }
        let map = old.span_map(span, 0);
        let joint = blends.len();
        blends.extend(fits[known].1.iter().skip(usize::from(span > 0)).map(|&row| (map.first, map.pull_back(row))));
        if span > 0 {
            let smoothness = old.smoothness_before(span).min(2).min(degree - 1);
            knots.extend(repeat_n(breaks[span], degree - smoothness));
            let sides = [span - 1, span].map(|side| (step(side), pieces[side]));
            remove_knots(&mut blends, joint - 1, smoothness, sides);
        }
        knots.extend((1..count).map(|piece| breaks[span] + step(span) * piece as f64));
    }
    knots.extend(repeat_n(breaks[pieces.len()], degree + 1));
    let is_bezier = blends.len() == degree + 1 && old.family() != Family::BSpline;
    let basis = if is_bezier { Basis::bezier(degree)? } else { Basis::new(Family::BSpline, degree, &knots)? };
    net.blended(axis, basis, blends.into_iter())
}

/// Drops the control points that a C1 or C2 joint at point `joint` does not need. Hosts read a spline's
/// continuity from its knots. `sides` are the length and the number of the pieces before and after the joint.
fn remove_knots(blends: &mut List<(usize, Row)>, joint: usize, smoothness: usize, sides: [(f64, usize); 2]) {
    match smoothness {
        0 => {}
        1 => drop(blends.remove(joint)),
        _ => {
            // The second legs of the two sides meet in the new point. The longer needs the least extension.
            let (near, far, (own, pieces), (other, _)) = if sides[0].0 >= sides[1].0 {
                (blends[joint - 1], blends[joint - 2], sides[0], sides[1])
            } else {
                (blends[joint + 1], blends[joint + 2], sides[1], sides[0])
            };
            let extension = other / (own * pieces.min(2) as f64);
            let shares = std::array::from_fn(|i| near.1[i] + extension * (near.1[i] - far.1[i]));
            blends[joint - 1] = (near.0, shares);
            blends.drain(joint..joint + 2);
        }
    }
}

/// The control points of the spline of `degree` in equal `pieces` that follows a Bézier curve of degree `from`,
/// each as shares of that curve's points.
fn fit(from: usize, degree: usize, pieces: usize) -> Result<List<Row>> {
    let count = pieces + degree;
    let knots: List<f64> = (0..=count + degree).map(|i| i.saturating_sub(degree).min(pieces) as f64).collect();
    let basis = Basis::new(Family::BSpline, degree, &knots)?;
    let held = (kept_order(degree) + 1).min(count / 2);
    let free = held..count - held;
    let mut points = list![[0.0; _]; count];
    for point in 0..held {
        points[point] = end_point(from, degree, pieces, point);
        points[count - 1 - point] = points[point];
        points[count - 1 - point][..=from].reverse();
    }

    let mut system = BandedLeastSquares::new(count, degree + 1);
    let samples = degree.max(from.div_ceil(pieces)) + 2;
    for (piece, sample) in (0..pieces).flat_map(|piece| (0..samples).map(move |sample| (piece, sample))) {
        let t = piece as f64 + (PI / 2.0 * (sample as f64 + 0.5) / samples as f64).sin().powi(2);
        let mut functions = basis.span_functions(piece, 0, t, 0)[0];
        let mut wanted = bernstein::derivative(from, 0, t / pieces as f64);
        for k in (0..=degree).filter(|k| !free.contains(&(piece + k))) {
            add_multiple(&mut wanted, -std::mem::take(&mut functions[k]), &points[piece + k]);
        }
        system.add(piece, functions, wanted);
    }
    for point in free.rev() {
        points[point] = system.solve_for(point, &points);
    }
    Ok(points)
}

/// Control point `index` of that spline, as the derivatives at the start fix it: the blossom of their Taylor
/// polynomial at the point's knots.
fn end_point(from: usize, degree: usize, pieces: usize, index: usize) -> Row {
    let mut symmetric = list![0.0; index + 1];
    symmetric[0] = 1.0;
    for knot in (1..=index).map(|j| j.min(pieces) as f64 / pieces as f64) {
        (1..=index).rev().for_each(|k| symmetric[k] += knot * symmetric[k - 1]);
    }
    let (mut point, mut factorial) = ([0.0; _], 1.0);
    for (k, sum) in symmetric.into_iter().enumerate() {
        add_multiple(&mut point, sum / (factorial * binomial(degree, k)), &bernstein::derivative(from, k, 0.0));
        factorial *= (k + 1) as f64;
    }
    point
}
