//! Export to Bézier and B-spline form.

use std::ptr::{dangling_mut, null, null_mut};

use osculant::ffi::*;

use crate::support::{
    Basis, Curve, CurveHandle, Failure, Point, Random, SHAPE_FAMILIES, Surface, SurfaceHandle, assert_near, call,
    spaced,
};

fn export(curve: &Curve, max_degree: usize, tolerance: f64, flags: u32) -> Result<(Curve, f64), Failure> {
    let (handle, mut reached) = (curve.handle(), f64::NAN);
    let made = CurveHandle::made_by(|out, error| unsafe {
        osculant_export_curve(handle.0, max_degree as u32, tolerance, flags, out, &mut reached, error)
    })?;
    Ok((made.data(), reached))
}

fn export_all(surfaces: &[Surface], max_degree: u32, tolerance: f64) -> Result<(Vec<Surface>, f64), Failure> {
    let handles: Vec<SurfaceHandle> = surfaces.iter().map(Surface::handle).collect();
    let raw: Vec<_> = handles.iter().map(|handle| handle.0.cast_const()).collect();
    let (mut out, mut reached) = (vec![dangling_mut(); raw.len()], f64::NAN);
    let outcome = call(|error| unsafe {
        osculant_export_surfaces(
            raw.as_ptr(),
            raw.len(),
            max_degree,
            tolerance,
            0,
            out.as_mut_ptr(),
            &mut reached,
            error,
        )
    });
    assert!(out.iter().all(|handle| handle.is_null() == outcome.is_err()));
    outcome.map(|()| (out.into_iter().map(|handle| SurfaceHandle(handle).data()).collect(), reached))
}

/// Between a curve and its export `b`, in every span of that.
fn distance(a: &Curve, b: &Curve) -> f64 {
    let in_spans = b.basis.params.windows(2).flat_map(|span| spaced([span[0], span[1]], 6));
    spaced(a.basis.domain(), 201)
        .into_iter()
        .chain(in_spans)
        .map(|t| (a.point(t) - b.point(t)).norm())
        .fold(0.0, f64::max)
}

fn surface_distance(a: &Surface, b: &Surface) -> f64 {
    let row = |u| spaced(a.v.domain(), 23).into_iter().map(move |v| (a.point(u, v) - b.point(u, v)).norm());
    spaced(a.u.domain(), 23).into_iter().flat_map(row).fold(0.0, f64::max)
}

#[track_caller]
fn assert_same_derivatives(found: &[Point], expected: &[Point]) {
    found.iter().zip(expected).for_each(|(&a, &b)| assert_near(a, b, 1e-7 * b.norm().max(1.0)));
}

#[test]
fn every_family_exports_exactly_where_the_degree_allows() {
    let mut random = Random::new(1);
    for (case, family) in SHAPE_FAMILIES.repeat(6).into_iter().enumerate() {
        let basis = random.shape_basis(family, 12);
        let curve = random.curve(basis, 2 + case % 2, case % 3 == 0);
        let (made, reached) = export(&curve, 32, 0.0, 0).unwrap();
        assert_eq!((made.basis.family, reached), (OSCULANT_FAMILY_BEZIER, 0.0));
        assert!(distance(&curve, &made) < 1e-12, "{curve:?}");
    }
    let basis = random.bspline(3, 4);
    let spline = random.curve(basis, 3, true);
    assert_eq!(export(&spline, 3, 0.0, 0).unwrap(), (spline, 0.0));
}

#[test]
fn a_c_bezier_cubic_needs_a_modest_degree() {
    let degree = |alpha| {
        export(&Random::new(2).curve(Basis::c_bezier(&[alpha; 3]), 2, false), 32, 0.0, 0).unwrap().0.basis.degree
    };
    assert_eq!([1e-9, std::f64::consts::FRAC_PI_2, std::f64::consts::TAU].map(degree), [3, 14, 21]);
}

#[test]
fn a_lower_degree_in_disguise_is_found() {
    let curve = Random::new(3).curve(Basis::q_bezier(&[0.0; 3]), 3, false);
    let (made, _) = export(&curve, 3, 0.0, 0).unwrap();
    assert_eq!(made.basis, Basis::bezier(3));
    made.points.iter().zip(&curve.points).for_each(|(&a, &b)| assert_near(a, b, 1e-15));
}

#[test]
fn approximations_are_within_the_error_reported_and_keep_their_ends() {
    let mut random = Random::new(4);
    let cases = [(1, 1e-2), (2, 1e-4), (3, 1.0), (3, 1e-3), (3, 1e-7), (4, 1e-5), (5, 1e-9), (9, 1e-6), (25, 1e-10)];
    for (max_degree, tolerance) in cases {
        let shaped = SHAPE_FAMILIES.map(|family| random.shape_basis(family, 8));
        for (case, basis) in [Basis::bezier(32), random.bspline(7, 3)].into_iter().chain(shaped).enumerate() {
            let curve = random.curve(basis, 2 + case % 2, (case + max_degree) % 2 == 0);
            let (made, reached) = export(&curve, max_degree, tolerance, 0).unwrap();
            assert!(made.basis.degree <= max_degree && made.basis.domain() == curve.basis.domain());
            let measured = distance(&curve, &made);
            assert!(measured <= reached + 1e-13 && reached <= tolerance, "{measured:e} {reached:e} {curve:?}");
            assert!(reached <= 2.0 * measured + 1e-13, "{measured:e} is reported as {reached:e}");
            for t in curve.basis.domain() {
                let order = max_degree.min(2);
                assert_same_derivatives(&made.derivatives(t, order), &curve.derivatives(t, order));
            }
        }
    }
}

#[test]
fn knots_of_the_result_tell_its_smoothness() {
    // The input is C4 at 1, C1 at 3 and C0 at 3.1.
    let breaks = [&[0.0, 1.0][..], &[3.0; 4], &[3.1; 5], &[4.0]].concat();
    let curve = Random::new(5).curve(Basis::clamped(5, &breaks), 3, true);
    let (made, reached) = export(&curve, 3, 1e-4, 0).unwrap();
    assert!(distance(&curve, &made) <= reached);
    for (knot, times) in [(1.0, 1), (3.0, 2), (3.1, 3)] {
        assert_eq!(made.basis.params.iter().filter(|&&other| other == knot).count(), times);
        for t in [f64::next_down(knot), knot] {
            assert_same_derivatives(&made.derivatives(t, 2), &curve.derivatives(t, 2));
        }
    }
}

#[test]
fn bezier_pieces_can_be_read_off_the_control_points() {
    let mut random = Random::new(6);
    for basis in [Basis::c_bezier(&[1.0, 5.0, 2.0]), Basis::bspline(3, &spaced([0.0, 10.0], 11))] {
        let curve = random.curve(basis, 2, false);
        let (made, reached) = export(&curve, 3, 1e-4, OSCULANT_EXPORT_BEZIER_PIECES).unwrap();
        let mut breaks = made.basis.params.clone();
        breaks.dedup();
        assert_eq!(made.points.len(), 3 * breaks.len() - 2);
        for (span, points) in breaks.windows(2).zip(made.points.windows(4).step_by(3)) {
            let piece = Curve { basis: Basis::bezier(3), points: points.to_vec(), ..made.clone() };
            assert_near(piece.point(0.5), curve.point((span[0] + span[1]) / 2.0), reached + 1e-14);
        }
    }
}

#[test]
fn an_export_far_from_the_origin_or_at_any_scale_is_as_good() {
    let curve = Random::new(7).curve(Basis::c_bezier(&[1.0, 5.0, 2.0, 3.0]), 3, false);
    let count = export(&curve, 3, 1e-6, 0).unwrap().0.points.len();
    for (scale, shift) in [(1.0, 1e6), (1e-6, 0.0), (1e9, 0.0)] {
        let (made, _) = export(&curve.mapped(|point| point.add_scalar(shift) * scale), 3, 1e-6 * scale, 0).unwrap();
        assert_eq!(made.points.len(), count);
    }
}

#[test]
fn surfaces_export_exactly_or_within_the_error_reported() {
    let mut random = Random::new(8);
    let pairs = [
        (Basis::bezier_like(3, &[0.5]), Basis::bezier_like(2, &[-1.0, 0.0, 1.0, 0.5])),
        (Basis::c_bezier(&[2.0, 1.0]), Basis::bezier(2)),
        (random.bspline(2, 2), Basis::adjustable(2, 1, 0.5)),
        (random.bspline(5, 2), Basis::q_bezier(&[1.0, -1.0, 0.5])),
    ];
    for (case, (u, v)) in pairs.into_iter().enumerate() {
        let surfaces = [random.surface(u, v, case % 2 == 1)];
        for (max_degree, tolerance) in [(25, 0.0), (3, 1e-4)] {
            let (made, reached) = export_all(&surfaces, max_degree, tolerance).unwrap();
            assert!(made[0].u.degree.max(made[0].v.degree) <= max_degree as usize && reached <= tolerance);
            let measured = surface_distance(&surfaces[0], &made[0]);
            assert!(measured <= reached + 1e-13 && reached <= 2.5 * measured, "{measured:e} {reached:e}");
        }
    }
}

#[test]
fn a_smooth_seam_stays_closed_and_smooth_however_the_neighbour_runs() {
    let mut random = Random::new(9);
    let along = Basis::c_bezier(&[1.0, 4.0, 2.0]);
    let a = random.surface(Basis::bezier(6), along.clone(), false);
    // C2 across the seam, and so much wilder further on that on its own it would be split more finely.
    let b = Surface::from_fn(Basis::bezier(6), along, |i, j| {
        let [p, q, r] = [6, 5, 4].map(|row| a.points[row][j]);
        let wild = p + Point::new(i as f64, 0.0, 30.0 * random.between(-1.0, 1.0));
        [p, 2.0 * p - q, 4.0 * (p - q) + r].get(i).copied().unwrap_or(wild)
    });
    let turns: [fn(&Surface) -> Surface; 3] = [Surface::clone, Surface::reversed_v, Surface::transposed];
    for turn in turns {
        let apart = a.mapped(|point| point.add_scalar(100.0));
        let (made, _) = export_all(&[a.clone(), turn(&b), apart], 3, 1e-3).unwrap();
        assert!(made[2].v.count() < made[0].v.count());
        for v in spaced([0.0, 1.0], 17) {
            let (leaving, entering) = (made[0].derivatives(1.0, v, 2), turn(&made[1]).derivatives(0.0, v, 2));
            assert_near(leaving[0][0], entering[0][0], 1e-14);
            assert_same_derivatives(&leaving.concat(), &entering.concat());
        }
    }
}

#[test]
fn what_cannot_be_done_is_explained() {
    let curve = Random::new(10).curve(Basis::bezier(7), 3, false);
    let invalid = [
        (0, 1.0, 0, "max_degree = 0"),
        (3, -1.0, 0, "tolerance = -1"),
        (3, f64::NAN, 0, "tolerance = NaN"),
        (3, 1.0, 6, "flags = 0x6"),
        (3, 0.0, 0, "the exact degree 7 is above max_degree = 3"),
        (6, 1e-16, 0, "rounding error"),
    ];
    for (max_degree, tolerance, flags, words) in invalid {
        export(&curve, max_degree, tolerance, flags).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, words);
    }
    export(&curve, 1, 1e-12, 0).unwrap_err().assert_is(OSCULANT_LIMIT_EXCEEDED, "at max_degree = 1");
    let surface = Random::new(10).surface(Basis::bezier(4), Basis::bezier(4), false);
    export_all(&[surface], 3, 0.0).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, "tolerance = 0");
    call(|error| unsafe { osculant_export_surfaces(null(), 0, 3, 0.1, 0, null_mut(), null_mut(), error) }).unwrap();
    let failure =
        call(|error| unsafe { osculant_export_surfaces(&null(), 1, 3, 0.1, 0, &mut null_mut(), null_mut(), error) });
    failure.unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, "surfaces[0] is NULL");
}
