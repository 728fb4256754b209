//! The same shape on more control points, within the caller's limits.

use super::settings::{KNOT_IN_STEP, NARROWEST_SPAN, NEAR_KNOT};
use crate::continuity::{Edge, Gauge, Link, Partner, Seam, Target};
use crate::error::Result;
use crate::geometry::Net;
use crate::memory::List;

/// What one piece may gain.
#[derive(Clone, Copy)]
pub(super) struct Room<'a> {
    pub input: &'a Net,
    pub max_degree: usize,
    pub max_new_knots: usize,
}

impl Room<'_> {
    pub fn can_raise(&self, net: &Net, axis: usize) -> bool {
        net.is_refinable(axis) && net.bases[axis].degree() < self.max_degree
    }

    /// How many more knots an axis may have.
    pub fn knots_left(&self, net: &Net, axis: usize) -> usize {
        let (basis, input) = (&net.bases[axis], &self.input.bases[axis]);
        // Raising a degree adds one control point for each span that there was.
        let raised = input.count() + (basis.degree() - input.degree()) * input.span_count();
        if net.is_refinable(axis) { self.max_new_knots.saturating_sub(basis.count().saturating_sub(raised)) } else { 0 }
    }

    /// Raises an axis towards `degree`.
    pub fn raise(&self, net: &mut Net, axis: usize, degree: usize) -> Result<()> {
        if self.can_raise(net, axis) && net.bases[axis].degree() < degree {
            *net = net.raised(axis, degree.min(self.max_degree))?;
        }
        Ok(())
    }

    /// Adds as many of `knots` as are allowed, from the first.
    pub fn insert(&self, net: &mut Net, axis: usize, knots: &[f64]) -> Result<()> {
        let knots = &knots[..self.knots_left(net, axis).min(knots.len())];
        if !knots.is_empty() {
            *net = net.with_knots(axis, knots)?;
        }
        Ok(())
    }

    /// The knot that divides the span round a parameter at a share, if it may. It must not be a kink at `order`.
    pub fn divider(&self, net: &Net, axis: usize, at: f64, share: f64, order: usize) -> Option<f64> {
        let basis = &net.bases[axis];
        let ([start, end], span) = (basis.domain(), &basis.breaks()[basis.span_at(at)..]);
        let is_wide = span[1] - span[0] > NARROWEST_SPAN * (end - start) / self.input.bases[axis].span_count() as f64;
        let knot = span[0] * (1.0 - share) + span[1] * share;
        (is_wide && span[0] < knot && knot < span[1] && basis.degree() > order && self.knots_left(net, axis) > 0)
            .then_some(knot)
    }

    /// Gives one side of a link the knots of the other, so that it can follow that exactly.
    pub fn conform(
        &self,
        net: &mut Net,
        [edge, other]: [Edge; 2],
        other_net: &Net,
        link: &Link,
        gauge: &Gauge,
    ) -> Result<()> {
        let (axis, theirs) = (edge.along(), &other_net.bases[other.along()]);
        let is_inside =
            |&span: &usize| (KNOT_IN_STEP..1.0 - KNOT_IN_STEP).contains(&other.fraction(theirs.breaks()[span]));
        let spans: List<usize> = (1..theirs.span_count()).filter(is_inside).collect();
        if spans.is_empty() || self.knots_left(net, axis) == 0 {
            return Ok(());
        }
        let in_step = matches!(link.b, Partner::Edge { in_step: true, .. });
        let link = Link::between(other, edge, in_step, Target::G(0));
        let (seam, ours, mut knots) =
            (Seam::between(&link, other_net, Some(net), gauge), &net.bases[axis], List::new());
        // A knot that is there already, to within what the edges agree to, is repeated and not doubled.
        for (span, ribbon) in spans.into_iter().flat_map(|span| Some((span, seam.b.as_ref()?))) {
            let knot = seam.b_parameter(ribbon, other.fraction(theirs.breaks()[span]));
            let width = ours.breaks()[ours.span_at(knot) + 1] - ours.breaks()[ours.span_at(knot)];
            let beside = [span - 1, span + 1].map(|span| {
                (seam.b_parameter(ribbon, other.fraction(theirs.breaks()[span]).clamp(0.0, 1.0)) - knot).abs()
            });
            let near = if in_step { KNOT_IN_STEP * width } else { NEAR_KNOT * width.min(beside[0].max(beside[1])) };
            let own = ours.span_at(knot + near);
            let is_present = (ours.breaks()[own] - knot).abs() <= near;
            // Where the other edge overhangs this one, its knots land on the end.
            if ours.domain().iter().all(|end| (end - knot).abs() > near) {
                let smoothness = if is_present { ours.smoothness_before(own) } else { ours.degree() };
                let repeats = smoothness.saturating_sub(theirs.smoothness_before(span));
                let is_repeat = knots.last().is_some_and(|last: &f64| (last - knot).abs() <= 2.0 * near);
                knots.extend(std::iter::repeat_n(
                    if is_present { ours.breaks()[own] } else { knot },
                    if is_repeat { 0 } else { repeats },
                ));
            }
        }
        self.insert(net, axis, &knots)
    }
}

#[cfg(test)]
mod tests {
    use super::super::fixtures::{cubic, kinked_pair};
    use super::*;
    use crate::geometry::deviation;

    #[test]
    fn a_piece_keeps_its_shape_and_gains_no_more_than_is_allowed() {
        let [input, _] = &kinked_pair([cubic(5), cubic(4)]);
        let (room, mut net) = (Room { input, max_degree: 5, max_new_knots: 2 }, input.clone());
        room.raise(&mut net, 0, 9).unwrap();
        room.insert(&mut net, 0, &[0.25, 0.75, 0.1]).unwrap();
        assert_eq!((net.bases[0].degree(), net.bases[0].breaks()), (5, &[0.0, 0.25, 0.5, 0.75, 1.0][..]));
        assert!(!room.can_raise(&net, 0) && room.knots_left(&net, 0) == 0 && room.knots_left(&net, 1) == 2);
        assert!(deviation(input, &net).unwrap() < 1e-14);
    }
}
