//! A reason names what blocked the joint, so following its advice helps.

use osculant::ffi::*;

use crate::support::networks::creased_pair;
use crate::support::parts::{creased_four, dense_arc, end_of, placed, tool_path};
use crate::support::{Basis, Curve, Neighbour, Piece, Point, Random, Request, Surface, for_each, for_seeds, joint};

const ADVISED: [u32; 3] = [OSCULANT_REASON_PINNED, OSCULANT_REASON_TOO_FEW_POINTS, OSCULANT_REASON_DEVIATION_LIMIT];

/// The request of a user who does all that a reason advises.
fn advised(request: &Request, reason: u32) -> Request {
    match reason {
        OSCULANT_REASON_PINNED => Request { pins: Vec::new(), ..request.clone() }.hold(0),
        OSCULANT_REASON_TOO_FEW_POINTS => request.clone().max_degree(9).max_new_knots(16),
        _ => request.clone().max_deviation(0.0),
    }
}

/// Fails if a joint keeps its reason once the advice is followed. Returns the reasons before that.
#[track_caller]
fn assert_advice_helps<P: Piece>(pieces: &[P], request: &Request) -> Vec<u32> {
    let reasons = request.unjudged(pieces).reasons();
    for reason in ADVISED.into_iter().filter(|reason| reasons.contains(reason)) {
        let again = advised(request, reason).unjudged(pieces);
        assert_eq!(again.joints.len(), reasons.len());
        for (&old, new) in reasons.iter().zip(&again.joints) {
            assert!(old != reason || new.reason != reason, "the advice of reason {reason} does not help {new:?}");
        }
    }
    reasons
}

/// Fails unless the one joint has this reason, and its advice reaches it.
#[track_caller]
fn assert_cause<P: Piece>(pieces: &[P], request: &Request, reason: u32) {
    assert_eq!(request.smooth(pieces).reasons(), [reason]);
    assert_eq!(advised(request, reason).reach(pieces).counts(), [1, 0, 0]);
}

fn kinked_cubics() -> Vec<Curve> {
    let next = placed(&[[0.0, 0.0], [1.0, 0.0], [2.0, 0.2], [3.0, 0.7]], 2.0, Point::zeros());
    vec![Curve::bezier(&[[-3.0, 0.6], [-2.0, 0.1], [-1.0, 0.0], [0.0, 0.0]]), next]
}

#[test]
fn advice_helps_on_tight_chains() {
    for_seeds(200..300, |random, seed| {
        let (chain, request) = random.tight_chain();
        assert_advice_helps(&chain, &request.max_degree(if seed % 3 == 0 { 5 } else { 0 }));
    });
}

#[test]
fn advice_helps_on_tight_networks() {
    for_seeds(200..220, |random, seed| {
        let (network, request) = random.tight_network();
        assert_advice_helps(&network, &request.max_degree(if seed % 3 == 0 { 5 } else { 0 }));
    });
}

#[test]
fn pins_and_holds_are_named_where_they_block() {
    let (g1, reason) = (Request::to(OSCULANT_G1), OSCULANT_REASON_PINNED);
    for_each([0, 5], |&degree| {
        let g1 = g1.clone().max_degree(degree);
        assert_cause(&kinked_cubics(), &g1.clone().pin(0, 2).pin(1, 1), reason);
        assert_cause(&kinked_cubics(), &g1.clone().hold(OSCULANT_HOLD_ENDS | OSCULANT_HOLD_DIRECTIONS), reason);
        assert_cause(&creased_pair(3, 2.0), &g1.clone().pin_whole(0).pin_whole(1), reason);
        assert_cause(&creased_pair(3, 2.0), &g1.hold(OSCULANT_HOLD_ENDS | OSCULANT_HOLD_BORDER), reason);
    });
}

#[test]
fn too_few_points_are_named_where_they_block() {
    let (g1, reason) = (Request::to(OSCULANT_G1), OSCULANT_REASON_TOO_FEW_POINTS);
    assert_cause(&tool_path(&[1.0, 2.0], 3.0), &g1, reason);
    let bilinear = |left: f64| {
        let point = |x: f64, y: f64| Point::new(x, y, x.max(0.0) * (0.02 + 0.03 * y));
        Surface::from_fn(Basis::bezier(1), Basis::bezier(1), |i, j| point(left + i as f64, j as f64))
    };
    assert_cause(&[bilinear(-1.0), bilinear(0.0)], &g1, reason);
}

#[test]
fn the_deviation_limit_is_named_where_it_blocks() {
    for_each([OSCULANT_G1, OSCULANT_G2], |&target| {
        let request = Request::to(target).max_deviation(1e-5);
        assert_cause(&kinked_cubics(), &request, OSCULANT_REASON_DEVIATION_LIMIT);
        assert_cause(&creased_pair(3, 2.0), &request, OSCULANT_REASON_DEVIATION_LIMIT);
    });
}

/// Fails unless the first joint has this reason, with a pin and without.
#[track_caller]
fn assert_pin_is_not_blamed<P: Piece>(pieces: &[P], request: &Request, (piece, point): (u32, u32), reason: u32) {
    assert_eq!(request.smooth(pieces).joints[0].reason, reason);
    assert_eq!(request.clone().pin(piece, point).smooth(pieces).joints[0].reason, reason, "with the pin");
}

#[test]
fn a_pin_on_another_piece_is_not_blamed() {
    let mut chain = tool_path(&[1.0, 2.0], 3.0);
    for heading in [4.0, 16.0] {
        let start = end_of(&chain[chain.len() - 1]);
        chain.push(placed(&[[0.0, 0.0], [1.0, 0.0], [2.0, 0.1], [3.0, 0.3]], heading, start));
    }
    let (g1, whole) = (Request::to(OSCULANT_G1), OSCULANT_ALL_POINTS);
    for_each([(3, whole), (3, 2), (2, 2)], |&pin| {
        assert_pin_is_not_blamed(&chain, &g1, pin, OSCULANT_REASON_TOO_FEW_POINTS);
    });
    let row = Random::new(1).bezier_network([4, 1], 3, 0.02);
    assert_pin_is_not_blamed(&row, &g1.max_deviation(1e-6), (3, whole), OSCULANT_REASON_DEVIATION_LIMIT);
}

#[test]
fn a_pin_at_the_far_end_of_the_same_piece_is_not_blamed() {
    let (request, reason) = (Request::to(OSCULANT_G1).max_deviation(1e-6), OSCULANT_REASON_DEVIATION_LIMIT);
    let curves = [dense_arc(20.0, 20.0, 12), kinked_cubics().remove(1)];
    for_each([0, 1], |&point| assert_pin_is_not_blamed(&curves, &request, (0, point), reason));
    for_each([0, 2], |&point| assert_pin_is_not_blamed(&creased_pair(5, 2.0), &request, (0, point), reason));
}

/// Fails unless some joint falls short whatever the room, and never for too few points.
#[track_caller]
fn assert_points_are_not_blamed<P: Piece>(pieces: &[P], request: &Request) {
    for (degree, knots) in [(0, 0), (5, 0), (7, 4)] {
        let answer = request.clone().max_degree(degree).max_new_knots(knots).smooth(pieces);
        let is_blamed = answer.reasons().contains(&OSCULANT_REASON_TOO_FEW_POINTS);
        assert!(answer.status == OSCULANT_UNREACHED && !is_blamed, "{degree}, {knots}: {:?}", answer.reasons());
    }
}

#[test]
fn an_end_that_is_asked_for_two_tangents_does_not_have_too_few_points() {
    let g1 = Request::to(OSCULANT_G1);
    let mut fork = kinked_cubics();
    fork.push(placed(&[[0.0, 0.0], [1.0, 0.0], [2.0, -0.2], [3.0, -0.7]], -2.0, Point::zeros()));
    let listed = g1.clone().listing(&[joint(0, 1, 1, 0), joint(0, 1, 2, 0)]);
    assert_points_are_not_blamed(&fork, &listed.pin_whole(1).pin_whole(2));

    let towards = |slope: f64| Neighbour {
        side: 1,
        positions: vec![Point::zeros()],
        directions: vec![Point::new(1.0, slope, 0.0)],
        ..Neighbour::default()
    };
    assert_points_are_not_blamed(&fork[..1], &g1.beside(towards(0.03)).beside(towards(-0.03)));
}

#[test]
fn a_corner_between_pinned_patches_that_disagree_does_not_have_too_few_points() {
    assert_points_are_not_blamed(&creased_four(2.0), &Request::to(OSCULANT_G1).pin_whole(1).pin_whole(2));
}
