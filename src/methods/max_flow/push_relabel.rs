//! Goldberg and Tarjan's push-relabel method.
//!
//! Invariant: a node's label is at most its distance to a deficit in the residual graph, and is
//! `n` only if it reaches none. Active nodes are served first in, first out, so the time is O(n^3).
//! A backward breadth-first search makes the labels exact whenever the relabels have cost about as
//! much as one.

use super::graph::Graph;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::number::integer::{Int, Width};
use std::hint::select_unpredictable;

/// How many nodes ahead of a scan its edges are fetched.
const LOOK_AHEAD: usize = 6;

/// Moves as much excess to deficits as there is room for. What is left may sit at any node.
pub(crate) fn maximise<W: Width>(graph: &mut Graph<W>, context: &mut Context) -> Result<(), Halt> {
    let nodes = graph.nodes();
    let mut labels = Labels {
        label: memory::filled(nodes, 0)?,
        current: memory::filled(nodes, 0)?,
    };
    let (mut active, mut next) = (memory::reserved(nodes + 1)?, memory::reserved(nodes + 1)?);
    let mut allowance = 0;
    loop {
        if allowance <= 0 {
            let before = context.work();
            labels.make_exact(graph, &mut active, context)?;
            allowance = (context.work() - before + nodes as u64) as i64;
            context.count("global-relabels", 1);
        }
        if active.is_empty() {
            return Ok(());
        }
        for (place, &node) in active.iter().enumerate() {
            fetch_ahead(graph, &active, place);
            let work = labels.discharge(graph, node as usize, &mut next);
            allowance -= work as i64;
            context.spend(work)?;
        }
        active.clear();
        std::mem::swap(&mut active, &mut next);
    }
}

/// Labels each node with its distance to a deficit, or with `n`, and lists those that reach one,
/// nearest first. The queue has room for `n + 1`.
pub(super) fn label_by_distance<W: Width>(
    graph: &Graph<W>,
    labels: &mut [u32],
    queue: &mut Vec<u32>,
    context: &mut Context,
) -> Result<(), Halt> {
    let nodes = graph.nodes();
    let unreachable = nodes as u32;
    queue.resize(nodes + 1, 0);
    let mut end = 0;
    for (node, (label, &excess)) in labels.iter_mut().zip(&graph.excess).enumerate() {
        *label = select_unpredictable(excess < W::Sum::ZERO, 0, unreachable);
        queue[end] = node as u32;
        end += usize::from(excess < W::Sum::ZERO);
    }
    let mut done = 0;
    while done < end {
        fetch_ahead(graph, &queue[..end], done);
        let node = queue[done] as usize;
        done += 1;
        let (edges, farther) = (&graph.edges[graph.leaving(node)], labels[node] + 1);
        context.spend(edges.len() + 1)?;
        for edge in edges {
            let label = &mut labels[edge.head as usize];
            let is_new = (*label == unreachable) & edge.is_open::<false>();
            *label = select_unpredictable(is_new, farther, *label);
            queue[end] = edge.head;
            end += usize::from(is_new);
        }
    }
    queue.truncate(end);
    Ok(())
}

#[inline(always)]
fn fetch_ahead<W: Width>(graph: &Graph<W>, queue: &[u32], place: usize) {
    if let Some(&far) = queue.get(place + 2 * LOOK_AHEAD) {
        memory::prefetch(&graph.first, far as usize);
        let first = graph.first[queue[place + LOOK_AHEAD] as usize] as usize;
        memory::prefetch(&graph.edges, first);
        memory::prefetch(&graph.edges, first + 5);
    }
}

struct Labels {
    label: Vec<u32>,
    /// No earlier edge of the node is admissible.
    current: Vec<u32>,
}

impl Labels {
    /// Makes the labels exact, and lists the active nodes, farthest first.
    fn make_exact<W: Width>(
        &mut self,
        graph: &Graph<W>,
        queue: &mut Vec<u32>,
        context: &mut Context,
    ) -> Result<(), Halt> {
        self.current.copy_from_slice(&graph.first[..graph.nodes()]);
        label_by_distance(graph, &mut self.label, queue, context)?;
        queue.retain(|&node| graph.excess[node as usize] > W::Sum::ZERO);
        queue.reverse();
        Ok(())
    }

    /// Pushes a node's excess away, relabelling it at most once, and queues it again if some is
    /// left. Returns the work.
    #[inline(always)]
    fn discharge<W: Width>(
        &mut self,
        graph: &mut Graph<W>,
        node: usize,
        queue: &mut Vec<u32>,
    ) -> usize {
        let edges = graph.leaving(node);
        let current = self.current[node] as usize;
        if self.push(graph, node, queue) {
            return self.current[node] as usize - current + 2;
        }
        let unreachable = graph.nodes() as u32;
        let ranked = edges
            .clone()
            .zip(&graph.edges[edges.clone()])
            .map(|(index, edge)| {
                let label = self.label[edge.head as usize];
                let label = select_unpredictable(edge.is_open::<true>(), label, unreachable);
                u64::from(label) << 32 | index as u64
            });
        let best = ranked.fold(u64::from(unreachable) << 32, u64::min);
        self.label[node] = unreachable.min((best >> 32) as u32 + 1);
        self.current[node] = best as u32;
        if self.label[node] < unreachable && !self.push(graph, node, queue) {
            queue.push(node as u32);
        }
        2 * edges.len() + 2
    }

    /// Pushes along the admissible edges. Returns whether the excess is gone.
    #[inline(always)]
    fn push<W: Width>(&mut self, graph: &mut Graph<W>, node: usize, queue: &mut Vec<u32>) -> bool {
        let (label, mut excess) = (self.label[node], graph.excess[node]);
        let mut index = self.current[node] as usize;
        let end = graph.first[node + 1] as usize;
        while index < end {
            let edge = graph.edges[index];
            let head = edge.head as usize;
            if edge.is_open::<true>() & (self.label[head] < label) {
                let amount = excess.min(edge.room.widen());
                graph.send(index, W::of(amount));
                let before = graph.excess[head];
                graph.excess[head] = before + amount;
                if before <= W::Sum::ZERO && before + amount > W::Sum::ZERO {
                    queue.push(edge.head);
                }
                excess -= amount;
                if excess == W::Sum::ZERO {
                    break;
                }
            }
            index += 1;
        }
        (self.current[node], graph.excess[node]) = (index as u32, excess);
        excess == W::Sum::ZERO
    }
}
