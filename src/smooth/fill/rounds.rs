//! The loop of a fill: steps until the surface rests, then finer knots where it misses.

use super::attempt::Attempt;
use super::corners::Wishes;
use super::first::{Closeness, first_surface};
use super::grid::{Grid, refined};
use super::hole::{Station, lengths};
use super::layout::lay_out;
use super::objective::{Objective, State};
use super::settings::*;
use super::step::Stage;
use crate::error::Result;
use crate::geometry::Surface;
use crate::memory::List;
use crate::progress::Progress;

/// The fairest surface that meets the wishes, or the nearest to that. `limits` are the degree, and the most spans in a
/// direction.
pub(super) fn fair(
    wishes: &Wishes,
    stations: &[Station],
    limits: [usize; 2],
    progress: &Progress,
) -> Result<Option<Attempt>> {
    let mut stations = List::from(stations);
    let layout = lay_out(&mut stations, wishes.orders);
    let closeness = Closeness::rough(layout.width, wishes.is_smooth());
    let Some(surface) = first_surface(&stations, wishes.orders, (layout, closeness), limits, progress)? else {
        return Ok(None);
    };
    let sites = Grid::of(&surface).sites(&stations);
    let mut state = State::new(surface, stations, &sites);
    let objective = Objective::new(&state, wishes, layout.width);
    let mut surface = if wishes.orders.contains(&2) {
        fine_enough(state.surface, objective.length, limits[1])?
    } else {
        state.surface
    };
    let (mut best, mut idle, mut stations): (Option<Attempt>, _, _) = (None, 0, state.stations);
    for round in 0..MOST_ROUNDS {
        let grid = Grid::of(&surface);
        stations = wishes.hole.divided(&stations, |a, b| grid.spans_between(a.uv, b.uv) > SPANS_BETWEEN);
        let (bending, sites) = (grid.bending(objective.length), grid.sites(&stations));
        state = State::new(surface, stations, &sites);
        let stage = Stage { grid, objective: &objective, progress, bending, sites };
        // With no side to be smooth to, the first surface has its shape already.
        let is_late = progress.within_time(|| settle(&stage, &mut state, round == 0 && wishes.is_smooth()))?.is_none();
        progress.advance(0.2)?;

        let crumples = objective.crumples(&state);
        let now = Attempt { crumples, ..Attempt::new(state.surface, &state.stations, wishes) };
        let is_better = best.as_ref().is_none_or(|best| now.beats(best));
        idle = if is_better { 0 } else { idle + 1 };
        let is_hopeless = idle >= IDLE_ROUNDS || now.folds && round > 0 || now.crumples && round >= CRUMPLED_ROUNDS;
        let worst: List<f64> = now.excesses.iter().map(|own| own[0].max(own[1]).max(own[2])).collect();
        let is_done = is_late || is_hopeless || now.shortfall() == 0.0;
        let finer = if is_done { None } else { refined(&now.surface, &now.stations, &worst, limits[1])? };
        stations = now.stations.clone();
        best = if is_better { Some(now) } else { best }.map(|best| Attempt { is_late, ..best });
        let Some(finer) = finer else { break };
        surface = finer;
        stations.iter_mut().flat_map(|own| &mut own.weights).for_each(|own| *own = own.powf(DECAY));
    }
    Ok(best)
}

/// The last resort: a surface that only meets the sides, with each station held where the layout put it.
pub(super) fn plain(
    wishes: &Wishes,
    stations: &[Station],
    limits: [usize; 2],
    progress: &Progress,
) -> Result<Option<Attempt>> {
    let step = lengths(stations).iter().sum::<f64>() / MOST_OWN_STATIONS as f64;
    let too_far = |a: &Station, b: &Station| (b.point - a.point).norm() > step || a.tangent.dot(&b.tangent) < 0.998;
    let mut stations = wishes.hole.divided(stations, too_far);
    let (layout, closeness) =
        (lay_out(&mut stations, wishes.orders), Closeness::exact(AIM * wishes.hole.tolerances[0]));
    let surface = first_surface(&stations, wishes.orders, (layout, closeness), limits, progress)?;
    Ok(surface.map(|surface| Attempt::new(surface, &stations, wishes)))
}

/// The same surface with spans short enough for a curvature to die away within a `length`.
fn fine_enough(surface: Surface, length: f64, most_spans: usize) -> Result<Surface> {
    let [us, vs] = surface.net().bases.each_ref().map(|basis| {
        let long = basis.breaks().windows(2).filter(|span| span[1] - span[0] > LONGEST_SPAN * length);
        long.map(|span| span[0].midpoint(span[1]))
            .take(most_spans.saturating_sub(basis.span_count()))
            .collect::<List<_>>()
    });
    if us.is_empty() && vs.is_empty() || surface.net().count() > MOST_FIRST_POINTS / 2 {
        return Ok(surface);
    }
    fine_enough(Surface::from_net(surface.net().with_knots(0, &us)?.with_knots(1, &vs)?), length, most_spans)
}

/// Steps until the sides are met, or it is plain that these knots will not do.
fn settle(stage: &Stage, state: &mut State, mut is_long: bool) -> Result<()> {
    let (mut last, mut damping) = (f64::INFINITY, 1.0);
    for step in 1..=MOST_STEPS {
        let Some((next, distance)) = stage.step(state, is_long, &mut damping)? else {
            if is_long {
                (is_long, damping) = (false, 1.0);
                continue;
            }
            break;
        };
        *state = next;
        let excesses = state.excesses(stage.objective.wishes);
        let worst = excesses.iter().flatten().copied().fold(0.0, f64::max);
        if worst <= 1.0 && distance < SETTLED {
            break;
        } else if is_long {
            is_long = distance > LONG && step < MOST_LONG_STEPS;
            continue;
        }
        // As in smoothing, a tie's weight rises while it fails.
        for (station, excesses) in state.stations.iter_mut().zip(&excesses) {
            for ((weight, excess), most) in station.weights.iter_mut().zip(excesses).zip(MOST_WEIGHTS) {
                *weight = (*weight * (excess / AIM).powi(2).clamp(1.0, MOST_RISE)).min(most);
            }
        }
        // It goes on only if one more step like the last would do.
        if distance < LONG && (worst > OUT_OF_REACH || worst * worst > std::mem::replace(&mut last, worst)) {
            break;
        }
    }
    Ok(())
}
