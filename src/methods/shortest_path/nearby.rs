//! Short searches, each from one node to the nearest node of the other side.
//!
//! Where most paths are short, these find them at a fraction of the lasting search's cost: they
//! keep no trees, and taken in the order of the nodes they stay within the cache. A search that
//! runs out of reach still moves the prices, so that the next one from either side meets it sooner.

use super::costs::Costs;
use super::search::{Node, Search};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::{Budget, Imbalance, NONE};
use crate::methods::pseudoflow::{DEFICIT, EXCESS, carrier, prefetch_edges, signed, watched};
use crate::number::integer::{Int, Width};

/// The edges that a node may scan in the first round. On noisy images 32 and 512 take longer.
const FIRST_REACH: usize = 128;

impl<W: Width, S: Int, C: Costs<W>> Search<W, S, C> {
    /// Searches from each side in turn, twice as far each time, while the unbalanced nodes halve
    /// about as fast. It runs at a unit of one, and returns true if none is left.
    pub(super) fn route_nearby(
        &mut self,
        budget: &mut Budget,
        context: &mut Context,
    ) -> Result<bool, Halt> {
        let mut roots = Vec::new();
        for node in (0..self.nodes.len()).filter(|&node| self.graph.excess[node] != W::Sum::ZERO) {
            memory::push(&mut roots, node as u32)?;
        }
        let (mut reach, mut labelled) = (FIRST_REACH, Vec::new());
        let most_work = (roots.len() * FIRST_REACH).max(self.graph.edges.len() / 2);
        for side in [EXCESS, DEFICIT].into_iter().cycle() {
            if roots.is_empty() || roots.len() * reach / 2 > most_work {
                break;
            }
            for &root in &roots {
                if budget.is_spent(context, || Imbalance::of(&self.graph.excess)) {
                    return Ok(false);
                }
                match side {
                    EXCESS => {
                        self.route_from::<EXCESS>(root as usize, reach, &mut labelled, context)?
                    }
                    _ => {
                        self.route_from::<DEFICIT>(root as usize, reach, &mut labelled, context)?
                    }
                }
            }
            roots.retain(|&root| self.graph.excess[root as usize] != W::Sum::ZERO);
            reach *= 2;
        }
        Ok(roots.is_empty())
    }

    /// Routes what `root` can, if it is on `SIDE`, by scanning up to `left` edges.
    fn route_from<const SIDE: usize>(
        &mut self,
        root: usize,
        mut left: usize,
        labelled: &mut Vec<u32>,
        context: &mut Context,
    ) -> Result<(), Halt> {
        while signed::<SIDE, _>(self.graph.excess[root]) > W::Sum::ZERO {
            let before = left;
            let (radius, end) = self.find_nearest::<SIDE>(root, &mut left, labelled)?;
            self.frontier[SIDE].clear();
            context.spend(2 * (before - left) + 1)?;
            if let Some(end) = end {
                self.deliver::<SIDE>(root, end)?;
            }
            for node in labelled.drain(..) {
                let node = &mut self.nodes[node as usize];
                let rise = radius - node.label[SIDE].min(radius);
                *node = Node::loose(watched(node.price + signed::<SIDE, _>(rise))?);
            }
            if end.is_none() {
                break;
            }
        }
        Ok(())
    }

    /// Dijkstra's search, until `left` runs out. It gives a distance below which all labels are
    /// final, and the node of the other side at that distance, if there is one.
    #[inline]
    fn find_nearest<const SIDE: usize>(
        &mut self,
        root: usize,
        left: &mut usize,
        labelled: &mut Vec<u32>,
    ) -> Result<(S, Option<usize>), Halt> {
        (self.nodes[root].label[SIDE], self.nodes[root].via[SIDE]) = (S::ZERO, NONE);
        memory::push(labelled, root as u32)?;
        let (mut node, mut distance) = (root, S::ZERO);
        let (mut nearest, mut end) = (S::MAX, None);
        loop {
            let edges = self.graph.leaving(node);
            if edges.len() >= *left {
                return Ok((distance, None));
            }
            *left -= edges.len() + 1;
            self.scans += 1;
            let base = distance - signed::<SIDE, _>(self.nodes[node].price);
            for index in edges {
                let edge = self.graph.edges[index];
                let head = edge.head as usize;
                let key =
                    base + signed::<SIDE, _>(self.slope(SIDE, &edge) + self.nodes[head].price);
                let next = &mut self.nodes[head];
                if key >= next.label[SIDE].min(nearest)
                    || self.graph.edges[carrier::<SIDE, W>(index, &edge)].room == W::ZERO
                {
                    continue;
                }
                if next.label[SIDE] == S::MAX {
                    memory::push(labelled, edge.head)?;
                }
                (next.label[SIDE], next.via[SIDE]) = (key, edge.twin);
                if signed::<SIDE, _>(self.graph.excess[head]) < W::Sum::ZERO {
                    (nearest, end) = (key, Some(head));
                } else {
                    self.frontier[SIDE].push(key, edge.head)?;
                    prefetch_edges::<1, W>(&self.graph, head);
                }
            }
            loop {
                match self.frontier[SIDE].pop()? {
                    Some((key, next)) if key < nearest => {
                        if self.nodes[next as usize].label[SIDE] == key {
                            (node, distance) = (next as usize, watched(key)?);
                            break;
                        }
                    }
                    _ => return Ok((if end.is_some() { nearest } else { distance }, end)),
                }
            }
        }
    }

    /// Sends all that fits along the path that the labels give.
    fn deliver<const SIDE: usize>(&mut self, root: usize, end: usize) -> Result<(), Halt> {
        self.augmentations += 1;
        let wanted = self.graph.excess[end].abs().min(W::MAX.widen());
        let amount = self.bottleneck::<SIDE>(end, W::of(wanted));
        let mut node = end;
        while node != root {
            let via = self.nodes[node].via[SIDE] as usize;
            let index = self.tree_edge::<SIDE>(via);
            self.costs.send(&mut self.graph, index, amount)?;
            node = self.graph.edges[via].head as usize;
        }
        self.graph.excess[root] -= signed::<SIDE, _>(amount.widen());
        self.graph.excess[end] += signed::<SIDE, _>(amount.widen());
        Ok(())
    }
}
