//! Work on further threads. Callbacks stay on the caller's, and each thread ends with its task.

use crate::base::context::{Context, Observer, Signal};
use crate::base::error::Halt;
use std::ops::Range;
use std::thread;

struct Silent;

impl Observer for Silent {
    fn log(&mut self, _: &str) {}
}

#[derive(Clone, Copy, PartialEq)]
enum Goal {
    Both,
    Either,
}

/// The number of threads among which a pass over this many items is shared.
pub(crate) fn parts(items: usize, context: &Context) -> usize {
    /// Starting a thread takes about as long as a pass over a fifth of this.
    const WORTH_A_THREAD: usize = 150_000;
    (items / WORTH_A_THREAD).clamp(1, context.options.threads)
}

/// Runs `task` on each of `parts`, at once if threads can be had, and merges the results in order.
pub(crate) fn share<R: Send>(
    parts: Range<usize>,
    context: &mut Context,
    task: &(dyn Fn(usize, &mut Context) -> Result<R, Halt> + Sync),
    merge: &(dyn Fn(R, R) -> Result<R, Halt> + Sync),
) -> Result<R, Halt> {
    if parts.len() <= 1 {
        return task(parts.start, context);
    }
    let middle = parts.start + parts.len() / 2;
    let here = |context: &mut Context| share(parts.start..middle, context, task, merge);
    let there = |context: &mut Context| share(middle..parts.end, context, task, merge);
    let (first, second) = side_by_side(Goal::Both, context, here, there);
    merge(first?, second.unwrap_or_else(|| there(context))?)
}

/// The result of whichever task finishes first. A `rival` that fails drops out.
pub(crate) fn race<R: Send>(
    context: &mut Context,
    favourite: impl FnOnce(&mut Context) -> Result<R, Halt>,
    rival: impl FnOnce(&mut Context) -> Result<R, Halt> + Send,
) -> Result<R, Halt> {
    match side_by_side(Goal::Either, context, favourite, rival) {
        (Err(Halt::Outrun), Some(result)) => result,
        (result, _) => result,
    }
}

/// The second result is `None` if its thread could not start.
fn side_by_side<R: Send>(
    goal: Goal,
    context: &mut Context,
    here: impl FnOnce(&mut Context) -> Result<R, Halt>,
    there: impl FnOnce(&mut Context) -> Result<R, Halt> + Send,
) -> (Result<R, Halt>, Option<Result<R, Halt>>) {
    let is_over = &Signal::within(context);
    let options = context.remaining_options();
    thread::scope(|scope| {
        let worker = thread::Builder::new()
            .name("mcflow".into())
            .spawn_scoped(scope, move || {
                let mut silent = Silent;
                let mut far = Context::new(&options, &mut silent);
                let result = far.until(is_over, there);
                is_over.raise_if(goal == Goal::Either && result.is_ok());
                (result, far.finish())
            });
        let first = context.until(is_over, here);
        is_over.raise_if(goal == Goal::Either || first.is_err());
        let second = worker.ok().map(|worker| {
            let (result, statistics) = worker
                .join()
                .map_err(|_| Halt::Fault("a thread panicked"))?;
            if goal == Goal::Both || matches!(first, Err(Halt::Outrun)) {
                context.statistics.add_counts_of(&statistics);
            }
            result
        });
        (first, second)
    })
}
