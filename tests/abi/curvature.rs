//! Tangents and curvatures, against the textbook's formulas and shapes whose answers are known.

use osculant::ffi::*;

use crate::support::{Curve, Failure, Point, Random, Surface, assert_near, filled, for_seeds, spaced};

fn on_curve(curve: &Curve, t: &[f64]) -> Result<Vec<OsculantCurveCurvature>, Failure> {
    let (handle, count) = (curve.handle(), t.len());
    filled(count, |out, error| unsafe { osculant_curve_curvatures(handle.0, t.as_ptr(), count, out, count, error) })
}

fn on_surface(surface: &Surface, uv: &[[f64; 2]]) -> Result<Vec<OsculantSurfaceCurvature>, Failure> {
    let (handle, count, uv) = (surface.handle(), uv.len(), uv.as_ptr().cast());
    filled(count, |out, error| unsafe { osculant_surface_curvatures(handle.0, uv, count, out, count, error) })
}

#[test]
fn curves_of_every_family_bend_as_the_textbook_says() {
    for_seeds(0..96, |random, index| {
        let curve = random.any_curve(index);
        let t = [(); 5].map(|()| random.parameter(&curve.basis));
        for (t, found) in t.into_iter().zip(on_curve(&curve, &t).unwrap()) {
            let [point, first, second] = curve.derivatives(t, 2)[..] else { panic!() };
            let expected = first.cross(&second).cross(&first) / first.norm().powi(4);
            assert_near(found.point.into(), point, 1e-12);
            assert_near(found.tangent.into(), first.normalize(), 1e-9);
            let scale = 1.0 + second.norm() / first.norm_squared();
            assert_near(Point::from(found.normal) * found.curvature, expected, 1e-9 * scale);
        }
    });
}

#[test]
fn a_circle_has_its_radius_at_any_scale_and_place() {
    for (radius, x) in [(1.0, 0.0), (1e-30, 0.0), (1e30, 0.0), (1.0, 1e6)] {
        let circle = Curve::arc(4).mapped(|point| point * radius + Point::x() * x);
        for found in on_curve(&circle, &spaced([0.0, 4.0], 17)).unwrap() {
            assert!((found.curvature * radius - 1.0).abs() < 1e-14, "{found:?}");
            assert_near(Point::from(found.point) + Point::from(found.normal) * radius, Point::x() * x, 1e-9 * radius);
        }
    }
}

#[test]
fn where_a_curve_stands_still_the_limit_is_taken() {
    let (x, y, none) = ([1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0; 3]);
    let cases = [
        // y = x^(3/2), y = x² and y = 0, each with x = t²; and a point.
        (Curve::bezier(&[[0.0, 0.0], [0.0, 0.0], [1.0 / 3.0, 0.0], [1.0, 1.0]]), x, y, f64::INFINITY),
        (Curve::bezier(&[[0.0, 0.0], [0.0, 0.0], [1.0 / 6.0, 0.0], [0.5, 0.0], [1.0, 1.0]]), x, y, 2.0),
        (Curve::bezier(&[[0.0, 0.0], [0.0, 0.0], [1.0, 0.0]]), x, none, 0.0),
        (Curve::bezier(&[[0.0, 0.0]; 4]), none, none, 0.0),
    ];
    let rotation = Random::new(2).rotation();
    for (curve, tangent, normal, curvature) in cases {
        let curve = Curve { dim: 3, ..curve.mapped(|point| rotation * point + Point::repeat(5.0)) };
        for (curve, t, way) in [(&curve, 0.0, 1.0), (&curve.reversed(), 1.0, -1.0)] {
            let found = on_curve(curve, &[t]).unwrap()[0];
            assert_near(found.tangent.into(), rotation * Point::from(tangent) * way, 1e-12);
            assert_near(found.normal.into(), rotation * Point::from(normal), 1e-12);
            assert!(found.curvature == curvature || (found.curvature - curvature).abs() < 1e-12, "{found:?}");
        }
    }
}

#[test]
fn surfaces_of_every_family_bend_as_the_textbook_says() {
    for_seeds(0..36, |random, index| {
        let surface = random.any_surface(index);
        let uv = [(); 5].map(|()| [random.parameter(&surface.u), random.parameter(&surface.v)]);
        for ([u, v], found) in uv.into_iter().zip(on_surface(&surface, &uv).unwrap()) {
            let (d, normal) = (surface.derivatives(u, v, 2), surface.normal(u, v));
            let (e, f, g) = (d[1][0].dot(&d[1][0]), d[1][0].dot(&d[0][1]), d[0][1].dot(&d[0][1]));
            let (l, m, n) = (d[2][0].dot(&normal), d[1][1].dot(&normal), d[0][2].dot(&normal));
            let (area, scale) = (e * g - f * f, 1.0 + found.principal[0].abs().max(found.principal[1].abs()));
            assert_near(found.normal.into(), normal, 1e-9);
            assert!((found.mean - (e * n - 2.0 * f * m + g * l) / (2.0 * area)).abs() < 1e-9 * scale);
            assert!((found.gaussian - (l * n - m * m) / area).abs() < 1e-9 * scale * scale);
            assert!(found.principal[0] >= found.principal[1]);
            let directions = found.directions.map(Point::from);
            assert_near(directions[0].cross(&directions[1]), normal, 1e-9);
            for (direction, curvature) in directions.into_iter().zip(found.principal) {
                let (p, q) = (direction.dot(&d[1][0]), direction.dot(&d[0][1]));
                let (du, dv) = ((g * p - f * q) / area, (e * q - f * p) / area);
                assert!((l * du * du + 2.0 * m * du * dv + n * dv * dv - curvature).abs() < 1e-9 * scale);
            }
        }
    });
}

#[test]
fn a_sphere_is_round_even_at_its_poles() {
    let rotation = Random::new(4).rotation();
    let sphere = Surface::sphere().mapped(|point| rotation * point * 2.0);
    for (u, tolerance) in [(0.0, 1e-6), (1e-12, 1e-6), (1e-3, 1e-8), (0.7, 1e-14), (2.0, 1e-6)] {
        for found in on_surface(&sphere, &[[u, 0.0], [u, 1.3], [u, 4.0]]).unwrap() {
            assert_near(found.normal.into(), Point::from(found.point) / 2.0, 1e-9);
            assert!(found.principal.iter().all(|curvature| (curvature + 0.5).abs() < tolerance), "{u}: {found:?}");
        }
    }
}

#[test]
fn a_surface_that_is_a_line_has_no_curvature() {
    let line = Surface::bezier(vec![vec![Point::zeros(); 2], vec![Point::x(); 2]]);
    let expected = OsculantSurfaceCurvature { point: [0.5, 0.0, 0.0], ..Default::default() };
    assert_eq!(on_surface(&line, &[[0.5, 0.3]]).unwrap(), [expected]);
}

#[test]
fn bad_input_is_explained() {
    on_curve(&Curve::arc(1), &[0.5, 2.0]).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, "t[1] = 2.0");
    on_surface(&Surface::sphere(), &[[0.0, f64::NAN]]).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, "uv[0][1]");
    let arc = Curve::arc(1).handle();
    let short =
        filled(1, |out, error| unsafe { osculant_curve_curvatures(arc.0, [0.0; 2].as_ptr(), 2, out, 1, error) });
    short.unwrap_err().assert_is(OSCULANT_BUFFER_TOO_SMALL, "capacity = 1 but the result needs 2");
    assert_eq!(on_curve(&Curve::arc(1), &[]).unwrap(), []);
}
