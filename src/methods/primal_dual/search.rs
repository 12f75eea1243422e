//! Dijkstra's search from all excesses or from all deficits, a level of equal distance at a time.
//!
//! With few distinct costs the levels are wide, so a node's data can be fetched long before its scan.

use super::links::Links;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::heap::RadixHeap;
use crate::methods::pseudoflow::{signed, watched};
use crate::number::integer::{Int, Width};

/// The places in the queue between one step of fetching and the next.
const STRIDE: usize = 6;
/// The processor itself runs ahead in a longer scan than this.
const MOST_FETCHED: usize = 8;

pub(super) struct Search<W: Width> {
    /// Holds every unbalanced node of the other side that is not yet reached.
    wanted: Vec<u32>,
    level: Vec<u32>,
    farther: RadixHeap<W::Sum>,
}

impl<W: Width> Search<W> {
    pub(super) fn new(nodes: usize) -> Result<Self, Halt> {
        Ok(Search {
            wanted: memory::reserved(nodes)?,
            // A level holds no node twice.
            level: memory::reserved(nodes)?,
            farther: RadixHeap::new()?,
        })
    }

    /// Opens a path of zero reduced cost between each unbalanced node of the other side and the
    /// nearest one of `SIDE`. Returns false if one has no path at all.
    pub(super) fn move_prices<const SIDE: usize>(
        &mut self,
        graph: &mut Links<W>,
        context: &mut Context,
    ) -> Result<bool, Halt> {
        self.level.clear();
        self.farther.clear();
        context.for_each(graph.excess.len(), |node| {
            let excess = signed::<SIDE, _>(graph.excess[node]);
            if excess > W::Sum::ZERO {
                graph.nodes[node].distance = W::Sum::ZERO;
                self.level.push(node as u32);
            } else if excess < W::Sum::ZERO {
                self.wanted.push(node as u32);
            }
        })?;
        let mut radius = W::Sum::ZERO;
        while !self.scan_level::<SIDE>(graph, radius, context)? {
            let Some(next) = self.farther.least() else {
                return Ok(false);
            };
            radius = watched(next)?;
            self.level.clear();
            while self.farther.least() == Some(radius)
                && let Some((_, node)) = self.farther.pop()?
            {
                self.level.push(node);
            }
            self.level
                .retain(|&node| graph.nodes[node as usize].distance == radius);
        }
        context.spend(graph.nodes.len())?;
        for node in &mut graph.nodes {
            let nearer = radius - std::mem::replace(&mut node.distance, W::Sum::MAX).min(radius);
            node.price = watched(node.price + signed::<SIDE, _>(nearer))?;
        }
        Ok(true)
    }

    /// Returns true as soon as no node is wanted any more.
    #[inline]
    fn scan_level<const SIDE: usize>(
        &mut self,
        graph: &mut Links<W>,
        radius: W::Sum,
        context: &mut Context,
    ) -> Result<bool, Halt> {
        let mut place = 0;
        while let Some(&node) = self.level.get(place) {
            while let Some(&wanted) = self.wanted.last()
                && graph.nodes[wanted as usize].distance <= radius
            {
                self.wanted.pop();
            }
            if self.wanted.is_empty() {
                return Ok(true);
            }
            self.fetch_ahead::<SIDE>(graph, place);
            place += 1;
            let links = &graph.links[graph.open::<SIDE>(node as usize)];
            let price = graph.nodes[node as usize].price;
            context.spend(2 * links.len() + 4)?;
            for link in links {
                let next = &mut graph.nodes[link.head as usize];
                let distance = radius + signed::<SIDE, _>(link.cost.widen() - price + next.price);
                if distance < next.distance {
                    next.distance = distance;
                    if distance == radius {
                        self.level.push(link.head);
                    } else {
                        self.farther.push(distance, link.head)?;
                    }
                }
            }
        }
        Ok(false)
    }

    #[inline(always)]
    fn fetch_ahead<const SIDE: usize>(&self, graph: &Links<W>, place: usize) {
        let ahead = |steps: usize| {
            self.level
                .get(place + steps * STRIDE)
                .map(|&it| it as usize)
        };
        if let Some(node) = ahead(2) {
            memory::prefetch(&graph.links, graph.open::<SIDE>(node).start);
        }
        if let Some(node) = ahead(1) {
            for link in graph.links[graph.open::<SIDE>(node)]
                .iter()
                .take(MOST_FETCHED)
            {
                memory::prefetch(&graph.nodes, link.head as usize);
            }
        }
    }
}
