//! A shape as its Bézier pieces, for the searches that subdivide them.

use super::bernstein::Polynomial;
use crate::geometry::{Bounds, Net, Vec3, Vec4};
use crate::memory::List;

/// The Bézier piece over one span of each axis.
pub(super) struct Span {
    /// Its points relative to `origin`. No weight is above 1.
    pub points: Polynomial<Vec4>,
    pub origin: Vec3,
    /// The box round its points.
    pub hull: Bounds,
    ranges: [[f64; 2]; 2],
}

impl Span {
    pub fn all(net: &Net) -> List<Self> {
        let [rows, columns] = net.bases.each_ref().map(|basis| basis.span_count());
        let mut spans = List::with_capacity(rows * columns);
        spans.extend((0..rows * columns).map(|index| Self::new(net, [index / columns, index % columns])));
        spans
    }

    fn new(net: &Net, spans: [usize; 2]) -> Self {
        let origin = net.first_point(spans);
        let mut coefficients = net.lower(spans, origin);
        let heaviest = coefficients.iter().map(|point| point.w).fold(0.0, f64::max);
        coefficients.iter_mut().for_each(|point| *point /= heaviest);
        Self {
            hull: Bounds::of(coefficients.iter().map(|&point| origin + projected(point))),
            points: Polynomial { degrees: net.bases.each_ref().map(|basis| basis.lowered_degree()), coefficients },
            origin,
            ranges: [0, 1].map(|axis| [0, 1].map(|end| net.bases[axis].breaks()[spans[axis] + end])),
        }
    }

    /// The shape's parameters at the piece's own, which run from 0 to 1.
    pub fn parameters(&self, local: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| between(self.ranges[axis], local[axis]))
    }
}

/// The point that a homogeneous one stands for.
pub(super) fn projected(point: Vec4) -> Vec3 {
    point.xyz() / point.w
}

/// The number at a fraction of a rising range. The ends are exact.
pub(super) fn between([start, end]: [f64; 2], fraction: f64) -> f64 {
    (start * (1.0 - fraction) + end * fraction).clamp(start, end)
}
