//! Incremental breadth-first search (Goldberg, Hed, Kaplan, Tarjan and Werneck).
//!
//! One forest grows from the excesses and one from the deficits, a level at a time. An edge with
//! room from the first to the second closes an augmenting path. The nodes that the augmentation cuts
//! off are orphans: each finds the best parent that it still has, or leaves its forest.
//!
//! Invariant: a node's depth is one more than its distance from its forest's roots, and only the
//! deepest levels have edges with room that lead out of the first forest or into the second.
//! Depths never fall, so the time is O(n^2 m). Excess only ever moves from a root to a root.
//!
//! `OUT` is true in the forest of the excesses, whose flow runs away from the roots.

use super::graph::{Edge, Graph};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::{Imbalance, NONE};
use crate::number::integer::{Int, Width};
use std::collections::VecDeque;

/// The forests win while a level touches only a part of the graph. In units of one search of the
/// graph, each level may do `EIGHTHS_A_LEVEL / 8`, up to `MOST_SAVED` may be saved up, and all
/// together may do `MOST_WORK`. These were chosen on `benches/max_flow.py --seed 1`.
const EIGHTHS_A_LEVEL: u64 = 5;
const MOST_SAVED: u64 = 4;
const MOST_WORK: u64 = 48;
/// A step along a path counts this many times towards that, since the other methods save most there.
const STEP_WEIGHT: u64 = 4;
/// With this many edges a node, the orphans' scans cost more than the forests save.
const DENSE: usize = 128;

#[derive(Clone, Copy)]
struct Parent {
    /// `NONE` for a root or an orphan.
    node: u32,
    /// The child's edge to the parent. The search for the next parent starts there.
    edge: u32,
}

#[derive(Default)]
struct Forest {
    /// No node is deeper.
    depth: i32,
    /// Holds every node of that depth. None of them has been scanned.
    frontier: Vec<u32>,
}

pub(super) struct Forests<'a, W: Width> {
    graph: &'a mut Graph<W>,
    /// The depth in the forest of the excesses, minus the depth in the other, or zero in neither.
    label: Vec<i32>,
    parent: Vec<Parent>,
    /// Indexed by `OUT`.
    forests: [Forest; 2],
    orphans: VecDeque<u32>,
    /// The work of sending flow along paths.
    walked: u64,
}

/// Turns a depth into a label, and a label into a depth that is positive in this forest alone.
#[inline(always)]
fn signed<const OUT: bool>(value: i32) -> i32 {
    if OUT { value } else { -value }
}

impl<'a, W: Width> Forests<'a, W> {
    pub(super) fn new(graph: &'a mut Graph<W>) -> Result<Self, Halt> {
        let nodes = graph.nodes();
        let sign = |excess: &W::Sum| excess.cmp(&W::Sum::ZERO) as i32;
        let label = memory::collected(graph.excess.iter().map(sign))?;
        let roots = |sign| -> Result<Forest, Halt> {
            let mut frontier = memory::reserved(nodes)?;
            frontier.extend((0..nodes as u32).filter(|&node| label[node as usize] == sign));
            Ok(Forest { depth: 1, frontier })
        };
        let no_parent = |&edge| Parent { node: NONE, edge };
        Ok(Forests {
            forests: [roots(-1)?, roots(1)?],
            parent: memory::collected(graph.first[..nodes].iter().map(no_parent))?,
            label,
            walked: 0,
            orphans: memory::reserved(nodes)?.into(),
            graph,
        })
    }

    /// Augments until no excess reaches a deficit, or gives false once that proves slow.
    pub(super) fn maximise(&mut self, context: &mut Context) -> Result<bool, Halt> {
        let (mut level, size) = (Vec::new(), self.graph.size());
        if self.graph.edges.len() > DENSE * self.graph.nodes() {
            return Ok(false);
        }
        let end = context.work() + MOST_WORK * size;
        let mut limit = u64::MAX - size;
        while self.forests.iter().all(|it| !it.frontier.is_empty()) {
            let saved = context.work() + MOST_SAVED * size;
            let end = end.saturating_sub((STEP_WEIGHT - 1) * self.walked);
            limit = (limit + size * EIGHTHS_A_LEVEL / 8).min(saved).min(end);
            // A level costs about as much as the paths to its nodes.
            let [inward, outward] = self
                .forests
                .each_ref()
                .map(|it| it.frontier.len() as u64 * it.depth as u64);
            let is_whole = if outward <= inward {
                self.grow::<true>(&mut level, limit, context)?
            } else {
                self.grow::<false>(&mut level, limit, context)?
            };
            if !is_whole {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn imbalance(&self) -> Imbalance {
        Imbalance::of(&self.graph.excess)
    }

    /// About the length of the paths that are left.
    pub(super) fn depth(&self) -> i32 {
        self.forests[0].depth + self.forests[1].depth
    }

    /// After a maximum flow: for each node, whether some excess can reach it.
    pub(super) fn reach_of_excess(mut self, context: &mut Context) -> Result<Vec<bool>, Halt> {
        // Where few nodes are free, they find their neighbours in the frontier faster.
        let free = self.label.iter().filter(|&&label| label == 0).count();
        if 4 * free < self.forests[1].frontier.len() {
            let frontier = &mut self.forests[1].frontier;
            frontier.clear();
            for node in (0..self.label.len()).filter(|&node| self.label[node] == 0) {
                let edges = &self.graph.edges[self.graph.leaving(node)];
                context.spend(edges.len() + 1)?;
                let feeds =
                    |edge: &&Edge<W>| edge.is_open::<false>() && self.label[edge.head as usize] > 0;
                if let Some(edge) = edges.iter().find(feeds) {
                    frontier.push(edge.head);
                }
            }
        }
        let mut level = Vec::new();
        while !self.forests[1].frontier.is_empty() {
            self.grow::<true>(&mut level, u64::MAX, context)?;
        }
        memory::collected(self.label.iter().map(|&label| label > 0))
    }

    /// Adds a level to one forest, unless the work passes `limit` first.
    fn grow<const OUT: bool>(
        &mut self,
        level: &mut Vec<u32>,
        limit: u64,
        context: &mut Context,
    ) -> Result<bool, Halt> {
        let forest = &mut self.forests[usize::from(OUT)];
        level.clear();
        std::mem::swap(level, &mut forest.frontier);
        let label = signed::<OUT>(forest.depth);
        forest.depth += 1;
        for &node in level.iter() {
            if self.label[node as usize] != label {
                continue;
            }
            let mut edges = self.graph.leaving(node as usize);
            context.spend(edges.len() + 1)?;
            while let Some(bridge) = self.scan::<OUT>(node, edges.clone(), label)? {
                edges.start = bridge;
                let work = self.augment(self.carrier::<OUT>(bridge), limit, context)?;
                context.spend(work)?;
                self.walked += work as u64;
                if context.work() > limit {
                    return Ok(false);
                }
                if self.label[node as usize] != label {
                    break;
                }
            }
        }
        Ok(true)
    }

    /// Makes children of a node's free neighbours, up to the first edge to the other forest.
    #[inline(always)]
    fn scan<const OUT: bool>(
        &mut self,
        node: u32,
        edges: std::ops::Range<usize>,
        label: i32,
    ) -> Result<Option<usize>, Halt> {
        for (index, edge) in edges.clone().zip(&self.graph.edges[edges]) {
            let head = edge.head as usize;
            let depth = signed::<OUT>(self.label[head]);
            if (depth <= 0) & edge.is_open::<OUT>() {
                if depth < 0 {
                    return Ok(Some(index));
                }
                self.label[head] = label + signed::<OUT>(1);
                let edge = edge.twin() as u32;
                self.parent[head] = Parent { node, edge };
                memory::push(&mut self.forests[usize::from(OUT)].frontier, head as u32)?;
            }
        }
        Ok(None)
    }

    /// An edge itself if `ALONG`, and otherwise its twin.
    #[inline(always)]
    fn carrier<const ALONG: bool>(&self, edge: usize) -> usize {
        if ALONG {
            edge
        } else {
            self.graph.edges[edge].twin()
        }
    }

    /// The edge that carries flow between a child and its parent.
    #[inline(always)]
    fn tree_edge<const OUT: bool>(&self, parent: Parent) -> usize {
        if OUT {
            self.carrier::<false>(parent.edge as usize)
        } else {
            parent.edge as usize
        }
    }

    /// Fills the path through an edge from the first forest to the second. Returns its length.
    /// Once the work is past `limit`, the flow is sound but the forests are not.
    fn augment(&mut self, bridge: usize, limit: u64, context: &mut Context) -> Result<usize, Halt> {
        let edge = self.graph.edges[bridge];
        let (tail, head) = (self.graph.edges[edge.twin()].head, edge.head);
        let length = self.label[tail as usize] - self.label[head as usize];
        let amount = self.bottleneck::<true>(tail, edge.room);
        let amount = self.bottleneck::<false>(head, amount);
        self.graph.send(bridge, amount);
        self.send_to_root::<true>(tail, amount);
        self.adopt_orphans::<true>(limit, context)?;
        self.send_to_root::<false>(head, amount);
        self.adopt_orphans::<false>(limit, context)?;
        Ok(2 * length as usize)
    }

    #[inline(always)]
    fn bottleneck<const OUT: bool>(&self, mut node: u32, mut amount: W) -> W {
        loop {
            let parent = self.parent[node as usize];
            if parent.node == NONE {
                return W::of(amount.widen().min(self.graph.excess[node as usize].abs()));
            }
            amount = amount.min(self.graph.edges[self.tree_edge::<OUT>(parent)].room);
            node = parent.node;
        }
    }

    /// Queues the orphans that this makes, the shallowest first.
    #[inline(always)]
    fn send_to_root<const OUT: bool>(&mut self, mut node: u32, amount: W) {
        loop {
            let parent = self.parent[node as usize];
            if parent.node == NONE {
                break;
            }
            if self.graph.send(self.tree_edge::<OUT>(parent), amount) {
                self.parent[node as usize].node = NONE;
                self.orphans.push_front(node);
            }
            node = parent.node;
        }
        let excess = &mut self.graph.excess[node as usize];
        *excess -= if OUT { amount.widen() } else { -amount.widen() };
        if *excess == W::Sum::ZERO {
            self.orphans.push_front(node);
        }
    }

    /// The orphans of a deep tree can adopt each other for quadratic time, so this heeds the limit.
    #[inline(always)]
    fn adopt_orphans<const OUT: bool>(
        &mut self,
        limit: u64,
        context: &mut Context,
    ) -> Result<(), Halt> {
        while context.work() <= limit
            && let Some(orphan) = self.orphans.pop_front()
        {
            let work = self.adopt::<OUT>(orphan as usize)?;
            context.spend(work)?;
        }
        Ok(())
    }

    /// Gives an orphan its shallowest parent. If it has to move down for that, or to leave the
    /// forest, its children become orphans. Returns the work.
    #[inline(always)]
    fn adopt<const OUT: bool>(&mut self, orphan: usize) -> Result<usize, Halt> {
        let range = self.graph.leaving(orphan);
        let edges = &self.graph.edges[range.clone()];
        let depth = signed::<OUT>(self.label[orphan]);
        let forest = &mut self.forests[usize::from(OUT)];
        // A depth less one, as an unsigned number, puts the nodes outside the forest last.
        let rank = |edge: &Edge<W>| {
            let is_open = if OUT {
                edge.is_open::<false>()
            } else {
                edge.is_open::<true>()
            };
            let rank = (signed::<OUT>(self.label[edge.head as usize]) - 1) as u32;
            std::hint::select_unpredictable(is_open, rank, u32::MAX)
        };
        let current = self.parent[orphan].edge as usize - range.start;
        if depth > 1
            && edges.len() > 16
            && let Some(passed) = edges[current..]
                .iter()
                .position(|edge| rank(edge) == depth as u32 - 2)
        {
            self.parent[orphan] = Parent {
                node: edges[current + passed].head,
                edge: (range.start + current + passed) as u32,
            };
            return Ok(passed + 2);
        }
        let ranked = edges
            .iter()
            .zip(0..)
            .map(|(edge, place)| u64::from(rank(edge)) << 32 | place);
        let best = ranked.min().unwrap_or(u64::MAX);
        let (least, place) = ((best >> 32) as u32, best as u32 as usize);
        if least < forest.depth as u32 - 1 {
            let new_depth = least as i32 + 2;
            self.parent[orphan] = Parent {
                node: edges[place].head,
                edge: (range.start + place) as u32,
            };
            if new_depth == depth {
                return Ok(edges.len() + 2);
            }
            self.label[orphan] = signed::<OUT>(new_depth);
            if new_depth == forest.depth {
                memory::push(&mut forest.frontier, orphan as u32)?;
            }
        } else {
            self.label[orphan] = 0;
        }
        if depth < forest.depth {
            for edge in edges {
                let parent = &mut self.parent[edge.head as usize].node;
                if *parent == orphan as u32 {
                    *parent = NONE;
                    self.orphans.push_back(edge.head);
                }
            }
        }
        Ok(2 * edges.len() + 2)
    }
}
