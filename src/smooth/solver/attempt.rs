//! One try at a part: a penalty method whose weights rise wherever a goal is not yet met.

use super::body::{Body, Health};
use super::contact::Contact;
use super::descent::Descent;
use super::part::Part;
use super::station::Cluster;
use super::unknowns::Unknowns;
use super::{Job, energies, holds, weak_spots};
use crate::continuity::{Edge, Figures, Groups};
use crate::error::Result;
use crate::geometry::{Net, Vec3, deviation};
use crate::smooth::goal::{Demand, Goal, Role};

const MOST_STEPS: usize = 120;
const PROBING_STEPS: usize = 12;
/// A surface that has broken so many steps holds the whole part up, and ends the attempt.
const MOST_BREAKS: usize = 16;
/// Weights rise this often without the worst excess falling before the attempt is given up.
const PATIENCE: usize = 8;

/// How an attempt ended.
pub(super) struct Attempt {
    /// For each member.
    pub nets: Vec<Net>,
    /// For each of the part's goals, its figures on those nets and how hard it pulled.
    pub goals: Vec<(Figures, f64)>,
    /// For each member that moves.
    pub bodies: Vec<BodyState>,
    pub ending: Ending,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    /// More steps would not help.
    Settled,
    /// The steps ran out while they still helped.
    CutShort,
    /// Every step broke some piece, so nothing is known of the goals away from it.
    Blocked,
}

#[derive(Clone, Copy)]
pub(super) struct BodyState {
    pub slot: usize,
    pub health: Health,
    /// Whether it came up against the deviation limit,
    pub at_limit: bool,
    /// or against folding or pinching.
    pub at_floor: bool,
    /// How many steps broke it.
    pub breaks: usize,
    /// The integral of the squared principal curvatures, before and after.
    pub bending: [f64; 2],
    /// How far a surface has moved.
    pub deviation: f64,
}

/// Solves a part. Gaps that merging cannot close are closed first, since holds apply from then on.
pub(super) fn attempt(job: &Job, mut part: Part) -> Result<Attempt> {
    let goals: Vec<&Goal> = part.goals.iter().map(|&goal| &job.goals[goal]).collect();
    let is_open = |goal: &Goal| goal.missed(&goal.start, &job.task.gauge) == Some(0);
    let hold = job.task.options.hold;
    if (hold.ends || hold.seams) && goals.iter().any(|goal| is_open(goal)) {
        let mut trial = Unknowns::new(part.clone());
        if goals.iter().any(|goal| is_open(goal) && !trial.merge_link(&goal.link, &job.task.gauge)) {
            let gaps_alone: Vec<Goal> = goals.iter().map(|&goal| goal.clone().gap_alone()).collect();
            let loose = loose_corners(&part, &goals, is_open);
            let closed = Solver::new(job, part.clone(), &gaps_alone.iter().collect::<Vec<_>>(), Some(&loose))?.run()?;
            if gaps_alone
                .iter()
                .zip(&closed.goals)
                .any(|(goal, found)| goal.missed(&found.0, &job.task.gauge).is_some())
            {
                return Ok(closed.of_gaps_alone(&goals));
            }
            part.members.iter_mut().zip(closed.nets).for_each(|(member, net)| member.net = net);
        }
    }
    Solver::new(job, part, &goals, None)?.run()
}

impl Attempt {
    /// An attempt that stopped at the gaps says nothing of the other orders.
    fn of_gaps_alone(mut self, goals: &[&Goal]) -> Self {
        self.goals.iter_mut().zip(goals).for_each(|((figures, _), _)| figures.forget_above_gap());
        self
    }
}

/// For each member and corner, whether it meets others at a point where some gap is open.
fn loose_corners(part: &Part, goals: &[&Goal], is_open: impl Fn(&Goal) -> bool) -> Vec<bool> {
    let open = 4 * part.members.len();
    let mut groups = Groups::new(open + 1);
    for (goal, end) in goals.iter().flat_map(|goal| [(goal, 0), (goal, 1)]) {
        let corner =
            |edge: Edge| edge.corner(part.net(edge.piece), end).map(|ends| corner_number(part.slot(edge.piece), ends));
        let meeting: Vec<usize> = goal.link.edges().filter_map(corner).chain(is_open(goal).then_some(open)).collect();
        meeting.windows(2).for_each(|pair| _ = groups.join(pair[0], pair[1]));
    }
    (0..open).map(|corner| groups.root(corner) == groups.root(open)).collect()
}

fn corner_number(slot: usize, ends: [usize; 2]) -> usize {
    4 * slot + 2 * ends[0] + ends[1]
}

struct Solver<'a> {
    job: &'a Job<'a>,
    unknowns: Unknowns,
    clusters: Vec<Cluster>,
    contacts: Vec<Contact<'a>>,
    bodies: Vec<Body<'a>>,
    descent: Descent<'a>,
    /// Whether the objective or an exact condition is not linear, so that the minimum takes steps to find.
    seeks_minimum: bool,
}

impl<'a> Solver<'a> {
    /// Sets the problem up. With `loose` corners, it is only to close gaps.
    fn new(job: &'a Job<'a>, part: Part, goals: &[&'a Goal], loose: Option<&[bool]>) -> Result<Self> {
        let (task, gauge) = (job.task, &job.task.gauge);
        let pieces: Vec<usize> = part.members.iter().map(|member| member.piece).collect();
        let moving: Vec<usize> = part.moving().map(|(slot, _)| slot).collect();
        let (mut may_open, mut is_dictated) = (vec![[false; 4]; pieces.len()], vec![false; pieces.len()]);
        for (goal, edge) in goals.iter().flat_map(|goal| goal.link.edges().map(move |edge| (goal, edge))) {
            may_open[part.slot(edge.piece)][edge.side] |= goal.link.is_parametric(1) && goal.demands[1] == Demand::Meet;
            is_dictated[part.slot(edge.piece)] |= job.is_dictated(goal);
        }

        let mut unknowns = Unknowns::new(part);
        let merge = |goal: &&Goal| {
            (goal.demands[0] == Demand::Meet || goal.link.is_inner()) && unknowns.merge_link(&goal.link, gauge)
        };
        let merged: Vec<bool> = goals.iter().map(merge).collect();
        for &slot in &moving {
            for side in 0..2 * task.nets[pieces[slot]].axes() {
                let edge = Edge::whole(pieces[slot], &unknowns.part.members[slot].net, side);
                unknowns.merge_coincident(slot, edge, may_open[slot][side], gauge);
            }
        }
        let pinned: Vec<Vec<usize>> =
            unknowns.part.members.iter().map(|member| job.pinned_points(member.piece, &member.net)).collect();
        unknowns.close(|slot, point| pinned[slot].binary_search(&point).is_ok());
        let is_loose = |slot, ends| loose.is_some_and(|loose| loose[corner_number(slot, ends)]);
        let mut clusters = holds::apply(job, &mut unknowns, loose.is_some(), is_loose);

        let mut contacts = Vec::new();
        for (goal, is_merged) in goals.iter().zip(merged) {
            task.progress.tick()?;
            contacts.push(Contact::new(goal, is_merged, job, &mut unknowns, &mut clusters));
        }
        let has_energy = |unknowns: &Unknowns, slot: usize| {
            loose.is_none() && energies::has_any(task.options, unknowns.part.members[slot].stiffness)
        };
        for &slot in &moving {
            if has_energy(&unknowns, slot) {
                (0..unknowns.part.members[slot].net.count()).for_each(|point| _ = unknowns.node(slot, point));
            }
        }
        let nodes = unknowns.seal();
        // Linear conditions have one least movement, which nothing may bias.
        let is_linear = goals
            .iter()
            .all(|goal| goal.role != Role::Smooth || (1..=goal.order()).all(|order| goal.link.is_parametric(order)));
        let mut bodies = Vec::new();
        for &slot in &moving {
            task.progress.tick()?;
            let first = clusters.len();
            let cells: Vec<Vec<usize>> = unknowns.part.members[slot].net.cells().collect();
            clusters.extend(
                cells
                    .into_iter()
                    .map(|cell| Cluster::new(cell.into_iter().filter_map(|point| unknowns.node(slot, point)))),
            );
            if has_energy(&unknowns, slot) {
                energies::add(task.options, slot, &mut unknowns, &mut clusters[first..]);
            }
            if !task.has_curves() && !is_linear {
                weak_spots::add(slot, &mut unknowns, &mut clusters[first..])?;
            }
            let (input, member) = (task.nets[pieces[slot]], &unknowns.part.members[slot]);
            bodies.push(Body::new(slot, input, &member.net, first, !is_dictated[slot], member.max_deviation)?);
        }
        let descent = Descent::new(task.nets[pieces[0]].dim, nodes, &clusters, &task.progress)?;
        let seeks_minimum = task.has_curves() || (loose.is_none() && task.options.fairness > 0.0);
        Ok(Self { job, unknowns, clusters, contacts, bodies, descent, seeks_minimum })
    }

    fn run(mut self) -> Result<Attempt> {
        let (mut moves, mut longest) = (self.descent.moves(), 1.0);
        let (mut least_excess, mut fruitless, mut since_raise) = (f64::INFINITY, 0, 0);
        let close_enough = if self.job.task.has_curves() { 1e-12 } else { 1e-3 };
        for iteration in 0..if self.unknowns.part.is_probe { PROBING_STEPS } else { MOST_STEPS } {
            self.job.task.progress.advance(0.06)?;
            self.plan_rows(&moves);
            let step = self.descent.step(&self.clusters, longest)?;
            let health = self.inspect()?.1.into_iter().max().unwrap_or(Health::Sound);
            if health == Health::Broken {
                if super::knob("TRACE", 0.0) > 1.0 {
                    eprintln!("    {iteration}: broken {step:?}");
                }
                // The piece now has guards where it broke.
                self.descent.set_moves(&moves);
                longest = step.length / 2.0;
                let is_stuck = |body: &Body| body.breaks >= MOST_BREAKS && !self.job.task.has_curves();
                if longest < 1e-4 || self.bodies.iter().any(is_stuck) {
                    return self.finish(Ending::Blocked);
                }
                continue;
            }
            (moves, longest) =
                (self.descent.moves(), if step.length > 0.0 { (4.0 * step.length).min(1.0) } else { 1.0 });
            self.contacts.iter_mut().for_each(|contact| contact.read(&self.clusters, &moves));
            let excess = self.contacts.iter().map(Contact::worst_excess).fold(0.0, f64::max);
            let is_settled = step.length == 0.0 || step.promise <= close_enough;
            if super::knob("TRACE", 0.0) > 1.0 {
                eprintln!(
                    "    {iteration}: len {:.3} promise {:.2e} excess {excess:.2} over {} moves {:.4e}",
                    step.length,
                    step.promise,
                    self.contacts.iter().filter(|c| c.worst_excess() > 1.0).count(),
                    moves.iter().map(|m| m.norm_squared()).sum::<f64>().sqrt() / self.job.task.gauge.diagonal,
                );
            }
            if super::knob("TRACE", 0.0) > 2.0 {
                eprintln!(
                    "       {}",
                    self.contacts
                        .iter()
                        .filter(|c| c.worst_excess() > 1.0)
                        .take(8)
                        .map(|c| c.debug())
                        .collect::<String>()
                );
            }
            let is_rigid = self.contacts.iter().all(Contact::is_rigid);
            if excess <= 1.0 && health == Health::Sound && is_rigid && (is_settled || !self.seeks_minimum) {
                let attempt = self.finish(Ending::Settled)?;
                let mut has_more = attempt.bodies.iter().any(|body| body.health != Health::Sound);
                for (contact, (figures, _)) in self.contacts.iter_mut().zip(&attempt.goals) {
                    has_more |= contact.add_spots(figures, &mut self.unknowns, &mut self.clusters);
                }
                if !has_more {
                    return Ok(attempt);
                }
                (moves, least_excess, fruitless) = (self.descent.moves(), f64::INFINITY, 0);
                continue;
            }
            // Heavier weights only help once the lighter ones have done what they can.
            since_raise += 1;
            if step.length >= 0.5 || step.promise < 0.1 || step.length == 0.0 || since_raise >= 3 {
                let raised = self.contacts.iter_mut().fold(false, |raised, contact| contact.raise_weights() | raised);
                fruitless = if excess < 0.9 * least_excess || excess <= 1.0 { 0 } else { fruitless + 1 };
                (least_excess, since_raise) = (least_excess.min(excess), 0);
                if (!raised && is_settled && health == Health::Sound) || fruitless > PATIENCE {
                    return self.finish(Ending::Settled);
                }
            }
        }
        self.finish(Ending::CutShort)
    }

    fn plan_rows(&mut self, moves: &[Vec3]) {
        self.contacts.iter_mut().for_each(|contact| contact.plan_rows(&mut self.clusters, moves));
        self.bodies.iter_mut().for_each(|body| body.plan_rows(&mut self.clusters, moves));
    }

    /// The nets as they are now, and the health of each body.
    fn inspect(&mut self) -> Result<(Vec<Net>, Vec<Health>)> {
        let nets = self.unknowns.moved(&self.descent.moves());
        let inspect = |body: &mut Body| {
            self.job.task.progress.tick()?;
            body.inspect(&nets[body.slot], &mut self.unknowns, &mut self.clusters)
        };
        let health = self.bodies.iter_mut().map(inspect).collect::<Result<_>>()?;
        Ok((nets, health))
    }

    /// Polishes the exact conditions, and measures every goal in full.
    fn finish(&mut self, ending: Ending) -> Result<Attempt> {
        self.plan_rows(&self.descent.moves());
        let strains: Vec<f64> = self.contacts.iter().map(|contact| contact.strain).collect();
        let presses: Vec<[bool; 2]> = self.bodies.iter().map(Body::presses).collect();
        self.descent.polish(&self.clusters)?;
        let ((nets, health), task) = (self.inspect()?, self.job.task);
        let measure = |(contact, strain): (&Contact, f64)| {
            task.progress.tick()?;
            Ok((Figures::of(&contact.goal.link, |piece| &nets[self.unknowns.part.slot(piece)], &task.gauge), strain))
        };
        let goals = self.contacts.iter().zip(strains).map(measure).collect::<Result<_>>()?;
        let state = |((body, health), [at_limit, at_floor]): ((&Body, Health), [bool; 2])| {
            let (net, input) = (&nets[body.slot], task.nets[self.unknowns.part.members[body.slot].piece]);
            let deviation = if task.has_curves() { 0.0 } else { deviation(input, net)? };
            Ok(BodyState {
                slot: body.slot,
                health,
                at_limit,
                at_floor,
                breaks: body.breaks,
                bending: body.start.bending(net)?,
                deviation,
            })
        };
        let bodies = self.bodies.iter().zip(health).zip(presses).map(state).collect::<Result<_>>()?;
        Ok(Attempt { nets, goals, bodies, ending })
    }
}
