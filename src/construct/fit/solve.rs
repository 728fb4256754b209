//! The nearest spline on given knots.
//!
//! Only the distance square to the curve counts in full, and after each step the points slide to their feet: Gauss and
//! Newton's method for the control points and the parameters together. As in smoothing, the weight of a point rises
//! with its miss, which turns least squares towards the least largest distance.

use nalgebra::Matrix3;

use super::run::{Mark, Run};
use crate::basis::{Basis, Family};
use crate::cholesky::{Block, Cholesky};
use crate::error::Result;
use crate::geometry::{Curve, Net, Vec3};
use crate::memory::{List, list};
use crate::progress::Progress;

/// The steps on one set of knots.
const MOST_STEPS: usize = 40;
/// What sliding along the curve counts for, from the second step on and at least.
const SLIDING: [f64; 2] = [1e-2, 1e-6];
/// Of its span, the furthest that a point slides in one step.
const MOST_SLIDE: f64 = 0.4;
/// The weight that holds an end.
const HELD: f64 = 1e10;

/// A spline, and each mark's parameter on it.
struct State {
    curve: Curve,
    feet: List<f64>,
    /// The unit tangent at each foot, and how many times the mark misses by what is allowed.
    misses: List<(Vec3, f64)>,
}

impl State {
    /// What a step must lessen. The power lets the worst marks decide.
    fn cost(&self) -> f64 {
        self.misses.iter().map(|miss| miss.1.powi(4)).sum()
    }

    fn worst(&self) -> f64 {
        self.misses.iter().fold(0.0, |most, miss| most.max(miss.1))
    }
}

/// A spline, with the parameters of a run's points.
pub(super) type Fitted = (Net, List<f64>);

/// For each span how many times it exceeds the tolerance; and the spline.
pub(super) fn attempt(run: &Run, breaks: &[f64], progress: &Progress) -> Result<(List<f64>, Option<Fitted>)> {
    let (basis, marks) = (basis(run, breaks)?, run.marks(breaks));
    let spans: List<usize> = marks.iter().map(|mark| basis.span_at(mark.t)).collect();
    let excesses = |state: &State| {
        let mut excesses = list![0.0f64; basis.span_count()];
        spans.iter().zip(&state.misses).for_each(|(&span, miss)| excesses[span] = excesses[span].max(miss.1));
        excesses
    };
    let mut weights = list![1.0; marks.len()];
    let Some(mut state) = step(run, &basis, &marks, None, &weights, progress)? else {
        return Ok((list![f64::INFINITY; basis.span_count()], None));
    };
    let (mut best, mut sliding, mut idle) =
        ((excesses(&state), state.curve.net().clone(), state.feet.clone()), SLIDING[0], 0);
    for number in 0..MOST_STEPS {
        let least = best.0.iter().copied().fold(0.0, f64::max);
        // Knots that are far too few are not worth the work.
        if idle > 2 || number > 1 && least > 30.0 || least < 0.01 {
            break;
        }
        let next = step(run, &basis, &marks, Some((&state, sliding)), &weights, progress)?;
        let Some(next) = next.filter(|next| next.cost() < 1.5 * state.cost()) else {
            (sliding, idle) = ((10.0 * sliding).min(1.0), idle + 1);
            continue;
        };
        let (own, worst) = (excesses(&next), next.worst());
        for ((weight, &span), miss) in weights.iter_mut().zip(&spans).zip(&next.misses) {
            let beside = own[span.saturating_sub(1)..own.len().min(span + 2)].iter().copied().fold(1e-9, f64::max);
            *weight = 0.5 * *weight + (miss.1 / beside).powi(4) + 0.005;
        }
        if worst < least {
            best = (own, next.curve.net().clone(), next.feet.clone());
        }
        idle = if next.cost() < 0.9 * state.cost() || worst < 0.98 * least { 0 } else { idle + 1 };
        (state, sliding) = (next, (sliding / 4.0).max(SLIDING[1]));
    }
    best.2.truncate(run.points.len());
    Ok((best.0, Some((best.1, best.2))))
}

fn basis(run: &Run, breaks: &[f64]) -> Result<Basis> {
    if !run.is_periodic {
        return Basis::clamped(run.degree, breaks);
    }
    let spans = breaks.len() as isize - 1;
    let knot = |index: isize| breaks[index.rem_euclid(spans) as usize] + index.div_euclid(spans) as f64;
    Basis::new(
        Family::BSpline,
        run.degree,
        &(-(run.degree as isize)..=spans + run.degree as isize).map(knot).collect::<List<_>>(),
    )
}

/// The next state. Without one to start `from`, and what sliding counts for, the marks keep their parameters.
fn step(
    run: &Run,
    basis: &Basis,
    marks: &[Mark],
    from: Option<(&State, f64)>,
    weights: &[f64],
    progress: &Progress,
) -> Result<Option<State>> {
    let feet: List<f64> = from.map_or_else(|| marks.iter().map(|mark| mark.t).collect(), |from| from.0.feet.clone());
    let (dim, width, origin) = (run.dim, run.degree + 1, run.points[0]);
    let count = if run.is_periodic { basis.span_count() } else { basis.count() };
    let acting = |span: usize| Block::new((0..width * dim).map(|k| (span + k / dim) % count * dim + k % dim).collect());
    let (mut blocks, mut sums): (List<_>, _) = ((0..basis.span_count()).map(acting).collect(), list![0.0; count * dim]);
    let mut add = |span: usize, shares: &[f64], form: Matrix3<f64>, point: Vec3| {
        let (block, pull) = (&mut blocks[span], form * (point - origin));
        let mut lines = block.matrix.chunks_exact_mut(width * dim).zip(&block.columns);
        for (share, axis) in shares.iter().flat_map(|share| (0..dim).map(move |axis| (share, axis))) {
            let Some((line, &column)) = lines.next() else { break };
            sums[column] += share * pull[axis];
            let row = form.column(axis) * *share;
            for (part, other) in line.chunks_exact_mut(dim).zip(shares) {
                part.iter_mut().zip(row.as_slice()).for_each(|(sum, entry)| *sum += other * entry);
            }
        }
    };
    let square_to = |tangent: Vec3, sliding: f64| Matrix3::identity() - tangent * tangent.transpose() * (1.0 - sliding);
    for (index, (mark, &foot)) in marks.iter().zip(&feet).enumerate() {
        let (span, mut shares, bond) = (basis.span_at(foot), [0.0; 8], run.tolerance / mark.allowed);
        basis.write_span_functions(span, 0, foot, shares.len(), &mut shares);
        let form = from.map_or(Matrix3::identity(), |(state, sliding)| square_to(state.misses[index].0, sliding));
        add(span, &shares[..width], form * (weights[index] * bond * bond.max(1e-3)), mark.point);
    }
    // Each end, and the control point beside it.
    let ends = [(0, [0, 1]), (run.points.len() - 1, [count - 1, count - 2])];
    for (&(point, indices), tangent) in ends.iter().zip(run.tangents).filter(|_| !run.is_periodic) {
        let forms = [Some(Matrix3::identity()), tangent.map(|tangent| square_to(tangent, 0.0))];
        for (index, form) in indices.into_iter().zip(forms).filter_map(|(index, form)| Some((index, form?))) {
            let span = index.min(basis.span_count() - 1);
            add(
                span,
                &std::array::from_fn::<_, 8, _>(|k| f64::from(span + k == index))[..width],
                form * HELD,
                run.points[point],
            );
        }
    }
    let Some(cholesky) = Cholesky::of_blocks(sums.len(), &blocks, progress)? else { return Ok(None) };
    cholesky.solve(&mut sums)?;
    let mut points: List<Vec3> =
        (0..basis.count()).map(|index| origin + super::vector(&sums[index % count * dim..][..dim])).collect();
    for ((&(point, [end, beside]), tangent), sign) in
        ends.iter().zip(run.tangents).zip([1.0, -1.0]).filter(|_| !run.is_periodic)
    {
        points[end] = run.points[point];
        if let Some(inward) = tangent.map(|tangent| tangent * sign) {
            points[beside] =
                points[end] + inward * inward.dot(&(points[beside] - points[end])).max(run.tolerance / 2.0);
        }
    }
    if !points.iter().all(|point| point.amax() < 1e70) {
        return Ok(None);
    }
    slide(run, Curve::from_net(Net::of_points([basis.clone(), Basis::CONSTANT], dim, points)), marks, feet).map(Some)
}

/// Takes the marks towards their feet on a curve.
fn slide(run: &Run, curve: Curve, marks: &[Mark], mut feet: List<f64>) -> Result<State> {
    let (basis, dim, [start, end]) = (curve.basis(), run.dim, run.range());
    let (mut values, mut misses) = (list![0.0; 2 * dim * feet.len()], List::new());
    for pass in 0..3 {
        curve.eval(&feet, 1, &mut values)?;
        let (points, speeds) = values.split_at(dim * feet.len());
        for (index, (point, speed)) in points.chunks_exact(dim).zip(speeds.chunks_exact(dim)).enumerate() {
            let (offset, speed) = (marks[index].point - super::vector(point), super::vector(speed));
            if pass == 2 {
                misses.push((speed.try_normalize(0.0).unwrap_or_default(), offset.norm() / marks[index].allowed));
            } else if speed != Vec3::zeros() {
                let span = &basis.breaks()[basis.span_at(feet[index])..];
                let most = MOST_SLIDE / 2.0 * (span[1] - span[0]);
                let foot = feet[index] + (offset.dot(&speed) / speed.norm_squared()).clamp(-most, most);
                feet[index] = if run.is_periodic { foot.rem_euclid(1.0) } else { foot.clamp(start, end) };
            }
        }
    }
    Ok(State { curve, feet, misses })
}
