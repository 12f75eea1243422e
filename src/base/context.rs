//! What every step of a solve shares: the options, the clock, the log and the statistics.

use crate::base::error::Halt;
use crate::base::options::Options;
use crate::base::statistics::Statistics;
use std::fmt;
use std::io::Write;
use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Follows a solve, on the calling thread.
pub trait Observer {
    /// Takes one line of the log, which the `verbose` option turns on. By default it goes to
    /// standard error.
    fn log(&mut self, line: &str) {
        // A log that cannot be written is no reason to lose the answer.
        let _ = writeln!(std::io::stderr(), "mcflow: {line}");
    }

    /// Called at the start and then about every 10 ms, with the name of the current phase.
    /// `Break` stops the solve.
    fn progress(&mut self, _phase: &'static str, _elapsed: Duration) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

/// The observer of a solve that has none.
pub(crate) struct Unobserved;

impl Observer for Unobserved {}

/// The work between two looks at the clock: a few milliseconds if every step misses the cache.
const WORK_BETWEEN_CHECKS: usize = 1 << 15;
const PROGRESS_INTERVAL: Duration = Duration::from_millis(10);

/// Tells tasks on other threads to end. A task within a task heeds the outer signal too.
pub(crate) struct Signal<'a> {
    own: AtomicBool,
    outer: Option<&'a Signal<'a>>,
}

impl<'a> Signal<'a> {
    pub(crate) fn within(context: &Context<'a>) -> Self {
        Signal {
            own: AtomicBool::new(false),
            outer: context.is_outrun,
        }
    }

    pub(crate) fn raise_if(&self, condition: bool) {
        self.own.fetch_or(condition, Ordering::Relaxed);
    }

    fn is_raised(&self) -> bool {
        self.own.load(Ordering::Relaxed) || self.outer.is_some_and(Signal::is_raised)
    }
}

pub(crate) struct Context<'a> {
    pub(crate) options: &'a Options,
    pub(crate) statistics: Statistics,
    observer: &'a mut dyn Observer,
    started: Instant,
    phase: &'static str,
    phase_started: Duration,
    next_progress: Duration,
    work: u64,
    next_check: u64,
    work_limit: u64,
    /// Set by another thread when this one's result is no longer needed.
    is_outrun: Option<&'a Signal<'a>>,
}

impl<'a> Context<'a> {
    pub(crate) fn new(options: &'a Options, observer: &'a mut dyn Observer) -> Self {
        Context {
            options,
            statistics: Statistics::default(),
            observer,
            started: Instant::now(),
            phase: "prepare",
            phase_started: Duration::ZERO,
            next_progress: Duration::ZERO,
            work: 0,
            next_check: 0,
            work_limit: u64::MAX,
            is_outrun: None,
        }
    }

    /// The options, and what is left of the time limit in them, for a context on another thread.
    pub(crate) fn remaining_options(&self) -> Options {
        let mut options = self.options.clone();
        options.time_limit -= self.started.elapsed().as_secs_f64();
        options
    }

    /// Accounts for `work` steps, each about one arc or node touched, and now and then asks
    /// whether to go on. Every loop that grows with the problem calls it.
    #[inline]
    pub(crate) fn spend(&mut self, work: usize) -> Result<(), Halt> {
        self.work += work as u64;
        if self.work < self.next_check {
            Ok(())
        } else {
            self.check()
        }
    }

    /// The work so far. Choices go by this and never by the clock, so that runs repeat.
    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    /// Runs `attempt`, or gives `None` if that needs more than about `budget` work.
    pub(crate) fn within<R>(
        &mut self,
        budget: u64,
        attempt: impl FnOnce(&mut Self) -> Result<R, Halt>,
    ) -> Result<Option<R>, Halt> {
        let outer = self.work_limit;
        self.work_limit = outer.min(self.work.saturating_add(budget));
        let result = attempt(self);
        self.work_limit = outer;
        match result {
            Err(Halt::OverBudget) if self.work <= outer => Ok(None),
            result => result.map(Some),
        }
    }

    /// Runs `task`, which ends with `Halt::Outrun` once the flag is set.
    pub(crate) fn until<R>(
        &mut self,
        is_outrun: &Signal,
        task: impl FnOnce(&mut Context) -> R,
    ) -> R {
        let statistics = std::mem::take(&mut self.statistics);
        let mut inner = Context {
            statistics,
            observer: self.observer,
            is_outrun: Some(is_outrun),
            ..*self
        };
        let result = task(&mut inner);
        (self.phase, self.phase_started) = (inner.phase, inner.phase_started);
        (self.work, self.next_progress) = (inner.work, inner.next_progress);
        self.statistics = inner.statistics;
        result
    }

    /// Runs `task` with no further threads.
    pub(crate) fn alone<R>(&mut self, task: impl FnOnce(&mut Context) -> R) -> R {
        let mut options = self.options.clone();
        options.threads = 1;
        let statistics = std::mem::take(&mut self.statistics);
        let mut inner = Context {
            options: &options,
            statistics,
            observer: self.observer,
            ..*self
        };
        let result = task(&mut inner);
        (self.phase, self.phase_started) = (inner.phase, inner.phase_started);
        (self.work, self.next_progress) = (inner.work, inner.next_progress);
        self.statistics = inner.statistics;
        result
    }

    /// Calls `step` on `0..length` in blocks, spending as it goes.
    #[inline]
    pub(crate) fn in_blocks(
        &mut self,
        length: usize,
        mut step: impl FnMut(Range<usize>) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        for start in (0..length).step_by(WORK_BETWEEN_CHECKS) {
            let block = start..length.min(start + WORK_BETWEEN_CHECKS);
            self.spend(block.len())?;
            step(block)?;
        }
        Ok(())
    }

    /// Calls `step` on each of `0..length`, spending as it goes.
    #[inline]
    pub(crate) fn for_each(
        &mut self,
        length: usize,
        mut step: impl FnMut(usize),
    ) -> Result<(), Halt> {
        self.in_blocks(length, |block| {
            for index in block {
                step(index);
            }
            Ok(())
        })
    }

    /// `memory::filled`, spending as it goes: touching gigabytes takes longer than a time limit may.
    pub(crate) fn filled<T: Clone>(&mut self, length: usize, value: T) -> Result<Vec<T>, Halt> {
        let mut vector = crate::base::memory::reserved(length)?;
        self.in_blocks(length, |block| {
            vector.resize(block.end, value.clone());
            Ok(())
        })?;
        Ok(vector)
    }

    #[cold]
    pub(crate) fn check(&mut self) -> Result<(), Halt> {
        self.next_check = self.work + WORK_BETWEEN_CHECKS as u64;
        let elapsed = self.started.elapsed();
        if elapsed.as_secs_f64() >= self.options.time_limit {
            return Err(Halt::Stopped);
        }
        if self.is_outrun.is_some_and(Signal::is_raised) {
            return Err(Halt::Outrun);
        }
        if self.work > self.work_limit {
            return Err(Halt::OverBudget);
        }
        if elapsed >= self.next_progress {
            self.next_progress = elapsed + PROGRESS_INTERVAL;
            if self.observer.progress(self.phase, elapsed).is_break() {
                return Err(Halt::Stopped);
            }
        }
        Ok(())
    }

    /// Books the time from now on under `phase`.
    pub(crate) fn enter(&mut self, phase: &'static str) {
        let now = self.started.elapsed();
        self.statistics
            .add_time(self.phase, now - self.phase_started);
        (self.phase, self.phase_started) = (phase, now);
    }

    pub(crate) fn count(&mut self, name: &'static str, count: u64) {
        self.statistics.add_count(name, count);
    }

    pub(crate) fn log(&mut self, line: fmt::Arguments<'_>) {
        if self.options.verbose {
            let seconds = self.started.elapsed().as_secs_f64();
            // The fit of auto's forecasts reads its times from the log.
            let digits = if cfg!(fitting) { 6 } else { 3 };
            self.observer.log(&format!("{seconds:8.digits$} s  {line}"));
        }
    }

    pub(crate) fn finish(mut self) -> Statistics {
        self.enter(self.phase);
        self.statistics
    }
}
