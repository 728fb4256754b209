//! The shape-parameter families: their values, their properties, and what they refuse.

use std::f64::consts::{PI, TAU};

use nalgebra::Matrix3;
use osculant::ffi::*;

use crate::support::{Basis, Curve, Point, Random, SHAPE_FAMILIES, Surface, assert_near, for_seeds, spaced, vectors};

fn largest(points: &[Point]) -> f64 {
    points.iter().map(Point::norm).fold(0.0, f64::max)
}

/// Runs a check on random curves over each family's whole range.
#[track_caller]
fn for_random_curves(check: impl Fn(&Curve, &mut Random)) {
    for_seeds(0..480, |random, case| {
        let basis = random.shape_basis(SHAPE_FAMILIES[case / 120], if case % 2 == 0 { 5 } else { 32 });
        check(&random.curve(basis, 2 + case % 2, false), random);
    });
}

/// Positions agree to 1e-12, and each derivative to 1e-9 of its largest value, or of 1.
#[track_caller]
fn assert_agree(found: &[Vec<Point>], expected: &[Vec<Point>]) {
    assert_eq!(found.len(), expected.len());
    for (block, (found, expected)) in found.iter().zip(expected).enumerate() {
        let tolerance = if block == 0 { 1e-12 } else { 1e-9 * largest(expected).max(1.0) };
        found.iter().zip(expected).for_each(|(&found, &expected)| assert_near(found, expected, tolerance));
    }
}

fn plain_curve(curve: &Curve, t: &[f64], order: usize) -> Vec<Vec<Point>> {
    let each: Vec<_> = t.iter().map(|&t| curve.derivatives(t, order)).collect();
    (0..=order).map(|k| each.iter().map(|derivatives| derivatives[k]).collect()).collect()
}

fn plain_surface(surface: &Surface, uv: &[[f64; 2]]) -> Vec<Vec<Point>> {
    let each: Vec<_> = uv.iter().map(|&[u, v]| surface.derivatives(u, v, 2)).collect();
    let blocks = [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)];
    blocks.map(|(i, j)| each.iter().map(|derivatives| derivatives[i][j]).collect()).to_vec()
}

#[test]
fn the_library_and_the_plain_evaluator_meet_the_curve_vectors() {
    for case in vectors::cases("curves") {
        let (curve, t) = (vectors::curve(&case["curve"]), vectors::numbers(&case["t"]));
        let expected = vectors::rows(&case["derivatives"]);
        assert_agree(&curve.handle().eval(&t, 3).unwrap(), &expected);
        assert_agree(&plain_curve(&curve, &t, 3), &expected);
    }
}

#[test]
fn the_library_and_the_plain_evaluator_meet_the_surface_vectors() {
    for case in vectors::cases("surfaces") {
        let (surface, expected) = (vectors::surface(&case["surface"]), vectors::rows(&case["derivatives"]));
        let uv = vectors::list(&case["uv"], |pair| [0, 1].map(|i| vectors::number(&pair[i])));
        assert_agree(&surface.handle().eval(&uv, 2).unwrap(), &expected);
        assert_agree(&plain_surface(&surface, &uv), &expected);
    }
}

#[test]
fn curves_follow_their_definitions() {
    let t = spaced([0.0, 1.0], 7);
    for_random_curves(|curve, _| assert_agree(&curve.handle().eval(&t, 3).unwrap(), &plain_curve(curve, &t, 3)));
}

#[test]
fn surfaces_take_any_family_in_each_direction_and_weights() {
    let mut random = Random::new(2);
    let bases = |random: &mut Random| {
        let shaped = SHAPE_FAMILIES.map(|family| random.shape_basis(family, 5));
        [&shaped[..], &[Basis::bezier(3), Basis::clamped(2, &[0.0, 0.3, 0.6, 1.0])]].concat()
    };
    let uv = [[0.0, 0.0], [1.0, 0.4], [0.35, 1.0], [0.7, 0.2]];
    for u in bases(&mut random) {
        let by_row = Basis::bezier_like(3, &(0..u.count()).map(|_| random.between(-1.0, 1.0)).collect::<Vec<_>>());
        for v in bases(&mut random).into_iter().chain([by_row]) {
            for rational in [false, true] {
                let surface = random.surface(u.clone(), v.clone(), rational);
                let handle = surface.handle();
                assert_eq!(handle.data(), surface);
                assert_agree(&handle.eval(&uv, 2).unwrap(), &plain_surface(&surface, &uv));
                assert_near(handle.grid(&[0.7], &[0.2]).unwrap()[1][0][0], surface.normal(0.7, 0.2), 1e-9);
            }
        }
    }
}

#[test]
fn ends_are_exact() {
    for_random_curves(|curve, _| {
        let ends = [curve.points[0], curve.points[curve.points.len() - 1]];
        assert_eq!(curve.handle().eval(&[0.0, 1.0], 0).unwrap()[0], ends, "{curve:?}");
    });
}

#[test]
fn reversed_points_and_parameters_draw_the_same_curve() {
    for_random_curves(|curve, random| {
        let t = random.between(0.0, 1.0);
        let forward = curve.handle().eval(&[t], 0).unwrap()[0][0];
        assert_near(curve.reversed().handle().eval(&[1.0 - t], 0).unwrap()[0][0], forward, 1e-13);
    });
}

#[test]
fn an_affine_map_of_the_points_maps_the_curve() {
    for_random_curves(|curve, random| {
        let (matrix, shift) = (Matrix3::from_fn(|_, _| random.between(-2.0, 2.0)), random.point(3) * 10.0);
        let mapped = Curve { dim: 3, ..curve.mapped(|point| matrix * point + shift) };
        let t = [random.between(0.0, 1.0)];
        let expected = matrix * curve.handle().eval(&t, 0).unwrap()[0][0] + shift;
        assert_near(mapped.handle().eval(&t, 0).unwrap()[0][0], expected, 1e-12);
    });
}

#[test]
fn derivatives_agree_with_finite_differences() {
    for_random_curves(|curve, random| {
        let (t, step) = (random.between(0.01, 0.99), 1e-5);
        let found = curve.handle().eval(&[t - step, t, t + step, 0.0, 0.3, 1.0], 3).unwrap();
        for k in 0..3 {
            let difference = (found[k][2] - found[k][0]) / (2.0 * step);
            assert_near(found[k + 1][1], difference, 1e-6 * largest(&found[k + 1]).max(1.0));
        }
    });
}

#[test]
fn neutral_parameters_give_the_bezier_curve() {
    let (mut random, t) = (Random::new(7), spaced([0.0, 1.0], 9));
    let bases = (2..=31).map(|n| Basis::q_bezier(&vec![0.0; n]));
    let bases = bases.chain((2..=30).map(|n| Basis::bezier_like(n, &[0.0])));
    let tiny = |n| [1e-9, 1e-200, 5e-324].map(|alpha| Basis::c_bezier(&vec![alpha; n]));
    for basis in bases.chain((2..=12).flat_map(tiny)).chain([Basis::adjustable(1, 1, 1.0)]) {
        let curve = random.curve(basis, 3, false);
        let bezier = Curve { basis: Basis::bezier(curve.basis.degree), ..curve.clone() };
        assert_agree(&curve.handle().eval(&t, 2).unwrap(), &plain_curve(&bezier, &t, 2));
    }
}

#[test]
fn c_bezier_is_accurate_at_every_degree_and_scale_of_alpha() {
    let (mut random, t) = (Random::new(8), spaced([0.0, 1.0], 6));
    let alphas = [1e-9, 1e-7, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1.0, PI - 1e-9, PI, PI + 1e-9, 5.0, TAU - 1e-9, TAU];
    for n in 2..=12 {
        for alpha in alphas.into_iter().filter(|&alpha| n > 2 || alpha <= PI) {
            let curve = random.curve(Basis::c_bezier(&vec![alpha; n]), 3, false);
            assert_agree(&curve.handle().eval(&t, 3).unwrap(), &plain_curve(&curve, &t, 3));
        }
    }
}

#[test]
fn c_bezier_draws_exact_arcs_at_even_speed() {
    for angle in [0.01, 1.0, PI / 2.0, 3.0, PI, 4.5, 6.0] {
        let on_circle = |t: f64| [(angle * t).cos(), (angle * t).sin()];
        let along = |length: f64| {
            let [x, y] = on_circle(1.0);
            [[1.0, 0.0], [1.0, length], [x + length * y, y - length * x], [x, y]]
        };
        let reach = (angle - angle.sin()) / (2.0 * (angle / 2.0).sin().powi(2));
        let mut arcs = vec![Curve::new(Basis::c_bezier(&[angle; 3]), &along(reach))];
        if angle < PI {
            arcs.push(Curve::new(
                Basis::c_bezier(&[angle; 2]),
                &[[1.0, 0.0], [1.0, (angle / 2.0).tan()], on_circle(1.0)],
            ));
        }
        let t = spaced([0.0, 1.0], 33);
        for arc in arcs {
            for (&t, &found) in t.iter().zip(&arc.handle().eval(&t, 0).unwrap()[0]) {
                assert_near(found, Point::new(on_circle(t)[0], on_circle(t)[1], 0.0), 1e-13 * largest(&arc.points));
            }
        }
    }
}

#[test]
fn a_parameter_out_of_range_is_refused_with_its_index_value_and_range() {
    let invalid = [
        (Basis::q_bezier(&[0.0, 4.0, 0.0]), "basis.params[1] = 4 is outside [-3, 3] for a Q-Bezier basis of degree 3"),
        (Basis::q_bezier(&[0.0, -2.5]), "params[1] = -2.5 is outside [-2, 1]"),
        (Basis::q_bezier(&[0.0]), "degree = 1 is outside [2, 31]"),
        (Basis { degree: 3, ..Basis::q_bezier(&[0.0; 2]) }, "param_count = 2 but a Q-Bezier basis of degree 3 has 3"),
        (Basis::bezier_like(3, &[1.5]), "params[0] = 1.5 is outside [-1, 1]"),
        (Basis::bezier_like(3, &[f64::NAN]), "params[0] = NaN"),
        (Basis::bezier_like(3, &[]), "param_count = 0"),
        (Basis::c_bezier(&[1.0, 4.0]), "params[1] = 4 is outside (0, 3.141592653589793]"),
        (Basis::c_bezier(&[1.0, 1.0, 0.0]), "params[2] = 0 is outside (0, 6.283185307179586]"),
        (Basis::adjustable(0, 1, 0.5), "params[0] = 0 is outside [1, 15]"),
        (Basis::adjustable(2, 3, 0.5), "params[1] = 3 is outside [1, 2]"),
        (Basis::adjustable(2, 1, -0.1), "params[2] = -0.1 is outside [0, 1]"),
        (
            Basis { params: vec![2.5, 1.0, 0.5], ..Basis::adjustable(1, 1, 1.0) },
            "params[0] = 2.5 is not a whole number",
        ),
        (Basis { degree: 3, ..Basis::adjustable(1, 1, 1.0) }, "degree = 3 but an adjustable basis has degree 4"),
    ];
    let too_large = [
        (Basis::q_bezier(&[0.0; 32]), "degree = 32 is outside [2, 31]"),
        (Basis::bezier_like(31, &[0.0]), "degree = 31 is outside [2, 30]"),
        (Basis::c_bezier(&[1.0; 13]), "degree = 13 is outside [2, 12]"),
        (Basis::adjustable(11, 10, 0.5), "degree 2k + s + 1 = 33"),
    ];
    for (status, cases) in [(OSCULANT_INVALID_ARGUMENT, &invalid[..]), (OSCULANT_LIMIT_EXCEEDED, &too_large)] {
        for (basis, words) in cases {
            Random::new(9).curve(basis.clone(), 2, false).try_handle().unwrap_err().assert_is(status, words);
        }
    }
}

#[test]
fn only_a_v_basis_has_a_parameter_for_each_row() {
    let (mut random, by_row) = (Random::new(10), Basis::bezier_like(2, &[0.0, 0.5, 1.0]));
    let refused = [
        (random.curve(by_row.clone(), 3, false).try_handle().unwrap_err(), "basis.param_count = 3 but must be 1"),
        (random.surface(by_row.clone(), Basis::bezier(2), false).try_handle().unwrap_err(), "u.param_count = 3"),
        (random.surface(Basis::bezier(3), by_row, false).try_handle().unwrap_err(), "each of the 4 rows"),
    ];
    refused.iter().for_each(|(failure, words)| failure.assert_is(OSCULANT_INVALID_ARGUMENT, words));
}

#[test]
fn weights_that_could_bring_the_denominator_to_zero_are_refused() {
    let curve = Random::new(11).curve(Basis::c_bezier(&[15.9 * PI / 8.0, PI / 8.0, PI / 8.0]), 2, false);
    assert!(spaced([0.0, 1.0], 50).iter().any(|&t| curve.basis.functions(t, 0).1[0][1] < -0.05));
    let failure = curve.clone().with_weights(&[1.0, 100.0, 1.0, 1.0]).try_handle().unwrap_err();
    failure.assert_is(OSCULANT_INVALID_ARGUMENT, "denominator could reach zero");
    let (mild, t) = (curve.with_weights(&[1.0, 2.0, 0.5, 1.0]), spaced([0.0, 1.0], 9));
    assert_agree(&mild.handle().eval(&t, 2).unwrap(), &plain_curve(&mild, &t, 2));
}
