//! One step towards the fairest surface that meets the sides, by Levenberg and Marquardt's method.
//!
//! Only the move along the normal counts, and the trims slide to stay under the sides. So the surface need only hold
//! the sides, whatever their parameters, and few control points do.

use super::graph::{Functions, Graph, Series};
use super::grid::Grid;
use super::hole::lengths;
use super::objective::{Objective, State};
use super::settings::*;
use crate::brep::Sheet;
use crate::cholesky::{Block, Cholesky};
use crate::error::Result;
use crate::eval::Products;
use crate::geometry::{Net, Site, Surface, Vec3};
use crate::memory::{List, list};
use crate::progress::Progress;

/// What stays the same while the knots do.
pub(super) struct Stage<'a> {
    pub grid: Grid,
    pub objective: &'a Objective<'a>,
    pub progress: &'a Progress<'a>,
    pub bending: List<Block>,
    pub sites: List<Site>,
}

/// The equations of a step. Each control point has an unknown for each of some ways, which is its move in that
/// direction.
struct Equations<'a> {
    stage: &'a Stage<'a>,
    /// As `[way][control point]`.
    directions: &'a [List<Vec3>],
    /// For each pair of spans, the same as `[way][axis]`; and its rows, each with its residual as a last entry.
    cells: List<(List<[Functions; 3]>, List<f64>)>,
}

impl<'a> Equations<'a> {
    fn new(stage: &'a Stage<'a>, directions: &'a [List<Vec3>]) -> Self {
        let way = |block: &Block, own: &[Vec3]| {
            [0, 1, 2].map(|axis| Functions::from_fn(|k, _| block.columns.get(k).map_or(0.0, |&point| own[point][axis])))
        };
        let cell = |block: &Block| (directions.iter().map(|own| way(block, own)).collect(), List::new());
        Self { stage, directions, cells: stage.bending.iter().map(cell).collect() }
    }

    /// Asks that the derivatives of the height at a point lose their `residuals`, and at the price of `hold` that the
    /// point does not slide.
    fn add(&mut self, uv: [f64; 2], graph: &Graph, residuals: &[f64], weights: &Series, hold: f64) {
        let (cell, functions) = self.stage.grid.functions(uv);
        let ((ways, rows), size) = (&mut self.cells[cell], self.stage.bending[cell].columns.len());
        let series = graph.charted(&functions);
        let rises: List<_> = ways.iter().map(|way| graph.rises(&series, way)).collect();
        for (entry, factor) in weights.iter().map(|weight| weight.sqrt()).enumerate().filter(|own| own.1 > 0.0) {
            rises.iter().for_each(|own| rows.extend_from_slice(&(own[entry] * factor).as_slice()[..size]));
            rows.push(factor * residuals[entry]);
        }
        for along in graph.axes[..2].iter().filter(|_| hold > 0.0).map(|own| own * hold.sqrt()) {
            for [x, y, z] in ways.iter() {
                rows.extend_from_slice(
                    &functions[0].component_mul(&(x * along.x + y * along.y + z * along.z)).as_slice()[..size],
                );
            }
            rows.push(0.0);
        }
    }

    /// The move of each control point. The bending of the parameter lines has one price, and its change another.
    fn solve(&self, net: &Net, [outside, damping]: [f64; 2]) -> Result<Option<List<Vec3>>> {
        let (ways, count) = (self.directions.len(), net.count());
        let (mut products, mut blocks, mut moves) = (Products::new(), List::new(), list![0.0; ways * count]);
        for (bending, (directions, rows)) in self.stage.bending.iter().zip(&self.cells) {
            let (each, size) = (bending.columns.len(), ways * bending.columns.len());
            let columns = (0..ways).flat_map(|way| bending.columns.iter().map(move |own| own * ways + way));
            let (mut block, mut gram) = (Block::new(columns.collect()), list![0.0; (size + 1).pow(2)]);
            products.add_gram(rows, size + 1, &mut gram);
            let points: List<Vec3> = bending.columns.iter().map(|&own| net.point(own)).collect();
            for (row, (line, gram)) in block.matrix.chunks_exact_mut(size).zip(gram.chunks_exact(size + 1)).enumerate()
            {
                let own = self.directions[row / each][bending.columns[row % each]];
                let stiffnesses = &bending.matrix[row % each * each..][..each];
                line.copy_from_slice(&gram[..size]);
                for (part, [x, y, z]) in line.chunks_exact_mut(each).zip(directions) {
                    let cosines = (x * own.x + y * own.y + z * own.z) * (outside + damping);
                    part.iter_mut().zip(stiffnesses).zip(cosines.as_slice()).for_each(|((sum, a), b)| *sum += a * b);
                }
                let pull: Vec3 = points.iter().zip(stiffnesses).map(|(point, stiffness)| point * *stiffness).sum();
                moves[block.columns[row]] -= gram[size] + outside * pull.dot(&own);
            }
            blocks.push(block);
        }
        let Some(cholesky) = Cholesky::of_blocks(moves.len(), &blocks, self.stage.progress)? else { return Ok(None) };
        cholesky.solve(&mut moves)?;
        let sum = |point: usize| (0..ways).map(|way| self.directions[way][point] * moves[point * ways + way]).sum();
        Ok(moves.iter().all(|own| own.abs() < 1e6).then(|| (0..count).map(sum).collect()))
    }
}

impl Stage<'_> {
    /// The next state and how far the full step goes, in widths; or `None` if no step helps. It adjusts the `damping`.
    ///
    /// A short step moves each control point along its normal. A long one would so crowd the parameters and push the
    /// trims off the surface. So if it `is_long` they move freely.
    pub fn step(&self, state: &State, is_long: bool, damping: &mut f64) -> Result<Option<(State, f64)>> {
        let (net, objective) = (state.surface.net(), self.objective);
        let axes = (0..3).map(|axis| list![Vec3::ith(axis, 1.0); net.count()]);
        let directions: List<_> = if is_long { axes.collect() } else { list![net.control_normals()] };
        let mut equations = Equations::new(self, &directions);
        if !is_long {
            objective.rest.get_or_init(|| state.surface.clone());
        }
        for (site, graph) in state.inside.iter().filter_map(|(site, graph)| Some((site, graph.as_ref()?))) {
            let [heights, weights] = objective.fairness(site, graph);
            equations.add(site.at, graph, &heights, &weights, 0.0);
        }
        self.progress.tick()?;
        let prices = if is_long { LONG_STEP } else { SHORT_STEP };
        let (ties, hold) =
            (objective.ties(state, prices.ties), *damping * prices.sliding * objective.unit / objective.width.powi(2));
        for (index, length) in lengths(&state.stations).into_iter().enumerate() {
            let (uv, miss) = (state.stations[index].uv, &state.misses[index]);
            let Some(graph) = &miss.graph else { continue };
            equations.add(uv, graph, &miss.residuals, &ties[index], hold * length);
        }
        let bending = if objective.wishes.is_smooth() { prices.bending[0] } else { PLAIN_BENDING };
        let Some(moves) = equations.solve(net, [bending, *damping * prices.bending[1]])? else {
            return Ok(None);
        };

        let places = self.sites.iter().map(|site| site.at).chain(state.stations.iter().map(|own| own.uv));
        let (sheet, cost) = (Sheet::new(&state.surface), objective.cost(state, &ties));
        let before: List<_> = places.map(|at| (at, sheet.at::<3>(at))).collect();
        for share in [1.0, 0.5, 0.25, 0.1, 0.03] {
            let points = net.points().zip(&moves).map(|(point, by)| point + by * share);
            let surface = Surface::from_net(Net::of_points(net.bases.clone(), 3, points));
            if let Some(distance) = distance(&before, &Sheet::new(&surface)) {
                let next = State::new(surface, state.stations.clone(), &self.sites);
                if objective.cost(&next, &ties) <= MOST_COST * cost {
                    *damping = (*damping / 2.0).max(1.0);
                    return Ok(Some((next, distance / share / objective.width)));
                }
            }
            *damping *= 4.0;
        }
        Ok(None)
    }
}

/// How far some points have gone, unless the surface has turned or stretched more than a linear step can foresee.
fn distance(before: &[([f64; 2], [Vec3; 3])], next: &Sheet) -> Option<f64> {
    before.iter().try_fold(0.0, |most: f64, &(at, [point, u, v])| {
        let ([now, new_u, new_v], area) = (next.at(at), u.cross(&v));
        ((new_u.cross(&new_v) - area).norm() <= 0.6 * area.norm())
            .then(|| most.max((now - point).dot(&area).abs() / area.norm()))
    })
}
