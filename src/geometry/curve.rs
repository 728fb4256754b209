//! Curves.

use super::net::Net;
use crate::basis::Basis;
use crate::error::Result;

/// A curve in 2D or 3D: a basis, control points and, if it is rational, weights. It never changes.
#[derive(Clone, Debug)]
pub struct Curve {
    net: Net,
}

impl Curve {
    /// A curve from `points[count][dim]`, not multiplied by the weights, which must be positive.
    pub fn new(basis: Basis, dim: usize, points: &[f64], weights: Option<&[f64]>) -> Result<Self> {
        Self::from_net(Net::new([basis, Basis::CONSTANT], dim, points, weights)?)
    }

    pub(crate) fn from_net(net: Net) -> Result<Self> {
        Ok(Self { net })
    }

    pub(crate) fn net(&self) -> &Net {
        &self.net
    }

    /// The basis.
    pub fn basis(&self) -> &Basis {
        &self.net.bases[0]
    }

    /// The number of coordinates of a point: 2 or 3.
    pub fn dim(&self) -> usize {
        self.net.dim
    }

    /// The control points, as `[count][dim]`.
    pub fn points(&self) -> &[f64] {
        &self.net.coordinates
    }

    /// The weights of a rational curve.
    pub fn weights(&self) -> Option<&[f64]> {
        self.net.weights.as_deref()
    }
}
