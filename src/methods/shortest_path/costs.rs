//! The two kinds of edge that a search can run on.

use crate::base::error::Halt;
use crate::graph::convex::Convex;
use crate::graph::residual::Residual;
use crate::number::integer::Width;

/// How an edge changes when flow is sent along it.
pub(super) trait Costs<W: Width> {
    /// Whether each edge costs the negative of its twin.
    const IS_LINEAR: bool;
    /// Nodes are aligned as this is.
    type Alignment: Copy;

    /// Sends `amount` along an edge, and gives the room that it has left at the same cost.
    fn send(&mut self, graph: &mut Residual<W>, edge: usize, amount: W) -> Result<W, Halt>;
}

/// Keeps a node of 32 bytes within one cache line.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct HalfLine;

/// Each pair of edges is one arc.
pub(super) struct Linear;

impl<W: Width> Costs<W> for Linear {
    const IS_LINEAR: bool = true;
    type Alignment = HalfLine;

    #[inline(always)]
    fn send(&mut self, graph: &mut Residual<W>, edge: usize, amount: W) -> Result<W, Halt> {
        graph.send(edge, amount);
        Ok(graph.edges[edge].room)
    }
}

impl<W: Width> Costs<W> for Convex<'_, W> {
    const IS_LINEAR: bool = false;
    // Padding would add a tenth to the memory for an image.
    type Alignment = ();

    #[inline(always)]
    fn send(&mut self, graph: &mut Residual<W>, edge: usize, amount: W) -> Result<W, Halt> {
        Convex::send(self, graph, edge, amount)
    }
}
