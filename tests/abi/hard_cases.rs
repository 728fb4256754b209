//! Degenerate and awkward input: each case is reached, or truly reported.

use std::f64::consts::{PI, TAU};

use osculant::ffi::*;

use crate::support::networks::{creased_pair, rounded_triacontahedron};
use crate::support::{
    Answer, Basis, Curve, Piece, Point, Random, Request, Surface, VARIANTS, chain_joints, for_seeds, joint,
    loop_joints, moved,
};

fn g2() -> Request {
    Request::to(OSCULANT_G2)
}

/// Reaches G2 with the joints listed and default options: as given, run backwards, in space, and far away.
#[track_caller]
fn reach_g2(curves: &[Curve], joints: &[OsculantJoint]) -> Answer<Curve> {
    let reach = |curves: &[Curve], joints: &[OsculantJoint]| {
        let answer = g2().listing(joints).smooth(curves);
        answer.assert_exact();
        answer.assert_settled();
        answer
    };
    let answer = reach(curves, joints);
    let backwards =
        |joint: &OsculantJoint| OsculantJoint { a_side: 1 - joint.a_side, b_side: 1 - joint.b_side, ..*joint };
    reach(&curves.iter().map(Curve::reversed).collect::<Vec<_>>(), &joints.iter().map(backwards).collect::<Vec<_>>());
    let (rotation, in_space) =
        (Random::new(1).rotation(), curves.iter().map(|curve| Curve { dim: 3, ..curve.clone() }));
    reach(&moved(&in_space.collect::<Vec<_>>(), |point| rotation * point * 1e-3), joints);
    reach(&crate::support::Variant::Far.of(curves), joints);
    answer
}

#[test]
fn a_curve_joined_to_itself() {
    let points = [[0.0, 0.0], [3.0, 0.2], [4.0, 3.0], [0.0, 5.0], [-2.0, 2.0], [-1.0, 0.1], [0.0, 0.0]];
    reach_g2(&[Curve::bezier(&points)], &loop_joints(1));
    assert_eq!(g2().with(|options| options.crease_angle = 0.2).reach(&[Curve::bezier(&points)]).counts(), [1, 0, 0]);
    let quintic = [[0.0, 0.0], [2.0, 0.3], [3.0, 3.0], [-3.0, 4.0], [-1.5, 0.2], [0.0, 0.0]];
    reach_g2(&[Curve::bezier(&quintic)], &loop_joints(1));
    // A cubic cannot close smoothly without a cusp.
    let cubic = [Curve::bezier(&[[0.0, 0.0], [3.0, 1.0], [-3.0, 1.0], [0.0, 0.0]])];
    assert_eq!(g2().listing(&loop_joints(1)).smooth(&cubic).counts(), [0, 0, 1]);
}

#[test]
fn a_loop_of_two_pieces() {
    let upper = Curve::bezier(&[[0.0, 0.0], [0.1, 1.0], [2.0, 1.5], [2.0, 0.0]]);
    reach_g2(&[upper.clone(), Curve::bezier(&[[2.0, 0.0], [2.1, -1.0], [0.0, -1.0], [0.0, 0.0]])], &loop_joints(2));
    let quartic = Curve::bezier(&[[2.0, 0.0], [2.2, -0.6], [1.0, -2.0], [-0.2, -0.5], [0.0, 0.0]]);
    reach_g2(&[upper, quartic], &loop_joints(2));
}

#[test]
fn a_handle_of_no_length_is_opened_to_a_sensible_length() {
    let next = Curve::bezier(&[[0.0, 0.0], [1.0, 0.0], [3.0, 1.0], [4.0, 3.0]]);
    let stalled = Curve::bezier(&[[-4.0, 2.0], [-2.0, 0.0], [0.0, 0.0], [0.0, 0.0]]);
    for pair in [
        [stalled.clone(), next.clone()],
        [Curve::bezier(&[[-4.0, 2.0], [-2.0, 0.3], [-1e-7, 1e-7], [0.0, 0.0]]), next.clone()],
        [Curve::bezier(&[[-4.0, 2.0], [-2.0, 0.3], [0.0, 0.0], [0.0, 0.0], [0.0, 0.0]]), next],
        [stalled, Curve::bezier(&[[0.0, 0.0], [0.0, 0.0], [3.0, 0.2], [4.0, 3.0]])],
    ] {
        let pieces = reach_g2(&pair, &chain_joints(2)).pieces;
        for (curve, end) in pieces.iter().zip([1.0, 0.0]) {
            let handle = curve.derivatives(end, 1)[1].norm() / curve.basis.degree as f64;
            assert!((0.2..2.0).contains(&handle), "a handle of {handle} in {pieces:?}");
        }
    }
}

#[test]
fn an_inflection_at_the_joint() {
    let before = Curve::bezier(&[[-3.0, 2.0], [-2.0, 0.5], [-1.0, 0.0], [0.0, 0.0]]);
    for after in [
        Curve::bezier(&[[0.0, 0.0], [2.0, 0.0], [3.0, -0.4], [4.0, -2.0]]),
        Curve::bezier(&[[0.0, 0.0], [1.0, 0.0], [2.0, -0.5], [3.0, -2.0]]),
        Curve::bezier(&[[0.0, 0.0], [1.0, 0.05], [2.0, 0.1], [3.0, -2.0]]),
    ] {
        reach_g2(&[before.clone(), after], &chain_joints(2));
    }
}

#[test]
fn a_cubic_between_two_lines() {
    let lines = [Curve::bezier(&[[-1.0, 0.0], [0.0, 0.0]]), Curve::bezier(&[[2.0, 2.0], [2.0, 5.0]])];
    for middle in [
        Curve::bezier(&[[0.0, 0.0], [1.1, 0.0], [2.0, 0.9], [2.0, 2.0]]),
        Curve::bezier(&[[0.0, 0.0], [0.6, 0.05], [1.9, 1.2], [2.0, 2.0]]),
        Curve::bezier(&[[0.0, 0.0], [0.7, 0.0], [1.3, 0.2], [1.8, 0.7], [2.0, 1.3], [2.0, 2.0]]),
    ] {
        let pieces = reach_g2(&[lines[0].clone(), middle, lines[1].clone()], &chain_joints(3)).pieces;
        assert!(pieces[0] == lines[0] && pieces[2] == lines[1]);
    }
}

#[test]
fn a_quadratic_between_two_lines_needs_a_higher_degree() {
    let corner = Curve::bezier(&[[0.0, 0.0], [2.0, 0.0], [2.0, 2.0]]);
    let pieces = [Curve::bezier(&[[-1.0, 0.0], [0.0, 0.0]]), corner, Curve::bezier(&[[2.0, 2.0], [2.0, 5.0]])];
    let answer = g2().smooth(&pieces);
    assert!(answer.reasons() == [OSCULANT_REASON_TOO_FEW_POINTS; 2] && answer.pieces == pieces, "{answer:?}");
    assert!(answer.message.contains("higher degree"));
    g2().max_degree(5).smooth(&pieces).assert_exact();
}

#[test]
fn pieces_that_differ_ten_thousand_times_in_length() {
    let long = Curve::bezier(&[[-3.0, 1.0], [-2.0, 0.2], [-1.0, 0.0], [0.0, 0.0]]);
    for (bend, scale) in [(0.3, 1e-4), (0.0, 1e-4), (-0.3, 1e-4), (0.3, 1e4)] {
        let short = Curve::bezier(&[[0.0, 0.0], [1.0, 0.03], [2.0, bend], [3.0, 1.0]]).mapped(|point| point * scale);
        let pair = [long.clone(), short];
        for target in [OSCULANT_G1, OSCULANT_G2] {
            assert_eq!(Request::to(target).reach(&pair).counts(), [1, 0, 0], "{bend}, {scale}");
        }
        // Equal speeds would leave nothing of the shorter one's shape.
        assert_eq!(Request::to(OSCULANT_C1).smooth(&pair).reasons(), [OSCULANT_REASON_WOULD_DAMAGE]);
    }
    let mut pair = creased_pair(3, 2.0);
    pair[1] = Surface::fitted(Basis::bezier(3), Basis::bezier(3), |u, v| pair[1].point(1e-4 * u, v));
    for target in [OSCULANT_G1, OSCULANT_G2] {
        assert_eq!(Request::to(target).reach(&pair).counts(), [1, 0, 0]);
        Request::to(target).pin_whole(1).reach(&pair);
    }
}

#[test]
fn a_piece_of_no_length_inside_a_chain() {
    let mut chain = Random::new(2).bezier_chain(4, 3, 2, 0.02);
    chain.insert(2, chain[2].mapped(|_| chain[2].points[0]));
    let listed = g2().listing(&chain_joints(5)).smooth(&chain);
    let (none, undefined) = (OSCULANT_REASON_NONE, OSCULANT_REASON_NO_NORMAL);
    assert_eq!(listed.reasons(), [none, undefined, undefined, none]);
    // Found, the pieces on either side of it meet each other.
    let found = g2().smooth(&chain);
    assert!(found.summary.reached == 3 && found.joints.iter().all(|report| report.after.gap == 0.0));
}

#[test]
fn a_duplicated_piece() {
    let mut chain = Random::new(3).bezier_chain(3, 3, 2, 0.02);
    chain.push(chain[1].clone());
    for variant in VARIANTS {
        let answer = g2().reach(&variant.of(&chain));
        assert_eq!(answer.counts(), [4, 0, 0]);
        answer.assert_settled();
    }
    let mut patches = Random::new(4).bezier_network([2, 1], 3, 0.01);
    patches.push(patches[1].clone());
    let answer = g2().max_degree(5).reach(&patches);
    assert!(answer.summary.reached == 2 && answer.joints.iter().all(|report| report.after.g_order >= 0));
}

#[test]
fn a_joint_listed_twice() {
    let pair = Random::new(5).bezier_chain(2, 3, 3, 0.02);
    g2().listing(&[joint(0, 1, 1, 0), joint(1, 0, 0, 1)]).smooth(&pair).assert_exact();
}

#[test]
fn three_curve_ends_at_one_point() {
    let arm = |x: f64, y: f64| Curve::bezier(&[[0.0, 0.0], [x, 0.05 * y], [2.0 * x, 0.4 * y], [3.0 * x, 2.0 * y]]);
    let fork = [arm(-1.0, 0.5), arm(1.0, 0.7), arm(1.0, -0.3)];
    assert_eq!(g2().reach(&fork).counts(), [2, 0, 0]);
    reach_g2(&fork, &[joint(0, 0, 1, 0), joint(0, 0, 2, 0)]);
    // The two branches leave the same way, so they cannot also run into each other.
    let mut fork = fork;
    fork[2].points[1] = fork[1].points[1];
    let answer = g2().listing(&[joint(0, 0, 1, 0), joint(0, 0, 2, 0), joint(1, 0, 2, 0)]).smooth(&fork);
    assert_eq!(answer.reasons(), [OSCULANT_REASON_NONE, OSCULANT_REASON_NONE, OSCULANT_REASON_WOULD_DAMAGE]);
}

#[test]
fn three_patches_on_one_edge() {
    let pair = creased_pair(3, 2.0);
    for (slope, expected) in [(1.0, [1, 2, 0]), (-0.06, [2, 1, 0])] {
        let third = pair[1].mapped(|point| point + Point::z() * point.x * slope);
        for variant in VARIANTS {
            let answer = g2().max_degree(5).reach(&variant.of(&[pair[0].clone(), pair[1].clone(), third.clone()]));
            assert!(answer.counts() == expected && answer.joints.iter().all(|report| report.after.g_order >= 0));
        }
    }
}

#[test]
fn creases_that_their_neighbours_flatten_cost_no_seam() {
    // The kinks lie on both sides of the crease angle, and at a corner of three, two smooth seams smooth the third.
    let answer = Request::to(OSCULANT_G1).max_degree(5).reach(&rounded_triacontahedron(3));
    let creases = answer.joints.iter().filter(|report| report.before.angle > 5f64.to_radians());
    assert_eq!((creases.count(), answer.counts()), (4, [60, 0, 0]));
    answer.assert_faithful(0.5);
    answer.assert_settled();
}

#[test]
fn a_nearly_flat_seam() {
    for height in [0.0, 1e-12, 1e-6, 1e-3, 1e-2] {
        let mut random = Random::new(6);
        let mut network = moved(&random.bezier_network([2, 2], 3, 0.0), |point| Point::new(point.x, point.y, 0.0));
        network.iter_mut().for_each(|patch| patch.points[1 + random.below(2)][1 + random.below(2)].z = height);
        let answer = g2().max_degree(5).reach(&network);
        assert!(answer.summary.max_deviation <= height && (height > 1e-5 || answer.pieces == network));
    }
}

#[test]
fn a_pole_where_collapsed_edges_meet() {
    let slice = |index: usize, tip: f64| {
        let shape = |u: f64, v: f64| {
            let (sin, cos) = (TAU * (index as f64 + v) / 5.0).sin_cos();
            let radius = u * (1.0 + 0.02 * u * (PI * v).sin());
            Point::new(radius * cos, radius * sin, -0.4 * u * u - tip * u)
        };
        Surface::fitted(Basis::bezier(3), Basis::bezier(4), shape)
    };
    for (target, tip) in [(OSCULANT_G1, 0.0), (OSCULANT_G2, 0.0), (OSCULANT_G1, 0.5), (OSCULANT_G2, 0.5)] {
        let dome: Vec<Surface> = (0..5).map(|index| slice(index, tip)).collect();
        let answer = Request::to(target).max_degree(5).reach(&dome);
        assert_eq!(answer.counts(), [5, 0, 0]);
        let pole = answer.pieces[0].points[0][0];
        assert!(answer.pieces.iter().flat_map(|patch| &patch.points[0]).all(|point| (point - pole).norm() < 1e-12));
        answer.assert_faithful(1.0);
    }
}

#[test]
fn a_mobius_band() {
    let patch = |index: usize| {
        let shape = |u: f64, v: f64| {
            let (angle, width) = (TAU * (index as f64 + u) / 6.0, 0.6 * (v - 0.5));
            let radius = 1.0 + width * (angle / 2.0).cos();
            Point::new(radius * angle.cos(), radius * angle.sin(), width * (angle / 2.0).sin())
        };
        Surface::fitted(Basis::bezier(3), Basis::bezier(2), shape)
    };
    let band: Vec<Surface> = (0..6).map(patch).collect();
    for variant in VARIANTS {
        let answer = g2().max_degree(5).reach(&variant.of(&band));
        assert_eq!(answer.counts(), [6, 0, 0]);
        answer.assert_faithful(0.5);
    }
}

#[test]
fn quadratic_outlines_as_in_truetype() {
    for_seeds(0..10, |random, _| {
        let count = 6 + random.below(8);
        let corner = |index: usize| {
            let (sin, cos) = (TAU * index as f64 / count as f64).sin_cos();
            Point::new(400.0 * cos, 600.0 * sin, 0.0) + random.point(2) * 20.0
        };
        let corners: Vec<Point> = (0..count).map(corner).collect();
        let node = |index: usize| corners[index % count].lerp(&corners[(index + 1) % count], 0.5).map(f64::round);
        let segment = |index: usize| {
            let points = vec![node(index), corners[(index + 1) % count], node(index + 1)];
            Curve { basis: Basis::bezier(2), dim: 2, points, weights: None }
        };
        let outline: Vec<Curve> = (0..count).map(segment).collect();
        // With its nodes held a quadratic has one free point for two joints.
        assert!(g2().smooth(&outline).relative_deviation() < 0.05);
        for request in [Request::to(OSCULANT_G1).hold(0), g2().hold(0), g2().max_degree(3)] {
            request.smooth(&outline).assert_exact();
        }
    });
}

#[test]
fn a_cusp_or_a_fold_that_is_listed_is_reported_and_left() {
    fn is_left<P: Piece>(piece: P) {
        let pair = [piece.clone(), piece.reoriented(1)];
        let answer = g2().listing(&chain_joints(2)).smooth(&pair);
        assert!(answer.reasons() == [OSCULANT_REASON_WOULD_DAMAGE] && answer.pieces == pair, "{:?}", answer.joints);
    }
    is_left(Curve::bezier(&[[-3.0, 1.0], [-2.0, 0.2], [-1.0, 0.0], [0.0, 0.0]]));
    is_left(creased_pair(3, 0.0).remove(0));
}

#[test]
fn sharp_corners_that_are_listed_are_rounded() {
    for degrees in [20f64, 60.0, 90.0, 120.0] {
        let turn = nalgebra::Rotation3::new(Point::z() * degrees.to_radians());
        let next = Curve::bezier(&[[0.0, 0.0], [1.2, 0.0], [2.0, 0.2], [3.0, 0.3]]).mapped(|point| turn * point);
        reach_g2(&[Curve::bezier(&[[-3.0, 0.3], [-2.0, 0.1], [-1.0, 0.0], [0.0, 0.0]]), next], &chain_joints(2));
    }
    for degrees in [20.0, 60.0] {
        g2().max_degree(5).listing(&chain_joints(2)).reach(&creased_pair(3, degrees));
    }
}

#[test]
fn pieces_that_are_all_one_point() {
    let point = Point::new(1.0, 2.0, 3.0);
    let curves = moved(&Random::new(7).bezier_chain(2, 3, 3, 0.0), |_| point);
    let patches = moved(&creased_pair(3, 0.0), |_| point);
    assert_eq!(g2().listing(&chain_joints(2)).smooth(&curves).reasons(), [OSCULANT_REASON_NO_NORMAL]);
    assert_eq!(g2().listing(&chain_joints(2)).smooth(&patches).reasons(), [OSCULANT_REASON_NO_NORMAL]);
    assert!(g2().smooth(&curves).pieces == curves && g2().smooth(&patches).pieces == patches);
}
