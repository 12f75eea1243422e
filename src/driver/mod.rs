//! A whole solve: validate, prepare, run a method, and bring the answer back.

pub(crate) mod exact;
mod methods;

use crate::certify::explain::{self, Tally};
use crate::context::{Context, Observer, Unobserved};
use crate::error::{Error, Halt};
use crate::network::{Network, Number};
use crate::options::Options;
use crate::outcome::{Answer, Finding, Outcome, Start};
use crate::prepare::validate::{self, Checked};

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
pub(crate) trait Solvable: Checked {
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
            exact::solve(network, start, context)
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
            exact::solve(network, start, context)
        })
    }
}

impl Solvable for f64 {
    fn solve(
        network: &Network<f64>,
        _: Start<f64>,
        context: &mut Context,
    ) -> Result<Outcome<f64>, Error> {
        validate::network(network, context)??;
        Err(Error::Argument("real data is not supported".into()))
    }
}

/// Runs `find` on a valid network, and puts its finding in the caller's numbering and words.
fn conclude<T: Number + Into<T::Value>>(
    network: &Network<T>,
    context: &mut Context,
    find: impl FnOnce(&mut Context) -> Result<Finding<T::Value>, Halt>,
) -> Result<Outcome<T::Value>, Error>
where
    T::Value: Tally,
{
    let finding = match validate::network(network, context) {
        Ok(verdict) => verdict.map(|()| find(context))?,
        Err(halt) => Err(halt),
    };
    Ok(match finding {
        Ok(Finding::Optimal(solution)) => Outcome::Optimal(solution),
        Ok(Finding::Infeasible(nodes)) => {
            Outcome::Infeasible(explain::infeasible::<T, T::Value>(network, &nodes)?)
        }
        Ok(Finding::Unbounded(arcs)) => {
            Outcome::Unbounded(explain::unbounded::<T, T::Value>(network, &arcs)?)
        }
        Err(Halt::Stopped) => Outcome::Stopped,
        Err(halt) => return Err(halt.into()),
    })
}
