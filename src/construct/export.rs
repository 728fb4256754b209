//! Export to the Bézier and B-spline forms that hosts store.

use super::deviation::span_deviations;
use super::reduction::{fewest_pieces, reduced};
use crate::continuity::{Gauge, Groups, Link, Target, find_seams};
use crate::error::{Error, Result, ensure};
use crate::geometry::{Bounds, Curve, Net, Surface};
use crate::limits::{check_numbers, check_piece_count, check_tolerance};
use crate::memory::{List, list};

/// Over the square of the degree, the most pieces that a span is split into. At every degree from 3 on, the
/// error has reached rounding long before.
const MOST_PIECES: usize = 100_000;
/// The most control points that an approximation may have, unless its input was already large.
const MOST_POINTS: usize = 1_000_000;

/// What a host can store.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ExportOptions {
    /// The highest degree, from 1.
    pub max_degree: usize,
    /// How far a point may move where the exact form's degree is too high. 0 takes only exact results.
    pub tolerance: f64,
    /// Clamp the result and repeat each inner knot `degree` times, so that its control points are those of
    /// Bézier pieces, with each end point shared.
    pub bezier_pieces: bool,
}

impl ExportOptions {
    /// Options for a spline with no more knots than it needs.
    pub fn new(max_degree: usize, tolerance: f64) -> Self {
        Self { max_degree, tolerance, bezier_pieces: false }
    }
}

impl Curve {
    /// The curve as a Bézier curve or a B-spline over the same domain, and the error reached: how far apart
    /// points of equal parameter lie at most, or 0 for the exact form.
    ///
    /// An approximation keeps the first two derivatives at the ends and at the old knots, so joints stay smooth.
    pub fn export(&self, options: &ExportOptions) -> Result<(Self, f64)> {
        let (mut nets, error) = export(&[self.net()], options)?;
        Ok((Self::from_net(nets.remove(0)), error))
    }
}

/// [`Curve::export`] for surfaces, with the largest error reached.
///
/// Patches that share an edge are split alike along it, so export a whole model in one call.
pub fn export_surfaces(surfaces: &[&Surface], options: &ExportOptions) -> Result<(Vec<Surface>, f64)> {
    check_piece_count(surfaces.len())?;
    let (nets, error) = export(&surfaces.iter().map(|surface| surface.net()).collect::<List<_>>(), options)?;
    Ok((nets.into_iter().map(Surface::from_net).collect::<List<_>>().into(), error))
}

fn export(nets: &[&Net], options: &ExportOptions) -> Result<(List<Net>, f64)> {
    ensure!(options.max_degree >= 1, "max_degree = 0 but must be at least 1");
    check_tolerance("tolerance", options.tolerance)?;
    let mut jobs = nets.iter().map(|net| Job::new(net, options)).collect::<Result<List<_>>>()?;
    let shared =
        if jobs.len() > 1 && jobs.iter().any(|job| job.result.is_none()) { shared_axes(nets)? } else { List::new() };
    while jobs.iter().any(|job| job.result.is_none()) {
        jobs.iter_mut().filter(|job| job.result.is_none()).try_for_each(|job| job.attempt(options))?;
        split_alike(&mut jobs, &shared);
    }
    let (mut exported, mut worst) = (List::new(), 0.0);
    for (net, error) in jobs.into_iter().filter_map(|job| job.result) {
        check_numbers("the result's points", &net.coordinates)?;
        exported.push(if options.bezier_pieces { in_bezier_pieces(net)? } else { net });
        worst = error.max(worst);
    }
    Ok((exported, worst))
}

/// One piece on its way.
struct Job {
    /// The exact form.
    exact: Net,
    /// Into how many pieces each span is split. Empty on an axis whose degree is low enough.
    pieces: [List<usize>; 2],
    /// The net and its error, once `pieces` has been found to be enough.
    result: Option<(Net, f64)>,
}

impl Job {
    fn new(net: &Net, options: &ExportOptions) -> Result<Self> {
        let exact = (0..net.axes()).try_fold(net.clone(), |net, axis| net.made_refinable(axis))?;
        let pieces = exact.bases.each_ref().map(|basis| match basis.span_count() {
            _ if basis.degree() <= options.max_degree => List::new(),
            // A single span may be of a lower degree in disguise.
            1 => list![1],
            spans => list![fewest_pieces(options.max_degree); spans],
        });
        let result = pieces.iter().all(|counts| counts.is_empty()).then(|| (exact.clone(), 0.0));
        Ok(Self { exact, pieces, result })
    }

    /// Sets the result, or else raises the number of pieces where it is too low.
    fn attempt(&mut self, options: &ExportOptions) -> Result<()> {
        let degree = options.max_degree;
        let axes: List<usize> = (0..2).filter(|&axis| !self.pieces[axis].is_empty()).collect();
        let (budget, fewest) = (options.tolerance / axes.len() as f64, fewest_pieces(degree));
        let rounding = 16.0 * Bounds::of(self.exact.points()).rounding();
        let (mut net, mut error, mut enough) = (self.exact.clone(), 0.0, true);
        for &axis in &axes {
            let size = (self.pieces[axis].iter().sum::<usize>() + degree).saturating_mul(net.bases[1 - axis].count());
            if size > MOST_POINTS.max(16 * self.exact.count()) {
                return Err(too_fine(options, "more than a million control points"));
            }
            let lower = reduced(&net, axis, degree, &self.pieces[axis])?;
            let deviations = span_deviations(&net, &lower, axis)?;
            for (pieces, &deviation) in self.pieces[axis].iter_mut().zip(&deviations) {
                // With too few pieces to keep the curvatures, only an exact result will do.
                if deviation <= rounding || (deviation <= budget && *pieces >= fewest) {
                    continue;
                }
                ensure!(
                    budget > rounding,
                    "tolerance = {:e} must be above {:e}, the rounding error here, since the exact degree {} is \
                     above max_degree = {degree}",
                    options.tolerance,
                    rounding * axes.len() as f64,
                    net.bases[axis].degree()
                );
                *pieces = if *pieces < fewest { fewest } else { more_pieces(*pieces, deviation / budget, degree) };
                if *pieces > MOST_PIECES / (degree * degree) {
                    return Err(too_fine(options, "too many pieces"));
                }
                enough = false;
            }
            error += deviations.into_iter().fold(0.0, f64::max);
            if !error.is_finite() {
                return Ok(());
            }
            net = lower;
        }
        if enough && axes.len() == 2 {
            error = error.min(span_deviations(&self.exact, &net, 0)?.into_iter().fold(0.0, f64::max));
        }
        self.result = enough.then_some((net, error));
        Ok(())
    }
}

/// The number of pieces that should shrink the error by `excess`. It falls as their power `degree + 1`, but only
/// once there are enough of them, so the steps are short.
fn more_pieces(pieces: usize, excess: f64, degree: usize) -> usize {
    (pieces as f64 * excess.powf(1.0 / (degree + 1) as f64).clamp(1.05, 2.0)).ceil() as usize
}

fn too_fine(options: &ExportOptions, what: &str) -> Error {
    let ExportOptions { max_degree, tolerance, .. } = options;
    Error::LimitExceeded(format!("tolerance = {tolerance:e} needs {what} at max_degree = {max_degree}: raise either"))
}

/// Two axes that run along one seam, each as piece and axis, and whether they run opposite ways.
struct SharedAxis {
    ends: [(usize, usize); 2],
    reversed: bool,
}

/// The seams that are a whole edge on both sides.
fn shared_axes(nets: &[&Net]) -> Result<List<SharedAxis>> {
    let gauge = Gauge::for_finding(nets, None)?;
    let shared = |link: Link| {
        let edges = [link.a, link.b_edge()?];
        let [a_falls, b_falls] = edges.map(|edge| edge.range[0] > edge.range[1]);
        let shared = SharedAxis { ends: edges.map(|edge| (edge.piece, edge.along())), reversed: a_falls != b_falls };
        edges.iter().all(|edge| edge.is_whole(nets[edge.piece])).then_some(shared)
    };
    Ok(find_seams(nets, &gauge, Target::G(0), &|| Ok(()))?.into_iter().filter_map(shared).collect())
}

/// Gives the spans that face each other across seams the larger of their numbers of pieces.
fn split_alike(jobs: &mut [Job], shared: &[SharedAxis]) {
    let (mut starts, mut total) = (List::new(), 0);
    for pieces in jobs.iter().flat_map(|job| &job.pieces) {
        starts.push(total);
        total += pieces.len();
    }
    let mut groups = Groups::new(total);
    for SharedAxis { ends, reversed } in shared {
        let [spans, other_spans] = ends.map(|(piece, axis)| jobs[piece].pieces[axis].len());
        let [a, b] = ends.map(|(piece, axis)| starts[2 * piece + axis]);
        for span in (0..spans).filter(|_| spans == other_spans) {
            groups.join(a + span, b + if *reversed { spans - 1 - span } else { span });
        }
    }
    let mut most = list![0; total];
    for (span, &pieces) in jobs.iter().flat_map(|job| job.pieces.iter().flatten()).enumerate() {
        let root = groups.root(span);
        most[root] = pieces.max(most[root]);
    }
    for (job, starts) in jobs.iter_mut().zip(starts.chunks(2)) {
        for (span, pieces) in (starts[0]..).zip(job.pieces.iter_mut().flatten()) {
            if *pieces < most[groups.root(span)] {
                (*pieces, job.result) = (most[groups.root(span)], None);
            }
        }
    }
}

fn in_bezier_pieces(mut net: Net) -> Result<Net> {
    for axis in 0..net.axes() {
        net = net.cut(axis, net.bases[axis].domain())?;
        let basis = &net.bases[axis];
        let missing = |span: usize| std::iter::repeat_n(basis.breaks()[span], basis.smoothness_before(span));
        let knots: List<f64> = (1..basis.span_count()).flat_map(missing).collect();
        if !knots.is_empty() {
            net = net.with_knots(axis, &knots)?;
        }
    }
    Ok(net)
}
