//! A goal as the solver pursues it: stations along its link, each with weights that rise until it is satisfied.

use super::conditions::Meeting;
use super::holds::RIGID;
use super::station::{Cluster, Row, Station, Strictness};
use super::unknowns::Unknowns;
use crate::continuity::{Edge, Figures, Gauge, ORDERS, Partner, Seam, jet_entries, spread};
use crate::geometry::Vec3;
use crate::smooth::goal::{Demand, Goal};

/// Besides the orders, a station has this figure: how far the two edges have slid along each other.
const SLIP: usize = ORDERS;
const FIGURES: usize = ORDERS + 1;

/// Stations aim this far inside a tolerance, which leaves room for what lies between them.
const AIM: f64 = 0.75;
/// A condition that is not linear starts with this weight, so that the first steps stay short,
const FIRST_WEIGHT: f64 = 30.0;
/// and ends with this at most.
const HEAVIEST: f64 = 1e8;
/// About the most leverage that a gap has where all its control points are free.
const MOST_GAP_LEVERAGE: f64 = 4.0;

/// One station of a contact.
struct Spot {
    fraction: f64,
    cluster: usize,
    station: usize,
    sample: Option<usize>,
    /// The highest order that counts here: 0 in a tip without a normal.
    order: usize,
    /// Whether the edges may slide along each other here.
    slides: bool,
    /// The gap that is to stay, where it is not to be closed.
    kept_gap: Vec3,
    /// Beside a sample, where the edge's point started. The sample says nothing of any other place.
    start: Option<Vec3>,
    weights: [f64; FIGURES],
    /// Turns a residual into a distance, so that weights compare with the movement.
    leverage: [Option<f64>; FIGURES],
    /// Each figure over the most that it may be here.
    excess: [f64; FIGURES],
}

/// Where a station goes.
struct Place {
    fraction: f64,
    parameters: [f64; 2],
    sample: Option<usize>,
    order: usize,
}

pub(super) struct Contact<'a> {
    pub goal: &'a Goal,
    gauge: &'a Gauge,
    crease_angle: f64,
    /// By rising fraction.
    spots: Vec<Spot>,
    /// Whether merged control points keep the gap closed.
    is_merged: bool,
    stalls: [usize; 2],
    /// Whether the sides' corners meet at each end.
    corners: [bool; 2],
    is_curve: bool,
    dim: usize,
    /// The slip that costs a small part of the gap tolerance.
    most_slip: f64,
    /// The sum of the squared residuals: how hard the goal pulls.
    pub strain: f64,
}

impl<'a> Contact<'a> {
    /// Makes the goal's stations, and adds their clusters to `clusters`.
    pub fn new(
        goal: &'a Goal,
        is_merged: bool,
        job: &'a super::Job,
        unknowns: &mut Unknowns,
        clusters: &mut Vec<Cluster>,
    ) -> Self {
        let (gauge, link, part) = (&job.task.gauge, &goal.link, &unknowns.part);
        let (seam, net) = (Seam::new(link, |piece| part.net(piece), gauge), part.net(link.a.piece));
        let stall = |ribbon: &crate::continuity::Ribbon| ribbon.stall.filter(|_| !link.is_parametric(1)).unwrap_or(1);
        let length = (seam.a.position(seam.a.edge.parameter(0.5)) - seam.a.position(seam.a.edge.range[0])).norm();
        let mut contact = Self {
            goal,
            gauge,
            crease_angle: job.task.options.crease_angle,
            spots: Vec::new(),
            is_merged,
            stalls: [stall(&seam.a), seam.b.as_ref().map_or(1, stall)],
            corners: [0, 1].map(|end| link.edges().all(|edge| edge.corner(part.net(edge.piece), end).is_some())),
            is_curve: net.is_curve(),
            dim: net.dim,
            most_slip: (0.02 * gauge.tolerances[0] * length).sqrt().max(gauge.tolerances[0]),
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
        contact
    }

    /// The places of the first stations, in groups that act on the same control points.
    fn places(&self, seam: &Seam) -> Vec<Vec<Place>> {
        let (order, stays_sharp) = (self.goal.order(), self.goal.demands[1] == Demand::StaySharp);
        if self.is_merged && (order == 0 || stays_sharp) {
            let sharpest = stays_sharp.then(|| vec![Place::on(seam, self.goal.start.geometric[1].at, 1)]);
            return sharpest.into_iter().collect();
        }
        let judged = if self.is_curve { [0.0, 1.0] } else { seam.judged() };
        let order_at =
            |fraction: f64| if (judged[0]..=judged[1]).contains(&fraction) && !stays_sharp { order } else { 0 };
        let mut groups: Vec<Vec<Place>> = if let Partner::Samples(samples) = &self.goal.link.b {
            let place = |index: usize| Place {
                sample: Some(index),
                ..Place::on(seam, samples[index].fraction, order_at(samples[index].fraction))
            };
            let span = |index: &usize| {
                seam.a.net.bases[seam.a.edge.along()].span_at(seam.a.edge.parameter(samples[*index].fraction))
            };
            let indices: Vec<usize> = (0..samples.len()).collect();
            indices.chunk_by(|a, b| span(a) == span(b)).map(|run| run.iter().copied().map(place).collect()).collect()
        } else if self.is_curve {
            vec![vec![Place::on(seam, 0.0, order_at(0.0))]]
        } else {
            let ranges = [[0.0, judged[0]], judged, [judged[1], 1.0]]
                .into_iter()
                .filter(|range| !self.is_merged || *range == judged);
            let stretches: Vec<[f64; 2]> = ranges.flat_map(|range| seam.stretches(range)).collect();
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
        groups.extend(stays_sharp.then(|| vec![Place::on(seam, self.goal.start.geometric[1].at, 1)]));
        groups
    }

    fn station(&self, place: &Place, unknowns: &mut Unknowns) -> Station {
        let mut station = Station::default();
        // Even a gap needs the seam's tangent.
        let order = place.order.max(usize::from(!self.is_curve));
        for (jet, edge) in self.goal.link.edges().enumerate() {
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
        let is_closed = self.goal.start.holds(&self.goal.link, 0, self.gauge);
        let first_weight = |figure: usize| match self.goal.demands.get(figure) {
            None => FIRST_WEIGHT,
            // Samples are no better than the tolerance, and to follow their noise more closely only costs movement.
            Some(_) if figure == 0 && !self.is_curve && place.sample.is_some() && is_closed => FIRST_WEIGHT,
            Some(_) if figure == 0 && !self.is_curve => {
                (self.gauge.diagonal / self.gauge.tolerances[0]).clamp(1e3, RIGID)
            }
            Some(_) if figure == 0 => RIGID,
            Some(Demand::Meet) if self.goal.link.is_parametric(figure) => RIGID,
            Some(Demand::Meet) => FIRST_WEIGHT,
            // A guard costs nothing until it is needed.
            Some(_) => 0.0,
        };
        let unmoved = || cluster.stations[station].values(&vec![Vec3::zeros(); cluster.nodes.len()]);
        let mut spot = Spot {
            fraction: place.fraction,
            cluster: cluster_index,
            station,
            sample: place.sample,
            order: place.order,
            slides: match self.goal.link.b {
                Partner::Edge { in_step, .. } => !in_step && !at_corner,
                _ => !self.is_curve,
            },
            kept_gap: Vec3::zeros(),
            start: place.sample.map(|_| unmoved()[0][0]),
            weights: std::array::from_fn(first_weight),
            leverage: [None; FIGURES],
            excess: [0.0; FIGURES],
        };
        if self.goal.demands[0] == Demand::NoWorse {
            spot.kept_gap = self.meeting(&spot, &unmoved()).gap();
        }
        spot
    }

    fn meeting<'v>(&self, spot: &Spot, values: &'v super::station::Values) -> Meeting<'v>
    where
        'a: 'v,
    {
        let sample = if let Partner::Samples(samples) = &self.goal.link.b {
            spot.sample.map(|index| &samples[index])
        } else {
            None
        };
        Meeting::new(&self.goal.link, sample, values, spot.order, self.dim)
    }

    fn strictness(&self, figure: usize) -> Strictness {
        let is_exact = self.is_curve || (figure != SLIP && self.goal.link.is_parametric(figure));
        if is_exact { Strictness::Exact } else { Strictness::Soft }
    }

    /// Whether a figure's weight rises on a schedule, until the condition is all but exact, and not on demand.
    fn is_scheduled(&self, figure: usize) -> bool {
        self.strictness(figure) == Strictness::Exact
            && (figure == 0 || self.goal.demands.get(figure) == Some(&Demand::Meet))
    }

    /// The rows of one figure at a spot, unweighted.
    fn rows(&self, spot: &Spot, figure: usize, meeting: &Meeting, rows: &mut Vec<Row>) {
        let strictness = self.strictness(figure);
        match (figure, self.goal.demands.get(figure)) {
            (0 | SLIP, _) if self.is_merged => {}
            (0, _) => rows.extend(
                meeting.gap_directions(spot.slides).into_iter().map(|g| meeting.gap_row(strictness, g, spot.kept_gap)),
            ),
            (SLIP, _) if spot.slides && self.goal.link.b_edge().is_some() => rows.push(meeting.slip_row(spot.kept_gap)),
            (SLIP, _) if spot.slides => rows.extend(spot.start.map(|start| meeting.stay_row(start))),
            _ if figure > spot.order || spot.weights[figure] == 0.0 => {}
            (_, Some(Demand::Meet)) => meeting.agreement_rows(figure, strictness, rows),
            (_, Some(Demand::NoWorse)) => {
                rows.extend(meeting.ceiling_row(figure, 0.98 * self.goal.limit(figure, self.gauge), self.gauge))
            }
            (_, Some(Demand::StaySharp)) => rows.extend(meeting.sharpness_row(1.02 * self.crease_angle)),
            _ => {}
        }
    }

    /// Measures every spot after `moves`.
    pub fn read(&mut self, clusters: &[Cluster], moves: &[Vec3]) {
        let (mut own, mut previous) = (Vec::new(), None);
        for index in 0..self.spots.len() {
            let spot = &self.spots[index];
            clusters[spot.cluster].gather(moves, &mut own);
            let values = clusters[spot.cluster].stations[spot.station].values(&own);
            let meeting = self.meeting(spot, &values);
            let mut excess = self.excess(spot, &meeting);
            // Between two spots at which the curvature points opposite ways it is zero, and the step counts in full.
            if spot.order >= 2 && self.goal.demands[2] == Demand::Meet && !self.is_scheduled(2) {
                let full = excess[2] * self.gauge.step_scale(2, &meeting.a, &meeting.b) * self.gauge.diagonal;
                let curvature = meeting.a.terms[2] + meeting.b.terms[2];
                if let Some((_, other_full)) = previous.filter(|(other, _)| curvature.dot(other) < 0.0) {
                    excess[2] = full;
                    self.spots[index - 1].excess[2] = other_full;
                }
                previous = Some((curvature, full));
            }
            self.spots[index].excess = excess;
        }
    }

    fn excess(&self, spot: &Spot, meeting: &Meeting) -> [f64; FIGURES] {
        let (figures, mut excess) = (meeting.figures(self.gauge), [0.0; FIGURES]);
        if !self.is_merged {
            let gap = meeting.gap() - spot.kept_gap;
            excess[0] = meeting.counted(gap, spot.slides).norm() / (0.5 * self.gauge.tolerances[0]);
            let slip = spot.start.map_or(gap, |start| meeting.a.terms[0] - start);
            excess[SLIP] = if spot.slides { slip.dot(&meeting.tangent()).abs() / self.most_slip } else { 0.0 };
        }
        for order in 1..=spot.order {
            let (limit, start) =
                (self.goal.limit(order, self.gauge), self.goal.start.asked(&self.goal.link, order).value);
            excess[order] = match self.goal.demands[order] {
                // What was within tolerance need not get better.
                Demand::Meet => {
                    figures[order]
                        / if start <= limit { (start * 1.0001).clamp(AIM * limit, limit) } else { AIM * limit }
                }
                Demand::NoWorse => figures[order] / limit,
                Demand::StaySharp => self.crease_angle * 1.0001 / meeting.angle(),
                Demand::Nothing => 0.0,
            };
        }
        excess
    }

    /// Writes the stations' rows for the next step.
    pub fn plan_rows(&mut self, clusters: &mut [Cluster], moves: &[Vec3]) {
        let (mut own, mut residuals) = (Vec::new(), Vec::new());
        for index in 0..self.spots.len() {
            let (spot, cluster) = (&self.spots[index], &mut clusters[self.spots[index].cluster]);
            cluster.gather(moves, &mut own);
            let station = &mut cluster.stations[spot.station];
            let (values, mut rows, mut leverage) =
                (station.values(&own), std::mem::take(&mut station.rows), spot.leverage);
            let meeting = self.meeting(spot, &values);
            rows.clear();
            for figure in 0..FIGURES {
                let first = rows.len();
                self.rows(spot, figure, &meeting, &mut rows);
                // A gap is a distance already. Beside a held corner, the little that can move would magnify it.
                let most = if matches!(figure, 0 | SLIP) && !self.is_curve { MOST_GAP_LEVERAGE } else { f64::INFINITY };
                leverage[figure] =
                    leverage[figure].or_else(|| Some(station.leverage(&rows[first..], &values)?.min(most)));
                match leverage[figure] {
                    Some(leverage) => rows[first..]
                        .iter_mut()
                        .for_each(|row| *row = row.scaled(leverage * spot.weights[figure].sqrt())),
                    None => rows.truncate(first),
                }
            }
            station.rows = rows;
            station.residuals(&own, &mut residuals);
            self.spots[index].leverage = leverage;
        }
        self.strain = residuals.iter().map(|residual| residual * residual).sum();
    }

    /// Raises the weights that are too light, and says whether any could still rise.
    pub fn raise_weights(&mut self) -> bool {
        let mut raised = false;
        for figure in 0..FIGURES {
            let worst = self.spots.iter().map(|spot| spot.excess[figure]).fold(0.0, f64::max);
            let (is_scheduled, heaviest) =
                (self.is_scheduled(figure), if figure == 0 { 1e3 * RIGID } else { super::knob("HEAVY", 1e11) });
            for spot in &mut self.spots {
                let (excess, weight) = (spot.excess[figure], &mut spot.weights[figure]);
                let next = if is_scheduled {
                    (*weight * 30.0).min(HEAVIEST)
                } else if *weight == 0.0 {
                    if excess > 1.0 { FIRST_WEIGHT } else { 0.0 }
                } else {
                    // The whole seam stiffens a little too, or the fault only moves along it.
                    let own = if excess > 1.0 { 2.0 * excess * excess } else { 1.0 };
                    (*weight * own.max(worst).clamp(1.0, 20.0)).min(heaviest)
                };
                if next > *weight && (spot.leverage[figure].is_some() || *weight == 0.0) {
                    (*weight, raised) = (next, true);
                }
            }
        }
        raised
    }

    pub fn debug(&self) -> String {
        let (s, f) = self
            .spots
            .iter()
            .flat_map(|s| (0..FIGURES).map(move |f| (s, f)))
            .max_by(|a, b| a.0.excess[a.1].total_cmp(&b.0.excess[b.1]))
            .unwrap();
        format!(
            "{:?} o{f} @{:.3} x{:.1} w{:.0e} | ",
            self.goal.link.pieces().collect::<Vec<_>>(),
            s.fraction,
            s.excess[f],
            s.weights[f]
        )
    }

    /// Whether the weights that rise on a schedule have got there.
    pub fn is_rigid(&self) -> bool {
        let is_rigid = |spot: &Spot, figure: usize| spot.leverage[figure].is_none() || spot.weights[figure] >= HEAVIEST;
        (0..ORDERS)
            .filter(|&figure| self.is_scheduled(figure))
            .all(|figure| self.spots.iter().all(|spot| is_rigid(spot, figure)))
    }

    /// The largest figure over its limit, among those that weights on demand can change.
    pub fn worst_excess(&self) -> f64 {
        let figures = (0..FIGURES).filter(|&figure| !self.is_scheduled(figure));
        let can_change = |spot: &Spot, figure: usize| spot.leverage[figure].is_some() || spot.weights[figure] == 0.0;
        let worst = |figure: usize| {
            self.spots.iter().filter(move |spot| can_change(spot, figure)).map(move |spot| spot.excess[figure])
        };
        figures.flat_map(worst).fold(0.0, f64::max)
    }

    /// Adds a station wherever the full measurement found more than the stations did. Says whether there was such.
    pub fn add_spots(&mut self, figures: &Figures, unknowns: &mut Unknowns, clusters: &mut [Cluster]) -> bool {
        let (goal, count) = (self.goal, self.spots.len());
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
