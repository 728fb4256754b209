//! A surface near one point, as the graph of a height over its tangent plane.
//!
//! The height's derivatives are free of the parameters: the second are the curvature, and the third how that changes.
//! When the surface moves, they change as those of the move along the normal do, which is linear in the control points.

use nalgebra::SVector;

use crate::continuity::{Jet, partial, square_to};
use crate::geometry::{Surface, Vec3};

/// A function of two variables up to the third order, laid out as a [`Jet`] is.
pub(super) type Series = [f64; 10];

/// A number for each of the functions that act on a pair of spans.
pub(super) type Functions = SVector<f64, 36>;

pub(super) const POWERS: [[usize; 2]; 10] =
    [[0, 0], [1, 0], [0, 1], [2, 0], [1, 1], [0, 2], [3, 0], [2, 1], [1, 2], [0, 3]];
/// From a Taylor coefficient to the derivative.
const FACTORIALS: Series = [1.0, 1.0, 1.0, 2.0, 1.0, 2.0, 6.0, 2.0, 2.0, 6.0];

/// The derivatives of a surface by u and v, up to the third.
pub(super) fn jet(surface: &Surface, uv: [f64; 2]) -> Jet {
    let mut out = [[f64::NAN; 3]; 10];
    // Inside the domain nothing can fail.
    _ = surface.eval(&[uv], 3, out.as_flattened_mut());
    out.map(Vec3::from)
}

pub(super) struct Graph {
    pub point: Vec3,
    /// x, y and the normal.
    pub axes: [Vec3; 3],
    /// The derivatives by x and y.
    pub height: Series,
    /// Each power of u and v as a series in x and y, over its factorials.
    chart: [Series; 10],
    /// The series of the unit normal, to the second order.
    normal: [Vec3; 6],
}

impl Graph {
    /// From the derivatives by u and v, unless they give no normal. The x axis lies as nearly `along` as it can.
    pub fn new(jet: &Jet, along: Vec3) -> Option<Self> {
        let z = jet[1].cross(&jet[2]).try_normalize(1e-12)?;
        let x = square_to(z, along).try_normalize(1e-9).unwrap_or_else(|| jet[1].normalize());
        let axes = [x, z.cross(&x), z];
        let [xs, ys, zs] =
            axes.map(|axis| -> Series { std::array::from_fn(|k| if k == 0 { 0.0 } else { jet[k].dot(&axis) }) });
        // Each pass makes u and v right to one more order.
        let (area, mut uv, mut chart) = (xs[1] * ys[2] - xs[2] * ys[1], [[0.0; 10]; 2], [[0.0; 10]; 10]);
        for _ in 0..3 {
            let [mut x_off, mut y_off] = [xs, ys].map(|own| composed(&own, &chart));
            (x_off[1], y_off[2]) = (x_off[1] - 1.0, y_off[2] - 1.0);
            for k in 1..10 {
                uv[0][k] -= (ys[2] * x_off[k] - xs[2] * y_off[k]) / area;
                uv[1][k] -= (xs[1] * y_off[k] - ys[1] * x_off[k]) / area;
            }
            chart = powers(&uv);
        }
        let series = composed(&zs, &chart);
        let height: Series = std::array::from_fn(|k| series[k] * FACTORIALS[k]);
        let slopes = [[1, 0], [0, 1]].map(|[a, b]| -> Series {
            std::array::from_fn(|k| {
                if k < 6 { height[partial(POWERS[k][0] + a, POWERS[k][1] + b)] / FACTORIALS[k] } else { 0.0 }
            })
        });
        let squares = slopes.map(|slope| product(&slope, &slope));
        let upright = |k: usize| f64::from(k == 0) - squares[0][k].midpoint(squares[1][k]);
        let normal = std::array::from_fn(|k| z * upright(k) - axes[0] * slopes[0][k] - axes[1] * slopes[1][k]);
        Some(Self { point: jet[0], axes, height, chart, normal })
    }

    /// Each of some functions as a series in x and y, from its derivatives by u and v.
    pub fn charted(&self, functions: &[Functions; 10]) -> [Functions; 10] {
        let mut series = [Functions::zeros(); 10];
        for (function, power) in functions.iter().zip(&self.chart) {
            series.iter_mut().zip(power).filter(|own| *own.1 != 0.0).for_each(|(sum, &term)| *sum += function * term);
        }
        series
    }

    /// How the height's derivatives change as the surface moves by each of those, in a direction of its own.
    pub fn rises(&self, series: &[Functions; 10], [x, y, z]: &[Functions; 3]) -> [Functions; 10] {
        let mut rises = [Functions::zeros(); 10];
        for (first, term) in self.normal.iter().enumerate() {
            let upward = x * term.x + y * term.y + z * term.z;
            for (second, entry) in products(first) {
                rises[entry] += upward.component_mul(&series[second]) * FACTORIALS[entry];
            }
        }
        rises
    }
}

/// Each term whose product with the `first` is of the third order at most, and the place of that product.
#[inline(always)]
fn products(first: usize) -> impl Iterator<Item = (usize, usize)> {
    let [a, b] = POWERS[first];
    (0..[10, 6, 3, 1][a + b]).map(move |second| (second, partial(a + POWERS[second][0], b + POWERS[second][1])))
}

#[inline]
fn product(a: &Series, b: &Series) -> Series {
    let mut sum = [0.0; 10];
    (0..10).for_each(|first| products(first).for_each(|(second, entry)| sum[entry] += a[first] * b[second]));
    sum
}

fn powers([u, v]: &[Series; 2]) -> [Series; 10] {
    let (one, uu, vv) = (std::array::from_fn(|k| f64::from(k == 0)), product(u, u), product(v, v));
    let powers =
        [one, *u, *v, uu, product(u, v), vv, product(&uu, u), product(&uu, v), product(&vv, u), product(&vv, v)];
    std::array::from_fn(|k| powers[k].map(|term| term / FACTORIALS[k]))
}

/// The series in x and y of a function with these derivatives by u and v.
#[inline]
fn composed(derivatives: &Series, chart: &[Series; 10]) -> Series {
    let mut sum = [0.0; 10];
    for (derivative, power) in derivatives.iter().zip(chart) {
        (0..10).for_each(|k| sum[k] += derivative * power[k]);
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_graph_in_crooked_parameters_has_its_own_derivatives() {
        // z = x² + 3xy + y³, where x = 2u + v + v² and y = v - u + uv + u³.
        let (x, y) =
            ([0.0, 2.0, 1.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0], [0.0, -1.0, 1.0, 0.0, 1.0, 0.0, 1.0, 0.0, 0.0, 0.0]);
        let terms = [product(&x, &x), product(&x, &y), product(&product(&y, &y), &y)];
        let jet = std::array::from_fn(|k| {
            Vec3::new(x[k], y[k], terms[0][k] + 3.0 * terms[1][k] + terms[2][k]) * FACTORIALS[k]
        });
        let height = Graph::new(&jet, Vec3::x()).unwrap().height;
        let expected = [0.0, 0.0, 0.0, 2.0, 3.0, 0.0, 0.0, 0.0, 0.0, 6.0];
        assert!(height.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-13), "{height:?}");
    }
}
