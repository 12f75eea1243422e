//! Routing as much of the supplies as can be, whatever the costs, by a maximum flow.

use super::Whole;
use super::clean::shifted_supplies;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::certify::cut::Sides;
use crate::graph::Problem;
use crate::graph::residual::Residual;
use crate::methods::max_flow;
use crate::number::integer::{Int, Width};
use crate::problem::outcome::SparseFlow;
use crate::problem::view::Arcs;

pub(super) struct Routed {
    /// Above the lower bounds. Supply that is left may sit at any node.
    pub(super) flow: SparseFlow<i128>,
    pub(super) stranded: i128,
    pub(super) sides: Sides,
}

/// Goes on from `start`, a flow above the lower bounds. The supplies must sum to zero.
pub(super) fn route<T: Whole>(
    arcs: &dyn Arcs<T>,
    start: &SparseFlow<i128>,
    context: &mut Context,
) -> Result<Routed, Halt> {
    if super::columns::is_wanted(arcs, context) {
        super::columns::route(arcs, start, context)
    } else {
        on_all(arcs, start, context)
    }
}

/// The same on a copy of all arcs.
pub(super) fn on_all<T: Whole>(
    arcs: &dyn Arcs<T>,
    start: &SparseFlow<i128>,
    context: &mut Context,
) -> Result<Routed, Halt> {
    context.statistics.add_method("max-flow");
    let supply = shifted_supplies(arcs, context)?;
    // No excess ever passes the first ones' sum, and no arc needs to gain more than that.
    let carried = start
        .carried()
        .map(|(arc, amount)| amount.min(arcs.arc(arc).span()));
    let ceiling =
        supply.iter().map(|&supply| supply.max(0)).sum::<i128>() + 2 * carried.sum::<i128>() + 1;
    if ceiling < (i32::MAX / 2).into() {
        at_width::<T, i32>(arcs, &supply, ceiling, start, context)
    } else if ceiling < (i64::MAX / 4).into() {
        at_width::<T, i64>(arcs, &supply, ceiling, start, context)
    } else {
        at_width::<T, i128>(arcs, &supply, ceiling, start, context)
    }
}

fn at_width<T: Whole, W: Width>(
    arcs: &dyn Arcs<T>,
    supply: &[i128],
    ceiling: i128,
    start: &SparseFlow<i128>,
    context: &mut Context,
) -> Result<Routed, Halt> {
    let supply = memory::collected(supply.iter().map(|&supply| W::Sum::of(supply)))?;
    let mut problem = Problem::<W>::without_arcs(supply, arcs.count())?;
    let (mut kept, mut first) = (
        memory::reserved(arcs.count())?,
        memory::reserved(arcs.count())?,
    );
    let mut amounts = start.dense_in(0..arcs.count());
    arcs.for_each(context, |index, arc| {
        let (amount, capacity) = (amounts.next().unwrap_or(0), arc.span().min(ceiling));
        if arc.tail != arc.head && capacity > 0 {
            problem.add_free_arc(arc.tail, arc.head, W::of(capacity));
            first.push(W::of(amount.min(capacity)));
            kept.push(index as u32);
        }
        Ok(())
    })?;
    let mut graph = Residual::new(&problem, |arc| first[arc], context)?;
    drop((problem, first));
    max_flow::route(&mut graph, context)?;
    let mut flow = SparseFlow::new(arcs.count());
    for (&arc, amount) in kept.iter().zip(graph.flows(context)?) {
        context.spend(1)?;
        flow.push(arc as usize, amount.to_i128())?;
    }
    let stranded = graph
        .excess
        .iter()
        .map(|excess| excess.to_i128().max(0))
        .sum();
    Ok(Routed {
        flow,
        stranded,
        sides: Sides::of(&graph, context)?,
    })
}
