//! Axis-aligned boxes.

use super::net::Vec3;

/// The least axis-aligned box round some points.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub low: Vec3,
    pub high: Vec3,
}

impl Bounds {
    /// The box round `points`; round the origin if there are none.
    pub fn of(points: impl IntoIterator<Item = Vec3>) -> Self {
        let boxes = points.into_iter().map(|point| Self { low: point, high: point });
        boxes.reduce(Self::union).unwrap_or(Self { low: Vec3::zeros(), high: Vec3::zeros() })
    }

    pub fn union(self, other: Self) -> Self {
        Self { low: self.low.inf(&other.low), high: self.high.sup(&other.high) }
    }

    pub fn padded(self, margin: f64) -> Self {
        Self { low: self.low.add_scalar(-margin), high: self.high.add_scalar(margin) }
    }

    pub fn meets(&self, other: &Self) -> bool {
        (0..3).all(|axis| self.low[axis] <= other.high[axis] && other.low[axis] <= self.high[axis])
    }

    /// How far a point lies outside the box.
    pub fn distance(&self, point: Vec3) -> f64 {
        (point.sup(&self.low).inf(&self.high) - point).norm()
    }

    pub fn centre(&self) -> Vec3 {
        (self.low + self.high) / 2.0
    }

    pub fn diagonal(&self) -> f64 {
        (self.high - self.low).norm()
    }

    /// How far rounding may have moved a point that is stored inside the box, with a margin for a few operations.
    pub fn rounding(&self) -> f64 {
        4.0 * f64::EPSILON * (self.low.amax().max(self.high.amax()) + self.diagonal())
    }
}
