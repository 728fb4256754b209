//! Tangents before curvature.
//!
//! A joint that cannot be G1 pulls its pieces far out of shape while curvature is pursued too, and then nothing tells
//! it from its neighbours. So before a tangent is given up, the part is solved for tangents alone. Whatever that
//! reaches is kept, and curvature gets what is left.

use super::part::Part;
use super::plan::Plan;
use super::trouble::Trouble;
use crate::continuity::ORDERS;
use crate::smooth::goal::Demand;

impl Plan<'_> {
    /// Puts off a part's curvature if a tangent is in trouble for the first time, and says whether it did.
    pub fn put_off_curvature(&mut self, part: &Part, troubles: &[Trouble]) -> bool {
        let gauge = &self.task.gauge;
        let risks_tangent = |trouble: &Trouble| {
            let goal = &self.goals[trouble.goal];
            trouble.order == 1 || (trouble.order > 1 && goal.next_to_go(gauge).is_none_or(|order| order < 2))
        };
        if !troubles.iter().any(risks_tangent) {
            return false;
        }
        let mut has_put_off = false;
        for &index in &part.goals {
            let (goal, is_new) = (&self.goals[index], self.efforts.get(index).is_none_or(|e| e.put_off.is_none()));
            if is_new && goal.order() >= 2 && !goal.is_tangent_settled && goal.needs_work(gauge) {
                self.effort(index).put_off = Some(self.goals[index].demands);
                (self.effort(index).steps, has_put_off) = (0, true);
                let goal = &mut self.goals[index];
                match goal.highest_work(gauge).filter(|_| goal.start.holds(&goal.link, 1, gauge)) {
                    Some(order) => goal.let_go(order.max(2)),
                    None => goal.demands[2..].fill(Demand::Nothing),
                }
            }
        }
        has_put_off
    }

    /// Takes up what was put off, once nothing else is left to do. Says whether there was any.
    pub fn take_up_curvature(&mut self) -> bool {
        let mut has_taken_up = false;
        for (goal, effort) in self.goals.iter_mut().zip(&mut self.efforts) {
            let Some(demands) = effort.put_off.take() else { continue };
            goal.demands[2..ORDERS].copy_from_slice(&demands[2..]);
            if goal.demands[1] == Demand::NoWorse && goal.reason.is_some() {
                goal.let_go(1);
            }
            goal.link.pieces().for_each(|piece| self.pieces[piece].is_done = false);
            (goal.is_tangent_settled, effort.steps, has_taken_up) = (true, 0, true);
        }
        has_taken_up
    }
}
