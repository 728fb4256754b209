//! The figures and the orders of one joint.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, PI};

use osculant::ffi::*;

use crate::support::networks::creased_pair;
use crate::support::{
    Basis, Curve, Figures, Piece, Point, Random, Request, SHAPE_FAMILIES, Side, Surface, VARIANTS, diagonal, for_seeds,
    joint, spaced,
};

fn measure<P: Piece>(a: P, b: P) -> OsculantMeasure {
    Request::to(OSCULANT_G2).listing(&[joint(0, 1, 1, 0)]).analyze(&[a, b]).joints[0].before
}

fn orders(measure: OsculantMeasure) -> [i32; 2] {
    [measure.g_order, measure.c_order]
}

/// The parabola y = x² up to its vertex, where its curvature is 2.
fn parabola() -> Curve {
    Curve::bezier(&[[-1.0, 1.0], [-0.5, 0.0], [0.0, 0.0]])
}

/// A plane curve, swept along z.
fn extruded(curve: &Curve) -> Surface {
    Surface::from_fn(curve.basis.clone(), Basis::bezier(1), |i, j| curve.points[i] + Point::z() * j as f64)
}

#[test]
fn each_kind_of_joint_has_its_figures_and_orders() {
    let half_right = 1f64.atan();
    // What follows the parabola; its gap, angle and curvature step; and its G and C orders.
    type Case = (&'static str, [[f64; 2]; 3], [f64; 3], [i32; 2]);
    let cases: [Case; 8] = [
        ("its own continuation", [[0.0, 0.0], [0.5, 0.0], [1.0, 1.0]], [0.0, 0.0, 0.0], [3, 3]),
        ("the same, twice as fast", [[0.0, 0.0], [1.0, 0.0], [2.0, 4.0]], [0.0, 0.0, 0.0], [3, 0]),
        ("half the curvature", [[0.0, 0.0], [0.5, 0.0], [1.0, 0.5]], [0.0, 0.0, 0.5], [1, 1]),
        ("a flat spot", [[0.0, 0.0], [0.5, 0.0], [1.0, 0.0]], [0.0, 0.0, 1.0], [1, 1]),
        ("an S-joint", [[0.0, 0.0], [0.5, 0.0], [1.0, -1.0]], [0.0, 0.0, 2.0], [1, 1]),
        ("a cusp", [[0.0, 0.0], [-0.5, 0.0], [-1.0, 1.0]], [0.0, PI, 0.0], [0, 0]),
        ("a corner", [[0.0, 0.0], [1.0, 1.0], [2.0, 2.0]], [0.0, half_right, 1.0], [0, 0]),
        ("a gap", [[0.0, 0.01], [0.5, 0.01], [1.0, 1.01]], [0.01, 0.0, 0.0], [-1, -1]),
    ];
    for (name, points, figures, expected) in cases {
        let next = Curve::bezier(&points);
        for found in [measure(parabola(), next.clone()), measure(extruded(&parabola()), extruded(&next))] {
            let off = Point::new(found.gap, found.angle, found.curvature) - Point::from(figures);
            assert!(off.norm() < 1e-12 && orders(found) == expected, "{name}: {found:?}");
        }
    }
}

#[test]
fn an_angle_is_exact_to_rounding_however_small() {
    for angle in [1e-12, 1e-7, 1e-4, 0.005, 0.0099, 0.0101, 1.0, 3.0] {
        let [before, after] = [[-1.0, 0.0], [f64::cos(angle), f64::sin(angle)]];
        let found = measure(Curve::bezier(&[before, [0.0; 2]]), Curve::bezier(&[[0.0; 2], after])).angle;
        assert!((found / angle - 1.0).abs() < 1e-15, "{found} for {angle}");
    }
}

/// The judge's highest figure of an order along a seam: it reads closely, and then zooms in on the highest reading.
fn highest(pair: &[Surface], order: usize) -> f64 {
    let [a, b] = [1, 0].map(|side| Side::whole(&pair[1 - side], side));
    let figure = |at: f64| {
        let mut figures = Figures::default();
        figures.take(&a.crossing(at, true), &b.crossing(at, false), diagonal(pair));
        figures.geometric[order]
    };
    let (mut range, mut best) = ([0.0, 1.0], (0.0, 0.0));
    for count in [201, 11, 11, 11, 11] {
        best = spaced(range, count).into_iter().map(|at| (figure(at), at)).fold(best, |a, b| if b > a { b } else { a });
        let step = (range[1] - range[0]) / (count - 1) as f64;
        range = [best.1 - step, best.1 + step].map(|at| at.clamp(0.0, 1.0));
    }
    best.0
}

#[test]
fn the_report_has_the_very_top_of_each_figure_along_a_seam() {
    for_seeds(0..60, |random, _| {
        let (degree, roughness) = (2 + random.below(14), random.pick(&[0.002, 0.02, 0.1]));
        let mut pair = random.network(&[Basis::bezier(3), Basis::bezier(4)], &[Basis::bezier(degree)], roughness);
        // As many waves as the degree has room for, too low to turn a normal much.
        let (height, phase) = (random.pick(&[0.0, 0.005]), random.between(0.0, PI));
        let wave = |v: f64| Point::z() * height * (1.4 * degree as f64 * v + phase).sin() * (1.0 + v - v * v);
        let waves = Curve::fitted(Basis::bezier(degree), 3, wave).points;
        pair[1].points[1].iter_mut().zip(waves).for_each(|(point, wave)| *point += wave);
        let found = Request::to(OSCULANT_G2).listing(&[joint(0, 1, 1, 0)]).analyze(&pair).joints[0].before;
        for (order, found) in [(1, found.angle), (2, found.curvature)] {
            let top = highest(&pair, order);
            assert!(found >= top * (1.0 - 1e-3), "order {order} is reported as {found}, but reaches {top}");
        }
    });
}

#[test]
fn equal_curvatures_in_different_planes_are_not_g2() {
    let a = Curve::bezier(&[[-1.0, 1.0, 0.0], [-0.5, 0.0, 0.0], [0.0; 3]]);
    let found = measure(a, Curve::bezier(&[[0.0; 3], [0.5, 0.0, 0.0], [1.0, 0.0, 1.0]]));
    assert!(found.g_order == 1 && (found.curvature - 2f64.sqrt()).abs() < 1e-12, "{found:?}");
}

#[test]
fn a_step_in_the_rate_of_curvature_is_g2_but_not_g3() {
    // y = x² + x³.
    let next = Curve::fitted(Basis::bezier(3), 2, |x| Point::new(x, x * x * (1.0 + x), 0.0));
    assert_eq!(orders(measure(extruded(&parabola()), extruded(&next))), [2, 2]);
    assert_eq!(orders(measure(parabola(), next)), [2, 2]);
}

#[test]
fn two_exact_arcs_of_one_circle_are_g3() {
    let arc = |points: &[[f64; 2]]| Curve::bezier(points).with_weights(&[1.0, FRAC_1_SQRT_2, 1.0]);
    let found = measure(arc(&[[1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]), arc(&[[0.0, 1.0], [-1.0, 1.0], [-1.0, 0.0]]));
    assert_eq!(orders(found), [3, 1]);
}

#[test]
fn a_handle_of_no_length_gives_the_limit_from_inside() {
    let line = Curve::bezier(&[[0.0, 0.0], [1.0, 0.0]]);
    let straight = Curve::bezier(&[[-2.0, 0.0], [-1.0, 0.0], [0.0, 0.0], [0.0, 0.0]]);
    assert_eq!(orders(measure(straight, line.clone())), [3, 0]);
    let bent = Curve::bezier(&[[-2.0, 1.0], [-1.0, 0.0], [0.0, 0.0], [0.0, 0.0]]);
    let found = measure(bent, line.clone());
    assert!(found.angle == 0.0 && found.curvature.is_infinite() && found.g_order == 1, "{found:?}");
    let upright = Curve::bezier(&[[-2.0, -1.0], [0.0, -1.0], [0.0, 0.0], [0.0, 0.0]]);
    assert!((measure(upright, line).angle - FRAC_PI_2).abs() < 1e-12);
}

#[test]
fn a_piece_of_no_length_has_no_angle_and_never_passes() {
    let found = measure(parabola(), Curve::bezier(&[[0.0, 0.0]; 4]));
    assert!(found.gap == 0.0 && found.angle.is_infinite() && found.curvature.is_infinite() && found.g_order == 0);
}

#[test]
fn the_way_that_patches_run_and_their_normals_point_does_not_matter() {
    let pair = creased_pair(3, 2.0);
    let expected = Request::to(OSCULANT_G2).analyze(&pair).joints[0].before;
    assert!((expected.angle.to_degrees() - 2.0).abs() < 0.01 && expected.g_order == 0);
    for bits in 0..64 {
        let answer = Request::to(OSCULANT_G2).analyze(&[pair[0].reoriented(bits % 8), pair[1].reoriented(bits / 8)]);
        let [OsculantJointReport { before, joint, .. }] = answer.joints[..] else { panic!("{:?}", answer.summary) };
        assert!((before.angle - expected.angle).abs() + (before.curvature - expected.curvature).abs() < 1e-6);
        let is_reversed = (bits >> 1 ^ bits >> 4) & 1 == 1;
        assert_eq!(joint.flags, if is_reversed { OSCULANT_JOINT_REVERSED } else { OSCULANT_JOINT_FORWARD });
    }
}

#[test]
fn a_shear_along_the_seam_is_no_kink() {
    let patch = |left: f64, shear: f64| {
        let shape = move |u: f64, v: f64| crate::support::networks::hill(left + u, v + shear * (left + u));
        Surface::fitted(Basis::bezier(2), Basis::bezier(2), shape)
    };
    assert_eq!(orders(measure(patch(-1.0, 0.0), patch(0.0, 0.8))), [3, 0]);
}

#[test]
fn a_narrow_kink_is_found_where_it_is() {
    let along = Basis::clamped(3, &spaced([2.0, 6.0], 41));
    let flat = |left: f64| Surface::fitted(Basis::bezier(3), along.clone(), |u, v| Point::new(left + u, v, 0.0));
    let mut pair = [flat(-1.0), flat(0.0)];
    // This control point peaks at the knot 4.9.
    pair[1].points[1][30].z = 0.01;
    let report = Request::to(OSCULANT_G1).ask(Surface::ANALYZE, &pair).unwrap().joints[0];
    assert!((report.before.angle - 0.02f64.atan()).abs() < 1e-9, "{report:?}");
    assert!((report.worst_at[1] - 4.9).abs() < 1e-3, "{report:?}");
    assert!((Point::from(report.worst_point) - Point::new(0.0, 0.725, 0.0)).norm() < 1e-3, "{report:?}");
}

#[test]
fn the_tolerances_decide_the_orders() {
    let pair = [parabola(), Curve::bezier(&[[0.0, 1e-6], [0.5, 0.005], [1.0, 1.1]])];
    let order = |gap: f64, angle: f64, curvature: f64| {
        let request = Request::to(OSCULANT_G2).with(|options| {
            (options.gap_tolerance, options.angle_tolerance, options.curvature_tolerance) = (gap, angle, curvature);
        });
        request.analyze(&pair).joints[0].before.g_order
    };
    assert_eq!([order(0.0, 0.02, 0.1), order(2e-6, 0.005, 0.1), order(2e-6, 0.02, 0.05)], [-1, 0, 1]);
    assert!(order(2e-6, 0.02, 0.1) >= 2);
}

#[test]
fn random_joints_of_every_family_measure_as_the_judge_does() {
    for_seeds(0..120, |random, case| {
        let basis = |random: &mut Random| match (random.below(6), 2 + random.below(5)) {
            (4, degree) => Basis::bezier(degree),
            (5, degree) => random.bspline(degree, 3),
            (family, degree) => random.inner_shape_basis(SHAPE_FAMILIES[family], degree),
        };
        let bases = [basis(random), basis(random)];
        let pair = bases.map(|basis| random.curve(basis, 2 + case % 2, case % 3 == 0));
        let joints = [joint(0, random.below(2), 1, random.below(2))];
        assert_eq!(Request::to(OSCULANT_G2).listing(&joints).analyze(&pair).counts(), [0, 0, 1]);
    });
}

#[test]
fn the_figures_do_not_depend_on_how_a_network_is_told() {
    let network = Random::new(2).bezier_network([3, 2], 4, 0.01);
    let angles = VARIANTS.map(|variant| {
        let answer = Request::to(OSCULANT_G2).analyze(&variant.of(&network));
        assert_eq!(answer.counts(), [0, 0, 7]);
        answer.joints.iter().map(|report| report.before.angle).sum::<f64>()
    });
    assert!(angles.iter().all(|sum| (sum / angles[0] - 1.0).abs() < 1e-4), "{angles:?}");
}

#[test]
fn the_solver_and_the_measuring_code_name_no_family() {
    let names = ["Family::", "OSCULANT_FAMILY", ".family", "QBezier", "BezierLike", "CBezier", "Adjustable"];
    let modules = ["q_bezier", "bezier_like", "c_bezier", "adjustable::", "bspline"];
    let source = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut paths = vec![source.join("continuity"), source.join("smooth/solver")];
    while let Some(path) = paths.pop() {
        if path.is_dir() {
            paths.extend(std::fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        let text = std::fs::read_to_string(&path).unwrap();
        let named = names.iter().chain(&modules).find(|&name| text.contains(name));
        assert_eq!(named, None, "in {}", path.display());
    }
}
