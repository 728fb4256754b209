//! Inserting knots, raising the degree, reversing, clamping and cutting leave the shape as it was.

use osculant::ffi::*;

use crate::support::{
    Basis, Curve, CurveHandle, Failure, Random, SHAPE_FAMILIES, Surface, SurfaceHandle, assert_near, for_seeds, spaced,
};

#[derive(Clone, Debug)]
enum Operation {
    Insert(Vec<f64>),
    Raise(u32),
    Reverse,
    Clamp,
    Cut(f64, f64),
}
use Operation::*;

impl Operation {
    fn on_curve(&self, curve: &Curve) -> Result<Curve, Failure> {
        let handle = curve.handle();
        let made = CurveHandle::made_by(|out, error| unsafe {
            match *self {
                Insert(ref knots) => osculant_curve_insert_knots(handle.0, knots.as_ptr(), knots.len(), out, error),
                Raise(degree) => osculant_curve_raise_degree(handle.0, degree, out, error),
                Reverse => osculant_curve_reverse(handle.0, out, error),
                Clamp => osculant_curve_clamp(handle.0, out, error),
                Cut(start, end) => osculant_curve_cut(handle.0, start, end, out, error),
            }
        });
        made.map(|made| made.data())
    }

    fn on_surface(&self, surface: &Surface, direction: u32) -> Result<Surface, Failure> {
        let handle = surface.handle();
        let made = SurfaceHandle::made_by(|out, error| unsafe {
            match *self {
                Insert(ref t) => osculant_surface_insert_knots(handle.0, direction, t.as_ptr(), t.len(), out, error),
                Raise(degree) => osculant_surface_raise_degree(handle.0, direction, degree, out, error),
                Reverse => osculant_surface_reverse(handle.0, direction, out, error),
                Clamp => osculant_surface_clamp(handle.0, direction, out, error),
                Cut(start, end) => osculant_surface_cut(handle.0, direction, start, end, out, error),
            }
        });
        made.map(|made| made.data())
    }

    /// The parameter of the input that `t` of the result stands for.
    fn source(&self, basis: &Basis, t: f64) -> f64 {
        let [start, end] = basis.domain();
        if matches!(self, Reverse) { (end - (t - start)).clamp(start, end) } else { t }
    }
}

/// Five parameters in each span, however short.
fn samples(basis: &Basis) -> Vec<f64> {
    let knots =
        if basis.family == OSCULANT_FAMILY_BSPLINE { &basis.params[basis.degree..=basis.count()] } else { &[0.0, 1.0] };
    knots.windows(2).filter(|span| span[0] < span[1]).flat_map(|span| spaced([span[0], span[1]], 5)).collect()
}

fn is_clamped(basis: &Basis) -> bool {
    basis.params.is_empty() || [basis.params[0], basis.params[basis.params.len() - 1]] == basis.domain()
}

/// Each operation but reversal, at new places and at old knots.
fn refinements(basis: &Basis, degree: usize, random: &mut Random) -> Vec<Operation> {
    let ([start, end], mut places) = (basis.domain(), samples(basis));
    places.dedup();
    places.retain(|&t| start < t && t < end);
    random.shuffle(&mut places);
    let room = |t: f64| basis.degree - basis.params.iter().filter(|&&knot| knot == t).count().min(basis.degree);
    let knots = places.iter().take(4).flat_map(|&t| vec![t; random.below(room(t) + 1)]).collect();
    let (low, high) = (places[0].min(places[1]), places[0].max(places[1]));
    vec![Insert(knots), Raise(degree as u32), Clamp, Cut(low, high), Cut(start, low), Cut(high, end)]
}

#[track_caller]
fn check_curve(curve: &Curve, operation: &Operation, tolerance: f64) -> Curve {
    let made = operation.on_curve(curve).unwrap_or_else(|failure| panic!("{operation:?} on {curve:?}: {failure:?}"));
    let domain = if let Cut(start, end) = *operation { [start, end] } else { curve.basis.domain() };
    assert_eq!((made.basis.domain(), made.weights.is_some()), (domain, curve.weights.is_some()));
    made.handle();
    for t in samples(&made.basis) {
        let distance = (made.point(t) - curve.point(operation.source(&curve.basis, t))).norm();
        assert!(distance <= tolerance, "{operation:?} moves {curve:?} by {distance:e} at {t}");
    }
    made
}

#[test]
fn splines_keep_their_shape() {
    for_seeds(0..150, |random, case| {
        let basis = random.bspline(1 + case % 7, 1 + case % 5);
        let (curve, degree) = (random.curve(basis.clone(), 2 + case % 2, case % 3 == 0), basis.degree + 1 + case % 3);
        for operation in refinements(&basis, degree, random) {
            let made = check_curve(&curve, &operation, 1e-14).basis;
            assert_eq!(made.degree, if matches!(operation, Raise(_)) { degree } else { basis.degree });
            match operation {
                Insert(knots) => assert_eq!(made.count(), basis.count() + knots.len()),
                _ => assert!(is_clamped(&made)),
            }
        }
        check_curve(&curve, &Reverse, 1e-11);
    });
}

#[test]
fn very_uneven_knots_cost_no_accuracy() {
    for_seeds(0..300, |random, case| {
        let (degree, spans) = (1 + case % 9, 1 + case % 4);
        let mut knots = vec![0.0];
        let mut repeats = 1;
        while knots.len() < 2 * degree + spans + 1 {
            // Repeats fall anywhere, also across the ends of the domain, which leaves points without effect.
            repeats = if repeats < degree && knots.len() != degree + 1 + spans / 2 && random.below(4) == 0 {
                repeats + 1
            } else {
                1
            };
            let step = if repeats > 1 { 0.0 } else { 10f64.powf(random.between(-10.0, 1.0)) };
            knots.push(knots[knots.len() - 1] + step);
        }
        let curve = random.curve(Basis::bspline(degree, &knots), 3, case % 2 == 0);
        for operation in refinements(&curve.basis, degree + 2, random) {
            let made = check_curve(&curve, &operation, 1e-14);
            assert!(made.points.iter().all(|point| point.amax() <= 1.0), "{operation:?} leaves the hull of {curve:?}");
        }
    });
}

#[test]
fn the_highest_degrees_cost_no_accuracy() {
    let mut random = Random::new(3);
    for basis in [Basis::bezier(1), Basis::bezier(25), random.bspline(3, 3), random.bspline(28, 3)] {
        let curve = random.curve(basis.clone(), 3, true);
        refinements(&basis, 32, &mut random).iter().for_each(|operation| drop(check_curve(&curve, operation, 3e-14)));
    }
}

#[test]
fn a_periodic_spline_stays_closed_and_smooth_when_clamped() {
    let mut curve = Random::new(4).curve(Basis::bspline(3, &spaced([-3.0, 9.0], 13)), 2, false);
    curve.points.copy_within(0..3, 6);
    for operation in [Clamp, Raise(5), Insert(vec![0.25, 5.5])] {
        let made = check_curve(&curve, &operation, 1e-14);
        let [start, end] = [0.0, 6.0].map(|t| made.derivatives(t, 2));
        (0..=2).for_each(|k| assert_near(start[k], end[k], 1e-12));
    }
}

#[test]
fn raising_keeps_the_smoothness_at_each_knot_and_bezier_stays_bezier() {
    let mut random = Random::new(5);
    let curve = random.curve(Basis::clamped(2, &[0.0, 1.0, 2.0, 2.0, 3.0]), 2, false);
    let expected = Basis::clamped(4, &[0.0, 1.0, 1.0, 1.0, 2.0, 2.0, 2.0, 2.0, 3.0]);
    assert_eq!(Raise(4).on_curve(&curve).unwrap().basis, expected);
    assert_eq!(Raise(4).on_curve(&random.curve(Basis::bezier(2), 2, true)).unwrap().basis, Basis::bezier(4));
}

#[test]
fn points_that_need_not_change_keep_their_bits() {
    let curve = Random::new(6).curve(Basis::clamped(3, &spaced([0.0, 0.7], 9)), 3, true);
    let made = Insert(vec![0.33]).on_curve(&curve).unwrap();
    assert_eq!((&made.points[..4], &made.points[7..]), (&curve.points[..4], &curve.points[6..]));
    assert_eq!(Clamp.on_curve(&curve).unwrap(), curve);
    assert_eq!(Raise(3).on_curve(&curve).unwrap(), curve);
    let raised = Raise(6).on_curve(&curve).unwrap();
    assert_eq!((raised.points.first(), raised.points.last()), (curve.points.first(), curve.points.last()));
}

#[test]
fn shape_parameters_survive_reversal_and_are_lowered_for_the_rest() {
    let mut random = Random::new(7);
    for family in SHAPE_FAMILIES.repeat(6) {
        let basis = random.shape_basis(family, 5);
        let curve = random.curve(basis, 3, true);
        assert_eq!(check_curve(&curve, &Reverse, 1e-13).basis.family, family);
        assert_eq!(Clamp.on_curve(&curve).unwrap(), curve);
        for operation in [Insert(vec![0.5, 0.2]), Raise(30), Cut(0.1, 0.6)] {
            assert!(check_curve(&curve, &operation, 1e-13).basis.family <= OSCULANT_FAMILY_BSPLINE);
        }
    }
}

#[test]
fn surfaces_keep_their_shape_in_either_direction() {
    for_seeds(0..12, |random, case| {
        let (u, mut v) = (random.bspline(1 + case % 3, 2), random.bspline(1 + case % 4, 2));
        if case % 4 == 0 {
            v = Basis::bezier_like(2, &(0..u.count()).map(|_| random.between(-1.0, 1.0)).collect::<Vec<_>>());
        }
        let surface = random.surface(u.clone(), v.clone(), case % 2 == 0);
        for (direction, basis) in [(OSCULANT_DIRECTION_U, &u), (OSCULANT_DIRECTION_V, &v)] {
            for operation in refinements(basis, 5, random).into_iter().chain([Reverse]) {
                let made = operation.on_surface(&surface, direction).unwrap();
                for (s, t) in spaced(made.u.domain(), 4)
                    .into_iter()
                    .flat_map(|s| spaced(made.v.domain(), 4).into_iter().map(move |t| (s, t)))
                {
                    let mut source = [s, t];
                    source[direction as usize] = operation.source(basis, source[direction as usize]);
                    assert_near(made.point(s, t), surface.point(source[0], source[1]), 1e-12);
                }
            }
        }
    });
}

#[test]
fn bad_arguments_are_named() {
    let curve = Random::new(9).curve(Basis::clamped(2, &[0.0, 1.0, 2.0]), 2, false);
    let cases = [
        (Insert(vec![0.5, 2.0]), "knots[1] = 2 is outside (0, 2)"),
        (Insert(vec![f64::NAN]), "knots[0] = NaN"),
        (Insert(vec![1.0, 1.0]), "repeat 1 3 times, but degree 2 allows 2"),
        (Raise(1), "degree = 1 is outside [2, 32]"),
        (Cut(1.5, 0.5), "start = 1.5 is not below end = 0.5"),
        (Cut(0.5, 2.5), "end = 2.5 is outside"),
        (Cut(f64::NAN, 1.0), "start = NaN"),
    ];
    for (operation, words) in cases {
        operation.on_curve(&curve).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, words);
    }
    Raise(33).on_curve(&curve).unwrap_err().assert_is(OSCULANT_LIMIT_EXCEEDED, "degree = 33");
    let surface = Random::new(9).surface(Basis::bezier(1), Basis::bezier(1), false);
    Clamp.on_surface(&surface, 2).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, "direction = 2");
    let crowded = Random::new(9).curve(Basis::clamped(2, &[0.0, 1e-30, 1.0]), 2, false);
    Reverse.on_curve(&crowded).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, "too close together");
}
