//! Sending flow along a shortest path.

use super::costs::Costs;
use super::search::Search;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::graph::NONE;
use crate::methods::pseudoflow::{DEFICIT, EXCESS, signed};
use crate::number::integer::{Int, Width};

impl<W: Width, S: Int, C: Costs<W>> Search<W, S, C> {
    /// Sends all that fits from root to root through `bridge`.
    pub(super) fn augment(&mut self, bridge: usize, context: &mut Context) -> Result<(), Halt> {
        self.augmentations += 1;
        let edge = self.graph.edges[bridge];
        let tail = self.graph.edges[edge.twin as usize].head as usize;
        let head = edge.head as usize;
        let amount = self.bottleneck::<EXCESS>(tail, edge.room);
        let amount = self.bottleneck::<DEFICIT>(head, amount);
        self.costs.send(&mut self.graph, bridge, amount)?;
        self.send::<EXCESS>(tail, amount, context)?;
        self.mend::<EXCESS>(context)?;
        self.send::<DEFICIT>(head, amount, context)?;
        self.mend::<DEFICIT>(context)?;
        self.relabel()
    }

    /// The edge that carries flow between a child and its parent, given the child's edge.
    #[inline]
    pub(super) fn tree_edge<const SIDE: usize>(&self, via: usize) -> usize {
        if SIDE == EXCESS {
            self.graph.edges[via].twin as usize
        } else {
            via
        }
    }

    /// How much of `amount` the path between `node` and its root can take.
    pub(super) fn bottleneck<const SIDE: usize>(&self, mut node: usize, mut amount: W) -> W {
        while self.nodes[node].via[SIDE] != NONE {
            let via = self.nodes[node].via[SIDE] as usize;
            amount = amount.min(self.graph.edges[self.tree_edge::<SIDE>(via)].room);
            node = self.graph.edges[via].head as usize;
        }
        W::of(amount.widen().min(self.graph.excess[node].abs()))
    }

    /// Sends `amount` between `node` and its root, and lists the orphans, the root's end first.
    fn send<const SIDE: usize>(
        &mut self,
        mut node: usize,
        amount: W,
        context: &mut Context,
    ) -> Result<(), Halt> {
        while self.nodes[node].via[SIDE] != NONE {
            context.spend(2)?;
            let via = self.nodes[node].via[SIDE] as usize;
            let index = self.tree_edge::<SIDE>(via);
            if self.costs.send(&mut self.graph, index, amount)? < self.unit {
                self.nodes[node].via[SIDE] = NONE;
                self.orphans.push_front((node as u32, via as u32));
            }
            node = self.graph.edges[via].head as usize;
        }
        self.graph.excess[node] -= signed::<SIDE, _>(amount.widen());
        if self.graph.excess[node].abs() < self.unit.widen() {
            self.roots[SIDE] -= 1;
            self.orphans.push_front((node as u32, NONE));
        }
        Ok(())
    }
}
