//! Potentials that draw out the arcs which an infeasible network lacks, whatever they cost.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::options::Balance;
use crate::model::arithmetic::bounds;
use crate::number::amount::Amount;
use crate::problem::network::{Network, Number};

/// Potentials under which every arc that would relieve the cut has a negative reduced cost.
/// If no such arc is hidden, the cut proves the whole problem infeasible.
pub(super) fn across<T: Number>(
    network: &Network<T>,
    cut: &[i32],
    context: &mut Context,
) -> Result<Vec<T::Value>, Halt> {
    let mut is_inside = memory::filled(network.nodes, false)?;
    // What the set cannot send out, and what it cannot take in. The cut makes one positive.
    let (mut surplus, mut shortage) = (T::Value::ZERO, T::Value::ZERO);
    for node in cut.iter().map(|&label| (label - network.base) as usize) {
        is_inside[node] = true;
        let supply = network.supply_of(node).to_value();
        shortage = shortage - supply;
        if context.options.balance == Balance::Exact || supply < T::Value::ZERO {
            surplus = surplus + supply;
        }
    }
    context.for_each(network.arcs(), |arc| {
        let (tail, head) = network.ends(arc);
        let (along, against) = match (is_inside[tail], is_inside[head]) {
            (true, false) => (&mut surplus, &mut shortage),
            (false, true) => (&mut shortage, &mut surplus),
            _ => return,
        };
        let (lower, upper) = bounds(network, arc);
        *along = (*along - upper).at_least(-T::Value::HUGE);
        *against = *against + lower;
    })?;
    let has_surplus = surplus > shortage;
    memory::collected(is_inside.iter().map(|&is_inside| {
        if is_inside == has_surplus {
            T::Value::ABOVE_COSTS
        } else {
            T::Value::ZERO
        }
    }))
}

/// Potentials that rise steeply with the node's number, and ones that fall. Between them they give
/// every arc a negative reduced cost, unless it costs more than a step.
pub(super) fn staircases<V: Amount>(nodes: usize) -> Result<[Vec<V>; 2], Halt> {
    let step = V::ABOVE_COSTS.divided(nodes as u32);
    let mut rising = memory::filled(nodes, V::ZERO)?;
    for node in 1..nodes {
        rising[node] = rising[node - 1] + step;
    }
    let falling = memory::collected(rising.iter().rev().copied())?;
    Ok([rising, falling])
}
