//! Prices for a flow that came without any: Bellman and Ford's label correcting, with Tarjan's
//! subtree disassembly.
//!
//! Invariant: the edges that last raised a price form a forest of zero reduced cost, so no price
//! exceeds the cost of a simple path. When a price rises, the subtree below it is out of date and
//! waits to be reached again. An edge that would close a negative cycle is filled instead.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::NONE;
use crate::graph::residual::Residual;
use crate::number::integer::{Int, Width};
use std::collections::VecDeque;

/// The search may cost this many scans of every edge.
const SWEEPS: usize = 16;

/// Prices that prove an optimal flow and nearly prove a good one, unless the budget ends first.
pub(super) fn prices<W: Width>(
    graph: &mut Residual<W>,
    context: &mut Context,
) -> Result<Vec<W::Sum>, Halt> {
    let nodes = graph.nodes();
    let mut price = context.filled(nodes, W::Sum::ZERO)?;
    let mut forest = Preorder::new(nodes)?;
    let mut is_queued = context.filled(nodes, true)?;
    let mut queue = VecDeque::from(memory::collected(0..nodes as u32)?);
    let mut budget = SWEEPS * graph.edges.len();
    while budget > 0
        && let Some(node) = queue.pop_front()
    {
        let node = node as usize;
        is_queued[node] = false;
        if forest.depth[node] == NONE {
            continue;
        }
        for index in graph.leaving(node) {
            let edge = graph.edges[index];
            let (head, least) = (edge.head as usize, price[node] - edge.cost.widen());
            let mut work = 1;
            if edge.room > W::ZERO && price[head] < least {
                if forest
                    .descendants(head)
                    .inspect(|_| work += 1)
                    .any(|below| below == node)
                {
                    graph.push(node, index, edge.room);
                } else {
                    price[head] = least;
                    forest.graft(head, node);
                    if !std::mem::replace(&mut is_queued[head], true) {
                        queue.push_back(edge.head);
                    }
                }
            }
            budget = budget.saturating_sub(work);
            context.spend(work)?;
        }
    }
    Ok(price)
}

/// A forest as a circular list in preorder, through one more node that stands above the roots.
struct Preorder {
    next: Vec<u32>,
    previous: Vec<u32>,
    /// `NONE` outside the forest.
    depth: Vec<u32>,
}

impl Preorder {
    /// Every node is a root.
    fn new(nodes: usize) -> Result<Self, Halt> {
        let all = 0..nodes + 1;
        Ok(Preorder {
            next: memory::collected(all.clone().map(|node| ((node + 1) % (nodes + 1)) as u32))?,
            previous: memory::collected(
                all.clone()
                    .map(|node| ((node + nodes) % (nodes + 1)) as u32),
            )?,
            depth: memory::collected(all.map(|node| u32::from(node < nodes)))?,
        })
    }

    fn descendants(&self, top: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(top), |&node| Some(self.next[node] as usize))
            .skip(1)
            .take_while(move |&node| self.depth[node] > self.depth[top])
    }

    /// Makes `node` a leaf under `parent`, and drops what was below it.
    fn graft(&mut self, node: usize, parent: usize) {
        if self.depth[node] != NONE {
            let mut after = self.next[node] as usize;
            while self.depth[after] > self.depth[node] {
                self.depth[after] = NONE;
                after = self.next[after] as usize;
            }
            self.join(self.previous[node] as usize, after);
        }
        self.join(node, self.next[parent] as usize);
        self.join(parent, node);
        self.depth[node] = self.depth[parent] + 1;
    }

    fn join(&mut self, before: usize, after: usize) {
        (self.next[before], self.previous[after]) = (after as u32, before as u32);
    }
}
