//! The few arcs of highest merit at each node, out of a stream of any length.

use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::queue::Queue;
use crate::model::store::ArcData;
use crate::problem::network::Number;

pub(super) struct Shortlist<T> {
    /// The merit that an arc must reach at each node. Most offers read nothing else.
    bar: Vec<u64>,
    kept: Vec<Queue<u64, ArcData<T>>>,
}

impl<T: Number> Shortlist<T> {
    pub(super) fn new(nodes: usize) -> Result<Self, Halt> {
        Ok(Shortlist {
            bar: memory::filled(nodes, 0)?,
            kept: memory::collected((0..nodes).map(|_| Queue::new()))?,
        })
    }

    #[inline]
    pub(super) fn admits(&self, node: usize, merit: u64) -> bool {
        merit >= self.bar[node]
    }

    /// Keeps an arc that the node admits, in place of its worst if it has `room` arcs already.
    pub(super) fn keep(
        &mut self,
        node: usize,
        merit: u64,
        arc: ArcData<T>,
        room: usize,
    ) -> Result<(), Halt> {
        let kept = &mut self.kept[node];
        if kept.len() == room {
            kept.pop();
        }
        kept.push(merit, arc)?;
        if let Some((worst, _)) = kept.peek().filter(|_| kept.len() == room) {
            self.bar[node] = worst.saturating_add(1);
        }
        Ok(())
    }

    pub(super) fn len(&self) -> usize {
        self.kept.iter().map(Queue::len).sum()
    }

    pub(super) fn drain(&mut self) -> impl Iterator<Item = ArcData<T>> {
        self.kept
            .iter_mut()
            .flat_map(|kept| std::iter::from_fn(move || kept.pop().map(|entry| entry.1)))
    }
}
