//! Curves and surfaces, and the control net beneath both.

mod curve;
mod net;
mod pieces;
mod refine;
mod spline;
mod surface;

pub use curve::Curve;
pub(crate) use net::{Net, Vec3, Vec4};
pub use spline::Direction;
pub use surface::Surface;
