//! The sweep that prices every arc, and keeps the best few at each end of each node.

use super::strip::{self, Gates, STRIP};
use super::working_set::WorkingSet;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::threads;
use crate::base::vector;
use crate::graph::NONE;
use crate::number::integer::Int;
use crate::number::scalar::Scalar;
use crate::problem::network::Network;
use std::ops::Range;

/// Arcs are swept in blocks of this many. The blocks come in a scattered order, since arcs sorted
/// from dear to cheap would each displace the one before.
const BLOCK: usize = 8192;
/// The arcs that each side of a node takes in each round. Late rounds take more.
const ENTERING: usize = 3;
const WORTH_A_THREAD: usize = 400_000;

/// The best arcs that leave each node, or that enter it.
struct Side {
    /// An arc that prices above this is of no use to the node.
    bar: Vec<i64>,
    /// `kept` entries a node, the worst first.
    entries: Vec<(i64, u32)>,
    kept: usize,
}

/// Breaks ties as if at random. By number, every node would pick the same few neighbours.
#[inline]
fn rank((reduced, arc): (i64, u32)) -> i128 {
    let scrambled = arc.wrapping_mul(0x9e37_79b9);
    i128::from(reduced) << 32 | i128::from((scrambled ^ scrambled >> 15).wrapping_mul(0x85eb_ca6b))
}

impl Side {
    fn new(nodes: usize, kept: usize, bar: i64, context: &mut Context) -> Result<Self, Halt> {
        Ok(Side {
            bar: memory::filled(nodes, bar)?,
            entries: context.filled(kept * nodes, (bar + 1, NONE))?,
            kept,
        })
    }

    #[inline]
    fn offer(&mut self, node: usize, entry: (i64, u32)) {
        if entry.0 > self.bar[node] {
            return;
        }
        let list = &mut self.entries[node * self.kept..][..self.kept];
        if entry.0 == list[0].0 && rank(entry) > rank(list[0]) {
            return;
        }
        let mut place = 0;
        while place + 1 < list.len() && rank(list[place + 1]) > rank(entry) {
            list[place] = list[place + 1];
            place += 1;
        }
        list[place] = entry;
        self.bar[node] = self.bar[node].min(list[0].0);
    }
}

/// Arcs outside the set with a negative reduced cost; none only if there is no such arc.
pub(super) fn entering<T: Int + Scalar>(
    network: &Network<T>,
    set: &WorkingSet,
    potential: &[i64],
    round: usize,
    context: &mut Context,
) -> Result<Vec<u32>, Halt> {
    sweep(network, set, potential, ENTERING + round / 4, -1, context)
}

/// The cheapest arcs outside the set, whatever their sign.
pub(super) fn cheapest<T: Int + Scalar>(
    network: &Network<T>,
    set: &WorkingSet,
    potential: &[i64],
    kept: usize,
    context: &mut Context,
) -> Result<Vec<u32>, Halt> {
    sweep(network, set, potential, kept, i64::MAX - 1, context)
}

/// An arc may be listed twice, once for each end.
fn sweep<T: Int + Scalar>(
    network: &Network<T>,
    set: &WorkingSet,
    potential: &[i64],
    kept: usize,
    bar: i64,
    context: &mut Context,
) -> Result<Vec<u32>, Halt> {
    let share = |part: usize, parts: usize, context: &mut Context| {
        let mut sides = [
            Side::new(potential.len(), kept, bar, context)?,
            Side::new(potential.len(), kept, bar, context)?,
        ];
        let bits = network
            .arcs()
            .div_ceil(BLOCK)
            .next_power_of_two()
            .trailing_zeros();
        for turn in (part..1usize << bits).step_by(parts) {
            let first = turn.reverse_bits().unbounded_shr(usize::BITS - bits) * BLOCK;
            let block = first.min(network.arcs())..network.arcs().min(first + BLOCK);
            context.spend(block.len())?;
            vector::widest(
                #[inline(always)]
                || price(network, block, set, potential, &mut sides),
            );
        }
        Ok(sides)
    };
    let [leaving, arriving] = if context.options.threads > 1 && network.arcs() >= WORTH_A_THREAD {
        let [mut sides, others] = threads::join(context, |part, context| share(part, 2, context))?;
        for (side, other) in sides.iter_mut().zip(&others) {
            context.for_each(other.entries.len(), |place| {
                side.offer(place / kept, other.entries[place])
            })?;
        }
        sides
    } else {
        share(0, 1, context)?
    };
    let entries = || {
        leaving
            .entries
            .iter()
            .chain(&arriving.entries)
            .map(|entry| entry.1)
            .filter(|&arc| arc != NONE)
    };
    let mut arcs = memory::reserved(entries().count())?;
    arcs.extend(entries());
    Ok(arcs)
}

#[inline(always)]
fn price<T: Int + Scalar>(
    network: &Network<T>,
    block: Range<usize>,
    set: &WorkingSet,
    potential: &[i64],
    sides: &mut [Side; 2],
) {
    let (tails, heads, costs) = (
        network.tail[block.clone()].as_chunks::<STRIP>().0,
        network.head[block.clone()].as_chunks::<STRIP>().0,
        network.cost[block.clone()].as_chunks::<STRIP>().0,
    );
    let mut room = [[[0; STRIP]; 2]; 2];
    for index in 0..costs.len() {
        let gates = |side: usize| Gates {
            potential,
            bar: &sides[side].bar,
            base: network.base,
        };
        let mut wanted = strip::wanted(
            (&tails[index], &heads[index], &costs[index]),
            [gates(0), gates(1)],
            &mut room,
        );
        while wanted != 0 {
            consider(
                network,
                block.start + index * STRIP + wanted.trailing_zeros() as usize,
                set,
                potential,
                sides,
            );
            wanted &= wanted - 1;
        }
    }
    for arc in block.start + costs.len() * STRIP..block.end {
        consider(network, arc, set, potential, sides);
    }
}

#[inline]
fn consider<T: Int + Scalar>(
    network: &Network<T>,
    arc: usize,
    set: &WorkingSet,
    potential: &[i64],
    [leaving, arriving]: &mut [Side; 2],
) {
    if !set.contains(arc) {
        let (tail, head) = network.ends(arc);
        let entry = (
            i64::of(network.cost[arc]) - potential[tail] + potential[head],
            arc as u32,
        );
        leaving.offer(tail, entry);
        arriving.offer(head, entry);
    }
}
