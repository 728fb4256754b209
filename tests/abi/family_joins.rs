//! Joins of pieces with shape parameters.

use std::f64::consts::{PI, TAU};

use osculant::ffi::*;
use serde_json::Value;

use crate::support::{
    Basis, Curve, Piece, Point, Random, Request, SHAPE_FAMILIES, Surface, VARIANTS, chain_joints, for_seeds, joint,
    largest_move, loop_joints, vectors,
};

/// Makes a published join, with the joint listed from either side.
fn reproduce<P: Piece>(case: &Value, read: fn(&Value) -> P, [a_side, b_side]: [usize; 2]) {
    let [beta1, beta2] = ["beta1", "beta2"].map(|key| vectors::number(&case[key]));
    let order = vectors::integer(&case["order"]) as u32;
    let fixed = |joint, beta1, beta2| OsculantJoint { flags: OSCULANT_JOINT_FIXED_BETA, beta1, beta2, ..joint };
    let mut joins = vec![
        (OSCULANT_G0, fixed(joint(0, a_side, 1, b_side), beta1, beta2)),
        (OSCULANT_G0, fixed(joint(1, b_side, 0, a_side), 1.0 / beta1, beta2 / beta1.powi(3))),
    ];
    if [beta1, beta2] == [1.0, 0.0] {
        joins.push((OSCULANT_C0, joint(0, a_side, 1, b_side)));
    }
    let mut expected = case["b"].clone();
    expected["points"] = case["b_after"].clone();
    for (kind, joint) in joins {
        let request = Request::to(kind + order).hold(0).pin_whole(0).listing(&[joint]);
        let answer = request.construct(&["a", "b"].map(|key| read(&case[key])));
        answer.assert_reached();
        let off = largest_move(&answer.pieces[1..], &[read(&expected)]);
        assert!(off <= 1e-9, "{joint:?} is off by {off} for {:?}", answer.input[1].bases());
    }
}

#[test]
fn the_published_joins_of_curves_are_reproduced() {
    vectors::cases("curve-joins").iter().for_each(|case| reproduce(case, vectors::curve, [1, 0]));
}

#[test]
fn the_published_joins_of_surfaces_are_reproduced() {
    for case in vectors::cases("surface-joins") {
        reproduce(&case, vectors::surface, ["a_side", "b_side"].map(|key| vectors::integer(&case[key])));
    }
}

#[test]
fn a_fixed_beta_holds_when_both_sides_move() {
    let (beta1, beta2) = (1.3, 0.4);
    let listed = OsculantJoint { flags: OSCULANT_JOINT_FIXED_BETA, beta1, beta2, ..joint(0, 1, 1, 0) };
    let pair = Random::new(1).chain(&[Basis::q_bezier(&[1.0, -0.5, 0.5, 0.0]), Basis::bezier(5)], 3, false, 0.02);
    let answer = Request::to(OSCULANT_G2).listing(&[listed]).reach(&pair);
    let (a, b) = (answer.pieces[0].derivatives(1.0, 2), answer.pieces[1].derivatives(0.0, 2));
    assert!((b[1] - a[1] * beta1).norm() + (b[2] - a[2] * beta1 * beta1 - a[1] * beta2).norm() < 1e-12);
    assert!(answer.pieces[0] != pair[0] && answer.pieces[1] != pair[1]);
}

fn eight_bases() -> [Basis; 8] {
    [
        Basis::bezier(3),
        Basis::q_bezier(&[1.0, -0.5, 0.5]),
        Basis::bezier_like(4, &[0.6]),
        Basis::c_bezier(&[1.0, 2.0, 0.5]),
        Basis::adjustable(1, 1, 0.7),
        Basis::clamped(3, &[0.0, 0.4, 1.0]),
        Basis::c_bezier(&[3.0; 5]),
        Basis::q_bezier(&[-1.0, 2.0, 1.0, 0.5]),
    ]
}

#[test]
fn a_closed_loop_of_eight_mixed_pieces_reaches_c1_and_g2() {
    for (dim, target) in [2, 3].into_iter().flat_map(|dim| [OSCULANT_C1, OSCULANT_G2].map(|target| (dim, target))) {
        let pieces = Random::new(2).chain(&eight_bases(), dim, true, 0.02);
        for variant in VARIANTS {
            let answer = Request::to(target).smooth(&variant.of(&pieces));
            assert_eq!(answer.counts(), [8, 0, 0]);
            answer.assert_exact();
            answer.assert_settled();
        }
    }
}

#[test]
fn random_chains_of_mixed_families_reach_every_target() {
    for_seeds(0..18, |random, seed| {
        let basis = |_| {
            let (family, degree) = (SHAPE_FAMILIES[random.below(4)], 3 + random.below(4));
            random.inner_shape_basis(family, degree)
        };
        let bases: Vec<Basis> = (0..5).map(basis).collect();
        let pieces = random.chain(&bases, 2 + seed % 2, seed % 3 == 0, 0.03);
        let joints = if seed % 3 == 0 { loop_joints(5) } else { chain_joints(5) };
        for target in [OSCULANT_C1, OSCULANT_C2, OSCULANT_G1, OSCULANT_G2] {
            println!("target {target:x}");
            Request::to(target).listing(&joints).smooth(&pieces).assert_exact();
        }
    });
}

#[test]
fn networks_of_mixed_families_reach_g1_and_g2() {
    let along_x = [Basis::q_bezier(&[0.5, -0.5, 0.5, 0.0, 0.3]), Basis::c_bezier(&[1.0; 5]), Basis::bezier(4)];
    let along_y = [Basis::bezier_like(5, &[0.4]), Basis::c_bezier(&[0.5, 1.0, 1.5, 1.0])];
    let network = Random::new(3).network(&along_x, &along_y, 0.005);
    for target in [OSCULANT_C1, OSCULANT_G1, OSCULANT_G2] {
        let answer = Request::to(target).max_degree(6).reach(&network);
        assert_eq!(answer.counts(), [7, 0, 0]);
        answer.assert_settled();
    }
}

#[test]
fn a_seam_between_different_families_along_it_is_closed_and_smoothed() {
    let shape = |left: f64| move |u: f64, v: f64| crate::support::networks::creased_hill(left + u, v, 2.0);
    let pair = [
        Surface::fitted(Basis::bezier(3), Basis::q_bezier(&[0.5, -0.3, 0.4]), shape(-1.0)),
        Surface::fitted(Basis::c_bezier(&[1.0; 4]), Basis::bezier(3), shape(0.0)),
    ];
    for target in [OSCULANT_G1, OSCULANT_G2] {
        let answer = Request::to(target).max_degree(5).listing(&chain_joints(2)).reach(&pair);
        answer.assert_faithful(1.0);
    }
}

#[test]
fn rows_with_parameters_of_their_own_keep_them() {
    let along = Basis::bezier_like(3, &[0.2]);
    let mut pair = Random::new(4).network(&[Basis::bezier(4), Basis::bezier(4)], &[along], 0.003);
    pair[0].v.params = vec![0.3, 0.25, 0.2, 0.22, 0.2];
    pair[1].v.params = vec![0.2, 0.18, 0.2, 0.1, 0.0];
    assert_eq!(Request::to(OSCULANT_G1).reach(&pair).counts(), [1, 0, 0]);
}

#[test]
fn adjustable_curves_join_to_the_smaller_k() {
    for k in 1..=6 {
        let bases = [Basis::adjustable(k, 1, 0.8), Basis::adjustable(k + 1, k, 0.5)];
        let points =
            |sign: f64| [[0.0, 0.0], [1.0, 0.1], [2.0, 0.5], [2.5, 1.5], [2.5, 3.0]].map(|[x, y]| [sign * x, y]);
        let pair = [Curve::new(bases[0].clone(), &points(-1.0)).reversed(), Curve::new(bases[1].clone(), &points(1.1))];
        let answer = Request::to(OSCULANT_G0 + k as u32).listing(&chain_joints(2)).smooth(&pair);
        answer.assert_exact();
        let (a, b) = (by_arc_length(&answer.pieces[0], 1.0, k), by_arc_length(&answer.pieces[1], 0.0, k));
        assert!(a.iter().zip(&b).all(|(a, b)| (a - b).norm() < 1e-8), "k = {k}: {a:?} and {b:?}");
        let (a, b) = (by_arc_length(&answer.pieces[0], 1.0, k + 1), by_arc_length(&answer.pieces[1], 0.0, k + 1));
        assert!((a[k] - b[k]).norm() > 1e-3, "the next derivative does differ");
        if k >= 3 {
            let beyond = Request::to(OSCULANT_G0 + k as u32 + 1).listing(&chain_joints(2));
            beyond.refusal(&pair).assert_is(OSCULANT_INVALID_ARGUMENT, &format!("to order {k}"));
        }
    }
}

/// Derivatives 1 to `order` with respect to arc length: each is the last one's, over the speed, as Taylor series.
fn by_arc_length(curve: &Curve, t: f64, order: usize) -> Vec<Point> {
    let factorial = |n: usize| (1..=n).product::<usize>() as f64;
    let mut series: Vec<Point> = curve.derivatives(t, order).iter().zip(0..).map(|(d, n)| d / factorial(n)).collect();
    let derived = |series: &[Point]| (1..series.len()).map(|n| series[n] * n as f64).collect::<Vec<_>>();
    let (velocity, mut speed) = (derived(&series), Vec::<f64>::new());
    for n in 0..order {
        let squared: f64 = (0..=n).map(|i| velocity[i].dot(&velocity[n - i])).sum();
        let known: f64 = (1..n).map(|i| speed[i] * speed[n - i]).sum();
        speed.push(if n == 0 { squared.sqrt() } else { (squared - known) / (2.0 * speed[0]) });
    }
    let next = |_| {
        series = derived(&series);
        for n in 0..series.len() {
            series[n] = (series[n] - (1..=n).map(|i| series[n - i] * speed[i]).sum::<Point>()) / speed[0];
        }
        series[0]
    };
    (0..order).map(next).collect()
}

#[test]
fn a_parameter_that_switches_a_point_off_is_reached_another_way_or_reported() {
    let edges = [
        Basis::q_bezier(&[-3.0, 0.0, 0.0]),
        Basis::q_bezier(&[0.0, -3.0, 0.0]),
        Basis::q_bezier(&[-4.0, -6.0, 0.0, 0.0]),
        Basis::bezier_like(2, &[-1.0]),
        Basis::bezier_like(2, &[1.0]),
        Basis::c_bezier(&[PI, 1.0]),
        Basis::c_bezier(&[TAU, 1.0, 1.0]),
        Basis::c_bezier(&[1.0, TAU, 1.0]),
        Basis::c_bezier(&[1.0, TAU, 1.0, 1.0]),
        Basis::adjustable(2, 1, 1.0),
    ];
    let before = Curve::bezier(&[[-3.0, 1.0], [-2.0, 0.2], [-1.0, 0.03], [0.0, 0.0]]);
    for basis in edges {
        let points: Vec<_> = (0..basis.count()).map(|i| [i as f64, 0.1 * (i * i) as f64]).collect();
        let pair = [before.clone(), Curve::new(basis.clone(), &points)];
        for target in [OSCULANT_C1, OSCULANT_C2, OSCULANT_G1, OSCULANT_G2] {
            println!("{basis:?}, target {target:x}");
            let request = Request::to(target).listing(&chain_joints(2));
            let answer = if target < OSCULANT_C0 { request.smooth(&pair) } else { request.construct(&pair) };
            assert!(target != OSCULANT_G1 || answer.status == OSCULANT_OK, "{}", answer.message);
            request.hold(0).pin_whole(0).construct(&pair);
        }
    }
}

#[test]
fn a_curve_beside_an_end_that_is_always_straight_straightens_for_g2() {
    let straight =
        Curve::new(Basis::adjustable(3, 2, 0.9), &[[0.0, 0.0], [1.0, 0.0], [2.0, 0.5], [3.0, 1.5], [3.0, 3.0]]);
    let pair = [Curve::bezier(&[[-3.0, 1.0], [-2.0, 0.2], [-1.0, 0.03], [0.0, 0.0]]), straight];
    Request::to(OSCULANT_G2).smooth(&pair).assert_exact();
    let report = Request::to(OSCULANT_G2).pin_whole(0).smooth(&pair).joints[0];
    assert!(report.outcome == OSCULANT_OUTCOME_UNREACHED && report.after.g_order == 1, "{report:?}");
}
