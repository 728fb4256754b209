//! Arc length and its inverse, against extrapolated chords and lengths that are known.

use std::f64::consts::TAU;

use osculant::ffi::*;

use crate::support::{Basis, Curve, Failure, Point, Random, filled, for_seeds, spaced};

fn lengths(curve: &Curve, t: &[f64], tolerance: f64) -> Result<Vec<f64>, Failure> {
    let (handle, count) = (curve.handle(), t.len());
    filled(count, |out, error| unsafe {
        osculant_curve_lengths(handle.0, t.as_ptr(), count, tolerance, out, count, error)
    })
}

fn parameters(curve: &Curve, lengths: &[f64], tolerance: f64) -> Result<Vec<f64>, Failure> {
    let (handle, count) = (curve.handle(), lengths.len());
    filled(count, |out, error| unsafe {
        osculant_curve_parameters_at_lengths(handle.0, lengths.as_ptr(), count, tolerance, out, count, error)
    })
}

/// The length up to `end` by Simpson's rule, which halves its steps until they agree.
fn plain_length(curve: &Curve, end: f64) -> f64 {
    fn refine(speed: &dyn Fn(f64) -> f64, [a, b]: [f64; 2], [at_a, middle, at_b]: [f64; 3]) -> f64 {
        let (left, right) = (speed(0.75 * a + 0.25 * b), speed(0.25 * a + 0.75 * b));
        let coarse = (b - a) / 6.0 * (at_a + 4.0 * middle + at_b);
        let fine = (b - a) / 12.0 * (at_a + 4.0 * (left + right) + 2.0 * middle + at_b);
        if (fine - coarse).abs() < 1e-13 {
            return fine + (fine - coarse) / 15.0;
        }
        refine(speed, [a, a.midpoint(b)], [at_a, left, middle])
            + refine(speed, [a.midpoint(b), b], [middle, right, at_b])
    }
    let (speed, start) = (|t: f64| curve.derivatives(t, 1)[1].norm(), curve.basis.domain()[0]);
    let steps = spaced([start, end], 8);
    steps
        .windows(2)
        .map(|ends| refine(&speed, [ends[0], ends[1]], [ends[0], ends[0].midpoint(ends[1]), ends[1]].map(speed)))
        .sum()
}

#[test]
fn every_family_is_measured_to_the_tolerance_and_back() {
    for_seeds(0..48, |random, index| {
        let curve = random.any_curve(index);
        let t = [curve.basis.domain()[1], random.parameter(&curve.basis), curve.basis.domain()[0]];
        let expected = t.map(|t| plain_length(&curve, t));
        for tolerance in [1e-2, 1e-6, 1e-9, 0.0] {
            let found = lengths(&curve, &t, tolerance).unwrap();
            assert!((0..3).all(|i| (found[i] - expected[i]).abs() <= tolerance.max(1e-10)), "{found:?} {expected:?}");
            let back = parameters(&curve, &found, tolerance).unwrap();
            assert!(tolerance > 0.0 || [back[0], back[2]] == [t[0], t[2]], "{back:?} {t:?}");
            let t = parameters(&curve, &expected[1..2], tolerance).unwrap()[0];
            assert!((plain_length(&curve, t) - expected[1]).abs() <= tolerance.max(1e-10));
        }
    });
}

#[test]
fn a_cusp_costs_no_accuracy_wherever_it_lies() {
    let mut random = Random::new(2);
    let places = [0.5, 0.5 + 1e-4, 0.25 - 1e-3, 1e-3, 0.0];
    for cusp in places.into_iter().chain((0..300).map(|_| random.between(0.0, 1.0))) {
        // The curve (s², s³), with s = t - cusp, by its blossom.
        let (a, b) = (-cusp, 1.0 - cusp);
        let point = |[p, q, r]: [f64; 3]| [(p * q + q * r + r * p) / 3.0, p * q * r];
        let curve = Curve::bezier(&[[a, a, a], [a, a, b], [a, b, b], [b, b, b]].map(point));
        let from_cusp = |s: f64| ((4.0 + 9.0 * s * s).powf(1.5) - 8.0).copysign(s) / 27.0;
        for tolerance in [1e-3, 1e-7, 1e-8, 1e-11, 0.0] {
            let t = [1.0, cusp, (cusp + 1e-5).min(1.0)];
            for (t, found) in t.into_iter().zip(lengths(&curve, &t, tolerance).unwrap()) {
                let back = parameters(&curve, &[found], tolerance).unwrap()[0];
                for error in [t, back].map(|t| (found - from_cusp(t - cusp) + from_cusp(a)).abs()) {
                    assert!(error <= tolerance.max(2e-14), "{error:e} with a cusp at {cusp}, for {tolerance:e}");
                }
            }
        }
    }
}

#[test]
fn known_lengths_hold_to_rounding() {
    let line = Curve::bezier(&[[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [3.0, 0.0]]);
    let short_span = Basis::clamped(1, &[1.0, 1.0 + 1e-12, 2.0]);
    let cases = [
        (Curve::arc(4), TAU, 1e-15),
        (Curve::arc(4).mapped(|point| point + Point::repeat(1e9)), TAU, 1e-15),
        (Curve::arc(4).mapped(|point| point * 1e-40), TAU * 1e-40, 1e-15),
        (Curve::new(short_span, &[[0.0, 0.0], [3.0, 4.0], [3.0, 5.0]]), 6.0, 1e-15),
        (line.with_weights(&[1.0, 1e4, 1e-2, 1.0]), 3.0, 1e-11),
        (Curve::bezier(&[[1.0, 2.0]; 4]), 0.0, 0.0),
    ];
    for (curve, length, tolerance) in cases {
        let found = lengths(&curve, &curve.basis.domain()[1..], 0.0).unwrap()[0];
        assert!((found - length).abs() <= tolerance * length, "{found} is not {length}");
    }
}

#[test]
fn bad_input_is_explained() {
    let arc = Curve::arc(1);
    lengths(&arc, &[0.5, 1.5], 0.0).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, "t[1] = 1.5 is outside [0, 1]");
    lengths(&arc, &[0.5], -1.0).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, "tolerance = -1 is negative");
    let too_long = parameters(&arc, &[1.0, 2.0], 1e-9).unwrap_err();
    too_long.assert_is(OSCULANT_INVALID_ARGUMENT, "lengths[1] = 2 is outside [0, 1.5707");
    assert_eq!(parameters(&arc, &[1.571], 1e-3).unwrap(), [1.0]);
    assert!(lengths(&arc, &[], 0.0).unwrap().is_empty());
}
