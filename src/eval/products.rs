//! The dense kernel of the sparse factorisation: the products of a matrix's rows with one another, `A Aᵀ`.

use fearless_simd::Level;

use super::lanes::{Kernel, Lanes, MOST_LANES, run_wide};
use crate::memory::List;

/// So many columns of the product are made at once, since their sums then fill the registers.
pub(crate) const STRIP: usize = 6;
const TILE: usize = MOST_LANES;

/// A matrix `A`, packed so that the kernel reads it in order.
pub(crate) struct Products {
    level: Level,
    height: usize,
    depth: usize,
    /// `[tile of rows][column][row in the tile]`, padded with zeros.
    tiles: List<[f64; TILE]>,
    /// `[column][row]` for the rows that a strip belongs to.
    factors: List<[f64; STRIP]>,
    sums: [List<f64>; STRIP],
}

impl Products {
    pub fn new() -> Self {
        let sums = Default::default();
        Self { level: Level::new(), height: 0, depth: 0, tiles: List::new(), factors: List::new(), sums }
    }

    /// Adds `RᵀR` to the whole of a square matrix. `rows` is `[row][width]`.
    pub fn add_gram(&mut self, rows: &[f64], width: usize, matrix: &mut [f64]) {
        if rows.is_empty() {
            return;
        }
        self.load(rows, width, 0..width);
        for first in (0..width).step_by(STRIP) {
            for (column, sums) in (first..width).zip(self.strip(first)) {
                (column..width).for_each(|row| matrix[column * width + row] += sums[row]);
                (column + 1..width).for_each(|row| matrix[row * width + column] += sums[row]);
            }
        }
    }

    /// Takes these rows of a matrix whose columns, of which there is at least one, are `stride` long.
    pub fn load(&mut self, columns: &[f64], stride: usize, rows: impl Iterator<Item = usize>) {
        (self.height, self.depth) = (0, columns.len() / stride);
        self.tiles.clear();
        for row in rows {
            let first = self.height / TILE * self.depth;
            self.tiles.resize(first + self.depth, [0.0; TILE]);
            for (tile, column) in self.tiles[first..].iter_mut().zip(columns.chunks_exact(stride)) {
                tile[self.height % TILE] = column[row];
            }
            self.height += 1;
        }
    }

    /// The columns of `A Aᵀ` from `first`. Their entries above row `first` mean nothing.
    pub fn strip(&mut self, first: usize) -> &[List<f64>; STRIP] {
        let entry = |row: usize, column: usize| self.tiles[row / TILE * self.depth + column][row % TILE];
        let rows: [usize; STRIP] = std::array::from_fn(|k| (first + k).min(self.height - 1));
        self.factors.clear();
        self.factors.extend((0..self.depth).map(|column| rows.map(|row| entry(row, column))));
        self.sums.iter_mut().for_each(|sums| sums.resize(self.height.next_multiple_of(TILE), 0.0));
        run_wide(self.level, Strip { products: self, first_tile: first / TILE });
        &self.sums
    }
}

struct Strip<'a> {
    products: &'a mut Products,
    first_tile: usize,
}

impl Kernel for Strip<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Products { tiles, factors, sums, depth, .. } = self.products;
        for (index, tile) in tiles.chunks_exact(*depth).enumerate().skip(self.first_tile) {
            for lane in (0..TILE).step_by(L::COUNT) {
                let mut parts = [lanes.splat(0.0); STRIP];
                for (rows, factors) in tile.iter().zip(factors.iter()) {
                    let rows = lanes.load::<1>(rows[lane..].as_chunks().0, 0);
                    for k in 0..STRIP {
                        parts[k] = L::mul_add(rows, lanes.splat(factors[k]), parts[k]);
                    }
                }
                for k in 0..STRIP {
                    lanes.store(parts[k], &mut sums[k][index * TILE + lane..]);
                }
            }
        }
    }
}
