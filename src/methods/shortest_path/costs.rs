//! The two kinds of edge that a search can run on.

use crate::base::error::Halt;
use crate::graph::convex::Convex;
use crate::graph::residual::Residual;
use crate::number::integer::Width;

/// How an edge changes when flow is sent along it.
pub(super) trait Costs<W: Width> {
    /// Whether each edge costs the negative of its twin.
    const IS_LINEAR: bool;

    /// Sends `amount` along an edge, and gives the room that it has left at the same cost.
    fn send(&mut self, graph: &mut Residual<W>, edge: usize, amount: W) -> Result<W, Halt>;
}

/// Each pair of edges is one arc.
pub(super) struct Linear;

impl<W: Width> Costs<W> for Linear {
    const IS_LINEAR: bool = true;

    #[inline(always)]
    fn send(&mut self, graph: &mut Residual<W>, edge: usize, amount: W) -> Result<W, Halt> {
        graph.send(edge, amount);
        Ok(graph.edges[edge].room)
    }
}

impl<W: Width> Costs<W> for Convex<'_, W> {
    const IS_LINEAR: bool = false;

    #[inline(always)]
    fn send(&mut self, graph: &mut Residual<W>, edge: usize, amount: W) -> Result<W, Halt> {
        Convex::send(self, graph, edge, amount)
    }
}
