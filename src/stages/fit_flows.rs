//! Choosing an optimum whose flows fit the caller's type.
//!
//! A method may send any amount round a cycle that costs nothing. Every optimum is complementary to
//! the same potentials, so one maximum flow on the arcs of zero reduced cost finds one that fits, or
//! shows that none does. Overflow thus depends on the problem and not on the method.

use super::{Found, Stage, Whole, route};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::problem::outcome::{Finding, Solution, SparseFlow, Start};
use crate::problem::stored::Stored;
use crate::problem::view::{Arc, Arcs};

/// Brings the unlimited arcs of an optimum down to `limit`, if all can be. No lower bound may pass it.
#[derive(Clone, Copy)]
pub(crate) struct FitFlows<Next> {
    pub(crate) limit: i128,
    pub(crate) next: Next,
}

impl<Next: Stage> Stage for FitFlows<Next> {
    fn reduce<T: Whole>(
        self,
        arcs: &dyn Arcs<T>,
        start: Start<i128>,
        context: &mut Context,
    ) -> Found {
        let mut finding = self.next.solve(arcs, start, context)?;
        if let Finding::Optimal(solution) = &mut finding
            && solution
                .flow
                .carried()
                .any(|(_, amount)| amount > self.limit)
        {
            reroute(self.limit, arcs, solution, context)?;
        }
        Ok(finding)
    }
}

fn reroute<T: Whole>(
    limit: i128,
    arcs: &dyn Arcs<T>,
    solution: &mut Solution<i128>,
    context: &mut Context,
) -> Result<(), Halt> {
    let is_tight = |arc: Arc<T>| arc.tail != arc.head && arc.reduced_cost(&solution.potential) == 0;
    let mut face = Stored::without_arcs(memory::filled(arcs.nodes(), 0)?);
    let (mut start, mut amounts) = (SparseFlow::new(0), solution.flow.dense());
    arcs.for_each(context, |_, arc| {
        let above = amounts.next().unwrap_or(0) - arc.lower.wide();
        if is_tight(arc) {
            face.supply[arc.tail] += above;
            face.supply[arc.head] -= above;
            start.push(face.count(), above)?;
            face.push(Arc::new(
                arc.tail,
                arc.head,
                arc.limit().unwrap_or(limit) - arc.lower.wide(),
                0,
            ))?;
        }
        Ok(())
    })?;
    drop(amounts);
    let routed = route::on_all(&face.view(), &start, context)?;
    if routed.stranded == 0 {
        let mut flow = SparseFlow::new(arcs.count());
        let (mut amounts, mut above) = (solution.flow.dense(), routed.flow.dense());
        arcs.for_each(context, |index, arc| {
            let amount = amounts.next().unwrap_or(0);
            flow.push(
                index,
                if is_tight(arc) {
                    arc.lower.wide() + above.next().unwrap_or(0)
                } else {
                    amount
                },
            )
        })?;
        drop(amounts);
        solution.flow = flow;
    }
    Ok(())
}
