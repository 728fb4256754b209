//! The time limit. No test measures time: a limit has always run out, or never will, or a callback sleeps past it.

use std::cell::Cell;
use std::ffi::c_void;
use std::mem::offset_of;
use std::time::Duration;

use osculant::ffi::*;

use crate::allocator::live_bytes;
use crate::support::{Answer, Basis, Curve, Piece, Point, Random, Request, advice, chain_joints, moved};

const NO_TIME: f64 = 1e-9;
/// The limit that a callback sleeps past.
const NAP: Duration = Duration::from_millis(200);

fn within(request: &Request, seconds: f64) -> Request {
    request.clone().with(|options| options.time_limit = seconds)
}

/// A host whose callback uses up all the time at one of its calls.
struct Sleeper {
    calls: Cell<usize>,
    sleeps_at: usize,
    cancels_at: usize,
    last_fraction: Cell<f64>,
}

unsafe extern "C" fn doze(fraction: f64, data: *mut c_void) -> i32 {
    let sleeper = unsafe { &*data.cast::<Sleeper>() };
    sleeper.calls.set(sleeper.calls.get() + 1);
    assert!(sleeper.last_fraction.replace(fraction) <= fraction);
    if sleeper.calls.get() == sleeper.sleeps_at {
        std::thread::sleep(NAP);
    }
    i32::from(sleeper.calls.get() == sleeper.cancels_at)
}

impl Sleeper {
    fn at(call: usize) -> Self {
        Self { calls: Cell::new(0), sleeps_at: call, cancels_at: 0, last_fraction: Cell::new(0.0) }
    }

    fn watching(&self, request: &Request) -> Request {
        within(request, NAP.as_secs_f64()).with(|options| {
            options.progress = Some(doze);
            options.progress_data = std::ptr::from_ref(self).cast_mut().cast();
        })
    }
}

/// Smooths, and fails unless the report is true, nothing is damaged, and only time kept a joint from its target.
#[track_caller]
fn cut_short<P: Piece>(request: &Request, pieces: &[P]) -> Answer<P> {
    let answer = request.ask(P::SMOOTH, pieces).unwrap();
    answer.assert_true_report();
    answer.assert_shortfalls_explained();
    answer.assert_undamaged();
    for report in answer.joints.iter().filter(|report| report.outcome == OSCULANT_OUTCOME_UNREACHED) {
        assert!(report.reason == OSCULANT_REASON_TIME_LIMIT && advice(report).contains("time limit"), "{report:?}");
    }
    answer
}

/// For a request that reaches every joint if it has the time.
#[track_caller]
fn assert_heeds_the_limit<P: Piece>(request: &Request, pieces: &[P]) {
    let unlimited = request.ask(P::SMOOTH, pieces).unwrap();
    unlimited.assert_reached();
    for seconds in [1e9, f64::MAX] {
        let answer = within(request, seconds).ask(P::SMOOTH, pieces).unwrap();
        assert!(answer.pieces == unlimited.pieces && answer.joints == unlimited.joints);
    }
    let sleeper = Sleeper::at(1);
    for late in [within(request, NO_TIME), sleeper.watching(request)] {
        let answer = cut_short(&late, pieces);
        assert!(answer.status == OSCULANT_UNREACHED && answer.pieces == pieces, "{:?}", answer.summary);
        assert!(answer.message.contains("time limit"), "{}", answer.message);
    }
    assert_eq!(sleeper.last_fraction.get(), 1.0);
    // A model that is smooth already needs no time.
    cut_short(&within(request, NO_TIME), &unlimited.pieces).assert_reached();
}

/// The results of running out of time at several calls of the callback.
fn cut_at_several_calls<P: Piece>(request: &Request, pieces: &[P]) -> [Answer<P>; 3] {
    [2, 3, 5].map(|call| cut_short(&Sleeper::at(call).watching(request), pieces))
}

fn bi_objective() -> Request {
    Request::to(OSCULANT_C2).method(OSCULANT_METHOD_BI_OBJECTIVE)
}

fn shape_parameters() -> Request {
    Request::to(OSCULANT_C1).method(OSCULANT_METHOD_SHAPE_PARAMETERS)
}

/// Pairs of Q-Bézier curves that lie apart, each of which its parameters can make C1.
fn uneven_pairs(count: usize) -> Vec<Curve> {
    let curve = |points: &[[f64; 2]]| Curve::new(Basis::q_bezier(&[0.0; 3]), points);
    let pair = [
        curve(&[[-3.0, 1.5], [-2.0, 0.5], [-1.0, 0.0], [0.0, 0.0]]),
        curve(&[[0.0, 0.0], [1.2, 0.0], [2.2, 0.9], [3.2, 2.0]]),
    ];
    let place = |index: usize| Point::new((index % 20) as f64, (index / 20) as f64, 0.0) * 8.0;
    (0..count).flat_map(|index| moved(&pair, |point| point + place(index))).collect()
}

#[test]
fn the_solver_heeds_the_limit() {
    for method in [OSCULANT_METHOD_LEAST_MOVEMENT, OSCULANT_METHOD_LEAST_DEVIATION] {
        let (mut random, request) = (Random::new(7), Request::to(OSCULANT_G2).method(method));
        assert_heeds_the_limit(&request, &random.bezier_chain(5, 3, 2, 0.02));
        assert_heeds_the_limit(&request, &random.chain(&vec![Basis::bezier(4); 8], 3, true, 0.02));
        assert_heeds_the_limit(&request.max_degree(5), &random.bezier_network([2, 2], 3, 0.005));
    }
}

#[test]
fn when_time_runs_short_the_hard_seams_give_way_to_the_rest() {
    unsafe extern "C" fn use_most_of_it(fraction: f64, has_slept: *mut c_void) -> i32 {
        if !unsafe { &*has_slept.cast::<Cell<bool>>() }.replace(true) {
            assert_eq!(fraction, 0.0);
            std::thread::sleep(11 * NAP);
        }
        0
    }
    let (network, has_slept) = (Random::new(1).bezier_network([4, 4], 3, 0.005), Cell::new(false));
    let request = within(&Request::to(OSCULANT_G1), 20.0 * NAP.as_secs_f64()).pin_whole(5).pin_whole(6);
    let answer = request
        .with(|options| {
            options.progress = Some(use_most_of_it);
            options.progress_data = std::ptr::from_ref(&has_slept).cast_mut().cast();
        })
        .smooth(&network);
    assert!(answer.reasons().contains(&OSCULANT_REASON_TIME_LIMIT), "{:?}", answer.reasons());
    assert!(answer.summary.reached >= 17, "{:?}", answer.summary);
}

#[test]
fn the_solver_is_safe_wherever_it_stops() {
    let (mut random, request) = (Random::new(8), Request::to(OSCULANT_G2).max_degree(5));
    for answer in cut_at_several_calls(&request.clone().max_deviation(0.05), &random.bezier_network([6, 6], 3, 0.005)) {
        answer.assert_obedient();
    }
    let ring = random.chain(&vec![Basis::clamped(3, &[0.0, 0.4, 1.0]); 300], 3, true, 0.02);
    for answer in cut_at_several_calls(&request.pin_whole(0), &ring) {
        answer.assert_obedient();
    }
}

#[test]
fn a_reshape_that_has_no_time_takes_its_parameters_and_says_what_they_broke() {
    let smooth = Request::to(OSCULANT_C1).reach(&uneven_pairs(1)).pieces;
    let (request, params) = (within(&Request::to(OSCULANT_C1), NO_TIME), [0.5, 0.0, 0.0]);
    let change = OsculantReshape { piece: 1, direction: 0, params: params.as_ptr(), param_count: 3 };
    let sent = request.send_by(&smooth, |raw, joints, count, options, out, error| unsafe {
        osculant_reshape_curves(raw.as_ptr(), 2, &change, 1, joints, count, options, out, error)
    });
    let answer = request.read(sent, &smooth).unwrap();
    assert_eq!((answer.status, answer.reasons()), (OSCULANT_UNREACHED, vec![OSCULANT_REASON_TIME_LIMIT]));
    assert_eq!(answer.pieces, [smooth[0].clone(), Curve { basis: Basis::q_bezier(&params), ..smooth[1].clone() }]);
}

#[test]
fn the_bi_objective_method_heeds_the_limit() {
    let mut random = Random::new(1);
    assert_heeds_the_limit(&bi_objective(), &random.bezier_chain(5, 5, 3, 0.02));
    assert_heeds_the_limit(&bi_objective(), &random.bezier_network([2, 2], 5, 0.005));
}

#[test]
fn the_bi_objective_method_is_safe_wherever_it_stops() {
    cut_at_several_calls(&bi_objective(), &Random::new(2).bezier_network([5, 5], 5, 0.005));
}

#[test]
fn the_shape_parameter_method_heeds_the_limit() {
    assert_heeds_the_limit(&shape_parameters(), &uneven_pairs(3));
}

#[test]
fn the_shape_parameter_method_keeps_the_sets_that_it_finished() {
    let curves = uneven_pairs(200);
    let finished = shape_parameters().ask(Curve::SMOOTH, &curves).unwrap().pieces;
    for answer in cut_at_several_calls(&shape_parameters(), &curves) {
        let done = 2 * answer.summary.reached;
        assert!(answer.pieces[..done] == finished[..done] && answer.pieces[done..] == curves[done..]);
    }
}

#[test]
fn analysis_is_never_cut_short() {
    let (request, network) = (Request::to(OSCULANT_G2), Random::new(3).bezier_network([3, 2], 3, 0.005));
    assert_eq!(within(&request, NO_TIME).analyze(&network).joints, request.analyze(&network).joints);
}

#[test]
fn a_late_call_still_refuses_bad_input() {
    let (request, pair) = (within(&bi_objective(), NO_TIME), Random::new(4).bezier_chain(2, 3, 2, 0.02));
    request.max_degree(5).refusal(&pair).assert_is(OSCULANT_INVALID_ARGUMENT, "max_degree");
}

#[test]
fn a_late_call_can_still_be_cancelled_and_leaks_nothing() {
    let (request, chain) = (bi_objective().listing(&chain_joints(5)), Random::new(5).bezier_chain(5, 5, 2, 0.02));
    for cancels_at in [1, 2] {
        let sleeper = Sleeper { cancels_at, ..Sleeper::at(1) };
        let (request, before) = (sleeper.watching(&request), live_bytes());
        request.send(Curve::SMOOTH, &chain).0.unwrap_err().assert_is(OSCULANT_CANCELLED, "cancel");
        assert_eq!(live_bytes(), before);
    }
}

#[test]
fn options_that_end_before_the_limit_have_none() {
    let older = within(&bi_objective(), NO_TIME).with(|options| options.size = offset_of!(OsculantOptions, time_limit));
    older.reach(&Random::new(6).bezier_chain(3, 5, 2, 0.02));
}
