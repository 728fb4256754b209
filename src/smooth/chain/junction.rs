//! The conditions of G1 and G2 between two Bézier curves whose ends are held, and their gradients.
//!
//! A node is an inner control point that may move.

use std::ops::Range;

use nalgebra::{Matrix4x3, Vector4};

use crate::continuity::{Edge, square_to};
use crate::geometry::{Net, Vec3};

/// In place of a node: the point does not move. The limits on input keep the nodes far below this.
const FIXED: u32 = u32::MAX;
/// A residual below this share of its terms is rounding error: each is the outcome of about so many operations.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

/// One side of a joint.
pub(super) struct End<'a> {
    net: &'a Net,
    /// The control point at the joint, and the first and the second beside it.
    points: [u8; 3],
    /// The nodes of those two.
    nodes: [u32; 2],
    degree: u8,
}

/// An end after its nodes have moved.
struct Frame {
    /// Away from the joint.
    direction: Vec3,
    /// One over the handle's length.
    shortness: f64,
    /// The curvature is this times the second point's distance from the tangent.
    bend: f64,
    /// From the joint to the second control point beside it.
    second: Vec3,
    curvature: Vec3,
}

impl<'a> End<'a> {
    /// `first_node` is the node of the curve's second control point, if the curve moves.
    pub fn new(net: &'a Net, edge: Edge, first_node: Option<usize>) -> Self {
        let degree = net.bases[0].degree();
        let point = |depth: usize| if edge.is_upper() { degree.saturating_sub(depth) } else { depth.min(degree) };
        let node = |point: usize| {
            first_node.filter(|_| 0 < point && point < degree).map_or(FIXED, |first| (first + point - 1) as u32)
        };
        let (points, nodes) = ([0, 1, 2].map(|depth| point(depth) as u8), [node(point(1)), node(point(2))]);
        Self { net, points, nodes, degree: degree as u8 }
    }

    /// From the joint to the first (0) or the second (1) control point beside it.
    #[inline(always)]
    fn offset(&self, k: usize, moves: &[Vec3]) -> Vec3 {
        let offset = self.net.point(self.points[k + 1].into()) - self.net.point(self.points[0].into());
        moves.get(self.nodes[k] as usize).map_or(offset, |shift| offset + shift)
    }

    #[inline(always)]
    fn frame(&self, moves: &[Vec3]) -> Frame {
        let (first, second) = (self.offset(0, moves), self.offset(1, moves));
        // This way round, the root and the quotient do not wait for each other.
        let (length, per_area) = (first.norm(), first.norm_squared().recip());
        let (shortness, bend) = (length * per_area, (1.0 - f64::from(self.degree).recip()) * per_area);
        let direction = first * shortness;
        let curvature = square_to(direction, second) * bend;
        Frame { direction, shortness, bend, second, curvature }
    }
}

/// A joint, from the end that the chain comes by to the one that it leaves by.
pub(super) struct Junction<'a> {
    pub ends: [End<'a>; 2],
    pub has_curvature: bool,
}

/// A junction's conditions at some moves.
#[derive(Default)]
pub(super) struct Linearised {
    /// The steps in direction and in curvature, each along two normals.
    pub residuals: Vector4<f64>,
    /// Those of the first end, then those of the second.
    nodes: [u32; 4],
    /// By each node.
    gradients: [Matrix4x3<f64>; 4],
}

impl Linearised {
    /// Of the nodes in these places among the four, those that move, each with its gradient.
    #[inline(always)]
    pub fn moving(&self, places: Range<usize>) -> impl Iterator<Item = (usize, &Matrix4x3<f64>)> {
        let moving = places.filter(|&place| self.nodes[place] != FIXED);
        moving.map(|place| (self.nodes[place] as usize, &self.gradients[place]))
    }
}

impl Junction<'_> {
    /// About how long a handle is.
    pub fn size(&self) -> f64 {
        self.ends[0].offset(0, &[]).amax()
    }

    /// Whether the residuals are rounding error, and the joint is no cusp.
    pub fn is_met(&self, moves: &[Vec3]) -> bool {
        let (a, b) = (self.ends[0].frame(moves), self.ends[1].frame(moves));
        let scale = |frame: &Frame| frame.second.norm() * frame.shortness * frame.shortness;
        let step = square_to(a.direction, a.curvature - b.curvature);
        (a.direction + b.direction).norm() <= ROUNDING
            && (!self.has_curvature || step.norm() <= ROUNDING * (scale(&a) + scale(&b)))
    }

    #[inline(always)]
    pub fn linearise(&self, moves: &[Vec3]) -> Linearised {
        let frames = [self.ends[0].frame(moves), self.ends[1].frame(moves)];
        let (normals, mut gradients) = (normals(&frames), [Matrix4x3::zeros(); 4]);
        for side in 0..2 {
            let Frame { direction, shortness, bend, second, curvature } = frames[side];
            let sign = if self.has_curvature { [1.0, -1.0][side] } else { 0.0 };
            let (mut turn, mut by_handle, mut by_second) = ([Vec3::zeros(); 2], [Vec3::zeros(); 2], [Vec3::zeros(); 2]);
            for (row, normal) in normals.iter().enumerate() {
                let across = square_to(direction, *normal);
                let turning = curvature * normal.dot(&direction) + across * (bend * second.dot(&direction));
                turn[row] = across * shortness;
                by_handle[row] = (turning + direction * (2.0 * normal.dot(&curvature))) * (-sign * shortness);
                by_second[row] = across * (sign * bend);
            }
            gradients[2 * side] = from_rows(turn, by_handle);
            gradients[2 * side + 1] = from_rows([Vec3::zeros(); 2], by_second);
        }
        let ([a, b], [c, d]) = (self.ends[0].nodes, self.ends[1].nodes);
        Linearised { residuals: self.residuals(&frames, &normals), nodes: [a, b, c, d], gradients }
    }

    #[inline(always)]
    fn residuals(&self, [a, b]: &[Frame; 2], normals: &[Vec3; 2]) -> Vector4<f64> {
        let kink = a.direction + b.direction;
        let step = if self.has_curvature { a.curvature - b.curvature } else { Vec3::zeros() };
        Vector4::new(normals[0].dot(&kink), normals[1].dot(&kink), normals[0].dot(&step), normals[1].dot(&step))
    }
}

#[inline(always)]
fn from_rows([a, b]: [Vec3; 2], [c, d]: [Vec3; 2]) -> Matrix4x3<f64> {
    Matrix4x3::new(a.x, a.y, a.z, b.x, b.y, b.z, c.x, c.y, c.z, d.x, d.y, d.z)
}

/// The directions, square to the mean tangent, in which the conditions measure. Their lengths do not change a step, and
/// to make them 1 would take two more roots. They keep to the axes where they can, so that a curve in a coordinate
/// plane stays in it exactly.
#[inline(always)]
fn normals([a, b]: &[Frame; 2]) -> [Vec3; 2] {
    let tangent = b.direction - a.direction;
    let ([x, y, z], size) = (tangent.into(), tangent.abs());
    let first = match (size.z <= size.x && size.z <= size.y, size.y <= size.x) {
        (true, _) => Vec3::new(y, -x, 0.0),
        (false, true) => Vec3::new(-z, 0.0, x),
        (false, false) => Vec3::new(0.0, z, -y),
    };
    [first, tangent.cross(&first)]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::basis::Basis;

    #[test]
    fn the_jacobian_agrees_with_finite_differences() {
        let net = |points: &[[f64; 3]]| {
            let bases = [Basis::bezier(points.len() - 1).unwrap(), Basis::CONSTANT];
            Net::new(bases, 3, points.as_flattened(), None).unwrap()
        };
        let a = net(&[[-3.0, 1.0, 0.0], [-2.1, 0.9, -0.4], [-1.0, 0.2, 0.1], [0.0; 3]]);
        let b = net(&[[0.0; 3], [0.7, 0.1, -0.2], [1.5, -0.6, 0.3], [2.0, -1.0, 0.0], [3.0, 0.0, 1.0]]);
        let ends = [End::new(&a, Edge::whole(0, &a, 1), Some(0)), End::new(&b, Edge::whole(1, &b, 0), Some(2))];
        let (junction, step) = (Junction { ends, has_curvature: true }, 1e-6);
        let frames = |moves: &[Vec3]| junction.ends.each_ref().map(|end| end.frame(moves));
        let (linearised, normals) = (junction.linearise(&[]), normals(&frames(&[])));
        assert_eq!(linearised.moving(0..4).count(), 4);
        for (node, gradient) in linearised.moving(0..4) {
            for axis in 0..3 {
                let residuals = |change: f64| {
                    let mut moves = [Vec3::zeros(); 5];
                    moves[node][axis] = change;
                    junction.residuals(&frames(&moves), &normals)
                };
                let error = (gradient.column(axis) - (residuals(step) - residuals(-step)) / (2.0 * step)).norm();
                assert!(error < 1e-8, "node {node}, axis {axis}: off by {error}");
            }
        }
    }
}
