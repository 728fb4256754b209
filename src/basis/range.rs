//! The values that shape parameters may take.

use std::fmt;

use crate::error::{Error, Result, ensure};

/// The values that one shape parameter may take.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ParamRange {
    /// The lower bound.
    pub low: f64,
    /// The upper bound, which is always allowed.
    pub high: f64,
    /// Where a slider should start: `low`, or an allowed value just above it if the bound is open.
    pub lowest: f64,
    /// Whether `low` itself is not allowed.
    pub low_is_open: bool,
    /// Whether only whole numbers are allowed.
    pub is_whole: bool,
}

impl ParamRange {
    pub(super) fn closed(low: f64, high: f64) -> Self {
        Self { low, high, lowest: low, low_is_open: false, is_whole: false }
    }

    pub(super) fn positive(lowest: f64, high: f64) -> Self {
        Self { lowest, low_is_open: true, ..Self::closed(0.0, high) }
    }

    pub(super) fn whole(low: f64, high: f64) -> Self {
        Self { is_whole: true, ..Self::closed(low, high) }
    }

    /// Refuses a value of `params[index]` that is not allowed. `owner` says whose range this is.
    pub(super) fn check(&self, index: usize, value: f64, owner: impl fmt::Display) -> Result<()> {
        let above = if self.low_is_open { value > self.low } else { value >= self.low };
        ensure!(above && value <= self.high, "params[{index}] = {value} is outside {self} for {owner}");
        ensure!(
            !self.is_whole || value.fract() == 0.0,
            "params[{index}] = {value} is not a whole number in {self} for {owner}"
        );
        Ok(())
    }
}

impl fmt::Display for ParamRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}, {}]", if self.low_is_open { '(' } else { '[' }, self.low, self.high)
    }
}

/// Refuses a degree outside `2..=highest`. `name` is the family's, with its article.
pub(super) fn check_degree(name: &str, degree: usize, highest: usize) -> Result<()> {
    ensure!(degree >= 2, "degree = {degree} is outside [2, {highest}] for {name} basis");
    ensure!(degree <= highest, LimitExceeded: "degree = {degree} is outside [2, {highest}] for {name} basis");
    Ok(())
}

/// Refuses `params` unless it holds one value in each of `ranges`.
pub(super) fn check_params(name: &str, degree: usize, params: &[f64], ranges: &[ParamRange]) -> Result<()> {
    let owner = format_args!("{name} basis of degree {degree}");
    ensure!(params.len() == ranges.len(), "param_count = {} but {owner} has {} parameters", params.len(), ranges.len());
    params.iter().zip(ranges).enumerate().try_for_each(|(index, (&value, range))| range.check(index, value, owner))
}

/// `ranges[index]`, or an error that says how many there are.
pub(crate) fn range_at(ranges: &[ParamRange], index: usize) -> Result<ParamRange> {
    ranges.get(index).copied().ok_or_else(|| no_such_param(index, ranges.len()))
}

pub(super) fn no_such_param(index: usize, count: usize) -> Error {
    Error::InvalidArgument(format!("index = {index} but the basis has {count} shape parameters"))
}
