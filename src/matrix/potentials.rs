//! Potentials in the form that callers are promised.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::groups::Groups;
use crate::problem::lines::{Exact, Table};
use crate::problem::matrix::{Pair, Shipment};
use std::collections::VecDeque;

/// On a side where mass may stay, no potential passes the highest one in use. That level is zero,
/// on the heavier side if both have one.
pub(super) fn level<V: Exact>(table: &Table<V>, Shipment { pairs, potential }: &mut Shipment<V>) {
    let weight = |side: usize| {
        table.mass[side]
            .iter()
            .map(|mass| mass.approximate())
            .sum::<f64>()
    };
    let last = usize::from(table.may_stay != [true; 2] || weight(1) > weight(0));
    for side in [1 - last, last]
        .into_iter()
        .filter(|&side| table.may_stay[side])
    {
        let used = pairs
            .iter()
            .map(|pair| potential[side][pair.0[side] as usize]);
        let Some(level) = used.reduce(V::at_least) else {
            potential[side].fill(V::ZERO);
            continue;
        };
        (potential[side].iter_mut()).for_each(|value| *value = value.at_most(level) - level);
        (potential[1 - side].iter_mut()).for_each(|value| *value = *value + level);
    }
}

/// Lifts the rows' real potentials off zero, where the columns' may move the other way. A tie among
/// zeros would else turn rounding into a reduced cost that is large beside its terms.
pub(super) fn lift<V: Exact>(table: &Table<V>, potential: &mut [Vec<V>; 2]) {
    let values = || potential.iter().flatten().map(|value| value.approximate());
    if table.may_stay != [false; 2]
        || V::IS_EXACT
        || values().all(|value| value == value as i64 as f64)
    {
        return;
    }
    let scale = values().fold(0.0, |most, value| value.abs().max(most));
    let least = potential[0].iter().copied().fold(V::HUGE, V::at_most);
    let lift = V::of_double(scale / 256.0) - least;
    potential[0]
        .iter_mut()
        .for_each(|value| *value = *value + lift);
    potential[1]
        .iter_mut()
        .for_each(|value| *value = *value - lift);
}

/// Replaces real potentials that dwarf the costs in use, and would hide them in rounding, by
/// shortest distances along `pairs`. An unused cost of 1e15 can leave such potentials.
pub(super) fn shrink<V: Exact>(
    table: &Table<V>,
    pairs: &[Pair],
    shipment: &mut Shipment<V>,
    context: &mut Context,
) -> Result<(), Halt> {
    const DWARFS: f64 = 256.0;
    if V::IS_EXACT {
        return Ok(());
    }
    // A row's label is its potential, and a column's is the opposite. Each side's level is a node too.
    let [rows, columns] = table.lines.shape();
    let node = |side: usize, member: u32| member + (side * rows) as u32;
    let weight = |label: &dyn Fn(usize, u32) -> f64| {
        let size = |pair: Pair| label(0, pair[0]).abs() + label(1, pair[1]).abs();
        (shipment.pairs.iter())
            .map(|&(pair, flow)| flow.approximate() * size(pair))
            .sum::<f64>()
    };
    let mut least = weight(&|side, member| shipment.potential[side][member as usize].approximate());
    let (mut edges, mut paid) = (Vec::new(), 0.0);
    let mut left = [
        memory::copied(table.mass[0])?,
        memory::copied(table.mass[1])?,
    ];
    for &(pair, flow) in &shipment.pairs {
        let cost = table.lines.entry(pair)?;
        paid += cost.abs() * flow.approximate();
        memory::push(&mut edges, ([pair[0], node(1, pair[1])], -cost))?;
        (0..2).for_each(|side| {
            left[side][pair[side] as usize] = left[side][pair[side] as usize] - flow
        });
    }
    if least <= DWARFS * paid {
        return Ok(());
    }
    for &pair in pairs {
        memory::push(
            &mut edges,
            ([node(1, pair[1]), pair[0]], table.lines.entry(pair)?),
        )?;
    }
    for side in (0..2).filter(|&side| table.may_stay[side]) {
        for (member, (&left, mass)) in left[side].iter().zip(table.mass[side]).enumerate() {
            let ends = [(rows + columns + side) as u32, node(side, member as u32)];
            memory::push(&mut edges, ([ends[side], ends[1 - side]], 0.0))?;
            if left > mass.tolerance() {
                memory::push(&mut edges, ([ends[1 - side], ends[side]], 0.0))?;
            }
        }
    }
    // A huge cost in use moves the labels on one side of it. Either side may be the lighter.
    for (from, sign) in [(0, 1.0), (1, -1.0)] {
        let Some(label) = distances(rows + columns + 2, &edges, from, context)? else {
            continue;
        };
        let potential =
            |side: usize, member: u32| [sign, -sign][side] * label[node(side, member) as usize];
        if weight(&potential) < least {
            least = weight(&potential);
            for (side, values) in shipment.potential.iter_mut().enumerate() {
                for (member, value) in values.iter_mut().enumerate() {
                    *value = V::of_double(potential(side, member as u32) + 0.0);
                }
            }
        }
    }
    Ok(())
}

/// The least length of a path to each node, by Bellman and Ford, where edges start at their end
/// `from`. `None` if rounding has left a negative cycle.
fn distances(
    nodes: usize,
    edges: &[([u32; 2], f64)],
    from: usize,
    context: &mut Context,
) -> Result<Option<Vec<f64>>, Halt> {
    let tail = |edge: usize| edges[edge].0[from];
    let leaving = Groups::new(nodes, edges.len(), context, tail, |edge| {
        (edges[edge].0[1 - from], edges[edge].1)
    })?;
    let (mut label, mut is_queued) = (memory::filled(nodes, 0.0f64)?, memory::filled(nodes, true)?);
    let mut queue = VecDeque::from(memory::collected(0..nodes as u32)?);
    for _ in 0..nodes * nodes.min(1000) {
        let Some(node) = queue.pop_front() else {
            return Ok(Some(label));
        };
        is_queued[node as usize] = false;
        context.spend(1 + leaving.of(node).len())?;
        let start = label[node as usize];
        for &(head, length) in leaving.of(node) {
            if start + length + 1e-13 * (start.abs() + length.abs()) < label[head as usize] {
                label[head as usize] = start + length;
                if !std::mem::replace(&mut is_queued[head as usize], true) {
                    queue.push_back(head);
                }
            }
        }
    }
    Ok(None)
}
