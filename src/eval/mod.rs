//! Evaluation of Bézier pieces, several parameters at a time. It allocates nothing.
//!
//! A curve is a surface of degree 0 along v, so one kernel serves both. The kernels are generic over the vector
//! width, and over the sizes of their working arrays: `N` Bernstein polynomials and `K` derivatives on each axis.
//! Where such a size is exact the compiler unrolls the loops. Everything that touches a vector is inlined into
//! [`kernel::Kernel::run`], which is compiled once for each instruction set.

mod batch;
mod cubic_run;
mod curve_table;
mod front;
mod grid;
mod jet;
mod kernel;
mod lanes;
mod low_order;
mod normal;
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod pair;
mod pieces;
mod point;
mod products;
#[cfg(target_arch = "x86_64")]
mod quiet_point;
mod speed;
#[cfg(test)]
mod tests;

pub(crate) use curve_table::CurveTable;
pub(crate) use front::{Front, Place};
pub(crate) use pieces::{Axis, Frame, Pieces};
pub(crate) use products::{Products, Tile};
