//! Disjoint sets (union-find).

use crate::base::error::Halt;
use crate::base::memory;

/// Disjoint sets of nodes, with path halving.
pub(crate) struct Sets(Vec<u32>);

impl Sets {
    pub(crate) fn new(nodes: usize) -> Result<Self, Halt> {
        memory::collected(0..nodes as u32).map(Sets)
    }

    #[inline]
    pub(crate) fn leader(&mut self, mut node: usize) -> usize {
        while self.0[node] as usize != node {
            self.0[node] = self.0[self.0[node] as usize];
            node = self.0[node] as usize;
        }
        node
    }

    /// Puts the set of `node` under the leader of `other`. False if they were one set already.
    #[inline]
    pub(crate) fn join(&mut self, node: usize, other: usize) -> bool {
        if self.0[node] == self.0[other] {
            return false;
        }
        let (node, other) = (self.leader(node), self.leader(other));
        self.0[node] = other as u32;
        node != other
    }
}
