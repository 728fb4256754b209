//! Derivatives at one parameter, as linear functions of the control points.

use std::ops::{Div, Mul, SubAssign};

use super::net::{Net, Vec3};
use crate::basis::bernstein::binomial;
use crate::memory::{List, list};

/// The share that each control point has in each partial derivative at one parameter.
///
/// A share is a factor for the point's row times a factor for its place in the row. These are the functions along u and
/// v, unless the net is rational or its rows differ: then the first are ones, and the second the whole shares.
#[derive(Default)]
pub(crate) struct Stencil {
    /// The first control point that acts there.
    first: usize,
    /// How many points a row of the net has.
    row_length: usize,
    /// How many act along u and v.
    counts: [usize; 2],
    /// The first factors as `[order along u][row]`, and from `second` on the others.
    factors: List<f64>,
    second: usize,
    /// How far apart the second factors are for the next order along u, the next along v, and the next row.
    strides: [usize; 3],
}

impl Stencil {
    /// The control points that have a share in the derivative of `orders` along u and v, and their shares.
    #[inline]
    pub fn shares(&self, orders: [usize; 2]) -> impl Iterator<Item = (usize, f64)> + '_ {
        let of_rows = &self.factors[..self.second][orders[0] * self.counts[0]..][..self.counts[0]];
        let start = self.second + orders[0] * self.strides[0] + orders[1] * self.strides[1];
        let (mut i, mut point, mut of_row, mut places) = (0, 0, 0.0, [].iter());
        std::iter::from_fn(move || {
            loop {
                for of_place in &mut places {
                    point += 1;
                    if of_row * of_place != 0.0 {
                        return Some((point - 1, of_row * of_place));
                    }
                }
                (of_row, point) = (*of_rows.get(i)?, self.first + i * self.row_length);
                if of_row != 0.0 {
                    places = self.factors[start + i * self.strides[2]..][..self.counts[1]].iter();
                }
                i += 1;
            }
        })
    }

    /// Adds those shares times a factor to `sums`, which has an entry for each control point that acts on the spans.
    pub fn add_shares(&self, orders: [usize; 2], factor: f64, sums: &mut [f64]) {
        let start = self.second + orders[0] * self.strides[0] + orders[1] * self.strides[1];
        let of_rows = &self.factors[orders[0] * self.counts[0]..];
        for (i, (sums, of_row)) in sums.chunks_exact_mut(self.counts[1]).zip(of_rows).enumerate() {
            let places = &self.factors[start + i * self.strides[2]..];
            sums.iter_mut().zip(places).for_each(|(sum, of_place)| *sum += of_row * of_place * factor);
        }
    }

    /// The point itself. It is summed from a control point that has a share, so a lone one keeps its bits.
    pub fn position(&self, net: &Net) -> Vec3 {
        let near = net.point(self.shares([0, 0]).next().map_or(self.first, |(point, _)| point));
        near + self.shares([0, 0]).map(|(point, share)| (net.point(point) - near) * share).sum::<Vec3>()
    }

    /// A derivative of order 1 or more.
    pub fn derivative(&self, net: &Net, orders: [usize; 2]) -> Vec3 {
        let near = net.point(self.first);
        self.shares(orders).map(|(point, share)| (net.point(point) - near) * share).sum()
    }
}

impl Net {
    /// The stencil at `at`, within `spans`, for derivatives up to `orders` along u and v.
    pub fn stencil(&self, spans: [usize; 2], at: [f64; 2], orders: [usize; 2]) -> Stencil {
        let [u, v] = &self.bases;
        let (first_u, counts) = (u.first_point(spans[0]), [u.degree() + 1, v.degree() + 1]);
        let second = counts[0] * (orders[0] + 1);
        let mut factors = list![0.0; second + counts[1] * (orders[1] + 1)];
        u.write_span_functions(spans[0], 0, at[0], counts[0], &mut factors[..second]);
        v.write_span_functions(spans[1], first_u, at[1], counts[1], &mut factors[second..]);
        let (first, row_length) = (self.index(0, first_u, v.first_point(spans[1])), v.count());
        let mut stencil = Stencil { first, row_length, counts, factors, second, strides: [0, counts[1], 0] };
        if self.weights.is_some() || v.varies_by_row() {
            self.multiply_out(&mut stencil, spans[1], at[1], orders);
        }
        stencil
    }

    /// For each control point, the normal where it acts most.
    pub fn control_normals(&self) -> List<Vec3> {
        let [us, vs] = self.bases.each_ref().map(|basis| {
            let ([start, end], knots) = (basis.domain(), basis.knots());
            let greville =
                |point: usize| knots[point + 1..][..basis.degree()].iter().sum::<f64>() / basis.degree() as f64;
            // A pole has no normal of its own.
            let margin = 1e-5 * (end - start);
            (0..basis.count()).map(|point| greville(point).clamp(start + margin, end - margin)).collect::<List<_>>()
        });
        let normal = |at: [f64; 2]| {
            let stencil = self.stencil(self.spans_at(at), at, [1; 2]);
            stencil
                .derivative(self, [1, 0])
                .cross(&stencil.derivative(self, [0, 1]))
                .try_normalize(0.0)
                .unwrap_or_default()
        };
        us.iter().flat_map(|&u| vs.iter().map(move |&v| [u, v])).map(normal).collect()
    }

    /// Makes the second factors the whole shares, as `[order along u][order along v][point]`. `span` and `t` are v's.
    fn multiply_out(&self, stencil: &mut Stencil, span: usize, t: f64, orders: [usize; 2]) {
        let (&Stencil { first, row_length, counts, second, .. }, v) = (&*stencil, &self.bases[1]);
        let (points, columns) = (counts[0] * counts[1], orders[1] + 1);
        let mut factors = list![1.0; second + (orders[0] + 1) * columns * points];
        let (table, (along_u, along_v)) = (&mut factors[second..], stencil.factors.split_at_mut(second));
        for i in 0..counts[0] {
            if i > 0 && v.varies_by_row() {
                v.write_span_functions(span, first / row_length + i, t, counts[1], along_v);
            }
            for (block, along_u) in table.chunks_exact_mut(columns * points).zip(along_u.chunks_exact(counts[0])) {
                for (shares, along_v) in block.chunks_exact_mut(points).zip(along_v.chunks_exact(counts[1])) {
                    for (j, (share, of_place)) in shares[i * counts[1]..].iter_mut().zip(along_v).enumerate() {
                        *share = along_u[i] * of_place * self.weight(first + i * row_length + j);
                    }
                }
            }
        }
        if self.weights.is_some() {
            let weight: List<f64> = table.chunks_exact(points).map(|shares| shares.iter().sum()).collect();
            for entry in 0..weight.len() {
                let (lower, own) = table[..(entry + 1) * points].split_at_mut(entry * points);
                leibniz_terms(entry, &weight, columns).for_each(|(source, factor)| {
                    own.iter_mut().zip(&lower[source * points..]).for_each(|(share, lower)| *share -= lower * factor);
                });
                own.iter_mut().for_each(|share| *share /= weight[0]);
            }
        }
        (stencil.factors, stencil.strides) = (factors, [columns * points, points, counts[1]]);
    }
}

/// Leibniz's rule solved for the quotient: turns the partial derivatives of a numerator, in a table of `columns`
/// columns, into those of the numerator over `weight`.
pub(crate) fn divide_derivatives<T>(table: &mut [T], weight: &[f64], columns: usize)
where
    T: Copy + SubAssign + Mul<f64, Output = T> + Div<f64, Output = T>,
{
    for entry in 0..table.len() {
        let mut value = table[entry];
        leibniz_terms(entry, weight, columns).for_each(|(source, factor)| value -= table[source] * factor);
        table[entry] = value / weight[0];
    }
}

/// The lower derivatives of a quotient that are part of one of its numerator, each with its factor.
fn leibniz_terms(entry: usize, weight: &[f64], columns: usize) -> impl Iterator<Item = (usize, f64)> {
    let (i, j) = (entry / columns, entry % columns);
    let terms = (0..=i).flat_map(move |k| (0..=j).map(move |l| (k * columns + l, binomial(i, k) * binomial(j, l))));
    terms.skip(1).map(move |(order, count)| (entry - order, count * weight[order]))
}
