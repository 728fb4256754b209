//! The trims of a fill, and the report. It rests on measuring the result, never on what the solver believes.

use super::attempt::Attempt;
use super::corners::Wishes;
use super::hole::{Hole, Station};
use super::miss::Miss;
use super::settings::{AIM, FLAT, TRIM_FIT};
use crate::basis::Basis;
use crate::brep::Sheet;
use crate::construct::fit_curve;
use crate::continuity::{Joint, Target};
use crate::error::Result;
use crate::geometry::{Curve, Net, Surface, Vec3};
use crate::memory::List;
use crate::smooth::{JointKind, JointReport, Measure, Outcome, Reason};

/// Points at which a side is measured, for each of its stations.
const DENSITY: usize = 4;
/// Of a side. So near an end, a neighbour with a pole is not judged.
const TIP: f64 = 0.02;

/// The surface where the hole lies, over [0, 1] × [0, 1].
pub(super) fn placed(hole: &Hole, surface: &Surface) -> Result<Surface> {
    let unit = |basis: &Basis| {
        Basis::clamped(basis.degree(), &basis.breaks().iter().map(|at| at / basis.domain()[1]).collect::<List<_>>())
    };
    let points = surface.net().points().map(|point| hole.centre + point * hole.size);
    Ok(Surface::from_net(Net::of_points([unit(surface.u())?, unit(surface.v())?], 3, points)))
}

/// A side's trim, which keeps pace with it.
pub(super) fn trim(hole: &Hole, rim: usize, attempt: &Attempt, placed: &Surface) -> Result<Curve> {
    let (own, sheet, stations) = (&hole.rims[rim], Sheet::new(placed), stations(attempt, rim));
    let extents = [attempt.surface.u(), attempt.surface.v()].map(|basis| basis.domain()[1]);
    let uv = |fraction: f64| {
        let near =
            stations[stations.partition_point(|station| station.share < own.own(fraction)).min(stations.len() - 1)];
        let [u, v] = sheet.descend(own.path(fraction)[0], [0, 1].map(|axis| near.uv[axis] / extents[axis])).0;
        Vec3::new(u, v, 0.0)
    };
    let fit = TRIM_FIT * hole.tolerances[0] * hole.size;
    let error = |a: Vec3, b: Vec3| (sheet.point(a.xy().into()) - sheet.point(b.xy().into())).norm() / fit;
    let like = own.given.curve.or(own.given.trim).map(Curve::basis).filter(|basis| basis.span_count() <= 16);
    Ok(Curve::from_net(fit_curve(own.basis().domain(), like, 2, uv, error)?))
}

fn stations(attempt: &Attempt, rim: usize) -> &[Station] {
    let [start, end] = [rim, rim + 1].map(|rim| attempt.stations.partition_point(|station| station.rim < rim));
    &attempt.stations[start..end]
}

/// How the fill meets a side. `lowered` says why less was sought there than was asked, if it was.
pub(super) fn joint(
    wishes: &Wishes,
    rim: usize,
    attempt: &Attempt,
    (placed, trim): (&Surface, &Curve),
    lowered: Option<Reason>,
) -> JointReport {
    let (hole, sheet) = (wishes.hole, Sheet::new(placed));
    let (own, extents) = (&hole.rims[rim], [attempt.surface.u(), attempt.surface.v()].map(|basis| basis.domain()[1]));
    let between = |pair: &[Station]| {
        let [from, to] = [pair[0].share, pair[1].share];
        (0..DENSITY).map(move |step| from + (to - from) * step as f64 / DENSITY as f64)
    };
    let (mut worst, mut has_normals) = ([(0.0, 0.5); 3], true);
    for share in stations(attempt, rim).windows(2).flat_map(between).chain([1.0]) {
        let (fraction, mut station) = (own.own(share), hole.station(rim, share));
        let (uv, travel) = (sheet.clamp(trim.at(fraction).xy().into()), own.travel(fraction));
        (station.uv, station.contact) =
            ([0, 1].map(|axis| uv[axis] * extents[axis]), own.contact(fraction, travel, hole.size));
        let miss = Miss::new(&attempt.surface, &station);
        let scale = miss
            .graph
            .map_or(0.0, |own| own.height[5].abs())
            .max(station.contact.map_or(0.0, |own| own.across.abs()))
            .max(FLAT);
        let figures = [(sheet.point(uv) - travel[0]).norm() / hole.size, miss.figures[1], miss.figures[2] / scale];
        let is_pole = station.contact.is_none() && own.given.surface.is_some() && !(TIP..=1.0 - TIP).contains(&share);
        has_normals &= is_pole || station.contact.is_some();
        for order in 0..if is_pole { 1 } else { 3 } {
            let figure = if figures[order].is_nan() { f64::INFINITY } else { figures[order] };
            worst[order] = if figure > worst[order].0 { (figure, fraction) } else { worst[order] };
        }
    }
    let held = (0..3).take_while(|&order| worst[order].0 <= hole.tolerances[order]).count();
    let culprit = hole.station(rim, own.own(worst[held.min(2)].1));
    let reason = match lowered {
        _ if held > own.order => None,
        Some(reason) if held > 0 => Some(reason),
        _ if held > 0 && !has_normals => Some(Reason::NoNormal),
        _ if wishes.slacks(&culprit)[held] > 0.0 => Some(Reason::Vertex),
        _ if held == 1 && culprit.askew().abs() > (1.0 - AIM) * hole.tolerances[1] => Some(Reason::WouldSpoil),
        _ if attempt.is_late => Some(Reason::TimeLimit),
        _ => Some(Reason::TooFewPoints),
    };
    let open =
        Measure { gap: f64::INFINITY, angle: f64::INFINITY, curvature: f64::INFINITY, g_order: None, c_order: None };
    let (gap, c_order) = (worst[0].0 * hole.size, (held > 0).then_some(0));
    JointReport {
        joint: Joint {
            target: Some(Target::G(own.order)),
            reversed: Some(own.backwards),
            ..Joint::new(0, own.index, own.index + 1, own.index)
        },
        kind: JointKind::Edge,
        a_range: [0.0, 1.0],
        b_range: [0.0, 1.0],
        before: open,
        after: Measure { gap, angle: worst[1].0, curvature: worst[2].0, g_order: held.checked_sub(1), c_order },
        outcome: if reason.is_some() { Outcome::Unreached } else { Outcome::Reached },
        reason,
        worst_at: worst.map(|own| own.1),
        worst_point: own.path(worst[held.min(own.order)].1)[0].into(),
        tip: [0.0; 2],
    }
}
