//! Finding the joints and the seams of a model.

use osculant::ffi::*;

use crate::support::networks::{creased_pair, rounded_cube, rounded_triacontahedron};
use crate::support::{Basis, Curve, Piece, Random, Request, VARIANTS, chain_joints, diagonal};

fn found<P: Piece>(pieces: &[P]) -> usize {
    Request::to(OSCULANT_G2).analyze(pieces).summary.joint_count
}

fn line(from: [f64; 2], to: [f64; 2]) -> Curve {
    Curve::bezier(&[from, to])
}

#[test]
fn joints_are_found_in_any_order_and_direction() {
    let mut random = Random::new(1);
    let cubics = vec![Basis::bezier(3); 7];
    for variant in VARIANTS {
        assert_eq!(found(&variant.of(&random.chain(&cubics, 3, false, 0.02))), 6);
        assert_eq!(found(&variant.of(&random.chain(&cubics, 2, true, 0.02))), 7);
        assert_eq!(found(&variant.of(&random.bezier_network([4, 3], 3, 0.02))), 17);
        assert_eq!(found(&variant.of(&rounded_cube(4))), 12);
        assert_eq!(found(&variant.of(&rounded_triacontahedron(3))), 60);
    }
}

#[test]
fn a_chain_is_reported_in_the_direction_that_it_runs() {
    let answer = Request::to(OSCULANT_G1).analyze(&Random::new(2).bezier_chain(4, 3, 2, 0.02));
    let expected = chain_joints(4).into_iter().map(|joint| OsculantJoint { target: OSCULANT_G1, ..joint });
    assert!(answer.joints.iter().map(|report| report.joint).eq(expected));
}

#[test]
fn ends_meet_within_the_join_distance() {
    let pair = |gap: f64| [line([-1.0, 0.0], [0.0, 0.0]), line([gap, 0.0], [1.0, 0.0])];
    assert_eq!([found(&pair(1.9e-5)), found(&pair(2.1e-5))], [1, 0]);
    let request = Request::to(OSCULANT_G2).with(|options| options.join_distance = 0.1);
    assert_eq!([0.09, 0.11].map(|gap| request.analyze(&pair(gap)).summary.joint_count), [1, 0]);
}

#[test]
fn edges_meet_only_if_all_of_them_does() {
    let mut pair = creased_pair(3, 0.0);
    let reach = 1e-5 * diagonal(&pair);
    pair[1].points[0].iter_mut().for_each(|point| point.z += 0.9 * reach);
    assert_eq!(found(&pair), 1);
    // The ends and the middle still meet.
    pair[1].points[0][1].z += 10.0 * reach;
    pair[1].points[0][2].z -= 10.0 * reach;
    assert_eq!(found(&pair), 0);
}

#[test]
fn patches_that_touch_at_a_corner_have_no_seam() {
    let network = Random::new(3).bezier_network([2, 2], 3, 0.02);
    assert_eq!(found(&[network[0].clone(), network[3].clone()]), 0);
}

#[test]
fn a_found_joint_above_the_crease_angle_is_a_corner_and_a_listed_one_is_not() {
    let counts = |request: Request, degrees: f64| request.analyze(&creased_pair(3, degrees)).counts();
    let request = || Request::to(OSCULANT_G1);
    assert_eq!(counts(request(), 4.9), [0, 0, 1]);
    assert_eq!(counts(request(), 5.1), [0, 1, 0]);
    assert_eq!(counts(request().with(|options| options.crease_angle = 0.2), 5.1), [0, 0, 1]);
    assert_eq!(counts(request().listing(&chain_joints(2)), 30.0), [0, 0, 1]);
}

#[test]
fn where_curves_cross_the_straightest_are_paired() {
    let arms = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.01], [0.01, -1.0]].map(|end| line([0.0, 0.0], end));
    let answer = Request::to(OSCULANT_G1).analyze(&arms);
    let gentle = answer.joints.iter().filter(|report| report.outcome != OSCULANT_OUTCOME_CORNER);
    assert!(gentle.map(|report| [report.joint.a, report.joint.b]).eq([[0, 2], [1, 3]]), "{:?}", answer.joints);
}

#[test]
fn a_list_of_no_joints_is_not_a_request_to_find_them() {
    let chain = Random::new(4).bezier_chain(3, 3, 2, 0.02);
    let answer = Request::to(OSCULANT_G2).listing(&[]).reach(&chain);
    assert!(answer.joints.is_empty() && answer.pieces == chain);
}

/// Comparing all pairs would take five billion comparisons.
#[test]
fn fifty_thousand_pieces_are_matched() {
    let point = |index: usize| [(index / 2) as f64, (index.div_ceil(2) % 2) as f64];
    let mut lines: Vec<Curve> = (0..50_000).map(|index| line(point(index), point(index + 1))).collect();
    Random::new(5).shuffle(&mut lines);
    let (outcome, result) = Request::to(OSCULANT_G1).send(Curve::ANALYZE, &lines);
    assert_eq!((outcome, result.summary().corners), (Ok(()), 49_999));
}
