//! More freedom never gives less: a higher degree, more knots or fairness loses no joint.

use osculant::ffi::*;

use crate::support::parts::{extruded, lines_and_arcs, rounded_rectangle, strip_between, tool_path};
use crate::support::{Piece, Random, Request, for_each, for_seeds};

/// `max_degree`, `max_new_knots` and `fairness`.
type Freedom = (u32, u32, f64);

const FREEDOMS: [Freedom; 7] =
    [(0, 0, 0.0), (0, 0, 1.0), (5, 0, 0.0), (0, 2, 0.0), (7, 0, 0.0), (5, 6, 0.0), (5, 6, 10.0)];

/// Fails if a joint that is reached with some freedom is not with as much or more of every kind.
#[track_caller]
fn assert_no_joint_is_lost<P: Piece>(pieces: &[P], request: &Request) {
    let answers = FREEDOMS.map(|(degree, knots, fairness)| {
        request.clone().max_degree(degree).max_new_knots(knots).fairness(fairness).unjudged(pieces).joints
    });
    for (less, with_less) in FREEDOMS.iter().zip(&answers) {
        let is_more = |more: &Freedom| more.0 >= less.0 && more.1 >= less.1 && more.2 >= less.2;
        for (more, with_more) in FREEDOMS.iter().zip(&answers).filter(|(more, _)| is_more(more)) {
            assert_eq!(with_less.len(), with_more.len());
            for (old, new) in with_less.iter().zip(with_more) {
                let is_lost = old.outcome == OSCULANT_OUTCOME_REACHED && new.outcome == OSCULANT_OUTCOME_UNREACHED;
                assert!(!is_lost, "{less:?} reaches a joint that {more:?} does not: {new:?}");
            }
        }
    }
}

#[test]
fn on_tight_chains() {
    for_seeds(0..60, |random, _| {
        let (chain, request) = random.tight_chain();
        assert_no_joint_is_lost(&chain, &request);
    });
}

/// Few chains need the solver's second run, with less freedom. These lose a joint without it.
#[test]
fn where_more_control_points_tip_the_balance() {
    for_each([104, 111, 180, 360, 398], |&seed| {
        let (chain, request) = Random::new(seed).tight_chain();
        assert_no_joint_is_lost(&chain, &request);
    });
}

#[test]
fn on_tight_networks() {
    for_seeds(0..12, |random, _| {
        let (network, request) = random.tight_network();
        assert_no_joint_is_lost(&network, &request);
    });
}

#[test]
fn on_ordinary_parts_within_a_limit() {
    for_each([0.0, 0.1, 0.01], |&limit| {
        let request = Request::to(OSCULANT_G2).max_deviation(limit);
        assert_no_joint_is_lost(&tool_path(&[2.0, 0.2, 2.0, 2.0], 4.0), &request);
        assert_no_joint_is_lost(&lines_and_arcs(&[10.0, 6.0, 10.0], &[(2.0, 90.0), (3.0, -45.0)]), &request);
        assert_no_joint_is_lost(&strip_between(0.3, 0.015, 0.0), &request);
        let tube: Vec<_> = rounded_rectangle([8.0, 5.0]).iter().map(|curve| extruded(curve, 6.0)).collect();
        assert_no_joint_is_lost(&tube[..4], &request);
    });
}
