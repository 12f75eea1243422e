//! The turn of a task or a node. Each returns false if its surplus has no way out.

use super::market::{Book, Market, WIDE};
use super::tasks::{Choice, TASK};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::graph::NONE;
use crate::graph::queue::Queue;
use crate::methods::pseudoflow::{DEFICIT, EXCESS, carrier, signed, watched};
use crate::number::integer::{Int, Width};
use std::hint::select_unpredictable;

/// The work that a step in a book counts for.
const HEAP_STEP: usize = 8;

impl<W: Width> Market<'_, W> {
    /// Lets a task choose its best arc.
    #[inline]
    pub(super) fn place(&mut self, task: u32, context: &mut Context) -> Result<bool, Halt> {
        let choices = self.split.choices.of(task);
        context.spend(choices.len() + HEAP_STEP)?;
        let (mut best, mut second, mut chosen) = (W::Sum::MAX, W::Sum::MAX, Choice::none());
        for &choice in choices {
            let value = self.value(choice);
            let is_parallel = choice.end == chosen.end;
            second = select_unpredictable(is_parallel, second, second.min(value.max(best)));
            chosen = select_unpredictable(value < best, choice, chosen);
            best = best.min(value);
        }
        if chosen.end == NONE {
            return Ok(false);
        }
        self.chosen[task as usize] = chosen;
        self.enrol(task, chosen, second)?;
        let node = chosen.end as usize;
        self.graph.excess[node] += W::Sum::ONE;
        // The node bids at once, so that the next task sees its price.
        if self.graph.excess[node] == W::Sum::ONE
            && node != self.ground
            && !self.discharge_by_book::<EXCESS>(node, context)?
        {
            self.active.push_front(chosen.end);
        }
        Ok(true)
    }

    /// Enters a task in the book of its choice, at the price that makes it take its `second` best.
    #[inline(always)]
    pub(super) fn enrol(
        &mut self,
        task: u32,
        choice: Choice<W>,
        second: W::Sum,
    ) -> Result<(), Halt> {
        if second == W::Sum::MAX || choice.end as usize == self.ground {
            return Ok(());
        }
        let offer = second - self.scaled(choice.cost);
        self.books[choice.end as usize]
            .offers
            .push(offer, (task | TASK, choice.cost))
    }

    /// Makes a task choose again.
    #[inline(always)]
    pub(super) fn release(&mut self, task: u32) {
        self.chosen[task as usize].end = NONE;
        self.active.push_back(task | TASK);
    }

    /// Passes on all of a node's surplus, each part by the best offer.
    #[inline]
    pub(super) fn discharge<const SIDE: usize>(
        &mut self,
        node: usize,
        context: &mut Context,
    ) -> Result<bool, Halt> {
        if self.is_wide[node] {
            return self.discharge_by_book::<SIDE>(node, context);
        }
        let edges = self.graph.leaving(node);
        while self.surplus::<SIDE>(node) > W::Sum::ZERO {
            context.spend(edges.len() + 4)?;
            let (mut best, mut second, mut index) = (W::Sum::MAX, W::Sum::MAX, 0);
            for other in edges.clone() {
                let offer = self.offer::<SIDE>(other);
                index = select_unpredictable(offer < best, other, index);
                second = second.min(offer.max(best));
                best = best.min(offer);
            }
            if best == W::Sum::MAX {
                return Ok(false);
            }
            self.push::<SIDE>(node, index)?;
            self.bid::<SIDE>(node, best, second.min(self.offer::<SIDE>(index)))?;
        }
        Ok(true)
    }

    fn discharge_by_book<const SIDE: usize>(
        &mut self,
        node: usize,
        context: &mut Context,
    ) -> Result<bool, Halt> {
        if self.books[node].allowance == 0 {
            self.write_book::<SIDE>(node, context)?;
        }
        while self.surplus::<SIDE>(node) > W::Sum::ZERO {
            context.spend(HEAP_STEP)?;
            let Some((best, (item, cost))) = self.books[node].offers.peek() else {
                return Ok(false);
            };
            let (index, task) = (item as usize, item & !TASK);
            // A task that is turned away too early comes back, which costs no more than asking it.
            let offer = match item & TASK {
                0 => self.offer::<SIDE>(index),
                _ if SIDE == EXCESS => best,
                _ => self.lure(node, task, cost),
            };
            if offer > best {
                self.revise(node, offer);
                continue;
            }
            if item & TASK == 0 {
                self.push::<SIDE>(node, index)?;
                self.revise(node, self.offer::<SIDE>(index));
            } else if SIDE == EXCESS {
                self.books[node].offers.pop();
                self.graph.excess[node] -= W::Sum::ONE;
                self.release(task);
            } else {
                self.books[node].offers.pop();
                self.win(node, task, cost)?;
            }
            let next = self.books[node].offers.peek();
            self.bid::<SIDE>(node, best, next.map_or(W::Sum::MAX, |entry| entry.0))?;
        }
        Ok(true)
    }

    /// Enters a node's open edges afresh, and for a deficit the tasks that it could win.
    fn write_book<const SIDE: usize>(
        &mut self,
        node: usize,
        context: &mut Context,
    ) -> Result<(), Halt> {
        let suitors = match &self.suitors {
            Some(suitors) if SIDE == DEFICIT => suitors.of(node as u32),
            _ => &[],
        };
        let edges = self.graph.leaving(node);
        let mut offers = std::mem::replace(&mut self.books[node].offers, Queue::new());
        let work = offers.len() + edges.len() + suitors.len();
        context.spend(work)?;
        let by_edge = edges.map(|index| (self.offer::<SIDE>(index), (index as u32, W::ZERO)));
        let by_task = suitors
            .iter()
            .map(|&Choice { end, cost }| (self.lure(node, end, cost), (end | TASK, cost)));
        let open = by_edge
            .chain(by_task)
            .filter(|entry| entry.0 != W::Sum::MAX);
        offers.refill(|(item, _)| SIDE == EXCESS && item & TASK != 0, open)?;
        let allowance = (offers.len() + self.graph.leaving(node).len() + WIDE) as u32;
        self.books[node] = Book { offers, allowance };
        Ok(())
    }

    /// Gives the first entry of a book its true offer.
    #[inline(always)]
    fn revise(&mut self, node: usize, offer: W::Sum) {
        if offer == W::Sum::MAX {
            self.books[node].offers.pop();
        } else {
            self.books[node].offers.rekey_first(offer);
        }
    }

    /// The offer, for a deficit, of a task whose arc to `node` has this cost.
    #[inline(always)]
    fn lure(&self, node: usize, task: u32, cost: W) -> W::Sum {
        let chosen = self.chosen[task as usize];
        let offer = self.scaled(cost) - self.value(chosen);
        select_unpredictable(chosen.end as usize == node, W::Sum::MAX, offer)
    }

    /// Moves a task to a node with a deficit.
    fn win(&mut self, node: usize, task: u32, cost: W) -> Result<(), Halt> {
        let new = Choice {
            end: node as u32,
            cost,
        };
        let old = std::mem::replace(&mut self.chosen[task as usize], new);
        let loser = old.end as usize;
        self.pass::<DEFICIT>(node, loser, W::Sum::ONE);
        if self.books[loser].allowance == 0 {
            return Ok(());
        }
        let offer = self.lure(loser, task, old.cost);
        self.books[loser]
            .offers
            .push(offer, (task | TASK, old.cost))
    }

    /// Moves as much surplus across an edge as it has room for at its present cost.
    #[inline(always)]
    fn push<const SIDE: usize>(&mut self, node: usize, index: usize) -> Result<(), Halt> {
        let edge = self.graph.edges[index];
        let (head, used) = (edge.head as usize, carrier::<SIDE, W>(index, &edge));
        let amount = self
            .surplus::<SIDE>(node)
            .min(self.graph.edges[used].room.widen());
        let back = self.graph.edges[used].twin as usize;
        let before = self.graph.edges[back];
        self.convex.send(&mut self.graph, used, W::of(amount))?;
        self.pass::<SIDE>(node, head, amount);
        let is_new = before.room == W::ZERO || before.cost != self.graph.edges[back].cost;
        if self.is_wide[head] && is_new && self.books[head].allowance > 0 {
            let offer = self.offer::<SIDE>(edge.twin as usize);
            self.books[head].allowance -= 1;
            self.books[head].offers.push(offer, (edge.twin, W::ZERO))?;
        }
        Ok(())
    }

    #[inline(always)]
    fn pass<const SIDE: usize>(&mut self, from: usize, to: usize, amount: W::Sum) {
        let had = self.surplus::<SIDE>(to);
        self.graph.excess[from] -= signed::<SIDE, _>(amount);
        self.graph.excess[to] += signed::<SIDE, _>(amount);
        if had <= W::Sum::ZERO && had + amount > W::Sum::ZERO && to != self.ground {
            self.active.push_back(to as u32);
        }
    }

    /// Moves the price of a node that took its `best` offer to ε beyond its `next`, if it has one.
    #[inline(always)]
    fn bid<const SIDE: usize>(
        &mut self,
        node: usize,
        best: W::Sum,
        next: W::Sum,
    ) -> Result<(), Halt> {
        self.bids += 1;
        debug_assert!(best <= next);
        let limit = watched(if next == W::Sum::MAX { best } else { next } + self.epsilon)?;
        self.price[node] = signed::<SIDE, _>(limit.max(signed::<SIDE, _>(self.price[node])));
        Ok(())
    }
}
