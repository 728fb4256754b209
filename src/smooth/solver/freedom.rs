//! Giving a piece more control points, within the caller's limits, and opening handles that have no length.

use crate::continuity::{Edge, Gauge, Link, Ribbon, Seam};
use crate::error::Result;
use crate::geometry::{Bounds, Net};
use crate::memory::{Boxed, List};
use crate::smooth::Options;

/// What a piece may become, and what it has become.
pub(super) struct Freedom<'a> {
    pub input: &'a Net,
    pub refined: &'a mut Option<Boxed<Net>>,
    pub options: &'a Options<'a>,
}

impl Freedom<'_> {
    pub fn net(&self) -> &Net {
        self.refined.as_deref().unwrap_or(self.input)
    }

    /// Raises an axis towards `degree`, and says whether it rose.
    pub fn raise(&mut self, axis: usize, degree: usize) -> Result<bool> {
        let (basis, degree) = (&self.net().bases[axis], degree.min(self.options.max_degree));
        if !self.net().is_refinable(axis) || basis.degree() >= degree {
            return Ok(false);
        }
        *self.refined = Some(Boxed::new(self.net().raised(axis, degree)?));
        Ok(true)
    }

    /// Adds as many of `knots` as the limit allows, and says whether it added any.
    pub fn insert(&mut self, axis: usize, knots: &[f64]) -> Result<bool> {
        let (basis, input) = (&self.net().bases[axis], &self.input.bases[axis]);
        // Raising a degree adds one control point for each span that there was.
        let raised = input.count() + (basis.degree() - input.degree()) * input.span_count();
        let room = self.options.max_new_knots.saturating_sub(basis.count().saturating_sub(raised));
        if !self.net().is_refinable(axis) || room == 0 || knots.is_empty() {
            return Ok(false);
        }
        *self.refined = Some(Boxed::new(self.net().with_knots(axis, &knots[..room.min(knots.len())])?));
        Ok(true)
    }

    /// Halves the span that holds a parameter. A new knot must not be a kink at `order`.
    pub fn split(&mut self, axis: usize, at: f64, order: usize) -> Result<bool> {
        let basis = &self.net().bases[axis];
        let (breaks, span) = (basis.breaks(), basis.span_at(at));
        let is_worthwhile = breaks[span + 1] - breaks[span] > 1e-3 * (basis.domain()[1] - basis.domain()[0]);
        if basis.degree() <= order || !is_worthwhile {
            return Ok(false);
        }
        self.insert(axis, &[(breaks[span] + breaks[span + 1]) / 2.0])
    }

    /// Gives an edge the degree and the knots of the edge that it meets, so that it can follow that exactly.
    pub fn conform(&mut self, edge: Edge, other: Edge, other_net: &Net, gauge: &Gauge, in_step: bool) -> Result<bool> {
        let (axis, theirs) = (edge.along(), &other_net.bases[other.along()]);
        let raised = self.raise(axis, theirs.lowered_degree())?;
        let link = Link::between(other, edge, in_step, crate::Target::G(0));
        let (net, mut knots) = (self.net(), List::new());
        let (seam, ours) = (Seam::between(&link, other_net, Some(net), gauge), &net.bases[axis]);
        for span in
            (1..theirs.span_count()).filter(|&span| (1e-9..1.0 - 1e-9).contains(&other.fraction(theirs.breaks()[span])))
        {
            let Some(ribbon) = &seam.b else { break };
            let knot = seam.b_parameter(ribbon, other.fraction(theirs.breaks()[span]));
            // A knot that is there already, to within what the edges agree to, is repeated and not doubled.
            let near = 1e-9 * (ours.domain()[1] - ours.domain()[0]) * if in_step { 1.0 } else { 1e4 };
            // Where the other edge overhangs this one, its knots land on the end.
            if ours.domain().iter().any(|end| (end - knot).abs() <= near) {
                continue;
            }
            let present = (1..ours.span_count()).find(|&own| (ours.breaks()[own] - knot).abs() <= near);
            let smoothness = present.map_or(ours.degree(), |own| ours.smoothness_before(own));
            let repeats = smoothness.saturating_sub(theirs.smoothness_before(span));
            knots.extend(std::iter::repeat_n(present.map_or(knot, |own| ours.breaks()[own]), repeats));
        }
        Ok(self.insert(axis, &knots)? | raised)
    }
}

/// Opens the handles at an edge if they have no length: a third of the way to the next point that stands apart.
/// Least movement alone would open them by next to nothing, and leave the kink just beside the joint.
pub(super) fn open_handles(net: &mut Net, before: &Net, edge: Edge, gauge: &Gauge, pinned: &[usize]) {
    if edge.at != before.bases[edge.across()].domain()[edge.side % 2] {
        return;
    }
    let (size, rows) = (Bounds::of(before.points()).diagonal(), before.bases[edge.across()].count());
    let offset = |depth: usize, line: usize| {
        before.point(edge.control_point(before, depth, line)) - before.point(edge.control_point(before, 0, line))
    };
    let lines = 0..before.bases[edge.along()].count();
    let is_short = lines.clone().all(|line| offset(1, line).norm() <= 1e-6 * size);
    if !is_short || Ribbon::new(before, edge, gauge.centre).stall.is_none() {
        return;
    }
    for line in lines {
        let Some(apart) = (2..rows).find(|&depth| offset(depth, line).norm() > 1e-6 * size) else { continue };
        for depth in 1..apart {
            let [end, point] = [0, depth].map(|depth| edge.control_point(before, depth, line));
            if !pinned.contains(&point) {
                net.set_point(point, before.point(end) + offset(apart, line) * (depth as f64 / (apart + 1) as f64));
            }
        }
    }
}
