//! Where a sparse Cholesky factor has its entries. faer finds an order that keeps them few, on the graph of the nodes.

use std::ops::Range;

use faer::Side;
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, SymbolicCholeskyRaw, SymmetricOrdering, factorize_symbolic_cholesky,
};
use faer::sparse::linalg::{SupernodalThreshold, SymbolicSupernodalParams};

use crate::error::{Error, Result};
use crate::memory::{List, list};
use crate::smooth::progress::Progress;

/// The most nodes in a panel. Wider ones spend too long outside the vector kernel.
const WIDEST: usize = 12;
/// Up to so many nodes are made one panel if that pads it with no more than this share of zeros.
const PADDING: [(usize, f64); 3] = [(2, 0.8), (6, 0.3), (usize::MAX, 0.05)];

/// Columns side by side that have the same rows, and are held as one dense matrix. Counted in nodes.
pub(super) struct Panel {
    pub columns: Range<usize>,
    /// Where its rows are in [`Layout::rows`]. Its own columns come first.
    pub rows: Range<usize>,
    /// How many blocks the panels before it hold.
    pub first_block: usize,
}

/// Columns and rows are ranks: places in the order of elimination.
#[derive(Default)]
pub(super) struct Layout {
    /// For each node.
    pub ranks: List<usize>,
    pub panels: List<Panel>,
    /// For each rank, the panel that holds its column.
    pub panel_of: List<usize>,
    /// Rising within a panel.
    pub rows: List<usize>,
    pub block_count: usize,
}

impl Layout {
    /// The layout for a matrix in which each list of rising nodes is one dense block.
    pub fn new<'a>(nodes: usize, clusters: impl Iterator<Item = &'a [usize]>, progress: &Progress) -> Result<Self> {
        let (starts, lower) = graph(nodes, clusters, progress)?;
        let params = CholeskySymbolicParams {
            supernodal_flop_ratio_threshold: SupernodalThreshold(-1.0),
            supernodal_params: SymbolicSupernodalParams { relax: Some(&PADDING) },
            ..Default::default()
        };
        let pattern = SymbolicSparseColMatRef::new_checked(nodes, nodes, &starts, None, &lower);
        let symbolic = factorize_symbolic_cholesky(pattern, Side::Upper, SymmetricOrdering::Amd, params)
            .map_err(|_| Error::OutOfMemory)?;
        progress.tick()?;
        let mut layout = Self::default();
        // Only a matrix without nodes has no supernodes.
        let (SymbolicCholeskyRaw::Supernodal(supernodes), Some(order)) = (symbolic.raw(), symbolic.perm()) else {
            return Ok(layout);
        };
        layout.ranks.extend(order.arrays().1);
        for (index, (&start, &end)) in supernodes.supernode_begin().iter().zip(supernodes.supernode_end()).enumerate() {
            let first_row = layout.rows.len();
            layout.rows.extend((start..end).chain(supernodes.supernode(index).pattern().iter().copied()));
            for first in (start..end).step_by(WIDEST) {
                let (columns, rows) = (first..end.min(first + WIDEST), first_row + first - start..layout.rows.len());
                let first_block = layout.block_count;
                layout.block_count += columns.len() * rows.len();
                layout.panel_of.resize(columns.end, layout.panels.len());
                layout.panels.push(Panel { columns, rows, first_block });
            }
        }
        Ok(layout)
    }

    pub fn rows_of(&self, panel: &Panel) -> &[usize] {
        &self.rows[panel.rows.clone()]
    }
}

/// The nodes up to each node that share a cluster with it, and where each node's list starts.
fn graph<'a>(
    nodes: usize,
    clusters: impl Iterator<Item = &'a [usize]>,
    progress: &Progress,
) -> Result<(List<usize>, List<usize>)> {
    let mut memberships: List<(usize, &[usize])> = List::new();
    for cluster in clusters {
        memberships.extend(cluster.iter().enumerate().map(|(place, &node)| (node, &cluster[..place])));
    }
    memberships.sort_unstable_by_key(|membership| membership.0);
    let mut memberships = memberships.into_iter().peekable();
    let (mut starts, mut lower, mut own) = (list![0], List::new(), List::new());
    for node in 0..nodes {
        progress.tick()?;
        own.clear();
        while let Some((_, others)) = memberships.next_if(|membership| membership.0 == node) {
            own.extend(others);
        }
        own.sort_unstable();
        own.dedup();
        lower.extend(own.iter().chain([&node]));
        starts.push(lower.len());
    }
    Ok((starts, lower))
}
