//! The C ABI: a thin layer over the Rust library, and the only unsafe code.
//!
//! The doc comments here become `include/osculant.h`. Every export has the same safety contract, which stands
//! once at the top of that header: each pointer is NULL or valid for its stated length. Rust programs use the
//! safe interface; this module is public so that tests can call what a host calls.
#![allow(clippy::missing_safety_doc)]

mod arguments;
mod basis;
mod blend;
mod construct;
mod evaluate;
mod faces;
mod fill;
mod fit;
mod float_mode;
mod geometry;
mod join;
mod joint;
mod mesh;
mod options;
mod query;
mod reshape;
mod result;
mod smoothing;
mod spline;
mod status;
mod version;
/// cbindgen:ignore
#[cfg(target_family = "wasm")]
mod wasm;

pub use basis::*;
pub use blend::*;
pub use construct::*;
pub use evaluate::*;
pub use faces::*;
pub use fill::*;
pub use fit::*;
pub use geometry::*;
pub use join::*;
pub use joint::*;
pub use mesh::*;
pub use options::*;
pub use query::*;
pub use reshape::*;
pub use result::*;
pub use smoothing::*;
pub use spline::*;
pub use status::*;
pub use version::*;
