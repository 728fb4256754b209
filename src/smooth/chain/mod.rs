//! The fast path for the commonest work: G1 and G2 along chains of plain Bézier curves whose ends are held.
//!
//! It finds the least movement exactly. It declines other options, closed loops, and chains on which Newton's steps do
//! not settle. Whether the new shapes are sound is for the caller to judge.

mod newton;

use super::Method;
use super::goal::{Demand, Goal, Incidence, Role};
use super::pins::Pins;
use super::survey::Task;
use crate::continuity::{Edge, Figures};
use crate::error::Result;
use crate::geometry::{Net, Vec3};
use crate::memory::{List, list};
use newton::{End, FIXED, Junction};

/// The shortest handle, as a share of its curve's chord. The conditions divide by its square, so below this they
/// would lose ten digits.
const SHORTEST_HANDLE: f64 = 1e-5;

/// The new nets of the `moving` pieces, which are rising, while all others stay. `None` if the fast path does not
/// apply or does not settle, or if a crease would not stay sharp.
pub(super) fn solve(
    task: &Task,
    goals: &[Goal],
    incidence: &Incidence,
    pins: &Pins,
    moving: &[usize],
) -> Result<Option<List<Net>>> {
    let options = task.options;
    let has_plain_options = options.method == Method::LeastMovement
        && (options.hold.ends && !options.hold.directions)
        && (options.keep_far_ends.is_none() && options.max_deviation.is_none() && options.fairness == 0.0);
    let applies = task.has_curves() && has_plain_options && !moving.iter().any(|&piece| pins.has_any(piece));
    let Some(chains) = applies.then(|| Chains::new(task.nets, goals, incidence, moving)).flatten() else {
        return Ok(None);
    };
    let Some(moves) = newton::least_moves(&chains.junctions, chains.firsts[moving.len()], &task.progress)? else {
        return Ok(None);
    };
    let mut nets = List::with_capacity(moving.len());
    for (&piece, nodes) in moving.iter().zip(chains.firsts.windows(2)) {
        task.progress.tick()?;
        let (input, mut net) = (task.nets[piece], task.nets[piece].clone());
        for (point, shift) in (1..).zip(&moves[nodes[0]..nodes[1]]) {
            // A move at the level of rounding is noise from a joint that was smooth already.
            if shift.amax() > f64::EPSILON * input.point(point).amax() {
                net.set_point(point, input.point(point) + shift);
            }
        }
        nets.push(net);
    }
    let net_of = |piece: usize| chains.slot(piece).map_or(task.nets[piece], |slot| &nets[slot]);
    let stays_sharp =
        |goal: &&Goal| Figures::of(&goal.link, net_of, &task.gauge).geometric[1].value > options.crease_angle;
    Ok(chains.creases.iter().all(stays_sharp).then_some(nets))
}

/// A part's smooth joints, in an order in which only those side by side share a piece.
struct Chains<'a> {
    nets: &'a [&'a Net],
    moving: &'a [usize],
    /// For each piece the node of its second control point, and last the number of nodes.
    firsts: List<usize>,
    junctions: List<Junction>,
    creases: List<&'a Goal>,
}

impl<'a> Chains<'a> {
    fn new(nets: &'a [&'a Net], goals: &'a [Goal], incidence: &Incidence, moving: &'a [usize]) -> Option<Self> {
        let junctions = List::with_capacity(moving.len() + 1);
        let mut chains = Self { nets, moving, firsts: list![0], junctions, creases: List::new() };
        // The smooth joint at each end of each piece.
        let mut joints: List<[Option<&Goal>; 2]> = list![[None; 2]; moving.len()];
        for (slot, &piece) in moving.iter().enumerate() {
            chains.firsts.push(chains.firsts[slot] + nets[piece].count() - 2);
            for goal in incidence.goals_of(piece).iter().map(|&goal| &goals[goal]) {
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
        let nets = self.nets;
        let point = |edge: Edge, depth| nets[edge.piece].point(edge.control_point(nets[edge.piece], depth, 0));
        let is_plain = |edge: Edge| {
            let net = nets[edge.piece];
            let has_handle = || {
                (point(edge, 1) - point(edge, 0)).norm()
                    > SHORTEST_HANDLE * (point(edge, net.count() - 1) - point(edge, 0)).norm()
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
        let ends = edges.map(|edge| {
            let (net, slot) = (self.nets[edge.piece], self.slot(edge.piece));
            let degree = net.count() - 1;
            let [end, first, second] = [0, 1, 2].map(|depth| edge.control_point(net, depth.min(degree), 0));
            let node = |point: usize| {
                slot.filter(|_| 0 < point && point < degree).map_or(FIXED, |slot| self.firsts[slot] + point - 1)
            };
            let offsets: [Vec3; 2] = [first, second].map(|point| net.point(point) - net.point(end));
            End { offsets, nodes: [node(first), node(second)], bend: 1.0 - 1.0 / degree as f64 }
        });
        self.junctions.push(Junction { ends, has_curvature: order == 2 });
    }
}

/// A goal's edges, this one first.
fn edges_from(goal: &Goal, piece: usize, side: usize) -> Option<[Edge; 2]> {
    let (a, b) = (goal.link.a, goal.link.b_edge()?);
    Some(if (a.piece, a.side) == (piece, side) { [a, b] } else { [b, a] })
}
