//! The judge of shapes and the parts that it is shown, against figures that are known.

use osculant::ffi::*;

use crate::support::form::*;
use crate::support::parts::*;
use crate::support::{Piece, Point, Pose, Random, Request, largest_move, moved};

#[track_caller]
fn assert_is(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-3 * expected + 1e-9, "{found} is not {expected}");
}

#[test]
fn curves() {
    let profile = lines_and_arcs(&[20.0, 10.0, 15.0], &[(5.0, 90.0), (4.0, -60.0)]);
    assert_is(peak(&profile), 0.25);
    assert_is(profile.iter().map(turning).sum(), 150.0);
    assert_eq!((inflections(&profile), inflections(&profile[..3])), (1, 0));
    assert_is(strayed(&profile, &moved(&profile[..1], |point| point - Point::y() * 0.3)), 0.3);
    assert_is(peak(&[dense_arc(20.0, 20.0, 150)]), 0.05);
}

#[test]
fn patches() {
    let profile = lines_and_arcs(&[2.0, 1.0], &[(0.5, 90.0)]);
    let [disc, fillet, tube] = [0, 1, 2].map(|piece| revolved(&profile[piece], 250.0));
    assert_is(out_of_round(&fillet), 0.0);
    assert_is(out_of_round(&tube.mapped(|point| point + Point::x() * 1e-3)), 2e-3);
    assert_is(surface_peak(&[fillet]), 2.0);
    assert_is(surface_peak(&[tube]), 0.4);
    assert_is(pole_spread(&[disc.mapped(|point| point + Point::z() * point.x)]), 0.0);
    assert_is(pole_spread(&[revolved(&placed(&straight(1.0, 1), 3.0, Point::zeros()), 360.0)]), 6.0);
    assert_is(out_of_plane(&extruded(&profile[1], 3.0), Point::z()), 0.5);
    assert_is(out_of_straight(&extruded(&profile[1], 3.0), Point::y()), 0.0);
    assert!(out_of_straight(&crowned(&profile[1]), Point::y()) > 0.75);
}

#[test]
fn seams() {
    let walls: Vec<_> = tool_path(&[1.0, 2.0], 3.0).iter().map(|line| extruded(line, 1.0)).collect();
    assert_is(seam_angle(&Request::to(OSCULANT_G1).analyze(&walls).joints[0], &walls, 1e-4).to_degrees(), 3.0);
    assert_eq!(Request::to(OSCULANT_G1).analyze(&rounded_box([4.0, 3.0, 2.0])).counts(), [48, 0, 0]);
    let half = revolved(&placed(&[[0.0, 0.0], [1.0, 1.0], [1.0, 2.0]], 0.0, Point::x()), 180.0);
    let halves = [half.mapped(|point| turn(point, 180.0)).transposed(), half];
    Request::to(OSCULANT_G2).analyze(&halves).assert_g2_in_all_directions();
}

#[test]
fn a_pose_is_undone_and_its_pins_follow_it() {
    let network = Random::new(1).bezier_network([3, 1], 3, 0.005);
    let request = Request::to(OSCULANT_G1).pin(1, 7);
    for seed in 0..8 {
        let posed = Pose::Anywhere(seed).call(Request::analyze, &request, &network);
        assert!(largest_move(&network, &posed.pieces) < 1e-12);
        assert!(posed.outcomes().into_iter().map(|outcome| outcome.0).eq([[0, 1], [1, 2]]));
        let answer = Pose::Reordered(seed).call(Request::analyze, &request, &network).answer;
        let OsculantPin { piece, point } = answer.request.pins[0];
        assert_eq!(answer.input[piece as usize].control_points()[point as usize], network[1].control_points()[7]);
    }
}

#[test]
#[should_panic(expected = "a step of")]
fn a_seam_that_is_only_g1_does_not_pass_for_g2() {
    let walls: Vec<_> = rounded_rectangle([2.0, 2.0]).iter().map(|curve| extruded(curve, 1.0)).collect();
    Request::to(OSCULANT_G1).analyze(&walls).assert_g2_in_all_directions();
}
