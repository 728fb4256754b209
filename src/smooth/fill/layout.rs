//! The hole laid out in the plane of the fill's parameters.
//!
//! The sides keep their lengths, and turn as they do seen from their neighbours' normals. By Gauss and Bonnet's theorem
//! they then fall short of a full turn by the curvature that the fill must hold, which is added where the normals
//! swing. So a flat or a developable hole keeps its shape, and the end of a tube becomes a disc. No projection could do
//! that.

use std::f64::consts::{PI, TAU};

use nalgebra::Vector2;

use super::hole::{Station, vector_area};
use super::settings::{CORNERS, MARGIN, ROOMS, TAPER};
use crate::continuity::{angle_between, square_to};
use crate::geometry::Vec3;
use crate::memory::{List, list};

type Vec2 = Vector2<f64>;

/// Sweeps that carry the known normals to the sides that have none.
const SWEEPS: usize = 40;

/// The parameters that a fill is to have, from 0.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub extents: [f64; 2],
    /// Four times the hole's area over its perimeter.
    pub width: f64,
}

/// Gives each station its parameters. Only the neighbours of the sides with an order above 0 count.
pub(super) fn lay_out(stations: &mut [Station], orders: &[usize]) -> Layout {
    let (count, normals) = (stations.len(), normals(stations, orders));
    let chord = |from: usize| stations[from + 1].point - stations[from].point;
    let is_leg = |from: &usize| stations[*from].rim == stations[from + 1].rim && chord(*from).norm() > 0.0;
    let legs: List<usize> = (0..count - 1).filter(is_leg).collect();
    let perimeter: f64 = legs.iter().map(|&from| chord(from).norm()).sum();
    let (mut turns, mut swings) = (List::new(), List::new());
    for (index, &from) in legs.iter().enumerate() {
        let before = legs[(index + legs.len() - 1) % legs.len()];
        let normal = (normals[before + 1] + normals[from]).try_normalize(1e-9).unwrap_or(normals[from]);
        let (a, b) = (chord(before), chord(from));
        let turn = normal.dot(&a.cross(&b)).atan2(square_to(normal, a).dot(&b));
        // A cusp points out of the hole.
        turns.push(if turn < -0.95 * PI { turn + TAU } else { turn });
        swings.push((normals[from + 1] - normals[before]).norm() + (a.norm() + b.norm()) / perimeter);
    }
    let deficit = (TAU - turns.iter().sum::<f64>()) / swings.iter().sum::<f64>();
    let unrolled = |roundness: f64| -> List<Vec2> {
        let (mut heading, mut at, mut gone, mut places) = (0.0, Vec2::zeros(), 0.0, list![(Vec2::zeros(), 0.0); count]);
        for (index, &from) in legs.iter().enumerate() {
            let length = chord(from).norm();
            heading +=
                (turns[index] + deficit * swings[index]) * (1.0 - roundness) + roundness * TAU * length / perimeter;
            (at, gone) = (at + Vec2::new(f64::cos(heading), f64::sin(heading)) * length, gone + length / perimeter);
            places[from + 1..=legs.get(index + 1).copied().unwrap_or(count - 1)].fill((at, gone));
        }
        places.iter().map(|(place, gone)| place - at * *gone).collect()
    };
    // The first that is roomy enough is taken, or else the roomiest. Without neighbours the normals are only guesses.
    let shadow_room = ROOMS[usize::from(orders.iter().any(|&order| order > 0))];
    let rounder = [0.03, 0.1, 0.25, 0.5, 1.0].map(|roundness| (Some(roundness), ROOMS[2]));
    let (mut outline, mut room) = rectangle(stations, &legs).map_or((list![], -1.0), |own| (own, 1.0));
    let mut enough = 0.0;
    for (roundness, least) in [(None, shadow_room), (Some(0.0), ROOMS[2])].into_iter().chain(rounder) {
        if room >= enough {
            break;
        }
        let own = roundness.map_or_else(|| shadow(stations), unrolled);
        let own_room = least_stretch(stations, &own, &legs);
        (outline, room, enough) = if own_room > room { (own, own_room, least) } else { (outline, room, least) };
    }
    let width = 2.0 * outline.windows(2).map(|pair| pair[0].perp(&pair[1])).sum::<f64>().abs() / perimeter;
    let (axes, ranges) = least_box(&outline);
    for (station, place) in stations.iter_mut().zip(&outline) {
        station.uv = [0, 1].map(|axis| axes[axis].dot(place) - ranges[axis][0] + MARGIN * width);
    }
    Layout { extents: ranges.map(|[low, high]| high - low + 2.0 * MARGIN * width), width }
}

/// A hole with four plain corners as a rectangle, so that the knots run with its sides.
fn rectangle(stations: &[Station], legs: &[usize]) -> Option<List<Vec2>> {
    // Only the first station of a side has another side's before it.
    let turn = |&index: &usize| {
        let (own, before) = (stations[legs[index]], stations[(legs[index] + stations.len() - 1) % stations.len()]);
        if own.share == 0.0 { angle_between(before.tangent, own.tangent) } else { 0.0 }
    };
    let corners: List<usize> = (0..legs.len()).filter(|index| turn(index) > CORNERS[0]).collect();
    let corners = <[usize; 4]>::try_from(&corners[..]).ok()?;
    let side =
        |side: usize| (corners[side]..corners[(side + 1) % 4] + side / 3 * legs.len()).map(|index| index % legs.len());
    let length = |index: usize| (stations[legs[index] + 1].point - stations[legs[index]].point).norm();
    let lengths: [f64; 4] = [0, 1, 2, 3].map(|own| side(own).map(length).sum());
    let point = |corner: usize| stations[legs[corners[corner % 4]]].point;
    let area = |corner: usize| (point(corner + 1) - point(corner)).cross(&(point(corner + 2) - point(corner + 1)));
    let is_plain = |own: usize| {
        turn(&corners[own]) < CORNERS[1]
            && lengths[own] < TAPER * lengths[(own + 2) % 4]
            && area(own).dot(&area(own + 2)) > 0.0
    };
    if !(0..4).all(is_plain) {
        return None;
    }
    let (mut at, mut places) = (Vec2::zeros(), list![None; stations.len()]);
    for (own, heading) in [Vec2::x(), Vec2::y(), -Vec2::x(), -Vec2::y()].into_iter().enumerate() {
        for index in side(own) {
            places[legs[index]] = Some(at);
            at += heading * (length(index) / lengths[own] * lengths[own].midpoint(lengths[(own + 2) % 4]));
            places[legs[index] + 1] = Some(at);
        }
    }
    places.into_iter().collect()
}

/// The stations seen from where the hole looks largest.
fn shadow(stations: &[Station]) -> List<Vec2> {
    let normal = vector_area(stations).normalize();
    let x = normal.cross(&Vec3::ith(normal.iamin(), 1.0)).normalize();
    stations.iter().map(|own| Vec2::new(x.dot(&own.point), normal.cross(&x).dot(&own.point))).collect()
}

/// The least ratio of a distance in an outline to that in space, among some stations; 0 if it crosses itself.
fn least_stretch(stations: &[Station], outline: &[Vec2], among: &[usize]) -> f64 {
    let among: List<usize> = among.iter().copied().step_by(1 + among.len() / 256).collect();
    let pairs = among.iter().enumerate().flat_map(|(place, &a)| among[..place].iter().map(move |&b| (a, b)));
    let ratio = |(a, b): (usize, usize)| {
        (outline[a] - outline[b]).norm_squared() / (stations[a].point - stations[b].point).norm_squared()
    };
    let crosses = crosses_itself(&among.iter().map(|&own| outline[own].into()).collect::<List<_>>());
    if crosses { 0.0 } else { pairs.map(ratio).fold(1.0, f64::min).sqrt() }
}

/// For each station its neighbour's normal; or else one that is square to the side, and swings little.
fn normals(stations: &[Station], orders: &[usize]) -> List<Vec3> {
    let (count, mean) = (stations.len(), vector_area(stations).normalize());
    let known = |station: &Station| station.contact.filter(|_| orders[station.rim] > 0).map(|own| own.normal);
    let fitting = |station: &Station, guess: Vec3| {
        known(station).unwrap_or_else(|| square_to(station.tangent, guess).try_normalize(1e-9).unwrap_or(mean))
    };
    let mut normals: List<Vec3> = stations.iter().map(|station| fitting(station, mean)).collect();
    for index in (0..count).chain((0..count).rev()).cycle().take(SWEEPS * count) {
        let beside = normals[(index + count - 1) % count] + normals[(index + 1) % count];
        normals[index] = fitting(&stations[index], beside + mean * 0.002);
    }
    normals
}

/// The axes of the smallest rectangle round an outline, and its range along each.
fn least_box(outline: &[Vec2]) -> ([Vec2; 2], [[f64; 2]; 2]) {
    let directions =
        outline.windows(2).step_by(1 + outline.len() / 256).filter_map(|pair| (pair[1] - pair[0]).try_normalize(0.0));
    let mut best = (f64::INFINITY, ([Vec2::x(), Vec2::y()], [[0.0, 1.0]; 2]));
    for axes in directions.map(|own| [own, Vec2::new(-own.y, own.x)]) {
        let widen = |[low, high]: [f64; 2], at: f64| [low.min(at), high.max(at)];
        let ranges =
            axes.map(|axis| outline.iter().map(|place| axis.dot(place)).fold([f64::INFINITY, -f64::INFINITY], widen));
        let area = (ranges[0][1] - ranges[0][0]) * (ranges[1][1] - ranges[1][0]);
        // Rounding must not decide a tie.
        if area < best.0 * (1.0 - 1e-6) {
            best = (area, (axes, ranges));
        }
    }
    best.1
}

/// Whether a closed polygon does.
pub(super) fn crosses_itself(corners: &[[f64; 2]]) -> bool {
    let leg = |index: usize| [index, (index + 1) % corners.len()].map(|own| Vec2::from(corners[own]));
    let parts = |[a, b]: [Vec2; 2], [c, d]: [Vec2; 2]| (b - a).perp(&(c - a)) * (b - a).perp(&(d - a)) < -1e-28;
    (0..corners.len()).any(|first| {
        (first + 2..corners.len()).any(|second| parts(leg(first), leg(second)) && parts(leg(second), leg(first)))
    })
}
