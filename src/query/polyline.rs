//! A curve as a polyline.

use super::steps::steps;
use crate::error::Result;
use crate::geometry::Curve;
use crate::memory::list;

/// Points along a curve, from its start to its end.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Polyline {
    /// The parameters, rising. Every knot is among them.
    pub parameters: Vec<f64>,
    /// The points there, as `[count][dim]`.
    pub points: Vec<f64>,
}

impl Curve {
    /// A polyline that stays within `tolerance` of the curve.
    pub fn polyline(&self, tolerance: f64) -> Result<Polyline> {
        let [parameters, _] = self.with_pieces(|pieces| steps(self.net(), pieces, tolerance))?;
        let mut points = list![0.0; parameters.len() * self.dim()];
        self.eval(&parameters, 0, &mut points)?;
        Ok(Polyline { parameters: parameters.into(), points: points.into() })
    }
}
