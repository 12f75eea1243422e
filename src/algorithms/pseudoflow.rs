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
