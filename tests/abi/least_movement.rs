//! Least movement: pairs, chains, loops and networks of Bézier pieces.

use osculant::ffi::*;

use crate::support::networks::{creased_pair, rounded_cube, rounded_triacontahedron};
use crate::support::{
    Basis, Curve, Piece, Point, Random, Request, Surface, VARIANTS, chain_joints, joint, largest_move, squared_moves,
    vectors,
};

const TARGETS: [u32; 6] = [OSCULANT_C0, OSCULANT_C1, OSCULANT_C2, OSCULANT_G0, OSCULANT_G1, OSCULANT_G2];

#[test]
fn the_reference_minima_are_met_whichever_way_the_curves_run() {
    let targets = [("C1", OSCULANT_C1), ("C2", OSCULANT_C2), ("G1", OSCULANT_G1), ("G2", OSCULANT_G2)];
    for case in vectors::cases("least-movement") {
        for ((name, target), bits) in targets.into_iter().flat_map(|target| (0..8).map(move |bits| (target, bits))) {
            let (a_turn, b_turn) = (bits & 1, bits >> 1 & 1);
            let pair = [vectors::curve(&case["a"]).reoriented(a_turn), vectors::curve(&case["b"]).reoriented(b_turn)];
            let listed = if bits < 4 { joint(0, 1 - a_turn, 1, b_turn) } else { joint(1, b_turn, 0, 1 - a_turn) };
            let answer = Request::to(target).listing(&[listed]).smooth(&pair);
            answer.assert_exact();
            let (found, least) =
                (squared_moves(&pair, &answer.pieces), vectors::number(&case["sum_of_squared_moves"][name]));
            assert!((found / least - 1.0).abs() <= 1e-6, "{name}, way {bits}: {found} for {least}");
        }
    }
}

#[test]
fn chains_and_loops_reach_every_target_to_rounding_error() {
    let mut random = Random::new(1);
    for (target, closed) in TARGETS.into_iter().flat_map(|target| [(target, false), (target, true)]) {
        for (dim, degrees) in [(2, [3; 6]), (3, [3, 5, 4, 7, 3, 4]), (3, [25, 4, 32, 9, 12, 5])] {
            let chain = random.chain(&degrees.map(Basis::bezier), dim, closed, 0.02);
            let answer = Request::to(target).smooth(&chain);
            assert_eq!(answer.counts(), [5 + usize::from(closed), 0, 0]);
            answer.assert_exact();
            answer.assert_settled();
            let ends = |curve: &Curve| [curve.points[0], curve.points[curve.basis.degree]];
            assert!(chain.iter().map(ends).eq(answer.pieces.iter().map(ends)), "the ends are held");
        }
    }
}

#[test]
fn a_loop_moves_alike_wherever_it_starts() {
    let mut random = Random::new(11);
    for (count, degree, dim) in [(2, 5, 3), (3, 4, 3), (7, 3, 2), (7, 3, 3), (300, 3, 3)] {
        let chain = random.chain(&vec![Basis::bezier(degree); count], dim, true, 0.1 / count as f64);
        for target in [OSCULANT_G1, OSCULANT_G2] {
            let request = || Request::to(target).with(|options| options.crease_angle = 1.5);
            let answer = request().smooth(&chain);
            assert_eq!(answer.counts(), [count, 0, 0]);
            answer.assert_exact();
            // The joint that closes the loop is treated apart from the others, but must not come out so.
            let mut turned = chain.clone();
            turned.rotate_left(count / 2);
            let moves = squared_moves(&chain, &answer.pieces);
            assert_same_shape(&turned, &request().reach(&turned).pieces, moves);
        }
    }
}

#[test]
fn curves_are_exact_whatever_the_tolerances() {
    let loose = Request::to(OSCULANT_G2).with(|options| {
        (options.gap_tolerance, options.angle_tolerance, options.curvature_tolerance) = (1e-3, 0.5, 1.0);
    });
    let mut chain = Random::new(2).bezier_chain(3, 3, 2, 0.01);
    chain[1].points[0].y += 1e-4;
    loose.smooth(&chain).assert_exact();
}

#[test]
fn the_result_does_not_depend_on_how_a_chain_is_told() {
    let chain = Random::new(3).chain(&[3, 4, 3, 5, 3].map(Basis::bezier), 3, true, 0.02);
    for target in [OSCULANT_C2, OSCULANT_G1, OSCULANT_G2] {
        let expected = Request::to(target).reach(&chain).pieces;
        for variant in VARIANTS {
            let answer = Request::to(target).smooth(&variant.of(&chain));
            answer.assert_exact();
            assert_same_shape(
                &answer.input,
                &answer.pieces,
                squared_moves(&chain, &expected) * variant.scale().powi(2),
            );
        }
    }
}

#[track_caller]
fn assert_same_shape(before: &[Curve], after: &[Curve], expected_moves: f64) {
    let ratio = squared_moves(before, after) / expected_moves;
    assert!((ratio - 1.0).abs() < 1e-5, "the squared moves are {ratio} times those expected");
}

#[test]
fn a_gap_is_closed_at_its_middle_or_at_the_side_that_is_pinned() {
    let pair = [Curve::bezier(&[[-1.0, 0.0], [0.0, 0.0]]), Curve::bezier(&[[0.0, 0.5], [1.0, 1.0]])];
    let node = |request: Request| {
        let pieces = request.listing(&chain_joints(2)).reach(&pair).pieces;
        assert_eq!(pieces[0].points[1], pieces[1].points[0]);
        pieces[0].points[1].y
    };
    let request = || Request::to(OSCULANT_G0);
    assert_eq!([node(request()), node(request().pin(0, 1)), node(request().pin_whole(1))], [0.25, 0.0, 0.5]);
}

#[test]
fn small_gaps_are_closed_and_corners_stay_corners() {
    let mut random = Random::new(4);
    let mut chain = random.bezier_chain(4, 3, 2, 0.01);
    chain[2].points[1].x += 0.2;
    let chain = crate::support::moved(&chain, |point| point + random.point(2) * 3e-6);
    let answer = Request::to(OSCULANT_G2).smooth(&chain);
    answer.assert_exact();
    assert!(answer.counts() == [2, 1, 0] && answer.joints.iter().all(|report| report.after.gap == 0.0));

    let mut network = random.bezier_network([3, 2], 5, 0.002);
    // The last column is bent up.
    network[4..].iter_mut().for_each(|patch| *patch = patch.mapped(|p| p + Point::z() * (p.x - 0.5).max(0.0).round()));
    let network = crate::support::moved(&network, |point| point + random.point(3) * 3e-6);
    let answer = Request::to(OSCULANT_G1).reach(&network);
    assert!(answer.joints.len() == 7 && answer.joints.iter().all(|report| report.after.g_order >= 0));
}

#[test]
fn what_is_smooth_and_need_not_move_keeps_every_bit() {
    let mut random = Random::new(5);
    let mut chain = Request::to(OSCULANT_G2).reach(&random.bezier_chain(6, 5, 3, 0.02)).pieces;
    chain[0].points[4].z += 0.003;
    let answer = Request::to(OSCULANT_G2).reach(&chain);
    assert!(answer.pieces[1] != chain[1] && answer.pieces[2..] == chain[2..]);

    let mut strip = random.bezier_network([5, 1], 5, 0.0);
    strip[0].points[4][2].z += 0.005;
    let answer = Request::to(OSCULANT_G2).max_degree(7).reach(&strip);
    assert!(answer.pieces[1] != strip[1] && answer.pieces[2..] == strip[2..]);

    let within_tolerance = creased_pair(3, 0.04);
    assert_eq!(Request::to(OSCULANT_G2).reach(&within_tolerance).pieces, within_tolerance);
}

#[test]
fn a_joint_that_is_not_listed_stays_as_smooth_as_it_was() {
    let mut random = Random::new(6);
    let mut chain = Request::to(OSCULANT_G2).reach(&random.bezier_chain(3, 3, 2, 0.02)).pieces;
    chain[0].points[2].y += 0.01;
    let answer = Request::to(OSCULANT_G2).listing(&chain_joints(2)).reach(&chain);
    assert_eq!(Request::to(OSCULANT_G2).analyze(&answer.pieces).counts(), [2, 0, 0]);

    let mut network = random.bezier_network([2, 2], 5, 0.0);
    network[0].points[4][1].z += 0.005;
    let answer = Request::to(OSCULANT_G2).listing(&[joint(0, 1, 2, 0)]).reach(&network);
    assert_eq!(Request::to(OSCULANT_G2).analyze(&answer.pieces).counts(), [4, 0, 0]);
}

#[test]
fn degrees_rise_only_where_they_must_and_may() {
    let quadratic = Curve::bezier(&[[0.0, 0.0], [1.0, 0.02], [2.0, 0.5]]);
    let pieces = [Curve::bezier(&[[-2.0, 1.0], [-1.0, 0.0], [0.0, 0.0]]), quadratic];
    let request = || Request::to(OSCULANT_G2).pin_whole(0).with(|options| options.keep_far_ends = OSCULANT_G1);
    assert_eq!(request().smooth(&pieces).counts(), [0, 0, 1]);
    let answer = request().max_degree(9).smooth(&pieces);
    answer.assert_exact();
    assert!((3..=4).contains(&answer.pieces[1].basis.degree));

    let roomy = Random::new(7).bezier_chain(3, 5, 2, 0.02);
    let summary = Request::to(OSCULANT_G2).max_degree(9).reach(&roomy).summary;
    assert_eq!(summary.points_after, summary.points_before);
}

#[test]
fn networks_reach_every_target() {
    let mut random = Random::new(8);
    for target in TARGETS {
        let answer = Request::to(target).max_degree(5).reach(&random.bezier_network([3, 3], 3, 0.005));
        assert_eq!(answer.counts(), [12, 0, 0]);
        answer.assert_faithful(0.2);
        answer.assert_settled();
    }
}

#[test]
fn a_pair_of_patches_moves_alike_in_every_orientation() {
    let pair = Random::new(9).network(&[Basis::bezier(3), Basis::bezier(4)], &[Basis::bezier(3)], 0.01);
    for (target, tolerance) in [(OSCULANT_C2, 1e-7), (OSCULANT_G1, 0.05), (OSCULANT_G2, 0.05)] {
        let expected = Request::to(target).reach(&pair);
        for bits in (0..64).step_by(5) {
            let turn = |pair: &[Surface]| [pair[1].reoriented(bits % 8), pair[0].reoriented(bits / 8)];
            let pieces = Request::to(target).reach(&turn(&pair)).pieces;
            let off = largest_move(&pieces, &turn(&expected.pieces)) / expected.summary.max_move;
            assert!(off <= tolerance, "{target:x} in orientation {bits} is off by {off:e} of the largest move");
        }
    }
}

fn closed_surface_reaches_g1_and_g2(patches: &[Surface]) {
    for (target, variant) in [OSCULANT_G1, OSCULANT_G2].into_iter().flat_map(|t| VARIANTS.map(|variant| (t, variant))) {
        let request = Request::to(target).max_degree(5).with(|options| options.crease_angle = 0.2);
        let answer = request.reach(&variant.of(patches));
        assert!(answer.joints.iter().all(|report| report.before.g_order == 0), "every seam starts as a kink");
        assert_eq!(answer.counts(), [2 * patches.len(), 0, 0]);
        answer.assert_faithful(0.5);
        answer.assert_settled();
    }
}

#[test]
fn a_closed_surface_with_corners_of_three_patches() {
    closed_surface_reaches_g1_and_g2(&rounded_cube(4));
}

#[test]
fn a_closed_surface_with_corners_of_three_and_five_patches() {
    closed_surface_reaches_g1_and_g2(&rounded_triacontahedron(3));
}

#[test]
fn a_long_chain_is_one_solve() {
    let mut random = Random::new(10);
    let wave = |x: f64| Point::new(x, (0.8 * x).sin(), 0.0);
    let piece = |index: usize| {
        let mut curve = Curve::fitted(Basis::bezier(3), 2, |t| wave(index as f64 + t));
        curve.points[1..3].iter_mut().for_each(|point| *point += random.point(2) * 0.005);
        curve
    };
    let answer = Request::to(OSCULANT_G2).ask(Curve::SMOOTH, &(0..2000).map(piece).collect::<Vec<_>>()).unwrap();
    assert_eq!(answer.counts(), [1999, 0, 0]);
}

#[test]
fn a_call_repeats_bit_for_bit_on_any_thread() {
    let network = Random::new(11).bezier_network([2, 2], 3, 0.01);
    let smooth = || Request::to(OSCULANT_G2).max_degree(5).ask(Surface::SMOOTH, &network).unwrap().pieces;
    let expected = smooth();
    std::thread::scope(|scope| (0..3).for_each(|_| _ = scope.spawn(|| assert!(smooth() == expected))));
}

#[test]
fn a_limit_that_is_never_met_does_not_change_a_chain() {
    // Without the limit, plain chains take a shorter way through the solver.
    for (seed, degree) in (0..12).zip([2, 3, 4, 5].into_iter().cycle()) {
        let chain = Random::new(seed).bezier_chain(12, degree, 2 + seed as usize % 3 / 2, 0.01);
        let request = Request::to(if degree == 2 { OSCULANT_G1 } else { OSCULANT_G2 }).pin_whole(5);
        let [free, limited] =
            [0.0, 100.0].map(|limit| request.clone().with(|options| options.max_deviation = limit).smooth(&chain));
        free.assert_exact();
        free.assert_settled();
        assert!(largest_move(&free.pieces, &limited.pieces) < 1e-3 * limited.summary.max_move, "seed {seed}");
    }
}
