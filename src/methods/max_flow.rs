//! Maximum flow from all excesses to all deficits, by Goldberg and Tarjan's push-relabel.
//!
//! Invariant: a node's label is at most its distance to a deficit in the residual graph, and is
//! `n` only if it reaches none. Active nodes are served first in, first out, and a backward
//! breadth-first search makes the labels exact whenever the scans have cost about as much as one.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::Problem;
use crate::graph::residual::Residual;
use crate::number::integer::{Int, Width};

/// The residual graph after routing as much of the supply as can be, from the zero flow.
pub(crate) fn of_supplies<W: Width>(
    problem: &Problem<W>,
    context: &mut Context,
) -> Result<Residual<W>, Halt> {
    let mut graph = Residual::new(problem, |_| W::ZERO, context)?;
    route(&mut graph, context)?;
    Ok(graph)
}

/// Moves as much excess to deficits as the residual capacities allow, whatever the costs.
///
/// Excess that is left may sit at any node, and reaches no deficit.
pub(crate) fn route<W: Width>(graph: &mut Residual<W>, context: &mut Context) -> Result<(), Halt> {
    let nodes = graph.nodes();
    let mut labels = Labels {
        label: memory::filled(nodes, 0)?,
        current: memory::filled(nodes, 0)?,
    };
    let (mut active, mut next) = (memory::reserved(nodes)?, memory::reserved(nodes)?);
    let search_cost = nodes + graph.edges.len() / 2;
    let mut scanned = search_cost;
    loop {
        if scanned >= search_cost {
            labels.make_exact(graph, &mut active, context)?;
            scanned = 0;
        }
        if active.is_empty() {
            return Ok(());
        }
        for node in active.drain(..) {
            let work = labels.discharge(graph, node as usize, &mut next);
            scanned += work;
            context.spend(work + 1)?;
        }
        std::mem::swap(&mut active, &mut next);
    }
}

struct Labels {
    label: Vec<u32>,
    /// No earlier edge of the node is admissible.
    current: Vec<u32>,
}

impl Labels {
    /// Sets each label to the true distance, and lists the active nodes, farthest first.
    fn make_exact<W: Width>(
        &mut self,
        graph: &Residual<W>,
        queue: &mut Vec<u32>,
        context: &mut Context,
    ) -> Result<(), Halt> {
        let nodes = graph.nodes();
        self.current.copy_from_slice(&graph.first[..nodes]);
        self.label.fill(nodes as u32);
        queue.clear();
        queue.extend((0..nodes as u32).filter(|&node| graph.excess[node as usize] < W::Sum::ZERO));
        queue.iter().for_each(|&node| self.label[node as usize] = 0);
        let mut done = 0;
        while let Some(&node) = queue.get(done) {
            done += 1;
            let edges = &graph.edges[graph.leaving(node as usize)];
            context.spend(edges.len() + 1)?;
            for edge in edges {
                if self.label[edge.head as usize] == nodes as u32
                    && graph.room_against(edge) > W::ZERO
                {
                    self.label[edge.head as usize] = self.label[node as usize] + 1;
                    queue.push(edge.head);
                }
            }
        }
        queue.retain(|&node| graph.excess[node as usize] > W::Sum::ZERO);
        queue.reverse();
        Ok(())
    }

    /// Pushes a node's excess away, or relabels it once and queues it again. Returns the work of
    /// the relabel.
    fn discharge<W: Width>(
        &mut self,
        graph: &mut Residual<W>,
        node: usize,
        queue: &mut Vec<u32>,
    ) -> usize {
        let edges = graph.leaving(node);
        for index in self.current[node] as usize..edges.end {
            let edge = graph.edges[index];
            let head = edge.head as usize;
            if edge.room > W::ZERO && self.label[head] < self.label[node] {
                if graph.push_excess(node, index) {
                    queue.push(edge.head);
                }
                if graph.excess[node] == W::Sum::ZERO {
                    self.current[node] = index as u32;
                    return 0;
                }
            }
        }
        let unreachable = graph.nodes() as u32;
        let open = graph.edges[edges.clone()]
            .iter()
            .filter(|edge| edge.room > W::ZERO);
        self.label[node] = open.fold(unreachable, |least, edge| {
            least.min(self.label[edge.head as usize] + 1)
        });
        self.current[node] = edges.start as u32;
        if self.label[node] < unreachable {
            queue.push(node as u32);
        }
        edges.len() + 2
    }
}
