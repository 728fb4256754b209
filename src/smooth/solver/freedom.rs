//! The freedom that goals have been granted: which pieces move, on how many control points, and what they need not
//! keep. A part follows from the grants alone, so what a released goal was given goes with it.

use super::model::{Model, distinct};
use super::refine::Room;
use crate::basis::Basis;
use crate::continuity::{Edge, Groups};
use crate::memory::{List, list};
use crate::smooth::pins::Pins;
use crate::smooth::survey::Task;

/// A new knot.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Knot {
    pub piece: usize,
    pub axis: usize,
    pub at: f64,
}

/// How much of their structure a goal's pieces need not keep.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Waiver {
    #[default]
    Nothing,
    /// They may turn and bend across the goal.
    Across,
    All,
}

/// What one goal's pieces have been given.
#[derive(Clone, Default)]
pub(super) struct Grant {
    /// 1 for the degree at which joints no longer compete, and 1 more for each two degrees above that.
    pub raises: usize,
    /// The most urgent first.
    pub knots: List<Knot>,
    /// How many pieces away others move too.
    pub rings: usize,
    /// Whether it pays the full price, though more freedom could be had.
    pub pays_in_full: bool,
    pub waiver: Waiver,
    /// Its excess when it last got knots or a degree, and how often that has hardly helped.
    pub excess: f64,
    pub stalls: usize,
}

#[derive(Clone)]
pub(super) struct Freedom {
    /// For each goal, once any has needed more than the fast path.
    pub grants: List<Grant>,
    /// For each piece, whether it must not move.
    pub is_locked: List<bool>,
    pub max_degree: usize,
    pub max_new_knots: usize,
    pub max_deviation: Option<f64>,
}

impl Freedom {
    pub fn new(task: &Task, pins: &Pins) -> Self {
        Self {
            grants: List::new(),
            is_locked: (0..task.nets.len()).map(|piece| pins.is_whole(piece)).collect(),
            max_degree: task.options.max_degree,
            max_new_knots: task.options.max_new_knots,
            max_deviation: task.options.max_deviation,
        }
    }

    /// The same without new knots, or else with a degree that is lower by two, if that is any less.
    pub fn next_smaller(&self, model: &Model) -> Option<Self> {
        let degrees = model.task.nets.iter().flat_map(|net| net.bases[..net.axes()].iter().map(Basis::degree));
        let max_degree = if self.max_new_knots > 0 { self.max_degree } else { self.max_degree.saturating_sub(2) };
        let can_refine = self.max_new_knots > 0 || degrees.min()? < self.max_degree;
        can_refine.then(|| Self { max_degree, max_new_knots: 0, ..self.clone() })
    }

    /// The pieces that move, rising, in sets that hang together: those beside a goal that needs work, and its rings.
    pub fn parts(&self, model: &Model) -> List<List<usize>> {
        let mut moves = list![false; self.is_locked.len()];
        for goal in 0..model.goals.len() {
            let rings = self.grants.get(goal).map_or(0, |grant| grant.rings);
            if rings > 0 {
                self.around(model, goal, rings).into_iter().for_each(|piece| moves[piece] = true);
            } else if model.needs_work(goal) {
                model.goals[goal].link.pieces().for_each(|piece| moves[piece] = !self.is_locked[piece]);
            }
        }
        // A sliver turns with its neighbours, unless it lies between corners.
        for &(piece, _) in model.slivers {
            moves[piece] |= !self.is_locked[piece] && model.neighbours(piece, 1).next().is_some();
        }
        let mut groups = Groups::new(moves.len());
        for link in model.goals.iter().map(|goal| &goal.link).filter(|link| link.pieces().all(|piece| moves[piece])) {
            link.pieces().for_each(|piece| _ = groups.join(link.a.piece, piece));
        }
        let moving = (0..moves.len()).filter(|&piece| moves[piece]);
        let mut members: List<_> = moving.map(|piece| (groups.root(piece), piece)).collect();
        members.sort_unstable();
        members.chunk_by(|a, b| a.0 == b.0).map(|part| part.iter().map(|member| member.1).collect()).collect()
    }

    /// The pieces that could move, up to so many away from a goal.
    pub fn around(&self, model: &Model, goal: usize, rings: usize) -> List<usize> {
        let own = distinct(model.goals[goal].link.pieces().filter(|&piece| !self.is_locked[piece]));
        let widen = |inner: List<usize>| distinct(inner.iter().flat_map(|&own| self.beside(model, own).chain([own])));
        (0..rings).fold(own, |inner, _| widen(inner))
    }

    /// The pieces beside one that could move, and would help it.
    pub fn beside<'a>(&'a self, model: &'a Model, piece: usize) -> impl Iterator<Item = usize> + 'a {
        // A corner at which a curve is held passes nothing on.
        let least_order = usize::from(model.task.has_curves() && model.task.options.hold.ends);
        model.neighbours(piece, least_order).filter(|&other| !self.is_locked[other])
    }

    /// What a piece may gain: nothing, if it has a pin anywhere but at a corner, which a finer net has no place for.
    pub fn room<'a>(&self, model: &'a Model, piece: usize) -> Room<'a> {
        let input = model.task.nets[piece];
        let edges = (0..2 * input.axes()).map(|side| Edge::whole(piece, input, side));
        let corners = edges.flat_map(|edge| [0, 1].map(|end| edge.corner_point(input, end)));
        let is_free = model.pins.points(piece).all(|point| corners.clone().any(|corner| corner == Some(point)));
        let [max_degree, max_new_knots] = if is_free { [self.max_degree, self.max_new_knots] } else { [0, 0] };
        Room { input, max_degree, max_new_knots }
    }
}

/// The degree of a piece along an axis, after so many raises.
pub(super) fn degree(model: &Model, piece: usize, axis: usize, raises: usize) -> usize {
    let (net, goals) = (model.task.nets[piece], model.goals_on(piece));
    let order = goals.clone().map(|goal| goal.order()).max().unwrap_or(0).max(net.axes());
    // Each end needs rows of its own, and one that has no goal as many as the other, to let the mend run out.
    let rows = |side: usize| {
        let there = goals.clone().filter(|goal| goal.link.edges().any(|edge| (edge.piece, edge.side) == (piece, side)));
        there.map(|goal| goal.order()).max().filter(|&own| own > 0 && net.is_curve()).unwrap_or(order) + 1
    };
    let basis = &net.bases[axis];
    let lacking = (rows(2 * axis) + rows(2 * axis + 1)).saturating_sub(basis.count());
    if raises == 0 { 0 } else { basis.degree() + lacking.div_ceil(basis.span_count()) + 2 * (raises - 1) }
}
