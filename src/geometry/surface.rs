//! Surfaces.

use super::net::Net;
use crate::basis::Basis;
use crate::error::Result;
use crate::eval::Pieces;

/// A surface patch in 3D: two bases, control points and, if it is rational, weights. It never changes.
#[derive(Clone, Debug)]
pub struct Surface {
    net: Net,
    pieces: Pieces<'static>,
}

impl Surface {
    /// A surface from `points[count_u][count_v][3]`, not multiplied by the weights, which must be positive.
    pub fn new(u: Basis, v: Basis, points: &[f64], weights: Option<&[f64]>) -> Result<Self> {
        Ok(Self::from_net(Net::new([u, v], 3, points, weights)?))
    }

    pub(crate) fn from_net(net: Net) -> Self {
        Self { pieces: net.pieces(), net }
    }

    pub(crate) fn net(&self) -> &Net {
        &self.net
    }

    pub(crate) fn pieces(&self) -> &Pieces<'static> {
        &self.pieces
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

    /// The points and their derivatives up to the total `order`, at most 40, at the parameters `uv`.
    ///
    /// Fills `out` with blocks of `[uv.len()][3]`: S, then Su, Sv, then Suu, Suv, Svv, and so on. All else is as in
    /// [`Curve::eval`](crate::Curve::eval).
    #[inline]
    pub fn eval(&self, uv: &[[f64; 2]], order: usize, out: &mut [f64]) -> Result<()> {
        self.pieces.eval_surface(uv, order, out)
    }

    /// The points and unit normals at every pair of `u` and `v`, each as `[u.len()][v.len()][3]`. Allocates nothing.
    ///
    /// A normal lies along Su × Sv. Where that vanishes, as on a collapsed edge, it is the limit from inside; where
    /// the surface is only a line or a point, it is zero.
    pub fn grid(&self, u: &[f64], v: &[f64], positions: Option<&mut [f64]>, normals: Option<&mut [f64]>) -> Result<()> {
        self.pieces.grid(u, v, positions, normals)
    }
}
