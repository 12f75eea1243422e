//! The flow and the prices, and the steps that both kinds of iteration take.

use super::agenda::Agenda;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::Point;
use crate::graph::residual::Residual;
use crate::methods::pseudoflow::{carrier, hub_degree, prefetch_edges, signed};
use crate::number::integer::{Int, Width};
use std::hint::select_unpredictable;

/// A node's edges are scanned in blocks of this many: one for each bit of a mask.
pub(super) const BLOCK: usize = 32;

/// Turns expected to scan fewer edges than this are served in one queue.
const SMALL_WORK: usize = 256;

pub(super) struct State<W: Width> {
    pub(super) graph: Residual<W>,
    pub(super) price: Vec<W::Sum>,
    /// How many iterations each node has begun.
    pub(super) turns: Vec<u8>,
    pub(super) agenda: Agenda,
    pub(super) hub_degree: usize,
    /// Room for a single-node iteration's balanced edges.
    pub(super) balanced: Vec<u32>,
    pub(super) counts: Counts,
}

#[derive(Default)]
pub(super) struct Counts {
    pub(super) single_node: u64,
    pub(super) multi_node: u64,
    pub(super) ascents: u64,
    pub(super) augmentations: u64,
}

impl Counts {
    pub(super) fn report(&self, context: &mut Context) {
        context.count("single-node-iterations", self.single_node);
        context.count("multi-node-iterations", self.multi_node);
        context.count("multi-node-ascents", self.ascents);
        context.count("augmentations", self.augmentations);
    }
}

/// What a scan finds in one block of edges.
pub(super) struct Scan<S> {
    start: usize,
    /// One bit for each balanced edge, with room or without.
    balanced: u32,
    /// The least positive reduced cost, or `MAX`: the rise that balances another edge.
    pub(super) step: S,
}

/// Yields the balanced edges.
impl<S> Iterator for Scan<S> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        (self.balanced != 0).then(|| {
            let index = self.start + self.balanced.trailing_zeros() as usize;
            self.balanced &= self.balanced - 1;
            index
        })
    }
}

impl<W: Width> State<W> {
    pub(super) fn new(
        graph: Residual<W>,
        price: Vec<W::Sum>,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let nodes = graph.nodes();
        let mut state = State {
            price,
            turns: memory::filled(nodes, 0)?,
            agenda: Agenda::new(nodes)?,
            hub_degree: hub_degree(&graph),
            balanced: Vec::new(),
            counts: Counts::default(),
            graph,
        };
        context.for_each(nodes, |node| state.schedule(node))?;
        Ok(state)
    }

    pub(super) fn into_point(self, context: &mut Context) -> Result<Point<W>, Halt> {
        Ok(Point {
            flow: self.graph.flows(context)?,
            potential: self.price,
        })
    }

    #[inline]
    pub(super) fn degree(&self, node: usize) -> usize {
        self.graph.leaving(node).len()
    }

    /// Gives `node` a turn, if it is unbalanced. Hubs wait for all other nodes.
    #[inline]
    pub(super) fn schedule(&mut self, node: usize) {
        if self.graph.excess[node] != W::Sum::ZERO {
            let least_work = SMALL_WORK.min(self.hub_degree / 2);
            self.agenda.add(node, self.degree(node).max(least_work));
        }
    }

    /// The node whose turn it is, and the work expected of it.
    #[inline]
    pub(super) fn next_unbalanced(&mut self) -> Option<(usize, usize)> {
        loop {
            let (node, work) = self.agenda.take()?;
            if let Some(next) = self.agenda.upcoming() {
                prefetch_edges::<5, W>(&self.graph, next);
            }
            if self.graph.excess[node] != W::Sum::ZERO {
                return Some((node, work));
            }
        }
    }

    /// The node's imbalance, positive if it is of `SIDE`'s kind.
    #[inline]
    pub(super) fn surplus<const SIDE: usize>(&self, node: usize) -> W::Sum {
        signed::<SIDE, _>(self.graph.excess[node])
    }

    #[inline]
    pub(super) fn is_balanced(&self, tail: usize, index: usize) -> bool {
        let edge = &self.graph.edges[index];
        edge.cost.widen() + self.price[edge.head as usize] == self.price[tail]
    }

    /// The surplus that an edge can still carry.
    #[inline]
    pub(super) fn room<const SIDE: usize>(&self, index: usize) -> W {
        self.graph.edges[carrier::<SIDE, W>(index, &self.graph.edges[index])].room
    }

    /// Moves surplus from `tail` along one of its edges.
    #[inline]
    pub(super) fn push<const SIDE: usize>(&mut self, tail: usize, index: usize, amount: W) {
        self.graph.push(tail, index, signed::<SIDE, _>(amount));
        self.schedule(self.graph.edges[index].head as usize);
    }

    /// Scans the block of edges from `start`, which ends no later than `end`, for a node at `price`.
    ///
    /// An edge of positive reduced cost has room, by the invariant, so rooms need not be read. With
    /// no branch in the loop, the cache misses on the heads' prices overlap.
    #[inline(always)]
    pub(super) fn scan<const SIDE: usize>(
        &self,
        start: usize,
        end: usize,
        price: W::Sum,
    ) -> Scan<W::Sum> {
        let (mut balanced, mut step) = (0, W::Sum::MAX);
        for edge in self.graph.edges[start..end.min(start + BLOCK)].iter().rev() {
            let reduced = edge.cost.widen() - price + self.price[edge.head as usize];
            let reduced = signed::<SIDE, _>(reduced);
            balanced = 2 * balanced + u32::from(reduced == W::Sum::ZERO);
            step = step.min(select_unpredictable(
                reduced > W::Sum::ZERO,
                reduced,
                W::Sum::MAX,
            ));
        }
        Scan {
            start,
            balanced,
            step,
        }
    }
}
