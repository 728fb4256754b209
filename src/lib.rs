//! Osculant measures how smoothly curves and surface patches join, and makes the joints smooth while moving
//! the shape as little as it can.

mod basis;
mod error;
mod eval;
#[allow(unsafe_code)]
#[doc(hidden)]
pub mod ffi;
mod geometry;
mod limits;

pub use basis::{Basis, Family, ParamRange};
pub use error::{Error, Result};
pub use geometry::{Curve, Direction, Surface};
