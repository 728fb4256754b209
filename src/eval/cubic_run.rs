//! Many points of a Bézier cubic with AVX2, whose multiplier is what a batch waits for.
//!
//! The sums are those of the general kernel, bit for bit, less every step whose result is known.

use super::lanes::Lanes;
use super::pieces::{Piece, Pieces};

/// How many vectors have their weights divided before any is used, so that no sum waits for a division.
const AHEAD: usize = 8;
/// In a shorter batch, the start and the ends cost more than is saved.
const LEAST_COUNT: usize = 256;

impl Pieces<'_> {
    /// Fills `out[t.len()][dim]`, if the curve is a Bézier cubic and only the first and the last of many parameters
    /// may lie at an end. Says whether it did.
    #[inline(always)]
    pub(super) fn try_cubic_run<L: Lanes>(&self, lanes: L, t: &[f64], out: &mut [f64]) -> bool {
        let (Some(piece), axis, dim) = (self.only_piece(), &self.axes[0], self.dim) else { return false };
        let is_bezier = axis.domain == [0.0, 1.0] && piece.points[0][..3] == [0.0; 3];
        if !is_bezier || t.len() < LEAST_COUNT {
            return false;
        }
        let (last, parameters) = (t.len() - 1, t.as_chunks::<1>().0);
        let mut inside = lanes.within(lanes.load(&parameters[last - L::COUNT..], 0), axis.domain);
        for parameters in parameters[1..last].chunks_exact(L::COUNT) {
            inside = inside & lanes.within(lanes.load(parameters, 0), axis.domain);
        }
        if !(L::all(inside) && axis.accepts(t[0]) && axis.accepts(t[last])) {
            return false;
        }
        // Stores that straddle cache lines are slow. So the run starts on one, and a vector at each end overlaps it.
        let start = (0..L::COUNT).find(|index| (out.as_ptr().addr() + 8 * dim * index).is_multiple_of(64)).unwrap_or(0);
        for range in [0..L::COUNT, start..t.len(), t.len() - L::COUNT..t.len()] {
            let (out, parameters) = (&mut out[dim * range.start..dim * range.end], &parameters[range]);
            match (dim, self.rational) {
                (2, false) => polynomial::<L, 2>(lanes, &piece, parameters, out),
                (2, true) => rational::<L, 2>(lanes, &piece, parameters, out),
                (_, false) => polynomial::<L, 3>(lanes, &piece, parameters, out),
                (_, true) => rational::<L, 3>(lanes, &piece, parameters, out),
            }
        }
        for index in [0, last].into_iter().filter(|&index| axis.is_end(t[index])) {
            out[index * dim..][..dim].copy_from_slice(self.corner(&[t[index]]));
        }
        true
    }
}

/// Writes the points of every whole vector.
#[inline(always)]
fn polynomial<L: Lanes, const DIM: usize>(lanes: L, piece: &Piece, parameters: &[[f64; 1]], out: &mut [f64]) {
    for (parameters, out) in parameters.chunks_exact(L::COUNT).zip(out.chunks_exact_mut(DIM * L::COUNT)) {
        let [_, a, b, c] = polynomials(lanes, parameters);
        put::<L, DIM>(lanes, piece, [a, b, c], None, out);
    }
}

#[inline(always)]
fn rational<L: Lanes, const DIM: usize>(lanes: L, piece: &Piece, parameters: &[[f64; 1]], out: &mut [f64]) {
    let (mut held, points) = ([[lanes.splat(0.0); 4]; AHEAD], &piece.points[..4]);
    for (parameters, out) in parameters.chunks(AHEAD * L::COUNT).zip(out.chunks_mut(AHEAD * DIM * L::COUNT)) {
        for (held, parameters) in held.iter_mut().zip(parameters.chunks_exact(L::COUNT)) {
            *held = polynomials(lanes, parameters);
            let mut weight = held[0] * lanes.splat(points[0][3]);
            for k in 1..4 {
                weight = L::mul_add(held[k], lanes.splat(points[k][3]), weight);
            }
            held[0] = lanes.splat(1.0) / weight;
        }
        for (&[inverse, a, b, c], out) in held.iter().zip(out.chunks_exact_mut(DIM * L::COUNT)) {
            put::<L, DIM>(lanes, piece, [a, b, c], Some(inverse), out);
        }
    }
}

#[inline(always)]
fn polynomials<L: Lanes>(lanes: L, parameters: &[[f64; 1]]) -> [L::V; 4] {
    let t = lanes.load(parameters, 0);
    let s = lanes.splat(1.0) - t;
    let (ss, tt) = (s * s, t * t);
    // Two additions round as a product with 3 does, and the adder is idle.
    [ss * s, (t + t + t) * ss, (tt + tt + tt) * s, tt * t]
}

/// Writes a vector of points from the last three polynomials, since the first point is the origin, and from one over
/// the weight.
#[inline(always)]
fn put<L: Lanes, const DIM: usize>(
    lanes: L,
    piece: &Piece,
    [a, b, c]: [L::V; 3],
    inverse: Option<L::V>,
    out: &mut [f64],
) {
    let (mut offset, points) = ([a; 3], &piece.points[..4]);
    for (k, offset) in offset.iter_mut().enumerate().take(DIM) {
        let sum = L::mul_add(b, lanes.splat(points[2][k]), a * lanes.splat(points[1][k]));
        let sum = L::mul_add(c, lanes.splat(points[3][k]), sum);
        *offset = if let Some(inverse) = inverse { sum * inverse } else { sum };
    }
    let [x, y, z] = piece.placed(lanes, offset);
    if DIM == 2 { lanes.store_2d([x, y], out) } else { lanes.store_3d([x, y, z], out) }
}
