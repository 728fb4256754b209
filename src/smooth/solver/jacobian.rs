//! The derivatives of the residuals by the moves, as one dense block for each cluster.

use super::station::{Cluster, Strictness};
use crate::error::Result;
use crate::geometry::Vec3;
use crate::memory::List;
use crate::smooth::normal_equations::dot;
use crate::smooth::progress::Progress;

/// A one-sided row that does not press now. Unless it is switched on, its entries are zero.
struct SlackRow {
    row: usize,
    cluster: usize,
    /// Where its entries start.
    first: usize,
    gradient: List<f64>,
    is_on: bool,
}

pub(super) struct Jacobian {
    dim: usize,
    /// For each cluster in turn, `[row][node][dim]`.
    entries: List<f64>,
    /// For each row.
    pub strictness: List<Strictness>,
    slack_rows: List<SlackRow>,
}

impl Jacobian {
    pub fn new(dim: usize) -> Self {
        Self { dim, entries: List::new(), strictness: List::new(), slack_rows: List::new() }
    }

    /// Takes the derivatives after `moves`, where the rows have these residuals.
    pub fn fill(&mut self, clusters: &[Cluster], moves: &[Vec3], residuals: &[f64], progress: &Progress) -> Result<()> {
        let (mut own, mut gradient) = (List::new(), List::new());
        self.entries.clear();
        self.entries.reserve(clusters.iter().map(|cluster| cluster.row_count() * cluster.nodes.len() * self.dim).sum());
        self.strictness.clear();
        self.slack_rows.clear();
        for (number, cluster) in clusters.iter().enumerate() {
            cluster.gather(moves, &mut own);
            for station in cluster.stations.iter().filter(|station| !station.rows.is_empty()) {
                progress.tick()?;
                let values = station.values(&own);
                for row in &station.rows {
                    gradient.clear();
                    gradient.resize(own.len(), Vec3::zeros());
                    station.add_gradient(row, &values, &mut gradient);
                    let (index, first) = (self.strictness.len(), self.entries.len());
                    gradient.iter().for_each(|vector| self.entries.extend_from_slice(&vector.as_slice()[..self.dim]));
                    self.strictness.push(row.strictness);
                    if row.strictness == Strictness::AtMostZero && residuals[index] <= 0.0 {
                        let gradient = List::from(&self.entries[first..]);
                        self.entries[first..].fill(0.0);
                        self.slack_rows.push(SlackRow { row: index, cluster: number, first, gradient, is_on: false });
                    }
                }
            }
        }
        Ok(())
    }

    /// Switches on the slack rows that press after a step against `uphill`, and if `both_ways`, the others off.
    /// Says whether that changed any.
    pub fn switch_slack_rows(
        &mut self,
        clusters: &[Cluster],
        residuals: &[f64],
        uphill: &[f64],
        both_ways: bool,
    ) -> bool {
        let (mut own, mut has_changed) = (List::new(), false);
        for slack in &mut self.slack_rows {
            gather(&clusters[slack.cluster], uphill, self.dim, &mut own);
            let presses = residuals[slack.row] > dot(&slack.gradient, &own) || (slack.is_on && !both_ways);
            has_changed |= presses != slack.is_on;
            slack.switch(presses, &mut self.entries);
        }
        has_changed
    }

    pub fn switch_off_slack_rows(&mut self) {
        self.slack_rows.iter_mut().for_each(|slack| slack.switch(false, &mut self.entries));
    }

    /// `J step`.
    pub fn times(&self, clusters: &[Cluster], step: &[f64]) -> List<f64> {
        let (mut changes, mut own) = (List::with_capacity(self.strictness.len()), List::new());
        for (cluster, (_, rows)) in clusters.iter().zip(self.blocks(clusters)) {
            gather(cluster, step, self.dim, &mut own);
            changes.extend((0..cluster.row_count()).map(|row| dot(&rows[row * own.len()..][..own.len()], &own)));
        }
        changes
    }

    /// Adds `Jᵀ residuals` to `sum`.
    pub fn add_transposed(&self, clusters: &[Cluster], residuals: &[f64], sum: &mut [f64]) {
        let (mut residuals, mut own) = (residuals.iter(), List::new());
        for (cluster, (nodes, rows)) in clusters.iter().zip(self.blocks(clusters)) {
            let width = nodes.len() * self.dim;
            own.clear();
            own.resize(width, 0.0);
            for (row, residual) in residuals.by_ref().take(cluster.row_count()).enumerate() {
                own.iter_mut().zip(&rows[row * width..]).for_each(|(sum, value)| *sum += value * residual);
            }
            for (node, part) in nodes.iter().zip(own.chunks_exact(self.dim)) {
                sum[node * self.dim..].iter_mut().zip(part).for_each(|(sum, value)| *sum += value);
            }
        }
    }

    /// Each cluster's nodes, with its rows.
    pub fn blocks<'a>(&'a self, clusters: &'a [Cluster]) -> impl Iterator<Item = (&'a [usize], &'a [f64])> + Clone {
        let mut rest = self.entries.as_slice();
        clusters.iter().map(move |cluster| {
            let rows;
            (rows, rest) = rest.split_at(cluster.row_count() * cluster.nodes.len() * self.dim);
            (cluster.nodes.as_slice(), rows)
        })
    }
}

impl SlackRow {
    fn switch(&mut self, is_on: bool, entries: &mut [f64]) {
        let entries = &mut entries[self.first..][..self.gradient.len()];
        if is_on {
            entries.copy_from_slice(&self.gradient)
        } else {
            entries.fill(0.0)
        }
        self.is_on = is_on;
    }
}

/// Picks a cluster's own part out of a vector `[node][dim]`.
fn gather(cluster: &Cluster, vector: &[f64], dim: usize, own: &mut List<f64>) {
    own.clear();
    cluster.nodes.iter().for_each(|node| own.extend_from_slice(&vector[node * dim..][..dim]));
}
