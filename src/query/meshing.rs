//! A mesh of several surfaces: a grid on each, and then stitches along the seams.

use std::borrow::Borrow;

use super::mesh::{Mesh, Sheet};
use super::steps::too_fine;
use super::stitch::stitch;
use crate::error::Result;
use crate::geometry::Surface;
use crate::limits::{MAX_POINTS, check_piece_count, check_tolerance};
use crate::memory::List;

/// A mesh that stays within `tolerance` of the surfaces, and has no cracks along the seams between them.
///
/// Edges within `join_distance` of each other, by default 1e-5 of the model's diagonal, form a seam, even if they
/// share only a part. Closing a gap moves vertices by as much as its width, on top of the tolerance.
pub fn mesh_surfaces(surfaces: &[impl Borrow<Surface>], tolerance: f64, join_distance: Option<f64>) -> Result<Mesh> {
    check_piece_count(surfaces.len())?;
    check_tolerance("tolerance", tolerance)?;
    let (mut sheets, mut count) = (List::with_capacity(surfaces.len()), 0);
    for surface in surfaces {
        sheets.push(Sheet::new(surface.borrow(), tolerance, count)?);
        count += sheets[sheets.len() - 1].vertex_count();
        if count > MAX_POINTS {
            return Err(too_fine(tolerance));
        }
    }
    let mut mesh = Mesh::default();
    sheets.iter().try_for_each(|sheet| sheet.add_grid(&mut mesh))?;
    stitch(&mut sheets, &mut mesh, tolerance, join_distance)?;
    (0..).zip(&sheets).try_for_each(|(index, sheet)| sheet.add_triangles(index, &mut mesh))?;
    Ok(mesh)
}
