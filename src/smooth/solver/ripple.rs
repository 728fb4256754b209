//! Telling a rippled surface from one that bends more only because its seams ask for that.

use super::attempt::{Attempt, BodyState};
use super::part::Part;
use super::plan::Plan;
use crate::continuity::{ORDERS, Seam};
use crate::geometry::Vec3;
use crate::smooth::goal::{Demand, Goal};

/// A part may always gain this share of its bending.
const RIPPLED: f64 = 0.08;
/// About how much bending it takes to remove a kink from a flat patch, for each squared radian.
const BENDING_PER_KINK: f64 = 20.0;
/// Closing a gap bends a patch like a kink of so many times the gap over its size.
const KINK_PER_GAP: f64 = 8.0;
/// A kink is not spread evenly over its patches, and so adds up to this many times more than it must.
const UNEVEN: f64 = 2.0;

impl Plan<'_> {
    /// The gain in bending from which a member counts as rippled; infinite if the part as a whole is not.
    pub fn rippling_gain(&self, part: &Part, attempt: &Attempt) -> f64 {
        let most = attempt.bodies.iter().map(BodyState::gain).fold(0.0, f64::max);
        if self.is_rippled(part, attempt) { 0.3 * most } else { f64::INFINITY }
    }

    pub fn is_rippled(&self, part: &Part, attempt: &Attempt) -> bool {
        let goals = || part.goals.iter().map(|&goal| &self.goals[goal]);
        let before: f64 = attempt.bodies.iter().map(|body| body.bending.before).sum();
        let (gain, kinks) =
            (attempt.bodies.iter().map(BodyState::gain).sum::<f64>(), goals().map(|goal| self.for_kink(goal)).sum());
        if gain <= (RIPPLED * before).max(kinks) + 1e-9 {
            return false;
        }
        // Stiff patches change their curvature as little as they can, so what they gain may be unavoidable.
        let most = attempt.bodies.iter().map(BodyState::gain).fold(0.0, f64::max);
        let is_stiff = |body: &BodyState| body.gain() < 0.3 * most || part.members[body.slot].stiffness > 0.0;
        let needed = || kinks + goals().map(|goal| self.for_curved_sides(goal)).sum::<f64>().max(0.0);
        !attempt.bodies.iter().all(is_stiff) || gain > needed().max(RIPPLED * before)
    }

    /// About how much more bending a seam takes because its sides are curved. A kink adds to a curvature that turns
    /// the same way, and takes from one that does not. A side that cannot give way imposes its curvature too.
    fn for_curved_sides(&self, goal: &Goal) -> f64 {
        let (link, nets) = (&goal.link, self.task.nets);
        let mut free = link.pieces().filter(|&piece| !self.pins.is_whole(piece));
        let (Some(piece), other, Demand::Meet) = (free.next(), free.next(), goal.demands[1]) else { return 0.0 };
        let seam = Seam::new(link, |piece| nets[piece], &self.task.gauge);
        let sides = [1.0, 3.0, 5.0].map(|sixths| seam.terms(sixths / 6.0));
        let length = 1.5 * sides.windows(2).map(|pair| (pair[1][0][0] - pair[0][0][0]).norm()).sum::<f64>();
        let size = self.task.sizes[piece];
        let is_imposed = other.is_none() && goal.demands[2] == Demand::Meet;
        let density = |[a, b]: [[Vec3; ORDERS]; 2]| {
            let imposed =
                if is_imposed { (a[2] - b[2]).norm() * (a[2].norm() + b[2].norm()) * size / 3.0 } else { 0.0 };
            UNEVEN * (b[1] - a[1]).dot(&(a[2] + b[2])) + imposed
        };
        sides.map(density).into_iter().filter(|density| density.is_finite()).sum::<f64>() * length / 3.0
    }

    /// About how much bending it takes to remove a seam's gap and kink, were its sides flat.
    fn for_kink(&self, goal: &Goal) -> f64 {
        if goal.demands[1] == Demand::Meet && goal.link.is_parametric(1) {
            return f64::INFINITY;
        }
        let [gap, angle] = [0, 1].map(|order| goal.start.geometric[order].value);
        let size = self.task.sizes[goal.link.a.piece];
        let angles = [KINK_PER_GAP * gap / size, angle].into_iter().zip(goal.demands);
        let asked = angles.filter(|(angle, demand)| *demand == Demand::Meet && angle.is_finite());
        BENDING_PER_KINK * asked.map(|(angle, _)| angle * angle).sum::<f64>()
    }
}
