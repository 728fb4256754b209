//! Making new pieces: joins, blends, splines that a host can store, and curves round a polygon.

mod banded;
mod blend;
mod deviation;
mod export;
mod follow;
mod join;
mod reduction;
mod tangent_polygon;

pub use blend::{BlendEnd, blend_curves, blend_surfaces};
pub use export::{ExportOptions, export_surfaces};
pub(crate) use follow::fit_curve;
pub use join::Join;
pub use tangent_polygon::TangentPolygon;
