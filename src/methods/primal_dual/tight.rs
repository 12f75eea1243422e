//! A maximum flow on the edges of zero reduced cost.

use super::links::Links;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::NONE;
use crate::methods::max_flow;
use crate::methods::max_flow::graph::{Edge, Graph};
use crate::methods::pseudoflow::signed;
use crate::number::integer::{Int, Width};

/// With more than one node in this many unbalanced, nearly all nodes take part.
const CROWDED: usize = 16;

/// An arc of zero reduced cost.
struct Pair {
    arc: u32,
    /// The places of its tail and head among the members.
    ends: [u32; 2],
    /// Its edge from head to tail, whose room is its flow.
    back: u32,
}

/// The nodes that can take part, and their edges as a graph of its own.
pub(super) struct Tight<W: Width> {
    members: Vec<u32>,
    /// Each node's place among the members, or `NONE`.
    place: Vec<u32>,
    pairs: Vec<Pair>,
    part: Graph<W>,
}

impl<W: Width> Tight<W> {
    pub(super) fn new(nodes: usize) -> Result<Self, Halt> {
        Ok(Tight {
            members: memory::reserved(nodes)?,
            place: memory::filled(nodes, NONE)?,
            pairs: Vec::new(),
            part: Graph {
                first: memory::reserved(nodes + 2)?,
                edges: Vec::new(),
                excess: memory::reserved(nodes)?,
            },
        })
    }

    /// Routes all that can be routed between the two sides. Only what `SIDE` reaches takes part.
    pub(super) fn route<const SIDE: usize>(
        &mut self,
        graph: &mut Links<W>,
        context: &mut Context,
    ) -> Result<(), Halt> {
        self.members.clear();
        self.pairs.clear();
        let is_end = |&node: &u32| signed::<SIDE, _>(graph.excess[node as usize]) > W::Sum::ZERO;
        self.members
            .extend((0..graph.nodes.len() as u32).filter(is_end));
        let is_crowded = self.members.len() > graph.nodes.len() / CROWDED;
        if is_crowded {
            self.take_all(graph, context)?;
        } else {
            self.gather::<SIDE>(graph, context)?;
        }
        self.link(graph, context)?;
        if is_crowded {
            max_flow::maximise(&mut self.part, context)?;
        } else {
            // The search has left out all that the forests would pass over.
            max_flow::push_relabel::maximise(&mut self.part, context)?;
        }
        context.for_each(self.pairs.len(), |place| {
            let Pair { arc, back, .. } = self.pairs[place];
            graph.set_flow(arc as usize, self.part.edges[back as usize].room);
        })
    }

    /// One pass over the arcs is faster than a search, and keeps the order of the nodes.
    fn take_all(&mut self, graph: &Links<W>, context: &mut Context) -> Result<(), Halt> {
        let problem = graph.problem;
        self.members.clear();
        self.members.extend(0..graph.nodes.len() as u32);
        let is_tight = |&arc: &usize| {
            let (tail, head) = problem.ends(arc);
            problem.cost[arc].widen() + graph.nodes[head].price == graph.nodes[tail].price
        };
        context.in_blocks(problem.arcs(), |block| {
            for arc in block.filter(is_tight) {
                let (arc, ends) = (arc as u32, [problem.tail[arc], problem.head[arc]]);
                memory::push(
                    &mut self.pairs,
                    Pair {
                        arc,
                        ends,
                        back: NONE,
                    },
                )?;
            }
            Ok(())
        })
    }

    /// Searches from the members along the open links of zero reduced cost.
    fn gather<const SIDE: usize>(
        &mut self,
        graph: &Links<W>,
        context: &mut Context,
    ) -> Result<(), Halt> {
        for (place, &node) in self.members.iter().enumerate() {
            self.place[node as usize] = place as u32;
        }
        let mut own = 0;
        while let Some(&node) = self.members.get(own as usize) {
            let (open, price) = (
                graph.open::<SIDE>(node as usize),
                graph.nodes[node as usize].price,
            );
            context.spend(2 * open.len() + 4)?;
            for (index, link) in open.clone().zip(&graph.links[open]) {
                let head = link.head as usize;
                let is_listed = || self.place[head] < own && graph.is_two_way(node as usize, index);
                if link.cost.widen() + graph.nodes[head].price != price || is_listed() {
                    continue;
                }
                if self.place[head] == NONE {
                    self.place[head] = self.members.len() as u32;
                    self.members.push(link.head);
                    memory::prefetch(&graph.links, graph.open::<SIDE>(head).start);
                }
                let (arc, is_along) = graph.arc_of(index);
                let ends = if is_along {
                    [own, self.place[head]]
                } else {
                    [self.place[head], own]
                };
                let (arc, back) = (arc as u32, NONE);
                memory::push(&mut self.pairs, Pair { arc, ends, back })?;
            }
            own += 1;
        }
        self.members
            .iter()
            .for_each(|&node| self.place[node as usize] = NONE);
        Ok(())
    }

    fn link(&mut self, graph: &Links<W>, context: &mut Context) -> Result<(), Halt> {
        let Graph {
            first,
            edges,
            excess,
        } = &mut self.part;
        context.spend(self.members.len() + self.pairs.len())?;
        excess.clear();
        excess.extend(self.members.iter().map(|&node| graph.excess[node as usize]));
        first.clear();
        first.resize(self.members.len() + 2, 0);
        for end in self.pairs.iter().flat_map(|pair| pair.ends) {
            first[end as usize + 2] += 1;
        }
        for node in 2..first.len() {
            first[node] += first[node - 1];
        }
        if edges.capacity() < 2 * self.pairs.len() {
            *edges = memory::reserved(3 * self.pairs.len())?;
        }
        edges.resize(2 * self.pairs.len(), Edge::default());
        for pair in &mut self.pairs {
            context.spend(2)?;
            let [out, back] = pair.ends.map(|end| {
                first[end as usize + 1] += 1;
                first[end as usize + 1] - 1
            });
            let flow = graph.flow[pair.arc as usize];
            let spare = graph.problem.capacity[pair.arc as usize] - flow;
            edges[out as usize] = Edge::new(pair.ends[1], back, spare, flow);
            edges[back as usize] = Edge::new(pair.ends[0], out, flow, spare);
            pair.back = back;
        }
        first.pop();
        Ok(())
    }
}
