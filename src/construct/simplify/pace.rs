//! A new parameter along an axis. A spline that runs at an uneven speed needs knots that its shape does not.

use crate::basis::Basis;
use crate::geometry::{Curve, Net, Vec3};
use crate::memory::{List, list};

/// The new parameter as a function of the old, over the same domain. By default they are the same.
#[derive(Clone, Default)]
pub(super) struct Pace {
    /// The function is this curve's x, with both as fractions of their domains.
    curve: Option<Curve>,
    /// Whether the axis runs against the curve.
    reversed: bool,
}

impl Pace {
    /// The spline on a clamped axis whose coefficients are the mean lengths of the control polygons. On a dense net it
    /// is the length of the shape.
    pub fn by_length(net: &Net, axis: usize) -> Self {
        let point = |along: usize, row: usize| net.point(net.index(axis, along, row));
        let leg = |along: usize| {
            (0..net.bases[1 - axis].count()).map(|row| (point(along, row) - point(along - 1, row)).norm()).sum()
        };
        let legs: List<f64> = (1..net.bases[axis].count()).map(leg).collect();
        // It must rise even where control points repeat.
        let (least, mut sums) =
            ((1e-3 * legs.iter().sum::<f64>() / legs.len() as f64).max(f64::MIN_POSITIVE), list![0.0]);
        legs.iter().for_each(|leg| sums.push(sums[sums.len() - 1] + leg.max(least)));
        let points = sums.iter().map(|sum| Vec3::x() * (sum / sums[legs.len()]));
        Self {
            curve: Some(Curve::from_net(Net::of_points([net.bases[axis].clone(), Basis::CONSTANT], 2, points))),
            reversed: false,
        }
    }

    pub fn reversed_if(&self, reversed: bool) -> Self {
        Self { curve: self.curve.clone(), reversed: self.reversed != reversed }
    }

    pub fn at(&self, domain: [f64; 2], old: f64) -> f64 {
        if self.curve.is_some() { self.derivatives(domain, old, old)[0] } else { old }
    }

    /// The new parameter and two derivatives, which at a knot are those on the side `towards` another parameter.
    pub fn derivatives(&self, [start, end]: [f64; 2], old: f64, towards: f64) -> [f64; 3] {
        let Some(curve) = &self.curve else { return [old, 1.0, 0.0] };
        let turned = |fraction: f64| if self.reversed { 1.0 - fraction } else { fraction };
        let fraction = |at: f64| turned((at - start) / (end - start));
        let [_, speed, acceleration] = curve.along(fraction(old + 1e-9 * (towards - old))).map(|own| own.x);
        let new = turned(curve.at(fraction(old)).x);
        let new = if old == start || old == end { old } else { (start + (end - start) * new).clamp(start, end) };
        [new, speed, acceleration / (end - start) * if self.reversed { -1.0 } else { 1.0 }]
    }
}
