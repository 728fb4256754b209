//! The Cholesky factor of a sparse matrix that is a sum of dense blocks, by the multifrontal method.
//!
//! A front is a dense matrix that gathers all that touches a few columns, its pivots. Eliminating them gives columns
//! of the factor, and a rest that waits on a stack for a later front. The matrix itself is never held.
//!
//! The arithmetic is ours because a library's kernels cannot be interrupted for progress, and keep buffers in
//! thread-locals that would pin us in the host.

mod blocks;
mod layout;
mod lists;
mod order;
mod precision;
#[cfg(test)]
mod tests;

use crate::error::Result;
use crate::eval::{Front, Place, Tile};
use crate::memory::{List, list};
use crate::progress::Progress;
pub(crate) use blocks::Block;
use layout::Layout;
use lists::Lists;
use precision::Precision;

/// Beside large weights rounding can swamp the small ones. The diagonal then grows by these shares in turn, which
/// only shortens a step.
const BOOSTS: [f64; 4] = [0.0, 1e-14, 1e-11, 1e-8];
/// No column, block or node.
const NONE: u32 = u32::MAX;
/// The numbers in a tile.
const TILE: usize = size_of::<Tile>() / size_of::<f64>();

/// The matrix as `L D Lᵀ`, where `L` has ones on its diagonal.
pub(crate) struct Cholesky<'a> {
    layout: Layout,
    precision: Precision,
    /// `D^(-1/2)`, by rank.
    scales: List<f64>,
    /// From its start grows `L` below the diagonal, as `[front][pivot][later row]`. From its end grows the stack, with
    /// the open front on top. So the largest fronts use room that `L` does not need yet.
    room: List<f64>,
    progress: &'a Progress<'a>,
}

impl<'a> Cholesky<'a> {
    /// Each block is a rising list of columns that is dense in the symmetric positive definite matrix. Blocks may
    /// overlap or be empty, and every column is in one at least.
    pub fn new<'c>(
        columns: usize,
        blocks: impl Iterator<Item = &'c [u32]> + Clone,
        progress: &'a Progress<'a>,
    ) -> Result<Self> {
        let layout = Layout::new(columns, Lists::copied(blocks, progress)?, progress)?;
        let precision = Precision::for_entries((0..layout.rests.len()).map(|front| layout.entries(front)).sum());
        Self::with_precision(layout, precision, progress)
    }

    fn with_precision(layout: Layout, precision: Precision, progress: &'a Progress<'a>) -> Result<Self> {
        let (mut depths, mut lower, mut most) = (list![0], 0, 0);
        for front in 0..layout.rests.len() {
            tick_at(front, progress)?;
            let (pivots, size) = (layout.pivots(front).len(), layout.size(front));
            lower += (size - pivots..size).map(|entries| precision.length(entries)).sum::<usize>();
            most = most.max(lower.div_ceil(TILE) + Front::length(0, size) + depths[depths.len() - 1]);
            depths.truncate(depths.len() - layout.children(front));
            if size > pivots {
                depths.push(depths[depths.len() - 1] + Front::length(pivots, size));
            }
        }
        // One tile more, so that the tiles can start on a cache line.
        let room = filled(0.0, (most + 1) * TILE, progress)?;
        Ok(Self { scales: filled(0.0, layout.ranks.len(), progress)?, layout, precision, room, progress })
    }

    /// Factorises the matrix, and says whether that worked.
    ///
    /// `fill(block, matrix)` adds a block's terms to both triangles of a square of zeros. It is called for the blocks
    /// that are not empty, in any order, and again after a pivot has failed.
    pub fn factorize(&mut self, mut fill: impl FnMut(usize, &mut [f64])) -> Result<bool> {
        for boost in BOOSTS {
            if self.eliminate(&mut fill, boost)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Replaces a right-hand side with the solution.
    pub fn solve(&self, vector: &mut [f64]) -> Result<()> {
        let (ranks, mut ranked) = (&self.layout.ranks, filled(0.0, vector.len(), self.progress)?);
        ranks.iter().zip(&*vector).for_each(|(&rank, &value)| ranked[rank as usize] = value);
        self.substitute(&mut ranked)?;
        ranks.iter().zip(vector).for_each(|(&rank, value)| *value = ranked[rank as usize]);
        Ok(())
    }

    /// Where the first tile starts in `room`.
    fn margin(&self) -> usize {
        self.room.as_ptr().addr().wrapping_neg() / size_of::<f64>() % TILE
    }

    fn eliminate(&mut self, fill: &mut dyn FnMut(usize, &mut [f64]), boost: f64) -> Result<bool> {
        let (margin, Self { layout, precision, scales, room, progress }) = (self.margin(), self);
        let tiles: &mut [Tile] = room[margin..].as_chunks_mut().0;
        let (mut place_of, mut places) = (filled(0, scales.len(), progress)?, List::new());
        let (mut waiting, mut matrix, mut column) = (List::new(), List::new(), List::new());
        let (mut next, mut top) = (0, tiles.len());
        for (index, rest) in layout.rests.iter().enumerate() {
            let (pivots, size) = (layout.pivots(index), layout.size(index));
            let rows = pivots.clone().chain(rest.iter().map(|&row| row as usize));
            rows.enumerate().for_each(|(place, row)| place_of[row] = place as u32);
            let locate = |ranks: &[u32], places: &mut List<Place>| {
                places.clear();
                places.extend(ranks.iter().map(|&rank| Place::new(place_of[rank as usize] as usize)));
            };

            let start = top - Front::length(0, size);
            let (lower, stack) = tiles.split_at_mut(start);
            let (own, stack) = stack.split_at_mut(top - start);
            let (mut front, old_top) = (Front::zeros(size, own), top);
            for child in waiting.drain(waiting.len() - layout.children(index)..).rev() {
                progress.tick()?;
                locate(&layout.rests[child], &mut places);
                front.add_rest(layout.pivots(child).len(), &places, &stack[top - old_top..]);
                top += Front::length(layout.pivots(child).len(), layout.size(child));
            }
            for (turn, &block) in layout.blocks_of(index).iter().enumerate() {
                tick_at(turn, progress)?;
                locate(&layout.blocks[block as usize], &mut places);
                matrix.clear();
                matrix.resize(places.len().pow(2), 0.0);
                fill(block as usize, &mut matrix);
                matrix.iter_mut().step_by(places.len() + 1).for_each(|entry| *entry *= 1.0 + boost);
                front.add_square(&places, &matrix);
            }

            let scales = &mut scales[pivots];
            progress.add_work(size * size * (1 + scales.len() / 32));
            if !front.eliminate(scales, || progress.tick())? {
                return Ok(false);
            }
            for (pivot, &scale) in scales.iter().enumerate() {
                tick_at(pivot, progress)?;
                next += precision.write(front.below(pivot, scale, &mut column), &mut lower.as_flattened_mut()[next..]);
            }
            if !rest.is_empty() {
                Front::move_rest(scales.len(), size, &mut tiles[start..top]);
                top -= Front::length(scales.len(), size);
                waiting.push(index);
            }
        }
        Ok(true)
    }

    /// Solves with `L`, `D` and `Lᵀ` in turn, on a vector in the order of the ranks.
    fn substitute(&self, vector: &mut [f64]) -> Result<()> {
        let Self { layout, precision, scales, room, progress } = self;
        let (mut own, mut column, mut next) = (List::new(), List::new(), self.margin());
        let gather = |front: usize, vector: &[f64], own: &mut List<f64>| {
            own.clear();
            own.extend_from_slice(&vector[layout.pivots(front)]);
            own.extend(layout.rests[front].iter().map(|&row| vector[row as usize]));
        };
        for (front, rest) in layout.rests.iter().enumerate() {
            gather(front, vector, &mut own);
            for (pivot, rank) in layout.pivots(front).enumerate() {
                tick_at(rank, progress)?;
                let (solved, later) = (own[pivot], &mut own[pivot + 1..]);
                let entries = precision.read(&room[next..], later.len(), &mut column);
                later.iter_mut().zip(entries).for_each(|(value, entry)| *value -= solved * entry);
                next += precision.length(later.len());
                vector[rank] = solved * scales[rank] * scales[rank];
            }
            rest.iter().rev().zip(own.iter().rev()).for_each(|(&row, &value)| vector[row as usize] = value);
        }
        for front in (0..layout.rests.len()).rev() {
            gather(front, vector, &mut own);
            for (pivot, rank) in layout.pivots(front).enumerate().rev() {
                tick_at(rank, progress)?;
                let later = &own[pivot + 1..];
                next -= precision.length(later.len());
                own[pivot] -= dot(precision.read(&room[next..], later.len(), &mut column), later);
                vector[rank] = own[pivot];
            }
        }
        Ok(())
    }
}

/// A long list is made in pieces, since first touching its memory takes longer than the host may be kept waiting.
const PIECE: usize = 1 << 16;

fn collect<T>(mut values: impl Iterator<Item = T>, progress: &Progress) -> Result<List<T>> {
    let mut list = List::with_capacity(values.size_hint().0);
    while values.size_hint().0 > PIECE {
        list.extend(values.by_ref().take(PIECE));
        progress.tick()?;
    }
    list.extend(values);
    Ok(list)
}

fn filled<T: Clone>(value: T, count: usize, progress: &Progress) -> Result<List<T>> {
    let mut list = List::with_capacity(count);
    for length in (PIECE..count).step_by(PIECE) {
        list.resize(length, value.clone());
        progress.tick()?;
    }
    list.resize(count, value);
    Ok(list)
}

/// Ticks now and then, in a loop whose turns can take less time than reading the clock.
fn tick_at(turn: usize, progress: &Progress) -> Result<()> {
    if turn % 64 == 63 { progress.tick() } else { Ok(()) }
}

/// The dot product of two slices of one length. Several sums side by side let the compiler use vectors.
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest), mut sums) = (a.as_chunks::<4>(), b.as_chunks::<4>(), [0.0; 4]);
    a.iter().zip(b).for_each(|(a, b)| (0..4).for_each(|k| sums[k] += a[k] * b[k]));
    sums.into_iter().chain(a_rest.iter().zip(b_rest).map(|(a, b)| a * b)).sum()
}
