//! The sweep that prices every arc, and keeps the best few at each end of each node.

use super::strip::{self, Gates, STRIP};
use super::working_set::WorkingSet;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::{memory, threads, vector};
use crate::graph::NONE;
use crate::problem::converted::{Cast, Converted, Recost};
use crate::problem::view::{Arcs, Block, Fields};
use crate::stages::Whole;

/// Potentials below this, and costs up to twice this, leave room for a reduced cost.
pub(super) const POTENTIAL_LIMIT: i64 = 1 << 61;
/// Arcs are swept in stretches of this many. They come in a scattered order, since arcs sorted
/// from dear to cheap would each displace the one before.
const STRETCH: usize = 8192;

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

/// The `kept` arcs of least reduced cost at each end of each node, among those outside the set
/// that do not price above `bar`. An arc may be listed twice, once for each end.
pub(super) fn best<T: Whole>(
    set: &WorkingSet<T>,
    potential: &[i64],
    kept: usize,
    bar: i64,
    context: &mut Context,
) -> Result<Vec<u32>, Halt> {
    const MOST: i64 = 2 * POTENTIAL_LIMIT;
    let cast = Converted::new(set.all, Cast);
    let narrow = T::narrow(set.all).unwrap_or(&cast);
    // Cutting a cost back to this keeps the sign of its reduced cost.
    let clamped = Converted::new(narrow, Recost(|cost: i64| cost.clamp(-MOST, MOST)));
    let arcs = if narrow.ranges().largest_cost() > MOST.into() {
        &clamped
    } else {
        narrow
    };
    sweep(arcs, set, potential, kept, bar, context)
}

/// The same at the costs of `arcs`.
pub(super) fn sweep<T: Whole>(
    arcs: &dyn Arcs<i64>,
    set: &WorkingSet<T>,
    potential: &[i64],
    kept: usize,
    bar: i64,
    context: &mut Context,
) -> Result<Vec<u32>, Halt> {
    let (count, parts) = (arcs.count(), threads::parts(arcs.count(), context));
    let bits = count.div_ceil(STRETCH).next_power_of_two().trailing_zeros();
    let task = |part: usize, context: &mut Context| {
        let mut side = || Side::new(potential.len(), kept, bar, context);
        let mut sides = [side()?, side()?];
        for turn in (part << bits) / parts..((part + 1) << bits) / parts {
            let first = turn.reverse_bits().unbounded_shr(usize::BITS - bits) * STRETCH;
            arcs.visit(
                first.min(count)..count.min(first + STRETCH),
                Fields::Costs,
                &mut |first, block| {
                    vector::widest(
                        #[inline(always)]
                        || price(first, block, set, potential, &mut sides),
                    );
                    context.spend(block.arcs())
                },
            )?;
        }
        Ok(sides)
    };
    let merge = |mut sides: [Side; 2], others: [Side; 2]| {
        for (side, other) in sides.iter_mut().zip(&others) {
            other
                .entries
                .iter()
                .enumerate()
                .for_each(|(place, &entry)| side.offer(place / kept, entry));
        }
        Ok(sides)
    };
    let [leaving, arriving] = threads::share(0..parts, context, &task, &merge)?;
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
fn price<T: Whole>(
    first: usize,
    block: &Block<i64>,
    set: &WorkingSet<T>,
    potential: &[i64],
    sides: &mut [Side; 2],
) {
    let consider = |arc: usize, [leaving, arriving]: &mut [Side; 2]| {
        if !set.contains(first + arc) {
            let (tail, head) = block.ends(arc);
            let entry = (
                block.cost[arc] - potential[tail] + potential[head],
                (first + arc) as u32,
            );
            leaving.offer(tail, entry);
            arriving.offer(head, entry);
        }
    };
    let (tails, heads) = (
        block.tail.as_chunks::<STRIP>().0,
        block.head.as_chunks::<STRIP>().0,
    );
    let costs = block.cost.as_chunks::<STRIP>().0;
    let mut room = [[[0; STRIP]; 2]; 2];
    for index in 0..costs.len() {
        let gates = |side: usize| Gates {
            potential,
            bar: &sides[side].bar,
            base: block.base,
        };
        let mut wanted = strip::wanted(
            (&tails[index], &heads[index], &costs[index]),
            [gates(0), gates(1)],
            &mut room,
        );
        while wanted != 0 {
            consider(index * STRIP + wanted.trailing_zeros() as usize, sides);
            wanted &= wanted - 1;
        }
    }
    (costs.len() * STRIP..block.arcs()).for_each(|arc| consider(arc, sides));
}
