//! The best safe results so far, for when the time runs out.

use super::model::Model;
use crate::memory::List;
use crate::smooth::verdict::Moved;

/// Attempts that left nothing worse than it was: how many demands each gained, its pieces, and what they became.
#[derive(Default)]
pub(super) struct Fallbacks(List<(usize, List<usize>, List<Option<Moved>>)>);

impl Fallbacks {
    pub fn keep(&mut self, gain: usize, pieces: &[usize], results: List<Option<Moved>>) {
        self.0.retain(|other| other.0 > gain || *other.1 != *pieces);
        self.0.push((gain, pieces.into(), results));
    }

    /// Adds the best to what has `moved`. Each took the pieces beside it as they were given, so none may touch another.
    pub fn apply(mut self, model: &Model, moved: &mut [Option<Moved>]) {
        self.0.sort_by(|a, b| b.0.cmp(&a.0));
        for (_, pieces, results) in self.0 {
            let mut touched = pieces.iter().flat_map(|&piece| model.with_neighbours(piece));
            if touched.all(|piece| moved[piece].is_none()) {
                pieces.iter().zip(results).for_each(|(&piece, result)| moved[piece] = result);
            }
        }
    }
}
