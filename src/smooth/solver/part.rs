//! A part of the model that can be solved apart from the rest.

use crate::geometry::{Net, Vec3};
use crate::memory::List;

/// A piece in a part.
#[derive(Clone)]
pub(super) struct Member {
    pub piece: usize,
    /// Its shape at the start, with whatever freedom it has been given.
    pub net: Net,
    /// If not, it only stands beside a piece that does.
    pub moves: bool,
    /// How strongly its curvature resists change.
    pub stiffness: f64,
    /// The normal of the plane in which a curve is to stay.
    pub plane: Option<Vec3>,
    pub max_deviation: Option<f64>,
    /// A deviation that is out of all proportion to its goals.
    pub wild_deviation: f64,
    /// Whether a goal is let go before it moves that far.
    pub is_cautious: bool,
}

/// Moving pieces that hang together, the pieces beside them, and the goals on any that move.
#[derive(Clone)]
pub(super) struct Part {
    /// By rising piece.
    pub members: List<Member>,
    pub goals: List<usize>,
    /// Whether a higher degree is still to be had, so that a struggle is not worth its time.
    pub is_probe: bool,
}

impl Part {
    /// The place of a piece among the members.
    pub fn slot(&self, piece: usize) -> usize {
        self.members.partition_point(|member| member.piece < piece)
    }

    pub fn net(&self, piece: usize) -> &Net {
        &self.members[self.slot(piece)].net
    }

    /// The members that move, with their places.
    pub fn moving(&self) -> impl Iterator<Item = (usize, &Member)> {
        self.members.iter().enumerate().filter(|(_, member)| member.moves)
    }
}
