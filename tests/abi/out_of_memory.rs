//! Each allocation of a call fails in turn. The call must say so, hand out nothing, and leak nothing.

use std::ffi::CStr;
use std::mem::zeroed;
use std::ptr::{null, null_mut};

use osculant::ffi::*;

use crate::allocator::{failing, live_bytes};
use crate::support::brep::Brep;
use crate::support::holes::{Rim, fill_options, with_sides};
use crate::support::networks::creased_pair;
use crate::support::{Basis, Curve, Neighbour, Piece, Point, Random, Request, Surface, chain_joints, joint};

/// Runs a call that allocates nothing of its own, and frees what it is given.
fn fail_each(call: impl Fn(*mut OsculantError) -> OsculantStatus) {
    let mut error: OsculantError = unsafe { zeroed() };
    for index in 0.. {
        let before = live_bytes();
        let (status, has_failed) = failing(index, || call(&mut error));
        let (after, message) = (live_bytes(), unsafe { CStr::from_ptr(error.message.as_ptr()) });
        assert_eq!(after, before, "allocation {index} leaks");
        if !has_failed {
            assert!(index > 0 && [OSCULANT_OK, OSCULANT_UNREACHED].contains(&status), "{message:?}");
            return println!("{index} allocations");
        }
        assert_eq!((status, message), (OSCULANT_OUT_OF_MEMORY, c"out of memory"), "allocation {index}");
    }
}

/// The same for a call that makes up to four handles.
fn fail_each_making<T>(
    free: unsafe extern "C" fn(*mut T),
    call: impl Fn(*mut *mut T, *mut OsculantError) -> OsculantStatus,
) {
    fail_each(|error| {
        let mut handles = [null_mut(); 4];
        let status = call(handles.as_mut_ptr(), error);
        assert_eq!(status == OSCULANT_OUT_OF_MEMORY, handles == [null_mut(); 4]);
        handles.into_iter().for_each(|handle| unsafe { free(handle) });
        status
    });
}

fn fail_each_smoothing<P: Piece>(request: Request, pieces: &[P]) {
    let (_handles, raw): (Vec<_>, Vec<_>) = pieces.iter().map(P::lend).unzip();
    let (joints, count) = request.joints.as_ref().map_or((null(), 0), |joints| (joints.as_ptr(), joints.len()));
    request.with_raw(pieces[0].dim(), |options| {
        for export in [P::ANALYZE, P::SMOOTH] {
            fail_each_making(osculant_result_free, |out, error| unsafe {
                export(raw.as_ptr(), raw.len(), joints, count, options, out, error)
            });
        }
    });
}

fn spline() -> Basis {
    Basis::clamped(3, &[0.0, 0.4, 1.0])
}

#[test]
fn smoothing_curves() {
    let (mut random, g2) = (Random::new(1), || Request::to(OSCULANT_G2));
    let (chain, pair) =
        (random.bezier_chain(3, 3, 2, 0.02), random.chain(&[spline(), Basis::bezier(3)], 3, false, 0.02));
    let end = Neighbour { positions: vec![pair[0].points[0] + Point::x() * 1e-3], ..Default::default() };
    fail_each_smoothing(g2(), &chain);
    fail_each_smoothing(g2().listing(&chain_joints(2)).beside(end).pin(1, 3), &pair);
    fail_each_smoothing(
        g2().method(OSCULANT_METHOD_LEAST_DEVIATION).with(|options| options.fairness = 0.1),
        &chain[..2],
    );
    fail_each_smoothing(Request::to(OSCULANT_C2).method(OSCULANT_METHOD_BI_OBJECTIVE), &chain);
    fail_each_smoothing(g2().pin_whole(0).pin_whole(1), &chain[..2]);

    let sides = [[[-2.0, 1.0], [-1.0, 0.0], [0.0, 0.0]], [[0.0, 0.0], [1.1, 0.0], [2.0, 1.0]]];
    let shaped = sides.map(|points| Curve::new(Basis::q_bezier(&[0.0; 2]), &points));
    fail_each_smoothing(Request::to(OSCULANT_C1).method(OSCULANT_METHOD_SHAPE_PARAMETERS), &shaped);
    let handles = shaped.each_ref().map(Curve::handle);
    let raw = handles.each_ref().map(|handle| handle.0.cast_const());
    let change = OsculantReshape { piece: 0, direction: 0, params: [0.1, 0.2].as_ptr(), param_count: 2 };
    fail_each_making(osculant_result_free, |out, error| unsafe {
        osculant_reshape_curves(raw.as_ptr(), 2, &change, 1, null(), 0, null(), out, error)
    });
}

#[test]
fn smoothing_surfaces() {
    fail_each_smoothing(Request::to(OSCULANT_G1), &creased_pair(2, 1.0));
    fail_each_smoothing(Request::to(OSCULANT_C2).max_degree(3), &creased_pair(2, 1.0));
}

#[test]
fn smoothing_faces() {
    // Loose edges are found, and sewn ones without trims get them.
    let loose = creased_pair(2, 0.5).into_iter().fold(Brep::default(), Brep::whole);
    for brep in [loose.clone(), loose.sewn().without_trims(&[1])] {
        let lent = brep.lend();
        for export in [osculant_analyze_faces, osculant_smooth_faces] {
            fail_each_making(osculant_result_free, |out, error| lent.call(export, null(), out, error));
        }
    }
}

#[test]
fn making_curves() {
    let mut random = Random::new(2);
    let [curve, other] = [spline(), Basis::c_bezier(&[1.0; 3])].map(|basis| random.curve(basis, 3, true));
    let fail = |call: &dyn Fn(*mut *mut OsculantCurve, *mut OsculantError) -> OsculantStatus| {
        fail_each_making(osculant_curve_free, call);
    };
    for curve in [&curve, &other] {
        curve.with_raw(|data| fail(&|out, error| unsafe { osculant_curve_new(&data, out, error) }));
    }
    let (handles, t) = ([curve.handle(), other.handle()], [0.2, 0.7]);
    let ([curve, other], t) = (handles.each_ref().map(|handle| handle.0), t.as_ptr());
    let end = OsculantBlendEnd { side: 1, target: OSCULANT_G2, bulge: 1.0 };
    let square = [0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0, 1.0];
    let polygon = OsculantPolygon {
        dim: 2,
        count: 4,
        points: square.as_ptr(),
        touches: null(),
        corners: [1.0; 12].as_ptr(),
        closed: 1,
    };
    unsafe {
        fail(&|out, error| osculant_curve_insert_knots(curve, t, 2, out, error));
        fail(&|out, error| osculant_curve_raise_degree(curve, 5, out, error));
        fail(&|out, error| osculant_curve_reverse(curve, out, error));
        fail(&|out, error| osculant_curve_clamp(curve, out, error));
        fail(&|out, error| osculant_curve_cut(curve, 0.2, 0.7, out, error));
        fail(&|out, error| osculant_curve_split(curve, t, 2, out, 3, error));
        fail(&|out, error| osculant_curve_reshape(other, [2.0; 3].as_ptr(), 3, out, error));
        fail(&|out, error| osculant_export_curve(other, 3, 1e-2, 0, out, null_mut(), error));
        fail(&|out, error| osculant_blend_curves(curve, &end, other, &end, out, error));
        fail(&|out, error| osculant_tangent_polygon(&polygon, out, 4, error));
        fail(&|out, error| osculant_simplify_curve(curve, 0.5, 3, 0, out, null_mut(), error));
        let size = size_of::<OsculantFit>();
        let fit = OsculantFit { size, dim: 2, count: 3, points: square.as_ptr(), tolerance: 0.1, ..zeroed() };
        fail(&|out, error| osculant_fit_curve(&fit, out, null_mut(), error));
        let elbow = Curve::new(Basis::clamped(1, &[0.0, 1.0, 2.0]), square[..6].as_chunks::<2>().0).handle();
        let path = &elbow.0.cast_const();
        fail(&|out, error| osculant_round_corners(path, 1, 0.1, OSCULANT_G2, 0, out, 4, &mut 0, error));
    }
}

#[test]
fn making_surfaces() {
    let surface = Random::new(3).network(&[spline()], &[Basis::q_bezier(&[0.5; 3])], 0.01).remove(0);
    let fail = |call: &dyn Fn(*mut *mut OsculantSurface, *mut OsculantError) -> OsculantStatus| {
        fail_each_making(osculant_surface_free, call);
    };
    surface.with_raw(|data| fail(&|out, error| unsafe { osculant_surface_new(&data, out, error) }));
    let (handles, t) = ([surface.handle(), surface.mapped(|point| point + Point::x() * 3.0).handle()], [0.2, 0.7]);
    let (both, t) = (handles.each_ref().map(|handle| handle.0.cast_const()), t.as_ptr());
    let ends = [1, 0].map(|side| OsculantBlendEnd { side, target: OSCULANT_G1, bulge: 1.0 });
    unsafe {
        fail(&|out, error| osculant_surface_insert_knots(both[0], 0, t, 2, out, error));
        fail(&|out, error| osculant_surface_raise_degree(both[0], 0, 5, out, error));
        fail(&|out, error| osculant_surface_reverse(both[0], 1, out, error));
        fail(&|out, error| osculant_surface_clamp(both[0], 0, out, error));
        fail(&|out, error| osculant_surface_cut(both[0], 0, 0.2, 0.7, out, error));
        fail(&|out, error| osculant_surface_split(both[0], 0, t, 2, out, 3, error));
        fail(&|out, error| osculant_surface_reshape(both[0], 1, [0.0; 3].as_ptr(), 3, out, error));
        fail(&|out, error| osculant_export_surfaces(both.as_ptr(), 2, 3, 1e-2, 0, out, null_mut(), error));
        fail(&|out, error| osculant_blend_surfaces(both[0], &ends[0], both[1], &ends[1], 0, out, error));
    }
}

#[test]
fn filling() {
    let (lid, stride) = ([Rim::bare(Curve::arc(4))], size_of::<OsculantFillSide>());
    let options = OsculantOptions { max_degree: 3, max_new_knots: 0, gap_tolerance: 0.1, ..fill_options() };
    with_sides(&lid, |sides| {
        let export = |out, error| unsafe { osculant_fill(sides.as_ptr(), 1, stride, &options, out, error) };
        fail_each_making(osculant_result_free, export);
    });
}

#[test]
fn queries() {
    let (curve, pair) = (Random::new(4).curve(spline(), 3, true).handle(), creased_pair(3, 1.0));
    let handles: Vec<_> = pair.iter().map(Surface::handle).collect();
    let (both, numbers) = ([handles[0].0.cast_const(), handles[1].0], [0.2, 0.3, 0.7]);
    // Room for any of the outputs.
    let (mut room, basis) = (vec![0.0; 4000], spline());
    let (at, out, count) = (numbers.as_ptr(), room.as_mut_ptr(), &mut 0usize as *mut usize);
    unsafe {
        fail_each(|error| osculant_curve_curvatures(curve.0, at, 3, out.cast(), 3, error));
        fail_each(|error| osculant_curve_lengths(curve.0, at, 3, 1e-6, out, 3, error));
        fail_each(|error| osculant_curve_parameters_at_lengths(curve.0, at, 1, 1e-6, out, 1, error));
        fail_each(|error| osculant_curve_closest_points(curve.0, at, 1, out.cast(), 1, error));
        fail_each(|error| osculant_curve_bounding_box(curve.0, out.cast(), error));
        fail_each(|error| osculant_curve_polyline(curve.0, 1e-2, null_mut(), out, 1000, count, error));
        fail_each(|error| osculant_basis_eval(&basis.raw(), at, 3, 1, out, 3000, out.add(3000).cast(), error));
        fail_each(|error| osculant_surface_curvatures(both[0], at, 1, out.cast(), 1, error));
        fail_each(|error| osculant_surface_closest_points(both[0], at, 1, out.cast(), 1, error));
        fail_each(|error| osculant_surface_bounding_box(both[0], out.cast(), error));
        fail_each(|error| osculant_seam_figures(both.as_ptr(), 2, &joint(0, 1, 1, 0), 1, 5, 0.0, out.cast(), 5, error));
        fail_each_making(osculant_mesh_free, |out, error| {
            osculant_mesh_surfaces(both.as_ptr(), 2, 1e-2, 0.0, out, error)
        });
    }
}
