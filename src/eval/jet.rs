//! A point of a Bézier piece and its derivatives.
//!
//! The Bernstein polynomials are formed as products, which cannot cancel, and their derivatives as differences of
//! those of lower degree. So accuracy holds at any degree, as it does not in the power basis.
// Indices are the mathematics here, and plain counted loops are the ones that unroll.
#![allow(clippy::needless_range_loop)]

use super::lanes::Lanes;
use super::pieces::Homogeneous;
use crate::limits::{MAX_DEGREE, MAX_ORDER};

/// The `N` of a kernel for any degree. A smaller `N` is the degree plus one.
pub(super) const ANY_DEGREE: usize = MAX_DEGREE + 1;
/// The `K` of a kernel for any order.
pub(super) const ANY_ORDER: usize = MAX_ORDER + 1;
/// The `K` of a kernel for the orders just past those that have their own. A smaller `K` is the order plus one.
pub(super) const FEW_ORDERS: usize = 6;

pub(super) const BINOMIALS: &[[f64; ANY_ORDER]; ANY_ORDER] = &{
    let mut table = [[0.0; ANY_ORDER]; ANY_ORDER];
    let mut n = 0;
    while n < ANY_ORDER {
        table[n][0] = 1.0;
        let mut k = 1;
        while k <= n {
            table[n][k] = table[n - 1][k - 1] + table[n - 1][k];
            k += 1;
        }
        n += 1;
    }
    table
};

/// The Bernstein polynomials of one degree and their derivatives, at one parameter in each lane.
#[derive(Clone, Copy)]
pub(super) struct Functions<L: Lanes, const N: usize, const K: usize> {
    pub lanes: L,
    degree: usize,
    order: usize,
    /// `[derivative][polynomial]`, derivative `k` without its factor `n (n - 1) ... (n - k + 1)`. So at an end they
    /// are small whole numbers, and equal control points give a derivative of exactly zero.
    pub values: [[L::V; N]; K],
    factors: [f64; K],
}

impl<L: Lanes, const N: usize, const K: usize> Functions<L, N, K> {
    #[inline(always)]
    pub fn new(lanes: L, degree: usize, order: usize) -> Self {
        Self { lanes, degree, order, values: [[lanes.splat(0.0); N]; K], factors: [1.0; K] }
    }

    #[inline(always)]
    pub fn degree(&self) -> usize {
        if N < ANY_DEGREE { N - 1 } else { self.degree.min(N - 1) }
    }

    #[inline(always)]
    pub fn order(&self) -> usize {
        if K < FEW_ORDERS { K - 1 } else { self.order.min(K - 1) }
    }

    /// Moves to `t` in [0, 1].
    #[inline(always)]
    pub fn set(&mut self, t: L::V) {
        let (lanes, degree, order) = (self.lanes, self.degree(), self.order());
        let (lowest, values) = (degree.saturating_sub(order), &mut self.values);
        let (zero, one) = (lanes.splat(0.0), lanes.splat(1.0));
        let s = one - t;

        let mut power = one;
        for i in (0..lowest + 1).rev() {
            values[0][i] = power * lanes.splat(BINOMIALS[lowest][i]);
            power = power * s;
        }

        // From the polynomials of the lowest degree, each step raises the degree by one and gains one derivative.
        // A step needs only polynomials `i - 1` and `i`, so all are taken in one pass.
        let mut previous = [[zero; K]; K];
        power = one;
        for i in 0..degree + 1 {
            let mut current = [zero; K];
            if i <= lowest {
                current[0] = values[0][i] * power;
                power = power * t;
            }
            for step in 0..order {
                if step < degree {
                    let raised = L::mul_add(s, current[0], t * previous[step][0]);
                    for k in (0..step + 1).rev() {
                        current[k + 1] = previous[step][k] - current[k];
                        previous[step][k] = current[k];
                    }
                    current[0] = raised;
                }
            }
            for k in 0..order + 1 {
                values[k][i] = current[k];
            }
        }
    }

    /// Sets `values[0]` alone, to the polynomials of a `degree` that is no higher than the own.
    #[inline(always)]
    pub fn set_polynomials(&mut self, degree: usize, t: L::V) {
        let (lanes, degree, values) = (self.lanes, degree.min(N - 1), &mut self.values[0]);
        let s = lanes.splat(1.0) - t;
        if degree == 0 {
            values[0] = lanes.splat(1.0);
            return;
        }
        let mut powers = [t, s];
        for i in 1..degree {
            values[i] = powers[0] * lanes.splat(BINOMIALS[degree][i]);
            powers[0] = powers[0] * t;
        }
        for i in (1..degree).rev() {
            values[i] = values[i] * powers[1];
            powers[1] = powers[1] * s;
        }
        (values[degree], values[0]) = (powers[0], powers[1]);
    }

    /// For each of `WINDOWS` starts in a row of points, coordinates `FIRST..FIRST + COUNT` of their sum with
    /// `values[0]`, which must reach from the last start to the row's end.
    #[inline(always)]
    pub fn windows<const WINDOWS: usize, const FIRST: usize, const COUNT: usize>(
        &self,
        row: &[Homogeneous],
    ) -> [[L::V; COUNT]; WINDOWS] {
        let (lanes, first) = (self.lanes, &row[..WINDOWS]);
        let mut sums = [[self.values[0][0]; COUNT]; WINDOWS];
        for k in 0..WINDOWS {
            for c in 0..COUNT {
                sums[k][c] = sums[k][c] * lanes.splat(first[k][FIRST + c]);
            }
        }
        for (window, &share) in row[1..].windows(WINDOWS).zip(&self.values[0][1..]) {
            for k in 0..WINDOWS {
                for c in 0..COUNT {
                    sums[k][c] = L::mul_add(share, lanes.splat(window[k][FIRST + c]), sums[k][c]);
                }
            }
        }
        sums
    }

    /// Coordinates `FIRST..FIRST + COUNT` of the sum of `point(i)` times derivative `k` of polynomial `i`.
    #[inline(always)]
    pub fn blend<const FIRST: usize, const COUNT: usize>(
        &self,
        k: usize,
        point: impl Fn(usize) -> Homogeneous,
    ) -> [L::V; COUNT] {
        let (mut sum, first) = ([self.values[k][0]; COUNT], point(0));
        for c in 0..COUNT {
            sum[c] = sum[c] * self.lanes.splat(first[FIRST + c]);
        }
        for i in 1..self.degree() + 1 {
            let point = point(i);
            for c in 0..COUNT {
                sum[c] = L::mul_add(self.values[k][i], self.lanes.splat(point[FIRST + c]), sum[c]);
            }
        }
        sum
    }

    /// Says how many times as fast as the caller's parameter `t` moves.
    #[inline(always)]
    pub fn set_scale(&mut self, scale: f64) {
        for k in 0..self.order() {
            // Kept finite, so that a derivative which is zero stays zero.
            self.factors[k + 1] = (self.factors[k] * self.degree().saturating_sub(k) as f64 * scale).min(f64::MAX);
        }
    }

    /// Gives a sum of `values[k]` the factor that they leave out.
    #[inline(always)]
    pub fn scaled(&self, k: usize, sum: L::V) -> L::V {
        if k == 0 { sum } else { sum * self.lanes.splat(self.factors[k]) }
    }
}

/// The derivatives of a piece up to a total order, at one pair of parameters in each lane.
pub(super) struct Jet<L: Lanes, const NU: usize, const NV: usize, const KU: usize, const KV: usize> {
    pub u: Functions<L, NU, KU>,
    pub v: Functions<L, NV, KV>,
    /// `[along u][along v]`: x, y and z, and for a rational piece the derivative of its weight.
    pub derivatives: [[[L::V; 4]; KV]; KU],
}

impl<L: Lanes, const NU: usize, const NV: usize, const KU: usize, const KV: usize> Jet<L, NU, NV, KU, KV> {
    #[inline(always)]
    pub fn new(lanes: L, degrees: [usize; 2], order: usize) -> Self {
        Self {
            u: Functions::new(lanes, degrees[0], order),
            v: Functions::new(lanes, degrees[1], order),
            derivatives: [[[lanes.splat(0.0); 4]; KV]; KU],
        }
    }

    #[inline(always)]
    pub fn set_scale(&mut self, [u, v]: [f64; 2]) {
        self.u.set_scale(u);
        self.v.set_scale(v);
    }

    /// Evaluates the piece whose Bézier points are `adjust(points[..])` at `uv` in [0, 1]. Set the scale first.
    #[inline(always)]
    pub fn set(
        &mut self,
        points: &[Homogeneous],
        adjust: impl Fn(Homogeneous) -> Homogeneous + Copy,
        rational: bool,
        uv: [L::V; 2],
    ) {
        self.u.set(uv[0]);
        self.v.set(uv[1]);
        self.sum::<0, 3>(points, adjust);
        if rational {
            self.sum::<3, 1>(points, adjust);
            self.divide_by_weight(self.u.lanes.splat(1.0) / self.derivatives[0][0][3]);
        }
    }

    #[inline(always)]
    fn sum<const FIRST: usize, const COUNT: usize>(
        &mut self,
        points: &[Homogeneous],
        adjust: impl Fn(Homogeneous) -> Homogeneous,
    ) {
        let Self { u, v, derivatives } = self;
        let (lanes, width) = (u.lanes, v.degree() + 1);
        for b in 0..v.order() + 1 {
            let mut sums = [[lanes.splat(0.0); COUNT]; KU];
            for i in 0..u.degree() + 1 {
                let row = &points[i * width..][..width];
                let row = v.blend::<FIRST, COUNT>(b, |j| adjust(row[j]));
                for a in 0..u.order() + 1 {
                    for c in 0..COUNT {
                        sums[a][c] = L::mul_add(u.values[a][i], row[c], sums[a][c]);
                    }
                }
            }
            for a in 0..u.order() + 1 - b {
                for c in 0..COUNT {
                    derivatives[a][b][FIRST + c] = v.scaled(b, u.scaled(a, sums[a][c]));
                }
            }
        }
    }

    /// Leibniz's rule for (weight * point), solved for the highest derivative of the point. `inverse` is one
    /// over the weight.
    #[inline(always)]
    pub fn divide_by_weight(&mut self, inverse: L::V) {
        let Self { u, v, derivatives } = self;
        for b in 0..v.order() + 1 {
            for a in 0..u.order() + 1 {
                if a + b > u.order() {
                    break;
                }
                let mut rest = derivatives[a][b];
                for j in 0..b + 1 {
                    for i in usize::from(j == 0)..a + 1 {
                        let share = derivatives[i][j][3] * u.lanes.splat(-BINOMIALS[a][i] * BINOMIALS[b][j]);
                        for c in 0..3 {
                            rest[c] = L::mul_add(share, derivatives[a - i][b - j][c], rest[c]);
                        }
                    }
                }
                for c in 0..3 {
                    derivatives[a][b][c] = rest[c] * inverse;
                }
            }
        }
    }
}
