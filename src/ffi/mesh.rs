//! Polylines and triangle meshes.

use super::arguments::{check_pointer, free_handle, object, put, put_handle, put_into_sized};
use super::evaluate::output;
use super::geometry::{OsculantCurve, OsculantSurface, read_surfaces};
use super::status::{OsculantError, OsculantStatus, guard};
use crate::error::ensure;
use crate::{Mesh, mesh_surfaces};

/// Triangles over several surfaces. It never changes.
pub struct OsculantMesh(Mesh);

/// The arrays of a mesh. Each vertex belongs to one surface, so a crease keeps a normal for each side. Vertices that
/// meet have equal positions, bit for bit.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct OsculantMeshData {
    /// The size of this struct, as the caller knows it. Set it before the call.
    pub size: usize,
    /// The number of vertices.
    pub vertex_count: usize,
    /// Their points, as `[vertex_count][3]`.
    pub positions: *const f64,
    /// Their surface's unit normals, as `[vertex_count][3]`, and as `osculant_surface_grid` gives them.
    pub normals: *const f64,
    /// Their u and v, as `[vertex_count][2]`.
    pub parameters: *const f64,
    /// The number of triangles.
    pub triangle_count: usize,
    /// Their vertices, as `[triangle_count][3]`: anticlockwise, as seen from the side that the normals point to.
    pub triangles: *const u32,
    /// For each triangle, the index of its surface. These never fall.
    pub surfaces: *const u32,
}

/// Finds a polyline that stays within `tolerance` of the curve, and sets `*count` to the number of its points.
///
/// Fills `parameters[*count]`, which rise and include every knot, and `points[*count][dim]`. Each has room for
/// `capacity` points, or is NULL. With both NULL it only counts. `*count` is set after OSCULANT_BUFFER_TOO_SMALL too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_curve_polyline(
    curve: *const OsculantCurve,
    tolerance: f64,
    parameters: *mut f64,
    points: *mut f64,
    capacity: usize,
    count: *mut usize,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        guard(error, || {
            let curve = &object("curve", curve)?.0;
            check_pointer("count", count, 1)?;
            let room = |name, out: *mut f64, width: usize| {
                (!out.is_null()).then(|| output(name, out, capacity.saturating_mul(width))).transpose()
            };
            let outputs = [room("parameters", parameters, 1)?, room("points", points, curve.dim())?];
            let polyline = curve.polyline(tolerance)?;
            let needed = polyline.parameters.len();
            put("count", count, needed)?;
            for (out, values) in outputs.into_iter().zip([polyline.parameters, polyline.points]) {
                let Some(out) = out else { continue };
                ensure!(capacity >= needed, BufferTooSmall: "capacity = {capacity} but the polyline has {needed} points");
                out[..values.len()].copy_from_slice(&values);
            }
            Ok(())
        })
    }
}

/// Makes a mesh that stays within `tolerance` of `count` surfaces, and has no cracks along the seams between them.
/// Free `*out` with `osculant_mesh_free`.
///
/// Edges within `join_distance` of each other (0: 1e-5 of the model's diagonal) form a seam, even if they share only
/// a part. Closing a gap moves vertices by as much as its width, on top of the tolerance. A mesh that needs more
/// than 10 million vertices is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_mesh_surfaces(
    surfaces: *const *const OsculantSurface,
    count: usize,
    tolerance: f64,
    join_distance: f64,
    out: *mut *mut OsculantMesh,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        let join_distance = || (join_distance != 0.0).then_some(join_distance);
        let make = || mesh_surfaces(&read_surfaces(surfaces, count)?, tolerance, join_distance()).map(OsculantMesh);
        guard(error, || put_handle(out, make))
    }
}

/// Fills `out`, whose `size` must be set, with the mesh's own arrays, which last until it is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_mesh_data(
    mesh: *const OsculantMesh,
    out: *mut OsculantMeshData,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        guard(error, || {
            let mesh = &object("mesh", mesh)?.0;
            put_into_sized(out, size_of::<OsculantMeshData>(), |size| OsculantMeshData {
                size,
                vertex_count: mesh.positions.len(),
                positions: mesh.positions.as_ptr().cast(),
                normals: mesh.normals.as_ptr().cast(),
                parameters: mesh.parameters.as_ptr().cast(),
                triangle_count: mesh.triangles.len(),
                triangles: mesh.triangles.as_ptr().cast(),
                surfaces: mesh.surfaces.as_ptr(),
            })
        })
    }
}

/// Frees a mesh, or nothing if it is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_mesh_free(mesh: *mut OsculantMesh) {
    // SAFETY: the handle is the host's, under the header's contract.
    unsafe { free_handle(mesh) }
}
