//! Cuts and cycles in words, in the caller's numbering.

use super::boundary::Boundary;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::number::amount::Amount;
use crate::number::scalar::Scalar;
use crate::problem::outcome::Witness;
use crate::problem::view::Arcs;

/// Supplies that miss by less than one part in this many may have been single-precision numbers.
const ROUNDED: u32 = 100_000;

pub(crate) fn infeasible<T: Scalar>(
    arcs: &dyn Arcs<T>,
    nodes: &[u32],
    context: &mut Context,
) -> Result<Witness, Halt> {
    let boundary = Boundary::of(nodes, arcs, context.options.balance, context)?;
    let members = labels(arcs, nodes)?;
    let message = if nodes.len() == arcs.nodes() {
        describe_sum(arcs, -T::Widened::total(boundary.inward.needed))
    } else {
        describe_cut(&members, &boundary)
    };
    Ok(Witness { members, message })
}

fn describe_sum<T: Scalar>(arcs: &dyn Arcs<T>, sum: T::Widened) -> String {
    let sizes = (0..arcs.nodes()).map(|node| arcs.supply(node).wide().magnitude());
    let size = sizes.fold(T::Widened::ZERO, |total, size| total + size);
    let advice = if sum.rounding() > Amount::ZERO && sum.magnitude() < size.divided(ROUNDED) {
        "; this looks like rounding, and balance=partial would route all that can be routed"
    } else {
        ""
    };
    format!("the supplies sum to {}, not 0{advice}", sum.shown())
}

fn describe_cut<V: Amount>(members: &[i32], boundary: &Boundary<V>) -> String {
    let Boundary { outward, inward } = boundary;
    let set = listed("node", members);
    let (s, them) = if members.len() == 1 {
        ("s", "it")
    } else {
        ("", "them")
    };
    let (shortage, [verb, cross, opposite, forced]) = match outward.shortage() {
        None => (inward.shortage(), ["need", "reach", "send", "out of"]),
        shortage => (shortage, ["send", "leave", "need", "into"]),
    };
    let (needed, room) = shortage.unwrap_or_default();
    if room >= V::default() {
        format!(
            "{set} {verb}{s} {} units but at most {} can {cross} {them}",
            needed.shown(),
            room.shown()
        )
    } else {
        format!(
            "{set} {opposite}{s} {} units but the bounds force at least {} {forced} {them}",
            (-needed).shown(),
            (-room).shown()
        )
    }
}

pub(crate) fn unbounded<T: Scalar>(arcs: &dyn Arcs<T>, cycle: &[u32]) -> Result<Witness, Halt> {
    let members = labels(arcs, cycle)?;
    let message = format!(
        "the cycle along {} has no upper bound and costs {} a unit",
        listed("arc", &members),
        super::check::cycle_cost(arcs, cycle).0.shown()
    );
    Ok(Witness { members, message })
}

fn labels<T: Scalar>(arcs: &dyn Arcs<T>, indices: &[u32]) -> Result<Vec<i32>, Halt> {
    memory::collected(indices.iter().map(|&index| arcs.label(index as usize)))
}

/// "node 4", "nodes 4, 7, 9", or the first few "and 12 more".
pub(crate) fn listed(noun: &str, members: &[i32]) -> String {
    const MOST_LISTED: usize = 10;
    let shown = members
        .iter()
        .take(MOST_LISTED)
        .map(i32::to_string)
        .collect::<Vec<_>>()
        .join(", ");
    match members.len() {
        1 => format!("{noun} {shown}"),
        count if count > MOST_LISTED => format!("{noun}s {shown} and {} more", count - MOST_LISTED),
        _ => format!("{noun}s {shown}"),
    }
}
