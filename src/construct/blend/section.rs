//! One curve across the gap: its control points for any spacing, and whether it loops.

use std::f64::consts::{PI, SQRT_2};
use std::iter::Sum;
use std::ops::{Add, Mul};

use super::rim::Rim;
use crate::basis::bernstein::{self, binomial};
use crate::continuity::{ORDERS, angle_between, spread, square_to};
use crate::geometry::Vec3;
use crate::memory::List;

/// An end's speed times its curvature starts below this, in radians: enough for more than half a circle.
const MOST_TURN: f64 = 4.0;
/// Handles that go more than this share of the way to a place that they must not reach are held back from it.
const HELD_FROM: f64 = 0.87;
/// Of the chord, and in radians. An apex nearer to an end would ask for a kink, and a flatter one is no corner.
const FAINT_APEX: f64 = 0.01;

/// The steps from one control point of an end to the next, as lengths along the piece's own course, in chords.
pub(super) type Legs = Vec3;

/// Bézier point `index` of the curve of `degree` that starts with these Taylor coefficients.
pub(super) fn bezier_point<T: Copy + Mul<f64, Output = T> + Sum>(terms: &[T], index: usize, degree: usize) -> T {
    (0..=index).map(|k| terms[k] * (binomial(index, k) / binomial(degree, k))).sum()
}

/// A Taylor series whose parameter is `x t + y t² + z t³`, as one in `t`.
pub(super) fn paced<T: Copy + Add<Output = T> + Mul<f64, Output = T>>(terms: [T; ORDERS], pace: Vec3) -> [T; ORDERS] {
    let ([c0, c1, c2, c3], [x, y, z]) = (terms, pace.into());
    [c0, c1 * x, c2 * (x * x) + c1 * y, c3 * x.powi(3) + c2 * (2.0 * x * y) + c1 * z]
}

/// The legs, shortened smoothly so that the first `order` of them reach less far than one over `nearness`.
pub(super) fn held_back(legs: Legs, order: usize, nearness: f64) -> Legs {
    let (share, room) = (legs.iter().take(order).sum::<f64>() * nearness, 1.0 - HELD_FROM);
    if share > HELD_FROM { legs * ((HELD_FROM + room * ((share - HELD_FROM) / room).tanh()) / share) } else { legs }
}

/// What the two pieces ask of the blend at one fraction.
pub(super) struct Section {
    /// The Taylor coefficients of each end, which run into the gap. Positions count from the first.
    pub ends: [[Vec3; ORDERS]; 2],
    pub orders: [usize; 2],
    /// For each end, its parameter as a series in the share of the chord's length that it has run.
    by_length: [[f64; ORDERS]; 2],
    /// For each end, one over the share of the chord's length that lies before the apex; or 0.
    apexes: [f64; 2],
}

impl Section {
    pub fn new(rims: &[Rim; 2], fraction: f64) -> Self {
        let [mut a, mut b] = rims.each_ref().map(|rim| rim.terms(fraction));
        let orders = rims.each_ref().map(|rim| rim.order);
        (a[0], b[0]) = (Vec3::zeros(), rims[1].origin - rims[0].origin + (b[0] - a[0]));
        let by_length = [a, b].map(|[_, first, second, third]| {
            // Under this warp the speed's first two derivatives vanish.
            let (squared, scale) = (first.norm_squared(), b[0].norm() / first.norm());
            let square = -first.dot(&second) / squared;
            let cube = -(first.dot(&(third + second * (2.0 * square)))
                + (second + first * square).norm_squared() * (2.0 / 3.0))
                / squared;
            paced([0.0, 1.0, square, cube], Vec3::x() * scale)
        });
        let apexes = if orders.contains(&0) {
            [0.0; 2]
        } else {
            apexes([a[1], b[1]].map(|own| own.normalize()), b[0].normalize())
        };
        Self { ends: [a, b], orders, by_length, apexes }
    }

    pub fn chord(&self) -> Vec3 {
        self.ends[1][0]
    }

    pub fn degree(&self) -> usize {
        self.orders[0] + self.orders[1] + 1
    }

    /// Whether an end has the direction that it needs.
    pub fn has_course(&self, end: usize) -> bool {
        self.orders[end] == 0 || self.by_length[end].iter().all(|term| term.is_finite())
    }

    /// The even leg with which the blend best follows a circular arc that leaves its chord at the
    /// ends' mean angle; or less, where the end's curvature and its rate would curl the blend up.
    pub fn arc_leg(&self, end: usize) -> f64 {
        let angle = |end: usize, towards: Vec3| match self.orders[end] {
            0 => 0.0,
            _ => angle_between(self.ends[end][1], towards),
        };
        let angle = (angle(0, self.chord()).hypot(angle(1, -self.chord())) / SQRT_2).clamp(1e-9, 2.0 * PI / 3.0);
        let [_, x, y, z] = self.by_length[end];
        let [_, first, second, third] = paced(self.ends[end], Vec3::new(x, y, z)).map(|term| term.norm());
        let rates = [2.0 * second / first, (6.0 * third / first).sqrt()];
        let uncurled = MOST_TURN / rates.into_iter().take(self.orders[end].saturating_sub(1)).fold(0.0, f64::max);
        let speed = if self.orders == [1, 1] { (angle / 2.0).cos().powi(-2) } else { angle / angle.sin() };
        speed.min(uncurled) / self.degree() as f64
    }

    /// The legs, shortened to stay before the apex where the two tangents meet. Past it, the blend would swing out
    /// before it turns the corner.
    pub fn before_apex(&self, end: usize, legs: Legs) -> Legs {
        held_back(legs, self.orders[end], self.apexes[end])
    }

    /// The pace that gives an end these legs.
    pub fn pace(&self, end: usize, legs: Legs) -> Vec3 {
        let (order, differences) = (self.orders[end], [legs.x, legs.y - legs.x, legs.z - 2.0 * legs.y + legs.x]);
        let pace = paced(self.by_length[end], Vec3::from_fn(|k, _| differences[k] * binomial(self.degree(), k + 1)));
        Vec3::from_fn(|k, _| if k < order { pace[k + 1] } else { 0.0 })
    }

    /// The control points of an end at a pace, from the end itself.
    pub fn handles(&self, end: usize, pace: Vec3) -> [Vec3; ORDERS] {
        let mut terms = paced(self.ends[end], pace);
        terms[0] = Vec3::zeros();
        std::array::from_fn(|k| if k <= self.orders[end] { bezier_point(&terms, k, self.degree()) } else { terms[0] })
    }

    /// The control points at these paces, in chords.
    pub fn points(&self, paces: [Vec3; 2]) -> [Vec3; 2 * ORDERS] {
        let ([a, b], length) = ([0, 1].map(|end| self.handles(end, paces[end])), self.chord().norm());
        let point =
            |k: usize| if k <= self.orders[0] { a[k] } else { self.chord() + b[self.degree().saturating_sub(k)] };
        std::array::from_fn(|k| point(k) / length)
    }

    /// Whether the blend crosses itself or doubles back at these paces.
    pub fn loops(&self, paces: [Vec3; 2]) -> bool {
        let (degree, forward) = (self.degree(), self.chord().normalize());
        let points = &self.points(paces)[..=degree];
        let turns_back = |points: &[Vec3]| points.windows(2).any(|leg| (leg[1] - leg[0]).dot(&forward) < 0.0);
        if !turns_back(points) {
            return false;
        }
        let at = |t: f64| points.iter().zip(bernstein::derivative(degree, 0, t)).map(|(p, share)| p * share).sum();
        let polyline: List<Vec3> = spread([0.0, 1.0], 160).map(at).collect();
        let is_straight = points.iter().all(|&point| square_to(forward, point).norm() < 1e-9);
        turns_back(&polyline) && (is_straight || crosses_itself(&polyline))
    }
}

/// One over the distance along each of two tangents to where they meet, at the ends of a chord of length 1. It fades to
/// 0 where they do not meet ahead of both.
fn apexes([a, b]: [Vec3; 2], chord: Vec3) -> [f64; 2] {
    let distance =
        |from: Vec3, to: Vec3, chord: Vec3| square_to(to, from).dot(&chord) / square_to(to, from).norm_squared();
    let distances = [distance(a, b, chord), distance(b, a, -chord)];
    let fade = |own: f64| if own > 0.0 { 1.0 / (1.0 + (FAINT_APEX / own).powi(6)) } else { 0.0 };
    let strength = fade(a.cross(&b).norm()) * fade(distances[0]) * fade(distances[1]);
    distances.map(|own| if strength > 0.0 { strength / own } else { 0.0 })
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
