//! A goal as the solver pursues it: stations along its link, each with weights that rise until it is satisfied.

mod spots;
mod weights;

use std::borrow::Cow;
use std::ops::Range;

use super::attempt::Release;
use super::conditions::Meeting;
use super::station::{Cluster, Row, Strictness};
use crate::continuity::{Gauge, Link, ORDERS, Partner};
use crate::geometry::Vec3;
use crate::memory::List;
use crate::smooth::goal::{Demand, Goal};

/// Besides the orders, a station has this figure: how far the two edges have slid along each other.
const SLIP: usize = ORDERS;
const FIGURES: usize = ORDERS + 1;

/// Stations aim this far inside a tolerance, which leaves room for what lies between them.
const AIM: f64 = 0.85;
/// A figure that is only not to get worse is pressed down by this share.
const CEILING_MARGIN: f64 = 0.02;
/// A condition that is not linear starts with this weight, so that the first steps stay short.
const FIRST_WEIGHT: f64 = 30.0;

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

pub(super) struct Contact<'a> {
    /// The goal, less what the attempt has let go of.
    pub goal: Cow<'a, Goal>,
    pub link: &'a Link,
    pub release: Option<Release>,
    /// The numbers of its clusters.
    pub clusters: Range<usize>,
    gauge: &'a Gauge,
    crease_angle: f64,
    /// By rising fraction.
    spots: List<Spot>,
    /// Whether merged control points keep the gap closed.
    is_merged: bool,
    stalls: [usize; 2],
    /// Whether the sides' corners meet at each end.
    corners: [bool; 2],
    is_curve: bool,
    dim: usize,
    /// The size of the larger patch, or about that of the larger span of a curve.
    size: f64,
    /// How often its weights have risen.
    raises: usize,
    /// The slip that costs a small part of the tolerances.
    most_slip: f64,
    /// The sum of the squared residuals: how hard the goal pulls.
    pub strain: f64,
}

impl<'a> Contact<'a> {
    fn meeting<'v>(&self, spot: &Spot, values: &'v super::station::Values) -> Meeting<'v>
    where
        'a: 'v,
    {
        let sample =
            if let Partner::Samples(samples) = &self.link.b { spot.sample.map(|index| &samples[index]) } else { None };
        Meeting::new(self.link, sample, values, spot.order, self.dim)
    }

    /// Whether a seam has a gap too fine to see that is only not to widen. Closing those beside it may shift it.
    fn has_hairline(&self) -> bool {
        let is_fine = self.goal.start.geometric[0].value <= self.gauge.join_distance;
        is_fine && !self.is_curve && self.goal.demands[0] == Demand::NoWorse
    }

    fn strictness(&self, figure: usize) -> Strictness {
        let is_exact = self.is_curve || (figure != SLIP && self.link.is_parametric(figure));
        if is_exact { Strictness::Exact } else { Strictness::Soft }
    }

    /// Whether a figure's weight rises on a schedule, until the condition is all but exact, and not on demand.
    fn is_scheduled(&self, figure: usize) -> bool {
        self.strictness(figure) == Strictness::Exact
            && (figure == 0 || self.goal.demands.get(figure) == Some(&Demand::Meet))
    }

    /// The rows of one figure at a spot, unweighted.
    fn rows(&self, spot: &Spot, figure: usize, meeting: &Meeting, rows: &mut List<Row>) {
        let strictness = self.strictness(figure);
        match (figure, self.goal.demands.get(figure)) {
            (0 | SLIP, _) if self.is_merged => {}
            (0, _) => rows.extend(
                meeting.gap_directions(spot.slides).into_iter().map(|g| meeting.gap_row(strictness, g, spot.kept_gap)),
            ),
            (SLIP, _) if spot.slides && self.link.b_edge().is_some() => rows.push(meeting.slip_row(spot.kept_gap)),
            (SLIP, _) if spot.slides => rows.extend(spot.start.map(|start| meeting.stay_row(start))),
            _ if figure > spot.order || spot.weights[figure] == 0.0 => {}
            (_, Some(Demand::Meet)) => meeting.agreement_rows(figure, strictness, rows),
            (_, Some(Demand::NoWorse)) => {
                // A figure that heavy weights have not lowered may be as low as it gets, so the margin shrinks.
                let margin = CEILING_MARGIN * (3.0 * FIRST_WEIGHT / spot.weights[figure]).sqrt().min(1.0);
                let start = self.goal.start.asked(self.link, figure).value;
                let most = (1.0 - margin) * start.max(self.gauge.tolerances[figure]);
                rows.extend(meeting.ceiling_row(figure, most, self.gauge));
                if self.is_curve && self.dim == 3 && !self.link.is_parametric(figure) {
                    meeting.roundness_rows(figure, most, self.gauge, rows);
                }
            }
            (_, Some(Demand::StaySharp)) => rows.extend(meeting.sharpness_row(1.02 * self.crease_angle)),
            _ => {}
        }
    }

    /// Measures every spot after `moves`.
    pub fn read(&mut self, clusters: &[Cluster], moves: &[Vec3]) {
        let (mut own, mut previous) = (List::new(), None);
        for index in 0..self.spots.len() {
            let spot = &self.spots[index];
            clusters[spot.cluster].gather(moves, &mut own);
            let values = clusters[spot.cluster].stations[spot.station].values(&own);
            let meeting = self.meeting(spot, &values);
            let mut excess = self.excess(spot, &meeting);
            // Between two spots at which the curvature points opposite ways it is zero, and the step counts in full.
            if spot.order >= 2 && self.goal.demands[2] == Demand::Meet && !self.is_scheduled(2) {
                let step = meeting.a.terms[2].norm() - meeting.b.terms[2].norm();
                let step = if meeting.a.terms[2].dot(&meeting.b.terms[2]) < 0.0 {
                    (meeting.a.terms[2] - meeting.b.terms[2]).norm()
                } else {
                    step.abs()
                };
                let full = excess[2].max(step * self.gauge.diagonal / (AIM * self.gauge.tolerances[2]));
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
            excess[0] = match self.has_hairline() {
                true => meeting.counted(meeting.gap(), spot.slides).norm() / self.goal.limit(0, self.gauge),
                false => meeting.counted(gap, spot.slides).norm() / (0.5 * self.gauge.tolerances[0]),
            };
            let slip = spot.start.map_or(gap, |start| meeting.a.terms[0] - start);
            excess[SLIP] = if spot.slides { slip.dot(&meeting.tangent()).abs() / self.most_slip } else { 0.0 };
        }
        for order in 1..=spot.order {
            let (limit, start) = (self.goal.limit(order, self.gauge), self.goal.start.asked(self.link, order).value);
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
        let (mut own, mut rows, mut residuals, mut strain) = (List::new(), List::new(), List::new(), 0.0);
        for index in 0..self.spots.len() {
            let (spot, cluster) = (&self.spots[index], &mut clusters[self.spots[index].cluster]);
            cluster.gather(moves, &mut own);
            let station = &mut cluster.stations[spot.station];
            let (values, mut leverage) = (station.values(&own), spot.leverage);
            let meeting = self.meeting(spot, &values);
            rows.clear();
            for figure in 0..FIGURES {
                let first = rows.len();
                self.rows(spot, figure, &meeting, &mut rows);
                leverage[figure] = leverage[figure].or_else(|| station.leverage(&rows[first..], &values));
                match leverage[figure] {
                    Some(leverage) => rows[first..]
                        .iter_mut()
                        .for_each(|row| *row = row.scaled(leverage * spot.weights[figure].sqrt())),
                    None => rows.truncate(first),
                }
            }
            // Most stations have one row, and a large model has millions of them.
            station.rows.clear();
            station.rows.reserve_exact(rows.len());
            station.rows.extend_from_slice(&rows);
            station.residuals(&own, &mut residuals);
            strain += station
                .rows
                .iter()
                .zip(residuals.drain(..))
                .map(|(row, value)| row.strictness.cost(value))
                .sum::<f64>();
            self.spots[index].leverage = leverage;
        }
        self.strain = strain;
    }
}
