//! A basis on its own: its functions, and the ranges of its parameters.

use std::f64::consts::{PI, TAU};
use std::mem::MaybeUninit;
use std::ptr::{null, null_mut};

use osculant::ffi::*;

use crate::support::{Basis, Failure, Random, SHAPE_FAMILIES, call, spaced};

/// The first function at `t`, and `[derivative][function]`, by the library.
fn functions(basis: &Basis, t: f64, order: usize) -> Result<(usize, Vec<Vec<f64>>), Failure> {
    // The second of two parameters, so that the layout is tested too.
    let (t, width) = ([basis.domain()[0], t], basis.degree + 1);
    let (mut out, mut first) = (vec![f64::NAN; (order + 1) * 2 * width], [usize::MAX; 2]);
    call(|error| unsafe {
        let (length, order) = (out.len(), order as u32);
        osculant_basis_eval(&basis.raw(), t.as_ptr(), 2, order, out.as_mut_ptr(), length, first.as_mut_ptr(), error)
    })?;
    Ok((first[1], out.chunks(2 * width).map(|block| block[width..].to_vec()).collect()))
}

fn range(basis: &Basis, index: usize) -> Result<OsculantParamRange, Failure> {
    let mut out = MaybeUninit::uninit();
    call(|error| unsafe { osculant_basis_param_range(&basis.raw(), index, out.as_mut_ptr(), error) })?;
    Ok(unsafe { out.assume_init() })
}

fn random_bases(random: &mut Random, each: usize) -> Vec<Basis> {
    let families = SHAPE_FAMILIES.iter().flat_map(|&family| (0..each).map(move |case| (family, case)));
    families.map(|(family, case)| random.shape_basis(family, if case % 2 == 0 { 5 } else { 32 })).collect()
}

#[test]
fn functions_follow_their_definitions_and_sum_to_one() {
    let mut random = Random::new(1);
    let mut bases = random_bases(&mut random, 40);
    bases.extend((1..8).flat_map(|degree| [Basis::bezier(degree * 4), random.bspline(degree, 5)]));
    for basis in bases {
        for t in spaced(basis.domain(), 6) {
            let ((first, found), (plain_first, plain)) = (functions(&basis, t, 2).unwrap(), basis.functions(t, 2));
            assert_eq!(first, plain_first);
            assert!((found[0].iter().sum::<f64>() - 1.0).abs() < 1e-14, "{basis:?} at {t}");
            for (k, (found, plain)) in found.iter().zip(&plain).enumerate() {
                let size = plain.iter().fold(1.0, |size, value| value.abs().max(size));
                let tolerance = if k == 0 { 1e-12 } else { 1e-9 * size };
                assert!(found.iter().zip(plain).all(|(a, b)| (a - b).abs() <= tolerance), "{basis:?} at {t}");
            }
        }
    }
}

#[test]
fn derivative_k_at_an_end_depends_on_exactly_no_point_past_the_kth() {
    for basis in random_bases(&mut Random::new(2), 60) {
        let [start, end] = [0.0, 1.0].map(|t| functions(&basis, t, 3).unwrap().1);
        assert_eq!((start[0][0], end[0][basis.degree]), (1.0, 1.0));
        // The adjustable quartic's fourth Bézier point lies on its last leg.
        let is_quartic = basis.family == OSCULANT_FAMILY_ADJUSTABLE && basis.params[0] == 1.0;
        for k in 0..=if is_quartic { 2 } else { 3 } {
            assert!(start[k].iter().skip(k + 1).all(|&value| value == 0.0), "{basis:?}");
            assert!(end[k].iter().rev().skip(k + 1).all(|&value| value == 0.0), "{basis:?}");
        }
    }
}

#[test]
fn a_parameter_at_its_edge_switches_a_point_off_exactly() {
    // Each with the point, and the derivative at the start that it no longer reaches.
    let cases = [
        (Basis::q_bezier(&[-3.0, 0.5, 0.5]), 1, 1),
        (Basis::bezier_like(2, &[-1.0]), 1, 1),
        (Basis::c_bezier(&[PI, 1.0]), 1, 1),
        (Basis::c_bezier(&[TAU, 1.0, 1.0]), 1, 1),
        (Basis::q_bezier(&[0.5, -3.0, 0.5]), 2, 2),
        (Basis::bezier_like(2, &[1.0]), 2, 2),
        (Basis::c_bezier(&[1.0, TAU, 1.0]), 2, 2),
        (Basis::c_bezier(&[1.0, TAU, 1.0, 2.0]), 2, 2),
        (Basis::adjustable(2, 1, 0.3), 2, 2),
        (Basis::adjustable(6, 4, 0.3), 2, 6),
    ];
    for (basis, point, order) in cases {
        assert_eq!(functions(&basis, 0.0, order).unwrap().1[order][point], 0.0, "{basis:?}");
        assert_eq!(functions(&basis.reversed(), 1.0, order).unwrap().1[order][basis.degree - point], 0.0, "{basis:?}");
    }
}

#[test]
fn a_range_holds_just_the_values_that_are_taken() {
    for basis in random_bases(&mut Random::new(3), 12) {
        for index in 0..basis.params.len() {
            let range = range(&basis, index).unwrap();
            let takes = |value: f64| {
                let mut changed = basis.clone();
                changed.params[index] = value;
                functions(&changed, 0.5, 0).is_ok()
            };
            let whole = range.is_whole == 1;
            let outside =
                if whole { [range.low - 1.0, range.high + 1.0] } else { [range.low.next_down(), range.high.next_up()] };
            assert!(takes(range.lowest) && takes(range.high) && !outside.into_iter().any(takes), "{basis:?} {range:?}");
            assert_eq!(takes(range.low), range.low_is_open == 0);
            assert_eq!(takes(range.lowest + 0.25), !whole);
        }
    }
}

#[test]
fn ranges_can_be_asked_for_before_there_are_values() {
    let widest = |family, degree, index| {
        range(&Basis { family, degree, params: Vec::new() }, index).map(|range| [range.low, range.high])
    };
    assert_eq!(widest(OSCULANT_FAMILY_Q_BEZIER, 4, 1), Ok([-6.0, 4.0]));
    assert_eq!(widest(OSCULANT_FAMILY_Q_BEZIER, 4, 2), Ok([-6.0, 4.0]));
    assert_eq!(widest(OSCULANT_FAMILY_BEZIER_LIKE, 4, 0), Ok([-1.0, 1.0]));
    assert_eq!(widest(OSCULANT_FAMILY_C_BEZIER, 2, 1), Ok([0.0, PI]));
    assert_eq!(widest(OSCULANT_FAMILY_ADJUSTABLE, 4, 0), Ok([1.0, 15.0]));
    assert_eq!(widest(OSCULANT_FAMILY_ADJUSTABLE, 4, 1), Ok([1.0, 10.0]));
    let invalid = OSCULANT_INVALID_ARGUMENT;
    widest(OSCULANT_FAMILY_C_BEZIER, 3, 3).unwrap_err().assert_is(invalid, "index = 3 but the basis has 3");
    widest(OSCULANT_FAMILY_C_BEZIER, 1, 0).unwrap_err().assert_is(invalid, "basis.degree = 1");
    widest(77, 3, 0).unwrap_err().assert_is(invalid, "basis.family = 77");
    range(&Basis::clamped(2, &[0.0, 1.0]), 0).unwrap_err().assert_is(invalid, "0 shape parameters");
    assert_eq!(range(&Basis::bezier_like(2, &[0.0, 0.5, 1.0]), 2).unwrap().high, 1.0);
}

#[test]
fn bad_arguments_leave_the_output_untouched() {
    let (basis, mut out) = (Basis::bezier(2), [7.0; 6]);
    let mut eval = |t: &[f64], out_len| {
        call(|error| unsafe {
            osculant_basis_eval(&basis.raw(), t.as_ptr(), t.len(), 0, out.as_mut_ptr(), out_len, null_mut(), error)
        })
    };
    eval(&[0.5, 1.5], 6).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, "t[1] = 1.5 is outside");
    eval(&[0.5, f64::NAN], 6).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, "t[1] = NaN");
    eval(&[0.5, 1.0], 5).unwrap_err().assert_is(OSCULANT_BUFFER_TOO_SMALL, "out_len = 5");
    eval(&[1.0f64.next_up()], 3).unwrap();
    assert_eq!(out, [0.0, 0.0, 1.0, 7.0, 7.0, 7.0]);
    call(|error| unsafe { osculant_basis_eval(&basis.raw(), null(), 0, 0, null_mut(), 0, null_mut(), error) }).unwrap();
    let by_row = Basis::bezier_like(2, &[0.0, 1.0]);
    functions(&by_row, 0.5, 0).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, "one row at a time");
}
