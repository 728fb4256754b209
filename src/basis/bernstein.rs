//! The Bernstein polynomials, which every family lowers to.

use crate::limits::MAX_DEGREE;

/// One number for each Bernstein polynomial, or each function of a span, at the highest degree.
pub(crate) type Row = [f64; MAX_DEGREE + 1];

/// The binomial coefficient, 0 for `k > n`. Exact up to `n = 50`.
pub(crate) fn binomial(n: usize, k: usize) -> f64 {
    if k > n { 0.0 } else { (0..k.min(n - k)).fold(1.0, |value, i| value * (n - i) as f64 / (i + 1) as f64) }
}

/// Derivative `order` of every Bernstein polynomial of `degree` at `t` in [0, 1]. Zeros at the ends are exact.
#[inline]
pub(crate) fn derivative(degree: usize, order: usize, t: f64) -> Row {
    let mut row = [0.0; MAX_DEGREE + 1];
    if order > degree {
        return row;
    }
    row[0] = 1.0;
    for n in 1..=degree {
        // De Casteljau's step raises the degree; the last `order` steps take differences instead.
        let (own, previous) = if n + order <= degree { (1.0 - t, t) } else { (-(n as f64), n as f64) };
        for i in (1..=n).rev() {
            row[i] = own * row[i] + previous * row[i - 1];
        }
        row[0] *= own;
    }
    row
}

/// [`derivative`] for all orders below `ORDERS` at once, in rows with `ROOM` for the degree. Where the caller knows
/// the degree at compile time, the loops unroll.
#[inline(always)]
pub(crate) fn derivatives<const ROOM: usize, const ORDERS: usize>(degree: usize, t: f64) -> [[f64; ROOM]; ORDERS] {
    let step = |row: &mut [f64; ROOM], n: usize, own: f64, previous: f64| {
        for i in (1..n + 1).rev() {
            row[i] = own * row[i] + previous * row[i - 1];
        }
        row[0] *= own;
    };
    let (mut rows, mut values) = ([[0.0; ROOM]; ORDERS], [0.0; ROOM]);
    values[0] = 1.0;
    for n in 1..(degree + 1).saturating_sub(ORDERS) + 1 {
        step(&mut values, n, 1.0 - t, t);
    }
    for order in (0..ORDERS.min(degree + 1)).rev() {
        rows[order] = values;
        for n in degree + 1 - order..degree + 1 {
            step(&mut rows[order], n, -(n as f64), n as f64);
        }
        if order > 0 {
            step(&mut values, degree + 1 - order, 1.0 - t, t);
        }
    }
    rows
}
