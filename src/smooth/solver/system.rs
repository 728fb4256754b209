//! The linear system of a step. After the first steps most of a model is at rest, so a step changes only the unknowns
//! of the active members, and costs what those cost.

use super::cluster::Cluster;
use super::objective::Cell;
use super::part::Part;
use super::settings::FOCUS;
use super::unknowns::Unknowns;
use crate::cholesky::Cholesky;
use crate::error::Result;
use crate::eval::Products;
use crate::memory::{List, list};

const AT_REST: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct System<'a> {
    /// For each member, whether its unknowns are in the system.
    members: List<bool>,
    /// For each control point the same, unless whole members move.
    window: List<bool>,
    /// For each unknown, its row in the matrix.
    rows: List<u32>,
    /// The cells, each by its member and its place, and the clusters that those unknowns change.
    pub cells: List<(usize, usize)>,
    pub clusters: List<usize>,
    /// The rows of each dense block: one for each axis of each cell, and then one for each cluster.
    blocks: List<List<u32>>,
    cluster_count: usize,
    cholesky: Option<Cholesky<'a>>,
}

impl<'a> System<'a> {
    pub fn has(&self, slot: usize) -> bool {
        self.members.get(slot) != Some(&false)
    }

    /// Takes the unknowns of the active members; or those in a `window` of control points, if that is not empty.
    pub fn focus(
        &mut self,
        part: &'a Part,
        unknowns: &Unknowns,
        cells: &[List<Cell>],
        clusters: &[Cluster],
        is_active: &[bool],
        mut window: List<bool>,
    ) -> Result<()> {
        let (mut members, size) = (List::from(is_active), |own: &[bool]| own.iter().filter(|&&has| has).count() as f64);
        let is_within =
            window.len() == self.window.len() && window.iter().zip(&self.window).all(|(new, old)| new <= old);
        if is_within && (size(&window) > FOCUS * size(&self.window) || size(&window) == 0.0) {
            window.clone_from(&self.window);
        }
        if !window.is_empty() {
            members = part.members.iter().map(|own| window[own.first..][..own.net.count()].contains(&true)).collect();
        } else if size(&members) > FOCUS * members.len() as f64 {
            members.fill(true);
        }
        if (&members, &window, clusters.len()) == (&self.members, &self.window, self.cluster_count) {
            return Ok(());
        }
        let rows = list![AT_REST; unknowns.count];
        *self = Self { members, window, rows, cluster_count: clusters.len(), ..Self::default() };
        for (member, _) in part.members.iter().zip(&self.members).filter(|(_, has)| **has) {
            let points =
                (member.first..).take(member.net.count()).filter(|&point| self.window.get(point) != Some(&false));
            let terms = points.flat_map(|point| (0..3).flat_map(move |axis| unknowns.terms(point as u32, axis)));
            terms.for_each(|term| self.rows[term.0 as usize] = 0);
        }
        let count =
            self.rows.iter_mut().filter(|row| **row != AT_REST).zip(0..).map(|(row, number)| *row = number).count();
        let own = |columns: &[u32]| {
            columns.iter().map(|&column| self.rows[column as usize]).filter(|&row| row != AT_REST).collect::<List<_>>()
        };
        for (slot, number, cell) in cells
            .iter()
            .enumerate()
            .flat_map(|(slot, own)| own.iter().enumerate().map(move |(number, cell)| (slot, number, cell)))
        {
            part.task.progress.tick()?;
            if (0..3).any(|axis| cell.terms(unknowns, axis).any(|term| self.rows[term.1 as usize] != AT_REST)) {
                self.cells.push((slot, number));
                self.blocks.extend([0, 1, 2].map(|axis| own(&unknowns.columns(&cell.points, axis..axis + 1))));
            }
        }
        for (index, block) in
            clusters.iter().map(|cluster| own(&cluster.columns)).enumerate().filter(|(_, block)| !block.is_empty())
        {
            self.clusters.push(index);
            self.blocks.push(block);
        }
        self.cholesky = Some(Cholesky::new(count, self.blocks.iter().map(List::as_slice), &part.task.progress)?);
        Ok(())
    }

    /// Factorises the objective plus `JᵀJ`, and says whether that worked.
    pub fn factorize(&mut self, unknowns: &Unknowns, cells: &[List<Cell>], clusters: &[Cluster]) -> Result<bool> {
        let (Some(cholesky), rows) = (&mut self.cholesky, &self.rows) else { return Ok(false) };
        let (mut products, mut terms, mut jacobian) = (Products::new(), List::new(), List::new());
        cholesky.factorize(|block, matrix| {
            let own = &self.blocks[block];
            let Some(&(slot, number)) = self.cells.get(block / 3) else {
                let cluster = &clusters[self.clusters[block - 3 * self.cells.len()]];
                if own.len() == cluster.columns.len() {
                    return products.add_gram(&cluster.jacobian, own.len(), matrix);
                }
                let entries = cluster.jacobian.iter().zip(cluster.columns.iter().cycle());
                jacobian.clear();
                jacobian.extend(entries.filter(|(_, column)| rows[**column as usize] != AT_REST).map(|entry| entry.0));
                return products.add_gram(&jacobian, own.len(), matrix);
            };
            let cell = &cells[slot][number];
            let placed = |(point, column, share): (usize, u32, f64)| {
                Some((point, own.binary_search(&rows[column as usize]).ok()?, share))
            };
            terms.clear();
            terms.extend(cell.terms(unknowns, block % 3).filter_map(placed));
            for &(point, place, share) in &terms {
                let to = &mut matrix[place * own.len()..];
                for &(other, place, other_share) in &terms {
                    to[place] += cell.entry(point, other) * share * other_share;
                }
            }
        })
    }

    /// The values that one solve with the last factor gives: `values - matrix⁻¹ gradient`.
    pub fn descend(&self, values: &[f64], gradient: impl Iterator<Item = f64>) -> Result<List<f64>> {
        let mut step: List<f64> =
            gradient.zip(&self.rows).filter(|(_, row)| **row != AT_REST).map(|entry| entry.0).collect();
        self.cholesky.as_ref().map_or(Ok(()), |cholesky| cholesky.solve(&mut step))?;
        Ok(values.iter().zip(&self.rows).map(|(value, &row)| value - step.get(row as usize).unwrap_or(&0.0)).collect())
    }
}
