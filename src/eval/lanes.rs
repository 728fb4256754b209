//! Arithmetic at any vector width.
// Other processors, and WebAssembly, take one lane at a time.
#![cfg_attr(not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")), allow(unused))]

use std::ops::{Add, BitAnd, Div, Mul, Sub};

use fearless_simd::prelude::*;

/// The most lanes that any vector has.
pub(super) const MOST_LANES: usize = 8;

/// A number of lanes, with the proof that the processor has them.
pub(super) trait Lanes: Copy {
    /// One number in each lane.
    type V: Copy + Add<Output = Self::V> + Sub<Output = Self::V> + Mul<Output = Self::V> + Div<Output = Self::V>;
    /// A yes or a no in each lane.
    type Mask: Copy + BitAnd<Output = Self::Mask>;
    const COUNT: usize;
    /// About how many values fit in the registers.
    const ROOM: usize = 16;
    /// Whether they are too few to hold one point while the next is begun. Then it is faster to work in passes.
    const IS_CRAMPED: bool = Self::ROOM < 16;

    fn splat(self, value: f64) -> Self::V;
    /// `a * b + c`.
    fn mul_add(a: Self::V, b: Self::V, c: Self::V) -> Self::V;
    fn sqrt(a: Self::V) -> Self::V;
    fn clamp_to_unit(self, a: Self::V) -> Self::V;
    /// The lanes in which `low < a < high`.
    fn between(low: Self::V, a: Self::V, high: Self::V) -> Self::Mask;
    #[inline(always)]
    fn within(self, a: Self::V, [low, high]: [f64; 2]) -> Self::Mask {
        Self::between(self.splat(low), a, self.splat(high))
    }
    /// A bit for each lane.
    fn bits(mask: Self::Mask) -> u32;
    #[inline(always)]
    fn all(mask: Self::Mask) -> bool {
        Self::bits(mask) == all_lanes::<Self>()
    }
    /// Coordinate `axis` of the first points, one for each lane. They have one or two coordinates.
    fn load<const DIM: usize>(self, points: &[[f64; DIM]], axis: usize) -> Self::V;
    fn store(self, a: Self::V, out: &mut [f64]);
    /// Writes a point for each lane to the start of `out`.
    fn store_2d(self, xy: [Self::V; 2], out: &mut [f64]);
    fn store_3d(self, xyz: [Self::V; 3], out: &mut [f64]);
}

/// A bit for each lane.
pub(super) const fn all_lanes<L: Lanes>() -> u32 {
    (1 << L::COUNT) - 1
}

/// One lane. With `FUSED` it rounds as the vectors do, so a point has the same bits at any place in a batch.
#[derive(Clone, Copy)]
pub(super) struct Scalar<const FUSED: bool = false>;

impl<const FUSED: bool> Lanes for Scalar<FUSED> {
    type V = f64;
    type Mask = bool;
    const COUNT: usize = 1;

    #[inline(always)]
    fn splat(self, value: f64) -> f64 {
        value
    }
    #[inline(always)]
    fn load<const DIM: usize>(self, points: &[[f64; DIM]], axis: usize) -> f64 {
        points[0][axis]
    }
    #[inline(always)]
    fn store(self, a: f64, out: &mut [f64]) {
        out[0] = a;
    }
    #[inline(always)]
    fn store_2d(self, xy: [f64; 2], out: &mut [f64]) {
        out[..2].copy_from_slice(&xy);
    }
    #[inline(always)]
    fn store_3d(self, xyz: [f64; 3], out: &mut [f64]) {
        out[..3].copy_from_slice(&xyz);
    }
    #[inline(always)]
    fn mul_add(a: f64, b: f64, c: f64) -> f64 {
        if FUSED { a.mul_add(b, c) } else { a * b + c }
    }
    #[inline(always)]
    fn sqrt(a: f64) -> f64 {
        a.sqrt()
    }
    #[inline(always)]
    fn clamp_to_unit(self, a: f64) -> f64 {
        a.clamp(0.0, 1.0)
    }
    #[inline(always)]
    fn between(low: f64, a: f64, high: f64) -> bool {
        (low < a) & (a < high)
    }
    #[inline(always)]
    fn bits(mask: bool) -> u32 {
        u32::from(mask)
    }
}

/// The widest vector of an instruction set.
#[derive(Clone, Copy)]
pub(super) struct Vector<S>(pub S);

impl<S: Simd> Lanes for Vector<S> {
    type V = S::f64s;
    type Mask = S::mask64s;
    const COUNT: usize = S::f64s::LEN;
    // Four lanes are AVX2, which has half the registers of AVX-512 and of NEON.
    const ROOM: usize = if Self::COUNT == 4 { 10 } else { 16 };

    #[inline(always)]
    fn splat(self, value: f64) -> Self::V {
        S::f64s::splat(self.0, value)
    }
    #[inline(always)]
    fn load<const DIM: usize>(self, points: &[[f64; DIM]], axis: usize) -> Self::V {
        let numbers = points[..Self::COUNT].as_flattened();
        let first = S::f64s::from_slice(self.0, &numbers[..Self::COUNT]);
        if DIM == 1 {
            return first;
        }
        let second = S::f64s::from_slice(self.0, &numbers[Self::COUNT..]);
        if axis == 0 { first.unzip_low(second) } else { first.unzip_high(second) }
    }
    #[inline(always)]
    fn store(self, a: Self::V, out: &mut [f64]) {
        a.store_slice(&mut out[..Self::COUNT]);
    }
    #[inline(always)]
    fn store_2d(self, [x, y]: [Self::V; 2], out: &mut [f64]) {
        let (first, second) = out[..2 * Self::COUNT].split_at_mut(Self::COUNT);
        x.zip_low(y).store_slice(first);
        x.zip_high(y).store_slice(second);
    }
    #[inline(always)]
    fn store_3d(self, [x, y, z]: [Self::V; 3], out: &mut [f64]) {
        if const { Self::COUNT == 4 } {
            // Shuffles that cross the halves of such a vector are slow, so the halves are stored apart.
            let (out, pairs) = (out[..12].as_chunks_mut::<2>().0, const { &PAIRINGS });
            for (part, (a, b)) in [(x, y), (z, x), (y, z)].into_iter().enumerate() {
                let pairs = a.concat_swizzle_dyn(b, S::u8s::from_slice(self.0, &pairs[part][..8 * Self::COUNT]));
                out[part] = [pairs[0], pairs[1]];
                out[part + 3] = [pairs[2], pairs[3]];
            }
            return;
        }
        let (out, shuffles) = (&mut out[..3 * Self::COUNT], const { &interleaving(S::f64s::LEN) });
        for (part, [with_y, with_z]) in shuffles.iter().enumerate() {
            let xy = x.concat_swizzle_dyn(y, S::u8s::from_slice(self.0, &with_y[..8 * Self::COUNT]));
            let xyz = xy.concat_swizzle_dyn(z, S::u8s::from_slice(self.0, &with_z[..8 * Self::COUNT]));
            xyz.store_slice(&mut out[part * Self::COUNT..][..Self::COUNT]);
        }
    }
    #[inline(always)]
    fn mul_add(a: Self::V, b: Self::V, c: Self::V) -> Self::V {
        a.mul_add(b, c)
    }
    #[inline(always)]
    fn sqrt(a: Self::V) -> Self::V {
        a.sqrt()
    }
    #[inline(always)]
    fn clamp_to_unit(self, a: Self::V) -> Self::V {
        a.max(self.splat(0.0)).min(self.splat(1.0))
    }
    #[inline(always)]
    fn between(low: Self::V, a: Self::V, high: Self::V) -> Self::Mask {
        low.simd_lt(a) & a.simd_lt(high)
    }
    #[inline(always)]
    fn bits(mask: Self::Mask) -> u32 {
        mask.to_bitmask() as u32
    }
}

/// The bytes that make (x0 y0 x2 y2), (z0 x1 z2 x3) and (y1 z1 y3 z3) from two vectors of four lanes.
const PAIRINGS: [[u8; 8 * MOST_LANES]; 3] = {
    let (lanes, mut bytes) = ([[0, 4, 2, 6], [0, 5, 2, 7], [1, 5, 3, 7]], [[0; _]; 3]);
    let mut byte = 0;
    while byte < 3 * 32 {
        bytes[byte / 32][byte % 32] = 8 * lanes[byte / 32][byte % 32 / 8] + (byte % 8) as u8;
        byte += 1;
    }
    bytes
};

/// For each of the three vectors that hold `lanes` points: the bytes to take from x and y, then from that and z.
const fn interleaving(lanes: usize) -> [[[u8; 8 * MOST_LANES]; 2]; 3] {
    let mut shuffles = [[[0; _]; 2]; 3];
    let mut byte = 0;
    while byte < 3 * 8 * lanes {
        let (part, place) = (byte / (8 * lanes), byte % (8 * lanes));
        let (axis, source) = (byte / 8 % 3, byte / 24 * 8 + byte % 8);
        shuffles[part][0][place] = (if axis == 1 { 8 * lanes + source } else { source }) as u8;
        shuffles[part][1][place] = (if axis == 2 { 8 * lanes + source } else { place }) as u8;
        byte += 1;
    }
    shuffles
}
