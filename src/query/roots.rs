//! The roots of a polynomial in Bernstein form.
//!
//! It has no more roots than its coefficients have changes of sign, and halving adds no change. So halving soon
//! parts the roots, and Newton's method then finds each.

use super::bernstein::halve;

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

/// Newton's method, with bisection where a step would leave the bracket.
#[inline(always)]
fn only_root<const N: usize>(coefficients: &[f64; N], count: usize) -> f64 {
    // It starts where the control polygon crosses zero.
    let below = coefficients[..count].iter().filter(|&&value| value < 0.0).count() - 1;
    let crossing = coefficients[below] / (coefficients[below] - coefficients[below + 1]);
    let (mut t, mut low, mut high) = ((below as f64 + crossing) / (count - 1) as f64, 0.0, 1.0);
    for _ in 0..100 {
        let mut values = *coefficients;
        for level in (2..count).rev() {
            (0..level).for_each(|k| values[k] = values[k] * (1.0 - t) + values[k + 1] * t);
        }
        let value = values[0] * (1.0 - t) + values[1] * t;
        (low, high) = if value < 0.0 { (t, high) } else { (low, t) };
        let step = value / ((values[1] - values[0]) * (count - 1) as f64);
        if !(low..=high).contains(&(t - step)) {
            t = (low + high) / 2.0;
            if high - low < NARROWEST {
                break;
            }
        } else if step.abs() <= 1e-9 * t.min(1.0 - t) + f64::EPSILON * t {
            // The error is now about the square of that.
            return t - step;
        } else {
            t -= step;
        }
    }
    t
}
