//! Kinks inside one spline, at repeated knots.

use osculant::ffi::*;

use crate::support::{Basis, Curve, Piece, Point, Random, Request, Surface, VARIANTS, chain_joints};

/// A cubic spline with a kink of about 3 degrees at the knot 1, and a step in curvature at the knot 2.
fn kinked() -> Curve {
    let basis = Basis::clamped(3, &[0.0, 1.0, 1.0, 1.0, 2.0, 2.0, 2.5, 3.0]);
    let mut curve = Curve::fitted(basis, 3, |t| Point::new(3.0 * t, 0.0, 2.0 * t * (1.0 - t)));
    curve.points[2].z += 0.02;
    curve.points[7].z += 0.03;
    curve
}

fn swept(curve: &Curve) -> Surface {
    let point = |i: usize, j: usize| curve.points[i] + Point::new(0.0, j as f64, 0.3 * f64::from(j == 1));
    Surface::from_fn(curve.basis.clone(), Basis::bezier(2), point)
}

fn smoothing_kinks(target: u32) -> Request {
    Request::to(target).with(|options| options.smooth_kinks = 1)
}

fn kinks_are_reported_and_left<P: Piece>(piece: P, sides: [u32; 2]) {
    let pieces = [piece];
    for (target, knots) in [(OSCULANT_G1, &[1.0][..]), (OSCULANT_G2, &[1.0, 2.0])] {
        for answer in [Request::to(target).analyze(&pieces), Request::to(target).reach(&pieces)] {
            assert!(answer.pieces == pieces && answer.counts() == [0, knots.len(), 0], "{:?}", answer.joints);
            for (OsculantJointReport { joint, kind, knot, .. }, expected) in answer.joints.iter().zip(knots) {
                assert_eq!((*kind, knot, [joint.a_side, joint.b_side]), (OSCULANT_KIND_KINK, expected, sides));
            }
        }
    }
}

#[test]
fn kinks_are_reported_and_by_default_left() {
    kinks_are_reported_and_left(kinked(), [1, 0]);
    kinks_are_reported_and_left(swept(&kinked()), [1, 0]);
    kinks_are_reported_and_left(swept(&kinked()).transposed(), [3, 2]);
}

fn kinks_are_smoothed<P: Piece>(piece: P) {
    for (target, count) in [(OSCULANT_G1, 1), (OSCULANT_G2, 2), (OSCULANT_C2, 2)] {
        for variant in VARIANTS {
            let answer = smoothing_kinks(target).reach(&variant.of(std::slice::from_ref(&piece)));
            assert_eq!(answer.counts(), [count, 0, 0]);
            assert!(Request::to(target).analyze(&answer.pieces).joints.is_empty(), "no kink is left");
            answer.assert_settled();
        }
    }
}

#[test]
fn kinks_are_smoothed_on_request() {
    kinks_are_smoothed(kinked());
    kinks_are_smoothed(swept(&kinked()));
    kinks_are_smoothed(swept(&kinked()).transposed());
}

#[test]
fn kinks_beyond_the_deviation_limit_do_not_cost_the_others_in_a_long_spline() {
    let breaks = (0..=60).flat_map(|knot| vec![f64::from(knot); if knot % 60 == 0 { 1 } else { 3 }]);
    let basis = Basis::clamped(3, &breaks.collect::<Vec<_>>());
    let point = |index: usize| {
        let (x, bump) = (index as f64, if index % 15 == 9 { 0.035 } else { 0.0 });
        Point::new(x, 2.0 * (0.1 * x).sin() + 0.001 * (7.0 * x).sin() + bump, 0.0)
    };
    let spline = Curve { points: (0..basis.count()).map(point).collect(), basis, dim: 2, weights: None };
    let answer = smoothing_kinks(OSCULANT_G2).with(|options| options.max_deviation = 0.006).smooth(&[spline]);
    // The bumps are at the knots 3, 8, 13 and so on. Those right beside them may lose their curvature.
    let mut apart = answer.joints.iter().filter(|report| report.knot % 5.0 < 2.0);
    assert!(answer.summary.unreached > 0 && apart.all(|report| report.outcome == OSCULANT_OUTCOME_REACHED));
}

#[test]
fn a_sharp_kink_stays_a_corner() {
    let mut curve = kinked();
    curve.points[2].z += 0.2;
    assert_eq!(smoothing_kinks(OSCULANT_G2).reach(&[curve]).counts(), [1, 1, 0]);
}

#[test]
fn a_repeated_knot_that_is_smooth_is_no_kink_and_does_not_become_one() {
    let basis = Basis::clamped(3, &[0.0, 0.9, 0.9, 0.9, 1.0]);
    let spline = Curve::fitted(basis, 2, |t| Point::new(t, t * t, 0.0));
    let pair = [spline, Curve::bezier(&[[1.0, 1.0], [1.3, 1.65], [1.6, 2.5], [2.0, 3.0]])];
    assert_eq!(Request::to(OSCULANT_G2).analyze(&pair).counts(), [0, 0, 1]);
    for request in [Request::to(OSCULANT_G2), Request::to(OSCULANT_G2).listing(&chain_joints(2))] {
        let answer = request.pin_whole(1).reach(&pair);
        assert_eq!(Request::to(OSCULANT_G2).analyze(&answer.pieces).counts(), [1, 0, 0]);
    }
}

#[test]
fn kinks_that_cross_a_seam_are_smoothed_with_it() {
    let (plain, kinked) = (Basis::bezier(3), Basis::clamped(3, &[0.0, 0.5, 0.5, 0.5, 1.0]));
    let pair = Random::new(1).network(&[plain.clone(), plain], &[kinked], 0.005);
    for target in [OSCULANT_G1, OSCULANT_G2] {
        assert_eq!(smoothing_kinks(target).max_degree(5).reach(&pair).counts(), [3, 0, 0]);
    }
}
