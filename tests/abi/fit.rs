//! Fitting a curve to points.

use std::f64::consts::{PI, TAU};

use osculant::ffi::*;

use crate::support::form::{across, peak};
use crate::support::*;

fn try_fit(points: &[Point], tolerance: f64, change: impl FnOnce(&mut OsculantFit)) -> Result<(Curve, f64), Failure> {
    let dim = if points.iter().all(|point| point.z == 0.0) { 2 } else { 3 };
    let (numbers, size, mut reached) = (coordinates_of(points, dim), size_of::<OsculantFit>(), f64::NAN);
    let blank = unsafe { std::mem::zeroed() };
    let mut fit = OsculantFit { size, dim, count: points.len(), points: numbers.as_ptr(), tolerance, ..blank };
    change(&mut fit);
    let made = CurveHandle::made_by(|out, error| unsafe { osculant_fit_curve(&fit, out, &mut reached, error) })?;
    Ok((made.data(), reached))
}

/// Fails unless every point lies within what the call says, and the curve is not much longer than their path.
#[track_caller]
fn fit(points: &[Point], tolerance: f64, change: impl FnOnce(&mut OsculantFit)) -> Curve {
    let (curve, reached) = try_fit(points, tolerance, change).unwrap();
    let samples: Vec<_> = spaced([0.0, 1.0], 3000).into_iter().map(|t| (t, curve.point(t))).collect();
    let distance = |target: &Point| {
        let off = |t: f64| (curve.point(t) - target).norm();
        let nearest = samples.iter().min_by_key(|own| (own.1 - target).norm_squared().to_bits()).unwrap().0;
        // The best of ever finer steps. The first are wide, since at a sharp bend the nearest sample may mislead.
        (0..12)
            .fold((nearest, off(nearest)), |best, round| {
                let steps = (-9..=9).map(|step| (best.0 + f64::from(step) / 3000.0 / 8f64.powi(round)).clamp(0.0, 1.0));
                let finer = || steps.map(|t| (t, off(t))).min_by_key(|own| own.1.to_bits()).unwrap();
                if best.1 <= reached { best } else { finer() }
            })
            .1
    };
    let furthest = points.iter().map(distance).fold(0.0, f64::max);
    assert!(furthest <= reached + 1e-12 && reached <= tolerance, "{furthest:e} is measured, and {reached:e} claimed");
    let way = points.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum::<f64>();
    assert!(samples.windows(2).map(|pair| (pair[1].1 - pair[0].1).norm()).sum::<f64>() < 1.1 * way);
    curve
}

fn sampled(count: usize, shape: impl Fn(f64) -> [f64; 3]) -> Vec<Point> {
    spaced([0.0, 1.0], count).into_iter().map(|t| shape(t).into()).collect()
}

fn sine(t: f64) -> [f64; 3] {
    [10.0 * t, (10.0 * t).sin(), 0.0]
}

#[test]
fn it_needs_fewer_points_than_a_fit_by_chord_length() {
    let helix = |t: f64| [(8.0 * PI * t).cos(), (8.0 * PI * t).sin(), 2.0 * t];
    let chirp = |t: f64| [4.0 * t, 0.3 * (25.0 * t * t).sin(), 0.0];
    // Each with the fewest control points that SciPy 1.17's splprep needs.
    let sine: fn(f64) -> [f64; 3] = sine;
    let cases =
        [(sine, 3, 1e-3, 20), (sine, 3, 1e-4, 42), (sine, 5, 1e-3, 23), (helix, 3, 1e-3, 42), (chirp, 3, 1e-2, 36)];
    for (shape, degree, tolerance, theirs) in cases {
        let points = sampled(2000, shape);
        let curve = fit(&points, tolerance, |fit| fit.degree = degree);
        assert!(
            curve.basis.degree == degree as usize && 10 * curve.points.len() <= 8 * theirs,
            "{}",
            curve.points.len()
        );
        assert_eq!([curve.point(0.0), *curve.points.last().unwrap()], [points[0], points[1999]]);
    }
}

#[test]
fn noise_within_the_tolerance_is_not_followed() {
    let mut random = Random::new(1);
    let points: Vec<_> = sampled(2000, sine).iter().map(|point| point + random.point(2) * 3e-3).collect();
    let curve = fit(&points, 1e-2, |_| ());
    assert!(curve.points.len() <= 12 && peak(&[curve]) < 1.3);
}

#[test]
fn end_tangents_are_kept() {
    let (start, end) = ([1.0, 0.9], [2.0, -1.5]);
    let with_tangents = |fit: &mut OsculantFit| (fit.start_tangent, fit.end_tangent) = (start.as_ptr(), end.as_ptr());
    let curve = fit(&sampled(500, sine), 1e-2, with_tangents);
    for (t, [x, y]) in [(0.0, start), (1.0, end)] {
        assert!(angle(curve.derivatives(t, 1)[1], Point::new(x, y, 0.0)) < 1e-12);
    }
}

#[test]
fn a_closed_curve_is_as_smooth_at_its_start_as_anywhere() {
    let oval = sampled(400, |t| [2.0 * (TAU * t).cos(), (TAU * t).sin(), 0.3 * (2.0 * TAU * t).sin()]);
    for points in [&oval[..], &oval[..399]] {
        let curve = fit(points, 1e-3, |fit| fit.closed = 1);
        let [gap, angle, step, _] = across(&curve, &curve, 1.0);
        assert!(gap < 1e-14 && angle < 1e-12 && step < 1e-9, "{gap:e}, {angle:e}, {step:e}");
        assert!(curve.points.len() < 25 && curve.points[0] == *curve.points.last().unwrap());
    }
}

#[test]
fn corners_stay_sharp_if_they_are_found_or_listed() {
    let points = sampled(601, |t| [t, (2.0 * PI * t).sin().abs() / 4.0, 0.0]);
    let turn = |curve: &Curve| {
        let tangent = |t: f64| curve.derivatives(t, 1)[1];
        let knots = curve.basis.params.iter().filter(|&&t| 0.0 < t && t < 1.0);
        knots.map(|&t| angle(tangent(t.next_down()), tangent(t))).fold(0.0, f64::max)
    };
    let found = fit(&points, 1e-3, |_| ());
    assert!(turn(&found) > 1.9 && found.points.contains(&points[300]) && found.points.len() <= 11);
    assert!(turn(&fit(&points, 1e-3, |fit| fit.corner_angle = PI)) < 1e-9);
    let listed = [300];
    assert_eq!(
        fit(&points, 1e-3, |fit| (fit.corner_angle, fit.corners, fit.corner_count) = (PI, listed.as_ptr(), 1)),
        found
    );
}

#[test]
fn repeated_points_few_points_and_a_reversal_get_a_right_answer() {
    let points = sampled(200, sine);
    let repeated: Vec<_> = points.iter().flat_map(|&point| [point; 3]).collect();
    assert_eq!(fit(&repeated, 1e-3, |_| ()), fit(&points, 1e-3, |_| ()));
    assert!(peak(&[fit(&points[..2], 1e-3, |_| ())]) < 1e-6);
    fit(&sampled(12, sine), 1e-6, |_| ());
    let there_and_back = fit(&sampled(101, |t| [0.5 - (t - 0.5).abs(), 0.0, 0.0]), 1e-3, |_| ());
    assert!(there_and_back.points.contains(&(Point::x() * 0.5)) && there_and_back.points.len() <= 7);
}

#[test]
fn what_cannot_be_fitted_is_refused_with_its_cause() {
    let points = sampled(20, sine);
    for (points, tolerance, words) in [
        (&[points[3]; 5][..], 0.1, "points holds 1 that differ"),
        (&[points[0], Point::x() * f64::NAN], 0.1, "is not finite"),
        (&points, 0.0, "tolerance = 0e0 must be above"),
        (&points, f64::INFINITY, "tolerance = inf is not finite"),
    ] {
        try_fit(points, tolerance, |_| ()).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, words);
    }
    let tiny: Vec<Point> = points.iter().map(|point| point * 1e-160).collect();
    try_fit(&tiny, 1e-165, |_| ()).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, "must be above");
    // The control points of an arch lie above it.
    let arch = sampled(20, |t| [1e60 * t, 3.9e60 * t * (1.0 - t), 0.0]);
    try_fit(&arch, 1e57, |_| ()).unwrap_err().assert_is(OSCULANT_LIMIT_EXCEEDED, "the result's points");
    try_fit(&points, 0.1, |fit| fit.count = 100_001).unwrap_err().assert_is(OSCULANT_LIMIT_EXCEEDED, "100000 points");
}
