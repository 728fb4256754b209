//! A sliver does not hide the joint across it: the pieces beside it are smoothed to each other.

use osculant::ffi::*;

use crate::support::form::{across, strayed, surface_peak};
use crate::support::parts::{end_of, placed, straight, strip_between};
use crate::support::{Curve, Piece, Point, Pose, Request, damage, deviation, diagonal, in_poses};

/// Fails unless the outer two of three pieces are sound and G2 to each other, and the sliver still joins them.
#[track_caller]
fn assert_smooth_across<P: Piece>(before: &[P], after: &[P], size: f64) {
    for pair in after.windows(2) {
        let gap = across(&pair[0], &pair[1], size)[0];
        assert!(gap <= 1e-8 * size, "a gap of {gap} has opened");
    }
    let [_, angle, step, _] = across(&after[0], &after[2], size);
    assert!(angle.to_degrees() <= 0.0505 && step <= 0.0101, "{} degrees and a step of {step}", angle.to_degrees());
    assert_eq!([0, 2].map(|piece| damage(&before[piece], &after[piece])), [None, None]);
}

/// An outline 600 wide, with a stray piece at a joint that is kinked by `kink` degrees.
fn mend_outline((length, degree, heading, kink): (f64, usize, f64, f64), pose: Pose) {
    let first = Curve::bezier(&[[-300.0, 120.0], [-220.0, 30.0], [-100.0, 0.0], [0.0, 0.0]]);
    let sliver = placed(&straight(length, degree), heading, Point::zeros());
    let last = placed(&[[0.0, 0.0], [100.0, 0.0], [200.0, 50.0], [260.0, 150.0]], kink, end_of(&sliver));
    let before = [first, sliver, last];
    let after = pose.call(Request::unjudged, &Request::to(OSCULANT_G2), &before).pieces;
    assert_smooth_across(&before, &after, 600.0);
    assert!(diagonal(&after[1..2]) <= 10.0 * length, "the sliver has grown to {}", diagonal(&after[1..2]));
    assert!(strayed(&before, &after) <= 3.0, "the outline strays by {}", strayed(&before, &after));
}

#[test]
fn a_stray_line() {
    in_poses(&[(1e-3, 1, 2.0, 1.0), (1e-4, 1, -3.0, 1.0), (4e-3, 1, 0.0, -1.0), (1e-3, 1, 0.0, 0.0)], mend_outline);
}

#[test]
fn a_stray_cubic() {
    in_poses(&[(1e-3, 3, 2.0, 1.0), (1e-4, 3, 0.0, -0.5), (4e-3, 3, -3.0, 1.0)], mend_outline);
}

#[test]
fn a_stray_piece_at_a_sharp_angle() {
    in_poses(
        &[(1e-3, 1, 60.0, 1.0), (1e-3, 1, -90.0, 1.0), (1e-3, 3, 45.0, -1.0), (2e-4, 1, 170.0, 1.0)],
        mend_outline,
    );
}

#[test]
fn a_very_narrow_strip_between_patches() {
    in_poses(
        &[(1e-4, 5e-6, 1.0), (2e-5, 0.0, -2.0), (1e-4, 1e-4, 1.0), (1e-3, 3e-5, 1.0)],
        |(width, rise, kink), pose| {
            let before = strip_between(width, rise, kink);
            let size = diagonal(&before);
            let after = pose.call(Request::unjudged, &Request::to(OSCULANT_G2).max_degree(5), &before).pieces;
            assert_smooth_across(&before, &after, size);
            let grown = across(&after[0], &after[2], size)[0];
            assert!(grown <= 10.0 * width, "the strip has grown to {grown}");
            let spike = [0, 2].map(|piece| surface_peak(&after[piece..=piece]) / surface_peak(&before[piece..=piece]));
            assert!(spike[0] <= 2.0 && spike[1] <= 2.0, "{spike:?} times the curvature");
            assert!(deviation(&before, &after) <= 0.15, "the shape moved by {}", deviation(&before, &after));
        },
    );
}
