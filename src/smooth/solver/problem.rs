//! A part as a least-squares problem: the objective, plus the conditions' weighted squares.

use super::cluster::{Cluster, Owner, Stiffness};
use super::contact::Contact;
use super::objective::{self, Cell};
use super::part::{Member, Part};
use super::settings::{BENDING, CLUSTER_WORK, DRIFT, ENTRY_WORK, STRAY};
use super::system::System;
use super::unknowns::Unknowns;
use super::weights::{Condition, Rank, respring};
use super::welds::Welds;
use super::window;
use crate::error::Result;
use crate::geometry::{Net, Site, Vec3};
use crate::memory::{List, list};
use crate::smooth::Method;

/// Values of the unknowns, and what follows from them.
#[derive(Clone)]
pub(super) struct State {
    pub values: List<f64>,
    pub moves: List<Vec3>,
    pub cost: f64,
    /// Half the gradient of the cost, with the Jacobian of the last linearisation.
    pub gradient: List<f64>,
}

pub(super) struct Problem<'a> {
    pub part: &'a Part<'a>,
    pub welds: &'a Welds,
    pub unknowns: Unknowns,
    /// For each member.
    cells: List<List<Cell>>,
    pub stiffness: Stiffness<'a>,
    /// Those of the goals first, in their order.
    pub clusters: List<Cluster<'a>>,
    /// For each member, whether something on it has changed since the last step, so that the next must move it.
    pub is_active: List<bool>,
    /// If steps move only the control points round the faults: for each member, whether the next moves it whole.
    pub is_whole: Option<List<bool>>,
    /// No step moves a control point further.
    pub longest_step: f64,
    /// The unknowns that the last step could change.
    pub system: System<'a>,
}

impl<'a> Problem<'a> {
    /// The problem for the goals' demands up to an order.
    pub fn new(part: &'a Part<'a>, welds: &'a Welds, unknowns: Unknowns, order: usize) -> Result<Self> {
        let mut clusters = List::new();
        for (number, &is_closed) in welds.closes.iter().enumerate() {
            part.task.progress.tick()?;
            clusters.extend(Contact::new(part, number, is_closed).clusters(order, &unknowns));
        }
        Self::with(part, welds, unknowns, clusters)
    }

    /// The problem for some clusters of conditions.
    pub fn with(part: &'a Part<'a>, welds: &'a Welds, unknowns: Unknowns, clusters: List<Cluster<'a>>) -> Result<Self> {
        let progress = &part.task.progress;
        let own_cells =
            |member: &Member| objective::cells(member, f64::from(!member.is_plain), &[], &welds.shares, progress);
        let cells: List<List<Cell>> = part.members.iter().map(own_cells).collect::<Result<_>>()?;
        let (columns, points) = (list![0.0; unknowns.count], list![0.0; part.point_count()]);
        let mut stiffness = Stiffness { columns, points, roots: &welds.roots };
        for cell in cells.iter().flatten() {
            progress.tick()?;
            for (place, &point) in cell.points.iter().enumerate() {
                stiffness.points[welds.roots[point as usize]] += cell.entry(place, place);
            }
            cell.add_diagonal(&unknowns, &mut stiffness.columns);
        }
        let (is_active, system) = (list![true; part.members.len()], System::default());
        let mut problem = Self {
            part,
            welds,
            unknowns,
            cells,
            stiffness,
            clusters,
            is_active,
            is_whole: None,
            longest_step: f64::INFINITY,
            system,
        };
        for slot in (0..part.members.len()).filter(|_| part.task.options.method == Method::LeastDeviation) {
            problem.add_drift(slot)?;
        }
        problem.assess()?;
        Ok(problem)
    }

    /// For least deviation, a move off the shape costs far more than one along it.
    fn add_drift(&mut self, slot: usize) -> Result<()> {
        let member = &self.part.members[slot];
        for spans in objective::spans(&member.net) {
            self.part.task.progress.tick()?;
            let sites: List<Site> = objective::sites(&member.net, spans).collect();
            let drift = |station: usize| Condition::drift(DRIFT * objective::mass(member) * sites[station].area);
            let places: List<_> = sites.iter().map(|site| site.at).collect();
            self.clusters.push(Cluster::inside(self.part, slot, spans, &places, drift, &self.unknowns));
        }
        Ok(())
    }

    /// Finds each condition's scale, and the effort against which its price is set: the longest move that a condition
    /// on the same pieces needs.
    fn assess(&mut self) -> Result<()> {
        let Self { part, welds, unknowns, stiffness, clusters, .. } = self;
        let closing = |point: usize| {
            (unknowns.closing[point] - welds.closing[point]).norm() * stiffness.points[welds.roots[point]].sqrt()
        };
        let longest = |member: &Member| (member.first..).take(member.net.count()).map(closing).fold(0.0, f64::max);
        let mut efforts: List<f64> = part.members.iter().map(longest).collect();
        for cluster in clusters.iter_mut() {
            part.task.progress.tick()?;
            cluster.calibrate(&unknowns.closing, unknowns, stiffness, part);
            let failing = cluster.conditions.iter().filter(|own| own.fails() || own.rank == Rank::Sought);
            let effort = failing.map(|condition| condition.residual).fold(0.0, f64::max);
            cluster.owner.slots(part).for_each(|slot| efforts[slot] = effort.max(efforts[slot]));
        }
        for cluster in clusters {
            cluster.effort = cluster.owner.slots(part).map(|slot| efforts[slot]).fold(0.0, f64::max);
        }
        Ok(())
    }

    /// Reads the conditions that the last step has changed.
    pub fn read(&mut self, moves: &[Vec3]) -> Result<()> {
        for &index in &self.system.clusters {
            self.part.task.progress.tick()?;
            self.clusters[index].read(moves, self.part);
        }
        Ok(())
    }

    /// Sets the weights for the next step. The members on which one rises become active.
    pub fn reweigh(&mut self) {
        let greatest = self.clusters.iter().map(|own| own.effort).fold(0.0, f64::max);
        // Ceilings let go only while something still needs the room, so that the steps can settle.
        let has_failure = self.conditions().any(Condition::fails);
        let may_fade = self.conditions().any(|own| own.rank == Rank::Sought && own.fails());
        let Self { part, clusters, system, is_active, .. } = self;
        // Where nothing fails and nothing moves, the weights can wait.
        let is_due = |cluster: &&mut Cluster| {
            cluster.conditions.iter().any(|own| own.is_exact || own.fails())
                || cluster.owner.slots(part).any(|slot| system.has(slot))
        };
        let mut strays = list![false; is_active.len()];
        for cell in clusters.iter_mut().filter(|own| has_failure && own.limits_deviation()).filter(is_due) {
            for slot in cell.owner.slots(part) {
                is_active[slot] |= cell.conditions.iter().any(Condition::fails);
                strays[slot] |= cell.conditions.iter().any(|own| own.figure > STRAY * own.limit);
            }
            respring(&mut cell.conditions);
        }
        for Cluster { owner, conditions, effort, .. } in clusters.iter_mut().filter(is_due) {
            if !owner.slots(part).any(|slot| strays[slot]) {
                let risen = conditions.iter_mut().map(|own| own.reweigh(*effort, greatest, may_fade));
                let has_risen = risen.filter(|&has_risen| has_risen).count() > 0;
                owner.slots(part).for_each(|slot| is_active[slot] |= has_risen);
            }
        }
    }

    pub fn is_at_rest(&self) -> bool {
        !self.is_active.contains(&true)
    }

    /// Makes the members with a fault active.
    pub fn activate_faults(&mut self) {
        let faulty = self.clusters.iter().filter(|cluster| cluster.conditions.iter().any(|own| own.excess().is_some()));
        faulty.flat_map(|cluster| cluster.owner.slots(self.part)).for_each(|slot| self.is_active[slot] = true);
    }

    pub fn activate_neighbours(&mut self) {
        let was_active = self.is_active.clone();
        let beside = self.clusters.iter().filter(|cluster| cluster.owner.slots(self.part).any(|slot| was_active[slot]));
        beside.flat_map(|cluster| cluster.owner.slots(self.part)).for_each(|slot| self.is_active[slot] = true);
    }

    /// Makes the members of the last step active.
    pub fn repeat(&mut self) {
        (0..self.part.members.len()).for_each(|slot| self.is_active[slot] |= self.system.has(slot));
    }

    /// Makes a member resist strain and bending more, and above all at the `narrows`.
    pub fn stiffen(&mut self, slot: usize, stiffness: f64, narrows: &[Site]) -> Result<()> {
        let member = Member { spread: BENDING, ..self.part.members[slot].clone() };
        self.cells[slot] = objective::cells(&member, stiffness, narrows, &self.welds.shares, &self.part.task.progress)?;
        self.is_active[slot] = true;
        self.is_whole.iter_mut().for_each(|is_whole| is_whole[slot] = true);
        Ok(())
    }

    pub fn conditions(&self) -> impl Iterator<Item = &Condition> {
        self.clusters.iter().flat_map(|cluster| &cluster.conditions)
    }

    /// The clusters of the part's goal of that number.
    pub fn clusters_of(&self, number: usize) -> std::ops::Range<usize> {
        let before =
            |end: usize| self.clusters.partition_point(|own| matches!(own.owner, Owner::Goal(goal) if goal < end));
        before(number)..before(number + 1)
    }

    pub fn net(&self, slot: usize, moves: &[Vec3]) -> Net {
        let (member, mut net) = (&self.part.members[slot], self.part.members[slot].net.clone());
        (0..net.count()).for_each(|point| net.set_point(point, self.welds.position(member.first + point, moves)));
        net
    }

    /// The state in which only the gaps are closed.
    pub fn start(&self) -> State {
        State {
            values: list![0.0; self.unknowns.count],
            moves: self.unknowns.closing.clone(),
            cost: 0.0,
            gradient: List::new(),
        }
    }

    /// Linearises the conditions round the active members after `moves`, and factorises the Gauss-Newton matrix for
    /// the unknowns there. Says whether that worked.
    pub fn factorize(&mut self, moves: &[Vec3]) -> Result<bool> {
        let Self { part, unknowns, cells, clusters, system, is_active, is_whole, .. } = self;
        let window = is_whole.as_ref().map(|is_whole| window::around_faults(part, clusters, is_whole));
        system.focus(part, unknowns, cells, clusters, is_active, window.unwrap_or_default())?;
        is_whole.iter_mut().for_each(|is_whole| is_whole.fill(false));
        is_active.fill(false);
        for &index in &system.clusters {
            part.task.progress.tick()?;
            clusters[index].linearise(moves, unknowns, part);
            clusters[index].has_changed = false;
            let Cluster { jacobian, columns, .. } = &clusters[index];
            // Squaring it takes a product for each entry and column, sixteen in a unit of work.
            part.task.progress.add_work(jacobian.len().saturating_mul(ENTRY_WORK + columns.len() / 16));
        }
        system.factorize(unknowns, cells, clusters)
    }

    /// The state at some values. With `is_exact_alone`, nothing counts but the exact conditions.
    pub fn state(&self, values: List<f64>, is_exact_alone: bool) -> Result<State> {
        let (moves, mut residuals, progress) = (self.unknowns.moves(&values), List::new(), &self.part.task.progress);
        let (mut forces, mut cost) = (list![Vec3::zeros(); moves.len()], 0.0);
        for &(slot, number) in self.system.cells.iter().filter(|_| !is_exact_alone) {
            progress.tick()?;
            cost += self.cells[slot][number].add_gradient(&moves, &mut forces);
            progress.add_work(self.cells[slot][number].points.len().pow(2));
        }
        let clusters = || self.system.clusters.iter().map(|&index| &self.clusters[index]);
        for cluster in clusters() {
            progress.tick()?;
            cluster.residuals(&moves, if is_exact_alone { |own| own.is_exact } else { |_| true }, &mut residuals);
            progress.add_work(CLUSTER_WORK + cluster.jacobian.len());
        }
        cost += residuals.iter().map(|residual| residual * residual).sum::<f64>();
        let (mut gradient, mut rest) = (list![0.0; values.len()], residuals.as_slice());
        for (force, point) in forces.iter().zip(0..) {
            for (axis, part) in force.iter().enumerate() {
                self.unknowns.terms(point, axis).iter().for_each(|term| gradient[term.0 as usize] += part * term.1);
            }
        }
        clusters().for_each(|cluster| cluster.add_transposed(&mut rest, &mut gradient));
        Ok(State { values, moves, cost: if cost.is_nan() { f64::INFINITY } else { cost }, gradient })
    }
}

#[cfg(test)]
mod tests {
    use super::super::fixtures::{cubic, kinked_pair, scattered, with_problem};
    use crate::Target;
    use crate::smooth::Options;

    #[test]
    fn the_gradient_agrees_with_finite_differences_of_the_cost() {
        with_problem(&kinked_pair([cubic(6), cubic(5)]), &Options::default(), |_, problem| {
            let (values, step) = (scattered(problem.unknowns.count, 1e-3), 1e-6);
            problem.reweigh();
            assert!(problem.factorize(&problem.unknowns.moves(&values)).unwrap());
            let gradient = problem.state(values.clone(), false).unwrap().gradient;
            for (column, half) in gradient.iter().enumerate() {
                let [ahead, behind] = [step, -step].map(|step| {
                    let mut values = values.clone();
                    values[column] += step;
                    problem.state(values, false).unwrap().cost
                });
                let slope = (ahead - behind) / (2.0 * step);
                assert!((slope - 2.0 * half).abs() <= 1e-6 * (1.0 + slope.abs()), "{slope} against twice {half}");
            }
        });
    }

    #[test]
    fn one_solve_finds_the_least_cost_of_linear_conditions() {
        let options = Options { target: Target::C(2), ..Options::default() };
        with_problem(&kinked_pair([cubic(6), cubic(5)]), &options, |_, problem| {
            problem.reweigh();
            assert!(problem.factorize(&problem.start().moves).unwrap());
            let start = problem.state(problem.start().values, false).unwrap();
            let least = problem.system.descend(&start.values, start.gradient.iter().copied()).unwrap();
            let [before, after] = [start, problem.state(least, false).unwrap()]
                .map(|state| state.gradient.iter().map(|slope| slope.abs()).sum::<f64>());
            assert!(after < 1e-9 * before, "{after} is left of {before}");
        });
    }
}
