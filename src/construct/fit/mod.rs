//! A spline through ordered points, within a tolerance, with few control points.

mod run;
mod solve;
mod turns;

use std::f64::consts::PI;

use super::projection::joined;
use super::spacing::fewest_spans;
use crate::basis::Basis;
use crate::error::{Error, Result, ensure};
use crate::geometry::{Bounds, Curve, Net, Vec3};
use crate::limits::{MAX_FITTED, MAX_MAGNITUDE, check_numbers, check_reachable};
use crate::memory::{List, list};
use crate::progress::Progress;
use run::Run;
use solve::Fitted;

/// The highest degree of a fit.
const MOST_DEGREE: usize = 7;
/// Of the spans beside it, how far each of a pair of knots lies from their middle.
const PAIRED: f64 = 0.02;
/// Such knots are taken only if they leave no more than this share of the spans.
const WORTH_PAIRS: f64 = 0.95;

/// How points are fitted.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FitOptions<'a> {
    /// No point lies further from the curve.
    pub tolerance: f64,
    /// From 1 to 7. 3.
    pub degree: usize,
    /// Whether the curve goes on from the last point to the first, as smoothly as anywhere. No.
    pub closed: bool,
    /// The direction of travel at the start and at the end of an open curve, each of `dim` numbers. Free.
    pub tangents: [Option<&'a [f64]>; 2],
    /// A point at which the path turns at once by more than this, in radians, is a corner. π finds none. 30°.
    pub corner_angle: f64,
    /// The indices of further corners. None.
    pub corners: &'a [usize],
}

impl FitOptions<'_> {
    /// The defaults.
    pub fn new(tolerance: f64) -> Self {
        Self { tolerance, degree: 3, closed: false, tangents: [None; 2], corner_angle: PI / 6.0, corners: &[] }
    }

    fn check(&self, dim: usize, count: usize) -> Result<()> {
        let Self { degree, corner_angle, .. } = *self;
        ensure!((1..=MOST_DEGREE).contains(&degree), "degree = {degree} is outside [1, {MOST_DEGREE}]");
        ensure!((0.0..=PI).contains(&corner_angle), "corner_angle = {corner_angle:?} is outside [0, {PI:?}]");
        for (index, corner) in self.corners.iter().enumerate() {
            ensure!(*corner < count, "corners[{index}] = {corner} but there are {count} points");
        }
        for (name, tangent) in ["start_tangent", "end_tangent"].into_iter().zip(self.tangents) {
            let Some(tangent) = tangent else { continue };
            ensure!(tangent.len() == dim, "{name} holds {} numbers but dim = {dim}", tangent.len());
            check_numbers(name, tangent)?;
            ensure!(vector(tangent).norm() > 0.0, "{name} is zero, and so no direction");
            ensure!(!self.closed, "{name} is given, but a closed curve has no ends");
        }
        Ok(())
    }
}

impl Curve {
    /// A B-spline over [0, 1] that follows `points[count][dim]` in their order, and how far the furthest lies from it.
    ///
    /// It passes through the ends and the corners. A closed one starts at its first corner, if it has any.
    ///
    /// ```
    /// use osculant::{Curve, FitOptions};
    ///
    /// let arc: Vec<f64> = (0..300).flat_map(|step| <[f64; 2]>::from((f64::from(step) / 200.0).sin_cos())).collect();
    /// let (curve, reached) = Curve::fit(2, &arc, &FitOptions::new(1e-3))?;
    /// assert!(curve.basis().count() == 4 && reached <= 1e-3);
    /// # Ok::<(), osculant::Error>(())
    /// ```
    pub fn fit(dim: usize, points: &[f64], options: &FitOptions) -> Result<(Self, f64)> {
        let count = Self::checked_fit_count(dim, points.len().checked_div(dim).unwrap_or(0))?;
        ensure!(
            points.len() == count * dim,
            "points holds {} numbers, which is no multiple of dim = {dim}",
            points.len()
        );
        check_numbers("points", points)?;
        options.check(dim, count)?;
        // The squares of much shorter lengths underflow.
        let rounding = Bounds::of(points.chunks_exact(dim).map(vector)).rounding().max(MAX_MAGNITUDE.powi(-2));
        check_reachable(options.tolerance, rounding)?;

        let (path, mut corners) = path(points.chunks_exact(dim).map(vector), options, 64.0 * rounding)?;
        let (is_periodic, progress) = (corners.is_empty(), Progress::new(None));
        if is_periodic {
            corners = list![0, path.len() - 1];
        }
        let (parameters, mut parts, mut feet) =
            (run::parameters(&path, &corners, options.tolerance), List::new(), list![0.0]);
        for ends in corners.windows(2) {
            let tangent = |end: usize| {
                options.tangents[end].filter(|_| ends[end] == end * (path.len() - 1)).map(|own| vector(own).normalize())
            };
            let run = Run::new(
                &path[ends[0]..=ends[1]],
                &parameters[ends[0]..=ends[1]],
                dim,
                is_periodic,
                [0, 1].map(tangent),
                options,
            );
            let (net, own) = fewest(&run, &progress)?.ok_or_else(|| too_fine(options.tolerance))?;
            parts.push(net);
            feet.extend(&own[1..]);
        }
        let curve = Self::from_net(if is_periodic { closed(&parts[0])? } else { joined(&parts, 0)? });
        check_numbers("the result's points", curve.points())?;
        let distance = |(point, &foot): (&Vec3, &f64)| (curve.at(foot) - point).norm();
        let reached = path.iter().zip(&feet).skip(usize::from(is_periodic)).map(distance).fold(0.0, f64::max);
        if reached <= options.tolerance { Ok((curve, reached)) } else { Err(too_fine(options.tolerance)) }
    }

    /// The number of points, after the checks that can be made before any is read.
    pub(crate) fn checked_fit_count(dim: usize, count: usize) -> Result<usize> {
        Net::checked_count(&[Basis::CONSTANT; 2], dim)?;
        ensure!(count <= MAX_FITTED, LimitExceeded: "count = {count} is past the limit of {MAX_FITTED} points to fit");
        Ok(count)
    }
}

/// The spline with the fewest control points that was found for a run.
fn fewest(run: &Run, progress: &Progress) -> Result<Option<Fitted>> {
    let attempt = |breaks: &[f64]| solve::attempt(run, breaks, progress);
    let [least, most] = run.span_counts();
    let Some(single) = fewest_spans(run.range(), [least, most], run.order(), attempt)?.flatten() else {
        return Ok(None);
    };
    // Between knots that come in pairs the points slide further, which on an even bend can gain more than it costs.
    let paired = |breaks: &[f64]| {
        let pair = |&[before, at, after]: &[f64; 3]| [at - PAIRED * (at - before), at + PAIRED * (after - at)];
        let inner = breaks.array_windows().flat_map(pair);
        let (excesses, made) =
            attempt(&[breaks[0]].into_iter().chain(inner).chain([breaks[breaks.len() - 1]]).collect::<List<_>>())?;
        Ok((excesses.chunks(2).map(|own| own.iter().copied().fold(0.0, f64::max)).collect(), made))
    };
    let most = (WORTH_PAIRS * single.0.bases[0].span_count() as f64 + 1.0) as usize / 2;
    let counts = [(most * 2 / 3).max(least).max(2), most];
    Ok(fewest_spans(run.range(), counts, run.order(), paired)?.flatten().or(Some(single)))
}

fn vector(numbers: &[f64]) -> Vec3 {
    Vec3::from_fn(|axis, _| numbers.get(axis).copied().unwrap_or(0.0))
}

fn too_fine(tolerance: f64) -> Error {
    Error::LimitExceeded(format!("tolerance = {tolerance:e} could not be reached: raise it"))
}

/// The points without those that lie within `same` of the one before, and the indices of the ends and the corners.
/// A closed path ends on its first point, which is a corner if it has any.
fn path(points: impl Iterator<Item = Vec3>, options: &FitOptions, same: f64) -> Result<(List<Vec3>, List<usize>)> {
    let (mut path, mut places) = (List::<Vec3>::new(), List::new());
    for point in points {
        if path.last().is_none_or(|last| (point - last).norm() > same) {
            path.push(point);
        }
        places.push(path.len() - 1);
    }
    if options.closed && path.len() > 1 && (path[0] - path[path.len() - 1]).norm() <= same {
        path.pop();
    }
    let (count, least) = (path.len(), 2 + usize::from(options.closed));
    ensure!(count >= least, "points holds {count} that differ, but the curve needs {least}");
    let mut corners = turns::corners(&path, options);
    corners.extend(options.corners.iter().map(|&corner| places[corner] % count));
    if options.closed {
        let first = corners.iter().copied().min().unwrap_or(0);
        path.rotate_left(first);
        path.push(path[0]);
        corners.iter_mut().for_each(|corner| *corner -= first);
    }
    if !options.closed || !corners.is_empty() {
        corners.extend([0, path.len() - 1]);
    }
    corners.sort_unstable();
    corners.dedup();
    Ok((path, corners))
}

/// A periodic spline, clamped so that every host can store it.
fn closed(periodic: &Net) -> Result<Net> {
    let mut net = periodic.cut(0, periodic.bases[0].domain())?;
    net.set_point(net.count() - 1, net.point(0));
    Ok(net)
}
