//! Giving pieces new shape parameters, and mending the joints that this disturbs.

use std::borrow::Borrow;

use super::goal::{Demand, Goal, Role};
use super::options::{Method, Options, piece};
use super::report::{Reason, Smoothed};
use super::solver::solve;
use super::survey::{Survey, Task};
use super::verdict::Moved;
use crate::continuity::{Figures, Joint, Link, Target};
use crate::error::{Result, ensure};
use crate::geometry::{Curve, Direction, Net, Surface, deviation_or};
use crate::memory::{List, list};

/// Closing a seam may move its patches so many times as far as their new parameters did.
const MOST_EFFECT: f64 = 3.0;

/// New shape parameters for one piece.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reshape<'a> {
    /// The index of the piece.
    pub piece: usize,
    /// Which of a surface's bases changes. [`Direction::U`] for a curve.
    pub direction: Direction,
    /// All the parameters of that basis.
    pub params: &'a [f64],
}

/// Gives curves new shape parameters, and moves control points as little as it can so that every joint keeps the G
/// order that it had, up to the order of its target; with a C target, its C order too. With `joints` as `None`, it finds them.
pub fn reshape_curves(
    curves: &[impl Borrow<Curve>],
    changes: &[Reshape],
    joints: Option<&[Joint]>,
    options: &Options,
) -> Result<Smoothed<Curve>> {
    let nets: List<&Net> = curves.iter().map(|curve| curve.borrow().net()).collect();
    reshape(&nets, changes, joints, options, Curve::from_net)
}

/// [`reshape_curves`] for surfaces.
pub fn reshape_surfaces(
    surfaces: &[impl Borrow<Surface>],
    changes: &[Reshape],
    joints: Option<&[Joint]>,
    options: &Options,
) -> Result<Smoothed<Surface>> {
    let nets: List<&Net> = surfaces.iter().map(|surface| surface.borrow().net()).collect();
    reshape(&nets, changes, joints, options, Surface::from_net)
}

fn reshape<P>(
    nets: &[&Net],
    changes: &[Reshape],
    joints: Option<&[Joint]>,
    options: &Options,
    make_piece: fn(Net) -> P,
) -> Result<Smoothed<P>> {
    let moves_points = matches!(options.method, Method::LeastMovement | Method::LeastDeviation);
    ensure!(moves_points, "options.method must be least movement or least deviation to reshape");
    let input = Task::new(nets, options)?;
    let changed = changed_nets(nets, changes)?;
    input.progress.start_stage(0.05)?;
    let mut survey = input.survey(joints)?;
    let before = input.report(&survey.goals)?;
    input.add_kept(&mut survey, joints.is_some())?;

    let reshaped: List<&Net> = nets.iter().zip(&changed).map(|(&net, new)| new.as_ref().unwrap_or(net)).collect();
    for goal in survey.goals.iter_mut().filter(|goal| goal.role != Role::Keep) {
        *goal = input.as_it_was(goal)?;
    }
    let task = Task { nets: &reshaped, ..input };
    let mut parted = List::new();
    for (index, goal) in survey.goals.iter_mut().enumerate() {
        if goal.link.pieces().any(|piece| changed[piece].is_some()) {
            task.progress.tick()?;
            let was_closed = goal.start.holds(&goal.link, 0, &task.gauge);
            goal.start = Figures::of(&goal.link, |piece| reshaped[piece], &task.gauge);
            task.check_high_order(goal)?;
            parted.extend((was_closed && !goal.start.holds(&goal.link, 0, &task.gauge)).then_some(index));
        }
    }
    let moved = mend(&task, &mut survey, parted, nets)?;
    let mut result = task.conclude(survey.goals, moved, make_piece)?;
    result.report.joints.iter_mut().zip(before.joints).for_each(|(joint, old)| joint.before = old.before);
    Ok(result)
}

/// Solves for the goals. Edges with different parameters along a seam often agree only once both are flattened, however
/// little the parameters differ. So a seam that they have `parted` is given up if closing it moves far more than they did.
fn mend(task: &Task, survey: &mut Survey, mut parted: List<usize>, before: &[&Net]) -> Result<List<Option<Moved>>> {
    loop {
        let mut goals = if parted.is_empty() { List::new() } else { survey.goals.clone() };
        let (moved, mut closed) = (solve(task, survey)?, List::new());
        for &index in &parted {
            let (mut cause, mut effect) = (0.0, 0.0);
            for piece in goals[index].link.pieces() {
                cause = deviation_or(before[piece], task.nets[piece], cause)?;
                effect =
                    moved[piece].as_ref().map_or(Ok(effect), |own| deviation_or(task.nets[piece], &own.net, effect))?;
            }
            if effect <= MOST_EFFECT * cause && survey.goals[index].demands[0] == Demand::Meet {
                closed.push(index);
            } else {
                (0..2).for_each(|order| goals[index].give_up(order, Reason::UnequalSeam, &task.gauge));
            }
        }
        if closed.len() == parted.len() {
            return Ok(moved);
        }
        (survey.goals, parted) = (goals, closed);
    }
}

/// Each piece with its new parameters, if it has any.
fn changed_nets(nets: &[&Net], changes: &[Reshape]) -> Result<List<Option<Net>>> {
    let mut changed: List<Option<Net>> = list![None; nets.len()];
    for (index, change) in changes.iter().enumerate() {
        let net = piece(format_args!("changes[{index}].piece"), change.piece, nets)?;
        let axis = change.direction as usize;
        ensure!(axis < net.axes(), "changes[{index}].direction is v, but a curve has only u");
        let reshaped = changed[change.piece].as_ref().unwrap_or(net).reshaped(axis, change.params);
        changed[change.piece] = Some(reshaped.map_err(|error| error.within(format_args!("changes[{index}]")))?);
    }
    Ok(changed)
}

impl Task<'_> {
    /// The goal to have again what a link has now.
    fn as_it_was(&self, goal: &Goal) -> Result<Goal> {
        let (had, most) = (self.measure(&goal.link, &goal.start, |piece| self.nets[piece]), goal.link.target.order());
        let Some(g_order) = had.g_order.or(had.c_order) else { return Ok(goal.clone().into_kept(&self.gauge)) };
        let has_beta = goal.link.beta.is_some() && goal.start.meets(&goal.link, &self.gauge);
        let c_order = had.c_order.filter(|_| matches!(goal.link.target, Target::C(_))).unwrap_or(0).min(most);
        let link = Link {
            target: if c_order > 0 && c_order >= g_order.min(most) {
                Target::C(c_order)
            } else {
                Target::G(g_order.min(most))
            },
            beta: goal.link.beta.filter(|_| has_beta),
            parametric: c_order,
            ..goal.link.clone()
        };
        let kept = self.goal(link, goal.entry)?;
        // What held only to the tolerances is not made exact for its own sake.
        let exact = kept.exact && kept.start.exact[..=kept.link.order()].iter().all(|&exact| exact);
        Ok(Goal { exact, role: goal.role, ..kept })
    }
}
