//! Splitting: the parts are the shape, and meet exactly.

use osculant::ffi::*;

use crate::support::{Curve, CurveHandle, Failure, SurfaceHandle, assert_near, filled, for_seeds, spaced};

fn split(curve: &Curve, t: &[f64], capacity: usize) -> Result<Vec<Curve>, Failure> {
    let handle = curve.handle();
    let parts = filled(capacity, |out, error| unsafe {
        osculant_curve_split(handle.0, t.as_ptr(), t.len(), out, capacity, error)
    })?;
    Ok(parts.into_iter().filter(|part| !part.is_null()).map(|part| CurveHandle(part).data()).collect())
}

#[test]
fn the_parts_of_a_curve_are_that_curve_and_share_their_ends() {
    for_seeds(0..48, |random, index| {
        let curve = random.any_curve(index);
        let cuts = spaced(curve.basis.domain(), 2 + index % 7);
        let parts = split(&curve, &cuts[1..cuts.len() - 1], 9).unwrap();
        assert!(parts.iter().map(|part| part.basis.domain()).eq(cuts.windows(2).map(|ends| [ends[0], ends[1]])));
        assert!(parts.windows(2).all(|pair| pair[0].points.last() == pair[1].points.first()));
        for part in parts {
            spaced(part.basis.domain(), 5).into_iter().for_each(|t| assert_near(part.point(t), curve.point(t), 1e-12));
        }
    });
}

#[test]
fn the_parts_of_a_surface_are_that_surface_and_share_their_edges() {
    for_seeds(0..24, |random, index| {
        let surface = random.any_surface(index);
        let direction = [OSCULANT_DIRECTION_U, OSCULANT_DIRECTION_V][index / 12];
        let (handle, cuts) = (surface.handle(), spaced([&surface.u, &surface.v][index / 12].domain(), 5));
        let parts =
            filled(4, |out, error| unsafe { osculant_surface_split(handle.0, direction, &cuts[1], 3, out, 4, error) });
        let parts: Vec<_> = parts.unwrap().into_iter().map(|part| SurfaceHandle(part).data()).collect();
        for part in &parts {
            for (u, v) in spaced(part.u.domain(), 4).into_iter().zip(spaced(part.v.domain(), 4)) {
                assert_near(part.point(u, v), surface.point(u, v), 1e-12);
            }
        }
        let rows: Vec<_> =
            parts.iter().map(|part| if index < 12 { part.clone() } else { part.transposed() }.points).collect();
        assert!(rows.windows(2).all(|pair| pair[0].last() == pair[1].first()));
    });
}

#[test]
fn bad_input_is_explained() {
    let arc = Curve::arc(2);
    split(&arc, &[1.5, 0.5], 3).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, "t[1] = 0.5 is outside (1.5, 2)");
    split(&arc, &[0.0], 2).unwrap_err().assert_is(OSCULANT_INVALID_ARGUMENT, "t[0] = 0 is outside (0, 2)");
    split(&arc, &[0.5, 1.5], 2).unwrap_err().assert_is(OSCULANT_BUFFER_TOO_SMALL, "capacity = 2");
}
