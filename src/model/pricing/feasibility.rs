//! Potentials that draw out the arcs which an infeasible network lacks, whatever they cost.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::certify::boundary::Boundary;
use crate::model::arithmetic::oriented;
use crate::number::amount::Amount;
use crate::problem::network::Number;
use crate::problem::view::Arcs;

/// Which nodes are on the side of a cut that cannot send enough to the other.
pub(super) fn senders<T: Number>(
    arcs: &dyn Arcs<T>,
    cut: &[i32],
    context: &mut Context,
) -> Result<Vec<bool>, Halt> {
    let cut = memory::collected(cut.iter().map(|&label| (label - arcs.base()) as u32))?;
    let boundary = Boundary::of(&cut, arcs, context.options.balance, context)?;
    let has_surplus = boundary.outward.shortage().is_some();
    let mut is_sender = memory::filled(arcs.nodes(), !has_surplus)?;
    cut.into_iter()
        .for_each(|node| is_sender[node as usize] = has_surplus);
    Ok(is_sender)
}

/// Potentials that draw out every arc from a sender to another node, if it costs less than `height`.
pub(super) fn across<V: Amount>(
    is_sender: &[bool],
    height: V,
    maximize: bool,
) -> Result<Vec<V>, Halt> {
    let height = oriented(height, maximize);
    memory::collected(
        is_sender
            .iter()
            .map(|&is| if is { height } else { V::ZERO }),
    )
}

/// Potentials that rise steeply with the node's number, and ones that fall. Between them they draw
/// out every arc, unless it costs more than a step.
pub(super) fn staircases<V: Amount>(nodes: usize, height: V) -> Result<[Vec<V>; 2], Halt> {
    let step = V::ABOVE_COSTS.divided(nodes as u32).at_most(height);
    let mut rising = memory::filled(nodes, V::ZERO)?;
    for node in 1..nodes {
        rising[node] = rising[node - 1] + step;
    }
    let falling = memory::collected(rising.iter().rev().copied())?;
    Ok([rising, falling])
}

/// A height far above these costs, at which a pricer can still tell them apart.
pub(super) fn height_for<V: Amount>(costs: impl Iterator<Item = V>) -> Result<V, Halt> {
    const DOUBLINGS: usize = 16;
    let mut sizes = Vec::new();
    for size in costs
        .map(V::magnitude)
        .filter(|&size| !V::IS_EXACT && size > V::ZERO)
    {
        memory::push(&mut sizes, size)?;
    }
    let Some(last) = sizes.len().checked_sub(1) else {
        return Ok(V::ABOVE_COSTS);
    };
    let order = |left: &V, right: &V| left.approximate().total_cmp(&right.approximate());
    let median = *sizes.select_nth_unstable_by(last / 2, order).1;
    Ok((0..DOUBLINGS).fold(median, |height, _| {
        (height + height).at_most(V::ABOVE_COSTS)
    }))
}
