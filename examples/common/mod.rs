//! The drawing that the demo and the gallery share.
// Each of them uses only a part.
#![allow(dead_code)]

pub mod plot;
pub mod svg;
pub mod zebra;

use osculant::Basis;

pub type Vec2 = nalgebra::Vector2<f64>;
pub type Vec3 = nalgebra::Vector3<f64>;
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The ends of `steps` equal steps over a basis's domain.
pub fn spaced(basis: &Basis, steps: usize) -> Vec<f64> {
    let [start, end] = basis.domain();
    (0..=steps).map(|step| start + (end - start) * step as f64 / steps as f64).collect()
}

/// The centre and the extent of the box round some points.
pub fn bounds(points: impl IntoIterator<Item = Vec2>) -> (Vec2, Vec2) {
    let empty = (Vec2::repeat(f64::INFINITY), Vec2::repeat(f64::NEG_INFINITY));
    let (low, high) = points.into_iter().fold(empty, |(low, high), point| (low.inf(&point), high.sup(&point)));
    ((low + high) / 2.0, (high - low).add_scalar(f64::MIN_POSITIVE.sqrt()))
}

/// Where pictures go unless the user says otherwise.
pub fn picture_folder(name: &str) -> std::path::PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "target", name].iter().collect()
}
