//! The arcs as pricing reads them.

use crate::algorithms::Problem;
use crate::context::Context;
use crate::error::Halt;
use crate::integer::Width;
use std::ops::Range;

/// Neighbouring arcs mostly share nodes, so this many stay together for the cache's sake.
const CARD: usize = 8;

/// Where each arc is stored. The arcs are dealt out like cards, so that each stretch of them is a
/// fair sample of the network, however the caller ordered them.
#[derive(Clone, Copy)]
pub(super) struct Order {
    hands: usize,
    /// The cards in each hand. The few arcs that are left over keep their places.
    hand_size: usize,
}

impl Order {
    pub(super) fn new(arcs: usize) -> Self {
        let hands = arcs.isqrt().max(1);
        Order {
            hands,
            hand_size: arcs / CARD / hands,
        }
    }

    pub(super) fn place_of(self, arc: usize) -> usize {
        let card = arc / CARD;
        if card < self.hands * self.hand_size {
            (card % self.hands * self.hand_size + card / self.hands) * CARD + arc % CARD
        } else {
            arc
        }
    }

    /// Calls `visit(arc, place)` for every arc, a tile at a time so that both sides stay in cache.
    #[inline]
    pub(super) fn for_each(
        self,
        arcs: usize,
        context: &mut Context,
        mut visit: impl FnMut(usize, usize),
    ) -> Result<(), Halt> {
        const TILE: usize = 8;
        for first in (0..self.hand_size).step_by(TILE) {
            for hand in 0..self.hands {
                context.spend(TILE * CARD)?;
                for card in first..self.hand_size.min(first + TILE) {
                    let (arc, place) = (
                        (card * self.hands + hand) * CARD,
                        (hand * self.hand_size + card) * CARD,
                    );
                    (0..CARD).for_each(|offset| visit(arc + offset, place + offset));
                }
            }
        }
        (self.hands * self.hand_size * CARD..arcs).for_each(|arc| visit(arc, arc));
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
        order.for_each(count, context, |arc, place| {
            let (tail, head) = problem.ends(arc);
            arcs.tail[place] = number[tail];
            arcs.head[place] = number[head];
            arcs.cost[place] = problem.cost[arc];
            arcs.signed_capacity[place] = problem.capacity[arc];
            if flow[arc] == problem.capacity[arc] {
                arcs.reverse(place);
            }
        })?;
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

    /// The reduced cost and place of the first arc in `block` that prices below `bar`.
    #[inline]
    pub(super) fn first_below(
        &self,
        bar: W::Sum,
        block: Range<usize>,
        potential: &[W::Sum],
    ) -> Option<(W::Sum, usize)> {
        let ends = self.tail[block.clone()]
            .iter()
            .zip(&self.head[block.clone()]);
        ends.zip(&self.cost[block.clone()])
            .map(|((&tail, &head), cost)| {
                cost.widen() - potential[tail as usize] + potential[head as usize]
            })
            .zip(block)
            .find(|&(reduced, _)| reduced < bar)
    }

    #[inline]
    pub(super) fn reduced_cost(&self, arc: usize, potential: &[W::Sum]) -> W::Sum {
        self.cost[arc].widen() - potential[self.tail[arc] as usize]
            + potential[self.head[arc] as usize]
    }
}
