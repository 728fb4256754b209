//! Counting allocations. Evaluation makes none.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr::null_mut;

use osculant::ffi::*;

use crate::support::{Basis, Point, Random, spaced};

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
    static LIVE_BYTES: Cell<isize> = const { Cell::new(0) };
}

/// The bytes that this thread has allocated, less those that it has freed.
pub fn live_bytes() -> isize {
    LIVE_BYTES.get()
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        LIVE_BYTES.set(LIVE_BYTES.get() + layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LIVE_BYTES.set(LIVE_BYTES.get() - layout.size() as isize);
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[test]
fn evaluation_allocates_nothing() {
    let (mut random, t, mut out) = (Random::new(1), spaced([0.0, 1.0], 20), vec![0.0; 30_000]);
    let (t, length, positions) = (t.as_ptr(), out.len() / 2, out.as_mut_ptr());
    for basis in [Basis::bezier(3), Basis::clamped(5, &[0.0, 0.4, 1.0])] {
        let at_start = ALLOCATIONS.get();
        let curve = random.curve(basis.clone(), 3, true).handle();
        let mut with_pole = random.surface(basis.clone(), basis, true);
        with_pole.points[0].fill(Point::zeros());
        let (surface, before) = (with_pole.handle(), ALLOCATIONS.get());
        assert!(before > at_start, "the counter sees allocations");

        let mut error = OsculantError { status: OSCULANT_OK, message: [0; 252] };
        for (count, order) in [(1, 0), (10, 1), (10, 2), (10, 3), (2, 40)] {
            let statuses = unsafe {
                [
                    osculant_curve_eval(curve.0, t, count, order, positions, length, &mut error),
                    osculant_surface_eval(surface.0, t, count, order, positions, length, null_mut()),
                    osculant_surface_grid(
                        surface.0,
                        t,
                        count,
                        t,
                        20,
                        positions,
                        positions.add(length),
                        length,
                        &mut error,
                    ),
                ]
            };
            assert_eq!((statuses, ALLOCATIONS.get()), ([OSCULANT_OK; 3], before));
        }
    }
}
