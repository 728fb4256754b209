//! The closest point of a curve or a surface: the global one, from no guess.

use super::bernstein::Polynomial;
use super::minimum::Objective;
use super::roots::rising_roots;
use super::span::{Span, projected};
use crate::continuity::BoxTree;
use crate::error::{Result, ensure};
use crate::geometry::{Curve, Surface, Vec3, Vec4};
use crate::limits::{MAX_DEGREE, check_numbers};
use crate::memory::{List, list};

/// The point of a shape that lies closest to a given one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ClosestPoint {
    /// Its parameters: u and v, or on a curve t and 0.
    pub parameters: [f64; 2],
    /// The point. On a plane curve z is 0.
    pub point: [f64; 3],
    /// How far it lies from the given one.
    pub distance: f64,
}

impl ClosestPoint {
    const NONE: Self = Self { parameters: [0.0; 2], point: [0.0; 3], distance: f64::INFINITY };

    fn on(span: &Span, local: [f64; 2], offset: Vec3, distance: f64) -> Self {
        Self { parameters: span.parameters(local), point: (span.origin + offset).into(), distance }
    }
}

impl Curve {
    /// The closest point to each of `points[count][dim]`. Of several that are equally close, it gives one.
    pub fn closest_points(&self, points: &[f64]) -> Result<Vec<ClosestPoint>> {
        let (dim, numbers) = (self.dim(), points.len());
        ensure!(numbers.is_multiple_of(dim), "points holds {numbers} numbers, which is no multiple of dim = {dim}");
        check_numbers("points", points)?;
        let spans = Span::all(self.net());
        let (tree, mut feet) = (tree_of(&spans), list![None; spans.len()]);
        let found: List<_> = points
            .chunks_exact(dim)
            .map(|point| {
                let point = Vec3::new(point[0], point[1], point.get(2).copied().unwrap_or(0.0));
                let mut best = ClosestPoint::NONE;
                tree.approach(point, &mut |index| {
                    let span = &spans[index];
                    let feet = feet[index].get_or_insert_with(|| Feet::new(span, self.weights().is_some()));
                    let (t, offset, distance) = feet.closest(point - span.origin);
                    if distance < best.distance {
                        best = ClosestPoint::on(span, [t, 0.0], offset, distance);
                    }
                    best.distance
                });
                best
            })
            .collect();
        Ok(found.into())
    }
}

impl Surface {
    /// The closest point to each of `points`. Of several that are equally close, it gives one.
    pub fn closest_points(&self, points: &[[f64; 3]]) -> Result<Vec<ClosestPoint>> {
        check_numbers("points", points.as_flattened())?;
        let spans = Span::all(self.net());
        let tree = tree_of(&spans);
        let found: List<_> = points
            .iter()
            .map(|&point| {
                let (point, mut best) = (Vec3::from(point), ClosestPoint::NONE);
                tree.approach(point, &mut |index| {
                    let span = &spans[index];
                    if let Some((distance, at)) = Objective::Distance(point).least_on(span, best.distance) {
                        best = ClosestPoint::on(span, at, projected(span.points.at(at)), distance);
                    }
                    best.distance
                });
                best
            })
            .collect();
        Ok(found.into())
    }
}

fn tree_of(spans: &[Span]) -> BoxTree {
    // The boxes were rounded where the shape lies, which may be far from the origin.
    let boxes = spans.iter().enumerate().map(|(index, span)| (span.hull.padded(span.hull.rounding()), index));
    BoxTree::new(boxes.collect())
}

/// What a span of a curve needs to find the feet of the perpendiculars from any point `q`.
#[derive(Clone)]
struct Feet {
    /// `w - xyz · q` has the sign of `(C - q) · C'`, which says whether the distance grows.
    slope: Polynomial<Vec4>,
    /// The Bézier points times their binomial factors.
    terms: List<Vec4>,
}

impl Feet {
    fn new(span: &Span, rational: bool) -> Self {
        let (points, derivative) = (&span.points, span.points.derivative(0));
        let tangent = match rational {
            true => points.product(&derivative, |point, change| change.xyz() * point.w - point.xyz() * change.w),
            false => derivative.map(|change| change.xyz()),
        };
        let slope = points.product(&tangent, |point, tangent| (tangent * point.w).push(point.xyz().dot(&tangent)));
        Self { slope, terms: points.by_binomials(|factor| factor).coefficients }
    }

    /// The parameter of the closest point, that point, and its distance.
    fn closest(&self, q: Vec3) -> (f64, Vec3, f64) {
        let candidate = |t: f64, point: Vec4| (t, projected(point), (projected(point) - q).norm_squared());
        let (start, end) = (candidate(0.0, self.terms[0]), candidate(1.0, self.terms[self.terms.len() - 1]));
        let mut best = if end.2 < start.2 { end } else { start };
        let mut found = |t: f64| {
            let foot = candidate(t, self.point(t));
            if foot.2 < best.2 {
                best = foot;
            }
        };
        match self.slope.coefficients.len() {
            // A cubic without weights.
            6 => rising_roots(self.slope_from::<6>(q), 6, &mut found),
            count @ ..=16 => rising_roots(self.slope_from::<16>(q), count, &mut found),
            count => rising_roots(self.slope_from::<{ 3 * MAX_DEGREE }>(q), count, &mut found),
        }
        (best.0, best.1, best.2.sqrt())
    }

    fn slope_from<const N: usize>(&self, q: Vec3) -> [f64; N] {
        std::array::from_fn(|k| self.slope.coefficients.get(k).map_or(0.0, |slope| slope.w - slope.xyz().dot(&q)))
    }

    /// Horner's rule in `1 - t`.
    fn point(&self, t: f64) -> Vec4 {
        let step = |(sum, power): (Vec4, f64), term: &Vec4| (sum * (1.0 - t) + term * power, power * t);
        self.terms.iter().fold((Vec4::zeros(), 1.0), step).0
    }
}
