//! The same control points with other shape parameters.

use super::{Curve, Direction, Net, Surface};
use crate::basis::Basis;
use crate::error::{Result, ensure};

impl Curve {
    /// The curve with other shape parameters, and the same control points and weights.
    pub fn reshape(&self, params: &[f64]) -> Result<Self> {
        Ok(Self::from_net(self.net().reshaped(0, params)?))
    }
}

impl Surface {
    /// [`Curve::reshape`] in one direction.
    pub fn reshape(&self, direction: Direction, params: &[f64]) -> Result<Self> {
        Ok(Self::from_net(self.net().reshaped(direction as usize, params)?))
    }
}

impl Net {
    /// The net with other shape parameters on one axis, if they are allowed.
    pub fn reshaped(&self, axis: usize, params: &[f64]) -> Result<Self> {
        let (mut bases, old) = (self.bases.clone(), &self.bases[axis]);
        ensure!(old.param_range(0).is_ok(), "params cannot be set: a Bezier or B-spline basis has no shape parameters");
        bases[axis] = Basis::new(old.family(), old.degree(), params)?;
        Self::new(bases, self.dim, &self.coordinates, self.weights.as_deref())
    }
}
