//! Watching the inside of a moving piece, so that it neither folds, nor pinches, nor strays past the limit.

use super::station::{Cluster, Quantity, Row, Station, Strictness};
use super::unknowns::Unknowns;
use crate::error::Result;
use crate::geometry::{Net, Site, Vec3, deviation};

/// A curve keeps this share of its speed everywhere, and a surface of its area.
const FLOOR: f64 = 0.25;
/// Below this share a piece is pinched.
const PINCHED: f64 = 0.1;
/// Guards aim this far inside the deviation limit.
const DEVIATION_AIM: f64 = 0.98;
const HEAVIEST: f64 = 1e10;

/// What a step did to a piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Health {
    Sound,
    /// It is past the deviation limit.
    Strayed,
    /// It is folded, pinched or turned back.
    Broken,
}

#[derive(Clone, Copy, PartialEq)]
enum Bound {
    /// At a site, the least speed or area.
    Floor {
        site: usize,
    },
    Deviation {
        limit: f64,
    },
}

/// A station that is added once a piece comes near a bound.
struct Guard {
    bound: Bound,
    cluster: usize,
    station: usize,
    weight: f64,
    /// Whether it pushed back in the last step.
    presses: bool,
}

pub(super) struct Body<'a> {
    pub slot: usize,
    /// The piece as the caller gave it.
    input: &'a Net,
    sites: Vec<Site>,
    /// At each site, the derivative of a curve or `Su × Sv`, at the start. Zero where it is too small to judge by.
    elements: Vec<Vec3>,
    /// The first of the piece's clusters, one for each pair of spans.
    first_cluster: usize,
    guards: Vec<Guard>,
    max_deviation: Option<f64>,
    /// The integral of the squared principal curvatures, at the start and now.
    pub bending: [f64; 2],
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
        let degree = start.bases.iter().map(|basis| basis.degree()).max().unwrap_or(1);
        let count = if start.is_curve() { 6 * degree } else { (3 * degree).clamp(16, 40) };
        let sites = if guards_shape { start.lattice(count, true) } else { Vec::new() };
        let (mut elements, bending) = elements_and_bending(start, &sites)?;
        let negligible = 1e-6 * elements.iter().map(Vec3::norm).fold(0.0, f64::max);
        elements.iter_mut().filter(|element| element.norm() <= negligible).for_each(|element| element.fill(0.0));
        Ok(Self {
            slot,
            input,
            sites,
            elements,
            first_cluster,
            guards: Vec::new(),
            max_deviation,
            bending: [bending; 2],
        })
    }

    /// Looks at the piece as it is now, and guards it wherever it is near a bound.
    pub fn inspect(&mut self, net: &Net, unknowns: &mut Unknowns, clusters: &mut [Cluster]) -> Result<Health> {
        let elements;
        (elements, self.bending[1]) = elements_and_bending(net, &self.sites)?;
        let share = |site: usize| {
            let (now, start) = (elements[site], self.elements[site]);
            // A handle or a normal may turn by a right angle. Inside a curve the direction has more room.
            let most_back = if net.is_curve() && self.sites[site].area > 0.0 { 0.5 } else { 1e-9 };
            let turned_back = now.dot(&start) < -most_back * now.norm() * start.norm();
            now.norm() / start.norm() * if turned_back { -1.0 } else { 1.0 }
        };
        let judged = (0..self.sites.len()).filter(|&site| self.elements[site] != Vec3::zeros());
        let mut low: Vec<(f64, usize)> = judged.map(|site| (share(site), site)).filter(|low| low.0 < FLOOR).collect();
        low.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut health = if low.first().is_some_and(|low| low.0 < PINCHED) { Health::Broken } else { Health::Sound };
        for &(share, site) in low.iter().take(24) {
            let guard = self.guards.iter_mut().find(|guard| guard.bound == Bound::Floor { site });
            match guard {
                Some(guard) if share < 0.8 * FLOOR => guard.weight = (guard.weight * 30.0).min(HEAVIEST),
                Some(_) => {}
                None => self.add_guard(Bound::Floor { site }, self.sites[site].at, unknowns, clusters)?,
            }
        }
        if let Some(limit) = self.max_deviation {
            let furthest = deviation(self.input, net)?;
            if furthest.distance > 0.998 * limit {
                health = health.max(Health::Strayed);
                let bound = Bound::Deviation { limit };
                let pressing = self.guards.iter_mut().filter(|guard| guard.bound == bound && guard.presses);
                pressing.for_each(|guard| guard.weight = (guard.weight * 10.0).min(HEAVIEST));
                self.add_guard(bound, furthest.at, unknowns, clusters)?;
            }
        }
        Ok(health)
    }

    /// Whether the last step met the deviation limit, and whether it met the floor.
    pub fn presses(&self) -> [bool; 2] {
        [false, true].map(|floor| {
            self.guards.iter().any(|guard| guard.presses && matches!(guard.bound, Bound::Floor { .. }) == floor)
        })
    }

    fn add_guard(
        &mut self,
        bound: Bound,
        at: [f64; 2],
        unknowns: &mut Unknowns,
        clusters: &mut [Cluster],
    ) -> Result<()> {
        let net = &unknowns.part.members[self.slot].net;
        let (spans, axes, mut station) = (net.spans_at(at), net.axes(), Station::default());
        let (stencil, cluster) = (
            net.stencil(spans, at, [1, axes - 1]),
            self.first_cluster + spans[0] * net.bases[1].span_count() + spans[1],
        );
        let origin = self.input.sample(&[Site { at, area: 0.0 }], 0)?[0];
        for (index, orders) in [[0, 0], [1, 0], [0, 1]].into_iter().enumerate().take(axes + 1) {
            let base = unknowns.add_moves(
                (&mut station, 0, index),
                self.slot,
                stencil.shares(orders),
                (index == 0).then_some(origin),
            );
            station.add_base(0, index, base);
        }
        let like = self.guards.iter().filter(|guard| {
            guard.presses && matches!(guard.bound, Bound::Floor { .. }) == matches!(bound, Bound::Floor { .. })
        });
        let weight = like.map(|guard| guard.weight).fold(100.0, f64::max);
        self.guards.push(Guard { bound, cluster, station: clusters[cluster].stations.len(), weight, presses: false });
        clusters[cluster].push(station);
        Ok(())
    }

    /// Writes the guards' rows for the next step.
    pub fn plan_rows(&mut self, clusters: &mut [Cluster], moves: &[Vec3]) {
        let mut own = Vec::new();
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
                Bound::Floor { site } if self.input.is_curve() => {
                    let least = FLOOR * self.elements[site].norm();
                    (along_u.try_normalize(0.0).map(|ahead| row(1, -ahead).less(-least)), along_u.norm() < least)
                }
                Bound::Floor { site } => {
                    // The area is bilinear, so its linearisation counts the present area twice.
                    let (area, least) = (along_u.cross(&along_v), FLOOR * self.elements[site].norm());
                    let row = |normal: Vec3| row(1, normal.cross(&along_v)).plus(entry(2), along_u.cross(&normal));
                    (area.try_normalize(0.0).map(|normal| row(normal).less(-least - area.norm())), area.norm() < least)
                }
            };
            guard.presses = presses;
            let weighted = |row: Row| Some(row.scaled(station.leverage(&[row], &values)? * guard.weight.sqrt()));
            station.rows = row.and_then(weighted).into_iter().collect();
        }
    }
}

/// The element of length or area at each site, and a surface's integral of the squared principal curvatures.
fn elements_and_bending(net: &Net, sites: &[Site]) -> Result<(Vec<Vec3>, f64)> {
    let (count, mut samples) = (sites.len(), net.sample(sites, net.axes())?);
    if net.is_curve() {
        return Ok((samples.split_off(count), 0.0));
    }
    let mut bending = 0.0;
    let element = |(index, site): (usize, &Site)| {
        let [su, sv, suu, suv, svv] = [1, 2, 3, 4, 5].map(|block| samples[block * count + index]);
        let element = su.cross(&sv);
        let area = element.norm();
        let [l, m, n] = [suu, suv, svv].map(|second| second.dot(&element) / area);
        let sum = (l * sv.norm_squared() - 2.0 * m * su.dot(&sv) + n * su.norm_squared()) / (area * area);
        let density = (sum * sum - 2.0 * (l * n - m * m) / (area * area)) * area;
        bending += if density.is_finite() { density * site.area } else { 0.0 };
        element
    };
    let elements = sites.iter().enumerate().map(element).collect();
    Ok((elements, bending))
}
