//! The outlines of a real font: joints under 3 degrees become G2 between curves, and G1 beside a line.

use osculant::ffi::*;

use crate::support::{Answer, Curve, Point, Request, VARIANTS, models, spaced, squared_moves};

/// The joints of one contour that are to be smooth, each with its target.
fn gentle_joints(contour: &[Curve]) -> Vec<OsculantJoint> {
    let found = Request::to(OSCULANT_G2).with(|options| options.crease_angle = 3f64.to_radians()).analyze(contour);
    let gentle = found.joints.iter().filter(|report| report.outcome != OSCULANT_OUTCOME_CORNER);
    let with_target = |joint: OsculantJoint| {
        let lines = [joint.a, joint.b].iter().filter(|&&piece| contour[piece as usize].basis.degree == 1).count();
        Some(OsculantJoint { target: *[OSCULANT_G2, OSCULANT_G1].get(lines)?, ..joint })
    };
    gentle.filter_map(|report| with_target(report.joint)).collect()
}

fn smooth(contour: &[Curve], method: u32) -> Answer<Curve> {
    let answer = Request::to(OSCULANT_G2).method(method).listing(&gentle_joints(contour)).reach(contour);
    answer.assert_exact();
    answer.assert_settled();
    answer
}

#[test_with::env(OSCULANT_TEST_DATA)]
fn least_movement_smooths_all_of_cantarell() {
    let contours = models::outlines("cantarell");
    for variant in VARIANTS {
        let (mut moves, mut targets) = (0.0, Vec::new());
        for contour in contours.iter().map(|contour| variant.of(contour)) {
            let answer = smooth(&contour, OSCULANT_METHOD_LEAST_MOVEMENT);
            moves += squared_moves(&contour, &answer.pieces) / variant.scale().powi(2);
            targets.extend(answer.joints.iter().map(|report| report.joint.target));
        }
        let count = |target: u32| targets.iter().filter(|&&other| other == target).count();
        println!("{variant:?}: the squared moves sum to {moves}");
        assert_eq!([OSCULANT_G2, OSCULANT_G1].map(count), [1220, 319]);
        assert!(moves <= 2815.0, "{variant:?}: the squared moves sum to {moves}");
    }
}

/// What font editors call harmonizing: each node between two cubics slides along the line of its handles to where
/// the curvatures agree. At an inflection there is no such place.
fn harmonized(contour: &[Curve], joints: &[OsculantJoint]) -> Vec<Curve> {
    let mut result = contour.to_vec();
    for joint in joints.iter().filter(|joint| joint.target == OSCULANT_G2) {
        let (a, b) = (&contour[joint.a as usize].points, &contour[joint.b as usize].points);
        let [before, after] = [a[1], b[2]].map(|point| (b[1] - a[2]).cross(&(point - a[2])).z);
        if before * after > 0.0 {
            let node = a[2].lerp(&b[1], 1.0 / (1.0 + (after / before).sqrt()));
            (result[joint.a as usize].points[3], result[joint.b as usize].points[0]) = (node, node);
        }
    }
    result
}

/// The furthest that a contour lies from the shape that it had, wherever on that shape.
fn distance_from_shape(before: &[Curve], after: &[Curve]) -> f64 {
    let trace = |curve: &Curve, count| spaced([0.0, 1.0], count).into_iter().map(|t| curve.point(t)).collect();
    let traces: Vec<Vec<Point>> = before.iter().map(|curve| trace(curve, 200)).collect();
    let distance = |point: Point, piece: usize| {
        let to_chord = |chord: &[Point]| {
            let (offset, direction) = (point - chord[0], chord[1] - chord[0]);
            (offset - direction * (offset.dot(&direction) / direction.norm_squared()).clamp(0.0, 1.0)).norm()
        };
        let beside = [before.len() - 1, 0, 1].map(|step| &traces[(piece + step) % before.len()]);
        beside.iter().flat_map(|trace| trace.windows(2)).map(to_chord).fold(f64::INFINITY, f64::min)
    };
    let changed = (0..after.len()).filter(|&piece| after[piece] != before[piece]);
    let furthest =
        |piece: usize| trace(&after[piece], 25).into_iter().map(|point| distance(point, piece)).fold(0.0, f64::max);
    changed.map(furthest).fold(0.0, f64::max)
}

#[test_with::env(OSCULANT_TEST_DATA)]
fn least_deviation_strays_half_as_far_as_sliding_each_node() {
    let contours = models::outlines("cantarell");
    // Summed over the contours: by least deviation, and by sliding.
    let (mut of_shape, mut of_points) = ([0.0; 2], [0.0; 2]);
    for contour in &contours {
        let answer = smooth(contour, OSCULANT_METHOD_LEAST_DEVIATION);
        let slid = harmonized(contour, answer.request.joints.as_ref().unwrap());
        for (index, result) in [&answer.pieces, &slid].into_iter().enumerate() {
            of_shape[index] += distance_from_shape(contour, result);
            of_points[index] += crate::support::deviation(contour, result);
        }
    }
    let ratios = [of_shape, of_points].map(|sums| sums[0] / sums[1]);
    println!("of the shape, and between points of equal parameter: {ratios:?}");
    assert!(ratios[0] <= 0.5, "the mean deviation is {} of that of sliding", ratios[0]);
}
