//! Goals that cannot all be met: the others keep theirs, and nothing is wrecked in the attempt.

use osculant::ffi::*;

use crate::support::{Answer, Basis, Curve, Piece, Point, Random, Request, Surface, bending, chain_joints, for_seeds};

fn orders<P: Piece>(answer: &Answer<P>) -> Vec<i32> {
    answer.joints.iter().map(|report| report.after.g_order).collect()
}

#[test]
fn pinned_patches_that_disagree_cost_only_the_seams_round_them() {
    for (seed, pinned) in [(1, [5, 6]), (2, [5, 10]), (3, [0, 1])] {
        let network = Random::new(seed).bezier_network([4, 4], 3, 0.005);
        for target in [OSCULANT_G1, OSCULANT_G2] {
            let answer = Request::to(target).pin_whole(pinned[0]).pin_whole(pinned[1]).smooth(&network);
            assert!(answer.summary.reached >= 18, "{pinned:?}: {:?}", orders(&answer));
            assert!(answer.relative_deviation() < 0.015, "{pinned:?}: {}", answer.relative_deviation());
        }
    }
}

#[test]
fn a_sharp_kink_between_pinned_patches_costs_only_the_seams_that_end_at_it() {
    for_seeds(0..6, |random, _| {
        let network = random.bezier_network([4, 4], 3, 0.012);
        let answer = Request::to(OSCULANT_G1).max_degree(5).pin_whole(5).pin_whole(6).smooth(&network);
        let is_near = |piece: u32| [1, 2, 5, 6, 9, 10].contains(&piece);
        let mut far = answer.joints.iter().filter(|report| !is_near(report.joint.a) || !is_near(report.joint.b));
        assert!(far.all(|report| report.outcome != OSCULANT_OUTCOME_UNREACHED), "{:?}", orders(&answer));
    });
}

#[test]
fn a_held_border_does_not_cost_the_inner_seams_their_target() {
    let network = Random::new(4).bezier_network([3, 3], 3, 0.005);
    for target in [OSCULANT_G1, OSCULANT_G2] {
        let answer = Request::to(target).max_degree(5).hold(OSCULANT_HOLD_ENDS | OSCULANT_HOLD_BORDER).smooth(&network);
        let mut inner = answer.joints.iter().filter(|report| report.joint.a == 4 || report.joint.b == 4);
        assert!(inner.all(|report| report.outcome == OSCULANT_OUTCOME_REACHED), "{:?}", orders(&answer));
        assert!(answer.reasons().contains(&OSCULANT_REASON_PINNED));
    }
}

#[test]
fn a_hold_is_not_mistaken_for_the_deviation_limit() {
    let pair = Random::new(5).bezier_network([2, 1], 3, 0.02);
    let request = Request::to(OSCULANT_G1).hold(OSCULANT_HOLD_ENDS | OSCULANT_HOLD_SEAMS | OSCULANT_HOLD_BORDER);
    for limit in [0.0, 0.002, 0.02] {
        let answer = request.clone().with(|options| options.max_deviation = limit).smooth(&pair);
        assert_eq!(answer.reasons(), [OSCULANT_REASON_PINNED]);
    }
}

#[test]
fn curves_that_miss_g2_still_reach_g1() {
    for_seeds(0..20, |random, seed| {
        let quadratics = random.bezier_chain(7, 2, 2 + seed % 2, 0.02);
        let [tangent, curved] =
            [OSCULANT_G1, OSCULANT_G2].map(|target| Request::to(target).listing(&chain_joints(7)).smooth(&quadratics));
        assert!(tangent.status == OSCULANT_OK && orders(&curved).iter().all(|&order| order >= 1));
    });
}

#[test]
fn parabolas_in_an_s_are_raised_and_not_flattened() {
    let sides = [[[-2.0, 1.0], [-1.0, 0.0], [0.0, 0.0]], [[0.0, 0.0], [1.0, 0.0], [2.0, -1.0]]];
    let answer = Request::to(OSCULANT_G2).max_degree(5).reach(&sides.map(|points| Curve::bezier(&points)));
    assert!(answer.relative_deviation() < 0.005, "{:?}", answer.pieces);
}

#[test]
fn a_kink_that_adds_to_a_gentle_curvature_is_no_ripple() {
    for (turn, degrees) in [0.03, 0.1, 0.3, 0.6].into_iter().flat_map(|turn| [0.5, 1.0, 2.0].map(|kink| (turn, kink))) {
        let patch = |start: f64, slope: f64| {
            let point = |x: f64, y: f64| Point::new(x, y, -turn / 2.0 * x * x - slope * x);
            Surface::fitted(Basis::bezier(3), Basis::bezier(3), |u, v| point(start + u, v))
        };
        let kink = f64::to_radians(degrees);
        let pair = [patch(-1.0, 0.0), patch(0.0, kink.tan())];
        for request in [Request::to(OSCULANT_G1), Request::to(OSCULANT_G1).pin_whole(0)] {
            let answer = request.max_degree(5).max_new_knots(8).reach(&pair);
            // No more than if each patch had to turn by the whole kink more.
            assert!(bending(&answer.pieces) <= (1.0 + kink / turn).powi(2) * 1.1 * bending(&pair), "{turn} {degrees}");
            assert_eq!(answer.summary.points_after, 32);
        }
        Request::to(OSCULANT_G2).pin_whole(0).reach(&pair);
    }
}

#[test]
fn a_flat_patch_takes_on_the_curvature_of_a_pinned_one() {
    let patch = |start: f64, turn: f64| {
        Surface::fitted(Basis::bezier(3), Basis::bezier(3), |u, v| Point::new(start + u, v, turn * (start + u).powi(2)))
    };
    Request::to(OSCULANT_G2).pin_whole(0).reach(&[patch(-1.0, 0.2), patch(0.0, 0.0)]);
}

#[test]
fn corners_that_meet_stay_while_the_gap_between_them_closes() {
    let patch = |start: f64, knot: f64| {
        let shape = |u: f64, v: f64| Point::new(start + u, v, 0.1 * (3.0 * v).sin() + 0.01 * (start + u).abs());
        let mut patch = Surface::fitted(Basis::bezier(3), Basis::clamped(3, &[0.0, knot, 1.0]), shape);
        [0, 3]
            .into_iter()
            .for_each(|i| [0, 4].into_iter().for_each(|j| patch.points[i][j] = shape(i as f64 / 3.0, j as f64 / 4.0)));
        patch
    };
    let pair = [patch(-1.0, 0.3), patch(0.0, 0.6)];
    let answer = Request::to(OSCULANT_G1).with(|options| options.join_distance = 0.01).reach(&pair);
    let corners = |patch: &Surface| [0, 3].map(|i| [0, 4].map(|j| patch.points[i][j]));
    assert!(answer.joints[0].before.g_order < 0 && pair.iter().map(corners).eq(answer.pieces.iter().map(corners)));
}
