//! Bases that run the other way.

use super::{Basis, Family, q_bezier};
use crate::error::{Error, Result};
use crate::memory::List;

impl Basis {
    /// The basis, over the same domain, that draws the same shape backwards from the reversed control points.
    pub(crate) fn reversed(&self) -> Result<Self> {
        let params = match self.family {
            Family::Bezier | Family::BezierLike | Family::Adjustable => return Ok(self.clone()),
            Family::BSpline => return self.with_mirrored_knots(),
            Family::QBezier => q_bezier::reversed(self.params()),
            Family::CBezier => self.params().iter().rev().copied().collect(),
        };
        Self::new(self.family, self.degree(), &params)
    }

    /// The same v basis for a surface whose rows come in the opposite order.
    pub(crate) fn with_rows_reversed(&self) -> Result<Self> {
        if !self.varies_by_row() {
            return Ok(self.clone());
        }
        let mut params = List::from(self.params());
        params.reverse();
        Self::new(self.family, self.degree(), &params)
    }

    fn with_mirrored_knots(&self) -> Result<Self> {
        let [start, end] = self.domain();
        let mut knots = List::from(self.params());
        knots.reverse();
        for knot in &mut knots {
            // Rounding must neither move the domain's ends nor carry a knot across one.
            *knot = if *knot >= end { start - (*knot - end) } else { (end - (*knot - start)).max(start) };
        }
        Self::new(Family::BSpline, self.degree(), &knots).map_err(|cause| match cause {
            Error::InvalidArgument(_) => Error::InvalidArgument(format!(
                "knots lie too close together to stay apart when mirrored in [{start}, {end}]: then {cause}"
            )),
            other => other,
        })
    }
}
