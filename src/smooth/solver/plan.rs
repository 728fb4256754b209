//! Which pieces move, with how much freedom, and for which goals.
//!
//! At first only the pieces beside a goal that needs work move. Each part is attempted; what falls short gets a
//! remedy, and the part is attempted again. Every remedy uses something up, and with every piece locked the input
//! itself satisfies what is left of the goals, so this ends.

use super::attempt::{Attempt, attempt};
use super::body::SPEED_FLOOR;
use super::fallback::Fallback;
use super::freedom::open_handles;
use super::part::{Member, Part};
use super::remedy::Effort;
use super::{Job, planes};
use crate::continuity::Groups;
use crate::error::Result;
use crate::geometry::Net;
use crate::memory::{Boxed, List, list};
use crate::smooth::Reason;
use crate::smooth::chain;
use crate::smooth::damage::Baseline;
use crate::smooth::goal::{Demand, Goal, Incidence};
use crate::smooth::pins::Pins;
use crate::smooth::survey::{Survey, Task};
use crate::smooth::verdict::Moved;

/// What has been decided about a piece.
#[derive(Default)]
pub(super) struct PieceState {
    /// The piece with more control points, if it was given any.
    pub refined: Option<Boxed<Net>>,
    /// The goals for whose sake it was refined since the first attempt, each with what `refined` was before.
    pub loans: List<(usize, Option<Boxed<Net>>)>,
    /// If it moves only for a neighbour's sake, how many pieces away that is; else 0.
    pub ring: usize,
    /// Whether it must not move.
    pub is_locked: bool,
    pub is_cautious: bool,
    pub stiffness: f64,
    /// How far it may move once it is stiff.
    pub leash: Option<f64>,
    /// Whether its part has been solved, and nothing has changed since.
    pub is_done: bool,
}

impl PieceState {
    pub fn locked() -> Self {
        Self { is_locked: true, ..Self::default() }
    }
}

pub(super) struct Plan<'a> {
    pub task: &'a Task<'a>,
    pub goals: &'a mut [Goal],
    pub joined: &'a [[bool; 4]],
    pub pins: Pins,
    pub pieces: List<PieceState>,
    /// For each goal, once any has been in trouble.
    pub efforts: List<Effort>,
    pub fallbacks: List<Fallback>,
    /// For each piece.
    pub moved: List<Option<Moved>>,
    incidence: Incidence,
    /// How many rounds of attempts there have been.
    pub round: usize,
}

/// Moves the pieces to satisfy the goals, and gives up, with a reason, those that cannot be.
pub(in crate::smooth) fn solve(task: &Task, survey: &mut Survey) -> Result<List<Option<Moved>>> {
    let pins = Pins::new(task.options.pins, task.nets);
    let state = |piece: usize| PieceState { is_locked: pins.is_whole(piece), ..PieceState::default() };
    let pieces = (0..task.nets.len()).map(state).collect();
    let incidence = Incidence::new(task.nets.len(), &survey.goals);
    let (efforts, moved) = (List::new(), list![None; task.nets.len()]);
    let mut plan = Plan {
        task,
        goals: &mut survey.goals,
        joined: &survey.joined,
        pins,
        pieces,
        efforts,
        fallbacks: List::new(),
        moved,
        incidence,
        round: 0,
    };
    plan.prepare()?;
    while plan.attempt_all()? || plan.take_up_curvature() {
        plan.round += 1;
    }
    plan.fall_back()?;
    Ok(plan.moved)
}

impl Plan<'_> {
    pub fn goals_of(&self, piece: usize) -> impl Iterator<Item = usize> + '_ {
        self.incidence.goals_of(piece).iter().copied()
    }

    /// The goals of any of these pieces, rising, each once.
    pub fn goals_at(&self, pieces: impl Iterator<Item = usize>) -> List<usize> {
        distinct(distinct(pieces).into_iter().flat_map(|piece| self.goals_of(piece)))
    }

    /// A piece with the freedom that it has now.
    pub fn net(&self, piece: usize) -> &Net {
        self.pieces[piece].refined.as_deref().unwrap_or(self.task.nets[piece])
    }

    pub fn job(&self) -> Job<'_> {
        Job { task: self.task, goals: self.goals, joined: self.joined, pins: &self.pins }
    }

    /// Attempts every part that is not done, and says whether any needs another try.
    fn attempt_all(&mut self) -> Result<bool> {
        for index in 0..self.goals.len() {
            while self.goals[index].link.pieces().all(|piece| self.pieces[piece].is_locked) {
                let goal = &mut self.goals[index];
                let Some(order) = goal.missed(&goal.start, &self.task.gauge) else { break };
                goal.give_up(order, goal.reason.unwrap_or(Reason::Pinned));
            }
        }
        let parts = self.parts();
        let (mut left, mut again) = (parts.iter().map(|part| part.len()).sum::<usize>() as f64, false);
        for moving in parts {
            self.task.progress.start_stage(0.7 * moving.len() as f64 / (left + 0.3 * moving.len() as f64).max(1.0))?;
            left -= moving.len() as f64;
            if self.round == 0
                && !planes::may_matter(moving.iter().map(|&piece| self.task.nets[piece]))
                && let Some(results) = self.solve_chains(&moving)?
            {
                for (&piece, moved) in moving.iter().zip(results) {
                    self.pieces[piece].is_done = true;
                    self.moved[piece] = moved;
                }
                continue;
            }
            let part = self.part(&moving);
            let attempt = self.attempt_in_planes(&part)?;
            self.fallbacks.extend(self.fallback(&part, &attempt));
            let is_done = !self.remedy(&part, &attempt)?;
            again |= !is_done;
            for (member, net) in part.members.iter().zip(attempt.nets).filter(|(member, _)| member.moves) {
                let moved = is_done.then(|| Moved::from(self.net(member.piece), net)).flatten();
                (self.moved[member.piece], self.pieces[member.piece].is_done) = (moved, is_done);
            }
        }
        Ok(again)
    }

    /// What the fast path makes of a part, if it applies and leaves no piece pinched or strained.
    fn solve_chains(&self, moving: &[usize]) -> Result<Option<List<Option<Moved>>>> {
        let Some(nets) = chain::solve(self.task, self.goals, &self.incidence, &self.pins, moving)? else {
            return Ok(None);
        };
        for (&piece, net) in moving.iter().zip(&nets) {
            self.task.progress.tick()?;
            let input = self.task.nets[piece];
            let is_pinched = !is_gentle(input, net)
                && Baseline::new(input)?.narrows(net)?.iter().any(|narrow| narrow.1 < SPEED_FLOOR);
            if is_pinched || self.is_curve_strained(piece, net) {
                return Ok(None);
            }
        }
        Ok(Some(moving.iter().zip(nets).map(|(&piece, net)| Moved::from(self.task.nets[piece], net)).collect()))
    }

    fn has_work(&self, piece: usize) -> bool {
        self.goals_of(piece).any(|goal| self.goals[goal].needs_work(&self.task.gauge))
    }

    pub fn should_move(&self, piece: usize) -> bool {
        !self.pieces[piece].is_locked && (self.pieces[piece].ring > 0 || self.has_work(piece))
    }

    /// Attempts a part with its planar curves held in their planes, and if that costs a goal, without.
    fn attempt_in_planes(&self, part: &Part) -> Result<Attempt> {
        let mut held = part.clone();
        if planes::mark(&mut held, &self.job()) {
            let attempt = attempt(&self.job(), held)?;
            if self.troubles(part, &attempt).is_empty() {
                return Ok(attempt);
            }
        }
        attempt(&self.job(), part.clone())
    }

    /// The moving pieces of each part that has work to do and is not done.
    fn parts(&mut self) -> List<List<usize>> {
        let moving: List<bool> = (0..self.pieces.len()).map(|piece| self.should_move(piece)).collect();
        let moves = |piece: usize| moving[piece];
        let mut groups = Groups::new(self.pieces.len());
        for goal in self.goals.iter().filter(|goal| goal.link.pieces().all(moves)) {
            groups.join(goal.link.a.piece, goal.link.pieces().last().unwrap_or(goal.link.a.piece));
        }
        let mut members: List<_> =
            (0..self.pieces.len()).filter(|&piece| moves(piece)).map(|piece| (groups.root(piece), piece)).collect();
        members.sort_unstable();
        let is_needed = |part: &&[(usize, usize)]| {
            part.iter().any(|member| self.has_work(member.1))
                && part.iter().any(|member| !self.pieces[member.1].is_done)
        };
        members
            .chunk_by(|a, b| a.0 == b.0)
            .filter(is_needed)
            .map(|part| part.iter().map(|member| member.1).collect())
            .collect()
    }

    fn part(&self, moving: &[usize]) -> Part {
        let goals = self.goals_at(moving.iter().copied());
        let pieces = distinct(goals.iter().flat_map(|&goal| self.goals[goal].link.pieces()));
        let member = |piece: usize| {
            let moves = moving.binary_search(&piece).is_ok();
            let net = if moves { self.opened(piece) } else { self.task.nets[piece].clone() };
            let PieceState { stiffness, leash, is_cautious, .. } = self.pieces[piece];
            Member {
                piece,
                net,
                moves,
                plane: None,
                stiffness,
                is_cautious,
                wild_deviation: self.wild_deviation(piece),
                max_deviation: leash.or(self.task.options.max_deviation),
            }
        };
        let is_probe = self.round == 0 && moving.iter().any(|&piece| self.can_ease(piece));
        Part { members: pieces.into_iter().map(member).collect(), goals, is_probe }
    }

    /// A piece with a handle at every joint that needs a tangent from it.
    fn opened(&self, piece: usize) -> Net {
        let (before, mut net) = (self.net(piece), self.net(piece).clone());
        let pinned = self.job().pinned_points(piece, before);
        for goal in self.goals_of(piece).map(|goal| &self.goals[goal]) {
            if goal.demands[1] == Demand::Meet && !goal.link.is_parametric(1) {
                let edges = goal.link.edges().filter(|edge| edge.piece == piece);
                edges.for_each(|edge| open_handles(&mut net, before, edge, &self.task.gauge, &pinned));
            }
        }
        net
    }
}

/// Whether the legs of the control polygon alone show that a curve keeps its direction and enough of its speed.
fn is_gentle(before: &Net, after: &Net) -> bool {
    let leg = |net: &Net, index: usize| net.point(index + 1) - net.point(index);
    let (legs, chord) = (0..before.count() - 1, before.point(before.count() - 1) - before.point(0));
    let slowest = legs.clone().map(|index| leg(before, index).dot(&chord)).fold(f64::INFINITY, f64::min);
    let change = legs.map(|index| (leg(after, index) - leg(before, index)).norm_squared()).fold(0.0, f64::max);
    (change * chord.norm_squared()).sqrt() < (1.0 - SPEED_FLOOR) * slowest
}

/// Numbers, rising, each once.
fn distinct(numbers: impl Iterator<Item = usize>) -> List<usize> {
    let mut numbers: List<usize> = numbers.collect();
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}
