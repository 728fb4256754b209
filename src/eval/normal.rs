//! The normal at and near a point where the first derivatives give none: a collapsed edge or a degenerate corner.
//!
//! Along a ray from the point into the piece, Su × Sv is a power series. Its first term that is more than rounding
//! has the direction of the limit.

use nalgebra::Vector3;

use super::jet::{ANY_DEGREE, ANY_ORDER, FEW_ORDERS, Jet};
use super::lanes::Scalar;
use super::pieces::{Homogeneous, Piece, Pieces};

/// A product below this may have lost digits to underflow.
pub(super) const TINY: f64 = f64::MIN_POSITIVE / f64::EPSILON;

/// How far rounding may have moved a Bézier point, as when the host turned the model about a distant origin.
#[inline(always)]
fn rounding(piece: &Piece) -> f64 {
    let [x, y, z] = piece.origin;
    16.0 * f64::EPSILON * (x.abs() + y.abs() + z.abs() + 8.0 * piece.extent)
}

/// A tangent shorter than this, or this near to parallel with the other, is left to [`careful_normal`].
#[inline(always)]
pub(super) fn least_trusted_tangent(piece: &Piece) -> f64 {
    1e-5 * piece.extent + 1e3 * rounding(piece)
}

/// The unit normal or its limit from inside the piece; zero if the piece is a line or a point.
#[cold]
pub(super) fn careful_normal(pieces: &Pieces, spans: [usize; 2], uv: [f64; 2]) -> [f64; 3] {
    let degrees = pieces.degrees();
    let piece = pieces.piece(spans, degrees);
    if piece.extent < f64::MIN_POSITIVE {
        return [0.0; 3];
    }
    let local = [0, 1].map(|axis| piece.local(Scalar::<false>, axis, uv[axis]));
    let ray = Ray { piece, degrees, rational: pieces.rational, local };
    // The first try serves the usual pole. Su × Sv has no terms past those of the last.
    let normal = ray.limit::<3>(2).or_else(|| ray.limit::<FEW_ORDERS>(FEW_ORDERS - 1));
    normal.or_else(|| ray.limit::<ANY_ORDER>((3 * (degrees[0] + degrees[1])).min(ANY_ORDER - 1))).unwrap_or([0.0; 3])
}

/// The diagonal ray from `local` away from the nearest corner of a piece.
struct Ray<'a> {
    piece: Piece<'a>,
    degrees: [usize; 2],
    rational: bool,
    local: [f64; 2],
}

impl Ray<'_> {
    /// The limit, if the derivatives up to `order` show it. Not inlined, so that only this call pays for its stack.
    #[inline(never)]
    fn limit<const K: usize>(&self, order: usize) -> Option<[f64; 3]> {
        let ([n, m], far_half) = (self.degrees, self.local.map(|t| t > 0.5));
        let corner = self.piece.points[usize::from(far_half[0]) * n * (m + 1) + usize::from(far_half[1]) * m];
        let (corner, shrink) = ([0, 1, 2].map(|c| corner[c] / corner[3]), self.piece.extent.recip());
        let rounding = rounding(&self.piece) * shrink;
        // Seen from that corner, and rid of rounding, a collapsed edge is all zeros. Then even tiny tangents beside
        // it keep their digits.
        let from_corner = |point: Homogeneous| {
            let [x, y, z] = [0, 1, 2].map(|c| (point[c] - corner[c] * point[3]) * shrink);
            let at_corner = x.abs().max(y.abs()).max(z.abs()) <= rounding * point[3];
            if at_corner { [0.0, 0.0, 0.0, point[3]] } else { [x, y, z, point[3]] }
        };
        let mut jet = Jet::<Scalar, ANY_DEGREE, ANY_DEGREE, K, K>::new(Scalar, self.degrees, order);
        jet.set_scale([1.0; 2]);
        jet.set(self.piece.points, from_corner, self.rational, self.local);

        // So the only rounding in Su and Sv is that of the other points, by their shares.
        let mut shares = [0.0; 2];
        for (index, &point) in self.piece.points.iter().enumerate() {
            if from_corner(point)[..3] != [0.0; 3] {
                let (i, j, u, v) = (index / (m + 1), index % (m + 1), &jet.u.values, &jet.v.values);
                shares[0] += u[1][i].abs() * v[0][j];
                shares[1] += u[0][i] * v[1][j].abs();
            }
        }

        // direction^k / k! along each axis
        let mut steps = [[1.0; K]; 2];
        for (steps, far_half) in steps.iter_mut().zip(far_half) {
            (1..K).for_each(|k| steps[k] = steps[k - 1] * if far_half { -1.0 } else { 1.0 } / k as f64);
        }
        // The terms of Su and of Sv along the ray, each with what rounding could make of it, or None if that is all.
        let mut series = [[None; K]; 2];
        let mut growth = 2.0;
        for k in 0..order {
            for (axis, series) in series.iter_mut().enumerate() {
                let part = |a: usize| {
                    let [x, y, z, _] = jet.derivatives[a + 1 - axis][k - a + axis];
                    Vector3::new(x, y, z) * (steps[0][a] * steps[1][k - a])
                };
                let term: Vector3<f64> = (0..=k).map(part).sum();
                let noise = rounding * self.degrees[axis] as f64 * if k == 0 { shares[axis] } else { growth };
                series[k] = (term.amax() > noise).then_some((term, noise));
            }
            growth *= 2.0 * (n + m) as f64 / (k + 1) as f64;

            let (mut normal, mut noise) = (Vector3::zeros(), 0.0);
            for ((du, du_noise), (dv, dv_noise)) in (0..=k).filter_map(|i| series[0][i].zip(series[1][k - i])) {
                normal += du.cross(&dv);
                noise += du_noise * dv.amax() + dv_noise * du.amax();
            }
            if normal.iter().all(|c| c.is_finite()) && normal.amax() > TINY + noise {
                return Some((normal / normal.amax()).normalize().into());
            }
        }
        None
    }
}
