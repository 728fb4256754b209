//! How fast the blend runs through each piece's series, and so how long its handles are.

use super::rim::Rim;
use super::section::{Section, TOWARDS_APEX};
use crate::basis::{Basis, Family};
use crate::continuity::Gauge;
use crate::error::{Error, Result, ensure};
use crate::memory::{List, list};

/// The degrees and spans that a pace may have along the edge, simplest first. Each degree costs the blend as many
/// as its order there.
const FORMS: [(usize, usize); 6] = [(1, 1), (2, 1), (3, 1), (3, 4), (3, 8), (3, 16)];
/// A pace is good enough if its ratio to the fair one varies by no more than this factor,
const SPREAD: f64 = 1.5;
/// or this between closed edges, since a pipe that is out of round shows at once.
const CLOSED_SPREAD: f64 = 1.15;
/// It exceeds the fair one by no more than this factor.
const EXCESS: f64 = 1.15;
/// Handles are shortened so many times at most, by a factor of √2, to undo a loop.
const SHORTENINGS: i32 = 16;

/// The derivative of a rim's parameter by the blend's, as a spline along the edge.
pub(super) struct Pace {
    pub basis: Basis,
    values: List<f64>,
}

impl Pace {
    pub fn at(&self, fraction: f64) -> f64 {
        let span = self.basis.span_at(fraction);
        let shares = self.basis.span_functions(span, 0, fraction, 0)[0];
        self.values[self.basis.first_point(span)..].iter().zip(shares).map(|(value, share)| value * share).sum()
    }

    fn constant() -> Self {
        Self { basis: Basis::CONSTANT, values: list![1.0] }
    }

    /// A spline that is close to a function, and positive where that is: Schoenberg's, corrected a few times.
    fn following(wanted: impl Fn(f64) -> f64, (degree, spans): (usize, usize), is_periodic: bool) -> Result<Self> {
        let knot = |index: usize| (index as f64 - degree as f64) / spans as f64;
        let knot = |index: usize| if is_periodic { knot(index) } else { knot(index).clamp(0.0, 1.0) };
        let knots: List<f64> = (0..=spans + 2 * degree).map(knot).collect();
        let site = |knots: &[f64]| {
            let middle = knots.iter().sum::<f64>() / degree as f64;
            if is_periodic { middle.rem_euclid(1.0) } else { middle }
        };
        let sites: List<f64> = knots[1..knots.len() - 1].windows(degree).map(site).collect();
        let goals: List<f64> = sites.iter().map(|&site| wanted(site)).collect();
        let mut pace = Self { basis: Basis::new(Family::BSpline, degree, &knots)?, values: goals.clone() };
        for _ in 0..3 {
            let corrected = |i: usize| (pace.values[i] + goals[i] - pace.at(sites[i])).max(goals[i] / 2.0);
            pace.values = (0..sites.len()).map(corrected).collect();
        }
        Ok(pace)
    }

    fn scaled(mut self, factor: f64) -> Self {
        self.values.iter_mut().for_each(|value| *value *= factor);
        self
    }
}

/// The paces of the two ends, with their bulges. They add no more than `spare_degrees` to the degree along.
pub(super) fn choose(rims: &[Rim; 2], fractions: &[f64], spare_degrees: [usize; 2]) -> Result<[Pace; 2]> {
    let closed_gap = Gauge::for_finding(&[rims[0].net(), rims[1].net()], None)?.tolerances[0];
    let mut sections = fractions.iter().map(|&fraction| (fraction, Section::new(rims, fraction))).collect::<List<_>>();
    sections.retain(|(_, section)| section.chord().norm() > closed_gap);
    ensure!(!sections.is_empty(), "a_end and b_end leave no gap to bridge: they lie within {closed_gap:e}");
    let [a, b] = [0, 1].map(|end| fair_pace(rims, end, &sections, spare_degrees[end]));
    let (a, b) = (a?, b?);
    let loops = |shares: &[f64; 2]| {
        sections.iter().any(|(at, section)| section.loops([a.at(*at) * shares[0], b.at(*at) * shares[1]]))
    };
    let shorter = (1..=SHORTENINGS).map(|times| 0.5f64.sqrt().powi(times)).flat_map(|x| [[x, x], [1.0, x], [x, 1.0]]);
    let shares = std::iter::once([1.0; 2]).chain(shorter).find(|shares| !loops(shares)).ok_or_else(|| {
        Error::InvalidArgument(
            "a_end or b_end faces straight away from the other, so the blend would loop or double back: check the \
             sides, or take G0 there"
                .into(),
        )
    })?;
    Ok([a.scaled(shares[0] * rims[0].bulge), b.scaled(shares[1] * rims[1].bulge)])
}

/// The simplest pace that suits the width of the gap all along, slowed to what the piece's shape allows.
fn fair_pace(rims: &[Rim; 2], end: usize, sections: &[(f64, Section)], spare_degree: usize) -> Result<Pace> {
    let order = rims[end].order;
    if order == 0 {
        return Ok(Pace::constant());
    }
    let mean = |of: &dyn Fn(f64, &Section) -> f64| {
        sections.iter().map(|(at, section)| of(*at, section)).sum::<f64>() / sections.len() as f64
    };
    // Where the piece narrows to a tip, so do the blend's handles.
    let slowest = mean(&|_, section| section.ends[end][1].norm()) / 4.0;
    let wanted = |section: &Section| section.fair_speed() / section.ends[end][1].norm().max(slowest);
    let ratios = |pace: &Pace| {
        let ratios = sections.iter().map(|(at, section)| pace.at(*at) / wanted(section));
        ratios.fold((f64::INFINITY, 0.0), |(least, most), ratio| (ratio.min(least), ratio.max(most)))
    };
    let is_periodic = rims[0].is_closed && rims[1].is_closed;
    let mut pace = Pace::constant();
    for form in
        FORMS.into_iter().filter(|&(degree, spans)| degree * order <= spare_degree && (spans > 1 || !is_periodic))
    {
        let (least, most) = ratios(&pace);
        if most <= least * if is_periodic { CLOSED_SPREAD } else { SPREAD } {
            break;
        }
        let next = Pace::following(|at| wanted(&Section::new(rims, at)), form, is_periodic)?;
        // Edges that touch at both ends give a line of zero.
        if ratios(&next).0 > 1e-3 {
            pace = next;
        }
    }
    let (least, most) = ratios(&pace);
    let fitting = (least * most).sqrt().recip().min(EXCESS / most);
    let before_apex = mean(&|_, section| section.share_before_apex(end));
    let uncurled = sections.iter().map(|(at, section)| section.pace_before_curling(end) / pace.at(*at));
    let unfolded = sections.windows(2).map(|pair| pace_before_folding(pair, end) / pace.at(pair[0].0));
    let factor = uncurled.chain(unfolded).fold(fitting * before_apex, f64::min);
    Ok(pace.scaled(factor))
}

/// The highest pace at which the handles of two sections side by side do not cross, as they would past a cone's tip.
fn pace_before_folding(pair: &[(f64, Section)], end: usize) -> f64 {
    let [first, second] = [&pair[0].1, &pair[1].1];
    let (apart, handle) = (second.places[end] - first.places[end], first.ends[end][1]);
    let closing = (handle.normalize() - second.ends[end][1].normalize()).dot(&apart);
    if closing > 0.0 {
        TOWARDS_APEX * apart.norm_squared() / (closing * handle.norm() * first.reach(end))
    } else {
        f64::INFINITY
    }
}
