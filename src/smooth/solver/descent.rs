//! Gauss-Newton steps on `|moves|² + |residuals|²`.
//!
//! Heavy weights make the minimum lie in a narrow, curved valley, which a straight step soon leaves. So each step
//! is bent back into the valley by a few corrections, which reuse the factorisation and cost little.

use super::jacobian::Jacobian;
use super::station::{Cluster, Strictness};
use crate::error::Result;
use crate::geometry::Vec3;
use crate::memory::{List, list};
use crate::smooth::normal_equations::{NormalEquations, dot};
use crate::smooth::progress::Progress;

/// Corrections of one step, at most.
const CORRECTIONS: usize = 4;
/// Slack rows are switched so many times in one step; in the second half only on, so that they cannot cycle.
const SWITCHINGS: usize = 6;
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
    jacobian: Jacobian,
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
            jacobian: Jacobian::new(dim),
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
        let none = Step { length: 0.0, promise: 0.0 };
        let Some(residuals) = self.linearise(clusters)? else { return Ok(none) };
        let Some(uphill) = self.uphill(clusters, &residuals)? else { return Ok(none) };
        let (start, changes) = (self.merit(&self.moves, &residuals), self.jacobian.times(clusters, &uphill));
        self.forecast = self.foresee(clusters, &residuals, &changes);
        let promise = self.expected_gain(&residuals, &uphill, &changes, 1.0) / start.max(f64::MIN_POSITIVE);
        let mut step = Step { length: longest, promise };
        for _ in 0..SHORTENINGS {
            if step.promise <= 1e-15 || step.promise.is_nan() {
                break;
            }
            let expected = self.expected_gain(&residuals, &uphill, &changes, step.length);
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

    /// The full step, reversed. A slack row that it would run into is made to act, or else every step would end there.
    fn uphill(&mut self, clusters: &[Cluster], residuals: &[f64]) -> Result<Option<List<f64>>> {
        let mut tries = 0;
        loop {
            let mut uphill = self.moves.clone();
            self.jacobian.add_transposed(clusters, residuals, &mut uphill);
            self.equations.solve(&mut uphill)?;
            tries += 1;
            if tries > SWITCHINGS
                || !self.jacobian.switch_slack_rows(clusters, residuals, &uphill, tries <= SWITCHINGS / 2)
            {
                let gains =
                    || self.expected_gain(residuals, &uphill, &self.jacobian.times(clusters, &uphill), 1.0) > 0.0;
                if tries == 1 || tries > SWITCHINGS + 1 || gains() {
                    return Ok(Some(uphill));
                }
                // The rows have not settled. Without any of them, at least a short step leads downhill.
                self.jacobian.switch_off_slack_rows();
                tries = SWITCHINGS + 1;
            }
            if !self.equations.factorize(self.jacobian.blocks(clusters))? {
                return Ok(None);
            }
        }
    }

    /// By how much the linear model falls over a share of the step. Summed term by term, so that a small gain shows.
    fn expected_gain(&self, residuals: &[f64], uphill: &[f64], changes: &[f64], length: f64) -> f64 {
        let gain = |was: f64, change: f64| length * change * (2.0 * was - length * change);
        let of_row = |((&was, &change), strictness): ((&f64, &f64), &Strictness)| match strictness {
            Strictness::AtMostZero => strictness.cost(was) - strictness.cost(was - length * change),
            _ => gain(was, change),
        };
        let of_moves = self.moves.iter().zip(uphill).map(|(&was, &change)| gain(was, change));
        of_moves.chain(residuals.iter().zip(changes).zip(&self.jacobian.strictness).map(of_row)).sum()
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
            self.jacobian.add_transposed(clusters, &residuals, &mut change);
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
            let changes = self.jacobian.times(clusters, &step);
            unforeseen.iter_mut().zip(residuals).zip(changes).for_each(|((rest, was), change)| *rest -= was + change);
            let mut bend = list![0.0; step.len()];
            self.jacobian.add_transposed(clusters, &unforeseen, &mut bend);
            self.equations.solve(&mut bend)?;
            step = straight.iter().zip(bend).map(|(straight, bend)| straight - bend).collect();
        }
        Ok(best)
    }

    /// Builds and factorises the normal equations at the present moves. Returns the residuals, if that works.
    fn linearise(&mut self, clusters: &[Cluster]) -> Result<Option<List<f64>>> {
        let residuals = self.residuals(clusters, &self.moves)?;
        self.jacobian.fill(clusters, &self.moves(), &residuals, self.progress)?;
        let is_finite = dot(&residuals, &residuals).is_finite();
        Ok((is_finite && self.equations.factorize(self.jacobian.blocks(clusters))?).then_some(residuals))
    }

    fn residuals(&self, clusters: &[Cluster], moves: &[f64]) -> Result<List<f64>> {
        let (moves, mut own, mut residuals) =
            (self.vectors(moves), List::new(), List::with_capacity(self.jacobian.strictness.len()));
        for cluster in clusters.iter().filter(|cluster| !cluster.stations.is_empty()) {
            self.progress.tick()?;
            cluster.gather(&moves, &mut own);
            cluster.stations.iter().for_each(|station| station.residuals(&own, &mut residuals));
        }
        Ok(residuals)
    }

    fn merit(&self, moves: &[f64], residuals: &[f64]) -> f64 {
        let costs =
            residuals.iter().zip(&self.jacobian.strictness).map(|(&residual, strictness)| strictness.cost(residual));
        dot(moves, moves) + costs.sum::<f64>()
    }

    fn keep_exact(&self, residuals: &mut [f64]) {
        let others = residuals
            .iter_mut()
            .zip(&self.jacobian.strictness)
            .filter(|(_, strictness)| **strictness != Strictness::Exact);
        others.for_each(|(residual, _)| *residual = 0.0);
    }

    fn foresee(&self, clusters: &[Cluster], residuals: &[f64], changes: &[f64]) -> List<f64> {
        let rows = residuals.iter().zip(changes).zip(&self.jacobian.strictness);
        let mut squares = rows.map(|((was, change), strictness)| strictness.cost(was - change));
        clusters.iter().map(|cluster| squares.by_ref().take(cluster.row_count()).sum()).collect()
    }

    fn vectors(&self, flat: &[f64]) -> List<Vec3> {
        flat.chunks_exact(self.dim).map(|v| Vec3::new(v[0], v[1], v.get(2).copied().unwrap_or(0.0))).collect()
    }
}
