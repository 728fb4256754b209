//! The rounds of attempts.
//!
//! At first only the pieces beside a goal that needs work move. Each part is attempted; what falls short gets more
//! freedom or is released, and the part is attempted again. Every round uses something up, and the input itself
//! satisfies what is left at the last, so this ends.

use super::attempt::Attempt;
use super::fallbacks::Fallbacks;
use super::freedom::{Freedom, Grant};
use super::model::Model;
use super::part::{Demanded, Part};
use super::release::{self, Release};
use super::{fast_path, grants, members, reasons};
use crate::continuity::Figures;
use crate::error::Result;
use crate::geometry::Net;
use crate::memory::{Boxed, List, list};
use crate::smooth::Reason;
use crate::smooth::goal::Goal;
use crate::smooth::survey::Task;
use crate::smooth::verdict::Moved;

/// What a round has decided about the goals.
#[derive(Default)]
struct Round {
    number: usize,
    releases: List<Release>,
    /// Creases that their neighbours have flattened.
    flattened: List<usize>,
    /// The last word on the goals of the parts that were attempted.
    figures: List<(usize, Option<Boxed<Figures>>)>,
}

/// What became of an attempt at a part.
enum Ending {
    Solved(List<Option<Moved>>),
    Unchanged,
    Open,
    OutOfTime,
}

/// Moves the pieces to satisfy the `goals`, which stand for the model's own, and releases those that cannot be.
pub(super) fn solve(model: Model, goals: &mut [Goal], mut freedom: Freedom) -> Result<List<Option<Moved>>> {
    let (task, mut fallbacks) = (model.task, Fallbacks::default());
    let (mut moved, mut is_done) = (List::new(), list![false; task.nets.len()]);
    for number in 0.. {
        for index in 0..goals.len() {
            while let Some((order, reason)) = reasons::hopeless(&Model { goals, ..model }, &freedom, index, number == 0)
            {
                goals[index].give_up(order, reason, &task.gauge);
            }
        }
        let (model, mut round, mut is_late) = (Model { goals, ..model }, Round { number, ..Round::default() }, false);
        let mut parts = freedom.parts(&model);
        parts.retain(|moving| moving.iter().any(|&piece| !is_done[piece]));
        let mut left = parts.iter().map(|part| part.len()).sum::<usize>() as f64;
        for moving in &parts {
            // Some of the progress is kept back for the rounds that may follow.
            task.progress.start_stage(0.7 * moving.len() as f64 / (left + 0.3 * moving.len() as f64))?;
            left -= moving.len() as f64;
            let nets = if number == 0 { fast_path::solve(&model, &freedom, moving)? } else { None };
            // Only now, since a long chain needs most of its memory in the fast path.
            moved.resize(task.nets.len(), None);
            moving.iter().for_each(|&piece| (is_done[piece], moved[piece]) = (false, None));
            let mut finish = |piece: usize, result: Option<Moved>| (is_done[piece], moved[piece]) = (true, result);
            if let Some(nets) = nets {
                moving.iter().zip(nets).for_each(|(&piece, net)| finish(piece, Moved::from(task.nets[piece], net)));
                continue;
            }
            match round.attempt(&model, &mut freedom, moving, &mut fallbacks)? {
                Ending::Solved(results) => moving.iter().zip(results).for_each(|(&piece, own)| finish(piece, own)),
                Ending::Unchanged => moving.iter().for_each(|&piece| finish(piece, None)),
                Ending::Open => {}
                Ending::OutOfTime => is_late = true,
            }
        }
        if is_late {
            std::mem::take(&mut fallbacks).apply(&model, &mut moved);
        }
        round.apply(task, goals, &mut freedom, is_late);
        if is_late || parts.iter().flatten().all(|&piece| is_done[piece]) {
            break;
        }
    }
    moved.resize(task.nets.len(), None);
    Ok(moved)
}

impl Round {
    fn attempt(
        &mut self,
        model: &Model,
        freedom: &mut Freedom,
        moving: &[usize],
        fallbacks: &mut Fallbacks,
    ) -> Result<Ending> {
        let (task, is_first) = (model.task, self.number == 0);
        let part = task.progress.within_time(|| {
            grants::grant_first(model, freedom)?;
            members::part(model, freedom, moving, |_| true)
        });
        let Some(part) = part? else { return Ok(Ending::OutOfTime) };
        self.figures.extend(part.goals.iter().map(|goal| (goal.index, None)));
        let Some(attempt) = Attempt::fairest(model, &part, is_first)? else { return Ok(Ending::OutOfTime) };

        let measured = || part.goals.iter().zip(&attempt.figures);
        let gain: usize = measured().map(|(own, figures)| own.goal.gain(figures, &task.gauge)).sum();
        if attempt.is_safe && gain > 0 && task.options.time_limit.is_some() {
            fallbacks.keep(gain, moving, results(&part, attempt.nets.clone()));
        }
        let is_within_tolerance = |own: &Demanded| !Goal { exact: false, ..own.goal.clone() }.needs_work(&task.gauge);
        let is_flattened = |(own, figures): &(&Demanded, &Figures)| {
            own.goal.is_crease_left() && figures.geometric[1].value <= task.options.crease_angle
        };
        Ok(if attempt.is_late {
            Ending::OutOfTime
        } else if !attempt.is_sound() && part.goals.iter().all(is_within_tolerance) {
            // What is within the tolerances is made exact only where that is easy.
            Ending::Unchanged
        } else if !attempt.is_sound() {
            let releases =
                task.progress.within_time(|| release::review(model, freedom, &part, &attempt, self.number))?;
            self.releases.extend(releases.iter().flatten());
            releases.map_or(Ending::OutOfTime, |_| Ending::Open)
        } else if measured().any(|goal| is_flattened(&goal)) {
            self.flattened.extend(measured().filter(is_flattened).map(|(own, _)| own.index));
            Ending::Open
        } else if gain == 0 {
            Ending::Unchanged
        } else {
            self.figures.extend(measured().map(|(own, figures)| (own.index, Some(Boxed::new(figures.clone())))));
            Ending::Solved(results(&part, attempt.nets))
        })
    }

    fn apply(self, task: &Task, goals: &mut [Goal], freedom: &mut Freedom, is_late: bool) {
        self.figures.into_iter().for_each(|(goal, figures)| goals[goal].end = figures);
        for Release { goal, order, reason } in self.releases {
            goals[goal].give_up(order, reason, &task.gauge);
            freedom.grants[goal] = Grant::default();
        }
        self.flattened.into_iter().for_each(|goal| goals[goal].seek_target());
        for goal in goals.iter_mut().filter(|_| is_late) {
            (goal.reason, goal.end) = (goal.reason.or(Some(Reason::TimeLimit)), None);
        }
    }
}

fn results(part: &Part, nets: List<Net>) -> List<Option<Moved>> {
    part.members.iter().zip(nets).map(|(member, net)| Moved::from(&member.net, net)).collect()
}
