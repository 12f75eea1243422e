//! Arcs that a stage owns: a working set, or a hub's arcs after another view's.

use super::converted::{Cast, Converted};
use super::network::Network;
use super::view::{Arc, Arcs, Fields, Given, Ranges, Visitor};
use crate::base::error::Halt;
use crate::base::memory;
use crate::number::scalar::Scalar;
use std::ops::Range;

#[derive(Default)]
pub(crate) struct Stored<T> {
    pub(crate) supply: Vec<T>,
    tail: Vec<i32>,
    head: Vec<i32>,
    /// Empty while all lower bounds are zero.
    lower: Vec<T>,
    upper: Vec<T>,
    pub(crate) cost: Vec<T>,
}

impl<T: Scalar> Stored<T> {
    pub(crate) fn without_arcs(supply: Vec<T>) -> Self {
        Stored {
            supply,
            ..Stored::default()
        }
    }

    pub(crate) fn push(&mut self, arc: Arc<T>) -> Result<(), Halt> {
        if self.lower.is_empty() && arc.lower != T::default() {
            self.lower = memory::filled(self.count(), T::default())?;
        }
        if !self.lower.is_empty() || arc.lower != T::default() {
            memory::push(&mut self.lower, arc.lower)?;
        }
        memory::push(&mut self.tail, arc.tail as i32)?;
        memory::push(&mut self.head, arc.head as i32)?;
        memory::push(&mut self.upper, arc.upper)?;
        memory::push(&mut self.cost, arc.cost)
    }

    /// Keeps the arcs that pass `stays`, which sees them in order.
    pub(crate) fn retain(&mut self, mut stays: impl FnMut(usize, Arc<T>) -> bool) {
        let mut kept = 0;
        for index in 0..self.count() {
            let arc = self.arc(index);
            if stays(index, arc) {
                (self.tail[kept], self.head[kept]) = (self.tail[index], self.head[index]);
                (self.upper[kept], self.cost[kept]) = (arc.upper, arc.cost);
                if let Some(lower) = self.lower.get_mut(kept) {
                    *lower = arc.lower;
                }
                kept += 1;
            }
        }
        self.truncate(kept);
    }

    pub(crate) fn truncate(&mut self, count: usize) {
        self.tail.truncate(count);
        self.head.truncate(count);
        self.lower.truncate(count);
        self.upper.truncate(count);
        self.cost.truncate(count);
    }

    pub(crate) fn count(&self) -> usize {
        self.tail.len()
    }

    #[inline]
    pub(crate) fn arc(&self, index: usize) -> Arc<T> {
        self.network().arc(index)
    }

    /// This takes a pass over the arcs.
    pub(crate) fn view(&self) -> Given<'_, T> {
        let network = self.network();
        Given {
            network,
            ranges: Ranges::of(&network),
        }
    }

    #[inline]
    fn network(&self) -> Network<'_, T> {
        Network {
            nodes: self.supply.len(),
            base: 0,
            tail: &self.tail,
            head: &self.head,
            lower: Some(&self.lower[..]).filter(|lower| !lower.is_empty()),
            upper: Some(&self.upper),
            cost: &self.cost,
            supply: Some(&self.supply),
        }
    }
}

/// The arcs of a view followed by `extra`, which also gives all nodes and their supplies.
pub(crate) struct Extended<'a, T> {
    pub(crate) own: &'a dyn Arcs<T>,
    /// Its numbers must fit `T`.
    pub(crate) extra: Given<'a, i128>,
}

impl<T: Scalar<Widened = i128>> Extended<'_, T> {
    fn cast(&self) -> impl Arcs<T> {
        Converted::new(&self.extra, Cast)
    }
}

impl<T: Scalar<Widened = i128>> Arcs<T> for Extended<'_, T> {
    fn nodes(&self) -> usize {
        self.extra.nodes()
    }

    fn count(&self) -> usize {
        self.own.count() + self.extra.count()
    }

    fn ranges(&self) -> Ranges<T> {
        self.own.ranges().union(self.cast().ranges())
    }

    fn supply(&self, node: usize) -> T {
        T::saturated(self.extra.supply(node))
    }

    fn arc(&self, index: usize) -> Arc<T> {
        match index.checked_sub(self.own.count()) {
            None => self.own.arc(index),
            Some(index) => self.cast().arc(index),
        }
    }

    fn visit(&self, range: Range<usize>, fields: Fields, visitor: Visitor<T>) -> Result<(), Halt> {
        let own = self.own.count();
        self.own
            .visit(range.start.min(own)..range.end.min(own), fields, visitor)?;
        let rest = range.start.saturating_sub(own)..range.end.saturating_sub(own);
        self.cast().visit(rest, fields, &mut |first, block| {
            visitor(own + first, block)
        })
    }
}
