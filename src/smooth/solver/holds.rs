//! The options' holds, as linear relations among the moves of one piece's control points.

use super::part::{Member, Part};
use super::structure::Relation;
use crate::continuity::{Edge, Target, perpendiculars};
use crate::geometry::{Net, Vec3, divide_derivatives};
use crate::memory::{List, list};

/// Control points, each with its share in a position or a derivative.
type Shares = List<(usize, f64)>;

/// What a member must keep. Seams are held only if `has_closed_gaps`, and a corner only if it is not `is_loose`.
pub(super) fn relations(
    part: &Part,
    member: &Member,
    has_closed_gaps: bool,
    is_loose: impl Fn([usize; 2]) -> bool,
) -> List<Relation> {
    let (options, net, mut relations) = (part.task.options, member.start(), List::new());
    // Lets a vector change only along a direction, which may be zero.
    let mut hold = |shares: &[(usize, f64)], direction: Vec3| {
        let relation = |aside: Vec3| shares.iter().map(|&(point, share)| (point, aside * share)).collect();
        relations.extend(perpendiculars(direction, net.dim).map(relation));
    };
    let corner = |ends: [usize; 2]| -> Shares {
        let at = [0, 1].map(|axis| net.bases[axis].domain()[ends[axis]]);
        net.stencil(net.spans_at(at), at, [0, 0]).shares([0, 0]).collect()
    };
    let mut lengths = List::new();
    for ends in net.corners().filter(|_| options.hold.ends) {
        let mut shares = corner(ends);
        // A sliver is held by its middle, so that it can turn into line with its neighbours.
        if let Some(axis) = member.sliver {
            let mut ends = ends;
            ends[axis] = 1 - ends[axis];
            let across: Shares =
                shares.iter().copied().chain(corner(ends).iter().map(|&(point, share)| (point, -share))).collect();
            let direction: Vec3 = across.iter().map(|&(point, share)| (net.point(point) - net.point(0)) * share).sum();
            lengths.push(
                across
                    .iter()
                    .map(|&(point, share)| (point, direction.try_normalize(0.0).unwrap_or_default() * share))
                    .collect(),
            );
            shares.extend(corner(ends));
        } else if is_loose(ends) {
            continue;
        }
        hold(&shares, Vec3::zeros());
    }
    for edge in (0..2 * net.axes()).map(|side| Edge::whole(member.piece, net, side)) {
        let is_joined = part.joined[member.piece][edge.side];
        let is_held = if is_joined { options.hold.seams && has_closed_gaps } else { options.hold.border };
        let orders = match options.keep_far_ends.filter(|_| edge.is_far_end(part.joined)) {
            Some(Target::C(order)) => order + 1,
            kept => usize::from(is_held || kept.is_some()),
        };
        let has_handles = options.hold.directions && (is_joined || net.is_curve());
        for line in 0..if orders > 0 || has_handles { net.bases[edge.along()].count() } else { 0 } {
            let derivatives = line_derivatives(net, edge, line, orders.max(2) - 1);
            derivatives[..orders].iter().for_each(|shares| hold(shares, Vec3::zeros()));
            if has_handles {
                let near = net.point(derivatives[0][0].0);
                let handle: Vec3 = derivatives[1].iter().map(|&(point, share)| (net.point(point) - near) * share).sum();
                hold(&derivatives[1], handle.try_normalize(0.0).unwrap_or_default());
            }
        }
    }
    relations.extend(lengths);
    relations
}

/// The shares in derivatives `0..=order` at an edge of the curve that one line of control points across it makes.
fn line_derivatives(net: &Net, edge: Edge, line: usize, order: usize) -> List<Shares> {
    let (basis, span) = (&net.bases[edge.across()], edge.span(net));
    let point = |k: usize| net.index(edge.across(), basis.first_point(span) + k, line);
    let (functions, size) = (basis.span_functions(span, line, edge.at, order), basis.degree() + 1);
    let weight: List<f64> =
        functions.iter().map(|row| (0..size).map(|k| row[k] * net.weight(point(k))).sum()).collect();
    let mut derivatives = list![List::new(); order + 1];
    for k in 0..size {
        let mut shares: List<f64> = functions.iter().map(|row| row[k] * net.weight(point(k))).collect();
        if net.weights.is_some() {
            divide_derivatives(&mut shares, &weight, 1);
        }
        let nonzero = derivatives.iter_mut().zip(shares).filter(|(_, share)| *share != 0.0);
        nonzero.for_each(|(derivative, share)| derivative.push((point(k), share)));
    }
    derivatives
}
