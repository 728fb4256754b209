//! What a host asks of a shape: curvature, length, closest points, boxes, polylines, meshes, and the figures
//! along a seam. All of it works on the lowered form, and so on every family.

mod bernstein;
mod bounding_box;
mod closest;
mod curvature;
mod de_casteljau;
mod length;
mod mesh;
mod meshing;
mod minimum;
mod polyline;
mod roots;
mod seam_figures;
mod span;
mod steps;
mod stitch;

pub use closest::ClosestPoint;
pub use curvature::{CurveCurvature, SurfaceCurvature};
pub use mesh::Mesh;
pub use meshing::mesh_surfaces;
pub use polyline::Polyline;
pub use seam_figures::{SeamFigures, seam_figures};
