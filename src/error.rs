//! What can go wrong.

/// Why a call gave no result. A message names the argument, its value and what was allowed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// An argument is not valid.
    InvalidArgument(String),
    /// An output slice is too short.
    BufferTooSmall(String),
    /// The input is valid, but past one of the library's limits.
    LimitExceeded(String),
    /// Memory ran out, within [`catch_out_of_memory`](crate::catch_out_of_memory).
    OutOfMemory,
    /// The progress callback asked to stop.
    Cancelled,
}

impl std::fmt::Display for Error {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::InvalidArgument(text) | Self::BufferTooSmall(text) | Self::LimitExceeded(text) => {
                formatter.write_str(&with_short_numbers(text))
            }
            Self::OutOfMemory => formatter.write_str("out of memory"),
            Self::Cancelled => formatter.write_str("cancelled by the progress callback"),
        }
    }
}

impl std::error::Error for Error {}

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

/// Gives an exponent to each number whose digits, up to 300 of them, would crowd the cause out of a message.
fn with_short_numbers(message: &str) -> String {
    const LONGEST: usize = 24;
    let is_in_number = |c: char| c.is_ascii_digit() || c == '.';
    let shortened = |part: &str| {
        let (digits, rest) = part.split_at(part.find(|c| !is_in_number(c)).unwrap_or(part.len()));
        match digits.parse::<f64>() {
            Ok(number) if digits.len() > LONGEST => format!("{number:e}{rest}"),
            _ => part.to_owned(),
        }
    };
    message.split_inclusive(|c| !is_in_number(c)).map(shortened).collect()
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
