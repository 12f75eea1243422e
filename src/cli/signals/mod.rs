//! Ctrl-C and other requests to end.
//!
//! The handler itself ends the process, so it acts at once in every phase, even in a blocked read.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

pub(crate) use system::{create_temporary, install};

use crate::cli::failure::Exit;
use crate::cli::progress;
use crate::formats::dimacs::write_solution::STOPPED;
use libc::c_int;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

const OUTPUT: c_int = 1;
const ERRORS: c_int = 2;

static OWES_STATUS: AtomicBool = AtomicBool::new(false);
static STREAMING: AtomicBool = AtomicBool::new(false);
static FINISHED: AtomicBool = AtomicBool::new(false);

/// While this is set, Ctrl-C prints `s stopped` unless the answer has begun.
pub(crate) fn owe_status(owes_status: bool) {
    OWES_STATUS.store(owes_status, SeqCst);
}

/// From now on, some of the output may have been seen.
pub(crate) fn begin_streaming() {
    STREAMING.store(true, SeqCst);
}

/// The output is whole, so Ctrl-C comes too late.
pub(crate) fn finish() {
    FINISHED.store(true, SeqCst);
}

/// Answers Ctrl-C. Like the functions below, it touches only atomics, and calls only functions that
/// POSIX lists as async-signal-safe.
fn interrupt() {
    if FINISHED.load(SeqCst) {
        return;
    }
    clean_up();
    if STREAMING.load(SeqCst) {
        write(ERRORS, "mcflow: interrupted; the output is not whole\n");
    } else if OWES_STATUS.load(SeqCst) {
        write(OUTPUT, STOPPED);
    }
    // SAFETY: it may be called at any time.
    unsafe { libc::_exit(Exit::Stopped as c_int) }
}

fn clean_up() {
    system::remove_temporary();
    if progress::is_shown() {
        write(ERRORS, progress::ERASER);
    }
}

fn write(file: c_int, text: &str) {
    // SAFETY: it reads just the bytes of `text`.
    unsafe { libc::write(file, text.as_ptr().cast(), text.len() as _) };
}
