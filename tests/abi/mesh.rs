//! Polylines and meshes: within their tolerance, not wasteful, and without cracks.

use std::collections::HashMap;
use std::f64::consts::PI;
use std::ptr::null_mut;

use osculant::ffi::*;

use crate::support::networks::{hill, rounded_cube, rounded_triacontahedron};
use crate::support::{
    Basis, Curve, Failure, Point, Random, Request, Side, Surface, SurfaceHandle, VARIANTS, assert_near, call, diagonal,
    filled, for_seeds, models, spaced,
};

/// The parameters and the points, after asking how many there are.
fn polyline(curve: &Curve, tolerance: f64) -> Result<Vec<(f64, Point)>, Failure> {
    let (handle, mut count) = (curve.handle(), 0);
    call(|error| unsafe {
        osculant_curve_polyline(handle.0, tolerance, null_mut(), null_mut(), 0, &mut count, error)
    })?;
    let (mut t, mut points) = (vec![0.0; count], vec![0.0; count * curve.dim]);
    call(|error| unsafe {
        osculant_curve_polyline(handle.0, tolerance, t.as_mut_ptr(), points.as_mut_ptr(), count, &mut count, error)
    })?;
    let point = |p: &[f64]| Point::new(p[0], p[1], p.get(2).copied().unwrap_or(0.0));
    Ok(t.into_iter().zip(points.chunks(curve.dim).map(point)).collect())
}

#[derive(Clone, Copy)]
struct Vertex {
    position: Point,
    normal: Point,
    uv: [f64; 2],
}

/// Each triangle with the index of its surface.
fn mesh(surfaces: &[Surface], tolerance: f64, join_distance: f64) -> Result<Vec<(usize, [Vertex; 3])>, Failure> {
    let handles: Vec<_> = surfaces.iter().map(Surface::handle).collect();
    let raw: Vec<_> = handles.iter().map(|handle| handle.0.cast_const()).collect();
    unsafe {
        let mesh = filled(1, |out, error| {
            osculant_mesh_surfaces(raw.as_ptr(), raw.len(), tolerance, join_distance, out, error)
        })?[0];
        let mut data = OsculantMeshData { size: size_of::<OsculantMeshData>(), ..std::mem::zeroed() };
        call(|error| osculant_mesh_data(mesh, &mut data, error))?;
        let vertex = |index: u32| {
            assert!((index as usize) < data.vertex_count);
            let [position, normal] =
                [data.positions, data.normals].map(|array| *array.cast::<Point>().add(index as usize));
            Vertex { position, normal, uv: *data.parameters.cast::<[f64; 2]>().add(index as usize) }
        };
        let triangle =
            |i: usize| (*data.surfaces.add(i) as usize, data.triangles.cast::<[u32; 3]>().add(i).read().map(vertex));
        let triangles = (0..data.triangle_count).map(triangle).collect();
        osculant_mesh_free(mesh);
        Ok(triangles)
    }
}

/// The middles of the edges that only one triangle has, each with its surface and its parameters.
fn open_edges(triangles: &[(usize, [Vertex; 3])]) -> Vec<(usize, [f64; 2])> {
    let mut edges: HashMap<_, Vec<_>> = HashMap::new();
    for (surface, [a, b, c]) in triangles {
        for ends in [[a, b], [b, c], [c, a]] {
            let mut key = ends.map(|end| <[u64; 3]>::from(end.position.map(f64::to_bits)));
            key.sort_unstable();
            edges.entry(key).or_default().push((*surface, [0, 1].map(|k| ends[0].uv[k].midpoint(ends[1].uv[k]))));
        }
    }
    edges.into_values().filter(|users| users.len() == 1).map(|users| users[0]).collect()
}

/// Fails unless some hundred of the triangles lie within `tolerance` of the surface points of the same parameters.
fn assert_within(surfaces: &[Surface], triangles: &[(usize, [Vertex; 3])], tolerance: f64) {
    for (surface, vertices) in triangles.iter().step_by(1 + triangles.len() / 400) {
        for shares in [[1.0, 0.0, 0.0], [0.5, 0.5, 0.0], [0.0, 0.5, 0.5], [0.5, 0.0, 0.5], [1.0 / 3.0; 3]] {
            let [u, v] = [0, 1].map(|axis| (0..3).map(|k| vertices[k].uv[axis] * shares[k]).sum());
            let point = (0..3).map(|k| vertices[k].position * shares[k]).sum();
            assert_near(point, surfaces[*surface].point(u, v), tolerance);
        }
    }
}

#[test]
fn polylines_of_every_family_keep_to_the_tolerance() {
    let mut random = Random::new(1);
    let mut curves = random.assorted_curves(72);
    curves.push(random.curve(Basis::bezier(32), 3, false));
    curves.push(random.curve(Basis::bezier(5), 2, false).with_weights(&[1.0, 1.0, 1.0, 1e9, 1.0, 1.0]));
    for degree in (2..8).cycle().take(120) {
        let spread = random.between(0.0, 5.0);
        let weights: Vec<f64> = (0..=degree).map(|_| 10f64.powf(spread * random.between(0.0, 1.0))).collect();
        curves.push(random.curve(Basis::bezier(degree), 2, false).with_weights(&weights));
    }
    for (curve, tolerance) in curves.iter().flat_map(|curve| [0.03, 3e-3, 1e-4].map(|tolerance| (curve, tolerance))) {
        let points = polyline(curve, tolerance).unwrap();
        assert_eq!([points[0].0, points[points.len() - 1].0], curve.basis.domain());
        assert!(points.len() < 2000, "{} points", points.len());
        for pair in points.windows(2) {
            let [(start, from), (end, to)] = [pair[0], pair[1]];
            assert!(start < end);
            for share in [0.0, 0.2, 0.5, 0.8] {
                assert_near(from.lerp(&to, share), curve.point(start + (end - start) * share), tolerance);
            }
        }
    }
}

#[test]
fn few_points_are_wasted() {
    assert_eq!(polyline(&Curve::bezier(&[[0.0, 0.0], [1.0, 1.0], [2.0, 2.0]]), 1e-9).unwrap().len(), 2);
    let fewest_chords = PI / (1.0 - 1e-4f64).acos();
    assert!((polyline(&Curve::arc(4), 1e-4).unwrap().len() as f64) < 1.2 * fewest_chords);
    let flat = Surface::from_fn(Basis::bezier(3), Basis::bezier(3), |i, j| Point::new(i as f64, j as f64, 0.0));
    assert_eq!(mesh(&[flat], 1e-9, 0.0).unwrap().len(), 2);
}

#[test]
fn meshes_of_every_family_keep_to_the_tolerance_and_cover_their_surface() {
    for_seeds(0..36, |random, index| {
        let surface = &[random.any_surface(index)];
        let tolerance = [3e-2, 3e-3, 1e-3, 1e-2, 3e-4][index % 5];
        let triangles = mesh(surface, tolerance, 0.0).unwrap();
        assert_within(surface, &triangles, tolerance);
        let area = |&(_, [a, b, c]): &(usize, [Vertex; 3])| {
            ((b.uv[0] - a.uv[0]) * (c.uv[1] - a.uv[1]) - (b.uv[1] - a.uv[1]) * (c.uv[0] - a.uv[0])) / 2.0
        };
        let [u, v] = [&surface[0].u, &surface[0].v].map(Basis::domain);
        assert!(triangles.iter().all(|triangle| area(triangle) > 0.0));
        // Where a side comes to a halt, two of its vertices may be one point. The triangle between them is left out.
        let (mut first_at, mut widest_weld) = (HashMap::new(), 0.0f64);
        for Vertex { position, uv, .. } in triangles.iter().flat_map(|triangle| &triangle.1) {
            let first = first_at.entry(position.map(f64::to_bits)).or_insert(uv);
            let apart = ((uv[0] - first[0]) / (u[1] - u[0])).hypot((uv[1] - first[1]) / (v[1] - v[0]));
            if apart > widest_weld {
                assert_near(
                    surface[0].point(uv[0], uv[1]),
                    surface[0].point(first[0], first[1]),
                    1e-6 * diagonal(surface),
                );
                widest_weld = apart;
            }
        }
        let missing = 1.0 - triangles.iter().map(area).sum::<f64>() / ((u[1] - u[0]) * (v[1] - v[0]));
        assert!((-1e-9..1e-9 + widest_weld).contains(&missing), "{missing} is missing, beside {widest_weld}");
        let is_at_an_end = |t: f64, [low, high]: [f64; 2]| (t - low).min(high - t) <= widest_weld * (high - low);
        assert!(open_edges(&triangles).iter().all(|(_, uv)| is_at_an_end(uv[0], u) || is_at_an_end(uv[1], v)));
    });
}

#[test]
fn triangles_face_as_their_normals_do_and_a_crease_keeps_both() {
    let rim = Curve::new(Basis::clamped(1, &[0.0, 1.0, 2.0]), &[[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0]]);
    for surface in [Surface::sphere(), Surface::torus(), rim.revolved()] {
        let triangles = mesh(&[surface], 0.003, 0.0).unwrap();
        assert_eq!(open_edges(&triangles), []);
        for (_, [a, b, c]) in triangles {
            let facing = (b.position - a.position).cross(&(c.position - a.position)).normalize();
            [a, b, c].iter().for_each(|vertex| assert_near(vertex.normal, facing, 0.2));
        }
    }
}

/// The two parts of a surface, cut across u at a share of its domain.
fn halves(surface: &Surface, share: f64) -> Vec<Surface> {
    let (handle, [start, end]) = (surface.handle(), surface.u.domain());
    let at = start + (end - start) * share;
    let parts = filled(2, |out, error| unsafe {
        osculant_surface_split(handle.0, OSCULANT_DIRECTION_U, &at, 1, out, 2, error)
    });
    parts.unwrap().into_iter().map(|part| SurfaceHandle(part).data()).collect()
}

#[test]
fn closed_models_have_no_cracks_even_with_t_junctions_and_unequal_sides() {
    let mut random = Random::new(3);
    let mut bricks = rounded_cube(3);
    for _ in 0..14 {
        let patch = bricks.swap_remove(random.below(bricks.len()));
        bricks.extend(halves(&patch, random.between(0.3, 0.7)).iter().map(Surface::transposed));
    }
    // These weights change the pace along a patch's edges, but not its shape.
    let repace = |patch: &Surface| {
        let (a, b) = (random.between(0.5, 2.0), random.between(0.5, 2.0));
        patch.clone().with_weights(|i, j| a.powi(i as i32) * b.powi(j as i32))
    };
    let repaced = bricks.iter().map(repace).collect();
    let sphere = halves(&Surface::sphere(), 0.4);
    // Closed edges that start at different places.
    let turn = nalgebra::Rotation3::new(Point::x() * 0.6);
    let twisted = vec![sphere[0].clone(), sphere[1].mapped(|point| turn * point)];
    for model in [rounded_triacontahedron(3), bricks, repaced, twisted] {
        for (model, share) in VARIANTS.map(|variant| variant.of(&model)).iter().zip([1e-4, 1e-2, 1e-3]) {
            let tolerance = share * diagonal(model);
            let triangles = mesh(model, tolerance, 0.0).unwrap();
            assert_eq!(open_edges(&triangles), []);
            assert_within(model, &triangles, tolerance);
        }
    }
}

#[test]
fn a_gap_is_closed_if_it_is_within_the_join_distance() {
    let left = Surface::fitted(Basis::bezier(2), Basis::bezier(2), |u, v| hill(u - 1.0, v));
    let right = Surface::fitted(Basis::bezier(2), Basis::bezier(4), |u, v| hill(u + 1e-3, v * (0.5 + 0.5 * v)));
    let model = [left, right];
    let is_cracked = |join_distance: f64| {
        let triangles = mesh(&model, 1e-3, join_distance).unwrap();
        assert_within(&model, &triangles, 1e-3 + 3.0 * join_distance);
        open_edges(&triangles).iter().any(|&(surface, [u, _])| u == [1.0, 0.0][surface])
    };
    assert!(is_cracked(0.0) && !is_cracked(2e-3));
}

#[test_with::env(OSCULANT_TEST_DATA)]
fn real_models_are_open_only_where_they_have_no_seam() {
    for model in ["teapot", "teacup", "teaspoon", "gumbo", "shell"].map(models::patches) {
        let (size, seams) = (diagonal(&model), Request::to(OSCULANT_G0).analyze(&model).joints);
        let triangles = mesh(&model, 3e-4 * size, 0.0).unwrap();
        assert_within(&model, &triangles, 3.3e-4 * size);
        for (surface, uv) in open_edges(&triangles) {
            let side = (0..4).find(|side| uv[side / 2] == (side % 2) as f64).expect("an edge inside a patch is open");
            let along = uv[1 - side / 2];
            let holds = |piece: u32, piece_side: u32, [start, end]: [f64; 2]| {
                (piece as usize, piece_side as usize) == (surface, side) && (along - start) * (along - end) < 0.0
            };
            let on_seam = |seam: &OsculantJointReport| {
                holds(seam.joint.a, seam.joint.a_side, seam.a_range)
                    || holds(seam.joint.b, seam.joint.b_side, seam.b_range)
            };
            assert!(!seams.iter().any(on_seam), "patch {surface} has a crack at {uv:?}");
            let edge = Side::whole(&model[surface], side);
            assert!(spaced([0.0, 1.0], 3).iter().any(|&t| edge.position(t) != edge.position(along)), "a pole is open");
        }
    }
}

#[test]
fn bad_input_is_explained() {
    let (arc, sphere) = (Curve::arc(1), [Surface::sphere()]);
    polyline(&arc, 0.0).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, "tolerance = 0e0 must be above");
    polyline(&arc, f64::NAN).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, "tolerance = NaN");
    mesh(&sphere, 1e-10, 0.0).err().unwrap().assert_is(OSCULANT_LIMIT_EXCEEDED, "10000000 vertices");
    mesh(&sphere, 0.1, -1.0).err().unwrap().assert_is(OSCULANT_INVALID_ARGUMENT, "join_distance = -1");
    assert!(mesh(&[], 0.1, 0.0).unwrap().is_empty());
    let (handle, mut count) = (arc.handle(), 0);
    let short = filled(2, |out, error| unsafe {
        osculant_curve_polyline(handle.0, 1e-3, out, null_mut(), 2, &mut count, error)
    });
    short.unwrap_err().assert_is(OSCULANT_BUFFER_TOO_SMALL, &format!("capacity = 2 but the polyline has {count}"));
}
