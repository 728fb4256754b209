//! The sides of a hole in their order, each with the hole to its left, and stations along them.

use super::settings::*;
use super::side::{Contact, FillSide, Rim};
use crate::continuity::spread;
use crate::error::{Result, ensure};
use crate::geometry::{Bounds, Vec3};
use crate::memory::{List, list};
use crate::smooth::options::Options;

/// Neighbours whose normals are nearer than this cosine to parallel go on from each other round a corner.
const GOES_ON: f64 = 0.7;

/// A point of a side, from the hole's centre and in units of its size.
#[derive(Clone, Copy, Debug)]
pub(super) struct Station {
    pub rim: usize,
    /// The share of the side's domain that lies before it, on the way round the hole.
    pub share: f64,
    pub point: Vec3,
    pub tangent: Vec3,
    pub contact: Option<Contact>,
    /// Where it lies on the fill.
    pub uv: [f64; 2],
    /// What missing each order costs there, over what it did at first.
    pub weights: [f64; 3],
}

impl Station {
    /// The angle at which the side leaves its neighbour's plane. A file's edge may wander within its tolerance.
    pub fn askew(&self) -> f64 {
        self.contact.map_or(0.0, |own| own.normal.dot(&self.tangent))
    }
}

pub(super) struct Hole<'a> {
    pub rims: List<Rim<'a>>,
    pub centre: Vec3,
    pub size: f64,
    /// The largest gap, angle and curvature step that count as continuous. The gap is in units of the size.
    pub tolerances: [f64; 3],
}

impl<'a> Hole<'a> {
    pub fn new(sides: &[FillSide<'a>], options: &Options) -> Result<Self> {
        let rim = |(index, &side): (usize, &FillSide<'a>)| {
            Rim::new(index, side, options.target).map_err(|error| error.within(format_args!("sides[{index}]")))
        };
        let rims = sides.iter().enumerate().map(rim).collect::<Result<List<_>>>()?;
        let count = 5 + 64 / rims.len();
        let points: List<_> = rims.iter().flat_map(|rim| spread([0.0, 1.0], count).map(|at| rim.path(at)[0])).collect();
        let (bounds, furthest) = (Bounds::of(points.iter().copied()), |from: &Vec3| {
            points.iter().map(|to| (to - from).norm()).fold(0.0, f64::max)
        });
        let size = points.iter().map(furthest).fold(0.0, f64::max);
        let join_distance = options.join_distance.unwrap_or(JOIN_DISTANCE * size);
        for (rim, points) in rims.iter().zip(points.chunks(count)) {
            let (index, offset) = (rim.index, [0.1, 0.5, 0.9].map(|at| rim.offset(at)).into_iter().fold(0.0, f64::max));
            let has_length = Bounds::of(points.iter().copied()).diagonal() > 1e3 * bounds.rounding();
            ensure!(has_length, "sides[{index}] has no length: leave it out");
            ensure!(offset <= 10.0 * join_distance, "sides[{index}].curve lies {offset:.3e} off its surface");
        }
        let gap = options.gap_tolerance.map_or(GAP_TOLERANCE, |gap| gap / size);
        let tolerances = [gap, options.angle_tolerance, options.curvature_tolerance];
        let mut hole = Self { rims: chained(rims, join_distance)?, centre: bounds.centre(), size, tolerances };
        hole.find_neighbours()?;
        // The fill is to face the way that the first neighbour does.
        let first = hole.rims.iter().filter(|rim| rim.given.surface.is_some()).min_by_key(|rim| rim.index);
        if first.is_some_and(|rim| rim.reversed == Some(rim.backwards)) {
            hole.rims.reverse();
            hole.rims.iter_mut().for_each(|rim| rim.backwards ^= true);
        }
        Ok(hole)
    }

    pub fn station(&self, rim: usize, share: f64) -> Station {
        let own = &self.rims[rim];
        let [point, tangent] = own.travel(own.own(share));
        let contact = if own.order > 0 { own.contact(own.own(share), [point, tangent], self.size) } else { None };
        let (point, tangent) = ((point - self.centre) / self.size, if own.backwards { -tangent } else { tangent });
        Station { rim, share, point, tangent, contact, uv: [0.0; 2], weights: [1.0; 3] }
    }

    /// Stations all round, with both ends of each side. They resolve the sides' spans and bends.
    pub fn stations(&self) -> List<Station> {
        let mut stations = List::new();
        for (index, rim) in self.rims.iter().enumerate() {
            let steps =
                (3 * rim.span_count()).clamp(6, MOST_OWN_STATIONS.min(8 * MOST_OWN_STATIONS / self.rims.len()).max(6));
            stations.extend((0..=steps).map(|step| self.station(index, step as f64 / steps as f64)));
        }
        let step = chords(&stations).map(|[a, b]| (b.point - a.point).norm()).sum::<f64>() / FIRST_STATIONS;
        self.divided(&stations, |a, b| {
            let length = (b.point - a.point).norm();
            length > step || a.tangent.dot(&b.tangent) < 0.98 && length > step / 16.0
        })
    }

    /// The station halfway between two of one side.
    pub fn between(&self, a: &Station, b: &Station) -> Station {
        let uv = [0, 1].map(|axis| a.uv[axis].midpoint(b.uv[axis]));
        let weights = [0, 1, 2].map(|order| a.weights[order].midpoint(b.weights[order]));
        Station { uv, weights, ..self.station(a.rim, a.share.midpoint(b.share)) }
    }

    /// The stations, with more wherever two are `too_far` apart.
    pub fn divided(&self, stations: &[Station], too_far: impl Fn(&Station, &Station) -> bool) -> List<Station> {
        let (mut waiting, mut done): (List<Station>, List<Station>) =
            (stations.iter().rev().copied().collect(), list![]);
        while let Some(next) = waiting.pop() {
            match done
                .last()
                .filter(|last| last.rim == next.rim && next.share - last.share > 1e-4 && too_far(last, &next))
            {
                Some(last) => waiting.extend([next, self.between(last, &next)]),
                None => done.push(next),
            }
        }
        done
    }

    /// Decides on which side of its trim each neighbour lies, where that was not given: as the one beside it does, or
    /// else away from the hole.
    fn find_neighbours(&mut self) -> Result<()> {
        let (count, normal) = (self.rims.len(), |hole: &Self, rim: usize, share: f64| {
            hole.station(rim, share).contact.map_or(Vec3::zeros(), |own| own.normal)
        });
        let stations = self.stations();
        let area = vector_area(&stations);
        ensure!(area.norm() > 1e-7, "sides enclose no area: they run back along each other, or cross like an 8");
        let mut votes = list![0.0; count];
        for [a, b] in chords(&stations) {
            votes[a.rim] += a.contact.map_or(0.0, |own| own.normal.dot(&area.normalize())) * (b.point - a.point).norm();
        }
        let ends: List<_> = (0..count).map(|rim| [0.0, 1.0].map(|share| normal(self, rim, share))).collect();
        // Each is 1 or -1 once it is known, for the normals as they are now.
        let mut signs: List<f64> = self.rims.iter().map(|rim| f64::from(rim.reversed.is_some())).collect();
        loop {
            let say = |rim: usize| {
                let (before, after) = ((rim + count - 1) % count, (rim + 1) % count);
                let beside = [
                    signs[before] * ends[before][1].dot(&ends[rim][0]),
                    signs[after] * ends[after][0].dot(&ends[rim][1]),
                ];
                let followed = beside.into_iter().find(|cosine| cosine.abs() > GOES_ON);
                (rim, followed.map_or(votes[rim] + 1e-3, |cosine| 1e3 * cosine))
            };
            let unknown = (0..count).filter(|&rim| signs[rim] == 0.0);
            let Some((rim, vote)) = unknown.map(say).max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())) else {
                return Ok(());
            };
            (signs[rim], self.rims[rim].reversed) = (1f64.copysign(vote), Some(vote < 0.0));
        }
    }
}

/// Each two stations that follow each other on one side.
pub(super) fn chords(stations: &[Station]) -> impl Iterator<Item = [&Station; 2]> + Clone {
    stations.windows(2).filter(|pair| pair[0].rim == pair[1].rim).map(|pair| [&pair[0], &pair[1]])
}

/// For each station, the length of side that it stands for.
pub(super) fn lengths(stations: &[Station]) -> List<f64> {
    let mut lengths = list![0.0; stations.len()];
    for (index, pair) in stations.windows(2).enumerate().filter(|(_, pair)| pair[0].rim == pair[1].rim) {
        lengths[index..index + 2].iter_mut().for_each(|length| *length += (pair[1].point - pair[0].point).norm() / 2.0);
    }
    lengths
}

/// The area of the hole's largest shadow, along the direction from which that is seen with the hole to the left.
pub(super) fn vector_area(stations: &[Station]) -> Vec3 {
    chords(stations).map(|[a, b]| a.point.cross(&b.point) / 2.0).sum()
}

/// The sides in the order of their loop.
fn chained(mut left: List<Rim>, join_distance: f64) -> Result<List<Rim>> {
    let mut ends: List<_> = left.iter().map(|rim| [0.0, 1.0].map(|at| rim.path(at)[0])).collect();
    let ([start, mut end], mut rims) = (ends.remove(0), list![left.remove(0)]);
    loop {
        let (last, closing) = (rims[rims.len() - 1].index, (end - start).norm());
        let distances = ends.as_flattened().iter().map(|point| (point - end).norm());
        let nearest = distances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
        if let Some((place, _)) = nearest.filter(|nearest| nearest.1 <= join_distance) {
            end = ends.remove(place / 2)[1 - place % 2];
            let mut next = left.remove(place / 2);
            next.backwards = place % 2 == 1;
            rims.push(next);
            continue;
        }
        let gap = nearest.map_or(closing, |nearest| nearest.1.min(closing));
        ensure!(
            closing <= join_distance,
            "sides[{last}] ends {gap:.3e} from the nearest other end, at ({:.6}, {:.6}, {:.6}), so the loop does not \
             close: join_distance is {join_distance:.3e}",
            end.x,
            end.y,
            end.z
        );
        ensure!(
            left.is_empty(),
            "sides[{}] is no part of the loop of sides[0]: fill one hole at a time",
            left[0].index
        );
        return Ok(rims);
    }
}
