//! Watching the inside of a moving piece, so that it neither folds, nor pinches, nor strays past the limit.

use super::station::{Cluster, Quantity, Row, Station, Strictness, perpendiculars};
use super::unknowns::Unknowns;
use crate::error::Result;
use crate::geometry::{Net, Site, Vec3, deviations};
use crate::memory::List;
use crate::smooth::damage::{Baseline, PINCHED};

/// A surface keeps this share of its area everywhere.
const AREA_FLOOR: f64 = 0.25;
/// A curve keeps this share of its speed. It is lower, since the least movement often shortens one handle a lot.
pub(super) const SPEED_FLOOR: f64 = 0.14;
/// Guards aim this far inside the deviation limit.
const DEVIATION_AIM: f64 = 0.98;
const HEAVIEST: f64 = 1e10;
/// A surface that has broken so many steps holds the whole part up.
const MOST_BREAKS: usize = 16;

/// What a step did to a piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Health {
    Sound,
    /// It is past the deviation limit.
    Strayed,
    /// It is folded, pinched or turned back.
    Broken,
}

#[derive(Clone, Copy)]
enum Bound {
    /// The least element of length or area.
    Floor {
        least: Vec3,
    },
    Deviation {
        limit: f64,
    },
}

impl Bound {
    fn is_floor(self) -> bool {
        matches!(self, Self::Floor { .. })
    }
}

/// A station that is added once a piece comes near a bound.
struct Guard {
    bound: Bound,
    at: [f64; 2],
    cluster: usize,
    station: usize,
    weight: f64,
    /// Whether it pushed back in the last step.
    presses: bool,
    /// How stiffly it has kept a point from sliding round the deviation limit.
    roundness: f64,
}

pub(super) struct Body<'a> {
    pub slot: usize,
    /// The piece as the caller gave it.
    input: &'a Net,
    /// The piece at the start.
    pub start: Baseline,
    guards_shape: bool,
    /// The first of the piece's clusters, one for each pair of spans.
    first_cluster: usize,
    /// By rising cluster.
    guards: List<Guard>,
    max_deviation: Option<f64>,
    /// How many steps have broken it.
    pub breaks: usize,
}

impl<'a> Body<'a> {
    /// A watch on a member whose clusters start at `first_cluster`. Unless `guards_shape`, only on its deviation.
    pub fn new(
        slot: usize,
        input: &'a Net,
        start: &Net,
        first_cluster: usize,
        guards_shape: bool,
        max_deviation: Option<f64>,
    ) -> Result<Self> {
        let start = Baseline::new(start)?;
        Ok(Self { slot, input, start, guards_shape, first_cluster, guards: List::new(), max_deviation, breaks: 0 })
    }

    /// Looks at the piece as it is now, and guards it wherever it is near a bound.
    pub fn inspect(&mut self, net: &Net, unknowns: &mut Unknowns, clusters: &mut [Cluster]) -> Result<Health> {
        let (mut health, floor) = (Health::Sound, if net.is_curve() { SPEED_FLOOR } else { AREA_FLOOR });
        for (site, share) in if self.guards_shape { self.start.narrows(net)? } else { List::new() } {
            if share < PINCHED {
                health = Health::Broken;
            }
            if share < 0.8 * floor {
                let least = self.start.element(site)? * floor;
                self.tighten(Bound::Floor { least }, site, unknowns, clusters);
            }
        }
        if let Some(limit) = self.max_deviation {
            for peak in deviations(self.input, net, limit)?.into_iter().filter(|peak| peak.distance > 0.998 * limit) {
                health = health.max(Health::Strayed);
                self.tighten(Bound::Deviation { limit }, Site { at: peak.at, area: 0.0 }, unknowns, clusters);
            }
        }
        self.breaks += usize::from(health == Health::Broken);
        Ok(health)
    }

    pub fn drop_guards(&mut self, clusters: &mut [Cluster]) {
        self.guards.drain(..).for_each(|guard| clusters[guard.cluster].stations[guard.station].rows.clear());
    }

    pub fn is_stuck(&self) -> bool {
        self.breaks >= MOST_BREAKS && !self.input.is_curve()
    }

    /// Whether the last step met the deviation limit, and whether it met the floor.
    pub fn presses(&self) -> [bool; 2] {
        [false, true].map(|floor| self.guards.iter().any(|guard| guard.presses && guard.bound.is_floor() == floor))
    }

    /// Makes the guard at a site heavier, or adds one.
    fn tighten(&mut self, bound: Bound, site: Site, unknowns: &mut Unknowns, clusters: &mut [Cluster]) {
        let net = &unknowns.part.members[self.slot].net;
        let (spans, axes) = (net.spans_at(site.at), net.axes());
        let cluster = self.first_cluster + net.cell_number(spans);
        let [first, end] = [cluster, cluster + 1].map(|next| self.guards.partition_point(|guard| guard.cluster < next));
        let within = |guard: &Guard, share: f64| {
            let is_near = |axis: usize| {
                let span = &net.bases[axis].breaks()[spans[axis]..];
                (guard.at[axis] - site.at[axis]).abs() <= share * (span[1] - span[0])
            };
            guard.bound.is_floor() == bound.is_floor() && is_near(0) && is_near(1)
        };
        let near = &mut self.guards[first..end];
        let weight = near.iter().filter(|guard| within(guard, 0.1)).map(|guard| guard.weight).fold(10.0, f64::max);
        let weight = (weight * 10.0).min(HEAVIEST);
        if let Some(guard) = near.iter_mut().find(|guard| within(guard, 1e-3)) {
            guard.weight = weight;
            return;
        }
        let (stencil, mut station) = (net.stencil(spans, site.at, [1, axes - 1]), Station::default());
        let origin = self.input.stencil(self.input.spans_at(site.at), site.at, [0, 0]).position(self.input);
        for (index, orders) in [[0, 0], [1, 0], [0, 1]].into_iter().enumerate().take(axes + 1) {
            let origin = (index == 0).then_some(origin);
            let base = unknowns.add_moves((&mut station, 0, index), self.slot, stencil.shares(orders), origin);
            station.add_base(0, index, base);
        }
        let place = clusters[cluster].stations.len();
        self.guards
            .insert(end, Guard { bound, at: site.at, cluster, station: place, weight, presses: false, roundness: 0.0 });
        clusters[cluster].push(station);
    }

    /// Writes the guards' rows for the next step.
    pub fn plan_rows(&mut self, clusters: &mut [Cluster], moves: &[Vec3]) {
        let mut own = List::new();
        for guard in &mut self.guards {
            clusters[guard.cluster].gather(moves, &mut own);
            let station = &mut clusters[guard.cluster].stations[guard.station];
            let values = station.values(&own);
            let [offset, along_u, along_v] = [0, 1, 2].map(|index| values[0][index]);
            let entry = |index: usize| Quantity::Entry { jet: 0, index };
            let row = |index, covector| Row::new(Strictness::AtMostZero, entry(index), covector);
            let (row, presses) = match guard.bound {
                Bound::Deviation { limit } => {
                    let most = DEVIATION_AIM * limit;
                    (offset.try_normalize(0.0).map(|away| row(0, away).less(most)), offset.norm() > most)
                }
                Bound::Floor { least } if self.input.is_curve() => {
                    let least = least.norm();
                    (along_u.try_normalize(0.0).map(|ahead| row(1, -ahead).less(-least)), along_u.norm() < least)
                }
                Bound::Floor { least } => {
                    // Seen along the old normal, so that the surface cannot turn over either. The area is bilinear,
                    // so its linearisation counts the present area twice.
                    let (normal, least) = (least.normalize(), least.norm());
                    let area = along_u.cross(&along_v).dot(&normal);
                    let row = row(1, normal.cross(&along_v)).plus(entry(2), along_u.cross(&normal));
                    (Some(row.less(-least - area)), area < least)
                }
            };
            guard.presses = presses;
            let weighted = |row: Row| Some(row.scaled(station.leverage(&[row], &values)? * guard.weight.sqrt()));
            station.rows = row.and_then(weighted).into_iter().collect();
            if let (Bound::Deviation { limit }, &[plane]) = (guard.bound, station.rows.as_slice()) {
                // The limit is a ball, and the row only a plane that touches it. These rows stand for its roundness.
                // They fade slowly, since a guard that is slack for one step is likely to press in the next.
                let now = plane.weight() * (1.0 - DEVIATION_AIM * limit / offset.norm()).sqrt();
                guard.roundness = if presses { now } else { 0.9 * guard.roundness };
                let stiffness = guard.roundness;
                let stay =
                    |aside| Row::new(Strictness::Soft, entry(0), aside).less(offset.dot(&aside)).scaled(stiffness);
                station.rows.extend(perpendiculars(offset.normalize(), self.input.dim).map(stay));
            }
        }
    }
}
