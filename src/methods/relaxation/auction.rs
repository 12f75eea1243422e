//! The auction start: rough prices from a few phases of Bertsekas's ε-relaxation.
//!
//! A node with excess pushes it along edges of negative reduced cost. When it has none, it bids
//! its price up until the best one is at `-ε`. The large steps settle price wars quickly. Any
//! prices make a valid start, so a phase may be cut short, as it must be on an infeasible problem.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::residual::Residual;
use crate::methods::pseudoflow::{saturate, watched};
use crate::number::integer::{Int, Width};
use std::collections::VecDeque;

const PHASES: usize = 4;
/// Each phase divides ε by this, starting from the largest cost.
const SCALE_FACTOR: usize = 8;
/// A phase may cost this many scans of every edge.
const SWEEPS: usize = 8;

/// Moves the prices towards the optimum, and leaves the flow complementary to them.
pub(super) fn bid<W: Width>(
    graph: &mut Residual<W>,
    price: &mut [W::Sum],
    largest_cost: W,
    context: &mut Context,
) -> Result<(), Halt> {
    let mut active = VecDeque::from(memory::reserved(graph.nodes())?);
    let mut epsilon = largest_cost.widen();
    for _ in 0..PHASES {
        epsilon = epsilon / W::Sum::of_count(SCALE_FACTOR);
        if epsilon == W::Sum::ZERO {
            break;
        }
        context.count("auction-phases", 1);
        active.clear();
        active.extend((0..graph.nodes()).filter(|&node| graph.excess[node] > W::Sum::ZERO));
        let mut budget = SWEEPS * graph.edges.len();
        while budget > 0
            && let Some(node) = active.pop_front()
        {
            let work = graph.leaving(node).len() + 1;
            budget = budget.saturating_sub(work);
            context.spend(work)?;
            discharge(graph, price, node, epsilon, &mut active)?;
        }
        saturate(graph, |node| price[node], W::ONE, context)?;
    }
    Ok(())
}

/// Pushes what it can of a node's excess. If some is left, the node bids and queues again.
fn discharge<W: Width>(
    graph: &mut Residual<W>,
    price: &mut [W::Sum],
    node: usize,
    epsilon: W::Sum,
    active: &mut VecDeque<usize>,
) -> Result<(), Halt> {
    let mut best_offer = W::Sum::MAX;
    for index in graph.leaving(node) {
        let edge = graph.edges[index];
        let head = edge.head as usize;
        if edge.room == W::ZERO {
            continue;
        }
        let offer = edge.cost.widen() + price[head];
        if offer >= price[node] {
            best_offer = best_offer.min(offer);
            continue;
        }
        if graph.push_excess(node, index) {
            active.push_back(head);
        }
        if graph.excess[node] == W::Sum::ZERO {
            return Ok(());
        }
    }
    if best_offer != W::Sum::MAX {
        price[node] = watched(best_offer + epsilon)?;
        active.push_back(node);
    }
    Ok(())
}
