//! The loop: the least change with every condition within its limit, by reweighted Gauss-Newton steps.

use super::guard::Guard;
use super::model::is_too_much;
use super::peaks;
use super::problem::{Problem, State};
use super::settings::*;
use super::weights::Condition;
use crate::error::Result;
use crate::geometry::Vec3;

/// What keeps a problem's stations true to the joints that they stand for.
pub(super) trait Audit<'a> {
    /// Moves the stations that follow the pieces, after a step.
    fn follow(&self, _: &mut Problem<'a>, _: &[Vec3]) {}

    /// Measures the joints in full where the steps have settled, and gives stations to the peaks that it finds.
    fn audit(&mut self, problem: &mut Problem<'a>, moves: &[Vec3]) -> Result<()>;

    /// The steps after which to stop, if something sought is still out of reach; and for which the weights wait.
    fn patience(&self) -> [usize; 2] {
        [MOST_STEPS, WAITS]
    }
}

/// Moves `state` as far as the conditions' prices allow, and says whether the last audit found no fault.
pub(super) fn solve<'a>(
    problem: &mut Problem<'a>,
    guard: &mut Guard,
    state: &mut State,
    audit: &mut impl Audit<'a>,
) -> Result<bool> {
    if problem.conditions().any(Condition::is_hopeless) {
        return Ok(false);
    }
    let [patience, most_waits] = audit.patience();
    let mut trend = Trend::new(problem, most_waits);
    let (task, progress) = (problem.part.task, &problem.part.task.progress);
    let work_before = progress.work();
    problem.reweigh();
    for steps in 0..MOST_STEPS {
        progress.advance(0.2)?;
        let (next, has_arrived) = step(problem, state)?;
        if guard.trips(problem, &next.moves, false)? {
            continue;
        }
        let stride = relative_change(&state.moves, &next.moves);
        *state = next;
        audit.follow(problem, &state.moves);
        problem.read(&state.moves)?;
        peaks::of_deviation(problem, &state.moves, false)?;
        let is_weary = steps >= patience || is_too_much(progress.work() - work_before, task);
        match trend.after_step(problem, stride, has_arrived) {
            Course::GoesOn if is_weary && problem.conditions().any(Condition::is_unmet) => {
                return Ok(false);
            }
            Course::GoesOn => continue,
            Course::FallsShort => return Ok(false),
            Course::Settles if guard.trips(problem, &state.moves, true)? => continue,
            Course::Settles => polish(problem, state)?,
        }
        audit.audit(problem, &state.moves)?;
        problem.reweigh();
        if problem.is_at_rest() {
            return Ok(true);
        }
    }
    polish(problem, state)?;
    problem.read(&state.moves)?;
    Ok(false)
}

/// One step, and whether it came near the least cost for these weights. Heavy weights make a narrow, curved valley, so
/// the same factor bends each trial back into it.
fn step(problem: &mut Problem, from: &State) -> Result<(State, bool)> {
    if !problem.factorize(&from.moves)? {
        return Ok((from.clone(), true));
    }
    let start = problem.state(from.values.clone(), false)?;
    let whole = problem.system.descend(&start.values, start.gradient.iter().copied())?;
    let ends = || start.values.iter().zip(&whole);
    let least =
        start.cost - start.gradient.iter().zip(ends()).map(|(slope, (from, to))| slope * (from - to)).sum::<f64>();
    let is_too_long =
        |to: &State| start.moves.iter().zip(&to.moves).any(|(from, to)| (to - from).amax() > problem.longest_step);
    for rest in (0..HALVINGS).map(|halvings| 1.0 - 0.5f64.powi(halvings)) {
        let mut best = problem.state(ends().map(|(from, to)| to - rest * (to - from)).collect(), false)?;
        if is_too_long(&best) {
            continue;
        }
        for _ in 0..CORRECTIONS {
            // Towards the point at which only that rest of the gradient is left.
            let gradient = best.gradient.iter().zip(&start.gradient).map(|(now, first)| now - rest * first);
            let (before, next) = (best.cost, problem.state(problem.system.descend(&best.values, gradient)?, false)?);
            best = if next.cost < before && !is_too_long(&next) { next } else { best };
            if before - best.cost <= CORRECTED * (start.cost - best.cost).abs() {
                break;
            }
        }
        if best.cost < start.cost {
            let has_arrived = best.cost - least <= least.abs();
            return Ok((best, has_arrived));
        }
    }
    Ok((start, true))
}

enum Course {
    GoesOn,
    FallsShort,
    Settles,
}

/// What the last steps have shown.
struct Trend {
    /// The sums of the logarithms of the excesses: of all conditions, and of those that are sought.
    violations: [f64; 2],
    /// For how many steps the weights have waited, and may.
    waits: usize,
    most_waits: usize,
    /// Whether the faults have stopped shrinking, so that the pieces beside them must move too.
    is_stalled: bool,
    /// The stride at which exact conditions count as settled, if there are any.
    settled: Option<f64>,
}

impl Trend {
    fn new(problem: &Problem, most_waits: usize) -> Self {
        let settled = if problem.part.members.iter().all(|member| member.is_plain) { SETTLED_EXACTLY } else { SETTLED };
        let settled = problem.conditions().any(|own| own.is_exact).then_some(settled);
        Self { violations: [f64::INFINITY; 2], waits: 0, most_waits, is_stalled: false, settled }
    }

    /// Sets the weights and the active members for the next step, and says whether there is to be one.
    fn after_step(&mut self, problem: &mut Problem, stride: f64, has_arrived: bool) -> Course {
        self.waits = if has_arrived || self.waits == self.most_waits { 0 } else { self.waits + 1 };
        if self.waits > 0 {
            problem.repeat()
        } else {
            problem.reweigh()
        }
        let unmet = || problem.conditions().filter(|own| own.is_unmet());
        let now = [problem.conditions().map(Condition::violation).sum(), unmet().map(Condition::violation).sum()];
        let before = std::mem::replace(&mut self.violations, now);
        let [improves, sought_improves] = [0, 1].map(|kind| now[kind] < IMPROVES * before[kind]);
        let (has_fault, has_settled) = (now[0] > 0.0, self.waits == 0 && stride < SETTLED_ROUGHLY);
        let was_stalled = std::mem::replace(&mut self.is_stalled, has_fault && !improves);

        if now[1] > 0.0 && !sought_improves && has_settled && unmet().all(|own| own.is_spent && own.is_provisional) {
            return Course::FallsShort;
        } else if has_fault && (improves || stride > SETTLED || !was_stalled) {
            problem.activate_faults();
        } else if !has_fault && self.settled.is_some_and(|settled| stride > settled) {
            problem.repeat();
        } else if problem.is_at_rest() && has_fault {
            return Course::FallsShort;
        } else if problem.is_at_rest() {
            // Exact conditions are polished with the factor of the whole part.
            if self.settled.is_none() || (0..problem.part.members.len()).all(|slot| problem.system.has(slot)) {
                return Course::Settles;
            }
            problem.is_active.fill(true);
        }
        if self.is_stalled {
            problem.activate_neighbours();
        }
        Course::GoesOn
    }
}

/// Removes what is left of the exact conditions' residuals, by the shortest moves.
fn polish(problem: &mut Problem, state: &mut State) -> Result<()> {
    let [factors, solves] = if problem.conditions().any(|own| own.is_exact) { POLISHES } else { [0, 0] };
    for factor in 0..factors {
        problem.is_active.fill(factor > 0);
        if factor > 0 && !problem.factorize(&state.moves)? {
            break;
        }
        let before = state.moves.clone();
        *state = problem.state(state.values.clone(), true)?;
        for _ in 0..solves {
            let next = problem.state(problem.system.descend(&state.values, state.gradient.iter().copied())?, true)?;
            if next.cost >= state.cost {
                break;
            }
            *state = next;
        }
        problem.read(&state.moves)?;
        let is_stuck = factor > 0 && relative_change(&before, &state.moves) < POLISHED / 100.0;
        if is_stuck || problem.conditions().all(|own| !own.is_exact || own.shortfall() < POLISHED) {
            break;
        }
    }
    Ok(())
}

/// The longest change of a move, over the longest move.
fn relative_change(before: &[Vec3], after: &[Vec3]) -> f64 {
    let change = before.iter().zip(after).map(|(before, after)| (after - before).norm()).fold(0.0, f64::max);
    change / after.iter().map(Vec3::norm).fold(f64::MIN_POSITIVE, f64::max)
}
