//! What must stay as it is. A hold on one control point fixes it; a hold on a sum of several becomes a row.

use super::station::{Cluster, Quantity, Row, Station, Strictness, perpendiculars};
use super::unknowns::Unknowns;
use super::{Job, planes};
use crate::continuity::{Edge, Target};
use crate::geometry::{Net, Vec3};
use crate::memory::{List, list};

/// The weight of a linear condition that must hold exactly. The last digits are gained by polishing.
pub(super) const RIGID: f64 = 1e10;

/// A sum of one member's control points that must not change, or with `direction`, only along that.
struct Anchor {
    slot: usize,
    shares: List<(usize, f64)>,
    direction: Option<Vec3>,
}

/// Applies the options' holds. `is_loose` says of a member's corner that it must move to close a gap; while gaps
/// are `closing`, seams are not held either.
pub(super) fn apply(
    job: &Job,
    unknowns: &mut Unknowns,
    closing: bool,
    is_loose: impl Fn(usize, [usize; 2]) -> bool,
) -> List<Cluster> {
    let (options, mut anchors) = (job.task.options, List::new());
    for (slot, member) in unknowns.part.moving() {
        let net = &member.net;
        let mut hold = |shares: List<(usize, f64)>, direction| anchors.push(Anchor { slot, shares, direction });
        for ends in net.corners().filter(|&ends| options.hold.ends && !is_loose(slot, ends)) {
            let at = [0, 1].map(|axis| net.bases[axis].domain()[ends[axis]]);
            hold(net.stencil(net.spans_at(at), at, [0, 0]).shares([0, 0]).collect(), None);
        }
        for edge in (0..2 * net.axes()).map(|side| Edge::whole(member.piece, net, side)) {
            let is_joined = job.joined[member.piece][edge.side];
            let is_held = if is_joined { options.hold.seams && !closing } else { options.hold.border };
            let kept = options.keep_far_ends.filter(|_| edge.is_far_end(job.joined));
            let orders = match kept {
                Some(Target::C(order)) => order + 1,
                _ => usize::from(is_held || kept.is_some()),
            };
            let has_handles = options.hold.directions && (is_joined || net.is_curve());
            for line in 0..if orders > 0 || has_handles { net.bases[edge.along()].count() } else { 0 } {
                let derivatives = line_derivatives(net, edge, line, orders.max(2) - 1);
                derivatives[..orders].iter().for_each(|shares| hold(shares.clone(), None));
                if has_handles {
                    let near = net.point(derivatives[0][0].0);
                    let handle = derivatives[1].iter().map(|&(point, share)| (net.point(point) - near) * share);
                    hold(derivatives[1].clone(), handle.sum::<Vec3>().try_normalize(0.0));
                }
            }
        }
    }
    anchors.retain_mut(|anchor| {
        anchor.shares.retain(|&(point, _)| !unknowns.is_fixed(anchor.slot, point));
        if let ([(point, _)], None) = (anchor.shares.as_slice(), anchor.direction) {
            unknowns.fix(anchor.slot, *point);
        }
        anchor.shares.len() > usize::from(anchor.direction.is_none())
    });
    let in_planes = planes::hold(unknowns);
    anchors.into_iter().map(|anchor| anchor.cluster(unknowns)).chain(in_planes).collect()
}

impl Anchor {
    fn cluster(self, unknowns: &mut Unknowns) -> Cluster {
        let (mut station, dim) = (Station::default(), unknowns.part.members[self.slot].net.dim);
        let scale = (RIGID / self.shares.iter().map(|share| share.1 * share.1).sum::<f64>()).sqrt();
        unknowns.add_moves((&mut station, 0, 0), self.slot, self.shares.into_iter(), None);
        let row = |covector: Vec3| Row::new(Strictness::Exact, Quantity::Entry { jet: 0, index: 0 }, covector * scale);
        station.rows = perpendiculars(self.direction.unwrap_or_default(), dim).map(row).collect();
        Cluster::of(list![station])
    }
}

/// The shares in derivatives `0..=order` at an edge of the curve that one line of control points across it makes.
fn line_derivatives(net: &Net, edge: Edge, line: usize, order: usize) -> List<List<(usize, f64)>> {
    let (basis, span) = (&net.bases[edge.across()], edge.span(net));
    let point = |k: usize| net.index(edge.across(), basis.first_point(span) + k, line);
    let functions = basis.span_functions(span, line, edge.at, order);
    let size = basis.degree() + 1;
    let weight: List<f64> =
        functions.iter().map(|row| (0..size).map(|k| row[k] * net.weight(point(k))).sum()).collect();
    let mut derivatives = list![List::new(); order + 1];
    for k in 0..size {
        let mut shares: List<f64> = functions.iter().map(|row| row[k] * net.weight(point(k))).collect();
        if net.weights.is_some() {
            crate::geometry::divide_derivatives(&mut shares, &weight, 1);
        }
        let nonzero = derivatives.iter_mut().zip(shares).filter(|(_, share)| *share != 0.0);
        nonzero.for_each(|(derivative, share)| derivative.push((point(k), share)));
    }
    derivatives
}
