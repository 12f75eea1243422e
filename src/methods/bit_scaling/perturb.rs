//! The paper's PERTURB: maximum flows on the arcs of zero reduced cost, and moves of the potentials.
//!
//! Invariant: no edge with room has a negative reduced cost. The paper moves the potentials by one
//! across a minimum cut. Dijkstra's search makes at once all the moves between which no flow
//! would pass.

use super::mkm;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::options::MaxFlow;
use crate::graph::heap::RadixHeap;
use crate::graph::residual::{Edge, Residual};
use crate::methods::max_flow;
use crate::number::integer::{Int, Width};

/// Moves as much excess to deficits as there is room for, by the method that the options name.
pub(super) fn maximise_flow<W: Width>(
    graph: &mut Residual<W>,
    context: &mut Context,
) -> Result<(), Halt> {
    match context.options.max_flow {
        MaxFlow::Auto | MaxFlow::PushRelabel => max_flow::route(graph, context),
        MaxFlow::Mkm => {
            context.count("max-flow-calls", 1);
            mkm::route(graph, context)
        }
    }
}

/// Removes every excess from the graph of a feasible problem. No potential may pass `ceiling`.
pub(super) fn rebalance<W: Width>(
    graph: &mut Residual<W>,
    potential: &mut [W::Sum],
    ceiling: W::Sum,
    context: &mut Context,
) -> Result<(), Halt> {
    let mut tight = Tight::new(graph)?;
    let mut distance = memory::filled(graph.nodes(), W::Sum::ZERO)?;
    let mut forward = true;
    while !graph.is_balanced() {
        move_potentials(graph, potential, &mut distance, forward, context)?;
        if potential.iter().any(|potential| potential.abs() > ceiling) {
            return Err(Halt::TooNarrow);
        }
        tight.extract(graph, potential, context)?;
        maximise_flow(&mut tight.graph, context)?;
        tight.write_back(graph, context)?;
        // One direction alone keeps sending many nodes to the same few.
        forward = !forward;
    }
    Ok(())
}

/// Opens a path of zero reduced cost to every deficit from its nearest excess if `forward`, and
/// otherwise from every excess to its nearest deficit.
fn move_potentials<W: Width>(
    graph: &Residual<W>,
    potential: &mut [W::Sum],
    distance: &mut [W::Sum],
    forward: bool,
    context: &mut Context,
) -> Result<(), Halt> {
    let signed = |value: W::Sum| if forward { value } else { -value };
    let mut heap = RadixHeap::new()?;
    let mut wanted = 0usize;
    for (node, &excess) in graph.excess.iter().enumerate() {
        distance[node] = W::Sum::MAX;
        wanted += usize::from(signed(excess) < W::Sum::ZERO);
        if signed(excess) > W::Sum::ZERO {
            distance[node] = W::Sum::ZERO;
            heap.push(W::Sum::ZERO, node as u32)?;
        }
    }
    let radius = loop {
        let (reached, node) = heap
            .pop()?
            .ok_or(Halt::Fault("a feasible problem has a stranded excess"))?;
        let node = node as usize;
        if reached > distance[node] {
            continue;
        }
        wanted -= usize::from(signed(graph.excess[node]) < W::Sum::ZERO);
        if wanted == 0 {
            break reached;
        }
        let edges = &graph.edges[graph.leaving(node)];
        context.spend(edges.len() + 1)?;
        for edge in edges {
            let head = edge.head as usize;
            let further = reached + signed(edge.cost.widen() - potential[node] + potential[head]);
            let room = if forward {
                edge.room
            } else {
                graph.room_against(edge)
            };
            if (further < distance[head]) & (room > W::ZERO) {
                distance[head] = further;
                heap.push(further, edge.head)?;
            }
        }
    };
    for (potential, &distance) in potential.iter_mut().zip(&*distance) {
        *potential -= signed(distance.min(radius));
    }
    Ok(())
}

/// The edges of zero reduced cost, as a graph of their own.
struct Tight<W: Width> {
    graph: Residual<W>,
    /// For each tight edge, its index in the whole graph.
    origin: Vec<u32>,
    /// The inverse of `origin`.
    place: Vec<u32>,
}

impl<W: Width> Tight<W> {
    fn new(whole: &Residual<W>) -> Result<Self, Halt> {
        Ok(Tight {
            graph: Residual {
                first: memory::copied(&whole.first)?,
                edges: memory::reserved(whole.edges.len())?,
                backward: Vec::new(),
                excess: memory::copied(&whole.excess)?,
            },
            origin: memory::reserved(whole.edges.len())?,
            place: memory::reserved(whole.edges.len())?,
        })
    }

    fn extract(
        &mut self,
        whole: &Residual<W>,
        potential: &[W::Sum],
        context: &mut Context,
    ) -> Result<(), Halt> {
        context.in_blocks(whole.edges.len() - self.place.len(), |block| {
            self.origin.resize(block.end, 0);
            self.place.resize(block.end, 0);
            Ok(())
        })?;
        let mut count = 0;
        for node in 0..whole.nodes() {
            context.spend(whole.leaving(node).len() + 1)?;
            for index in whole.leaving(node) {
                let edge = &whole.edges[index];
                // Writing before the test spares a branch that cannot be predicted.
                self.origin[count] = index as u32;
                self.place[index] = count as u32;
                count += usize::from(
                    edge.cost.widen() + potential[edge.head as usize] == potential[node],
                );
            }
            self.graph.first[node + 1] = count as u32;
        }
        self.graph.edges.clear();
        context.in_blocks(count, |block| {
            self.graph
                .edges
                .extend(self.origin[block].iter().map(|&index| {
                    let edge = whole.edges[index as usize];
                    Edge {
                        twin: self.place[edge.twin as usize],
                        ..edge
                    }
                }));
            Ok(())
        })
    }

    fn write_back(&self, whole: &mut Residual<W>, context: &mut Context) -> Result<(), Halt> {
        whole.excess.copy_from_slice(&self.graph.excess);
        context.for_each(self.graph.edges.len(), |index| {
            whole.edges[self.origin[index] as usize].room = self.graph.edges[index].room;
        })
    }
}
