//! What the dual methods share: a flow that is complementary to its prices but not yet conserved.
//!
//! They work from both ends. A search from an excess follows residual edges and raises prices; one
//! from a deficit goes against them and lowers prices. `SIDE` picks which at compile time.

mod correcting;
#[cfg(test)]
pub(super) mod tests;

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::residual::{Edge, Residual};
use crate::graph::{Point, Problem};
use crate::number::integer::{Int, Width};

pub(crate) const EXCESS: usize = 0;
pub(crate) const DEFICIT: usize = 1;

/// `value` as an excess sees it, or its negative for a deficit.
#[inline(always)]
pub(crate) fn signed<const SIDE: usize, S: Int>(value: S) -> S {
    if SIDE == EXCESS { value } else { -value }
}

/// The edge that carries flow when a search from `SIDE` crosses `edges[index]`.
#[inline(always)]
pub(crate) fn carrier<const SIDE: usize, W>(index: usize, edge: &Edge<W>) -> usize {
    if SIDE == EXCESS {
        index
    } else {
        edge.twin as usize
    }
}

/// Refuses a price or a distance so large that a sum of a few could overflow.
#[inline]
pub(crate) fn watched<S: Int>(value: S) -> Result<S, Halt> {
    if value.abs() <= S::MAX >> 4 {
        Ok(value)
    } else {
        Err(Halt::TooNarrow)
    }
}

/// The least degree of a hub: a node so far above the average that searches should end there.
pub(crate) fn hub_degree<W: Width>(graph: &Residual<W>) -> usize {
    16 * (4 + graph.edges.len() / graph.nodes().max(1))
}

/// Asks for the first cache lines of a node's edges, ahead of its scan.
#[inline(always)]
pub(crate) fn prefetch_edges<const LINES: usize, W: Width>(graph: &Residual<W>, node: usize) {
    let edges = graph.leaving(node);
    for line in 0..LINES {
        let index = edges.start + line * 64 / size_of::<Edge<W>>();
        memory::prefetch(&graph.edges, index.min(edges.end));
    }
}

/// The start's prices, or zeros, and the nearest flow that is complementary to them. A start
/// whose prices are all zero gets ones that suit its flow.
pub(crate) fn complementary<W: Width>(
    problem: &Problem<W>,
    start: Option<Point<W>>,
    context: &mut Context,
) -> Result<(Residual<W>, Vec<W::Sum>), Halt> {
    let bound = |arc: usize, reduced: W::Sum| {
        if reduced < W::Sum::ZERO {
            problem.capacity[arc]
        } else {
            W::ZERO
        }
    };
    let Some(Point { flow, potential }) = start else {
        let graph = Residual::new(
            problem,
            |arc| bound(arc, problem.cost[arc].widen()),
            context,
        )?;
        return Ok((graph, memory::filled(problem.nodes(), W::Sum::ZERO)?));
    };
    if potential.iter().all(|&price| price == W::Sum::ZERO) {
        let mut graph = Residual::new(problem, |arc| flow[arc], context)?;
        let price = correcting::prices(&mut graph, context)?;
        saturate(&mut graph, |node| price[node], W::ONE, context)?;
        return Ok((graph, price));
    }
    let flow_of = |arc| match problem.reduced_cost(arc, &potential) {
        reduced if reduced == W::Sum::ZERO => flow[arc],
        reduced => bound(arc, reduced),
    };
    Ok((Residual::new(problem, flow_of, context)?, potential))
}

/// Fills every edge of negative reduced cost that has at least `least_room`.
pub(crate) fn saturate<W: Width>(
    graph: &mut Residual<W>,
    price: impl Fn(usize) -> W::Sum,
    least_room: W,
    context: &mut Context,
) -> Result<(), Halt> {
    for node in 0..graph.nodes() {
        context.spend(graph.leaving(node).len() + 1)?;
        for index in graph.leaving(node) {
            let edge = graph.edges[index];
            if edge.room >= least_room
                && edge.cost.widen() + price(edge.head as usize) < price(node)
            {
                graph.push(node, index, edge.room);
            }
        }
    }
    Ok(())
}
