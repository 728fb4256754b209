//! The values of a basis's functions.

use super::Basis;
use crate::error::{Result, ensure};
use crate::limits::{DOMAIN_SLACK, MAX_ORDER};

impl Basis {
    /// The values and derivatives at each `t` of the `degree + 1` functions that can be other than zero there.
    ///
    /// `out` is `[order + 1][t.len()][degree + 1]`. `first`, if given, gets the index of the first of those
    /// functions at each `t`, which is 0 for all but B-splines.
    pub fn eval(&self, t: &[f64], order: usize, out: &mut [f64], mut first: Option<&mut [usize]>) -> Result<()> {
        let needed = self.check_eval(t, order, out.len())?;
        let firsts = first.as_ref().map_or(t.len(), |first| first.len());
        ensure!(firsts >= t.len(), BufferTooSmall: "first holds {firsts} indices, but {} are needed", t.len());
        let (width, [start, end]) = (self.degree + 1, self.domain());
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

    /// Checks the arguments of [`Self::eval`], and returns how many numbers it writes.
    pub(crate) fn check_eval(&self, t: &[f64], order: usize, out_len: usize) -> Result<usize> {
        ensure!(
            !self.varies_by_row(),
            "param_count = {} but must be 1: evaluate the basis of one row at a time",
            self.params().len()
        );
        ensure!(order <= MAX_ORDER, LimitExceeded: "order = {order} is outside [0, {MAX_ORDER}]");
        let needed = t.len().saturating_mul((order + 1) * (self.degree + 1));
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
