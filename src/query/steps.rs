//! Parameters between which a shape is flat to a chord tolerance.
//!
//! A triangle inside a cell of sides `h` and `k` strays from the surface by at most
//! `(|Suu| h² + 2 |Suv| h k + |Svv| k²) / 8` (Filip, Magedson and Markot, 1986), and a chord likewise. That gives a
//! density of steps along each axis. It is probed, more finely where it changes fast, and then stepped through.

use std::iter::successors;

use super::curvature::vector;
use super::span::between;
use crate::basis::Basis;
use crate::error::{Error, Result, ensure};
use crate::eval::Pieces;
use crate::geometry::{Bounds, Net};
use crate::limits::{MAX_POINTS, check_tolerance};
use crate::memory::{List, list};

/// The share of the tolerance that is planned for. The rest covers peaks between probes, and welding.
const MARGIN: f64 = 0.9;
/// Weights that differ by more than this factor need extra probes.
const UNEVEN: f64 = 3.0;

/// A parameter, and the steps that a unit of parameter needs there.
#[derive(Clone, Copy)]
struct Probe {
    span: usize,
    t: f64,
    density: f64,
}

/// For each axis, rising parameters that include every break.
pub(super) fn steps(net: &Net, pieces: &Pieces, tolerance: f64) -> Result<[List<f64>; 2]> {
    check_tolerance("tolerance", tolerance)?;
    let bounds = Bounds::of(net.points());
    let rounding = 16.0 * bounds.rounding();
    ensure!(tolerance > rounding, "tolerance = {tolerance:e} must be above {rounding:e}, the rounding error here");
    // However small a piece is, it keeps its form: a closed one would otherwise shrink to nothing.
    let planned = MARGIN * tolerance.min(bounds.diagonal() / 32.0).max(rounding);
    let mut probes = [first_probes(net, 0), first_probes(net, 1)];
    loop {
        measure(net, pieces, planned, &mut probes)?;
        if least_count(&probes[0]) * least_count(&probes[1]) > MAX_POINTS as f64 {
            return Err(too_fine(tolerance));
        }
        if !(refine(&mut probes[0]) | refine(&mut probes[1])) {
            probes.iter_mut().for_each(|probes| allow_for_peaks(probes));
            return Ok([walk(&net.bases[0], &probes[0], tolerance)?, walk(&net.bases[1], &probes[1], tolerance)?]);
        }
    }
}

pub(super) fn too_fine(tolerance: f64) -> Error {
    Error::LimitExceeded(format!("tolerance = {tolerance:e} needs more than the limit of {MAX_POINTS} vertices"))
}

fn first_probes(net: &Net, axis: usize) -> List<Probe> {
    let basis = &net.bases[axis];
    if axis >= net.axes() {
        return list![Probe { span: 0, t: 0.0, density: 0.0 }];
    }
    // A chord can use up all of its bound, as a triangle seldom does.
    let count = (basis.lowered_degree() + 1) * if net.is_curve() { 8 } else { 2 };
    let mut fractions: List<f64> = (0..=count).map(|index| index as f64 / count as f64).collect();
    let weights = || net.weights.iter().flatten().copied();
    let ratio = weights().fold(0.0, f64::max) / weights().fold(f64::INFINITY, f64::min);
    if ratio > UNEVEN {
        // Such weights squeeze the shape towards the ends of a span, by as much as their ratio.
        let (factor, least) = (1.0 - 2.0 / count as f64, (1.0 / (ratio * count as f64)).max(f64::EPSILON));
        let nearer = successors(Some(0.5 * factor), |fraction| Some(fraction * factor));
        fractions
            .extend(nearer.take_while(|&fraction| fraction > least).flat_map(|fraction| [fraction, 1.0 - fraction]));
        fractions.sort_by(f64::total_cmp);
    }
    let probes = (0..basis.span_count() * fractions.len()).map(|index| {
        // Each span is probed on its own side of a knot.
        let (span, breaks) = (index / fractions.len(), basis.breaks());
        let t = between([breaks[span], breaks[span + 1].next_down()], fractions[index % fractions.len()]);
        Probe { span, t, density: 0.0 }
    });
    let mut probes: List<Probe> = probes.collect();
    // In a span of a few rounding errors they come out in any order.
    probes.sort_unstable_by(|a, b| a.t.total_cmp(&b.t));
    probes
}

/// Sets each probe's density to the highest along its line.
fn measure(net: &Net, pieces: &Pieces, tolerance: f64, [us, vs]: &mut [List<Probe>; 2]) -> Result<()> {
    let raise = |probe: &mut Probe, second: f64| {
        probe.density = probe.density.max((second * net.axes() as f64 / (8.0 * tolerance)).sqrt());
    };
    let length = |axis: usize, probe: &Probe| {
        let breaks = &net.bases[axis].breaks()[probe.span..];
        breaks[1] - breaks[0]
    };
    if net.is_curve() {
        let mut values = list![0.0; 3 * net.dim * us.len()];
        pieces.eval_curve(&us.iter().map(|u| u.t).collect::<List<_>>(), 2, &mut values)?;
        (2 * us.len()..).zip(us).for_each(|(index, u)| raise(u, vector(&values, index, net.dim).norm()));
        return Ok(());
    }
    let (count, mut values) = (vs.len(), list![0.0; 18 * vs.len()]);
    for u in us {
        pieces.eval_surface(&vs.iter().map(|v| [u.t, v.t]).collect::<List<_>>(), 2, &mut values)?;
        for (index, v) in vs.iter_mut().enumerate() {
            let [uu, uv, vv] = [3, 4, 5].map(|block| vector(&values, block * count + index, 3).norm());
            // 2 h k is at most r h² + k² / r for any r. The best is the ratio k / h that the steps will have.
            let aspect = length(1, v) / length(0, u);
            let ratio = if uv > 0.0 { ((uu + uv * aspect) / (vv + uv / aspect)).sqrt() } else { 1.0 };
            raise(u, uu + uv * ratio);
            raise(v, vv + uv / ratio);
        }
    }
    Ok(())
}

/// About the fewest parameters that an axis needs.
fn least_count(probes: &[Probe]) -> f64 {
    let steps = probes.windows(2).map(|pair| (pair[1].t - pair[0].t) * pair[0].density.min(pair[1].density));
    1.0 + steps.sum::<f64>().max(probes[probes.len() - 1].span as f64)
}

/// Adds a probe where many steps would lie between two, or several between two that differ, and says whether it did.
fn refine(probes: &mut List<Probe>) -> bool {
    let count = probes.len();
    for index in 1..count {
        let (a, b) = (probes[index - 1], probes[index]);
        let (t, most) = (between([a.t, b.t], 0.5), a.density.max(b.density));
        let allowed = if most > 1.2 * a.density.min(b.density) { 1.0 } else { 8.0 };
        if (b.t - a.t) * most > allowed && a.t < t && t < b.t {
            probes.push(Probe { span: a.span, t, density: 0.0 });
        }
    }
    probes.sort_unstable_by(|a, b| a.t.total_cmp(&b.t));
    probes.len() > count
}

/// Where the density arches, it rises between probes by about a quarter of what a probe has above the chord of its
/// neighbours. This adds twice that.
fn allow_for_peaks(probes: &mut [Probe]) {
    for probes in probes.chunk_by_mut(|a, b| a.span == b.span) {
        let mut before = probes[0];
        for index in 1..probes.len() - 1 {
            let (probe, after) = (probes[index], probes[index + 1]);
            let chord = before.density + (after.density - before.density) * (probe.t - before.t) / (after.t - before.t);
            probes[index].density += (probe.density - chord).max(0.0) / 2.0;
            before = probe;
        }
    }
}

fn walk(basis: &Basis, probes: &[Probe], tolerance: f64) -> Result<List<f64>> {
    let mut parameters = list![basis.domain()[0]];
    for probes in probes.chunk_by(|a, b| a.span == b.span).filter(|probes| probes.len() > 1) {
        let range = [probes[0].t, basis.breaks()[probes[0].span + 1]];
        let count = 1 + strides(probes, 1.0).take(MAX_POINTS).count();
        if parameters.len() + count > MAX_POINTS {
            return Err(too_fine(tolerance));
        }
        let even = (probes.iter().map(|probe| probe.density).fold(0.0, f64::max) * (range[1] - range[0])).ceil();
        if even <= 1.25 * count as f64 {
            // Even steps often match a neighbour's, which spares their seam thin triangles.
            parameters.extend((1..even as usize).map(|step| between(range, step as f64 / even)));
        } else {
            // Shorten all the steps, so that the last is no sliver.
            let [mut short, mut long] = [1.0 - 1.0 / count as f64, 1.0];
            for _ in 0..4 {
                let scale = (short + long) / 2.0;
                *if strides(probes, scale).count() < count { &mut long } else { &mut short } = scale;
            }
            parameters.extend(strides(probes, long));
        }
        parameters.push(range[1]);
    }
    parameters.dedup();
    Ok(parameters)
}

/// The parameters inside a span, by steps that are `scale` times as long as the highest density on each allows.
fn strides(probes: &[Probe], scale: f64) -> impl Iterator<Item = f64> {
    let (mut t, mut index) = (probes[0].t, 0);
    std::iter::from_fn(move || {
        let mut density = 0.0;
        while let [from, to, ..] = probes[index..] {
            density = from.density.max(to.density).max(density);
            let reach = (t + scale / density).max(from.t).max(t.next_up());
            if reach < to.t {
                t = reach;
                return Some(t);
            }
            index += 1;
        }
        None
    })
}
