//! A whole solve: validate, prepare, run a method, and bring the answer back.

use crate::base::context::{Context, Observer, Unobserved};
use crate::base::error::{Error, Halt};
use crate::base::options::{Balance, Options};
use crate::certify::explain;
use crate::number::scalar::Scalar;
use crate::problem::network::{MOST_ARCS, Network, Number};
use crate::problem::outcome::{Answer, Finding, Outcome, Start};
use crate::problem::validate::{self};
use crate::stages::{balance, real};

/// Solves a problem.
///
/// An infeasible or unbounded problem is an [`Outcome`], not an error.
pub fn solve<T: Number>(
    network: &Network<T>,
    options: &Options,
) -> Result<Answer<T::Value>, Error> {
    solve_observed(network, options, &mut Unobserved)
}

/// Solves a problem while `observer` takes the log, follows the progress and may cancel.
pub fn solve_observed<T: Number>(
    network: &Network<T>,
    options: &Options,
    observer: &mut dyn Observer,
) -> Result<Answer<T::Value>, Error> {
    options.validate()?;
    let mut context = Context::new(options, observer);
    let outcome = T::solve(network, Start::default(), &mut context)?;
    Ok(Answer {
        outcome,
        statistics: context.finish(),
    })
}

/// The way from each of the caller's types to the integer solvers.
pub(crate) trait Solvable: Scalar {
    /// Validates and solves. A solve that is stopped gives `Outcome::Stopped`.
    fn solve(
        network: &Network<Self>,
        start: Start<Self::Value>,
        context: &mut Context,
    ) -> Result<Outcome<Self::Value>, Error>
    where
        Self: Number;
}

impl Solvable for i32 {
    fn solve(
        network: &Network<i32>,
        start: Start<i128>,
        context: &mut Context,
    ) -> Result<Outcome<i128>, Error> {
        conclude(network, context, |context| {
            balance::solve(network, start, context)
        })
    }
}

impl Solvable for i64 {
    fn solve(
        network: &Network<i64>,
        start: Start<i128>,
        context: &mut Context,
    ) -> Result<Outcome<i128>, Error> {
        conclude(network, context, |context| {
            balance::solve(network, start, context)
        })
    }
}

impl Solvable for f64 {
    fn solve(
        network: &Network<f64>,
        start: Start<f64>,
        context: &mut Context,
    ) -> Result<Outcome<f64>, Error> {
        room_for_hubs(network)?;
        conclude(network, context, |context| {
            real::solve(network, start, context)
        })
    }
}

/// Real data and `balance` add up to two nodes, and three arcs a node.
fn room_for_hubs<T: Number>(network: &Network<T>) -> Result<(), Error> {
    let (nodes, arcs) = (network.nodes, network.arcs());
    validate::sizes(nodes, arcs, network.base)?;
    if arcs + 3 * nodes < MOST_ARCS {
        return Ok(());
    }
    Err(Error::Argument(format!(
        "{arcs} arcs and three for each of {nodes} nodes reach the limit of {MOST_ARCS}, which holds with real data or the balance option"
    )))
}

/// Runs `find` on a valid network, and puts its finding in the caller's numbering and words.
fn conclude<T: Number>(
    network: &Network<T>,
    context: &mut Context,
    find: impl FnOnce(&mut Context) -> Result<Finding<T::Value>, Halt>,
) -> Result<Outcome<T::Value>, Error> {
    if context.options.balance != Balance::Exact {
        room_for_hubs(network)?;
    }
    let finding = match validate::network(network, context) {
        Ok(verdict) => verdict.map(|()| find(context))?,
        Err(halt) => Err(halt),
    };
    let outcome = finding.and_then(|finding| match finding {
        Finding::Optimal(solution) => Ok(Outcome::Optimal(solution)),
        Finding::Infeasible(nodes) => {
            explain::infeasible(network, &nodes, context).map(Outcome::Infeasible)
        }
        Finding::Unbounded(arcs) => explain::unbounded(network, &arcs).map(Outcome::Unbounded),
    });
    match outcome {
        Err(Halt::Stopped) => Ok(Outcome::Stopped),
        outcome => outcome.map_err(Error::from),
    }
}
