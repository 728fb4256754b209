//! Which point of one edge is bridged to which point of the other.

use super::rim::Rim;
use crate::geometry::Vec3;

/// The points at which two edges are compared.
const POINTS: usize = 64;
/// How much a twist counts beside length. It need only decide where lengths tie, as they do round a U-bend.
const TWIST: f64 = 0.01;
/// A closed edge is opened at one of its knots if the best place is no further from it, which saves a span.
const NEAR_KNOT: f64 = 1e-3;

/// A point of an edge, with its unit directions out of the piece and along the edge.
#[derive(Clone, Copy)]
struct Mark {
    position: Vec3,
    outward: Vec3,
    along: Vec3,
}

/// Sets the direction of `b`, and where it starts if both edges are closed, to those of the shortest bridge.
pub(super) fn pair(a: &Rim, b: &mut Rim, reversed: Option<bool>) {
    let (from, turns) = (marks(a, a.origin), a.is_closed && b.is_closed);
    let mut best = (f64::INFINITY, false, 0.0);
    for direction in [false, true].into_iter().filter(|&direction| reversed.is_none_or(|told| told == direction)) {
        let mut cost_at = |shift: f64| {
            (b.reversed, b.shift) = (direction, shift.rem_euclid(1.0));
            from.iter().zip(marks(b, a.origin)).map(|(from, to)| cost(from, &to)).sum::<f64>()
        };
        let shift = if turns { lowest_round_circle(&mut cost_at) } else { 0.0 };
        let cost = cost_at(shift);
        // Rounding must not decide a tie.
        if cost < best.0 * (1.0 - 1e-9) {
            best = (cost, direction, shift);
        }
    }
    let (_, direction, shift) = best;
    let distance = |knot: &f64| ((knot - shift + 0.5).rem_euclid(1.0) - 0.5).abs();
    let nearest = b.own_breaks().map(|(knot, _)| knot).min_by(|x, y| distance(x).total_cmp(&distance(y)));
    b.shift = nearest.filter(|knot| distance(knot) <= NEAR_KNOT).unwrap_or(shift.rem_euclid(1.0));
    b.reversed = direction;
}

fn marks(rim: &Rim, origin: Vec3) -> [Mark; POINTS] {
    let terms: [_; POINTS + 1] = std::array::from_fn(|index| rim.terms(index as f64 / POINTS as f64));
    std::array::from_fn(|index| {
        let (start, end) = (terms[index], terms[index + 1]);
        let position = (start[0] + end[0]) / 2.0 + (rim.origin - origin);
        Mark { position, outward: unit(start[1] + end[1]), along: unit(end[0] - start[0]) }
    })
}

/// The length of the chord between two marks, and a little more if the edge's direction, carried over the gap
/// without turning about the way of travel, is not the other edge's. Two reflections carry it.
fn cost(from: &Mark, to: &Mark) -> f64 {
    let reflect = |vector: Vec3, normal: Vec3| vector - normal * (2.0 * normal.dot(&vector));
    let chord = to.position - from.position;
    let first = unit(chord);
    let second = (reflect(from.outward, first) + to.outward).try_normalize(0.1).unwrap_or(first);
    chord.norm() * (1.0 + TWIST * (reflect(reflect(from.along, first), second) - to.along).norm_squared())
}

/// Where a function of period 1 is lowest: the best of a coarse grid, and then of ever finer ones.
fn lowest_round_circle(mut height: impl FnMut(f64) -> f64) -> f64 {
    const COARSE: usize = 16;
    let mut best = (0.0, height(0.0));
    let mut consider = |best: &mut (f64, f64), at: f64| {
        let height = height(at);
        if height < best.1 * (1.0 - 1e-13) {
            *best = (at, height);
        }
    };
    (1..COARSE).for_each(|index| consider(&mut best, index as f64 / COARSE as f64));
    for halvings in 1..=12 {
        let (middle, step) = (best.0, 0.5f64.powi(halvings) / COARSE as f64);
        [middle - step, middle + step].into_iter().for_each(|at| consider(&mut best, at));
    }
    best.0
}

fn unit(vector: Vec3) -> Vec3 {
    vector.try_normalize(0.0).unwrap_or_default()
}
