//! Choosing an optimum whose flows fit the caller's type.
//!
//! A method may send any amount round a cycle that costs nothing. Every optimum is complementary to
//! the same potentials, so one maximum flow on the arcs of zero reduced cost finds one that fits, or
//! shows that none does. Overflow thus depends on the problem and not on the method.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::Problem;
use crate::graph::residual::Residual;
use crate::methods::max_flow;
use crate::number::integer::Int;
use crate::number::scalar::Scalar;
use crate::problem::network::Network;
use crate::problem::outcome::{Finding, SparseFlow};

/// Brings the unlimited arcs of an optimum down to `limit`, if all can be. No lower bound may pass it.
pub(super) fn below<T: Int + Scalar>(
    limit: i128,
    network: &Network<T>,
    mut finding: Finding<i128>,
    context: &mut Context,
) -> Result<Finding<i128>, Halt> {
    if let Finding::Optimal(solution) = &mut finding
        && solution.flow.carried().any(|(_, amount)| amount > limit)
        && let Some(flow) = rerouted(limit, network, &solution.flow, &solution.potential, context)?
    {
        solution.flow = flow;
    }
    Ok(finding)
}

fn rerouted<T: Int + Scalar>(
    limit: i128,
    network: &Network<T>,
    flow: &SparseFlow<i128>,
    potential: &[i128],
    context: &mut Context,
) -> Result<Option<SparseFlow<i128>>, Halt> {
    let arcs = network.arcs();
    let mut amount = context.filled(arcs, 0)?;
    for (arc, carried) in flow.carried() {
        context.spend(1)?;
        amount[arc] = carried;
    }
    let mut tight = memory::reserved(arcs)?;
    context.for_each(arcs, |arc| {
        let (tail, head) = network.ends(arc);
        if tail != head && network.cost[arc].to_i128() == potential[tail] - potential[head] {
            tight.push(arc);
        }
    })?;
    let lower = |arc| network.lower_of(arc).to_i128();
    let mut face = Problem::<i128>::without_arcs(memory::filled(network.nodes, 0)?, tight.len())?;
    context.for_each(tight.len(), |place| {
        let arc = tight[place];
        let (tail, head) = network.ends(arc);
        let upper = network.upper_of(arc).map_or(limit, T::to_i128);
        face.add_free_arc(tail, head, upper - lower(arc));
        face.supply[tail] += amount[arc] - lower(arc);
        face.supply[head] -= amount[arc] - lower(arc);
    })?;
    let kept = |place: usize| face.capacity[place].min(amount[tight[place]] - lower(tight[place]));
    let mut graph = Residual::new(&face, kept, context)?;
    max_flow::route(&mut graph, context)?;
    if !graph.is_balanced() {
        return Ok(None);
    }
    let above = graph.flows(context)?;
    context.for_each(tight.len(), |place| {
        amount[tight[place]] = lower(tight[place]) + above[place];
    })?;
    let mut flow = SparseFlow::new(arcs);
    context.in_blocks(arcs, |mut block| {
        block.try_for_each(|arc| flow.push(arc, amount[arc]))
    })?;
    Ok(Some(flow))
}
