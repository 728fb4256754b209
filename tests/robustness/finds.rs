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
