//! Osculant measures how smoothly curves and surface patches join, and makes the joints smooth while moving
//! the shape as little as it can.
#![cfg_attr(not(test), warn(clippy::disallowed_macros, clippy::disallowed_methods, clippy::unnecessary_wraps))]

mod basis;
mod brep;
mod cholesky;
mod construct;
mod continuity;
mod error;
mod eval;
#[allow(unsafe_code)]
#[doc(hidden)]
pub mod ffi;
mod geometry;
mod limits;
mod memory;
mod newton;
mod progress;
mod query;
mod smooth;

// See Cargo.toml.
use num_traits as _;

pub use basis::{Basis, Family, ParamRange};
pub use brep::{Coedge, Edge, Face, MovedEdge, MovedFace};
pub use construct::{
    BlendEnd, CornerOptions, ExportOptions, FitOptions, Join, SimplifyOptions, TangentPolygon, blend_curves,
    blend_surfaces, export_surfaces, round_corners, simplify_surfaces,
};
pub use continuity::{Joint, Mirror, Neighbour, Target};
pub use error::{Error, Result};
pub use geometry::{Curve, Direction, Surface};
pub use memory::catch_out_of_memory;
pub use query::{
    ClosestPoint, CurveCurvature, Mesh, Polyline, SeamFigures, SurfaceCurvature, mesh_surfaces, seam_figures,
};
pub use smooth::{
    Fill, FillSide, Hold, JointKind, JointReport, Measure, Method, Options, Outcome, Pin, Reason, Report, Reshape,
    Smoothed, SmoothedFaces, analyze_curves, analyze_faces, analyze_surfaces, fill, reshape_curves, reshape_surfaces,
    smooth_curves, smooth_faces, smooth_surfaces,
};

/// Makes the manual's example a test.
#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Manual;
