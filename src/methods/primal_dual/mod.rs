//! Ford and Fulkerson's primal-dual method, for problems with few distinct costs.
//!
//! Invariant: no edge with room has a negative reduced cost. Each phase moves the prices by one
//! search of the whole graph, and then finds a maximum flow on the edges of zero reduced cost. The
//! searches start from the excesses and from the deficits in turn, since one direction alone keeps
//! sending many nodes to the same few.
//!
//! There are at most as many phases as units of supply. They are few where many paths tie, or where
//! the units are few and far apart. Elsewhere the method is slow, and needs a budget.

mod links;
mod search;
mod tight;

use super::pseudoflow::{self, DEFICIT, EXCESS, signed, watched};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::{Budget, Imbalance, Point, Problem, Progress};
use crate::number::integer::{Int, Width};
use links::Links;
use search::Search;
use tight::Tight;

/// A node with one part in this many of all the excess, or of all the deficit, is a terminal.
const TERMINAL_SHARE: i128 = 4;

/// It can hand over after each phase.
pub(crate) fn solve<W: Width>(
    problem: &Problem<W>,
    start: Option<Point<W>>,
    budget: &mut Budget,
    context: &mut Context,
) -> Result<Progress<W>, Halt> {
    let mut graph = complementary(problem, start, context)?;
    spread_terminals::<EXCESS, W>(&mut graph, context)?;
    spread_terminals::<DEFICIT, W>(&mut graph, context)?;
    let (mut search, mut tight) = (Search::new(problem.nodes())?, Tight::new(problem.nodes())?);
    let mut is_forward = true;
    while !graph.is_balanced() && !budget.is_spent(context, || Imbalance::of(&graph.excess)) {
        context.count("max-flow-calls", 1);
        let is_open = match is_forward {
            true => phase::<EXCESS, DEFICIT, W>(&mut graph, &mut search, &mut tight, context)?,
            false => phase::<DEFICIT, EXCESS, W>(&mut graph, &mut search, &mut tight, context)?,
        };
        if !is_open {
            return Ok(Progress::INFEASIBLE);
        }
        is_forward = !is_forward;
    }
    let is_done = graph.is_balanced();
    let point = Point {
        flow: graph.flow,
        potential: memory::collected(graph.nodes.iter().map(|node| node.price))?,
    };
    debug_assert!(problem.is_complementary(&point));
    Ok(match is_done {
        true => Progress::optimal(point),
        false => Progress::unfinished(point, problem),
    })
}

fn complementary<'a, W: Width>(
    problem: &'a Problem<W>,
    start: Option<Point<W>>,
    context: &mut Context,
) -> Result<Links<'a, W>, Halt> {
    let mut graph = Links::new(problem, context)?;
    let start = match start {
        Some(start) => start,
        // Prices that suit the zero flow are a better start than filling the arcs of negative cost.
        None if problem.cost.iter().any(|&cost| cost < W::ZERO) => Point::zero(problem, context)?,
        None => return Ok(graph),
    };
    let (residual, price) = pseudoflow::complementary(problem, Some(start), context)?;
    let flow = residual.flows(context)?;
    context.for_each(flow.len(), |arc| graph.set_flow(arc, flow[arc]))?;
    for (node, price) in graph.nodes.iter_mut().zip(price) {
        node.price = price;
    }
    Ok(graph)
}

/// Returns false if the problem proves to be infeasible.
fn phase<const SIDE: usize, const OTHER: usize, W: Width>(
    graph: &mut Links<W>,
    search: &mut Search<W>,
    tight: &mut Tight<W>,
    context: &mut Context,
) -> Result<bool, Halt> {
    graph.sort(context)?;
    if !search.move_prices::<SIDE>(graph, context)? {
        return Ok(false);
    }
    tight.route::<OTHER>(graph, context)?;
    Ok(true)
}

/// Moves each terminal's imbalance to its neighbours, along its cheapest edges. A search ends at a
/// terminal by its nearest edge, so otherwise a phase would route no more than that edge carries.
fn spread_terminals<const SIDE: usize, W: Width>(
    graph: &mut Links<W>,
    context: &mut Context,
) -> Result<(), Halt> {
    let least = W::Sum::of(Imbalance::of(&graph.excess).amount / TERMINAL_SHARE);
    let mut terminals = memory::reserved(TERMINAL_SHARE as usize)?;
    terminals.extend(
        (0..graph.excess.len()).filter(|&node| signed::<SIDE, _>(graph.excess[node]) > least),
    );
    for node in terminals {
        graph.sort(context)?;
        context.spend(4 * graph.open::<SIDE>(node).len())?;
        let mut open = memory::collected(graph.open::<SIDE>(node).map(|index| {
            let reduced = graph.reduced_cost(node, graph.links[index]);
            (signed::<SIDE, _>(reduced), index, graph.rooms(index)[SIDE])
        }))?;
        open.sort_unstable();
        let start = graph.nodes[node].price;
        for tied in open.chunk_by(|left, right| left.0 == right.0) {
            let left = signed::<SIDE, _>(graph.excess[node]);
            let room = tied
                .iter()
                .fold(W::Sum::ZERO, |sum, edge| sum + edge.2.widen());
            // Filling these edges must leave the terminal nearer to balance.
            if room >= left + left {
                break;
            }
            graph.nodes[node].price = watched(start + signed::<SIDE, _>(tied[0].0))?;
            for &(_, index, room) in tied {
                let (arc, is_along) = graph.arc_of(index);
                let change = signed::<SIDE, _>(if is_along { room } else { -room });
                graph.set_flow(arc, graph.flow[arc] + change);
            }
        }
    }
    Ok(())
}
