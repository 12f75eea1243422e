//! What the dual methods share: a flow that is complementary to its prices but not yet conserved.
//!
//! They work from both ends. A search from an excess follows residual edges and raises prices; one
//! from a deficit goes against them and lowers prices. `SIDE` picks which at compile time.

use super::residual::{Edge, Residual};
use super::{Point, Problem};
use crate::context::Context;
use crate::error::Halt;
use crate::integer::{Int, Width};
use crate::memory;
use std::collections::VecDeque;

pub(crate) const EXCESS: usize = 0;
pub(crate) const DEFICIT: usize = 1;

/// Finding prices for a given flow may cost this many scans of every edge.
const CORRECTING_SWEEPS: usize = 32;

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

/// The start's prices, or zeros, and the nearest flow that is complementary to them.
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
        let price = prices_for_flow(&graph, problem.path_bound(), context)?;
        saturate(&mut graph, |node| price[node], W::ONE, context)?;
        return Ok((graph, price));
    }
    let flow_of = |arc| match problem.reduced_cost(arc, &potential) {
        reduced if reduced == W::Sum::ZERO => flow[arc],
        reduced => bound(arc, reduced),
    };
    Ok((Residual::new(problem, flow_of, context)?, potential))
}

/// Prices for a flow that came without any, by Bellman and Ford's label correcting. They prove the
/// flow unless it has negative cycles or the budget ends first; then they still suit most edges.
fn prices_for_flow<W: Width>(
    graph: &Residual<W>,
    path_bound: W::Sum,
    context: &mut Context,
) -> Result<Vec<W::Sum>, Halt> {
    let mut price = memory::filled(graph.nodes(), W::Sum::ZERO)?;
    let mut is_queued = memory::filled(graph.nodes(), true)?;
    let mut queue = VecDeque::from(memory::collected(0..graph.nodes() as u32)?);
    let mut budget = CORRECTING_SWEEPS * graph.edges.len();
    while budget > 0
        && let Some(node) = queue.pop_front()
    {
        let node = node as usize;
        is_queued[node] = false;
        let edges = &graph.edges[graph.leaving(node)];
        budget = budget.saturating_sub(edges.len());
        context.spend(edges.len() + 1)?;
        for edge in edges.iter().filter(|edge| edge.room > W::ZERO) {
            let (head, least) = (edge.head as usize, price[node] - edge.cost.widen());
            if price[head] < least && least <= path_bound {
                price[head] = least;
                if !std::mem::replace(&mut is_queued[head], true) {
                    queue.push_back(edge.head);
                }
            }
        }
    }
    Ok(price)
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
