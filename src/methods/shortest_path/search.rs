//! One two-sided Dijkstra search that lasts through all the augmentations of a phase.
//!
//! Each excess is the root of a tree of edges with room and zero reduced cost that lead away from
//! it, and each deficit of one whose edges lead to it. All other nodes are *loose*. The prices of a
//! side move together, by its `radius`, until an edge to a loose node or a *bridge* to the other
//! side falls to zero. The node then joins the tree, or the bridge completes a shortest path.
//! `augment` sends flow along that path and gives up only the subtrees that this cuts off.

use super::costs::Costs;
use super::mend::Contact;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::heap::RadixHeap;
use crate::graph::residual::{Edge, Residual};
use crate::graph::{Budget, Imbalance, NONE};
use crate::methods::pseudoflow::{self, DEFICIT, EXCESS, carrier, prefetch_edges, signed, watched};
use crate::number::integer::{Int, Width};
use std::collections::VecDeque;

/// The heaps are measured once in this many augmentations.
const AUDIT_INTERVAL: u64 = 8;

#[derive(Clone, Copy)]
pub(super) struct Node<S, A> {
    /// In a tree, the price less what the radius adds to it.
    pub(super) price: S,
    /// For a loose node, no more than the radius at which each side reaches it. In a tree, `MIN`
    /// for its own side and `MAX` for the other.
    pub(super) label: [S; 2],
    /// The node's own edge towards its parent, or towards the node that gave the label. In a
    /// tree, the other side's place holds the time of joining.
    pub(super) via: [u32; 2],
    _alignment: [A; 0],
}

impl<S: Int, A> Node<S, A> {
    pub(super) fn loose(price: S) -> Self {
        Node {
            price,
            label: [S::MAX; 2],
            via: [NONE; 2],
            _alignment: [],
        }
    }

    /// When a node of `side` joined its tree. No node is older than its parent.
    pub(super) fn joined(&self, side: usize) -> u32 {
        self.via[1 - side]
    }

    #[inline(always)]
    pub(super) fn is_on(&self, side: usize) -> bool {
        self.label[side] == S::MIN
    }
}

pub(super) struct Search<W: Width, S, C: Costs<W>> {
    pub(super) graph: Residual<W>,
    pub(super) costs: C,
    pub(super) nodes: Vec<Node<S, C::Alignment>>,
    /// Counts the nodes that have joined a tree in this search, as far as it can.
    clock: u32,
    /// Whether a second edge matched the node's label, so that it may have another parent.
    pub(super) is_tied: Vec<bool>,
    /// Edges and imbalances smaller than this are ignored.
    pub(super) unit: W,
    pub(super) radius: [S; 2],
    /// Loose nodes by their labels.
    pub(super) frontier: [RadixHeap<S>; 2],
    /// Bridges, by the sum of the radii at which they fall to zero.
    bridges: RadixHeap<S>,
    pub(super) roots: [usize; 2],
    /// The edges of each side's nodes.
    pub(super) size: [usize; 2],
    /// Nodes that have lost their parents, with their edges to them.
    pub(super) orphans: VecDeque<(u32, u32)>,
    pub(super) contacts: Vec<Contact>,
    pub(super) augmentations: u64,
    pub(super) scans: u64,
}

impl<W: Width, S: Int, C: Costs<W>> Search<W, S, C> {
    pub(super) fn new(
        graph: Residual<W>,
        costs: C,
        price: impl ExactSizeIterator<Item = S>,
    ) -> Result<Self, Halt> {
        let nodes = graph.nodes();
        Ok(Search {
            graph,
            costs,
            nodes: memory::collected(price.map(Node::loose))?,
            clock: 0,
            is_tied: memory::filled(nodes, false)?,
            unit: W::ONE,
            radius: [S::ZERO; 2],
            frontier: [RadixHeap::new()?, RadixHeap::new()?],
            bridges: RadixHeap::new()?,
            roots: [0; 2],
            size: [0; 2],
            orphans: memory::spare(nodes)?.into(),
            contacts: Vec::new(),
            augmentations: 0,
            scans: 0,
        })
    }

    /// The prices, after the last search.
    pub(super) fn prices(&mut self) -> Result<Vec<S>, Halt> {
        (self.frontier, self.contacts) = ([RadixHeap::new()?, RadixHeap::new()?], Vec::new());
        memory::collected(self.nodes.iter().map(|node| node.price))
    }

    /// Restores the invariant for a new unit, between searches.
    pub(super) fn set_unit(&mut self, unit: W, context: &mut Context) -> Result<(), Halt> {
        self.unit = unit;
        pseudoflow::saturate(
            &mut self.graph,
            |node| W::Sum::of(self.nodes[node].price),
            unit,
            context,
        )
    }

    /// Augments until `augmentations` reaches `most` or the budget is spent. Returns true if no
    /// path is left.
    pub(super) fn route(
        &mut self,
        most: u64,
        budget: &mut Budget,
        context: &mut Context,
    ) -> Result<bool, Halt> {
        self.plant(context)?;
        let mut next_audit = self.augmentations;
        let mut is_open = true;
        while is_open
            && !self.roots.contains(&0)
            && self.augmentations < most
            && !budget.is_spent(context, || Imbalance::of(&self.graph.excess))
        {
            is_open = if self.size[EXCESS] <= self.size[DEFICIT] {
                self.step::<EXCESS>(context)?
            } else {
                self.step::<DEFICIT>(context)?
            };
            if self.augmentations > next_audit {
                next_audit += AUDIT_INTERVAL;
                self.shed_stale_entries(context)?;
            }
        }
        let is_done = !is_open || self.roots.contains(&0);
        self.settle(context)?;
        Ok(is_done)
    }

    /// Makes a root of every imbalance.
    fn plant(&mut self, context: &mut Context) -> Result<(), Halt> {
        for node in 0..self.nodes.len() {
            context.spend(1)?;
            let excess = self.graph.excess[node];
            if excess.abs() >= self.unit.widen() {
                self.nodes[node].via = [NONE; 2];
                self.roots[usize::from(excess < W::Sum::ZERO)] += 1;
                if excess > W::Sum::ZERO {
                    self.join::<EXCESS>(node, context)?;
                } else {
                    self.join::<DEFICIT>(node, context)?;
                }
            }
        }
        Ok(())
    }

    /// Ends a search: every node is loose again, at its true price.
    fn settle(&mut self, context: &mut Context) -> Result<(), Halt> {
        context.spend(self.nodes.len())?;
        for node in &mut self.nodes {
            if node.is_on(EXCESS) {
                node.price += self.radius[EXCESS];
            } else if node.is_on(DEFICIT) {
                node.price -= self.radius[DEFICIT];
            }
            *node = Node::loose(watched(node.price)?);
        }
        self.clock = 0;
        self.frontier.iter_mut().for_each(RadixHeap::clear);
        self.bridges.clear();
        (self.radius, self.roots, self.size) = ([S::ZERO; 2], [0; 2], [0; 2]);
        Ok(())
    }

    /// Starts afresh if the heaps hold more than a new search can: one entry an edge. This keeps
    /// memory linear, and costs no more than queueing those entries did.
    fn shed_stale_entries(&mut self, context: &mut Context) -> Result<(), Halt> {
        let heaps = self.frontier.iter().chain([&self.bridges]);
        if heaps.map(RadixHeap::len).sum::<usize>() > self.graph.edges.len() {
            self.settle(context)?;
            self.plant(context)?;
        }
        Ok(())
    }

    /// Widens one side to its next event. Returns false if no edge with room leaves that side.
    #[inline]
    fn step<const SIDE: usize>(&mut self, context: &mut Context) -> Result<bool, Halt> {
        context.spend(1)?;
        let other = self.radius[1 - SIDE];
        let nearest = self.frontier[SIDE].least().unwrap_or(S::MAX);
        if self
            .bridges
            .least()
            .is_some_and(|key| key - other <= nearest)
            && let Some((key, bridge)) = self.bridges.pop()?
        {
            self.radius[SIDE] = watched(key - other)?;
            if self.bridge_key(bridge as usize) == Some(key) {
                self.augment(bridge as usize, context)?;
                if let Some(key) = self.bridge_key(bridge as usize) {
                    self.bridges.push(key, bridge)?;
                }
            }
        } else if let Some((key, node)) = self.frontier[SIDE].pop()? {
            self.radius[SIDE] = watched(key)?;
            if self.nodes[node as usize].label[SIDE] == key {
                self.reach::<SIDE>(node as usize, context)?;
            }
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// An edge's key among the bridges, if it is one.
    fn bridge_key(&self, index: usize) -> Option<S> {
        let edge = &self.graph.edges[index];
        let head = &self.nodes[edge.head as usize];
        if edge.room < self.unit || !head.is_on(DEFICIT) {
            return None;
        }
        let tail = &self.nodes[self.graph.edges[edge.twin as usize].head as usize];
        tail.is_on(EXCESS)
            .then(|| S::of(edge.cost) - tail.price + head.price)
    }

    /// Takes in a node that the radius has reached, unless the giver of its label has moved since.
    #[inline]
    fn reach<const SIDE: usize>(&mut self, node: usize, context: &mut Context) -> Result<(), Halt> {
        let Node {
            price, label, via, ..
        } = self.nodes[node];
        let up = self.graph.edges[via[SIDE] as usize];
        let parent = &self.nodes[up.head as usize];
        if parent.is_on(SIDE)
            && label[SIDE] == signed::<SIDE, _>(price - parent.price - self.slope(1 - SIDE, &up))
        {
            self.join::<SIDE>(node, context)
        } else {
            self.loosen::<SIDE>(node, price, context)?;
            self.relabel()
        }
    }

    /// The cost of one more unit along `edge` for an excess, and of one less for a deficit.
    #[inline(always)]
    pub(super) fn slope(&self, side: usize, edge: &Edge<W>) -> S {
        if side == EXCESS || C::IS_LINEAR {
            S::of(edge.cost)
        } else {
            -S::of(self.graph.edges[edge.twin as usize].cost)
        }
    }

    /// Whether the twin of `edge`, whose reduced cost is given, has room. Without scaling the
    /// invariant mostly tells, which spares a cache miss.
    #[inline(always)]
    pub(super) fn is_open_against(&self, edge: &Edge<W>, reduced: S) -> bool {
        reduced >= S::ZERO
            && (C::IS_LINEAR && self.unit == W::ONE && (edge.room == W::ZERO || reduced > S::ZERO)
                || self.graph.room_against(edge) >= self.unit)
    }

    /// Puts a node on a side, labels its loose neighbours and queues its bridges.
    #[inline]
    fn join<const SIDE: usize>(&mut self, node: usize, context: &mut Context) -> Result<(), Halt> {
        let radius = self.radius[SIDE];
        let price = self.nodes[node].price - signed::<SIDE, _>(radius);
        let joining = &mut self.nodes[node];
        (joining.price, joining.label[SIDE], joining.label[1 - SIDE]) = (price, S::MIN, S::MAX);
        joining.via[1 - SIDE] = self.clock;
        self.clock = self.clock.saturating_add(1);
        self.scans += 1;
        let edges = self.graph.leaving(node);
        self.size[SIDE] += edges.len();
        context.spend(edges.len() + 1)?;
        for index in edges {
            let edge = self.graph.edges[index];
            if SIDE == EXCESS && edge.room < self.unit {
                continue;
            }
            let head = edge.head as usize;
            let next = &self.nodes[head];
            let key = signed::<SIDE, _>(self.slope(SIDE, &edge) - price + next.price);
            if key >= next.label[SIDE] {
                if key == next.label[SIDE] {
                    self.is_tied[head] = true;
                }
            } else if next.is_on(1 - SIDE) {
                let reduced = key - radius - self.radius[1 - SIDE];
                if SIDE == EXCESS || self.is_open_against(&edge, reduced) {
                    self.bridges
                        .push(key, carrier::<SIDE, W>(index, &edge) as u32)?;
                }
            } else if SIDE == EXCESS || self.is_open_against(&edge, key - radius) {
                let next = &mut self.nodes[head];
                (next.label[SIDE], next.via[SIDE]) = (key, edge.twin);
                self.frontier[SIDE].push(key, edge.head)?;
                prefetch_edges::<2, W>(&self.graph, head);
            }
        }
        Ok(())
    }
}
