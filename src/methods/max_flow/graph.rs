//! The residual graph of a maximum flow: no costs, and each edge knows whether its twin has room.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::residual::Residual;
use crate::number::integer::{Int, Width};
use std::ops::Range;

/// The bit of `Edge::twin` that is set while the twin has room. Edges are numbered in 31 bits.
const TWIN_IS_OPEN: u32 = 1 << 31;

#[derive(Clone, Copy, Default)]
pub(crate) struct Edge<W> {
    pub(crate) head: u32,
    twin: u32,
    pub(crate) room: W,
}

impl<W: Width> Edge<W> {
    #[inline(always)]
    pub(crate) fn new(head: u32, twin: u32, room: W, twin_room: W) -> Self {
        let twin = twin | (u32::from(twin_room > W::ZERO) * TWIN_IS_OPEN);
        Edge { head, twin, room }
    }

    #[inline(always)]
    pub(crate) fn twin(&self) -> usize {
        (self.twin & !TWIN_IS_OPEN) as usize
    }

    /// Gives a positive room to an edge that has none.
    #[inline(always)]
    pub(super) fn open(edges: &mut [Self], edge: usize, room: W) {
        edges[edge].room = room;
        edges[edges[edge].twin()].twin |= TWIN_IS_OPEN;
    }

    /// Whether the edge has room, or with `OUT` false whether its twin has. A search that runs
    /// backwards thus reads no more memory than one that runs forwards.
    #[inline(always)]
    pub(crate) fn is_open<const OUT: bool>(&self) -> bool {
        if OUT {
            self.room > W::ZERO
        } else {
            self.twin & TWIN_IS_OPEN != 0
        }
    }
}

pub(crate) struct Graph<W: Width> {
    /// Node `v` owns `edges[first[v]..first[v + 1]]`.
    pub(crate) first: Vec<u32>,
    pub(crate) edges: Vec<Edge<W>>,
    pub(crate) excess: Vec<W::Sum>,
}

impl<W: Width> Graph<W> {
    /// The same edges in the same places, without their costs.
    pub(super) fn of(residual: &Residual<W>, context: &mut Context) -> Result<Self, Halt> {
        let mut edges = memory::reserved(residual.edges.len())?;
        context.in_blocks(residual.edges.len(), |block| {
            edges.extend(residual.edges[block].iter().map(|edge| {
                Edge::new(edge.head, edge.twin, edge.room, residual.room_against(edge))
            }));
            Ok(())
        })?;
        Ok(Graph {
            first: memory::copied(&residual.first)?,
            edges,
            excess: memory::copied(&residual.excess)?,
        })
    }

    /// Gives the flow to the graph that this one was made of.
    pub(super) fn write_back(
        self,
        residual: &mut Residual<W>,
        context: &mut Context,
    ) -> Result<(), Halt> {
        residual.excess = self.excess;
        context.for_each(self.edges.len(), |edge| {
            residual.edges[edge].room = self.edges[edge].room
        })
    }

    pub(crate) fn nodes(&self) -> usize {
        self.excess.len()
    }

    /// The work of one search of the whole graph.
    pub(crate) fn size(&self) -> u64 {
        (self.nodes() + self.edges.len()) as u64
    }

    #[inline(always)]
    pub(crate) fn leaving(&self, node: usize) -> Range<usize> {
        self.first[node] as usize..self.first[node + 1] as usize
    }

    /// Sends a positive amount along an edge, and leaves the excesses to the caller. Returns
    /// whether the edge is now full.
    #[inline(always)]
    pub(crate) fn send(&mut self, edge: usize, amount: W) -> bool {
        let along = &mut self.edges[edge];
        along.room -= amount;
        along.twin |= TWIN_IS_OPEN;
        let (is_full, twin) = (along.room == W::ZERO, along.twin());
        let against = &mut self.edges[twin];
        *against = Edge {
            head: against.head,
            twin: edge as u32 | (u32::from(!is_full) * TWIN_IS_OPEN),
            room: against.room + amount,
        };
        is_full
    }

    /// For each node, whether some excess can reach it.
    pub(super) fn reach_of_excess(&self, context: &mut Context) -> Result<Vec<bool>, Halt> {
        let has_excess = self.excess.iter().map(|&excess| excess > W::Sum::ZERO);
        let mut is_reached = memory::collected(has_excess)?;
        let mut queue = memory::reserved(self.nodes())?;
        queue.extend((0..self.nodes() as u32).filter(|&node| is_reached[node as usize]));
        let mut done = 0;
        while let Some(&node) = queue.get(done) {
            done += 1;
            let edges = &self.edges[self.leaving(node as usize)];
            context.spend(edges.len() + 1)?;
            for edge in edges.iter().filter(|edge| edge.is_open::<true>()) {
                if !std::mem::replace(&mut is_reached[edge.head as usize], true) {
                    queue.push(edge.head);
                }
            }
        }
        Ok(is_reached)
    }
}
