//! One point of a curve, in whatever floating-point mode the host has set.
//!
//! On some processors, reading the mode takes longer than the point itself. An AVX-512 instruction can instead name its
//! own rounding and suppress its traps. Flushing to zero still applies, so this keeps away from tiny numbers.

use std::arch::x86_64::*;

use super::curve_table::CurveTable;
use super::jet::BINOMIALS;
use super::kernel::avx512;
use super::pieces::{Homogeneous, Pieces};
use crate::limits::MAX_DEGREE;

const QUIET: i32 = _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC;

impl CurveTable {
    /// Whether the processor can run [`Self::try_quiet_point`].
    #[inline(always)]
    pub fn has_quiet_point(&self) -> bool {
        avx512(self.level).is_some()
    }

    /// Writes the point at `t`, if the curve is simple and `t` well inside its domain. Says whether it did.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn try_quiet_point(&self, coordinates: &[f64], t: f64, out: &mut [f64; 3]) -> bool {
        match (&self.pieces, coordinates.len()) {
            (Some(pieces), _) => try_piece(pieces, t, out),
            (None, 12) => try_cubic::<3>(coordinates, t, out),
            (None, 8) => try_cubic::<2>(coordinates, t, out),
            (None, _) => false,
        }
    }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn try_piece(pieces: &Pieces, t: f64, out: &mut [f64; 3]) -> bool {
    let Some(piece) = pieces.only_piece() else { return false };
    let offset = _mm512_sub_round_pd::<QUIET>(_mm512_set1_pd(t), _mm512_set1_pd(piece.start[0]));
    let t = _mm512_mul_round_pd::<QUIET>(offset, _mm512_set1_pd(piece.scale[0]));
    if !is_inside(_mm512_cvtsd_f64(t)) {
        return false;
    }
    // The commonest degree gets a copy that is unrolled.
    let mut point = if piece.points.len() == 4 { sum(&piece.points[..4], t) } else { sum(piece.points, t) };
    if pieces.rational {
        point = _mm512_div_round_pd::<QUIET>(point, _mm512_permutex_pd::<0xFF>(point));
    }
    let [x, y, z] = piece.origin;
    put(point, vector(&[x, y, z, piece.extent]), pieces.dim, out);
    true
}

#[inline]
#[target_feature(enable = "avx512f")]
fn try_cubic<const DIM: usize>(coordinates: &[f64], t: f64, out: &mut [f64; 3]) -> bool {
    if !is_inside(t) {
        return false;
    }
    // Lanes past the dimension are never stored, so they take whatever loads fastest.
    let control = |k: usize| vector(&[0, 1, 2, 3].map(|lane| coordinates[(k * DIM + lane).min(4 * DIM - 1)]));
    let times = |a: __m512d, b: __m512d| _mm512_mul_round_pd::<QUIET>(a, b);
    let (t, origin) = (_mm512_set1_pd(t), control(0));
    let (s, thrice) = (_mm512_sub_round_pd::<QUIET>(_mm512_set1_pd(1.0), t), times(_mm512_set1_pd(3.0), t));
    let term = |k: usize, share: __m512d| times(_mm512_sub_round_pd::<QUIET>(control(k), origin), share);
    let sum = _mm512_fmadd_round_pd::<QUIET>(term(1, thrice), s, term(2, times(thrice, t)));
    put(_mm512_fmadd_round_pd::<QUIET>(sum, s, term(3, times(times(t, t), t))), origin, DIM, out);
    true
}

/// Whether `t` is well inside [0, 1]. Positive numbers have the order of their bits, and to compare those cannot trap.
#[inline(always)]
fn is_inside(t: f64) -> bool {
    (f64::EPSILON.to_bits()..1f64.to_bits()).contains(&t.to_bits())
}

/// Horner's rule in `1 - t`.
#[inline]
#[target_feature(enable = "avx512f")]
fn sum(points: &[Homogeneous], t: __m512d) -> __m512d {
    let (s, mut power, mut sum) = (_mm512_sub_round_pd::<QUIET>(_mm512_set1_pd(1.0), t), t, vector(&points[0]));
    for (point, &binomial) in points[1..].iter().zip(&BINOMIALS[(points.len() - 1).min(MAX_DEGREE)][1..]) {
        let term = _mm512_mul_round_pd::<QUIET>(vector(point), _mm512_set1_pd(binomial));
        sum = _mm512_fmadd_round_pd::<QUIET>(sum, s, _mm512_mul_round_pd::<QUIET>(term, power));
        power = _mm512_mul_round_pd::<QUIET>(power, t);
    }
    sum
}

#[inline]
#[target_feature(enable = "avx512f")]
fn put(offset: __m512d, origin: __m512d, dim: usize, out: &mut [f64; 3]) {
    let point = _mm512_castpd512_pd256(_mm512_add_round_pd::<QUIET>(offset, origin));
    let (xy, zw) = (_mm256_castpd256_pd128(point), _mm256_extractf128_pd::<1>(point));
    (out[0], out[1]) = (_mm_cvtsd_f64(xy), _mm_cvtsd_f64(_mm_unpackhi_pd(xy, xy)));
    if dim == 3 {
        out[2] = _mm_cvtsd_f64(zw);
    }
}

/// Only the widest vectors can name their rounding, so half of each is idle.
#[inline]
#[target_feature(enable = "avx512f")]
fn vector(&[x, y, z, weight]: &Homogeneous) -> __m512d {
    _mm512_zextpd256_pd512(_mm256_setr_pd(x, y, z, weight))
}
