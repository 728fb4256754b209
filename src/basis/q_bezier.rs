//! The Q-Bézier family of Han, Ma and Huang: a Bézier curve one degree higher, whose inner points slide along
//! the legs of the control polygon.

use super::bernstein::binomial;
use super::lowering::Lowering;
use super::range::{ParamRange, check_degree, check_params};
use crate::error::Result;
use crate::limits::MAX_DEGREE;
use crate::memory::{List, list};

const NAME: &str = "a Q-Bezier";

/// Whether a larger λ slides the point on leg `i` (from 1) towards the leg's end. Both halves slide inwards.
fn slides_forward(n: usize, i: usize) -> bool {
    i <= n.div_ceil(2)
}

/// The values that keep each point on its leg.
pub(super) fn ranges(n: usize) -> Result<List<ParamRange>> {
    check_degree(NAME, n, MAX_DEGREE - 1)?;
    let range = |i| {
        let (behind, ahead) = (binomial(n, i), binomial(n, i - 1));
        if slides_forward(n, i) { ParamRange::closed(-behind, ahead) } else { ParamRange::closed(-ahead, behind) }
    };
    Ok((1..=n).map(range).collect())
}

pub(super) fn lower(n: usize, params: &[f64]) -> Result<Lowering> {
    check_params(NAME, n, params, &ranges(n)?)?;
    let width = n + 1;
    let mut matrix = list![0.0; (n + 2) * width];
    matrix[0] = 1.0;
    matrix[(n + 1) * width + n] = 1.0;
    for (i, &lambda) in (1..=n).zip(params) {
        let slide = if slides_forward(n, i) { lambda } else { -lambda };
        matrix[i * width + i - 1] = (binomial(n, i - 1) - slide) / binomial(n + 1, i);
        matrix[i * width + i] = (binomial(n, i) + slide) / binomial(n + 1, i);
    }
    Ok(Lowering::Matrices { degree: n + 1, matrices: list![matrix] })
}

/// The parameters that draw the same curve from the reversed control points.
pub(super) fn reversed(params: &[f64]) -> List<f64> {
    let mut reversed: List<f64> = params.iter().rev().copied().collect();
    if params.len() % 2 == 1 {
        // The middle leg belongs to the first half whichever way the curve runs.
        reversed[params.len() / 2] *= -1.0;
    }
    reversed
}
