//! One point of a curve, in whatever floating-point mode the host has set.
//!
//! On some processors, reading the mode takes longer than the point itself. An AVX-512 instruction can instead name its
//! own rounding and suppress its traps. Flushing to zero still applies, so this keeps away from tiny numbers.

use std::arch::x86_64::*;

use super::jet::BINOMIALS;
use super::pieces::{Homogeneous, Pieces};
use crate::limits::MAX_DEGREE;

const QUIET: i32 = _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC;

impl Pieces {
    /// Whether the processor can run [`Self::try_quiet_point`].
    #[inline(always)]
    pub fn has_quiet_point(&self) -> bool {
        self.level.as_avx512().is_some()
    }

    /// Writes the point at `t`, if the curve is simple and `t` well inside its domain. Says whether it did.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn try_quiet_point(&self, t: f64, out: &mut [f64; 3]) -> bool {
        let Some(piece) = self.only_piece() else { return false };
        let offset = _mm512_sub_round_pd::<QUIET>(_mm512_set1_pd(t), _mm512_set1_pd(piece.start[0]));
        let t = _mm512_mul_round_pd::<QUIET>(offset, _mm512_set1_pd(piece.scale[0]));
        // Positive numbers have the order of their bits, and to compare those cannot trap.
        if !(f64::EPSILON.to_bits()..1f64.to_bits()).contains(&_mm512_cvtsd_f64(t).to_bits()) {
            return false;
        }
        // The commonest degree gets a copy that is unrolled.
        let mut point = if piece.points.len() == 4 { sum(&piece.points[..4], t) } else { sum(piece.points, t) };
        if self.rational {
            point = _mm512_div_round_pd::<QUIET>(point, _mm512_permutex_pd::<0xFF>(point));
        }
        let [x, y, z] = piece.origin;
        let point = _mm512_castpd512_pd256(_mm512_add_round_pd::<QUIET>(point, vector(&[x, y, z, piece.extent])));
        let (xy, zw) = (_mm256_castpd256_pd128(point), _mm256_extractf128_pd::<1>(point));
        (out[0], out[1]) = (_mm_cvtsd_f64(xy), _mm_cvtsd_f64(_mm_unpackhi_pd(xy, xy)));
        if self.dim == 3 {
            out[2] = _mm_cvtsd_f64(zw);
        }
        true
    }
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

/// Only the widest vectors can name their rounding, so half of each is idle.
#[inline]
#[target_feature(enable = "avx512f")]
fn vector(&[x, y, z, weight]: &Homogeneous) -> __m512d {
    _mm512_zextpd256_pd512(_mm256_setr_pd(x, y, z, weight))
}
