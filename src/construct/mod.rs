//! Making new pieces: splines that a host can store, and curves round a polygon.

mod deviation;
mod export;
mod reduction;
mod tangent_polygon;

pub use export::{ExportOptions, export_surfaces};
pub use tangent_polygon::TangentPolygon;
