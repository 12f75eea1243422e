//! Searches for a better flow: a path that routes more, or a cycle that costs less.

use super::residual::{Flow, Step};
use super::{Objection, require};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::NONE;
use crate::number::amount::Amount;
use crate::number::scalar::Scalar;
use std::collections::VecDeque;

/// No path leads from a source with supply left to a sink with demand left.
pub(super) fn no_more_fits<T: Scalar>(
    flow: &Flow<T>,
    context: &mut Context,
) -> Result<(), Objection> {
    /// With this many arcs a node, a few passes reach all nodes, and need no memory for the arcs.
    const DENSE: usize = 16;
    const MOST_PASSES: usize = 8;
    let arcs = flow.data.arcs;
    let short = |hub| (0..arcs.nodes()).filter(move |&node| flow.is_short(node, hub));
    if short(flow.source_hub()).next().is_none() || short(flow.sink_hub()).next().is_none() {
        return Ok(());
    }
    let mut source_of = memory::filled(arcs.nodes(), NONE)?;
    short(flow.source_hub()).for_each(|node| source_of[node] = node as u32);
    let mut has_grown = true;
    for _ in 0..if arcs.count() >= DENSE * arcs.nodes() {
        MOST_PASSES
    } else {
        0
    } {
        if std::mem::take(&mut has_grown) {
            flow.steps_on_arcs(context, |_, from, to| {
                if source_of[to] == NONE && source_of[from] != NONE {
                    (source_of[to], has_grown) = (source_of[from], true);
                }
                Ok(())
            })?;
        }
    }
    if has_grown {
        let graph = flow.residual(context)?;
        let mut stack = memory::reserved(arcs.nodes())?;
        stack.extend((0..arcs.nodes()).filter(|&node| source_of[node] != NONE));
        while let Some(node) = stack.pop() {
            context.spend(graph.of(node as u32).len() + 1)?;
            for &(_, to) in graph.of(node as u32) {
                if source_of.get(to as usize) == Some(&NONE) {
                    source_of[to as usize] = source_of[node];
                    stack.push(to as usize);
                }
            }
        }
    }
    for sink in short(flow.sink_hub()) {
        require!(
            source_of[sink] == NONE,
            "node {}: more of its demand can be met, from node {}",
            arcs.label(sink),
            arcs.label(source_of[sink] as usize)
        );
    }
    Ok(())
}

/// Bellman and Ford's method with Tarjan's subtree disassembly. When a node's distance falls, its
/// descendants leave the tree and are not scanned until theirs fall too. That keeps the scans near
/// linear in practice, and shows a negative cycle as soon as it closes.
pub(super) fn no_cheaper_cycle<T: Scalar>(
    flow: &Flow<T>,
    context: &mut Context,
) -> Result<(), Objection> {
    let (graph, nodes) = (flow.residual(context)?, flow.sink_hub() + 1);
    let mut tree = Tree::star(nodes)?;
    let mut distance = memory::filled(nodes, <T::Widened as Amount>::Sum::default())?;
    let mut entering = memory::filled(nodes, Step::Along(0))?;
    let mut is_queued = memory::filled(nodes, true)?;
    let mut queue = VecDeque::from(memory::collected(0..nodes as u32)?);
    while let Some(node) = queue.pop_front() {
        let node = node as usize;
        is_queued[node] = false;
        if !tree.holds(node) {
            continue;
        }
        for &(step, _) in graph.of(node as u32) {
            let (_, head, cost) = flow.route(step);
            let reached = T::Widened::extend(distance[node], cost + cost.tolerance())
                .ok_or(Objection::Overflow)?;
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

fn describe_cycle<T: Scalar>(flow: &Flow<T>, entering: &[Step], start: usize) -> String {
    let mut cost = <T::Widened as Amount>::Sum::default();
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
                "arc {}: the flow is not optimal; {} on it {} {} a unit, in a change of {length} arc{}",
                flow.data.arcs.label(first.0 as usize),
                first.1,
                if flow.data.maximizes {
                    "gains"
                } else {
                    "saves"
                },
                -T::Widened::total(cost),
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
