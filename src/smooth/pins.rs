//! The pins of a call, by piece.

use super::options::Pin;
use crate::geometry::Net;
use crate::memory::{List, list};

pub(super) struct Pins {
    /// Sorted, without repeats.
    points: List<(usize, usize)>,
    whole: List<bool>,
}

impl Pins {
    pub fn new(pins: &[Pin], nets: &[&Net]) -> Self {
        let mut points: List<_> = pins.iter().filter_map(|pin| Some((pin.piece, pin.point?))).collect();
        points.sort_unstable();
        points.dedup();
        let mut whole = list![false; nets.len()];
        pins.iter().filter(|pin| pin.point.is_none()).for_each(|pin| whole[pin.piece] = true);
        for run in points.chunk_by(|a, b| a.0 == b.0) {
            whole[run[0].0] |= run.len() == nets[run[0].0].count();
        }
        Self { points, whole }
    }

    /// Whether every control point of a piece is pinned.
    pub fn is_whole(&self, piece: usize) -> bool {
        self.whole[piece]
    }

    /// The control points of a piece that are pinned one by one.
    pub fn points(&self, piece: usize) -> impl Iterator<Item = usize> + '_ {
        let first = self.points.partition_point(|pin| pin.0 < piece);
        self.points[first..].iter().take_while(move |pin| pin.0 == piece).map(|pin| pin.1)
    }

    pub fn has_any(&self, piece: usize) -> bool {
        self.whole[piece] || self.points(piece).next().is_some()
    }

    pub fn holds(&self, piece: usize, point: usize) -> bool {
        self.whole[piece] || self.points.binary_search(&(piece, point)).is_ok()
    }
}
