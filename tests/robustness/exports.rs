//! The table: one good call of every export that returns a status.

use std::mem::offset_of;

use osculant::ffi::*;

use crate::call::Call;
use crate::requests::OLDEST_OPTIONS;
use crate::support::{Curve, Piece, Surface};

pub struct Export {
    pub name: &'static str,
    pub run: fn(&mut Call) -> OsculantStatus,
}

/// Each entry is a call without its error, after the bindings in brackets that its arguments share.
macro_rules! table {
    ($c:ident: $([$($pattern:pat = $value:expr),*] $export:ident($($argument:expr),*);)*) => {
        &[$(Export {
            name: stringify!($export),
            run: |$c| {
                $(let $pattern = $value;)*
                unsafe { $export($($argument,)* $c.error()) }
            },
        }),*]
    };
}

const ORDERS: &[u32] = &[2, 0, 1, 3, 40];
/// The room for a polyline.
const POINTS: usize = 500;

fn blocks(order: u32) -> usize {
    order.min(40) as usize + 1
}

pub const EXPORTS: &[Export] = table! { c:
    [] osculant_curve_new(c.curve_data(), c.handles(1));
    [] osculant_surface_new(c.surface_data(), c.handles(1));
    [] osculant_curve_data(c.piece::<Curve>().1, c.out("out", 1));
    [] osculant_surface_data(c.piece::<Surface>().1, c.out("out", 1));

    [curve = c.host.model::<Curve>().0.swap_remove(0), basis = c.basis(&curve.basis), index = c.host.below(3)]
    osculant_basis_param_range(c.array("basis", vec![basis]), c.index("index", index), c.out("out", 1));
    [curve = c.host.model::<Curve>().0.swap_remove(0), basis = c.basis(&curve.basis), order = c.code("order", ORDERS),
     length = blocks(order) * 2 * (curve.basis.degree + 1)]
    osculant_basis_eval(c.array("basis", vec![basis]), c.parameters("t", &curve, 0, 2), c.count("count", 2), order,
        c.out("out", length), c.capacity("out_len", length), c.optional_out("first", 2));

    [(curve, raw) = c.piece::<Curve>(), order = c.code("order", ORDERS), count = *c.host.pick(&[3, 1, 37]),
     length = blocks(order) * count * curve.dim]
    osculant_curve_eval(raw, c.parameters("t", &curve, 0, count), c.count("count", count), order,
        c.out("out", length), c.capacity("out_len", length));
    // One point of a cubic takes a way of its own.
    [(curve, raw) = c.named_piece::<Curve>("curve", 2)]
    osculant_curve_eval(raw, c.parameters("t", &curve, 0, 1), 1, 0, c.out("out", curve.dim),
        c.capacity("out_len", curve.dim));
    [(surface, raw) = c.piece(), order = c.code("order", ORDERS), count = *c.host.pick(&[3, 1, 11]),
     length = blocks(order) * (blocks(order) + 1) / 2 * count * 3]
    osculant_surface_eval(raw, c.pairs(&surface, count), c.count("count", count), order, c.out("out", length),
        c.capacity("out_len", length));
    [(surface, raw) = c.piece::<Surface>()]
    osculant_surface_grid(raw, c.parameters("u", &surface, 0, 2), c.count("count_u", 2),
        c.parameters("v", &surface, 1, 9), c.count("count_v", 9), c.optional_out("positions", 54),
        c.optional_out("normals", 54), c.capacity("out_len", 54));

    [(curve, raw) = c.piece::<Curve>()]
    osculant_curve_insert_knots(raw, c.parameters("knots", &curve, 0, 2), c.count("count", 2), c.handles(1));
    [(surface, raw) = c.piece::<Surface>(), along = c.direction()]
    osculant_surface_insert_knots(raw, along, c.parameters("knots", &surface, along, 2), c.count("count", 2),
        c.handles(1));
    [] osculant_curve_raise_degree(c.piece::<Curve>().1, c.code("degree", &[32, 4, 7]), c.handles(1));
    [] osculant_surface_raise_degree(c.piece::<Surface>().1, c.direction(), c.code("degree", &[32, 4, 5, 7]),
        c.handles(1));
    [] osculant_curve_reverse(c.piece::<Curve>().1, c.handles(1));
    [] osculant_surface_reverse(c.piece::<Surface>().1, c.direction(), c.handles(1));
    [] osculant_curve_clamp(c.piece::<Curve>().1, c.handles(1));
    [] osculant_surface_clamp(c.piece::<Surface>().1, c.direction(), c.handles(1));
    [(curve, raw) = c.piece::<Curve>(), range = c.host.shares(curve.domain(0), 2)]
    osculant_curve_cut(raw, c.number("start", range[0]), c.number("end", range[1]), c.handles(1));
    [(surface, raw) = c.piece::<Surface>(), along = c.direction(),
     range = c.host.shares(surface.domain(along as usize % 2), 2)]
    osculant_surface_cut(raw, along, c.number("start", range[0]), c.number("end", range[1]), c.handles(1));
    [(curve, raw) = c.piece::<Curve>()]
    osculant_curve_split(raw, c.parameters("t", &curve, 0, 2), c.count("count", 2), c.handles(3),
        c.capacity("capacity", 3));
    [(surface, raw) = c.piece::<Surface>(), along = c.direction()]
    osculant_surface_split(raw, along, c.parameters("t", &surface, along, 2), c.count("count", 2), c.handles(3),
        c.capacity("capacity", 3));
    [(curve, raw) = c.piece::<Curve>(), (params, count) = c.other_params(&curve.basis)]
    osculant_curve_reshape(raw, params, count, c.handles(1));
    [(surface, raw) = c.piece::<Surface>(), (params, count) = c.other_params(&surface.u)]
    osculant_surface_reshape(raw, c.direction(), params, count, c.handles(1));

    [(curve, raw) = c.piece::<Curve>()]
    osculant_export_curve(raw, c.allowance("max_degree", &[3, 1, 2, 25]),
        c.distance("tolerance", &[curve], &[1e-3, 0.0, 1e-5]), c.code("flags", &[0, 1]), c.handles(1),
        c.optional_out("reached", 1));
    [model = c.model::<Surface>()]
    osculant_export_surfaces(model.handles, model.count, c.allowance("max_degree", &[3, 2, 25]),
        c.distance("tolerance", &model.pieces, &[1e-2, 0.0]), c.code("flags", &[0, 1]), c.handles(model.pieces.len()),
        c.optional_out("reached", 1));
    [] osculant_tangent_polygon(c.polygon(), c.handles(3), c.capacity("capacity", 3));
    [model = c.model::<Curve>(), short = [(1, crate::call::Expected::BufferTooSmall)]]
    osculant_round_corners(model.handles, model.count, c.distance("tolerance", &model.pieces, &[1e-1, 1e-3, 1e-9]),
        c.code("target", &[OSCULANT_G2, OSCULANT_G1]), c.code("flags", &[0, 1, 2]), c.handles(POINTS),
        c.slot("capacity", POINTS, &short), c.out("written", 1));
    [] osculant_fit_curve(c.fit(), c.handles(1), c.optional_out("reached", 1));
    [(curve, raw) = c.named_piece::<Curve>("curve", 1)]
    osculant_simplify_curve(raw, c.distance("tolerance", &[curve], &[1e-1, 1e-3, 1e-9]), c.code("max_degree", &[0, 1, 3]),
        c.code("flags", &[0, 1, 2, 5]), c.handles(1), c.optional_out("reached", 1));
    [model = c.model::<Surface>()]
    osculant_simplify_surfaces(model.handles, model.count, c.distance("tolerance", &model.pieces, &[1e-1, 1e-3, 1e-9]),
        c.code("max_degree", &[0, 1, 3]), c.code("flags", &[0, 1, 2, 5]), c.handles(model.pieces.len()),
        c.optional_out("reached", 1));
    [(options, size) = c.sized_out("options", OLDEST_OPTIONS, true)] osculant_options_init_fill(options, size);
    [sides = c.hole()] osculant_fill(sides.0, sides.1, sides.2, c.fill_options(), c.handles(1));
    [] osculant_join_curves(c.named_piece::<Curve>("a", 0).1, c.named_piece::<Curve>("b", 1).1, c.join::<Curve>(),
        c.handles(1));
    [] osculant_join_surfaces(c.named_piece::<Surface>("a", 0).1, c.named_piece::<Surface>("b", 1).1,
        c.join::<Surface>(), c.handles(1));
    [] osculant_blend_curves(c.named_piece::<Curve>("a", 0).1, c.blend_end::<Curve>("a_end", 1),
        c.named_piece::<Curve>("b", 2).1, c.blend_end::<Curve>("b_end", 0), c.handles(1));
    [] osculant_blend_surfaces(c.named_piece::<Surface>("a", 0).1, c.blend_end::<Surface>("a_end", 1),
        c.named_piece::<Surface>("b", 2).1, c.blend_end::<Surface>("b_end", 0), c.code("flags", &[0, 2, 4]),
        c.handles(1));

    [(curve, raw) = c.piece::<Curve>()]
    osculant_curve_curvatures(raw, c.parameters("t", &curve, 0, 3), c.count("count", 3), c.out("out", 3),
        c.capacity("capacity", 3));
    [(surface, raw) = c.piece()]
    osculant_surface_curvatures(raw, c.pairs(&surface, 3), c.count("count", 3), c.out("out", 3),
        c.capacity("capacity", 3));
    [(curve, raw) = c.piece::<Curve>()]
    osculant_curve_lengths(raw, c.parameters("t", &curve, 0, 3), c.count("count", 3),
        c.distance("tolerance", &[curve], &[1e-6, 0.0]), c.out("out", 3), c.capacity("out_len", 3));
    [(curve, raw) = c.piece::<Curve>(), [start, end] = curve.domain(0).map(|t| curve.point(t)),
     lengths = c.host.shares([0.0, (end - start).norm()], 3)]
    osculant_curve_parameters_at_lengths(raw, c.numbers("lengths", &lengths), c.count("count", 3),
        c.distance("tolerance", &[curve], &[1e-6, 0.0]), c.out("out", 3), c.capacity("out_len", 3));
    [(curve, raw) = c.piece::<Curve>()]
    osculant_curve_closest_points(raw, c.points(&curve, 2), c.count("count", 2), c.out("out", 2),
        c.capacity("capacity", 2));
    [(surface, raw) = c.piece::<Surface>()]
    osculant_surface_closest_points(raw, c.points(&surface, 2), c.count("count", 2), c.out("out", 2),
        c.capacity("capacity", 2));
    [] osculant_curve_bounding_box(c.piece::<Curve>().1, c.out("out", 1));
    [] osculant_surface_bounding_box(c.piece::<Surface>().1, c.out("out", 1));
    [(curve, raw) = c.piece::<Curve>(), short = [(1, crate::call::Expected::BufferTooSmall)]]
    osculant_curve_polyline(raw, c.distance("tolerance", &[curve], &[1e-2, 1e-5]), c.optional_out("parameters", POINTS),
        c.optional_out("points", 3 * POINTS), c.slot("capacity", POINTS, &short), c.out("count", 1));
    [(curve, raw) = c.piece::<Curve>(), t = c.host.shares(curve.domain(0), 1)[0],
     short = [(1, crate::call::Expected::BufferTooSmall)]]
    osculant_curve_de_casteljau(raw, c.number("t", t), c.out("out", 3 * 561), c.slot("out_len", 3 * 561, &short),
        c.out("levels", 1));
    [model = c.model::<Surface>()]
    osculant_mesh_surfaces(model.handles, model.count, c.distance("tolerance", &model.pieces, &[1e-1, 3e-3]),
        c.distance("join_distance", &model.pieces, &[0.0, 0.1]), c.handles(1));
    [index = c.host.below(c.host.meshes.len()), mesh = c.host.meshes[index].0]
    osculant_mesh_data(c.pointer("mesh", mesh), c.sized_out("out", offset_of!(OsculantMeshData, surfaces) + 8, false).0);
    [model = c.model::<Surface>(), (joints, count) = c.joint(&model.pieces)]
    osculant_seam_figures(model.handles, model.count, c.pointer("joints", joints), count, c.count("samples", 5),
        c.distance("join_distance", &model.pieces, &[0.0, 0.1]), c.out("out", 5), c.capacity("capacity", 5));

    [(options, size) = c.sized_out("options", OLDEST_OPTIONS, true)] osculant_options_init(options, size);
    [model = c.model::<Curve>(), (joints, count) = c.joints(&model.pieces)]
    osculant_analyze_curves(model.handles, model.count, joints, count, c.options(&model.pieces), c.handles(1));
    [model = c.model::<Surface>(), (joints, count) = c.joints(&model.pieces)]
    osculant_analyze_surfaces(model.handles, model.count, joints, count, c.options(&model.pieces), c.handles(1));
    [model = c.model::<Curve>(), (joints, count) = c.joints(&model.pieces)]
    osculant_smooth_curves(model.handles, model.count, joints, count, c.options(&model.pieces), c.handles(1));
    [model = c.model::<Surface>(), (joints, count) = c.joints(&model.pieces)]
    osculant_smooth_surfaces(model.handles, model.count, joints, count, c.options(&model.pieces), c.handles(1));
    [model = c.model::<Curve>(), (joints, count) = c.joints(&model.pieces)]
    osculant_reshape_curves(model.handles, model.count, c.change(&model.pieces), c.count("change_count", 1), joints,
        count, c.options(&model.pieces), c.handles(1));
    [model = c.model::<Surface>(), (joints, count) = c.joints(&model.pieces)]
    osculant_reshape_surfaces(model.handles, model.count, c.change(&model.pieces), c.count("change_count", 1), joints,
        count, c.options(&model.pieces), c.handles(1));

    [(options, size) = c.sized_out("options", OLDEST_OPTIONS, true)] osculant_options_init_faces(options, size);
    [(faces, edges) = c.brep()]
    osculant_analyze_faces(faces.0, faces.1, faces.2, edges.0, edges.1, edges.2, c.face_options(), c.handles(1));
    [(faces, edges) = c.brep()]
    osculant_smooth_faces(faces.0, faces.1, faces.2, edges.0, edges.1, edges.2, c.face_options(), c.handles(1));
    [index = c.host.below(2)]
    osculant_result_face(c.healed(), c.index("index", index),
        c.sized_out("out", offset_of!(OsculantFaceResult, deviation), false).0);
    [index = c.host.below(7)]
    osculant_result_edge(c.healed(), c.index("index", index),
        c.sized_out("out", offset_of!(OsculantEdgeResult, tolerance), false).0);

    [] osculant_result_summary(c.result(false), c.sized_out("out", offset_of!(OsculantSummary, points_before), false).0);
    [index = c.host.below(3)]
    osculant_result_joint(c.result(true), c.index("index", index),
        c.sized_out("out", offset_of!(OsculantJointReport, advice), false).0);
    [index = c.host.below(3)] osculant_result_curve(c.result(false), c.index("index", index), c.handles(1));
    [index = c.host.below(3)] osculant_result_surface(c.result(true), c.index("index", index), c.handles(1));
};
