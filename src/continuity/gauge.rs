//! The scale of a model, and the tolerances that its joints are judged by.

use super::section::{ORDERS, Section};
use crate::error::Result;
use crate::geometry::{Bounds, Net, Vec3};
use crate::limits::check_tolerance;

/// The default tolerance for gaps, as a share of the diagonal.
pub(crate) const DEFAULT_GAP: f64 = 1e-9;

/// What all the measurements of one call have in common.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gauge {
    /// Positions are measured from here, so that a model far from the origin keeps its digits.
    pub centre: Vec3,
    /// The diagonal of the box round all the control points.
    pub diagonal: f64,
    /// Ends and edges this close are taken to meet.
    pub join_distance: f64,
    /// The tolerance for each order: gap, angle, curvature step, and step in the rate of curvature.
    pub tolerances: [f64; ORDERS],
}

impl Gauge {
    /// A gauge that finds and reads joints, but judges nothing above the gap.
    pub fn for_finding(nets: &[&Net], join_distance: Option<f64>) -> Result<Self> {
        let bounds = Bounds::of(nets.iter().flat_map(|net| net.points()));
        let (centre, diagonal) = (bounds.centre(), bounds.diagonal());
        let join_distance = join_distance.unwrap_or(1e-5 * diagonal);
        check_tolerance("join_distance", join_distance)?;
        Ok(Self { centre, diagonal, join_distance, tolerances: [DEFAULT_GAP * diagonal, 1.0, 1.0, 1.0] })
    }

    /// How far apart two ends or edges may be and still meet. A piece of `size` below the join distance would
    /// otherwise meet itself, and its neighbours would meet across it.
    pub fn reach(&self, size: f64) -> f64 {
        self.join_distance.min((size / 4.0).max(self.tolerances[0]))
    }

    /// What a step of `order` 2 or 3 is relative to: the larger side, but no less than the model's own scale.
    #[inline]
    pub fn step_scale(&self, order: usize, a: &Section, b: &Section) -> f64 {
        let curvature = longer(a.terms[2], b.terms[2]).max(1.0 / self.diagonal);
        if order == 2 { curvature } else { longer(a.terms[3], b.terms[3]).max(curvature * curvature) }
    }

    /// Gap, angle, and the relative steps in curvature and in its rate. Infinite where a side is undefined.
    #[inline]
    pub fn geometric_figures(&self, a: &Section, b: &Section) -> [f64; ORDERS] {
        let step = |order: usize| (a.terms[order] - b.terms[order]).norm();
        let angle = angle_between(a.terms[1], b.terms[1]);
        let mut figures = [step(0), angle, step(2) / self.step_scale(2, a, b), step(3) / self.step_scale(3, a, b)];
        figures[a.defined.min(b.defined)..].fill(f64::INFINITY);
        figures
    }

    /// The gap, and the relative steps in the derivatives.
    #[inline]
    pub fn parametric_figures(&self, a: &[Vec3; ORDERS], b: &[Vec3; ORDERS]) -> [f64; ORDERS] {
        let speed = longer(a[1], b[1]);
        let relative = |order: usize, floor: f64| {
            let step = (a[order] - b[order]).norm();
            if step == 0.0 { step } else { step / longer(a[order], b[order]).max(floor) }
        };
        let turn = speed / self.diagonal;
        [(a[0] - b[0]).norm(), relative(1, speed), relative(2, speed * turn), relative(3, speed * (turn * turn))]
    }
}

/// The length of the longer vector.
#[inline]
fn longer(a: Vec3, b: Vec3) -> f64 {
    a.norm_squared().max(b.norm_squared()).sqrt()
}

/// The angle between two directions, from 0 to π, accurate at both ends.
pub(crate) fn angle_between(a: Vec3, b: Vec3) -> f64 {
    let (sine, cosine) = (a.cross(&b).norm(), a.dot(&b));
    if sine < 0.01 * cosine {
        // Most angles are this small. The series is then exact to rounding error, and much faster.
        let (tangent, square) = (sine / cosine, (sine / cosine).powi(2));
        return tangent - tangent * square * (1.0 / 3.0 - square * (1.0 / 5.0 - square / 7.0));
    }
    sine.atan2(cosine)
}
