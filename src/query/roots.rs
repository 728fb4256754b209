//! The roots of a polynomial in Bernstein form.
//!
//! It has no more roots than its coefficients have changes of sign, and halving adds no change. So halving soon
//! parts the roots, and Newton's method then finds each.

use super::bernstein::halve;
use crate::newton::rising_root;

/// Roots closer together than this count as one.
const NARROWEST: f64 = 1e-14;

/// Gives `found` each place in [0, 1] where the first `count` coefficients' polynomial rises through zero.
#[inline]
pub(super) fn rising_roots<const N: usize>(coefficients: [f64; N], count: usize, found: &mut impl FnMut(f64)) {
    search(coefficients, count, 0.0, 1.0, found);
}

fn search<const N: usize>(
    mut coefficients: [f64; N],
    count: usize,
    mut start: f64,
    mut width: f64,
    found: &mut impl FnMut(f64),
) {
    let count = held::<N>(count);
    loop {
        let changes = coefficients[..count].windows(2).filter(|pair| (pair[0] < 0.0) != (pair[1] < 0.0)).count();
        match changes {
            1 if coefficients[0] < 0.0 => return found(start + width * only_root(&coefficients, count)),
            0 | 1 => return,
            _ if width < NARROWEST => return found(start + width / 2.0),
            _ => {
                let mut low = coefficients;
                halve(&mut low, &mut coefficients, count - 1, 1);
                width /= 2.0;
                search(low, count, start, width, found);
                start += width;
            }
        }
    }
}

/// A short array is always full, which lets the compiler unroll the loops over it.
#[inline(always)]
fn held<const N: usize>(count: usize) -> usize {
    if N <= 8 { N } else { count }
}

#[inline(always)]
fn only_root<const N: usize>(coefficients: &[f64; N], count: usize) -> f64 {
    // It starts where the control polygon crosses zero.
    let below = coefficients[..count].iter().filter(|&&value| value < 0.0).count() - 1;
    let crossing = coefficients[below] / (coefficients[below] - coefficients[below + 1]);
    let at = |t: f64| {
        let mut values = *coefficients;
        for level in (2..count).rev() {
            (0..level).for_each(|k| values[k] = values[k] * (1.0 - t) + values[k + 1] * t);
        }
        [values[0] * (1.0 - t) + values[1] * t, (values[1] - values[0]) * (count - 1) as f64]
    };
    // The error after such a step is about its square.
    let is_short = |t: f64, step: f64| step <= 1e-9 * t.min(1.0 - t) + f64::EPSILON * t;
    rising_root([0.0, 1.0], (below as f64 + crossing) / (count - 1) as f64, at, is_short)
}
