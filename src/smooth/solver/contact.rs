//! Turns a goal into conditions at stations. A new kind of joint needs only its own places and probes here.

use super::cluster::{Cluster, Owner};
use super::part::{Demanded, Part};
use super::residuals::Quantity;
use super::settings::{CREASE_WATCH, IN_STEP, MARGIN, SLIP, TIP_STATION, WIDE_GAP};
use super::stations::{Place, Probe};
use super::unknowns::Unknowns;
use super::weights::{Condition, Rank};
use crate::continuity::{Gauge, Partner, Ribbon, Seam};
use crate::memory::List;
use crate::smooth::goal::{Demand, Goal};

/// What all the stations of a goal have in common.
pub(super) struct Contact<'a> {
    part: &'a Part<'a>,
    number: usize,
    seam: Seam<'a>,
    /// Whether the two sides are paired by their parameters, and not by closest points.
    in_step: bool,
    /// For each side, the first derivative across that does not vanish.
    stalls: [usize; 2],
    is_closed: bool,
}

impl<'a> Contact<'a> {
    /// The part's goal of that `number`, which `is_closed` if the welds leave it no gap.
    pub fn new(part: &'a Part<'a>, number: usize, is_closed: bool) -> Self {
        let (goal, gauge) = (part.goals[number].goal, &part.task.gauge);
        let seam = Seam::new(&goal.link, |piece| part.start(piece), gauge);
        let stall = |ribbon: &Ribbon| ribbon.stall.filter(|_| !goal.link.is_parametric(1)).unwrap_or(1);
        let in_step = matches!(goal.link.b, Partner::Edge { in_step: true, .. }) || falls_in_step(goal, &seam, gauge);
        Self { part, number, in_step, stalls: [stall(&seam.a), seam.b.as_ref().map_or(1, stall)], seam, is_closed }
    }

    /// The clusters for the goal's demands up to an order.
    pub fn clusters(&self, order: usize, unknowns: &Unknowns) -> List<Cluster<'a>> {
        let (goal, crease_angle) = (self.part.goals[self.number].goal, self.part.task.options.crease_angle);
        let (own_order, sharpest) = (goal.order().min(order), goal.start.geometric[1]);
        let runs = if own_order == 0 && self.is_closed {
            List::new()
        } else {
            Place::all(&self.seam, self.in_step, own_order)
        };
        let mut clusters: List<_> = runs.iter().map(|places| self.cluster(places, own_order, unknowns)).collect();
        for cluster in &mut clusters {
            (0..cluster.places.len()).for_each(|station| self.demand(cluster, station));
            cluster.conditions.shrink_to_fit();
        }
        if goal.is_crease_left() && order > 0 && sharpest.value < CREASE_WATCH * crease_angle {
            let mut cluster = self.cluster(&[Place::on(&self.seam, self.in_step, sharpest.at, false)], 1, unknowns);
            cluster.conditions.push(Condition::sharp(sharpest.value, crease_angle));
            clusters.push(cluster);
        }
        clusters
    }

    /// Adds a station with the goal's demands to one of its clusters, and returns its conditions.
    pub fn add<'c>(&self, cluster: &'c mut Cluster, fraction: f64) -> &'c mut [Condition] {
        let (place, known) = (Place::on(&self.seam, self.in_step, fraction, false), cluster.conditions.len());
        let station = cluster.push(place, &self.probes(&place, cluster.order));
        self.demand(cluster, station);
        &mut cluster.conditions[known..]
    }

    fn probes(&self, place: &Place, order: usize) -> List<Probe> {
        Probe::on_link(self.part, self.seam.link, place, order, self.stalls, self.is_closed)
    }

    fn cluster(&self, places: &[Place], order: usize, unknowns: &Unknowns) -> Cluster<'a> {
        let probes: List<_> = places.iter().map(|place| self.probes(place, order)).collect();
        let mut cluster = Cluster::new(Owner::Goal(self.number), places, &probes, unknowns);
        (cluster.link, cluster.order) = (Some(self.seam.link), order);
        cluster
    }

    fn demand(&self, cluster: &mut Cluster, station: usize) {
        let (&Demanded { goal, price, .. }, gauge) = (&self.part.goals[self.number], &self.part.task.gauge);
        let (place, link, is_curve) = (cluster.places[station], &goal.link, self.part.task.has_curves());
        let (meeting, [gap, angle, ..]) = (cluster.meeting(station, &[]), gauge.tolerances);
        let mut add = |condition: Condition| cluster.conditions.push(condition.at(station));
        let has_normal = !place.is_tip || (TIP_STATION..=1.0 - TIP_STATION).contains(&place.fraction);
        for order in usize::from(self.is_closed)..=if has_normal { cluster.order } else { 0 } {
            let quantity = Quantity::Order(order);
            let start = meeting.difference(quantity, place.slides, Default::default, gauge, self.part.dim()).figure;
            let demanded = Condition::demanded(goal, order, start, place.is_tip, price, gauge);
            let Some(mut condition) = demanded.filter(|own| own.rank == Rank::Kept || order <= self.part.order) else {
                continue;
            };
            // Linear conditions between edges that blend alike hold all along, once they hold at the stations.
            condition.is_exact = condition.aim == 0.0
                && goal.demands[order] == Demand::Meet
                && (goal.exact || link.is_parametric(order) && (self.is_closed || is_curve));
            condition.is_closed_gap = order == 0 && place.sample.is_none() && start < MARGIN * gap;
            add(condition);
            if order == 1 && place.sample.is_some() && !is_curve {
                condition.quantity = Quantity::Tilt;
                add(condition);
            }
        }
        Condition::narrow(goal, gauge).filter(|_| !self.is_closed).into_iter().for_each(&mut add);
        if place.slides {
            // A slip of s along a seam of radius r hides a gap of s² / 2r and an angle of s / r.
            let [start, middle] = [0.0, 0.5].map(|fraction| self.seam.a.position(link.a.parameter(fraction)));
            let radius = (middle - start).norm();
            add(Condition::slip((SLIP[0] * gap * radius).sqrt().min(SLIP[1] * angle * radius).max(gap)));
        }
    }
}

/// Two curves become exactly one only with one parametrisation, so whole edges that are nearly in step are put in step.
fn falls_in_step(goal: &Goal, seam: &Seam, gauge: &Gauge) -> bool {
    let is_whole = |side: &Ribbon| {
        side.net.bases[side.edge.along()].span_count() == 1
            && (0..2).all(|end| side.edge.corner(side.net, end).is_some())
    };
    let is_near = |b: &Ribbon| {
        let apart = |at: f64| (seam.a.position(goal.link.a.parameter(at)) - b.position(b.edge.parameter(at))).norm();
        let most = IN_STEP * (goal.start.geometric[0].value - WIDE_GAP * gauge.tolerances[0]);
        (1..8).all(|step| apart(f64::from(step) / 8.0) <= most)
    };
    goal.seeks(0, gauge) && seam.ribbons().all(is_whole) && seam.b.as_ref().is_some_and(is_near)
}
