//! How the program ends, and what it says on standard error.

use std::fmt::Display;
use std::io::{self, Write};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Exit {
    Success = 0,
    Failure = 1,
    Usage = 2,
    Infeasible = 3,
    Unbounded = 4,
    Stopped = 5,
}

#[derive(Debug)]
pub(crate) struct Failure {
    pub(crate) exit: Exit,
    /// Empty if there is nothing to say.
    pub(crate) message: String,
}

pub(crate) type Result<T = ()> = std::result::Result<T, Failure>;

impl Failure {
    /// A failure that concerns the file with this name.
    pub(crate) fn at(name: &str, cause: impl Display) -> Self {
        Failure {
            exit: Exit::Failure,
            message: format!("{name}: {cause}"),
        }
    }

    /// A failed write. A reader that has seen enough, such as `head`, needs no message.
    pub(crate) fn of_output(name: &str, error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure {
                exit: Exit::Failure,
                message: String::new(),
            },
            _ => Failure::at(name, error),
        }
    }

    pub(crate) fn usage(cause: impl Display) -> Self {
        Failure {
            exit: Exit::Usage,
            message: cause.to_string(),
        }
    }

    /// An error of the library's about the problem in the file with this name.
    pub(crate) fn of_library(name: &str, error: crate::Error) -> Self {
        match error {
            crate::Error::Option(cause) => Failure::usage(cause),
            _ => Failure::at(name, error),
        }
    }
}

pub(crate) fn tell(message: impl Display) {
    write_error(&format!("mcflow: {message}\n"));
}

/// Unlike `eprint!`, this does not panic when standard error is closed.
pub(crate) fn write_error(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
