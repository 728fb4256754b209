//! Why a goal is released. A reason that advises more freedom is given only after a trial with that freedom.

use super::attempt::{Attempt, Fault};
use super::freedom::Freedom;
use super::model::{Model, distinct};
use super::part::Part;
use super::settings::{CUSP, HELPS_CLEARLY, MOST_STALLS, SPIKE};
use super::{grants, members};
use crate::continuity::Seam;
use crate::error::Result;
use crate::memory::List;
use crate::smooth::goal::{Demand, Goal};
use crate::smooth::{Hold, Reason};

/// An order of a goal that needs no attempt to show that it is out of reach, and why. All but locks show at first.
pub(super) fn hopeless(model: &Model, freedom: &Freedom, index: usize, is_first: bool) -> Option<(usize, Reason)> {
    let (goal, task) = (&model.goals[index], model.task);
    let (angle, is_asked) = (goal.start.geometric[1].value, |order: usize| goal.demands[order] == Demand::Meet);
    // A straight sliver would flatten both its neighbours.
    let is_straight_sliver = |piece: usize| {
        model.sliver(piece).is_some_and(|axis| task.nets[piece].bases[axis].count().max(freedom.max_degree + 1) < 3)
    };
    if is_asked(1) && !goal.link.is_parametric(1) && angle > CUSP {
        Some((1, if angle.is_finite() { Reason::WouldDamage } else { Reason::NoNormal }))
    } else if is_asked(2) && goal.link.pieces().any(is_straight_sliver) && !goal.start.holds(&goal.link, 2, &task.gauge)
    {
        Some((2, Reason::TooFewPoints))
    } else if goal.link.pieces().all(|piece| freedom.is_locked[piece]) {
        Some((goal.missed(&goal.start, &task.gauge)?, goal.reason.unwrap_or(Reason::Pinned)))
    } else {
        (is_first && is_asked(2) && ends_in_spike(model, goal)).then_some((2, Reason::NoNormal))
    }
}

/// Whether a seam runs into a tip at which the step in curvature has no bound.
fn ends_in_spike(model: &Model, goal: &Goal) -> bool {
    let task = model.task;
    if task.has_curves() || goal.link.is_parametric(2) || goal.start.tips[1] <= task.gauge.tolerances[2] {
        return false;
    }
    let seam = Seam::new(&goal.link, |piece| task.nets[piece], &task.gauge);
    let length = goal.link.pieces().map(|piece| model.lengths(piece).1).fold(f64::INFINITY, f64::min);
    seam.judged().into_iter().map(|end| seam.terms(end)).any(|[a, b]| (a[2] - b[2]).norm() * length > SPIKE)
}

/// What blocks each of an attempt's faults that nothing more can be granted for.
pub(super) fn of(model: &Model, freedom: &Freedom, part: &Part, faults: &[Fault]) -> Result<List<Reason>> {
    // Control points that have not helped so far need no trial.
    let is_doubtful = |fault: &&Fault| freedom.grants[fault.goal].stalls < MOST_STALLS || fault.is_pressed;
    let mendable = mendable(model, freedom, part, &faults.iter().filter(is_doubtful).cloned().collect::<List<_>>())?;
    let reason = |fault: &Fault| match mendable.binary_search(&fault.goal) {
        Ok(_) if fault.is_pressed => Reason::DeviationLimit,
        Ok(_) => Reason::TooFewPoints,
        Err(_) if !fault.excess.is_finite() => Reason::NoNormal,
        Err(_) if is_held(model, fault.goal) => Reason::Pinned,
        Err(_) => Reason::WouldDamage,
    };
    Ok(faults.iter().map(reason).collect())
}

/// The goals, rising, whose faults clearly shrink in a trial with more control points and no deviation limit.
fn mendable(model: &Model, freedom: &Freedom, part: &Part, faults: &[Fault]) -> Result<List<usize>> {
    if faults.is_empty() {
        return Ok(List::new());
    }
    let near = faults.iter().flat_map(|fault| freedom.around(model, fault.goal, 1));
    let near = distinct(near.filter(|&piece| part.slot(piece).is_some()));
    let is_inside = |piece: usize| near.binary_search(&piece).is_ok() || part.slot(piece).is_none();
    let generous = grants::generous(model, freedom, part, faults);
    let trial = members::part(model, &generous, &near, |goal| model.goals[goal].link.pieces().all(is_inside))?;
    let attempt = Attempt::new(model, &trial)?;
    // A trial that the time limit cut short shows nothing.
    model.task.progress.tick()?;
    let Some(attempt) = attempt else { return Ok(List::new()) };
    let is_mended = |fault: &&Fault| {
        let is_harmed = model.goals[fault.goal].link.pieces().any(|piece| attempt.harmed.contains(&piece));
        let left =
            attempt.faults.binary_search_by_key(&fault.goal, |left| left.goal).map(|place| &attempt.faults[place]);
        !is_harmed
            && left.ok().is_none_or(|left| left.order > fault.order || left.excess < HELPS_CLEARLY * fault.excess)
    };
    Ok(distinct(faults.iter().filter(is_mended).map(|fault| fault.goal)))
}

/// Whether the caller holds anything but the ends on a goal's pieces, or beside them.
fn is_held(model: &Model, goal: usize) -> bool {
    let options = model.task.options;
    let mut beside = model.goals[goal].link.pieces().flat_map(|piece| model.with_neighbours(piece));
    Hold { ends: false, ..options.hold } != Hold::NOTHING
        || options.keep_far_ends.is_some()
        || beside.any(|piece| model.pins.has_any(piece))
}
