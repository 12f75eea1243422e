//! Checking the proofs that there is no optimum.

use super::{Data, Objection, require};
use crate::base::memory;
use crate::number::amount::Amount;
use crate::problem::network::Number;

pub(super) fn cut<T: Number>(data: &Data<T>, members: &[i32]) -> Result<(), Objection> {
    let network = data.network;
    let mut inside = memory::filled(network.nodes, false)?;
    // What the set must send beyond what can leave, and must take beyond what can enter.
    let (mut stranded, mut starved) = (Margin::default(), Margin::default());
    for &member in members {
        let node = index(data, member, network.nodes, "node")?;
        if !std::mem::replace(&mut inside[node], true) {
            let (least, most) = data.outflow_range(node);
            stranded.add(least);
            starved.add(-most);
        }
    }
    for arc in 0..network.arcs() {
        let (tail, head) = network.ends(arc);
        let (along, against) = match (inside[tail], inside[head]) {
            (true, false) => (&mut stranded, &mut starved),
            (false, true) => (&mut starved, &mut stranded),
            _ => continue,
        };
        match data.upper(arc) {
            Some(upper) => along.add(-upper),
            None => along.is_void = true,
        }
        against.add(data.lower(arc));
    }
    require!(
        stranded.is_positive() || starved.is_positive(),
        "the node set proves nothing: its boundary arcs can carry its net supply"
    );
    Ok(())
}

pub(super) fn cycle<T: Number>(data: &Data<T>, members: &[i32]) -> Result<(), Objection> {
    let network = data.network;
    let mut surplus_arcs = memory::filled(network.nodes, 0i64)?;
    let mut sum = <T::Value as Amount>::Sum::default();
    let mut margin = T::Value::default();
    for &member in members {
        let arc = index(data, member, network.arcs(), "arc")?;
        require!(
            data.upper(arc).is_none(),
            "arc {member}: it has an upper bound"
        );
        let (tail, head) = network.ends(arc);
        surplus_arcs[tail] += 1;
        surplus_arcs[head] -= 1;
        sum = sum + data.cost(arc);
        margin = margin + data.cost(arc).cycle_margin();
    }
    for (node, &count) in surplus_arcs.iter().enumerate() {
        require!(
            count == 0,
            "node {}: the arcs do not enter it as often as they leave it, so they are no cycle",
            network.label(node)
        );
    }
    let cost = T::Value::total(sum);
    require!(
        cost < -margin,
        "the cycle costs {cost} a unit, which does not count as negative"
    );
    Ok(())
}

fn index<T>(data: &Data<T>, label: i32, count: usize, noun: &str) -> Result<usize, Objection> {
    let first = i64::from(data.network.base);
    let last = first + count as i64 - 1;
    require!(
        (first..=last).contains(&i64::from(label)),
        "{noun} {label} is outside {first}..{last}"
    );
    Ok((i64::from(label) - first) as usize)
}

/// A sum, with the error that rounding of its terms may explain.
#[derive(Default)]
struct Margin<V: Amount> {
    sum: V::Sum,
    rounding: V,
    /// An unlimited arc carries any amount.
    is_void: bool,
}

impl<V: Amount> Margin<V> {
    fn add(&mut self, term: V) {
        self.sum = self.sum + term;
        self.rounding = self.rounding + term.rounding();
    }

    fn is_positive(&self) -> bool {
        !self.is_void && V::total(self.sum) > self.rounding
    }
}
