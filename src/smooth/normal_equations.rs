//! The sparse matrix `I + JᵀJ` and its Cholesky factor. The ordering and the symbolic factorisation are made once.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::matmul::triangular::{BlockStructure, matmul};
use faer::sparse::linalg::cholesky::{LltRef, SymbolicCholesky, SymmetricOrdering, factorize_symbolic_cholesky};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Accum, Conj, MatMut, MatRef, Par, Side};

use crate::error::{Error, Result};

/// A symmetric matrix of `dim × dim` blocks, one for each pair of nodes that share a cluster. The upper half is held.
pub(crate) struct NormalEquations {
    dim: usize,
    /// For each node, where its list of lower nodes starts in `lower_nodes`.
    node_starts: Vec<usize>,
    lower_nodes: Vec<usize>,
    column_starts: Vec<usize>,
    row_indices: Vec<usize>,
    values: Vec<f64>,
    symbolic: SymbolicCholesky<usize>,
    factor: Vec<f64>,
    scratch: MemBuffer,
    block: Vec<f64>,
}

impl NormalEquations {
    /// The matrix in which each list of rising nodes is one dense block.
    pub fn new<'a>(dim: usize, nodes: usize, clusters: impl Iterator<Item = &'a [usize]>) -> Result<Self> {
        let clusters: Vec<&[usize]> = clusters.collect();
        let mut memberships: Vec<(usize, &[usize])> = Vec::new();
        for cluster in clusters {
            memberships.extend(cluster.iter().enumerate().map(|(place, &node)| (node, &cluster[..place])));
        }
        memberships.sort_unstable_by_key(|membership| membership.0);
        let mut memberships = memberships.into_iter().peekable();
        let (mut node_starts, mut lower_nodes, mut lower) = (vec![0], Vec::new(), Vec::new());
        for node in 0..nodes {
            lower.clear();
            while let Some((_, others)) = memberships.next_if(|membership| membership.0 == node) {
                lower.extend(others);
            }
            lower.sort_unstable();
            lower.dedup();
            lower_nodes.extend(lower.iter().chain([&node]));
            node_starts.push(lower_nodes.len());
        }
        let (mut column_starts, mut row_indices) = (vec![0], Vec::new());
        row_indices.try_reserve_exact(lower_nodes.len() * dim * dim)?;
        for column in 0..nodes * dim {
            let lower = &lower_nodes[node_starts[column / dim]..node_starts[column / dim + 1]];
            row_indices.extend(lower.iter().flat_map(|node| node * dim..(node + 1) * dim).filter(|&row| row <= column));
            column_starts.push(row_indices.len());
        }
        let pattern =
            SymbolicSparseColMatRef::new_checked(nodes * dim, nodes * dim, &column_starts, None, &row_indices);
        let symbolic = factorize_symbolic_cholesky(pattern, Side::Upper, SymmetricOrdering::Amd, Default::default())
            .map_err(|_| Error::OutOfMemory)?;
        let needs = symbolic.factorize_numeric_llt_scratch::<f64>(Par::Seq, Default::default());
        let needs = needs.or(symbolic.solve_in_place_scratch::<f64>(1, Par::Seq));
        let scratch = MemBuffer::try_new(needs).map_err(|_| Error::OutOfMemory)?;
        let (values, factor) = (zeros(row_indices.len())?, zeros(symbolic.len_val())?);
        Ok(Self {
            dim,
            node_starts,
            lower_nodes,
            column_starts,
            row_indices,
            values,
            symbolic,
            factor,
            scratch,
            block: Vec::new(),
        })
    }

    /// Sets the matrix to `diagonal` times the identity.
    pub fn reset(&mut self, diagonal: f64) {
        self.values.fill(0.0);
        self.column_starts[1..].iter().for_each(|&end| self.values[end - 1] = diagonal);
    }

    /// Adds `JᵀJ` for the rows `[row][node][dim]` of one of the clusters.
    pub fn add(&mut self, nodes: &[usize], rows: &[f64]) {
        let (dim, width) = (self.dim, nodes.len() * self.dim);
        if rows.is_empty() {
            return;
        }
        self.block.resize(width * width, 0.0);
        let transposed = MatRef::from_column_major_slice(rows, width, rows.len() / width);
        let block = MatMut::from_column_major_slice_mut(&mut self.block, width, width);
        let (upper, full) = (BlockStructure::TriangularUpper, BlockStructure::Rectangular);
        matmul(block, upper, Accum::Replace, transposed, full, transposed.transpose(), full, 1.0, Par::Seq);
        for (j, &node) in nodes.iter().enumerate() {
            let lower = &self.lower_nodes[self.node_starts[node]..];
            let mut place = 0;
            for (i, other) in nodes[..=j].iter().enumerate() {
                while lower[place] != *other {
                    place += 1;
                }
                for c in 0..dim {
                    let length = if i == j { c + 1 } else { dim };
                    let target = &mut self.values[self.column_starts[node * dim + c] + place * dim..][..length];
                    let source = &self.block[(j * dim + c) * width + i * dim..];
                    target.iter_mut().zip(source).for_each(|(sum, value)| *sum += value);
                }
            }
        }
    }

    /// Factorises the matrix, and says whether that worked.
    pub fn factorize(&mut self) -> bool {
        let size = self.column_starts.len() - 1;
        // Beside large weights rounding can swamp the identity. A slightly larger diagonal only shortens the step.
        for boost in [0.0, 1e-14, 1e-11, 1e-8] {
            self.column_starts[1..].iter().for_each(|&end| self.values[end - 1] *= 1.0 + boost);
            let pattern =
                SymbolicSparseColMatRef::new_checked(size, size, &self.column_starts, None, &self.row_indices);
            let (matrix, stack) = (SparseColMatRef::new(pattern, &self.values), MemStack::new(&mut self.scratch));
            let (none, plain) = (Default::default(), Default::default());
            if self
                .symbolic
                .factorize_numeric_llt(&mut self.factor, matrix, Side::Upper, none, Par::Seq, stack, plain)
                .is_ok()
            {
                return true;
            }
        }
        false
    }

    /// Replaces a right-hand side `[node][dim]` with the solution.
    pub fn solve(&mut self, vector: &mut [f64]) {
        let column = MatMut::from_column_major_slice_mut(vector, self.column_starts.len() - 1, 1);
        let stack = MemStack::new(&mut self.scratch);
        LltRef::new(&self.symbolic, &self.factor).solve_in_place_with_conj(Conj::No, column, Par::Seq, stack);
    }
}

fn zeros(count: usize) -> Result<Vec<f64>> {
    let mut values = Vec::new();
    values.try_reserve_exact(count)?;
    values.resize(count, 0.0);
    Ok(values)
}
