//! What the tests share: shapes as plain data, a plain evaluator to judge by, and safe wrappers over the C ABI.
#![allow(dead_code, unused_imports)]

mod assortment;
mod audit;
pub mod brep;
mod crossing;
mod damage;
mod families;
pub mod form;
mod handles;
pub mod holes;
pub mod models;
pub mod networks;
pub mod parts;
mod piece;
mod plain;
mod pose;
mod random;
mod request;
mod shapes;
mod shrink;
mod trials;
mod variants;
pub mod vectors;

pub use crossing::{Figures, Side, angle};
pub use damage::{bending, crosses_itself, damage, deviation};
pub use families::SHAPE_FAMILIES;
pub use handles::{CurveHandle, Failure, SurfaceHandle, call, filled};
pub use piece::{Piece, diagonal, largest_move, squared_moves};
pub use pose::{Pose, Spatial};
pub use random::Random;
pub use request::{Answer, Neighbour, Request, ResultHandle, advice, chain_joints, joint, loop_joints};
pub use shapes::{Basis, Curve, Point, Surface, coordinates_of, points_from};
pub use shrink::{for_seeds, shrunk};
pub use trials::{for_each, in_poses};
pub use variants::{VARIANTS, Variant, moved};

/// Fails unless the two are within `tolerance` of each other. NaN is near nothing.
#[track_caller]
pub fn assert_near(found: Point, expected: Point, tolerance: f64) {
    let distance = (found - expected).norm();
    assert!(distance <= tolerance, "{found:?} is {distance:e} from {expected:?}, but {tolerance:e} is allowed");
}

/// `count` evenly spaced values over a range, with both ends exact.
pub fn spaced([start, end]: [f64; 2], count: usize) -> Vec<f64> {
    (0..count - 1).map(|i| start + (end - start) * i as f64 / (count - 1) as f64).chain([end]).collect()
}

/// Fails unless each row is near its expected one, within `tolerance` times the longest vector of that row.
#[track_caller]
pub fn assert_rows_near(found: &[Vec<Point>], expected: &[Vec<Point>], tolerance: f64) {
    assert!(found.iter().map(Vec::len).eq(expected.iter().map(Vec::len)), "the rows differ in number or length");
    for (found, expected) in found.iter().zip(expected) {
        let longest = expected.iter().map(Point::norm).fold(0.0, f64::max);
        for (found, expected) in found.iter().zip(expected) {
            assert_near(*found, *expected, tolerance * longest);
        }
    }
}
