//! A sum of dense blocks that is held, as the normal equations of a spline are: a block for each span.

use super::Cholesky;
use crate::error::Result;
use crate::memory::{List, list};
use crate::progress::Progress;

/// A dense piece of the matrix.
pub(crate) struct Block {
    /// In any order. One may come twice, as on a closed spline.
    pub columns: List<usize>,
    /// Both triangles.
    pub matrix: List<f64>,
}

impl Block {
    pub fn new(columns: List<usize>) -> Self {
        Self { matrix: list![0.0; columns.len().pow(2)], columns }
    }

    /// Adds the square of an equation's row, times a weight.
    pub fn add_square(&mut self, row: &[f64], weight: f64) {
        for (line, entry) in self.matrix.chunks_exact_mut(self.columns.len()).zip(row) {
            line.iter_mut().zip(row).for_each(|(sum, other)| *sum += weight * entry * other);
        }
    }
}

impl<'a> Cholesky<'a> {
    /// The factor of a sum of blocks, unless that is not positive definite. Every column is in one at least.
    pub fn of_blocks(columns: usize, blocks: &[Block], progress: &'a Progress<'a>) -> Result<Option<Self>> {
        let distinct = |block: &Block| {
            let mut columns: List<u32> = block.columns.iter().map(|&column| column as u32).collect();
            columns.sort_unstable();
            columns.dedup();
            columns
        };
        let (rising, mut places): (List<_>, _) = (blocks.iter().map(distinct).collect(), List::new());
        let mut cholesky = Self::new(columns, rising.iter().map(List::as_slice), progress)?;
        let fill = |index: usize, matrix: &mut [f64]| {
            let (block, rising) = (&blocks[index], &rising[index]);
            places.clear();
            places.extend(block.columns.iter().map(|&column| rising.partition_point(|&own| (own as usize) < column)));
            for (line, row) in block.matrix.chunks_exact(places.len()).zip(&places) {
                line.iter().zip(&places).for_each(|(entry, place)| matrix[row * rising.len() + place] += entry);
            }
        };
        Ok(cholesky.factorize(fill)?.then_some(cholesky))
    }
}
