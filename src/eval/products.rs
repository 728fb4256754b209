//! The products of a matrix's columns with one another, `RᵀR`.

use fearless_simd::Level;

use super::lanes::{Kernel, Lanes, MOST_LANES, run_wide};
use crate::memory::List;

/// The rows of a product that are made at once.
pub(super) const BAND: usize = MOST_LANES;
/// The columns that are made at once: enough sums to keep the processor busy, and few enough for its registers.
pub(super) const GROUP: usize = 4;

/// So many columns are made by [`Products::strip`].
pub(crate) const STRIP: usize = 6;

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
    height: usize,
    depth: usize,
    /// `[column][row]` for the rows that a strip belongs to.
    factors: List<[f64; STRIP]>,
    sums: [List<f64>; STRIP],
}

impl Products {
    pub fn new() -> Self {
        Self {
            level: Level::new(),
            tiles: List::new(),
            height: 0,
            depth: 0,
            factors: List::new(),
            sums: Default::default(),
        }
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

impl Products {
    /// Takes these rows of a matrix whose columns, of which there is at least one, are `stride` long.
    pub fn load(&mut self, columns: &[f64], stride: usize, rows: impl Iterator<Item = usize>) {
        (self.height, self.depth) = (0, columns.len() / stride);
        self.tiles.clear();
        for row in rows {
            let first = self.height / BAND * self.depth;
            self.tiles.resize(first + self.depth, [0.0; BAND]);
            for (tile, column) in self.tiles[first..].iter_mut().zip(columns.chunks_exact(stride)) {
                tile[self.height % BAND] = column[row];
            }
            self.height += 1;
        }
    }

    /// The columns of `A Aᵀ` from `first`. Their entries above row `first` mean nothing.
    pub fn strip(&mut self, first: usize) -> &[List<f64>; STRIP] {
        let entry = |row: usize, column: usize| self.tiles[row / BAND * self.depth + column][row % BAND];
        let rows: [usize; STRIP] = std::array::from_fn(|k| (first + k).min(self.height - 1));
        self.factors.clear();
        self.factors.extend((0..self.depth).map(|column| rows.map(|row| entry(row, column))));
        self.sums.iter_mut().for_each(|sums| sums.resize(self.height.next_multiple_of(BAND), 0.0));
        run_wide(self.level, Strip { products: self, first_tile: first / BAND });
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
            for lane in (0..BAND).step_by(L::COUNT) {
                let mut parts = [lanes.splat(0.0); STRIP];
                for (rows, factors) in tile.iter().zip(factors.iter()) {
                    let rows = lanes.load::<1>(rows[lane..].as_chunks().0, 0);
                    for k in 0..STRIP {
                        parts[k] = L::mul_add(rows, lanes.splat(factors[k]), parts[k]);
                    }
                }
                for k in 0..STRIP {
                    lanes.store(parts[k], &mut sums[k][index * BAND + lane..]);
                }
            }
        }
    }
}
