//! The loop of a fill: steps until the surface rests, then finer knots where it misses.

use super::corners::Wishes;
use super::first::first_surface;
use super::grid::Grid;
use super::hole::{Station, lengths};
use super::layout::{crosses_itself, lay_out};
use super::settings::*;
use super::step::{Miss, Stage};
use crate::brep::Sheet;
use crate::construct::refitted;
use crate::error::Result;
use crate::geometry::{Surface, Vec3};
use crate::memory::{List, list};
use crate::progress::Progress;

/// A surface for a hole, from its centre and in units of its size.
pub(super) struct Attempt {
    pub surface: Surface,
    pub stations: List<Station>,
    /// For each station and order, how many times it misses by what is allowed.
    pub excesses: List<[f64; 3]>,
    pub folds: bool,
    /// Whether the time ran out.
    pub is_late: bool,
}

impl Attempt {
    /// Whether it could be sewn in.
    pub fn is_sound(&self) -> bool {
        !self.folds && self.excesses.iter().all(|own| AIM * own[0] <= 1.0 - TRIM_FIT)
    }

    /// How far it is from its aims, all round. It is 0 if it meets them.
    pub fn shortfall(&self) -> f64 {
        let over = |own: &[f64; 3]| own.iter().map(|excess| excess.clamp(1.0, 1e6).ln()).sum::<f64>();
        self.excesses.iter().zip(lengths(&self.stations)).map(|(own, length)| over(own) * length).sum()
    }

    /// Whether it is clearly nearer its aims than another.
    pub fn beats(&self, other: &Self) -> bool {
        let (own, theirs) = ((!self.folds, self.is_sound()), (!other.folds, other.is_sound()));
        own > theirs || own == theirs && self.shortfall() < HELPS * other.shortfall()
    }
}

/// `limits` are the degree, and the most spans in a direction.
pub(super) fn attempt(
    wishes: &Wishes,
    stations: &[Station],
    limits: [usize; 2],
    progress: &Progress,
) -> Result<Option<Attempt>> {
    let mut stations = List::from(stations);
    let layout = lay_out(&mut stations, wishes.orders);
    let Some(mut surface) = first_surface(&stations, wishes.orders, layout, limits, progress)? else { return Ok(None) };
    let (mut best, mut idle): (Option<Attempt>, _) = (None, 0);
    for _ in 0..MOST_ROUNDS {
        let grid = Grid { bases: surface.net().bases.clone() };
        stations = wishes.hole.divided(&stations, |a, b| grid.spans_between(a.uv, b.uv) > SPANS_BETWEEN);
        let mut misses = meet(&surface, &mut stations);
        let stage = Stage::new(grid, &stations, wishes, layout.width, progress);
        let excesses = |stations: &[Station], misses: &[Miss]| -> List<[f64; 3]> {
            stations.iter().zip(misses).map(|(station, miss)| miss.excesses(wishes, station)).collect()
        };
        let (mut weights, mut is_late) = (list![[1.0; 3]; stations.len()], false);
        let mut last = f64::INFINITY;
        for step in 0..MOST_STEPS {
            let next = progress.within_time(|| stage.step(&surface, &stations, &misses, &weights))?;
            is_late = next.is_none();
            let Some((next, distance)) = next.flatten() else { break };
            (misses, surface) = (meet(&next, &mut stations), next);
            let now = excesses(&stations, &misses);
            let worst = now.iter().flatten().fold(0.0, |most: f64, &own| most.max(own));
            if distance > SETTLED {
                continue;
            }
            // As in smoothing, a tie's weight rises while it fails. That is worth it only while it helps.
            if worst <= 1.0
                || worst > 3.0 && worst < 30.0 * 1e9 && distance < SETTLED
                || worst > 0.9 * std::mem::replace(&mut last, worst)
            {
                break;
            }
            weights
                .as_flattened_mut()
                .iter_mut()
                .zip(now.as_flattened())
                .for_each(|(weight, own)| *weight *= (own / 0.6).max(1.0).powi(2));
        }
        progress.advance(0.2)?;
        let (excesses, folds) = (excesses(&stations, &misses), folds(&stage.grid, &surface, &stations));
        let worst: List<f64> = excesses.iter().map(|own| own[0].max(own[1]).max(own[2])).collect();
        let now = Attempt { surface: surface.clone(), stations: stations.clone(), excesses, folds, is_late };
        let is_done = is_late || now.shortfall() == 0.0;
        idle += 1;
        if best.as_ref().is_none_or(|best| now.beats(best)) {
            (best, idle) = (Some(now), 0);
        }
        best.iter_mut().for_each(|best| best.is_late = is_late);
        let finer =
            if is_done || idle >= IDLE_ROUNDS { None } else { stage.grid.refined(&stations, &worst, limits[1])? };
        let Some(Grid { bases }) = finer.filter(|finer| finer.count() <= MOST_POINTS) else { break };
        let Some(net) = refitted(surface.net(), bases, progress)? else { break };
        surface = Surface::from_net(net);
    }
    Ok(best)
}

/// Slides the stations to their feet on a surface.
fn meet(surface: &Surface, stations: &mut [Station]) -> List<Miss> {
    let sheet = Sheet::new(surface);
    stations.iter_mut().for_each(|station| station.uv = sheet.descend(station.point, station.uv).0);
    stations.iter().map(|station| Miss::new(surface, station)).collect()
}

/// Whether the normal flips from one point to the next, inside the hole or round it; or the trims cross.
fn folds(grid: &Grid, surface: &Surface, stations: &[Station]) -> bool {
    let sheet = Sheet::new(surface);
    let flips = |run: &mut dyn Iterator<Item = [f64; 2]>| {
        let normals: List<Vec3> = run.map(|uv| sheet.at(uv)).map(|[_, u, v]| u.cross(&v).normalize()).collect();
        !normals.windows(2).all(|pair| pair[0].dot(&pair[1]) > 0.5)
    };
    // The ends of two sides may overlap a little.
    let inner = stations.iter().filter(|own| own.share > 0.0 && own.share < 1.0);
    flips(&mut stations.iter().map(|own| own.uv))
        || grid.runs(stations, 2).iter().any(|run| flips(&mut run.iter().map(|site| site.at)))
        || crosses_itself(&inner.step_by(1 + stations.len() / 200).map(|own| own.uv).collect::<List<_>>())
}
