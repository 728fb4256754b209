//! Statuses, and the guard that every export runs in.

use std::ffi::c_char;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::float_mode::FloatMode;
use crate::error::{Error, Result};
use crate::memory::catch_out_of_memory;

/// How a call ended: OSCULANT_OK or one of the statuses that follow it.
pub type OsculantStatus = i32;

/// The call did all that was asked.
pub const OSCULANT_OK: OsculantStatus = 0;
/// An argument is not valid.
pub const OSCULANT_INVALID_ARGUMENT: OsculantStatus = 1;
/// An output array is too short.
pub const OSCULANT_BUFFER_TOO_SMALL: OsculantStatus = 2;
/// The input is past a limit: degree 32, 10 million control points a piece, 10 million pieces a call, or
/// numbers of 1e60.
pub const OSCULANT_LIMIT_EXCEEDED: OsculantStatus = 3;
/// Memory ran out.
pub const OSCULANT_OUT_OF_MEMORY: OsculantStatus = 4;
/// Some joints fell short of their target. The result is still returned, and must be freed.
pub const OSCULANT_UNREACHED: OsculantStatus = 5;
/// The progress callback asked to stop.
pub const OSCULANT_CANCELLED: OsculantStatus = 6;
/// A fault in the library. The host's data is unharmed.
pub const OSCULANT_INTERNAL_ERROR: OsculantStatus = 7;

/// What a call says of how it ended. The caller owns it; every call that is given one fills it.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct OsculantError {
    /// The status that the call returned.
    pub status: OsculantStatus,
    /// The cause, in English, ending in NUL. Empty after OSCULANT_OK.
    pub message: [c_char; 252],
}

/// Runs the body of an export in the default floating-point mode, and turns its error or its panic into a status and
/// a message. Outside `body`, an export must not compute with floats, nor even compare them.
#[inline]
pub(super) unsafe fn guard(error: *mut OsculantError, body: impl FnOnce() -> Result<()>) -> OsculantStatus {
    let mut body = Some(body);
    // SAFETY: the contract is passed on.
    unsafe { shared_guard(error, &mut || body.take().map_or(Ok(()), |body| body())) }
}

/// [`guard`], compiled once for all exports.
#[inline(never)]
unsafe fn shared_guard(error: *mut OsculantError, body: &mut dyn FnMut() -> Result<()>) -> OsculantStatus {
    // Handles never change, so a panic leaves nothing half-done that the host could see.
    // SAFETY: the caller passes the host's `error`, which is NULL or valid.
    FloatMode::run_in_default(move || unsafe {
        match catch_unwind(AssertUnwindSafe(|| catch_out_of_memory(body))) {
            Ok(Ok(())) => conclude(error, OSCULANT_OK, ""),
            Ok(Err(cause)) => conclude(error, status_of(&cause), &cause.to_string()),
            Err(panic) => {
                let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
                let message = format!("a fault in Osculant: {}", text.unwrap_or("no cause given"));
                conclude(error, OSCULANT_INTERNAL_ERROR, &message)
            }
        }
    })
}

/// Fills the host's `error`, if it gave one, and returns `status`.
#[inline]
pub(super) unsafe fn conclude(error: *mut OsculantError, status: OsculantStatus, message: &str) -> OsculantStatus {
    if !error.is_null() {
        // SAFETY: `error` is valid for writes, though perhaps not initialised, so no reference to it is made.
        // The text and its NUL fit in `message`.
        unsafe {
            let text = &raw mut (*error).message;
            let length = message.len().min(size_of::<[c_char; 252]>() - 1);
            text.cast::<u8>().copy_from_nonoverlapping(message.as_ptr(), length);
            text.cast::<u8>().add(length).write(0);
            (&raw mut (*error).status).write(status);
        }
    }
    status
}

fn status_of(error: &Error) -> OsculantStatus {
    match error {
        Error::InvalidArgument(_) => OSCULANT_INVALID_ARGUMENT,
        Error::BufferTooSmall(_) => OSCULANT_BUFFER_TOO_SMALL,
        Error::LimitExceeded(_) => OSCULANT_LIMIT_EXCEEDED,
        Error::OutOfMemory => OSCULANT_OUT_OF_MEMORY,
        Error::Cancelled => OSCULANT_CANCELLED,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status_and_a_message_that_fits() {
        let mut error = OsculantError { status: OSCULANT_OK, message: [1; 252] };
        // SAFETY: `error` is valid, and the guard ends its message with NUL.
        let (status, message) = unsafe {
            let status = guard(&mut error, || panic!("{}", "long ".repeat(100)));
            (status, std::ffi::CStr::from_ptr(error.message.as_ptr()).to_str().unwrap())
        };
        assert_eq!((status, error.status), (OSCULANT_INTERNAL_ERROR, OSCULANT_INTERNAL_ERROR));
        assert!(message.starts_with("a fault in Osculant: long"));
        assert_eq!(message.len(), 251);
    }
}
