//! The arcs as pricing reads them.

use crate::integer::Width;

/// Each arc outside the tree points the way that it has room: a full arc is stored reversed, with
/// its cost negated. So an arc may enter exactly when its reduced cost is negative, and pricing
/// reads no state.
pub(super) struct Arcs<W> {
    pub(super) tail: Vec<u32>,
    pub(super) head: Vec<u32>,
    pub(super) cost: Vec<W>,
    /// Negative while the arc is stored reversed.
    pub(super) signed_capacity: Vec<W>,
}

impl<W: Width> Arcs<W> {
    pub(super) fn len(&self) -> usize {
        self.tail.len()
    }

    pub(super) fn reverse(&mut self, arc: usize) {
        std::mem::swap(&mut self.tail[arc], &mut self.head[arc]);
        self.cost[arc] = -self.cost[arc];
        self.signed_capacity[arc] = -self.signed_capacity[arc];
    }

    #[inline]
    pub(super) fn reduced_cost(&self, arc: usize, potential: &[W::Sum]) -> W::Sum {
        self.cost[arc].widen() - potential[self.tail[arc] as usize]
            + potential[self.head[arc] as usize]
    }
}
