//! The values of a basis's functions.

use super::Basis;
use super::bernstein::{self, Row};
use super::lowering::Lowering;
use crate::error::{Result, ensure};
use crate::limits::{DOMAIN_SLACK, MAX_DEGREE, MAX_ORDER};
use crate::memory::{List, list};

impl Basis {
    /// The values and derivatives at each `t` of the `degree + 1` functions that can be other than zero there.
    ///
    /// `out` is `[order + 1][t.len()][degree + 1]`. `first`, if given, gets the index of the first of those
    /// functions at each `t`, which is 0 for all but B-splines.
    pub fn eval(&self, t: &[f64], order: usize, out: &mut [f64], mut first: Option<&mut [usize]>) -> Result<()> {
        let needed = self.check_eval(t, order, out.len())?;
        let firsts = first.as_ref().map_or(t.len(), |first| first.len());
        ensure!(firsts >= t.len(), BufferTooSmall: "first holds {firsts} indices, but {} are needed", t.len());
        let (width, [start, end]) = (self.degree() + 1, self.domain());
        for (index, t) in t.iter().map(|t| t.clamp(start, end)).enumerate() {
            let span = self.span_at(t);
            let blocks = out[..needed].chunks_exact_mut(needed / (order + 1));
            for (block, row) in blocks.zip(self.span_functions(span, 0, t, order)) {
                block[index * width..][..width].copy_from_slice(&row[..width]);
            }
            if let Some(first) = &mut first {
                first[index] = self.first_point(span);
            }
        }
        Ok(())
    }

    /// Derivatives `0..=order` at `t` of the functions that act on a span, from [`Self::first_point`] on.
    pub(crate) fn span_functions(&self, span: usize, row: usize, t: f64, order: usize) -> List<Row> {
        let mut rows: List<Row> = list![[0.0; _]; order + 1];
        self.write_span_functions(span, row, t, size_of::<Row>() / size_of::<f64>(), rows.as_flattened_mut());
        rows
    }

    /// The same into a table of zeros, with a line of `stride` numbers for each order.
    pub(crate) fn write_span_functions(&self, span: usize, row: usize, t: f64, stride: usize, table: &mut [f64]) {
        match self.lowering() {
            Lowering::Identity => cox_de_boor(self.degree(), stride, table, |_, _| [1.0 - t, t, 1.0]),
            Lowering::Spans { firsts, .. } => {
                let (before, after) = self.params()[firsts[span] + 1..].split_at(self.degree());
                cox_de_boor(self.degree(), stride, table, |n, function| {
                    let (low, high) = (before[before.len() + function - n], after[function]);
                    [high - t, t - low, 1.0].map(|part| part / (high - low))
                });
            }
            Lowering::Matrices { degree, .. } => {
                let map = self.span_map(span, row);
                for (order, line) in table.chunks_exact_mut(stride).enumerate() {
                    let functions = map.pull_back(bernstein::derivative(*degree, order, t));
                    line[..map.width].copy_from_slice(&functions[..map.width]);
                }
            }
        }
    }

    /// Checks the arguments of [`Self::eval`], and returns how many numbers it writes.
    pub(crate) fn check_eval(&self, t: &[f64], order: usize, out_len: usize) -> Result<usize> {
        ensure!(
            !self.varies_by_row(),
            "param_count = {} but must be 1: evaluate the basis of one row at a time",
            self.params().len()
        );
        ensure!(order <= MAX_ORDER, LimitExceeded: "order = {order} is outside [0, {MAX_ORDER}]");
        let needed = t.len().saturating_mul((order + 1) * (self.degree() + 1));
        ensure!(out_len >= needed, BufferTooSmall: "out_len = {out_len} but {needed} numbers are needed");
        for (index, &t) in t.iter().enumerate() {
            self.in_domain(format_args!("t[{index}]"), t)?;
        }
        Ok(needed)
    }

    /// `t`, brought into the domain if it is a few rounding errors outside.
    pub(crate) fn in_domain(&self, name: impl std::fmt::Display, t: f64) -> Result<f64> {
        let [start, end] = self.domain();
        let slack = DOMAIN_SLACK * start.abs().max(end.abs());
        ensure!(t.is_finite(), "{name} = {t} is not finite");
        ensure!(start - slack <= t && t <= end + slack, "{name} = {t} is outside [{start}, {end}]");
        Ok(t.clamp(start, end))
    }
}

/// The Cox-de Boor recurrence, with derivatives. `ramps(n, function)` gives the falling and the rising line over the
/// support of a function of degree `n - 1`, and their steepness. A line that is 0 or 1 there is so exactly.
#[inline(always)]
fn cox_de_boor(degree: usize, stride: usize, table: &mut [f64], ramps: impl Fn(usize, usize) -> [f64; 3]) {
    // Where the degree is known the loops unroll.
    match degree {
        0 => table[0] = 1.0,
        3 => raise::<4>(3, stride, table, ramps),
        5 => raise::<6>(5, stride, table, ramps),
        _ if degree < 8 => raise::<8>(degree, stride, table, ramps),
        _ => raise::<{ MAX_DEGREE + 1 }>(degree, stride, table, ramps),
    }
}

/// Raises the functions from degree 0. Derivative `k` leaves the values at `degree - k`, and goes on by differences.
#[inline(always)]
fn raise<const N: usize>(degree: usize, stride: usize, table: &mut [f64], ramps: impl Fn(usize, usize) -> [f64; 3]) {
    let (mut values, mut falling, mut rising, mut slopes) = ([0.0; N], [0.0; N], [0.0; N], [0.0; N]);
    values[0] = 1.0;
    for n in 1..degree + 1 {
        for function in 0..n {
            let [down, up, steepness] = ramps(n, function);
            (falling[function], rising[function], slopes[function]) = (down, up, n as f64 * steepness);
        }
        for order in degree + 1 - n..degree + 1 {
            let Some(line) = table.get_mut(order * stride..order * stride + n + 1) else { break };
            if order + n == degree + 1 {
                line[..n].copy_from_slice(&values[..n]);
            }
            spread(line, |function| [-slopes[function], slopes[function]]);
        }
        spread(&mut values[..n + 1], |function| [falling[function], rising[function]]);
    }
    table[..degree + 1].copy_from_slice(&values[..degree + 1]);
}

/// Each function but the last keeps one share of itself, and gives another to the next.
#[inline(always)]
fn spread(functions: &mut [f64], shares: impl Fn(usize) -> [f64; 2]) {
    let (last, mut given) = (functions.len() - 1, 0.0);
    for (index, function) in functions[..last].iter_mut().enumerate() {
        let [own, next] = shares(index);
        (*function, given) = (given + own * *function, next * *function);
    }
    functions[last] = given;
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::basis::Family;

    #[test]
    fn the_functions_are_those_of_the_lowering() {
        for degree in 1..10 {
            let knots = |rule: fn(f64) -> f64| (0..2 * degree + 5).map(|k| rule(k as f64 - degree as f64)).collect();
            let rules: [Vec<f64>; 2] =
                [knots(|k| k.clamp(0.0, 4.0).powi(2) / 7.0), knots(|k| k + 0.3 * (k + 1.0).sin())];
            let splines = rules.iter().map(|knots| Basis::new(Family::BSpline, degree, knots).unwrap());
            for basis in splines.chain(Basis::bezier(degree)) {
                (0..basis.span_count()).for_each(|span| check(&basis, span));
            }
        }
    }

    fn check(basis: &Basis, span: usize) {
        let (start, end) = (basis.breaks()[span], basis.breaks()[span + 1]);
        for (t, fraction) in [(start, 0.0), (0.7 * start + 0.3 * end, 0.3), (end, 1.0)] {
            for (order, found) in basis.span_functions(span, 0, t, basis.degree() + 1).iter().enumerate() {
                let bezier = bernstein::derivative(basis.degree(), order, fraction);
                let largest = bezier.iter().fold(0.0, |most, value| value.abs().max(most));
                let expected = basis.span_map(span, 0).pull_back(bezier);
                for (found, expected) in found.iter().zip(expected) {
                    assert!((found * (end - start).powi(order as i32) - expected).abs() <= 1e-14 * largest);
                    assert_eq!(
                        *found == 0.0,
                        expected == 0.0,
                        "degree {}, order {order} at {t}: {found:e}, {expected:e}",
                        basis.degree()
                    );
                }
            }
        }
    }
}
