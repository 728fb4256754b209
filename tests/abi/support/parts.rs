//! Ordinary parts, as a CAD or CAM user has them.

use nalgebra::Rotation3;

use super::networks::creased_hill;
use super::{Basis, Curve, Point, Surface, spaced};

/// The handle of a cubic that follows a quarter of the unit circle.
const HANDLE: f64 = 0.5523;

/// A point turned to the left about the z axis.
pub fn turn(point: Point, degrees: f64) -> Point {
    Rotation3::new(Point::z() * degrees.to_radians()) * point
}

/// A plane Bézier curve, turned about the origin and then moved by `start`.
pub fn placed(points: &[[f64; 2]], degrees: f64, start: Point) -> Curve {
    Curve::bezier(points).mapped(|point| start + turn(point, degrees))
}

/// A straight Bézier curve along x, with evenly spaced points.
pub fn straight(length: f64, degree: usize) -> Vec<[f64; 2]> {
    spaced([0.0, length], degree + 1).into_iter().map(|x| [x, 0.0]).collect()
}

pub fn end_of(curve: &Curve) -> Point {
    curve.points[curve.points.len() - 1]
}

/// The cubic B-spline basis of `count` points, with even knots over [0, 1].
pub fn even_cubic(count: usize) -> Basis {
    Basis::clamped(3, &spaced([0.0, 1.0], count - 2))
}

/// A fitted arc of `count` points that turns left, and ends at the origin, where it runs along x.
pub fn dense_arc(radius: f64, length: f64, count: usize) -> Curve {
    let arc = |t: f64| {
        let (sin, cos) = ((t - 1.0) * length / radius).sin_cos();
        Point::new(sin, 1.0 - cos, 0.0) * radius
    };
    let mut curve = Curve::fitted(even_cubic(count), 2, arc);
    curve.points[count - 1] = Point::zeros();
    curve
}

/// Lines of these lengths, which turn by `degrees` at each point.
pub fn tool_path(lengths: &[f64], degrees: f64) -> Vec<Curve> {
    let mut at = Point::zeros();
    let leg = |(index, &length): (usize, &f64)| {
        let line = placed(&straight(length, 1), degrees * index as f64, at);
        at = end_of(&line);
        line
    };
    lengths.iter().enumerate().map(leg).collect()
}

/// A tangent chain of lines of these lengths, and between them exact arcs of a radius and degrees to the left.
pub fn lines_and_arcs(lengths: &[f64], arcs: &[(f64, f64)]) -> Vec<Curve> {
    let (mut chain, mut heading) = (vec![Curve::bezier(&straight(lengths[0], 1))], 0.0);
    for (&(radius, degrees), &length) in arcs.iter().zip(&lengths[1..]) {
        let half = degrees.abs().to_radians() / 2.0;
        let leg = Point::x() * radius * half.tan();
        let (end, start) = (leg + turn(leg, degrees), end_of(&chain[chain.len() - 1]));
        let arc = placed(&[[0.0, 0.0], [leg.x, 0.0], [end.x, end.y]], heading, start);
        heading += degrees;
        let line = placed(&straight(length, 1), heading, end_of(&arc));
        chain.extend([arc.with_weights(&[1.0, half.cos(), 1.0]), line]);
    }
    chain
}

/// A curve of (x, z) drawn out along y, as a cubic. u runs along the curve.
pub fn extruded(profile: &Curve, length: f64) -> Surface {
    let point = |i: usize, j: usize| Point::new(profile.points[i].x, length * j as f64 / 3.0, profile.points[i].y);
    let surface = Surface::from_fn(profile.basis.clone(), Basis::bezier(3), point);
    match &profile.weights {
        Some(weights) => surface.with_weights(|i, _| weights[i]),
        None => surface,
    }
}

/// The same, 10 long, with an arch along y whose height changes with x. It is no extrusion.
pub fn crowned(profile: &Curve) -> Surface {
    let mut surface = extruded(profile, 10.0);
    for row in &mut surface.points {
        row[1..3].iter_mut().for_each(|point| point.z += 1.0 + 0.03 * point.x);
    }
    surface
}

/// The exact surface that a curve of (radius, height) sweeps round the z axis. u runs along the curve.
pub fn revolved(profile: &Curve, degrees: f64) -> Surface {
    let spans = (degrees / 90.0).ceil() as usize;
    let half = degrees / (2 * spans) as f64;
    let weight = |j: usize| if j % 2 == 1 { half.to_radians().cos() } else { 1.0 };
    let point = |i: usize, j: usize| {
        let (radius, height) = (profile.points[i].x, profile.points[i].y);
        turn(Point::new(radius / weight(j), 0.0, height), half * j as f64 % 360.0)
    };
    let breaks: Vec<f64> = (1..=2 * spans).map(|i| (i / 2) as f64 / spans as f64).collect();
    Surface::from_fn(profile.basis.clone(), Basis::clamped(2, &breaks), point)
        .with_weights(|i, j| profile.weights.as_ref().map_or(1.0, |weights| weights[i]) * weight(j))
}

/// The closed section of a tube: straight cubics of two lengths in turn, and fillets of radius 1 between them.
pub fn rounded_rectangle(sides: [f64; 2]) -> Vec<Curve> {
    let fillet = [[0.0, 0.0], [HANDLE, 0.0], [1.0, 1.0 - HANDLE], [1.0, 1.0]];
    let (mut section, mut at) = (Vec::new(), Point::zeros());
    for side in 0..4 {
        for points in [&straight(sides[side % 2], 3)[..], &fillet] {
            section.push(placed(points, 90.0 * side as f64, at));
            at = end_of(&section[section.len() - 1]);
        }
    }
    section
}

/// 6 faces, 12 fillets and 8 corners of radius 1, round a box of these half widths.
pub fn rounded_box(half: [f64; 3]) -> Vec<Surface> {
    let (line, arc) = (spaced([-1.0, 1.0], 4), [[1.0, 0.0], [1.0, HANDLE], [HANDLE, 1.0], [0.0, 1.0]]);
    let bicubic = |point: &dyn Fn(usize, usize) -> Point| Surface::from_fn(Basis::bezier(3), Basis::bezier(3), point);
    let sign = |bits: usize, bit: usize| if bits >> bit & 1 == 0 { 1.0 } else { -1.0 };
    let mut patches = Vec::new();
    for axis in 0..3 {
        let [a, b, c] = [0, 1, 2].map(|k| half[(axis + k) % 3]);
        let rolled = |point: [f64; 3]| Point::from_fn(|k, _| point[(k + 3 - axis) % 3]);
        for s in [1.0, -1.0] {
            patches.push(bicubic(&|i, j| rolled([s * (a + 1.0), line[i] * b, line[j] * c])));
        }
        for (s, t) in (0..4).map(|bits| (sign(bits, 0), sign(bits, 1))) {
            patches.push(bicubic(&|i, j| rolled([line[j] * a, s * (b + arc[i][0]), t * (c + arc[i][1])])));
        }
    }
    let corner =
        bicubic(&|i, j| Point::from(half) + Point::new(arc[i][0] * arc[j][0], arc[i][0] * arc[j][1], arc[i][1]));
    patches.extend((0..8).map(|bits| corner.mapped(|point| Point::from_fn(|k, _| point[k] * sign(bits, k)))));
    patches
}

/// Two crowned patches 10 wide, and between them a strip that is `width` wide and rises by `rise`. The second patch
/// is turned up by `degrees`.
pub fn strip_between(width: f64, rise: f64, degrees: f64) -> Vec<Surface> {
    let (wide, step) = ([[0.0, 0.0], [3.3, 0.0], [7.0, -0.6], [10.0, -2.0]], Point::new(width, rise, 0.0));
    let first = Curve::bezier(&wide).reversed().mapped(|point| Point::new(-point.x, point.y, 0.0));
    let strip = Curve::bezier(&straight(1.0, 3)).mapped(|point| step * point.x);
    [first, strip, placed(&wide, degrees, step)].iter().map(crowned).collect()
}

/// Four patches round a point of the creased hill. Patches 1 and 2 touch only there, and differ in their normals.
pub fn creased_four(degrees: f64) -> Vec<Surface> {
    let patch = |index: usize| {
        let (x, y) = ((index / 2) as f64 - 1.0, (index % 2) as f64 - 1.0);
        Surface::fitted(Basis::bezier(3), Basis::bezier(3), |u, v| creased_hill(x + u, y + v, degrees))
    };
    (0..4).map(patch).collect()
}
