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

    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }

    /// Gives the first entry another key.
    #[inline]
    pub(crate) fn rekey_first(&mut self, key: K) {
        if let Some(mut first) = self.0.peek_mut() {
            first.0 = key;
        }
    }

    /// Keeps the items that pass `keep` and adds `entries`, in linear time.
    pub(crate) fn refill(
        &mut self,
        keep: impl Fn(I) -> bool,
        entries: impl Iterator<Item = (K, I)>,
    ) -> Result<(), Halt> {
        let mut all = std::mem::take(&mut self.0).into_vec();
        all.retain(|entry| keep(entry.1));
        let most = entries.size_hint().1.unwrap_or(0);
        all.try_reserve(most).map_err(|_| Halt::OutOfMemory)?;
        all.extend(entries.map(|(key, item)| Entry(key, item)));
        self.0 = all.into();
        Ok(())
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
