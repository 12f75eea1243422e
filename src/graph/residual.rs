//! The residual graph: each arc as two opposite edges, stored by the node that they leave.

use super::Problem;
use super::groups::Places;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::number::integer::{Int, Width};
use std::ops::Range;

/// All that a scan reads of an edge lies together: 16 bytes at the narrowest width.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(crate) struct Edge<W> {
    pub(crate) head: u32,
    /// The opposite edge.
    pub(crate) twin: u32,
    /// The residual capacity.
    pub(crate) room: W,
    pub(crate) cost: W,
}

pub(crate) struct Residual<W: Width> {
    /// Node `v` owns `edges[first[v]..first[v + 1]]`.
    pub(crate) first: Vec<u32>,
    pub(crate) edges: Vec<Edge<W>>,
    /// For each arc, the edge that runs against it. That edge's room is the arc's flow.
    pub(crate) backward: Vec<u32>,
    /// Supply plus inflow minus outflow.
    pub(crate) excess: Vec<W::Sum>,
}

impl<W: Width> Residual<W> {
    /// The residual graph of the flow that `flow_of` gives for each arc.
    pub(crate) fn new(
        problem: &Problem<W>,
        flow_of: impl Fn(usize) -> W,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let mut graph = Residual::without_edges(problem.excesses(&flow_of, context)?);
        graph.link(problem, problem.arcs(), |arc| arc, flow_of, context)?;
        Ok(graph)
    }

    pub(crate) fn without_edges(excess: Vec<W::Sum>) -> Self {
        Residual {
            first: Vec::new(),
            edges: Vec::new(),
            backward: Vec::new(),
            excess,
        }
    }

    /// Replaces the edges by those of the arcs `arc_at(0..count)`, and keeps the excesses.
    /// `backward` then follows that list.
    pub(crate) fn link(
        &mut self,
        problem: &Problem<W>,
        count: usize,
        arc_at: impl Fn(usize) -> usize,
        flow_of: impl Fn(usize) -> W,
        context: &mut Context,
    ) -> Result<(), Halt> {
        let ends = |place| problem.ends(arc_at(place)).into();
        let mut places = Places::new::<2>(problem.nodes(), count, context, ends)?;
        resize(&mut self.edges, 2 * count, context)?;
        resize(&mut self.backward, count, context)?;
        let (edges, backward) = (&mut self.edges[..], &mut self.backward[..]);
        context.for_each(count, |place| {
            let arc = arc_at(place);
            let (tail, head) = problem.ends(arc);
            let (along, against) = (places.take(tail), places.take(head));
            let (flow, cost) = (flow_of(arc), problem.cost[arc]);
            edges[along as usize] = Edge {
                head: head as u32,
                twin: against,
                room: problem.capacity[arc] - flow,
                cost,
            };
            edges[against as usize] = Edge {
                head: tail as u32,
                twin: along,
                room: flow,
                cost: -cost,
            };
            backward[place] = against;
        })?;
        self.first = places.into_firsts();
        Ok(())
    }

    pub(crate) fn nodes(&self) -> usize {
        self.excess.len()
    }

    /// Whether the flow is conserved at every node.
    pub(crate) fn is_balanced(&self) -> bool {
        self.excess.iter().all(|&excess| excess == W::Sum::ZERO)
    }

    /// The indices of the edges that leave `node`.
    #[inline]
    pub(crate) fn leaving(&self, node: usize) -> Range<usize> {
        self.first[node] as usize..self.first[node + 1] as usize
    }

    /// The room of the edge opposite to `edge`.
    #[inline]
    pub(crate) fn room_against(&self, edge: &Edge<W>) -> W {
        self.edges[edge.twin as usize].room
    }

    /// Sends `amount` along an edge, and leaves the excesses to the caller.
    #[inline]
    pub(crate) fn send(&mut self, edge: usize, amount: W) {
        let twin = self.edges[edge].twin as usize;
        self.edges[edge].room -= amount;
        self.edges[twin].room += amount;
    }

    /// Moves `amount` of excess from `tail` along one of its edges.
    #[inline]
    pub(crate) fn push(&mut self, tail: usize, edge: usize, amount: W) {
        self.send(edge, amount);
        self.excess[tail] -= amount.widen();
        self.excess[self.edges[edge].head as usize] += amount.widen();
    }

    /// Moves all of `tail`'s excess that one of its edges has room for. Returns whether the head
    /// has only now gained an excess.
    #[inline]
    pub(crate) fn push_excess(&mut self, tail: usize, edge: usize) -> bool {
        let Edge { head, room, .. } = self.edges[edge];
        let was_idle = self.excess[head as usize] <= W::Sum::ZERO;
        self.push(tail, edge, W::of(self.excess[tail].min(room.widen())));
        was_idle && self.excess[head as usize] > W::Sum::ZERO
    }

    pub(crate) fn flows(&self, context: &mut Context) -> Result<Vec<W>, Halt> {
        let mut flow = memory::reserved(self.backward.len())?;
        context.in_blocks(self.backward.len(), |block| {
            flow.extend(
                self.backward[block]
                    .iter()
                    .map(|&edge| self.edges[edge as usize].room),
            );
            Ok(())
        })?;
        Ok(flow)
    }
}

/// Sets the length of a buffer whose contents are about to be overwritten.
fn resize<T: Copy + Default>(
    buffer: &mut Vec<T>,
    length: usize,
    context: &mut Context,
) -> Result<(), Halt> {
    if buffer.capacity() < length {
        *buffer = Vec::new();
        *buffer = memory::reserved(length)?;
    }
    buffer.truncate(length);
    let kept = buffer.len();
    context.in_blocks(length - kept, |block| {
        buffer.resize(kept + block.end, T::default());
        Ok(())
    })
}
