//! Running a solve while other threads go on, and stopping it on Ctrl-C.

use crate::errors::raised;
use mcflow::{Error, Observer, Options};
use pyo3::prelude::*;
use std::ops::ControlFlow;
use std::time::Duration;

/// Each look at the signals takes the lock, and may wait 5 ms for a busy thread to give it up.
const BETWEEN_LOOKS: Duration = Duration::from_millis(100);

/// The options' names and values.
pub(crate) type Settings = Vec<(String, String)>;

pub(crate) fn options(settings: &Settings) -> PyResult<Options> {
    let mut options = Options::default();
    for (name, value) in settings {
        options.set(name, value).map_err(raised)?;
    }
    Ok(options)
}

#[derive(Default)]
struct Watcher {
    last_look: Duration,
    /// What a signal handler or the log raised.
    exception: Option<PyErr>,
}

impl Observer for Watcher {
    /// A notebook shows `sys.stderr`, and not the process's own.
    fn log(&mut self, line: &str) {
        let written = Python::attach(|py| {
            let stream = py.import("sys")?.getattr("stderr")?;
            if !stream.is_none() {
                stream.call_method1("write", (format!("mcflow: {line}\n"),))?;
            }
            Ok(())
        });
        self.exception = self.exception.take().or(written.err());
    }

    fn progress(&mut self, _: &'static str, elapsed: Duration) -> ControlFlow<()> {
        if self.exception.is_none() && elapsed.abs_diff(self.last_look) >= BETWEEN_LOOKS {
            self.last_look = elapsed;
            self.exception = Python::attach(|py| py.check_signals()).err();
        }
        match self.exception {
            Some(_) => ControlFlow::Break(()),
            None => ControlFlow::Continue(()),
        }
    }
}

/// Runs `solve` without the interpreter's lock.
pub(crate) fn detached<R: Send>(
    py: Python,
    solve: impl FnOnce(&mut dyn Observer) -> Result<R, Error> + Send,
) -> PyResult<R> {
    let mut watcher = Watcher::default();
    let result = py.detach(|| solve(&mut watcher));
    watcher.exception.map_or(result.map_err(raised), Err)
}
