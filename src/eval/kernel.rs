//! The choice of a vector width at run time.
// Other processors, and WebAssembly, take one lane at a time.
#![cfg_attr(not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")), allow(unused))]

use fearless_simd::{Level, prelude::*};

use super::lanes::{Lanes, Scalar, Vector};
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
use super::pair::Pair;

/// Work that can be done at any width.
pub(super) trait Kernel {
    type Output;
    /// Whether one vector of AVX2 already fills the registers and keeps the processor busy, so a pair only spills.
    #[cfg_attr(target_arch = "aarch64", allow(dead_code))]
    const IS_BUSY: bool = false;

    /// Must be `#[inline(always)]`, or it is compiled without the instructions of `lanes`. A choice by type is written
    /// `if const`, or the branch not taken is compiled too.
    fn run<L: Lanes>(self, lanes: L) -> Self::Output;
}

/// The proof of AVX-512. `benches/peers/run --avx2` withholds it, to time AVX2 on a processor that has both.
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
#[inline(always)]
pub(super) fn avx512(level: Level) -> Option<fearless_simd::Avx512> {
    if cfg!(osculant_without_avx512) { None } else { level.as_avx512() }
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
pub(super) fn run_wide<K: Kernel>(level: Level, kernel: K) -> K::Output {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    return_if_supported!(avx512(level), kernel, Vector);
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if const { K::IS_BUSY } {
        return_if_supported!(level.as_avx2(), kernel, Vector);
    } else {
        return_if_supported!(level.as_avx2(), kernel, |simd| Pair(Vector(simd)));
    }
    #[cfg(target_arch = "aarch64")]
    return_if_supported!(level.as_neon(), kernel, Vector);
    run_plain(kernel)
}

/// Runs a kernel on one lane, with the rounding of [`run_wide`].
#[inline(always)]
pub(super) fn run_narrow<K: Kernel>(level: Level, kernel: K) -> K::Output {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    return_if_supported!(level.as_avx2(), kernel, |_| Scalar::<true>);
    #[cfg(target_arch = "aarch64")]
    return_if_supported!(level.as_neon(), kernel, |_| Scalar::<true>);
    run_plain(kernel)
}

/// Runs a kernel on one lane of any processor. Not inlined, so that only this call pays for the kernel's stack.
#[inline(never)]
pub(super) fn run_plain<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(Scalar::<false>)
}
