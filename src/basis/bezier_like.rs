//! The Bézier-like family of Yan and Liang: each Bernstein polynomial times a quadratic that depends on λ.
//!
//! With one λ for each row of a surface, it gives the generalized Bézier-like surface of Hu, Cao, Wang and Qin.

use super::bernstein::binomial;
use super::lowering::Lowering;
use super::range::{ParamRange, check_degree};
use crate::error::{Result, ensure};
use crate::limits::{MAX_DEGREE, MAX_POINTS};
use crate::memory::{List, list};

const NAME: &str = "a Bezier-like";

pub(super) fn range(n: usize) -> Result<ParamRange> {
    check_degree(NAME, n, MAX_DEGREE - 2)?;
    Ok(ParamRange::closed(-1.0, 1.0))
}

pub(super) fn lower(n: usize, params: &[f64]) -> Result<Lowering> {
    let range = range(n)?;
    ensure!(!params.is_empty(), "param_count = 0 but {NAME} basis has 1 parameter, or one for each row of a surface");
    ensure!(
        params.len() * (n + 1) <= MAX_POINTS,
        LimitExceeded: "param_count = {} rows are past the limit of {MAX_POINTS} control points",
        params.len()
    );
    let mut matrices = List::with_capacity(params.len());
    for (index, &lambda) in params.iter().enumerate() {
        range.check(index, lambda, format_args!("{NAME} basis of degree {n}"))?;
        matrices.push(matrix(n, lambda));
    }
    Ok(Lowering::Matrices { degree: n + 2, matrices })
}

/// Every term but λ is a whole number, so shares that vanish at λ = ±1 vanish exactly.
fn matrix(n: usize, lambda: f64) -> List<f64> {
    let mut matrix = list![0.0; (n + 3) * (n + 1)];
    for i in 0..=n {
        let (whole, left) = (binomial(n, i), binomial(n - 1, i));
        let inner = if i == 0 { 0.0 } else { 3.0 * binomial(n - 2, i - 1) };
        // The quadratic's Bernstein coefficients, times C(n, i), are `whole + λ slope`.
        let slopes = [inner + left - whole, inner - whole, inner - left];
        for (k, slope) in slopes.into_iter().enumerate() {
            matrix[(i + k) * (n + 1) + i] = binomial(2, k) * (whole + lambda * slope) / binomial(n + 2, i + k);
        }
    }
    matrix
}
