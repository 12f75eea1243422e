//! The option `maximize`: the dearest flow is the cheapest at negated costs.

use super::{Found, Stage, Whole};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::number::amount::Amount;
use crate::number::scalar::Scalar;
use crate::problem::converted::{Converted, Recost};
use crate::problem::outcome::{Finding, Start};
use crate::problem::view::Arcs;

#[derive(Clone, Copy)]
pub(crate) struct Maximize<Next>(pub(crate) Next);

impl<Next: Stage> Stage for Maximize<Next> {
    fn reduce<T: Whole>(
        self,
        arcs: &dyn Arcs<T>,
        start: Start<i128>,
        context: &mut Context,
    ) -> Found {
        if context.options.maximize && arcs.ranges().cost.0 == T::MIN {
            return self.widened(arcs, start, context);
        }
        solve(arcs, start, context, |arcs, start, context| {
            self.0.solve(arcs, start, context)
        })
    }
}

/// The negative of every cost must fit `T`.
pub(crate) fn solve<T: Scalar>(
    arcs: &dyn Arcs<T>,
    start: Start<T::Widened>,
    context: &mut Context,
    minimize: impl FnOnce(
        &dyn Arcs<T>,
        Start<T::Widened>,
        &mut Context,
    ) -> Result<Finding<T::Widened>, Halt>,
) -> Result<Finding<T::Widened>, Halt> {
    if !context.options.maximize {
        return minimize(arcs, start, context);
    }
    // Taking from zero makes no negative zero.
    let negated = |value: T::Widened| T::Widened::ZERO - value.at_least(-T::Widened::HUGE);
    let hint = start
        .potential
        .map(|hint| memory::collected(hint.iter().copied().map(negated)))
        .transpose()?;
    let start = Start {
        potential: hint.as_deref(),
        ..start
    };
    let view = Converted::new(arcs, Recost(|cost: T| T::default() - cost));
    let mut finding = minimize(&view, start, context)?;
    if let Finding::Optimal(solution) = &mut finding {
        solution
            .potential
            .iter_mut()
            .for_each(|potential| *potential = negated(*potential));
        solution.objective = T::Widened::negated_objective(solution.objective);
    }
    Ok(finding)
}
