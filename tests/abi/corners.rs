//! Rounding the corners of a path.

use std::ptr::null_mut;

use osculant::ffi::*;

use crate::support::form::{across, peak, strayed};
use crate::support::parts::{end_of, lines_and_arcs, placed, tool_path};
use crate::support::*;

fn try_round(curves: &[Curve], tolerance: f64, target: u32, flags: u32) -> Result<Vec<Curve>, Failure> {
    let (_handles, raw): (Vec<_>, Vec<_>) = curves.iter().map(Piece::lend).unzip();
    let (mut out, mut written) = (vec![null_mut(); 2 * curves.iter().map(|own| own.points.len()).sum::<usize>()], 0);
    call(|error| unsafe {
        let (curves, room) = (raw.as_ptr(), out.as_mut_ptr());
        osculant_round_corners(curves, raw.len(), tolerance, target, flags, room, out.len(), &mut written, error)
    })?;
    assert!(out[written..].iter().all(|handle| handle.is_null()));
    Ok(out[..written].iter().map(|&handle| CurveHandle(handle).data()).collect())
}

/// How often the size of the curvature stops rising and falls.
fn peaks(curve: &Curve) -> usize {
    let curvature = |d: Vec<Point>| d[1].cross(&d[2]).norm() / d[1].norm().powi(3);
    let sizes: Vec<f64> = spaced([0.0, 1.0], 200).into_iter().map(|t| curvature(curve.derivatives(t, 2))).collect();
    sizes.array_windows().filter(|[a, b, c]| a < b && b >= c).count()
}

/// Fails unless every joint is G2, the paths lie within the tolerance of each other, and no transition has two peaks.
#[track_caller]
fn round(curves: &[Curve], tolerance: f64, is_closed: bool) -> Vec<Curve> {
    let (path, size) = (try_round(curves, tolerance, OSCULANT_G2, 0).unwrap(), diagonal(curves));
    for (index, (a, b)) in path.iter().zip(path[1..].iter().chain(is_closed.then(|| &path[0]))).enumerate() {
        let [gap, angle, step, _] = across(a, b, size);
        assert!(gap <= 1e-12 * size && angle <= 1e-8 && step <= 1e-4, "joint {index} has {gap:e}, {angle:e}, {step:e}");
    }
    let apart = strayed(curves, &path).max(strayed(&path, curves));
    assert!(apart <= tolerance, "the paths lie {apart} apart");
    assert!(path.iter().filter(|own| own.basis == Basis::bezier(5)).all(|own| peaks(own) <= 1));
    path
}

fn polyline<const DIM: usize>(points: &[[f64; DIM]]) -> Vec<Curve> {
    points.windows(2).map(Curve::bezier).collect()
}

#[test]
fn the_peak_is_close_to_that_of_the_largest_circle_within_the_tolerance() {
    for degrees in [2.0, 30.0, 90.0, 135.0, 175.0f64] {
        let path = round(&tool_path(&[20.0, 20.0], degrees), 0.1, false);
        let circle = ((degrees / 2.0).to_radians().cos().recip() - 1.0) / 0.1;
        assert!(path.len() == 3 && peaks(&path[1]) == 1 && peak(&path) < 1.06 * circle, "{degrees}: {}", peak(&path));
    }
}

#[test]
fn at_g1_two_lines_get_an_arc_of_a_circle() {
    let path = try_round(&polyline(&[[-5.0, 0.0], [0.0, 0.0], [0.0, 5.0]]), 0.1, OSCULANT_G1, 0).unwrap();
    let radius = -path[1].points[0].x;
    assert!((0.99..=1.0).contains(&(radius * (2f64.sqrt() - 1.0) / 0.1)));
    for t in spaced([0.0, 1.0], 20) {
        assert!(((path[1].point(t) - Point::new(-radius, radius, 0.0)).norm() - radius).abs() < 1e-13);
    }
}

#[test]
fn two_transitions_share_a_short_leg_so_that_their_peaks_are_alike() {
    let path = round(&polyline(&[[-5.0, 0.0], [0.0, 0.0], [0.0, 0.2], [-3.0, 2.0]]), 0.5, false);
    assert_eq!(path.iter().map(|own| own.basis.degree).collect::<Vec<_>>(), [1, 5, 5, 1]);
    assert!((0.85..1.15).contains(&(peak(&path[1..2]) / peak(&path[2..3]))));
}

#[test]
fn a_path_is_closed_if_its_ends_meet_unless_told_otherwise() {
    let square = polyline(&[[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0], [0.0, 0.0]]);
    assert_eq!(round(&square, 0.1, true).len(), 8);
    let open = try_round(&square, 0.1, OSCULANT_G2, OSCULANT_PATH_OPEN).unwrap();
    assert_eq!((open.len(), open[0].points[0], end_of(&open[6])), (7, Point::zeros(), Point::zeros()));
    let refusal = try_round(&square[..3], 0.1, OSCULANT_G2, OSCULANT_PATH_CLOSED).unwrap_err();
    refusal.assert_is(OSCULANT_INVALID_ARGUMENT, "does not close");
}

#[test]
fn a_step_in_curvature_is_eased_with_little_overshoot() {
    let path = round(&lines_and_arcs(&[2.0, 1.0, 1.5], &[(0.5, 90.0), (1.0, -120.0)]), 0.02, false);
    assert!(peak(&path) < 1.2 * 2.0, "{}", peak(&path));
}

#[test]
fn lines_arcs_and_splines_are_rounded_in_any_direction_and_in_space() {
    for_seeds(0..8, |random, seed| {
        let (mut path, mut heading) = (Vec::<Curve>::new(), 0.0);
        for _ in 0..6 {
            let (start, bend) = (path.last().map_or(Point::zeros(), end_of), random.between(-0.5, 0.5));
            heading += random.between(-100.0, 100.0) * if seed % 2 == 0 { 1.0 } else { 0.1 };
            path.push(match random.below(3) {
                0 => placed(&[[0.0, 0.0], [random.between(0.1, 2.0), 0.0]], heading, start),
                1 => placed(&[[0.0, 0.0], [1.0, bend], [2.0, 0.0]], heading, start).with_weights(&[
                    1.0,
                    bend.atan().cos(),
                    1.0,
                ]),
                _ => placed(&[[0.0, 0.0], [0.6, bend], [1.2, random.between(-0.5, 0.5)], [2.0, 0.0]], heading, start),
            });
        }
        let lift = |point: Point| point + Point::z() * (seed / 4) as f64 * 0.1 * (point.x * point.y).sin();
        let mut path: Vec<_> = path.iter().map(|own| Curve { dim: 2 + seed / 4, ..own.mapped(lift) }).collect();
        path[2] = path[2].reversed();
        let rounded = try_round(&path, 0.05, OSCULANT_G2, 0).unwrap();
        path[2] = path[2].reversed();
        assert_eq!(round(&path, 0.05, false).len(), rounded.len());
    });
}

#[test]
fn corners_at_knots_count_and_repeated_points_do_not() {
    let points = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [1.0, 0.0, 0.0], [2.0, 0.0, 0.0], [2.0, 2.0, 0.0], [2.0, 2.0, 2.0]];
    let one = round(&[Curve::new(Basis::clamped(1, &spaced([0.0, 1.0], 6)), &points)], 0.1, false);
    assert_eq!((one.len(), &one), (5, &round(&polyline(&points), 0.1, false)));
    let kinked = Curve::new(
        Basis::clamped(2, &[0.0, 1.0, 1.0, 2.0]),
        &[[0.0, 0.0], [1.0, 1.0], [2.0, 0.0], [3.0, 1.0], [4.0, 0.0]],
    );
    assert_eq!(round(&[kinked], 0.05, false).len(), 3);
    assert_eq!(round(&[Curve::arc(4)], 0.1, true), [Curve::arc(4)]);
}

#[test]
fn what_cannot_be_rounded_is_refused_with_its_cause() {
    let elbow = tool_path(&[1.0, 1.0], 90.0);
    for (curves, tolerance, words) in [
        (tool_path(&[2.0, 1.0], 180.0), 0.1, "turns straight back"),
        (vec![elbow[0].clone(), elbow[1].mapped(|point| point * 2.0)], 0.1, "the path is broken"),
        (polyline(&[[1.0, 1.0]; 3]), 0.1, "have no length"),
        (elbow.clone(), 0.0, "tolerance = 0e0 must be above"),
        (elbow.clone(), f64::NAN, "tolerance = NaN is not finite"),
    ] {
        try_round(&curves, tolerance, OSCULANT_G2, 0).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, words);
    }
    try_round(&elbow, 0.1, OSCULANT_G3, 0).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, "G1 or G2");
}
