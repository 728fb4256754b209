//! Closest points and tight boxes: no sample may beat them, and no point beside them.

use osculant::ffi::*;

use crate::support::{Basis, Curve, Failure, Point, Random, Surface, assert_near, filled, for_seeds, models, spaced};

/// A curve or a surface, by the plain evaluator and by the library.
trait Shape {
    fn at(&self, parameters: [f64; 2]) -> Point;
    fn domains(&self) -> [[f64; 2]; 2];
    fn closest(&self, points: &[Point]) -> Result<Vec<OsculantClosestPoint>, Failure>;
    fn tight_box(&self) -> OsculantBox;

    /// Samples all over it.
    fn samples(&self) -> Vec<([f64; 2], Point)> {
        let [u, v] = self.domains();
        let (u, v) = if v[0] == v[1] { (spaced(u, 1000), vec![0.0]) } else { (spaced(u, 41), spaced(v, 41)) };
        u.iter().flat_map(|&u| v.iter().map(move |&v| ([u, v], self.at([u, v])))).collect()
    }

    /// The least of `height` that a search by ever shorter steps finds downhill from `at`.
    fn descend(&self, mut at: [f64; 2], height: impl Fn(Point) -> f64) -> f64 {
        let (domains, mut least, mut step) = (self.domains(), height(self.at(at)), 0.01);
        for _ in 0..400 {
            let moved = |way: [f64; 2]| {
                [0, 1].map(|k| {
                    (at[k] + way[k] * step * (domains[k][1] - domains[k][0])).clamp(domains[k][0], domains[k][1])
                })
            };
            let tried = [[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]].map(moved);
            match tried.into_iter().map(|at| (at, height(self.at(at)))).find(|tried| tried.1 < least) {
                Some(lower) => (at, least) = lower,
                None if step < 1e-9 => break,
                None => step /= 2.0,
            }
        }
        least
    }
}

impl Shape for Curve {
    fn at(&self, [t, _]: [f64; 2]) -> Point {
        self.point(t)
    }

    fn domains(&self) -> [[f64; 2]; 2] {
        [self.basis.domain(), [0.0; 2]]
    }

    fn closest(&self, points: &[Point]) -> Result<Vec<OsculantClosestPoint>, Failure> {
        let numbers: Vec<f64> = points.iter().flat_map(|point| point.iter().copied().take(self.dim)).collect();
        let (handle, count) = (self.handle(), points.len());
        filled(count, |out, error| unsafe {
            osculant_curve_closest_points(handle.0, numbers.as_ptr(), count, out, count, error)
        })
    }

    fn tight_box(&self) -> OsculantBox {
        filled(1, |out, error| unsafe { osculant_curve_bounding_box(self.handle().0, out, error) }).unwrap()[0]
    }
}

impl Shape for Surface {
    fn at(&self, [u, v]: [f64; 2]) -> Point {
        self.point(u, v)
    }

    fn domains(&self) -> [[f64; 2]; 2] {
        [self.u.domain(), self.v.domain()]
    }

    fn closest(&self, points: &[Point]) -> Result<Vec<OsculantClosestPoint>, Failure> {
        let (handle, count, points) = (self.handle(), points.len(), points.as_ptr().cast());
        filled(count, |out, error| unsafe {
            osculant_surface_closest_points(handle.0, points, count, out, count, error)
        })
    }

    fn tight_box(&self) -> OsculantBox {
        filled(1, |out, error| unsafe { osculant_surface_bounding_box(self.handle().0, out, error) }).unwrap()[0]
    }
}

/// Judges the closest points to some points round the shape and on it, and its box.
fn assert_global(shape: &impl Shape, dim: usize, random: &mut Random) {
    let samples = shape.samples();
    let least = |height: &dyn Fn(Point) -> f64| {
        shape.descend(samples.iter().min_by(|a, b| height(a.1).total_cmp(&height(b.1))).unwrap().0, height)
    };
    let near = |offset: f64| samples[random.below(samples.len())].1 + random.point(dim) * offset;
    let points = [0.0, 0.0, 1e-7, 0.01, 0.3, 0.3, 1.0, 1.0, 100.0].map(near);
    for (point, found) in points.into_iter().zip(shape.closest(&points).unwrap()) {
        let (distance, tolerance) = (|other: Point| (other - point).norm(), 1e-12 * (1.0 + point.norm()));
        assert_near(found.point.into(), shape.at(found.parameters), tolerance);
        assert!((distance(found.point.into()) - found.distance).abs() <= tolerance);
        let best = least(&distance).min(shape.descend(found.parameters, distance));
        assert!(found.distance <= best + tolerance, "{found:?} is beaten by {best}");
    }
    let OsculantBox { low, high } = shape.tight_box();
    for (axis, (limits, sign)) in (0..dim).flat_map(|axis| [(axis, (low, 1.0)), (axis, (high, -1.0))]) {
        let spare = least(&|point| sign * point[axis]) - sign * limits[axis];
        // The search can miss the higher of two peaks by what lies between its samples.
        assert!((-1e-12..1e-3).contains(&spare), "{spare:e} is to spare on axis {axis}");
    }
}

#[test]
fn on_curves_of_every_family_nothing_is_closer_or_outside_the_box() {
    for_seeds(0..174, |random, index| {
        let curve = match index {
            0..72 => random.any_curve(index),
            72..172 => random.curve(Basis::bezier(3), 2 + index % 2, false),
            _ => {
                let basis = if index == 172 { Basis::bezier(32) } else { random.bspline(3, 60) };
                random.curve(basis, 3, true)
            }
        };
        assert_global(&curve, curve.dim, random);
    });
}

#[test]
fn on_surfaces_of_every_family_nothing_is_closer_or_outside_the_box() {
    for_seeds(0..18, |random, index| assert_global(&random.any_surface(index), 3, random));
    // These cross themselves, and so have many local minima.
    for_seeds(0..8, |random, index| {
        let basis = Basis::bezier([1, 2, 3, 3, 3, 3, 5, 9][index]);
        let sheet = random.surface(basis.clone(), basis, index % 2 == 1);
        assert_global(&sheet.mapped(|_| random.point(3)), 3, random);
    });
}

#[test_with::env(OSCULANT_TEST_DATA)]
fn on_the_teapot_nothing_is_closer_or_outside_the_box() {
    let mut random = Random::new(3);
    models::patches("teapot").iter().for_each(|patch| assert_global(patch, 3, &mut random));
}

#[test]
fn round_shapes_give_their_known_distances_even_from_their_centres() {
    let mut random = Random::new(4);
    let mut points = vec![Point::zeros(), Point::x(), Point::x() * 0.5, Point::y() * 3.0, Point::new(1.0, 1e-9, 0.0)];
    points.extend([1e-9, 1e-3, 1.0, 1.0, 4.0, 4.0, 4.0].map(|scale| random.point(2) * scale));
    let check = |shape: &dyn Fn(&[Point]) -> Vec<OsculantClosestPoint>, to_core: fn(&Point) -> f64| {
        for (point, found) in points.iter().zip(shape(&points)) {
            assert!((found.distance - (to_core(point) - 1.0).abs()).abs() < 1e-13, "{point:?}: {found:?}");
        }
    };
    check(&|points| Curve::arc(4).closest(points).unwrap(), Point::norm);
    check(&|points| Surface::sphere().closest(points).unwrap(), Point::norm);
    check(&|points| Surface::torus().closest(points).unwrap(), |point| point.x.hypot(point.yz().norm() - 3.0));
}

#[test]
fn round_shapes_have_their_known_boxes_however_they_are_turned() {
    let mut random = Random::new(5);
    for rotation in [nalgebra::Rotation3::identity(), random.rotation(), random.rotation()] {
        let radius = |axis: Point| (rotation * axis).map(|share| (1.0 - share * share).sqrt());
        let circle = Curve { dim: 3, ..Curve::arc(4).mapped(|point| rotation * point) };
        let [sphere, torus] = [Surface::sphere(), Surface::torus()].map(|shape| shape.mapped(|point| rotation * point));
        let cases = [
            (circle.tight_box(), radius(Point::z())),
            (sphere.tight_box(), Point::repeat(1.0)),
            (torus.tight_box(), radius(Point::x()) * 3.0 + Point::repeat(1.0)),
        ];
        for (found, reach) in cases {
            assert_near(found.low.into(), -reach, 1e-13);
            assert_near(found.high.into(), reach, 1e-13);
        }
    }
}

#[test]
fn shapes_that_are_only_a_line_or_a_point_have_closest_points_too() {
    let query = [Point::new(2.3, 1.0, 0.0)];
    let line = Surface::from_fn(Basis::bezier(3), Basis::bezier(3), |i, j| Point::x() * (i + j) as f64);
    assert!((line.closest(&query).unwrap()[0].distance - 1.0).abs() < 1e-7);
    assert_eq!(line.mapped(|_| Point::y()).closest(&query).unwrap()[0].point, [0.0, 1.0, 0.0]);
    assert_eq!(Curve::bezier(&[[2.3, 0.0]; 4]).closest(&query).unwrap()[0].distance, 1.0);
    assert_eq!(line.tight_box(), OsculantBox { low: [0.0; 3], high: [6.0, 0.0, 0.0] });
}

#[test]
fn a_shape_far_from_the_origin_loses_no_digits() {
    let (away, query) = (Point::repeat(2f64.powi(30)), Point::new(0.25, 1.5, 0.0));
    let on_circle = Curve::arc(4).mapped(|point| point + away).closest(&[query + away.xy().push(0.0)]).unwrap()[0];
    let on_sphere = Surface::sphere().mapped(|point| point + away).closest(&[query + away]).unwrap()[0];
    assert!([on_circle, on_sphere].iter().all(|found| (found.distance - (query.norm() - 1.0)).abs() < 1e-14));
}

#[test]
fn bad_input_is_explained() {
    let points = [Point::zeros(), Point::new(0.0, f64::NAN, 0.0)];
    Curve::arc(1).closest(&points).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, "points[3] = NaN");
    Surface::sphere().closest(&points).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, "points[4] = NaN");
    assert_eq!(Surface::sphere().closest(&[]).unwrap(), []);
}
