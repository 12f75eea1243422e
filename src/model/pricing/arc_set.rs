//! A set of arcs that are held elsewhere: four bytes a slot, with open addressing.
//!
//! Two arcs are the same if their ends, bounds and cost are.

use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::NONE;
use crate::model::store::ArcData;
use crate::problem::network::Number;

/// Each slot holds `NONE` or a number that the methods' `arc_at` turns into an arc.
pub(super) struct ArcSet(Vec<u32>);

impl ArcSet {
    pub(super) fn with_room(arcs: usize) -> Result<Self, Halt> {
        memory::filled((2 * arcs + 1).next_power_of_two(), NONE).map(ArcSet)
    }

    pub(super) fn find<T: Number>(
        &self,
        arc: &ArcData<T>,
        arc_at: impl Fn(usize) -> ArcData<T>,
    ) -> Option<usize> {
        let number = self.0[self.slot(arc, arc_at)];
        (number != NONE).then_some(number as usize)
    }

    /// Whether the arc is new.
    pub(super) fn insert<T: Number>(
        &mut self,
        arc: &ArcData<T>,
        number: usize,
        arc_at: impl Fn(usize) -> ArcData<T>,
    ) -> bool {
        let slot = self.slot(arc, arc_at);
        let is_new = self.0[slot] == NONE;
        if is_new {
            self.0[slot] = number as u32;
        }
        is_new
    }

    /// The arc's slot, or the empty one that it would take.
    fn slot<T: Number>(&self, arc: &ArcData<T>, arc_at: impl Fn(usize) -> ArcData<T>) -> usize {
        let mask = self.0.len() - 1;
        let mut slot = hash(arc, 0) as usize & mask;
        while self.0[slot] != NONE && arc_at(self.0[slot] as usize) != *arc {
            slot = (slot + 1) & mask;
        }
        slot
    }
}

#[inline]
pub(super) fn hash<T: Number>(arc: &ArcData<T>, seed: u64) -> u64 {
    /// 2^64 over the golden ratio.
    const MULTIPLIER: u128 = 0x9e37_79b9_7f4a_7c15;
    let ends = (arc.tail as u64) << 32 | arc.head as u64;
    let words = [ends, arc.lower.bits(), arc.upper.bits(), arc.cost.bits()];
    words.into_iter().fold(seed, |state, word| {
        let product = u128::from(state ^ word) * MULTIPLIER;
        (product >> 64) as u64 ^ product as u64
    })
}
