//! Li and Zhu's C-Bézier family with `n` parameters: `P0 + Σ Fi(t; αi) (Pi - P(i-1))`.
//!
//! The slope of `Fi` is a sinusoid `h` of frequency αi plus a polynomial of degree `n - 3`, with `p = i - 1` zeros
//! at 0 and `q = n - i` at 1. By Newton's interpolation formula it equals `t^p (1 - t)^q g(t)`, where `g` is the
//! divided difference of `h` over those zeros and `t`. The power series of `g` neither cancels for small α nor
//! divides by zero at π or 2π, as the closed forms do, and the zeros at the ends are exact by construction.
//! Series here are in `x = 2t - 1`.

use std::f64::consts::{PI, TAU};
use std::iter::repeat_n;

use super::lowering::Lowering;
use super::range::{ParamRange, check_degree, check_params};
use crate::error::Result;
use crate::memory::{List, list};

const NAME: &str = "a C-Bezier";
const HIGHEST_DEGREE: usize = 12;
/// Below this the basis is the Bézier basis, to rounding error.
const LOWEST_ALPHA: f64 = 1e-9;
/// Terms fall like `π^k / k!`, which is 3e-20 here.
const TERMS: usize = 32;
/// The relative size of a term of `g` that is dropped. `Fi` then holds to rounding error, and its third
/// derivative to about 1e-10.
const NEGLIGIBLE: f64 = 2e-15;

type Series = [f64; TERMS];

pub(super) fn ranges(n: usize) -> Result<List<ParamRange>> {
    check_degree(NAME, n, HIGHEST_DEGREE)?;
    Ok(list![ParamRange::positive(LOWEST_ALPHA, if n == 2 { PI } else { TAU }); n])
}

pub(super) fn lower(n: usize, params: &[f64]) -> Result<Lowering> {
    check_params(NAME, n, params, &ranges(n)?)?;
    let slopes: List<List<f64>> = params.iter().enumerate().map(|(p, &alpha)| slope(p, n - 1 - p, alpha)).collect();
    let degree = slopes.iter().map(|slope| slope.len()).fold(n, usize::max);
    let mut matrix = list![0.0; (degree + 1) * (n + 1)];
    matrix.iter_mut().step_by(n + 1).for_each(|share| *share = 1.0);
    for (leg, slope) in slopes.into_iter().enumerate() {
        let slope = repeat_n([1.0, 1.0], degree - slope.len()).fold(slope, times_line);
        let (total, mut sum) = (slope.iter().sum::<f64>(), 0.0);
        for (row, step) in matrix.chunks_exact_mut(n + 1).skip(1).zip(slope) {
            sum += step;
            row[leg] -= sum / total;
            row[leg + 1] = sum / total;
        }
    }
    Ok(Lowering::Matrices { degree, matrices: list![matrix] })
}

/// The Bernstein coefficients of a multiple of the slope that has `p` zeros at 0 and `q` at 1.
fn slope(p: usize, q: usize, alpha: f64) -> List<f64> {
    // At the top of the range some slopes are `sin πt` or `1 - cos 2πt`, which have more zeros than they need.
    let (p, q) = match p + q {
        1 if alpha == PI => (1, 1),
        2 | 3 if alpha == TAU && p.max(q) <= 2 => (2, 2),
        _ => (p, q),
    };
    let series = shortened(smooth_factor(p, q, alpha), p, q);
    let mut bernstein = List::new();
    for term in series.into_iter().rev() {
        bernstein = times_line(bernstein, [-1.0, 1.0]);
        bernstein.iter_mut().for_each(|coefficient| *coefficient += term);
    }
    repeat_n([0.0, 1.0], p).chain(repeat_n([1.0, 0.0], q)).fold(bernstein, times_line)
}

/// The power series of `g`.
fn smooth_factor(p: usize, q: usize, alpha: f64) -> Series {
    // The divided difference of `x^(p + q - 1 + j)` over the zeros is term j of `(1 + z)^-p (1 - z)^-q`.
    let mut moments: Series = std::array::from_fn(|j| f64::from(j == 0));
    for zero in repeat_n(-1.0, p).chain(repeat_n(1.0, q)) {
        (1..TERMS).for_each(|j| moments[j] += zero * moments[j - 1]);
    }
    // The Taylor coefficients, from index `p + q - 1` on, of a sinusoid: even ones the cosine's, odd the sine's.
    let mut taylor = [1.0; TERMS];
    let mut factorial = 1.0;
    for (j, term) in taylor.iter_mut().enumerate().skip(1) {
        factorial *= (p + q - 1 + j) as f64;
        *term = (-alpha * alpha / 4.0).powi(j as i32 / 2) / factorial;
    }
    // The phase makes the divided difference over the zeros vanish. By symmetry it is plain for `p = q`.
    let difference = |parity: usize| (parity..TERMS).step_by(2).map(|j| moments[j] * taylor[j]).sum::<f64>();
    let phase = if p == q { [0.0, 1.0] } else { [-difference(1), difference(0)] };
    std::array::from_fn(|k| (k + 1..TERMS).rev().map(|j| phase[j % 2] * taylor[j] * moments[j - k - 1]).sum())
}

/// The shortest series that equals `series` to rounding error where `t^p (1 - t)^q` gives it weight.
///
/// This is Lanczos's economisation, with the Jacobi polynomials of that weight in place of Chebyshev's.
fn shortened(mut series: Series, p: usize, q: usize) -> List<f64> {
    let (p, q) = (p as f64, q as f64);
    let (mut monic, mut norms) = (list![[0.0; TERMS]; TERMS], [1.0; TERMS]);
    monic[0][0] = 1.0;
    let mut ratio = 0.0;
    for k in 1..TERMS {
        let (n, s) = (k as f64, 2.0 * k as f64 + p + q);
        let centre = (p * p - q * q) / ((s - 2.0) * s);
        let (last, before) = (monic[k - 1], monic[k.saturating_sub(2)]);
        monic[k] =
            std::array::from_fn(|j| if j > 0 { last[j - 1] } else { 0.0 } - centre * last[j] - ratio * before[j]);
        ratio = 4.0 * n * (n + p) * (n + q) * (n + p + q) / (s * s * (s * s - 1.0));
        norms[k] = norms[k - 1] * ratio.sqrt();
    }
    let mut top = TERMS - 1;
    while top > 0 && series[top].abs() * norms[top] <= NEGLIGIBLE * series[0].abs() {
        let leading = series[top];
        series.iter_mut().zip(monic[top]).for_each(|(term, share)| *term -= leading * share);
        top -= 1;
    }
    List::from(&series[..=top])
}

/// A polynomial in Bernstein form times the line with the given values at 0 and 1.
fn times_line(coefficients: List<f64>, line: [f64; 2]) -> List<f64> {
    let n = coefficients.len();
    let mut product = list![0.0; n + 1];
    for (i, coefficient) in coefficients.into_iter().enumerate() {
        product[i] += coefficient * line[0] * ((n - i) as f64 / n as f64);
        product[i + 1] += coefficient * line[1] * ((i + 1) as f64 / n as f64);
    }
    product
}
