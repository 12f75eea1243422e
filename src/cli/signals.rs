//! Ctrl-C and other requests to end.
//!
//! The handler itself ends the process, so it acts at once in every phase, even in a blocked read.
//! It touches only atomics, and calls only functions that POSIX lists as async-signal-safe.

use crate::cli::failure::Exit;
use crate::cli::progress;
use crate::formats::dimacs::write_solution::STOPPED;
use libc::{c_char, c_int};
use std::ffi::CString;
use std::fs::File;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering::SeqCst};
use std::{io, ptr};

static OWES_STATUS: AtomicBool = AtomicBool::new(false);
static STREAMING: AtomicBool = AtomicBool::new(false);
static FINISHED: AtomicBool = AtomicBool::new(false);
/// Null, or a C string that is never freed.
static TEMPORARY: AtomicPtr<c_char> = AtomicPtr::new(ptr::null_mut());

/// With `owes_status`, Ctrl-C prints `s stopped` unless the answer has begun.
pub(crate) fn install(owes_status: bool) {
    OWES_STATUS.store(owes_status, SeqCst);
    let handler = handle as extern "C" fn(c_int) as libc::sighandler_t;
    // SAFETY: the handler is async-signal-safe.
    unsafe {
        // A signal that was inherited as ignored stays so, as in a background job or under nohup.
        for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
            if libc::signal(signal, handler) == libc::SIG_IGN {
                libc::signal(signal, libc::SIG_IGN);
            }
        }
        // Passing a limit on file size then fails the write, as a full disk does.
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
}

/// From now on, some of the output may have been seen.
pub(crate) fn begin_streaming() {
    STREAMING.store(true, SeqCst);
}

/// The output is whole, so Ctrl-C comes too late.
pub(crate) fn finish() {
    FINISHED.store(true, SeqCst);
}

/// Creates a file that a signal removes. Its name must be this process's own.
pub(crate) fn create_temporary(path: &Path) -> io::Result<File> {
    TEMPORARY.store(
        CString::new(path.as_os_str().as_bytes())?.into_raw(),
        SeqCst,
    );
    File::create_new(path)
}

extern "C" fn handle(signal: c_int) {
    if signal == libc::SIGINT && FINISHED.load(SeqCst) {
        return;
    }
    let temporary = TEMPORARY.load(SeqCst);
    // SAFETY: `temporary` is null or a live C string, and each write is of one whole `str`.
    unsafe {
        let write = |file, text: &str| libc::write(file, text.as_ptr().cast(), text.len());
        if !temporary.is_null() {
            libc::unlink(temporary);
        }
        if progress::is_shown() {
            write(libc::STDERR_FILENO, progress::ERASER);
        }
        if signal != libc::SIGINT {
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
            return;
        }
        if STREAMING.load(SeqCst) {
            write(
                libc::STDERR_FILENO,
                "mcflow: interrupted; the output is not whole\n",
            );
        } else if OWES_STATUS.load(SeqCst) {
            write(libc::STDOUT_FILENO, STOPPED);
        }
        libc::_exit(Exit::Stopped as c_int);
    }
}
