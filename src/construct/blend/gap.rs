//! The handles that a blend should have, all along its edges.
//!
//! The fairest handles of one section may differ much from those of the next, and following them all would wrinkle the
//! surface. So only their ratios to an arc's are kept: those at the two ends of the edge, and the mean of the rest.

use super::fair::fairest;
use super::rim::Rim;
use super::section::{Legs, Section, held_back};
use crate::continuity::Gauge;
use crate::error::{Result, ensure};
use crate::geometry::Vec3;
use crate::memory::List;

/// The sections whose mean is taken.
const SAMPLED: usize = 8;
/// Of the edge, the step over which a slope is taken.
const NUDGE: f64 = 1e-4;

pub(super) struct Gap<'a> {
    pub rims: &'a [Rim<'a>; 2],
    /// Those that have a width, with their fractions.
    pub sections: List<(f64, Section)>,
    /// Below this the two edges touch.
    touching: f64,
    /// For each rim, a speed across below which it narrows to a tip. So then do the blend's handles.
    slowest: [f64; 2],
    /// The logarithms of the ratios for both rims: at the start of the edge, on average, and at its end.
    ratios: [[Vec3; 2]; 3],
}

impl<'a> Gap<'a> {
    pub fn new(rims: &'a [Rim<'a>; 2], fractions: &[f64]) -> Result<Self> {
        let touching = Gauge::for_finding(&[rims[0].net(), rims[1].net()], None)?.tolerances[0];
        let mut sections: List<_> = fractions.iter().map(|&at| (at, Section::new(rims, at))).collect();
        sections.retain(|(_, section)| section.chord().norm() > touching);
        ensure!(!sections.is_empty(), "a_end and b_end leave no gap to bridge: they lie within {touching:e}");
        let speeds = |end: usize| sections.iter().map(|own| own.1.ends[end][1].norm()).sum::<f64>();
        let slowest = [0, 1].map(|end| speeds(end) / (4 * sections.len()) as f64);
        let mut gap = Self { rims, sections, touching, slowest, ratios: Default::default() };

        let stride = gap.sections.len().div_ceil(SAMPLED);
        let each: List<_> =
            gap.sections.iter().skip(stride / 2).step_by(stride).filter_map(|own| gap.ratios_at(&own.1)).collect();
        let mean = [0, 1].map(|end| each.iter().map(|own| own[end]).sum::<Vec3>() / each.len().max(1) as f64);
        let has_ends = !gap.is_closed() && !rims[0].net().is_curve();
        let [start, end] = [0.0, 1.0].map(|at| has_ends.then(|| gap.ratios_at(&Section::new(rims, at))).flatten());
        gap.ratios = [start.unwrap_or(mean), mean, end.unwrap_or(mean)];
        Ok(gap)
    }

    pub fn is_closed(&self) -> bool {
        self.rims.iter().all(|rim| rim.is_closed)
    }

    fn is_measurable(&self, section: &Section) -> bool {
        section.chord().norm() > self.touching && (0..2).all(|end| section.has_course(end))
    }

    fn ratios_at(&self, section: &Section) -> Option<[Vec3; 2]> {
        let legs = self.is_measurable(section).then(|| fairest(section))?;
        Some([0, 1].map(|end| (legs[end] / section.arc_leg(end)).map(f64::ln)))
    }

    /// The pace of an end at a fraction, with its legs scaled by a factor.
    pub fn wanted(&self, end: usize, fraction: f64, factor: f64) -> Vec3 {
        let section = Section::new(self.rims, fraction);
        if !self.is_measurable(&section) {
            let is_end = fraction == 0.0 || fraction == 1.0;
            return if is_end { self.wanted(end, (fraction - 1e-7).abs(), factor) } else { Vec3::zeros() };
        }
        // Neither the step nor the bump has a slope at the ends.
        let ([first, mean, last], rest) = (self.ratios.map(|own| own[end]), 1.0 - fraction);
        let (step, bump) = (fraction * fraction * (1.0 + 2.0 * rest), 16.0 * (fraction * rest).powi(2));
        let ratios = first.lerp(&last, step) + (mean - first.lerp(&last, 0.5)) * bump;
        let narrowing = (section.ends[end][1].norm() / self.slowest[end]).min(1.0);
        let legs: Legs = ratios.map(f64::exp) * (section.arc_leg(end) * narrowing);
        let closing = self.closing(end, fraction) * section.chord().norm();
        section.pace(end, held_back(legs, section.orders[end], closing) * factor)
    }

    /// One over the distance at which the handles beside a fraction cross, as they do at a cone's tip.
    fn closing(&self, end: usize, fraction: f64) -> f64 {
        let rim = &self.rims[end];
        if rim.net().is_curve() {
            return 0.0;
        }
        let (apart, turn) =
            (slope(|at| rim.terms(at)[0], fraction), slope(|at| rim.terms(at)[1].normalize(), fraction));
        (-turn.dot(&apart) / apart.norm_squared()).max(0.0)
    }
}

/// The slope of a function of the fraction, taken from the side of the edge's middle.
pub(super) fn slope(function: impl Fn(f64) -> Vec3, at: f64) -> Vec3 {
    let step = NUDGE.copysign(0.5 - at);
    let [here, near, far] = [0.0, step, 2.0 * step].map(|offset| function(at + offset));
    ((near - here) * 2.0 - (far - here) / 2.0) / step
}
