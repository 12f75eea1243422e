//! The real arcs of a first tree.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::groups::Groups;
use crate::graph::heap::RadixHeap;
use crate::graph::{NONE, Point, Problem};
use crate::number::integer::{Int, Width};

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

    /// The shortest paths to the nodes with demand.
    pub(super) fn of_shortest_paths<W: Width>(
        problem: &Problem<W>,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let mut forest = Forest::bare(problem.nodes())?;
        let heights = problem.supply.iter().map(|&supply| {
            if supply < W::Sum::ZERO {
                W::Sum::ZERO
            } else {
                W::Sum::MAX
            }
        });
        forest.hang_by_paths(problem, memory::collected(heights)?, context)?;
        Ok(forest)
    }

    /// Hangs the nodes that no flow touches from the others, by shortest paths. Left alone, each
    /// would cost a pivot whenever a neighbour's potential falls.
    pub(super) fn hang_idle_nodes<W: Width>(
        &mut self,
        problem: &Problem<W>,
        start: &Point<W>,
        context: &mut Context,
    ) -> Result<(), Halt> {
        let is_idle = problem.idle_nodes(&start.flow, context)?;
        if is_idle.iter().filter(|&&is_idle| is_idle).count() <= problem.nodes() / 64 {
            return Ok(());
        }
        let mut height = memory::filled(problem.nodes(), W::Sum::MAX)?;
        context.for_each(problem.nodes(), |done| {
            let (node, arc) = (
                self.order[done] as usize,
                self.arc[self.order[done] as usize],
            );
            if arc != NONE {
                let ((tail, head), cost) = (
                    problem.ends(arc as usize),
                    problem.cost[arc as usize].widen(),
                );
                height[node] = if tail == node {
                    height[head] + cost
                } else {
                    height[tail] - cost
                };
            } else if !is_idle[node] {
                height[node] = start.potential[node];
            }
        })?;
        self.hang_by_paths(problem, height, context)
    }

    /// Dijkstra's search back from the nodes that have a height, through those whose height is
    /// `MAX`, which must be roots without children. A negative cost counts as zero.
    fn hang_by_paths<W: Width>(
        &mut self,
        problem: &Problem<W>,
        mut height: Vec<W::Sum>,
        context: &mut Context,
    ) -> Result<(), Halt> {
        let is_loose = memory::collected(height.iter().map(|&height| height == W::Sum::MAX))?;
        let (tails, heads, costs) = (&problem.tail[..], &problem.head[..], &problem.cost[..]);
        let entering = Groups::new(
            problem.nodes(),
            problem.arcs(),
            context,
            |arc| heads[arc],
            |arc| (arc as u32, tails[arc], costs[arc].max(W::ZERO)),
        )?;
        let mut heap = RadixHeap::new()?;
        let floor = height.iter().copied().min().unwrap_or_default();
        self.order.retain(|&node| !is_loose[node as usize]);
        let mut done = 0;
        loop {
            while let Some(&node) = self.order.get(done) {
                done += 1;
                context.spend(entering.of(node).len() + 1)?;
                for &(arc, tail, cost) in entering.of(node) {
                    let reached = height[node as usize] + cost.widen();
                    if reached < height[tail as usize] && is_loose[tail as usize] {
                        (height[tail as usize], self.arc[tail as usize]) = (reached, arc);
                        heap.push(reached - floor, tail)?;
                    }
                }
            }
            match heap.pop()? {
                Some((key, node)) if key + floor == height[node as usize] => self.order.push(node),
                Some(_) => context.spend(1)?,
                None => break,
            }
        }
        self.order.extend(
            (0..problem.nodes() as u32).filter(|&node| height[node as usize] == W::Sum::MAX),
        );
        Ok(())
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
        let node_at = |end: usize| [&problem.tail, &problem.head][end % 2][open[end / 2] as usize];
        let incident = Groups::new(problem.nodes(), 2 * open.len(), context, node_at, |end| {
            (open[end / 2], node_at(end ^ 1))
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
