//! The designer's controls: pins, holds, far ends, targets, the deviation limit, fairness and least deviation.

use osculant::ffi::*;

use crate::support::networks::creased_pair;
use crate::support::{
    Answer, Curve, Figures, Piece, Point, Random, Request, Side, Surface, angle, chain_joints, deviation, diagonal,
    joint, moved, spaced, squared_moves,
};

fn g2() -> Request {
    Request::to(OSCULANT_G2)
}

fn chain() -> Vec<Curve> {
    Random::new(1).bezier_chain(4, 5, 3, 0.02)
}

fn network() -> Vec<Surface> {
    Random::new(2).bezier_network([2, 2], 5, 0.004)
}

/// Each side before and after, with whether it has a joint.
fn sides<P: Piece>(answer: &Answer<P>) -> Vec<([Side<'_, P>; 2], bool)> {
    let side = |(piece, side): (usize, usize)| {
        let is_it = |j: OsculantJoint| [(j.a, j.a_side), (j.b, j.b_side)].contains(&(piece as u32, side as u32));
        let is_joined = answer.joints.iter().any(|report| is_it(report.joint));
        ([&answer.input[piece], &answer.pieces[piece]].map(|piece| Side::whole(piece, side)), is_joined)
    };
    (0..answer.input.len()).flat_map(|piece| (0..2 * P::AXES).map(move |side| (piece, side))).map(side).collect()
}

/// The furthest that the sides with or without a joint moved, at `count` points of each.
fn side_move<P: Piece>(answer: &Answer<P>, joined: bool, count: usize) -> f64 {
    let furthest = |[before, after]: &[Side<P>; 2]| {
        let distance = |along: f64| (before.position(along) - after.position(along)).norm();
        spaced(before.range, count).into_iter().map(distance).fold(0.0, f64::max)
    };
    sides(answer).iter().filter(|side| side.1 == joined).map(|side| furthest(&side.0)).fold(0.0, f64::max)
}

#[test]
fn pins_keep_their_bits() {
    let answer = g2().pin(0, 4).pin(1, 2).pin(1, 2).pin_whole(2).smooth(&chain());
    answer.assert_exact();
    let answer = g2().max_degree(7).pin(0, 27).pin(3, 8).pin(2, 0).reach(&network());
    assert!(answer.pieces[0] != answer.input[0]);
}

#[test]
fn a_point_that_two_pieces_share_is_pinned_by_either() {
    let answer = g2().hold(0).pin(1, 0).reach(&chain());
    assert_eq!(answer.pieces[0].points[5], answer.input[0].points[5]);
    assert_ne!(answer.pieces[1].points[5], answer.input[1].points[5]);
}

#[test]
fn ends_and_corners_are_held_by_default_and_freeing_them_moves_less() {
    let (held, free) = (g2().reach(&chain()), g2().hold(0).reach(&chain()));
    assert!(side_move(&held, true, 2) == 0.0 && side_move(&free, true, 2) > 1e-5);
    assert!(squared_moves(&free.input, &free.pieces) < squared_moves(&held.input, &held.pieces));
    let (held, free) = (g2().reach(&network()), g2().hold(0).reach(&network()));
    assert!(side_move(&held, true, 2) < 1e-14 && side_move(&free, true, 2) > 1e-5);
}

#[test]
fn seams_and_borders_are_held_on_request() {
    // The seams and the border are smooth already, and the rows beside them are not.
    let mut random = Random::new(3);
    let mut network = random.bezier_network([2, 2], 5, 0.0);
    for (patch, i, j) in (0..4).flat_map(|patch| (1..5).flat_map(move |i| (1..5).map(move |j| (patch, i, j)))) {
        network[patch].points[i][j] += random.point(3) * 0.002;
    }
    for max_degree in [0, 7] {
        for hold in [0, OSCULANT_HOLD_SEAMS, OSCULANT_HOLD_BORDER, OSCULANT_HOLD_SEAMS | OSCULANT_HOLD_BORDER] {
            println!("max_degree {max_degree}, hold {hold}");
            let answer = g2().max_degree(max_degree).hold(hold).reach(&network);
            let stays = [true, false].map(|joined| side_move(&answer, joined, 20) < 1e-13);
            assert_eq!(stays, [hold & OSCULANT_HOLD_SEAMS != 0, hold & OSCULANT_HOLD_BORDER != 0], "hold {hold}");
        }
    }
    let cubics = Random::new(4).bezier_chain(3, 2, 2, 0.02);
    for (hold, expected) in [(OSCULANT_HOLD_SEAMS, [true, false]), (OSCULANT_HOLD_BORDER, [false, true])] {
        let answer = g2().hold(hold).reach(&cubics);
        assert_eq!([true, false].map(|joined| side_move(&answer, joined, 2) == 0.0), expected);
    }
}

#[test]
fn a_held_border_with_a_kink_in_it_is_the_reason() {
    let answer = Request::to(OSCULANT_G1).hold(OSCULANT_HOLD_BORDER).max_degree(5).smooth(&creased_pair(3, 2.0));
    assert!(side_move(&answer, false, 20) < 1e-13);
    assert_eq!(answer.reasons(), [OSCULANT_REASON_PINNED]);
}

#[test]
fn held_directions_let_handles_change_only_their_length() {
    let rough = Random::new(5).bezier_chain(4, 3, 2, 0.02);
    let request = g2().hold(OSCULANT_HOLD_ENDS | OSCULANT_HOLD_DIRECTIONS);
    assert_eq!(request.smooth(&rough).reasons(), [OSCULANT_REASON_PINNED; 3]);
    let answer = request.smooth(&Request::to(OSCULANT_G1).reach(&rough).pieces);
    answer.assert_exact();
    assert_same_handles(&answer);
    let mut pair = creased_pair(4, 0.0);
    pair[1].points[2].iter_mut().for_each(|point| point.z += 0.01);
    assert_same_handles(&request.reach(&pair));
}

#[track_caller]
fn assert_same_handles<P: Piece>(answer: &Answer<P>) {
    assert!(answer.pieces != answer.input);
    for (sides, _) in sides(answer).iter().filter(|side| side.1 || P::AXES == 1) {
        for along in sides[0].range {
            let [before, after] = sides.each_ref().map(|side| side.crossing(along, true).derivatives[1]);
            assert!(angle(before, after) < 1e-9, "{before:?} is now {after:?}");
        }
    }
}

/// The worst figures between each far end as it was, and as it is.
fn far_end_change<P: Piece>(answer: &Answer<P>) -> Figures {
    let (mut figures, last) = (Figures::default(), answer.input.len() - 1);
    for (piece, side) in [(0, 0), (last, 1)] {
        let [before, after] = [&answer.input[piece], &answer.pieces[piece]].map(|piece| Side::whole(piece, side));
        for along in spaced(before.range, 15) {
            let crossing = before.crossing(along, true);
            let there = after.crossing(after.closest_from(crossing.terms[0], along), true);
            figures.take(&crossing, &there, diagonal(&answer.input));
        }
    }
    figures
}

fn far_ends_are_kept<P: Piece>(pair: &[P], geometric_tolerances: [f64; 3]) {
    let change = |kept: u32| {
        far_end_change(&g2().hold(0).max_degree(7).with(|options| options.keep_far_ends = kept).reach(pair))
    };
    assert!(change(0).parametric[1] > 1e-4);
    for (kept, order) in [(1, 1), (2, 2), (3, 3), (OSCULANT_C0, 0), (OSCULANT_C2, 2), (OSCULANT_G0, 0)] {
        let figures = change(kept).parametric;
        assert!(figures[..=order].iter().all(|&figure| figure < 1e-9), "{kept:x}: {figures:?}");
    }
    for order in 1..=2 {
        let figures = change(OSCULANT_G0 + order as u32).geometric;
        assert!((0..=order).all(|k| figures[k] <= geometric_tolerances[k]), "G{order}: {figures:?}");
    }
}

#[test]
fn far_ends_are_kept_to_the_order_asked() {
    far_ends_are_kept(&Random::new(6).bezier_chain(2, 3, 3, 0.03), [1e-12, 1e-12, 1e-10]);
    far_ends_are_kept(&Random::new(7).bezier_network([2, 1], 3, 0.01), [1e-12, 0.05f64.to_radians(), 0.01]);
}

fn each_joint_has_its_own_target<P: Piece>(four: &[P]) {
    let mut joints = chain_joints(4);
    (joints[0].target, joints[2].target) = (OSCULANT_G1, OSCULANT_C1);
    let answer = g2().listing(&joints).reach(four);
    let reached: Vec<_> = answer.joints.iter().map(|report| (report.joint.target, report.after.g_order)).collect();
    assert_eq!(reached, [(OSCULANT_G1, 1), (OSCULANT_G2, 2), (OSCULANT_C1, 1)]);
}

#[test]
fn joints_have_targets_of_their_own() {
    each_joint_has_its_own_target(&chain());
    each_joint_has_its_own_target(&Random::new(8).bezier_network([4, 1], 5, 0.005));
}

fn the_limit_is_hard<P: Piece>(pieces: &[P], request: Request) {
    let free = request.reach(pieces).summary.max_deviation;
    let within = |share: f64| request.clone().with(|options| options.max_deviation = share * free).smooth(pieces);
    for share in [2.0, 0.9] {
        within(share).assert_reached();
    }
    for share in [0.5, 0.1, 1e-3] {
        let reasons = within(share).reasons();
        assert!(reasons.iter().all(|&r| [OSCULANT_REASON_NONE, OSCULANT_REASON_DEVIATION_LIMIT].contains(&r)));
        assert!(share > 0.01 || reasons.contains(&OSCULANT_REASON_DEVIATION_LIMIT));
    }
}

#[test]
fn the_deviation_limit_is_hard_for_curves() {
    for target in [OSCULANT_G1, OSCULANT_G2, OSCULANT_C2] {
        the_limit_is_hard(&chain(), Request::to(target).hold(0));
    }
}

#[test]
fn the_deviation_limit_is_hard_for_surfaces() {
    for target in [OSCULANT_G1, OSCULANT_G2] {
        the_limit_is_hard(&network(), Request::to(target));
    }
}

#[test]
fn a_gap_wider_than_the_limit_stays_open() {
    let mut pair = Random::new(9).bezier_chain(2, 3, 2, 0.01);
    pair[1] = pair[1].mapped(|point| point + Point::x() * 0.01);
    let request = g2().listing(&[joint(0, 1, 1, 0)]).with(|options| options.max_deviation = 0.004);
    assert_eq!(request.smooth(&pair).reasons(), [OSCULANT_REASON_DEVIATION_LIMIT]);
}

/// The squared changes of curvature along u, from point to point.
fn unevenness<P: Piece>(pieces: &[P]) -> f64 {
    let along = |piece: &P| {
        let curvature = |at: f64| Side { at, ..Side::whole(piece, 0) }.crossing(0.0, false).terms[2].norm();
        let curvatures: Vec<f64> = spaced(piece.domain(0), 40).into_iter().map(curvature).collect();
        curvatures.windows(2).map(|pair| (pair[1] - pair[0]).powi(2)).sum::<f64>()
    };
    pieces.iter().map(along).sum()
}

fn fairness_trades_movement<P: Piece>(pieces: &[P]) {
    let results = [0.0, 0.01, 1.0].map(|fairness| {
        let answer = g2().with(|options| options.fairness = fairness).reach(pieces);
        answer.assert_settled();
        [squared_moves(pieces, &answer.pieces), unevenness(&answer.pieces)]
    });
    assert!(results.is_sorted_by(|less, more| less[0] < more[0] && less[1] > more[1]), "{results:?}");
    assert!(results[2][1] < 0.7 * results[0][1], "{results:?}");
    g2().with(|options| options.fairness = 1e6).reach(pieces);
}

#[test]
fn fairness_trades_movement_for_evener_curvature() {
    fairness_trades_movement(&chain());
    fairness_trades_movement(&Random::new(10).bezier_network([2, 1], 5, 0.01));
}

#[test]
fn held_handles_that_are_in_line_only_to_32_bits_still_reach_g2() {
    let smooth = Request::to(OSCULANT_G1).reach(&Random::new(12).bezier_chain(4, 5, 2, 0.02)).pieces;
    let rounded: Vec<Curve> = smooth.iter().map(|curve| curve.mapped(|point| point.map(|x| x as f32 as f64))).collect();
    let pinned = (0..4).fold(g2(), |request, piece| request.pin(piece, 1).pin(piece, 4));
    for request in [g2().hold(OSCULANT_HOLD_ENDS | OSCULANT_HOLD_DIRECTIONS), pinned] {
        let answer = request.reach(&rounded);
        assert!(answer.joints.iter().all(|report| report.before.angle > 1e-10 && report.before.g_order == 1));
        assert!(answer.worst(1) < 1e-5 && answer.worst(2) < 1e-5, "{:?}", answer.joints);
        answer.assert_settled();
    }
}

#[test]
fn a_planar_curve_stays_in_its_plane() {
    let mut random = Random::new(11);
    let flat: Vec<Curve> = random.bezier_chain(4, 3, 2, 0.02).into_iter().map(|c| Curve { dim: 3, ..c }).collect();
    let (rotation, shift) = (random.rotation(), random.point(3));
    let tilted = moved(&flat, |point| rotation * point + shift);
    let fair = g2().with(|options| options.fairness = 1.0);
    let raised = Request::to(OSCULANT_G3).max_degree(7);
    for request in [g2(), Request::to(OSCULANT_C2), g2().method(OSCULANT_METHOD_LEAST_DEVIATION), fair, raised] {
        let points = |pieces: &[Curve]| request.reach(pieces).pieces.into_iter().flat_map(|curve| curve.points);
        assert!(points(&flat).all(|point| point.z == 0.0));
        let off = points(&tilted).map(|point| (rotation.inverse() * (point - shift)).z.abs()).fold(0.0, f64::max);
        assert!(off < 1e-12, "{off} from the plane for {:?}", request.options);
    }
}

#[test]
fn a_planar_curve_stays_in_its_plane_beside_one_that_leaves_it() {
    let planar = Curve::bezier(&[[-3.0, 1.0, 0.0], [-2.0, 0.2, 0.0], [-1.0, 0.0, 0.0], [0.0; 3]]);
    let twisted = Curve::bezier(&[[0.0; 3], [1.0, 0.02, 0.03], [2.0, 0.4, 0.1], [3.0, 1.0, 1.0], [3.0, 2.0, 0.0]]);
    let answer = g2().smooth(&[planar, twisted]);
    answer.assert_exact();
    assert!(answer.pieces[0].points.iter().all(|point| point.z.abs() < 1e-12), "{:?}", answer.pieces[0]);
}

/// The root mean square of the moves square to the shape.
fn normal_move<P: Piece>(answer: &Answer<P>) -> f64 {
    let mut sum = 0.0;
    for (before, after) in answer.input.iter().zip(&answer.pieces) {
        for (u, v) in spaced([0.0, 1.0], 21).into_iter().flat_map(|u| [0.1, 0.3, 0.5, 0.7, 0.9].map(|v| (u, v))) {
            let (d, shift) = (before.partials([u, v], 1), after.position([u, v]) - before.position([u, v]));
            let normal = d[1][0].cross(&d[0][1]).try_normalize(0.0);
            sum += normal.map_or(d[1][0].normalize().cross(&shift).norm(), |normal| normal.dot(&shift)).powi(2);
        }
    }
    sum.sqrt()
}

fn least_deviation_changes_the_shape_less<P: Piece>(pieces: &[P]) {
    let (movement, shape) = (g2().reach(pieces), g2().method(OSCULANT_METHOD_LEAST_DEVIATION).reach(pieces));
    let ratio = normal_move(&shape) / normal_move(&movement);
    assert!(ratio < 0.8, "the shape moved {ratio} times as far as by least movement");
    assert!(deviation(pieces, &shape.pieces) < 0.01 * diagonal(pieces));
    shape.assert_settled();
}

#[test]
fn least_deviation_changes_the_shape_less_than_least_movement() {
    least_deviation_changes_the_shape_less(&chain());
    least_deviation_changes_the_shape_less(&network());
}

#[test]
fn every_combination_of_holds_is_obeyed() {
    let (chain, pair) = (chain(), Random::new(12).bezier_network([2, 1], 4, 0.004));
    for hold in 0..16 {
        let request = g2().hold(hold).max_degree(5).pin(0, 2).with(|options| {
            (options.method, options.keep_far_ends) = (2 * (hold % 2), hold / 3 % 2);
            (options.fairness, options.max_deviation) = (f64::from(hold % 3) / 10.0, 0.01);
        });
        println!("hold {hold}");
        holds_are_obeyed(&request.smooth(&chain), hold);
        holds_are_obeyed(&request.smooth(&pair), hold);
    }
}

#[track_caller]
fn holds_are_obeyed<P: Piece>(answer: &Answer<P>, hold: u32) {
    let ends = side_move(answer, true, 2).max(side_move(answer, false, 2));
    let moves = [ends, side_move(answer, true, 9), side_move(answer, false, 9)];
    for (flag, distance) in [OSCULANT_HOLD_ENDS, OSCULANT_HOLD_SEAMS, OSCULANT_HOLD_BORDER].into_iter().zip(moves) {
        assert!(hold & flag == 0 || distance < 1e-13, "hold {flag} of {hold} moved by {distance}");
    }
    if hold & OSCULANT_HOLD_DIRECTIONS != 0 && answer.pieces != answer.input {
        assert_same_handles(answer);
    }
}
