//! Routing over extra arcs only what the others cannot carry.
//!
//! A maximum flow without the extra arcs strands some excess. Augmenting paths can move it all
//! without passing more than that amount over any one arc, so the extra arcs are opened that far.
//! A single extra arc then carries exactly the least that it must.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::certify::cut;
use crate::graph::Problem;
use crate::graph::residual::Residual;
use crate::methods::max_flow;
use crate::number::integer::{Int, Width};
use crate::problem::network::Network;
use crate::stages::derived::{Derived, mapped};
use crate::stages::survey::span;

/// Fixes the flow on the arcs from `first` on, and takes them out of a balanced network, which is
/// then feasible. If no flow is feasible, finds a cut.
pub(super) fn fix(
    derived: &mut Derived,
    first: usize,
    context: &mut Context,
) -> Result<Option<Vec<u32>>, Halt> {
    let network = derived.network();
    let mut supply = memory::copied(&derived.supply)?;
    context.for_each(network.arcs(), |arc| {
        let (tail, head) = network.ends(arc);
        supply[tail] -= network.lower_of(arc);
        supply[head] += network.lower_of(arc);
    })?;
    let total: i128 = supply.iter().map(|&supply| supply.max(0)).sum();
    let flows = if total < i128::from(i64::MAX / 4) {
        route::<i64>(&network, &supply, total, first, context)?
    } else {
        route::<i128>(&network, &supply, total, first, context)?
    };
    Ok(flows.map(|flows| derived.fix_from(first, &flows)).err())
}

/// The flows on the extra arcs, or a cut. No excess ever passes the `total` supply, so the width
/// need hold no more. Loops are left out; no extra arc is one.
fn route<W: Width>(
    network: &Network<i128>,
    supply: &[i128],
    total: i128,
    first: usize,
    context: &mut Context,
) -> Result<Result<Vec<i128>, Vec<u32>>, Halt> {
    let arcs = network.arcs();
    let mut problem = Problem::without_arcs(mapped(supply, W::Sum::of, context)?, arcs)?;
    context.for_each(arcs, |arc| {
        let (tail, head) = network.ends(arc);
        if tail != head {
            problem.add_free_arc(tail, head, W::of(span(network, arc).min(total + 1)));
        }
    })?;
    let extra = problem.arcs() - (arcs - first)..problem.arcs();
    let mut graph = Residual::new(&problem, |_| W::ZERO, context)?;
    let mut stranded = W::Sum::ZERO;
    for _ in ["closed", "open"] {
        for arc in extra.clone() {
            let along = graph.edges[graph.backward[arc] as usize].twin as usize;
            graph.edges[along].room = problem.capacity[arc].min(W::of(stranded));
        }
        max_flow::route(&mut graph, context)?;
        stranded = graph
            .excess
            .iter()
            .fold(W::Sum::ZERO, |sum, &excess| sum + excess.max(W::Sum::ZERO));
    }
    if stranded > W::Sum::ZERO {
        return cut::find(&problem, context).map(Err);
    }
    let flow = |edge: u32| graph.edges[edge as usize].room.to_i128();
    mapped(&graph.backward[extra], flow, context).map(Ok)
}
