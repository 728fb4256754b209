//! The library as a host sees it: every test here goes through the C ABI. One module an operation.
// Calling the ABI is unsafe, always for the one reason that its header gives.
#![allow(unsafe_code, clippy::undocumented_unsafe_blocks)]

mod allocation;
mod basis;
mod bi_objective;
mod c_hosts;
mod closest;
mod curvature;
mod curve_eval;
mod export;
mod families;
mod family_joins;
mod finding;
mod geometry;
mod least_movement;
mod length;
mod measuring;
mod mesh;
mod real_outlines;
mod real_surfaces;
mod reshape;
mod seam_figures;
mod shape_parameters;
mod smoothing_errors;
mod spline;
mod split;
mod support;
mod surface_eval;
mod surface_grid;
mod tangent_polygon;
