//! Where the neighbours disagree. At a corner a smooth surface has one point, one normal and one curvature, so it
//! cannot follow two sides that ask for different ones. Near such a corner their wishes fade.

use super::hole::{Hole, Station, chords};
use super::settings::{AIM, FLAT, ZONE};
use crate::continuity::angle_between;
use crate::geometry::Vec3;
use crate::memory::{List, list};

/// Below this sine of their angle, two sides do not fix the plane of their corner.
const IN_LINE: f64 = 0.3;

/// How a side ends, and how the next begins.
fn corner(hole: &Hole, rim: usize, end: usize) -> [Station; 2] {
    let other = (rim + if end == 0 { hole.rims.len() - 1 } else { 1 }) % hole.rims.len();
    [hole.station(rim, end as f64), hole.station(other, 1.0 - end as f64)]
}

/// Whether a side's neighbour leaves the plane of a corner by more than an angle. Sides that go on from each other
/// count as one.
pub(super) fn is_crease(hole: &Hole, rim: usize, angle: f64) -> bool {
    (0..2).any(|end| {
        let mut rim = rim;
        for _ in 0..hole.rims.len() {
            let [own, other] = corner(hole, rim, end);
            let (plane, [Some(normal), next]) =
                (own.tangent.cross(&other.tangent), [own, other].map(|own| Some(own.contact?.normal)))
            else {
                break;
            };
            if plane.norm() > IN_LINE {
                return normal.dot(&plane).abs() < angle.cos() * plane.norm();
            } else if own.tangent.dot(&other.tangent) < 0.0 || next.is_none_or(|next| next.dot(&normal) < angle.cos()) {
                break;
            }
            rim = other.rim;
        }
        false
    })
}

/// For each order, how far two sides disagree at their corner, if they are to be met to these orders.
fn disagreement(hole: &Hole, ends: [Station; 2], orders: [usize; 2]) -> [f64; 3] {
    let contacts = [0, 1].map(|side| ends[side].contact.filter(|_| orders[side] > 0));
    // Ends that miss each other within the plane of the corner are no trouble.
    let (gap, plane) = (ends[1].point - ends[0].point, ends[0].tangent.cross(&ends[1].tangent));
    let step =
        if plane.norm() > IN_LINE { gap.dot(&plane.normalize()).abs() } else { gap.cross(&ends[0].tangent).norm() };
    let mut figures = [step, 0.0, 0.0];
    for side in 0..2 {
        let (Some(own), other) = (contacts[side], ends[1 - side]) else { continue };
        let along = own.form * other.tangent;
        let (angle, step) = match contacts[1 - side] {
            Some(theirs) if orders[1 - side] == 2 => {
                (angle_between(own.normal, theirs.normal), (own.form - theirs.form).norm())
            }
            Some(theirs) => (angle_between(own.normal, theirs.normal), (along - theirs.form * other.tangent).norm()),
            None => {
                let near = hole.station(other.rim, other.share + 1e-4f64.copysign(0.5 - other.share));
                let bend: Vec3 = (near.tangent - other.tangent) / (near.point - other.point).dot(&other.tangent);
                (own.normal.dot(&other.tangent).abs(), (along.dot(&other.tangent) - bend.dot(&own.normal)).abs())
            }
        };
        figures[1] = figures[1].max(angle);
        figures[2] = figures[2].max(if orders[side] == 2 { step } else { 0.0 });
    }
    figures
}

/// What is sought along the sides.
pub(super) struct Wishes<'a> {
    pub hole: &'a Hole<'a>,
    /// For each side.
    pub orders: &'a [usize],
    /// For each end of each side: its point, how far its zone reaches, and how much more each order may miss there.
    zones: List<[(Vec3, f64, [f64; 3]); 2]>,
}

impl<'a> Wishes<'a> {
    pub fn new(hole: &'a Hole<'a>, stations: &[Station], orders: &'a [usize]) -> Self {
        let mut lengths = list![0.0; orders.len()];
        chords(stations).for_each(|[a, b]| lengths[a.rim] += (b.point - a.point).norm());
        let zone = |rim: usize, end: usize| {
            let (ends, reach) = (corner(hole, rim, end), ZONE * lengths[rim]);
            let (figures, aims) = (disagreement(hole, ends, ends.map(|own| orders[own.rim])), aims(hole, &ends[0]));
            // What one order lets go of, the next must bend round within the zone.
            let (mut slacks, mut lower) = ([0.0; 3], 0.0);
            for order in 0..3 {
                let is_felt = figures[order] > aims[order];
                slacks[order] = f64::max(lower / reach * 4.0, if is_felt { figures[order] } else { 0.0 });
                lower = slacks[order];
            }
            (ends[0].point, reach, slacks)
        };
        Self { hole, orders, zones: (0..orders.len()).map(|rim| [0, 1].map(|end| zone(rim, end))).collect() }
    }

    /// Whether any side is to be met at more than G0.
    pub fn is_smooth(&self) -> bool {
        self.orders.iter().any(|&order| order > 0)
    }

    /// The highest order that is sought at a station.
    pub fn order(&self, station: &Station) -> usize {
        station.contact.map_or(0, |_| self.orders[station.rim])
    }

    /// How much more than elsewhere each order may miss at a station.
    pub fn slacks(&self, station: &Station) -> [f64; 3] {
        let (corner, reach, slacks) = self.zones[station.rim][usize::from(station.share > 0.5)];
        slacks.map(|slack| 4.0 * slack * (1.0 - (station.point - corner).norm() / reach).max(0.0))
    }

    /// How far each order may miss at a station.
    pub fn allowed(&self, station: &Station) -> [f64; 3] {
        let (aims, slacks) = (aims(self.hole, station), self.slacks(station));
        // The gap is never let go further than the ends lie apart.
        [aims[0] + slacks[0] / 4.0, aims[1] + slacks[1], aims[2] + slacks[2]]
    }
}

fn aims(hole: &Hole, station: &Station) -> [f64; 3] {
    let [gap, angle, step] = hole.tolerances.map(|tolerance| AIM * tolerance);
    [gap, angle + station.askew().abs(), step * station.contact.map_or(0.0, |own| own.across.abs()).max(FLAT)]
}
