//! One try at a part, and what came of it.

use super::Job;
use super::body::Health;
use super::part::Part;
use super::problem::Problem;
use super::unknowns::Unknowns;
use crate::continuity::{Edge, Figures, Gauge, Groups};
use crate::error::Result;
use crate::geometry::Net;
use crate::memory::List;
use crate::smooth::damage::Bending;
use crate::smooth::goal::Goal;

/// How an attempt ended.
pub(super) struct Attempt {
    /// For each member.
    pub nets: List<Net>,
    /// For each of the part's goals.
    pub goals: List<GoalState>,
    /// For each member that moves.
    pub bodies: List<BodyState>,
    pub ending: Ending,
    /// How many steps it took.
    pub steps: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    /// More steps would not help.
    Settled,
    /// The steps ran out while they still helped.
    CutShort,
    /// Every step broke some piece, so nothing is known of the goals away from it.
    Blocked,
    /// Goals were in conflict, and by then had pulled their pieces out of shape.
    Wild,
    /// Some gap stayed open, so nothing is known of the other orders.
    AtGaps,
}

pub(super) struct GoalState {
    pub figures: Figures,
    /// How hard it pulled in the end.
    pub strain: f64,
    pub release: Option<Release>,
}

/// How a goal stood when an attempt let go of it, in order to satisfy the others.
#[derive(Clone, Copy, Debug)]
pub(super) struct Release {
    /// The lowest order that was let go.
    pub order: usize,
    /// The fraction of the seam at which it was worst,
    pub at: f64,
    /// and its figure there over the most allowed.
    pub excess: f64,
    /// Whether its pieces were up against the deviation limit, and against folding or pinching.
    pub presses: [bool; 2],
}

#[derive(Clone, Copy)]
pub(super) struct BodyState {
    pub slot: usize,
    pub health: Health,
    /// Whether it is up against the deviation limit, and against folding or pinching.
    pub presses: [bool; 2],
    /// How many steps broke it.
    pub breaks: usize,
    pub bending: Bending,
    /// How far a surface has moved.
    pub deviation: f64,
    pub is_wild: bool,
}

impl BodyState {
    /// How much bending it has gained.
    pub fn gain(&self) -> f64 {
        self.bending.gain
    }
}

/// Solves a part. Gaps that merging cannot close are closed first, since holds apply from then on.
pub(super) fn attempt(job: &Job, mut part: Part) -> Result<Attempt> {
    let goals: List<&Goal> = part.goals.iter().map(|&goal| &job.goals[goal]).collect();
    let is_open = |goal: &Goal| goal.missed(&goal.start, &job.task.gauge) == Some(0);
    let hold = job.task.options.hold;
    if (hold.ends || hold.seams) && goals.iter().any(|goal| is_open(goal)) {
        let mut trial = Unknowns::new(part.clone());
        if goals.iter().any(|goal| is_open(goal) && !trial.merge_link(&goal.link, &job.task.gauge)) {
            let gaps_alone: List<Goal> = goals.iter().map(|&goal| goal.clone().gap_alone()).collect();
            let loose = loose_corners(&part, &goals, is_open, &job.task.gauge);
            let closed =
                Problem::new(job, part.clone(), &gaps_alone.iter().collect::<List<_>>(), Some(&loose))?.pursue()?;
            if gaps_alone
                .iter()
                .zip(&closed.goals)
                .any(|(goal, found)| goal.missed(&found.figures, &job.task.gauge).is_some())
            {
                return Ok(Attempt { ending: Ending::AtGaps, ..closed });
            }
            part.members.iter_mut().zip(closed.nets).for_each(|(member, net)| member.net = net);
        }
    }
    Problem::new(job, part, &goals, None)?.pursue()
}

/// For each member and corner, whether it must be free to move, in order to close a gap.
fn loose_corners(part: &Part, goals: &[&Goal], is_open: impl Fn(&Goal) -> bool, gauge: &Gauge) -> List<[bool; 4]> {
    let open = 4 * part.members.len();
    let mut groups = Groups::new(open + 1);
    for (goal, end) in goals.iter().flat_map(|goal| [(goal, 0), (goal, 1)]) {
        let corner = |edge: Edge| {
            edge.corner(part.net(edge.piece), end).map(|ends| 4 * part.slot(edge.piece) + 2 * ends[0] + ends[1])
        };
        // Corners that meet already, or that merging will bring together, are held while the gap between them closes.
        let meet = |b: Edge| {
            let edges = [goal.link.a, b].map(|edge| (edge, part.net(edge.piece)));
            let [a, b] = edges.map(|(edge, net)| edge.point(net, edge.range[end]));
            let are_points = edges.iter().all(|(edge, net)| edge.corner_point(net, end).is_some());
            are_points || (a - b).norm() <= gauge.tolerances[0]
        };
        let is_loose = is_open(goal) && !goal.link.b_edge().is_some_and(meet);
        let meeting: List<usize> = goal.link.edges().filter_map(corner).chain(is_loose.then_some(open)).collect();
        meeting.windows(2).for_each(|pair| _ = groups.join(pair[0], pair[1]));
    }
    (0..part.members.len()).map(|slot| [0, 1, 2, 3].map(|k| groups.root(4 * slot + k) == groups.root(open))).collect()
}
