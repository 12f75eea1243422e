//! The real arcs of a first tree.

use crate::algorithms::groups::Groups;
use crate::algorithms::heap::RadixHeap;
use crate::algorithms::{NONE, Problem};
use crate::context::Context;
use crate::error::Halt;
use crate::integer::{Int, Width};
use crate::memory;

pub(super) struct Forest {
    /// Every node, each after its parent.
    pub(super) order: Vec<u32>,
    /// The arc to each node's parent, or `NONE` at a root.
    pub(super) arc: Vec<u32>,
    /// Arcs outside the forest whose flow is at neither bound.
    pub(super) loose: Vec<u32>,
}

impl Forest {
    /// Every node is a root.
    pub(super) fn bare(nodes: usize) -> Result<Self, Halt> {
        Ok(Forest {
            order: memory::collected(0..nodes as u32)?,
            arc: memory::filled(nodes, NONE)?,
            loose: Vec::new(),
        })
    }

    /// The shortest paths to the nodes with demand, by Dijkstra's search. A negative cost counts
    /// as zero.
    pub(super) fn of_shortest_paths<W: Width>(
        problem: &Problem<W>,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let mut forest = Forest::bare(problem.nodes())?;
        let demands = (0..problem.nodes()).filter(|&node| problem.supply[node] < W::Sum::ZERO);
        let mut distance = memory::filled(problem.nodes(), W::Sum::MAX)?;
        let mut heap = RadixHeap::new()?;
        for node in demands {
            distance[node] = W::Sum::ZERO;
            heap.push(W::Sum::ZERO, node as u32)?;
        }
        let entering = Groups::new(problem.nodes(), problem.arcs(), context, |arc| {
            (
                problem.head[arc],
                (
                    arc as u32,
                    problem.tail[arc],
                    problem.cost[arc].max(W::ZERO),
                ),
            )
        })?;
        forest.order.clear();
        while let Some((reached, node)) = heap.pop()? {
            if reached > distance[node as usize] {
                continue;
            }
            forest.order.push(node);
            context.spend(entering.of(node).len() + 1)?;
            for &(arc, tail, cost) in entering.of(node) {
                if reached + cost.widen() < distance[tail as usize] {
                    (distance[tail as usize], forest.arc[tail as usize]) =
                        (reached + cost.widen(), arc);
                    heap.push(reached + cost.widen(), tail)?;
                }
            }
        }
        forest.order.extend(
            (0..problem.nodes() as u32).filter(|&node| distance[node as usize] == W::Sum::MAX),
        );
        Ok(forest)
    }

    /// A spanning forest of the arcs whose flow is at neither bound.
    pub(super) fn of_open_arcs<W: Width>(
        problem: &Problem<W>,
        flow: &[W],
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let mut open = Vec::new();
        context.in_blocks(problem.arcs(), |block| {
            block
                .filter(|&arc| (flow[arc] > W::ZERO) & (flow[arc] < problem.capacity[arc]))
                .try_for_each(|arc| memory::push(&mut open, arc as u32))
        })?;
        let incident = Groups::new(problem.nodes(), 2 * open.len(), context, |end| {
            let arc = open[end / 2];
            let (tail, head) = (problem.tail[arc as usize], problem.head[arc as usize]);
            if end % 2 == 0 {
                (tail, (arc, head))
            } else {
                (head, (arc, tail))
            }
        })?;
        let mut forest = Forest::bare(problem.nodes())?;
        let mut seen = memory::filled(problem.nodes(), false)?;
        let mut done = 0;
        forest.order.clear();
        for root in 0..problem.nodes() {
            if !std::mem::replace(&mut seen[root], true) {
                forest.order.push(root as u32);
            }
            while let Some(&node) = forest.order.get(done) {
                done += 1;
                context.spend(incident.of(node).len() + 1)?;
                for &(arc, other) in incident.of(node) {
                    if !std::mem::replace(&mut seen[other as usize], true) {
                        forest.arc[other as usize] = arc;
                        forest.order.push(other);
                    }
                }
            }
        }
        open.retain(|&arc| {
            let (tail, head) = problem.ends(arc as usize);
            forest.arc[tail] != arc && forest.arc[head] != arc
        });
        forest.loose = open;
        Ok(forest)
    }
}
