//! The solver, for curves and surfaces of every family. `docs/solver.md` explains the method.

mod attempt;
mod cluster;
mod contact;
mod elimination;
mod faces;
mod fallbacks;
mod fast_path;
#[cfg(test)]
mod fixtures;
mod freedom;
mod grants;
mod guard;
mod holds;
mod members;
mod model;
mod objective;
mod part;
mod peaks;
mod problem;
mod reasons;
mod refine;
mod release;
mod residuals;
mod rounds;
mod settings;
mod slivers;
mod stations;
mod step;
mod structure;
mod system;
mod tidy;
mod unknowns;
mod weights;
mod welds;
mod window;

use super::goal::{Goal, Role};
use super::pins::Pins;
use super::report::Reason;
use super::survey::{Survey, Task};
use super::verdict::Moved;
use crate::error::Result;
use crate::memory::List;
pub(super) use faces::{Faces, solve_faces};
use freedom::Freedom;
use model::{Model, distinct};
use settings::{MOST_RINGS, SMALL_MODEL};

/// The goals as they ended, and what became of each piece.
type Solution = (List<Goal>, List<Option<Moved>>);

/// Moves the pieces to satisfy the goals, and gives up, with a reason, those that cannot be.
pub(super) fn solve(task: &Task, survey: &mut Survey) -> Result<List<Option<Moved>>> {
    let (Survey { goals, joined }, pins) = (survey, &Pins::new(task.options.pins, task.nets));
    let (incidence, slivers) = &slivers::bridge(task, goals)?;
    let (model, freedom) = (Model { task, goals: &[], incidence, joined, pins, slivers }, Freedom::new(task, pins));
    if task.nets.iter().map(|net| net.count()).sum::<usize>() > SMALL_MODEL {
        return rounds::solve(model, goals, freedom);
    }
    let moved;
    (*goals, moved) = no_worse_than_with_less(&Model { goals, ..model }, &freedom)?;
    Ok(moved)
}

/// Solves with a freedom, and reaches every joint that the next smaller one does. Where joints compete, more control
/// points can tip the balance; then the joints round a lost one are released as they were with fewer.
fn no_worse_than_with_less(model: &Model, freedom: &Freedom) -> Result<Solution> {
    let solve = |mut goals: List<Goal>| rounds::solve(*model, &mut goals, freedom.clone()).map(|moved| (goals, moved));
    let falls_short = |goal: &Goal| goal.role == Role::Smooth && goal.reason.is_some();
    let is_late = |solution: &Solution| solution.0.iter().any(|goal| goal.reason == Some(Reason::TimeLimit));
    let (mut goals, mut rich) = (List::from(model.goals), solve(model.goals.into())?);
    let is_doubtful = rich.0.iter().any(|goal| falls_short(goal) && goal.reason != Some(Reason::NoNormal));
    let may_go_on = is_doubtful && !is_late(&rich) && !model.is_work_spent();
    let Some(less) = freedom.next_smaller(model).filter(|_| may_go_on) else { return Ok(rich) };
    let poor = no_worse_than_with_less(model, &less)?;
    for rings in 0..=MOST_RINGS {
        let lost = distinct((0..goals.len()).filter(|&goal| falls_short(&rich.0[goal]) && !falls_short(&poor.0[goal])));
        if lost.is_empty() {
            return Ok(rich);
        } else if model.is_work_spent() {
            let shortfalls = |solution: &Solution| solution.0.iter().filter(|goal| falls_short(goal)).count();
            return Ok(if shortfalls(&poor) < shortfalls(&rich) { poor } else { rich });
        } else if rings == MOST_RINGS {
            break;
        }
        let near = lost.iter().flat_map(|&goal| freedom.around(model, goal, rings));
        for index in near.flat_map(|piece| model.goals_of(piece)).filter(|&goal| poor.0[goal].reason.is_some()) {
            goals[index] = Goal { end: None, ..poor.0[index].clone() };
        }
        rich = solve(goals.clone())?;
    }
    Ok(poor)
}

#[cfg(test)]
mod tests {
    use super::fixtures::{cubic, kinked_pair};
    use super::*;
    use crate::Target;
    use crate::smooth::Options;

    #[test]
    fn with_its_work_spent_a_call_still_mends_what_one_attempt_can() {
        let nets = kinked_pair([cubic(4), cubic(4)]);
        let reason = |max_deviation: Option<f64>, work: usize| {
            let (nets, options) =
                (nets.each_ref(), Options { target: Target::G(1), max_deviation, ..Options::default() });
            let task = Task::new(&nets, &options).unwrap();
            let mut survey = task.survey(None).unwrap();
            task.progress.add_work(work);
            solve(&task, &mut survey).unwrap();
            survey.goals[0].reason
        };
        assert_eq!(reason(None, usize::MAX), None);
        assert_eq!(reason(Some(1e-6), usize::MAX), Some(Reason::NotConverged));
        assert_eq!(reason(Some(1e-6), 0), Some(Reason::DeviationLimit));
    }
}
