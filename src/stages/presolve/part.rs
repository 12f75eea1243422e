//! Some of a problem's nodes and arcs, as a problem of their own.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::{Point, Problem};
use crate::number::integer::Width;

#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    pub(super) nodes: &'a [u32],
    /// Both ends of each are among the nodes.
    pub(super) arcs: &'a [u32],
}

impl Part<'_> {
    /// Writes each node's number within the part.
    pub(super) fn number(self, number: &mut [u32]) {
        (0..)
            .zip(self.nodes)
            .for_each(|(own, &node)| number[node as usize] = own);
    }

    pub(super) fn problem<W: Width>(
        self,
        whole: &Problem<W>,
        number: &[u32],
        context: &mut Context,
    ) -> Result<Problem<W>, Halt> {
        let supply = memory::collected(self.nodes.iter().map(|&node| whole.supply[node as usize]))?;
        let mut part = Problem::without_arcs(supply, self.arcs.len())?;
        context.for_each(self.arcs.len(), |place| {
            let arc = self.arcs[place] as usize;
            let (tail, head) = whole.ends(arc);
            part.add_arc(
                [number[tail], number[head]],
                whole.capacity[arc],
                whole.cost[arc],
            );
        })?;
        Ok(part)
    }

    pub(super) fn put_back<W: Width>(self, found: &Point<W>, whole: &mut Point<W>) {
        self.arcs
            .iter()
            .zip(&found.flow)
            .for_each(|(&arc, &flow)| whole.flow[arc as usize] = flow);
        self.nodes
            .iter()
            .zip(&found.potential)
            .for_each(|(&node, &potential)| whole.potential[node as usize] = potential);
    }
}
