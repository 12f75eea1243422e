//! A whole solve. This is the only place that puts the stages in order.

use crate::base::context::{Context, Observer, Unobserved};
use crate::base::error::{Error, Halt};
use crate::base::options::{Balance, Options};
use crate::certify::{explain, last_check};
use crate::number::amount::Amount;
use crate::problem::converted::{Cast, Converted};
use crate::problem::network::{MOST_ARCS, Network, Number};
use crate::problem::outcome::{Answer, Finding, Outcome, Start};
use crate::problem::solver::Solvers;
use crate::problem::validate;
use crate::problem::view::Arcs;
use crate::stages::balance::Balanced;
use crate::stages::big_m::BigM;
use crate::stages::bipartite::{self, AsMatrix};
use crate::stages::bundled::Bundled;
use crate::stages::clean::Clean;
use crate::stages::columns::GenerateColumns;
use crate::stages::fit_flows::FitFlows;
use crate::stages::maximize::{self, Maximize};
use crate::stages::potentials::{FromZero, SmallPotentials};
use crate::stages::presolve::{Components, DeadNodes, Methods};
use crate::stages::{Stage, idle_nodes, real};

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
    let outcome = solve_from(network, Start::default(), &mut context)?;
    Ok(Answer {
        outcome,
        statistics: context.finish(),
    })
}

/// Validates, solves from a hint, and checks. A solve that is stopped gives `Outcome::Stopped`.
pub(crate) fn solve_from<T: Number>(
    network: &Network<T>,
    start: Start<T::Value>,
    context: &mut Context,
) -> Result<Outcome<T::Value>, Error> {
    if !T::Value::IS_EXACT || context.options.balance != Balance::Exact {
        room_for_hubs(network)?;
    }
    let outcome = validate::network(network, context).and_then(|valid| match valid {
        Ok(arcs) => solve_view(&arcs, start, context),
        Err(error) => Ok(Err(error)),
    });
    match outcome {
        Ok(outcome) => outcome,
        Err(Halt::Stopped) => Ok(Outcome::Stopped),
        Err(halt) => Err(halt.into()),
    }
}

/// Solves a valid problem, and checks the answer on it. The outer error is a stop.
pub(crate) fn solve_view<T: Number>(
    arcs: &dyn Arcs<T>,
    start: Start<T::Value>,
    context: &mut Context,
) -> Result<Result<Outcome<T::Value>, Error>, Halt> {
    let finding = find(arcs, start, context)?;
    conclude(arcs, finding, context)
}

/// The whole order of a solve, from the outside in. Its finding is not yet checked.
pub(crate) fn find<T: Number>(
    arcs: &dyn Arcs<T>,
    start: Start<T::Value>,
    context: &mut Context,
) -> Result<Finding<T::Value>, Halt> {
    /// For an integer problem whose supplies must be met.
    fn cheapest(most_spread: i128) -> impl Stage {
        let next = BigM(Bundled(Clean(DeadNodes(Components(Methods)))));
        AsMatrix(GenerateColumns(SmallPotentials { most_spread, next }))
    }
    /// For a caller whose flows may reach `limit`.
    fn integers(limit: i64) -> impl Stage {
        let next = cheapest(i64::MAX.into());
        FromZero(Maximize(Balanced(FitFlows {
            limit: limit.into(),
            next,
        })))
    }
    static SOLVERS: Solvers = Solvers(
        |arcs, start, context| {
            integers(i32::MAX.into()).solve::<i64>(&Converted::new(arcs, Cast), start, context)
        },
        |arcs, start, context| integers(i64::MAX).solve(arcs, start, context),
        |arcs, start, context| {
            maximize::solve(arcs, start, context, |arcs, start, context| {
                match bipartite::solve_real(arcs, start, context)? {
                    Some(solution) => Ok(Finding::Optimal(solution)),
                    None => real::solve(arcs, start, context, cheapest),
                }
            })
        },
    );
    idle_nodes::solve(arcs, start, context, T::pick(&SOLVERS))
}

/// Checks a finding on the caller's own data, and puts it in the caller's numbering and words.
pub(crate) fn conclude<T: Number>(
    arcs: &dyn Arcs<T>,
    finding: Finding<T::Value>,
    context: &mut Context,
) -> Result<Result<Outcome<T::Value>, Error>, Halt> {
    context.enter("certify");
    if let Err(error) = last_check::finding(arcs, &finding, context)? {
        return Ok(Err(error));
    }
    Ok(Ok(match finding {
        Finding::Optimal(solution) => Outcome::Optimal(solution),
        Finding::Infeasible(nodes) => {
            Outcome::Infeasible(explain::infeasible(arcs, &nodes, context)?)
        }
        Finding::Unbounded(cycle) => Outcome::Unbounded(explain::unbounded(arcs, &cycle)?),
    }))
}

/// Doubles and `balance` add up to two nodes, and three arcs a node.
pub(crate) fn room_for_hubs<T: Number>(network: &Network<T>) -> Result<(), Error> {
    let (nodes, arcs) = (network.nodes, network.arcs());
    validate::sizes(nodes, arcs, network.base)?;
    if arcs + 3 * nodes < MOST_ARCS {
        return Ok(());
    }
    Err(Error::Argument(format!(
        "{arcs} arcs and three for each of {nodes} nodes reach the limit of {MOST_ARCS}, which holds with real data or the balance option"
    )))
}
