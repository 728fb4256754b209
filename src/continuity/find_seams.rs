//! Finding the edges that surfaces share, wholly or in part, and how their parameters correspond.

use super::box_tree::BoxTree;
use super::edge::Edge;
use super::find_joints::CROWD;
use super::gauge::Gauge;
use super::link::Link;
use super::ribbon::Ribbon;
use super::target::Target;
use super::trace::Trace;
use crate::error::Result;
use crate::geometry::{Bounds, Net, Vec3};
use crate::memory::{List, list};

/// Two edges that agree at so many points of a stretch share it.
const MOST_PROBES: usize = 256;

/// A whole side of a surface, as a curve.
pub(crate) struct Side<'a> {
    pub ribbon: Ribbon<'a>,
    pub trace: Trace,
    bounds: Bounds,
    /// How close another edge must be to meet it.
    reach: f64,
}

impl<'a> Side<'a> {
    pub fn new(piece: usize, net: &'a Net, side: usize, gauge: &Gauge) -> Self {
        let ribbon = Ribbon::with_depth(net, Edge::whole(piece, net, side), gauge.centre, 0);
        let trace = Trace::new(&ribbon);
        let bounds = Bounds::of(trace.positions());
        Self { reach: gauge.reach(bounds.diagonal()), ribbon, trace, bounds }
    }

    /// Whether the side is a single point.
    pub fn is_collapsed(&self, gauge: &Gauge) -> bool {
        let size = Bounds::of(self.ribbon.net.points()).diagonal();
        self.bounds.diagonal() <= gauge.reach(size / 100.0)
    }

    /// The side lies no further than this from its polyline.
    fn bulge(&self) -> f64 {
        0.05 * self.bounds.diagonal()
    }

    fn at(&self, fraction: f64) -> Vec3 {
        self.ribbon.position(self.ribbon.edge.parameter(fraction))
    }

    /// The fraction of the side that is closest to a point, and the distance.
    pub fn closest(&self, point: Vec3) -> (f64, f64) {
        let (parameter, distance) = self.trace.closest(&self.ribbon, point);
        (self.ribbon.edge.fraction(parameter), distance)
    }

    /// Fractions enough to tell this side from one that differs.
    fn probes(&self, other: &Self) -> impl ExactSizeIterator<Item = f64> + use<> {
        let count = self.trace.positions().len().max(other.trace.positions().len());
        (0..count).map(move |index| index as f64 / (count - 1) as f64)
    }

    /// The largest distance between equal fractions of two sides, run the same way or opposite ways.
    fn gap_in_step(&self, other: &Self, reversed: bool) -> f64 {
        let distance = |at: f64| (self.at(at) - other.at(if reversed { 1.0 - at } else { at })).norm();
        self.probes(other).map(distance).fold(0.0, f64::max)
    }

    fn part(&self, range: [f64; 2]) -> Edge {
        Edge { range: range.map(|fraction| self.ribbon.edge.parameter(fraction)), ..self.ribbon.edge }
    }
}

/// The seams between surfaces, in order of their first edge.
pub(crate) fn find_seams(
    nets: &[&Net],
    gauge: &Gauge,
    target: Target,
    tick: &dyn Fn() -> Result<()>,
) -> Result<List<Link>> {
    let sides = (0..4 * nets.len()).map(|index| Side::new(index / 4, nets[index / 4], index % 4, gauge));
    let sides: List<Side> = sides.filter(|side| !side.is_collapsed(gauge)).collect();
    let (mut links, mut shared, mut near) = (List::new(), list![false; sides.len()], List::new());

    // Most seams are whole edges in step, and so have the same middle.
    let middles: List<_> = sides.iter().map(|side| Bounds::of([side.at(0.5)])).collect();
    let tree = BoxTree::new(middles.iter().copied().zip(0..).collect());
    let (mut pairs, mut nearest) = (List::new(), list![f64::INFINITY; sides.len()]);
    for (index, side) in sides.iter().enumerate() {
        tick()?;
        tree.find(&middles[index].padded(side.reach), CROWD, &mut near);
        let is_crowded = near.len() == CROWD;
        for &other in near.iter().filter(|&&other| other > index || (is_crowded && other != index)) {
            if is_crowded && shared[index] {
                break;
            }
            let (a, b) = (&sides[index.min(other)], &sides[index.max(other)]);
            let (reversed, gap) = nearer_direction(a, b);
            if gap <= a.reach.min(b.reach) {
                pairs.push(([index.min(other), index.max(other)], (reversed, gap)));
                [index, other]
                    .into_iter()
                    .for_each(|side| (shared[side], nearest[side]) = (true, nearest[side].min(gap)));
            }
        }
    }
    for ([a, b], (reversed, gap)) in pairs {
        tick()?;
        // Sides that each meet a side of one narrow strip do not also meet across it.
        if gap <= gauge.tolerances[0] || gap <= 4.0 * nearest[a].max(nearest[b]) {
            links.push(whole_seam(&sides[a], &sides[b], (reversed, gap), gauge, target));
        }
    }

    // The rest are compared wherever their boxes meet.
    let hull = |index: usize| sides[index].bounds.padded(sides[index].reach + sides[index].bulge());
    let tree = BoxTree::new((0..sides.len()).map(|index| (hull(index), index)).collect());
    for index in (0..sides.len()).filter(|&index| !shared[index]) {
        tick()?;
        tree.find(&hull(index), 64 * CROWD, &mut near);
        // The shorter side looks, since a long one may have more neighbours than are ever listed.
        let rank = |index: usize| (sides[index].bounds.diagonal(), index);
        for &other in near.iter().filter(|&&other| rank(other) > rank(index) || shared[other]) {
            let (a, b) = (&sides[index.min(other)], &sides[index.max(other)]);
            links.extend(overlaps(a, b, a.reach.min(b.reach), gauge, target));
        }
    }
    let place = |link: &Link| (link.a.piece, link.a.side, link.b_edge().map(|b| (b.piece, b.side)));
    links.sort_by(|x, y| place(x).cmp(&place(y)));
    Ok(links)
}

/// The seams between two sides that the caller named, which need not be close. There is more than one only where
/// they share separate stretches, as closed edges with different starts do.
pub(crate) fn match_sides(a: &Side, b: &Side, reversed: Option<bool>, gauge: &Gauge, target: Target) -> List<Link> {
    let (direction, gap) =
        reversed.map_or_else(|| nearer_direction(a, b), |reversed| (reversed, a.gap_in_step(b, reversed)));
    if gap > gauge.join_distance {
        // A shared part counts if it fits far better than the whole edges do.
        let reach = (0.1 * gap).min(0.05 * a.bounds.diagonal().min(b.bounds.diagonal()));
        for reach in [a.reach.min(b.reach), reach] {
            let mut parts = overlaps(a, b, reach, gauge, target);
            let is_reversed = |link: &Link| link.b_edge().is_some_and(|edge| edge.range[0] > edge.range[1]);
            parts.retain(|link| reversed.is_none_or(|reversed| reversed == is_reversed(link)));
            if !parts.is_empty() {
                return parts;
            }
        }
    }
    list![whole_seam(a, b, (direction, gap), gauge, target)]
}

/// Whether two sides are nearer when run opposite ways, and the gap that way.
fn nearer_direction(a: &Side, b: &Side) -> (bool, f64) {
    // The gap is no less than that at the ends, which most often rules one direction out.
    let ([a_start, a_end], [b_start, b_end]) = (a.trace.ends(), b.trace.ends());
    let at_ends = [[b_start, b_end], [b_end, b_start]].map(|[x, y]| (a_start - x).norm().max((a_end - y).norm()));
    let reversed = at_ends[1] < at_ends[0];
    let gap = a.gap_in_step(b, reversed);
    if gap < at_ends[usize::from(!reversed)] {
        return (reversed, gap);
    }
    let other = a.gap_in_step(b, !reversed);
    let (forward, backward) = if reversed { (other, gap) } else { (gap, other) };
    (backward < forward, forward.min(backward))
}

/// A seam of two whole sides, given their direction and the gap that way. They are in step unless they are one curve
/// with two parametrisations.
fn whole_seam(a: &Side, b: &Side, (reversed, gap): (bool, f64), gauge: &Gauge, target: Target) -> Link {
    let form = |side: &Side| {
        let basis = &side.ribbon.net.bases[side.ribbon.edge.along()];
        (basis.span_count(), side.ribbon.net.weights.is_some(), if basis.span_count() > 1 { basis.degree() } else { 0 })
    };
    let true_gap = || a.probes(b).map(|at| b.closest(a.at(at)).1).fold(0.0, f64::max);
    let in_step =
        gap <= gauge.tolerances[0] || (gap <= gauge.join_distance && form(a) == form(b)) || gap <= 8.0 * true_gap();
    Link::between(a.ribbon.edge, if reversed { b.ribbon.edge.reversed() } else { b.ribbon.edge }, in_step, target)
}

/// The stretches along which two sides lie within `reach` of each other. Each starts and ends where a side does.
fn overlaps(a: &Side, b: &Side, reach: f64, gauge: &Gauge, target: Target) -> List<Link> {
    // Fractions of `a` and of `b` that meet. Ends that meet are taken as they are, not projected.
    let mut marks: List<[f64; 2]> = List::new();
    for [i, j] in [[0, 0], [0, 1], [1, 0], [1, 1]] {
        marks.extend(((a.trace.ends()[i] - b.trace.ends()[j]).norm() <= reach).then_some([i as f64, j as f64]));
    }
    let corners = marks.clone();
    for (own, (from, onto)) in [(a, b), (b, a)].into_iter().enumerate() {
        for (end, point) in [0.0, 1.0].into_iter().zip(from.trace.ends()) {
            if corners.iter().any(|mark| mark[own] == end) || onto.trace.distance(point) > reach + onto.bulge() {
                continue;
            }
            let (fraction, distance) = onto.closest(point);
            marks.extend((distance <= reach).then_some(if own == 0 { [end, fraction] } else { [fraction, end] }));
        }
    }
    if marks.len() < 2 {
        return List::new();
    }
    let mut cuts: List<f64> = marks.iter().map(|mark| mark[0]).collect();
    cuts.sort_by(f64::total_cmp);
    cuts.dedup();
    let stretch = |pair: &[f64]| {
        let count = a.probes(b).len().min(MOST_PROBES);
        let inside = |index: usize| a.at(pair[0] + (pair[1] - pair[0]) * (index as f64 + 0.5) / count as f64);
        let on_b = |index: usize| Some(b.closest(inside(index))).filter(|found| found.1 <= reach).map(|found| found.0);
        let fractions: List<f64> = (0..count).map(on_b).collect::<Option<_>>()?;
        // A closed edge has two marks at one place; the right one continues the points inside.
        let end_on_b = |cut: f64, beside: f64| {
            let candidates = marks.iter().filter(|mark| mark[0] == cut).map(|mark| mark[1]);
            candidates.min_by(|x, y| (x - beside).abs().total_cmp(&(y - beside).abs()))
        };
        let range = [end_on_b(pair[0], fractions[0])?, end_on_b(pair[1], fractions[count - 1])?];
        if Bounds::of((0..count).map(inside)).diagonal() <= 2.0 * reach || range[0] == range[1] {
            return None;
        }
        let is_whole = pair == [0.0, 1.0] && (range[0] - range[1]).abs() == 1.0;
        let is_reversed = range[0] > range[1];
        Some(match is_whole {
            true => whole_seam(a, b, (is_reversed, a.gap_in_step(b, is_reversed)), gauge, target),
            false => Link::between(a.part([pair[0], pair[1]]), b.part(range), false, target),
        })
    };
    cuts.windows(2).filter_map(stretch).collect()
}
