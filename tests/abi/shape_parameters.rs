//! Reaching a target by shape parameters alone.

use osculant::ffi::*;

use crate::support::{
    Answer, Basis, Curve, Piece, Random, Request, SHAPE_FAMILIES, chain_joints, for_seeds, largest_move,
};

fn request(target: u32) -> Request {
    Request::to(target).method(OSCULANT_METHOD_SHAPE_PARAMETERS)
}

fn squared_changes<P: Piece>(before: &[P], after: &[P]) -> f64 {
    let params =
        |pieces: &[P]| pieces.iter().flat_map(P::bases).flat_map(|basis| basis.params.clone()).collect::<Vec<_>>();
    params(before).iter().zip(params(after)).map(|(old, new)| (new - old).powi(2)).sum()
}

/// Smooths, and fails unless the report is true and no control point moved.
fn fit<P: Piece>(request: &Request, pieces: &[P]) -> Answer<P> {
    let answer = request.ask(P::SMOOTH, pieces).unwrap();
    answer.assert_true_report();
    answer.assert_shortfalls_explained();
    answer.assert_undamaged();
    assert_eq!(largest_move(pieces, &answer.pieces), 0.0);
    answer
}

/// Two Q-Bézier quartics, whose handles at the joint are 1 and `handle` long and differ in height by `kink`.
fn pair(handle: f64, kink: f64) -> [Curve; 2] {
    let curve = |points: &[[f64; 2]]| Curve::new(Basis::q_bezier(&[0.0; 4]), points);
    [
        curve(&[[-4.0, 3.0], [-3.0, 1.5], [-2.0, 0.5], [-1.0, 0.0], [0.0, 0.0]]),
        curve(&[[0.0, 0.0], [handle, kink], [handle + 1.0, 0.9], [handle + 2.0, 2.0], [handle + 3.0, 4.0]]),
    ]
}

#[test]
fn c1_takes_the_least_change_that_a_formula_gives() {
    // The speeds are (4 + λ4) · 1 and (4 + λ1) · 1.2, so the change lies along (1, -1.2).
    let answer = fit(&request(OSCULANT_C1), &pair(1.2, 0.0));
    answer.assert_exact();
    let share = 0.8 / (1.0 + 1.2 * 1.2);
    let expected = [0.0, 0.0, 0.0, share, -1.2 * share, 0.0, 0.0, 0.0];
    let found = answer.pieces.iter().flat_map(|piece| &piece.basis.params);
    // A minimum is flat, so its place is known only to the square root of the accuracy of its value.
    assert!((squared_changes(&answer.input, &answer.pieces) - 0.8 * share).abs() < 1e-13, "{:?}", answer.pieces);
    assert!(found.zip(expected).all(|(found, expected)| (found - expected).powi(2) < 1e-13), "{:?}", answer.pieces);
    answer.assert_settled();
}

#[test]
fn a_parameter_stops_at_the_end_of_its_range() {
    let mut curves = pair(2.0, 0.0);
    curves[0].basis.params[3] = 0.9;
    let answer = fit(&request(OSCULANT_C1), &curves);
    answer.assert_exact();
    let [a, b] = [answer.pieces[0].basis.params[3], answer.pieces[1].basis.params[0]];
    assert!((1.0 - 1e-14..=1.0).contains(&a) && (b + 1.5).abs() < 1e-10, "{a} and {b}");
}

#[test]
fn what_is_out_of_reach_is_reported_and_left_alone() {
    let cases = [
        (request(OSCULANT_G1), pair(1.0, 0.05), OSCULANT_REASON_METHOD),
        (request(OSCULANT_C1), pair(1.2, 0.05), OSCULANT_REASON_METHOD),
        (request(OSCULANT_C1).pin_whole(1), pair(2.0, 0.0), OSCULANT_REASON_METHOD),
        (request(OSCULANT_C1).pin_whole(0).pin_whole(1), pair(1.2, 0.0), OSCULANT_REASON_PINNED),
        (
            request(OSCULANT_C1).with(|options| options.max_deviation = 1e-4),
            pair(1.2, 0.0),
            OSCULANT_REASON_DEVIATION_LIMIT,
        ),
    ];
    for (request, curves, reason) in cases {
        let answer = fit(&request, &curves);
        assert_eq!((answer.reasons(), answer.pieces), (vec![reason], curves.to_vec()));
    }
}

#[test]
fn chains_whose_parameters_were_disturbed_are_mended_with_no_more_change() {
    for_seeds(0..24, |random, seed| {
        let basis = |index: usize| match SHAPE_FAMILIES[(seed + index) % 4] {
            OSCULANT_FAMILY_Q_BEZIER => Basis::q_bezier(&[0.0; 4]),
            OSCULANT_FAMILY_BEZIER_LIKE => Basis::bezier_like(4, &[0.1]),
            OSCULANT_FAMILY_C_BEZIER => Basis::c_bezier(&[2.0; 4]),
            _ => Basis::adjustable(1, 1, 0.7),
        };
        let target = [OSCULANT_C1, OSCULANT_G2, OSCULANT_C2][seed % 3];
        let rough = random.chain(&(0..4).map(basis).collect::<Vec<_>>(), 2 + seed % 2, false, 0.02);
        let smooth = Request::to(target).listing(&chain_joints(4)).reach(&rough).pieces;
        let mut disturbed = smooth.clone();
        for basis in disturbed.iter_mut().map(|curve| &mut curve.basis) {
            let whole = if basis.family == OSCULANT_FAMILY_ADJUSTABLE { 2 } else { 0 };
            basis.params[whole..].iter_mut().for_each(|param| *param += random.between(-0.1, 0.1));
        }
        let answer = fit(&request(target), &disturbed);
        answer.assert_exact();
        assert!(squared_changes(&disturbed, &answer.pieces) <= squared_changes(&disturbed, &smooth) * (1.0 + 1e-6));
    });
}

#[test]
fn one_kink_does_not_cost_the_next_joint_its_target() {
    let [first, second] = pair(1.2, 0.0);
    let third = Curve::new(Basis::q_bezier(&[0.0; 2]), &[[4.2, 4.0], [5.2, 6.1], [6.0, 9.0]]);
    let answer = fit(&request(OSCULANT_G2), &[first, second, third]);
    assert_eq!(answer.reasons(), [OSCULANT_REASON_NONE, OSCULANT_REASON_METHOD]);
}

#[test]
fn a_seam_is_mended_by_the_parameters_across_it() {
    let rough = Random::new(5).network(&vec![Basis::q_bezier(&[0.0; 4]); 2], &[Basis::c_bezier(&[1.0; 3])], 0.005);
    let mut patches = Request::to(OSCULANT_C2).reach(&rough).pieces;
    patches[0].u.params = vec![0.0, 0.0, 0.5, -0.4];
    for target in [OSCULANT_C1, OSCULANT_G2] {
        let answer = fit(&request(target).hold(OSCULANT_HOLD_SEAMS), &patches);
        assert!(answer.counts() == [1, 0, 0] && answer.pieces != patches, "{:?}", answer.joints);
        let mut along = answer.pieces.iter().flat_map(|patch| &patch.v.params);
        assert!(along.all(|alpha| (alpha - 1.0).powi(2) < 1e-13), "{:?}", answer.pieces);
    }
}
