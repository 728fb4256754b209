//! Arithmetic at any vector width, and the choice of a width at run time.

use std::ops::{Add, Div, Mul, Sub};

use fearless_simd::{Level, prelude::*};

/// A number of lanes, with the proof that the processor has them.
pub(super) trait Lanes: Copy {
    /// One number in each lane.
    type V: Copy + Add<Output = Self::V> + Sub<Output = Self::V> + Mul<Output = Self::V> + Div<Output = Self::V>;
    const COUNT: usize;

    fn splat(self, value: f64) -> Self::V;
    fn gather(self, value_in: impl FnMut(usize) -> f64) -> Self::V;
    fn lane(vector: &Self::V, index: usize) -> f64;
    fn store(vector: Self::V, out: &mut [f64]);
    /// `a * b + c`.
    fn mul_add(a: Self::V, b: Self::V, c: Self::V) -> Self::V;
    fn sqrt(a: Self::V) -> Self::V;
    fn clamp_to_unit(self, a: Self::V) -> Self::V;
    /// A bit for each lane in which `a < b`.
    fn less(a: Self::V, b: Self::V) -> u32;

    /// Coordinate `axis` of the first points, which are at least one. Spare lanes repeat the last.
    #[inline(always)]
    fn load<const DIM: usize>(self, points: &[[f64; DIM]], axis: usize) -> Self::V {
        match points.get(..Self::COUNT) {
            Some(points) => self.gather(|lane| points[lane][axis]),
            None => self.gather(|lane| points[lane.min(points.len() - 1)][axis]),
        }
    }

    /// Writes a point for each lane, as many as `out` has room for.
    #[inline(always)]
    fn store_points<const DIM: usize>(self, coordinates: [Self::V; DIM], out: &mut [f64]) {
        let coordinate = |index: usize| Self::lane(&coordinates[index % DIM], index / DIM);
        if let Some(out) = out.get_mut(..DIM * Self::COUNT) {
            for part in 0..DIM {
                // The compiler turns this into shuffles.
                let vector = self.gather(|lane| coordinate(part * Self::COUNT + lane));
                Self::store(vector, &mut out[part * Self::COUNT..][..Self::COUNT]);
            }
        } else {
            let spilled = coordinates;
            for (lane, point) in out.as_chunks_mut::<DIM>().0.iter_mut().enumerate() {
                *point = std::array::from_fn(|axis| Self::lane(&spilled[axis], lane));
            }
        }
    }
}

/// One lane. With `FUSED` it rounds as the vectors do, so that a point has the same bits alone as in a batch.
#[derive(Clone, Copy)]
pub(super) struct Scalar<const FUSED: bool = false>;

impl<const FUSED: bool> Lanes for Scalar<FUSED> {
    type V = f64;
    const COUNT: usize = 1;

    #[inline(always)]
    fn splat(self, value: f64) -> f64 {
        value
    }
    #[inline(always)]
    fn gather(self, mut value_in: impl FnMut(usize) -> f64) -> f64 {
        value_in(0)
    }
    #[inline(always)]
    fn lane(vector: &f64, _: usize) -> f64 {
        *vector
    }
    #[inline(always)]
    fn store(vector: f64, out: &mut [f64]) {
        out[0] = vector;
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
    fn less(a: f64, b: f64) -> u32 {
        u32::from(a < b)
    }
}

/// The widest vector of an instruction set.
#[derive(Clone, Copy)]
struct Vector<S>(S);

impl<S: Simd> Lanes for Vector<S> {
    type V = S::f64s;
    const COUNT: usize = S::f64s::LEN;

    #[inline(always)]
    fn splat(self, value: f64) -> Self::V {
        S::f64s::splat(self.0, value)
    }
    #[inline(always)]
    fn gather(self, value_in: impl FnMut(usize) -> f64) -> Self::V {
        S::f64s::from_fn(self.0, value_in)
    }
    #[inline(always)]
    fn lane(vector: &Self::V, index: usize) -> f64 {
        vector[index]
    }
    #[inline(always)]
    fn store(vector: Self::V, out: &mut [f64]) {
        vector.store_slice(out);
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
    fn less(a: Self::V, b: Self::V) -> u32 {
        a.simd_lt(b).to_bitmask() as u32
    }
}

/// Work that can be done at any width.
pub(super) trait Kernel {
    /// Returns false, with nothing written, if a parameter is outside the domain. Must be `#[inline(always)]`.
    fn run<L: Lanes>(self, lanes: L) -> bool;
}

/// Runs a kernel with an instruction set turned on, and returns from the caller.
macro_rules! return_if_supported {
    ($proof:expr, $kernel:ident, $lanes:expr) => {
        if let Some(simd) = $proof {
            return simd.vectorize(
                #[inline(always)]
                move || $kernel.run($lanes(simd)),
            );
        }
    };
}

/// Runs a kernel on the widest vectors of `level`. Those without a fused multiply-add are not worth their code.
#[inline(always)]
pub(super) fn run_wide(level: Level, kernel: impl Kernel) -> bool {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    return_if_supported!(level.as_avx512(), kernel, Vector);
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    return_if_supported!(level.as_avx2(), kernel, Vector);
    #[cfg(target_arch = "aarch64")]
    return_if_supported!(level.as_neon(), kernel, Vector);
    run_plain(kernel)
}

/// Runs a kernel on one lane, with the rounding of [`run_wide`].
#[inline(always)]
pub(super) fn run_narrow(level: Level, kernel: impl Kernel) -> bool {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    return_if_supported!(level.as_avx2(), kernel, |_| Scalar::<true>);
    #[cfg(target_arch = "aarch64")]
    return_if_supported!(level.as_neon(), kernel, |_| Scalar::<true>);
    run_plain(kernel)
}

/// Runs a kernel on one lane of any processor. Not inlined, so that only this call pays for the kernel's stack.
#[inline(never)]
pub(super) fn run_plain(kernel: impl Kernel) -> bool {
    kernel.run(Scalar::<false>)
}
