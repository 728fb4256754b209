//! Placing a contact's stations.

use std::borrow::Cow;

use super::{Contact, FIGURES, FIRST_WEIGHT, Spot};
use crate::continuity::{Edge, Figures, ORDERS, Partner, Seam, jet_entries, spread};
use crate::geometry::Vec3;
use crate::memory::{List, list};
use crate::smooth::goal::{Demand, Goal};
use crate::smooth::solver::Job;
use crate::smooth::solver::holds::RIGID;
use crate::smooth::solver::station::{Cluster, Station};
use crate::smooth::solver::unknowns::Unknowns;

/// Where a station goes.
struct Place {
    fraction: f64,
    parameters: [f64; 2],
    sample: Option<usize>,
    order: usize,
}

impl<'a> Contact<'a> {
    /// Makes the goal's stations, and adds their clusters to `clusters`.
    pub fn new(
        goal: &'a Goal,
        is_merged: bool,
        job: &'a Job,
        unknowns: &mut Unknowns,
        clusters: &mut List<Cluster>,
    ) -> Self {
        let (gauge, link, part) = (&job.task.gauge, &goal.link, &unknowns.part);
        let (seam, net) = (Seam::new(link, |piece| part.net(piece), gauge), part.net(link.a.piece));
        let stall = |ribbon: &crate::continuity::Ribbon| ribbon.stall.filter(|_| !link.is_parametric(1)).unwrap_or(1);
        let length = (seam.a.position(seam.a.edge.parameter(0.5)) - seam.a.position(seam.a.edge.range[0])).norm();
        let slip_per_angle = (0.1 * gauge.tolerances[1] * length).max(1e-9 * gauge.diagonal);
        let spans = |piece: usize| if net.is_curve() { job.task.nets[piece].bases[0].span_count() } else { 1 };
        let size = |piece: usize| job.task.sizes[piece] / spans(piece) as f64;
        let mut contact = Self {
            goal: Cow::Borrowed(goal),
            link,
            release: None,
            clusters: clusters.len()..clusters.len(),
            size: link.pieces().map(size).fold(0.0, f64::max),
            raises: 0,
            gauge,
            crease_angle: job.task.options.crease_angle,
            spots: List::new(),
            is_merged,
            stalls: [stall(&seam.a), seam.b.as_ref().map_or(1, stall)],
            corners: [0, 1].map(|end| link.edges().all(|edge| edge.corner(part.net(edge.piece), end).is_some())),
            is_curve: net.is_curve(),
            dim: net.dim,
            most_slip: (0.02 * gauge.tolerances[0] * length).sqrt().max(gauge.tolerances[0]).min(slip_per_angle),
            strain: 0.0,
        };
        for places in contact.places(&seam) {
            let stations = places.iter().map(|place| contact.station(place, unknowns)).collect();
            let cluster = Cluster::of(stations);
            for (station, place) in places.iter().enumerate() {
                contact.spots.push(contact.spot(place, &cluster, clusters.len(), station));
            }
            clusters.push(cluster);
        }
        contact.clusters.end = clusters.len();
        contact
    }

    /// The places of the first stations, in groups that act on the same control points.
    fn places(&self, seam: &Seam) -> List<List<Place>> {
        let (order, stays_sharp) = (self.goal.order(), self.goal.demands[1] == Demand::StaySharp);
        let at = self.goal.sharp_at;
        if self.is_merged && (order == 0 || stays_sharp) {
            let sharpest = stays_sharp.then(|| list![Place::on(seam, at, 1)]);
            return sharpest.into_iter().collect();
        }
        let judged = if self.is_curve { [0.0, 1.0] } else { seam.judged() };
        let order_at =
            |fraction: f64| if (judged[0]..=judged[1]).contains(&fraction) && !stays_sharp { order } else { 0 };
        let mut groups: List<List<Place>> = if let Partner::Samples(samples) = &self.link.b {
            let place = |index: usize| Place {
                sample: Some(index),
                ..Place::on(seam, samples[index].fraction, order_at(samples[index].fraction))
            };
            let span = |index: &usize| {
                seam.a.net.bases[seam.a.edge.along()].span_at(seam.a.edge.parameter(samples[*index].fraction))
            };
            let indices: List<usize> = (0..samples.len()).collect();
            indices.chunk_by(|a, b| span(a) == span(b)).map(|run| run.iter().copied().map(place).collect()).collect()
        } else if self.is_curve {
            list![list![Place::on(seam, 0.0, order_at(0.0))]]
        } else {
            let ranges = [[0.0, judged[0]], judged, [judged[1], 1.0]]
                .into_iter()
                .filter(|range| !self.is_merged || *range == judged);
            let stretches: List<[f64; 2]> = ranges.flat_map(|range| seam.stretches(range)).collect();
            let places = |stretch: &[f64; 2]| {
                let order = order_at((stretch[0] + stretch[1]) / 2.0);
                let per_degree = if order == 0 {
                    1
                } else if stretch[1] - stretch[0] > 0.4 {
                    3
                } else {
                    2
                };
                spread(*stretch, per_degree * (seam.degree() + 1) + 1).map(|at| Place::on(seam, at, order)).collect()
            };
            stretches.iter().map(places).collect()
        };
        groups.extend(stays_sharp.then(|| list![Place::on(seam, at, 1)]));
        groups
    }

    fn station(&self, place: &Place, unknowns: &mut Unknowns) -> Station {
        let mut station = Station::default();
        // Even a gap needs the seam's tangent.
        let order = place.order.max(usize::from(!self.is_curve));
        for (jet, edge) in self.link.edges().enumerate() {
            let (slot, stall) = (unknowns.part.slot(edge.piece), self.stalls[jet]);
            let net = &unknowns.part.members[slot].net;
            let stencil = edge.stencil(net, place.parameters[jet], place.order * stall, order);
            let is_needed =
                |across: usize, index: usize| across <= place.order * stall && (index > 0 || !self.is_merged);
            for entry in
                jet_entries(edge, self.is_curve, jet == 0, stall, order).filter(|e| is_needed(e.across, e.index))
            {
                let shares = stencil.shares(Edge::uv(&edge, entry.across, entry.along));
                let shares = shares.map(|(point, share)| (point, share * entry.factor));
                let origin = (entry.index == 0).then_some(self.gauge.centre);
                let base = unknowns.add_moves((&mut station, jet, entry.index), slot, shares, origin);
                station.add_base(jet, entry.index, base);
            }
        }
        station
    }

    fn spot(&self, place: &Place, cluster: &Cluster, cluster_index: usize, station: usize) -> Spot {
        let at_corner = (place.fraction == 0.0 && self.corners[0]) || (place.fraction == 1.0 && self.corners[1]);
        let is_closed = self.goal.start.holds(self.link, 0, self.gauge);
        let first_weight = |figure: usize| match self.goal.demands.get(figure) {
            // A corner that slid away from the last sample would leave the neighbour's corner behind.
            None if at_corner && place.sample.is_some() => RIGID,
            None => FIRST_WEIGHT,
            // Samples are no better than the tolerance, and to follow their noise more closely only costs movement.
            Some(_) if figure == 0 && !self.is_curve && place.sample.is_some() && is_closed => FIRST_WEIGHT,
            Some(_) if figure == 0 && self.has_hairline() => FIRST_WEIGHT,
            Some(_) if figure == 0 && !self.is_curve => {
                (self.gauge.diagonal / self.gauge.tolerances[0]).clamp(1e3, RIGID)
            }
            Some(_) if figure == 0 => RIGID,
            Some(_) => self.first_weight(figure),
        };
        let mut spot = Spot {
            fraction: place.fraction,
            cluster: cluster_index,
            station,
            sample: place.sample,
            order: place.order,
            slides: match self.link.b {
                Partner::Edge { in_step, .. } => !in_step && !at_corner,
                _ => !self.is_curve,
            },
            kept_gap: Vec3::zeros(),
            start: place.sample.map(|_| cluster.unmoved(station)[0][0]),
            weights: std::array::from_fn(first_weight),
            leverage: [None; FIGURES],
            excess: [0.0; FIGURES],
        };
        spot.kept_gap = self.gap_to_keep(&spot, cluster);
        spot
    }

    /// The gap at the start, where that is not to be closed.
    pub(super) fn gap_to_keep(&self, spot: &Spot, cluster: &Cluster) -> Vec3 {
        if self.goal.demands[0] != Demand::NoWorse {
            return Vec3::zeros();
        }
        let gap = self.meeting(spot, &cluster.unmoved(spot.station)).gap();
        if self.has_hairline() { gap.cap_magnitude(0.8 * self.goal.start.geometric[0].value) } else { gap }
    }

    /// Adds a station wherever the full measurement found more than the stations did. Says whether there was such.
    pub fn add_spots(&mut self, figures: &Figures, unknowns: &mut Unknowns, clusters: &mut [Cluster]) -> bool {
        let (goal, count) = (self.goal.clone().into_owned(), self.spots.len());
        if self.is_curve || matches!(goal.link.b, Partner::Samples(_)) {
            return false;
        }
        for order in (usize::from(self.is_merged)..ORDERS)
            .filter(|&order| matches!(goal.demands[order], Demand::Meet | Demand::NoWorse))
        {
            let (worst, start) = (figures.asked(&goal.link, order), goal.start.asked(&goal.link, order).value);
            let limit = goal.limit(order, self.gauge);
            // A margin, for whoever measures at other points.
            let most = if start <= limit { (1.001 * start).clamp(0.92 * limit, limit) } else { 0.92 * limit };
            let after = self.spots.partition_point(|spot| spot.fraction < worst.at);
            let distance = |index: &usize| (self.spots[*index].fraction - worst.at).abs();
            let beside = (after.saturating_sub(1)..self.spots.len().min(after + 1))
                .filter(|&index| self.spots[index].order >= order);
            let Some(near) = beside.min_by(|a, b| distance(a).total_cmp(&distance(b))) else { continue };
            if worst.value <= most || !worst.value.is_finite() || distance(&near) < 1e-7 {
                continue;
            }
            let (part, near) = (&unknowns.part, &self.spots[near]);
            let place = Place::on(&Seam::new(&goal.link, |piece| part.net(piece), self.gauge), worst.at, near.order);
            let cluster = &mut clusters[near.cluster];
            cluster.push(self.station(&place, unknowns));
            let mut spot = self.spot(&place, cluster, near.cluster, cluster.stations.len() - 1);
            spot.weights = near.weights;
            spot.weights[order] = (3.0 * spot.weights[order]).max(FIRST_WEIGHT);
            self.spots.insert(after, spot);
        }
        self.spots.len() > count
    }
}

impl Place {
    fn on(seam: &Seam, fraction: f64, order: usize) -> Self {
        let b = seam.b.as_ref().map_or(0.0, |b| seam.b_parameter(b, fraction));
        Self { fraction, parameters: [seam.a.edge.parameter(fraction), b], sample: None, order }
    }
}
