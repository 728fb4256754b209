//! An allocator that counts what each thread takes, and fails when it is told to.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
    static LIVE_BYTES: Cell<isize> = const { Cell::new(0) };
    static FAILING: Cell<Option<usize>> = const { Cell::new(None) };
}

/// How many allocations this thread has asked for.
pub fn allocations() -> usize {
    ALLOCATIONS.get()
}

/// The bytes that this thread has allocated, less those that it has freed.
pub fn live_bytes() -> isize {
    LIVE_BYTES.get()
}

/// Runs `work` with one of its allocations failing. Also says whether it got as far as that one.
pub fn failing<T>(index: usize, work: impl FnOnce() -> T) -> (T, bool) {
    FAILING.set(Some(allocations() + index));
    (work(), FAILING.take().is_some_and(|failing| failing < allocations()))
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if FAILING.get() == Some(ALLOCATIONS.replace(allocations() + 1)) {
            return std::ptr::null_mut();
        }
        LIVE_BYTES.set(LIVE_BYTES.get() + layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LIVE_BYTES.set(LIVE_BYTES.get() - layout.size() as isize);
        unsafe { System.dealloc(pointer, layout) }
    }
}
