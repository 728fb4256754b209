//! Polynomials in Bernstein form over [0, 1] or its square, of any degree.

use std::ops::{Add, Mul, Sub};

use crate::basis::bernstein::binomial;
use crate::memory::List;

/// A number or a vector.
pub(super) trait Coefficient:
    Copy + Default + Add<Output = Self> + Sub<Output = Self> + Mul<f64, Output = Self>
{
}

impl<T: Copy + Default + Add<Output = T> + Sub<Output = T> + Mul<f64, Output = T>> Coefficient for T {}

/// A polynomial in two parameters. A curve has degree 0 in the second.
#[derive(Clone)]
pub(super) struct Polynomial<T> {
    pub degrees: [usize; 2],
    /// `[u][v]`.
    pub coefficients: List<T>,
}

impl<T: Coefficient> Polynomial<T> {
    fn from_fn(degrees: [usize; 2], coefficient: impl Fn([usize; 2]) -> T) -> Self {
        let mut coefficients = List::with_capacity((degrees[0] + 1) * (degrees[1] + 1));
        for i in 0..=degrees[0] {
            coefficients.extend((0..degrees[1] + 1).map(|j| coefficient([i, j])));
        }
        Self { degrees, coefficients }
    }

    fn get(&self, [i, j]: [usize; 2]) -> T {
        self.coefficients[i * (self.degrees[1] + 1) + j]
    }

    pub fn map<U>(&self, map: impl Fn(T) -> U) -> Polynomial<U> {
        Polynomial { degrees: self.degrees, coefficients: self.coefficients.iter().copied().map(map).collect() }
    }

    /// The value at the start (0) or the end (1) of each axis.
    pub fn corner(&self, ends: [usize; 2]) -> T {
        self.get([ends[0] * self.degrees[0], ends[1] * self.degrees[1]])
    }

    /// The polynomial along the start (0) or the end (1) of `axis`, in which it has degree 0.
    pub fn edge(&self, axis: usize, end: usize) -> Self {
        Self::from_fn(with(self.degrees, axis, 0), |index| self.get(with(index, axis, end * self.degrees[axis])))
    }

    pub fn derivative(&self, axis: usize) -> Self {
        let degree = self.degrees[axis];
        let difference = |index: [usize; 2]| self.get(with(index, axis, degree.min(index[axis] + 1))) - self.get(index);
        Self::from_fn(with(self.degrees, axis, degree.saturating_sub(1)), |index| difference(index) * degree as f64)
    }

    /// The value, by de Casteljau's algorithm.
    pub fn at(&self, uv: [f64; 2]) -> T {
        let mut values = self.coefficients.clone();
        for ((degree, stride), t) in self.degrees.into_iter().zip([self.degrees[1] + 1, 1]).zip(uv) {
            for level in (1..=degree).rev() {
                (0..level * stride).for_each(|k| values[k] = values[k] * (1.0 - t) + values[k + stride] * t);
            }
        }
        values[0]
    }

    /// The polynomial over each half of `axis`.
    pub fn halves(&self, axis: usize) -> [Self; 2] {
        let [mut low, mut high] = [self.clone(), self.clone()];
        let strides = [self.degrees[1] + 1, 1];
        for start in (0..=self.degrees[1 - axis]).map(|line| line * strides[1 - axis]) {
            halve(&mut low.coefficients[start..], &mut high.coefficients[start..], self.degrees[axis], strides[axis]);
        }
        [low, high]
    }

    /// The product with another, for a `times` that is linear in each argument.
    pub fn product<U: Coefficient, V: Coefficient>(
        &self,
        other: &Polynomial<U>,
        times: impl Fn(T, U) -> V,
    ) -> Polynomial<V> {
        let (a, b) = (self.by_binomials(|factor| factor), other.by_binomials(|factor| factor));
        let mut sum = Polynomial::from_fn([0, 1].map(|axis| a.degrees[axis] + b.degrees[axis]), |_| V::default());
        let width = sum.degrees[1] + 1;
        for (i, a_row) in a.coefficients.chunks_exact(a.degrees[1] + 1).enumerate() {
            for (k, b_row) in b.coefficients.chunks_exact(b.degrees[1] + 1).enumerate() {
                for (j, &a) in a_row.iter().enumerate() {
                    let sums = &mut sum.coefficients[(i + k) * width + j..];
                    sums.iter_mut().zip(b_row).for_each(|(sum, &b)| *sum = *sum + times(a, b));
                }
            }
        }
        sum.by_binomials(f64::recip)
    }

    /// Each coefficient times `adjust` of its binomial factors.
    pub fn by_binomials(&self, adjust: fn(f64) -> f64) -> Self {
        let [u, v] = self.degrees.map(|n| (0..n + 1).map(|k| adjust(binomial(n, k))).collect::<List<_>>());
        Self::from_fn(self.degrees, |[i, j]| self.get([i, j]) * (u[i] * v[j]))
    }
}

impl Polynomial<f64> {
    /// The least and the greatest coefficient, between which all its values lie.
    pub fn range(&self) -> [f64; 2] {
        let widen = |[least, most]: [f64; 2], &value: &f64| [least.min(value), most.max(value)];
        self.coefficients.iter().fold([f64::INFINITY, f64::NEG_INFINITY], widen)
    }
}

/// Turns the coefficients in `high`, which lie `stride` apart, into those of the upper half, and sets `low` to
/// those of the lower half.
#[inline]
pub(super) fn halve<T: Coefficient>(low: &mut [T], high: &mut [T], degree: usize, stride: usize) {
    for level in 0..degree + 1 {
        low[level * stride] = high[0];
        for k in 0..degree - level {
            high[k * stride] = (high[k * stride] + high[(k + 1) * stride]) * 0.5;
        }
    }
}

/// A pair with one of its two replaced.
pub(super) fn with<T>(mut pair: [T; 2], axis: usize, value: T) -> [T; 2] {
    pair[axis] = value;
    pair
}
