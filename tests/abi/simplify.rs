//! The same shape on fewer control points.

use std::ptr::null_mut;

use osculant::ffi::*;

use crate::support::brep::Brep;
use crate::support::brep::models::{left_of_bow, right_of_bow};
use crate::support::form::{across, inflections, strayed};
use crate::support::networks::{creased_hill, hill};
use crate::support::parts::{dense_arc, even_cubic, turn};
use crate::support::*;

const KEEP_PARAMETERS: u32 = OSCULANT_SIMPLIFY_KEEP_PARAMETERS;

fn try_curve(curve: &Curve, tolerance: f64, flags: u32) -> Result<(Curve, f64), Failure> {
    let (given, mut reached) = (curve.handle(), f64::NAN);
    let export =
        |out, error| unsafe { osculant_simplify_curve(given.0, tolerance, 0, flags, out, &mut reached, error) };
    Ok((CurveHandle::made_by(export)?.data(), reached))
}

/// Fails unless it lies within what the call says, both ways.
#[track_caller]
fn curve(given: &Curve, tolerance: f64, flags: u32) -> Curve {
    let (simple, reached) = try_curve(given, tolerance, flags).unwrap();
    let [before, after] = [given, &simple].map(std::slice::from_ref);
    // The judge's own chords are a little off.
    let apart = strayed(before, after).max(strayed(after, before));
    assert!(reached <= tolerance && apart <= tolerance.min(reached + 0.1 * tolerance), "{apart:e}, {reached:e}");
    simple
}

/// With their parameters kept, so that equal ones can be compared.
#[track_caller]
fn surfaces(given: &[Surface], tolerance: f64, flags: u32) -> Vec<Surface> {
    let (_handles, raw): (Vec<_>, Vec<_>) = given.iter().map(Piece::lend).unzip();
    let (mut out, mut reached, flags) = (vec![null_mut(); raw.len()], f64::NAN, flags | KEEP_PARAMETERS);
    call(|error| unsafe {
        osculant_simplify_surfaces(raw.as_ptr(), raw.len(), tolerance, 0, flags, out.as_mut_ptr(), &mut reached, error)
    })
    .unwrap();
    let simple: Vec<_> = out.into_iter().map(|handle| SurfaceHandle(handle).data()).collect();
    let moved = deviation(&simple, given);
    assert!(moved <= reached + 1e-14 && reached <= tolerance, "{moved:e} is measured, and {reached:e} claimed");
    simple
}

fn count(surface: &Surface) -> usize {
    surface.control_points().len()
}

/// A net whose control points lie on a shape, as a scan's or a modeller's do.
fn sampled_net(shape: impl Fn(f64, f64) -> Point) -> Surface {
    Surface::from_fn(even_cubic(40), even_cubic(40), |i, j| shape(i as f64 / 39.0, j as f64 / 39.0))
}

fn gentle(u: f64, v: f64) -> Point {
    Point::new(10.0 * u, 10.0 * v, (2.0 * u).sin() * (1.5 * v).cos())
}

#[test]
fn an_arc_of_300_points_needs_10_and_keeps_its_ends() {
    let on_circle = |index: u32| turn(Point::x() * 5.0, 0.4 * f64::from(index));
    let sampled = Curve { basis: even_cubic(300), dim: 2, points: (0..300).map(on_circle).collect(), weights: None };
    for arc in [dense_arc(5.0, 8.0, 300), dense_arc(1.0, 3.0, 300), sampled] {
        let simple = curve(&arc, 1e-3, 0);
        assert!(simple.points.len() <= 10 && inflections(std::slice::from_ref(&simple)) == 0, "{simple:?}");
        for t in [0.0, 1.0] {
            let [old, new] = [&arc, &simple].map(|own| own.derivatives(t, 2));
            let bend = |d: &[Point]| d[1].cross(&d[2]) / d[1].norm().powi(3);
            assert_near(new[0], old[0], 1e-14);
            assert_near(new[1].normalize(), old[1].normalize(), 1e-9);
            assert_near(bend(&new), bend(&old), 1e-6);
        }
    }
}

#[test]
fn a_gentle_net_of_40_by_40_needs_100() {
    for net in [Surface::fitted(even_cubic(40), even_cubic(40), gentle), sampled_net(gentle)] {
        let simple = surfaces(&[net], 1e-3, 0).remove(0);
        assert!(count(&simple) <= 100, "{}", count(&simple));
    }
}

#[test]
fn needless_knots_go_and_what_is_simple_stays() {
    let cubic = Curve::bezier(&[[0.0, 0.0], [1.0, 2.0], [2.0, -1.0], [4.0, 1.0]]);
    let (refined, _) = try_curve(&Curve::fitted(even_cubic(30), 2, |t| cubic.point(t)), 1e-9, 0).unwrap();
    assert!(largest_move(&[refined], std::slice::from_ref(&cubic)) < 1e-9);
    assert_eq!(try_curve(&cubic, 1e-3, 0).unwrap(), (cubic, 0.0));
}

#[test]
fn a_crease_stays_and_so_do_parameters_if_asked() {
    let basis = Basis::clamped(1, &spaced([2.0, 5.0], 201));
    let roof = Curve::fitted(basis, 2, |t| Point::new(t, (t - 0.5).abs() + 0.3 * t * t, 0.0));
    let simple = curve(&roof, 1e-3, KEEP_PARAMETERS);
    let turn = angle(simple.derivatives(3.5f64.next_down(), 1)[1], simple.derivatives(3.5, 1)[1]);
    assert!(simple.points.len() <= 13 && turn > 1.5 && deviation(&[simple], &[roof]) <= 1e-3);
}

#[test]
fn noise_at_a_border_goes_only_if_the_border_is_let_go() {
    let mut random = Random::new(1);
    let scan = [Surface::fitted(even_cubic(20), even_cubic(20), gentle).mapped(|point| point + random.point(3) * 1e-3)];
    assert!(count(&surfaces(&scan, 1e-2, OSCULANT_SIMPLIFY_KEEP_ONLY_G0)[0]) <= 36);
    let kept = surfaces(&scan, 1e-2, 0).remove(0);
    assert!(spaced([0.0, 1.0], 50).iter().all(|&v| angle(kept.normal(0.0, v), scan[0].normal(0.0, v)) < 1e-3));
}

#[test]
fn neighbours_stay_closed_and_smooth() {
    let shape = |left: f64| move |u: f64, v: f64| gentle(left + u / 2.0, v);
    let pair = [0.0, 0.5].map(|left| Surface::fitted(even_cubic(20), even_cubic(25), shape(left)));
    let simple = surfaces(&pair, 1e-3, 0);
    let [gap, angle, step, _] = across(&simple[0], &simple[1], 14.0);
    assert!(simple.iter().all(|own| count(own) <= 50) && gap < 1e-12 && angle < 1e-5 && step < 0.01);
}

#[test]
fn smoothing_may_end_by_simplifying_and_loses_no_joint() {
    let shape = |left: f64| move |u: f64, v: f64| creased_hill(left + u, v - 0.5, 1.0);
    let pair = [-1.0, 0.0].map(|left| Surface::fitted(even_cubic(16), even_cubic(16), shape(left)));
    let plain = Request::to(OSCULANT_G2).reach(&pair);
    let simple = Request::to(OSCULANT_G2).with(|options| options.simplify = 1e-3).unjudged(&pair);
    simple.assert_g2_in_all_directions();
    assert!(2 * simple.summary.points_after < plain.summary.points_after, "{:?}", simple.summary);
    assert!(deviation(&simple.pieces, &plain.pieces) <= 1e-3);
    assert!(deviation(&simple.pieces, &pair) <= simple.summary.max_deviation * 1.001);
}

#[test]
fn trimmed_faces_are_simplified_under_their_trims() {
    let add = |brep: Brep, outline: &[Curve]| brep.sheet_on(even_cubic(14), hill, 0.0, outline);
    let brep = add(add(Brep::default(), &left_of_bow()), &right_of_bow()).sewn();
    let healing = Request::faces_to(OSCULANT_G2).with(|options| options.simplify = 1e-4).heal(&brep);
    assert!(healing.status == OSCULANT_OK && healing.summary.points_after <= 2 * 36, "{:?}", healing.summary);
}

#[test]
fn a_tolerance_that_is_zero_or_not_finite_is_refused() {
    for (tolerance, words) in [(0.0, "must be above"), (-1.0, "is negative"), (f64::NAN, "is not finite")] {
        try_curve(&Curve::arc(1), tolerance, 0).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, words);
    }
}
