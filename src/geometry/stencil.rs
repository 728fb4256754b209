//! Derivatives at one parameter, as linear functions of the control points.

use std::ops::{Div, Mul, SubAssign};

use super::net::{Net, Vec3};
use crate::basis::bernstein::binomial;
use crate::memory::List;

/// The share that each control point has in each partial derivative at one parameter.
pub(crate) struct Stencil {
    /// The control points that act there.
    points: List<usize>,
    /// `[point][order along u][order along v]`.
    shares: List<f64>,
    columns: usize,
}

impl Stencil {
    /// The shares of `points` in the derivative of `orders` along u and v.
    pub fn shares(&self, orders: [usize; 2]) -> impl Iterator<Item = (usize, f64)> + '_ {
        let stride = self.shares.len() / self.points.len();
        let shares = self.shares[orders[0] * self.columns + orders[1]..].iter().step_by(stride);
        self.points.iter().copied().zip(shares.copied()).filter(|&(_, share)| share != 0.0)
    }

    /// The point itself. It is summed from a control point that has a share, so a lone one keeps its bits.
    pub fn position(&self, net: &Net) -> Vec3 {
        let shares: List<(usize, f64)> = self.shares([0, 0]).collect();
        let near = net.point(shares[0].0);
        near + shares.iter().map(|&(point, share)| (net.point(point) - near) * share).sum::<Vec3>()
    }

    /// A derivative of order 1 or more.
    pub fn derivative(&self, net: &Net, orders: [usize; 2]) -> Vec3 {
        let near = net.point(self.points[0]);
        self.shares(orders).map(|(point, share)| (net.point(point) - near) * share).sum()
    }
}

impl Net {
    /// The stencil at `at`, within `spans`, for derivatives up to `orders` along u and v.
    pub fn stencil(&self, spans: [usize; 2], at: [f64; 2], orders: [usize; 2]) -> Stencil {
        let [u, v] = &self.bases;
        let (first_u, first_v) = (u.first_point(spans[0]), v.first_point(spans[1]));
        let u_functions = u.span_functions(spans[0], 0, at[0], orders[0]);
        let mut v_functions = List::new();
        let (count, size) = ((u.degree() + 1) * (v.degree() + 1), (orders[0] + 1) * (orders[1] + 1));
        let (mut points, mut shares) = (List::with_capacity(count), List::with_capacity(count * size));
        for i in 0..=u.degree() {
            if i == 0 || v.varies_by_row() {
                v_functions = v.span_functions(spans[1], first_u + i, at[1], orders[1]);
            }
            for j in 0..=v.degree() {
                let point = self.index(0, first_u + i, first_v + j);
                points.push(point);
                for along_u in &u_functions {
                    shares.extend(v_functions.iter().map(|along_v| along_u[i] * along_v[j] * self.weight(point)));
                }
            }
        }
        let columns = orders[1] + 1;
        if self.weights.is_some() {
            let weight: List<f64> = (0..size).map(|k| shares[k..].iter().step_by(size).sum()).collect();
            shares.chunks_exact_mut(size).for_each(|table| divide_derivatives(table, &weight, columns));
        }
        Stencil { points, shares, columns }
    }
}

/// Leibniz's rule solved for the quotient: turns the partial derivatives of a numerator, in a table of `columns`
/// columns, into those of the numerator over `weight`.
pub(crate) fn divide_derivatives<T>(table: &mut [T], weight: &[f64], columns: usize)
where
    T: Copy + SubAssign + Mul<f64, Output = T> + Div<f64, Output = T>,
{
    for entry in 0..table.len() {
        let (i, j) = (entry / columns, entry % columns);
        let mut value = table[entry];
        for (k, l) in (0..=i).flat_map(|k| (0..=j).map(move |l| (k, l))).skip(1) {
            value -= table[entry - k * columns - l] * (binomial(i, k) * binomial(j, l) * weight[k * columns + l]);
        }
        table[entry] = value / weight[0];
    }
}
