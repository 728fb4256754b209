//! The shortest moves that satisfy a chain's conditions, linearised afresh at each step: `Jᵀ (J Jᵀ)⁻¹ (J moves - r)`.
//! Each joint has four conditions and shares nodes only with the next, so `J Jᵀ` is tridiagonal in 4 × 4 blocks. In a
//! loop the last joint also shares nodes with the first, which fills in the last row of the factor.

use std::ops::Range;

use nalgebra::{Matrix2, Matrix4, SMatrix, Vector4};

use super::junction::{Junction, Linearised};
use crate::error::Result;
use crate::geometry::Vec3;
use crate::memory::{List, list};
use crate::progress::Progress;

/// In Newton steps. A chain that settles at all takes under ten; a slower one is left to the general solver.
const MOST_STEPS: usize = 24;
/// With this share of the moves still to go, the sum of their squares is within about 1e-8 of the least.
const SETTLED: f64 = 1e-4;
/// A step below this share of the longest handle is rounding error, whose ratio to the last step says nothing.
const NOISE: f64 = 1e-14;
/// Below this share of its diagonal's product, a pivot's determinant shows conditions that depend on one another.
const SINGULAR: f64 = 1e-10;
/// In joints: about a millisecond of work between two looks at whether the host has cancelled.
const TICK: usize = 4096;
/// A loop's fill dies away along it. Once its part in the last pivot is below this share, the square of the rounding
/// error, it is dropped before it can reach the slow denormal numbers.
const FADED: f64 = f64::EPSILON * f64::EPSILON;

/// A run of junctions in which each shares a piece with the next.
pub(super) struct Chain {
    pub junctions: Range<usize>,
    /// Whether the last also shares one with the first. There are then at least two.
    pub is_closed: bool,
}

/// The move of each node, if the steps settle.
pub(super) fn least_moves(
    junctions: &[Junction],
    chains: &[Chain],
    nodes: usize,
    progress: &Progress,
) -> Result<Option<List<Vec3>>> {
    let (mut moves, mut next) = (list![Vec3::zeros(); nodes], list![Vec3::zeros(); nodes]);
    let longest_chain = chains.iter().map(|chain| chain.junctions.len()).max().unwrap_or(0);
    let mut factor = Factor { blocks: List::with_capacity(longest_chain), fills: List::new() };
    let noise = NOISE * junctions.iter().map(Junction::size).fold(0.0, f64::max);
    let (mut is_settled, mut last_step) = (false, 0.0);
    for _ in 0..MOST_STEPS {
        if is_settled && junctions.iter().all(|junction| junction.is_met(&moves)) {
            return Ok(Some(moves));
        }
        next.fill(Vec3::zeros());
        for chain in chains {
            let junctions = &junctions[chain.junctions.clone()];
            let is_solved = with_wide_vectors(
                #[inline(always)]
                || {
                    let is_regular = factor.eliminate(junctions, chain.is_closed, &moves, is_settled, progress)?;
                    is_regular
                        .then(
                            #[inline(always)]
                            || factor.substitute(junctions, &moves, &mut next, progress),
                        )
                        .transpose()
                },
            );
            if is_solved?.is_none() {
                return Ok(None);
            }
        }
        // Once settled, a step only removes what is left of the residuals.
        if is_settled {
            moves.iter_mut().zip(&next).for_each(|(now, step)| *now += step);
            continue;
        }
        let step = next.iter().zip(&moves).map(|(next, now)| (next - now).norm_squared()).fold(0.0, f64::max).sqrt();
        let longest = next.iter().map(Vec3::norm_squared).fold(0.0, f64::max).sqrt();
        std::mem::swap(&mut moves, &mut next);
        // Steps shrink by a steady ratio, so those still to come are a geometric series.
        is_settled = step <= noise || step * step <= SETTLED * longest * (last_step - step);
        last_step = step;
    }
    Ok(None)
}

/// Runs inlined work with vectors that hold a block's column, if the processor has them. The bits are the same.
#[inline(always)]
fn with_wide_vectors<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if let Some(avx2) = fearless_simd::Level::new().as_avx2() {
        return fearless_simd::Simd::vectorize(avx2, work);
    }
    work()
}

/// One chain's `J Jᵀ` after block elimination. `J` itself is formed anew on the way back: it would take three times
/// the memory.
struct Factor {
    blocks: List<Block>,
    /// In a loop, the last junction's row of blocks, as far as it has not faded.
    fills: List<Matrix4<f64>>,
}

struct Block {
    /// The lower triangle of the pivot's inverse, by columns.
    inverse: [f64; 10],
    /// The multipliers, if those of the later junctions were zero.
    multipliers: Vector4<f64>,
}

impl Block {
    #[inline(always)]
    fn new(inverse: &Matrix4<f64>, rest: Vector4<f64>) -> Self {
        let [[a, b, c, d], [_, e, f, g], [_, _, h, i], [.., j]] = inverse.data.0;
        Self { inverse: [a, b, c, d, e, f, g, h, i, j], multipliers: inverse * rest }
    }

    #[inline(always)]
    fn inverse(&self) -> Matrix4<f64> {
        let [a, b, c, d, e, f, g, h, i, j] = self.inverse;
        Matrix4::new(a, b, c, d, b, e, f, g, c, f, h, i, d, g, i, j)
    }
}

impl Factor {
    /// The forward sweep, for the shortest moves, or with `from_here` for the shortest step. Says whether the
    /// conditions are independent.
    #[inline(always)]
    fn eliminate(
        &mut self,
        junctions: &[Junction],
        is_closed: bool,
        moves: &[Vec3],
        from_here: bool,
        progress: &Progress,
    ) -> Result<bool> {
        self.blocks.clear();
        self.fills.clear();
        let last = junctions.len() - 1;
        // What the fill takes from the last pivot, and from its right-hand side.
        let (mut last_pivot, mut last_rest) = (Matrix4::zeros(), Vector4::zeros());
        let mut pair = [Linearised::default(), Linearised::default()];
        for (index, junction) in junctions.iter().enumerate() {
            if index % TICK == 0 {
                progress.tick()?;
            }
            let [even, odd] = &mut pair;
            let (own, before) = if index % 2 == 0 { (even, &*odd) } else { (odd, &*even) };
            *own = junction.linearise(moves);
            // Conditions that are not asked stand as 1 × multiplier = 0.
            let unasked = f64::from(!junction.has_curvature);
            let mut pivot = Matrix4::from_diagonal(&Vector4::new(0.0, 0.0, unasked, unasked));
            let mut rest = -own.residuals;
            for (node, gradient) in own.moving(0..4) {
                pivot += products(gradient, gradient);
                if !from_here {
                    rest += gradient * moves[node];
                }
            }
            let size = pivot.diagonal();
            if let Some(earlier) = self.blocks.last() {
                let (mut coupling, fill) = (coupling(own, before), self.fills.get(index - 1).copied());
                if index == last {
                    coupling += fill.unwrap_or_default();
                    (pivot, rest) = (pivot - last_pivot, rest - last_rest);
                }
                let carry = products(&coupling, &earlier.inverse());
                pivot -= products(&carry, &coupling);
                rest -= coupling * earlier.multipliers;
                if let Some(fill) = fill.filter(|_| index < last) {
                    let share = products(&products(&fill, &earlier.inverse()), &fill);
                    last_pivot += share;
                    last_rest += fill * earlier.multipliers;
                    if (0..4).any(|k| share[(k, k)] > FADED * last_pivot[(k, k)]) {
                        self.fills.push(-products(&fill, &carry));
                    }
                }
            } else if is_closed {
                self.fills.push(coupling(own, &junctions[last].linearise(moves)).transpose());
            }
            let Some(inverse) = inverse(&pivot, &size) else { return Ok(false) };
            self.blocks.push(Block::new(&inverse, rest));
        }
        Ok(true)
    }

    /// The backward sweep, which adds `Jᵀ multipliers` to `next`, whose nodes in this chain are zero.
    #[inline(always)]
    fn substitute(&self, junctions: &[Junction], moves: &[Vec3], next: &mut [Vec3], progress: &Progress) -> Result<()> {
        let of_last = self.blocks[junctions.len() - 1].multipliers;
        for (index, (junction, block)) in junctions.iter().zip(&self.blocks).enumerate().rev() {
            if index % TICK == TICK - 1 {
                progress.tick()?;
            }
            let own = junction.linearise(moves);
            let mut later = self.fills.get(index).map_or(Vector4::zeros(), |fill| fill.tr_mul(&of_last));
            for (node, gradient) in own.moving(2..4) {
                later += gradient * next[node];
            }
            let multipliers = block.multipliers - block.inverse() * later;
            for (node, gradient) in own.moving(0..4) {
                next[node] += gradient.transpose() * multipliers;
            }
        }
        Ok(())
    }
}

/// The block of `J Jᵀ` between a junction and the one before it.
#[inline(always)]
fn coupling(own: &Linearised, before: &Linearised) -> Matrix4<f64> {
    let mut sum = Matrix4::zeros();
    for (node, gradient) in own.moving(0..2) {
        if let Some((_, other)) = before.moving(2..4).find(|other| other.0 == node) {
            sum += products(gradient, other);
        }
    }
    sum
}

/// `a bᵀ`, a column at a time, which is much faster here than the general product.
#[inline(always)]
fn products<const N: usize>(a: &SMatrix<f64, 4, N>, b: &SMatrix<f64, 4, N>) -> Matrix4<f64> {
    let (mut sums, a, b) = ([[0.0; 4]; 4], &a.data.0, &b.data.0);
    for (a, b) in a.iter().zip(b) {
        for (column, share) in sums.iter_mut().zip(b) {
            column.iter_mut().zip(a).for_each(|(sum, value)| *sum += value * share);
        }
    }
    sums.into()
}

/// The inverse of a symmetric matrix by its 2 × 2 blocks, if it is clearly positive beside a diagonal of this size.
#[inline(always)]
fn inverse(matrix: &Matrix4<f64>, size: &Vector4<f64>) -> Option<Matrix4<f64>> {
    let quarter = |row, column| matrix.fixed_view::<2, 2>(row, column).into_owned();
    let invert = |half: Matrix2<f64>, first: usize| {
        let determinant = half[0] * half[3] - half[1] * half[1];
        let is_positive = half[0] > 0.0 && determinant > SINGULAR * size[first] * size[first + 1];
        is_positive.then(|| Matrix2::new(half[3], -half[1], -half[1], half[0]) * determinant.recip())
    };
    let upper = invert(quarter(0, 0), 0)?;
    let across = quarter(2, 0) * upper;
    let lower = invert(quarter(2, 2) - across * quarter(0, 2), 2)?;
    let (mut inverse, corner) = (Matrix4::zeros(), -lower * across);
    inverse.fixed_view_mut::<2, 2>(0, 0).copy_from(&(upper - across.transpose() * corner));
    inverse.fixed_view_mut::<2, 2>(2, 0).copy_from(&corner);
    inverse.fixed_view_mut::<2, 2>(0, 2).copy_from(&corner.transpose());
    inverse.fixed_view_mut::<2, 2>(2, 2).copy_from(&lower);
    Some(inverse)
}

#[cfg(test)]
mod tests {
    use nalgebra::{DMatrix, DVector};

    use super::*;
    use crate::basis::Basis;
    use crate::continuity::Edge;
    use crate::geometry::Net;
    use crate::smooth::chain::junction::End;

    /// A cubic of a ring of `count`, with its handles out of true.
    fn arc(index: usize, count: usize) -> Net {
        let points = [0, 1, 2, 3].map(|k| {
            let (angle, noise) = ((3 * index + k) as f64 / (3 * count) as f64, ((7 * index + k) as f64).powi(2).sin());
            let (sine, cosine) = (angle * std::f64::consts::TAU).sin_cos();
            [cosine, sine, if k % 3 == 0 { 0.0 } else { 0.1 * noise / count as f64 }]
        });
        Net::new([Basis::bezier(3).unwrap(), Basis::CONSTANT], 3, points.as_flattened(), None).unwrap()
    }

    #[test]
    fn a_step_is_that_of_a_dense_solve() {
        for (count, is_closed) in [(2, true), (3, true), (9, false), (9, true), (90, true)] {
            let nets: Vec<Net> = (0..count).map(|index| arc(index, count)).collect();
            let end =
                |piece: usize, side| End::new(&nets[piece], Edge::whole(piece, &nets[piece], side), Some(2 * piece));
            let junction = |index| Junction { ends: [end(index, 1), end((index + 1) % count, 0)], has_curvature: true };
            let junctions: Vec<Junction> = (0..count - usize::from(!is_closed)).map(junction).collect();
            let (moves, mut step) = (vec![Vec3::zeros(); 2 * count], vec![Vec3::zeros(); 2 * count]);
            let (mut factor, progress) = (Factor { blocks: List::new(), fills: List::new() }, Progress::new(None));
            assert!(factor.eliminate(&junctions, is_closed, &moves, false, &progress).unwrap());
            factor.substitute(&junctions, &moves, &mut step, &progress).unwrap();

            let rows = 4 * junctions.len();
            let (mut jacobian, mut residuals) = (DMatrix::zeros(rows, 6 * count), DVector::zeros(rows));
            for (index, own) in junctions.iter().map(|junction| junction.linearise(&moves)).enumerate() {
                residuals.rows_mut(4 * index, 4).copy_from(&own.residuals);
                for (node, gradient) in own.moving(0..4) {
                    jacobian.view_mut((4 * index, 3 * node), (4, 3)).copy_from(gradient);
                }
            }
            let expected = jacobian.tr_mul(&(&jacobian * jacobian.transpose()).lu().solve(&-residuals).unwrap());
            let found = DVector::from_iterator(6 * count, step.iter().flatten().copied());
            assert!((found - &expected).norm() < 1e-9 * expected.norm(), "{count} pieces, closed: {is_closed}");
        }
    }
}
