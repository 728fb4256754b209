//! Bases. A family checks its parameters and lowers to Bernstein form; nothing above this module asks for more.

mod adjustable;
pub(crate) mod bernstein;
mod bezier;
mod bezier_like;
mod bspline;
mod c_bezier;
mod lowering;
mod params;
mod q_bezier;
mod range;
mod refine;
mod reverse;
mod values;
mod widen;

use std::borrow::Cow;

use crate::error::{Result, ensure};
use crate::limits::{MAX_DEGREE, MAX_POINTS, check_numbers};
use crate::memory::{Boxed, List};
use lowering::Lowering;
pub(crate) use lowering::SpanMap;
pub use range::ParamRange;
pub(crate) use range::range_at;

/// A kind of basis, which decides what its parameters mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// Bernstein polynomials over [0, 1]. No parameters.
    Bezier,
    /// B-splines. The parameters are the knots: `count + degree + 1` of them, clamped or not.
    BSpline,
    /// Q-Bézier, of degree `n` from 2 to 31. The parameters are `λ1..λn`; all zero gives the Bézier basis.
    QBezier,
    /// Bézier-like, of degree 2 to 30. The parameter is λ in [-1, 1]; zero gives the Bézier basis. As a surface's
    /// v basis it may have one λ for each row of control points.
    BezierLike,
    /// C-Bézier, of degree `n` from 2 to 12. The parameters are `α1..αn` in (0, 2π], or in (0, π] for `n = 2`.
    CBezier,
    /// Adjustable Bézier, of degree 4. The parameters are whole numbers `k ≥ s ≥ 1`, then α in [0, 1].
    Adjustable,
}

/// The functions that blend the control points of a curve, or of one direction of a surface.
#[derive(Clone, Debug, PartialEq)]
pub struct Basis {
    family: Family,
    degree: u8,
    /// A Bézier basis has none. Keeping these apart makes a model of a million such pieces much faster to walk.
    details: Option<Boxed<Details>>,
}

#[derive(Clone, Debug, PartialEq)]
struct Details {
    params: List<f64>,
    lowering: Lowering,
}

impl Basis {
    /// The second basis of a curve's net: one control point, one constant function.
    pub(crate) const CONSTANT: Self = Self { family: Family::Bezier, degree: 0, details: None };

    /// A basis of any family, if the degree and the parameters suit it.
    pub fn new(family: Family, degree: usize, params: &[f64]) -> Result<Self> {
        Self::check_size(degree, params.len())?;
        check_numbers("params", params)?;
        let lowering = match family {
            Family::Bezier => bezier::lower(params)?,
            Family::BSpline => bspline::lower(degree, params)?,
            Family::QBezier => q_bezier::lower(degree, params)?,
            Family::BezierLike => bezier_like::lower(degree, params)?,
            Family::CBezier => c_bezier::lower(degree, params)?,
            Family::Adjustable => adjustable::lower(degree, params)?,
        };
        let details = (family != Family::Bezier).then(|| Boxed::new(Details { params: List::from(params), lowering }));
        Ok(Self { family, degree: degree as u8, details })
    }

    /// As `new`, where the number of control points is known. It then tells a short list of knots from a whole one.
    pub(crate) fn for_count(family: Family, degree: usize, params: &[f64], count: usize) -> Result<Self> {
        Self::check_size(degree, params.len())?;
        let whole = if family == Family::BSpline { bspline::completed(degree, params, count)? } else { None };
        Self::new(family, degree, whole.as_deref().unwrap_or(params))
    }

    /// The checks that can be made before any parameter is read.
    pub(crate) fn check_size(degree: usize, param_count: usize) -> Result<()> {
        ensure!(degree >= 1, "degree = 0 is outside [1, {MAX_DEGREE}]");
        ensure!(degree <= MAX_DEGREE, LimitExceeded: "degree = {degree} is outside [1, {MAX_DEGREE}]");
        ensure!(
            param_count <= MAX_POINTS + degree + 1,
            LimitExceeded: "param_count = {param_count} is past the limit of {MAX_POINTS} control points"
        );
        Ok(())
    }

    /// The Bézier basis of a degree from 1 to 32.
    pub fn bezier(degree: usize) -> Result<Self> {
        Self::new(Family::Bezier, degree, &[])
    }

    /// The B-splines that are clamped at the first and the last of some breaks, and have each other once as a knot.
    pub(crate) fn clamped(degree: usize, breaks: &[f64]) -> Result<Self> {
        let knot = |index: usize| breaks[index.saturating_sub(degree).min(breaks.len() - 1)];
        Self::new(Family::BSpline, degree, &(0..breaks.len() + 2 * degree).map(knot).collect::<List<_>>())
    }

    /// The family.
    pub fn family(&self) -> Family {
        self.family
    }

    /// The degree, as the family counts it.
    pub fn degree(&self) -> usize {
        self.degree.into()
    }

    /// The knots or the shape parameters.
    pub fn params(&self) -> &[f64] {
        self.details.as_ref().map_or(&[], |details| &details.params)
    }

    fn lowering(&self) -> &Lowering {
        self.details.as_ref().map_or(const { &Lowering::Identity }, |details| &details.lowering)
    }

    /// How many control points the basis blends.
    pub fn count(&self) -> usize {
        match self.lowering() {
            Lowering::Spans { .. } => self.params().len() - self.degree() - 1,
            _ => self.degree() + 1,
        }
    }

    /// The first and the last parameter value.
    pub fn domain(&self) -> [f64; 2] {
        let breaks = self.breaks();
        [breaks[0], breaks[breaks.len() - 1]]
    }

    /// The degree of the Bézier pieces that the basis lowers to.
    pub(crate) fn lowered_degree(&self) -> usize {
        match self.lowering() {
            Lowering::Matrices { degree, .. } => *degree,
            _ => self.degree(),
        }
    }

    /// Whether the control points are the Bézier points of a single piece over [0, 1].
    pub(crate) fn is_bernstein(&self) -> bool {
        matches!(self.lowering(), Lowering::Identity)
    }

    /// The rising parameter values between which the Bézier pieces lie, both ends included.
    pub(crate) fn breaks(&self) -> &[f64] {
        match self.lowering() {
            Lowering::Spans { breaks, .. } => breaks,
            _ => &[0.0, 1.0],
        }
    }

    pub(crate) fn span_count(&self) -> usize {
        self.breaks().len() - 1
    }

    /// The span that holds `t`: at a break the later one, and outside the domain the nearest.
    pub(crate) fn span_at(&self, t: f64) -> usize {
        self.breaks()[1..self.span_count()].partition_point(|&start| start <= t)
    }

    /// How many derivatives are continuous at the inner break that starts `span`, whatever the control points.
    pub(crate) fn smoothness_before(&self, span: usize) -> usize {
        self.degree() - (self.first_point(span) - self.first_point(span - 1))
    }

    /// The first of the `degree + 1` control points that act on a span.
    pub(crate) fn first_point(&self, span: usize) -> usize {
        match self.lowering() {
            Lowering::Spans { firsts, .. } => firsts[span],
            _ => 0,
        }
    }

    /// The lowering of a span. `row` is the index along u, for a surface's v basis that differs from row to row.
    pub(crate) fn span_map(&self, span: usize, row: usize) -> SpanMap<'_> {
        let first = self.first_point(span);
        let matrix = match self.lowering() {
            Lowering::Identity => None,
            Lowering::Matrices { matrices, .. } => Some(Cow::Borrowed(&matrices[row.min(matrices.len() - 1)])),
            Lowering::Spans { .. } => Some(Cow::Owned(bspline::extraction(self.degree(), self.params(), first))),
        };
        SpanMap { first, width: self.degree() + 1, matrix }
    }

    /// Whether the lowering differs from row to row.
    pub(crate) fn varies_by_row(&self) -> bool {
        matches!(self.lowering(), Lowering::Matrices { matrices, .. } if matrices.len() > 1)
    }

    /// Whether a Bézier point can lie outside the hull of the control points.
    pub(crate) fn has_negative_shares(&self) -> bool {
        matches!(self.lowering(), Lowering::Matrices { matrices, .. } if matrices.iter().flatten().any(|&x| x < 0.0))
    }
}
