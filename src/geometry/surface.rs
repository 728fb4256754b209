//! Surfaces.

use super::net::Net;
use crate::basis::Basis;
use crate::error::Result;

/// A surface patch in 3D: two bases, control points and, if it is rational, weights. It never changes.
#[derive(Clone, Debug)]
pub struct Surface {
    net: Net,
}

impl Surface {
    /// A surface from `points[count_u][count_v][3]`, not multiplied by the weights, which must be positive.
    pub fn new(u: Basis, v: Basis, points: &[f64], weights: Option<&[f64]>) -> Result<Self> {
        Self::from_net(Net::new([u, v], 3, points, weights)?)
    }

    pub(crate) fn from_net(net: Net) -> Result<Self> {
        Ok(Self { net })
    }

    pub(crate) fn net(&self) -> &Net {
        &self.net
    }

    /// The basis along u.
    pub fn u(&self) -> &Basis {
        &self.net.bases[0]
    }

    /// The basis along v.
    pub fn v(&self) -> &Basis {
        &self.net.bases[1]
    }

    /// The control points, as `[count_u][count_v][3]`.
    pub fn points(&self) -> &[f64] {
        &self.net.coordinates
    }

    /// The weights of a rational surface, as `[count_u][count_v]`.
    pub fn weights(&self) -> Option<&[f64]> {
        self.net.weights.as_deref()
    }
}
