//! The range of each shape parameter, by its family.

use super::range::{ParamRange, no_such_param, range_at};
use super::{Basis, Family, adjustable, bezier_like, c_bezier, q_bezier};
use crate::error::Result;
use crate::memory::{List, list};

impl Family {
    /// The range of each shape parameter at a degree. Bézier and B-spline bases have none.
    ///
    /// These are the widest ranges. The adjustable family's `k` and `s` also limit each other, which
    /// [`Basis::param_range`] takes into account.
    pub fn param_ranges(self, degree: usize) -> Result<Vec<ParamRange>> {
        Basis::check_size(degree, 0)?;
        match self {
            Self::Bezier | Self::BSpline => Ok(List::new()),
            Self::QBezier => q_bezier::ranges(degree),
            Self::BezierLike => bezier_like::range(degree).map(|range| list![range]),
            Self::CBezier => c_bezier::ranges(degree),
            Self::Adjustable => adjustable::ranges(degree),
        }
        .map(Vec::from)
    }
}

impl Basis {
    /// The values that shape parameter `index` may take while the others stay as they are.
    pub fn param_range(&self, index: usize) -> Result<ParamRange> {
        match self.family {
            Family::BezierLike if index < self.params().len() => bezier_like::range(self.degree()),
            Family::BezierLike => Err(no_such_param(index, self.params().len())),
            Family::Adjustable => range_at(&adjustable::ranges_beside(self.params()[0], self.params()[1]), index),
            family => range_at(&family.param_ranges(self.degree())?, index),
        }
    }

    /// The closed interval, which holds its present value, over which `params[index]` may be varied by any
    /// amount. Knots and whole numbers have none.
    pub(crate) fn continuous_range(&self, index: usize) -> Option<[f64; 2]> {
        let range = self.param_range(index).ok().filter(|range| !range.is_whole)?;
        let lowest = if self.family == Family::Adjustable { adjustable::LOWEST_ALPHA } else { range.lowest };
        Some([lowest.min(self.params()[index]), range.high])
    }
}
