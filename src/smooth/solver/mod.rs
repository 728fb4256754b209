//! The solver, for curves and surfaces of every family. `docs/solver.md` explains the method.

mod attempt;
mod body;
mod caution;
mod conditions;
mod conflict;
mod contact;
mod descent;
mod energies;
mod fallback;
mod freedom;
mod give_up;
mod holds;
mod jacobian;
mod part;
mod plan;
mod planes;
mod prepare;
mod problem;
mod pursuit;
mod reason;
mod refinement;
mod remedy;
mod ripple;
mod stages;
mod station;
mod trouble;
mod unknowns;
mod weak_spots;

use super::goal::{Demand, Goal, Role};
use super::pins::Pins;
use super::survey::Task;
use crate::geometry::Net;
use crate::memory::List;
pub(super) use plan::solve;

/// What an attempt reads and does not change.
struct Job<'a> {
    task: &'a Task<'a>,
    goals: &'a [Goal],
    joined: &'a [[bool; 4]],
    pins: &'a Pins,
}

impl Job<'_> {
    /// The pinned points of a piece, rising, on its `net`. Only corners are pinned on a net that has been refined.
    fn pinned_points(&self, piece: usize, net: &Net) -> List<usize> {
        let input = self.task.nets[piece];
        let on_net = |point: usize| {
            let indices = [point / input.bases[1].count(), point % input.bases[1].count()];
            let is_last = |axis: usize| indices[axis] + 1 == input.bases[axis].count();
            let [i, j] = [0, 1].map(|axis| if is_last(axis) { net.bases[axis].count() - 1 } else { indices[axis] });
            net.index(0, i, j)
        };
        self.pins.points(piece).map(on_net).collect()
    }

    /// Whether the caller has left the solver no choice of shape at a joint: its conditions are linear, and either one
    /// side is pinned or a sharp corner is to go. The result is then the caller's construction, and is not guarded.
    fn is_dictated(&self, goal: &Goal) -> bool {
        let is_linear = goal.role == Role::Smooth && goal.demands[1] == Demand::Meet && goal.link.is_parametric(1);
        let is_sharp = goal.start.geometric[1].value > self.task.options.crease_angle;
        is_linear && (is_sharp || goal.link.pieces().any(|piece| self.pins.is_whole(piece)))
    }
}
