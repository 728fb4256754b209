//! One call, whose arguments are handed out one by one so that any of them can be spoiled.

use std::any::Any;
use std::ffi::CStr;
use std::ptr::null_mut;

use osculant::ffi::*;

use crate::exports::Export;
use crate::float_mode;
use crate::host::Host;
use crate::outputs::Output;

/// What a spoiled argument must bring about.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Expected {
    Refusal,
    BufferTooSmall,
    Success,
    /// The value is odd, but some functions can use it.
    Either,
}

/// An argument, or a field of one, as it was passed.
#[derive(Clone, Debug)]
pub struct Slot {
    pub name: &'static str,
    /// In how many ways it can be spoiled.
    pub ways: usize,
    pub value: String,
    /// What is due, if it was spoiled.
    pub spoiled: Option<Expected>,
}

/// How a call is to be made.
#[derive(Clone, Debug, Default)]
pub struct Plan {
    /// The slots to spoil, each with the way.
    pub spoils: Vec<(usize, usize)>,
    pub float_mode: Option<u32>,
    pub without_error: bool,
}

/// How a call ended.
#[derive(Debug)]
pub struct Ending {
    pub status: OsculantStatus,
    pub message: String,
    pub slots: Vec<Slot>,
    /// All that the outputs hold, with the contents of each new handle.
    pub shown: String,
    /// The rules of the header that the call broke.
    pub faults: Vec<String>,
}

pub struct Call<'a> {
    pub host: &'a mut Host,
    pub outputs: Vec<Output>,
    plan: &'a Plan,
    slots: Vec<Slot>,
    /// What the arguments point to.
    kept: Vec<Box<dyn Any>>,
    error: OsculantError,
}

const NUMBERS: [(f64, Expected); 11] = [
    (f64::NAN, Expected::Refusal),
    // A signalling NaN traps even where it is only tested for equality.
    (f64::from_bits(0x7FF0_0000_0000_0001), Expected::Refusal),
    (f64::INFINITY, Expected::Refusal),
    (f64::NEG_INFINITY, Expected::Refusal),
    (1e308, Expected::Either),
    (-1e308, Expected::Either),
    (1e59, Expected::Either),
    (5e-324, Expected::Either),
    (-1e-310, Expected::Either),
    (0.0, Expected::Either),
    (-1.0, Expected::Either),
];

impl Export {
    pub fn call(&self, host: &mut Host, plan: &Plan) -> Ending {
        let error = OsculantError { status: -1, message: [b'?' as _; 252] };
        let mut call = Call { host, outputs: Vec::new(), plan, slots: Vec::new(), kept: Vec::new(), error };
        let status = (self.run)(&mut call);
        let mut faults = Vec::new();
        if plan.float_mode.is_some_and(|mode| !float_mode::leave(mode)) {
            faults.push("the floating-point mode was changed".to_owned());
        }
        let bytes = call.error.message.map(|c| c as u8);
        let message = CStr::from_bytes_until_nul(&bytes).map_or(String::new(), |text| text.to_string_lossy().into());
        let is_filled = call.error.status == status && message.is_empty() == (status == OSCULANT_OK);
        if !(plan.without_error || is_filled) || message.len() > 250 {
            faults.push("the error is not filled, or its message is cut off".to_owned());
        }
        if !(OSCULANT_OK..OSCULANT_INTERNAL_ERROR).contains(&status) {
            faults.push(format!("the status is {status}"));
        }
        // Handles cannot be cleared if there is no knowing where they are, or how many.
        let hides_handles = |slot: &Slot| slot.spoiled.is_some() && ["out", "count", "capacity"].contains(&slot.name);
        let (can_clear, mut shown) = (!call.slots.iter().any(hides_handles), String::new());
        for output in call.outputs {
            match output.collect(call.host, status, can_clear) {
                Ok(text) => shown += &text,
                Err(fault) => faults.push(fault),
            }
        }
        // Only derivatives of a high order can overflow.
        let is_high = |slot: &Slot| slot.name == "order" && slot.value.len() > 1;
        if shown.contains("NaN") && !call.slots.iter().any(is_high) {
            faults.push("an output is NaN".to_owned());
        }
        Ending { status, message, slots: call.slots, shown, faults }
    }
}

impl Ending {
    /// Whether the message holds an argument's name.
    pub fn names(&self, slot: &Slot) -> bool {
        self.message.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == slot.name)
    }

    /// One line that tells which call this was, and how it went.
    pub fn describe(&self, export: &Export) -> String {
        let spoiled = listed(self.slots.iter().filter(|slot| slot.spoiled.is_some()));
        format!("{}({spoiled}) gave {} {:?} {:?}", export.name, self.status, self.message, self.faults)
    }
}

pub fn listed<'a>(slots: impl IntoIterator<Item = &'a Slot>) -> String {
    slots.into_iter().map(|slot| format!("{} = {}", slot.name, slot.value)).collect::<Vec<_>>().join(", ")
}

impl Call<'_> {
    /// The good value, or the bad one that the plan names.
    pub fn slot<T: Copy + std::fmt::Debug>(&mut self, name: &'static str, good: T, bad: &[(T, Expected)]) -> T {
        let spoil = self.plan.spoils.iter().find(|(slot, _)| *slot == self.slots.len());
        let chosen = spoil.map(|(_, way)| bad[way % bad.len()]);
        let (value, spoiled) = chosen.map_or((good, None), |(value, expected)| (value, Some(expected)));
        self.slots.push(Slot { name, ways: bad.len(), value: format!("{value:?}"), spoiled });
        value
    }

    /// A pointer that the call needs.
    pub fn pointer<T>(&mut self, name: &'static str, pointer: *mut T) -> *mut T {
        self.slot(name, pointer, &[(null_mut(), Expected::Refusal), (pointer.wrapping_byte_add(1), Expected::Refusal)])
    }

    /// A pointer that the call may do without.
    pub fn optional<T>(&mut self, name: &'static str, pointer: *mut T) -> *mut T {
        self.slot(name, pointer, &[(null_mut(), Expected::Either), (pointer.wrapping_byte_add(1), Expected::Refusal)])
    }

    /// Keeps an array until the call has ended.
    pub fn keep<T: 'static>(&mut self, mut values: Vec<T>) -> *mut T {
        let pointer = values.as_mut_ptr();
        self.kept.push(Box::new(values));
        pointer
    }

    pub fn array<T: 'static>(&mut self, name: &'static str, values: Vec<T>) -> *const T {
        let pointer = self.keep(values);
        self.pointer(name, pointer)
    }

    pub fn number(&mut self, name: &'static str, good: f64) -> f64 {
        self.slot(name, good, &NUMBERS)
    }

    /// Numbers of which the first and the last can be spoiled.
    pub fn spoilable(&mut self, name: &'static str, good: &[f64]) -> Vec<f64> {
        let is_outer = |index: usize| index == 0 || index + 1 == good.len();
        (0..good.len())
            .map(|index| if is_outer(index) { self.number(name, good[index]) } else { good[index] })
            .collect()
    }

    pub fn numbers(&mut self, name: &'static str, good: &[f64]) -> *const f64 {
        let values = self.spoilable(name, good);
        if values.is_empty() {
            // An empty array is never read, so its pointer may be anything.
            return self.slot(name, std::ptr::null(), &[(std::ptr::dangling(), Expected::Success)]);
        }
        self.array(name, values)
    }

    /// The length of an array. It is never spoiled to one that the array could have but has not: that is undefined.
    pub fn count(&mut self, name: &'static str, good: usize) -> usize {
        let [huge, wrapping, largest] = [1 << (usize::BITS - 3), (1 << (usize::BITS - 1)) + 1, usize::MAX];
        let bad = [huge, wrapping, largest].map(|count| (count, Expected::Refusal));
        self.slot(
            name,
            good,
            &[&bad[..], &[(0, Expected::Either), (good.saturating_sub(1), Expected::Either)]].concat(),
        )
    }

    /// The room in an output that needs all of it.
    pub fn capacity(&mut self, name: &'static str, needed: usize) -> usize {
        let short = [0, needed.saturating_sub(1)].map(|capacity| (capacity, Expected::BufferTooSmall));
        self.slot(name, needed, &[short[0], short[1], (usize::MAX, Expected::Either)])
    }

    pub fn index(&mut self, name: &'static str, good: usize) -> usize {
        self.slot(name, good, &[(1 << 20, Expected::Refusal), (usize::MAX, Expected::Refusal)])
    }

    /// An enum, flags, an order or a small index: one of `good`.
    pub fn code(&mut self, name: &'static str, good: &[u32]) -> u32 {
        let good = *self.host.pick(good);
        let unknown = [0x7777, 1 << 31, u32::MAX - 1].map(|code| (code, Expected::Refusal));
        self.slot(name, good, &[&unknown[..], &[(0, Expected::Either), (33, Expected::Either)]].concat())
    }

    /// An allowance, for which no value need be too large: one of `good`.
    pub fn allowance(&mut self, name: &'static str, good: &[u32]) -> u32 {
        let good = *self.host.pick(good);
        self.slot(name, good, &[(0, Expected::Either), (u32::MAX, Expected::Either)])
    }

    /// The `size` of a struct that grows, which has been `oldest`. There is room for [`NEWER`] more bytes.
    pub fn size<T>(&mut self, oldest: usize) -> usize {
        let size = size_of::<T>();
        let wrong = [0, oldest - 8, size - 1, 1 << 20, usize::MAX - 7].map(|size| (size, Expected::Refusal));
        self.slot(
            "size",
            size,
            &[&wrong[..], &[(oldest, Expected::Success), (size + NEWER, Expected::Success)]].concat(),
        )
    }

    /// The last argument. From here on the thread is in the plan's floating-point mode.
    #[inline(never)]
    pub fn error(&mut self) -> *mut OsculantError {
        self.plan.float_mode.into_iter().for_each(float_mode::enter);
        if self.plan.without_error { null_mut() } else { &mut self.error }
    }
}

/// How much larger a struct is in the header of a later version.
pub const NEWER: usize = 16;

/// A struct with room for a later version's fields.
#[repr(C)]
pub struct Newer<T>(pub T, pub [u8; NEWER]);
