//! Holding a joint square to a mirror plane.

use osculant::ffi::*;

use crate::support::networks::creased_hill;
use crate::support::{Basis, Curve, Piece, Point, Random, Request, Surface, moved};

const PLANE: OsculantMirror =
    OsculantMirror { piece: OSCULANT_ALL_PIECES, side: 0, point: [0.0, 5.0, 0.0], normal: [-2.0, 0.0, 0.0] };

fn with_image<P: Piece>(half: &[P]) -> Vec<P> {
    [half.to_vec(), moved(half, |point| Point::new(-point.x, point.y, point.z))].concat()
}

/// Half of an outline, from the plane x = 0 round and back to it.
fn half_outline() -> [Curve; 2] {
    [
        Curve::bezier(&[[0.0, 0.0], [1.0, 0.03], [2.0, 0.5], [2.0, 1.5]]),
        Curve::bezier(&[[2.0, 1.5], [2.03, 2.5], [0.8, 3.0], [1e-6, 3.02]]),
    ]
}

/// Four patches, two of which have side 0 in the plane x = 0.
fn half_body() -> Vec<Surface> {
    let patch = |index: usize| {
        let shape = |u: f64, v: f64| creased_hill((index / 2) as f64 + u, (index % 2) as f64 + v - 1.0, 1.0);
        Surface::fitted(Basis::bezier(3), Basis::bezier(3), shape)
    };
    (0..4).map(patch).collect()
}

#[test]
fn half_an_outline_meets_its_image() {
    for target in [OSCULANT_G0, OSCULANT_G1, OSCULANT_G2, OSCULANT_G3] {
        let answer = Request::to(target).max_degree(7).mirrored(PLANE).smooth(&half_outline());
        answer.assert_exact();
        answer.assert_settled();
        assert_eq!(answer.joints.iter().filter(|report| report.kind == OSCULANT_KIND_MIRROR).count(), 2);
        assert_eq!(Request::to(target).analyze(&with_image(&answer.pieces)).counts(), [4, 0, 0]);
    }
}

#[test]
fn half_a_body_meets_its_image() {
    for target in [OSCULANT_G1, OSCULANT_G2] {
        let answer = Request::to(target).max_degree(5).mirrored(PLANE).reach(&half_body());
        assert_eq!(answer.counts(), [6, 0, 0]);
        answer.assert_settled();
        assert_eq!(Request::to(target).analyze(&with_image(&answer.pieces)).counts(), [10, 0, 0]);
    }
}

#[test]
fn the_plane_may_lie_any_way() {
    let mut random = Random::new(1);
    let (rotation, shift) = (random.rotation(), random.point(3) * 100.0);
    let mirror = OsculantMirror { point: shift.into(), normal: (rotation * Point::x()).into(), ..PLANE };
    let request = Request::to(OSCULANT_G2).max_degree(5).mirrored(mirror);
    assert_eq!(request.reach(&moved(&half_body(), |point| rotation * point + shift)).counts(), [6, 0, 0]);
    let outline = half_outline().map(|curve| Curve { dim: 3, ..curve });
    request.smooth(&moved(&outline, |point| rotation * point + shift)).assert_exact();
}

#[test]
fn a_named_side_is_brought_into_the_plane() {
    let mirror = OsculantMirror { piece: 0, side: 0, ..PLANE };
    let request = Request::to(OSCULANT_G2).max_degree(5).mirrored(mirror);
    let answer = request.reach(&moved(&half_outline(), |point| point + Point::x() * 0.05));
    assert!(answer.counts() == [2, 0, 0] && answer.pieces[0].points[0].x.abs() < 1e-15);
    let answer = request.reach(&moved(&half_body()[..1], |point| point + Point::x() * 0.01));
    assert!(answer.pieces[0].points[0].iter().all(|point| point.x.abs() < 1e-9));
}

#[test]
fn a_side_that_is_found_to_meet_its_image_sharply_stays_a_corner() {
    let mut outline = half_outline();
    outline[0].points[1].y = 0.5;
    assert_eq!(Request::to(OSCULANT_G2).mirrored(PLANE).reach(&outline).counts(), [2, 1, 0]);
}

#[test]
fn a_quarter_meets_two_planes() {
    let second = OsculantMirror { point: [0.0; 3], normal: [0.0, 1.0, 0.0], ..PLANE };
    let answer = Request::to(OSCULANT_G2).max_degree(5).mirrored(PLANE).mirrored(second).reach(&half_body()[1..2]);
    assert!(answer.joints.iter().map(|report| report.joint.b).eq([0, 1]));
}
