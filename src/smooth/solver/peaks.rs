//! New stations, where a full measurement finds a peak that those so far have missed.

use super::cluster::{Cluster, Owner};
use super::contact::Contact;
use super::part::Member;
use super::problem::Problem;
use super::settings::{DEVIATION_MARGIN, NEAR_SITE, NEAR_STATION};
use super::stations::{Place, Probe};
use super::weights::Condition;
use crate::basis::Basis;
use crate::continuity::{Figures, ORDERS, Partner};
use crate::error::Result;
use crate::geometry::{Vec3, deviations};
use crate::memory::List;
use crate::smooth::goal::Demand;

/// Gives a station to the worst place of each figure that misses its demand.
pub(super) fn of_figures(problem: &mut Problem, figures: &[Figures], moves: &[Vec3]) {
    let part = problem.part;
    for (number, order) in (0..part.goals.len()).flat_map(|number| (0..ORDERS).map(move |order| (number, order))) {
        let (goal, gauge) = (part.goals[number].goal, &part.task.gauge);
        let worst = figures[number].asked(&goal.link, order);
        let is_fixed = part.task.has_curves() || matches!(goal.link.b, Partner::Samples(_));
        if is_fixed || goal.demands[order] == Demand::Nothing || goal.satisfies(order, &figures[number], gauge) {
            continue;
        }
        let alike = problem.clusters_of(number).flat_map(|index| {
            let cluster = &problem.clusters[index];
            let alike = cluster.conditions.iter().filter(move |own| own.order() == Some(order));
            alike.map(move |own| ((cluster.places[own.station].fraction - worst.at).abs(), index, own.weight))
        });
        let Some((distance, nearest, weight)) = alike.min_by(|a, b| a.0.total_cmp(&b.0)) else { continue };
        if distance > NEAR_STATION && worst.value.is_finite() {
            let index = problem.clusters_of(number).find(|&index| problem.clusters[index].covers(worst.at));
            let cluster = &mut problem.clusters[index.unwrap_or(nearest)];
            let added = Contact::new(part, number, problem.welds.closes[number]).add(cluster, worst.at);
            added.iter_mut().filter(|own| own.order() == Some(order)).for_each(|own| own.weight = weight);
            cluster.calibrate(moves, &problem.unknowns, &problem.stiffness, part);
            cluster.owner.slots(part).for_each(|slot| problem.is_active[slot] = true);
        }
    }
}

/// Gives stations to each cell and each peak that nears the deviation limit. Returns the members that are past it.
/// Unless the moves are final, it looks only at the members of the last step.
pub(super) fn of_deviation(problem: &mut Problem, moves: &[Vec3], is_final: bool) -> Result<List<usize>> {
    let (part, mut strayed) = (problem.part, List::new());
    let Some(most) = part.max_deviation else { return Ok(strayed) };
    // Both lie between the springs' limit and the caller's.
    let [watched, allowed] = [4.0, 8.0].map(|parts| (1.0 - DEVIATION_MARGIN / parts) * most);
    let cells = problem.clusters.iter().zip(0..).filter(|(cluster, _)| cluster.limits_deviation());
    let mut cells: List<(Owner, usize)> = cells.map(|(cluster, index)| (cluster.owner, index)).collect();
    cells.sort_unstable();
    for (slot, member) in part.members.iter().enumerate().filter(|(slot, _)| is_final || problem.system.has(*slot)) {
        part.task.progress.tick()?;
        let net = problem.net(slot, moves);
        let is_convex = !net.bases.iter().any(Basis::has_negative_shares);
        if is_convex && net.points().zip(member.net.points()).all(|(to, from)| (to - from).norm() <= watched) {
            continue;
        }
        let peaks = deviations(&member.net, &net, most)?;
        strayed.extend(peaks.first().filter(|peak| peak.distance > allowed).map(|_| slot));
        for at in peaks.iter().filter(|peak| peak.distance > watched).map(|peak| peak.at) {
            let (spans, count) = (net.spans_at(at), problem.clusters.len());
            let owner = Owner::Cell { slot, spans };
            let place = cells.binary_search_by_key(&owner, |cell| cell.0).unwrap_or_else(|place| {
                let sites = lattice(member, spans);
                let springs = |_| Condition::deviation(most);
                problem.clusters.push(Cluster::inside(part, slot, spans, &sites, springs, &problem.unknowns));
                cells.insert(place, (owner, count));
                place
            });
            let cluster = &mut problem.clusters[cells[place].1];
            let width = |axis: usize| net.bases[axis].breaks()[spans[axis] + 1] - net.bases[axis].breaks()[spans[axis]];
            let is_near =
                |own: &Place| (0..2).all(|axis| (own.along[axis] - at[axis]).abs() <= NEAR_SITE * width(axis));
            if !cluster.places.iter().any(is_near) {
                let station = cluster.push(Place::inside(at), &Probe::inside(member, spans, at));
                cluster.conditions.push(Condition::deviation(most).at(station));
            }
            cluster.calibrate(moves, &problem.unknowns, &problem.stiffness, part);
        }
    }
    Ok(strayed)
}

/// Places in a cell, so many that it cannot bulge between them.
fn lattice(member: &Member, spans: [usize; 2]) -> List<[f64; 2]> {
    let [us, vs] = [0, 1].map(|axis| {
        let basis = &member.net.bases[axis];
        let (count, span) = (if basis.degree() == 0 { 1 } else { basis.degree() + 2 }, &basis.breaks()[spans[axis]..]);
        (0..count).map(move |step| span[0] + (span[1] - span[0]) * (step as f64 + 0.5) / count as f64)
    });
    us.flat_map(|u| vs.clone().map(move |v| [u, v])).collect()
}
