//! A part as a least-squares problem: its unknowns, and the stations of its holds, goals and pieces.

use super::attempt::{Attempt, BodyState, Ending, GoalState};
use super::body::{Body, Health};
use super::contact::Contact;
use super::descent::Descent;
use super::part::Part;
use super::station::Cluster;
use super::unknowns::Unknowns;
use super::{Job, energies, holds, weak_spots};
use crate::continuity::{Edge, Figures};
use crate::error::Result;
use crate::geometry::{Net, Vec3, deviation};
use crate::memory::{List, list};
use crate::smooth::goal::{Demand, Goal, Role};

pub(super) struct Problem<'a> {
    pub job: &'a Job<'a>,
    pub unknowns: Unknowns,
    pub clusters: List<Cluster>,
    pub contacts: List<Contact<'a>>,
    pub bodies: List<Body<'a>>,
    pub descent: Descent<'a>,
    /// Whether the minimum itself is wanted, and not only the tolerances.
    pub seeks_minimum: bool,
    pub steps: usize,
    /// Whether any step has broken a piece.
    pub has_broken: bool,
}

impl<'a> Problem<'a> {
    /// Sets the problem up. With `loose` corners, it is only to close gaps.
    pub fn new(job: &'a Job<'a>, part: Part, goals: &[&'a Goal], loose: Option<&[[bool; 4]]>) -> Result<Self> {
        let (task, gauge) = (job.task, &job.task.gauge);
        let pieces: List<usize> = part.members.iter().map(|member| member.piece).collect();
        let moving: List<usize> = part.moving().map(|(slot, _)| slot).collect();
        let (mut may_open, mut is_dictated) = (list![[false; 4]; pieces.len()], list![false; pieces.len()]);
        for (goal, edge) in goals.iter().flat_map(|goal| goal.link.edges().map(move |edge| (goal, edge))) {
            may_open[part.slot(edge.piece)][edge.side] |= goal.link.is_parametric(1) && goal.demands[1] == Demand::Meet;
            is_dictated[part.slot(edge.piece)] |= job.is_dictated(goal);
        }

        let mut unknowns = Unknowns::new(part);
        let merge = |goal: &&Goal| {
            (goal.demands[0] == Demand::Meet || goal.link.is_inner()) && unknowns.merge_link(&goal.link, gauge)
        };
        let merged: List<bool> = goals.iter().map(merge).collect();
        for &slot in &moving {
            for side in 0..2 * task.nets[pieces[slot]].axes() {
                let edge = Edge::whole(pieces[slot], &unknowns.part.members[slot].net, side);
                unknowns.merge_coincident(slot, edge, may_open[slot][side], gauge);
            }
        }
        let pinned: List<List<usize>> =
            unknowns.part.members.iter().map(|member| job.pinned_points(member.piece, &member.net)).collect();
        unknowns.close(|slot, point| pinned[slot].binary_search(&point).is_ok());
        let is_loose = |slot: usize, ends: [usize; 2]| loose.is_some_and(|loose| loose[slot][2 * ends[0] + ends[1]]);
        let mut clusters = holds::apply(job, &mut unknowns, loose.is_some(), is_loose);

        let mut contacts = List::new();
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
        let mut bodies = List::new();
        for &slot in &moving {
            task.progress.tick()?;
            let first = clusters.len();
            let cells: List<List<usize>> = unknowns.part.members[slot].net.cells().collect();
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
        let seeks_minimum = task.has_curves() || (loose.is_none() && (is_linear || task.options.fairness > 0.0));
        Ok(Self { job, unknowns, clusters, contacts, bodies, descent, seeks_minimum, steps: 0, has_broken: false })
    }

    pub fn plan_rows(&mut self, moves: &[Vec3]) -> Result<()> {
        for contact in &mut self.contacts {
            self.job.task.progress.tick()?;
            contact.plan_rows(&mut self.clusters, moves);
        }
        self.bodies.iter_mut().for_each(|body| body.plan_rows(&mut self.clusters, moves));
        Ok(())
    }

    /// The nets as they are now, and the health of each body.
    pub fn inspect(&mut self) -> Result<(List<Net>, List<Health>)> {
        let nets = self.unknowns.moved(&self.descent.moves());
        let inspect = |body: &mut Body| {
            self.job.task.progress.tick()?;
            body.inspect(&nets[body.slot], &mut self.unknowns, &mut self.clusters)
        };
        let health = self.bodies.iter_mut().map(inspect).collect::<Result<_>>()?;
        Ok((nets, health))
    }

    /// Whether a member has moved out of all proportion.
    pub fn is_wild(&self, slot: usize, net: &Net) -> Result<bool> {
        let member = &self.unknowns.part.members[slot];
        let is_far = |(from, to): (Vec3, Vec3)| (to - from).norm() > member.wild_deviation;
        Ok(member.net.points().zip(net.points()).any(is_far) && deviation(&member.net, net)? > member.wild_deviation)
    }

    /// Polishes the exact conditions, and measures every goal in full.
    pub fn finish(&mut self, ending: Ending) -> Result<Attempt> {
        self.plan_rows(&self.descent.moves())?;
        let presses: List<[bool; 2]> = self.bodies.iter().map(Body::presses).collect();
        self.descent.polish(&self.clusters)?;
        let ((nets, health), task) = (self.inspect()?, self.job.task);
        let measure = |contact: &Contact| {
            task.progress.tick()?;
            let figures = Figures::of(&contact.goal.link, |piece| &nets[self.unknowns.part.slot(piece)], &task.gauge);
            Ok(GoalState { figures, strain: contact.strain, release: contact.release })
        };
        let goals = self.contacts.iter().map(measure).collect::<Result<_>>()?;
        let state = |((body, health), presses): ((&Body, Health), [bool; 2])| {
            task.progress.tick()?;
            let (net, input) = (&nets[body.slot], task.nets[self.unknowns.part.members[body.slot].piece]);
            let deviation = if task.has_curves() { 0.0 } else { deviation(input, net)? };
            Ok(BodyState {
                slot: body.slot,
                health,
                presses,
                breaks: body.breaks,
                bending: body.start.bending(net)?,
                deviation,
                is_wild: self.is_wild(body.slot, net)?,
            })
        };
        let bodies = self.bodies.iter().zip(health).zip(presses).map(state).collect::<Result<_>>()?;
        Ok(Attempt { nets, goals, bodies, ending, steps: self.steps })
    }
}
