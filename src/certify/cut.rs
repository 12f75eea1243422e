//! The node set that proves a problem infeasible.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::Problem;
use crate::graph::residual::Residual;
use crate::methods::max_flow;
use crate::number::integer::{Int, Width};

/// After a maximum flow, the nodes that stranded supply can reach prove infeasibility, and so do
/// those that can reach unmet demand. The smaller set is the easier one to act on.
pub(crate) fn find<W: Width>(
    problem: &Problem<W>,
    context: &mut Context,
) -> Result<Vec<u32>, Halt> {
    let graph = max_flow::of_supplies(problem, context)?;
    let stranded = closure(&graph, Side::Supply, context)?;
    let starved = closure(&graph, Side::Demand, context)?;
    if starved.is_empty() {
        return Err(Halt::Fault("a feasible problem was called infeasible"));
    }
    let mut nodes = if stranded.len() < starved.len() {
        stranded
    } else {
        starved
    };
    nodes.sort_unstable();
    Ok(nodes)
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Supply,
    Demand,
}

fn closure<W: Width>(
    graph: &Residual<W>,
    side: Side,
    context: &mut Context,
) -> Result<Vec<u32>, Halt> {
    let is_seed = |&excess: &W::Sum| {
        if side == Side::Supply {
            excess > W::Sum::ZERO
        } else {
            excess < W::Sum::ZERO
        }
    };
    let mut inside = memory::collected(graph.excess.iter().map(is_seed))?;
    let mut nodes = memory::reserved(graph.nodes())?;
    nodes.extend((0..graph.nodes() as u32).filter(|&node| inside[node as usize]));
    let mut done = 0;
    while let Some(&node) = nodes.get(done) {
        done += 1;
        let edges = &graph.edges[graph.leaving(node as usize)];
        context.spend(edges.len() + 1)?;
        for edge in edges {
            let room = if side == Side::Supply {
                edge.room
            } else {
                graph.room_against(edge)
            };
            if room > W::ZERO && !std::mem::replace(&mut inside[edge.head as usize], true) {
                nodes.push(edge.head);
            }
        }
    }
    Ok(nodes)
}
