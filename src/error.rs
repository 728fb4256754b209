//! What can go wrong.

/// Why a call gave no result. A message names the argument, its value and what was allowed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is not valid.
    #[error("{0}")]
    InvalidArgument(String),
    /// An output slice is too short.
    #[error("{0}")]
    BufferTooSmall(String),
    /// The input is valid, but past one of the library's limits.
    #[error("{0}")]
    LimitExceeded(String),
    /// Memory ran out.
    #[error("out of memory")]
    OutOfMemory,
    /// The progress callback asked to stop.
    #[error("cancelled by the progress callback")]
    Cancelled,
}

/// The result of a call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// Says which argument the message is about: `params[1] ...` becomes `u.params[1] ...`.
    pub(crate) fn within(mut self, argument: impl std::fmt::Display) -> Self {
        if let Self::InvalidArgument(text) | Self::BufferTooSmall(text) | Self::LimitExceeded(text) = &mut self {
            *text = format!("{argument}.{text}");
        }
        self
    }
}

impl From<std::collections::TryReserveError> for Error {
    fn from(_: std::collections::TryReserveError) -> Self {
        Self::OutOfMemory
    }
}

/// Returns an error, by default [`Error::InvalidArgument`], unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $kind:ident: $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::Error::$kind(format!($($message)+)));
        }
    };
    ($condition:expr, $($message:tt)+) => {
        $crate::error::ensure!($condition, InvalidArgument: $($message)+)
    };
}
pub(crate) use ensure;

/// Copies a caller's array. Unlike `to_vec`, it does not abort the host when memory runs out.
pub(crate) fn try_copy<T: Copy>(values: &[T]) -> Result<Vec<T>> {
    let mut copy = Vec::new();
    copy.try_reserve_exact(values.len())?;
    copy.extend_from_slice(values);
    Ok(copy)
}

/// `count` copies of a value. Unlike `vec!`, it does not abort the host when memory runs out.
pub(crate) fn try_filled<T: Clone>(value: T, count: usize) -> Result<Vec<T>> {
    let mut values = Vec::new();
    values.try_reserve_exact(count)?;
    values.resize(count, value);
    Ok(values)
}

/// Collects the values, up to the first error. Unlike `collect`, it does not abort the host when memory runs out.
#[inline]
pub(crate) fn try_collect<T>(values: impl ExactSizeIterator<Item = Result<T>>) -> Result<Vec<T>> {
    let mut collected = Vec::new();
    collected.try_reserve_exact(values.len())?;
    for value in values {
        collected.push(value?);
    }
    Ok(collected)
}
