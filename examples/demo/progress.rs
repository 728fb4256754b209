//! A progress bar, shown where standard error is a terminal.

use std::cell::Cell;
use std::io::{IsTerminal, stderr};

const WIDTH: usize = 30;

/// It wipes itself when it is dropped.
pub struct ProgressBar<'a> {
    name: &'a str,
    shown: Cell<Option<usize>>,
}

impl<'a> ProgressBar<'a> {
    pub fn new(name: &'a str) -> Self {
        Self { name, shown: Cell::new(None) }
    }

    /// The library's progress callback. It never cancels.
    pub fn show(&self, done: f64) -> bool {
        let percent = (100.0 * done) as usize;
        if stderr().is_terminal() && self.shown.replace(Some(percent)) != Some(percent) {
            eprint!("\r{} [{:<WIDTH$}] {percent:3} %", self.name, "#".repeat(percent * WIDTH / 100));
        }
        true
    }
}

impl Drop for ProgressBar<'_> {
    fn drop(&mut self) {
        if self.shown.get().is_some() {
            eprint!("\r{}\r", " ".repeat(self.name.len() + WIDTH + 9));
        }
    }
}
