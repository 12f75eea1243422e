//! Moving an optimal flow to a vertex, in O(k log k) for k arcs between their bounds.
//!
//! Those arcs have zero reduced cost, so flow goes round any cycle of them for nothing. They enter
//! a forest one by one. When one closes a cycle, flow goes round until an arc meets a bound, and
//! that arc leaves.

use super::link_cut::{Load, Trees};
use super::slack::Position;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::NONE;
use crate::graph::sets::Sets;
use crate::model::arithmetic::{NOISE, PROMISED, bounds};
use crate::number::amount::Amount;
use crate::problem::network::{Network, Number};
use crate::problem::outcome::{Solution, SparseFlow};

/// About the items that one operation on the trees touches.
const SPLAY_WORK: usize = 32;

/// Leaves the flow as it is if the vertex would miss the tolerance, or newly overflow `T`.
pub(in crate::model) fn move_to_vertex<T: Number>(
    network: &Network<T>,
    solution: &mut Solution<T::Value>,
    context: &mut Context,
) -> Result<(), Halt> {
    let mut free = free_arcs(network, solution, context)?;
    strip_leaves(network, &mut free, context)?;
    if free.is_empty() {
        return Ok(());
    }
    cancel_cycles(network, &mut free, context)?;

    let mut flow = SparseFlow::new(network.arcs());
    let mut changes = free.into_iter().peekable();
    for (arc, amount) in solution.flow.dense().enumerate() {
        context.spend(1)?;
        let change = changes.next_if(|change| change.0 == arc);
        flow.push(arc, change.map_or(amount, |change| change.1))?;
    }
    if !T::Value::IS_EXACT && !keeps_tolerance(network, &solution.flow, &flow, context)? {
        return Ok(());
    }
    let fits = |flow: &SparseFlow<T::Value>| {
        flow.carried()
            .all(|(_, amount)| T::saturated(amount).to_value() == amount)
    };
    if !fits(&flow) && fits(&solution.flow) {
        return Ok(());
    }
    // On real data the cycles cost zero only up to rounding.
    let terms = flow
        .carried()
        .map(|(arc, amount)| (amount, network.cost[arc].to_value()));
    solution.objective = Amount::sum_of_products(terms);
    solution.flow = flow;
    Ok(())
}

/// Rounding errors are promised to be small beside the largest flow. Once a far larger circulation
/// is gone, those that it left behind may not be.
fn keeps_tolerance<T: Number>(
    network: &Network<T>,
    before: &SparseFlow<T::Value>,
    after: &SparseFlow<T::Value>,
    context: &mut Context,
) -> Result<bool, Halt> {
    let largest = |flow: &SparseFlow<T::Value>| {
        flow.carried().fold(0.0, |largest, (_, amount)| {
            amount.approximate().abs().max(largest)
        })
    };
    let allowed = PROMISED / 2.0 * largest(after);
    if NOISE * largest(before) <= allowed {
        return Ok(true);
    }
    let mut excess =
        memory::collected((0..network.nodes).map(|node| network.supply_of(node).to_value()))?;
    for (arc, amount) in after.carried() {
        context.spend(1)?;
        let (tail, head) = network.ends(arc);
        excess[tail] = excess[tail] - amount;
        excess[head] = excess[head] + amount;
    }
    Ok(excess
        .iter()
        .all(|excess| excess.approximate().abs() <= allowed))
}

/// The arcs between their bounds, in rising order, each with its flow.
fn free_arcs<T: Number>(
    network: &Network<T>,
    solution: &Solution<T::Value>,
    context: &mut Context,
) -> Result<Vec<(usize, T::Value)>, Halt> {
    let mut free = Vec::new();
    let visit = |(arc, amount)| {
        if Position::of(network, &solution.potential, arc, amount) == Position::Between {
            memory::push(&mut free, (arc, amount))?;
        }
        context.spend(1)
    };
    // Only above a negative lower bound can an empty arc be free.
    match network.lower {
        None => solution.flow.carried().try_for_each(visit)?,
        Some(_) => solution.flow.dense().enumerate().try_for_each(visit)?,
    }
    Ok(free)
}

/// Drops the arcs that hang off the cycles, which at a vertex is all of them.
fn strip_leaves<T: Number>(
    network: &Network<T>,
    free: &mut Vec<(usize, T::Value)>,
    context: &mut Context,
) -> Result<(), Halt> {
    // Each node's degree, and the exclusive or of its neighbours: at a leaf, the one neighbour.
    let mut star = memory::filled(network.nodes, (0u32, 0u32))?;
    context.for_each(free.len(), |entry| {
        let (tail, head) = network.ends(free[entry].0);
        for (node, neighbour) in [(tail, head), (head, tail)] {
            star[node] = (star[node].0 + 1, star[node].1 ^ neighbour as u32);
        }
    })?;
    for mut node in 0..network.nodes {
        while let (1, neighbour) = star[node] {
            context.spend(1)?;
            let neighbour = neighbour as usize;
            star[node].0 = 0;
            star[neighbour] = (star[neighbour].0 - 1, star[neighbour].1 ^ node as u32);
            node = neighbour;
        }
    }
    free.retain(|&(arc, _)| {
        let (tail, head) = network.ends(arc);
        star[tail].0 > 0 && star[head].0 > 0
    });
    Ok(())
}

fn cancel_cycles<T: Number>(
    network: &Network<T>,
    free: &mut [(usize, T::Value)],
    context: &mut Context,
) -> Result<(), Halt> {
    let mut trees = Trees::of_arcs(free.iter().map(|&(arc, flow)| {
        let (lower, upper) = bounds(network, arc);
        Load { lower, flow, upper }
    }))?;
    let mut vertex = memory::filled(network.nodes, NONE)?;
    // An exchange of two arcs on a cycle leaves the components as they were.
    let mut components = Sets::new(network.nodes)?;
    for (entry, &(arc, _)) in free.iter().enumerate() {
        context.spend(SPLAY_WORK)?;
        let (tail, head) = network.ends(arc);
        for node in [tail, head] {
            if vertex[node] == NONE {
                vertex[node] = trees.add_vertex()?;
            }
        }
        if components.join(tail, head) {
            trees.link(entry as u32, vertex[tail], vertex[head]);
        } else {
            trees.pivot(entry as u32, vertex[tail], vertex[head]);
        }
    }
    for (entry, (_, flow)) in free.iter_mut().enumerate() {
        context.spend(SPLAY_WORK)?;
        *flow = trees.flow(entry as u32);
    }
    Ok(())
}
