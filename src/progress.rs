//! Telling the host how far a call has come, letting it cancel, and keeping the time limit.

use std::cell::Cell;
use std::time::{Duration, Instant};

use crate::error::{Error, Result};

/// Bare WebAssembly has none, and `Instant::now` traps there.
pub(crate) const HAS_CLOCK: bool = !cfg!(all(target_family = "wasm", target_os = "unknown"));

/// The callback is made no more often than this, where there is a clock.
const PAUSE: Duration = Duration::from_millis(20);

/// The host's callback, and the fraction done, which never falls.
pub(crate) struct Progress<'a> {
    callback: Option<&'a dyn Fn(f64) -> bool>,
    done: Cell<f64>,
    /// Where the stage under way ends.
    stage_end: Cell<f64>,
    last_call: Cell<Option<Instant>>,
    /// When the call began, and the seconds that it has.
    time_limit: Option<(Instant, f64)>,
    /// With a limit, the second at which the stage under way began, and how many the longest before it took.
    stage_times: Cell<[f64; 2]>,
    /// Whether `within_time` is running.
    is_timed: Cell<bool>,
    /// Whether the last tick failed for time, and not for the callback.
    ran_out: Cell<bool>,
    /// A count of the solver's arithmetic, in about nanoseconds. Unlike the clock, it is the same in every run.
    work: Cell<f64>,
}

impl<'a> Progress<'a> {
    pub fn new(callback: Option<&'a dyn Fn(f64) -> bool>) -> Self {
        Self {
            callback,
            done: Cell::new(0.0),
            stage_end: Cell::new(0.0),
            last_call: Cell::new(None),
            time_limit: None,
            stage_times: Cell::new([0.0; 2]),
            is_timed: Cell::new(false),
            ran_out: Cell::new(false),
            work: Cell::new(0.0),
        }
    }

    /// Starts the clock, if there is a limit.
    pub fn with_time_limit(self, seconds: Option<f64>) -> Self {
        Self { time_limit: seconds.filter(|_| HAS_CLOCK).map(|seconds| (Instant::now(), seconds)), ..self }
    }

    /// Runs `work`; once the time limit (counted from the start of the call) has passed, every tick inside it fails,
    /// and this returns `Ok(None)`. Cancelling is still `Err`. Ticks outside it never fail for time.
    ///
    /// Work that would start past the limit is not started.
    pub fn within_time<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        if self.is_late() {
            return Ok(None);
        }
        let was_timed = self.is_timed.replace(true);
        let result = work();
        self.is_timed.set(was_timed);
        match result {
            Err(Error::Cancelled) if self.ran_out.get() => Ok(None),
            result => result.map(Some),
        }
    }

    fn is_late(&self) -> bool {
        self.time_limit.is_some_and(|(start, seconds)| start.elapsed().as_secs_f64() >= seconds)
    }

    /// Whether most of the time is gone, and what is left would not do for so many stages like the longest.
    pub fn has_no_time_for(&self, stages: f64) -> bool {
        let [now, longest] = self.clock();
        self.time_limit.is_some_and(|(_, seconds)| seconds - now < now.min(stages * longest))
    }

    /// The seconds since the start, and those of the longest stage. Without a limit no clock is read.
    fn clock(&self) -> [f64; 2] {
        let (now, [began, longest]) =
            (self.time_limit.map_or(0.0, |(start, _)| start.elapsed().as_secs_f64()), self.stage_times.get());
        [now, longest.max(now - began)]
    }

    pub fn add_work(&self, work: usize) {
        self.work.set(self.work.get() + work as f64);
    }

    pub fn work(&self) -> f64 {
        self.work.get()
    }

    /// Ends the stage under way, and starts one that takes a share of what remains.
    pub fn start_stage(&self, share: f64) -> Result<()> {
        let done = self.stage_end.get();
        self.stage_times.set(self.clock());
        self.done.set(done);
        self.stage_end.set(done + (1.0 - done) * share);
        self.tick()
    }

    /// Counts a share of what remains of the stage as done. Iterations cannot know how many will follow.
    pub fn advance(&self, share: f64) -> Result<()> {
        self.done.set(self.done.get() + (self.stage_end.get() - self.done.get()) * share);
        self.tick()
    }

    /// Makes the callback if it is due. Fails if that cancels, or if timed work is late.
    pub fn tick(&self) -> Result<()> {
        let go_on = self.ask_host();
        self.ran_out.set(go_on && self.is_timed.get() && self.is_late());
        if go_on && !self.ran_out.get() { Ok(()) } else { Err(Error::Cancelled) }
    }

    fn ask_host(&self) -> bool {
        let Some(callback) = self.callback else { return true };
        if self.last_call.get().is_some_and(|last| last.elapsed() < PAUSE) {
            return true;
        }
        let go_on = callback(self.done.get());
        self.last_call.set(HAS_CLOCK.then(Instant::now));
        go_on
    }

    pub fn finish(&self) -> Result<()> {
        self.done.set(1.0);
        self.last_call.set(None);
        self.tick()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LIMIT: Duration = Duration::from_millis(50);

    fn limited(callback: &dyn Fn(f64) -> bool) -> Progress<'_> {
        Progress::new(Some(callback)).with_time_limit(Some(LIMIT.as_secs_f64()))
    }

    fn answer_late(go_on: bool) -> bool {
        std::thread::sleep(LIMIT);
        go_on
    }

    #[test]
    fn work_within_the_limit_gives_its_result_or_its_error() {
        for limit in [None, Some(f64::MAX)] {
            let progress = Progress::new(None).with_time_limit(limit);
            assert_eq!(progress.within_time(|| progress.tick()), Ok(Some(())));
            assert_eq!(progress.within_time::<()>(|| Err(Error::OutOfMemory)), Err(Error::OutOfMemory));
        }
    }

    #[test]
    fn only_ticks_within_fail_for_time() {
        let progress = limited(&|_| answer_late(true));
        assert_eq!(progress.within_time(|| progress.tick()), Ok(None));
        assert_eq!(progress.tick(), Ok(()));
        assert_eq!(progress.within_time(|| Ok(())), Ok(None));
    }

    #[test]
    fn outer_work_is_still_timed_after_inner_work() {
        let progress = limited(&|_| answer_late(true));
        let outer = || progress.within_time(|| Ok(())).and_then(|_| progress.tick());
        assert_eq!(progress.within_time(outer), Ok(None));
    }

    #[test]
    fn cancelling_is_an_error_even_past_the_limit() {
        let progress = limited(&|_| answer_late(false));
        let has_started = Cell::new(false);
        let result = progress.within_time(|| {
            has_started.set(true);
            progress.tick()
        });
        // A busy machine may be late before the work starts.
        assert_eq!(result, if has_started.get() { Err(Error::Cancelled) } else { Ok(None) });
    }
}
