//! Gauss-Newton steps on `|moves|² + |residuals|²`.
//!
//! Heavy weights make the minimum lie in a narrow, curved valley, which a straight step soon leaves. So each step
//! is bent back into the valley by a few corrections, which reuse the factorisation and cost little.

use super::station::{Cluster, Strictness};
use crate::error::Result;
use crate::geometry::Vec3;
use crate::memory::{List, list};
use crate::smooth::normal_equations::{NormalEquations, dot};
use crate::smooth::progress::Progress;

/// Corrections of one step, at most.
const CORRECTIONS: usize = 4;
/// A step is shortened so many times before it is given up.
const SHORTENINGS: usize = 12;

/// What a step achieved.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    /// The share of the full Gauss-Newton step that was taken; 0 if none helped.
    pub length: f64,
    /// The share of the sum of squares that the full step promised to remove.
    pub promise: f64,
}

/// The moves so far, and the problem linearised there.
pub(super) struct Descent<'a> {
    /// `[node][dim]`.
    moves: List<f64>,
    dim: usize,
    equations: NormalEquations<'a>,
    /// For each cluster in turn, `[row][node][dim]`; zero for a one-sided row that is slack.
    jacobian: List<f64>,
    strictness: List<Strictness>,
    forecast: List<f64>,
    progress: &'a Progress<'a>,
}

impl<'a> Descent<'a> {
    pub fn new(dim: usize, nodes: usize, clusters: &[Cluster], progress: &'a Progress<'a>) -> Result<Self> {
        let equations =
            NormalEquations::new(dim, nodes, clusters.iter().map(|cluster| cluster.nodes.as_slice()), progress)?;
        Ok(Self {
            moves: list![0.0; nodes * dim],
            dim,
            equations,
            jacobian: List::new(),
            strictness: List::new(),
            forecast: list![0.0; clusters.len()],
            progress,
        })
    }

    /// The move of each node.
    pub fn moves(&self) -> List<Vec3> {
        self.vectors(&self.moves)
    }

    /// For each cluster, the sum of squares that the last full step promised to leave.
    pub fn forecast(&self) -> &[f64] {
        &self.forecast
    }

    /// Goes back to earlier moves.
    pub fn set_moves(&mut self, moves: &[Vec3]) {
        self.moves = moves.iter().flat_map(|vector| &vector.as_slice()[..self.dim]).copied().collect();
    }

    /// Takes one step that lowers the sum of squares, if it can. `longest` is the share of a full step to try first.
    pub fn step(&mut self, clusters: &[Cluster], longest: f64) -> Result<Step> {
        let Some(residuals) = self.linearise(clusters)? else { return Ok(Step { length: 0.0, promise: 0.0 }) };
        let start = self.merit(&self.moves, &residuals);
        let mut gradient = self.moves.clone();
        self.add_transposed(clusters, &residuals, &mut gradient);
        let mut uphill = gradient.clone();
        self.equations.solve(&mut uphill)?;
        let promised = dot(&gradient, &uphill);
        self.forecast = self.foresee(clusters, &residuals, &uphill);
        let mut step = Step { length: longest, promise: promised / start.max(f64::MIN_POSITIVE) };
        for _ in 0..SHORTENINGS {
            if step.promise <= 1e-15 || step.promise.is_nan() {
                break;
            }
            let expected = promised * step.length * (2.0 - step.length);
            let straight: List<f64> = uphill.iter().map(|value| -step.length * value).collect();
            let (moves, merit) = self.corrected(clusters, &residuals, &straight, start - 0.8 * expected)?;
            if merit <= start - 0.15 * expected {
                self.moves = moves;
                return Ok(step);
            }
            step.length /= if merit <= start + expected { 2.0 } else { 3.0 };
        }
        Ok(Step { length: 0.0, ..step })
    }

    /// Drives the exact rows to rounding error by the shortest moves, and leaves the others where they are.
    pub fn polish(&mut self, clusters: &[Cluster]) -> Result<()> {
        let mut rows = clusters.iter().flat_map(|cluster| &cluster.stations).flat_map(|station| &station.rows);
        if !rows.any(|row| row.strictness == Strictness::Exact) {
            return Ok(());
        }
        let Some(mut residuals) = self.linearise(clusters)? else { return Ok(()) };
        self.keep_exact(&mut residuals);
        loop {
            let mut change = list![0.0; self.moves.len()];
            self.add_transposed(clusters, &residuals, &mut change);
            self.equations.solve(&mut change)?;
            let moves: List<f64> = self.moves.iter().zip(change).map(|(now, change)| now - change).collect();
            let mut next = self.residuals(clusters, &moves)?;
            self.keep_exact(&mut next);
            let gain = dot(&next, &next) / dot(&residuals, &residuals);
            if gain < 1.0 {
                (self.moves, residuals) = (moves, next);
            }
            if gain > 0.5 || gain.is_nan() {
                return Ok(());
            }
        }
    }

    /// The best end of a step, with its merit. Each correction cancels what the linear model did not foresee.
    fn corrected(
        &mut self,
        clusters: &[Cluster],
        residuals: &[f64],
        straight: &[f64],
        enough: f64,
    ) -> Result<(List<f64>, f64)> {
        let (mut step, mut best) = (List::from(straight), (List::new(), f64::INFINITY));
        for correction in 0..=CORRECTIONS {
            let moves: List<f64> = self.moves.iter().zip(&step).map(|(now, step)| now + step).collect();
            let mut unforeseen = self.residuals(clusters, &moves)?;
            let merit = self.merit(&moves, &unforeseen);
            if merit >= best.1 || merit.is_nan() {
                break;
            }
            best = (moves, merit);
            if merit <= enough || correction == CORRECTIONS {
                break;
            }
            let changes = self.changes(clusters, &step);
            unforeseen.iter_mut().zip(residuals).zip(changes).for_each(|((rest, was), change)| *rest -= was + change);
            let mut bend = list![0.0; step.len()];
            self.add_transposed(clusters, &unforeseen, &mut bend);
            self.equations.solve(&mut bend)?;
            step = straight.iter().zip(bend).map(|(straight, bend)| straight - bend).collect();
        }
        Ok(best)
    }

    /// Builds and factorises the normal equations at the present moves. Returns the residuals, if that works.
    fn linearise(&mut self, clusters: &[Cluster]) -> Result<Option<List<f64>>> {
        let (residuals, moves) = (self.residuals(clusters, &self.moves)?, self.moves());
        let (mut own, mut gradient) = (List::new(), List::new());
        self.jacobian.clear();
        self.strictness.clear();
        for cluster in clusters {
            self.progress.tick()?;
            cluster.gather(&moves, &mut own);
            for station in cluster.stations.iter().filter(|station| !station.rows.is_empty()) {
                let values = station.values(&own);
                for row in &station.rows {
                    gradient.clear();
                    gradient.resize(own.len(), Vec3::zeros());
                    if row.strictness != Strictness::AtMostZero || residuals[self.strictness.len()] > 0.0 {
                        station.add_gradient(row, &values, &mut gradient);
                    }
                    gradient.iter().for_each(|vector| self.jacobian.extend(&vector.as_slice()[..self.dim]));
                    self.strictness.push(row.strictness);
                }
            }
        }
        let blocks = blocks(clusters, &self.jacobian, self.dim).map(|(cluster, rows)| (cluster.nodes.as_slice(), rows));
        Ok((dot(&residuals, &residuals).is_finite() && self.equations.factorize(blocks)?).then_some(residuals))
    }

    fn residuals(&self, clusters: &[Cluster], moves: &[f64]) -> Result<List<f64>> {
        let (moves, mut own, mut residuals) =
            (self.vectors(moves), List::new(), List::with_capacity(self.strictness.len()));
        for cluster in clusters.iter().filter(|cluster| !cluster.stations.is_empty()) {
            self.progress.tick()?;
            cluster.gather(&moves, &mut own);
            cluster.stations.iter().for_each(|station| station.residuals(&own, &mut residuals));
        }
        Ok(residuals)
    }

    fn merit(&self, moves: &[f64], residuals: &[f64]) -> f64 {
        let costs = residuals.iter().zip(&self.strictness).map(|(&residual, strictness)| strictness.cost(residual));
        dot(moves, moves) + costs.sum::<f64>()
    }

    fn keep_exact(&self, residuals: &mut [f64]) {
        let others =
            residuals.iter_mut().zip(&self.strictness).filter(|(_, strictness)| **strictness != Strictness::Exact);
        others.for_each(|(residual, _)| *residual = 0.0);
    }

    fn foresee(&self, clusters: &[Cluster], residuals: &[f64], uphill: &[f64]) -> List<f64> {
        let rows = residuals.iter().zip(self.changes(clusters, uphill)).zip(&self.strictness);
        let mut squares = rows.map(|((was, change), strictness)| strictness.cost(was - change));
        clusters.iter().map(|cluster| squares.by_ref().take(cluster.row_count()).sum()).collect()
    }

    /// `J step`.
    fn changes(&self, clusters: &[Cluster], step: &[f64]) -> List<f64> {
        let (mut changes, mut own) = (List::with_capacity(self.strictness.len()), List::new());
        for (cluster, rows) in blocks(clusters, &self.jacobian, self.dim) {
            own.clear();
            own.extend(cluster.nodes.iter().flat_map(|node| &step[node * self.dim..][..self.dim]));
            changes.extend((0..cluster.row_count()).map(|row| dot(&rows[row * own.len()..][..own.len()], &own)));
        }
        changes
    }

    /// Adds `Jᵀ residuals` to `sum`.
    fn add_transposed(&self, clusters: &[Cluster], residuals: &[f64], sum: &mut [f64]) {
        let (mut residuals, mut own) = (residuals.iter(), List::new());
        for (cluster, rows) in blocks(clusters, &self.jacobian, self.dim) {
            let width = cluster.nodes.len() * self.dim;
            own.clear();
            own.resize(width, 0.0);
            for (row, residual) in residuals.by_ref().take(cluster.row_count()).enumerate() {
                own.iter_mut().zip(&rows[row * width..]).for_each(|(sum, value)| *sum += value * residual);
            }
            for (node, part) in cluster.nodes.iter().zip(own.chunks_exact(self.dim)) {
                sum[node * self.dim..].iter_mut().zip(part).for_each(|(sum, value)| *sum += value);
            }
        }
    }

    fn vectors(&self, flat: &[f64]) -> List<Vec3> {
        flat.chunks_exact(self.dim).map(|v| Vec3::new(v[0], v[1], v.get(2).copied().unwrap_or(0.0))).collect()
    }
}

/// Each cluster with its rows of the Jacobian.
fn blocks<'c>(
    clusters: &'c [Cluster],
    mut jacobian: &'c [f64],
    dim: usize,
) -> impl Iterator<Item = (&'c Cluster, &'c [f64])> + Clone {
    clusters.iter().map(move |cluster| {
        let rows;
        (rows, jacobian) = jacobian.split_at(cluster.row_count() * cluster.nodes.len() * dim);
        (cluster, rows)
    })
}
