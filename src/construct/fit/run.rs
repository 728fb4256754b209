//! The points from one corner to the next, and the way between them.

use super::FitOptions;
use crate::geometry::Vec3;
use crate::memory::{List, list};

/// Tolerances. Over less than this, the length of a path is mostly its noise.
const STRIDE: f64 = 4.0;
/// Guides in each span.
const GUIDES: usize = 4;

/// Something that the curve is to come near.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub point: Vec3,
    /// Its parameter by the length of the path.
    pub t: f64,
    /// How far it may lie from the curve.
    pub allowed: f64,
}

pub(super) struct Run<'a> {
    pub points: &'a [Vec3],
    parameters: &'a [f64],
    pub dim: usize,
    pub degree: usize,
    pub tolerance: f64,
    pub is_periodic: bool,
    pub tangents: [Option<Vec3>; 2],
}

impl<'a> Run<'a> {
    pub fn new(
        points: &'a [Vec3],
        parameters: &'a [f64],
        dim: usize,
        is_periodic: bool,
        tangents: [Option<Vec3>; 2],
        options: &FitOptions,
    ) -> Self {
        Self { points, parameters, dim, degree: options.degree, tolerance: options.tolerance, is_periodic, tangents }
    }

    pub fn range(&self) -> [f64; 2] {
        [self.parameters[0], self.parameters[self.points.len() - 1]]
    }

    /// The fewest spans that can meet the ends, and more than any path needs.
    pub fn span_counts(&self) -> [usize; 2] {
        let held = 2 + self.tangents.iter().flatten().count();
        [if self.is_periodic { 3 } else { held.saturating_sub(self.degree).max(1) }, 4 * self.points.len() + 16]
    }

    /// The power of a span's length by which its error grows. Sliding along the points gains up to two.
    pub fn order(&self) -> f64 {
        self.degree as f64 + if self.degree > 1 { 2.0 } else { 1.0 }
    }

    /// The points, and then guides in each span, which keep the curve from straying between them.
    pub fn marks(&self, breaks: &[f64]) -> List<Mark> {
        let own =
            self.points.iter().zip(self.parameters).map(|(&point, &t)| Mark { point, t, allowed: self.tolerance });
        let count = GUIDES.max(self.degree + 1);
        let within = |span: &[f64]| {
            let (low, length) = (span[0], span[1] - span[0]);
            (0..count).map(move |step| self.guide(low + length * (step as f64 + 0.5) / count as f64))
        };
        own.chain(breaks.windows(2).flat_map(within)).collect()
    }

    /// A point of the cubic that a draughtsman would draw between two points. The more it bends, the less it binds.
    fn guide(&self, t: f64) -> Mark {
        let from = self.parameters[1..self.points.len() - 1].partition_point(|&own| own <= t);
        let (x, chord) =
            ((t - self.parameters[from]) / (self.parameters[from + 1] - self.parameters[from]), self.chord(from));
        let [start, end] = [from, from + 1].map(|own| self.direction(own) * chord.norm() - chord);
        let point = self.points[from] + chord * x + (start * (1.0 - x) - end * x) * (x * (1.0 - x));
        Mark { point, t, allowed: 2.0 * self.tolerance + (start.norm() + end.norm()) * x * (1.0 - x) / 4.0 }
    }

    fn chord(&self, from: usize) -> Vec3 {
        self.points[from + 1] - self.points[from]
    }

    /// The tangent at a point of the circle through it and the two next to it.
    fn direction(&self, index: usize) -> Vec3 {
        let last = self.points.len() - 1;
        let between =
            |a: Vec3, b: Vec3| (a / a.norm_squared() + b / b.norm_squared()).try_normalize(0.0).unwrap_or_default();
        if 0 < index && index < last {
            return between(self.chord(index - 1), self.chord(index));
        } else if self.is_periodic {
            return between(self.chord(last - 1), self.chord(0));
        }
        let (chord, inner) = (self.chord(index.min(last - 1)).normalize(), if index == 0 { 1 } else { last - 1 });
        let inner = if last > 1 { self.direction(inner) } else { chord };
        self.tangents[usize::from(index > 0)].unwrap_or(chord * (2.0 * chord.dot(&inner)) - inner)
    }
}

/// For each point, the share of the path's length that lies before it. Lengths are taken in strides between the
/// corners.
pub(super) fn parameters(path: &[Vec3], corners: &[usize], tolerance: f64) -> List<f64> {
    let (mut lengths, mut from) = (list![0.0; path.len()], 0);
    for to in 1..path.len() {
        lengths[to] = lengths[to - 1] + (path[to] - path[to - 1]).norm();
        let (stride, start, walked) = ((path[to] - path[from]).norm(), lengths[from], lengths[to] - lengths[from]);
        if stride >= STRIDE * tolerance || corners.binary_search(&to).is_ok() {
            let stride = stride.max(walked.min(tolerance));
            lengths[from..=to].iter_mut().for_each(|length| *length = start + (*length - start) * stride / walked);
            from = to;
        }
    }
    lengths.iter().map(|length| length / lengths[path.len() - 1]).collect()
}
