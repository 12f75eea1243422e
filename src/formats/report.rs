//! What a reader says about a file: why it is refused, and where it had to be interpreted.

use std::borrow::Cow;
use std::collections::TryReserveError;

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

/// "row 'a'", "rows 'a', 'b'", or the first few "and 12 more".
pub(crate) fn listed(noun: &str, mut names: impl Iterator<Item = String>) -> String {
    const MOST_LISTED: usize = 10;
    let shown: Vec<String> = names
        .by_ref()
        .take(MOST_LISTED)
        .map(|name| quoted(name.as_bytes()))
        .collect();
    match (shown.len(), names.count()) {
        (0, _) => format!("no {noun}"),
        (1, _) => format!("{noun} {}", shown[0]),
        (_, 0) => format!("{noun}s {}", shown.join(", ")),
        (_, more) => format!("{noun}s {} and {more} more", shown.join(", ")),
    }
}

/// Each kind of warning once, with its first line.
#[derive(Debug, Default)]
pub(crate) struct Warnings(Vec<Warning>);

#[derive(Debug)]
struct Warning {
    text: Cow<'static, str>,
    line: u64,
    repeats: u64,
}

impl Warnings {
    pub(crate) fn note(&mut self, line: u64, text: impl Into<Cow<'static, str>>) {
        let text = text.into();
        match self.0.iter_mut().find(|warning| warning.text == text) {
            Some(warning) => warning.repeats += 1,
            None => self.0.push(Warning {
                text,
                line,
                repeats: 0,
            }),
        }
    }

    /// Takes in the warnings that come with a result.
    pub(crate) fn absorb<T>(&mut self, (result, more): (T, Warnings)) -> T {
        self.0.extend(more.0);
        result
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = String> {
        self.at("line")
    }

    /// Each warning with its place, whose `unit` is a line or a row.
    pub(crate) fn at(&self, unit: &str) -> impl Iterator<Item = String> {
        self.0.iter().map(
            move |Warning {
                      text,
                      line,
                      repeats,
                  }| match repeats {
                0 => format!("{unit} {line}: {text}"),
                _ => format!("{unit} {line}: {text} (and {repeats} more like it)"),
            },
        )
    }
}
