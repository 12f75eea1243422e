//! A radix heap (Ahuja, Mehlhorn, Orlin and Tarjan), for Dijkstra's search.

use crate::base::error::Halt;
use crate::base::memory;
use crate::number::integer::Int;

/// An empty bucket keeps room for this many entries. If all kept their room, they would come to hold
/// several times the memory that the entries need.
const MOST_KEPT: usize = 1 << 15;

/// A priority queue of items with keys that never fall below the last one taken, nor below zero.
///
/// Bucket `b` holds the keys whose highest bit that differs from `floor` is bit `b - 1`.
/// An item may be queued several times; the caller skips the stale entries. Equal keys leave in
/// the order that they came, so a search through ties is breadth-first.
pub(crate) struct RadixHeap<K> {
    buckets: Vec<Bucket<K>>,
    /// One bit for each bucket that holds an entry.
    occupied: u128,
    floor: K,
    /// How many entries of bucket 0 have left.
    taken: usize,
}

#[derive(Clone)]
struct Bucket<K> {
    entries: Vec<(K, u32)>,
    least: K,
}

impl<K: Int> RadixHeap<K> {
    pub(crate) fn new() -> Result<Self, Halt> {
        let empty = Bucket {
            entries: Vec::new(),
            least: K::MAX,
        };
        Ok(RadixHeap {
            buckets: memory::filled(8 * size_of::<K>(), empty)?,
            occupied: 0,
            floor: K::ZERO,
            taken: 0,
        })
    }

    #[inline]
    pub(crate) fn push(&mut self, key: K, item: u32) -> Result<(), Halt> {
        debug_assert!(key >= self.floor);
        let differing = key.to_i128() ^ self.floor.to_i128();
        let place = match size_of::<K>() {
            16 => 128 - differing.leading_zeros(),
            _ => 64 - (differing as u64).leading_zeros(),
        };
        self.occupied |= match size_of::<K>() {
            16 => 1 << place,
            _ => u128::from(1u64 << place),
        };
        let bucket = &mut self.buckets[place as usize];
        bucket.least = bucket.least.min(key);
        memory::push(&mut bucket.entries, (key, item))
    }

    /// The key that `pop` would give. Smaller ones may still be pushed.
    #[inline]
    pub(crate) fn least(&self) -> Option<K> {
        let lowest = self.buckets.get(self.lowest());
        lowest.map(|bucket| bucket.least)
    }

    /// Takes an item of least key.
    #[inline]
    pub(crate) fn pop(&mut self) -> Result<Option<(K, u32)>, Halt> {
        if self.occupied & 1 == 0 {
            if self.occupied == 0 {
                return Ok(None);
            }
            let lowest = self.lowest();
            self.floor = self.buckets[lowest].least;
            if let [only] = self.buckets[lowest].entries[..] {
                self.empty_lowest();
                return Ok(Some(only));
            }
            self.spread(lowest)?;
        }
        let entry = self.buckets[0].entries[self.taken];
        self.taken += 1;
        if self.taken == self.buckets[0].entries.len() {
            self.empty_lowest();
        }
        Ok(Some(entry))
    }

    /// The number of entries, in time linear in the key's bits.
    pub(crate) fn len(&self) -> usize {
        let lengths = self.buckets.iter().map(|bucket| bucket.entries.len());
        lengths.sum::<usize>() - self.taken
    }

    /// Drops every entry, and takes keys from zero again.
    pub(crate) fn clear(&mut self) {
        while self.occupied != 0 {
            self.empty_lowest();
        }
        self.floor = K::ZERO;
    }

    /// Deals the lowest bucket, whose least key is the new floor, among those below it.
    fn spread(&mut self, lowest: usize) -> Result<(), Halt> {
        let mut entries = std::mem::take(&mut self.buckets[lowest].entries);
        self.empty_lowest();
        for (key, item) in entries.drain(..) {
            self.push(key, item)?;
        }
        if entries.capacity() <= MOST_KEPT {
            self.buckets[lowest].entries = entries;
        }
        Ok(())
    }

    /// The first occupied bucket, or a place past the last.
    #[inline]
    fn lowest(&self) -> usize {
        match size_of::<K>() {
            16 => self.occupied.trailing_zeros() as usize,
            _ => (self.occupied as u64).trailing_zeros() as usize,
        }
    }

    #[inline]
    fn empty_lowest(&mut self) {
        let lowest = self.lowest();
        let bucket = &mut self.buckets[lowest];
        bucket.entries.clear();
        bucket.least = K::MAX;
        self.occupied &= self.occupied - 1;
        self.taken = 0;
    }
}
