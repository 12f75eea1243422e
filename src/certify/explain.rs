//! Cuts and cycles in words, in the caller's numbering.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::number::amount::Amount;
use crate::number::scalar::Scalar;
use crate::problem::network::{Network, Number};
use crate::problem::outcome::Witness;

/// What a node set must move across its boundary in one direction, and the most that can cross.
#[derive(Default)]
struct Crossing<V: Amount> {
    needed: V::Sum,
    room: V::Sum,
    is_unlimited: bool,
}

impl<V: Amount> Crossing<V> {
    /// The amount needed and the room, if that is too little.
    fn shortage(&self) -> Option<(V, V)> {
        (!self.is_unlimited && self.needed > self.room)
            .then(|| (V::total(self.needed), V::total(self.room)))
    }
}

pub(crate) fn infeasible<T: Number>(
    network: &Network<T>,
    nodes: &[u32],
    context: &mut Context,
) -> Result<Witness, Halt> {
    let balance = context.options.balance;
    let mut inside = memory::filled(network.nodes, false)?;
    let (mut outward, mut inward) = (
        Crossing::<T::Value>::default(),
        Crossing::<T::Value>::default(),
    );
    for &node in nodes {
        inside[node as usize] = true;
        let (least, most) = balance.outflow_range(network.supply_of(node as usize).to_value());
        outward.needed = outward.needed + least;
        inward.needed = inward.needed + -most;
    }
    context.for_each(network.arcs(), |arc| {
        let (tail, head) = network.ends(arc);
        let (along, against) = match (inside[tail], inside[head]) {
            (true, false) => (&mut outward, &mut inward),
            (false, true) => (&mut inward, &mut outward),
            _ => return,
        };
        match network.upper_of(arc) {
            Some(upper) => along.room = along.room + upper.to_value(),
            None => along.is_unlimited = true,
        }
        against.room = against.room + -network.lower_of(arc).to_value();
    })?;
    let members = labels(network, nodes)?;
    let message = if nodes.len() == network.nodes {
        format!(
            "the supplies sum to {}, not 0",
            (-T::Value::total(inward.needed)).shown()
        )
    } else {
        describe_cut(&members, &outward, &inward)
    };
    Ok(Witness { members, message })
}

fn describe_cut<V: Amount>(members: &[i32], outward: &Crossing<V>, inward: &Crossing<V>) -> String {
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

pub(crate) fn unbounded<T: Number>(network: &Network<T>, arcs: &[u32]) -> Result<Witness, Halt> {
    let costs = arcs
        .iter()
        .map(|&arc| network.cost[arc as usize].to_value());
    let cost = costs.fold(<T::Value as Amount>::Sum::default(), |sum, cost| sum + cost);
    let members = labels(network, arcs)?;
    let message = format!(
        "the cycle along {} has no upper bound and costs {} a unit",
        listed("arc", &members),
        T::Value::total(cost).shown()
    );
    Ok(Witness { members, message })
}

fn labels<T: Scalar>(network: &Network<T>, indices: &[u32]) -> Result<Vec<i32>, Halt> {
    memory::collected(indices.iter().map(|&index| network.label(index as usize)))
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
