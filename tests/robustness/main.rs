//! The library in a careless host: bad arguments, odd floating-point modes, a small stack, and calls at random.
//!
//! All of these run on one table of the exports. They are a program of their own, since a fault here may end it.
// Calling the ABI is unsafe, always for the one reason that its header gives.
#![allow(unsafe_code, clippy::undocumented_unsafe_blocks)]

mod arguments;
mod breps;
mod call;
mod exports;
mod finds;
mod float_mode;
mod fuzz;
mod fuzz_faces;
mod host;
mod makings;
mod outputs;
mod requests;
mod small_stack;
#[path = "../abi/support/mod.rs"]
mod support;
