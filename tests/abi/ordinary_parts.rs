//! Smoothing gives a shape that a user would keep, not only joints that measure well.

use osculant::ffi::*;

use crate::support::form::{inflections, out_of_round, peak, strayed, surface_peak, turning};
use crate::support::parts::*;
use crate::support::{Curve, Piece, Point, Request, deviation, in_poses};

fn g2() -> Request {
    Request::to(OSCULANT_G2)
}

#[track_caller]
fn assert_moved_at_most<P: Piece>(before: &[P], after: &[P], most: f64) {
    let moved = deviation(before, after);
    assert!(moved <= most, "the shape moved by {moved}, but {most} is allowed");
}

/// How many knots an export happens to have says nothing of the shape.
#[test]
fn a_finely_knotted_arc_gets_no_ripple() {
    let cases = [(20.0, 150, 3.0), (20.0, 40, 3.0), (20.0, 300, 2.0), (30.0, 100, 1.0), (15.0, 80, -1.0)];
    in_poses(&cases, |(radius, count, degrees), pose| {
        let next = placed(&[[0.0, 0.0], [4.0, 0.0], [8.0, 0.6], [11.5, 2.0]], degrees, Point::zeros());
        let before = [dense_arc(radius, 20.0, count), next];
        let posed = pose.call(Request::reach, &g2(), &before);
        assert_eq!(posed.answer.counts(), [1, 0, 0]);
        let (after, spike) = (&posed.pieces, peak(&posed.pieces) / peak(&before));
        assert!(inflections(after) <= inflections(&before), "{} inflections", inflections(after));
        assert!(spike <= 2.0, "{spike} times the curvature");
        assert!(strayed(&before, after) <= 0.3, "the shape strays by {}", strayed(&before, after));
    });
}

/// The tightest radius sets the feed rate.
#[test]
fn a_tool_path_spreads_its_turns_over_the_long_lines() {
    let cases: [(&[f64], f64); 4] = [
        (&[2.0, 2.0, 0.2, 2.0, 0.2, 2.0, 2.0], 4.0),
        (&[3.0, 0.3, 3.0, 3.0, 0.3, 3.0], -4.0),
        (&[2.0, 0.1, 2.0, 2.0], 2.0),
        (&[2.5, 0.3, 0.3, 2.5, 2.0, 0.2, 3.0, 2.0, 2.0], 2.5),
    ];
    in_poses(&cases, |(lengths, degrees), pose| {
        let before = tool_path(lengths, degrees);
        let posed = pose.call(Request::reach, &g2().max_degree(5).max_deviation(0.05), &before);
        assert_eq!(posed.answer.counts(), [lengths.len() - 1, 0, 0]);
        assert_moved_at_most(&before, &posed.pieces, 0.05);
        let radius = 1.0 / peak(&posed.pieces);
        assert!(radius >= 5.0, "the tightest radius is {radius}");
    });
}

#[test]
fn c1_between_a_fast_and_a_slow_spline_makes_no_hook_whether_reached_or_not() {
    in_poses(&[(8.0, 0.0), (4.0, 0.0), (6.0, 2.0), (20.0, -1.0)], |(ratio, degrees), pose| {
        let fast = Curve::new(even_cubic(5), &[[-24.0, -4.8], [-20.0, -3.2], [-12.0, -0.8], [-4.0, 0.0], [0.0, 0.0]]);
        let slow = Curve::new(even_cubic(5), &[[0.0, 0.0], [0.5, 0.0], [1.5, -0.05], [2.5, -0.25], [3.0, -0.4]]);
        let before = [fast, slow.mapped(|point| turn(point, degrees) * 8.0 / ratio)];
        let posed = pose.call(Request::smooth, &Request::to(OSCULANT_C1), &before);
        for (old, new) in before.iter().map(turning).zip(posed.pieces.iter().map(turning)) {
            assert!(new <= old + 30.0, "a piece that turned through {old} degrees now turns through {new}");
        }
        if posed.answer.status == OSCULANT_OK {
            let (leaving, entering) = (posed.pieces[0].derivatives(1.0, 1), posed.pieces[1].derivatives(0.0, 1));
            assert!((0..2).all(|k| (leaving[k] - entering[k]).amax() <= 1e-6), "{leaving:?} is not {entering:?}");
        }
    });
}

/// It is reached if the user raises both faces to degree 7 first.
#[test]
fn g3_between_a_short_curved_face_and_a_long_flat_one_uses_the_allowed_degree() {
    in_poses(
        &[(1.0, 0.0, 8.0), (0.5, 0.0, 3.0), (1.0, 1.0, 20.0), (1.5, 0.5, 8.0)],
        |(reach, degrees, length), pose| {
            let curved = Curve::bezier(&[[0.0, 0.0], [1.0, 0.0], [1.9, -0.5]]);
            let flat = placed(&[0.0, 1.0, 2.0].map(|i| [4.3 * reach * i, -2.5 * reach * i]), degrees, end_of(&curved));
            let before = [extruded(&curved, length), extruded(&flat, length)];
            let posed = pose.call(Request::reach, &Request::to(OSCULANT_G3).max_degree(7), &before);
            assert_eq!(posed.answer.counts(), [1, 0, 0]);
            posed.answer.assert_g2_in_all_directions();
            assert_moved_at_most(&before, &posed.pieces, 0.1);
        },
    );
}

/// With a knot close to each joint there is room for it.
#[test]
fn lines_and_arcs_become_g2_within_a_tight_limit() {
    type Profile = (&'static [f64], &'static [(f64, f64)]);
    let cases: [(Profile, f64); 4] = [
        ((&[20.0, 10.0, 15.0, 12.0], &[(5.0, 90.0), (3.0, -90.0), (8.0, 45.0)]), 0.002),
        ((&[30.0, 8.0], &[(4.0, -60.0)]), 0.002),
        ((&[10.0, 6.0, 10.0], &[(2.0, 90.0), (2.0, 90.0)]), 0.001),
        ((&[15.0, 25.0, 9.0], &[(10.0, 30.0), (6.0, -120.0)]), 0.01),
    ];
    in_poses(&cases, |((lengths, arcs), limit), pose| {
        let before = lines_and_arcs(lengths, arcs);
        let posed = pose.call(Request::reach, &g2().max_degree(5).max_new_knots(8).max_deviation(limit), &before);
        assert_eq!(posed.answer.counts(), [before.len() - 1, 0, 0]);
        assert_moved_at_most(&before, &posed.pieces, limit);
        let spike = peak(&posed.pieces) / peak(&before);
        assert!(spike <= 2.0, "{spike} times the curvature");
    });
}

#[test]
fn a_nose_on_a_tube_stays_round() {
    in_poses(&[(10.0, 0.0), (10.0, 2.0), (25.0, -1.0), (8.0, 1.0)], |(radius, degrees), pose| {
        let tube = Curve::bezier(&[0.0, 7.0, 14.0, 20.0].map(|height| [radius, height]));
        let nose = placed(&[[0.0, 0.0], [0.0, 6.0], [-4.0, 12.0], [-7.0, 16.0]], degrees, end_of(&tube));
        let posed = pose.call(Request::reach, &g2(), &[revolved(&tube, 360.0), revolved(&nose, 360.0)]);
        // Each also closes on itself.
        assert_eq!(posed.answer.counts(), [3, 0, 0]);
        posed.answer.assert_g2_in_all_directions();
        for off in posed.pieces.iter().map(out_of_round) {
            assert!(off <= 1e-4 * radius, "out of round by {off}");
        }
    });
}

/// Its seams can be G2 at degree 3, so allowing degree 5 must not lose them.
#[test]
fn a_narrow_tilted_strip_is_mended_without_a_spike() {
    in_poses(&[(0.3, 0.015), (0.5, 0.02), (0.2, 0.005), (0.3, -0.01)], |(width, rise), pose| {
        let before = strip_between(width, rise, 0.0);
        let posed = pose.call(Request::reach, &g2().max_degree(5), &before);
        assert_eq!(posed.answer.counts(), [2, 0, 0]);
        posed.answer.assert_g2_in_all_directions();
        let spike = surface_peak(&posed.pieces) / surface_peak(&before);
        assert!(spike <= 2.0, "{spike} times the curvature");
        assert_moved_at_most(&before, &posed.pieces, 0.15);
    });
}

#[test]
fn fairness_does_not_inflate_a_box() {
    in_poses(&[([4.0, 3.0, 2.0], 1.0), ([2.0, 2.0, 2.0], 1.0), ([6.0, 1.5, 3.0], 0.3)], |(half, fairness), pose| {
        let before = rounded_box(half);
        let posed = pose.call(Request::reach, &g2().max_degree(5).fairness(fairness), &before);
        assert_eq!(posed.answer.counts(), [48, 0, 0]);
        assert_moved_at_most(&before, &posed.pieces, 0.3);
    });
}

/// Without fairness every seam reaches G2 well within the limit.
#[test]
fn fairness_costs_a_rounded_tube_no_seam() {
    let cases = [([8.0, 5.0], 6.0, 1.0), ([4.0, 4.0], 2.0, 1.0), ([10.0, 3.0], 20.0, 0.3), ([8.0, 5.0], 6.0, 30.0)];
    in_poses(&cases, |(sides, length, fairness), pose| {
        let before: Vec<_> = rounded_rectangle(sides).iter().map(|curve| extruded(curve, length)).collect();
        let posed = pose.call(Request::reach, &g2().max_degree(5).max_deviation(0.15).fairness(fairness), &before);
        assert_eq!(posed.answer.counts(), [8, 0, 0]);
        posed.answer.assert_g2_in_all_directions();
        assert_moved_at_most(&before, &posed.pieces, 0.15);
    });
}
