//! The one check on the caller's own data, after everything that changes an answer.
//!
//! A failure is the internal error, never an answer.

use super::check::{Data, Objection};
use crate::base::context::Context;
use crate::base::error::{Error, Halt};
use crate::number::amount::Amount;
use crate::number::scalar::Scalar;
use crate::problem::outcome::{Finding, Solution};
use crate::problem::view::Arcs;

/// The outer error is a stop; the inner one is the fault.
pub(crate) type Checked = Result<Result<(), Error>, Halt>;

pub(crate) fn finding<T: Scalar>(
    arcs: &dyn Arcs<T>,
    finding: &Finding<T::Widened>,
    context: &mut Context,
) -> Checked {
    let data = Data::new(arcs, context.options);
    match finding {
        Finding::Optimal(solution) => optimum(arcs, solution, context),
        Finding::Infeasible(nodes) => checked(data.cut(nodes, context)),
        Finding::Unbounded(cycle) => checked(data.cycle(cycle)),
    }
}

pub(crate) fn optimum<T: Scalar>(
    arcs: &dyn Arcs<T>,
    solution: &Solution<T::Widened>,
    context: &mut Context,
) -> Checked {
    let Solution {
        flow,
        potential,
        objective,
        ..
    } = solution;
    let data = Data::new(arcs, context.options);
    let result = data.optimum(flow, Some(potential), Some(*objective), context);
    if T::Widened::IS_EXACT || !matches!(result, Err(Objection::Flaw(_))) {
        return checked(result);
    }
    // Doubles that overflow are returned as infinite, and equations among those say nothing.
    let size = |value: T::Widened| value.magnitude().approximate();
    let count = (arcs.count() + arcs.nodes()) as f64;
    let peak = flow
        .carried()
        .map(|(_, amount)| size(amount))
        .fold(0.0, f64::max);
    let dearest = size(arcs.ranges().largest_cost());
    if (peak * count).is_infinite()
        || (dearest * count).is_infinite() && potential.iter().any(|&value| !value.is_in_range())
    {
        return Ok(Ok(()));
    }
    let terms = flow
        .carried()
        .map(|(arc, amount)| size(amount) * size(arcs.arc(arc).cost.wide()));
    if terms.sum::<f64>().is_infinite() {
        return checked(data.optimum(flow, Some(potential), None, context));
    }
    checked(result)
}

fn checked(result: Result<(), Objection>) -> Checked {
    match result {
        Ok(()) => Ok(Ok(())),
        Err(Objection::Flaw(text)) => Ok(Err(Error::Internal(format!(
            "the answer fails its own proof: {text}"
        )))),
        Err(Objection::Halt(halt)) => Err(halt),
        Err(Objection::Overflow) => Err(Halt::Fault("the last check searched for a cycle")),
    }
}
