//! Failure stays local, and is explained.

use osculant::ffi::*;

use crate::support::networks::creased_pair;
use crate::support::{Curve, Piece, Point, Random, Request, Side, advice, angle, chain_joints, for_seeds};

fn one_pinned_joint_costs_no_other<P: Piece>(five: &[P]) {
    let answer = Request::to(OSCULANT_G2).pin_whole(1).pin_whole(2).smooth(five);
    let none = OSCULANT_REASON_NONE;
    assert_eq!((answer.status, answer.reasons()), (OSCULANT_UNREACHED, vec![none, OSCULANT_REASON_PINNED, none, none]));
    assert!(answer.message.starts_with("1 of 4 joints") && answer.message.ends_with(advice(&answer.joints[1])));
    assert!(advice(&answer.joints[1]).contains("pinned"));
}

#[test]
fn an_impossible_joint_does_not_cost_the_others_their_target() {
    let mut random = Random::new(1);
    one_pinned_joint_costs_no_other(&random.bezier_chain(5, 3, 2, 0.02));
    one_pinned_joint_costs_no_other(&random.bezier_network([5, 1], 5, 0.005));
}

#[test]
fn pinned_handles_cost_only_their_own_joint() {
    let chain = Random::new(2).bezier_chain(5, 3, 2, 0.02);
    let answer = Request::to(OSCULANT_G2).pin(1, 2).pin(2, 1).smooth(&chain);
    let none = OSCULANT_REASON_NONE;
    assert_eq!(answer.reasons(), [none, OSCULANT_REASON_PINNED, none, none]);
}

#[test]
fn a_seam_that_is_pinned_inside_a_network_costs_only_itself() {
    let mut network = Random::new(3).bezier_network([3, 3], 5, 0.0);
    network.iter_mut().for_each(|patch| patch.points[1][1].z += 0.002);
    network[4].points[1][3].z += 0.01;
    // The three points across the middle of the seam between patches 1 and 4 that hold its kink.
    let pin_row = |request: Request, (piece, row): (u32, u32)| (0..6).fold(request, |r, j| r.pin(piece, 6 * row + j));
    network[4].points[1][1].z -= 0.002;
    let request = [(1, 4), (1, 5), (4, 1)].into_iter().fold(Request::to(OSCULANT_G1), pin_row);
    let answer = request.smooth(&network);
    assert!(
        answer.counts() == [11, 0, 1] && answer.reasons().contains(&OSCULANT_REASON_PINNED),
        "{:?}",
        answer.reasons()
    );
}

#[test]
fn two_lines_at_an_angle_have_too_few_points() {
    let lines = [Curve::bezier(&[[-1.0, 0.0], [0.0, 0.0]]), Curve::bezier(&[[0.0, 0.0], [1.0, 0.05]])];
    let answer = Request::to(OSCULANT_G1).smooth(&lines);
    assert!(answer.reasons() == [OSCULANT_REASON_TOO_FEW_POINTS] && answer.message.contains("higher degree"));
    Request::to(OSCULANT_G1).max_degree(2).reach(&lines);
    Request::to(OSCULANT_G1).hold(0).reach(&lines);
}

#[test]
fn a_joint_that_cannot_have_its_target_gets_the_orders_below_it() {
    let bent = Curve::bezier(&[[-2.0, 1.0], [-1.0, 0.0], [0.0, 0.0]]);
    let pair = [bent, Curve::bezier(&[[0.0, 0.0], [1.0, 0.05], [2.0, 0.0]])];
    let report = Request::to(OSCULANT_G2).pin_whole(0).smooth(&pair).joints[0];
    assert!(report.outcome == OSCULANT_OUTCOME_UNREACHED && report.after.g_order == 1, "{report:?}");
}

#[test]
fn the_report_says_where_a_seam_is_worst() {
    let mut pair = creased_pair(3, 0.0);
    pair[1].points[1][2].z += 0.02;
    let answer = Request::to(OSCULANT_G1).pin_whole(0).pin_whole(1).smooth(&pair);
    let OsculantJointReport { worst_at: [_, along, _], worst_point, after, .. } = answer.joints[0];
    let (a, b) = (Side::whole(&pair[0], 1).crossing(along, true), Side::whole(&pair[1], 0).crossing(along, false));
    assert!((along - 2.0 / 3.0).abs() < 0.01 && (angle(a.terms[1], b.terms[1]) - after.angle).abs() < 1e-12);
    assert!((Point::from(worst_point) - a.terms[0]).norm() < 1e-12);
}

#[test]
fn a_corner_has_a_reason_only_if_it_stays_open() {
    let lines = [[[-1.0, 0.0], [0.0, 0.0]], [[0.0, 0.001], [0.0, 1.0]]].map(|ends| Curve::bezier(&ends));
    for (target, if_open) in [(OSCULANT_G0, OSCULANT_OUTCOME_UNREACHED), (OSCULANT_G2, OSCULANT_OUTCOME_CORNER)] {
        let request = Request::to(target).with(|options| options.join_distance = 0.01);
        let [closed, open] =
            [request.clone(), request.pin_whole(0).pin_whole(1)].map(|own| own.smooth(&lines).joints[0]);
        assert_eq!((closed.after.gap, closed.reason), (0.0, OSCULANT_REASON_NONE));
        assert_eq!((open.outcome, open.reason), (if_open, OSCULANT_REASON_PINNED));
    }
}

#[test]
fn a_gap_that_is_not_listed_does_not_widen_under_a_loose_tolerance() {
    for_seeds(0..20, |random, _| {
        let mut chain = random.bezier_chain(4, 2, 2, 0.1);
        chain.iter_mut().for_each(|curve| curve.points[0] += random.point(2) * 0.01);
        let request = Request::to(OSCULANT_G2).hold(0).with(|options| {
            (options.gap_tolerance, options.join_distance) = (0.001, 0.05);
        });
        let smoothed = request.clone().listing(&chain_joints(4)[1..2]).smooth(&chain).pieces;
        for piece in [0, 2] {
            let gap = |chain: &[Curve]| (chain[piece].point(1.0) - chain[piece + 1].point(0.0)).norm();
            let [before, after] = [gap(&chain), gap(&smoothed)];
            assert!(after <= (before + 0.002 * 0.001).max(0.001), "a gap of {before} is now {after}");
        }
    });
}
