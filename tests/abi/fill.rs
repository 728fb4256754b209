//! Filling a hole with one trimmed face.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use osculant::ffi::*;

use crate::support::form::{principal, shape_operator};
use crate::support::holes::*;
use crate::support::parts::{revolved, turn};
use crate::support::*;

fn graph(height: impl Fn(f64, f64) -> f64) -> Surface {
    sheet(|u, v| Point::new(2.0 * u - 1.0, 2.0 * v - 1.0, height(2.0 * u - 1.0, 2.0 * v - 1.0)))
}

fn wave() -> Surface {
    graph(|x, y| 0.2 * (3.0 * x).sin() * (2.5 * y + 0.4).cos())
}

/// The unit cylinder round the z axis, over an angle.
fn cylinder(radians: f64) -> Surface {
    sheet(|u, v| Point::new((radians * u).cos(), (radians * u).sin(), 3.0 * v))
}

/// The end of a surface of revolution that is made of some patches.
fn mouth(profile: &Curve, count: usize) -> Vec<Rim> {
    let (degrees, patch) = (360.0 / count as f64, revolved(profile, 360.0 / count as f64));
    (0..count).map(|index| Rim::border(patch.mapped(|point| turn(point, degrees * index as f64)), 1)).collect()
}

fn tube(count: usize) -> Vec<Rim> {
    mouth(&Curve::bezier(&[[1.0, -2.0], [1.0, 0.0]]), count)
}

/// Three fillets with a profile from (1, 0) to (0, 1), which end at the corner of a box.
fn box_corner(profile: &Curve, radii: [f64; 3]) -> Vec<Rim> {
    let fillet = |axis: usize| {
        let point = |i: usize, j: usize| {
            let own = [-2.0 * i as f64, profile.points[j].x, profile.points[j].y];
            Point::from_fn(|k, _| own[(k + 3 - axis) % 3] * radii[k])
        };
        let weight = |_, j: usize| profile.weights.as_ref().map_or(1.0, |weights| weights[j]);
        Rim::border(Surface::from_fn(Basis::bezier(1), profile.basis.clone(), point).with_weights(weight), 0)
    };
    (0..3).map(fillet).collect()
}

fn mapped(rims: &[Rim], map: impl Fn(Point) -> Point) -> Vec<Rim> {
    rims.iter().map(|rim| Rim { surface: rim.surface.as_ref().map(|own| own.mapped(&map)), ..rim.clone() }).collect()
}

/// The four walls round a flat face of 6 by 4. Each leaves it along a profile of (outward, up).
fn walls(profile: &Curve) -> Vec<Rim> {
    let wall = |side: usize| {
        let [out, along] = if side.is_multiple_of(2) { [3.0, 2.0] } else { [2.0, 3.0] };
        let point = |i: usize, j: usize| {
            turn(Point::new(out + profile.points[i].x, [-along, along][j], profile.points[i].y), 90.0 * side as f64)
        };
        let weight = |i: usize, _| profile.weights.as_ref().map_or(1.0, |weights| weights[i]);
        Rim::border(Surface::from_fn(profile.basis.clone(), Basis::bezier(1), point).with_weights(weight), 0)
    };
    (0..4).map(wall).collect()
}

fn varied_holes() -> Vec<(String, Vec<Rim>)> {
    let (saddle, bump) = (graph(|x, y| 0.6 * (x * x - y * y)), graph(|x, y| 0.5 * (-2.0 * (x * x + y * y)).exp()));
    let torus = sheet(|u, v| turn(Point::new(2.0 + 0.8 * (3.0 * v).cos(), 0.0, 0.8 * (3.0 * v).sin()), 86.0 * u));
    let lens = [0.2, 0.8].map(|y| Rim::trim(&bump, Curve::bezier(&[[0.1, 0.5], [0.5, y], [0.9, 0.5]])));
    let ring = Curve::arc(4).mapped(|point| Point::new(0.5 + 0.4 * point.x, 0.5 + 0.3 * point.y, 0.0));
    let eased = Curve::bezier(&[[1.0, 0.0], [1.0, 0.3], [1.0, 0.6], [0.6, 1.0], [0.3, 1.0], [0.0, 1.0]]);
    let u = [[0.1, 0.1], [0.9, 0.1], [0.9, 0.9], [0.65, 0.9], [0.65, 0.35], [0.35, 0.35], [0.35, 0.9], [0.1, 0.9]];
    let named = [
        ("lens", lens.to_vec()),
        ("ring", vec![Rim::trim(&wave(), ring)]),
        ("slit", cut_out(&wave(), &[[0.05, 0.48], [0.95, 0.48], [0.95, 0.53], [0.05, 0.53]])),
        ("U", cut_out(&saddle, &u)),
        ("torus", cut_out(&torus, &polygon(5, 0.4))),
        ("three quarters round", cut_out(&cylinder(6.0), &[[0.1, 0.3], [0.9, 0.3], [0.9, 0.7], [0.1, 0.7]])),
        ("corner", box_corner(&eased, [1.0; 3])),
        ("uneven corner", box_corner(&eased, [1.0, 2.0, 0.6])),
        ("tube", tube(1)),
        ("oval tube", mapped(&tube(4), |p| Point::new(2.0 * p.x, p.y, p.z))),
        ("slanted tube", mapped(&tube(2), |p| p + Point::z() * 0.5 * p.x)),
        ("cone", mouth(&Curve::bezier(&[[2.0, -2.0], [1.0, 0.0]]), 3)),
    ];
    let sheets = [saddle, bump, wave()];
    let polygons = [3, 4, 5, 6, 7, 8, 12].map(|n| (format!("{n} sides"), cut_out(&sheets[n % 3], &polygon(n, 0.35))));
    named.map(|(name, rims)| (name.to_owned(), rims)).into_iter().chain(polygons).collect()
}

#[test]
fn varied_holes_reach_g2_with_few_points() {
    let mut counts = Vec::new();
    for (name, rims) in varied_holes() {
        println!("{name}");
        let fill = Fill::of(&rims);
        assert_eq!(fill.status, OSCULANT_OK, "{name}: {:?}", fill.joints);
        counts.push(fill.surface.control_points().len());
    }
    counts.sort_unstable();
    assert!(counts[counts.len() / 2] <= 150, "{counts:?}");
}

#[test]
fn a_hole_in_a_plane_a_cylinder_or_a_sphere_gets_much_the_same_back() {
    let worst = |rims: &[Rim], off: fn(&Point) -> f64| {
        Fill::of(rims).points_inside().iter().map(|point| off(point).abs()).fold(0.0, f64::max)
    };
    assert!(worst(&cut_out(&graph(|_, _| 0.0), &polygon(7, 0.4)), |point| point.z) < 1e-12);
    assert!(worst(&cut_out(&cylinder(3.0), &polygon(5, 0.45)), |point| point.xy().norm() - 1.0) < 5e-3);
    // From a shallow cap to one that overhangs its rim.
    for latitude in [45.0, 0.0, -20.0] {
        let belt = Curve::arc(1).mapped(|point| turn(point, latitude - 90.0));
        let off = worst(&mouth(&belt, 4), |point| point.norm() - 1.0);
        assert!(off < 0.02, "above {latitude} degrees it is {off} off the sphere");
    }
}

#[test]
fn the_cap_of_a_tube_is_round_and_convex() {
    let fill = Fill::of(&tube(4));
    for uv in fill.inside() {
        let (point, normal, curvature) = shape_operator(&fill.surface, uv);
        assert!((-1e-3..1.6).contains(&point.z) && normal.dot(&turn(point.xy().push(0.0), 90.0)).abs() < 0.02);
        let gaussian = (curvature.trace().powi(2) - curvature.norm_squared()) / 2.0;
        assert!(gaussian > -0.05 && principal(curvature) < 2.0, "{gaussian} at {point:?}");
    }
}

#[test]
fn the_cap_of_a_tube_of_lines_and_arcs_does_not_swell() {
    let mut outline = parts::lines_and_arcs(&[2.0, 1.0, 2.0, 1.0, 1.0], &[(0.7, 90.0); 4]);
    outline.pop();
    let wall = |curve: &Curve| Rim { target: OSCULANT_G1, ..Rim::border(parts::extruded(curve, 3.0), 2) };
    let fill = Fill::of(&outline.iter().map(wall).collect::<Vec<_>>());
    let is_over_tube = |p: &Point| (-0.75..2.75).contains(&p.x) && (-0.05..2.45).contains(&p.z) && p.y > -3.0;
    assert!(fill.status == OSCULANT_OK && fill.points_inside().iter().all(is_over_tube));
}

#[test]
fn sides_may_come_in_any_order_direction_and_pose() {
    let rims = cut_out(&wave(), &polygon(5, 0.35));
    let (plain, mut random) = (Fill::of(&rims), Random::new(1));
    for scale in [1e-4, 1e5] {
        let (rotation, mut others) = (random.rotation(), rims.clone());
        random.shuffle(&mut others);
        others.iter_mut().step_by(2).for_each(|rim| rim.trim = rim.trim.as_ref().map(Curve::reversed));
        let fill = Fill::of(&mapped(&others, |point| (rotation * point + Point::x() * 100.0) * scale));
        assert_eq!(fill.status, OSCULANT_OK);
        let off = |point: Point| point.z - 0.2 * (3.0 * point.x).sin() * (2.5 * point.y + 0.4).cos();
        let mean = |points: Vec<Point>| points.iter().copied().map(off).sum::<f64>() / points.len() as f64;
        let back = fill.points_inside().iter().map(|p| rotation.inverse() * (p / scale - Point::x() * 100.0)).collect();
        assert!((mean(back) - mean(plain.points_inside())).abs() < 2e-3);
        // It faces as its first neighbour does, and the report says on which side of each trim it lies.
        assert!((rotation.inverse() * fill.surface.normal(0.5, 0.5)).z > 0.5);
        for (trim, report) in fill.trims.iter().zip(&fill.joints) {
            let is_left = (trim.at(1.0) - trim.at(0.0)).cross(&(Point::new(0.5, 0.5, 0.0) - trim.at(0.0))).z > 0.0;
            assert_eq!(report.joint.flags & OSCULANT_JOINT_REVERSED == 0, is_left);
        }
    }
}

#[test]
fn each_side_has_a_target_of_its_own_and_a_bare_curve_is_only_met() {
    let (mut rims, surface) = (cut_out(&wave(), &polygon(4, 0.35)), wave());
    let trim = rims[3].trim.clone().unwrap();
    rims[3] = Rim::bare(Curve::fitted(Basis::bezier(12), 3, |t| surface.position(trim.at(t).xy().into())));
    (rims[1].target, rims[2].target) = (OSCULANT_G1, OSCULANT_G0);
    let fill = Fill::of(&rims);
    let targets: Vec<_> = fill.joints.iter().map(|report| report.joint.target).collect();
    assert_eq!((fill.status, targets), (OSCULANT_OK, vec![OSCULANT_G2, OSCULANT_G1, OSCULANT_G0, OSCULANT_G0]));

    let frill = |t: f64| turn(Point::new(9.0, 0.0, (8.0 * TAU * t).sin()), 360.0 * t);
    for (count, height) in [(80, 1.15), (50, 1.5)] {
        let fill = Fill::of(&[Rim::bare(Curve::fitted(parts::even_cubic(count), 3, frill))]);
        assert!(fill.status == OSCULANT_OK && fill.points_inside().iter().all(|point| point.z.abs() < height));
    }
}

#[test]
fn where_neighbours_disagree_at_a_corner_it_says_so_and_does_the_rest() {
    // Round fillets ask for two curvatures where they meet.
    let fill = Fill::of(&box_corner(&Curve::arc(1), [1.0; 3]));
    assert_eq!((fill.status, fill.reasons()), (OSCULANT_UNREACHED, vec![OSCULANT_REASON_VERTEX; 3]));
    for side in 0..3 {
        fill.assert_meets(side, 1, [0.0, 1.0]);
        fill.assert_meets(side, 2, [0.1, 0.9]);
        assert!(fill.joints[side].after.curvature > 0.5);
    }
    assert!(fill.points_inside().iter().all(|point| (0.999..1.1).contains(&point.norm())));

    // One neighbour is tilted about its side, and so asks for another normal at both ends.
    let mut rims = walls(&Curve::bezier(&[[0.0, 0.0], [1.0, 0.0]]));
    rims[0] = mapped(&rims[..1], |point| point + Point::z() * 0.05 * (point.x - 3.0)).remove(0);
    let fill = Fill::of(&rims);
    assert_eq!((fill.joints[0].reason, fill.joints[2].outcome), (OSCULANT_REASON_VERTEX, OSCULANT_OUTCOME_REACHED));
    (0..4).for_each(|side| fill.assert_meets(side, 2, [0.1, 0.9]));
}

#[test]
fn the_curvature_of_small_fillets_dies_away_before_it_makes_a_balloon() {
    let fillet = Curve::bezier(&[[0.0, 0.0], [0.7, 0.0], [0.7, -0.7]]).with_weights(&[1.0, FRAC_1_SQRT_2, 1.0]);
    let fill = Fill::of(&walls(&fillet));
    (0..4).for_each(|side| fill.assert_meets(side, 2, [0.1, 0.9]));
    let height = fill.points_inside().iter().map(|point| point.z.abs()).fold(0.0, f64::max);
    assert!(height < 0.35, "it stands {height} out");
}

#[test]
fn walls_are_creases_and_get_a_flat_lid() {
    let fill = Fill::of(&walls(&Curve::bezier(&[[0.0, 0.0], [0.0, -1.0]])));
    assert_eq!(fill.reasons(), [OSCULANT_REASON_CREASE; 4]);
    assert!(fill.points_inside().iter().all(|point| point.z.abs() < 1e-12));
}

#[test]
fn too_few_knots_are_reported_and_never_claimed() {
    let options = OsculantOptions { max_degree: 3, max_new_knots: 0, ..fill_options() };
    let fill = Fill::ask(&cut_out(&wave(), &polygon(6, 0.45)), &options).unwrap();
    assert_eq!((fill.status, fill.surface.control_points().len()), (OSCULANT_UNREACHED, 16));
    assert!(fill.joints.iter().any(|report| report.after.gap > 1e-4 * fill.size()));
    assert!(fill.points_inside().iter().all(|point| point.z.abs() < 0.5));
}

#[test]
fn what_is_no_hole_is_refused_with_its_cause() {
    let line = |from: [f64; 3], to: [f64; 3]| Rim::bare(Curve::bezier(&[from, to]));
    let (square, [a, b]) = (cut_out(&wave(), &polygon(4, 0.3)), [[0.0; 3], [1.0, 0.0, 0.0]]);
    for (rims, words) in [
        (square[..3].to_vec(), "the loop does not close"),
        ([square.clone(), cut_out(&wave(), &polygon(3, 0.1))].concat(), "fill one hole at a time"),
        ([square.clone(), vec![line(a, a)]].concat(), "sides[4] has no length"),
        (vec![line(a, b), line(b, a)], "enclose no area"),
        (vec![Rim { target: OSCULANT_G3, ..tube(1).remove(0) }], "sides[0].target = G3"),
        (vec![Rim { target: OSCULANT_G1, ..line(a, b) }], "a curve with no surface takes G0"),
        (Vec::new(), "at least one side"),
    ] {
        Fill::ask(&rims, &fill_options()).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, words);
    }
    Fill::ask(&vec![line(a, b); 257], &fill_options()).unwrap_err().assert_is(OSCULANT_LIMIT_EXCEEDED, "256 sides");
}

#[test_with::env(OSCULANT_TEST_DATA)]
fn a_patch_taken_out_of_the_smoothed_teapot_is_filled() {
    let patches = models::patches("teapot");
    let smoothed = Request::to(OSCULANT_G2).max_degree(5).reach(&patches);
    for taken in [5, 9] {
        let neighbour = |report: &OsculantJointReport| {
            let OsculantJoint { a, a_side, b, b_side, .. } = report.joint;
            let (piece, side) = if a == taken { (b, b_side) } else { (b == taken).then_some((a, a_side))? };
            Some(Rim::border(smoothed.pieces[piece as usize].clone(), side as usize))
        };
        assert_eq!(Fill::of(&smoothed.joints.iter().filter_map(neighbour).collect::<Vec<_>>()).status, OSCULANT_OK);
    }
}
