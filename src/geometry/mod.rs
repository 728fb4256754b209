//! Curves and surfaces, and the control net beneath both.

mod bounds;
mod curve;
mod lattice;
mod net;
mod pieces;
mod refine;
mod reshape;
mod spline;
mod split;
mod stencil;
mod surface;

pub(crate) use bounds::Bounds;
pub use curve::Curve;
pub(crate) use lattice::{Lattice, Sampler, Site, deviation, deviation_or, deviations};
pub(crate) use net::{Net, Vec3, Vec4};
pub use spline::Direction;
pub(crate) use stencil::{Stencil, divide_derivatives};
pub use surface::Surface;
