//! The arcs as pricing reads them.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::graph::Problem;
use crate::number::integer::Width;
use std::ops::Range;

/// Fewer arcs than this are not worth dealing, and are priced in larger blocks instead.
pub(super) const TINY: usize = 2000;
/// From this many on, a card holds several neighbouring arcs, which mostly share nodes.
pub(super) const BEYOND_CACHE: usize = 100_000;

/// Where each arc is stored. The arcs are dealt out like cards, so that each stretch of them is a
/// fair sample of the network, however the caller ordered them.
#[derive(Clone, Copy)]
pub(super) struct Order {
    hands: usize,
    /// The cards in each hand. The few arcs that are left over keep their places.
    hand_size: usize,
    /// The arcs on a card.
    card: usize,
}

impl Order {
    pub(super) fn new(arcs: usize) -> Self {
        let card = if arcs < BEYOND_CACHE { 1 } else { 32 };
        let hands = arcs.isqrt().max(1);
        Order {
            hands,
            hand_size: if arcs < TINY { 0 } else { arcs / card / hands },
            card,
        }
    }

    pub(super) fn place_of(self, arc: usize) -> usize {
        let card = arc / self.card;
        if card < self.hands * self.hand_size {
            (card % self.hands * self.hand_size + card / self.hands) * self.card + arc % self.card
        } else {
            arc
        }
    }

    /// Calls `visit(arcs, place)` for stretches that cover all arcs, each with where it is stored.
    /// It goes a tile at a time, so that both sides stay in cache.
    #[inline]
    pub(super) fn for_stretches(
        self,
        arcs: usize,
        context: &mut Context,
        mut visit: impl FnMut(Range<usize>, usize),
    ) -> Result<(), Halt> {
        const TILE: usize = 8;
        for first in (0..self.hand_size).step_by(TILE) {
            for hand in 0..self.hands {
                context.spend(TILE * self.card)?;
                for card in first..self.hand_size.min(first + TILE) {
                    let arc = (card * self.hands + hand) * self.card;
                    visit(
                        arc..arc + self.card,
                        (hand * self.hand_size + card) * self.card,
                    );
                }
            }
        }
        let dealt = self.hands * self.hand_size * self.card;
        visit(dealt..arcs, dealt);
        Ok(())
    }
}

/// Each arc outside the tree points the way that it has room: a full arc is stored reversed, with
/// its cost negated. So an arc may enter exactly when its reduced cost is negative, and pricing
/// reads no state.
pub(super) struct Arcs<W> {
    pub(super) tail: Vec<u32>,
    pub(super) head: Vec<u32>,
    pub(super) cost: Vec<W>,
    /// Negative while the arc is stored reversed.
    pub(super) signed_capacity: Vec<W>,
    pub(super) order: Order,
}

impl<W: Width> Arcs<W> {
    /// The problem's arcs, with each node `v` called `number[v]`.
    pub(super) fn new(
        problem: &Problem<W>,
        flow: &[W],
        number: &[u32],
        order: Order,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let count = problem.arcs();
        let mut arcs = Arcs {
            tail: context.filled(count, 0)?,
            head: context.filled(count, 0)?,
            cost: context.filled(count, W::ZERO)?,
            signed_capacity: context.filled(count, W::ZERO)?,
            order,
        };
        order.for_stretches(
            count,
            context,
            #[inline(always)]
            |from, place| {
                let to = place..place + from.len();
                for (ends, names) in [
                    (&mut arcs.tail, &problem.tail),
                    (&mut arcs.head, &problem.head),
                ] {
                    for (end, &name) in ends[to.clone()].iter_mut().zip(&names[from.clone()]) {
                        *end = number[name as usize];
                    }
                }
                let capacity = &problem.capacity[from.clone()];
                arcs.cost[to.clone()].copy_from_slice(&problem.cost[from.clone()]);
                arcs.signed_capacity[to.clone()].copy_from_slice(capacity);
                for ((flow, capacity), place) in flow[from].iter().zip(capacity).zip(to) {
                    if flow == capacity {
                        arcs.reverse(place);
                    }
                }
            },
        )?;
        Ok(arcs)
    }

    pub(super) fn len(&self) -> usize {
        self.tail.len()
    }

    pub(super) fn reverse(&mut self, arc: usize) {
        std::mem::swap(&mut self.tail[arc], &mut self.head[arc]);
        self.cost[arc] = -self.cost[arc];
        self.signed_capacity[arc] = -self.signed_capacity[arc];
    }

    /// Calls `take` on each arc in `block` that prices below `bar`, and goes on with the bar that
    /// it returns.
    #[inline(always)]
    pub(super) fn price(
        &self,
        block: Range<usize>,
        potential: &[W::Sum],
        mut bar: W::Sum,
        mut take: impl FnMut(W::Sum, usize) -> W::Sum,
    ) {
        let first = block.start;
        let (tail, head, cost) = (
            &self.tail[block.clone()],
            &self.head[block.clone()],
            &self.cost[block],
        );
        for offset in 0..cost.len() {
            let reduced = cost[offset].widen() - potential[tail[offset] as usize]
                + potential[head[offset] as usize];
            if reduced < bar {
                bar = take(reduced, first + offset);
            }
        }
    }

    #[inline]
    pub(super) fn reduced_cost(&self, arc: usize, potential: &[W::Sum]) -> W::Sum {
        self.cost[arc].widen() - potential[self.tail[arc] as usize]
            + potential[self.head[arc] as usize]
    }
}
