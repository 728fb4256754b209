//! The short way to one point of a curve, which is what hosts that cannot batch ask for most.
//!
//! Such a call costs little but its checks and choices. So this takes only parameters strictly inside the domain,
//! chooses no instruction set and fills no array. A `try` says whether it wrote the point.

use super::jet::BINOMIALS;
use super::pieces::{Piece, Pieces};

impl Pieces<'_> {
    #[inline(always)]
    pub fn try_point(&self, t: f64, out: &mut [f64]) -> bool {
        let (axis, plain) = (&self.axes[0], self.is_plain(t, out));
        match self.only_piece() {
            Some(piece) if plain && piece.points.len() == 4 => self.put_point(piece, t, out),
            _ if plain => self.put_point(self.piece([axis.span_at(t), 0], [axis.degree, 0]), t, out),
            _ => {}
        }
        plain
    }

    #[inline(always)]
    fn is_plain(&self, t: f64, out: &[f64]) -> bool {
        self.axes[0].domain[0] < t && t < self.axes[0].domain[1] && out.len() >= self.dim
    }

    #[inline(always)]
    fn put_point(&self, piece: Piece, t: f64, out: &mut [f64]) {
        let t = (t - piece.start[0]) * piece.scale[0];
        let s = 1.0 - t;
        // Horner's rule in s. No factor is negative, so it is as accurate as the sum of Bernstein terms itself.
        let (mut sum, mut power) = (piece.points[0], 1.0);
        for (point, binomial) in piece.points[1..].iter().zip(&BINOMIALS[piece.points.len() - 1][1..]) {
            power *= t;
            for (sum, coordinate) in sum.iter_mut().zip(point) {
                *sum = *sum * s + coordinate * (power * binomial);
            }
        }
        let ([x, y, z, weight], origin) = (sum, piece.origin);
        let factor = if self.rational { 1.0 / weight } else { 1.0 };
        out[..2].copy_from_slice(&[x * factor + origin[0], y * factor + origin[1]]);
        if self.dim == 3 {
            out[2] = z * factor + origin[2];
        }
    }
}
