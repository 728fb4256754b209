//! The polynomial of a short span, in Bernstein form over a longer range.
//!
//! The Bézier points of a span that is far shorter than those around it nearly coincide, and their differences, the
//! derivatives, are mostly rounding. Over a range like that of its neighbours the same polynomial keeps its digits.

use std::borrow::Cow;

use std::iter::{repeat_n, successors};

use super::{Basis, Family, SpanMap, bspline};
use crate::limits::MAX_MAGNITUDE;
use crate::memory::List;

/// A span is widened if that makes it this many times longer.
const LEAST_GAIN: f64 = 8.0;

impl Basis {
    /// If a span is short: the end of a longer range with the same start, and the lowering over that range.
    pub(crate) fn widened(&self, span: usize) -> Option<(f64, SpanMap<'static>)> {
        if self.family != Family::BSpline {
            return None;
        }
        let (knots, degree, first) = (self.params(), self.degree(), self.first_point(span));
        let (start, end) = (self.breaks()[span], self.breaks()[span + 1]);
        // The first derivative divides by these differences, of `degree` spans each.
        let reach = (first + 1..=first + degree).map(|i| knots[i + degree] - knots[i]).fold(f64::INFINITY, f64::min);
        // Among knots repeated many times the polynomial grows too fast for all of that, so shorter ranges follow.
        let lengths = successors(Some(reach / degree as f64), |length| Some(length / LEAST_GAIN));
        lengths.take_while(|&length| length >= LEAST_GAIN * (end - start)).find_map(|length| {
            let bezier_point = |index| {
                let arguments = repeat_n(start, degree - index).chain(repeat_n(start + length, index));
                bspline::blossom(knots, degree, start, arguments).1.into_iter().take(degree + 1)
            };
            let matrix: List<f64> = (0..=degree).flat_map(bezier_point).collect();
            let usable = matrix.iter().all(|share| share.abs() <= MAX_MAGNITUDE);
            usable.then(|| (start + length, SpanMap { first, width: degree + 1, matrix: Some(Cow::Owned(matrix)) }))
        })
    }
}
