//! Why a call fails, and why a solve ends early.

/// A failed call. Messages name the place and the cause in the caller's numbering.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The problem or another argument is malformed.
    #[error("{0}")]
    Argument(String),
    /// An option is unknown, out of range, or does not apply to the algorithm.
    #[error("{0}")]
    Option(String),
    /// A number passes the limit that the message names.
    #[error("{0}")]
    Overflow(String),
    /// An allocation failed.
    #[error("out of memory")]
    Memory,
    /// A fault in mcflow itself.
    #[error("internal error: {0}")]
    Internal(String),
}

/// An early end of a solve. It is small, since inner loops pass it up with `?`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    /// The time limit passed or the caller cancelled.
    Stopped,
    /// An attempt has used up its work. `Context::within` catches it.
    OverBudget,
    /// Another thread has finished first. `threads::race` catches it.
    Outrun,
    OutOfMemory,
    /// A price or an excess would leave its type. The driver tries again at the next width.
    TooNarrow,
    /// An invariant is broken.
    Fault(&'static str),
}

impl From<Halt> for Error {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::OutOfMemory => Error::Memory,
            Halt::TooNarrow => Error::Overflow("the potentials need more than 128 bits".into()),
            Halt::Fault(cause) => Error::Internal(cause.into()),
            Halt::Stopped | Halt::OverBudget | Halt::Outrun => {
                Error::Internal("stopped outside a solve".into())
            }
        }
    }
}
