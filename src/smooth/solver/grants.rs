//! What a goal that falls short is given next: a degree, its neighbours, knots, the full price, and last its structure.

use super::attempt::Fault;
use super::freedom::{Freedom, Grant, Knot, Waiver, degree};
use super::model::Model;
use super::part::{Member, Part};
use super::settings::*;
use super::structure::Structure;
use crate::continuity::Edge;
use crate::error::Result;
use crate::limits::MAX_DEGREE;
use crate::memory::List;
use crate::smooth::goal::Goal;

/// Makes the first grants, once: what a goal plainly lacks needs no attempt to show it.
pub(super) fn grant_first(model: &Model, freedom: &mut Freedom) -> Result<()> {
    let (task, gauge) = (model.task, &model.task.gauge);
    let first = |goal: &Goal| {
        task.progress.tick()?;
        let has_kink =
            goal.link.pieces().any(|piece| goal.to_mend(1) * task.sizes[piece] > LARGE_KINK * gauge.diagonal);
        let is_crowded = |piece: usize| model.neighbours(piece, 1).nth(1).is_some();
        let competes = !task.has_curves() && !goal.link.is_parametric(1) && goal.link.pieces().any(is_crowded);
        let lacks_rows = |edge: Edge| {
            let count = task.nets[edge.piece].bases[edge.across()].count();
            model.sliver(edge.piece).is_some() && count <= goal.order()
                || goal.highest_work(gauge).is_some_and(|order| order > 1 && count <= order + 1)
        };
        let raises =
            usize::from((goal.to_mend(2) > LARGE_STEP || has_kink) && competes || goal.link.edges().any(lacks_rows));
        let is_rigid = |edge: Edge| {
            let net = task.nets[edge.piece];
            freedom.is_locked[edge.piece] || Structure::of(net).is_rigid(net, edge.across())
        };
        let must_turn = !goal.link.is_inner() && goal.highest_work(gauge) > Some(0);
        let waiver = if must_turn && goal.link.edges().all(is_rigid) { Waiver::Across } else { Waiver::Nothing };
        Ok(Grant { raises, waiver, ..Grant::default() })
    };
    if freedom.grants.is_empty() {
        freedom.grants = model.goals.iter().map(first).collect::<Result<_>>()?;
    }
    Ok(())
}

/// Grants a goal the next thing that could mend its fault, short of its structure. Says whether there was any.
pub(super) fn grant(model: &Model, freedom: &mut Freedom, part: &Part, fault: &Fault) -> bool {
    let (goal, mut grant) = (&model.goals[fault.goal], freedom.grants[fault.goal].clone());
    let rises = |raises: usize, below: usize| {
        sides(goal, part).any(|(_, member)| {
            let (net, room) = (&member.net, freedom.room(model, member.piece));
            let wanted = |axis: usize| degree(model, member.piece, axis, raises).min(below);
            member.loose_axes().any(|axis| net.bases[axis].degree() < wanted(axis) && room.can_raise(net, axis))
        })
    };
    let can_conform = |b: Edge| {
        let [ours, theirs] = [goal.link.a, b].map(|edge| &part.start(edge.piece).bases[edge.along()]);
        (ours.count(), ours.degree()) != (theirs.count(), theirs.degree())
            && freedom.max_degree + freedom.max_new_knots > 0
    };
    let widens =
        |rings: usize| freedom.around(model, fault.goal, rings).iter().any(|&piece| part.slot(piece).is_none());
    let is_raised = grant.raises == 0 && (rises(1, usize::MAX) || goal.link.b_edge().is_some_and(can_conform));
    grant.raises = grant.raises.max(1);
    if !is_raised && grant.rings == 0 && !goal.link.is_inner() && widens(1) {
        grant.rings = 1;
    } else if !is_raised {
        // Under a deviation limit each knot lets a goal go further, however little its figure shows that at first.
        grant.stalls += usize::from(!fault.is_pressed && grant.excess > 0.0 && fault.excess > HELPS * grant.excess);
        grant.excess = fault.excess;
        let is_hopeful = grant.stalls < MOST_STALLS && !grant.pays_in_full;
        let knots = knots(model, freedom, part, fault, fault.is_pressed);
        let is_bezier = sides(goal, part).all(|(_, member)| member.net.cell_count() == 1);
        let is_low = is_bezier && !fault.is_pressed && rises(grant.raises + 1, KNOTS_FROM_DEGREE);
        let next = (grant.raises + 1..=MAX_DEGREE).find(|&raises| rises(raises, usize::MAX));
        if let Some(raises) = next.filter(|_| is_hopeful && (is_low || knots.is_empty())) {
            grant.raises = raises;
        } else if is_hopeful && !knots.is_empty() {
            grant.knots.extend(knots);
        } else if is_hopeful && (1..MOST_RINGS).contains(&grant.rings) && widens(grant.rings + 1) {
            grant.rings += 1;
        } else if part.price_of(fault.goal) < FULL_PRICE {
            grant.pays_in_full = true;
        } else {
            return false;
        }
    }
    freedom.grants[fault.goal] = grant;
    true
}

/// Lets a goal's pieces give up the next part of their structure. Says whether they had any.
pub(super) fn waive(model: &Model, freedom: &mut Freedom, part: &Part, index: usize) -> bool {
    let waiver = |(edge, Member { structure, .. }): (Edge, &Member)| {
        let is_stiff = structure.plane.is_some() || structure.sweeps[edge.across()].is_some();
        (!structure.is_none()).then_some(if is_stiff { Waiver::Across } else { Waiver::All })
    };
    let Some(waiver) = sides(&model.goals[index], part).filter_map(waiver).min() else { return false };
    // The control points that it got did not help.
    freedom.grants[index] = Grant { waiver, rings: freedom.grants[index].rings, ..Grant::default() };
    true
}

/// A freedom with clearly more control points for some goals, and no limit on the deviation.
pub(super) fn generous(model: &Model, freedom: &Freedom, part: &Part, faults: &[Fault]) -> Freedom {
    let mut more =
        Freedom { max_degree: MAX_DEGREE, max_new_knots: usize::MAX, max_deviation: None, ..freedom.clone() };
    more.grants.iter_mut().for_each(|grant| grant.pays_in_full = true);
    for fault in faults {
        let knots = knots(model, &more, part, fault, false);
        let grant = &mut more.grants[fault.goal];
        grant.raises += 1 + usize::from(grant.raises == 0 && knots.is_empty());
        grant.knots.extend(knots);
    }
    more
}

/// Knots that halve each span along a seam in which it fails, and that cut the span across close to it.
fn knots(model: &Model, freedom: &Freedom, part: &Part, fault: &Fault, is_pressed: bool) -> List<Knot> {
    let (goal, mut knots) = (&model.goals[fault.goal], List::new());
    let order = model.task.options.target.order().min(3).max(goal.order());
    for (edge, member) in sides(goal, part) {
        let (net, room) = (&member.net, freedom.room(model, edge.piece));
        let (basis, span) = (&net.bases[edge.across()], edge.span(net));
        let is_tight = fault.order > 0 && (is_pressed || net.is_curve() || basis.count() < 2 * order + 4);
        let share = if edge.is_upper() { 1.0 - KNOT_ACROSS } else { KNOT_ACROSS };
        let across = is_tight.then_some((edge.across(), basis.breaks()[span], share));
        let along = fault.places.iter().map(|&fraction| (edge.along(), edge.parameter(fraction), 0.5));
        for (axis, at, share) in across.into_iter().chain(along).filter(|own| !member.structure.is_rigid(net, own.0)) {
            let knot = room.divider(net, axis, at, share, order).map(|at| Knot { piece: edge.piece, axis, at });
            knots.extend(knot.filter(|knot| !knots.contains(knot) && !freedom.grants[fault.goal].knots.contains(knot)));
        }
    }
    knots
}

/// The sides of a goal that move.
fn sides<'a>(goal: &'a Goal, part: &'a Part) -> impl Iterator<Item = (Edge, &'a Member)> {
    goal.link.edges().filter_map(|edge| Some((edge, part.member(edge.piece)?)))
}
