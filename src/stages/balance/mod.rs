//! The `balance` option, as extra nodes and arcs that cost nothing.

mod hubs;

pub(super) use hubs::Hubs;

use super::{Found, Stage, Whole};
use crate::base::context::Context;
use crate::base::options::Balance;
use crate::problem::outcome::{Finding, Start};
use crate::problem::view::Arcs;

#[derive(Clone, Copy)]
pub(crate) struct Balanced<Next>(pub(crate) Next);

impl<Next: Stage> Stage for Balanced<Next> {
    fn reduce<T: Whole>(
        self,
        arcs: &dyn Arcs<T>,
        start: Start<i128>,
        context: &mut Context,
    ) -> Found {
        if context.options.balance == Balance::Exact {
            return self.0.solve(arcs, start, context);
        }
        let mut hubs = Hubs::none(arcs)?;
        hubs.add(context.options.balance, context)?;
        if let Some(cut) = hubs.settle_shortfall(arcs, context)? {
            return Ok(hubs.own_cut(hubs.side_of(&cut, arcs, context)?));
        }
        if T::narrow(arcs).is_some() && !hubs.fit_64_bits() {
            return self.widened(arcs, start, context);
        }
        let view = hubs.after(arcs);
        let flow = start
            .flow
            .map(|hint| hubs.extend_flow(&view, hint, context))
            .transpose()?;
        let potential = start
            .potential
            .map(|hint| hubs.extend_potential(hint, flow.as_ref()))
            .transpose()?;
        let start = Start {
            flow: flow.as_ref(),
            potential: potential.as_deref(),
        };
        Ok(match self.0.solve(&view, start, context)? {
            Finding::Optimal(mut solution) => {
                if let Some(anchor) = hubs.anchor(&solution.potential) {
                    let level = solution.potential[anchor];
                    solution
                        .potential
                        .iter_mut()
                        .for_each(|potential| *potential -= level);
                }
                solution.potential.truncate(arcs.nodes());
                solution.flow.truncate(arcs.count());
                solution.left = hubs.left();
                Finding::Optimal(solution)
            }
            Finding::Infeasible(cut) => hubs.own_cut(hubs.side_of(&cut, arcs, context)?),
            unbounded => unbounded,
        })
    }
}
