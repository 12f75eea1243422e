//! The order in which unbalanced nodes take their turns.

use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::NONE;

const LEVELS: usize = 64;
/// Node numbers fit 31 bits.
const IDLE: u32 = NONE - 1;

/// Nodes by the work that their turn is expected to take, in powers of two. The cheapest level goes
/// first, and each level is first in, first out.
pub(super) struct Agenda {
    /// The node behind each waiting node, `NONE` for the last, and `IDLE` for all others.
    next: Vec<u32>,
    first: [u32; LEVELS],
    last: [u32; LEVELS],
    occupied: u64,
}

impl Agenda {
    pub(super) fn new(nodes: usize) -> Result<Self, Halt> {
        Ok(Agenda {
            next: memory::filled(nodes, IDLE)?,
            first: [NONE; LEVELS],
            last: [NONE; LEVELS],
            occupied: 0,
        })
    }

    /// Adds a node, unless it is waiting already.
    #[inline]
    pub(super) fn add(&mut self, node: usize, work: usize) {
        if self.next[node] != IDLE {
            return;
        }
        let level = (work | 1).ilog2() as usize;
        self.next[node] = NONE;
        if self.occupied >> level & 1 == 0 {
            self.first[level] = node as u32;
        } else {
            self.next[self.last[level] as usize] = node as u32;
        }
        self.last[level] = node as u32;
        self.occupied |= 1 << level;
    }

    /// The next node, and its expected work rounded down to a power of two.
    #[inline]
    pub(super) fn take(&mut self) -> Option<(usize, usize)> {
        let level = self.occupied.trailing_zeros() as usize;
        let node = *self.first.get(level)? as usize;
        self.first[level] = std::mem::replace(&mut self.next[node], IDLE);
        if self.first[level] == NONE {
            self.occupied &= self.occupied - 1;
        }
        Some((node, 1 << level))
    }

    /// The node that `take` would give.
    #[inline]
    pub(super) fn upcoming(&self) -> Option<usize> {
        self.first
            .get(self.occupied.trailing_zeros() as usize)
            .map(|&node| node as usize)
    }
}
