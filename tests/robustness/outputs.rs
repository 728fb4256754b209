//! Outputs, with a pattern in and around them that shows what a call wrote.

use std::fmt::Debug;

use osculant::ffi::*;

use crate::call::{Call, NEWER};
use crate::host::{Host, Made};

const PATTERN: u64 = 0xA5A5_A5A5_A5A5_A5A5;
/// The words of pattern that follow an output.
const FENCE: usize = 8;

/// Shows what an output holds, and hands new handles to the host.
type Reader = fn(&mut Host, &[u64]) -> Result<String, String>;

pub struct Output {
    name: &'static str,
    words: Vec<u64>,
    /// What `words` held before the call.
    before: Vec<u64>,
    /// How many of them the call may write.
    writable: usize,
    holds_handles: bool,
    read: Reader,
}

impl Output {
    /// What the output holds, or the rule that the call broke.
    pub fn collect(self, host: &mut Host, status: OsculantStatus, can_clear: bool) -> Result<String, String> {
        let Self { name, words, before, writable, .. } = &self;
        if words[*writable..] != before[*writable..] {
            return Err(format!("{name} was written past its end"));
        } else if status == OSCULANT_OK || status == OSCULANT_UNREACHED {
            return (self.read)(host, words);
        }
        let is_in_order = match self.holds_handles {
            true => words[..*writable].iter().all(|&word| word == 0 || (word == PATTERN && !can_clear)),
            // The count of an output of unknown length is for just this case.
            false => words == before || *name == "written" || (*name == "count" && status == OSCULANT_BUFFER_TOO_SMALL),
        };
        if is_in_order { Ok(String::new()) } else { Err(format!("{name} is wrong after an error")) }
    }
}

fn read_values<T: Debug>(_: &mut Host, words: &[u64]) -> Result<String, String> {
    let count = (words.len() - FENCE) * 8 / size_of::<T>();
    Ok(format!("{:?}", unsafe { std::slice::from_raw_parts(words.as_ptr().cast::<T>(), count) }))
}

fn read_handles<T: Made>(host: &mut Host, words: &[u64]) -> Result<String, String> {
    let handles = words.iter().filter(|&&word| word != 0 && word != PATTERN);
    handles.map(|&word| T::adopt(host, word as *mut T)).collect()
}

impl Call<'_> {
    fn output<T>(&mut self, name: &'static str, count: usize, read: Reader) -> *mut T {
        let writable = (count * size_of::<T>()).div_ceil(8);
        let mut words = vec![PATTERN; writable + FENCE];
        let pointer = words.as_mut_ptr().cast();
        self.outputs.push(Output { name, before: words.clone(), words, writable, holds_handles: false, read });
        pointer
    }

    fn last_output(&mut self) -> &mut Output {
        self.outputs.last_mut().unwrap()
    }

    pub fn out<T: Debug>(&mut self, name: &'static str, count: usize) -> *mut T {
        let pointer = self.output(name, count, read_values::<T>);
        self.pointer(name, pointer)
    }

    pub fn optional_out<T: Debug>(&mut self, name: &'static str, count: usize) -> *mut T {
        let pointer = self.output(name, count, read_values::<T>);
        self.optional(name, pointer)
    }

    pub fn handles<T: Made>(&mut self, count: usize) -> *mut *mut T {
        let pointer = self.output("out", count, read_handles::<T>);
        self.last_output().holds_handles = true;
        self.pointer("out", pointer)
    }

    /// A struct that starts with its size, which is set, and that size. `is_cleared` if a newer tail may be written.
    pub fn sized_out<T: Debug>(&mut self, name: &'static str, oldest: usize, is_cleared: bool) -> (*mut T, usize) {
        let (size, pointer) = (self.size::<T>(oldest), self.output::<T>(name, 1, read_values::<T>));
        let output = self.last_output();
        output.writable = size.min(size_of::<T>() + if is_cleared { NEWER } else { 0 }) / 8;
        output.before[0] = size as u64;
        unsafe { pointer.cast::<usize>().write(size) };
        (self.pointer(name, pointer), size)
    }
}
