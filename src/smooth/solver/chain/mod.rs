//! A short way for the commonest work: G1 and G2 along chains of plain Bézier curves whose ends are held.
//!
//! It finds the same least movement as the penalty method, which it leaves everything else to: other options, closed
//! loops, and chains on which Newton's steps do not settle or come near to pinching a piece.

mod newton;

use super::body::SPEED_FLOOR;
use super::plan::Plan;
use crate::continuity::{Edge, Figures};
use crate::error::Result;
use crate::geometry::{Net, Vec3};
use crate::memory::{List, list};
use crate::smooth::Method;
use crate::smooth::damage::Baseline;
use crate::smooth::goal::{Demand, Goal, Role};
use crate::smooth::verdict::Moved;
use newton::{Arm, Knuckle, STILL};

/// What becomes of the pieces of one part, which are rising; `None` if this way does not do for them.
pub(super) fn solve(plan: &Plan, moving: &[usize]) -> Result<Option<List<Option<Moved>>>> {
    let (task, options) = (plan.task, plan.task.options);
    let has_plain_options = options.method == Method::LeastMovement
        && (options.hold.ends && !options.hold.directions)
        && (options.keep_far_ends.is_none() && options.max_deviation.is_none() && options.fairness == 0.0);
    let Some(chains) = (task.has_curves() && has_plain_options).then(|| Chains::new(plan, moving)).flatten() else {
        return Ok(None);
    };
    let Some(moves) = newton::least_moves(&chains.knuckles, chains.firsts[moving.len()], &task.progress)? else {
        return Ok(None);
    };
    let mut results = List::with_capacity(moving.len());
    for (&piece, nodes) in moving.iter().zip(chains.firsts.windows(2)) {
        task.progress.tick()?;
        let (input, mut net) = (task.nets[piece], task.nets[piece].clone());
        for (point, shift) in (1..).zip(&moves[nodes[0]..nodes[1]]) {
            // A move at the level of rounding is noise from a joint that was smooth already.
            if shift.amax() > f64::EPSILON * input.point(point).amax() {
                net.set_point(point, input.point(point) + shift);
            }
        }
        if !is_gentle(input, &net) && Baseline::new(input)?.narrows(&net)?.iter().any(|narrow| narrow.1 < SPEED_FLOOR) {
            return Ok(None);
        }
        if plan.is_curve_strained(piece, &net) {
            return Ok(None);
        }
        results.push(Moved::from(input, net));
    }
    let net_of = |piece: usize| {
        let moved = chains.slot(piece).and_then(|slot| results[slot].as_ref());
        moved.map_or(task.nets[piece], |moved| &moved.net)
    };
    let stays_sharp =
        |goal: &&Goal| Figures::of(&goal.link, net_of, &task.gauge).geometric[1].value > options.crease_angle;
    Ok(chains.creases.iter().all(stays_sharp).then_some(results))
}

/// Whether the legs of the control polygon alone show that a curve keeps its direction and enough of its speed.
fn is_gentle(before: &Net, after: &Net) -> bool {
    let leg = |net: &Net, index: usize| net.point(index + 1) - net.point(index);
    let (legs, chord) = (0..before.count() - 1, before.point(before.count() - 1) - before.point(0));
    let slowest = legs.clone().map(|index| leg(before, index).dot(&chord)).fold(f64::INFINITY, f64::min);
    let change = legs.map(|index| (leg(after, index) - leg(before, index)).norm_squared()).fold(0.0, f64::max);
    (change * chord.norm_squared()).sqrt() < (1.0 - SPEED_FLOOR) * slowest
}

/// A part's smooth joints, in an order in which only those side by side share a piece.
struct Chains<'a> {
    plan: &'a Plan<'a>,
    moving: &'a [usize],
    /// For each piece the node of its second control point, and last the number of nodes.
    firsts: List<usize>,
    knuckles: List<Knuckle>,
    creases: List<&'a Goal>,
}

impl<'a> Chains<'a> {
    fn new(plan: &'a Plan, moving: &'a [usize]) -> Option<Self> {
        let knuckles = List::with_capacity(moving.len() + 1);
        let mut chains = Self { plan, moving, firsts: list![0], knuckles, creases: List::new() };
        // The smooth joint at each end of each piece.
        let mut joints: List<[Option<&Goal>; 2]> = list![[None; 2]; moving.len()];
        for (slot, &piece) in moving.iter().enumerate() {
            (!plan.pins.has_any(piece)).then_some(())?;
            chains.firsts.push(chains.firsts[slot] + plan.task.nets[piece].count() - 2);
            for goal in plan.goals_of(piece).map(|goal| &plan.goals[goal]) {
                let is_seen = goal.link.pieces().any(|other| other < piece && chains.slot(other).is_some());
                (is_seen || chains.is_plain(goal)).then_some(())?;
                if goal.order() == 0 {
                    chains.creases.extend(Some(goal).filter(|goal| goal.role == Role::Crease));
                    continue;
                }
                for edge in goal.link.edges().filter(|edge| edge.piece == piece) {
                    joints[slot][edge.side].replace(goal).is_none().then_some(())?;
                }
            }
        }
        let mut is_done = list![false; moving.len()];
        for (slot, side) in (0..moving.len()).flat_map(|slot| [(slot, 0), (slot, 1)]) {
            let is_inside = |goal: &Goal| goal.link.pieces().all(|piece| chains.slot(piece).is_some());
            if is_done[slot] || joints[slot][side].is_some_and(is_inside) {
                continue;
            }
            // A chain starts here, perhaps beside a piece that does not move.
            if let Some(goal) = joints[slot][side] {
                let [own, other] = edges_from(goal, moving[slot], side)?;
                chains.add([other, own], goal.order());
            }
            let mut next = Some((slot, side));
            while let Some((slot, entry)) = next.take() {
                is_done[slot] = true;
                let Some(goal) = joints[slot][1 - entry] else { break };
                let edges = edges_from(goal, moving[slot], 1 - entry)?;
                chains.add(edges, goal.order());
                next = chains.slot(edges[1].piece).map(|slot| (slot, edges[1].side));
            }
        }
        is_done.iter().all(|&is_done| is_done).then_some(chains)
    }

    /// Whether a goal is for G0, G1 or G2 between plain Bézier curves that have handles and no gap.
    fn is_plain(&self, goal: &Goal) -> bool {
        let nets = self.plan.task.nets;
        let point = |edge: Edge, depth| nets[edge.piece].point(edge.control_point(nets[edge.piece], depth, 0));
        let is_plain = |edge: Edge| {
            let net = nets[edge.piece];
            let has_handle = || {
                (point(edge, 1) - point(edge, 0)).norm() > 1e-5 * (point(edge, net.count() - 1) - point(edge, 0)).norm()
            };
            net.bases[0].is_bernstein() && net.weights.is_none() && has_handle()
        };
        let is_asked = goal.order() <= 2 && goal.demands[..=goal.order()].iter().all(|&demand| demand == Demand::Meet);
        let is_closed = |b: Edge| is_plain(b) && point(b, 0) == point(goal.link.a, 0);
        is_asked && !goal.link.is_parametric(1) && is_plain(goal.link.a) && goal.link.b_edge().is_some_and(is_closed)
    }

    fn slot(&self, piece: usize) -> Option<usize> {
        // Most often all the pieces move.
        let guess = piece.wrapping_sub(self.moving[0]);
        if self.moving.get(guess) == Some(&piece) { Some(guess) } else { self.moving.binary_search(&piece).ok() }
    }

    fn add(&mut self, edges: [Edge; 2], order: usize) {
        let arms = edges.map(|edge| {
            let (net, slot) = (self.plan.task.nets[edge.piece], self.slot(edge.piece));
            let degree = net.count() - 1;
            let [end, first, second] = [0, 1, 2].map(|depth| edge.control_point(net, depth.min(degree), 0));
            let node = |point: usize| {
                slot.filter(|_| 0 < point && point < degree).map_or(STILL, |slot| self.firsts[slot] + point - 1)
            };
            let offsets: [Vec3; 2] = [first, second].map(|point| net.point(point) - net.point(end));
            Arm { offsets, nodes: [node(first), node(second)], bend: 1.0 - 1.0 / degree as f64 }
        });
        self.knuckles.push(Knuckle { arms, has_curvature: order == 2 });
    }
}

/// A goal's edges, this one first.
fn edges_from(goal: &Goal, piece: usize, side: usize) -> Option<[Edge; 2]> {
    let (a, b) = (goal.link.a, goal.link.b_edge()?);
    Some(if (a.piece, a.side) == (piece, side) { [a, b] } else { [b, a] })
}
