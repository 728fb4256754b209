//! The largest input the library takes.

use crate::error::{Result, ensure};

/// The highest degree, after lowering to Bernstein form.
pub(crate) const MAX_DEGREE: usize = 32;
/// The highest derivative that can be evaluated: past the highest degree, yet within a small stack.
pub(crate) const MAX_ORDER: usize = 40;
/// The most control points in one piece.
pub(crate) const MAX_POINTS: usize = 10_000_000;
/// The most pieces in one call.
pub(crate) const MAX_PIECES: usize = 10_000_000;
/// The most sides of a hole, points to fit, and control points of a piece to simplify.
pub(crate) const MAX_SIDES: usize = 256;
pub(crate) const MAX_FITTED: usize = 100_000;
pub(crate) const MAX_SIMPLIFIED: usize = 1_000_000;
/// The largest coordinate, weight or knot: curvatures take fourth powers of lengths, which must stay finite.
pub(crate) const MAX_MAGNITUDE: f64 = 1e60;
/// A parameter this far outside the domain, relative to the larger of its ends, is taken for that end.
pub(crate) const DOMAIN_SLACK: f64 = 8.0 * f64::EPSILON;

/// Refuses numbers that are not finite, or too large to compute with.
pub(crate) fn check_numbers(name: &str, values: &[f64]) -> Result<()> {
    for (index, value) in values.iter().enumerate() {
        ensure!(value.is_finite(), "{name}[{index}] = {value} is not finite");
        ensure!(
            value.abs() <= MAX_MAGNITUDE,
            LimitExceeded: "{name}[{index}] = {value:e} is past the limit of {MAX_MAGNITUDE:e} in magnitude"
        );
    }
    Ok(())
}

/// Refuses a distance that is negative or not finite.
#[inline]
pub(crate) fn check_tolerance(name: &str, value: f64) -> Result<()> {
    ensure!(value.is_finite(), "{name} = {value} is not finite");
    ensure!(value >= 0.0, "{name} = {value} is negative");
    Ok(())
}

/// Refuses a tolerance that no result could be shown to keep, where points are rounded by this much.
pub(crate) fn check_reachable(tolerance: f64, rounding: f64) -> Result<()> {
    check_tolerance("tolerance", tolerance)?;
    let least = 1e3 * rounding;
    ensure!(
        tolerance > least,
        "tolerance = {tolerance:e} must be above {least:e}, or rounding would decide the result"
    );
    Ok(())
}

pub(crate) fn check_piece_count(count: usize) -> Result<()> {
    ensure!(count <= MAX_PIECES, LimitExceeded: "count = {count} is past the limit of {MAX_PIECES} pieces");
    Ok(())
}

/// Refuses scale factors that are out of range. Further out one side's handle is lost in the other's rounding.
pub(crate) fn check_beta(beta: &[f64]) -> Result<()> {
    const LARGEST: f64 = 1e12;
    for (order, value) in (1..).zip(beta) {
        let (low, words) = if order == 1 { (1.0 / LARGEST, "1 / ") } else { (-LARGEST, "-") };
        ensure!(
            (low..=LARGEST).contains(value),
            "beta{order} = {value:?} is outside [{words}{LARGEST:e}, {LARGEST:e}]"
        );
    }
    Ok(())
}
