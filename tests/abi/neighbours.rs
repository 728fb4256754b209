//! Matching a piece to something that the host gives only as samples.

use osculant::ffi::*;

use crate::support::{Basis, Curve, Neighbour, Piece, Point, Random, Request, Surface, spaced};

/// A patch that leaves the top of the cylinder x² + (z + 2)² = 4 about 2 degrees too steeply.
fn beside_cylinder(left: f64) -> Surface {
    let shape = |u: f64, v: f64| Point::new(left + u, v, 0.035 * (left + u) - 0.2 * (left + u).powi(2));
    Surface::fitted(Basis::bezier(3), Basis::bezier(3), shape)
}

/// The top of that cylinder over a range of y, as the neighbour of side 0 of piece 0.
fn cylinder(range: [f64; 2], height: f64) -> Neighbour {
    let mut positions: Vec<Point> = spaced(range, 17).into_iter().map(|y| Point::new(0.0, y, height)).collect();
    Random::new(1).shuffle(&mut positions);
    let directions = (0..17).map(|index| Point::z() * if index % 3 == 0 { -1.0 } else { 2.0 }).collect();
    Neighbour { positions, directions, curvatures: vec![Point::z() * -0.5; 17], ..Neighbour::default() }
}

#[test]
fn a_curve_ends_at_a_point_with_a_tangent_and_a_curvature() {
    let curve = Curve::bezier(&[[0.0, 0.0, 0.0], [1.0, 0.1, 0.0], [2.0, 0.5, 0.1], [3.0, 1.5, 0.0], [3.5, 3.0, 0.0]]);
    let (position, tangent, curvature) = (Point::new(0.01, -0.02, 0.0), Point::x(), Point::new(0.0, 0.3, 0.1));
    for side in 0..2 {
        let directions = vec![tangent * if side == 0 { 3.0 } else { -1.0 }];
        let neighbour = Neighbour {
            side,
            positions: vec![position],
            directions,
            curvatures: vec![curvature],
            ..Default::default()
        };
        let answer = Request::to(OSCULANT_G2).beside(neighbour).smooth(&[curve.reoriented(side as usize)]);
        assert!(answer.counts() == [1, 0, 0] && answer.joints[0].kind == OSCULANT_KIND_NEIGHBOUR);
        answer.assert_exact();
        answer.assert_settled();
    }
}

#[test]
fn the_samples_decide_the_order_unless_the_neighbour_has_a_target() {
    let full = cylinder([0.0, 1.0], 0.0);
    let no_curvatures = Neighbour { curvatures: Vec::new(), ..full.clone() };
    for (neighbour, expected) in [
        (Neighbour { directions: Vec::new(), ..no_curvatures.clone() }, OSCULANT_G0),
        (no_curvatures, OSCULANT_G1),
        (Neighbour { target: OSCULANT_G1, ..full.clone() }, OSCULANT_G1),
        (full, OSCULANT_G2),
    ] {
        let answer = Request::to(OSCULANT_G2).beside(neighbour).reach(&[beside_cylinder(0.0)]);
        assert_eq!(answer.joints[0].joint.target, expected);
    }
}

#[test]
fn a_patch_meets_a_cylinder_all_along_the_edge() {
    for (bits, side) in [(0, 0), (1, 1), (6, 2), (5, 3)] {
        for height in [0.0, 0.001] {
            let neighbour = Neighbour { side, ..cylinder([0.0, 1.0], height) };
            let answer = Request::to(OSCULANT_G2).beside(neighbour).reach(&[beside_cylinder(0.0).reoriented(bits)]);
            answer.assert_settled();
            let edge = crate::support::Side::whole(&answer.pieces[0], side as usize);
            for along in spaced([0.0, 1.0], 50) {
                let [position, direction, curvature, _] = edge.crossing(along, false).terms;
                assert!(position.x.hypot(position.z - height) < 2e-9 && direction.z.abs() < 9e-4);
                assert!((curvature.z + 0.5).abs() < 0.005);
            }
        }
    }
}

#[test]
fn a_neighbour_is_met_in_the_same_solve_as_the_seams() {
    let mut patches = [beside_cylinder(0.0), beside_cylinder(1.0)];
    patches[1].points[1].iter_mut().for_each(|point| point.z += 0.008);
    let answer = Request::to(OSCULANT_G2).max_degree(5).beside(cylinder([0.0, 1.0], 0.0)).reach(&patches);
    assert!(answer.joints.iter().map(|report| report.kind).eq([OSCULANT_KIND_SIDES, OSCULANT_KIND_NEIGHBOUR]));
}

#[test]
fn a_neighbour_may_lie_along_part_of_an_edge() {
    let request = Request::to(OSCULANT_G2).beside(cylinder([0.2, 0.6], 0.0));
    request.reach(&[beside_cylinder(0.0)]).assert_settled();
}

#[test]
fn a_circular_edge_needs_knots_or_a_looser_gap_tolerance() {
    // A strip that leaves a sphere of radius 1 along one radian of its equator.
    let on_equator = |angle: f64| Point::new(angle.cos(), angle.sin(), 0.0);
    let shape = |u: f64, v: f64| on_equator(v) * (1.0 + 0.02 * u - 0.12 * u * u) + Point::z() * 0.5 * u;
    let strip = [Surface::fitted(Basis::bezier(3), Basis::bezier(3), shape)];
    let positions: Vec<Point> = spaced([0.0, 1.0], 60).into_iter().map(on_equator).collect();
    let curvatures = positions.iter().map(|position| -position).collect();
    let sphere = Neighbour { directions: positions.clone(), positions, curvatures, ..Neighbour::default() };
    let request = Request::to(OSCULANT_G2).beside(sphere);
    let report = request.smooth(&strip).joints[0];
    assert_eq!(report.reason, OSCULANT_REASON_TOO_FEW_POINTS);
    request.clone().with(|options| options.gap_tolerance = 1e-3).max_degree(5).reach(&strip).assert_faithful(1.0);
    request.max_degree(7).max_new_knots(8).reach(&strip).assert_faithful(1.0);
}

#[test]
fn a_tangent_that_points_back_is_reported_and_not_obeyed() {
    let curve = Curve::bezier(&[[0.0, 0.0], [1.0, 0.1], [2.0, 0.5], [3.0, 1.5]]);
    let neighbour = Neighbour { positions: vec![Point::zeros()], directions: vec![-Point::x()], ..Default::default() };
    assert_eq!(Request::to(OSCULANT_G1).beside(neighbour).smooth(&[curve]).reasons(), [OSCULANT_REASON_WOULD_DAMAGE]);
}
