//! Searches for a better flow: a path that routes more, or a cycle that costs less.

use super::residual::{Flow, Residual, Step};
use super::{Objection, require};
use crate::base::error::{Error, Halt};
use crate::base::memory;
use crate::number::amount::Amount;
use crate::problem::network::Number;
use std::collections::VecDeque;

/// No path leads from a source with supply left to a sink with demand left.
pub(super) fn no_more_fits<T: Number>(flow: &Flow<T>, graph: &Residual) -> Result<(), Objection> {
    let network = flow.data.network;
    let mut source_of = memory::filled(graph.nodes(), None)?;
    let mut stack = memory::reserved(graph.nodes())?;
    source_of[flow.source_hub()] = Some(0);
    stack.push(flow.source_hub());
    while let Some(node) = stack.pop() {
        for &step in graph.leaving(node) {
            let head = flow.route(step).1;
            let source = match step {
                Step::SendMore(source) => source,
                _ => source_of[node].unwrap_or_default(),
            };
            require!(
                head != flow.sink_hub(),
                "node {}: more of its demand can be met, from node {}",
                network.label(node),
                network.label(source as usize)
            );
            if source_of[head].is_none() {
                source_of[head] = Some(source);
                stack.push(head);
            }
        }
    }
    Ok(())
}

/// Bellman and Ford's method with Tarjan's subtree disassembly. When a node's distance falls, its
/// descendants leave the tree and are not scanned until theirs fall too. That keeps the scans near
/// linear in practice, and shows a negative cycle as soon as it closes.
pub(super) fn no_cheaper_cycle<T: Number>(
    flow: &Flow<T>,
    graph: &Residual,
) -> Result<(), Objection> {
    let nodes = graph.nodes();
    let mut tree = Tree::star(nodes)?;
    let mut distance = memory::filled(nodes, <T::Value as Amount>::Sum::default())?;
    let mut entering = memory::filled(nodes, Step::Along(0))?;
    let mut is_queued = memory::filled(nodes, true)?;
    let mut queue = VecDeque::from(memory::collected(0..nodes as u32)?);
    while let Some(node) = queue.pop_front() {
        let node = node as usize;
        is_queued[node] = false;
        if !tree.holds(node) {
            continue;
        }
        for &step in graph.leaving(node) {
            let (_, head, cost) = flow.route(step);
            let Some(reached) = T::Value::extend(distance[node], cost + cost.tolerance()) else {
                return Err(Objection::Error(Error::Overflow(
                    "the cost of a path passes the range of doubles".into(),
                )));
            };
            if reached < distance[head] {
                (distance[head], entering[head]) = (reached, step);
                tree.remove_subtree(head);
                if !tree.holds(node) {
                    return Err(Objection::Flaw(describe_cycle(flow, &entering, head)));
                }
                tree.attach(head, node);
                if !std::mem::replace(&mut is_queued[head], true) {
                    queue.push_back(head as u32);
                }
            }
        }
    }
    Ok(())
}

fn describe_cycle<T: Number>(flow: &Flow<T>, entering: &[Step], start: usize) -> String {
    let mut cost = <T::Value as Amount>::Sum::default();
    let (mut node, mut length, mut first) = (start, 0, (u32::MAX, ""));
    loop {
        let (before, _, step_cost) = flow.route(entering[node]);
        cost = cost + step_cost;
        let change = match entering[node] {
            Step::Along(arc) => Some((arc, "more")),
            Step::Against(arc) => Some((arc, "less")),
            Step::SendMore(_) | Step::SendLess(_) => None,
        };
        if let Some(change) = change {
            (length, first) = (length + 1, first.min(change));
        }
        node = before;
        if node == start {
            return format!(
                "arc {}: the flow is not optimal; {} on it saves {} a unit, in a change of {length} arc{}",
                flow.data.network.label(first.0 as usize),
                first.1,
                -T::Value::total(cost),
                if length == 1 { "" } else { "s" }
            );
        }
    }
}

/// A tree under an extra root, as a circular list in preorder.
struct Tree {
    next: Vec<u32>,
    previous: Vec<u32>,
    /// Zero for the root and for nodes outside the tree.
    depth: Vec<u32>,
}

impl Tree {
    fn star(nodes: usize) -> Result<Self, Halt> {
        let size = nodes as u32 + 1;
        Ok(Tree {
            next: memory::collected((0..size).map(|node| (node + 1) % size))?,
            previous: memory::collected((0..size).map(|node| (node + size - 1) % size))?,
            depth: memory::collected((0..size).map(|node| u32::from(node + 1 < size)))?,
        })
    }

    fn holds(&self, node: usize) -> bool {
        self.depth[node] > 0
    }

    fn remove_subtree(&mut self, top: usize) {
        let level = std::mem::take(&mut self.depth[top]);
        if level > 0 {
            let mut after = self.next[top] as usize;
            while self.depth[after] > level {
                self.depth[after] = 0;
                after = self.next[after] as usize;
            }
            self.link(self.previous[top] as usize, after);
        }
    }

    fn attach(&mut self, leaf: usize, parent: usize) {
        self.depth[leaf] = self.depth[parent] + 1;
        self.link(leaf, self.next[parent] as usize);
        self.link(parent, leaf);
    }

    fn link(&mut self, before: usize, after: usize) {
        self.next[before] = after as u32;
        self.previous[after] = before as u32;
    }
}
