//! Cuts and cycles in words, in the caller's numbering.

use crate::error::Halt;
use crate::memory;
use crate::network::{Datum, Network};
use crate::outcome::Witness;
use std::fmt::Display;
use std::ops::{AddAssign, Neg, SubAssign};

/// A type that sums the caller's numbers without overflow.
pub(crate) trait Tally:
    Copy + Default + PartialOrd + Display + AddAssign + SubAssign + Neg<Output = Self>
{
}

impl Tally for i128 {}
impl Tally for f64 {}

pub(crate) fn infeasible<T: Datum + Into<V>, V: Tally>(
    network: &Network<T>,
    nodes: &[u32],
) -> Result<Witness, Halt> {
    let mut inside = memory::filled(network.nodes, false)?;
    let mut supply = V::default();
    for &node in nodes {
        inside[node as usize] = true;
        supply += network.supply_of(node as usize).into();
    }
    // The most net flow out of the set and into it; `None` is unlimited.
    let (mut most_out, mut most_in) = (Some(V::default()), Some(V::default()));
    for arc in 0..network.arcs() {
        let (tail, head) = network.ends(arc);
        let (along, against) = match (inside[tail], inside[head]) {
            (true, false) => (&mut most_out, &mut most_in),
            (false, true) => (&mut most_in, &mut most_out),
            _ => continue,
        };
        match (along.as_mut(), network.upper_of(arc)) {
            (Some(most), Some(upper)) => *most += upper.into(),
            _ => *along = None,
        }
        if let Some(most) = against {
            *most -= network.lower_of(arc).into();
        }
    }
    let members = labels(network, nodes)?;
    let message = if nodes.len() == network.nodes {
        format!("the supplies sum to {supply}, not 0")
    } else {
        describe_cut(&members, supply, most_out, most_in)
    };
    Ok(Witness { members, message })
}

fn describe_cut<V: Tally>(
    members: &[i32],
    supply: V,
    most_out: Option<V>,
    most_in: Option<V>,
) -> String {
    let zero = V::default();
    // Subtracting from zero never gives the `-0` of floating point.
    let minus = |value: V| {
        let mut negated = zero;
        negated -= value;
        negated
    };
    let set = listed("node", members);
    let (s, them) = if members.len() == 1 {
        ("s", "it")
    } else {
        ("", "them")
    };
    match (most_out.filter(|&most| supply > most), most_in) {
        (Some(most), _) if most >= zero => {
            format!("{set} send{s} {supply} units but at most {most} can leave {them}")
        }
        (Some(most), _) => {
            format!(
                "{set} need{s} {} units but the bounds force at least {} into {them}",
                minus(supply),
                minus(most)
            )
        }
        (None, Some(most)) if most >= zero => {
            format!(
                "{set} need{s} {} units but at most {most} can reach {them}",
                minus(supply)
            )
        }
        (None, most) => format!(
            "{set} send{s} {supply} units but the bounds force at least {} out of {them}",
            minus(most.unwrap_or(zero))
        ),
    }
}

pub(crate) fn unbounded<T: Datum + Into<V>, V: Tally>(
    network: &Network<T>,
    arcs: &[u32],
) -> Result<Witness, Halt> {
    let mut cost = V::default();
    arcs.iter()
        .for_each(|&arc| cost += network.cost[arc as usize].into());
    let members = labels(network, arcs)?;
    let message = format!(
        "the cycle along {} has no upper bound and costs {cost} a unit",
        listed("arc", &members)
    );
    Ok(Witness { members, message })
}

fn labels<T: Datum>(network: &Network<T>, indices: &[u32]) -> Result<Vec<i32>, Halt> {
    memory::collected(indices.iter().map(|&index| network.label(index as usize)))
}

/// "node 4", "nodes 4, 7, 9", or the first few "and 12 more".
fn listed(noun: &str, members: &[i32]) -> String {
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
