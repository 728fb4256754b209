//! Points and derivatives of curves.

use std::ptr::{null, null_mut};

use osculant::ffi::*;

use crate::support::{Basis, Curve, Point, Random, assert_near, assert_rows_near, call, for_seeds, spaced, vectors};

/// Holds each derivative against the plain evaluator's.
#[track_caller]
fn assert_agrees(curve: &Curve, t: &[f64], order: usize, tolerance: f64) {
    let plain: Vec<_> = t.iter().map(|&t| curve.derivatives(t, order)).collect();
    let expected: Vec<Vec<_>> = (0..=order).map(|k| plain.iter().map(|jet| jet[k]).collect()).collect();
    assert_rows_near(&curve.handle().eval(t, order).unwrap(), &expected, tolerance);
}

#[test]
fn the_reference_values_are_met() {
    for case in vectors::cases("curves") {
        let (curve, expected) = (vectors::curve(&case["curve"]).handle(), vectors::rows(&case["derivatives"]));
        for order in 0..=3 {
            let found = curve.eval(&vectors::numbers(&case["t"]), order).unwrap();
            assert_rows_near(&found[..1], &expected[..1], 1e-13);
            assert_rows_near(&found, &expected[..=order], 1e-9);
        }
    }
}

#[test]
fn every_degree_agrees_with_the_plain_evaluator() {
    let mut random = Random::new(1);
    for degree in 1..=32 {
        for (dim, rational) in [(2, false), (3, false), (2, true), (3, true)] {
            let curve = random.curve(Basis::bezier(degree), dim, rational);
            (0..=4).for_each(|order| assert_agrees(&curve, &spaced([0.0, 1.0], 29), order, 1e-13));
        }
    }
}

#[test]
fn splines_agree_with_the_plain_evaluator_in_any_order_of_parameters() {
    for_seeds(0..120, |random, case| {
        let spans = 1 + random.below(30);
        let basis = random.bspline([1, 2, 3, 3, 5, 12][case % 6], spans);
        let [start, end] = basis.domain();
        let mut t = spaced([start, end], 150);
        t.extend(basis.params.iter().filter(|knot| (start..end).contains(knot)));
        let (dim, rational) = (2 + random.below(2), random.below(2) == 0);
        let curve = random.curve(basis, dim, rational);
        for order in 0..=3 {
            assert_agrees(&curve, &t, order, 1e-11);
            t.reverse();
            assert_agrees(&curve, &t, order, 1e-11);
            if order == 1 {
                random.shuffle(&mut t);
            }
        }
    });
}

#[test]
fn a_short_span_keeps_its_derivatives() {
    for (degree, length) in [(2, 1e-4), (3, 1e-7), (3, 1e-12), (5, f64::EPSILON), (12, 1e-9)] {
        for rational in [false, true] {
            let basis = Basis::clamped(degree, &[0.0, 0.4, 1.0, 1.0 + length, 1.7, 2.0]);
            let curve = Random::new(8).curve(basis, 3, rational);
            assert_agrees(&curve, &[1.0, 1.0 + length / 2.0, 1.0 + length], 2, 1e-11);
        }
    }
    // Beside a knot repeated many times, the first derivative at least.
    let breaks = [vec![0.0, 0.7, 1.0], vec![1.0 + 1e-9; 14], vec![1.1, 2.0]].concat();
    assert_agrees(&Random::new(8).curve(Basis::clamped(16, &breaks), 2, false), &[1.0, 1.0 + 5e-10], 1, 1e-10);
}

#[test]
fn a_rational_arc_is_round() {
    let arc = Curve::bezier(&[[1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]).with_weights(&[1.0, 0.5f64.sqrt(), 1.0]);
    let jets = arc.handle().eval(&spaced([0.0, 1.0], 50), 2).unwrap();
    for ((point, first), second) in jets[0].iter().zip(&jets[1]).zip(&jets[2]) {
        assert!((point.norm() - 1.0).abs() < 1e-15);
        assert!((first.cross(second).z / first.norm().powi(3) - 1.0).abs() < 1e-14);
    }
}

#[test]
fn orders_run_past_the_degree() {
    let t = [0.0, 0.3, 1.0];
    // This is t / (1 + t), whose derivative k is -(-1)^k k! / (1 + t)^(k + 1).
    let hyperbola = Curve::bezier(&[[0.0, 0.0], [0.5, 0.0]]).with_weights(&[1.0, 2.0]);
    for (k, found) in hyperbola.handle().eval(&t, 40).unwrap().iter().enumerate().skip(1) {
        for (t, found) in t.iter().zip(found) {
            let expected = -(1..=k).map(|i| -(i as f64) / (1.0 + t)).product::<f64>() / (1.0 + t);
            assert_near(*found, Point::x() * expected, 1e-13 * expected.abs());
        }
    }
    // The plain evaluator's are exactly zero past the degree, so these must be too.
    let mut random = Random::new(3);
    for basis in [Basis::bezier(1), Basis::bezier(3), Basis::bezier(32), Basis::clamped(7, &[0.0, 1e-20])] {
        assert_agrees(&random.curve(basis.clone(), 3, false), &spaced(basis.domain(), 5), 40, 1e-12);
    }
}

#[test]
fn ends_have_the_bits_of_their_control_points() {
    let mut random = Random::new(4);
    for degree in 1..=32 {
        for basis in [Basis::bezier(degree), Basis::clamped(degree, &[-0.7, 0.1, 4.9])] {
            let ([start, end], last) = (basis.domain(), basis.count() - 1);
            let mut curve = random.curve(basis, 3, degree % 2 == 0);
            curve.points[last].component_mul_assign(&Point::new(1e-9, 1e5, -0.0));
            let bits = |point: Point| point.map(f64::to_bits);
            for order in [0, 2, 3] {
                let points = &curve.handle().eval(&[end, 0.5, start, end.next_up(), start - 1e-16], order).unwrap()[0];
                assert_eq!([0, 2, 3, 4].map(|i| bits(points[i])), [last, 0, last, 0].map(|i| bits(curve.points[i])));
                assert_eq!(bits(curve.handle().eval(&[end], order).unwrap()[0][0]), bits(curve.points[last]));
            }
        }
    }
}

#[test]
fn a_handle_of_no_length_gives_a_derivative_of_zero() {
    let curve = Curve::bezier(&[[0.1, 0.7], [0.1, 0.7], [3.3, 0.9], [3.3, 0.9]]);
    assert_eq!(curve.handle().eval(&[0.0, 1.0], 1).unwrap()[1], [Point::zeros(); 2]);
}

#[test]
fn the_bits_of_a_point_do_not_depend_on_its_place_in_a_batch() {
    let mut random = Random::new(5);
    for (degree, rational) in [(3, false), (3, true), (8, true)] {
        let basis = random.bspline(degree, 4);
        let (t, curve) = (spaced(basis.domain(), 45), random.curve(basis, 3, rational).handle());
        for order in 0..=3 {
            let batch = curve.eval(&t, order).unwrap();
            for (index, &t) in t.iter().enumerate() {
                let in_batch: Vec<_> = batch.iter().map(|block| vec![block[index]; 2]).collect();
                assert_eq!(curve.eval(&[t, t], order).unwrap(), in_batch);
            }
        }
    }
}

#[test]
fn one_point_a_call_agrees_with_the_plain_evaluator() {
    let mut random = Random::new(9);
    for degree in [1, 2, 3, 4, 32] {
        for basis in [Basis::bezier(degree), random.bspline(degree, 1), random.bspline(degree, 3)] {
            for (dim, rational) in [(2, false), (3, false), (2, true), (3, true)] {
                let curve = random.curve(basis.clone(), dim, rational);
                let handle = curve.handle();
                for t in spaced(basis.domain(), 9) {
                    let (mut out, expected) = ([7.0; 4], curve.point(t));
                    call(|error| unsafe { osculant_curve_eval(handle.0, &t, 1, 0, out.as_mut_ptr(), 4, error) })
                        .unwrap();
                    assert!(
                        (0..dim).all(|axis| (out[axis] - expected[axis]).abs() < 1e-14),
                        "{out:?}, not {expected:?}"
                    );
                    assert!(out[dim..].iter().all(|&spare| spare == 7.0));
                    assert_near(handle.eval(&[t], 0).unwrap()[0][0], expected, 1e-14);
                }
            }
        }
    }
}

#[test]
fn distance_from_the_origin_costs_only_the_rounding_of_the_position() {
    let (mut random, offset) = (Random::new(6), Point::new(3e6, -2e6, 2.5e6));
    for (degree, rational) in [(3, false), (25, false), (25, true), (32, false), (32, true)] {
        let far = random.curve(Basis::bezier(degree), 3, rational).mapped(|point| point + offset);
        let (near, t) = (far.mapped(|point| point - offset), spaced([0.0, 1.0], 101));
        let found = far.handle().eval(&t, 2).unwrap();
        for (index, &t) in t.iter().enumerate() {
            let expected = near.derivatives(t, 2);
            assert!((found[0][index] - offset - expected[0]).amax() <= 0.501 * (3e6f64.next_up() - 3e6));
            (1..=2).for_each(|k| assert_near(found[k][index], expected[k], 1e-13 * (degree as f64).powi(k as i32)));
        }
    }
}

#[test]
fn bad_input_is_named_and_leaves_the_output_untouched() {
    let curve = Random::new(7).curve(Basis::clamped(3, &[2.0, 5.0]), 2, false).handle();
    let mut out = [7.0; 60];
    let room = out.as_mut_ptr();
    let eval = |curve, t, count, order, out, out_len| {
        call(|error| unsafe { osculant_curve_eval(curve, t, count, order, out, out_len, error) })
    };
    for bad in [5.0 + 1e-12, 2.0 - 1e-12, f64::NAN, f64::INFINITY, -1e308] {
        for (count, order) in [(1, 0), (13, 1), (3, 7)] {
            let t = [vec![3.0; count - 1], vec![bad]].concat();
            let words = format!("t[{}] = {bad:?} is outside the domain [2.0, 5.0]", count - 1);
            eval(curve.0, t.as_ptr(), count, order, room, 60).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, &words);
        }
    }
    let t = [2.0, 3.0, 4.0].as_ptr();
    for (outcome, status, words) in [
        (eval(null(), t, 3, 0, room, 60), OSCULANT_INVALID_ARGUMENT, "curve is NULL"),
        (eval(curve.0, null(), 3, 0, room, 60), OSCULANT_INVALID_ARGUMENT, "t is NULL"),
        (eval(curve.0, t, 3, 0, null_mut(), 60), OSCULANT_INVALID_ARGUMENT, "out is NULL"),
        (eval(curve.0, t, 3, 1, room, 11), OSCULANT_BUFFER_TOO_SMALL, "out_len = 11 but the result needs 12"),
        (eval(null(), &3.0, 1, 0, room, 60), OSCULANT_INVALID_ARGUMENT, "curve is NULL"),
        (eval(curve.0, null(), 1, 0, room, 60), OSCULANT_INVALID_ARGUMENT, "t is NULL"),
        (eval(curve.0, &3.0, 1, 0, null_mut(), 60), OSCULANT_INVALID_ARGUMENT, "out is NULL"),
        (eval(curve.0, &3.0, 1, 0, room, 1), OSCULANT_BUFFER_TOO_SMALL, "out_len = 1 but the result needs 2"),
        (eval(curve.0, t, 3, 41, room, 60), OSCULANT_LIMIT_EXCEEDED, "order = 41 is outside [0, 40]"),
        (eval(curve.0, t, 3, u32::MAX, room, 60), OSCULANT_LIMIT_EXCEEDED, "order = 4294967295"),
        (eval(curve.0, t, usize::MAX, 0, room, 60), OSCULANT_LIMIT_EXCEEDED, "overflows"),
    ] {
        outcome.unwrap_err().assert_is(status, words);
    }
    eval(curve.0, null(), 0, 2, null_mut(), 0).unwrap();
    assert_eq!(out, [7.0; 60]);

    eval(curve.0, t, 3, 1, out.as_mut_ptr(), 60).unwrap();
    assert_eq!(out.iter().position(|&value| value == 7.0), Some(12));
    assert_eq!(out[12..], [7.0; 48], "spare room is left alone");
}
