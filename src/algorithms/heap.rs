//! A radix heap (Ahuja, Mehlhorn, Orlin and Tarjan), for Dijkstra's search.

use crate::error::Halt;
use crate::integer::Int;
use crate::memory;

/// A priority queue of items with keys that never fall below the last one taken, nor below zero.
///
/// Bucket `b` holds the keys whose highest bit that differs from `floor` is bit `b - 1`.
/// An item may be queued several times; the caller skips the stale entries.
pub(crate) struct RadixHeap<K> {
    buckets: Vec<Vec<(K, u32)>>,
    occupied: u128,
    floor: K,
}

impl<K: Int> RadixHeap<K> {
    pub(crate) fn new() -> Result<Self, Halt> {
        Ok(RadixHeap {
            buckets: memory::filled(8 * size_of::<K>(), Vec::new())?,
            occupied: 0,
            floor: K::ZERO,
        })
    }

    #[inline]
    pub(crate) fn push(&mut self, key: K, item: u32) -> Result<(), Halt> {
        debug_assert!(key >= self.floor);
        let differing = key.to_i128() ^ self.floor.to_i128();
        let bucket = match size_of::<K>() {
            16 => 128 - differing.leading_zeros(),
            _ => 64 - (differing as u64).leading_zeros(),
        };
        self.occupied |= 1 << bucket;
        memory::push(&mut self.buckets[bucket as usize], (key, item))
    }

    /// Takes an item of least key.
    #[inline]
    pub(crate) fn pop(&mut self) -> Result<Option<(K, u32)>, Halt> {
        if let Some(entry) = self.buckets[0].pop() {
            return Ok(Some(entry));
        }
        self.occupied &= !1;
        if self.occupied == 0 {
            return Ok(None);
        }
        let lowest = self.occupied.trailing_zeros() as usize;
        self.occupied &= self.occupied - 1;
        let mut entries = std::mem::take(&mut self.buckets[lowest]);
        self.floor = entries
            .iter()
            .fold(K::MAX, |least, entry| least.min(entry.0));
        for (key, item) in entries.drain(..) {
            self.push(key, item)?;
        }
        self.buckets[lowest] = entries;
        Ok(self.buckets[0].pop())
    }
}
