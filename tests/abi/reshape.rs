//! New shape parameters, for one piece and within a model.

use osculant::ffi::*;

use crate::support::{
    Answer, Basis, Curve, CurveHandle, Failure, Piece, Random, Request, SHAPE_FAMILIES, Surface, SurfaceHandle,
    chain_joints, for_seeds, largest_move, squared_moves,
};

fn change(piece: u32, direction: u32, params: &[f64]) -> OsculantReshape {
    OsculantReshape { piece, direction, params: params.as_ptr(), param_count: params.len() }
}

fn reshape_curves(request: &Request, curves: &[Curve], changes: &[OsculantReshape]) -> Result<Answer<Curve>, Failure> {
    let sent = request.send_by(curves, |raw, joints, count, options, out, error| unsafe {
        osculant_reshape_curves(
            raw.as_ptr(),
            raw.len(),
            changes.as_ptr(),
            changes.len(),
            joints,
            count,
            options,
            out,
            error,
        )
    });
    request.read(sent, curves)
}

fn reshape_surfaces(request: &Request, patches: &[Surface], changes: &[OsculantReshape]) -> Answer<Surface> {
    let sent = request.send_by(patches, |raw, joints, count, options, out, error| unsafe {
        osculant_reshape_surfaces(
            raw.as_ptr(),
            raw.len(),
            changes.as_ptr(),
            changes.len(),
            joints,
            count,
            options,
            out,
            error,
        )
    });
    request.read(sent, patches).unwrap()
}

/// Three Q-Bézier curves of degree 6, whose two middle parameters reach neither end.
fn chain(target: u32) -> Vec<Curve> {
    let rough = Random::new(1).chain(&vec![Basis::q_bezier(&[0.0; 6]); 3], 3, false, 0.02);
    Request::to(target).listing(&chain_joints(3)).reach(&rough).pieces
}

#[test]
fn one_piece_gets_new_parameters_and_keeps_its_points() {
    let curve = Random::new(2).curve(Basis::c_bezier(&[1.0; 3]), 2, true);
    let (handle, params) = (curve.handle(), [0.5, 2.0, 1.5]);
    let reshape = |params: &[f64]| {
        CurveHandle::made_by(|out, error| unsafe {
            osculant_curve_reshape(handle.0, params.as_ptr(), params.len(), out, error)
        })
    };
    assert_eq!(reshape(&params).unwrap().data(), Curve { basis: Basis::c_bezier(&params), ..curve.clone() });
    assert_eq!(handle.data(), curve);
    reshape(&[0.5, 7.0, 1.5]).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, "params[1] = 7 is outside");

    let patch = Random::new(3).surface(Basis::bezier(2), Basis::bezier_like(3, &[0.0]), false);
    let (handle, rows) = (patch.handle(), [0.5, -0.5, 1.0]);
    let reshape = |direction| {
        SurfaceHandle::made_by(|out, error| unsafe {
            osculant_surface_reshape(handle.0, direction, rows.as_ptr(), 3, out, error)
        })
    };
    assert_eq!(reshape(OSCULANT_DIRECTION_V).unwrap().data(), Surface { v: Basis::bezier_like(3, &rows), ..patch });
    reshape(OSCULANT_DIRECTION_U).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, "no shape parameters");
}

#[test]
fn a_parameter_that_reaches_no_joint_moves_no_point() {
    let cases = [(OSCULANT_C2, [0.0, 0.0, 9.0, -7.0, 0.0, 0.0]), (OSCULANT_G1, [-2.0, 3.0, 1.0, 0.0, 2.0, 0.5])];
    for (target, params) in cases {
        let curves = chain(target);
        let answer = reshape_curves(&Request::to(OSCULANT_C2), &curves, &[change(1, 0, &params)]).unwrap();
        assert_eq!((answer.status, largest_move(&curves, &answer.pieces)), (OSCULANT_OK, 0.0));
        assert_eq!(answer.pieces[1].basis.params, params);
        assert!(answer.joints.iter().all(|report| report.joint.target == target), "{:?}", answer.joints);
    }
}

#[test]
fn joints_keep_what_they_had_with_the_least_movement() {
    let params = [-1.0, 2.0, 0.0, 0.0, -3.0, 0.5];
    for target in [OSCULANT_C1, OSCULANT_C2, OSCULANT_G2, OSCULANT_G3] {
        let curves = chain(target);
        let answer = reshape_curves(&Request::to(OSCULANT_C3), &curves, &[change(1, 0, &params)]).unwrap();
        answer.assert_exact();
        for report in &answer.joints {
            assert!(report.joint.target == target && report.after.g_order >= report.before.g_order, "{report:?}");
        }
        let mut disturbed = curves.clone();
        disturbed[1].basis.params = params.to_vec();
        let smoothed = Request::to(target).listing(&chain_joints(3)).reach(&disturbed).pieces;
        let [found, least] = [&answer.pieces, &smoothed].map(|pieces| squared_moves(&curves, pieces));
        assert!(found > 0.0 && (found - least).abs() <= 1e-6 * least, "{found} against {least}");
    }
}

#[test]
fn a_joint_keeps_c1_and_g2_together() {
    let along =
        |xs: [f64; 4], ys: [f64; 4]| Curve::new(Basis::q_bezier(&[0.0; 3]), &[0, 1, 2, 3].map(|k| [xs[k], ys[k]]));
    let pair =
        [along([-3.0, -2.5, -1.0, 0.0], [2.0, 0.5, 0.0, 0.0]), along([0.0, 1.0, 1.7, 3.0], [0.0, 0.0, 0.5, 1.5])];
    let params = [0.6, -1.0, 0.0];
    let answer = reshape_curves(&Request::to(OSCULANT_C2), &pair, &[change(1, 0, &params)]).unwrap();
    let judged = answer.figures(&answer.joints[0], &answer.pieces);
    assert!(judged.parametric[1] < 1e-13 && judged.geometric[2] < 1e-12 && judged.parametric[2] > 0.01, "{judged:?}");
}

#[test]
fn a_joint_that_cannot_be_mended_is_reported() {
    let (request, params) = (Request::to(OSCULANT_G2).pin_whole(0).pin_whole(1), [-2.0, 0.0, 0.0, 0.0, 0.0, 0.5]);
    let answer = reshape_curves(&request, &chain(OSCULANT_G2), &[change(1, 0, &params)]).unwrap();
    assert_eq!((answer.status, answer.reasons()), (OSCULANT_UNREACHED, vec![OSCULANT_REASON_PINNED, 0]));
    assert!(answer.worst(2) < 1e-10);
}

#[test]
fn a_network_keeps_its_seams() {
    let along_x = vec![Basis::q_bezier(&[0.0; 5]); 3];
    let rough = Random::new(4).network(&along_x, &vec![Basis::bezier_like(5, &[0.3]); 2], 0.003);
    let patches = Request::to(OSCULANT_G2).reach(&rough).pieces;
    let middle = |patch: &&Surface| (patch.points[0][0].x - patches[0].points[5][0].x).abs() < 0.3;
    let column: Vec<u32> = (0..6).filter(|&piece| middle(&&patches[piece as usize])).collect();
    let params = [0.4, -0.8, 0.0, 0.5, -0.3];
    let changes: Vec<_> = column.iter().map(|&piece| change(piece, OSCULANT_DIRECTION_U, &params)).collect();
    let answer = reshape_surfaces(&Request::to(OSCULANT_G2), &patches, &changes);
    assert_eq!((column.len(), answer.counts()), (2, [7, 0, 0]));
    assert!(answer.joints.iter().all(|report| report.joint.target == OSCULANT_G2));
    assert!(answer.worst(0) < 1e-9 && answer.worst(1) <= 0.05f64.to_radians() && answer.worst(2) <= 0.01);
    assert!(column.iter().all(|&piece| answer.pieces[piece as usize].bases()[0].params == params));
}

#[test]
fn a_joint_that_happens_to_be_c1_is_kept_g1_with_no_move() {
    let (curves, params) = (chain(OSCULANT_C1), [0.8, 0.0, 0.0, 0.0, 0.0, -1.0]);
    let answer = reshape_curves(&Request::to(OSCULANT_G2), &curves, &[change(1, 0, &params)]).unwrap();
    assert_eq!((answer.status, largest_move(&curves, &answer.pieces)), (OSCULANT_OK, 0.0));
    assert!(answer.joints.iter().all(|report| report.joint.target == OSCULANT_G1) && answer.worst(1) < 1e-13);
}

/// The furthest that a point of the shape went.
fn shift<P: Piece>(before: &[P], after: &[P]) -> f64 {
    let grid = || (0..81).map(|index| [index % 9, index / 9 * (P::AXES - 1)].map(|step| step as f64 / 8.0));
    let moves = before.iter().zip(after).flat_map(|(a, b)| grid().map(|at| (a.position(at) - b.position(at)).norm()));
    moves.fold(0.0, f64::max)
}

#[test]
fn the_move_shrinks_with_the_change_of_parameter() {
    for_seeds(0..16, |random, seed| {
        let target = [OSCULANT_G2, OSCULANT_C1][seed / 8];
        let [u, v] = [0, 1].map(|other| random.inner_shape_basis(SHAPE_FAMILIES[(seed + other) % 4], 4));
        let request = Request::to(target);
        let curves = request.reach(&random.chain(&vec![u.clone(); 3], 3, false, 0.02)).pieces;
        let patches = request.reach(&random.network(&vec![u.clone(); 2], std::slice::from_ref(&v), 0.003)).pieces;
        for step in [1e-1, 1e-2, 1e-4] {
            let [u, v] = [&u, &v].map(|basis| {
                let mut params = basis.params.clone();
                *params.last_mut().unwrap() -= step;
                params
            });
            let reshaped = reshape_curves(&request, &curves, &[change(1, 0, &u)]).unwrap();
            reshaped.assert_reached();
            let [across, along] =
                [change(0, 0, &u), change(0, 1, &v)].map(|own| reshape_surfaces(&request, &patches, &[own]));
            across.assert_reached();
            let moves =
                [shift(&curves, &reshaped.pieces), shift(&patches, &across.pieces), shift(&patches, &along.pieces)];
            assert!(moves.iter().all(|&own| own < 2.0 * step), "a step of {step} moves it by {moves:?}");
            assert!(along.status == OSCULANT_OK || along.reasons() == [OSCULANT_REASON_UNEQUAL_SEAM]);
        }
    });
}

#[test]
fn a_seam_whose_parameters_part_is_closed_if_the_neighbour_has_room() {
    let mut pair = Random::new(5).network(&[Basis::bezier(3), Basis::bezier(3)], &[Basis::bezier(3)], 0.003);
    pair = Request::to(OSCULANT_G1).reach(&pair).pieces;
    pair[0].v = Basis::q_bezier(&[0.0; 3]);
    let (params, request) = ([0.01, 0.0, 0.0], Request::to(OSCULANT_G1).max_degree(4));
    let answer = reshape_surfaces(&request, &pair, &[change(0, 1, &params)]);
    assert!(answer.status == OSCULANT_OK && answer.worst(0) < 1e-8 && shift(&pair, &answer.pieces) < 0.01);
}

#[test]
fn bad_changes_are_named() {
    let (curves, request) = (chain(OSCULANT_G1), Request::to(OSCULANT_G2));
    let refusal = |change| reshape_curves(&request, &curves, &[change]).unwrap_err();
    let cases = [
        (change(3, 0, &[0.0; 6]), "changes[0].piece = 3"),
        (change(0, 1, &[0.0; 6]), "changes[0].direction"),
        (change(0, 2, &[0.0; 6]), "changes[0].direction = 2"),
        (change(0, 0, &[0.0; 5]), "changes[0].param_count = 5"),
        (change(0, 0, &[9.0; 6]), "changes[0].params[0] = 9"),
    ];
    cases.into_iter().for_each(|(change, words)| refusal(change).assert_is(OSCULANT_INVALID_ARGUMENT, words));
}
