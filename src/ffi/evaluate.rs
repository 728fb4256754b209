//! Evaluating curves and surfaces.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::arguments::{array, check_pointer, object};
use super::float_mode::FloatMode;
use super::geometry::{OsculantCurve, OsculantSurface};
use super::status::{OSCULANT_OK, OsculantError, OsculantStatus, conclude, guard};
use crate::error::Result;

/// An output array, which may be NULL if it is empty. Evaluation never reads it, so it need not be initialised.
#[inline]
pub(super) unsafe fn output<'a>(name: &str, pointer: *mut f64, length: usize) -> Result<&'a mut [f64]> {
    if length == 0 {
        return Ok(&mut []);
    }
    check_pointer(name, pointer, length)?;
    // SAFETY: it is aligned, not NULL and not too long, so by the contract it is valid and overlaps no argument.
    Ok(unsafe { std::slice::from_raw_parts_mut(pointer, length) })
}

/// Evaluates a curve and its derivatives up to `order` (0 to 40) at the `count` parameters `t`, in any order.
///
/// Fills `out[order + 1][count][dim]`: all positions, then all first derivatives, and so on. `out_len` is at least
/// that length. A parameter a few rounding errors outside the domain is clamped; one further out is an error. At a
/// knot the derivatives are those of the span that starts there. An end that is a control point has its exact bits.
/// Allocates nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_curve_eval(
    curve: *const OsculantCurve,
    t: *const f64,
    count: usize,
    order: u32,
    out: *mut f64,
    out_len: usize,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract. The processor's instructions are checked.
    unsafe {
        if count != 1 || order != 0 || out_len < 3 || curve.is_null() || !curve.is_aligned() {
            return eval_curve(curve, t, count, order, out, out_len, error);
        }
        #[cfg(target_arch = "x86_64")]
        if (*curve).0.table().has_quiet_point() && suit_one_point(t, out, out_len) {
            return quiet_point(&*curve, &*t, &mut *out.cast(), error);
        }
        plain_point(&*curve, t, out, error, out_len)
    }
}

/// Whether each pointer is aligned and not NULL, and so by the contract valid; `out` for three numbers at least.
#[inline(always)]
fn suit_one_point(t: *const f64, out: *mut f64, out_len: usize) -> bool {
    let aligned = t.is_aligned() & out.is_aligned();
    let has_room = (3..=isize::MAX as usize / size_of::<f64>()).contains(&out_len);
    aligned && has_room && !t.is_null() && !out.is_null()
}

/// The shortest way to one point. The processor must have AVX-512, and `error` must be NULL or valid.
///
/// Catching a panic would take longer than the point. There is none to catch: no index in it depends on the input.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
unsafe extern "C" fn quiet_point(
    curve: &OsculantCurve,
    t: &f64,
    out: &mut [f64; 3],
    error: *mut OsculantError,
) -> OsculantStatus {
    let is_done = curve.0.table().try_quiet_point(curve.0.points(), *t, out);
    // SAFETY: `error` is NULL or valid, and the other pointers come from references.
    unsafe {
        if is_done { conclude(error, OSCULANT_OK, "") } else { plain_point(curve, t, out.as_mut_ptr(), error, 3) }
    }
}

/// The short way to one point, in the default mode. It explains nothing: what it cannot do, it leaves to the long way.
#[inline(never)]
unsafe extern "C" fn plain_point(
    curve: &OsculantCurve,
    t: *const f64,
    out: *mut f64,
    error: *mut OsculantError,
    out_len: usize,
) -> OsculantStatus {
    // Reading the mode waits for all that comes before it, but the checks after it run beside the sums.
    let mode = FloatMode::current();
    // SAFETY: the pointers are the host's, under the header's contract, and are checked before they are read.
    unsafe {
        if !(suit_one_point(t, out, out_len) && mode.is_default()) {
            return eval_curve(curve, t, 1, 0, out, out_len, error);
        }
        // The commonest curve cannot panic, so it does not pay for catching one.
        let out = &mut *out.cast::<[f64; 3]>();
        if curve.0.table().try_cubic_point(curve.0.points(), *t, out) {
            return conclude(error, OSCULANT_OK, "");
        }
        any_point(curve, &*t, out, error)
    }
}

/// The rest of [`plain_point`], for any curve. The mode must be the default one.
#[inline(never)]
unsafe extern "C" fn any_point(
    curve: &OsculantCurve,
    t: &f64,
    out: &mut [f64; 3],
    error: *mut OsculantError,
) -> OsculantStatus {
    let attempt = || curve.0.table().try_point(curve.0.points(), *t, 0, out);
    let is_done = catch_unwind(AssertUnwindSafe(attempt)).unwrap_or(false);
    // SAFETY: `error` is NULL or valid, and the other pointers come from references.
    unsafe {
        if is_done { conclude(error, OSCULANT_OK, "") } else { eval_curve(curve, t, 1, 0, out.as_mut_ptr(), 3, error) }
    }
}

/// The long way, apart so that the short way does not pay for its registers.
#[inline(never)]
unsafe extern "C" fn eval_curve(
    curve: *const OsculantCurve,
    t: *const f64,
    count: usize,
    order: u32,
    out: *mut f64,
    out_len: usize,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        guard(error, || {
            object("curve", curve)?.0.eval(array("t", t, count)?, order as usize, output("out", out, out_len)?)
        })
    }
}

/// Evaluates a surface and its derivatives up to the total `order` (0 to 40) at the parameters `uv[count][2]`.
///
/// Fills `out` with `(order + 1) * (order + 2) / 2` blocks of `[count][3]`: S, then Su, Sv, then Suu, Suv, Svv, and
/// so on. `out_len` is at least that length. Parameters, knots and corners are as in `osculant_curve_eval`.
/// Allocates nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_surface_eval(
    surface: *const OsculantSurface,
    uv: *const f64,
    count: usize,
    order: u32,
    out: *mut f64,
    out_len: usize,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        guard(error, || {
            let surface = &object("surface", surface)?.0;
            surface.eval(array("uv", uv.cast(), count)?, order as usize, output("out", out, out_len)?)
        })
    }
}

/// Evaluates a surface at every pair of the `count_u` parameters `u` and the `count_v` parameters `v`.
///
/// Fills `positions` and `normals`, each `[count_u][count_v][3]` and at least that, `out_len`, long; either may be
/// NULL. A normal is the unit vector along Su x Sv. Where that product vanishes, as on a collapsed edge, it is the
/// limit from inside; where the surface is only a line or a point, it is (0, 0, 0). Parameters, knots and corners are
/// as in `osculant_curve_eval`. Allocates nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_surface_grid(
    surface: *const OsculantSurface,
    u: *const f64,
    count_u: usize,
    v: *const f64,
    count_v: usize,
    positions: *mut f64,
    normals: *mut f64,
    out_len: usize,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        guard(error, || {
            let surface = &object("surface", surface)?.0;
            let optional = |name, out: *mut f64| (!out.is_null()).then(|| output(name, out, out_len)).transpose();
            let (u, v) = (array("u", u, count_u)?, array("v", v, count_v)?);
            surface.grid(u, v, optional("positions", positions)?, optional("normals", normals)?)
        })
    }
}
