//! A basis on its own: its functions, and the ranges of its shape parameters.

use super::arguments::{array, check_pointer, object, put};
use super::geometry::OsculantBasis;
use super::status::{OsculantError, OsculantStatus, guard};
use crate::basis::range_at;

/// The values that one shape parameter may take.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct OsculantParamRange {
    /// The lower bound.
    pub low: f64,
    /// The upper bound, which is always allowed.
    pub high: f64,
    /// Where a slider should start: `low`, or an allowed value just above it if the bound is open.
    pub lowest: f64,
    /// 1 if `low` itself is not allowed, else 0.
    pub low_is_open: u32,
    /// 1 if only whole numbers are allowed, else 0.
    pub is_whole: u32,
}

/// Gives the values that shape parameter `index` may take while the basis's other parameters stay as they are.
/// With `param_count` 0 it gives the widest range for the family and degree, from which to choose first values.
/// The two differ only for the adjustable family's k and s. Knots are not shape parameters.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_basis_param_range(
    basis: *const OsculantBasis,
    index: usize,
    out: *mut OsculantParamRange,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract.
    unsafe {
        guard(error, || {
            let basis = object("basis", basis)?;
            let range = if basis.param_count == 0 {
                let ranges = basis.family().and_then(|family| family.param_ranges(basis.degree as usize));
                range_at(&ranges.map_err(|error| error.within("basis"))?, index)?
            } else {
                basis.read("basis", 0)?.param_range(index)?
            };
            let range = OsculantParamRange {
                low: range.low,
                high: range.high,
                lowest: range.lowest,
                low_is_open: range.low_is_open.into(),
                is_whole: range.is_whole.into(),
            };
            put("out", out, range)
        })
    }
}

/// Evaluates, at each of `count` parameters `t`, the `degree + 1` basis functions that can be other than zero
/// there, and their derivatives up to `order`. `out` is `[order + 1][count][degree + 1]`. `first` is NULL, or gets
/// for each `t` the index of the first of those functions, which is 0 for all but B-splines.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn osculant_basis_eval(
    basis: *const OsculantBasis,
    t: *const f64,
    count: usize,
    order: u32,
    out: *mut f64,
    out_len: usize,
    first: *mut usize,
    error: *mut OsculantError,
) -> OsculantStatus {
    // SAFETY: the pointers are the host's, under the header's contract. The outputs may not be initialised, so
    // they are zeroed before a reference to them is made, once nothing can fail.
    unsafe {
        guard(error, || {
            let (basis, t) = (object("basis", basis)?.read("basis", 0)?, array("t", t, count)?);
            let needed = basis.check_eval(t, order as usize, out_len)?;
            if count == 0 {
                return Ok(());
            }
            check_pointer("out", out, needed)?;
            let first = (!first.is_null()).then(|| check_pointer("first", first, count).map(|()| zeroed(first, count)));
            let first = first.transpose()?;
            basis.eval(t, order as usize, zeroed(out, needed), first)
        })
    }
}

/// Clears an output array of plain numbers, and lends it.
unsafe fn zeroed<'a, T>(pointer: *mut T, count: usize) -> &'a mut [T] {
    // SAFETY: the caller has checked the pointer, so by the contract it is valid for `count` values.
    unsafe {
        pointer.write_bytes(0, count);
        std::slice::from_raw_parts_mut(pointer, count)
    }
}
