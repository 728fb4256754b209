//! Chains and networks that nearly meet smoothly.

use std::f64::consts::{PI, TAU};

use nalgebra::DMatrix;
use osculant::ffi::OSCULANT_FAMILY_BSPLINE;

use super::{Basis, Curve, Point, Random, Surface};

impl Basis {
    /// The fractions of the domain at which a shape is fitted, and the matrix from its points there to control points.
    fn fitting(&self) -> (Vec<f64>, DMatrix<f64>) {
        let (count, [start, end]) = (self.count(), self.domain());
        let fraction = |i: usize| match self.family {
            OSCULANT_FAMILY_BSPLINE => {
                (self.params[i + 1..][..self.degree].iter().sum::<f64>() / self.degree as f64 - start) / (end - start)
            }
            _ => (1.0 - (PI * i as f64 / self.degree as f64).cos()) / 2.0,
        };
        let (fractions, mut matrix) = ((0..count).map(fraction).collect::<Vec<_>>(), DMatrix::zeros(count, count));
        for (row, fraction) in fractions.iter().enumerate() {
            let (first, functions) = self.functions(start + (end - start) * fraction, 0);
            functions[0].iter().enumerate().for_each(|(k, &value)| matrix[(row, first + k)] = value);
        }
        (fractions, matrix.try_inverse().unwrap())
    }
}

impl Curve {
    /// The curve that interpolates `shape` over [0, 1].
    pub fn fitted(basis: Basis, dim: usize, shape: impl Fn(f64) -> Point) -> Self {
        let (fractions, matrix) = basis.fitting();
        let point = |i: usize| fractions.iter().enumerate().map(|(k, &t)| shape(t) * matrix[(i, k)]).sum();
        Self { points: (0..basis.count()).map(point).collect(), basis, dim, weights: None }
    }
}

impl Surface {
    /// The surface that interpolates `shape` over the unit square.
    pub fn fitted(u: Basis, v: Basis, shape: impl Fn(f64, f64) -> Point) -> Self {
        let (fractions, matrix) = u.fitting();
        let rows: Vec<_> = fractions.iter().map(|&s| Curve::fitted(v.clone(), 3, |t| shape(s, t)).points).collect();
        Self::from_fn(u, v, |i, j| rows.iter().enumerate().map(|(k, row)| row[j] * matrix[(i, k)]).sum())
    }
}

/// A gentle hill, which is curved everywhere.
pub fn hill(x: f64, y: f64) -> Point {
    Point::new(x, y, -0.1 * x * x - 0.07 * y * y + 0.02 * x * y)
}

/// The hill, with the part beyond `x = 0` bent up by `degrees`.
pub fn creased_hill(x: f64, y: f64, degrees: f64) -> Point {
    hill(x, y) + Point::z() * x.max(0.0) * degrees.to_radians().tan()
}

/// Two patches of the creased hill. Side 1 of the first meets side 0 of the second.
pub fn creased_pair(degree: usize, degrees: f64) -> Vec<Surface> {
    let shape = |left: f64| move |u: f64, v: f64| creased_hill(left + u, v - 0.5, degrees);
    let mut pair = [-1.0, 0.0].map(|left| Surface::fitted(Basis::bezier(degree), Basis::bezier(degree), shape(left)));
    pair[1].points[0] = pair[0].points[degree].clone();
    pair.to_vec()
}

/// A closed surface of six patches, three at each corner.
pub fn rounded_cube(degree: usize) -> Vec<Surface> {
    let face = |index: usize| {
        let (axis, sign) = (index / 2, if index.is_multiple_of(2) { -1.0 } else { 1.0 });
        let corner = |u: f64, v: f64| Point::from_fn(|k, _| [sign, u, v][(k + 3 - axis) % 3]);
        ellipsoid_patch(degree, [corner(-1.0, -1.0), corner(1.0, -1.0), corner(1.0, 1.0), corner(-1.0, 1.0)])
    };
    (0..6).map(face).collect()
}

/// A closed surface of thirty patches, three or five at each corner: one across each edge of an icosahedron.
pub fn rounded_triacontahedron(degree: usize) -> Vec<Surface> {
    let golden = (1.0 + 5f64.sqrt()) / 2.0;
    let vertex = |index: usize| {
        let [short, long] = [1, 2].map(|bit| if index & bit == 0 { 1.0 } else { -1.0 });
        Point::from_fn(|k, _| [0.0, short, long * golden][(k + index / 4) % 3])
    };
    let is_edge = |a: usize, b: usize| ((vertex(a) - vertex(b)).norm() - 2.0).abs() < 1e-9;
    let patch = |(a, b): (usize, usize)| {
        let beside = (0..12).filter(|&c| is_edge(a, c) && is_edge(b, c));
        let centres: Vec<Point> = beside.map(|c| vertex(a) + vertex(b) + vertex(c)).collect();
        ellipsoid_patch(degree, [vertex(a), centres[0], vertex(b), centres[1]])
    };
    (0..12).flat_map(|a| (0..a).map(move |b| (a, b))).filter(|&(a, b)| is_edge(a, b)).map(patch).collect()
}

fn ellipsoid_patch(degree: usize, corners: [Point; 4]) -> Surface {
    let [a, b, c, d] = corners.map(|corner| corner.normalize());
    let shape = |u: f64, v: f64| a.lerp(&b, u).lerp(&d.lerp(&c, u), v).normalize();
    Surface::fitted(Basis::bezier(degree), Basis::bezier(degree), shape)
        .mapped(|point| point.component_mul(&Point::new(1.2, 1.0, 0.9)))
}

impl Random {
    /// Curves with these bases round part of an oval, or all of it if `closed`. Their ends meet, and each inner
    /// control point is off by up to `roughness` times the length of a leg.
    pub fn chain(&mut self, bases: &[Basis], dim: usize, closed: bool, roughness: f64) -> Vec<Curve> {
        let step = if closed { TAU / bases.len() as f64 } else { 0.7 };
        let oval = |at: f64| {
            let (sin, cos) = (step * if closed { at % bases.len() as f64 } else { at }).sin_cos();
            Point::new(1.3 * cos, sin, if dim == 3 { 0.3 * sin * cos } else { 0.0 })
        };
        let curve = |(index, basis): (usize, &Basis)| {
            let mut curve = Curve::fitted(basis.clone(), dim, |t| oval(index as f64 + t));
            let last = curve.points.len() - 1;
            curve.points.iter_mut().for_each(|point| *point += self.point(dim) * roughness * step / last as f64);
            (curve.points[0], curve.points[last]) = (oval(index as f64), oval(index as f64 + 1.0));
            curve
        };
        bases.iter().enumerate().map(curve).collect()
    }

    /// Patches over the hill, `[along x][along y]`, one for each pair of bases. They share their edges, and each
    /// control point is off by up to `roughness` times the length of a leg.
    pub fn network(&mut self, along_x: &[Basis], along_y: &[Basis], roughness: f64) -> Vec<Surface> {
        let mut patches: Vec<Surface> = Vec::new();
        for (i, j) in (0..along_x.len()).flat_map(|i| (0..along_y.len()).map(move |j| (i, j))) {
            let [x, y] = [i as f64 - along_x.len() as f64 / 2.0, j as f64 - along_y.len() as f64 / 2.0];
            let leg = 1.0 / (along_x[i].count().max(along_y[j].count()) - 1) as f64;
            let mut patch = Surface::fitted(along_x[i].clone(), along_y[j].clone(), |u, v| hill(x + u, y + v))
                .mapped(|point| point + self.point(3) * roughness * leg);
            if i > 0 {
                patch.points[0] = patches[patches.len() - along_y.len()].points.last().unwrap().clone();
            }
            if j > 0 {
                let before = &patches[patches.len() - 1].points;
                patch.points.iter_mut().zip(before).for_each(|(row, before)| row[0] = before[before.len() - 1]);
            }
            patches.push(patch);
        }
        patches
    }

    /// A network of Bézier patches of one degree.
    pub fn bezier_network(&mut self, [columns, rows]: [usize; 2], degree: usize, roughness: f64) -> Vec<Surface> {
        self.network(&vec![Basis::bezier(degree); columns], &vec![Basis::bezier(degree); rows], roughness)
    }

    /// A chain of Bézier curves of one degree.
    pub fn bezier_chain(&mut self, count: usize, degree: usize, dim: usize, roughness: f64) -> Vec<Curve> {
        self.chain(&vec![Basis::bezier(degree); count], dim, false, roughness)
    }
}
