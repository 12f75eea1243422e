//! The first arcs that a pricer has offered: what is known of it beyond the stored arcs.

use super::arc_set::ArcSet;
use crate::base::error::Halt;
use crate::base::memory;
use crate::model::store::ArcData;
use crate::problem::network::Number;

/// Enough to hold a small problem and to sample a large one, in under a megabyte.
pub(super) const ROOM: usize = 16_000;

pub(super) struct Ledger<T> {
    pub(super) arcs: Vec<ArcData<T>>,
    /// Whether each arc was offered since this was last cleared.
    pub(super) is_present: Vec<bool>,
    /// How many arcs out of each node, and into it, a probe has brought.
    pub(super) crowds: Vec<[u32; 2]>,
    places: ArcSet,
    room: usize,
}

impl<T: Number> Ledger<T> {
    pub(super) fn with_room(room: usize) -> Result<Self, Halt> {
        Ok(Ledger {
            arcs: Vec::new(),
            is_present: Vec::new(),
            crowds: Vec::new(),
            places: ArcSet::with_room(room)?,
            room,
        })
    }

    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.arcs.len() == self.room
    }

    /// Marks an arc as present. A new one is entered while there is room.
    pub(super) fn note(&mut self, arc: ArcData<T>) -> Result<(), Halt> {
        if let Some(place) = self.places.find(&arc, |other| self.arcs[other]) {
            self.is_present[place] = true;
        } else if !self.is_full() {
            self.places
                .insert(&arc, self.arcs.len(), |other| self.arcs[other]);
            memory::push(&mut self.arcs, arc)?;
            memory::push(&mut self.is_present, true)?;
        }
        Ok(())
    }
}
