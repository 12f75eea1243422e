//! Mending the trees after an augmentation.
//!
//! A node whose edge from its parent fills up is an orphan. As in Boykov and Kolmogorov's maximum
//! flow, it keeps its subtree if it finds another parent at zero reduced cost. Otherwise it comes
//! loose, and its children are orphans in turn.

use super::costs::Costs;
use super::search::{Node, Search};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::NONE;
use crate::graph::residual::Edge;
use crate::methods::pseudoflow::{DEFICIT, EXCESS, prefetch_edges, signed};
use crate::number::integer::{Int, Width};

/// An edge from a loose node to one that was in a tree when it was seen.
#[derive(Clone, Copy)]
pub(super) struct Contact {
    node: u32,
    edge: u32,
    head: u32,
}

impl<W: Width, S: Int, C: Costs<W>> Search<W, S, C> {
    /// Finds each orphan a parent, or lets it loose.
    pub(super) fn mend<const SIDE: usize>(&mut self, context: &mut Context) -> Result<(), Halt> {
        while let Some((node, lost)) = self.orphans.pop_front() {
            let node = node as usize;
            if !(self.is_tied[node] && self.adopt::<SIDE>(node, lost as usize, context)?) {
                self.size[SIDE] -= self.graph.leaving(node).len();
                let price = self.nodes[node].price + signed::<SIDE, _>(self.radius[SIDE]);
                self.loosen::<SIDE>(node, price, context)?;
            }
        }
        // This rewinds the ring, which would otherwise come to touch all of its memory.
        self.orphans.clear();
        Ok(())
    }

    /// Hangs an orphan under an older node of its side, which cannot be its descendant. The scan
    /// goes on from the `lost` edge, so a hub does not pass the same full edges each time.
    fn adopt<const SIDE: usize>(
        &mut self,
        node: usize,
        lost: usize,
        context: &mut Context,
    ) -> Result<bool, Halt> {
        let orphan = self.nodes[node];
        let edges = self.graph.leaving(node);
        let lost = lost.min(edges.end);
        for index in (lost..edges.end).chain(edges.start..lost) {
            context.spend(1)?;
            let edge = &self.graph.edges[index];
            let parent = &self.nodes[edge.head as usize];
            if parent.is_on(SIDE)
                && self.slope(1 - SIDE, edge) + parent.price == orphan.price
                && parent.joined(SIDE) < orphan.joined(SIDE)
                && self.graph.edges[self.tree_edge::<SIDE>(index)].room >= self.unit
            {
                self.nodes[node].via[SIDE] = index as u32;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Makes a node loose and without labels. Its children on `SIDE` become orphans, and the
    /// neighbours that may stay in a tree become contacts.
    #[inline]
    pub(super) fn loosen<const SIDE: usize>(
        &mut self,
        node: usize,
        price: S,
        context: &mut Context,
    ) -> Result<(), Halt> {
        (self.nodes[node], self.is_tied[node]) = (Node::loose(price), false);
        let edges = self.graph.leaving(node);
        self.scans += 1;
        context.spend(edges.len() + 1)?;
        for index in edges {
            let Edge { head, twin, .. } = self.graph.edges[index];
            let next = &mut self.nodes[head as usize];
            let mut may_stay = next.is_on(EXCESS) | next.is_on(DEFICIT);
            if next.is_on(SIDE) & (next.via[SIDE] == twin) {
                may_stay = self.is_tied[head as usize];
                next.via[SIDE] = NONE;
                self.orphans.push_back((head, twin));
                prefetch_edges::<2, W>(&self.graph, head as usize);
            }
            if may_stay {
                let (node, edge) = (node as u32, index as u32);
                memory::push(&mut self.contacts, Contact { node, edge, head })?;
            }
        }
        Ok(())
    }

    /// Labels loose nodes from those of their contacts that are still in a tree.
    pub(super) fn relabel(&mut self) -> Result<(), Halt> {
        for place in 0..self.contacts.len() {
            let Contact {
                node,
                edge: index,
                head,
            } = self.contacts[place];
            let next = &self.nodes[head as usize];
            if !(next.is_on(EXCESS) | next.is_on(DEFICIT)) {
                continue;
            }
            let edge = &self.graph.edges[index as usize];
            let rise = next.price - self.nodes[node as usize].price;
            let (side, key, is_open) = if next.is_on(DEFICIT) {
                (
                    DEFICIT,
                    self.slope(EXCESS, edge) + rise,
                    edge.room >= self.unit,
                )
            } else {
                let key = -self.slope(DEFICIT, edge) - rise;
                (
                    EXCESS,
                    key,
                    self.is_open_against(edge, key - self.radius[EXCESS]),
                )
            };
            let loose = &mut self.nodes[node as usize];
            if is_open && key < loose.label[side] {
                (loose.label[side], loose.via[side]) = (key, index);
                self.frontier[side].push(key, node)?;
            } else if is_open && key == loose.label[side] {
                self.is_tied[node as usize] = true;
            }
        }
        self.contacts.clear();
        Ok(())
    }
}
