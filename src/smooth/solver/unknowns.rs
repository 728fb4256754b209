//! From control points to unknowns. Points that must coincide become one node; points that are held become none.

use super::part::Part;
use super::station::Station;
use crate::continuity::{Edge, Gauge, Groups, Link, Partner, Side};
use crate::geometry::{Bounds, Net, Vec3};
use crate::memory::{List, list};

const NO_NODE: usize = usize::MAX;

/// The control points of a part, and the nodes that move them.
pub(super) struct Unknowns {
    pub part: Part,
    /// For each member, the number of its first control point among all.
    firsts: List<usize>,
    groups: Groups,
    /// By point until `close`, and by group after it.
    fixed: List<bool>,
    /// By group.
    nodes: List<usize>,
    node_count: usize,
    /// Once the matrix has its pattern, no node can be added.
    sealed: bool,
}

impl Unknowns {
    pub fn new(part: Part) -> Self {
        let (mut firsts, mut fixed) = (List::new(), List::new());
        for member in &part.members {
            firsts.push(fixed.len());
            fixed.resize(fixed.len() + member.net.count(), !member.moves);
        }
        let (groups, nodes) = (Groups::new(fixed.len()), list![NO_NODE; fixed.len()]);
        Self { part, firsts, groups, fixed, nodes, node_count: 0, sealed: false }
    }

    /// Keeps a control point where it is, and with it those it is merged with.
    pub fn fix(&mut self, slot: usize, point: usize) {
        let group = self.groups.root(self.firsts[slot] + point);
        self.fixed[group] = true;
    }

    pub fn is_fixed(&mut self, slot: usize, point: usize) -> bool {
        self.fixed[self.groups.root(self.firsts[slot] + point)]
    }

    /// Merges the points that a link's two sides must share, and says whether that closes it all along.
    pub fn merge_link(&mut self, link: &Link, gauge: &Gauge) -> bool {
        let Partner::Edge { edge: b, in_step } = link.b else { return false };
        if link.is_inner() {
            return true;
        }
        let ([a_slot, b_slot], a) = ([link.a, b].map(|edge| self.part.slot(edge.piece)), link.a);
        let (a_net, b_net) = (&self.part.members[a_slot].net, &self.part.members[b_slot].net);
        let shared = in_step.then(|| shared_points(a, a_net, b, b_net, gauge)).flatten();
        let is_closed = shared.is_some();
        let corners = || (0..2).filter_map(|end| a.corner_point(a_net, end).zip(b.corner_point(b_net, end))).collect();
        for (a_point, b_point) in shared.unwrap_or_else(corners) {
            self.groups.join(self.firsts[a_slot] + a_point, self.firsts[b_slot] + b_point);
        }
        is_closed
    }

    /// Keeps a collapsed edge collapsed, and unless `handles_may_open`, a handle of no length as it is. Left to
    /// themselves such points would part in no particular direction, and leave a hook.
    pub fn merge_coincident(&mut self, slot: usize, edge: Edge, handles_may_open: bool, gauge: &Gauge) {
        let (net, first) = (&self.part.members[slot].net, self.firsts[slot]);
        if !edge.is_clamped(net) {
            return;
        }
        let is_collapsed = !net.is_curve() && Side::new(edge.piece, net, edge.side, gauge).is_collapsed(gauge);
        for line in 0..net.bases[edge.along()].count() {
            let [outer, inner] = [0, 1].map(|depth| edge.control_point(net, depth, line));
            if is_collapsed {
                self.groups.join(first + outer, first + edge.control_point(net, 0, 0));
            }
            let handle = Bounds::of([net.point(outer), net.point(inner)]);
            if !handles_may_open && handle.diagonal() <= handle.rounding() {
                self.groups.join(first + outer, first + inner);
            }
        }
    }

    /// Closes the gaps between merged points: at the mean of those that are pinned, or else of all.
    pub fn close(&mut self, is_pinned: impl Fn(usize, usize) -> bool) {
        // For each group: whether it has a pinned point, one point of reference, and the others' sum and count.
        let mut means = list![(false, Vec3::zeros(), Vec3::zeros(), 0.0); self.fixed.len()];
        for (slot, member) in self.part.members.iter().enumerate() {
            for (point, position) in member.net.points().enumerate() {
                let number = self.firsts[slot] + point;
                self.fixed[number] |= is_pinned(slot, point);
                let (pinned, mean) = (self.fixed[number], &mut means[self.groups.root(number)]);
                if mean.3 == 0.0 || (pinned && !mean.0) {
                    *mean = (pinned, position, Vec3::zeros(), 1.0);
                } else if pinned == mean.0 {
                    (mean.2, mean.3) = (mean.2 + (position - mean.1), mean.3 + 1.0);
                }
            }
        }
        for (slot, member) in self.part.members.iter_mut().enumerate() {
            for point in 0..member.net.count() {
                let number = self.firsts[slot] + point;
                let (_, reference, sum, count) = means[self.groups.root(number)];
                let mean = reference + sum / count;
                if !self.fixed[number] && mean != member.net.point(point) {
                    member.net.set_point(point, mean);
                }
            }
        }
        self.fixed = means.iter().map(|mean| mean.0).collect();
    }

    /// The node of a control point, if it has or can get one.
    pub fn node(&mut self, slot: usize, point: usize) -> Option<usize> {
        let group = self.groups.root(self.firsts[slot] + point);
        if self.nodes[group] == NO_NODE && !self.fixed[group] && !self.sealed {
            self.nodes[group] = self.node_count;
            self.node_count += 1;
        }
        Some(self.nodes[group]).filter(|&node| node != NO_NODE)
    }

    /// Ends the making of nodes, and returns their number.
    pub fn seal(&mut self) -> usize {
        self.sealed = true;
        self.node_count
    }

    /// Adds the moves of a sum of one member's control points to a vector of a station. Returns the sum itself, less
    /// `origin` times the sum of the shares; that is 1 for a position, and 0 for a derivative, which passes `None`.
    pub fn add_moves(
        &mut self,
        (station, jet, index): (&mut Station, usize, usize),
        slot: usize,
        shares: impl Iterator<Item = (usize, f64)>,
        origin: Option<Vec3>,
    ) -> Vec3 {
        let (mut near, mut sum, mut held) = (None, Vec3::zeros(), 0.0);
        for (point, share) in shares {
            let position = self.part.members[slot].net.point(point);
            sum += (position - *near.get_or_insert(position)) * share;
            match self.node(slot, point) {
                Some(node) => station.add_share(jet, index, node, share),
                None => held += share * share,
            }
        }
        if held > 0.0 && self.part.members[slot].moves {
            station.add_held(jet, index, held);
        }
        origin.zip(near).map_or(sum, |(origin, near)| sum + (near - origin))
    }

    /// The members' nets after the nodes have made `moves`.
    pub fn moved(&mut self, moves: &[Vec3]) -> List<Net> {
        let mut nets: List<Net> = self.part.members.iter().map(|member| member.net.clone()).collect();
        for (slot, net) in nets.iter_mut().enumerate() {
            for point in 0..net.count() {
                let Some(node) = self.node(slot, point) else { continue };
                // A move at the level of rounding is noise from a joint that was smooth already.
                let position = net.point(point);
                if moves[node].amax() > f64::EPSILON * position.amax() {
                    net.set_point(point, position + moves[node]);
                }
            }
        }
        nets
    }
}

/// The pairs of control points whose merging makes two whole edges one curve, if there are such: where both edges
/// blend their outer rows alike, or where a periodic spline repeats its points.
fn shared_points(a: Edge, a_net: &Net, b: Edge, b_net: &Net, gauge: &Gauge) -> Option<List<(usize, usize)>> {
    let (lines, reversed) = (a_net.bases[a.along()].count(), b.range[0] > b.range[1]);
    let is_clamped = a.is_clamped(a_net) && b.is_clamped(b_net);
    let is_wrapped = a.piece == b.piece && a.across() == b.across() && !reversed;
    if lines != b_net.bases[b.along()].count() || !(is_clamped || is_wrapped) {
        return None;
    }
    if is_clamped && a_net.is_curve() {
        return Some(list![(a.control_point(a_net, 0, 0), b.control_point(b_net, 0, 0))]);
    }
    let alike = (0.1 * gauge.tolerances[0] / gauge.diagonal).clamp(1e-12, 1e-6);
    let mut pairs = List::new();
    for probe in 0..2 * lines {
        let fraction = (probe as f64 + 0.382) / (2 * lines) as f64;
        let shares =
            |edge: Edge, net| edge.stencil(net, edge.parameter(fraction), 0, 0).shares([0, 0]).collect::<List<_>>();
        let (a_shares, mut b_shares) = (shares(a, a_net), shares(b, b_net));
        if reversed {
            b_shares.reverse();
        }
        let agree = |(a, b): (&(usize, f64), &(usize, f64))| {
            (a.1 - b.1).abs() <= alike
                && (is_clamped || (a_net.point(a.0) - b_net.point(b.0)).norm() <= gauge.join_distance)
        };
        if a_shares.len() != b_shares.len() || !a_shares.iter().zip(&b_shares).all(agree) {
            return None;
        }
        pairs.extend(a_shares.iter().zip(&b_shares).map(|(a, b)| (a.0, b.0)));
    }
    if is_clamped {
        let line = |line: usize| {
            (a.control_point(a_net, 0, line), b.control_point(b_net, 0, if reversed { lines - 1 - line } else { line }))
        };
        pairs.extend((0..lines).map(line));
    }
    Some(pairs)
}
