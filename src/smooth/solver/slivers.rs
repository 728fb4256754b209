//! Slivers: pieces so narrow that the eye sees one joint across them, between their neighbours.

use super::model::polygon;
use super::settings::SLIVER;
use crate::continuity::{Edge, Joint};
use crate::error::Result;
use crate::memory::List;
use crate::smooth::goal::{Demand, Goal, Incidence, Role};
use crate::smooth::survey::Task;

/// Adds a goal across each run of slivers whose own joints are not smooth. Returns the goals on each piece; and the
/// slivers, rising, each with the axis across it.
pub(super) fn bridge(task: &Task, goals: &mut List<Goal>) -> Result<(Incidence, List<(usize, usize)>)> {
    let incidence = Incidence::new(task.nets.len(), goals);
    let width = |edge: Edge| match task.has_curves() {
        true => task.sizes[edge.piece],
        false => polygon(task.nets[edge.piece], edge.across()).0,
    };
    let is_asked = |goal: &Goal| goal.role != Role::Keep && !goal.link.is_inner() && !goal.link.is_parametric(1);
    let ways = |goal: &Goal| goal.link.b_edge().map(|b| [[goal.link.a, b], [b, goal.link.a]]).into_iter().flatten();
    let (mut slivers, mut bridges) = (List::new(), List::new());
    for (first, [from, mut to]) in
        goals.iter().filter(|goal| is_asked(goal)).flat_map(|goal| ways(goal).map(move |way| (goal, way)))
    {
        let (mut crossed, mut run, mut last) = (0.0, List::new(), first);
        let mut is_smooth = true;
        while width(to) > 0.0 && crossed + width(to) <= SLIVER * width(from) {
            let others = incidence.goals_of(to.piece).iter().map(|&goal| &goals[goal]).filter(|goal| is_asked(goal));
            let mut onward = others.flat_map(|goal| ways(goal).map(move |way| (goal, way)));
            let Some((goal, way)) = onward.find(|(_, way)| (way[0].piece, way[0].side) == (to.piece, to.side ^ 1))
            else {
                break;
            };
            run.push((to.piece, to.across()));
            (crossed, to, last) = (crossed + width(to), way[1], goal);
            is_smooth &= [first, goal].iter().all(|goal| goal.start.meets(&goal.link, &task.gauge));
        }
        // Each run is found from both of its ends.
        if run.is_empty() || is_smooth || crossed > SLIVER * width(to) || (from.piece, from.side) >= (to.piece, to.side)
        {
            continue;
        }
        let target = if first.link.order() <= last.link.order() { first.link.target } else { last.link.target };
        for link in Joint::new(from.piece, from.side, to.piece, to.side).links(task.nets, &task.gauge, target)? {
            // To the tolerance only, since a sliver that curves turns a little.
            let mut goal = Goal { exact: false, ..task.goal(link, None)? };
            goal.demands[0] = Demand::Nothing;
            if goal.order() > 0 && goal.start.geometric[1].value <= task.options.crease_angle {
                bridges.push(goal);
                slivers.extend_from_slice(&run);
            }
        }
    }
    goals.extend(bridges);
    slivers.sort_unstable();
    Ok((if slivers.is_empty() { incidence } else { Incidence::new(task.nets.len(), goals) }, slivers))
}
