//! The trees of earlier sets, kept so that a search from the other side need not scan them again.
//!
//! A trail leads from a node towards the root of the last set that held it. Trails have no
//! cycle: a set is recorded whole, so a parent's entry is never older than its child's. They go
//! stale as flows and prices move, and are checked as they are followed.

use super::state::State;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::graph::NONE;
use crate::graph::residual::Residual;
use crate::number::integer::{Int, Width};

/// For each side, each node's edge to its parent. Empty until a set is recorded.
#[derive(Default)]
pub(super) struct Trails([Vec<u32>; 2]);

impl Trails {
    /// Records a set of `SIDE`, given as its nodes and the edges that reached them.
    pub(super) fn record<const SIDE: usize, W: Width>(
        &mut self,
        graph: &Residual<W>,
        tree: impl Iterator<Item = (u32, u32)>,
        context: &mut Context,
    ) -> Result<(), Halt> {
        if self.0[SIDE].is_empty() {
            self.0[SIDE] = context.filled(graph.nodes(), NONE)?;
        }
        for (node, downward) in tree {
            self.0[SIDE][node as usize] = match downward {
                NONE => NONE,
                _ => graph.edges[downward as usize].twin,
            };
        }
        Ok(())
    }

    /// The next edge of the trail that the other side left at `node`.
    #[inline]
    pub(super) fn onward<const SIDE: usize>(&self, node: usize) -> Option<usize> {
        let edge = self.0[1 - SIDE].get(node).filter(|&&edge| edge != NONE);
        edge.map(|&edge| edge as usize)
    }

    /// Follows the other side's trail from `start` to a deficit, and gives that node and what it can
    /// take that way. A trail that leads to none is erased, so no step of it is wasted twice.
    pub(super) fn follow<const SIDE: usize, W: Width>(
        &mut self,
        state: &State<W>,
        start: usize,
        context: &mut Context,
    ) -> Result<Option<(usize, W::Sum)>, Halt> {
        let (mut node, mut least_room) = (start, W::Sum::MAX);
        while state.surplus::<SIDE>(node) >= W::Sum::ZERO {
            context.spend(2)?;
            let Some(index) = self.onward::<SIDE>(node).filter(|&index| {
                state.is_balanced(node, index) && state.room::<SIDE>(index) > W::ZERO
            }) else {
                self.erase::<SIDE, W>(state, start, node);
                return Ok(None);
            };
            least_room = least_room.min(state.room::<SIDE>(index).widen());
            node = state.graph.edges[index].head as usize;
        }
        Ok(Some((node, least_room.min(-state.surplus::<SIDE>(node)))))
    }

    /// Sends `flow` along the trail that `follow` took from `node` to `end`.
    pub(super) fn send<const SIDE: usize, W: Width>(
        &self,
        graph: &mut Residual<W>,
        mut node: usize,
        end: usize,
        flow: W,
    ) {
        while node != end
            && let Some(index) = self.onward::<SIDE>(node)
        {
            graph.send(index, flow);
            node = graph.edges[index].head as usize;
        }
    }

    fn erase<const SIDE: usize, W: Width>(&mut self, state: &State<W>, start: usize, end: usize) {
        let mut node = start;
        while let Some(index) = self.onward::<SIDE>(node) {
            self.0[1 - SIDE][node] = NONE;
            if node == end {
                break;
            }
            node = state.graph.edges[index].head as usize;
        }
    }
}
