//! The tree's nodes in preorder, as a ring. A subtree is a stretch of it.
//!
//! The nodes are numbered along the ring from time to time, so it is mostly made of long runs of
//! consecutive numbers. A bit marks the end of each run, and a subtree's potentials are then
//! changed a slice at a time rather than by following one pointer a node.

use crate::base::error::Halt;
use crate::base::{memory, vector};
use crate::number::integer::Int;

/// Up to this many nodes are quicker to follow one by one.
const FEW: usize = 32;

pub(super) struct Thread {
    pub(super) next: Vec<u32>,
    pub(super) previous: Vec<u32>,
    /// Bit `v` is set unless `next[v] == v + 1`.
    run_ends: Vec<u64>,
}

impl Thread {
    /// The ring `0, 1, .., nodes - 1`.
    pub(super) fn new(nodes: usize) -> Result<Self, Halt> {
        let mut thread = Thread {
            next: memory::filled(nodes, 0)?,
            previous: memory::filled(nodes, 0)?,
            run_ends: memory::filled(nodes.div_ceil(64), 0)?,
        };
        thread.straighten();
        Ok(thread)
    }

    pub(super) fn straighten(&mut self) {
        self.next
            .iter_mut()
            .zip(1u32..)
            .for_each(|(next, node)| *next = node);
        self.previous[1..]
            .iter_mut()
            .zip(0u32..)
            .for_each(|(previous, node)| *previous = node);
        self.run_ends.fill(0);
        self.link(self.next.len() as u32 - 1, 0);
    }

    #[inline]
    pub(super) fn link(&mut self, node: u32, next: u32) {
        self.next[node as usize] = next;
        self.previous[next as usize] = node;
        let word = &mut self.run_ends[node as usize / 64];
        *word = *word & !(1 << (node % 64)) | u64::from(next != node + 1) << (node % 64);
    }

    /// The number of nodes from `node` to the end of its run, or `most` if that is fewer.
    #[inline]
    fn run_length(&self, node: usize, most: usize) -> usize {
        let ahead = self.run_ends[node / 64] >> (node % 64);
        if ahead != 0 {
            return most.min(ahead.trailing_zeros() as usize + 1);
        }
        let mut length = 64 - node % 64;
        while length < most {
            let word = self.run_ends[(node + length) / 64];
            if word != 0 {
                return most.min(length + word.trailing_zeros() as usize + 1);
            }
            length += 64;
        }
        most
    }

    /// Calls `visit` on each run among the `count` nodes from `first` on. Returns how many runs.
    #[inline(always)]
    pub(super) fn for_runs(
        &self,
        first: u32,
        mut count: usize,
        mut visit: impl FnMut(std::ops::Range<usize>),
    ) -> usize {
        let (mut node, mut runs) = (first as usize, 0);
        while count > 0 {
            let length = self.run_length(node, count);
            visit(node..node + length);
            node = self.next[node + length - 1] as usize;
            count -= length;
            runs += 1;
        }
        runs
    }

    /// Adds `change` to the potentials of `count` nodes from `first` on. Returns how many runs.
    pub(super) fn shift<S: Int>(
        &self,
        potential: &mut [S],
        first: u32,
        count: usize,
        change: S,
    ) -> usize {
        if count <= FEW {
            let mut node = first as usize;
            for _ in 0..count {
                potential[node] += change;
                node = self.next[node] as usize;
            }
            return 1;
        }
        vector::widest(
            #[inline(always)]
            || {
                self.for_runs(
                    first,
                    count,
                    #[inline(always)]
                    |run| {
                        potential[run]
                            .iter_mut()
                            .for_each(|potential| *potential += change)
                    },
                )
            },
        )
    }
}
