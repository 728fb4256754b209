//! The first surface of a fill. It is near the sides and leaves them the right way, and its parameters are even.

use super::graph::Functions;
use super::grid::{Grid, refined};
use super::hole::{Station, lengths};
use super::layout::Layout;
use super::settings::*;
use crate::basis::Basis;
use crate::brep::Sheet;
use crate::cholesky::Cholesky;
use crate::continuity::{angle_between, square_to};
use crate::error::Result;
use crate::geometry::{Net, Surface, Vec3};
use crate::memory::{List, list};
use crate::progress::Progress;

/// A step in the parameters, and the derivative that the surface is to have along it.
type Slope = ([f64; 2], Vec3);

/// How near the sides a first surface comes.
#[derive(Clone, Copy)]
pub(super) struct Closeness {
    gap: f64,
    /// Against its bending, what missing the sides by that gap costs.
    price: f64,
    most_points: usize,
    /// Over less than this a change of its bending costs more than the bending itself.
    length: f64,
}

impl Closeness {
    /// For a start, in a hole of this width.
    pub fn rough(width: f64, is_smooth: bool) -> Self {
        let length = FAIR_LENGTHS[usize::from(is_smooth)] * width / 2.0;
        Self { gap: FIRST_FIT * width, price: FIRST_PRICES[0], most_points: MOST_FIRST_POINTS, length }
    }

    /// For a result, which must follow the smallest bend of a side.
    pub fn exact(gap: f64) -> Self {
        Self { gap, price: PLAIN_PRICE, most_points: MOST_POINTS, length: 0.0 }
    }
}

pub(super) fn first_surface(
    stations: &[Station],
    orders: &[usize],
    (layout, closeness): (Layout, Closeness),
    [degree, most_spans]: [usize; 2],
    progress: &Progress,
) -> Result<Option<Surface>> {
    let [u, v] = layout.extents.map(|extent| {
        let spans = ((2.4 * (extent / layout.width).sqrt()).round() as usize).clamp(1, 6).min(most_spans);
        Basis::clamped(degree, &(0..=spans).map(|span| extent * span as f64 / spans as f64).collect::<List<_>>())
    });
    let mut grid = Grid { bases: [u?, v?] };
    loop {
        let solve = |slopes: &[Option<Slope>]| solve(&grid, stations, slopes, (layout.width, closeness), progress);
        let Some(mut surface) = solve(&list![None; stations.len()])? else { return Ok(None) };
        let slope =
            |index: usize| slope(&Sheet::new(&surface), stations, index).filter(|_| orders[stations[index].rim] > 0);
        let slopes: List<_> = (0..stations.len()).map(slope).collect();
        if slopes.iter().any(Option::is_some) {
            surface = solve(&slopes)?.unwrap_or(surface);
        }
        let sheet = Sheet::new(&surface);
        let excesses: List<f64> =
            stations.iter().map(|own| (sheet.point(own.uv) - own.point).norm() / closeness.gap).collect();
        let is_near = excesses.iter().all(|&own| own <= 1.0);
        match if is_near { None } else { refined(&surface, stations, &excesses, most_spans)? } {
            Some(finer) if finer.net().count() <= closeness.most_points => grid = Grid::of(&finer),
            _ => return Ok(Some(surface)),
        }
    }
}

/// The way in from a station of a surface that only meets the sides, turned about the side into the neighbour's plane.
/// The further it turns the longer the way, as an arc is longer than its chord.
fn slope(flat: &Sheet, stations: &[Station], index: usize) -> Option<Slope> {
    let station = &stations[index];
    let [a, b] = [index.saturating_sub(1), index + 1]
        .map(|own| stations.get(own).filter(|own| own.rim == station.rim).unwrap_or(station).uv);
    let inward = Vec3::new(a[1] - b[1], b[0] - a[0], 0.0).try_normalize(0.0)?;
    let [_, u, v] = flat.at(station.uv);
    let (way, wanted) = (u * inward.x + v * inward.y, station.contact?.normal.cross(&station.tangent));
    let across = square_to(station.tangent, way);
    let turn = angle_between(across, wanted).max(1e-9);
    Some(([inward.x, inward.y], way - across + wanted * across.norm() * (turn / turn.sin()).abs().min(MOST_SPEED)))
}

fn solve(
    grid: &Grid,
    stations: &[Station],
    slopes: &[Option<Slope>],
    (width, closeness): (f64, Closeness),
    progress: &Progress,
) -> Result<Option<Surface>> {
    let (mut blocks, mut forces) = (grid.bending(closeness.length), [0; 3].map(|_| list![0.0; grid.count()]));
    for ((station, slope), length) in stations.iter().zip(slopes).zip(lengths(stations)) {
        let (cell, [value, by_u, by_v]) = grid.functions(station.uv);
        let mut tie = |row: Functions, wanted: Vec3, weight: f64| {
            blocks[cell].add_square(row.as_slice(), weight);
            for (&column, share) in blocks[cell].columns.iter().zip(&row) {
                (0..3).for_each(|axis| forces[axis][column] += weight * share * wanted[axis]);
            }
        };
        tie(value, station.point, closeness.price * length / (width * closeness.gap.powi(2)));
        slope.inspect(|&([u, v], wanted)| tie(by_u * u + by_v * v, wanted, FIRST_PRICES[1] * length / width));
    }
    let Some(cholesky) = Cholesky::of_blocks(grid.count(), &blocks, progress)? else { return Ok(None) };
    forces.iter_mut().try_for_each(|own| cholesky.solve(own))?;
    let points = (0..grid.count()).map(|point| Vec3::from_fn(|axis, _| forces[axis][point]));
    let net = Net::of_points(grid.bases.clone(), 3, points);
    Ok(net.coordinates.iter().all(|own| own.abs() < 1e6).then(|| Surface::from_net(net)))
}
