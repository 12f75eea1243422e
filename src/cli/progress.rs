//! One line of progress on standard error, for a long run on a terminal and never otherwise.

use crate::cli::failure;
use std::fmt::Arguments;
use std::io::{self, IsTerminal, Read};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::{Duration, Instant};

const QUIET_START: Duration = Duration::from_millis(500);
const INTERVAL: Duration = Duration::from_millis(100);

/// Blanks, not an escape sequence, so that every terminal understands it.
pub(crate) const ERASER: &str = "\r                                                  \r";

static SHOWN: AtomicBool = AtomicBool::new(false);

pub(crate) fn is_shown() -> bool {
    SHOWN.load(SeqCst)
}

pub(crate) struct Progress {
    started: Instant,
    /// `None` without a terminal.
    next: Option<Duration>,
}

impl Progress {
    pub(crate) fn new() -> Self {
        Progress {
            started: Instant::now(),
            next: io::stderr().is_terminal().then_some(QUIET_START),
        }
    }

    fn show(&mut self, activity: Arguments) {
        let elapsed = self.started.elapsed();
        if self.next.is_some_and(|next| elapsed >= next) {
            self.next = Some(elapsed + INTERVAL);
            SHOWN.store(true, SeqCst);
            let line = format!("{:7.1} s  {activity}", elapsed.as_secs_f64());
            failure::write_error(&format!("\r{line:0$.0$}\r", ERASER.len() - 2));
        }
    }

    pub(crate) fn erase() {
        if SHOWN.swap(false, SeqCst) {
            failure::write_error(ERASER);
        }
    }

    /// Shows how much of `source` has been read.
    pub(crate) fn watch(&mut self, source: impl Read) -> impl Read {
        Watched {
            source,
            bytes: 0,
            progress: self,
        }
    }
}

impl crate::Observer for Progress {
    fn log(&mut self, line: &str) {
        Progress::erase();
        failure::tell(line);
    }

    fn progress(&mut self, phase: &'static str, _: Duration) -> ControlFlow<()> {
        self.show(format_args!("solving: {phase}"));
        ControlFlow::Continue(())
    }
}

struct Watched<'a, R> {
    source: R,
    bytes: u64,
    progress: &'a mut Progress,
}

impl<R: Read> Read for Watched<'_, R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(out)?;
        self.bytes += count as u64;
        self.progress
            .show(format_args!("reading: {} MB", self.bytes / 1_000_000));
        Ok(count)
    }
}
