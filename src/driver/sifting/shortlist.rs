//! The sweep that prices every arc, and keeps the best few at each end of each node.

use super::working_set::WorkingSet;
use crate::algorithms::NONE;
use crate::context::Context;
use crate::driver::threads;
use crate::error::Halt;
use crate::integer::Int;
use crate::memory;
use crate::network::{Datum, Network};
use std::ops::Range;

/// Arcs are swept in blocks of this many. The blocks come in a scattered order, since arcs sorted
/// from dear to cheap would each displace the one before.
const BLOCK: usize = 8192;
const STRIP: usize = 64;
/// The arcs that each side of a node takes at first, and in each round. Late rounds take more.
const CHEAPEST: usize = 4;
const ENTERING: usize = 2;
const WORTH_A_THREAD: usize = 400_000;

/// What the sweep reads of a node, on one side.
#[derive(Clone, Copy)]
struct Gate {
    potential: i64,
    /// An arc that prices above this is of no use to the node.
    bar: i64,
}

/// The best arcs that leave each node, or that enter it.
struct Side {
    gates: Vec<Gate>,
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
    fn new(potential: &[i64], kept: usize, bar: i64, context: &mut Context) -> Result<Self, Halt> {
        Ok(Side {
            gates: memory::collected(potential.iter().map(|&potential| Gate { potential, bar }))?,
            entries: context.filled(kept * potential.len(), (bar + 1, NONE))?,
            kept,
        })
    }

    #[inline]
    fn offer(&mut self, node: usize, entry: (i64, u32)) {
        if entry.0 > self.gates[node].bar {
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
        self.gates[node].bar = self.gates[node].bar.min(list[0].0);
    }
}

/// Arcs outside the set with a negative reduced cost; none only if there is no such arc.
pub(super) fn entering<T: Int + Datum>(
    network: &Network<T>,
    set: &WorkingSet,
    potential: &[i64],
    round: usize,
    context: &mut Context,
) -> Result<Vec<u32>, Halt> {
    sweep(network, set, potential, ENTERING + round / 4, -1, context)
}

/// The cheapest arcs outside the set, whatever their sign.
pub(super) fn cheapest<T: Int + Datum>(
    network: &Network<T>,
    set: &WorkingSet,
    potential: &[i64],
    context: &mut Context,
) -> Result<Vec<u32>, Halt> {
    sweep(network, set, potential, CHEAPEST, i64::MAX - 1, context)
}

/// An arc may be listed twice, once for each end.
fn sweep<T: Int + Datum>(
    network: &Network<T>,
    set: &WorkingSet,
    potential: &[i64],
    kept: usize,
    bar: i64,
    context: &mut Context,
) -> Result<Vec<u32>, Halt> {
    let share = |part: usize, parts: usize, context: &mut Context| {
        let mut sides = [
            Side::new(potential, kept, bar, context)?,
            Side::new(potential, kept, bar, context)?,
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
            for first in block.clone().step_by(STRIP) {
                price(
                    network,
                    first..block.end.min(first + STRIP),
                    set,
                    &mut sides,
                );
            }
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

fn price<T: Int + Datum>(
    network: &Network<T>,
    block: Range<usize>,
    set: &WorkingSet,
    [leaving, arriving]: &mut [Side; 2],
) {
    let (tails, heads, costs) = (
        &network.tail[block.clone()],
        &network.head[block.clone()],
        &network.cost[block.clone()],
    );
    let index = |node: i32| (node - network.base) as u32 as usize;
    // A first pass without branches picks out the few arcs that deserve a closer look.
    let (mut passed, mut count) = ([0u8; STRIP], 0);
    let (froms, tos) = (&leaving.gates[..], &arriving.gates[..leaving.gates.len()]);
    for offset in 0..costs.len() {
        let (from, to) = (froms[index(tails[offset])], tos[index(heads[offset])]);
        passed[count % STRIP] = offset as u8;
        count += usize::from(
            i64::of(costs[offset]) - from.potential + to.potential <= from.bar.max(to.bar),
        );
    }
    for offset in passed[..count].iter().map(|&offset| usize::from(offset)) {
        let (arc, tail, head) = (
            block.start + offset,
            index(tails[offset]),
            index(heads[offset]),
        );
        if !set.contains(arc) {
            let reduced = i64::of(costs[offset]) - leaving.gates[tail].potential
                + arriving.gates[head].potential;
            leaving.offer(tail, (reduced, arc as u32));
            arriving.offer(head, (reduced, arc as u32));
        }
    }
}
