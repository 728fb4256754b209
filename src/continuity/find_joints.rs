//! Finding the curve ends that meet, and the knots at which a spline may have a kink.

use super::box_tree::BoxTree;
use super::edge::Edge;
use super::gauge::{Gauge, angle_between};
use super::groups::Groups;
use super::link::Link;
use super::ribbon::Ribbon;
use super::target::Target;
use crate::error::Result;
use crate::geometry::{Bounds, Net};
use crate::memory::{List, list};

/// How many others an end or an edge is compared with, so that a crowd at one place takes no quadratic time.
pub(super) const CROWD: usize = 32;

/// The joints between curve ends, in order of their first end.
///
/// Where more than two ends meet, the straightest pairs come first, until all the ends hang together.
pub(crate) fn find_curve_joints(
    nets: &[&Net],
    gauge: &Gauge,
    target: Target,
    tick: &dyn Fn() -> Result<()>,
) -> Result<List<Link>> {
    let edge = |end: usize| Edge::whole(end / 2, nets[end / 2], end % 2);
    let (mut reaches, mut positions) = (List::with_capacity(nets.len()), List::with_capacity(2 * nets.len()));
    for (piece, net) in nets.iter().enumerate() {
        reaches.push(gauge.reach(Bounds::of(net.points()).diagonal()));
        positions.extend([0, 1].map(|side| edge(2 * piece + side).point(net, 0.0)));
    }
    let tree = BoxTree::new(positions.iter().map(|&position| Bounds::of([position])).zip(0..).collect());
    let (mut pairs, mut partners, mut near) = (List::new(), list![0; positions.len()], List::new());
    for (end, &position) in positions.iter().enumerate() {
        tick()?;
        // In a chain, a start is the very point that the end before it was.
        if end == 0 || (position, reaches[end / 2]) != (positions[end - 1], reaches[(end - 1) / 2]) {
            tree.find(&Bounds::of([position]).padded(reaches[end / 2]), CROWD, &mut near);
        }
        let crowded = near.len() == CROWD;
        for &other in near.iter().filter(|&&other| other > end || (crowded && other != end)) {
            if (positions[other] - position).norm() <= reaches[end / 2].min(reaches[other / 2]) {
                pairs.push((0.0, end.min(other), end.max(other)));
                partners[end] += 1;
                partners[other] += 1;
            }
        }
    }
    // Ends that each meet an end of one tiny piece do not also meet across it.
    let distance = |a: usize, b: usize| (positions[a] - positions[b]).norm();
    pairs.retain(|&(_, a, b)| {
        partners[a] < 2 || {
            tree.find(&Bounds::of([positions[a]]).padded(distance(a, b) / 2.0), CROWD, &mut near);
            let is_between =
                |&end: &usize| end / 2 != a / 2 && distance(a, end) + distance(end ^ 1, b) < distance(a, b) / 2.0;
            !near.iter().any(is_between)
        }
    });
    let mut known = List::new();
    let mut outwards = |end: usize| {
        known.resize(positions.len(), None);
        *known[end].get_or_insert_with(|| {
            let section = Ribbon::new(nets[end / 2], edge(end), gauge.centre).crossing(0.0, true).section;
            (section.defined > 1).then_some(section.terms[1])
        })
    };
    for (angle, a, b) in pairs.iter_mut().filter(|&&mut (_, a, b)| partners[a] > 1 || partners[b] > 1) {
        tick()?;
        *angle = outwards(*a).zip(outwards(*b)).map_or(f64::INFINITY, |(a, b)| angle_between(a, -b));
    }
    pairs.sort_by(|x, y| x.0.total_cmp(&y.0));
    let mut groups = Groups::new(positions.len());
    pairs.retain(|&(_, a, b)| groups.join(a, b));
    // Where an end meets a start, travel follows the curves.
    let mut ends: List<_> = pairs.into_iter().map(|(_, a, b)| if a % 2 < b % 2 { (b, a) } else { (a, b) }).collect();
    ends.sort_unstable();
    Ok(ends.into_iter().map(|(a, b)| Link::between(edge(a), edge(b), true, target)).collect())
}

/// The knots of one piece at which its basis alone does not give `target`.
pub(crate) fn find_inner_joints(piece: usize, net: &Net, target: Target) -> impl Iterator<Item = Link> + '_ {
    net.bases.iter().enumerate().flat_map(move |(axis, basis)| {
        let rough = (1..basis.span_count()).filter(move |&span| basis.smoothness_before(span) < target.order());
        rough.map(move |span| {
            let face = |side: usize| Edge { at: basis.breaks()[span], ..Edge::whole(piece, net, side) };
            Link::between(face(2 * axis + 1), face(2 * axis), true, target)
        })
    })
}
