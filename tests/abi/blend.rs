//! Blends between curve ends and between patch edges.

use std::f64::consts::{FRAC_PI_2, PI};

use nalgebra::Rotation3;
use osculant::ffi::*;

use crate::support::*;

fn end(side: usize, order: usize) -> OsculantBlendEnd {
    OsculantBlendEnd { side: side as u32, target: OSCULANT_G0 + order as u32, bulge: 1.0 }
}

fn order(end: OsculantBlendEnd) -> usize {
    (end.target - OSCULANT_G0) as usize
}

fn try_curves(a: &Curve, b: &Curve, ends: [OsculantBlendEnd; 2]) -> Result<Curve, Failure> {
    let (a, b) = (a.handle(), b.handle());
    let made =
        CurveHandle::made_by(|out, error| unsafe { osculant_blend_curves(a.0, &ends[0], b.0, &ends[1], out, error) });
    made.map(|handle| handle.data())
}

fn try_surfaces(a: &Surface, b: &Surface, ends: [OsculantBlendEnd; 2], flags: u32) -> Result<Surface, Failure> {
    let (a, b) = (a.handle(), b.handle());
    let export = |out, error| unsafe { osculant_blend_surfaces(a.0, &ends[0], b.0, &ends[1], flags, out, error) };
    SurfaceHandle::made_by(export).map(|handle| handle.data())
}

/// Fails unless the blend has the lowest degree, and both joints hold by the plain evaluator and by analysis.
#[track_caller]
fn judged<P: Piece>(pieces: [&P; 2], ends: [OsculantBlendEnd; 2], blend: P) -> P {
    assert_eq!(*blend.bases()[0], Basis::bezier(order(ends[0]) + order(ends[1]) + 1));
    for (side, (piece, end)) in pieces.into_iter().zip(ends).enumerate() {
        let both = [piece.clone(), blend.clone()];
        let (own, other, size) = (Side::whole(&blend, side), Side::whole(piece, end.side as usize), diagonal(&both));
        for along in spaced([0.0, 1.0], if P::AXES == 1 { 2 } else { 24 }).into_iter().map(|x| 0.021 + 0.96 * x) {
            let entering = own.crossing(along, false);
            let facing = if P::AXES == 1 { 0.0 } else { closest(&other, entering.terms[0]) };
            let mut figures = Figures::default();
            figures.take(&other.crossing(facing, true), &entering, size);
            // Beside a handle of no length the judge reads a little inside.
            let allowed =
                if figures.stalls { [1e-12 * size, 1e-5, 1e-2, 1e-2] } else { [1e-11 * size, 1e-8, 1e-5, 1e-3] };
            let holds = (0..=order(end)).all(|k| figures.geometric[k] <= allowed[k]);
            assert!(holds, "{end:?} at {along} of side {side} has {:?}", figures.geometric);
        }
        let request = Request::to(end.target).listing(&[joint(0, end.side as usize, 1, side)]);
        let reports = request.ask(P::ANALYZE, &both).unwrap().joints;
        for report in reports.iter().filter(|report| report.kind == OSCULANT_KIND_SIDES) {
            assert_eq!(report.outcome, OSCULANT_OUTCOME_REACHED, "{report:?}");
        }
    }
    blend
}

/// From several starts, since a closed edge is as close at its other end.
fn closest<P: Piece>(side: &Side<P>, point: Point) -> f64 {
    let found = spaced(side.range, 9).into_iter().map(|guess| side.closest_from(point, guess));
    let distance = |along: &f64| (side.position(*along) - point).norm();
    found.min_by(|x, y| distance(x).total_cmp(&distance(y))).unwrap()
}

#[track_caller]
fn curves(a: &Curve, b: &Curve, ends: [OsculantBlendEnd; 2]) -> Curve {
    judged([a, b], ends, try_curves(a, b, ends).unwrap())
}

#[track_caller]
fn surfaces(a: &Surface, b: &Surface, ends: [OsculantBlendEnd; 2]) -> Surface {
    judged([a, b], ends, try_surfaces(a, b, ends, 0).unwrap())
}

/// The end, or G0 where an extreme shape parameter leaves the side next to no handle.
fn end_with_handle<P: Piece>(piece: &P, side: usize, order: usize) -> OsculantBlendEnd {
    let edge = Side::whole(piece, side);
    end(side, if edge.crossing(edge.parameter(0.5), true).derivatives[1].norm() < 1e-3 { 0 } else { order })
}

fn grid() -> impl Iterator<Item = [f64; 2]> {
    (0..=30).flat_map(|i| (0..=40).map(move |j| [f64::from(i) / 30.0, f64::from(j) / 40.0]))
}

fn polyline(curve: &Curve) -> Vec<Point> {
    spaced([0.0, 1.0], 200).into_iter().map(|t| curve.point(t)).collect()
}

fn signed_curvatures(curve: &Curve) -> Vec<f64> {
    let curvature = |d: Vec<Point>| d[1].cross(&d[2]).z / d[1].norm().powi(3);
    spaced([0.0, 1.0], 200).into_iter().map(|t| curvature(curve.derivatives(t, 2))).collect()
}

fn line(from: [f64; 2], to: [f64; 2]) -> Curve {
    Curve::bezier(&[from, to])
}

/// The tube round the x axis from `x[0]` to `x[1]`, with these radii.
fn tube(x: [f64; 2], radii: [f64; 2]) -> Surface {
    line([x[0], radii[0]], [x[1], radii[1]]).revolved()
}

fn turned<P: Piece>(piece: &P, axis: Point) -> P {
    piece.moved(|point| Rotation3::new(axis) * point)
}

/// The flat patch with these corners, as `[u][v]`.
fn quad(corners: [[[f64; 3]; 2]; 2]) -> Surface {
    Surface::bezier(corners.map(|row| row.map(Point::from).to_vec()).to_vec())
}

#[test]
fn every_family_of_curve_takes_every_pair_of_orders() {
    let mut random = Random::new(1);
    let (firsts, mut seconds) = (random.assorted_curves(48), random.assorted_curves(49));
    seconds.rotate_left(1);
    for (index, (a, b)) in firsts.iter().zip(&seconds).enumerate() {
        let b = Curve { dim: a.dim, ..b.mapped(|p| Point::new(p.x + 3.0, p.y, if a.dim == 2 { 0.0 } else { p.z })) };
        for orders in 0..16 {
            let blend = curves(
                a,
                &b,
                [end_with_handle(a, index % 2, orders / 4), end_with_handle(&b, index / 2 % 2, orders % 4)],
            );
            assert_eq!((blend.dim, blend.weights), (a.dim, None));
        }
    }
}

#[test]
fn a_gap_in_a_line_or_a_circle_is_filled_by_much_the_same() {
    for k in 0..=3 {
        let straight = curves(&line([-9.0, 0.0], [0.0, 0.0]), &line([1.0, 0.0], [1.1, 0.0]), [end(1, k), end(0, k)]);
        for (index, &point) in straight.points.iter().enumerate() {
            assert_near(point, Point::x() * index as f64 / (2 * k + 1) as f64, 1e-14);
        }
    }
    for (quarters, errors) in [(3, [3e-4, 4e-4, 4e-6]), (2, [2e-2, 2e-2, 1e-3])] {
        for (k, most) in (1..).zip(errors) {
            let blend = curves(&Curve::arc(quarters), &Curve::arc(quarters), [end(1, k), end(0, k)]);
            let error = polyline(&blend).iter().map(|point| (point.norm() - 1.0).abs()).fold(0.0, f64::max);
            assert!(error < most, "G{k} over {} quarters is off by {error:e}", 4 - quarters);
        }
    }
}

#[test]
fn a_corner_between_lines_is_rounded_without_a_wave() {
    for (k, far, turn) in (1..=3).flat_map(|k| [(k, 1.0, FRAC_PI_2), (k, 3.0, FRAC_PI_2), (k, 2.0, 0.3), (k, 2.0, 2.5)])
    {
        let b = turned(&line([far, 0.0], [far + 1.0, 0.0]), Point::z() * turn);
        let blend = curves(&line([-2.0, 0.0], [-1.0, 0.0]), &b, [end(1, k), end(0, k)]);
        assert!(signed_curvatures(&blend).iter().all(|&curvature| curvature > -1e-9), "G{k}, {far}, {turn}");
    }
}

#[test]
fn an_uneven_corner_is_not_left() {
    for (k, near) in (1..=3).flat_map(|k| [3.0, 0.6, 0.3].map(|near| (k, near))) {
        let blend = curves(&line([-15.0, 0.0], [-10.0, 0.0]), &line([0.0, near], [0.0, 5.0]), [end(1, k), end(0, k)]);
        assert!(polyline(&blend).iter().all(|point| point.x < 1e-6 && point.y > -1e-6), "G{k} from {near}");
        assert!(form::peak(&[blend]) < 3.5 / near, "G{k} from {near}");
    }
}

#[test]
fn a_u_turn_is_nearly_as_gentle_as_half_a_circle() {
    for (k, behind) in (1..=3).flat_map(|k| [(k, 0.0), (k, 1.0)]) {
        let b = line([-behind, 2.0], [-5.0, 2.0]);
        let blend = [curves(&line([-1.0, 0.0], [0.0, 0.0]), &b, [end(1, k), end(0, k)])];
        assert!(form::inflections(&blend) == 0 && form::peak(&blend) < 1.2 + 0.2 * behind, "G{k}, {behind}");
    }
}

#[test]
fn blends_side_by_side_leave_no_gap_and_no_kink() {
    let mut random = Random::new(4);
    for k in [1, 2, 3, 1, 2, 3] {
        let cut = random.between(0.2, 0.8);
        let [near, far] = [Point::x() * -6.0, Point::new(5.0, 0.0, random.between(0.0, 4.0))].map(|start| {
            let point =
                |i: usize, j: usize| start + Point::new(2.0 * i as f64, 4.0 * j as f64, 0.0) + random.point(3) * 0.5;
            let sheet = Surface::from_fn(Basis::bezier(3), Basis::bezier(3), point);
            let part = |[from, to]: [f64; 2]| {
                Surface::fitted(Basis::bezier(3), Basis::bezier(3), |u, v| sheet.point(u, from + (to - from) * v))
            };
            [part([0.0, cut]), part([cut, 1.0])]
        });
        let [left, right] = [0, 1].map(|half| surfaces(&near[half], &far[half], [end(1, k), end(0, k)]));
        for u in spaced([0.0, 1.0], 21) {
            assert_near(left.point(u, 1.0), right.point(u, 0.0), 1e-9);
            assert_near(left.normal(u, 1.0), right.normal(u, 0.0), 1e-5);
        }
        assert_sound(&left, false);
    }
}

#[test]
fn the_default_has_no_loop_however_the_ends_lie_and_bend() {
    let (mut random, mut refused) = (Random::new(2), 0);
    for _ in 0..1000 {
        let [a, b] = [0.0, 1.0].map(|x| {
            let radius = 10f64.powf(random.between(-2.0, 1.0));
            let flip = Point::new(radius, if random.below(2) == 0 { radius } else { -radius }, 0.0);
            let arc = Curve::arc(1).mapped(|point| (point - Point::x()).component_mul(&flip));
            turned(&arc, Point::z() * random.between(-PI, PI)).mapped(|point| point + Point::x() * x)
        });
        let ends = [end(0, random.below(4)), end(0, random.below(4))];
        match try_curves(&a, &b, ends) {
            Ok(blend) => {
                let points = polyline(&judged([&a, &b], ends, blend));
                assert!(!crosses_itself(&points), "{a:?}\n{b:?}\n{ends:?}");
                assert!(points.iter().all(|point| (point - Point::x() / 2.0).norm() < 2.0));
            }
            Err(failure) => {
                failure.assert_is(OSCULANT_INVALID_ARGUMENT, "would loop");
                refused += 1;
            }
        }
    }
    assert!(refused <= 5, "{refused} were refused");
}

#[test]
fn a_bulge_scales_the_speed_at_its_own_end() {
    let (a, b) = (Curve::arc(1), line([-2.0, 0.0], [-3.0, -2.0]));
    for k in 1..=3 {
        let plain = curves(&a, &b, [end(1, k), end(0, k)]);
        let bulged = curves(&a, &b, [OsculantBlendEnd { bulge: 1.5, ..end(1, k) }, end(0, k)]);
        assert_near(bulged.derivatives(0.0, 1)[1], plain.derivatives(0.0, 1)[1] * 1.5, 1e-13);
        assert_eq!(bulged.points[k + 1..], plain.points[k + 1..]);
    }
    let (a, b) = (tube([-1.0, 0.0], [1.0; 2]), tube([2.0, 3.0], [2.0; 2]));
    let plain = surfaces(&a, &b, [end(1, 2), end(0, 2)]);
    let bulged = surfaces(&a, &b, [end(1, 2), OsculantBlendEnd { bulge: 0.25, ..end(0, 2) }]);
    assert_near(bulged.derivatives(1.0, 0.3, 1)[1][0], plain.derivatives(1.0, 0.3, 1)[1][0] * 0.25, 1e-13);
}

#[test]
fn a_blend_depends_on_the_shapes_alone() {
    let a = Curve::bezier(&[[0.0, 0.0, 0.0], [1.0, 1.0, 0.5], [2.0, 1.0, 0.0], [3.0, 0.5, 0.2]]);
    let b = Curve::bezier(&[[5.0, 0.0, 1.0], [6.0, 0.0, 1.0], [7.0, 2.0, 0.0]]);
    let blend = curves(&a, &b, [end(1, 3), end(0, 2)]);
    assert_eq!([blend.points[0], blend.points[6]], [a.points[3], b.points[0]]);
    // Weights that grow by one ratio only change the parameter.
    let retold = Curve { basis: Basis::clamped(3, &[5.0, 5.001]), ..a.reversed() }.with_weights(&[1.0, 3.0, 9.0, 27.0]);
    assert!(largest_move(&[curves(&retold, &b, [end(0, 3), end(0, 2)])], std::slice::from_ref(&blend)) < 1e-12);
    assert!(largest_move(&[curves(&b, &a, [end(0, 2), end(1, 3)]).reversed()], std::slice::from_ref(&blend)) < 1e-13);
    for (scale, away) in [(1e-40, 0.0), (1e40, 0.0), (1.0, 1e6)] {
        let place = |point: Point| Rotation3::new(Point::new(1.0, 2.0, 3.0)) * point * scale + Point::repeat(away);
        let placed = try_curves(&a.mapped(place), &b.mapped(place), [end(1, 3), end(0, 2)]).unwrap();
        assert!(largest_move(&[placed], &[blend.mapped(place)]) < 1e-13 * (scale + away));
    }
}

#[test]
fn a_handle_of_no_length_gives_its_limit_or_the_reason() {
    let b = line([3.0, 1.0], [4.0, 1.0]);
    let bent = Curve::bezier(&[[-1.0, 1.0], [0.0, 0.0], [1.0, 0.0], [1.0, 0.0]]);
    assert_eq!(curves(&bent, &b, [end(1, 1), end(0, 1)]).points[1].y, 0.0);
    let refusal = try_curves(&bent, &b, [end(1, 2), end(0, 1)]).unwrap_err();
    refusal.assert_is(OSCULANT_INVALID_ARGUMENT, "a_end.target = G2 but that side has a handle of no length");

    let straight = Curve::bezier(&[[0.0, 0.0], [0.0, 0.0], [1.0, 0.0], [1.0, 0.0]]);
    assert!(curves(&straight, &b, [end(1, 3), end(0, 3)]).points[..4].iter().all(|point| point.y == 0.0));
    // (-t², t⁴) is a parabola, of curvature 2.
    let parabola = Curve::bezier(&[[0.0, 0.0], [0.0, 0.0], [-1.0 / 6.0, 0.0], [-0.5, 0.0], [-1.0, 1.0]]);
    assert!((signed_curvatures(&curves(&parabola, &b, [end(0, 2), end(0, 2)]))[0] - 2.0).abs() < 1e-12);
    surfaces(&parabola.mapped(|p| p + Point::y()).revolved(), &b.revolved(), [end(0, 2), end(0, 2)]);

    let dot = line([0.0, 0.0], [0.0, 0.0]);
    assert_eq!(try_curves(&dot, &b, [end(1, 0), end(0, 1)]).unwrap().points[0], Point::zeros());
    try_curves(&b, &dot, [end(0, 1), end(1, 1)]).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, "has no tangent");
}

#[test]
fn what_cannot_be_blended_is_refused_with_its_cause() {
    let (a, b) = (line([0.0, 0.0], [1.0, 0.0]), line([2.0, 0.0], [3.0, 0.0]));
    let hair = line([1.0 + 1e-8, 1e-8], [2.0, 1.0]);
    for (b, ends, words) in [
        (&b, [end(2, 1), end(0, 1)], "a_end.side = 2 is outside [0, 1]"),
        (&b, [end(1, 1), end(0, 4)], "b_end.target = G4 but a blend takes G0 to G3"),
        (&b, [OsculantBlendEnd { target: OSCULANT_C1, ..end(1, 1) }, end(0, 1)], "a_end.target = C1"),
        (&b, [end(1, 1), OsculantBlendEnd { bulge: 0.0, ..end(0, 1) }], "b_end.bulge = 0.0 is outside [0.001, 1000]"),
        (&b, [end(0, 1), end(0, 1)], "would loop or double back"),
        (&a, [end(1, 1), end(1, 1)], "no gap"),
        (&Curve { dim: 3, ..b.clone() }, [end(1, 1), end(0, 1)], "b has dim = 3 but a has dim = 2"),
        (
            &turned(&hair.mapped(|p| p - Point::x()), Point::z() * 0.3).mapped(|p| p + Point::x()),
            [end(1, 1), end(0, 3)],
            "lost in rounding",
        ),
    ] {
        try_curves(&a, b, ends).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, words);
    }
    let both = OSCULANT_JOINT_FORWARD | OSCULANT_JOINT_REVERSED;
    let refusal = try_surfaces(&Surface::torus(), &Surface::sphere(), [end(0, 0); 2], both).unwrap_err();
    refusal.assert_is(OSCULANT_INVALID_ARGUMENT, "flags = 6");
}

#[test]
fn edges_may_differ_in_family_degree_knots_weights_and_direction() {
    let mut random = Random::new(3);
    let (firsts, mut seconds) = (random.assorted_surfaces(24), random.assorted_surfaces(27));
    seconds.rotate_left(3);
    for (index, (a, b)) in firsts.iter().zip(&seconds).enumerate() {
        let b = b.mapped(|point| point + Point::new(2.0, 0.1, 0.3));
        let bits = [a, &b].map(|surface| random.below(if surface.v.varies_by_row() { 4 } else { 8 }));
        let side = |side: usize, bits: usize| (side ^ (bits & 1)) + bits / 4 * 2;
        let (from, to) = (a.reoriented(bits[0]), b.reoriented(bits[1]));
        let first = end_with_handle(&from, side(1, bits[0]), index % 4);
        let blend = surfaces(&from, &to, [first, end_with_handle(&to, side(0, bits[1]), random.below(4))]);
        let v = bits[0] >> 1 & 1;
        assert_near(blend.point(0.0, 0.0), a.point(a.domain(0)[1], a.domain(1)[v]), 1e-12);
        assert_near(blend.point(1.0, 0.0), b.point(b.domain(0)[0], b.domain(1)[v]), 1e-12);
    }
}

#[test]
fn a_direction_that_is_told_is_kept() {
    let a = quad([[[-1.0, 0.0, 0.0], [-1.0, 1.0, 0.0]], [[0.0, 0.0, 0.0], [0.0, 1.0, 0.0]]]);
    let b = a.mapped(|point| point + Point::new(4.0, 0.0, 1.0));
    // Twisted, the gap is wider at its ends, and the handles vary with it.
    for (flags, y, degree) in [(0, 0.0, 1), (OSCULANT_JOINT_FORWARD, 0.0, 1), (OSCULANT_JOINT_REVERSED, 1.0, 4)] {
        let blend = try_surfaces(&a, &b, [end(1, 1), end(0, 1)], flags).unwrap();
        assert_eq!(
            (blend.points[3][0], blend.v, blend.weights),
            (Point::new(3.0, y, 1.0), Basis::bezier(degree), None)
        );
    }
}

#[test]
fn two_cylinders_on_one_axis_are_joined_by_a_surface_of_revolution() {
    let profiles = [line([-1.0, 1.0], [0.0, 1.0]), line([2.0, 1.5], [5.0, 1.5])];
    let [a, b] = profiles.each_ref().map(Curve::revolved);
    for k in 0..=3 {
        let profile = curves(&profiles[0], &profiles[1], [end(1, k), end(0, k)]);
        // Started elsewhere than at a knot, a circle runs at a slightly different pace.
        for (turn, most) in [(0.0, 1e-13), (FRAC_PI_2, 1e-13), (PI, 1e-13), (0.5, 1e-3), (4.0, 1e-3)] {
            for b in [b.clone(), b.reversed_v()] {
                let blend = surfaces(&a, &turned(&b, Point::x() * turn), [end(1, k), end(0, k)]);
                assert!(most > 1e-13 || (blend.v.degree, blend.v.count()) == (2, 9));
                for [u, v] in grid() {
                    let point = blend.point(u, v);
                    assert_near(Point::new(point.x, point.yz().norm(), 0.0), profile.point(u), most);
                }
            }
        }
    }
}

/// Fails unless the blend has no fold and no crease, and closes on itself if its edges do.
#[track_caller]
fn assert_sound(blend: &Surface, is_closed: bool) {
    let inside = |x: f64| 0.02 + 0.95 * x;
    for [u, v] in grid().map(|at| at.map(inside)) {
        let turn = |to: [f64; 2]| angle(blend.normal(u, v), blend.normal(to[0], to[1]));
        assert!(turn([u + 0.03, v]).max(turn([u, v + 0.03])) < 1.2, "it folds at {u}, {v}");
    }
    let knots = blend.v.params.iter().filter(|&&knot| 0.0 < knot && knot < 1.0).map(|&knot| [knot.next_down(), knot]);
    for [before, after] in knots.chain(is_closed.then_some([1.0, 0.0])) {
        assert_near(blend.point(0.4, before), blend.point(0.4, after), 1e-12);
        assert_near(blend.normal(0.4, before), blend.normal(0.4, after), 1e-9);
    }
}

#[test]
fn pipes_are_joined_round_elbows_and_u_bends_without_a_twist() {
    let a = tube([-2.0, 0.0], [1.0; 2]).mapped(|point| point - Point::y() * 1.8);
    for (bend, k) in [0.4, FRAC_PI_2, PI].into_iter().flat_map(|bend| [(bend, 1), (bend, 2), (bend, 3)]) {
        for (spin, bits) in [(0.0, 0), (PI, 2), (1.0, 2)] {
            let b = turned(&tube([0.0, 2.0], [1.0; 2]).reoriented(bits), Point::x() * spin);
            let b = turned(&b.mapped(|point| point - Point::y() * 1.8), Point::z() * bend);
            let blend = surfaces(&a, &b, [end(1, k), end(0, k)]);
            assert_sound(&blend, true);
            let in_torus = |point: Point| Point::new(point.xy().norm() - 1.8, point.z, 0.0);
            for [u, v] in grid() {
                assert_near(in_torus(blend.point(1.0, v)), in_torus(blend.point(0.0, v)), 0.05);
                // Above G1 the blend starts straight, and so cuts further into the corner than a torus does.
                let radius = in_torus(blend.point(u, v)).norm();
                assert!(k > 1 || (radius - 1.0).abs() < 0.15, "round {bend}, spun by {spin}, the radius is {radius}");
            }
        }
    }
}

#[test]
fn a_circle_meets_a_periodic_spline_without_a_crease() {
    let ring = Basis::bspline(3, &(0..14).map(f64::from).collect::<Vec<_>>());
    let b = Surface::from_fn(Basis::bezier(1), ring, |i, j| {
        let (sin, cos) = (j as f64 % 7.0 * 2.0 * PI / 7.0).sin_cos();
        Point::new(3.0 + i as f64, 2.0 * sin, cos)
    });
    assert_sound(&surfaces(&tube([-1.0, 0.0], [1.0; 2]), &b, [end(1, 2), end(0, 2)]), true);
}

#[test]
fn a_narrowing_cone_is_not_followed_through_its_tip() {
    let blend = surfaces(&tube([-1.0, 0.0], [2.0, 1.0]), &tube([10.0, 11.0], [1.0, 2.0]), [end(1, 1), end(0, 2)]);
    assert!(spaced([0.0, 1.0], 100).iter().all(|&u| blend.point(u, 0.0).y > 0.1));
}

#[test]
fn a_gap_that_narrows_to_nothing_is_filled_without_a_fold() {
    let a = quad([[[-1.0, 0.0, 0.0], [-1.0, 3.0, 0.0]], [[0.0, 0.0, 0.0], [0.0, 3.0, 0.0]]]);
    for (k, narrowest) in (1..=3).flat_map(|k| [(k, 0.1), (k, 0.0)]) {
        let b = quad([[[narrowest, 0.0, 0.0], [2.0, 3.0, 0.5]], [[1.0, 0.0, 0.2], [3.0, 3.0, 0.7]]]);
        let blend = surfaces(&a, &b, [end(1, k), end(0, k)]);
        assert_eq!(blend.v.degree, 1 + 3 * k);
        assert_sound(&blend, false);
    }
}

#[test]
fn a_collapsed_edge_takes_only_its_position() {
    let (pipe, ball) = (tube([3.0, 4.0], [1.0; 2]), Surface::sphere());
    let nose = try_surfaces(&pipe, &ball, [end(0, 2), end(0, 0)], 0).unwrap();
    assert!(nose.points[3].iter().all(|point| (point - Point::x()).norm() < 1e-14));
    Request::to(OSCULANT_G2).listing(&[joint(0, 0, 1, 0)]).analyze(&[pipe.clone(), nose]).assert_exact();
    let refusal = try_surfaces(&pipe, &ball, [end(0, 2), end(0, 1)], 0).unwrap_err();
    refusal.assert_is(OSCULANT_INVALID_ARGUMENT, "b_end.target = G1 but that side is collapsed to a point");
    try_surfaces(&ball, &ball, [end(0, 0), end(1, 0)], 0).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, "both");
}

#[test_with::env(OSCULANT_TEST_DATA)]
fn real_patches_pulled_apart_are_bridged() {
    for name in ["teapot", "teacup", "teaspoon", "gumbo"] {
        let patches = models::patches(name);
        let seams = Request::to(OSCULANT_G1).ask(Surface::ANALYZE, &patches).unwrap().joints;
        for report in seams.iter().filter(|report| report.before.angle < 0.1).step_by(5) {
            let OsculantJoint { a, a_side, b, b_side, .. } = report.joint;
            let (a, b) = (&patches[a as usize], &patches[b as usize]);
            let outward = Side::whole(a, a_side as usize).crossing(0.5, true).terms[1];
            let b = b.mapped(|point| point + outward * 0.3 * diagonal(std::slice::from_ref(a)));
            surfaces(a, &b, [end(a_side as usize, 2), end(b_side as usize, 2)]);
        }
    }
}
