//! Smoothing splines and rational pieces, and seams whose two sides differ.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use osculant::ffi::*;

use crate::support::networks::{creased_hill, creased_pair};
use crate::support::{Basis, Curve, Piece, Point, Random, Request, Surface, VARIANTS, chain_joints, joint, spaced};

fn quarter_circle() -> Curve {
    Curve::bezier(&[[1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]).with_weights(&[1.0, FRAC_1_SQRT_2, 1.0])
}

/// A patch of the hill on the near (-1) or the far (0) side of a crease of 2 degrees.
fn half(left: f64, u: Basis, v: Basis) -> Surface {
    Surface::fitted(u, v, |s, t| creased_hill(left + s, t - 0.5, 2.0))
}

#[test]
fn rational_splines_reach_every_target_and_keep_their_weights() {
    let mut random = Random::new(1);
    let bases = [Basis::clamped(3, &[2.0, 2.5, 3.2]), Basis::bezier(5), Basis::clamped(4, &[-1.0, -0.6, -0.5, 0.0])];
    let weigh = |curve: Curve| {
        let weights: Vec<f64> = curve.points.iter().map(|_| random.between(0.8, 1.25)).collect();
        curve.with_weights(&weights)
    };
    let chain: Vec<Curve> = Random::new(2).chain(&bases, 3, false, 0.02).into_iter().map(weigh).collect();
    for target in [OSCULANT_C1, OSCULANT_C2, OSCULANT_G1, OSCULANT_G2, OSCULANT_G3] {
        for variant in VARIANTS {
            let answer = Request::to(target).smooth(&variant.of(&chain));
            assert_eq!(answer.summary.reached, 2, "{target:x}, {variant:?}: {:?}", answer.joints);
            answer.assert_exact();
            answer.assert_settled();
        }
    }
}

#[test]
fn a_pinned_arc_stays_an_exact_arc() {
    let next = Curve::bezier(&[[0.0, 1.0], [-0.5, 1.02], [-1.0, 0.8], [-1.5, 0.0]]);
    let answer = Request::to(OSCULANT_G2).max_degree(5).pin_whole(0).smooth(&[quarter_circle(), next]);
    answer.assert_exact();
    let [_, first, second] = answer.pieces[1].derivatives(0.0, 2)[..] else { unreachable!() };
    assert!((first.cross(&second).z / first.norm().powi(3) - 1.0).abs() < 1e-12, "the curvature is the circle's");
}

#[test]
fn an_unclamped_end_is_found_measured_and_held_where_the_curve_really_ends() {
    let uniform = Basis::bspline(3, &spaced([0.0, 9.0], 10));
    let spline = Curve::new(uniform, &[0.0, 1.0, 2.0, 3.0, 4.0, 5.0].map(|x: f64| [x, 0.1 * x * x]));
    let end = spline.point(6.0);
    let next = Curve::bezier(&[[0.0, 0.0], [1.0, 0.85], [2.0, 2.0], [3.0, 2.5]]).mapped(|point| point + end);
    let pair = [spline, next.mapped(|point| point + Point::y() * 1e-5)];
    for target in [OSCULANT_G0, OSCULANT_C1, OSCULANT_G2] {
        let answer = Request::to(target).smooth(&pair);
        assert_eq!(answer.counts(), [1, 0, 0]);
        answer.assert_exact();
        answer.assert_settled();
        assert!((answer.pieces[0].point(3.0) - pair[0].point(3.0)).norm() < 1e-12);
        assert!((answer.pieces[0].point(6.0) - end).norm() <= 1e-5);
    }
}

#[test]
fn a_periodic_spline_is_smooth_where_it_closes_and_keeps_every_bit() {
    let corner = |i: usize| [(TAU * (i % 5) as f64 / 5.0).cos(), 2.0 * (TAU * (i % 5) as f64 / 5.0).sin()];
    let ring = Curve::new(Basis::bspline(3, &spaced([0.0, 1.1], 12)), &(0..8).map(corner).collect::<Vec<_>>());
    let answer = Request::to(OSCULANT_C2).reach(std::slice::from_ref(&ring));
    assert!(answer.counts() == [1, 0, 0] && answer.pieces == [ring]);
}

#[test]
fn a_cubic_with_two_knots_meets_a_quartic_with_one() {
    let (cubic, quartic) = (Basis::clamped(3, &[0.0, 0.3, 0.7, 1.0]), Basis::clamped(4, &[0.0, 0.45, 1.0]));
    for (seed, gap) in [(1, 5e-6), (2, 1e-3)] {
        let mut random = Random::new(seed);
        let mut pair = [half(-1.0, cubic.clone(), cubic.clone()), half(0.0, quartic.clone(), quartic.clone())];
        pair[0].points[4].iter_mut().for_each(|point| point.z += random.between(-0.002, 0.002));
        pair[1].points[0].iter_mut().for_each(|point| *point += random.point(3) * gap);
        let request = Request::to(OSCULANT_G2).max_degree(5).max_new_knots(16);
        let listed = request.clone().listing(&chain_joints(2)).reach(&pair);
        listed.assert_faithful(0.5);
        listed.assert_settled();
        assert!(listed.summary.points_after <= 2 * listed.summary.points_before, "{:?}", listed.summary);
        for variant in VARIANTS {
            let request = request.clone().with(|options| options.join_distance = 5.0 * gap * variant.scale());
            let answer = request.reach(&variant.of(&pair));
            assert!(answer.counts() == [1, 0, 0] && answer.joints[0].before.g_order == -1);
            answer.assert_faithful(0.5);
        }
    }
}

#[test]
fn sides_of_different_degrees_and_domains_need_no_more_points_for_g1() {
    let pair =
        [half(-1.0, Basis::bezier(3), Basis::bezier(3)), half(0.0, Basis::bezier(4), Basis::clamped(5, &[3.0, 7.0]))];
    for variant in VARIANTS {
        let answer = Request::to(OSCULANT_G1).max_degree(7).max_new_knots(8).reach(&variant.of(&pair));
        assert_eq!((answer.counts(), answer.summary.points_after), ([1, 0, 0], answer.summary.points_before));
    }
}

#[test]
fn sides_that_run_at_different_speeds_are_found_and_smoothed() {
    let warped = |s: f64, t: f64| creased_hill(s, 0.6 * t + 0.4 * t * t - 0.5, 2.0);
    let pair =
        [half(-1.0, Basis::bezier(3), Basis::bezier(3)), Surface::fitted(Basis::bezier(3), Basis::bezier(4), warped)];
    for (target, variant) in [OSCULANT_G1, OSCULANT_G2].into_iter().flat_map(|t| VARIANTS.map(|variant| (t, variant))) {
        let answer = Request::to(target).max_degree(5).max_new_knots(8).reach(&variant.of(&pair));
        assert!(answer.counts() == [1, 0, 0] && answer.joints[0].before.g_order == 0);
        answer.assert_faithful(0.5);
        answer.assert_settled();
    }
}

#[test]
fn a_small_gap_between_sides_that_run_at_different_speeds_is_closed() {
    let warped = |s: f64, t: f64| creased_hill(s, 0.8 * t + 0.2 * t * t - 0.5, 2.0) + Point::z() * 1e-5 * t.powi(3);
    let cubic = Basis::bezier(3);
    let pair = [half(-1.0, cubic.clone(), cubic.clone()), Surface::fitted(cubic, Basis::bezier(4), warped)];
    let request = Request::to(OSCULANT_G1).max_degree(5).max_new_knots(8);
    for request in [request.clone(), request.clone().pin_whole(0), request.pin_whole(1)] {
        let answer = request.reach(&pair);
        assert!(answer.counts() == [1, 0, 0] && answer.joints[0].before.g_order == -1);
        answer.assert_faithful(0.5);
    }
}

#[test]
fn sides_with_different_weights_are_found_and_smoothed() {
    // One quarter of a cone on each side; the second runs round at another pace, which weights 1, 2, 4 give.
    let cone = |heights: [f64; 2], slope: f64, pace: f64| {
        let (arc, height) = (quarter_circle(), |i: usize| heights[0] + (heights[1] - heights[0]) * i as f64 / 3.0);
        let point = |i, j: usize| arc.points[j] * (1.0 + slope * height(i)) + Point::z() * height(i);
        Surface::from_fn(Basis::bezier(3), Basis::bezier(2), point)
            .with_weights(|_, j| arc.weights.as_ref().unwrap()[j] * pace.powi(j as i32))
    };
    for pace in [1.0, 2.0] {
        let pair = [cone([-1.0, 0.0], 0.0, 1.0), cone([0.0, 1.0], 0.04, pace)];
        for request in [Request::to(OSCULANT_G2), Request::to(OSCULANT_G2).pin_whole(0)] {
            let answer = request.reach(&pair);
            assert_eq!(answer.counts(), [1, 0, 0]);
            answer.assert_faithful(1.5);
        }
    }
}

#[test]
fn knots_are_added_only_where_a_seam_needs_them() {
    // The pinned side has a ripple in the first quarter of the seam.
    let mut rippled = half(-1.0, Basis::bezier(3), Basis::clamped(3, &[0.0, 0.0625, 0.125, 0.1875, 0.25, 1.0]));
    rippled.points[2][3].z += 0.002;
    let far = Surface::fitted(Basis::bezier(3), Basis::bezier(3), |s, t| creased_hill(1.0 + s, t - 0.5, 2.0));
    let pieces = [rippled, half(0.0, Basis::bezier(3), Basis::bezier(3)), far];
    let request = Request::to(OSCULANT_G1).pin_whole(0);
    assert_eq!(request.smooth(&pieces).counts(), [1, 0, 1]);
    let answer = request.max_new_knots(16).reach(&pieces);
    let Surface { u, v, .. } = &answer.pieces[1];
    assert!(u.count() == 4 && v.count() <= 9 && v.params.iter().all(|&knot| knot <= 0.5 || knot == 1.0), "{u:?} {v:?}");
    assert_eq!(answer.pieces[2], pieces[2]);
}

#[test]
fn a_gap_that_the_limits_do_not_let_close_is_reported() {
    let mut pair = [half(-1.0, Basis::bezier(3), Basis::clamped(3, &[0.0, 0.5, 1.0])), creased_pair(3, 2.0).remove(1)];
    pair[0].points[3][2].z += 0.002;
    let request = Request::to(OSCULANT_G1).pin_whole(0).listing(&chain_joints(2));
    let report = request.smooth(&pair).joints[0];
    assert!(report.after.g_order == -1 && report.reason == OSCULANT_REASON_TOO_FEW_POINTS, "{report:?}");
    request.max_new_knots(1).reach(&pair);
}

#[test]
fn unclamped_patches_are_smoothed_at_their_real_edges() {
    let uniform = Basis::bspline(3, &spaced([-3.0, 5.0], 9));
    let pair = [half(-1.0, uniform.clone(), uniform.clone()), half(0.0, Basis::bezier(3), uniform)];
    for target in [OSCULANT_G1, OSCULANT_G2] {
        let answer = Request::to(target).reach(&pair);
        assert_eq!(answer.counts(), [1, 0, 0]);
        assert!((answer.pieces[0].point(0.0, 0.0) - pair[0].point(0.0, 0.0)).norm() < 1e-12, "corners are held");
        answer.assert_settled();
    }
}

#[test]
fn a_tube_is_a_seam_with_itself() {
    let shape = |u: f64, v: f64| {
        let radius = 1.0 + 0.2 * v * v + 0.02 * (std::f64::consts::PI * u).sin();
        Point::new(radius * (TAU * u).cos(), radius * (TAU * u).sin(), 2.0 * v)
    };
    let tube = Surface::fitted(Basis::clamped(3, &spaced([0.0, 1.0], 9)), Basis::bezier(3), shape);
    for target in [OSCULANT_G1, OSCULANT_G2, OSCULANT_C2] {
        for variant in VARIANTS {
            let answer = Request::to(target).reach(&variant.of(std::slice::from_ref(&tube)));
            assert!(answer.counts() == [1, 0, 0] && answer.joints[0].before.g_order == 0);
            answer.assert_faithful(0.5);
        }
    }
    Request::to(OSCULANT_G2).listing(&[joint(0, 0, 0, 1)]).reach(&[tube.reoriented(3)]).assert_settled();
}

#[test]
fn curves_reach_g3_and_c3() {
    let mut random = Random::new(3);
    for (target, dim) in [OSCULANT_G3, OSCULANT_C3].into_iter().flat_map(|target| [(target, 2), (target, 3)]) {
        for closed in [false, true] {
            let chain = random.chain(&[5, 7, 5, 6, 4].map(Basis::bezier), dim, closed, 0.01);
            let answer = Request::to(target).smooth(&chain);
            answer.assert_exact();
            answer.assert_settled();
        }
        let cubics = random.bezier_chain(4, 3, dim, 0.02);
        Request::to(target).max_degree(7).smooth(&cubics).assert_exact();
    }
}

#[test]
fn seams_reach_g3_and_c3_where_the_degrees_allow() {
    for target in [OSCULANT_G3, OSCULANT_C3] {
        Request::to(target).reach(&creased_pair(5, 2.0)).assert_settled();
        let network = Random::new(4).bezier_network([2, 2], 3, 0.003);
        assert_eq!(Request::to(target).max_degree(7).reach(&network).counts(), [4, 0, 0]);
    }
}
