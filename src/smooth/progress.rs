//! Telling the host how far a call has come, and letting it cancel.

use std::cell::Cell;
use std::time::{Duration, Instant};

use crate::error::{Error, Result};

/// The callback is made no more often than this.
const PAUSE: Duration = Duration::from_millis(20);

/// The host's callback, and the fraction done, which never falls.
pub(super) struct Progress<'a> {
    callback: Option<&'a dyn Fn(f64) -> bool>,
    done: Cell<f64>,
    /// Where the stage under way ends.
    stage_end: Cell<f64>,
    last_call: Cell<Option<Instant>>,
}

impl<'a> Progress<'a> {
    pub fn new(callback: Option<&'a dyn Fn(f64) -> bool>) -> Self {
        Self { callback, done: Cell::new(0.0), stage_end: Cell::new(0.0), last_call: Cell::new(None) }
    }

    /// Ends the stage under way, and starts one that takes a share of what remains.
    pub fn start_stage(&self, share: f64) -> Result<()> {
        let done = self.stage_end.get();
        self.done.set(done);
        self.stage_end.set(done + (1.0 - done) * share);
        self.tick()
    }

    /// Counts a share of what remains of the stage as done. Iterations cannot know how many will follow.
    pub fn advance(&self, share: f64) -> Result<()> {
        self.done.set(self.done.get() + (self.stage_end.get() - self.done.get()) * share);
        self.tick()
    }

    /// Makes the callback if it is due.
    pub fn tick(&self) -> Result<()> {
        let Some(callback) = self.callback else { return Ok(()) };
        if self.last_call.get().is_some_and(|last| last.elapsed() < PAUSE) {
            return Ok(());
        }
        let go_on = callback(self.done.get());
        self.last_call.set(Some(Instant::now()));
        if go_on { Ok(()) } else { Err(Error::Cancelled) }
    }

    pub fn finish(&self) -> Result<()> {
        self.done.set(1.0);
        self.last_call.set(None);
        self.tick()
    }
}
