//! Over seeded random chains and networks: no damage, true and local failure, and settled results.

use osculant::ffi::*;

use crate::support::{
    Answer, Basis, Curve, Piece, Random, Request, Surface, bending, chain_joints, deviation, for_seeds, loop_joints,
    moved,
};

fn basis(random: &mut Random, degrees: &[usize]) -> Basis {
    let degree = random.pick(degrees);
    match random.below(6) {
        0 if degree >= 3 => Basis::clamped(degree, &[0.0, random.between(0.3, 0.7), 1.0]),
        1 if degree >= 3 => random.inner_shape_basis(OSCULANT_FAMILY_Q_BEZIER, degree),
        _ => Basis::bezier(degree),
    }
}

/// Any of the controls, in any combination.
fn request<P: Piece>(random: &mut Random, pieces: &[P], targets: &[u32]) -> Request {
    let mut request = Request::to(random.pick(targets)).with(|options| {
        options.method = random.pick(&[0, 0, OSCULANT_METHOD_LEAST_DEVIATION]);
        options.hold = random.pick(&[0, 1, 1, 1, 1, 2, 5, 8]);
        options.keep_far_ends = random.pick(&[0, 0, 0, 1, OSCULANT_G1, OSCULANT_G2]);
        (options.max_degree, options.max_new_knots) = (random.pick(&[0, 0, 5]), random.pick(&[0, 0, 0, 2]));
        options.max_deviation = random.pick(&[0.0, 0.0, 0.0, 0.02, 0.002]);
        options.fairness = random.pick(&[0.0, 0.0, 0.0, 0.3]);
    });
    for _ in 0..random.below(3) {
        let piece = random.below(pieces.len());
        let point = random.below(pieces[piece].control_points().len()) as u32;
        request = request.pin(piece as u32, random.pick(&[point, point, OSCULANT_ALL_POINTS]));
    }
    request
}

fn chain(random: &mut Random, degrees: &[usize], roughness: f64) -> (Vec<Curve>, Vec<OsculantJoint>) {
    let (count, closed, dim) = (3 + random.below(5), random.below(3) == 0, 2 + random.below(2));
    let bases: Vec<Basis> = (0..count).map(|_| basis(random, degrees)).collect();
    (random.chain(&bases, dim, closed, roughness), if closed { loop_joints(count) } else { chain_joints(count) })
}

fn network(random: &mut Random, degrees: &[usize], roughness: f64) -> Vec<Surface> {
    let counts = [2, 1 + random.below(2)];
    let [along_x, along_y] = counts.map(|count| (0..count).map(|_| basis(random, degrees)).collect::<Vec<_>>());
    random.network(&along_x, &along_y, roughness).iter().map(|patch| patch.reoriented(random.below(8))).collect()
}

fn assert_settled_if_reached<P: Piece>(answer: &Answer<P>) {
    if answer.status == OSCULANT_OK {
        answer.assert_settled();
    }
}

#[test]
fn no_chain_is_damaged_whatever_the_controls() {
    for_seeds(0..300, |random, _| {
        let roughness = random.pick(&[0.01, 0.1, 0.4, 1.0]);
        let (curves, joints) = chain(random, &[1, 2, 3, 3, 3, 4, 5], roughness);
        let request = request(random, &curves, &[OSCULANT_G1, OSCULANT_G2, OSCULANT_G2, OSCULANT_G3]);
        let request = if random.below(3) == 0 { request } else { request.listing(&joints) };
        assert_settled_if_reached(&request.smooth(&curves));
    });
}

#[test]
fn parametric_targets_are_truly_reported_whatever_the_controls() {
    for_seeds(0..100, |random, _| {
        let (curves, joints) = chain(random, &[2, 3, 3, 4, 5], 0.05);
        let request = request(random, &curves, &[OSCULANT_C1, OSCULANT_C2, OSCULANT_C3]);
        assert_settled_if_reached(&request.listing(&joints).construct(&curves));
    });
}

#[test]
fn chains_with_room_reach_g2_but_for_a_joint_between_pinned_pieces() {
    for_seeds(0..100, |random, _| {
        let (curves, joints) = chain(random, &[4, 5, 6], 0.05);
        let stuck = random.below(joints.len());
        let request = Request::to(OSCULANT_G2).listing(&joints).pin_whole(joints[stuck].a).pin_whole(joints[stuck].b);
        let expected = |index| if index == stuck { OSCULANT_REASON_PINNED } else { OSCULANT_REASON_NONE };
        assert_eq!(request.smooth(&curves).reasons(), (0..joints.len()).map(expected).collect::<Vec<_>>());
    });
}

#[test]
fn no_network_is_damaged_whatever_the_controls() {
    for_seeds(0..40, |random, _| {
        let roughness = random.pick(&[0.003, 0.01, 0.03]);
        let patches = network(random, &[2, 3, 3, 4], roughness);
        let answer = request(random, &patches, &[OSCULANT_G1, OSCULANT_G2]).smooth(&patches);
        assert_settled_if_reached(&answer);
    });
}

#[test]
fn networks_with_room_reach_g2_without_a_ripple() {
    for_seeds(0..15, |random, _| {
        let patches = network(random, &[3, 4, 5], 0.005);
        let answer = Request::to(OSCULANT_G2).max_degree(6).reach(&patches);
        assert!(bending(&answer.pieces) <= 1.1 * bending(&patches));
        answer.assert_settled();
    });
}

/// A change of 1e-9 in the input may be magnified a thousand times.
fn assert_steady<P: Piece>(request: &Request, pieces: &[P], random: &mut Random) {
    let wave = random.point(3) * 10.0;
    let nudged = moved(pieces, |point| point + point.map(|x| (x * point.dot(&wave)).sin()) * 1e-9);
    let [first, second] = [pieces, &nudged].map(|pieces| request.ask(P::SMOOTH, pieces).unwrap());
    let change = deviation(&first.pieces, &second.pieces);
    let reasons = [first.reasons(), second.reasons()];
    assert!(first.counts() == second.counts() && change < 1e-6, "the result changed by {change:e}: {reasons:?}");
}

#[test]
fn a_tiny_change_of_a_chain_gives_a_tiny_change_of_the_result() {
    for_seeds(0..100, |random, _| {
        let (curves, joints) = chain(random, &[2, 3, 3, 4, 5], 0.1);
        let request = request(random, &curves, &[OSCULANT_G1, OSCULANT_G2, OSCULANT_C2]).listing(&joints);
        assert_steady(&request.with(|options| options.max_deviation = 0.0), &curves, random);
    });
}

#[test]
fn a_tiny_change_of_a_chain_gives_a_tiny_change_at_the_deviation_limit() {
    for_seeds(0..15, |random, _| {
        let (curves, joints) = chain(random, &[3, 4, 5], 0.1);
        let request = Request::to(OSCULANT_G2).listing(&joints);
        let limit = random.between(0.3, 0.9) * request.ask(Curve::SMOOTH, &curves).unwrap().summary.max_deviation;
        assert_steady(&request.with(|options| options.max_deviation = limit), &curves, random);
    });
}

#[test]
fn a_tiny_change_of_a_network_gives_a_tiny_change_of_the_result() {
    for_seeds(0..15, |random, _| {
        let patches = network(random, &[3, 4], 0.005);
        let request = Request::to(random.pick(&[OSCULANT_G1, OSCULANT_G2])).max_degree(5);
        assert_steady(&request, &patches, random);
    });
}
