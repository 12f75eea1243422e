//! Statuses, the calling thread's message, and the panic guard.

use super::floating_point;
use crate::base::error::Error;
use crate::problem::outcome::Witness;
use std::cell::{Cell, RefCell};
use std::ffi::c_char;
use std::fmt::{self, Write};
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::sync::OnceLock;

/// A solve found an optimum, or another call succeeded.
pub const MCFLOW_OPTIMAL: i32 = 0;
/// No flow meets the supplies and bounds. A problem that also has a negative cycle gets this status.
pub const MCFLOW_INFEASIBLE: i32 = 1;
/// The objective has no limit: a cycle of unlimited arcs has negative cost (positive under
/// maximize=on), or in a maximum flow a path of unlimited arcs joins the source to the sink.
pub const MCFLOW_UNBOUNDED: i32 = 2;
/// The time limit passed, or a callback cancelled the solve.
pub const MCFLOW_STOPPED: i32 = 3;
/// One of the mcflow_check functions found a fault in an answer.
pub const MCFLOW_REJECTED: i32 = 4;
/// An argument is missing or out of range, or the call does not suit the model's state.
pub const MCFLOW_ERROR_ARGUMENT: i32 = -1;
/// An option is unknown, is out of range, or does not apply to the algorithm.
pub const MCFLOW_ERROR_OPTION: i32 = -2;
/// An output that was asked for does not fit its type, or a number passes a stated limit.
pub const MCFLOW_ERROR_OVERFLOW: i32 = -3;
/// An allocation failed. All that the call had allocated is freed.
pub const MCFLOW_ERROR_MEMORY: i32 = -4;
/// A fault in mcflow itself.
pub const MCFLOW_ERROR_INTERNAL: i32 = -5;

/// Explains the last status other than 0 that a call on this thread returned, for example
/// "arc 17: head 0 is outside 1..50". A solve that finds an optimum makes it empty.
///
/// The text is never NULL. It belongs to the thread, and lasts until its next call of mcflow.
#[unsafe(no_mangle)]
pub extern "C" fn mcflow_last_error() -> *const c_char {
    MESSAGE.with_borrow(ShortText::as_ptr)
}

/// A C string in place, so that reporting a failed allocation needs none.
pub(super) struct ShortText {
    bytes: [u8; 1024],
    length: usize,
}

impl ShortText {
    const EMPTY: Self = ShortText {
        bytes: [0; 1024],
        length: 0,
    };

    pub(super) fn of(text: &str) -> Self {
        let mut short = Self::EMPTY;
        short.set(text);
        short
    }

    /// A text too long for the buffer loses its end.
    fn set(&mut self, text: impl fmt::Display) {
        self.length = 0;
        let _ = write!(self, "{text}");
        self.bytes[self.length] = 0;
    }

    pub(super) fn as_ptr(&self) -> *const c_char {
        self.bytes.as_ptr().cast()
    }
}

impl Write for ShortText {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for letter in text.chars() {
            let end = self.length + letter.len_utf8();
            if end >= self.bytes.len() {
                return Err(fmt::Error);
            }
            letter.encode_utf8(&mut self.bytes[self.length..end]);
            self.length = end;
        }
        Ok(())
    }
}

thread_local! {
    static MESSAGE: RefCell<ShortText> = const { RefCell::new(ShortText::EMPTY) };
    static GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Sets this thread's message, and gives the status back.
pub(super) fn explained(status: i32, message: impl fmt::Display) -> i32 {
    MESSAGE.with_borrow_mut(|text| text.set(message));
    status
}

pub(super) fn optimal() -> i32 {
    explained(MCFLOW_OPTIMAL, "")
}

pub(super) fn infeasible(cut: &Witness) -> i32 {
    explained(MCFLOW_INFEASIBLE, &cut.message)
}

pub(super) fn unbounded(cycle: &Witness) -> i32 {
    explained(MCFLOW_UNBOUNDED, &cycle.message)
}

pub(super) fn stopped() -> i32 {
    explained(
        MCFLOW_STOPPED,
        "stopped: the time limit passed or the solve was cancelled",
    )
}

pub(super) fn failed(error: &Error) -> i32 {
    let status = match error {
        Error::Argument(_) => MCFLOW_ERROR_ARGUMENT,
        Error::Option(_) => MCFLOW_ERROR_OPTION,
        Error::Overflow(_) => MCFLOW_ERROR_OVERFLOW,
        Error::Memory => MCFLOW_ERROR_MEMORY,
        Error::Internal(_) => MCFLOW_ERROR_INTERNAL,
    };
    // In a file or a matrix such a cost forbids the arc, so a caller may well try it here.
    let advice = match error {
        Error::Argument(cause) if cause.ends_with("cost inf is not finite") => {
            "; to close an arc, give it an upper bound of 0 and a finite cost"
        }
        _ => "",
    };
    explained(status, format_args!("{error}{advice}"))
}

/// Runs the body of an export, and turns an error or a panic into a status and a message.
pub(crate) fn guard(body: impl FnOnce() -> Result<i32, Error>) -> i32 {
    floating_point::as_library(|| caught(body)).unwrap_or_else(|error| failed(&error))
}

/// Turns a panic into an error, in silence.
pub(crate) fn caught<R>(body: impl FnOnce() -> Result<R, Error>) -> Result<R, Error> {
    silence_guarded_panics();
    let outer = GUARDED.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(body));
    GUARDED.set(outer);
    result.unwrap_or_else(|payload| {
        let cause = (payload.downcast_ref::<String>().map(String::as_str))
            .or_else(|| payload.downcast_ref::<&str>().copied());
        Err(Error::Internal(cause.unwrap_or("a panic").into()))
    })
}

/// Rust prints a panic before it unwinds, and only a hook prevents that. Other Rust code in the
/// process may share the hook, so every panic outside a guard or one of our worker threads goes on
/// to the hook that was there.
fn silence_guarded_panics() {
    type Hook = Box<dyn Fn(&PanicHookInfo<'_>) + Send + Sync>;
    static PREVIOUS: OnceLock<Hook> = OnceLock::new();
    // The hook cannot be changed by a thread that is unwinding.
    if PREVIOUS.get().is_some() || std::thread::panicking() {
        return;
    }
    PREVIOUS.get_or_init(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(|info| {
            if !GUARDED.get() && std::thread::current().name() != Some("mcflow") {
                PREVIOUS.wait()(info);
            }
        }));
        previous
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::ffi::CStr;
    use std::process::Command;

    fn message() -> String {
        // SAFETY: the message is a C string that lasts until this thread's next call.
        let text = unsafe { CStr::from_ptr(mcflow_last_error()) };
        text.to_str().unwrap().into()
    }

    #[test]
    fn a_panic_becomes_a_status() {
        let arc = 7;
        assert_eq!(guard(|| panic!("lost arc {arc}")), MCFLOW_ERROR_INTERNAL);
        assert_eq!(message(), "internal error: lost arc 7");
        assert!(panic::catch_unwind(|| panic!("the host's own panic")).is_err());
    }

    #[test]
    fn only_panics_outside_the_guard_are_printed() {
        let child = Command::new(std::env::current_exe().unwrap())
            .args([
                "--nocapture",
                "ffi::status::tests::a_panic_becomes_a_status",
            ])
            .output()
            .unwrap();
        let printed = String::from_utf8_lossy(&child.stderr);
        assert!(child.status.success(), "{printed}");
        assert!(!printed.contains("lost arc"), "{printed}");
        assert!(printed.contains("the host's own panic"), "{printed}");
    }

    #[test]
    fn a_long_message_is_cut_between_letters() {
        explained(MCFLOW_ERROR_OPTION, "é".repeat(5000));
        assert_eq!(message(), "é".repeat(511));
    }
}
