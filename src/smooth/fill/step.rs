//! One step towards the fairest surface that meets the sides.
//!
//! Each control point moves along the normal, and the trims slide to stay under the sides. So the surface need only
//! hold the sides, whatever their parameters, and few control points do. Fairness is the curvature and its change,
//! squared and summed over the hole. A plane, a cylinder and a sphere all rest under it.

use super::corners::Wishes;
use super::graph::{Graph, Series};
use super::grid::Grid;
use super::hole::{Station, lengths};
use super::settings::*;
use super::side::largest;
use crate::brep::Sheet;
use crate::cholesky::{Block, Cholesky};
use crate::continuity::{Jet, angle_between};
use crate::error::Result;
use crate::eval::Products;
use crate::geometry::{Net, Site, Surface, Vec3};
use crate::memory::{List, list};
use crate::progress::Progress;

/// The order of each entry of a series, and how often it stands in its tensor.
const ENTRIES: [(usize, f64); 10] =
    [(0, 1.0), (1, 1.0), (1, 1.0), (2, 1.0), (2, 2.0), (2, 1.0), (3, 1.0), (3, 3.0), (3, 3.0), (3, 1.0)];

/// How the fill meets a station.
pub(super) struct Miss {
    graph: Option<Graph>,
    /// By how much each derivative of its height is too large.
    residuals: [f64; 6],
    /// The gap, the angle, and the step in curvature in the worst direction.
    pub figures: [f64; 3],
}

impl Miss {
    pub fn new(surface: &Surface, station: &Station) -> Self {
        let jet = jet(surface, station.uv);
        let (offset, graph) = (jet[0] - station.point, Graph::new(&jet, station.tangent));
        let (mut residuals, mut figures) = ([0.0; 6], [offset.norm(), f64::INFINITY, f64::INFINITY]);
        if let Some(Graph { axes: [x, y, z], height, .. }) = &graph {
            residuals[0] = offset.dot(z);
            if let Some(own) = station.contact {
                let steps =
                    [(3, x, x), (4, x, y), (5, y, y)].map(|(entry, a, b)| height[entry] - a.dot(&(own.form * b)));
                residuals = [residuals[0], own.normal.dot(x), own.normal.dot(y), steps[0], steps[1], steps[2]];
                figures = [figures[0], angle_between(own.normal, *z), largest(steps)];
            }
        }
        Self { graph, residuals, figures }
    }

    /// The fill's own largest curvature there.
    pub fn curvature(&self) -> f64 {
        self.graph.as_ref().map_or(0.0, |own| largest([own.height[3], own.height[4], own.height[5]]))
    }

    /// For each order that is sought, how many times it misses by what is allowed.
    pub fn excesses(&self, wishes: &Wishes, station: &Station) -> [f64; 3] {
        let allowed = wishes.allowed(station);
        std::array::from_fn(
            |order| if order <= wishes.order(station) { self.figures[order] / allowed[order] } else { 0.0 },
        )
    }
}

fn jet(surface: &Surface, uv: [f64; 2]) -> Jet {
    let mut out = [[f64::NAN; 3]; 10];
    // Inside the domain nothing can fail.
    _ = surface.eval(&[uv], 3, out.as_flattened_mut());
    out.map(Vec3::from)
}

/// What stays the same while the knots do.
pub(super) struct Stage<'a> {
    pub grid: Grid,
    wishes: &'a Wishes<'a>,
    progress: &'a Progress<'a>,
    width: f64,
    /// Over less than this a change of curvature costs more than curvature itself.
    length: f64,
    bending: List<Block>,
    sites: List<Site>,
}

impl<'a> Stage<'a> {
    pub fn new(
        grid: Grid,
        stations: &[Station],
        wishes: &'a Wishes<'a>,
        width: f64,
        progress: &'a Progress<'a>,
    ) -> Self {
        let length = width * 1.0 * FAIR_LENGTHS[usize::from(wishes.orders.iter().any(|&order| order > 0))];
        let (bending, sites) = (grid.bending(length), grid.runs(stations, 1).into_iter().flatten().collect());
        Self { grid, wishes, progress, width, length, bending, sites }
    }

    /// The next surface and how far it lies from this one, in widths; or `None` if every step would fold it. `weights`
    /// are those of each station's orders.
    pub fn step(
        &self,
        surface: &Surface,
        stations: &[Station],
        misses: &[Miss],
        weights: &[[f64; 3]],
    ) -> Result<Option<(Surface, f64)>> {
        let (net, normals) = (surface.net(), surface.net().control_normals());
        let size = self.bending[0].columns.len();
        // For each pair of spans its equations, each with its residual as a last entry.
        let mut rows: List<List<f64>> = list![List::new(); self.bending.len()];
        let mut add = |uv: [f64; 2], graph: &Graph, residuals: &[f64], weights: Series| {
            let ((cell, functions), mut rises) = (self.grid.functions(uv), [[0.0; 10]; 36]);
            for ((rise, function), &point) in rises.iter_mut().zip(functions).zip(&self.bending[cell].columns) {
                *rise = graph.rise(&function, normals[point]);
            }
            for (entry, weight) in weights.into_iter().enumerate().filter(|own| own.1 > 0.0) {
                let factor = (weight * ENTRIES[entry].1).sqrt();
                rows[cell]
                    .extend(rises[..size].iter().map(|rise| factor * rise[entry]).chain([factor * residuals[entry]]));
            }
        };
        let (mut energy, mut before) = (0.0, List::new());
        for site in &self.sites {
            let jet = jet(surface, site.at);
            before.push([jet[0], jet[1].cross(&jet[2])]);
            let Some(graph) = Graph::new(&jet, jet[1]) else { continue };
            let area = site.area * jet[1].cross(&jet[2]).norm();
            let weights = ENTRIES.map(|(order, _)| area * [0.0, 0.0, 1.0, self.length.powi(2)][order]);
            energy += (3..10).map(|entry| weights[entry] * ENTRIES[entry].1 * graph.height[entry].powi(2)).sum::<f64>();
            add(site.at, &graph, &graph.height, weights);
        }
        self.progress.tick()?;
        let lengths = lengths(stations);
        let price = PRICE * (energy.min(1e9) + 0.1) / lengths.iter().sum::<f64>();
        for (index, (station, miss)) in stations.iter().zip(misses).enumerate() {
            let (allowed, highest) = (self.wishes.allowed(station), self.wishes.order(station));
            let weight = |order: usize| price * lengths[index] * weights[index][order] / allowed[order].powi(2);
            let weights = ENTRIES.map(|(order, _)| if order <= highest { weight(order) } else { 0.0 });
            miss.graph.iter().for_each(|graph| add(station.uv, graph, &miss.residuals, weights));
        }

        let (mut products, mut blocks, mut moves) = (Products::new(), List::new(), list![0.0; net.count()]);
        for (bending, rows) in self.bending.iter().zip(&rows) {
            let (mut block, mut gram) = (Block::new(bending.columns.clone()), list![0.0; (size + 1).pow(2)]);
            products.add_gram(rows, size + 1, &mut gram);
            let (points, directions): (List<Vec3>, List<Vec3>) = (
                bending.columns.iter().map(|&own| net.point(own)).collect(),
                bending.columns.iter().map(|&own| normals[own]).collect(),
            );
            for (row, line) in block.matrix.chunks_exact_mut(size).enumerate() {
                let (gram, bending, mut pull) =
                    (&gram[row * (size + 1)..], &bending.matrix[row * size..], Vec3::zeros());
                for (column, entry) in line.iter_mut().enumerate() {
                    *entry = gram[column] + OUTSIDE * bending[column] * directions[row].dot(&directions[column]);
                    pull += points[column] * bending[column];
                }
                moves[block.columns[row]] -= gram[size] + OUTSIDE * pull.dot(&directions[row]);
            }
            blocks.push(block);
        }
        let Some(cholesky) = Cholesky::of_blocks(net.count(), &blocks, self.progress)? else { return Ok(None) };
        cholesky.solve(&mut moves)?;
        if !moves.iter().all(|own| own.abs() < 1e6) {
            return Ok(None);
        }
        for share in [1.0, 0.5, 0.25, 0.1, 0.03] {
            let points = (0..net.count()).map(|point| net.point(point) + normals[point] * (share * moves[point]));
            let next = Surface::from_net(Net::of_points(net.bases.clone(), 3, points));
            if let Some(distance) = self.distance(&before, &Sheet::new(&next)) {
                return Ok(Some((next, distance / share / self.width)));
            }
        }
        Ok(None)
    }

    /// How far the sites have gone, unless the surface has turned or stretched more than a linear step can foresee.
    fn distance(&self, before: &[[Vec3; 2]], next: &Sheet) -> Option<f64> {
        self.sites.iter().zip(before).try_fold(0.0, |most: f64, (site, [point, area])| {
            let [now, u, v] = next.at(site.at);
            ((u.cross(&v) - area).norm() <= 0.6 * area.norm()).then(|| most.max((now - point).norm()))
        })
    }
}
