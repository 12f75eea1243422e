//! The caller's functions for the log and for progress.

use super::{Handle, change};
use crate::base::context::{Observer, Unobserved};
use crate::ffi::floating_point::as_host;
use crate::ffi::status::ShortText;
use std::ffi::{c_char, c_void};
use std::hint::black_box;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// Takes one line of the log, without a newline.
///
/// Every callback runs on the thread that called mcflow_model_solve, and gets the `user` pointer
/// that was set with it. Its other arguments last until it returns. It must return, not longjmp or
/// throw. It may call mcflow on other data.
pub type LogFunction = Option<unsafe extern "C" fn(user: *mut c_void, line: *const c_char)>;

/// Takes the name of the current phase and the seconds since the solve began. It is called at the
/// start and then about every 10 ms. Returning other than 0 ends the solve with MCFLOW_STOPPED.
pub type ProgressFunction =
    Option<unsafe extern "C" fn(user: *mut c_void, phase: *const c_char, seconds: f64) -> i32>;

/// Sends the log to `log` instead of standard error, and makes verbose=on the model's default. NULL
/// undoes both.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_set_log(
    model: *mut Handle,
    log: LogFunction,
    user: *mut c_void,
) -> i32 {
    unsafe {
        change(model, |state| {
            state.callbacks.log = (log, user);
            Ok(())
        })
    }
}

/// Sets the function that is told of each solve's progress, and may cancel it. NULL removes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_set_progress(
    model: *mut Handle,
    progress: ProgressFunction,
    user: *mut c_void,
) -> i32 {
    unsafe {
        change(model, |state| {
            state.callbacks.progress = (progress, user);
            Ok(())
        })
    }
}

/// Each function with its user pointer.
#[derive(Clone, Copy, Default)]
pub(super) struct Callbacks {
    log: (LogFunction, *mut c_void),
    progress: (ProgressFunction, *mut c_void),
}

impl Callbacks {
    pub(super) fn logs(&self) -> bool {
        self.log.0.is_some()
    }

    pub(super) fn observer(self, abandoned: &AtomicBool) -> impl Observer {
        Following {
            callbacks: self,
            abandoned,
        }
    }
}

/// Once the model is freed, so may be the user's data, and no callback runs again.
struct Following<'a> {
    callbacks: Callbacks,
    abandoned: &'a AtomicBool,
}

impl Following<'_> {
    fn is_abandoned(&self) -> bool {
        self.abandoned.load(Ordering::Relaxed)
    }
}

impl Observer for Following<'_> {
    fn log(&mut self, line: &str) {
        match self.callbacks.log {
            _ if self.is_abandoned() => {}
            // SAFETY: the caller set the function, and the text outlives the call.
            (Some(log), user) => as_host(|| unsafe { log(user, ShortText::of(line).as_ptr()) }),
            (None, _) => Unobserved.log(line),
        }
    }

    fn progress(&mut self, phase: &'static str, elapsed: Duration) -> ControlFlow<()> {
        let (progress, user) = self.callbacks.progress;
        // The division must not sink into the host's environment, where it could trap.
        let (phase, seconds) = (ShortText::of(phase), black_box(elapsed.as_secs_f64()));
        // SAFETY: as in `log`.
        let cancels = |progress: unsafe extern "C" fn(_, _, _) -> i32| unsafe {
            as_host(|| progress(user, phase.as_ptr(), seconds)) != 0
        };
        if self.is_abandoned() || progress.is_some_and(cancels) || self.is_abandoned() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}
