//! The progress callback, and cancelling.

use std::cell::RefCell;
use std::ffi::c_void;
use std::thread::ThreadId;
use std::time::Duration;

use osculant::ffi::*;

use crate::allocator::live_bytes;
use crate::support::{Piece, Random, Request, Surface};

/// What a host's callback saw, and at which call it cancels.
struct Watcher {
    thread: ThreadId,
    /// With room enough never to allocate.
    fractions: RefCell<Vec<f64>>,
    cancel_at: usize,
}

unsafe extern "C" fn watch(fraction: f64, data: *mut c_void) -> i32 {
    let watcher = unsafe { &*data.cast::<Watcher>() };
    assert_eq!(std::thread::current().id(), watcher.thread);
    watcher.fractions.borrow_mut().push(fraction);
    i32::from(watcher.fractions.borrow().len() == watcher.cancel_at)
}

impl Watcher {
    fn cancelling_at(cancel_at: usize) -> Self {
        Self { thread: std::thread::current().id(), fractions: RefCell::new(Vec::with_capacity(100_000)), cancel_at }
    }

    fn request(&self) -> Request {
        Request::to(OSCULANT_G2).max_degree(5).with(|options| {
            options.progress = Some(watch);
            options.progress_data = std::ptr::from_ref(self).cast_mut().cast();
        })
    }
}

fn network() -> Vec<Surface> {
    Random::new(1).bezier_network([6, 6], 3, 0.005)
}

#[test]
fn progress_rises_to_one_and_changes_no_result() {
    for export in [Surface::ANALYZE, Surface::SMOOTH] {
        let watcher = Watcher::cancelling_at(0);
        let watched = watcher.request().ask(export, &network()).unwrap();
        let fractions = watcher.fractions.take();
        assert!(fractions.is_sorted() && fractions[0] == 0.0 && fractions.last() == Some(&1.0), "{fractions:?}");
        let plain = watcher.request().with(|options| options.progress = None).ask(export, &network()).unwrap();
        assert!(plain.pieces == watched.pieces);
    }
}

/// The time that this thread has run, which other work on the machine does not add to.
#[cfg(target_os = "linux")]
fn time_worked() -> Duration {
    let statistics = std::fs::read_to_string("/proc/thread-self/schedstat").unwrap();
    Duration::from_nanos(statistics.split(' ').next().unwrap().parse().unwrap())
}

#[cfg(target_os = "linux")]
#[test]
fn long_work_reports_ten_times_a_second() {
    let (watcher, network, start) = (Watcher::cancelling_at(0), network(), time_worked());
    watcher.request().send(Surface::SMOOTH, &network).0.unwrap();
    let (calls, worked) = (watcher.fractions.take().len(), time_worked() - start);
    assert!(calls as f64 >= 10.0 * worked.as_secs_f64(), "{calls} calls in {worked:?}");
}

fn cancel<P: Piece>(pieces: &[P], at: usize) {
    for export in [P::SMOOTH, P::ANALYZE].into_iter().take(if at <= 2 { 2 } else { 1 }) {
        let watcher = Watcher::cancelling_at(at);
        let (request, before) = (watcher.request(), live_bytes());
        request.send(export, pieces).0.unwrap_err().assert_is(OSCULANT_CANCELLED, "cancel");
        assert_eq!((live_bytes(), watcher.fractions.borrow().len()), (before, at));
    }
}

#[test]
fn cancelling_stops_the_call_and_leaks_nothing() {
    for at in 1..=2 {
        cancel(&Random::new(2).bezier_chain(5, 3, 2, 0.02), at);
    }
    // Work enough for many calls.
    let network = Random::new(1).bezier_network([30, 30], 3, 0.005);
    for at in 1..=4 {
        cancel(&network, at);
    }
}
