//! Grids of points and unit normals.

use std::ptr::{null, null_mut};

use osculant::ffi::*;

use crate::support::{Basis, Point, Random, Surface, assert_near, assert_rows_near, call, for_seeds, spaced};

fn table(u: &[f64], v: &[f64], value: impl Fn(f64, f64) -> Point) -> Vec<Vec<Point>> {
    u.iter().map(|&u| v.iter().map(|&v| value(u, v)).collect()).collect()
}

/// A profile in the xz-plane, turned a quarter about z. Along u runs the profile, and along v the exact arc.
fn revolved(profile: &[[f64; 2]], weights: &[f64]) -> Surface {
    let arc = [(1.0, 0.0, 1.0), (1.0, 1.0, 0.5f64.sqrt()), (0.0, 1.0, 1.0)];
    let rows = profile.iter().map(|&[r, z]| arc.iter().map(|&(x, y, _)| Point::new(r * x, r * y, z)).collect());
    Surface::bezier(rows.collect()).with_weights(|i, j| weights[i] * arc[j].2)
}

/// Holds the normals of a patch against `expected(u, v)`, with the patch in each of its eight orientations.
#[track_caller]
fn assert_normals(surface: &Surface, t: &[f64], tolerance: f64, expected: impl Fn(f64, f64) -> Point) {
    for orientation in 0..8 {
        let [flip_u, flip_v, swap] = [1, 2, 4].map(|bit| orientation & bit != 0);
        let turned = if flip_u { surface.reversed_u() } else { surface.clone() };
        let turned = if flip_v { turned.reversed_v() } else { turned };
        let turned = if swap { turned.transposed() } else { turned };
        let [u, v] = [flip_u, flip_v].map(|flip| t.iter().map(|&t| if flip { 1.0 - t } else { t }).collect::<Vec<_>>());
        let [_, normals] = if swap { turned.handle().grid(&v, &u) } else { turned.handle().grid(&u, &v) }.unwrap();
        let sign = if flip_u ^ flip_v ^ swap { -1.0 } else { 1.0 };
        for (i, j) in (0..t.len()).flat_map(|i| (0..t.len()).map(move |j| (i, j))) {
            assert_near(if swap { normals[j][i] } else { normals[i][j] } * sign, expected(t[i], t[j]), tolerance);
        }
    }
}

#[test]
fn grids_agree_with_the_plain_evaluator() {
    for_seeds(0..60, |random, case| {
        let (n, m) = [(3, 3), (1, 1), (3, 2), (2, 9), (25, 32)][case % 5];
        let (u, v) = (random.bspline(n, 1 + case % 3), random.bspline(m, 1 + case % 4));
        let (u, v) = if case < 10 { (Basis::bezier(n), Basis::bezier(m)) } else { (u, v) };
        let surface = random.surface(u, v, case % 2 == 0);
        let (mut u, mut v) = (spaced(surface.u.domain(), 7), spaced(surface.v.domain(), 2 + case));
        if case % 7 < 3 {
            random.shuffle(&mut u);
            random.shuffle(&mut v);
        }
        let [positions, normals] = surface.handle().grid(&u, &v).unwrap();
        assert_rows_near(&positions, &table(&u, &v, |u, v| surface.point(u, v)), 1e-13);
        assert_rows_near(&normals, &table(&u, &v, |u, v| surface.normal(u, v)), 1e-11);
    });
}

#[test]
fn a_sphere_has_its_normal_at_and_beside_the_pole_wherever_it_lies() {
    let sphere = revolved(&[[0.0, 1.0], [1.0, 1.0], [1.0, 0.0]], &[1.0, 0.5f64.sqrt(), 1.0]);
    let (t, mut random) = ([0.0, 1e-300, 1e-16, 1e-13, 1e-10, 1e-7, 1e-4, 0.3, 0.8, 1.0], Random::new(2));
    for scale in [1e-100, 1e-3, 1.0, 1e50] {
        assert_normals(&sphere.mapped(|point| point * scale), &t, 1e-11, |u, v| sphere.point(u, v));
    }
    // Now the edge is collapsed only to rounding.
    for distance in [1.0, 1e3, 1e6] {
        let (turn, offset) = (random.rotation(), random.point(3) * distance);
        let rough = |point: Point| (turn * (point + offset)).map(|c| c * (1.0 + random.between(-2e-16, 2e-16)));
        assert_normals(&sphere.mapped(rough), &t, 1e-11 * distance, |u, v| turn * sphere.point(u, v));
    }
}

#[test]
fn at_the_tip_of_a_cone_each_ruling_keeps_its_own_normal() {
    // However many rows are collapsed into the tip.
    for rows in [1, 2, 3, 6] {
        let profile = [vec![[0.0, 1.0]; rows], vec![[1.0, 0.0]]].concat();
        let cone = revolved(&profile, &vec![1.0; rows + 1]);
        assert_normals(&cone, &[0.0, 1e-9, 1e-3, 0.4, 1.0], 1e-8, |_, v| (cone.point(1.0, v) + Point::z()).normalize());
    }
}

#[test]
fn a_degenerate_corner_or_edge_has_the_limit_from_inside() {
    let sheet = Random::new(3).surface(Basis::bezier(3), Basis::bezier(3), false);
    let changes: [fn(&mut Vec<Vec<Point>>); 4] = [
        |points| points[1][0] = points[0][0],
        |points| (points[1][0], points[0][1]) = (points[0][0], points[0][0]),
        |points| points[0][1] = points[0][0] + (points[0][0] - points[1][0]) * 0.5,
        |points| points[1] = points[0].clone(),
    ];
    for change in changes {
        let mut surface = sheet.clone();
        change(&mut surface.points);
        let inside = |t: f64| t + 1e-7 * (1.0 - 2.0 * t);
        assert_normals(&surface, &[0.0, 0.6, 1.0], 1e-5, |u, v| surface.normal(inside(u), inside(v)));
    }
}

#[test]
fn a_thin_strip_has_normals_but_a_line_or_a_point_has_none() {
    let (sheet, t) = (Random::new(4).surface(Basis::bezier(3), Basis::bezier(4), true), [0.0, 0.3, 1.0]);
    assert_normals(&sheet.mapped(|point| Point::new(point.x, point.y * 1e-9, 0.0)), &t, 1e-15, |_, _| Point::z());
    assert_normals(&sheet.mapped(|point| Point::new(0.3, 0.7, 1.1) * point.x), &t, 0.0, |_, _| Point::zeros());
    assert_normals(&sheet.mapped(|_| Point::new(1.0, 2.0, 3.0)), &t, 0.0, |_, _| Point::zeros());
}

#[test]
fn a_short_span_keeps_its_normals() {
    for length in [1e-8, 1e-12, f64::EPSILON] {
        let basis = Basis::clamped(3, &[0.0, 1.0, 1.0 + length, 2.0]);
        let (surface, t) = (Random::new(7).surface(basis.clone(), basis, true), [0.5, 1.0, 1.0 + length / 2.0]);
        assert_rows_near(
            &surface.handle().grid(&t, &t).unwrap()[1],
            &table(&t, &t, |u, v| surface.normal(u, v)),
            1e-11,
        );
    }
}

#[test]
fn either_output_may_be_left_out() {
    let (surface, t) = (Random::new(5).surface(Basis::bezier(3), Basis::bezier(3), false).handle(), [0.0, 0.4, 1.0]);
    for (which, expected) in surface.grid(&t, &t).unwrap().iter().enumerate() {
        let (mut out, t) = ([0.0; 27], t.as_ptr());
        let [positions, normals] =
            if which == 0 { [out.as_mut_ptr(), null_mut()] } else { [null_mut(), out.as_mut_ptr()] };
        call(|error| unsafe { osculant_surface_grid(surface.0, t, 3, t, 3, positions, normals, 27, error) }).unwrap();
        assert_eq!(out.chunks(3).map(Point::from_row_slice).collect::<Vec<_>>(), expected.concat());
    }
}

#[test]
fn bad_input_is_named_and_leaves_the_outputs_untouched() {
    let surface = Random::new(6).surface(Basis::bezier(3), Basis::bezier(2), false).handle();
    let mut out = [[7.0; 18]; 2];
    let [positions, normals] = out.each_mut().map(|out| out.as_mut_ptr());
    let grid = |surface, u, count_u, v, count_v| {
        call(|error| unsafe { osculant_surface_grid(surface, u, count_u, v, count_v, positions, normals, 18, error) })
    };
    let (good, bad) = ([0.0, 0.5, 1.0].as_ptr(), [0.5, 1.001, f64::NAN].as_ptr());
    for (outcome, status, words) in [
        (grid(surface.0, bad, 2, good, 3), OSCULANT_INVALID_ARGUMENT, "u[1] = 1.001 is outside the domain [0.0, 1.0]"),
        (grid(surface.0, good, 3, bad.wrapping_add(2), 1), OSCULANT_INVALID_ARGUMENT, "v[0] = NaN"),
        (grid(null(), good, 2, good, 2), OSCULANT_INVALID_ARGUMENT, "surface is NULL"),
        (grid(surface.0, good, 2, null(), 2), OSCULANT_INVALID_ARGUMENT, "v is NULL"),
        (grid(surface.0, good, 3, good, 3), OSCULANT_BUFFER_TOO_SMALL, "out_len = 18 but the result needs 27"),
    ] {
        outcome.unwrap_err().assert_is(status, words);
    }
    grid(surface.0, good, 3, null(), 0).unwrap();
    assert_eq!(out, [[7.0; 18]; 2]);
}
