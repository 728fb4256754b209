//! The shortest moves that satisfy a chain's conditions, linearised afresh at each step: `Jᵀ (J Jᵀ)⁻¹ (J moves - r)`.
//! Each joint has four conditions and shares nodes only with the next, so `J Jᵀ` is tridiagonal in 4 × 4 blocks.

use nalgebra::{Matrix2, Matrix4, Matrix4x3, SMatrix, Vector4};

use crate::continuity::{perpendiculars, square_to};
use crate::error::Result;
use crate::geometry::Vec3;
use crate::memory::{List, list};
use crate::smooth::progress::Progress;

/// In place of a node: the point does not move.
pub(super) const FIXED: usize = usize::MAX;
/// In Newton steps. A chain that settles at all takes under ten; a slower one is left to the general solver.
const MOST_STEPS: usize = 24;
/// With this share of the moves still to go, the sum of their squares is within about 1e-8 of the least.
const SETTLED: f64 = 1e-4;
/// A step below this share of the longest handle is rounding error, whose ratio to the last step says nothing.
const NOISE: f64 = 1e-14;
/// A residual below this share of its terms is rounding error: each is the outcome of about so many operations.
const ROUNDING: f64 = 16.0 * f64::EPSILON;
/// Below this share of its diagonal's product, a pivot's determinant shows conditions that depend on one another.
const SINGULAR: f64 = 1e-10;
/// In joints: about a millisecond of work between two looks at whether the host has cancelled.
const TICK: usize = 4096;

/// One side of a joint.
pub(super) struct End {
    /// From the joint to the first and the second control point beside it.
    pub offsets: [Vec3; 2],
    pub nodes: [usize; 2],
    /// The curvature is this times the second point's distance from the tangent, over the handle's length squared.
    pub bend: f64,
}

/// A joint, from the end that the chain comes by to the one that it leaves by.
pub(super) struct Junction {
    pub ends: [End; 2],
    pub has_curvature: bool,
}

/// A joint's conditions, linearised, and its rows of the factorisation.
#[derive(Clone, Default)]
struct Block {
    /// The directions, square to the tangent, in which the conditions measure.
    normals: [Vec3; 2],
    /// By each of the joint's nodes.
    gradients: [Matrix4x3<f64>; 4],
    /// The inverse of the pivot.
    inverse: Matrix4<f64>,
    /// What is taken from this block's rows for each of the rows of the block before.
    carry: Matrix4<f64>,
    /// The right-hand side, once the blocks before have been eliminated.
    rest: Vector4<f64>,
}

/// The move of each node, if the steps settle.
pub(super) fn least_moves(junctions: &[Junction], nodes: usize, progress: &Progress) -> Result<Option<List<Vec3>>> {
    let (mut moves, mut next) = (list![Vec3::zeros(); nodes], list![Vec3::zeros(); nodes]);
    let mut blocks = list![Block::default(); junctions.len()];
    let noise = NOISE * junctions.iter().map(|junction| junction.ends[0].offsets[0].amax()).fold(0.0, f64::max);
    let (mut is_settled, mut last_step) = (false, 0.0);
    for _ in 0..MOST_STEPS {
        let mut is_met = is_settled;
        for (index, junction) in junctions.iter().enumerate() {
            if index % TICK == 0 {
                progress.tick()?;
            }
            let (earlier, [block, ..]) = blocks.split_at_mut(index) else { break };
            let before = earlier.last().map(|block| (&junctions[index - 1], block));
            // Once settled, the steps only remove what is left of the residuals, with the factorisation as it is.
            if is_settled {
                let frames = junction.ends.each_ref().map(|end| end.frame(&moves));
                block.rest = -junction.residuals(&frames, &block.normals);
                is_met &= Junction::is_met(&frames, &block.rest);
            } else if block.linearise(junction, &moves, before).is_none() {
                return Ok(None);
            }
            block.rest -= before.map_or(Vector4::zeros(), |(_, earlier)| block.carry * earlier.rest);
        }
        if is_met {
            return Ok(Some(moves));
        }
        if is_settled {
            next.copy_from_slice(&moves)
        } else {
            next.fill(Vec3::zeros())
        }
        let mut carried = Vector4::zeros();
        for (junction, block) in junctions.iter().zip(&blocks).rev() {
            let multipliers = block.inverse * block.rest - carried;
            junction.moving().for_each(|(place, node)| next[node] += block.gradients[place].tr_mul(&multipliers));
            carried = block.carry.tr_mul(&multipliers);
        }
        let step = next.iter().zip(&moves).map(|(next, now)| (next - now).norm_squared()).fold(0.0, f64::max).sqrt();
        let longest = next.iter().map(Vec3::norm_squared).fold(0.0, f64::max).sqrt();
        std::mem::swap(&mut moves, &mut next);
        // Steps shrink by a steady ratio, so those still to come are a geometric series.
        is_settled |= step <= noise || step * step <= SETTLED * longest * (last_step - step);
        last_step = step;
    }
    Ok(None)
}

/// An end after its nodes have moved.
struct Frame {
    /// Away from the joint.
    direction: Vec3,
    /// One over the handle's length.
    shortness: f64,
    second: Vec3,
    curvature: Vec3,
}

impl End {
    fn frame(&self, moves: &[Vec3]) -> Frame {
        let [first, second] =
            [0, 1].map(|k| moves.get(self.nodes[k]).map_or(self.offsets[k], |shift| self.offsets[k] + shift));
        let shortness = first.norm().recip();
        let direction = first * shortness;
        Frame {
            direction,
            shortness,
            second,
            curvature: square_to(direction, second) * (self.bend * shortness * shortness),
        }
    }
}

impl Junction {
    /// The nodes that move, each with its place among the four.
    fn moving(&self) -> impl Iterator<Item = (usize, usize)> {
        let [[a, b], [c, d]] = self.ends.each_ref().map(|end| end.nodes);
        [a, b, c, d].into_iter().enumerate().filter(|&(_, node)| node != FIXED)
    }

    /// The steps in direction and in curvature, each along the two normals.
    fn residuals(&self, [a, b]: &[Frame; 2], normals: &[Vec3; 2]) -> Vector4<f64> {
        let kink = a.direction + b.direction;
        let step = if self.has_curvature { a.curvature - b.curvature } else { Vec3::zeros() };
        Vector4::new(normals[0].dot(&kink), normals[1].dot(&kink), normals[0].dot(&step), normals[1].dot(&step))
    }

    /// Whether these residuals are rounding error, and the joint is no cusp.
    fn is_met(frames: &[Frame; 2], residuals: &Vector4<f64>) -> bool {
        let scale: f64 = frames.iter().map(|frame| frame.second.norm() * frame.shortness * frame.shortness).sum();
        let is_close = |k: usize| residuals[k].abs() <= ROUNDING * if k < 2 { 1.0 } else { scale };
        (0..4).all(is_close) && frames[0].direction.dot(&frames[1].direction) < 0.0
    }
}

impl Block {
    /// Fills the block at these moves; `None` if its conditions depend on one another, or cannot be changed.
    fn linearise(&mut self, junction: &Junction, moves: &[Vec3], before: Option<(&Junction, &Block)>) -> Option<()> {
        let frames = junction.ends.each_ref().map(|end| end.frame(moves));
        let mut normals = perpendiculars((frames[1].direction - frames[0].direction).try_normalize(0.0)?, 3);
        self.normals = [normals.next()?, normals.next()?];
        for (side, (end, frame)) in junction.ends.iter().zip(&frames).enumerate() {
            let Frame { direction, shortness, second, curvature } = *frame;
            let sign = if junction.has_curvature { [1.0, -1.0][side] } else { 0.0 };
            let bend = end.bend * shortness * shortness;
            for (row, normal) in self.normals.iter().enumerate() {
                let across = square_to(direction, *normal);
                let turning = curvature * normal.dot(&direction) + across * (bend * second.dot(&direction));
                let by_handle = (turning + direction * (2.0 * normal.dot(&curvature))) * (-sign * shortness);
                self.gradients[2 * side].set_row(row, &(across * shortness).transpose());
                self.gradients[2 * side].set_row(row + 2, &by_handle.transpose());
                self.gradients[2 * side + 1].set_row(row + 2, &(across * (sign * bend)).transpose());
            }
        }
        self.rest = -junction.residuals(&frames, &self.normals);
        // Conditions that are not asked stand as 1 × multiplier = 0.
        let unasked = f64::from(!junction.has_curvature);
        let (mut pivot, mut coupling) =
            (Matrix4::from_diagonal(&Vector4::new(0.0, 0.0, unasked, unasked)), Matrix4::zeros());
        for (place, node) in junction.moving() {
            let gradient = &self.gradients[place];
            self.rest += gradient * moves[node];
            pivot += products(gradient, gradient);
            if let Some((earlier, block)) = before.filter(|_| place < 2)
                && let Some(k) = earlier.ends[1].nodes.iter().position(|&other| other == node)
            {
                coupling += products(gradient, &block.gradients[2 + k]);
            }
        }
        self.carry = before.map_or(coupling, |(_, block)| products(&coupling, &block.inverse));
        self.inverse = inverse(&(pivot - products(&self.carry, &coupling)), &pivot.diagonal())?;
        Some(())
    }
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
fn inverse(matrix: &Matrix4<f64>, size: &Vector4<f64>) -> Option<Matrix4<f64>> {
    let quarter = |row, column| matrix.fixed_view::<2, 2>(row, column).into_owned();
    let invert = |half: Matrix2<f64>, first: usize| {
        let is_positive = half[0] > 0.0 && half.determinant() > SINGULAR * size[first] * size[first + 1];
        is_positive.then(|| Matrix2::new(half[3], -half[1], -half[1], half[0]) / half.determinant())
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
    use super::*;

    #[test]
    fn the_jacobian_agrees_with_finite_differences() {
        let end = |offsets: [[f64; 3]; 2], nodes, bend| End { offsets: offsets.map(Vec3::from), nodes, bend };
        let ends = [
            end([[-1.0, 0.2, 0.1], [-2.1, 0.9, -0.4]], [0, 1], 2.0 / 3.0),
            end([[0.7, 0.1, -0.2], [1.5, -0.6, 0.3]], [2, 3], 0.8),
        ];
        let (junction, mut block, step) = (Junction { ends, has_curvature: true }, Block::default(), 1e-6);
        block.linearise(&junction, &[Vec3::zeros(); 4], None).unwrap();
        for (node, axis) in (0..4).flat_map(|node| (0..3).map(move |axis| (node, axis))) {
            let residuals = |change: f64| {
                let mut moves = [Vec3::zeros(); 4];
                moves[node][axis] = change;
                junction.residuals(&junction.ends.each_ref().map(|end| end.frame(&moves)), &block.normals)
            };
            let expected = (residuals(step) - residuals(-step)) / (2.0 * step);
            let error = (block.gradients[node].column(axis) - expected).norm();
            assert!(error < 1e-8, "node {node}, axis {axis}: off by {error}");
        }
    }
}
