//! How the blend runs through each piece's series, all along the edge.
//!
//! At the ends of the edge a pace has the value and the slope that the sections there ask for, whatever lies between.
//! So two blends side by side agree where they meet.

use super::gap::{Gap, slope};
use super::rim::Rim;
use super::section::Section;
use crate::basis::{Basis, Family};
use crate::error::{Error, Result};
use crate::geometry::Vec3;
use crate::memory::{List, list};

/// The degrees and spans that a pace may have along the edge, simplest first. Each degree costs the blend as many
/// as its order there.
const FORMS: [(usize, usize); 7] = [(0, 1), (1, 1), (3, 1), (3, 2), (3, 4), (3, 8), (3, 16)];
/// A pace is good enough if no control point misses the fair one by more than this share of its distance from the edge,
const MISS: f64 = 0.2;
/// or this between closed edges, since a pipe that is out of round shows at once.
const CLOSED_MISS: f64 = 0.07;
/// Handles are shortened so many times at most, by a factor of √2, to undo a loop.
const SHORTENINGS: i32 = 16;

/// A rim's parameter is `x t + y t² + z t³` in the blend's. These three, as a spline along the edge.
pub(super) struct Pace {
    pub basis: Basis,
    values: List<Vec3>,
}

impl Pace {
    pub fn at(&self, fraction: f64) -> Vec3 {
        let span = self.basis.span_at(fraction);
        let shares = self.basis.span_functions(span, 0, fraction, 0)[0];
        self.values[self.basis.first_point(span)..].iter().zip(shares).map(|(value, share)| value * share).sum()
    }

    /// A spline that is close to a function, and runs forward where that does: Schoenberg's, corrected a few times.
    fn following(wanted: impl Fn(f64) -> Vec3, (degree, spans): (usize, usize), is_periodic: bool) -> Result<Self> {
        if degree == 0 {
            return Ok(Self { basis: Basis::CONSTANT, values: list![wanted(0.5)] });
        }
        let knot = |index: usize| (index as f64 - degree as f64) / spans as f64;
        let knot = |index: usize| if is_periodic { knot(index) } else { knot(index).clamp(0.0, 1.0) };
        let knots: List<f64> = (0..=spans + 2 * degree).map(knot).collect();
        let site = |knots: &[f64]| {
            let middle = knots.iter().sum::<f64>() / degree as f64;
            if is_periodic { middle.rem_euclid(1.0) } else { middle }
        };
        let sites: List<f64> = knots[1..knots.len() - 1].windows(degree).map(site).collect();
        let mut goals: List<Vec3> = sites.iter().map(|&site| wanted(site)).collect();
        let (last, held) = (sites.len() - 1, if is_periodic { 0 } else { degree.min(2) });
        for (end, beside) in [(0, 1), (last, last - 1)].into_iter().filter(|_| held == 2) {
            let tangent = goals[end] + slope(&wanted, sites[end]) * (sites[beside] - sites[end]);
            goals[beside] = if tangent.x > 0.0 { tangent } else { goals[beside] };
        }
        let mut pace = Self { basis: Basis::new(Family::BSpline, degree, &knots)?, values: goals.clone() };
        for _ in 0..3 {
            let corrected = |i: usize| {
                let own = pace.values[i] + goals[i] - pace.at(sites[i]);
                if i.min(last - i) >= held && own.x >= goals[i].x / 2.0 { own } else { pace.values[i] }
            };
            pace.values = (0..=last).map(corrected).collect();
        }
        Ok(pace)
    }

    fn scaled(mut self, factor: f64) -> Self {
        self.values.iter_mut().for_each(|value| *value *= factor);
        self
    }

    /// Whether it has the same ends as another, and the same slopes there.
    fn ends_like(&self, other: &Self) -> bool {
        let size = other.values.iter().map(Vec3::norm).fold(0.0, f64::max);
        [0.0, 1e-3, 1.0 - 1e-3, 1.0].into_iter().all(|at| (self.at(at) - other.at(at)).norm() <= 1e-8 * size)
    }
}

/// The paces of the two ends, with their bulges. They add no more than `spare_degrees` to the degree along.
pub(super) fn choose(rims: &[Rim; 2], fractions: &[f64], spare_degrees: [usize; 2]) -> Result<[Pace; 2]> {
    let gap = Gap::new(rims, fractions)?;
    let paces = |factors: [f64; 2]| {
        let [a, b] = [0, 1].map(|end| simplest(&gap, end, factors[end], spare_degrees[end]));
        Result::Ok([a?, b?])
    };
    let shorter = (1..=SHORTENINGS).map(|times| 0.5f64.sqrt().powi(times)).flat_map(|x| [[x, x], [1.0, x], [x, 1.0]]);
    for shares in std::iter::once([1.0; 2]).chain(shorter) {
        let [a, b] = paces(shares)?;
        if !gap.sections.iter().any(|(at, section)| section.loops([a.at(*at), b.at(*at)])) {
            return Ok([a.scaled(rims[0].bulge), b.scaled(rims[1].bulge)]);
        }
    }
    Err(Error::InvalidArgument(
        "a_end or b_end faces straight away from the other, so the blend would loop or double back: check the sides, or \
         take G0 there"
            .into(),
    ))
}

/// The simplest pace of an end that is fair all along, with its legs scaled by a factor.
fn simplest(gap: &Gap, end: usize, factor: f64, spare_degree: usize) -> Result<Pace> {
    let (order, is_periodic) = (gap.rims[end].order, gap.is_closed());
    let following = |form| Pace::following(|at| gap.wanted(end, at, factor), form, is_periodic);
    if order == 0 {
        return Ok(Pace { basis: Basis::CONSTANT, values: list![Vec3::x()] });
    } else if gap.rims[end].net().is_curve() {
        return following(FORMS[0]);
    }
    let handles = |(at, section): &(f64, Section)| section.handles(end, gap.wanted(end, *at, factor));
    let (fair, allowed): (List<_>, _) =
        (gap.sections.iter().map(handles).collect(), if is_periodic { CLOSED_MISS } else { MISS });
    let is_fair = |pace: &Pace| {
        gap.sections.iter().zip(&fair).all(|((at, section), fair)| {
            let own = section.handles(end, pace.at(*at));
            (1..=order).all(|k| (own[k] - fair[k]).norm() <= allowed * fair[k].norm())
        })
    };
    let (ends, mut pace) = (following(FORMS[2])?, following(FORMS[0])?);
    let suits = |&(degree, spans): &(usize, usize)| degree * order <= spare_degree && (spans > 2 || !is_periodic);
    for form in FORMS.into_iter().skip(1).filter(suits) {
        if (is_periodic || pace.basis.degree() == 3 || pace.ends_like(&ends)) && is_fair(&pace) {
            break;
        }
        pace = following(form)?;
    }
    Ok(pace)
}
