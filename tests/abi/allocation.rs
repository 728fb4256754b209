//! Evaluation allocates nothing.

use std::ptr::null_mut;

use osculant::ffi::*;

use crate::allocator::allocations;
use crate::support::{Basis, Point, Random, spaced};

#[test]
fn evaluation_allocates_nothing() {
    let (mut random, t, mut out) = (Random::new(1), spaced([0.0, 1.0], 20), vec![0.0; 30_000]);
    let (t, length, positions) = (t.as_ptr(), out.len() / 2, out.as_mut_ptr());
    for basis in [Basis::bezier(3), Basis::clamped(5, &[0.0, 0.4, 1.0])] {
        let at_start = allocations();
        let curve = random.curve(basis.clone(), 3, true).handle();
        let mut with_pole = random.surface(basis.clone(), basis, true);
        with_pole.points[0].fill(Point::zeros());
        let (surface, before) = (with_pole.handle(), allocations());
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
            assert_eq!((statuses, allocations()), ([OSCULANT_OK; 3], before));
        }
    }
}
