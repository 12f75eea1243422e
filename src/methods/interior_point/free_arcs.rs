//! Setting aside the arcs that every feasible flow holds at a bound.
//!
//! They are the arcs between strong components of a feasible flow's residual graph. With them a
//! problem has no interior, and its potentials would drift without limit.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::residual::Residual;
use crate::graph::{NONE, Point, Problem};
use crate::number::integer::{Int, Width};

pub(super) struct FreeArcs<W: Width> {
    /// The problem on the other arcs.
    pub(super) problem: Problem<W>,
    /// Their numbers in the whole problem.
    arcs: Vec<u32>,
    /// A feasible flow of the whole problem.
    flow: Vec<W>,
    component: Vec<u32>,
    /// The tail, head and cost of each residual edge between components. Those that leave a
    /// component come before those that enter it.
    crossings: Vec<(u32, u32, W)>,
}

impl<W: Width> FreeArcs<W> {
    pub(super) fn new(
        whole: &Problem<W>,
        feasible: Residual<W>,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let (component, order) = strong_components(&feasible, context)?;
        let mut crossings = Vec::new();
        for node in order {
            let edges = &feasible.edges[feasible.leaving(node as usize)];
            context.spend(edges.len() + 1)?;
            for edge in edges {
                if component[edge.head as usize] != component[node as usize] && edge.room > W::ZERO
                {
                    memory::push(&mut crossings, (node, edge.head, edge.cost))?;
                }
            }
        }
        let flow = feasible.flows(context)?;
        drop(feasible);
        let fixed = |arc: usize| {
            let (tail, head) = whole.ends(arc);
            (component[tail] != component[head]).then_some(flow[arc])
        };
        let (problem, arcs) = whole.restricted(fixed, context)?;
        Ok(FreeArcs {
            problem,
            arcs,
            flow,
            component,
            crossings,
        })
    }

    /// Extends an optimum on the free arcs to the whole problem, by lowering each component's
    /// potentials until no edge that leaves it has a negative reduced cost.
    pub(super) fn extend(
        mut self,
        free: Point<W>,
        context: &mut Context,
    ) -> Result<Point<W>, Halt> {
        context.for_each(self.arcs.len(), |place| {
            self.flow[self.arcs[place] as usize] = free.flow[place];
        })?;
        let mut potential = free.potential;
        let component = |node: usize| self.component[node] as usize;
        let mut shift = memory::filled(potential.len(), W::Sum::ZERO)?;
        context.for_each(self.crossings.len(), |index| {
            let (tail, head, cost) = self.crossings[index];
            let (tail, head) = (tail as usize, head as usize);
            let most = cost.widen() - potential[tail] + potential[head] + shift[component(head)];
            shift[component(tail)] = shift[component(tail)].min(most);
        })?;
        context.for_each(potential.len(), |node| {
            potential[node] += shift[component(node)]
        })?;
        Ok(Point {
            flow: self.flow,
            potential,
        })
    }
}

/// Tarjan's search. Names each node's component by one of its nodes, and lists the nodes so that
/// a component follows all those that it reaches.
fn strong_components<W: Width>(
    graph: &Residual<W>,
    context: &mut Context,
) -> Result<(Vec<u32>, Vec<u32>), Halt> {
    let nodes = graph.nodes();
    let mut component = memory::filled(nodes, NONE)?;
    let mut order = memory::reserved(nodes)?;
    // The visited nodes that have no component yet, and each one's place among them.
    let mut open: Vec<u32> = memory::reserved(nodes)?;
    let mut place = memory::filled(nodes, NONE)?;
    // For each node of the search path: its next edge, and the least place that it reaches.
    let mut path: Vec<(usize, u32, u32)> = memory::reserved(nodes)?;
    for root in 0..nodes {
        let mut entered = (place[root] == NONE).then_some(root);
        loop {
            context.spend(1)?;
            if let Some(node) = entered.take() {
                place[node] = open.len() as u32;
                open.push(node as u32);
                path.push((node, graph.first[node], place[node]));
            }
            let Some((node, next, least)) = path.last_mut() else {
                break;
            };
            if *next < graph.first[*node + 1] {
                let edge = &graph.edges[*next as usize];
                let head = edge.head as usize;
                *next += 1;
                if edge.room > W::ZERO && component[head] == NONE {
                    *least = place[head].min(*least);
                    entered = (place[head] == NONE).then_some(head);
                }
                continue;
            }
            let (node, least) = (*node, *least);
            path.pop();
            if least == place[node] {
                for member in open.drain(least as usize..) {
                    component[member as usize] = node as u32;
                    order.push(member);
                }
            } else if let Some(parent) = path.last_mut() {
                parent.2 = parent.2.min(least);
            }
        }
    }
    Ok((component, order))
}
