//! Small containers whose growth can fail without aborting.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use std::cmp::Ordering;
use std::collections::BinaryHeap;

/// Disjoint sets of nodes, with path halving.
pub(super) struct Sets(Vec<u32>);

impl Sets {
    pub(super) fn new(nodes: usize) -> Result<Self, Halt> {
        memory::collected(0..nodes as u32).map(Sets)
    }

    #[inline]
    pub(super) fn leader(&mut self, mut node: usize) -> usize {
        while self.0[node] as usize != node {
            self.0[node] = self.0[self.0[node] as usize];
            node = self.0[node] as usize;
        }
        node
    }

    /// Puts the set of `node` under the leader of `other`. False if they were one set already.
    #[inline]
    pub(super) fn join(&mut self, node: usize, other: usize) -> bool {
        let (node, other) = (self.leader(node), self.leader(other));
        self.0[node] = other as u32;
        node != other
    }
}

/// For each node, the items that have an end there.
pub(super) struct Incidence {
    first: Vec<u32>,
    items: Vec<u32>,
}

impl Incidence {
    /// Lists each of `0..count` under both of its `ends`, if it has any and they differ.
    pub(super) fn new(
        nodes: usize,
        count: usize,
        ends: impl Fn(usize) -> Option<(usize, usize)>,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let ends = |item| ends(item).filter(|ends| ends.0 != ends.1);
        let mut first = memory::filled(nodes + 1, 0u32)?;
        context.for_each(count, |item| {
            if let Some((tail, head)) = ends(item) {
                first[tail] += 1;
                first[head] += 1;
            }
        })?;
        context.for_each(nodes, |node| first[node + 1] += first[node])?;
        let mut items = memory::filled(first[nodes] as usize, 0)?;
        context.for_each(count, |item| {
            if let Some(ends) = ends(item) {
                for node in <[usize; 2]>::from(ends) {
                    first[node] -= 1;
                    items[first[node] as usize] = item as u32;
                }
            }
        })?;
        Ok(Incidence { first, items })
    }

    #[inline]
    pub(super) fn at(&self, node: usize) -> impl ExactSizeIterator<Item = usize> + '_ {
        let places = self.first[node] as usize..self.first[node + 1] as usize;
        self.items[places].iter().map(|&item| item as usize)
    }
}

/// A priority queue that gives the least key first. No key may be NaN.
pub(super) struct Queue<K, I>(BinaryHeap<Entry<K, I>>);

struct Entry<K, I>(K, I);

impl<K: PartialOrd + Copy, I: Copy> Queue<K, I> {
    pub(super) fn new() -> Self {
        Queue(BinaryHeap::new())
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn push(&mut self, key: K, item: I) -> Result<(), Halt> {
        self.0.try_reserve(1).map_err(|_| Halt::OutOfMemory)?;
        self.0.push(Entry(key, item));
        Ok(())
    }

    pub(super) fn peek(&self) -> Option<(K, I)> {
        self.0.peek().map(|entry| (entry.0, entry.1))
    }

    pub(super) fn pop(&mut self) -> Option<(K, I)> {
        self.0.pop().map(|entry| (entry.0, entry.1))
    }
}

impl<K: PartialOrd, I> Ord for Entry<K, I> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.partial_cmp(&self.0).unwrap_or(Ordering::Equal)
    }
}

impl<K: PartialOrd, I> PartialOrd for Entry<K, I> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<K: PartialOrd, I> PartialEq for Entry<K, I> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<K: PartialOrd, I> Eq for Entry<K, I> {}
