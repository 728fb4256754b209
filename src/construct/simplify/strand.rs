//! The axes that run side by side along seams. They get the same knots, which keeps those seams closed.

use super::options::SimplifyOptions;
use super::pace::Pace;
use super::subject::Subject;
use crate::basis::{Basis, Family};
use crate::construct::projection::{Pair, joined, projected, row_derivatives};
use crate::construct::spacing::fewest_spans;
use crate::error::Result;
use crate::geometry::{Bounds, Net, Vec4};
use crate::memory::{List, list};
use crate::progress::Progress;

/// Of the tolerance, what the first axis of a surface may use.
const FIRST_AXIS: f64 = 0.55;
/// A first derivative that jumps by this share of itself makes a crease, which stays one. It is about 5°.
const CREASE: f64 = 0.087;
/// New parameters are taken only if they leave no more than this share of the control points.
const WORTH_NEW_PACE: f64 = 0.75;
/// So many of the old knots at each end may stay. They take up what is peculiar to the end, as the curvature is where
/// control points were sampled from a shape, for which new knots would have to crowd in.
const MOST_END_KNOTS: usize = 2;
/// Of the domain. Knots of two pieces that lie this close are one.
const SAME_KNOT: f64 = 1e-9;

/// An axis of a subject.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub subject: usize,
    pub axis: usize,
    /// Whether it runs against the strand.
    pub reversed: bool,
}

pub(super) struct Strand<'a> {
    pub members: &'a [Member],
    pub subjects: &'a [Subject],
    pub options: &'a SimplifyOptions,
    /// The share of the tolerance and the limits that may be used.
    pub aim: f64,
    pub progress: &'a Progress<'a>,
}

/// An inner knot of a member, as a fraction of the strand.
#[derive(Clone, Copy)]
struct Knot {
    at: f64,
    /// The lowest derivative that jumps there.
    jump: usize,
    is_crease: bool,
}

impl Strand<'_> {
    /// For each member, its net with the fewest control points on this axis that will do; and the strand's pace.
    pub fn simplest(&self) -> Result<Option<(List<Net>, Pace)>> {
        let (max_degree, may_change_pace) = (self.options.max_degree, !self.options.keep_parameters);
        let count = |member: &Member| self.subjects[member.subject].now.bases[member.axis].count();
        // All get the knots of one, so the result must beat their mean.
        let (mut fewest, mut best) = (self.members.iter().map(count).sum::<usize>().div_ceil(self.members.len()), None);
        let Some(densest) = self.members.iter().max_by_key(|member| count(member)) else { return Ok(None) };
        let (same, axis) = (Pace::default(), self.members[0].axis);
        if let Some(nets) = self.exact()?.filter(|nets| nets[0].bases[axis].count() < fewest) {
            (fewest, best) = (nets[0].bases[axis].count(), Some((nets, same.clone())));
        }
        let by_length =
            || Pace::by_length(&self.subjects[densest.subject].net, densest.axis).reversed_if(densest.reversed);
        for (pace, worth) in [(same, 1.0)].into_iter().chain(may_change_pace.then(|| (by_length(), WORTH_NEW_PACE))) {
            let knots = self.knots(&pace);
            let creases = knots.iter().filter(|knot| knot.is_crease).map(|knot| knot.at);
            let ends: List<f64> = [0.0].into_iter().chain(creases).chain([1.0]).collect();
            fewest = (fewest as f64 * worth).ceil() as usize;
            let degrees = max_degree.min(3)..=max_degree.min(5);
            for (kept, degree) in (0..=MOST_END_KNOTS).flat_map(|kept| degrees.clone().map(move |own| (kept, own))) {
                let outer = knots.iter().take(kept).chain(knots.iter().skip(kept).rev().take(kept));
                let outer: List<f64> = outer.filter(|knot| !knot.is_crease).map(|knot| knot.at).collect();
                if let Some(nets) = self.approximate((&ends, &outer), degree, &pace, fewest)? {
                    (fewest, best) = (nets[0].bases[axis].count(), Some((nets, pace.clone())));
                }
            }
        }
        Ok(best)
    }

    /// The nets with fewer than `count` control points, fitted between each two `ends`. They keep the `outer` knots.
    fn approximate(
        &self,
        (ends, outer): (&[f64], &[f64]),
        degree: usize,
        pace: &Pace,
        count: usize,
    ) -> Result<Option<List<Net>>> {
        let (mut spare, mut parts) =
            (count.saturating_sub(degree * (ends.len() - 1) + 1), list![List::new(); self.members.len()]);
        for range in ends.windows(2).map(|pair| [pair[0], pair[1]]) {
            let kept = outer.iter().filter(|&&at| range[0] < at && at < range[1]).map(|&at| pace.at([0.0, 1.0], at));
            let attempt = |breaks: &[f64]| {
                let inner = breaks[1..breaks.len() - 1].iter().copied().chain(kept.clone());
                self.attempt(range, degree, &inner.collect::<List<_>>(), breaks, pace)
            };
            let paced = range.map(|at| pace.at([0.0, 1.0], at));
            let Some(nets) =
                fewest_spans(paced, [1, spare.saturating_sub(kept.clone().count())], degree as f64 + 1.0, attempt)?
                    .flatten()
            else {
                return Ok(None);
            };
            spare -= nets[0].bases[self.members[0].axis].span_count() - 1;
            parts.iter_mut().zip(nets).for_each(|(parts, net)| parts.push(net));
        }
        let join = |(member, mut parts): (&Member, List<Net>)| {
            parts.sort_by(|a, b| a.bases[member.axis].domain()[0].total_cmp(&b.bases[member.axis].domain()[0]));
            joined(&parts, member.axis)
        };
        self.members.iter().zip(parts).map(join).collect::<Result<_>>().map(Some)
    }

    /// The nets with only the degree and the knots that they truly have.
    fn exact(&self) -> Result<Option<List<Net>>> {
        let own_degree = |member: &Member| {
            let (net, basis) =
                (&self.subjects[member.subject].now, &self.subjects[member.subject].now.bases[member.axis]);
            let (felt, spans) = (felt(net), basis.breaks().windows(2).enumerate());
            let highest = spans.map(|(span, ends)| {
                let derivative = row_derivatives(net, member.axis, span, ends[0], basis.degree());
                let is_felt = |&order: &usize| {
                    (0..net.bases[1 - member.axis].count())
                        .any(|row| felt(derivative(row, order), order, basis.degree(), ends[1] - ends[0]))
                };
                (1..=basis.degree()).rfind(is_felt).unwrap_or(1)
            });
            highest.max().unwrap_or(1)
        };
        let (degree, same) = (self.members.iter().map(own_degree).max().unwrap_or(1), Pace::default());
        let repeated = |knot: Knot| std::iter::repeat_n(knot.at, (degree + 1).saturating_sub(knot.jump));
        let inner: List<f64> = self.knots(&same).into_iter().flat_map(repeated).collect();
        if self
            .members
            .iter()
            .all(|own| self.subjects[own.subject].now.bases[own.axis].count() <= inner.len() + degree + 1)
        {
            return Ok(None);
        }
        let (excesses, nets) = self.attempt([0.0, 1.0], degree, &inner, &[0.0, 1.0], &same)?;
        Ok(nets.filter(|_| excesses[0] <= 1.0))
    }

    /// The inner knots of all members, with creases as they are at a pace.
    fn knots(&self, pace: &Pace) -> List<Knot> {
        let mut knots = List::new();
        for member in self.members {
            let (net, axis, pace) =
                (&self.subjects[member.subject].now, member.axis, pace.reversed_if(member.reversed));
            let (basis, rows, felt) = (&net.bases[axis], 0..net.bases[1 - axis].count(), felt(net));
            for (span, ends) in (1..).zip(basis.breaks().windows(3)) {
                let [before, after] =
                    [span - 1, span].map(|own| row_derivatives(net, axis, own, ends[1], basis.degree()));
                let length = (ends[1] - ends[0]).min(ends[2] - ends[1]);
                let jumps = |&order: &usize| {
                    rows.clone().any(|row| felt(after(row, order) - before(row, order), order, basis.degree(), length))
                };
                let jump = (basis.smoothness_before(span) + 1..=basis.degree()).find(jumps).unwrap_or(usize::MAX);
                let speeds = [ends[0], ends[2]].map(|towards| pace.derivatives(basis.domain(), ends[1], towards)[1]);
                let slopes = || rows.clone().map(|row| [before(row, 1) / speeds[0], after(row, 1) / speeds[1]]);
                let steepest = || slopes().map(|[a, b]| a.norm().max(b.norm())).fold(0.0, f64::max);
                let is_crease =
                    jump == 1 && slopes().map(|[a, b]| (a - b).norm()).fold(0.0, f64::max) > CREASE * steepest();
                knots.push(Knot { at: self.fraction(member, ends[1]), jump, is_crease });
            }
        }
        knots.sort_by(|a, b| a.at.total_cmp(&b.at));
        knots.dedup_by(|next, kept| {
            let is_same = next.at - kept.at <= SAME_KNOT;
            if is_same {
                (kept.jump, kept.is_crease) = (kept.jump.min(next.jump), kept.is_crease || next.is_crease);
            }
            is_same
        });
        knots.retain(|knot| (SAME_KNOT..1.0 - SAME_KNOT).contains(&knot.at));
        knots
    }

    fn fraction(&self, member: &Member, at: f64) -> f64 {
        let [start, end] = self.subjects[member.subject].net.bases[member.axis].domain();
        (if member.reversed { end - at } else { at - start }) / (end - start)
    }

    /// A member's parameter at a fraction of the strand. A knot of its own keeps its bits.
    fn parameter(&self, member: &Member, fraction: f64) -> f64 {
        let basis = &self.subjects[member.subject].net.bases[member.axis];
        let [start, end] = basis.domain();
        let at = start + (end - start) * if member.reversed { 1.0 - fraction } else { fraction };
        let mut near = basis.breaks()[basis.span_at(at)..].iter().copied().take(2);
        near.find(|knot| (knot - at).abs() <= SAME_KNOT * (end - start)).unwrap_or(at)
    }

    /// The members over a `range` of the strand, with these `inner` knots at a pace; and how many times the stretch
    /// between each two `breaks` exceeds what is allowed.
    fn attempt(
        &self,
        range: [f64; 2],
        degree: usize,
        inner: &[f64],
        breaks: &[f64],
        pace: &Pace,
    ) -> Result<(List<f64>, Option<List<Net>>)> {
        let (mut excesses, mut nets) = (list![0.0f64; breaks.len() - 1], List::new());
        for member in self.members {
            self.progress.tick()?;
            let (subject, axis) = (&self.subjects[member.subject], member.axis);
            let (mut paces, mut range) =
                (subject.paces.clone(), range.map(|fraction| self.parameter(member, fraction)));
            range.sort_unstable_by(f64::total_cmp);
            paces[axis] = pace.reversed_if(member.reversed);
            let (domain, within) = (
                subject.net.bases[axis].domain(),
                subject.sites[axis].iter().filter(|&&at| range[0] < at && at < range[1]),
            );
            let pair = |&at: &f64| (at, paces[axis].derivatives(domain, at, range[usize::from(at == range[0])]));
            let pairs: List<Pair> = [range[0]].iter().chain(within).chain(&[range[1]]).map(pair).collect();
            let ends = [pairs[0].1[0], pairs[pairs.len() - 1].1[0]];
            let mut knots: List<f64> = inner
                .iter()
                .map(|&at| self.parameter(member, at))
                .chain(ends.into_iter().cycle().take(2 * degree + 2))
                .collect();
            knots.sort_unstable_by(f64::total_cmp);
            // Knots that rounding has run together make no basis.
            let basis = Basis::new(Family::BSpline, degree, &knots).ok().filter(|own| own.domain() == ends);
            let Some(net) = basis.map_or(Ok(None), |basis| {
                projected(&subject.now, axis, basis, (&pairs, self.options.keep.order()), self.progress)
            })?
            else {
                return Ok((list![f64::INFINITY; excesses.len()], None));
            };
            let tolerance = self.options.tolerance * if subject.is_done[1 - axis] { 1.0 } else { FIRST_AXIS };
            subject.compare(&net, &paces, (axis, range), &subject.sites, tolerance, |at, excess| {
                let own =
                    &mut excesses[breaks[1..breaks.len() - 1].partition_point(|&own| own <= self.fraction(member, at))];
                *own = own.max(excess / self.aim);
            })?;
            nets.push(net);
        }
        Ok((excesses, Some(nets)))
    }
}

/// A test of whether a derivative of some order, of a spline of some degree, is more than rounding over a length.
fn felt(net: &Net) -> impl Fn(Vec4, usize, usize, f64) -> bool + use<> {
    let (bounds, weight) = (Bounds::of(net.points()), net.weights.iter().flatten().copied().fold(1.0, f64::max));
    let (rounding, size) = (1e3 * bounds.rounding() * weight, bounds.diagonal());
    move |derivative, order, degree, length| {
        let difference = (degree + 1 - order..=degree).fold(1.0, |scale, n| scale * length / n as f64);
        derivative.xyz().norm().max(derivative.w.abs() * size) * difference > rounding
    }
}
