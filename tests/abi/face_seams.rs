//! Each kind of seam between trimmed faces is found and mended. `mend` holds every result to the judge.

use nalgebra::Similarity3;
use osculant::ffi::*;

use crate::support::brep::models::*;
use crate::support::brep::{Brep, Seam};
use crate::support::form::{out_of_round, out_of_straight, pole_spread};
use crate::support::networks::hill;
use crate::support::parts::{revolved, turn};
use crate::support::{Basis, Curve, Point, Request, Surface, for_each, for_seeds, spaced};

const REACHED: (u32, u32) = (OSCULANT_OUTCOME_REACHED, OSCULANT_REASON_NONE);

fn g1() -> Request {
    Request::faces_to(OSCULANT_G1)
}

fn g2() -> Request {
    Request::faces_to(OSCULANT_G2)
}

#[test]
fn the_judge_measures_known_seams() {
    let figures = |brep: Brep, a, b| brep.figures(Seam::of_edge(brep.edge_between(a, b)), brep.size());
    assert!((figures(pad(1.0), 0, 1)[1] - 0.05f64.atan()).abs() < 1e-9);
    assert!((figures(pad(1.0), 0, 3)[1].to_degrees() - 90.0).abs() < 1e-6);
    assert!((figures(bottle(2.0), 0, 1)[1].to_degrees() - 2.0).abs() < 1e-6);
    assert!(figures(kinked_pair(0.0), 0, 1).iter().all(|&figure| figure < 1e-8));
    // The body ends straight, and the dome starts with a curvature of 4/3.
    assert!((figures(bottle(0.0), 0, 1)[2] - 1.0).abs() < 1e-6);
    assert!((pad(100.0).size() - 41f64.sqrt()).abs() < 0.01);
    let analytic = Analytic::ALL.map(|kind| kind.beside_free_form(1.5));
    for brep in analytic.into_iter().chain([trim_to_border(1.5), split_dome(1.5), corner_between_fixed_faces()]) {
        assert!(brep.edges.iter().all(|edge| brep.opening(edge) <= edge.tolerance.max(1e-8)));
        let degrees = figures(brep, 0, 1)[1].to_degrees();
        assert!((1.2..1.8).contains(&degrees), "{degrees}");
    }
}

#[test]
fn trim_to_trim() {
    let healing = g1().mend(&kinked_pair(1.5));
    assert_eq!((healing.joints.len(), healing.verdict(0, 1)), (1, REACHED));
    assert!(healing.deviations.iter().all(Option::is_some), "both faces share the move");
    g1().leave(&healing.after);
}

#[test]
fn trim_to_border_and_to_a_fixed_face() {
    for_each([&[][..], &[0], &[1]], |fixed| {
        assert_eq!(g1().mend(&trim_to_border(1.5).fixing(fixed)).verdict(0, 1), REACHED);
    });
}

#[test]
fn free_form_to_each_analytic_surface() {
    for_each(Analytic::ALL, |kind| assert_eq!(g1().mend(&kind.beside_free_form(1.5)).verdict(0, 1), REACHED));
}

#[test]
fn free_form_to_each_analytic_surface_at_g2() {
    for_each(Analytic::ALL, |kind| assert_eq!(g2().mend(&kind.beside_free_form(0.8)).verdict(0, 1), REACHED));
}

#[test]
fn a_flat_face_that_no_neighbour_needs_stays_though_it_is_not_fixed() {
    let mut brep = Analytic::Plane.beside_free_form(1.5);
    brep.faces[0].fixed = false;
    assert_eq!(g1().mend(&brep).deviations[0], None);
}

#[test]
fn closed_faces_stay_closed_and_round() {
    let healing = g1().mend(&bottle(0.8));
    assert_eq!(healing.verdict(0, 1), REACHED);
    for (index, face) in healing.after.faces.iter().enumerate() {
        let closure = Seam::of_edge(healing.before.edge_between(index, index));
        assert!(healing.after.figures(closure, 4.0)[1] <= healing.options.angle_tolerance);
        assert!(out_of_round(&face.surface) < 1e-5, "face {index} is out by {}", out_of_round(&face.surface));
    }
}

#[test]
fn a_closed_face_that_is_not_round_stays_smooth_where_it_closes() {
    let healing = g1().mend(&bottle(2.0).mapped(|point| point.component_mul(&Point::new(1.0, 0.5, 1.0))));
    assert_eq!(healing.verdict(0, 1), REACHED);
    for face in [0, 1] {
        let closure = Seam::of_edge(healing.before.edge_between(face, face));
        assert!(healing.after.figures(closure, 4.0)[1] <= healing.options.angle_tolerance);
    }
}

#[test]
fn loose_circles_meet_wherever_they_start() {
    let [body, dome] = bottle_profile(0.8).map(|profile| revolved(&profile, 360.0));
    let healing = g1().mend(&Brep::default().whole(body).whole(dome.mapped(|point| turn(point, 37.0))).sewn());
    let between = healing.joints.iter().filter(|report| report.joint.a != report.joint.b);
    let covered: f64 = between.map(|report| (report.a_range[1] - report.a_range[0]).abs()).sum();
    assert!((covered - 1.0).abs() < 1e-3, "{:?}", healing.joints);
}

#[test]
fn a_dome_meets_a_whole_cylinder_and_keeps_its_pole() {
    let cylinder = revolved(&Curve::bezier(&[[1.0, -1.5], [1.0, 0.0]]), 360.0);
    let dome = revolved(&bottle_profile(0.8)[1], 360.0);
    let healing = g1().mend(&Brep::default().whole(cylinder).whole(dome).sewn().fixing(&[0]));
    assert_eq!(healing.verdict(0, 1), REACHED);
    let spread = pole_spread(&[healing.after.faces[1].surface.reversed_u()]);
    assert!(spread < 0.1, "the pole is a tip of {spread} degrees");
}

#[test]
fn seams_that_end_at_a_pole() {
    assert_eq!(g1().mend(&split_dome(1.5)).summary.reached, 2);
}

#[test]
fn the_very_end_of_a_seam_counts_but_beside_a_pole() {
    for_each([(0.0, false), (0.0, true), (1.0, false), (1.0, true)], |&(taper, is_reversed)| {
        // The kink grows towards the end at which the faces may run out in a point.
        let face = |side: f64, kink: f64| {
            let patch = Surface::fitted(Basis::bezier(1), Basis::bezier(12), |u, v| {
                let x = side * u * (1.0 - taper * v);
                Point::new(x, v, x * kink * v.powi(11))
            });
            if is_reversed { patch.reversed_v() } else { patch }
        };
        let brep = Brep::default().whole(face(-1.0, 0.0)).whole(face(1.0, 0.02)).sewn().fixing(&[0, 1]);
        let found = g1().try_heal(&brep).unwrap().report(0, 1).before.angle;
        let last = 0.02 * f64::powi(1.0 - 0.009 * taper, 11);
        assert!((found / last - 1.0).abs() < 0.01, "the angle is {found}, where the last that counts is {last}");
    });
}

#[test]
fn loose_edges_are_found_to_be_a_seam() {
    let healing = g1().mend(&loose_pair(kinked_hill(1.5)));
    let report = healing.report(0, 1);
    assert_eq!((healing.joints.len(), report.joint.a_side + report.joint.b_side), (1, 6), "edges 0 and 6");
    let [a, b] = [report.a_range, report.b_range].map(|[start, end]| end - start);
    assert!((a * b + 1.0).abs() < 1e-3, "both are whole, and they run against each other: {report:?}");
}

#[test]
fn a_gap_between_loose_edges_is_closed_within_the_join_distance() {
    for_each([Point::z(), Point::x()], |direction| {
        let apart = |gap: f64| loose_pair(|x, y| kinked_hill(1.5)(x, y) + direction * gap);
        let [before, after] = g1().mend(&apart(1e-4)).figures(0, 1);
        assert!(before[0] > 9e-5 && after[0] < 4e-6, "{before:?} {after:?}");
        assert!(g1().leave(&apart(1e-3)).joints.is_empty());
        assert_eq!(g1().with(|options| options.join_distance = 2e-3).mend(&apart(1e-3)).verdict(0, 1), REACHED);
    });
}

#[test]
fn a_t_junction_is_two_seams_on_one_edge() {
    let healing = g1().mend(&t_junction(1.5));
    assert_eq!(healing.summary.reached, 3);
    for (face, expected) in [(1, [0.0, 0.6]), (2, [0.6, 1.0])] {
        let report = healing.report(0, face);
        let [start, end] = if report.joint.a == 0 { report.a_range } else { report.b_range };
        assert!((start.min(end) - expected[0]).abs() + (start.max(end) - expected[1]).abs() < 1e-3, "{report:?}");
    }
}

#[test]
fn inexact_trims_feign_no_kink() {
    let mut brep = kinked_pair(0.0);
    brep.edges[0].blur(0.01);
    let normal = |side: usize| {
        let uv = brep.edges[0].coedges[side].trim.as_ref().unwrap().at(0.5);
        brep.faces[side].surface.normal(uv.x, uv.y)
    };
    assert!(normal(0).angle(&normal(1)).to_degrees() > 0.5, "read at the trims, there is a kink");
    assert_eq!(g1().leave(&brep).verdict(0, 1), REACHED);
    brep.edges[0].curve = None;
    assert_eq!(g1().leave(&brep).verdict(0, 1), REACHED);
}

#[test]
fn inexact_trims_hide_no_kink() {
    let mut brep = kinked_pair(1.5);
    brep.edges[0].blur(0.002);
    assert_eq!(g1().mend(&brep).verdict(0, 1), REACHED);
}

#[test]
fn trims_need_not_keep_pace_with_the_curve_or_each_other() {
    let mut brep = kinked_pair(1.5);
    for (coedge, weights) in brep.edges[0].coedges.iter_mut().zip([[1.0, 1.3, 1.69], [1.0, 0.8, 0.64]]) {
        let trim = coedge.trim.take().unwrap().with_weights(&weights);
        coedge.trim = Some(Curve { basis: Basis::clamped(2, &[2.0 + coedge.face as f64, 7.0]), ..trim });
    }
    assert_eq!(g1().mend(&brep).verdict(0, 1), REACHED);
}

#[test]
fn trims_or_curves_may_be_absent() {
    for_each([&[0][..], &[1], &[0, 1]], |faces| {
        assert_eq!(g1().mend(&kinked_pair(1.5).without_trims(faces)).verdict(0, 1), REACHED);
    });
    assert_eq!(g1().mend(&kinked_pair(1.5).with_edges(|edge| edge.curve = None)).verdict(0, 1), REACHED);
}

#[test]
fn any_kind_of_surface_may_move() {
    let unclamped = Basis::bspline(3, &spaced([-1.0, 2.0], 10));
    let doubled = Basis::clamped(3, &[0.0, 0.45, 0.45, 0.45, 1.0]);
    let dense = Basis::clamped(3, &spaced([0.0, 1.0], 25));
    for_each([unclamped, doubled, dense, Basis::bezier(9), Basis::bezier_like(3, &[0.0])], |basis| {
        let brep = Brep::default().sheet(hill, 20.0, &left_of_bow()).fixing(&[0]);
        let brep = brep.sheet_on(basis.clone(), kinked_hill(1.5), -35.0, &right_of_bow());
        // A shape family gains no knots, so it has to bend as a whole.
        let limit = if basis.family > OSCULANT_FAMILY_BSPLINE { 0.05 } else { 0.0 };
        assert_eq!(g1().max_deviation(limit).mend(&brep.sewn()).verdict(0, 1), REACHED);
    });
}

#[test]
fn the_range_of_a_faces_parameters_makes_no_difference() {
    let mut brep = kinked_pair(1.5);
    let expected = g1().mend(&brep).summary.max_deviation;
    let surface = &mut brep.faces[1].surface;
    (surface.u, surface.v) = (Basis::clamped(3, &[-500.0, 500.0]), Basis::clamped(3, &[7.0, 7.001]));
    let stretched = |uv: Point| Point::new(1000.0 * uv.x - 500.0, 7.0 + 0.001 * uv.y, 0.0);
    for coedge in brep.edges.iter_mut().flat_map(|edge| &mut edge.coedges).filter(|coedge| coedge.face == 1) {
        coedge.trim = coedge.trim.as_ref().map(|trim| trim.mapped(stretched));
    }
    let ratio = g1().mend(&brep).summary.max_deviation / expected;
    assert!((ratio - 1.0).abs() < 0.05, "it moves {ratio} times as far");
}

#[test]
fn a_face_with_a_hole_meets_the_face_that_fills_it() {
    let ring = |at: Point| hill(at.x, at.y) + Point::z() * (at.norm_squared() - 0.25) * slope(1.5, at.y);
    let quarter = |k: usize| Curve::arc(1).mapped(|at| turn(at, 90.0 * k as f64) * 0.5);
    let disc: Vec<Curve> = (0..4).map(quarter).collect();
    let outline = [strip(|_| -1.0, |_| 1.0, ALL), disc.iter().map(Curve::reversed).collect()].concat();
    let brep = Brep::default().sheet(hill, 20.0, &disc).sheet(|x, y| ring(Point::new(x, y, 0.0)), -35.0, &outline);
    assert_eq!(g1().mend(&brep.sewn()).summary.reached, 4);
}

#[test]
fn a_pad_with_a_kinked_sketch_comes_out_smooth_between_its_flat_ends() {
    for_each([(OSCULANT_G1, &[][..]), (OSCULANT_G1, &[2, 3, 4]), (OSCULANT_G2, &[])], |&(target, untrimmed)| {
        let healing = Request::faces_to(target).mend(&pad(1.0).without_trims(untrimmed));
        assert_eq!((healing.verdict(0, 1), healing.summary.corners), (REACHED, 8));
        for wall in &healing.after.faces[..2] {
            let bulge = out_of_straight(&wall.surface, Point::y());
            assert!(bulge < 1e-5, "a wall is no extrusion, by {bulge}");
        }
    });
}

#[test]
fn g2_is_reached_from_a_kink_and_from_a_step_in_curvature() {
    let bent = |x: f64, y: f64| hill(x, y) - Point::z() * 0.05 * (x - bow(y)).powi(2);
    let tangent = Brep::default().sheet(hill, 20.0, &left_of_bow());
    let tangent = tangent.sheet_on(Basis::bezier(4), bent, -35.0, &right_of_bow()).sewn();
    g1().leave(&tangent);
    let cases = [kinked_pair(1.5), trim_to_border(1.5), tangent, t_junction(1.5)];
    for_each(0..cases.len(), |&case| assert_eq!(g2().mend(&cases[case]).report(0, 1).joint.target, OSCULANT_G2));
}

#[test]
fn scale_and_place_make_no_difference() {
    let deviation = g1().mend(&kinked_pair(1.5)).summary.max_deviation;
    for_each([(1e-4, 0.0), (1e4, 3.0), (1.0, 1e4)], |&(scale, away)| {
        let shift = Point::new(0.6, -0.64, 0.48) * away * scale;
        let motion = Similarity3::new(shift, Point::new(0.3, -1.1, 0.8), scale);
        let healing = g1().mend(&kinked_pair(1.5).mapped(|point| motion.transform_point(&point.into()).coords));
        // Turning the model changes its box, and so the scale of the solver's prices.
        let ratio = healing.summary.max_deviation / scale / deviation;
        assert!((0.8..1.25).contains(&ratio), "it moves {ratio} times as far");
    });
}

#[test]
fn order_and_orientation_make_no_difference() {
    let built = three_strips(1.5, |distance| distance);
    let expected = g1().mend(&built);
    for_seeds(1..4, |random, _| {
        let mut brep = (0..3).fold(built.clone(), |brep, face| brep.reoriented(face, random.below(8)));
        brep.faces.reverse();
        random.shuffle(&mut brep.edges);
        let healing = g1().mend(&brep.with_edges(|edge| {
            *edge = if random.below(2) == 0 { edge.reversed() } else { edge.clone() };
            edge.coedges.iter_mut().for_each(|coedge| coedge.face = 2 - coedge.face);
            random.shuffle(&mut edge.coedges);
        }));
        assert_eq!([healing.verdict(2, 1), healing.verdict(1, 0)], [expected.verdict(0, 1), expected.verdict(1, 2)]);
        let ratio = healing.summary.max_deviation / expected.summary.max_deviation;
        assert!((ratio - 1.0).abs() < 0.05, "it moves {ratio} times as far");
    });
}

#[test]
fn random_trimmed_pairs_are_mended() {
    for_seeds(0..12, |random, _| {
        let (bend, twist, line) = (random.point(3) * 0.25, random.point(3) * 0.05, random.point(3) * 0.2);
        let (degrees, margin) = (random.between(0.3, 2.0) * random.pick(&[-1.0, 1.0]), random.between(0.7, 1.0));
        let seam = |y: f64| line.dot(&Point::new(1.0, y, y * y));
        let shape = |degrees: f64| {
            move |x: f64, y: f64| {
                let height = (bend + twist * x).dot(&Point::new(x * x, x * y, y * y));
                Point::new(x, y, height + (x - seam(y)) * slope(degrees, y))
            }
        };
        let mut brep = Brep::default();
        for (degrees, outline) in [(0.0, strip(|_| -margin, seam, ALL)), (degrees, strip(seam, |_| 1.0, ALL))] {
            let breaks = random.pick(&[&[0.0, 1.0][..], &[0.0, 0.45, 1.0], &[0.0, 0.2, 0.5, 0.6, 1.0]]);
            let basis = Basis::clamped(3 + random.below(3), breaks);
            brep = brep.sheet_on(basis, shape(degrees), random.between(0.0, 360.0), &outline);
        }
        brep = if random.below(3) == 0 { brep } else { brep.sewn() };
        let [fixed, untrimmed] = [(); 2].map(|()| random.pick(&[&[][..], &[], &[0], &[1]]));
        let request = Request::faces_to(random.pick(&[OSCULANT_G1, OSCULANT_G1, OSCULANT_G2]));
        assert_eq!(request.mend(&brep.fixing(fixed).without_trims(untrimmed)).verdict(0, 1), REACHED);
    });
}
