//! The order and the direction of the pieces change no joint's outcome, even where some joints are hopeless.

use osculant::ffi::*;

use crate::support::networks::rounded_cube;
use crate::support::parts::{creased_four, straight, tool_path};
use crate::support::{Curve, Point, Pose, Random, Request, Spatial, for_each, for_seeds, models};

/// Returns how many joints fall short.
#[track_caller]
fn assert_same_in_any_order<P: Spatial>(pieces: &[P], request: &Request) -> usize {
    let built = Pose::AsBuilt.call(Request::unjudged, request, pieces);
    for pose in (0..3).map(Pose::Reordered) {
        assert_eq!(pose.call(Request::unjudged, request, pieces).outcomes(), built.outcomes(), "{pose:?}");
    }
    built.answer.summary.unreached
}

#[test]
fn on_tight_chains() {
    for_seeds(100..200, |random, seed| {
        let (chain, request) = random.tight_chain();
        assert_same_in_any_order(&chain, &request.max_degree(if seed % 3 == 0 { 5 } else { 0 }));
    });
}

#[test]
fn on_tight_networks() {
    for_seeds(100..120, |random, seed| {
        let (network, request) = random.tight_network();
        assert_same_in_any_order(&network, &request.max_degree(if seed % 3 == 0 { 5 } else { 0 }));
    });
}

/// Nothing speaks for one of two equal joints.
#[test]
fn where_two_joints_are_mirror_images() {
    let left = Curve::bezier(&[[-4.0, -0.5], [-3.0, -0.1], [-2.0, -0.03], [-1.0, 0.0]]);
    let right = left.reversed().mapped(|point| Point::new(-point.x, point.y, 0.0));
    let middle = Curve::bezier(&straight(2.0, 1)).mapped(|point| point + left.points[3]);
    let request = Request::to(OSCULANT_G1).hold(0).pin_whole(0).pin_whole(2);
    assert!(assert_same_in_any_order(&[left, middle, right], &request) > 0);
    // The limit leaves room for some of these equal joints.
    for_each([0.004, 0.008, 0.012, 0.02], |&limit| {
        let request = Request::to(OSCULANT_G2).max_degree(3).max_deviation(limit);
        assert_same_in_any_order(&tool_path(&[1.0; 7], 4.0), &request);
    });
}

#[test]
fn round_pinned_patches_that_disagree() {
    let (four, nine) = (creased_four(2.0), Random::new(1).bezier_network([3, 3], 3, 0.005));
    for_each([OSCULANT_G1, OSCULANT_G2], |&target| {
        assert!(assert_same_in_any_order(&four, &Request::to(target).pin_whole(1).pin_whole(2)) > 0);
        assert!(assert_same_in_any_order(&nine, &Request::to(target).pin_whole(4).pin_whole(5)) > 0);
    });
}

#[test]
fn on_a_closed_surface_with_too_little_room() {
    for_each([0.0, 0.002], |&limit| {
        assert_same_in_any_order(&rounded_cube(4), &Request::to(OSCULANT_G2).max_deviation(limit));
    });
}

#[test_with::env(OSCULANT_TEST_DATA)]
fn on_the_real_teapot_at_its_own_degree() {
    let patches = models::patches("teapot");
    assert_same_in_any_order(&patches, &Request::to(OSCULANT_G2));
}
