//! One curve across the gap: the speeds that make it fair, and whether it loops.

use std::f64::consts::PI;
use std::iter::Sum;
use std::ops::Mul;

use super::rim::Rim;
use crate::basis::bernstein::{self, binomial};
use crate::continuity::{ORDERS, angle_between, spread, square_to};
use crate::geometry::Vec3;
use crate::memory::List;

/// An end's speed times its curvature stays below this, in radians: enough for more than half a circle.
const MOST_TURN: f64 = 4.0;
/// The handles go no more than this share of the way to where tangents meet.
pub(super) const TOWARDS_APEX: f64 = 0.9;

/// Bézier point `index` of the curve of `degree` that starts with these Taylor coefficients.
pub(super) fn bezier_point<T: Copy + Mul<f64, Output = T> + Sum>(terms: &[T], index: usize, degree: usize) -> T {
    (0..=index).map(|k| terms[k] * (binomial(index, k) / binomial(degree, k))).sum()
}

/// What the two pieces ask of the blend at one fraction.
pub(super) struct Section {
    /// The Taylor coefficients of each end, which run into the gap. Positions count from the first.
    pub ends: [[Vec3; ORDERS]; 2],
    /// Where each end lies, from its rim's origin.
    pub places: [Vec3; 2],
    orders: [usize; 2],
}

impl Section {
    pub fn new(rims: &[Rim; 2], fraction: f64) -> Self {
        let [mut a, mut b] = rims.each_ref().map(|rim| rim.terms(fraction));
        let places = [a[0], b[0]];
        (a[0], b[0]) = (Vec3::zeros(), rims[1].origin - rims[0].origin + (b[0] - a[0]));
        Self { ends: [a, b], places, orders: rims.each_ref().map(|rim| rim.order) }
    }

    pub fn chord(&self) -> Vec3 {
        self.ends[1][0]
    }

    fn degree(&self) -> usize {
        self.orders[0] + self.orders[1] + 1
    }

    /// How far the control points of an end reach along its tangent, at a speed of 1.
    pub fn reach(&self, end: usize) -> f64 {
        self.orders[end] as f64 / self.degree() as f64
    }

    /// The speed with which the blend best follows a circular arc that leaves its chord at the ends' mean angle.
    pub fn fair_speed(&self) -> f64 {
        let angle = |end: usize, towards: Vec3| match self.orders[end] {
            0 => 0.0,
            _ => angle_between(self.ends[end][1], towards),
        };
        let angle = angle(0, self.chord()).midpoint(angle(1, -self.chord())).clamp(1e-9, 2.0 * PI / 3.0);
        self.chord().norm() * if self.orders == [1, 1] { (angle / 2.0).cos().powi(-2) } else { angle / angle.sin() }
    }

    /// The share of that speed with which an end stays short of the apex where the two tangents meet. Past it, the
    /// blend would swing out before it turns the corner.
    pub fn share_before_apex(&self, end: usize) -> f64 {
        let [own, other] = [end, 1 - end].map(|end| self.ends[end][1].normalize());
        let chord = self.ends[1 - end][0] - self.ends[end][0];
        let distance =
            |from: Vec3, to: Vec3, chord: Vec3| square_to(to, from).dot(&chord) / square_to(to, from).norm_squared();
        let share = TOWARDS_APEX * distance(own, other, chord) / (self.reach(end) * self.fair_speed());
        let meet = own.cross(&other).norm() > 1e-6 && share > 0.0 && distance(other, own, -chord) > 0.0;
        // An apex very close to the end would ask for a kink, so there the limit fades out.
        if meet && !self.orders.contains(&0) { share.max(1.0 - 3.0 * share).min(1.0) } else { 1.0 }
    }

    /// The highest pace at which an end's curvature, and its rate, do not curl the blend up.
    pub fn pace_before_curling(&self, end: usize) -> f64 {
        let [_, first, second, third] = self.ends[end].map(|term| term.norm());
        let rates = [2.0 * second / first, (6.0 * third / first).sqrt()];
        MOST_TURN / rates.into_iter().take(self.orders[end].saturating_sub(1)).fold(0.0, f64::max)
    }

    /// Whether the blend crosses itself or doubles back, with each end's parameter run at these paces.
    pub fn loops(&self, paces: [f64; 2]) -> bool {
        let (degree, chord) = (self.degree(), self.chord());
        let point = |index: usize| {
            let (end, index) = if index <= self.orders[0] { (0, index) } else { (1, degree - index) };
            let terms: [Vec3; ORDERS] = std::array::from_fn(|k| self.ends[end][k] * paces[end].powi(k as i32));
            bezier_point(&terms, index, degree) / chord.norm()
        };
        let (points, forward): (List<Vec3>, _) = ((0..=degree).map(point).collect(), chord.normalize());
        let turns_back = |points: &[Vec3]| points.windows(2).any(|leg| (leg[1] - leg[0]).dot(&forward) < 0.0);
        if !turns_back(&points) {
            return false;
        }
        let at = |t: f64| points.iter().zip(bernstein::derivative(degree, 0, t)).map(|(p, share)| p * share).sum();
        let polyline: List<Vec3> = spread([0.0, 1.0], 160).map(at).collect();
        let is_straight = points.iter().all(|&point| square_to(forward, point).norm() < 1e-9);
        turns_back(&polyline) && (is_straight || crosses_itself(&polyline))
    }
}

/// Whether one segment passes over another, at a height that is small beside the way round from one to the other.
fn crosses_itself(polyline: &[Vec3]) -> bool {
    let segment = |index: usize| polyline[index + 1] - polyline[index];
    (0..polyline.len() - 1).any(|first| {
        let mut way_round = 0.0;
        (first + 2..polyline.len() - 1).any(|second| {
            way_round += segment(second - 1).norm();
            let (offset, normal) = (polyline[second] - polyline[first], segment(first).cross(&segment(second)));
            let meets =
                |other: usize| (0.0..normal.norm_squared()).contains(&offset.cross(&segment(other)).dot(&normal));
            meets(first) && meets(second) && offset.dot(&normal).abs() <= 0.01 * way_round * normal.norm()
        })
    })
}
