//! A joint as the library works on it, whatever lies on its other side.

use super::edge::Edge;
use super::section::{ORDERS, Section, square_to};
use super::target::Target;
use crate::geometry::Vec3;
use crate::memory::List;

/// A joint. Travel leaves `a` and enters `b`.
#[derive(Clone, Debug)]
pub(crate) struct Link {
    pub a: Edge,
    pub b: Partner,
    pub target: Target,
    /// β1 and β2, where the caller fixed them.
    pub beta: Option<[f64; 2]>,
    /// Up to this order the derivatives themselves must agree, even if the target is geometric.
    pub parametric: usize,
}

/// The other side of a joint.
#[derive(Clone, Debug)]
pub(crate) enum Partner {
    /// An edge of a piece. If `in_step`, equal fractions of the two ranges meet; if not, closest points do.
    Edge { edge: Edge, in_step: bool },
    /// The piece's own image.
    Mirror(Plane),
    /// Something known only at points, by rising fraction of `a`'s range.
    Samples(List<Sample>),
}

/// A plane, by its unit normal and its distance along that from the gauge's centre.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plane {
    pub normal: Vec3,
    pub offset: f64,
}

/// A neighbour at one point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sample {
    /// Where on the edge it lies.
    pub fraction: f64,
    /// Beside a surface, the neighbour's unit normal stands in place of the direction.
    pub section: Section,
}

impl Link {
    pub fn new(a: Edge, b: Partner, target: Target) -> Self {
        Self { a, b, target, beta: None, parametric: 0 }
    }

    pub fn between(a: Edge, b: Edge, in_step: bool, target: Target) -> Self {
        Self::new(a, Partner::Edge { edge: b, in_step }, target)
    }

    /// The other side's edge, if it is a piece.
    pub fn b_edge(&self) -> Option<Edge> {
        if let Partner::Edge { edge, .. } = self.b { Some(edge) } else { None }
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> + use<> {
        std::iter::once(self.a).chain(self.b_edge())
    }

    pub fn pieces(&self) -> impl Iterator<Item = usize> + use<> {
        self.edges().map(|edge| edge.piece)
    }

    /// Whether the link lies inside one spline.
    pub fn is_inner(&self) -> bool {
        self.b_edge().is_some_and(|b| {
            (b.piece, b.across(), b.at) == (self.a.piece, self.a.across(), self.a.at) && b.side != self.a.side
        })
    }

    /// The highest order that is measured and solved for.
    pub fn order(&self) -> usize {
        self.target.order().min(ORDERS - 1)
    }

    /// Whether the condition of an order from 1 is on the derivatives themselves, and so linear.
    pub fn is_parametric(&self, order: usize) -> bool {
        order >= 1
            && (matches!(self.target, Target::C(_)) || order <= if self.beta.is_some() { 2 } else { self.parametric })
    }

    /// The shares of `a`'s derivatives in the derivative of `order` that `b` must have.
    pub fn parametric_shares(&self, order: usize) -> [f64; ORDERS] {
        match (self.beta, order) {
            (Some([beta1, _]), 1) => [0.0, beta1, 0.0, 0.0],
            (Some([beta1, beta2]), 2) => [0.0, beta2, beta1 * beta1, 0.0],
            _ => std::array::from_fn(|k| if k == order { 1.0 } else { 0.0 }),
        }
    }

    /// The derivatives that `b` must have, given `a`'s.
    pub fn wanted_derivatives(&self, a: &[Vec3; ORDERS]) -> [Vec3; ORDERS] {
        std::array::from_fn(|order| a.iter().zip(self.parametric_shares(order)).map(|(d, share)| d * share).sum())
    }
}

impl Plane {
    /// The section that travel enters on leaving `a` for its image.
    pub fn facing(&self, a: &Section) -> Section {
        let reflect = |vector: Vec3| vector - self.normal * (2.0 * self.normal.dot(&vector));
        let [position, direction, curvature, rate] = a.terms.map(reflect);
        let terms = [position + self.normal * (2.0 * self.offset), -direction, curvature, -rate];
        Section { terms, along: reflect(a.along), ..*a }
    }
}

impl Sample {
    /// The section that travel enters on leaving `a`.
    pub fn facing(&self, a: &Section) -> Section {
        let Some(along) = a.along.try_normalize(0.0) else { return self.section };
        // A sample says nothing of where the seam runs, or on which side of it the neighbour lies.
        let mut section = self.section;
        section.terms[0] = a.terms[0] + square_to(along, section.terms[0] - a.terms[0]);
        section.along = square_to(self.section.terms[1], a.along);
        let direction = self.section.terms[1].cross(&along).try_normalize(0.0).unwrap_or(along);
        section.terms[1] = if direction.dot(&a.terms[1]) < 0.0 { -direction } else { direction };
        section
    }
}
