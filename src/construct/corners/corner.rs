//! One corner: how far back its legs are cut.

use super::leg::Leg;
use super::transition::Transition;
use crate::continuity::{Section, angle_between};

/// A cut that comes within this share of its room takes all of it, which leaves no sliver.
const SLIVER: f64 = 1e-3;
/// Of the tolerance. A transition that comes this near it is as long as can be.
const NEAR_ENOUGH: f64 = 0.97;
/// Radians. A curved leg gives up no more of its turning.
const MOST_TURN: f64 = 0.6;
/// A ripple in the curvature that is below this share of the peak is none.
const RIPPLE: f64 = 1e-5;
/// The shares by which one leg may be cut further and the other less. At a mere step in curvature, only a transition
/// with two thirds of its length on the more curved leg has no dip before its peak.
const SKEWS: [f64; 7] = [0.0, 0.1, 0.2, 0.31, -0.1, -0.2, -0.31];
const POINTINGS: [f64; 3] = [0.0, 0.015, 0.05];

pub(super) struct Corner<'a> {
    /// The leg that leads to it, and the one that leaves it.
    pub legs: [&'a Leg<'a>; 2],
    /// Their ends there.
    pub ends: [Section; 2],
    pub angle: f64,
    pub order: usize,
    pub tolerance: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Rounded {
    /// The places on the two legs at which the transition starts and ends.
    pub places: [f64; 2],
    pub transition: Transition,
    pub peak: f64,
    ripple: f64,
}

impl<'a> Corner<'a> {
    pub fn new(legs: [&'a Leg<'a>; 2], order: usize, tolerance: f64) -> Self {
        let ends = [legs[0].at(legs[0].length), legs[1].at(0.0)];
        Self { legs, ends, angle: angle_between(ends[0].terms[1], ends[1].terms[1]), order, tolerance }
    }

    /// How much of each leg lies between the corner and a place on it.
    pub fn cuts(&self, places: [f64; 2]) -> [f64; 2] {
        [self.legs[0].length - places[0], places[1]]
    }

    /// The longest transition within the tolerance that has one peak, and goes no further than `limits` on the legs.
    pub fn round(&self, limits: [f64; 2]) -> Option<Rounded> {
        let ([a, b], aim) = (self.ends.map(|end| end.terms[2]), (1.0 - 2.0 * SLIVER) * self.tolerance);
        let mut longest = self.cuts(limits).into_iter().fold(0.0, f64::max).min(MOST_TURN / a.norm().max(b.norm()));
        // A circle's cut, and that with which a step in curvature moves the path by the tolerance.
        let mut cut = (1.1 * aim / (self.angle / 4.0).tan()).min((40.0 * aim / (a - b).norm()).sqrt()).min(longest);
        let (mut best, mut halvings) = (None::<Rounded>, 0);
        for pass in 0..40 {
            let own = self.shaped(cut, limits);
            let (share, reached) = (self.deviation(&own) / aim, self.cuts(own.places));
            let (mean, holds) = (reached[0].midpoint(reached[1]), share <= 1.0 + 2.0 * SLIVER);
            if holds && best.is_none_or(|best| own.ripple <= best.ripple.max(RIPPLE)) {
                best = Some(own);
            }
            if holds && own.ripple > RIPPLE && halvings < 4 {
                // A leg's own shape shows in a long transition.
                (longest, halvings) = (0.6 * mean, halvings + 1);
            } else if holds
                && (share > NEAR_ENOUGH && (pass > 0 || !self.is_plain(mean))
                    || mean < cut * (1.0 - SLIVER)
                    || cut >= longest
                    || pass > 4)
            {
                break;
            }
            // The deviation grows as the cut at a kink, and as its square at a step.
            let power = if self.is_plain(mean) {
                1.0
            } else {
                1.0 + (1.0 - mean * (self.angle / 4.0).tan() / (share * aim)).clamp(0.0, 1.0)
            };
            cut = (mean / share.max(1e-3).powf(power.recip()) * if pass > 2 { 0.95 } else { 1.0 }).min(longest);
        }
        best
    }

    /// Whether two lines meet, with no gap that a transition of this cut would feel.
    fn is_plain(&self, cut: f64) -> bool {
        self.legs.iter().all(|leg| leg.is_straight())
            && (self.ends[0].terms[0] - self.ends[1].terms[0]).norm() <= 1e-6 * cut * self.angle
    }

    /// The first transition of about this cut that has no ripple, or else the one with the least.
    fn shaped(&self, cut: f64, limits: [f64; 2]) -> Rounded {
        let ([a, b], rooms) = (self.ends.map(|end| end.terms[2]), self.cuts(limits));
        // Each leg is cut further the more it bends the way that the corner turns.
        let (kink, reach) = (self.ends[1].terms[1] - self.ends[0].terms[1], cut.min(rooms[0]).min(rooms[1]));
        let towards = (b - a).dot(&(kink + (a + b) * (1e-3 * reach))).signum();
        let is_step = self.order == 2 && self.angle < 0.2 * (a - b).norm() * reach;
        let make = |skew: f64, pointing: f64| {
            let shares = [1.0 - towards * skew, 1.0 + towards * skew];
            let cut = cut.min(rooms[0] / shares[0]).min(rooms[1] / shares[1]);
            let places = [self.legs[0].length - cut * shares[0], cut * shares[1]];
            let places = [0, 1].map(|side| {
                if rooms[side] <= cut * shares[side] * (1.0 + SLIVER) { limits[side] } else { places[side] }
            });
            let (ends, own) = ([0, 1].map(|side| self.legs[side].at(places[side])), (a.norm() + b.norm()) * cut);
            let sharpness = (self.angle / (self.angle + own + 1e-12)).powi(2);
            let transition = Transition::new(ends.each_ref(), self.order, sharpness, pointing);
            if self.order == 1 || self.is_plain(cut) {
                return Rounded { places, transition, peak: (self.angle / 2.0).tan() / cut + own / cut, ripple: 0.0 };
            }
            let profile = transition.profile();
            Rounded { places, transition, peak: profile.peak, ripple: profile.ripple }
        };
        let skews = SKEWS.into_iter().cycle().skip(if is_step { 3 } else { 0 }).take(SKEWS.len());
        let mut shapes = skews.flat_map(|skew| POINTINGS.map(|pointing| (skew, pointing)));
        let mut best = shapes.next().map_or_else(|| make(0.0, 0.0), |(skew, pointing)| make(skew, pointing));
        while let Some((skew, pointing)) = shapes.next().filter(|_| best.ripple > RIPPLE) {
            let own = make(skew, pointing);
            best = if own.ripple < best.ripple { own } else { best };
        }
        best
    }

    /// How far the legs lie from a transition at most. Their feet cover it, so it lies no further from them.
    fn deviation(&self, rounded: &Rounded) -> f64 {
        let cuts = self.cuts(rounded.places);
        let middle = cuts[0] / (cuts[0] + cuts[1]);
        let at_corner = |side: usize| rounded.transition.distance(self.ends[side].terms[0], middle);
        if self.is_plain(cuts[0]) {
            return at_corner(0);
        }
        let along = |side: usize| {
            let ends = [[self.legs[0].length, 0.0][side], rounded.places[side]];
            let count = 6 + 2 * self.legs[side].chords_between(ends);
            let distance = |step: usize| {
                let share = step as f64 / count as f64;
                let point = self.legs[side].near(ends[0] + (ends[1] - ends[0]) * share);
                // Between samples so close a peak is this much higher at most.
                1.04 * rounded.transition.distance(point, middle + (side as f64 - middle) * share)
            };
            (1..count).map(distance).fold(at_corner(side), f64::max)
        };
        along(0).max(along(1))
    }
}
