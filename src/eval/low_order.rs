//! The way to a point and its first few derivatives that takes the fewest operations.
//!
//! Summing a piece with the Bernstein polynomials of its degree less the order does all but the last steps of
//! de Casteljau's algorithm at once. Those steps are then taken one by one, and their differences are the derivatives.
// Indices are the mathematics here, and plain counted loops are the ones that unroll.
#![allow(clippy::needless_range_loop)]

use super::jet::{ANY_DEGREE, Jet};
use super::lanes::Lanes;
use super::pieces::Homogeneous;

impl<L: Lanes, const NU: usize, const NV: usize, const KU: usize, const KV: usize> Jet<L, NU, NV, KU, KV> {
    /// [`Self::set`] for the orders `KU - 1` and `KV - 1`, which must not be above the degrees.
    #[inline(always)]
    pub fn set_low_order(&mut self, points: &[Homogeneous], rational: bool, uv: [L::V; 2]) {
        self.begin_low_order(uv);
        self.finish_low_order(points, rational, uv);
    }

    /// The first half of [`Self::set_low_order`], which leaves the derivatives as they are.
    #[inline(always)]
    pub fn begin_low_order(&mut self, uv: [L::V; 2]) {
        self.u.set_polynomials(self.u.degree() + 1 - KU, uv[0]);
        self.v.set_polynomials(self.v.degree() + 1 - KV, uv[1]);
    }

    #[inline(always)]
    pub fn finish_low_order(&mut self, points: &[Homogeneous], rational: bool, uv: [L::V; 2]) {
        // The weight comes first, so that its slow division runs beside the other sums.
        let mut inverse = self.u.lanes.splat(1.0);
        if rational {
            self.reduce::<3, 1>(points, uv);
            inverse = inverse / self.derivatives[0][0][3];
        }
        if const { L::IS_CRAMPED && NU == ANY_DEGREE && KU == 3 && KV == 1 } {
            // In the loop of a curve, the sums of two coordinates just fit, and hide each other's wait.
            self.reduce::<0, 2>(points, uv);
            self.reduce::<2, 1>(points, uv);
        } else if const { 3 * KU * KV > L::ROOM } {
            // The sums of all three coordinates at once would not fit the registers.
            self.reduce::<0, 1>(points, uv);
            self.reduce::<1, 1>(points, uv);
            self.reduce::<2, 1>(points, uv);
        } else {
            self.reduce::<0, 3>(points, uv);
        }
        if rational {
            self.divide_by_weight(inverse);
        }
    }

    /// Sets coordinates `FIRST..FIRST + COUNT` of the derivatives.
    #[inline(always)]
    fn reduce<const FIRST: usize, const COUNT: usize>(&mut self, points: &[Homogeneous], uv: [L::V; 2]) {
        let Self { u, v, derivatives } = self;
        let (lanes, rows, width) = (u.lanes, u.degree() + 1, v.degree() + 1);
        let mut net = [[[lanes.splat(0.0); COUNT]; KV]; KU];
        if const { NV == 1 } {
            let sums = u.windows::<KU, FIRST, COUNT>(&points[..rows]);
            for a in 0..KU {
                net[a][0] = sums[a];
            }
        } else {
            for i in 0..rows {
                let sums = v.windows::<KV, FIRST, COUNT>(&points[i * width..][..width]);
                for a in 0..KU {
                    if a <= i && i - a + KU <= rows {
                        for b in 0..KV {
                            for c in 0..COUNT {
                                let share = u.values[0][i - a];
                                net[a][b][c] = if i == a {
                                    share * sums[b][c]
                                } else {
                                    L::mul_add(share, sums[b][c], net[a][b][c])
                                };
                            }
                        }
                    }
                }
            }
        }
        for c in 0..COUNT {
            let mut columns = [[lanes.splat(0.0); KU]; KV];
            for a in 0..KU {
                let mut row = [lanes.splat(0.0); KV];
                for b in 0..KV {
                    row[b] = net[a][b][c];
                }
                let row = last_steps(lanes, row, uv[1]);
                for b in 0..KV {
                    columns[b][a] = row[b];
                }
            }
            for b in 0..KV {
                let column = last_steps(lanes, columns[b], uv[0]);
                for a in 0..KU {
                    if a + b < KU {
                        derivatives[a][b][FIRST + c] = v.scaled(b, u.scaled(a, column[a]));
                    }
                }
            }
        }
    }
}

/// The value at `t` of the polynomial with these Bernstein coefficients, and the differences that its derivatives
/// are multiples of.
#[inline(always)]
fn last_steps<L: Lanes, const K: usize>(lanes: L, mut values: [L::V; K], t: L::V) -> [L::V; K] {
    let s = lanes.splat(1.0) - t;
    let mut found = values;
    for order in (0..K).rev() {
        let mut differences = values;
        for step in 0..K {
            for k in 0..K - 1 {
                if step + k < order {
                    differences[k] = differences[k + 1] - differences[k];
                }
            }
        }
        found[order] = differences[0];
        for k in 0..K - 1 {
            if k < order {
                values[k] = L::mul_add(s, values[k], t * values[k + 1]);
            }
        }
    }
    found
}
