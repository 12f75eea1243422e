//! Work on a second thread. Callbacks stay on the caller's, and the thread ends with its task.

use crate::base::context::{Context, Observer};
use crate::base::error::Halt;
use std::sync::atomic::{AtomicBool, Ordering};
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

/// Runs `task` on 0 and on 1, at once if a second thread can be had.
pub(crate) fn join<R: Send>(
    context: &mut Context,
    task: impl Fn(usize, &mut Context) -> Result<R, Halt> + Sync,
) -> Result<[R; 2], Halt> {
    let (first, second) = side_by_side(
        Goal::Both,
        context,
        |context| task(0, context),
        |context| task(1, context),
    );
    let first = first?;
    Ok([first, second.unwrap_or_else(|| task(1, context))?])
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
    let is_over = &AtomicBool::new(false);
    let options = context.remaining_options();
    thread::scope(|scope| {
        let worker = thread::Builder::new()
            .name("mcflow".into())
            .spawn_scoped(scope, move || {
                let mut silent = Silent;
                let mut far = Context::new(&options, &mut silent);
                let result = far.until(is_over, there);
                is_over.fetch_or(goal == Goal::Either && result.is_ok(), Ordering::Relaxed);
                (result, far.finish())
            });
        let first = context.until(is_over, here);
        is_over.fetch_or(goal == Goal::Either || first.is_err(), Ordering::Relaxed);
        let second = worker.ok().map(|worker| {
            let (result, statistics) = worker
                .join()
                .map_err(|_| Halt::Fault("a thread panicked"))?;
            if matches!(first, Err(Halt::Outrun)) {
                context.statistics.add_counts_of(&statistics);
            }
            result
        });
        (first, second)
    })
}
