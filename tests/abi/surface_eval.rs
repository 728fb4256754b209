//! Points and derivatives of surfaces.

use std::ptr::{null, null_mut};

use osculant::ffi::*;

use crate::support::{Basis, Point, Random, Surface, assert_rows_near, call, for_seeds, spaced, vectors};

fn pairs(surface: &Surface, count_u: usize, count_v: usize) -> Vec<[f64; 2]> {
    let (u, v) = (spaced(surface.u.domain(), count_u), spaced(surface.v.domain(), count_v));
    u.iter().flat_map(|&u| v.iter().map(move |&v| [u, v])).collect()
}

/// The plain evaluator's derivatives, in the library's blocks.
fn plain_blocks(surface: &Surface, uv: &[[f64; 2]], order: usize) -> Vec<Vec<Point>> {
    let jets: Vec<_> = uv.iter().map(|&[u, v]| surface.derivatives(u, v, order)).collect();
    let blocks = (0..=order).flat_map(|total| (0..=total).map(move |j| (total - j, j)));
    blocks.map(|(i, j)| jets.iter().map(|jet| jet[i][j]).collect()).collect()
}

#[track_caller]
fn assert_agrees(surface: &Surface, uv: &[[f64; 2]], order: usize, tolerance: f64) {
    assert_rows_near(&surface.handle().eval(uv, order).unwrap(), &plain_blocks(surface, uv, order), tolerance);
}

#[test]
fn the_reference_values_are_met() {
    for case in vectors::cases("surfaces") {
        let (surface, expected) = (vectors::surface(&case["surface"]).handle(), vectors::rows(&case["derivatives"]));
        let uv = vectors::list(&case["uv"], |pair| [0, 1].map(|axis| vectors::number(&pair[axis])));
        for (order, blocks) in [(0, 1), (1, 3), (2, 6)] {
            let found = surface.eval(&uv, order).unwrap();
            assert_rows_near(&found[..1], &expected[..1], 1e-13);
            assert_rows_near(&found, &expected[..blocks], 1e-9);
        }
    }
}

#[test]
fn patches_agree_with_the_plain_evaluator() {
    let mut random = Random::new(1);
    for (n, m) in [(1, 1), (1, 4), (2, 3), (3, 3), (3, 1), (5, 5), (25, 7), (32, 32)] {
        for rational in [false, true] {
            let surface = random.surface(Basis::bezier(n), Basis::bezier(m), rational);
            for order in [0, 1, 2, 3, 6] {
                assert_agrees(&surface, &pairs(&surface, 4, 5), order, 1e-12);
                assert_agrees(&surface, &[[0.0, 0.1]], order, 1e-11);
            }
        }
    }
}

#[test]
fn splines_agree_with_the_plain_evaluator_in_any_order_of_parameters() {
    for_seeds(0..40, |random, case| {
        let (n, m) = [(3, 3), (1, 3), (4, 2), (7, 5)][case % 4];
        let (u, v) = (random.bspline(n, 1 + case % 5), random.bspline(m, 1 + case % 3));
        let surface = random.surface(u, v, case >= 20);
        let mut uv = pairs(&surface, 6, 23);
        for (order, tolerance) in [(0, 1e-14), (1, 1e-12), (2, 1e-11), (3, 1e-10)] {
            assert_agrees(&surface, &uv, order, tolerance);
        }
        random.shuffle(&mut uv);
        assert_agrees(&surface, &uv, case % 3, 1e-11);
    });
}

#[test]
fn distance_from_the_origin_costs_the_derivatives_nothing() {
    let offset = Point::new(1e6, -2e6, 3e6);
    let far = Random::new(3).surface(Basis::bezier(25), Basis::bezier(32), true).mapped(|point| point + offset);
    let uv = pairs(&far, 5, 5);
    let (found, near) = (far.handle().eval(&uv, 2).unwrap(), plain_blocks(&far.mapped(|point| point - offset), &uv, 2));
    assert_rows_near(&found[1..], &near[1..], 1e-12);
    assert_rows_near(&found[..1], &[near[0].iter().map(|point| point + offset).collect()], f64::EPSILON);
}

#[test]
fn corners_have_the_bits_of_their_control_points() {
    let mut random = Random::new(4);
    for basis in [Basis::bezier(3), Basis::bezier(25), Basis::clamped(3, &[0.1, 0.3, 0.7])] {
        for rational in [false, true] {
            let surface = random.surface(Basis::bezier(3), basis.clone(), rational).mapped(|_| random.point(3));
            let corners = [0, 3].map(|i| [0, basis.count() - 1].map(|j| surface.points[i][j]));
            assert_eq!(surface.handle().eval(&pairs(&surface, 2, 2), 1).unwrap()[0], corners.concat());
            assert_eq!(surface.handle().grid(&[0.0, 1.0], &basis.domain()).unwrap()[0], corners);
        }
    }
}

#[test]
fn the_highest_order_and_the_hardest_normal_fit_a_small_stack() {
    let work = || {
        let surface = Random::new(5).surface(Basis::bezier(32), Basis::bezier(32), true);
        assert_agrees(&surface, &[[0.0, 0.0]], 40, 1e-6);
        assert_agrees(&surface, &pairs(&surface, 3, 3), 2, 1e-12);
        let line = surface.mapped(|point| Point::x() * point.z);
        assert_eq!(line.handle().grid(&[0.5], &[0.5]).unwrap()[1], [[Point::zeros()]]);
    };
    std::thread::Builder::new().stack_size(192 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn bad_input_is_named_and_leaves_the_output_untouched() {
    let surface = Random::new(6).surface(Basis::bezier(3), Basis::clamped(2, &[2.0, 5.0]), false).handle();
    let mut out = [7.0; 18];
    let room = out.as_mut_ptr();
    let eval = |surface, uv, count, order, out| {
        call(|error| unsafe { osculant_surface_eval(surface, uv, count, order, out, 18, error) })
    };
    let uv = [0.5, 3.0, 0.5, 0.5, f64::NAN, 3.0];
    for (outcome, status, words) in [
        (
            eval(surface.0, uv.as_ptr(), 2, 1, room),
            OSCULANT_INVALID_ARGUMENT,
            "uv[1][1] = 0.5 is outside the domain [2",
        ),
        (eval(surface.0, uv[4..].as_ptr(), 1, 0, room), OSCULANT_INVALID_ARGUMENT, "uv[0][0] = NaN"),
        (eval(null(), uv.as_ptr(), 1, 0, room), OSCULANT_INVALID_ARGUMENT, "surface is NULL"),
        (eval(surface.0, null(), 1, 0, room), OSCULANT_INVALID_ARGUMENT, "uv is NULL"),
        (eval(surface.0, uv.as_ptr(), 1, 0, null_mut()), OSCULANT_INVALID_ARGUMENT, "out is NULL"),
        (eval(surface.0, uv.as_ptr(), 1, 3, room), OSCULANT_BUFFER_TOO_SMALL, "out_len = 18 but the result needs 30"),
        (eval(surface.0, uv.as_ptr(), 1, 41, room), OSCULANT_LIMIT_EXCEEDED, "order = 41"),
        (eval(surface.0, uv.as_ptr(), usize::MAX / 2 + 2, 0, room), OSCULANT_LIMIT_EXCEEDED, "overflows"),
    ] {
        outcome.unwrap_err().assert_is(status, words);
    }
    eval(surface.0, null(), 0, 1, room).unwrap();
    assert_eq!(out, [7.0; 18]);
}
