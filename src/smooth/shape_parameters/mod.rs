//! Reaching targets by the least change of shape parameters, with every control point where it is.
//!
//! Each set of pieces that hang together is fitted. A goal that the fit misses, or that damages a piece, is given
//! up, and the set is fitted again.

mod fit;
mod wishes;

use super::damage::Baseline;
use super::goal::Goal;
use super::pins::Pins;
use super::report::Reason;
use super::survey::{Survey, Task};
use super::verdict::Moved;
use crate::continuity::{Figures, Groups};
use crate::error::{Result, ensure};
use crate::geometry::{Net, deviation};
use crate::memory::{List, list};
use fit::Fit;
use wishes::Wish;

/// After so many fits a set of pieces is left as it was.
const MOST_FITS: usize = 12;

pub(super) fn smooth(task: &Task, survey: &mut Survey) -> Result<List<Option<Moved>>> {
    let fairness = task.options.fairness;
    ensure!(fairness == 0.0, "options.fairness = {fairness} but the shape-parameter method has no movement to trade");
    let pins = Pins::new(task.options.pins, task.nets);
    let is_free: List<bool> = (0..task.nets.len()).map(|piece| !pins.is_whole(piece)).collect();
    let mut moved = list![None; task.nets.len()];
    let sets = sets(&survey.goals, &is_free);
    for (done, (pieces, goals)) in sets.iter().enumerate() {
        task.progress.start_stage(0.9 / (sets.len() - done) as f64)?;
        // A fit is safe only once it is checked, so a set that runs out of time stays as it was.
        match task.progress.within_time(|| fit_set(task, survey, pieces, goals))? {
            Some(nets) => {
                pieces.iter().zip(nets).for_each(|(&piece, net)| moved[piece] = Moved::from(task.nets[piece], net));
            }
            None => goals.iter().for_each(|&goal| _ = survey.goals[goal].reason.get_or_insert(Reason::TimeLimit)),
        }
    }
    for goal in &mut survey.goals {
        let is_pinned = goal.link.pieces().all(|piece| !is_free[piece]);
        goal.reason.get_or_insert(if is_pinned { Reason::Pinned } else { Reason::Method });
    }
    Ok(moved)
}

/// The new nets of one set of pieces, or none if it stays as it was.
fn fit_set(task: &Task, survey: &mut Survey, pieces: &[usize], goals: &[usize]) -> Result<List<Net>> {
    for _ in 0..MOST_FITS {
        if !goals.iter().any(|&goal| survey.goals[goal].needs_work(&task.gauge)) {
            break;
        }
        let joins = goals.iter().map(|&goal| Wish::join(&survey.goals[goal], task));
        let holds = pieces.iter().flat_map(|&piece| Wish::holds(piece, task, &survey.joined));
        let nets = Fit::new(task, pieces, joins.chain(holds).collect()).run()?;
        if !give_up_faults(task, &mut survey.goals, goals, pieces, &nets)? {
            return Ok(nets);
        }
    }
    Ok(List::new())
}

/// The free pieces that hang together, rising, each set with its goals.
fn sets(goals: &[Goal], is_free: &[bool]) -> List<(List<usize>, List<usize>)> {
    let free_pieces = |goal: &Goal| goal.link.pieces().filter(|&piece| is_free[piece]).collect::<List<_>>();
    let mut groups = Groups::new(is_free.len());
    goals.iter().for_each(|goal| free_pieces(goal).windows(2).for_each(|pair| _ = groups.join(pair[0], pair[1])));
    let mut sets = list![(List::new(), List::new()); is_free.len()];
    (0..is_free.len()).for_each(|piece| sets[groups.root(piece)].0.push(piece));
    for (index, goal) in goals.iter().enumerate() {
        free_pieces(goal).iter().take(1).for_each(|&piece| sets[groups.root(piece)].1.push(index));
    }
    sets.retain(|set| !set.1.is_empty());
    sets
}

/// Gives up what `nets` show to be out of reach, and says whether there was any such.
fn give_up_faults(task: &Task, goals: &mut [Goal], own: &[usize], pieces: &[usize], nets: &[Net]) -> Result<bool> {
    let net_of = |piece: usize| pieces.binary_search(&piece).map_or(task.nets[piece], |slot| &nets[slot]);
    let mut harms = list![None; pieces.len()];
    for ((harm, &piece), net) in harms.iter_mut().zip(pieces).zip(nets) {
        task.progress.tick()?;
        if net != task.nets[piece] && Baseline::new(task.nets[piece])?.is_broken(net)? {
            *harm = Some(Reason::WouldDamage);
        } else if let Some(limit) = task.options.max_deviation {
            *harm = (deviation(task.nets[piece], net)? > limit).then_some(Reason::DeviationLimit);
        }
    }
    let slots =
        |goal: &Goal| goal.link.pieces().filter_map(|piece| pieces.binary_search(&piece).ok()).collect::<List<_>>();
    let (mut faults, mut is_faulty) = (List::new(), harms.iter().any(Option::is_some));
    for &index in own {
        task.progress.tick()?;
        // A parameter comes from a formula, so its last digits are not worth a failure.
        let goal = Goal { exact: false, ..goals[index].clone() };
        let figures = Figures::of(&goal.link, net_of, &task.gauge);
        let missed = goal.missed(&figures, &task.gauge);
        is_faulty |= missed.is_some();
        let Some(highest) = goals[index].highest_work(&task.gauge) else { continue };
        let harm = slots(&goal).into_iter().find_map(|slot| harms[slot]).map(|reason| (highest, reason));
        let (order, reason) = missed.map(|order| (order.min(highest), Reason::Method)).or(harm).unzip();
        let excess = order.map(|order| figures.asked(&goal.link, order).value / task.gauge.tolerances[order]);
        faults.push((excess.unwrap_or(-1.0), index, order.unwrap_or(highest), reason));
    }
    // One goal out of reach drags down those beside it, so of several side by side only the worst goes. Where only
    // a goal that was to be kept has suffered, all that need work are suspects.
    let is_blamed = faults.iter().any(|fault| fault.3.is_some());
    faults.retain(|fault| is_faulty && (fault.3.is_some() || !is_blamed));
    faults.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut is_spared = list![false; pieces.len()];
    for (_, index, order, reason) in faults {
        let slots = slots(&goals[index]);
        if slots.iter().all(|&slot| !is_spared[slot]) {
            goals[index].give_up(order, reason.unwrap_or(Reason::Method), &task.gauge);
            slots.into_iter().for_each(|slot| is_spared[slot] = true);
        }
    }
    Ok(is_faulty)
}
