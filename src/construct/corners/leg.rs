//! A stretch of a path that has no corner inside it.

use std::borrow::Cow;

use crate::basis::Basis;
use crate::continuity::{Gauge, Section};
use crate::error::Result;
use crate::geometry::{Bounds, Curve, Net, Vec3};
use crate::memory::List;
use crate::newton::rising_root;

/// The chords that stand for a curved leg: in each span, and at least.
const CHORDS: [usize; 2] = [4, 12];
/// The angle and the relative step in curvature below which a joint is smooth already.
const SMOOTH: [f64; 2] = [1e-7, 1e-4];

/// The fraction, the length and the point at an end of a chord.
type Node = (f64, f64, Vec3);

pub(super) struct Leg<'a> {
    /// The index of the curve that it is a part of.
    pub source: usize,
    pub ends: [Vec3; 2],
    /// Places on it are lengths from its start. On a curved leg they are measured along chords.
    pub length: f64,
    /// Unless it is straight, its curve and its chords.
    curved: Option<(Cow<'a, Curve>, List<Node>)>,
}

impl<'a> Leg<'a> {
    pub fn line(source: usize, ends: [Vec3; 2]) -> Self {
        Self { source, ends, length: (ends[1] - ends[0]).norm(), curved: None }
    }

    fn new(source: usize, curve: Cow<'a, Curve>) -> Self {
        let (ends, net) = ([0.0, 1.0].map(|end| curve.at(end)), curve.net());
        let (chord, rounding) = ((ends[1] - ends[0]).normalize(), Bounds::of(ends).rounding());
        let goes_straight_on =
            |(a, b): (Vec3, Vec3)| chord.cross(&(b - ends[0])).norm() <= rounding && chord.dot(&(b - a)) >= 0.0;
        if net.points().zip(net.points().skip(1)).all(goes_straight_on) {
            return Self::line(source, ends);
        }
        let ([start, end], each) =
            (curve.basis().domain(), CHORDS[0].max(CHORDS[1].div_ceil(curve.basis().span_count())));
        let mut nodes = List::from(&[(0.0, 0.0, ends[0])][..]);
        for (span, step) in curve.basis().breaks().windows(2).flat_map(|span| (1..=each).map(move |step| (span, step)))
        {
            let fraction = (span[1] - (span[1] - span[0]) * (each - step) as f64 / each as f64 - start) / (end - start);
            let (point, (_, length, last)) = (curve.at(fraction), nodes[nodes.len() - 1]);
            nodes.push((fraction, length + (point - last).norm(), point));
        }
        Self { source, ends, length: nodes[nodes.len() - 1].1, curved: Some((curve, nodes)) }
    }

    /// Adds the legs of a curve, which is cut wherever it is not smooth to an order.
    pub fn add_all(
        source: usize,
        curve: Cow<'a, Curve>,
        order: usize,
        gauge: &Gauge,
        legs: &mut List<Self>,
    ) -> Result<()> {
        let (net, basis) = (curve.net(), curve.basis());
        if basis.lowered_degree() == 1 {
            let points = (0..net.count()).map(|index| {
                if index % (net.count() - 1) == 0 { curve.at(f64::from(index > 0)) } else { net.point(index) }
            });
            legs.extend(points.clone().zip(points.skip(1)).map(|ends| Self::line(source, ends.into())));
            return Ok(());
        }
        let is_corner = |&span: &usize| {
            let side = |own: usize| {
                let stencil = net.stencil([own, 0], [basis.breaks()[span], 0.0], [2, 0]);
                let [first, second] = [1, 2].map(|order| stencil.derivative(net, [order, 0]));
                Section::of_curve([Vec3::zeros(), first, second, Vec3::zeros()], 2)
            };
            basis.smoothness_before(span) < order && !is_smooth(&side(span - 1), &side(span), order, gauge)
        };
        let corners: List<f64> = (1..basis.span_count()).filter(is_corner).map(|span| basis.breaks()[span]).collect();
        if corners.is_empty() {
            legs.push(Self::new(source, curve));
        } else {
            legs.extend(curve.split(&corners)?.into_iter().map(|part| Self::new(source, Cow::Owned(part))));
        }
        Ok(())
    }

    pub fn is_straight(&self) -> bool {
        self.curved.is_none()
    }

    /// The fraction of a curved leg's domain at a place, roughly or well.
    fn fraction(&self, place: f64, is_rough: bool) -> f64 {
        let Some((curve, nodes)) = self.curved.as_ref().filter(|_| 0.0 < place && place < self.length) else {
            return place / self.length;
        };
        let next = nodes.partition_point(|node| node.1 <= place);
        let ((low, before, from), (high, after, _)) = (nodes[next - 1], nodes[next]);
        let guess = low + (high - low) * (place - before) / (after - before);
        let overshoot = |fraction: f64| {
            let [point, speed] = curve.along(fraction);
            [(point - from).norm() - (place - before), speed.norm()]
        };
        if is_rough {
            guess
        } else {
            rising_root([low, high], guess, overshoot, |own, step| step <= 1e-3 * (own - low).min(high - own))
        }
    }

    /// The point at about a place.
    pub fn near(&self, place: f64) -> Vec3 {
        let fraction = self.fraction(place, true);
        self.curved.as_ref().map_or_else(|| self.ends[0].lerp(&self.ends[1], fraction), |own| own.0.at(fraction))
    }

    /// The point, the tangent and the curvature at a place. At a handle of no length they are taken just inside.
    pub fn at(&self, place: f64) -> Section {
        let (fraction, zero) = (self.fraction(place, false), Vec3::zeros());
        let Some((curve, _)) = &self.curved else {
            let point =
                if fraction == 1.0 { self.ends[1] } else { self.ends[0] + (self.ends[1] - self.ends[0]) * fraction };
            return Section {
                terms: [point, (self.ends[1] - self.ends[0]) / self.length, zero, zero],
                defined: 3,
                along: zero,
            };
        };
        let [point, mut first, mut second] = curve.along(fraction);
        if first.norm() < 1e-9 * self.length {
            [_, first, second] = curve.along(fraction + 1e-4f64.copysign(0.5 - fraction));
        }
        Section::of_curve([point, first, second, zero], 2)
    }

    /// How many chords lie between two places.
    pub fn chords_between(&self, [from, to]: [f64; 2]) -> usize {
        let before = |place: f64| self.curved.as_ref().map_or(0, |own| own.1.partition_point(|node| node.1 < place));
        before(from).abs_diff(before(to))
    }

    /// Its part between two places.
    pub fn part(&self, places: [f64; 2], dim: usize) -> Result<Option<Curve>> {
        let fractions = places.map(|place| self.fraction(place, false));
        let Some((curve, _)) = &self.curved else {
            let (bases, ends) = ([Basis::bezier(1)?, Basis::CONSTANT], places.map(|place| self.at(place).terms[0]));
            return Ok((ends[0] != ends[1]).then(|| Curve::from_net(Net::of_points(bases, dim, ends))));
        };
        let [start, end] = curve.basis().domain();
        let [from, to] = fractions.map(|fraction| (start + (end - start) * fraction).min(end));
        (from < to)
            .then(|| if fractions == [0.0, 1.0] { Ok(Curve::clone(curve)) } else { curve.cut(from, to) })
            .transpose()
    }
}

/// Whether two sections agree in their tangents, and at order 2 in their curvatures.
pub(super) fn is_smooth(a: &Section, b: &Section, order: usize, gauge: &Gauge) -> bool {
    let step = |order: usize| (a.terms[order] - b.terms[order]).norm();
    a.defined.min(b.defined) > order
        && step(0) <= gauge.tolerances[0]
        && step(1) <= SMOOTH[0]
        && (order < 2 || step(2) <= SMOOTH[1] * gauge.step_scale(2, a, b))
}
