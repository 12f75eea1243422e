//! SIGINT, SIGTERM and SIGHUP.

use libc::{c_char, c_int};
use std::ffi::CString;
use std::fs::File;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::atomic::{AtomicPtr, Ordering::SeqCst};
use std::{io, ptr};

/// Null, or a C string that is never freed.
static TEMPORARY: AtomicPtr<c_char> = AtomicPtr::new(ptr::null_mut());

pub(crate) fn install() {
    let handler = handle as extern "C" fn(c_int) as libc::sighandler_t;
    // SAFETY: the handler is async-signal-safe.
    unsafe {
        // A signal that was inherited as ignored stays so, as in a background job or under nohup.
        for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
            if libc::signal(signal, libc::SIG_IGN) != libc::SIG_IGN {
                libc::signal(signal, handler);
            }
        }
        // Passing a limit on file size then fails the write, as a full disk does.
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
}

/// Creates a file that a signal removes. Its name must be this process's own.
pub(crate) fn create_temporary(path: &Path) -> io::Result<File> {
    TEMPORARY.store(
        CString::new(path.as_os_str().as_bytes())?.into_raw(),
        SeqCst,
    );
    File::create_new(path)
}

pub(super) fn remove_temporary() {
    let temporary = TEMPORARY.load(SeqCst);
    if !temporary.is_null() {
        // SAFETY: it is a live C string.
        unsafe { libc::unlink(temporary) };
    }
}

extern "C" fn handle(signal: c_int) {
    if signal == libc::SIGINT {
        return super::interrupt();
    }
    super::clean_up();
    // SAFETY: both functions are async-signal-safe.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}
