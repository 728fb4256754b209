//! The dense arithmetic of the sparse factorisation.

use std::ops::Range;

use fearless_simd::Level;

use super::kernel::{Kernel, run_wide};
use super::lanes::Lanes;
use super::products::{BAND, GROUP, Tile, products};
use crate::error::Result;
use crate::memory::List;

/// The most pivots that are eliminated in one pass, so that a band's share of them stays in the nearest cache.
const PASS: usize = 128;
/// A pass over so many bands takes well under a millisecond.
const BANDS_A_TICK: usize = 16;

/// The lower triangle of a symmetric matrix, held so that the kernel reads it in order.
pub(crate) struct Front<'a> {
    size: usize,
    /// `[band of rows][column]`. A band ends with the column of its last row. Entries above the diagonal mean nothing.
    tiles: &'a mut [Tile],
}

/// The first tile of a band.
fn start(band: usize) -> usize {
    BAND * band * (band + 1) / 2
}

/// An index of a front. An entry lies among the tiles' numbers at the `row` of one plus the `column` of another.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    row: usize,
    column: usize,
}

impl Place {
    pub fn new(index: usize) -> Self {
        Self { row: BAND * start(index / BAND) + index % BAND, column: BAND * index }
    }
}

impl<'a> Front<'a> {
    /// How many tiles the columns after `pivots` take, in a matrix of `size` rows.
    pub fn length(pivots: usize, size: usize) -> usize {
        let (first, end) = (pivots / BAND, size.div_ceil(BAND));
        start(end) - start(first) - (end - first) * pivots
    }

    pub fn zeros(size: usize, tiles: &'a mut [Tile]) -> Self {
        tiles.fill([0.0; BAND]);
        Self { size, tiles }
    }

    /// Adds a symmetric matrix at these rows and columns, which are in any order.
    pub fn add_square(&mut self, places: &[Place], matrix: &[f64]) {
        let numbers = self.tiles.as_flattened_mut();
        for (index, (&own, entries)) in places.iter().zip(matrix.chunks_exact(places.len())).enumerate() {
            for (&other, entry) in places[..=index].iter().zip(entries) {
                numbers[own.row.max(other.row) + own.column.min(other.column)] += entry;
            }
        }
    }

    /// Adds the rest that a front of so many pivots left at the start of `tiles`, at these rising rows and columns.
    pub fn add_rest(&mut self, pivots: usize, places: &[Place], mut tiles: &[Tile]) {
        let (numbers, mut top) = (self.tiles.as_flattened_mut(), 0);
        while top < places.len() {
            let lane = (pivots + top) % BAND;
            let (rows, band) = (&places[top..places.len().min(top + BAND - lane)], tiles);
            // Whole tiles are quicker, but only those left of the diagonal lie wholly in the triangle.
            let mut done = 0;
            if let (0, Some(rows)) = (lane, rows.first_chunk::<BAND>()) {
                let starts = rows.map(|place| place.row);
                for (place, tile) in places[..top].iter().zip(band) {
                    (0..BAND).for_each(|lane| numbers[starts[lane] + place.column] += tile[lane]);
                }
                done = top;
            }
            for (k, own) in rows.iter().enumerate() {
                let targets = &mut numbers[own.row..];
                for (place, tile) in places[done..=top + k].iter().zip(&band[done..]) {
                    targets[place.column] += tile[(lane + k) % BAND];
                }
            }
            top += BAND - lane;
            tiles = &band[top..];
        }
    }

    /// Moves the columns after the pivots from a front at the start of `tiles` to their end.
    pub fn move_rest(pivots: usize, size: usize, tiles: &mut [Tile]) {
        let mut end = tiles.len();
        for band in (pivots / BAND..size.div_ceil(BAND)).rev() {
            let source = start(band) + pivots..start(band + 1);
            end -= source.len();
            tiles.copy_within(source, end);
        }
    }

    /// The entries of a column below the diagonal, times `scale`.
    pub fn below<'b>(&self, column: usize, scale: f64, buffer: &'b mut List<Tile>) -> &'b [f64] {
        let bands = column / BAND..self.size.div_ceil(BAND);
        buffer.clear();
        buffer.extend(bands.map(|band| self.tiles[start(band) + column].map(|entry| entry * scale)));
        &buffer.as_flattened()[column % BAND + 1..][..self.size - column - 1]
    }

    /// Cholesky's method on a column for each of `scales`, which get the reciprocals of the factor's diagonal. The
    /// other columns become the Schur complement. Says whether every pivot was positive.
    pub fn eliminate(&mut self, scales: &mut [f64], tick: impl Fn() -> Result<()>) -> Result<bool> {
        let (level, size, end) = (Level::new(), self.size, self.size.div_ceil(BAND));
        for first in (0..scales.len()).step_by(PASS) {
            for band in (first / BAND..end).step_by(BANDS_A_TICK) {
                tick()?;
                let (pivots, bands) = (first..scales.len().min(first + PASS), band..end.min(band + BANDS_A_TICK));
                if !run_wide(level, Pass { tiles: self.tiles, size, pivots, bands, scales }) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

/// The elimination of some pivots from some bands, once the bands above them are done.
struct Pass<'a> {
    tiles: &'a mut [Tile],
    size: usize,
    pivots: Range<usize>,
    bands: Range<usize>,
    scales: &'a mut [f64],
}

impl Kernel for Pass<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> bool {
        let Self { tiles, size, pivots, bands, scales } = self;
        for band in bands {
            for group in pivots.start / GROUP..size.min((band + 1) * BAND).div_ceil(GROUP) {
                // The group's columns are also rows, which lie in the band that starts at `mirror`.
                let first = group * GROUP;
                let (own, mirror, done) = (start(band), start(first / BAND), pivots.start..pivots.end.min(first));
                let sums = products(lanes, &tiles[own..][done.clone()], &tiles[mirror..][done], first);
                let targets = &mut tiles[own + first..][..GROUP];
                for k in 0..GROUP {
                    subtract(&mut targets[k], 1.0, sums[k]);
                }
                for column in first..pivots.end.min(first + GROUP) {
                    if own == mirror {
                        let pivot = tiles[own + column][column % BAND];
                        if !(pivot > 0.0 && pivot.is_finite()) {
                            return false;
                        }
                        scales[column] = pivot.sqrt().recip();
                    }
                    let mut solved = tiles[own + column];
                    solved.iter_mut().for_each(|entry| *entry *= scales[column]);
                    tiles[own + column] = solved;
                    for later in column + 1..first + GROUP {
                        let factor = tiles[mirror + column][later % BAND];
                        subtract(&mut tiles[own + later], factor, solved);
                    }
                }
            }
        }
        true
    }
}

#[inline(always)]
fn subtract(from: &mut Tile, factor: f64, tile: Tile) {
    for lane in 0..BAND {
        from[lane] -= factor * tile[lane];
    }
}
