//! The entry points of the classic codes, as adapters over `auto`.
//!
//! They have no status for a bad argument or a lack of memory, so they print the cause. Those with a
//! flag for feasibility then clear it and return, and the others end the process.

#[cfg(unix)]
mod host;
#[cfg(unix)]
mod relax4;
mod relax_state;
mod relaxalg;
#[cfg(unix)]
mod snaphu;

use crate::base::context::{Context, Unobserved};
use crate::base::error::Error;
use crate::base::options::Options;
use crate::ffi::status::{guard, mcflow_last_error};
use crate::number::amount::Value;
use crate::problem::network::{Network, Number};
use crate::problem::outcome::{Outcome, Solution, Start, Witness};
use std::ffi::CStr;
use std::io::Write;

/// Runs the body of the entry point `name`, and prints the cause if it fails.
fn succeeds(name: &str, body: impl FnOnce() -> Result<(), Error>) -> bool {
    let status = guard(|| body().map(|()| 0));
    if status != 0 {
        // SAFETY: the message is a C string that lasts until this thread's next call.
        let cause = unsafe { CStr::from_ptr(mcflow_last_error()) }.to_string_lossy();
        // The caller still learns of the failure if the cause cannot be written.
        let _ = writeln!(std::io::stderr(), "mcflow: {name}: {cause}");
    }
    status == 0
}

/// The same, for an entry point that has no way to report a failure but to end the process.
#[cfg(unix)]
fn or_exit(name: &str, body: impl FnOnce() -> Result<(), Error>) {
    if !succeeds(name, body) {
        std::process::exit(1);
    }
}

/// The optimum, or the proof that there is none.
type Proved<V> = Result<Result<Solution<V>, Witness>, Error>;

fn solve<T: Number>(network: &Network<T>, start: Start<T::Value>) -> Proved<T::Value> {
    by_default(|context| crate::solve::solve_from(network, start, context))
}

#[cfg(unix)]
fn solve_view(arcs: &dyn crate::problem::view::Arcs<i64>) -> Proved<i128> {
    by_default(|context| crate::solve::solve_view(arcs, Start::default(), context)?)
}

/// Runs a solve with the default options.
fn by_default<V: Value>(
    solve: impl FnOnce(&mut Context) -> Result<Outcome<V>, Error>,
) -> Proved<V> {
    let (options, mut observer) = (Options::default(), Unobserved);
    match solve(&mut Context::new(&options, &mut observer))? {
        Outcome::Optimal(solution) => Ok(Ok(solution)),
        Outcome::Infeasible(witness) | Outcome::Unbounded(witness) => Ok(Err(witness)),
        Outcome::Stopped => Err(Error::Internal("stopped without a limit".into())),
    }
}
