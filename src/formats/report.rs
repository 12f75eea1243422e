//! What a reader says about a file: why it is refused, and where it had to be interpreted.

use std::collections::TryReserveError;
use std::fmt;

/// Why a file could not be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file breaks the rules of its format.
    #[error("line {line}: {cause}")]
    Malformed {
        /// The line at fault, counted from 1.
        line: u64,
        /// What is wrong there, in words.
        cause: String,
    },
    /// An allocation failed.
    #[error("out of memory")]
    Memory,
    /// The source failed.
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

impl From<TryReserveError> for Error {
    fn from(_: TryReserveError) -> Self {
        Error::Memory
    }
}

pub(crate) type Result<T = ()> = std::result::Result<T, Error>;

macro_rules! malformed {
    ($line:expr, $($cause:tt)*) => {
        $crate::formats::Error::Malformed { line: $line, cause: format!($($cause)*) }
    };
}
pub(crate) use malformed;

/// A field as a message shows it: short, and without control characters.
pub(crate) fn quoted(field: &[u8]) -> String {
    const MOST_SHOWN: usize = 48;
    let shown = String::from_utf8_lossy(&field[..field.len().min(MOST_SHOWN)]);
    let more = if field.len() > MOST_SHOWN { "..." } else { "" };
    format!("'{}{more}'", shown.escape_debug())
}

/// Each kind of warning once, with its first line.
#[derive(Debug, Default)]
pub(crate) struct Warnings(Vec<Warning>);

#[derive(Debug)]
struct Warning {
    text: &'static str,
    line: u64,
    repeats: u64,
}

impl Warnings {
    pub(crate) fn note(&mut self, line: u64, text: &'static str) {
        match self.0.iter_mut().find(|warning| warning.text == text) {
            Some(warning) => warning.repeats += 1,
            None => self.0.push(Warning {
                text,
                line,
                repeats: 0,
            }),
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = impl fmt::Display> {
        self.0.iter()
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "line {}: {}", self.line, self.text)?;
        match self.repeats {
            0 => Ok(()),
            repeats => write!(formatter, " (and {repeats} more like it)"),
        }
    }
}
