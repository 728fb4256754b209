//! The products of a matrix's columns with one another, `RᵀR`.

use fearless_simd::Level;

use super::kernel::{Kernel, run_wide};
use super::lanes::{Lanes, MOST_LANES};
use crate::memory::List;

/// The rows of a product that are made at once.
pub(super) const BAND: usize = MOST_LANES;
/// The columns that are made at once: enough sums to keep the processor busy, and few enough for its registers.
pub(super) const GROUP: usize = 4;

/// The entries of one column in a band of rows.
pub(crate) type Tile = [f64; BAND];

/// The dot products of each row of one band with a group of rows of another, which starts at row `first`.
#[inline(always)]
pub(super) fn products<L: Lanes>(lanes: L, band: &[Tile], other: &[Tile], first: usize) -> [Tile; GROUP] {
    let mut sums = [[lanes.splat(0.0); BAND]; GROUP];
    for (tile, other) in band.iter().zip(other) {
        let factors = &other.as_chunks::<GROUP>().0[first % BAND / GROUP];
        for part in 0..BAND / L::COUNT {
            let rows = lanes.load::<1>(tile[part * L::COUNT..].as_chunks().0, 0);
            for k in 0..GROUP {
                sums[k][part] = L::mul_add(rows, lanes.splat(factors[k]), sums[k][part]);
            }
        }
    }
    let mut tiles = [Tile::default(); GROUP];
    for (tile, sums) in tiles.iter_mut().zip(&sums) {
        for (part, out) in tile.chunks_exact_mut(L::COUNT).enumerate() {
            lanes.store(sums[part], out);
        }
    }
    tiles
}

/// Room to pack a matrix so that the kernel reads it in order.
pub(crate) struct Products {
    level: Level,
    /// `Rᵀ` as `[band of rows][column]`, padded with zeros.
    tiles: List<Tile>,
}

impl Products {
    pub fn new() -> Self {
        Self { level: Level::new(), tiles: List::new() }
    }

    /// Adds `RᵀR` to the whole of a square matrix. `rows` is `[row][width]`.
    pub fn add_gram(&mut self, rows: &[f64], width: usize, matrix: &mut [f64]) {
        if rows.is_empty() {
            return;
        }
        self.tiles.clear();
        for first in (0..width).step_by(BAND) {
            self.tiles.extend(rows.chunks_exact(width).map(|row| match row[first..].first_chunk() {
                Some(whole) => *whole,
                None => std::array::from_fn(|lane| row.get(first + lane).copied().unwrap_or(0.0)),
            }));
        }
        run_wide(self.level, Gram { tiles: &self.tiles, depth: rows.len() / width, width, matrix });
    }
}

struct Gram<'a> {
    tiles: &'a [Tile],
    depth: usize,
    width: usize,
    matrix: &'a mut [f64],
}

impl Kernel for Gram<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Self { tiles, depth, width, matrix } = self;
        for (top, band) in (0..width).step_by(BAND).zip(tiles.chunks_exact(depth)) {
            let end = width.min(top + BAND);
            for first in (0..end).step_by(GROUP) {
                let sums = products(lanes, band, &tiles[first / BAND * depth..][..depth], first);
                for (line, sums) in matrix.chunks_exact_mut(width).skip(first).zip(&sums) {
                    match line[top..].first_chunk_mut::<BAND>() {
                        Some(whole) => (0..BAND).for_each(|lane| whole[lane] += sums[lane]),
                        None => line[top..].iter_mut().zip(sums).for_each(|(entry, sum)| *entry += sum),
                    }
                }
                if first < top {
                    for (lane, row) in (top..end).enumerate() {
                        let mirrored = &mut matrix[row * width + first..][..GROUP];
                        (0..GROUP).for_each(|k| mirrored[k] += sums[k][lane]);
                    }
                }
            }
        }
    }
}
