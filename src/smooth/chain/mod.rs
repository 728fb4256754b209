//! The fast path for the commonest work: G1 and G2 along chains and loops of plain Bézier curves whose ends are held.
//!
//! It finds the least movement exactly. It declines other options, a loop of one piece, and chains on which Newton's
//! steps do not settle. Whether the new shapes are sound is for the caller to judge.

mod junction;
mod newton;

use super::Method;
use super::goal::{Demand, Goal, Incidence, Role};
use super::pins::Pins;
use super::survey::Task;
use crate::continuity::{Edge, Figures};
use crate::error::Result;
use crate::geometry::Net;
use crate::memory::{List, list};
use junction::{End, Junction};
use newton::Chain;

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
    let Some(mut chains) = applies.then(|| Chains::new(task.nets, goals, incidence, moving)).flatten() else {
        return Ok(None);
    };
    let (junctions, nodes) = (std::mem::take(&mut chains.junctions), chains.firsts[moving.len()]);
    let Some(moves) = newton::least_moves(&junctions, &chains.runs, nodes, &task.progress)? else { return Ok(None) };
    drop(junctions);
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
    junctions: List<Junction<'a>>,
    runs: List<Chain>,
    creases: List<&'a Goal>,
}

impl<'a> Chains<'a> {
    fn new(nets: &'a [&'a Net], goals: &'a [Goal], incidence: &Incidence, moving: &'a [usize]) -> Option<Self> {
        let junctions = List::with_capacity(moving.len() + 1);
        let mut chains = Self { nets, moving, firsts: list![0], junctions, runs: List::new(), creases: List::new() };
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
            if !is_done[slot] && !joints[slot][side].is_some_and(is_inside) {
                chains.walk(&joints, (slot, side), false, &mut is_done)?;
            }
        }
        // What has no end is a loop.
        for slot in 0..moving.len() {
            if !is_done[slot] {
                chains.walk(&joints, (slot, 0), true, &mut is_done)?;
            }
        }
        Some(chains)
    }

    /// Adds the chain that enters a piece by a side.
    fn walk(
        &mut self,
        joints: &[[Option<&Goal>; 2]],
        (slot, side): (usize, usize),
        is_closed: bool,
        is_done: &mut [bool],
    ) -> Option<()> {
        let first = self.junctions.len();
        // An open chain may start beside a piece that does not move.
        if let Some(goal) = joints[slot][side].filter(|_| !is_closed) {
            let [own, other] = edges_from(goal, self.moving[slot], side)?;
            self.add([other, own], goal.order());
        }
        let mut next = Some((slot, side));
        while let Some((slot, entry)) = next.take().filter(|&(slot, _)| !is_done[slot]) {
            is_done[slot] = true;
            let Some(goal) = joints[slot][1 - entry] else { break };
            let edges = edges_from(goal, self.moving[slot], 1 - entry)?;
            self.add(edges, goal.order());
            next = self.slot(edges[1].piece).map(|slot| (slot, edges[1].side));
        }
        let junctions = first..self.junctions.len();
        (!is_closed || junctions.len() > 1).then_some(())?;
        self.runs.extend(Some(Chain { junctions, is_closed }).filter(|chain| !chain.junctions.is_empty()));
        Some(())
    }

    /// Whether a goal is for G0, G1 or G2 between plain Bézier curves that have handles and no gap.
    fn is_plain(&self, goal: &Goal) -> bool {
        // The point at the end, if the curve is plain.
        let plain_end = |edge: Edge| {
            let net = self.nets[edge.piece];
            (net.bases[0].is_bernstein() && net.weights.is_none()).then_some(())?;
            let degree = net.bases[0].degree();
            let point = |depth: usize| net.point(if edge.is_upper() { degree - depth } else { depth });
            let (handle, chord) = (point(1) - point(0), point(degree) - point(0));
            (handle.norm_squared() > SHORTEST_HANDLE.powi(2) * chord.norm_squared()).then(|| point(0))
        };
        let is_asked = goal.order() <= 2 && goal.demands[..=goal.order()].iter().all(|&demand| demand == Demand::Meet);
        let ends = plain_end(goal.link.a).zip(goal.link.b_edge().and_then(plain_end));
        is_asked && !goal.link.is_parametric(1) && ends.is_some_and(|(a, b)| a == b)
    }

    fn slot(&self, piece: usize) -> Option<usize> {
        // Most often all the pieces move.
        let guess = piece.wrapping_sub(self.moving[0]);
        if self.moving.get(guess) == Some(&piece) { Some(guess) } else { self.moving.binary_search(&piece).ok() }
    }

    fn add(&mut self, edges: [Edge; 2], order: usize) {
        let end =
            |edge: Edge| End::new(self.nets[edge.piece], edge, self.slot(edge.piece).map(|slot| self.firsts[slot]));
        let ends = [end(edges[0]), end(edges[1])];
        self.junctions.push(Junction { ends, has_curvature: order == 2 });
    }
}

/// A goal's edges, this one first.
fn edges_from(goal: &Goal, piece: usize, side: usize) -> Option<[Edge; 2]> {
    let (a, b) = (goal.link.a, goal.link.b_edge()?);
    Some(if (a.piece, a.side) == (piece, side) { [a, b] } else { [b, a] })
}
