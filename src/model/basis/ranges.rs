//! The range of each arc's cost over which a basis stays optimal, in O(m log m).
//!
//! An arc outside the basis may move until its reduced cost changes sign. Moving a basic arc's cost
//! shifts the potentials of the subtree below it, which may rise by the least slack of an edge that
//! leaves it and fall by the least slack of an edge that enters it. Taken in order of slack, each
//! edge settles the branches on its tree path that no earlier edge did, and disjoint sets skip the
//! settled ones (Tarjan, "Sensitivity analysis of minimum spanning trees and shortest path trees").

use super::slack::{Position, Slacks};
use super::{Basis, Forest};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::sets::Sets;
use crate::number::amount::Amount;
use crate::problem::network::{Network, Number};
use crate::problem::outcome::SparseFlow;
use std::cmp::Ordering;

pub(in crate::model) fn cost_ranges<T: Number>(
    network: &Network<T>,
    flow: &SparseFlow<T::Value>,
    basis: &Basis<T::Value>,
    context: &mut Context,
) -> Result<Vec<(T, T)>, Halt> {
    let slacks = Slacks::new(*network, flow, &basis.potential, basis.maximize, context)?;
    let whole = (T::saturated(-T::Value::HUGE), T::saturated(T::Value::HUGE));
    let mut ranges = memory::filled(network.arcs(), whole)?;
    let mut limit = |arc: usize, is_rise: bool, slack: T::Value| {
        let cost = network.cost[arc].to_value();
        if is_rise != basis.maximize {
            ranges[arc].1 = T::saturated(cost + slack);
        } else {
            ranges[arc].0 = T::saturated(cost - slack);
        }
    };

    let mut edges = memory::reserved(network.arcs() - basis.tree.len())?;
    let mut tree = basis.tree.iter().peekable();
    context.for_each(network.arcs(), |arc| {
        if let (None, Some(edge)) = (tree.next_if_eq(&&(arc as u32)), slacks.edge(arc)) {
            limit(arc, slacks.position(arc) == Position::Upper, edge.slack);
            edges.push((edge.slack, edge.from as u32, edge.to as u32));
        }
    })?;
    edges.sort_unstable_by(|left, right| left.0.partial_cmp(&right.0).unwrap_or(Ordering::Equal));

    let forest = Forest::new(network, &basis.tree, context)?;
    for is_leaving in [true, false] {
        let mut settled = Sets::new(network.nodes)?;
        context.for_each(edges.len(), |entry| {
            let (slack, from, to) = edges[entry];
            let (inner, outer) = if is_leaving { (from, to) } else { (to, from) };
            while let Some(branch) = forest
                .branch(settled.leader(inner as usize))
                .filter(|branch| !forest.subtree_holds(branch.node, outer as usize))
            {
                limit(branch.arc, branch.points_up == is_leaving, slack);
                settled.join(branch.node, branch.parent);
            }
        })?;
    }
    Ok(ranges)
}
