//! What the fuzzer and the table of arguments have found, each with its right answer.

use std::ptr::null_mut;

use osculant::ffi::*;

use crate::support::*;

#[test]
fn a_message_keeps_its_cause_beside_a_number_of_300_digits() {
    let line = Curve::bezier(&[[0.0, 0.0], [1.0, 0.0]]).handle();
    for (start, message) in [(1e308, "start = 1e308 is outside [0, 1]"), (-0.025, "start = -0.025 is outside [0, 1]")] {
        let cut = CurveHandle::made_by(|out, error| unsafe { osculant_curve_cut(line.0, start, 1.0, out, error) });
        assert_eq!(cut.unwrap_err().message, message);
    }
}

#[test]
fn a_span_of_a_few_rounding_errors_has_a_polyline() {
    for steps in 1..20 {
        let start = 1.072_093_310_208_58;
        let end = (0..steps).fold(start, |t: f64, _| t.next_up());
        let line = Curve::new(Basis::clamped(1, &[start, end]), &[[0.0, 0.0], [1.0, 0.0]]).handle();
        let (mut t, mut count) = ([0.0; 2], 0);
        call(|error| unsafe { osculant_curve_polyline(line.0, 0.1, t.as_mut_ptr(), null_mut(), 2, &mut count, error) })
            .unwrap();
        assert_eq!((t, count), ([start, end], 2));
    }
}

#[test]
fn a_curve_whose_squares_underflow_has_a_curvature() {
    for size in [1e-160, 1e-200] {
        let parabola = Curve::bezier(&[[0.0, 0.0], [size / 2.0, 0.0], [size, size]]).handle();
        let mut found = unsafe { std::mem::zeroed() };
        call(|error| unsafe { osculant_curve_curvatures(parabola.0, &0.0, 1, &mut found, 1, error) }).unwrap();
        assert_eq!((found.tangent, found.normal), ([1.0, 0.0, 0.0], [0.0, 1.0, 0.0]));
        assert!((found.curvature * size - 2.0).abs() < 1e-14);
    }
}

#[test]
fn a_knot_past_the_end_of_the_other_edge_is_not_copied_to_it() {
    let cubic = Basis::bezier(3);
    let a = Surface::from_fn(cubic.clone(), cubic.clone(), |i, j| Point::new(i as f64, j as f64, 0.0));
    let overhanging = |i: usize, j: usize| Point::new(3.0 + i as f64, [0.0, 0.2, 0.6, 3.005, 3.01][j], 0.001);
    let b = Surface::from_fn(cubic, Basis::clamped(3, &[0.0, 0.9999, 1.0]), overhanging);
    let request = Request::to(OSCULANT_G1).listing(&[joint(0, 1, 1, 0)]).max_new_knots(3);
    let answer = request.ask(Surface::SMOOTH, &[a, b]).unwrap();
    assert!(answer.joints[0].after.gap <= answer.joints[0].before.gap);
}
