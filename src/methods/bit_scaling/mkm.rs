//! Maximum flow by Malhotra, Kumar and Maheshwari's blocking flows (1978).
//!
//! The layered network holds the edges that lead one step nearer to a deficit. A node's throughput
//! is the lesser of what can enter it and what can leave it there. The least throughput can be
//! pushed on to deficits and pulled from excesses without getting stuck, which uses that node up.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::NONE;
use crate::graph::residual::Residual;
use crate::number::integer::{Int, Width};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The two sides of a node: towards the deficits, and towards the excesses.
const OUT: usize = 0;
const IN: usize = 1;

/// Moves as much excess to deficits as the residual capacities allow, whatever the costs.
pub(super) fn route<W: Width>(graph: &mut Residual<W>, context: &mut Context) -> Result<(), Halt> {
    let nodes = graph.nodes();
    let mut layers = Layers {
        level: memory::filled(nodes, NONE)?,
        room: memory::filled(nodes, [W::Sum::ZERO; 2])?,
        current: memory::filled(nodes, [0; 2])?,
        pending: memory::filled(nodes, W::Sum::ZERO)?,
        queue: memory::reserved(nodes)?,
        by_throughput: BinaryHeap::new(),
        graph,
    };
    while layers.build(context)? {
        while let Some(Reverse((throughput, node))) = layers.by_throughput.pop() {
            let node = node as usize;
            context.spend(1)?;
            if layers.level[node] == NONE {
                continue;
            }
            if throughput > W::Sum::ZERO {
                layers.spread(node, throughput, OUT, context)?;
                layers.spread(node, throughput, IN, context)?;
            }
            layers.remove(node, context)?;
        }
    }
    Ok(())
}

struct Layers<'a, W: Width> {
    graph: &'a mut Residual<W>,
    /// The distance to a deficit, or `NONE` outside the layered network.
    level: Vec<u32>,
    /// What each side of a node can carry, its own deficit or excess included.
    room: Vec<[W::Sum; 2]>,
    /// No earlier edge of the node is of use on that side.
    current: Vec<[u32; 2]>,
    /// What a node has yet to pass on during `spread`.
    pending: Vec<W::Sum>,
    queue: Vec<u32>,
    /// Throughputs only fall, so a node's first entry to come out is its true one.
    by_throughput: BinaryHeap<Reverse<(W::Sum, u32)>>,
}

impl<W: Width> Layers<'_, W> {
    /// Lays out the network, and tells whether any excess reaches a deficit.
    fn build(&mut self, context: &mut Context) -> Result<bool, Halt> {
        self.queue.clear();
        context.for_each(self.graph.nodes(), |node| {
            self.room[node] = [OUT, IN].map(|side| self.own(node, side));
            if self.graph.excess[node] < W::Sum::ZERO {
                self.level[node] = 0;
                self.queue.push(node as u32);
            }
        })?;
        let mut done = 0;
        while let Some(&node) = self.queue.get(done) {
            done += 1;
            let edges = &self.graph.edges[self.graph.leaving(node as usize)];
            context.spend(edges.len() + 1)?;
            for edge in edges {
                let head = edge.head as usize;
                if self.level[head] == NONE && self.graph.room_against(edge) > W::ZERO {
                    self.level[head] = self.level[node as usize] + 1;
                    self.queue.push(edge.head);
                }
            }
        }
        // Farthest first, so that a node which no excess reaches is known when its turn comes.
        while let Some(node) = self.queue.pop() {
            let node = node as usize;
            if self.room[node][IN] == W::Sum::ZERO {
                self.level[node] = NONE;
                continue;
            }
            context.spend(self.graph.leaving(node).len() + 1)?;
            for index in self.graph.leaving(node) {
                if let Some((other, edge)) = self.link(node, index, OUT) {
                    let room = self.graph.edges[edge].room.widen();
                    self.room[node][OUT] += room;
                    self.room[other][IN] += room;
                }
            }
            self.current[node] = [self.graph.first[node]; 2];
            self.enqueue(node)?;
        }
        Ok(!self.by_throughput.is_empty())
    }

    /// The node's deficit on the `OUT` side, and its excess on the `IN` side.
    fn own(&self, node: usize, side: usize) -> W::Sum {
        let excess = self.graph.excess[node];
        W::Sum::ZERO.max(if side == OUT { -excess } else { excess })
    }

    /// If the node's edge `index` joins it to the next layer on `side`: the node there, and
    /// whichever of the edge and its twin runs towards the deficits.
    #[inline]
    fn link(&self, node: usize, index: usize, side: usize) -> Option<(usize, usize)> {
        let edge = &self.graph.edges[index];
        let other = edge.head as usize;
        let (far, near, along) = match side {
            OUT => (node, other, index),
            _ => (other, node, edge.twin as usize),
        };
        (self.level[other] != NONE && self.level[far] == self.level[near] + 1)
            .then_some((other, along))
    }

    fn enqueue(&mut self, node: usize) -> Result<(), Halt> {
        let throughput = self.room[node][OUT].min(self.room[node][IN]);
        self.by_throughput
            .try_reserve(1)
            .map_err(|_| Halt::OutOfMemory)?;
        self.by_throughput.push(Reverse((throughput, node as u32)));
        Ok(())
    }

    /// Pushes `amount` from `origin` to deficits, or pulls it from excesses, layer by layer.
    fn spread(
        &mut self,
        origin: usize,
        amount: W::Sum,
        side: usize,
        context: &mut Context,
    ) -> Result<(), Halt> {
        self.pending[origin] = amount;
        self.queue.push(origin as u32);
        let mut done = 0;
        while let Some(&node) = self.queue.get(done) {
            done += 1;
            let node = node as usize;
            let mut left = std::mem::take(&mut self.pending[node]);
            self.room[node][side] -= left;
            let own = left.min(self.own(node, side));
            self.graph.excess[node] += if side == OUT { own } else { -own };
            left -= own;
            while left > W::Sum::ZERO {
                context.spend(1)?;
                let index = self.current[node][side] as usize;
                if let Some((other, edge)) = self.link(node, index, side) {
                    let sent = left.min(self.graph.edges[edge].room.widen());
                    if sent > W::Sum::ZERO && self.pending[other] == W::Sum::ZERO {
                        self.queue.push(other as u32);
                    }
                    self.graph.send(edge, W::of(sent));
                    self.pending[other] += sent;
                    self.room[other][1 - side] -= sent;
                    left -= sent;
                }
                self.current[node][side] += u32::from(left > W::Sum::ZERO);
            }
            self.enqueue(node)?;
        }
        self.queue.clear();
        Ok(())
    }

    /// Takes a node whose throughput is zero out of the network, with its edges.
    fn remove(&mut self, node: usize, context: &mut Context) -> Result<(), Halt> {
        for side in [OUT, IN] {
            if self.room[node][side] == W::Sum::ZERO {
                continue;
            }
            context.spend(self.graph.leaving(node).len())?;
            for index in self.graph.leaving(node) {
                if let Some((other, edge)) = self.link(node, index, side) {
                    let room = &mut self.room[other];
                    room[1 - side] -= self.graph.edges[edge].room.widen();
                    if room[1 - side] < room[side] {
                        self.enqueue(other)?;
                    }
                }
            }
        }
        self.level[node] = NONE;
        Ok(())
    }
}
