//! What a shape is survives smoothing, wherever the joints allow it.

use osculant::ffi::*;

use crate::support::form::*;
use crate::support::parts::*;
use crate::support::{
    Basis, Curve, Neighbour, Point, Pose, Request, Surface, deviation, diagonal, for_each, in_poses, moved, spaced,
};

/// Flat, straight and round mean within this share of the diagonal.
const EXACT: f64 = 1e-7;

fn request(target: u32) -> Request {
    Request::to(target).max_degree(5)
}

/// Three cubics of (radius, height) with a kink at each joint.
fn vase(degrees: f64) -> Vec<Curve> {
    let foot = Curve::bezier(&[[6.0, 0.0], [8.0, 2.0], [10.0, 5.0], [10.0, 8.0]]);
    let belly = placed(&[[0.0, 0.0], [0.0, 3.0], [-1.0, 6.0], [-3.0, 8.0]], degrees, end_of(&foot));
    let neck = placed(&[[0.0, 0.0], [-1.5, 1.5], [-2.5, 4.0], [-2.5, 7.0]], 0.5 * degrees, end_of(&belly));
    vec![foot, belly, neck]
}

#[test]
fn a_planar_patch_beside_a_curved_one_stays_planar() {
    let (g1, g2) = (OSCULANT_G1, OSCULANT_G2);
    in_poses(&[(g2, 1.0, 0.0), (g1, 2.0, 0.0), (g2, 0.0, 0.0), (g1, -1.0, 1.0), (g2, 1.0, 1.0)], |case, pose| {
        // The seam is bowed within the plane.
        let (target, degrees, bow): (u32, f64, f64) = case;
        let shape = |x: f64, v: f64| {
            let drop = x.max(0.0) * (degrees.to_radians().tan() + 0.04 * x * (1.0 + v * v));
            Point::new(x + bow * v * (1.0 - v), 5.0 * v, -drop)
        };
        let patch = |x: f64| Surface::fitted(Basis::bezier(3), Basis::bezier(3), |u, v| shape(x + 4.0 * u, v));
        let before = [patch(-4.0), patch(0.0)];
        let posed = pose.call(Request::reach, &request(target), &before);
        assert!(posed.answer.counts() == [1, 0, 0] && posed.answer.summary.max_move > 0.0);
        let off = out_of_plane(&posed.pieces[0], Point::z());
        assert!(off <= EXACT * diagonal(&before), "the plane is bent by {off}");
    });
}

#[test]
fn two_kinked_planes_both_bend() {
    in_poses(
        &[(OSCULANT_G1, 2.0, 3), (OSCULANT_G2, 3.0, 3), (OSCULANT_G1, -1.0, 1)],
        |(target, degrees, degree), pose| {
            let plane = |heading: f64| extruded(&placed(&straight(4.0, degree), heading, Point::zeros()), 5.0);
            let before = [plane(180.0).reversed_u(), plane(degrees)];
            let posed = pose.call(Request::reach, &request(target), &before);
            assert_eq!(posed.answer.counts(), [1, 0, 0]);
            // They are mirror images, so neither has a better claim to stay.
            let [a, b] = [0, 1].map(|piece| out_of_plane(&posed.pieces[piece], before[piece].normal(0.5, 0.5)));
            assert!(a.min(b) > 1e-4 && a.min(b) >= 0.9 * a.max(b), "they bend by {a} and {b}");
        },
    );
}

#[test]
fn a_line_beside_a_curve_stays_a_line() {
    let (g1, g2) = (OSCULANT_G1, OSCULANT_G2);
    in_poses(&[(g2, 2.0, 5), (g1, 3.0, 5), (g2, 0.0, 5), (g1, -2.0, 0), (g2, -1.0, 7)], |case, pose| {
        let (target, degrees, max_degree) = case;
        let curve = placed(&[[0.0, 0.0], [2.0, 0.0], [4.0, 0.4], [6.0, 1.5]], degrees, Point::zeros());
        let before = [Curve::bezier(&[[-8.0, 0.0], [0.0, 0.0]]), curve];
        let posed = pose.call(Request::reach, &Request::to(target).max_degree(max_degree), &before);
        assert_eq!(posed.answer.counts(), [1, 0, 0]);
        let off = strayed(&before[..1], &posed.pieces[..1]);
        assert!(off <= EXACT * diagonal(&before), "the line is bent by {off}");
    });
}

#[test]
fn an_extrusion_stays_straight() {
    let (g1, g2) = (OSCULANT_G1, OSCULANT_G2);
    in_poses(
        &[(g2, 2.0, 10.0, 0.0), (g1, -3.0, 2.0, 0.0), (g2, 1.0, 40.0, 0.0), (g2, 2.0, 10.0, 0.4)],
        |case, pose| {
            let (target, degrees, length, lean) = case;
            let upright: Vec<Surface> = vase(degrees).iter().map(|curve| extruded(curve, length)).collect();
            let before = moved(&upright, |point| point + Point::x() * lean * point.y);
            let posed = pose.call(Request::reach, &request(target), &before);
            assert_eq!(posed.answer.counts(), [2, 0, 0]);
            for off in posed.pieces.iter().map(|patch| out_of_straight(patch, Point::new(lean, 1.0, 0.0))) {
                assert!(off <= EXACT * diagonal(&before), "a ruling is bent by {off}");
            }
        },
    );
}

#[track_caller]
fn assert_stays_round(before: &[Surface], request: &Request, seams: usize, pose: Pose) {
    let posed = pose.call(Request::reach, request, before);
    assert!(
        posed.answer.counts() == [seams, 0, 0] && posed.answer.summary.max_move > 0.0,
        "{:?}",
        posed.answer.summary
    );
    for off in posed.pieces.iter().map(out_of_round) {
        assert!(off <= EXACT * diagonal(before), "out of round by {off}");
    }
}

#[test]
fn a_part_of_a_revolution_stays_round() {
    in_poses(&[(90.0, OSCULANT_G2), (40.0, OSCULANT_G1), (180.0, OSCULANT_G2), (250.0, OSCULANT_G2)], |case, pose| {
        let before: Vec<Surface> = vase(2.0)[..2].iter().map(|curve| revolved(curve, case.0)).collect();
        assert_stays_round(&before, &request(case.1), 1, pose);
    });
}

#[test]
fn three_closed_revolutions_in_a_row_stay_round() {
    in_poses(
        &[(OSCULANT_G2, 2.0, 0), (OSCULANT_G1, -3.0, 0), (OSCULANT_G2, 1.0, 5)],
        |(target, degrees, most), pose| {
            let before: Vec<Surface> = vase(degrees).iter().map(|curve| revolved(curve, 360.0)).collect();
            assert_stays_round(&before, &Request::to(target).max_degree(most), 2 + 3, pose);
        },
    );
}

#[test]
fn a_revolution_that_is_built_of_quarters_stays_round() {
    in_poses(&[OSCULANT_G2, OSCULANT_G1], |target, pose| {
        let quarter: Vec<Surface> = vase(2.0)[..2].iter().map(|curve| revolved(curve, 90.0)).collect();
        let before: Vec<Surface> = (0..4).flat_map(|k| moved(&quarter, |p| turn(p, 90.0 * f64::from(k)))).collect();
        assert_stays_round(&before, &request(target), 4 + 8, pose);
    });
}

#[test]
fn a_ring_with_a_closed_profile_stays_round() {
    in_poses(&[(360.0, 8 + 8), (120.0, 8)], |(degrees, seams), pose| {
        let profile = moved(&rounded_rectangle([3.0, 2.0]), |point| point + Point::x() * 8.0);
        let before: Vec<Surface> = profile.iter().map(|curve| revolved(curve, degrees)).collect();
        assert_stays_round(&before, &request(OSCULANT_G2), seams, pose);
    });
}

#[test]
fn a_smooth_pole_stays_smooth_when_the_rim_is_mended() {
    let (g1, g2) = (OSCULANT_G1, OSCULANT_G2);
    in_poses(&[(g2, 1.3, 0.05), (g1, 1.3, 0.05), (g2, 1.0, 0.0), (g2, 1.0, 0.08), (g2, 0.8, 0.0)], |case, pose| {
        // An oval cap, on a skirt whose kink changes on the way round.
        let (target, stretch, tilt) = case;
        let cap = Curve::bezier(&[[0.0, 0.0], [2.0, 0.0], [4.0, -1.0], [5.0, -2.5]]);
        let skirt = Curve::bezier(&[[5.0, -2.5], [6.05, -4.0], [6.6, -6.0], [6.8, -8.0]]);
        let mut round = [revolved(&cap, 360.0), revolved(&skirt, 360.0)];
        // At a double knot the judge would read each side of a reversed seam in another span, so none is at its points.
        let around = Basis::clamped(2, &[0.0, 0.245, 0.245, 0.505, 0.505, 0.755, 0.755, 1.0]);
        round.iter_mut().for_each(|patch| patch.v = around.clone());
        round[1].points[1].iter_mut().for_each(|point| point.z += tilt * point.x / 6.0);
        let before = moved(&round, |point| Point::new(point.x, stretch * point.y, point.z));
        assert!(pole_spread(&before[..1]) < 1e-3);
        let posed = pose.call(Request::reach, &request(target).max_new_knots(8), &before);
        assert!(posed.answer.counts() == [3, 0, 0] && posed.answer.summary.max_move > 0.0);
        let (cap, spread) = (&posed.pieces[0], pole_spread(&posed.pieces[..1]));
        assert!(spread <= 0.05, "the normals round the pole differ by {spread} degrees");
        assert!(cap.points[0].iter().all(|point| (point - cap.points[0][0]).norm() <= 1e-9), "the pole has opened");
        assert_eq!(Request::to(OSCULANT_G1).analyze(&posed.pieces).counts(), [3, 0, 0], "a knot has become a kink");
    });
}

/// An arc of `count` points, and a cubic that leaves it at an angle.
fn kinked_arc(count: usize, degrees: f64) -> Vec<Curve> {
    let next = placed(&[[0.0, 0.0], [4.0, 0.0], [8.0, 0.6], [11.5, 2.0]], degrees, Point::zeros());
    vec![dense_arc(20.0, 20.0, count), next]
}

/// With the cubic pinned, the arc takes the whole mend.
fn mend(target: u32, is_pinned: bool) -> Request {
    if is_pinned { Request::to(target).pin_whole(1) } else { Request::to(target) }
}

#[test]
fn a_curve_is_mended_alike_with_30_knots_and_with_300() {
    in_poses(&[(OSCULANT_G2, 3.0, false), (OSCULANT_G1, 2.0, true), (OSCULANT_G2, 1.0, true)], |case, pose| {
        let (target, degrees, is_pinned) = case;
        let [coarse, fine] = [34, 304]
            .map(|count| pose.call(Request::reach, &mend(target, is_pinned), &kinked_arc(count, degrees)).pieces);
        let (size, apart) = (strayed(&kinked_arc(34, degrees), &coarse), strayed(&coarse, &fine));
        assert!(apart <= 0.25 * size, "a mend of {size} differs by {apart}");
        assert!(peak(&fine) <= 1.5 * peak(&coarse), "the curvature is {} against {}", peak(&fine), peak(&coarse));
    });
}

#[test]
fn a_patch_is_mended_alike_with_20_knots_and_with_200() {
    in_poses(&[(OSCULANT_G2, 2.0, false), (OSCULANT_G1, 3.0, true)], |(target, degrees, is_pinned), pose| {
        let patches = |count: usize| kinked_arc(count, degrees).iter().map(crowned).collect::<Vec<_>>();
        let [coarse, fine] =
            [24, 204].map(|count| pose.call(Request::reach, &mend(target, is_pinned), &patches(count)).pieces);
        let (size, apart) = (deviation(&patches(24), &coarse), deviation(&coarse, &fine));
        assert!(apart <= 0.25 * size, "a mend of {size} differs by {apart}");
        assert!(surface_peak(&fine) <= 1.5 * surface_peak(&coarse), "a spike of {}", surface_peak(&fine));
    });
}

/// Two edges that are held at an angle have one tangent plane in common, and it stands square to both patches.
#[test]
fn a_corner_is_not_twisted_to_hide_a_kink_in_a_held_border() {
    for_each([[3.0, -2.0], [2.0, -1.0], [1.0, -1.0]], |&[rise, fall]| {
        let left = Curve::bezier(&[[0.0, 0.0], [10.0, 10.0], [20.0, 10.0 - rise], [30.0, 10.0]]);
        let right = Curve::bezier(&[[30.0, 10.0], [40.0, 10.0 + fall], [50.0, 12.0], [60.0, 0.0]]);
        let walls = [extruded(&left, 20.0), extruded(&right, 20.0)];
        let mut request = request(OSCULANT_G1).with(|options| options.crease_angle = 0.6);
        for (piece, side) in [(0, 2), (0, 3), (1, 2), (1, 3)] {
            let on_edge = |u: f64| walls[piece as usize].derivatives(u, f64::from(side - 2), 0)[0][0];
            let positions = spaced([0.0, 1.0], 50).into_iter().map(on_edge).collect();
            request = request.beside(Neighbour { piece, side, positions, ..Neighbour::default() });
        }
        let answer = request.smooth(&walls);
        assert!(answer.counts() == [4, 0, 1] && answer.pieces == walls, "{:?}", answer.summary);
    });
}
