//! The judge's measure of a joint, from the plain evaluator alone, at points of its own.

use nalgebra::{Matrix2, Vector2};

use super::plain::binomial;
use super::{Piece, Point, spaced};

/// The points at which a seam is read. They are evenly spaced, as the library's are not.
const SEAM_POINTS: usize = 101;
/// So much of a seam is not judged where it ends without a normal.
const TIP: f64 = 0.02;

/// A curve's end, a stretch of a surface's edge, or one face of a knot.
pub struct Side<'a, P> {
    pub piece: &'a P,
    pub side: usize,
    /// The parameter across.
    pub at: f64,
    /// The parameters along at which the seam starts and ends.
    pub range: [f64; 2],
}

/// A piece where travel crosses its side.
pub struct Crossing {
    /// Position, direction of travel, curvature vector, and the part of its rate that leaves the piece.
    pub terms: [Point; 4],
    /// By the piece's own parameter, run in the direction of travel.
    pub derivatives: [Point; 4],
    /// A surface's unit normal.
    pub normal: Point,
    /// Whether the handle has no length, so that the terms were read just inside.
    pub stalls: bool,
}

/// The worst figures of a joint, by order. What is undefined is infinite.
#[derive(Clone, Copy, Debug, Default)]
pub struct Figures {
    /// Gap, angle, and the relative steps in curvature and in its rate.
    pub geometric: [f64; 4],
    /// Gap, and the relative steps in the derivatives.
    pub parametric: [f64; 4],
    pub stalls: bool,
}

impl<'a, P: Piece> Side<'a, P> {
    pub fn whole(piece: &'a P, side: usize) -> Self {
        Self { piece, side, at: piece.domain(side / 2)[side % 2], range: piece.domain(1 - side / 2) }
    }

    /// The parameter along, at a fraction of the range.
    pub fn parameter(&self, fraction: f64) -> f64 {
        self.range[0] * (1.0 - fraction) + self.range[1] * fraction
    }

    /// `[across][along]`, at a parameter along and a share of the domain inside the piece.
    fn partials(&self, along: f64, inside: f64, order: usize) -> Vec<Vec<Point>> {
        let [start, end] = self.piece.domain(self.side / 2);
        let at = self.at - self.outward() * inside * (end - start);
        if self.side < 2 {
            return self.piece.partials([at, along], order);
        }
        let partials = self.piece.partials([along, at], order);
        (0..=order).map(|i| (0..=order - i).map(|j| partials[j][i]).collect()).collect()
    }

    fn outward(&self) -> f64 {
        if self.side % 2 == 1 { 1.0 } else { -1.0 }
    }

    pub fn position(&self, along: f64) -> Point {
        self.partials(along, 0.0, 0)[0][0]
    }

    /// The parameter closest to `point`, downhill from `guess`.
    pub fn closest_from(&self, point: Point, guess: f64) -> f64 {
        let [low, high] = self.piece.domain(1 - self.side / 2);
        let (mut along, mut best) = (guess, (f64::INFINITY, guess));
        for _ in 0..30 {
            let partials = self.partials(along, 0.0, 1);
            let (offset, tangent) = (point - partials[0][0], partials[0][1]);
            if offset.norm() < best.0 {
                best = (offset.norm(), along);
            }
            let step = (offset.dot(&tangent) / tangent.norm_squared()).clamp((low - high) / 8.0, (high - low) / 8.0);
            if step.is_nan() || (step * tangent).norm() <= 4.0 * f64::EPSILON * point.amax() + 1e-6 * offset.norm() {
                break;
            }
            along = (along + step).clamp(low, high);
        }
        best.1
    }

    pub fn closest(&self, point: Point) -> f64 {
        let distance = |along: f64| (self.position(along) - point).norm();
        let guess = spaced(self.range, 33).into_iter().min_by(|&a, &b| distance(a).total_cmp(&distance(b)));
        self.closest_from(point, guess.unwrap())
    }

    /// Whether a surface has a normal at a fraction of the range: it is not far thinner there than at the middle.
    fn has_normal(&self, fraction: f64, diagonal: f64) -> bool {
        let thickness = |fraction: f64| {
            let partials = self.partials(self.parameter(fraction), 0.0, 1);
            let length = |axis: usize| self.piece.domain(axis)[1] - self.piece.domain(axis)[0];
            let (across, along) = (partials[1][0] * length(self.side / 2), partials[0][1] * length(1 - self.side / 2));
            across.cross(&along).norm() / across.norm().max(along.norm()).max(f64::MIN_POSITIVE)
        };
        thickness(fraction) >= (1e-5 * diagonal).min(1e-2 * thickness(0.5))
    }

    /// Reads the piece as a graph over its tangent plane, along the line square to the side.
    pub fn crossing(&self, along: f64, leaving: bool) -> Crossing {
        let travel = if leaving { self.outward() } else { -self.outward() };
        let exact = self.partials(along, 0.0, 3);
        let stalls =
            exact[1][0].norm() <= 1e-14 * (exact[0][0].amax() + 100.0 * (exact[2][0].norm() + exact[3][0].norm()));
        let partials = if stalls { self.partials(along, 1e-3, 3) } else { exact.clone() };
        let (across, tangent) = (partials[1][0], partials[0][1]);
        // The parameter velocity that best gives a vector. A curve has no second parameter to solve for.
        let (mixed, padding) = (across.dot(&tangent), f64::from(P::AXES == 1));
        let metric = Matrix2::new(across.norm_squared(), mixed, mixed, tangent.norm_squared() + padding);
        let inverse = metric.try_inverse().unwrap_or(Matrix2::repeat(f64::NAN));
        let velocity = |vector: Point| inverse * Vector2::new(across.dot(&vector), tangent.dot(&vector));
        // The derivative `order` times along `x` and once along `y`.
        let derivative = |order: usize, x: Vector2<f64>, y: Vector2<f64>| -> Point {
            let term = |j: usize| {
                let share = binomial(order, j) * x[0].powi((order - j) as i32) * x[1].powi(j as i32);
                (partials[order - j + 1][j] * y[0] + partials[order - j][j + 1] * y[1]) * share
            };
            (0..=order).map(term).sum()
        };
        let off_plane = |vector: Point| vector - derivative(0, Vector2::zeros(), velocity(vector));
        let unit = tangent.try_normalize(0.0).unwrap_or_default();
        let heading = |across: Point| (across - unit * unit.dot(&across)).normalize() * travel;
        let direction = heading(across);
        let first = velocity(direction);
        let second = derivative(1, first, first);
        let third = derivative(2, first, first) - derivative(1, first, velocity(second)) * 3.0;
        Crossing {
            terms: [
                exact[0][0],
                if stalls { heading(self.partials(along, 1e-6, 1)[1][0]) } else { direction },
                off_plane(second),
                off_plane(third),
            ],
            derivatives: std::array::from_fn(|order| {
                if stalls && order == 1 { Point::zeros() } else { exact[order][0] * travel.powi(order as i32) }
            }),
            normal: direction.cross(&unit),
            stalls,
        }
    }
}

impl Figures {
    /// The figures of travel out of `a` and into `b`, between closest points.
    pub fn between<P: Piece>(a: Side<P>, b: Side<P>, diagonal: f64) -> Self {
        Self::between_and_at(a, b, diagonal, None)
    }

    /// The same with one more fraction of a seam, at which a peak is said to be.
    pub fn between_and_at<P: Piece>(a: Side<P>, b: Side<P>, diagonal: f64, peak: Option<f64>) -> Self {
        let mut figures = Self::default();
        if P::AXES == 1 {
            figures.take(&a.crossing(0.0, true), &b.crossing(0.0, false), diagonal);
            return figures;
        }
        let tip = |end: f64| if a.has_normal(end, diagonal) && b.has_normal(end, diagonal) { 0.0 } else { TIP };
        let (judged, [low, high]) = (tip(0.0)..=1.0 - tip(1.0), b.piece.domain(1 - b.side / 2));
        for fraction in spaced([0.0, 1.0], SEAM_POINTS).into_iter().chain(peak) {
            let leaving = a.crossing(a.parameter(fraction), true);
            let along = b.closest_from(leaving.terms[0], b.parameter(fraction));
            // At a T-junction the corner may have slid a little along the other's edge.
            let end = a.range[usize::from(fraction > 0.5)];
            let is_t_junction = !a.piece.domain(1 - a.side / 2).contains(&end);
            if is_t_junction && (along == low || along == high) && fraction.min(1.0 - fraction) < 0.05 {
                continue;
            }
            let entering = b.crossing(along, false);
            if judged.contains(&fraction) {
                figures.take(&leaving, &entering, diagonal);
            } else {
                figures.raise(0, [(leaving.terms[0] - entering.terms[0]).norm(); 2]);
            }
        }
        figures
    }

    pub fn take(&mut self, a: &Crossing, b: &Crossing, diagonal: f64) {
        let step = |a: Point, b: Point, floor: f64| (a - b).norm() / a.norm().max(b.norm()).max(floor);
        let curvature = a.terms[2].norm().max(b.terms[2].norm()).max(1.0 / diagonal);
        let speed = a.derivatives[1].norm().max(b.derivatives[1].norm());
        self.raise(0, [(a.terms[0] - b.terms[0]).norm(); 2]);
        for order in 1..4 {
            let geometric = match order {
                1 => angle(a.terms[1], b.terms[1]),
                _ => step(a.terms[order], b.terms[order], curvature.powi(order as i32 - 1)),
            };
            let floor = (speed * (speed / diagonal).powi(order as i32 - 1)).max(f64::MIN_POSITIVE);
            self.raise(order, [geometric, step(a.derivatives[order], b.derivatives[order], floor)]);
        }
        self.stalls |= a.stalls || b.stalls;
    }

    fn raise(&mut self, order: usize, values: [f64; 2]) {
        for (worst, value) in [&mut self.geometric[order], &mut self.parametric[order]].into_iter().zip(values) {
            *worst = if value.is_nan() { f64::INFINITY } else { worst.max(value) };
        }
    }
}

/// The angle between two directions, from 0 to π.
pub fn angle(a: Point, b: Point) -> f64 {
    a.cross(&b).norm().atan2(a.dot(&b))
}
