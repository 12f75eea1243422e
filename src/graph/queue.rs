//! A binary heap whose growth can fail without aborting.

use crate::base::error::Halt;
use std::cmp::Ordering;
use std::collections::BinaryHeap;

/// A priority queue that gives the least key first. No key may be NaN.
pub(crate) struct Queue<K, I>(BinaryHeap<Entry<K, I>>);

struct Entry<K, I>(K, I);

impl<K: PartialOrd + Copy, I: Copy> Queue<K, I> {
    pub(crate) fn new() -> Self {
        Queue(BinaryHeap::new())
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn push(&mut self, key: K, item: I) -> Result<(), Halt> {
        self.0.try_reserve(1).map_err(|_| Halt::OutOfMemory)?;
        self.0.push(Entry(key, item));
        Ok(())
    }

    pub(crate) fn peek(&self) -> Option<(K, I)> {
        self.0.peek().map(|entry| (entry.0, entry.1))
    }

    pub(crate) fn pop(&mut self) -> Option<(K, I)> {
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
