//! Making new pieces: joins, blends, rounded corners, fits, simpler splines and those that a host can store.

mod banded;
mod blend;
mod corners;
mod deviation;
mod export;
mod fit;
mod follow;
mod join;
mod projection;
mod reduction;
mod simplify;
mod spacing;
mod tangent_polygon;

pub use blend::{BlendEnd, blend_curves, blend_surfaces};
pub(crate) use corners::Path;
pub use corners::{CornerOptions, round_corners};
pub use export::{ExportOptions, export_surfaces};
pub use fit::FitOptions;
pub(crate) use follow::fit_curve;
pub use join::Join;
pub use simplify::{SimplifyOptions, simplify_surfaces};
pub(crate) use simplify::{Subject, Watch, simplified};
pub use tangent_polygon::TangentPolygon;
