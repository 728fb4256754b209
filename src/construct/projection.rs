//! A net on other knots along one axis, by least squares.
//!
//! The map is linear in the control points, and the same for every row. So patches that are projected alike keep each
//! linear relation that they had along a seam.

use crate::basis::{Basis, Family};
use crate::cholesky::{Block, Cholesky};
use crate::error::Result;
use crate::geometry::{Net, Vec3, Vec4};
use crate::limits::MAX_MAGNITUDE;
use crate::memory::{List, list};
use crate::progress::Progress;

/// The weight that holds a control point where the ends put it.
const HELD: f64 = 1e14;

/// A parameter of the old net, and the new one with its first two derivatives by that.
pub(super) type Pair = (f64, [f64; 3]);

/// Parameters that resolve each span, and are `least` at least.
pub(super) fn sites(breaks: &[f64], each: usize, least: usize) -> List<f64> {
    let (start, end) = (breaks[0], breaks[breaks.len() - 1]);
    let within = |span: &[f64]| {
        let (low, length) = (span[0], span[1] - span[0]);
        let count = each.max((least as f64 * length / (end - start)).ceil() as usize);
        (0..count).map(move |step| low + length * step as f64 / count as f64)
    };
    breaks.windows(2).flat_map(within).chain([end]).collect()
}

/// The derivatives up to `order` of one row of a net, from within a span, with their weights.
pub(super) fn row_derivatives(
    net: &Net,
    axis: usize,
    span: usize,
    at: f64,
    order: usize,
) -> impl Fn(usize, usize) -> Vec4 {
    let (basis, functions) = (&net.bases[axis], net.bases[axis].span_functions(span, 0, at, order));
    let first = basis.first_point(span);
    move |row, order| {
        let origin = net.point(net.index(axis, 0, row));
        (0..=basis.degree())
            .map(|k| net.homogeneous(net.index(axis, first + k, row), origin) * functions[order][k])
            .sum()
    }
}

/// The net with a clamped `basis` on an axis, nearest to the old one at some rising `pairs`. At the first and the last
/// it keeps the derivatives up to `order`, as far as it has points for them. `None` if a weight would not be positive.
pub(super) fn projected(
    net: &Net,
    axis: usize,
    basis: Basis,
    (pairs, order): (&[Pair], usize),
    progress: &Progress,
) -> Result<Option<Net>> {
    let (old, count, rows, width) = (&net.bases[axis], basis.count(), net.bases[1 - axis].count(), basis.degree() + 1);
    let acting = |span: usize| Block::new((basis.first_point(span)..).take(width).collect());
    let (mut blocks, mut sums): (List<_>, _) =
        ((0..basis.span_count()).map(acting).collect(), list![Vec4::zeros(); rows * count]);
    let length = pairs[pairs.len() - 1].1[0] - pairs[0].1[0];
    for (index, &(from, [to, ..])) in pairs.iter().enumerate() {
        let (span, weight) = (
            basis.span_at(to),
            (pairs[(index + 1).min(pairs.len() - 1)].1[0] - pairs[index.saturating_sub(1)].1[0]) / length,
        );
        let (shares, value) =
            (basis.span_functions(span, 0, to, 0)[0], row_derivatives(net, axis, old.span_at(from), from, 0));
        blocks[span].add_square(&shares[..width], weight);
        for (row, sums) in sums.chunks_exact_mut(count).enumerate() {
            let value = value(row, 0) * weight;
            sums[basis.first_point(span)..]
                .iter_mut()
                .zip(&shares[..width])
                .for_each(|(sum, share)| *sum += value * *share);
        }
    }
    let (kept, mut held) = (width.min(count / 2).min(order + 1), List::new());
    for (end, &(from, [to, speed, acceleration])) in [&pairs[0], &pairs[pairs.len() - 1]].into_iter().enumerate() {
        let inside = from.midpoint(pairs[if end == 0 { 1 } else { pairs.len() - 2 }].0);
        let (derivative, span) = (row_derivatives(net, axis, old.span_at(inside), from, 2), end * (blocks.len() - 1));
        let (shares, place) =
            (basis.span_functions(span, 0, to, 2), |depth: usize| if end == 0 { depth } else { width - 1 - depth });
        (0..kept).for_each(|depth| blocks[span].matrix[place(depth) * (width + 1)] += HELD);
        for row in 0..rows {
            let first = derivative(row, 1) / speed;
            let mut points = [derivative(row, 0), first, (derivative(row, 2) - first * acceleration) / speed.powi(2)];
            for depth in 0..kept {
                let known: Vec4 = (0..depth).map(|own| points[own] * shares[depth][place(own)]).sum();
                points[depth] = (points[depth] - known) / shares[depth][place(depth)];
                held.push((row * count + basis.first_point(span) + place(depth), points[depth]));
            }
        }
    }
    held.iter().for_each(|&(index, point)| sums[index] += point * HELD);
    let Some(cholesky) = Cholesky::of_blocks(count, &blocks, progress)? else { return Ok(None) };
    for sums in sums.chunks_exact_mut(count) {
        for part in (0..net.dim).chain(net.weights.iter().map(|_| 3)) {
            let mut values: List<f64> = sums.iter().map(|sum| sum[part]).collect();
            cholesky.solve(&mut values)?;
            sums.iter_mut().zip(values).for_each(|(sum, value)| sum[part] = value);
        }
    }
    held.into_iter().for_each(|(index, point)| sums[index] = point);
    let mut new = net.blank_along(axis, basis)?;
    for (index, sum) in sums.iter().enumerate() {
        let (along, row, weight) = (index % count, index / count, if net.weights.is_some() { sum.w } else { 1.0 });
        let point: Vec3 = net.point(net.index(axis, 0, row)) + sum.xyz() / weight;
        if !(weight > 0.0 && point.amax() <= MAX_MAGNITUDE) {
            return Ok(None);
        }
        new.set_weighted(new.index(axis, along, row), (point, weight));
    }
    Ok(Some(new))
}

/// One net from several of one degree, of which each is clamped along an axis and starts where the one before ends.
pub(super) fn joined(parts: &[Net], axis: usize) -> Result<Net> {
    let (degree, mut knots) = (parts[0].bases[axis].degree(), list![parts[0].bases[axis].domain()[0]]);
    for own in parts.iter().map(|part| part.bases[axis].knots()) {
        knots.extend(&own[1..own.len() - degree - 1]);
    }
    knots.extend(std::iter::repeat_n(parts[parts.len() - 1].bases[axis].domain()[1], degree + 1));
    let (mut net, mut first) = (parts[0].blank_along(axis, Basis::new(Family::BSpline, degree, &knots)?)?, 0);
    for part in parts {
        for (along, row) in (0..part.bases[axis].count())
            .flat_map(|along| (0..part.bases[1 - axis].count()).map(move |row| (along, row)))
        {
            let old = part.index(axis, along, row);
            net.set_weighted(net.index(axis, first + along, row), (part.point(old), part.weight(old)));
        }
        first += part.bases[axis].count() - 1;
    }
    Ok(net)
}
