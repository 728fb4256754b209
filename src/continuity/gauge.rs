//! The scale of a model, and the tolerances that its joints are judged by.

use super::section::{ORDERS, Section};
use crate::error::Result;
use crate::geometry::{Bounds, Net, Vec3};
use crate::limits::check_tolerance;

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
        Ok(Self { centre, diagonal, join_distance, tolerances: [1e-9 * diagonal, 1.0, 1.0, 1.0] })
    }

    /// How far apart two ends or edges may be and still meet. A piece of `size` below the join distance would
    /// otherwise meet itself, and its neighbours would meet across it.
    pub fn reach(&self, size: f64) -> f64 {
        self.join_distance.min((size / 4.0).max(self.tolerances[0]))
    }

    /// What a step of `order` 2 or 3 is relative to: the larger side, but no less than the model's own scale.
    pub fn step_scale(&self, order: usize, a: &Section, b: &Section) -> f64 {
        let curvature = a.terms[2].norm().max(b.terms[2].norm()).max(1.0 / self.diagonal);
        if order == 2 { curvature } else { a.terms[3].norm().max(b.terms[3].norm()).max(curvature * curvature) }
    }

    /// Gap, angle, and the relative steps in curvature and in its rate. Infinite where a side is undefined.
    pub fn geometric_figures(&self, a: &Section, b: &Section) -> [f64; ORDERS] {
        std::array::from_fn(|order| match order {
            _ if order >= a.defined.min(b.defined) => f64::INFINITY,
            0 => (a.terms[0] - b.terms[0]).norm(),
            1 => angle_between(a.terms[1], b.terms[1]),
            _ => (a.terms[order] - b.terms[order]).norm() / self.step_scale(order, a, b),
        })
    }

    /// The gap, and the relative steps in the derivatives.
    pub fn parametric_figures(&self, a: &[Vec3; ORDERS], b: &[Vec3; ORDERS]) -> [f64; ORDERS] {
        let speed = a[1].norm().max(b[1].norm());
        std::array::from_fn(|order| {
            let step = (a[order] - b[order]).norm();
            if order == 0 || step == 0.0 {
                return step;
            }
            let floor = speed * (speed / self.diagonal).powi(order as i32 - 1);
            step / a[order].norm().max(b[order].norm()).max(floor)
        })
    }
}

/// The angle between two directions, from 0 to π, accurate at both ends.
pub(crate) fn angle_between(a: Vec3, b: Vec3) -> f64 {
    a.cross(&b).norm().atan2(a.dot(&b))
}
