//! The Cholesky factor of a sparse matrix that is a sum of dense blocks. The layout is made once.
//!
//! The arithmetic is ours and not faer's, whose kernels cannot be interrupted for progress, and keep buffers in
//! thread-locals that would pin the library in its host.

mod layout;

use std::ops::Range;

use super::progress::Progress;
use crate::error::Result;
use crate::eval::{Products, STRIP};
use crate::memory::{List, list};
use layout::{Layout, Panel};

pub(super) struct Cholesky<'a> {
    blocks: List<List<usize>>,
    layout: Layout,
    factor: Factor,
    progress: &'a Progress<'a>,
}

/// The lower half of the matrix, which becomes that of its factor.
struct Factor {
    dim: usize,
    /// `[panel][column][row]`.
    values: List<f64>,
    products: Products,
    /// Stretches of the products' rows, each with the row of a panel at which it goes.
    runs: List<(Range<usize>, usize)>,
}

impl<'a> Cholesky<'a> {
    /// Each block is a rising list of columns that is dense in the symmetric positive definite matrix.
    pub fn new<'c>(
        columns: usize,
        blocks: impl Iterator<Item = &'c [u32]> + Clone,
        progress: &'a Progress<'a>,
    ) -> Result<Self> {
        let blocks: List<List<usize>> =
            blocks.map(|block| block.iter().map(|&column| column as usize).collect()).collect();
        let layout = Layout::new(columns, blocks.iter().map(List::as_slice), progress)?;
        let values = List::with_capacity(layout.block_count);
        Ok(Self {
            blocks,
            layout,
            factor: Factor { dim: 1, values, products: Products::new(), runs: List::new() },
            progress,
        })
    }

    /// `fill(block, matrix)` adds a block's terms to a zeroed square matrix. Says whether every pivot was positive.
    pub fn factorize(&mut self, mut fill: impl FnMut(usize, &mut [f64])) -> Result<bool> {
        // Beside large weights rounding can swamp the small ones. A slightly larger diagonal only shortens the step.
        for boost in [0.0, 1e-14, 1e-11, 1e-8] {
            self.assemble(&mut fill, boost)?;
            if self.eliminate()? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Replaces a right-hand side `[node][dim]` with the solution.
    pub fn solve(&self, vector: &mut [f64]) -> Result<()> {
        let (Self { layout, factor, progress, .. }, dim) = (self, self.factor.dim);
        let (mut ranked, mut own) = (list![0.0; vector.len()], List::new());
        for (values, rank) in vector.chunks_exact(dim).zip(&layout.ranks) {
            ranked[rank * dim..][..dim].copy_from_slice(values);
        }
        let forwards = layout.panels.iter().map(|panel| (panel, forward as fn(&[f64], &mut [f64])));
        for (panel, substitute) in forwards.chain(layout.panels.iter().rev().map(|panel| (panel, backward as _))) {
            progress.tick()?;
            own.clear();
            layout.rows_of(panel).iter().for_each(|rank| own.extend_from_slice(&ranked[rank * dim..][..dim]));
            substitute(&factor.values[factor.range(panel)], &mut own);
            for (values, rank) in own.chunks_exact(dim).zip(layout.rows_of(panel)) {
                ranked[rank * dim..].iter_mut().zip(values).for_each(|(old, new)| *old = *new);
            }
        }
        for (values, rank) in vector.chunks_exact_mut(dim).zip(&layout.ranks) {
            values.copy_from_slice(&ranked[rank * dim..][..dim]);
        }
        Ok(())
    }

    fn assemble(&mut self, fill: &mut impl FnMut(usize, &mut [f64]), boost: f64) -> Result<()> {
        let (layout, factor, mut matrix) = (&self.layout, &mut self.factor, List::new());
        let dim = factor.dim;
        factor.values.clear();
        for panel in &layout.panels {
            self.progress.tick()?;
            factor.values.resize(factor.range(panel).end, 0.0);
        }
        for (index, block) in self.blocks.iter().enumerate().filter(|(_, block)| !block.is_empty()) {
            self.progress.tick()?;
            matrix.clear();
            matrix.resize(block.len().pow(2), 0.0);
            fill(index, &mut matrix);
            for (&column, entries) in block.iter().zip(matrix.chunks_exact(block.len())) {
                let rank = layout.ranks[column];
                let panel = &layout.panels[layout.panel_of[rank]];
                let start = panel.first_block + (rank - panel.columns.start) * panel.rows.len();
                for (row, entry) in
                    block.iter().map(|&row| layout.ranks[row]).zip(entries).filter(|(row, _)| *row >= rank)
                {
                    factor.values[start + layout.rows_of(panel).partition_point(|&other| other < row)] += entry;
                }
            }
        }
        for panel in &layout.panels {
            let range = factor.range(panel);
            let diagonal = factor.values[range].iter_mut().step_by(panel.rows.len() * dim + 1);
            diagonal.for_each(|entry| *entry *= 1.0 + boost);
        }
        Ok(())
    }

    /// Turns each panel into that of the factor, and takes its products from the panels after it.
    fn eliminate(&mut self) -> Result<bool> {
        let (layout, factor) = (&self.layout, &mut self.factor);
        for panel in &layout.panels {
            self.progress.tick()?;
            let (range, height) = (factor.range(panel), panel.rows.len() * factor.dim);
            if !factorize_panel(&mut factor.values[range.clone()], height) {
                return Ok(false);
            }
            factor.products.load(&factor.values[range], height, panel.columns.len() * factor.dim..height);
            factor.add_products(layout, &layout.rows_of(panel)[panel.columns.len()..], -1.0);
        }
        Ok(true)
    }
}

impl Factor {
    fn range(&self, panel: &Panel) -> Range<usize> {
        let block = self.dim * self.dim;
        panel.first_block * block..(panel.first_block + panel.columns.len() * panel.rows.len()) * block
    }

    /// Adds the loaded products, times `sign`, at the rows and columns of these rising ranks.
    fn add_products(&mut self, layout: &Layout, ranks: &[usize], sign: f64) {
        let (dim, mut last_panel) = (self.dim, None);
        for first in (0..ranks.len() * dim).step_by(STRIP) {
            for (column, sums) in (first..ranks.len() * dim).zip(self.products.strip(first)) {
                let rank = ranks[column / dim];
                let panel = &layout.panels[layout.panel_of[rank]];
                if last_panel.replace(panel.first_block) != Some(panel.first_block) {
                    find_runs(ranks, column / dim, layout.rows_of(panel), &mut self.runs);
                }
                let own_column = (rank - panel.columns.start) * dim + column % dim;
                let target = &mut self.values[(panel.first_block * dim + own_column * panel.rows.len()) * dim..];
                for (run, row) in &self.runs {
                    let above = column.saturating_sub(run.start * dim).min(run.len() * dim);
                    let sums = &sums[run.start * dim + above..run.end * dim];
                    target[row * dim + above..].iter_mut().zip(sums).for_each(|(entry, sum)| *entry += sign * sum);
                }
            }
        }
    }
}

/// Splits `ranks[first..]` into stretches that lie side by side in `rows`, which holds them all.
fn find_runs(ranks: &[usize], first: usize, rows: &[usize], runs: &mut List<(Range<usize>, usize)>) {
    let (mut start, mut row) = (first, 0);
    runs.clear();
    while start < ranks.len() {
        row += rows[row..].partition_point(|&rank| rank < ranks[start]);
        let length = ranks[start..].iter().zip(&rows[row..]).take_while(|(ours, theirs)| ours == theirs).count();
        assert!(length > 0, "the layout lacks an entry");
        runs.push((start..start + length, row));
        (start, row) = (start + length, row + length);
    }
}

/// Cholesky's method on the columns of one panel. Says whether every pivot was positive.
fn factorize_panel(values: &mut [f64], height: usize) -> bool {
    for index in 0..values.len() / height {
        let (done, rest) = values.split_at_mut(index * height);
        let column = &mut rest[index..height];
        done.chunks_exact(height).for_each(|earlier| subtract(column, earlier[index], &earlier[index..]));
        if column[0] <= 0.0 || !column[0].is_finite() {
            return false;
        }
        let scale = column[0].sqrt().recip();
        column.iter_mut().for_each(|entry| *entry *= scale);
    }
    true
}

fn forward(panel: &[f64], vector: &mut [f64]) {
    for (index, column) in panel.chunks_exact(vector.len()).enumerate() {
        let solved = vector[index] / column[index];
        vector[index] = solved;
        subtract(&mut vector[index + 1..], solved, &column[index + 1..]);
    }
}

fn backward(panel: &[f64], vector: &mut [f64]) {
    for (index, column) in panel.chunks_exact(vector.len()).enumerate().rev() {
        vector[index] = (vector[index] - dot(&column[index + 1..], &vector[index + 1..])) / column[index];
    }
}

fn subtract(from: &mut [f64], factor: f64, values: &[f64]) {
    from.iter_mut().zip(values).for_each(|(entry, value)| *entry -= factor * value);
}

/// The dot product of two slices of one length. Several sums side by side let the compiler use vectors.
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest), mut sums) = (a.as_chunks::<4>(), b.as_chunks::<4>(), [0.0; 4]);
    a.iter().zip(b).for_each(|(a, b)| (0..4).for_each(|k| sums[k] += a[k] * b[k]));
    sums.into_iter().chain(a_rest.iter().zip(b_rest).map(|(a, b)| a * b)).sum()
}
