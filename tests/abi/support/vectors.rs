//! Readers of the reference values in `tests/vectors/`.

use serde_json::Value;

use super::{Basis, Curve, Point, Surface};

/// The families' names, in the order of their numbers in the ABI.
const FAMILIES: [&str; 6] = ["bezier", "bspline", "q_bezier", "bezier_like", "c_bezier", "adjustable"];

/// The cases in `tests/vectors/<name>.json`.
pub fn cases(name: &str) -> Vec<Value> {
    let path = format!("{}/tests/vectors/{name}.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

pub fn list<T>(value: &Value, read: impl Fn(&Value) -> T) -> Vec<T> {
    value.as_array().unwrap().iter().map(read).collect()
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

pub fn integer(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

pub fn numbers(value: &Value) -> Vec<f64> {
    list(value, number)
}

pub fn points(value: &Value) -> Vec<Point> {
    list(value, |point| Point::from_fn(|axis, _| point.get(axis).map_or(0.0, number)))
}

pub fn rows(value: &Value) -> Vec<Vec<Point>> {
    list(value, points)
}

pub fn basis(value: &Value) -> Basis {
    let family = FAMILIES.iter().position(|name| value["family"] == *name).unwrap() as u32;
    Basis { family, degree: integer(&value["degree"]), params: numbers(&value["params"]) }
}

/// A curve with its basis, or a bare list of points, which is a Bézier curve.
pub fn curve(value: &Value) -> Curve {
    let control = value.get("points").unwrap_or(value);
    let points = points(control);
    let basis = value.get("basis").map_or(Basis::bezier(points.len() - 1), basis);
    Curve { basis, dim: numbers(&control[0]).len(), points, weights: value.get("weights").map(numbers) }
}

/// A surface with its bases, or bare rows of points, which are a Bézier patch.
pub fn surface(value: &Value) -> Surface {
    let Some(points) = value.get("points") else { return Surface::bezier(rows(value)) };
    let weights = value.get("weights").map(|weights| list(weights, numbers));
    Surface { u: basis(&value["u"]), v: basis(&value["v"]), points: rows(points), weights }
}
