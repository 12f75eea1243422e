//! Potentials in the form that callers are promised.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::certify::matrix as check;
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

/// Levels the general solver's potentials for the pairs and costs of `set`.
///
/// Real ones are right only to a share of their size, which levelling may take away. They may also
/// dwarf the costs in use, and hide them in rounding, as after an unused cost of 1e15. In both cases
/// shortest distances along the pairs replace them.
pub(super) fn settle<V: Exact>(
    table: &Table<V>,
    set: impl Iterator<Item = (Pair, V)> + Clone,
    shipment: &mut Shipment<V>,
    context: &mut Context,
) -> Result<(), Halt> {
    const DWARFS: f64 = 256.0;
    /// The general solver may leave a cycle that is negative by less than this share of its costs.
    const EASE: f64 = 2e-10;
    level(table, shipment);
    if V::IS_EXACT {
        return Ok(());
    }
    let (mut used, mut paid) = (memory::reserved(shipment.pairs.len())?, 0.0);
    for &(pair, flow) in &shipment.pairs {
        let cost = V::cost(table.lines, pair)?;
        paid += (cost.approximate() * flow.approximate()).abs();
        used.push((pair, cost));
    }
    // Potentials that fail as a proof come last, and otherwise the lighter come first.
    let rank = |shipment: &Shipment<V>| {
        let ends = |pair: Pair| [0, 1].map(|side| shipment.potential[side][pair[side] as usize]);
        let noise = check::noise(shipment);
        let is_within = |sign: f64, (pair, cost): (Pair, V)| {
            let (reduced, tolerance) = check::reduced(cost, ends(pair));
            sign * reduced.approximate() <= (tolerance + noise).approximate() / 2.0
        };
        let is_proof = set.clone().all(|pair| is_within(-1.0, pair))
            && used.iter().all(|&pair| is_within(1.0, pair))
            && check::meets_masses(table, shipment, noise)?;
        let size = |pair: Pair| {
            ends(pair)
                .map(|end| end.approximate().abs())
                .iter()
                .sum::<f64>()
        };
        let weights = (shipment.pairs.iter()).map(|&(pair, flow)| flow.approximate() * size(pair));
        Ok::<_, Halt>((!is_proof, weights.sum::<f64>()))
    };
    let mut best = rank(shipment)?;
    if best <= (false, DWARFS * paid) {
        return Ok(());
    }
    let [rows, columns] = table.lines.shape();
    // Levelling may round distances too. The last try mends the levelled ones, which then stay put.
    for (ease, mends) in [(0.0, false), (EASE, false), (EASE, true)] {
        let edges = edges(table, set.clone(), &used, &shipment.pairs, ease)?;
        // A huge cost in use moves the labels on one side of it. Either side may be the lighter.
        for (from, sign) in [(0, 1.0), (1, -1.0)] {
            let start = match mends {
                true => labels(&shipment.potential, sign)?,
                false => memory::filled(rows + columns + 2, 0.0)?,
            };
            let Some(label) = distances(start, &edges, from, context)? else {
                continue;
            };
            let signed = |labels: &[f64], sign: f64| {
                memory::collected(labels.iter().map(|label| V::of_double(sign * label + 0.0)))
            };
            let potential = [
                signed(&label[..rows], sign)?,
                signed(&label[rows..rows + columns], -sign)?,
            ];
            let former = std::mem::replace(&mut shipment.potential, potential);
            level(table, shipment);
            match rank(shipment)? {
                rank if rank < best => best = rank,
                _ => shipment.potential = former,
            }
        }
        if !best.0 {
            break;
        }
    }
    Ok(())
}

/// What the potentials must satisfy, as edges whose lengths are raised by the share `ease`. A row's
/// label is its potential, and a column's is the opposite. Each side's level is a node too.
fn edges<V: Exact>(
    table: &Table<V>,
    set: impl Iterator<Item = (Pair, V)>,
    used: &[(Pair, V)],
    flows: &[(Pair, V)],
    ease: f64,
) -> Result<Vec<([u32; 2], f64)>, Halt> {
    let [rows, columns] = table.lines.shape();
    let node = |side: usize, member: u32| member + (side * rows) as u32;
    let eased = |length: V| length.approximate() + ease * length.approximate().abs();
    let mut edges = Vec::new();
    for &([row, column], cost) in used {
        memory::push(&mut edges, ([row, node(1, column)], eased(-cost)))?;
    }
    for ([row, column], cost) in set {
        memory::push(&mut edges, ([node(1, column), row], eased(cost)))?;
    }
    // The general solver may also have lost a mass that is tiny beside the flows.
    let lost = match ease > 0.0 {
        true => check::largest_flow(flows).tolerance(),
        false => V::ZERO,
    };
    for side in (0..2).filter(|&side| table.may_stay[side]) {
        let mut left = memory::copied(table.mass[side])?;
        for &(pair, flow) in flows {
            left[pair[side] as usize] = left[pair[side] as usize] - flow;
        }
        for (member, (&left, mass)) in left.iter().zip(table.mass[side]).enumerate() {
            let ends = [(rows + columns + side) as u32, node(side, member as u32)];
            memory::push(&mut edges, ([ends[side], ends[1 - side]], 0.0))?;
            if left > mass.tolerance().at_least(lost) {
                memory::push(&mut edges, ([ends[1 - side], ends[side]], 0.0))?;
            }
        }
    }
    Ok(edges)
}

/// The labels of the nodes of `edges` that stand for these potentials, times `sign`.
fn labels<V: Exact>(potential: &[Vec<V>; 2], sign: f64) -> Result<Vec<f64>, Halt> {
    let label = |side: usize, value: V| [sign, -sign][side] * value.approximate();
    let mut labels = memory::reserved(potential[0].len() + potential[1].len() + 2)?;
    for (side, values) in potential.iter().enumerate() {
        labels.extend(values.iter().map(|&value| label(side, value)));
    }
    for (side, values) in potential.iter().enumerate() {
        let level = values.iter().copied().reduce(V::at_least);
        labels.push(label(side, level.unwrap_or_default()));
    }
    Ok(labels)
}

/// Lowers each label to the least that a path gives it, by Bellman and Ford, where edges start at
/// their end `from`. `None` if rounding has left a negative cycle.
fn distances(
    mut label: Vec<f64>,
    edges: &[([u32; 2], f64)],
    from: usize,
    context: &mut Context,
) -> Result<Option<Vec<f64>>, Halt> {
    let nodes = label.len();
    let tail = |edge: usize| edges[edge].0[from];
    let leaving = Groups::new(nodes, edges.len(), context, tail, |edge| {
        (edges[edge].0[1 - from], edges[edge].1)
    })?;
    let mut is_queued = memory::filled(nodes, true)?;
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
