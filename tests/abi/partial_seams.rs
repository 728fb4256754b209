//! Edges that are shared only in part, and T-junctions.

use osculant::ffi::*;

use crate::support::networks::creased_hill;
use crate::support::{Basis, Piece, Point, Request, Surface, VARIANTS, joint};

/// The part of the creased hill over a rectangle.
fn patch([left, right]: [f64; 2], [near, far]: [f64; 2]) -> Surface {
    let shape = |u: f64, v: f64| creased_hill(left + (right - left) * u, near + (far - near) * v, 2.0);
    Surface::fitted(Basis::bezier(3), Basis::bezier(3), shape)
}

/// One patch against two.
fn t_junction() -> [Surface; 3] {
    [patch([-1.0, 0.0], [0.0, 1.0]), patch([0.0, 1.0], [0.0, 0.4]), patch([0.0, 1.0], [0.4, 1.0])]
}

/// Three patches against two, like bricks.
fn bricks() -> Vec<Surface> {
    let near = [[0.0, 0.7], [0.7, 1.2], [1.2, 2.0]].map(|range| patch([-1.0, 0.0], range));
    near.into_iter().chain([[0.2, 1.0], [1.0, 2.3]].map(|range| patch([0.0, 1.0], range))).collect()
}

#[test]
fn the_shared_stretches_are_found_with_their_ranges() {
    let answer = Request::to(OSCULANT_G1).analyze(&t_junction());
    assert_eq!(answer.counts(), [1, 0, 2]);
    for (report, expected) in answer.joints.iter().zip([[0.0, 0.4], [0.4, 1.0]]) {
        let is_near = |range: [f64; 2], other: [f64; 2]| (range[0] - other[0]).hypot(range[1] - other[1]) < 1e-9;
        assert!(is_near(report.a_range, expected) && is_near(report.b_range, [0.0, 1.0]), "{report:?}");
        assert!((report.before.angle.to_degrees() - 2.0).abs() < 0.02 && report.before.g_order == 0);
    }
    for variant in VARIANTS {
        assert_eq!(Request::to(OSCULANT_G1).analyze(&variant.of(&bricks())).counts(), [3, 0, 4]);
    }
}

#[test]
fn t_junctions_and_bricks_are_smoothed() {
    for (patches, seams) in [(t_junction().to_vec(), 3), (bricks(), 7)] {
        for (target, variant) in [OSCULANT_G1, OSCULANT_G2].into_iter().flat_map(|t| VARIANTS.map(|v| (t, v))) {
            println!("{seams} seams, {target:x}, {variant:?}");
            let answer = Request::to(target).max_degree(5).reach(&variant.of(&patches));
            assert_eq!(answer.counts(), [seams, 0, 0]);
            answer.assert_faithful(0.5);
            answer.assert_settled();
        }
    }
}

#[test]
fn a_small_gap_at_a_t_junction_is_closed() {
    for pinned in [None, Some(0)] {
        let mut patches = t_junction();
        patches[0] = patches[0].mapped(|point| point + Point::new(-4e-6, 2e-6, 5e-6));
        let request = pinned.into_iter().fold(Request::to(OSCULANT_G2).max_degree(5), Request::pin_whole);
        let answer = request.reach(&patches);
        assert!(answer.counts() == [3, 0, 0] && answer.joints[0].before.g_order == -1);
        answer.assert_settled();
    }
}

#[test]
fn a_listed_joint_may_share_part_of_an_edge_across_a_gap() {
    let short = patch([0.0, 1.0], [0.3, 0.8]).mapped(|point| point + Point::z() * 0.002);
    let answer = Request::to(OSCULANT_G1).listing(&[joint(0, 1, 1, 0)]).reach(&[t_junction()[0].clone(), short]);
    let [start, end] = answer.joints[0].a_range;
    assert!((start - 0.3).abs() < 0.01 && (end - 0.8).abs() < 0.01);
    answer.assert_faithful(0.5);
}

#[test]
fn a_crease_at_a_t_junction_stays_closed_while_the_seam_beside_it_is_smoothed() {
    let mut patches = t_junction();
    patches[0] = patches[0].mapped(|point| point + Point::z() * point.x);
    patches[2].points.iter_mut().skip(1).for_each(|row| row[1].z += 0.005);
    let answer = Request::to(OSCULANT_G2).max_degree(5).reach(&patches);
    assert!(answer.counts() == [1, 2, 0] && answer.joints.iter().all(|report| report.after.g_order >= 0));
}

#[test]
fn two_tubes_that_start_at_different_places_share_two_stretches() {
    let square = [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]];
    let round = Basis::clamped(2, &[0.0, 1.0, 1.0, 2.0, 2.0, 3.0, 3.0, 4.0]);
    let tube = |bottom: f64, slope: f64, start: usize| {
        let point = |i: usize, j: usize| {
            let ([x, y], z) = (square[(j + start) % 8].map(f64::from), bottom + i as f64 / 3.0);
            Point::new(x * (1.0 + slope * z), y * (1.0 + slope * z), z)
        };
        Surface::from_fn(Basis::bezier(3), round.clone(), point).with_weights(|_, j| [1.0, 0.5f64.sqrt()][j % 2])
    };
    let tubes = [tube(-1.0, 0.0, 0), tube(0.0, 0.04, 2)];
    let answer = Request::to(OSCULANT_G1).reach(&tubes);
    assert_eq!(answer.counts(), [4, 0, 0]);
    // One report covers both stretches here, so the judge sees them through the analysis that follows.
    let listed = Request::to(OSCULANT_G1).listing(&[joint(0, 1, 1, 0)]).ask(Surface::SMOOTH, &tubes).unwrap();
    assert_eq!(listed.counts(), [1, 0, 0]);
    let again = Request::to(OSCULANT_G1).analyze(&listed.pieces);
    assert_eq!(again.counts(), [4, 0, 0]);
}
