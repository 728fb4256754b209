//! Two vectors as one.
//!
//! A point is a long chain of operations that each wait for the last. Narrow vectors leave the processor idle in
//! between, unless two chains are woven together.

use std::ops::{Add, BitAnd, Div, Mul, Sub};

use super::lanes::Lanes;

/// Twice the lanes of `L`.
#[derive(Clone, Copy)]
pub(super) struct Pair<L>(pub L);

#[derive(Clone, Copy)]
pub(super) struct Two<V>(V, V);

macro_rules! operators {
    ($($operator:ident $method:ident),+) => {$(
        impl<V: $operator<Output = V>> $operator for Two<V> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0), self.1.$method(other.1))
            }
        }
    )+};
}

operators!(Add add, Sub sub, Mul mul, Div div, BitAnd bitand);

impl<L: Lanes> Lanes for Pair<L> {
    type V = Two<L::V>;
    type Mask = Two<L::Mask>;
    const COUNT: usize = 2 * L::COUNT;
    // More than half of `L`'s, since a few spills cost less than short chains do.
    const ROOM: usize = 8;

    #[inline(always)]
    fn splat(self, value: f64) -> Self::V {
        Two(self.0.splat(value), self.0.splat(value))
    }
    #[inline(always)]
    fn mul_add(a: Self::V, b: Self::V, c: Self::V) -> Self::V {
        Two(L::mul_add(a.0, b.0, c.0), L::mul_add(a.1, b.1, c.1))
    }
    #[inline(always)]
    fn sqrt(a: Self::V) -> Self::V {
        Two(L::sqrt(a.0), L::sqrt(a.1))
    }
    #[inline(always)]
    fn clamp_to_unit(self, a: Self::V) -> Self::V {
        Two(self.0.clamp_to_unit(a.0), self.0.clamp_to_unit(a.1))
    }
    #[inline(always)]
    fn between(low: Self::V, a: Self::V, high: Self::V) -> Self::Mask {
        Two(L::between(low.0, a.0, high.0), L::between(low.1, a.1, high.1))
    }
    #[inline(always)]
    fn bits(mask: Self::Mask) -> u32 {
        L::bits(mask.0) | L::bits(mask.1) << L::COUNT
    }
    #[inline(always)]
    fn all(mask: Self::Mask) -> bool {
        L::all(mask.0 & mask.1)
    }
    #[inline(always)]
    fn load<const DIM: usize>(self, points: &[[f64; DIM]], axis: usize) -> Self::V {
        let (first, second) = points[..Self::COUNT].split_at(L::COUNT);
        Two(self.0.load(first, axis), self.0.load(second, axis))
    }
    #[inline(always)]
    fn store(self, a: Self::V, out: &mut [f64]) {
        let (first, second) = out[..Self::COUNT].split_at_mut(L::COUNT);
        self.0.store(a.0, first);
        self.0.store(a.1, second);
    }
    #[inline(always)]
    fn store_2d(self, [x, y]: [Self::V; 2], out: &mut [f64]) {
        let (first, second) = out[..2 * Self::COUNT].split_at_mut(2 * L::COUNT);
        self.0.store_2d([x.0, y.0], first);
        self.0.store_2d([x.1, y.1], second);
    }
    #[inline(always)]
    fn store_3d(self, [x, y, z]: [Self::V; 3], out: &mut [f64]) {
        let (first, second) = out[..3 * Self::COUNT].split_at_mut(3 * L::COUNT);
        self.0.store_3d([x.0, y.0, z.0], first);
        self.0.store_3d([x.1, y.1, z.1], second);
    }
}
