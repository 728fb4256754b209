//! The shape-parameter families, straight from their definitions. None is lowered as the library lowers it.

use std::f64::consts::{PI, TAU};

use nalgebra::{DMatrix, DVector};
use osculant::ffi::*;

use super::plain::binomial;
use super::{Basis, Random};

pub const SHAPE_FAMILIES: [u32; 4] =
    [OSCULANT_FAMILY_Q_BEZIER, OSCULANT_FAMILY_BEZIER_LIKE, OSCULANT_FAMILY_C_BEZIER, OSCULANT_FAMILY_ADJUSTABLE];

impl Basis {
    pub fn q_bezier(lambdas: &[f64]) -> Self {
        Self { family: OSCULANT_FAMILY_Q_BEZIER, degree: lambdas.len(), params: lambdas.to_vec() }
    }

    /// One λ, or for a surface's v basis one for each row.
    pub fn bezier_like(degree: usize, lambdas: &[f64]) -> Self {
        Self { family: OSCULANT_FAMILY_BEZIER_LIKE, degree, params: lambdas.to_vec() }
    }

    pub fn c_bezier(alphas: &[f64]) -> Self {
        Self { family: OSCULANT_FAMILY_C_BEZIER, degree: alphas.len(), params: alphas.to_vec() }
    }

    pub fn adjustable(k: usize, s: usize, alpha: f64) -> Self {
        Self { family: OSCULANT_FAMILY_ADJUSTABLE, degree: 4, params: vec![k as f64, s as f64, alpha] }
    }

    pub fn varies_by_row(&self) -> bool {
        self.family == OSCULANT_FAMILY_BEZIER_LIKE && self.params.len() > 1
    }

    /// A surface's v basis in one row.
    pub fn in_row(&self, row: usize) -> Self {
        if self.varies_by_row() { Self::bezier_like(self.degree, &[self.params[row]]) } else { self.clone() }
    }

    /// `[derivative][function]` of a family with shape parameters.
    pub(super) fn shape_functions(&self, t: f64, order: usize) -> Vec<Vec<f64>> {
        match self.family {
            OSCULANT_FAMILY_Q_BEZIER => q_bezier(&self.params, t, order),
            OSCULANT_FAMILY_BEZIER_LIKE => bezier_like(self.degree, self.params[0], t, order),
            OSCULANT_FAMILY_C_BEZIER => c_bezier(&self.params, t, order),
            OSCULANT_FAMILY_ADJUSTABLE => adjustable(&self.params, t, order),
            other => panic!("the plain evaluator does not know family {other}"),
        }
    }

    /// The shape parameters that draw the same curve from the reversed points.
    pub(super) fn reversed_shape_params(&self) -> Vec<f64> {
        let n = self.degree;
        match self.family {
            OSCULANT_FAMILY_Q_BEZIER => {
                (1..=n).map(|i| -q_sign(n, i) * q_sign(n, n + 1 - i) * self.params[n - i]).collect()
            }
            OSCULANT_FAMILY_C_BEZIER => self.params.iter().rev().copied().collect(),
            _ => self.params.clone(),
        }
    }
}

impl Random {
    /// A basis of a shape-parameter family. About one parameter in three is at an edge of its range.
    pub fn shape_basis(&mut self, family: u32, highest_degree: usize) -> Basis {
        let most = match family {
            OSCULANT_FAMILY_Q_BEZIER => 31,
            OSCULANT_FAMILY_BEZIER_LIKE => 30,
            OSCULANT_FAMILY_C_BEZIER => 12,
            _ => 16,
        };
        let n = 2 + self.below(highest_degree.min(most) - 1);
        match family {
            OSCULANT_FAMILY_Q_BEZIER => {
                Basis::q_bezier(&(1..=n).map(|i| q_lambda(n, i, self.edge_or_between(0.0, 1.0))).collect::<Vec<_>>())
            }
            OSCULANT_FAMILY_BEZIER_LIKE => Basis::bezier_like(n, &[self.edge_or_between(-1.0, 1.0)]),
            OSCULANT_FAMILY_C_BEZIER => {
                let top = if n == 2 { PI } else { TAU };
                Basis::c_bezier(&(0..n).map(|_| self.edge_or_between(1e-9, top)).collect::<Vec<_>>())
            }
            _ => {
                let k = n - 1;
                Basis::adjustable(k, 1 + self.below(k.min(31 - 2 * k)), self.edge_or_between(1e-9, 1.0))
            }
        }
    }

    /// A basis of that degree, or of 4 if it is adjustable, in which every control point steers as usual.
    pub fn inner_shape_basis(&mut self, family: u32, degree: usize) -> Basis {
        let mut values = |count: usize, low, high| (0..count).map(|_| self.between(low, high)).collect::<Vec<_>>();
        match family {
            OSCULANT_FAMILY_Q_BEZIER => Basis::q_bezier(&values(degree, -0.7, 0.7)),
            OSCULANT_FAMILY_BEZIER_LIKE => Basis::bezier_like(degree, &values(1, -0.7, 0.7)),
            OSCULANT_FAMILY_C_BEZIER => Basis::c_bezier(&values(degree, 0.1, 2.5)),
            _ => Basis::adjustable(1, 1, values(1, 0.4, 1.0)[0]),
        }
    }

    fn edge_or_between(&mut self, low: f64, high: f64) -> f64 {
        [low, high].get(self.below(6)).copied().unwrap_or_else(|| self.between(low, high))
    }
}

/// C(n, k), which is 0 outside `0..=n`.
fn choose(n: usize, k: isize) -> f64 {
    if (0..=n as isize).contains(&k) { binomial(n, k as usize) } else { 0.0 }
}

fn bernstein(degree: usize, t: f64, order: usize) -> Vec<Vec<f64>> {
    Basis::bezier(degree).functions(t, order).1
}

fn q_sign(n: usize, i: usize) -> f64 {
    if i <= n.div_ceil(2) { 1.0 } else { -1.0 }
}

/// How far along leg `i` the Bézier point `i` lies.
fn q_ratio(lambdas: &[f64], i: usize) -> f64 {
    let n = lambdas.len();
    (binomial(n, i) + q_sign(n, i) * lambdas[i - 1]) / binomial(n + 1, i)
}

fn q_lambda(n: usize, i: usize, ratio: f64) -> f64 {
    q_sign(n, i) * (ratio * binomial(n + 1, i) - binomial(n, i))
}

fn q_bezier(lambdas: &[f64], t: f64, order: usize) -> Vec<Vec<f64>> {
    let n = lambdas.len();
    let ratios: Vec<f64> = [1.0].into_iter().chain((1..=n).map(|i| q_ratio(lambdas, i))).chain([0.0]).collect();
    let functions = |b: &Vec<f64>| (0..=n).map(|i| ratios[i] * b[i] + (1.0 - ratios[i + 1]) * b[i + 1]).collect();
    bernstein(n + 1, t, order).iter().map(functions).collect()
}

fn bezier_like(n: usize, lambda: f64, t: f64, order: usize) -> Vec<Vec<f64>> {
    let b = bernstein(n, t, order);
    let function = |k: usize, i: usize| {
        let (whole, left) = (binomial(n, i), choose(n - 1, i as isize));
        let constant = 1.0 + lambda * (3.0 * choose(n - 2, i as isize - 1) + left - whole) / whole;
        let linear = -2.0 * lambda * left / whole;
        let factor = [constant + linear * t + lambda * t * t, linear + 2.0 * lambda * t, 2.0 * lambda];
        (0..=k.min(2)).map(|j| binomial(k, j) * factor[j] * b[k - j][i]).sum()
    };
    (0..=order).map(|k| (0..=n).map(|i| function(k, i)).collect()).collect()
}

fn adjustable(params: &[f64], t: f64, order: usize) -> Vec<Vec<f64>> {
    let (k, s, alpha) = (params[0] as usize, params[1] as usize, params[2]);
    let last = 2 * k + s + 1;
    let functions = |b: &Vec<f64>| {
        let [early, middle, late] = [1..k + 1, k + 1..k + s + 1, k + s + 1..last].map(|run| b[run].iter().sum::<f64>());
        vec![b[0] + (1.0 - alpha) * early, alpha * early, middle, alpha * late, b[last] + (1.0 - alpha) * late]
    };
    bernstein(last, t, order).iter().map(functions).collect()
}

fn c_bezier(alphas: &[f64], t: f64, order: usize) -> Vec<Vec<f64>> {
    let n = alphas.len();
    let rises: Vec<_> = (1..=n).map(|i| rise(n, i, alphas[i - 1], t, order)).collect();
    let at = |i: usize, k: usize| if i == 0 { f64::from(k == 0) } else { rises.get(i - 1).map_or(0.0, |rise| rise[k]) };
    (0..=order).map(|k| (0..=n).map(|i| at(i, k) - at(i + 1, k)).collect()).collect()
}

/// `Fi` and its derivatives, by solving the conditions at its ends.
fn rise(n: usize, i: usize, alpha: f64, t: f64, order: usize) -> Vec<f64> {
    let conditions: Vec<(f64, usize)> = (0..i).map(|k| (-1.0, k)).chain((0..=n - i).map(|k| (1.0, k))).collect();
    // The middle one is odd about its centre. Saying so also settles the limit at `n = 3`, α = 2π.
    let odd = 2 * i == n + 1;
    let conditions = &conditions[if odd { i } else { 0 }..];
    let powers: Vec<usize> = (0..=n).filter(|power| !odd || power % 2 == 1).collect();
    let row = |x: f64, k: usize| DVector::from_iterator(powers.len(), powers.iter().map(|&p| term(n, p, alpha, x, k)));
    let matrix = DMatrix::from_rows(&conditions.iter().map(|&(x, k)| row(x, k).transpose()).collect::<Vec<_>>());
    let wanted = DVector::from_iterator(powers.len(), conditions.iter().map(|&(x, k)| f64::from(k == 0) * x / 2.0));
    let solution = matrix.lu().solve(&wanted).unwrap();
    let scale = |k: usize| (1..=k).map(|j| 2.0 * j as f64).product::<f64>();
    (0..=order).map(|k| f64::from(k == 0) / 2.0 + row(2.0 * t - 1.0, k).dot(&solution) * scale(k)).collect()
}

/// Taylor coefficient `k` at `x = 2t - 1` of `x^power`. The last two powers instead begin the tails of the series
/// of the sine and the cosine, which span the same space as those do, and stay apart as α goes to 0.
fn term(n: usize, power: usize, alpha: f64, x: f64, k: usize) -> f64 {
    let (mut sum, mut coefficient) = (0.0, 1.0);
    for exponent in (power..).step_by(2).take(if power + 1 >= n { 18 } else { 1 }) {
        if exponent >= k {
            sum += coefficient * binomial(exponent, k) * x.powi((exponent - k) as i32);
        }
        coefficient *= -alpha * alpha / (4 * (exponent + 1) * (exponent + 2)) as f64;
    }
    sum
}
