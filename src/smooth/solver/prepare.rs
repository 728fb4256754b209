//! What can be decided before any attempt.

use super::plan::Plan;
use crate::continuity::Edge;
use crate::error::Result;
use crate::smooth::Reason;
use crate::smooth::goal::{Demand, Goal};

impl Plan<'_> {
    /// Decides what needs no attempt: goals without a tangent, and freedom that is plainly lacking.
    pub fn prepare(&mut self) -> Result<()> {
        for index in 0..self.goals.len() {
            self.task.progress.tick()?;
            let goal = &self.goals[index];
            let Some(missed) = goal.missed(&goal.start, &self.task.gauge) else { continue };
            let (angle, is_geometric) =
                (goal.start.geometric[1].value, goal.demands[1] == Demand::Meet && !goal.link.is_parametric(1));
            if is_geometric && angle > 0.99 * std::f64::consts::PI {
                // Either side would have to turn back, and nothing says which way.
                self.goals[index].give_up(1, if angle.is_finite() { Reason::WouldDamage } else { Reason::NoNormal });
            }
            if !self.task.has_curves() {
                self.refine_ahead(index, missed)?;
            } else if is_geometric && self.has_held_hairline_kink(&self.goals[index]) {
                // It cannot become exact, and that must not cost the curvature.
                (self.goals[index].demands[1], self.goals[index].exact) = (Demand::NoWorse, false);
            }
        }
        Ok(())
    }

    /// Whether a curve joint is G1 only to the tolerance, as after rounding to 32 bits, and neither side may turn.
    fn has_held_hairline_kink(&self, goal: &Goal) -> bool {
        let hold = self.task.options.hold;
        let is_held = |edge: Edge| {
            let net = self.task.nets[edge.piece];
            let is_pinned =
                |depth| self.pins.points(edge.piece).any(|point| point == edge.control_point(net, depth, 0));
            hold.directions
                || self.pins.is_whole(edge.piece)
                || (is_pinned(1) && (is_pinned(0) || hold.ends || hold.seams))
        };
        let holds = |order: usize| goal.start.holds(&goal.link, order, &self.task.gauge);
        holds(0) && holds(1) && !goal.start.exact[1] && !goal.link.is_inner() && goal.link.edges().all(is_held)
    }
}
