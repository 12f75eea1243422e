//! The flow that is still to be split, in whole units.

use super::NetworkFlow;
use crate::base::context::Context;
use crate::base::error::Error;
use crate::base::memory;
use crate::graph::groups::Groups;
use crate::number::amount::Value;
use crate::number::units::Scale;
use crate::problem::validate;

/// An amount that shrinks as paths are taken from it.
#[derive(Clone, Copy, Default)]
pub(super) struct Rest {
    pub(super) units: i128,
    /// So little may be the rounding of doubles, and makes no path of its own.
    noise: i128,
}

impl Rest {
    /// Moves toward zero by the size of `amount`, whose rounding error stays in what is left.
    pub(super) fn take(&mut self, amount: Rest) {
        self.units -= amount.units.abs() * self.units.signum();
        self.noise = self.noise.max(amount.noise);
        if self.units.abs() <= self.noise {
            self.units = 0;
        }
    }
}

/// An arc that carries flow, turned the way that the flow runs.
pub(super) struct Carrier {
    pub(super) arc: u32,
    pub(super) from: u32,
    pub(super) to: u32,
    pub(super) flow: Rest,
}

pub(super) struct Ledger {
    pub(super) carriers: Vec<Carrier>,
    /// The carriers that leave each node.
    pub(super) leaving: Groups<u32>,
    /// Each node's net outflow: paths start where it is positive, and end where it is negative.
    pub(super) outflow: Vec<Rest>,
}

impl Ledger {
    pub(super) fn new<V: Value>(
        network: &NetworkFlow<V>,
        scale: Scale,
        context: &mut Context,
    ) -> Result<Self, Error> {
        let mut carriers = Vec::new();
        let mut outflow = context.filled(network.nodes, Rest::default())?;
        for (arc, amount) in network.flow.iter().enumerate() {
            context.spend(1)?;
            let signed = amount.to_units(scale);
            if signed == 0 {
                continue;
            }
            let [tail, head] =
                [network.tail, network.head].map(|end| (end[arc] - network.base) as u32);
            let (from, to) = if signed > 0 {
                (tail, head)
            } else {
                (head, tail)
            };
            let (units, noise) = (signed.abs(), scale.noise(signed.abs()));
            for (node, change) in [(from, units), (to, -units)] {
                outflow[node as usize].units += change;
                outflow[node as usize].noise += noise;
            }
            let (arc, flow) = (arc as u32, Rest { units, noise });
            memory::push(
                &mut carriers,
                Carrier {
                    arc,
                    from,
                    to,
                    flow,
                },
            )?;
        }
        outflow.iter_mut().for_each(|net| net.take(Rest::default()));
        if let Some(supply) = network.supply {
            let largest = carriers.iter().map(|carrier| carrier.flow.units).max();
            let margin = V::from_units(largest.unwrap_or(0), scale).tolerance();
            for (node, (net, &supply)) in (network.base..).zip(outflow.iter_mut().zip(supply)) {
                context.spend(1)?;
                if !is_terminal(node, V::from_units(net.units, scale), supply, margin)? {
                    net.units = 0;
                }
            }
        }
        let leaving = Groups::new(
            network.nodes,
            carriers.len(),
            context,
            |index| carriers[index].from,
            |index| index as u32,
        )?;
        Ok(Ledger {
            carriers,
            leaving,
            outflow,
        })
    }
}

/// Whether paths start or end at a node, or an error if its net outflow is more than `margin`
/// outside the range from zero to its supply.
fn is_terminal<V: Value>(node: i32, net: V, supply: V, margin: V) -> Result<bool, Error> {
    let zero = V::default();
    let (least, most) = if supply < zero {
        (supply, zero)
    } else {
        (zero, supply)
    };
    if net + margin >= least && net - margin <= most {
        return Ok((net > zero && supply > zero) || (net < zero && supply < zero));
    }
    let (net, supply) = (net.shown(), supply.shown());
    Err(Error::Argument(format!(
        "node {node}: outflow minus inflow is {net}, but the supply is {supply}"
    )))
}

/// Refuses a malformed flow, with the place and the cause.
pub(super) fn validate<V: Value>(network: &NetworkFlow<V>) -> Result<(), Error> {
    let refuse = |fault| Err(Error::Argument(fault));
    let arcs = network.tail.len();
    validate::sizes(network.nodes, arcs, network.base)?;
    for (name, length, wanted) in [
        ("head", network.head.len(), arcs),
        ("flow", network.flow.len(), arcs),
        (
            "supply",
            network.supply.map_or(network.nodes, <[V]>::len),
            network.nodes,
        ),
    ] {
        if length != wanted {
            return refuse(format!("{name} has {length} entries, not {wanted}"));
        }
    }
    let (first, last) = (network.base, network.base + network.nodes as i32 - 1);
    for (name, ends) in [("tail", network.tail), ("head", network.head)] {
        let mut ends = (first..).zip(ends);
        if let Some((arc, node)) = ends.find(|(_, node)| !(first..=last).contains(node)) {
            return refuse(format!(
                "arc {arc}: {name} {node} is outside {first}..{last}"
            ));
        }
    }
    for (place, name, amounts) in [
        ("arc", "flow", network.flow),
        ("node", "supply", network.supply.unwrap_or_default()),
    ] {
        let mut amounts = (first..).zip(amounts);
        if let Some((index, amount)) = amounts.find(|(_, amount)| !amount.is_in_range()) {
            return refuse(format!(
                "{place} {index}: {name} {amount} {}",
                V::OUT_OF_RANGE
            ));
        }
    }
    Ok(())
}
