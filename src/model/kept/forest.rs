//! The arcs between their bounds, as rooted trees. Each step takes time in the depth of a node.

use crate::base::error::Halt;
use crate::graph::NONE;
use crate::model::store::grow;
use crate::number::word::Word;

#[derive(Default)]
pub(super) struct Forest<N> {
    parent: Vec<u32>,
    /// The number of nodes in each subtree.
    size: Vec<u32>,
    /// The edge from each node to its parent, and the flow on its arc.
    edge: Vec<u32>,
    pub(super) flow: Vec<N>,
    /// The steps taken since this was last cleared.
    pub(super) steps: usize,
}

impl<N: Word> Forest<N> {
    /// Adds lone nodes.
    pub(super) fn grow(&mut self, nodes: usize) -> Result<(), Halt> {
        grow(&mut self.parent, nodes, NONE)?;
        grow(&mut self.size, nodes, 1)?;
        grow(&mut self.edge, nodes, NONE)?;
        grow(&mut self.flow, nodes, N::ZERO)
    }

    #[inline]
    pub(super) fn edge(&self, node: usize) -> Option<u32> {
        Some(self.edge[node]).filter(|&edge| edge != NONE)
    }

    #[inline]
    pub(super) fn parent(&self, node: usize) -> Option<usize> {
        (self.parent[node] != NONE).then_some(self.parent[node] as usize)
    }

    #[inline]
    pub(super) fn size(&self, node: usize) -> usize {
        self.size[node] as usize
    }

    #[inline]
    pub(super) fn root(&mut self, mut node: usize) -> usize {
        let mut steps = 1;
        while let Some(parent) = self.parent(node) {
            (node, steps) = (parent, steps + 1);
        }
        self.steps += steps;
        node
    }

    pub(super) fn cut(&mut self, child: usize) {
        self.resize_from(self.parent[child], self.size[child].wrapping_neg());
        (self.parent[child], self.edge[child]) = (NONE, NONE);
    }

    /// Turns over the path from `node` to its root.
    pub(super) fn make_root(&mut self, node: usize) {
        if self.parent[node] == NONE {
            return;
        }
        let root = self.root(node);
        let (total, mut below) = (self.size[root], 0);
        let (mut node, mut parent, mut edge, mut flow) = (node as u32, NONE, NONE, N::ZERO);
        while node != NONE {
            let at = node as usize;
            (parent, node) = (node, std::mem::replace(&mut self.parent[at], parent));
            edge = std::mem::replace(&mut self.edge[at], edge) ^ 1;
            flow = std::mem::replace(&mut self.flow[at], flow);
            below = std::mem::replace(&mut self.size[at], total - below);
            self.steps += 1;
        }
    }

    /// Hangs the tree of `node` from `parent` of another tree, by `edge`, which leads there.
    pub(super) fn hang(&mut self, node: usize, parent: usize, edge: u32, flow: N) {
        self.make_root(node);
        (self.parent[node], self.edge[node], self.flow[node]) = (parent as u32, edge, flow);
        self.resize_from(parent as u32, self.size[node]);
    }

    fn resize_from(&mut self, mut node: u32, change: u32) {
        while let Some(size) = self.size.get_mut(node as usize) {
            *size = size.wrapping_add(change);
            node = self.parent[node as usize];
            self.steps += 1;
        }
    }
}
