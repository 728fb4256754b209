//! What follows an attempt that falls short: more freedom, or else a release.
//!
//! Release is local and symmetric. Of goals that share control points only the worst goes, and equal ones go together,
//! so the order of the pieces cannot matter.

use std::cmp::Reverse;

use super::attempt::{Attempt, Fault};
use super::freedom::Freedom;
use super::model::{Model, distinct};
use super::part::Part;
use super::settings::{IMPATIENCE, LAST_ATTEMPTS, PATIENCE, TIE};
use super::{grants, reasons};
use crate::error::Result;
use crate::memory::{List, list};
use crate::smooth::Reason;
use crate::smooth::goal::Role;

/// A goal that gives up an order, and those that rest on it.
#[derive(Clone, Copy)]
pub(super) struct Release {
    pub goal: usize,
    pub order: usize,
    pub reason: Reason,
}

struct Review<'a> {
    model: &'a Model<'a>,
    part: &'a Part<'a>,
    attempt: &'a Attempt,
    /// Faults within this ratio are equal.
    tie: f64,
}

/// Grants what could mend an attempt's faults, and returns the releases for those that nothing can.
pub(super) fn review(
    model: &Model,
    freedom: &mut Freedom,
    part: &Part,
    attempt: &Attempt,
    round: usize,
) -> Result<List<Release>> {
    let review = Review { model, part, attempt, tie: TIE * IMPATIENCE.powi(round.saturating_sub(PATIENCE) as i32) };
    let mut faults: List<Fault> = attempt.faults.iter().filter(|fault| review.is_sought(fault)).cloned().collect();
    // What held on the input fails only through what is sought, so it counts once all of that is met.
    if faults.is_empty() {
        faults = review.culprits(freedom);
    }
    let is_late = model.task.progress.has_no_time_for(LAST_ATTEMPTS);
    if is_late || model.is_work_spent() {
        // One fault can make a whole attempt unsafe, so they all go while the rest can still be had.
        let reason = if is_late { Reason::TimeLimit } else { Reason::NotConverged };
        let release = |fault: &Fault| Release { goal: fault.goal, order: fault.order, reason };
        return Ok(faults.iter().map(release).collect());
    }
    let spent = distinct(faults.iter().filter(|fault| !grants::grant(model, freedom, part, fault)).map(|own| own.goal));
    let stuck = review.lower_orders_first(review.worst(&faults, &spent), &spent)?;
    let mut stuck = by_goal(stuck.into_iter().flat_map(|fault| review.creases_first(fault)).collect());
    stuck.retain(|fault| !grants::waive(model, freedom, part, fault.goal));
    let release = |(fault, reason): (&Fault, Reason)| Release { goal: fault.goal, order: fault.order, reason };
    Ok(stuck.iter().zip(reasons::of(model, freedom, part, &stuck)?).map(release).collect())
}

impl Review<'_> {
    fn is_sought(&self, fault: &Fault) -> bool {
        self.model.goals[fault.goal].seeks(fault.order, &self.model.task.gauge)
    }

    fn members_of(&self, goal: usize) -> impl Iterator<Item = usize> {
        self.model.goals[goal].link.pieces().filter(|&piece| self.part.slot(piece).is_some())
    }

    /// The goals to blame for harm, and for what held and can get no more freedom. With none, a piece is locked.
    fn culprits(&self, freedom: &mut Freedom) -> List<Fault> {
        let mut wronged: List<_> = self.attempt.harmed.iter().map(|&piece| (list![piece], None)).collect();
        let stuck = self.attempt.faults.iter().filter(|fault| !grants::grant(self.model, freedom, self.part, fault));
        wronged.extend(stuck.map(|fault| (self.members_of(fault.goal).collect(), Some(fault))));
        let mut culprits = List::new();
        for (pieces, fault) in wronged {
            let blamed = self.blame(pieces.clone(), 0, fault);
            pieces.iter().for_each(|&piece| freedom.is_locked[piece] |= blamed.is_empty());
            culprits.extend(blamed);
        }
        by_goal(culprits)
    }

    /// The goals that pull hardest on some pieces at an order or above; or if none is on them, on the nearest that have
    /// any. Tangents are blamed before gaps, and seams that end at the `fault` before the others.
    fn blame(&self, mut pieces: List<usize>, order: usize, fault: Option<&Fault>) -> List<Fault> {
        let model = self.model;
        let ends_there =
            |pull: &Fault| fault.is_some_and(|fault| [0.0, 1.0].iter().any(|&end| self.is_at(fault, pull.goal, end)));
        loop {
            let goals = distinct(pieces.iter().flat_map(|&piece| model.goals_of(piece)));
            let pulls = goals.iter().filter_map(|&goal| self.pull(goal)).filter(|pull| pull.order >= order);
            let key = |pull: &Fault, share: f64| (pull.order > 0, ends_there(pull), share * pull.excess);
            let bar = pulls.clone().map(|pull| key(pull, TIE)).fold((false, false, 0.0), greater);
            let blamed = pulls.filter(|pull| key(pull, 1.0) >= bar);
            let blamed: List<Fault> = blamed.map(|pull| Fault { excess: 1.0, ..pull.clone() }).collect();
            let wider = distinct(goals.iter().flat_map(|&goal| self.members_of(goal)));
            if !blamed.is_empty() || wider.len() <= pieces.len() {
                return blamed;
            }
            pieces = wider;
        }
    }

    /// Whether a fraction of a goal's seam lies where a fault is worst.
    fn is_at(&self, fault: &Fault, goal: usize, fraction: f64) -> bool {
        let task = self.model.task;
        let [a, b] = [(fault.goal, fault.places[0]), (goal, fraction)].map(|(goal, fraction)| {
            let edge = self.model.goals[goal].link.a;
            edge.point(task.nets[edge.piece], edge.parameter(fraction))
        });
        !task.has_curves() && (a - b).norm() <= task.gauge.join_distance
    }

    fn pull(&self, goal: usize) -> Option<&Fault> {
        self.attempt.pulls[self.part.number_of(goal)?].as_ref()
    }

    /// The faults of `spent` goals that have no other on the same control points of a lower order, or clearly worse.
    fn worst(&self, faults: &[Fault], spent: &[usize]) -> List<Fault> {
        let points = |fault: &Fault| {
            let edges = self.model.goals[fault.goal].link.edges();
            edges.filter_map(|edge| Some((edge, self.part.member(edge.piece)?))).flat_map(|(edge, member)| {
                let (net, basis) = (&member.net, &member.net.bases[edge.across()]);
                let (rows, lines) = (basis.first_point(edge.span(net)).., 0..net.bases[edge.along()].count());
                let row = move |row| lines.clone().map(move |line| member.first + net.index(edge.across(), row, line));
                rows.take(basis.degree() + 1).flat_map(row)
            })
        };
        let key = |fault: &Fault, share: f64| (Reverse(fault.order), share * fault.excess);
        let mut bars = list![(Reverse(usize::MAX), 0.0); self.part.point_count()];
        for fault in faults {
            points(fault).for_each(|point| bars[point] = greater(bars[point], key(fault, self.tie)));
        }
        // Seams that face each other across a corner have no piece in common.
        let is_outdone = |fault: &Fault| {
            let beside = self.members_of(fault.goal).flat_map(|piece| self.model.neighbours(piece, 0));
            let goals = beside.flat_map(|piece| self.model.goals_of(piece));
            let mut others =
                goals.filter_map(|goal| Some(&faults[faults.binary_search_by_key(&goal, |own| own.goal).ok()?]));
            others.any(|other| key(other, self.tie) > key(fault, 1.0) && self.is_at(fault, other.goal, other.places[0]))
        };
        let is_worst = |fault: &Fault| {
            fault.is_blocked || points(fault).all(|point| key(fault, 1.0) >= bars[point]) && !is_outdone(fault)
        };
        faults.iter().filter(|fault| is_worst(fault) && spent.binary_search(&fault.goal).is_ok()).cloned().collect()
    }

    /// A crease is smoothed only where that costs nothing, so those beside a fault go in its place.
    fn creases_first(&self, fault: Fault) -> List<Fault> {
        let goals = self.members_of(fault.goal).flat_map(|piece| self.model.goals_of(piece));
        let creases =
            goals.filter(|&goal| self.model.goals[goal].role == Role::Crease).filter_map(|goal| self.pull(goal));
        let creases: List<Fault> =
            creases.filter(|pull| pull.order > 0).map(|pull| Fault { order: 1, ..pull.clone() }).collect();
        if creases.is_empty() { list![fault] } else { creases }
    }

    /// A tangent counts for more than a curvature, so it goes only if it fails in a trial that seeks no higher order.
    /// But the deviation limit passes a pull on from piece to piece, so a tangent that presses on it goes first.
    fn lower_orders_first(&self, mut stuck: List<Fault>, spent: &[usize]) -> Result<List<Fault>> {
        let pressed = stuck.iter().filter(|fault| fault.is_pressed).map(|fault| fault.order).min();
        stuck.retain(|fault| !fault.is_pressed || Some(fault.order) == pressed);
        let lowest =
            stuck.iter().filter(|fault| !fault.is_blocked).map(|fault| fault.order).min().unwrap_or(usize::MAX);
        let is_higher = |pull: &&Fault| pull.order > lowest;
        let is_plain = lowest > 0 && stuck.iter().all(|fault| fault.is_pressed);
        if is_plain || !self.attempt.pulls.iter().flatten().any(|pull| is_higher(&pull)) {
            return Ok(stuck);
        }
        let Some(trial) = Attempt::new(self.model, &Part { order: lowest, ..self.part.clone() })? else {
            return Ok(List::new());
        };
        let faults = trial.faults.iter().filter(|fault| fault.order <= lowest || !self.is_sought(fault));
        let confirmed =
            self.worst(&faults.clone().filter(|fault| self.is_sought(fault)).cloned().collect::<List<_>>(), spent);
        if !confirmed.is_empty() {
            return Ok(confirmed);
        }
        let troubled = distinct(faults.flat_map(|fault| self.members_of(fault.goal)).chain(trial.harmed));
        let is_troubled = |goal: usize| self.members_of(goal).any(|piece| troubled.binary_search(&piece).is_ok());
        // Where it can be had, the higher order goes: its own, or else that of the goal that pulls hardest beside it.
        let culprits = |fault: &Fault| match self.pull(fault.goal).filter(is_higher) {
            _ if fault.order > lowest || is_troubled(fault.goal) => list![fault.clone()],
            Some(pull) => list![Fault { order: pull.order, ..fault.clone() }],
            None => Some(self.blame(self.members_of(fault.goal).collect(), lowest + 1, None))
                .filter(|blamed| !blamed.is_empty())
                .unwrap_or_else(|| list![fault.clone()]),
        };
        Ok(by_goal(stuck.iter().flat_map(culprits).collect()))
    }
}

fn greater<T: PartialOrd>(a: T, b: T) -> T {
    if b > a { b } else { a }
}

/// The first fault of each goal, by rising goal.
fn by_goal(mut faults: List<Fault>) -> List<Fault> {
    faults.sort_by(|a, b| a.goal.cmp(&b.goal));
    faults.dedup_by(|a, b| a.goal == b.goal);
    faults
}
