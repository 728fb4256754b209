//! The tight box round a shape.

use super::minimum::Objective;
use super::span::Span;
use crate::error::Result;
use crate::geometry::{Curve, Net, Surface, Vec3};

impl Curve {
    /// The lowest and the highest corner of the least axis-aligned box round the curve. A plane curve has z = 0.
    pub fn bounding_box(&self) -> Result<[[f64; 3]; 2]> {
        Ok(bounding_box(self.net()))
    }
}

impl Surface {
    /// The lowest and the highest corner of the least axis-aligned box round the surface.
    pub fn bounding_box(&self) -> Result<[[f64; 3]; 2]> {
        Ok(bounding_box(self.net()))
    }
}

fn bounding_box(net: &Net) -> [[f64; 3]; 2] {
    let (mut spans, mut corners) = (Span::all(net), [[0.0; 3]; 2]);
    for (corner, sign) in corners.iter_mut().zip([1.0, -1.0]) {
        for (axis, coordinate) in corner.iter_mut().enumerate().take(net.dim) {
            let bound = |span: &Span| (sign * span.hull.low[axis]).min(sign * span.hull.high[axis]);
            spans.sort_unstable_by(|a, b| bound(a).total_cmp(&bound(b)));
            let (objective, mut least) = (Objective::Height(Vec3::ith(axis, sign)), f64::INFINITY);
            for span in &spans {
                if bound(span) >= least {
                    break;
                }
                least = objective.least_on(span, least).map_or(least, |(height, _)| height);
            }
            *coordinate = sign * least;
        }
    }
    corners
}
