//! Hochbaum's pseudoflow method, highest label first.
//!
//! The nodes form trees, and only roots have an excess or a deficit. A tree with an excess looks
//! among its nodes of the root's label for an edge with room to a lower label. It hangs itself from
//! that edge and pushes the excess to the new root, splitting wherever an edge is too narrow. Nodes
//! that find no such edge are relabelled. The trees remember long paths, which therefore cost little.
//!
//! Invariant: labels are valid as in push-relabel, and never fall from a parent to its child. Labels
//! only rise, so the time is O(n^2 m).

use super::graph::Graph;
use super::push_relabel::label_by_distance;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::NONE;
use crate::number::integer::{Int, Width};

/// The labels are made exact after the work of this many searches, and then ever more rarely.
const FIRST_PATIENCE: u64 = 4;

#[derive(Clone, Copy)]
struct Node {
    parent: u32,
    /// The edge to the parent.
    edge: u32,
    child: u32,
    /// The siblings. A root with an excess uses `next` for the list of its label.
    next: u32,
    previous: u32,
    /// The next child for the search to enter.
    unvisited: u32,
    /// No earlier edge leads to a lower label.
    current: u32,
}

#[derive(Clone, Copy)]
struct Level {
    nodes: u32,
    /// The queue of the roots with an excess.
    first: u32,
    last: u32,
}

struct Trees<'a, W: Width> {
    graph: &'a mut Graph<W>,
    label: Vec<u32>,
    nodes: Vec<Node>,
    levels: Vec<Level>,
    /// No root with an excess waits at a higher label.
    highest: usize,
    work: usize,
}

/// Moves as much excess to deficits as there is room for. What is left may sit at any node.
pub(super) fn maximise<W: Width>(graph: &mut Graph<W>, context: &mut Context) -> Result<(), Halt> {
    let count = graph.nodes();
    let mut queue = memory::reserved(count + 1)?;
    let mut trees = Trees {
        label: memory::filled(count, 0)?,
        nodes: memory::reserved(count)?,
        levels: memory::reserved(count + 1)?,
        highest: 0,
        work: 0,
        graph,
    };
    let mut patience = FIRST_PATIENCE * trees.graph.size();
    loop {
        trees.restart(&mut queue, context)?;
        let limit = context.work() + patience;
        patience += patience / 4;
        while context.work() < limit {
            let Some(root) = trees.take_highest() else {
                return Ok(());
            };
            trees.process(root);
            context.spend(std::mem::take(&mut trees.work))?;
        }
    }
}

impl<W: Width> Trees<'_, W> {
    /// Makes each node a tree, with its distance to a deficit as its label.
    fn restart(&mut self, queue: &mut Vec<u32>, context: &mut Context) -> Result<(), Halt> {
        context.count("pseudoflow-rounds", 1);
        label_by_distance(self.graph, &mut self.label, queue, context)?;
        self.nodes.clear();
        let firsts = &self.graph.first[..self.label.len()];
        self.nodes.extend(firsts.iter().map(|&current| Node {
            parent: NONE,
            edge: NONE,
            child: NONE,
            next: NONE,
            previous: NONE,
            unvisited: NONE,
            current,
        }));
        self.levels.clear();
        self.highest = 0;
        context.for_each(queue.len(), |place| {
            let node = queue[place] as usize;
            self.enter_level(self.label[node]);
            if self.graph.excess[node] > W::Sum::ZERO {
                self.enqueue(node);
            }
        })
    }

    #[inline(always)]
    fn enter_level(&mut self, label: u32) {
        match self.levels.get_mut(label as usize) {
            Some(level) => level.nodes += 1,
            None => self.levels.push(Level {
                nodes: 1,
                first: NONE,
                last: NONE,
            }),
        }
    }

    #[inline(always)]
    fn enqueue(&mut self, root: usize) {
        let label = self.label[root] as usize;
        let level = &mut self.levels[label];
        self.nodes[root].next = NONE;
        if level.first == NONE {
            level.first = root as u32;
        } else {
            self.nodes[level.last as usize].next = root as u32;
        }
        level.last = root as u32;
        self.highest = self.highest.max(label);
    }

    /// The next root to process. Trees above a label that no node has reach no deficit, and are set
    /// aside on the way.
    fn take_highest(&mut self) -> Option<usize> {
        loop {
            let level = self.levels.get_mut(self.highest)?;
            if level.first == NONE {
                self.highest = self.highest.checked_sub(1)?;
                continue;
            }
            let root = level.first as usize;
            level.first = self.nodes[root].next;
            let is_cut_off = self.highest > 0 && self.levels[self.highest - 1].nodes == 0;
            if !is_cut_off && self.highest < self.label.len() {
                return Some(root);
            }
            self.set_aside(root);
        }
    }

    fn set_aside(&mut self, root: usize) {
        let mut node = root;
        loop {
            self.work += 1;
            self.levels[self.label[node] as usize].nodes -= 1;
            self.label[node] = self.label.len() as u32;
            let mut onward = self.nodes[node].child;
            while onward == NONE {
                if node == root {
                    return;
                }
                onward = self.nodes[node].next;
                node = self.nodes[node].parent as usize;
            }
            node = onward as usize;
        }
    }

    /// Searches, depth first, the part of a tree that has the root's label.
    fn process(&mut self, root: usize) {
        let label = self.label[root];
        let mut node = root;
        loop {
            if let Some(edge) = self.edge_down(node, label) {
                self.hang(node, edge);
                return self.push_up(root);
            }
            self.nodes[node].unvisited = self.nodes[node].child;
            node = loop {
                if let Some(child) = self.next_child(node, label) {
                    break child;
                }
                self.levels[label as usize].nodes -= 1;
                self.enter_level(label + 1);
                self.label[node] = label + 1;
                self.nodes[node].current = self.graph.first[node];
                if node == root {
                    return self.enqueue(root);
                }
                node = self.nodes[node].parent as usize;
            };
        }
    }

    #[inline(always)]
    fn edge_down(&mut self, node: usize, label: u32) -> Option<usize> {
        let (current, end) = (
            self.nodes[node].current as usize,
            self.graph.first[node + 1] as usize,
        );
        let edges = &self.graph.edges[current..end];
        let found = edges
            .iter()
            .position(|edge| edge.is_open::<true>() & (self.label[edge.head as usize] < label));
        let passed = found.unwrap_or(edges.len());
        self.work += passed + 2;
        self.nodes[node].current += passed as u32;
        found.map(|_| current + passed)
    }

    #[inline(always)]
    fn next_child(&mut self, node: usize, label: u32) -> Option<usize> {
        let mut child = self.nodes[node].unvisited;
        while child != NONE {
            self.work += 1;
            let next = self.nodes[child as usize].next;
            if self.label[child as usize] == label {
                self.nodes[node].unvisited = next;
                return Some(child as usize);
            }
            child = next;
        }
        None
    }

    /// Makes `node` the root of its tree, and then a child of the head of one of its edges.
    #[inline(always)]
    fn hang(&mut self, mut node: usize, mut edge: usize) {
        let mut parent = self.graph.edges[edge].head;
        loop {
            let old = self.nodes[node];
            if old.parent != NONE {
                self.detach(node);
            }
            let next = std::mem::replace(&mut self.nodes[parent as usize].child, node as u32);
            if let Some(sibling) = self.nodes.get_mut(next as usize) {
                sibling.previous = node as u32;
            }
            let own = &mut self.nodes[node];
            (own.parent, own.edge, own.next, own.previous) = (parent, edge as u32, next, NONE);
            if old.parent == NONE {
                return;
            }
            edge = self.graph.edges[old.edge as usize].twin();
            (parent, node) = (node as u32, old.parent as usize);
        }
    }

    #[inline(always)]
    fn detach(&mut self, node: usize) {
        let Node {
            parent,
            next,
            previous,
            ..
        } = self.nodes[node];
        match self.nodes.get_mut(previous as usize) {
            Some(sibling) => sibling.next = next,
            None => self.nodes[parent as usize].child = next,
        }
        if let Some(sibling) = self.nodes.get_mut(next as usize) {
            sibling.previous = previous;
        }
        self.nodes[node].parent = NONE;
    }

    /// Pushes a former root's excess towards its new root.
    #[inline(always)]
    fn push_up(&mut self, mut node: usize) {
        let mut amount = std::mem::take(&mut self.graph.excess[node]);
        while let Node { parent, edge, .. } = self.nodes[node]
            && parent != NONE
        {
            self.work += 2;
            let room = self.graph.edges[edge as usize].room.widen();
            if room < amount {
                self.graph.excess[node] = amount - room;
                self.detach(node);
                self.enqueue(node);
                amount = room;
                if amount == W::Sum::ZERO {
                    return;
                }
            }
            self.graph.send(edge as usize, W::of(amount));
            node = parent as usize;
        }
        let before = self.graph.excess[node];
        self.graph.excess[node] = before + amount;
        if before <= W::Sum::ZERO && before + amount > W::Sum::ZERO {
            self.enqueue(node);
        }
    }
}
