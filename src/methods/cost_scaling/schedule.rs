//! The order in which nodes with excess are served.

use crate::base::error::Halt;
use crate::base::memory;
use crate::base::options::NodeOrdering;
use std::collections::{BinaryHeap, VecDeque};

/// The nodes with excess. A node may come up that has none left.
pub(super) trait Schedule {
    /// A node's excess has grown to `excess`; `was_active` tells whether it had any before.
    fn receive(&mut self, node: u32, was_active: bool, excess: i128) -> Result<(), Halt>;
    fn relabelled(&mut self, node: u32);
    fn next(&mut self) -> Option<u32>;
    /// A node that will be served soon.
    fn peek(&self, _ahead: usize) -> Option<u32> {
        None
    }
}

pub(super) struct Fifo(VecDeque<u32>);

impl Fifo {
    pub(super) fn new(nodes: usize) -> Result<Self, Halt> {
        Ok(Fifo(memory::reserved(nodes + 1)?.into()))
    }
}

impl Schedule for Fifo {
    #[inline]
    fn receive(&mut self, node: u32, was_active: bool, _: i128) -> Result<(), Halt> {
        if !was_active {
            self.0.try_reserve(1).map_err(|_| Halt::OutOfMemory)?;
            self.0.push_back(node);
        }
        Ok(())
    }

    #[inline]
    fn relabelled(&mut self, _: u32) {}

    #[inline]
    fn next(&mut self) -> Option<u32> {
        self.0.pop_front()
    }

    #[inline]
    fn peek(&self, ahead: usize) -> Option<u32> {
        self.0.get(ahead).copied()
    }
}

/// The orderings that need a heap.
///
/// A relabelled node has no admissible edge into it, so the latest relabel first is a topological
/// order. First-active always takes the first active node in it. Wave finishes its pass down that
/// order before it starts again.
pub(super) struct Prioritised {
    ordering: NodeOrdering,
    /// When each node was last relabelled.
    stamp: Vec<u64>,
    clock: u64,
    this_pass: BinaryHeap<(i128, u32)>,
    next_pass: BinaryHeap<(i128, u32)>,
    /// The stamp that the wave has come down to.
    front: i128,
}

impl Prioritised {
    pub(super) fn new(nodes: usize, ordering: NodeOrdering) -> Result<Self, Halt> {
        Ok(Prioritised {
            ordering,
            stamp: memory::filled(nodes, 0)?,
            clock: 0,
            this_pass: BinaryHeap::new(),
            next_pass: BinaryHeap::new(),
            front: i128::MAX,
        })
    }
}

impl Schedule for Prioritised {
    fn receive(&mut self, node: u32, was_active: bool, excess: i128) -> Result<(), Halt> {
        let stamp = i128::from(self.stamp[node as usize]);
        let (heap, key) = match self.ordering {
            NodeOrdering::MaximumExcess => (&mut self.this_pass, excess),
            _ if was_active => return Ok(()),
            NodeOrdering::Wave if stamp > self.front => (&mut self.next_pass, stamp),
            _ => (&mut self.this_pass, stamp),
        };
        heap.try_reserve(1).map_err(|_| Halt::OutOfMemory)?;
        heap.push((key, node));
        Ok(())
    }

    fn relabelled(&mut self, node: u32) {
        self.clock += 1;
        self.stamp[node as usize] = self.clock;
    }

    fn next(&mut self) -> Option<u32> {
        if self.this_pass.is_empty() {
            std::mem::swap(&mut self.this_pass, &mut self.next_pass);
        }
        let (key, node) = self.this_pass.pop()?;
        self.front = key;
        Some(node)
    }
}
