//! One two-sided Dijkstra search that lasts through all the augmentations of a phase.

use super::forest::Forest;
use crate::algorithms::heap::RadixHeap;
use crate::algorithms::pseudoflow::{self, DEFICIT, EXCESS, carrier, signed, watched};
use crate::algorithms::residual::{Edge, Residual};
use crate::algorithms::{NONE, Point};
use crate::context::Context;
use crate::error::Halt;
use crate::integer::{Int, Width};
use crate::memory;

#[derive(Clone, Copy)]
#[repr(align(32))]
struct Node<S> {
    price: S,
    label: [S; 2],
    via: [u32; 2],
}

impl<S: Int> Node<S> {
    fn loose(price: S) -> Self {
        Node {
            price,
            label: [S::MAX; 2],
            via: [NONE; 2],
        }
    }

    #[inline(always)]
    fn is_on(&self, side: usize) -> bool {
        self.label[side] == S::MIN
    }
}

pub(super) struct Search<W: Width> {
    graph: Residual<W>,
    nodes: Vec<Node<W::Sum>>,
    forest: Forest,
    unit: W,
    radius: [W::Sum; 2],
    frontier: [RadixHeap<W::Sum>; 2],
    bridges: RadixHeap<W::Sum>,
    roots: [usize; 2],
    size: [usize; 2],
    effort: [usize; 2],
    loose: Vec<u32>,
    pub(super) augmentations: u64,
    pub(super) scans: u64,
}

impl<W: Width> Search<W> {
    pub(super) fn new(graph: Residual<W>, price: Vec<W::Sum>) -> Result<Self, Halt> {
        Ok(Search {
            nodes: memory::collected(price.into_iter().map(Node::loose))?,
            forest: Forest::new(graph.nodes())?,
            unit: W::ONE,
            radius: [W::Sum::ZERO; 2],
            frontier: [RadixHeap::new()?, RadixHeap::new()?],
            bridges: RadixHeap::new()?,
            roots: [0; 2],
            size: [0; 2],
            effort: [0; 2],
            loose: memory::reserved(graph.nodes())?,
            augmentations: 0,
            scans: 0,
            graph,
        })
    }

    pub(super) fn is_conserved(&self) -> bool {
        self.graph
            .excess
            .iter()
            .all(|&excess| excess == W::Sum::ZERO)
    }

    pub(super) fn into_point(self, context: &mut Context) -> Result<Point<W>, Halt> {
        Ok(Point {
            flow: self.graph.flows(context)?,
            potential: memory::collected(self.nodes.iter().map(|node| node.price))?,
        })
    }

    pub(super) fn largest_useful_unit(&self) -> W {
        let excesses = || self.graph.excess.iter().copied();
        let excess = excesses().max().unwrap_or_default();
        let deficit = -excesses().min().unwrap_or_default();
        let room = self.graph.edges.iter().map(|edge| edge.room).max();
        W::of(excess.min(deficit).min(room.unwrap_or_default().widen())).max(W::ONE)
    }

    pub(super) fn set_unit(&mut self, unit: W, context: &mut Context) -> Result<(), Halt> {
        self.unit = unit;
        pseudoflow::saturate(
            &mut self.graph,
            |node| self.nodes[node].price,
            unit,
            context,
        )
    }

    pub(super) fn route(&mut self, most_paths: u64, context: &mut Context) -> Result<bool, Halt> {
        self.plant(context)?;
        let mut is_open = true;
        while is_open && self.roots[EXCESS] > 0 && self.roots[DEFICIT] > 0 {
            if self.augmentations >= most_paths {
                self.settle(context)?;
                return Ok(false);
            }
            is_open = if self.size[EXCESS] <= self.size[DEFICIT] {
                self.step::<EXCESS>(context)?
            } else {
                self.step::<DEFICIT>(context)?
            };
        }
        self.settle(context)?;
        Ok(true)
    }

    fn plant(&mut self, context: &mut Context) -> Result<(), Halt> {
        context.spend(self.nodes.len())?;
        for node in 0..self.nodes.len() {
            if self.graph.excess[node] >= self.unit.widen() {
                self.roots[EXCESS] += 1;
                self.join::<EXCESS>(node, context)?;
            } else if -self.graph.excess[node] >= self.unit.widen() {
                self.roots[DEFICIT] += 1;
                self.join::<DEFICIT>(node, context)?;
            }
            if self.graph.excess[node].abs() >= self.unit.widen() {
                self.nodes[node].via = [NONE; 2];
            }
        }
        Ok(())
    }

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
        self.forest.clear();
        self.frontier.iter_mut().for_each(RadixHeap::clear);
        self.bridges.clear();
        (self.radius, self.roots, self.size) = ([W::Sum::ZERO; 2], [0; 2], [0; 2]);
        Ok(())
    }

    #[inline]
    fn step<const SIDE: usize>(&mut self, context: &mut Context) -> Result<bool, Halt> {
        context.spend(1)?;
        let other = self.radius[1 - SIDE];
        let to_node = self.frontier[SIDE].least().unwrap_or(W::Sum::MAX);
        if self
            .bridges
            .least()
            .is_some_and(|key| key - other <= to_node)
        {
            if let Some((key, bridge)) = self.bridges.pop()? {
                self.radius[SIDE] = watched(key - other)?;
                self.cross(key, bridge as usize, context)?;
            }
        } else if let Some((key, node)) = self.frontier[SIDE].pop()? {
            self.radius[SIDE] = watched(key)?;
            self.reach::<SIDE>(key, node as usize, context)?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    #[inline]
    fn reach<const SIDE: usize>(
        &mut self,
        key: W::Sum,
        node: usize,
        context: &mut Context,
    ) -> Result<(), Halt> {
        let state = self.nodes[node];
        if state.label[SIDE] != key {
            return Ok(());
        }
        let up = self.graph.edges[state.via[SIDE] as usize];
        let parent = &self.nodes[up.head as usize];
        if parent.is_on(SIDE)
            && key == signed::<SIDE, _>(state.price - parent.price - up.cost.widen())
        {
            self.forest.link(node as u32, up.head);
            self.join::<SIDE>(node, context)
        } else {
            self.relabel(node, context)
        }
    }

    /// Whether the edge against `edge` has room, given its reduced cost.
    #[inline(always)]
    fn is_open_against(&self, edge: &Edge<W>, reduced: W::Sum) -> bool {
        reduced >= W::Sum::ZERO
            && (self.unit == W::ONE && (edge.room == W::ZERO || reduced > W::Sum::ZERO)
                || self.graph.room_against(edge) >= self.unit)
    }

    #[inline]
    fn join<const SIDE: usize>(&mut self, node: usize, context: &mut Context) -> Result<(), Halt> {
        let radius = self.radius[SIDE];
        let state = &mut self.nodes[node];
        state.price -= signed::<SIDE, _>(radius);
        state.label[SIDE] = W::Sum::MIN;
        state.label[1 - SIDE] = W::Sum::MAX;
        let price = state.price;
        let edges = self.graph.leaving(node);
        self.size[SIDE] += edges.len();
        self.effort[SIDE] += edges.len();
        self.scans += 1;
        context.spend(edges.len() + 1)?;
        for index in edges {
            let edge = self.graph.edges[index];
            if SIDE == EXCESS && edge.room < self.unit {
                continue;
            }
            let next = &self.nodes[edge.head as usize];
            let key = signed::<SIDE, _>(edge.cost.widen() - price + next.price);
            if key >= next.label[SIDE] {
                continue;
            }
            if next.is_on(1 - SIDE) {
                if SIDE == EXCESS
                    || self.is_open_against(&edge, key - radius - self.radius[1 - SIDE])
                {
                    self.bridges
                        .push(key, carrier::<SIDE, W>(index, &edge) as u32)?;
                }
            } else if SIDE == EXCESS || self.is_open_against(&edge, key - radius) {
                let next = &mut self.nodes[edge.head as usize];
                (next.label[SIDE], next.via[SIDE]) = (key, edge.twin);
                self.frontier[SIDE].push(key, edge.head)?;
            }
        }
        Ok(())
    }

    fn relabel(&mut self, node: usize, context: &mut Context) -> Result<(), Halt> {
        let old = self.nodes[node];
        let mut state = Node::loose(old.price);
        let edges = self.graph.leaving(node);
        self.scans += 1;
        context.spend(edges.len() + 1)?;
        for index in edges {
            let edge = &self.graph.edges[index];
            let next = &self.nodes[edge.head as usize];
            let key = edge.cost.widen() - state.price + next.price;
            if next.is_on(DEFICIT) {
                if key < state.label[DEFICIT] && edge.room >= self.unit {
                    (state.label[DEFICIT], state.via[DEFICIT]) = (key, index as u32);
                }
            } else if next.is_on(EXCESS)
                && -key < state.label[EXCESS]
                && self.is_open_against(edge, -key - self.radius[EXCESS])
            {
                (state.label[EXCESS], state.via[EXCESS]) = (-key, index as u32);
            }
        }
        self.nodes[node] = state;
        for side in [EXCESS, DEFICIT] {
            if state.label[side] != old.label[side] && state.label[side] != W::Sum::MAX {
                self.frontier[side].push(state.label[side], node as u32)?;
            } else if state.label[side] == self.radius[side] {
                self.frontier[side].push(state.label[side], node as u32)?;
            }
        }
        Ok(())
    }

    fn cross(&mut self, key: W::Sum, bridge: usize, context: &mut Context) -> Result<(), Halt> {
        let edge = self.graph.edges[bridge];
        let head = edge.head as usize;
        if edge.room < self.unit || !self.nodes[head].is_on(DEFICIT) {
            return Ok(());
        }
        let tail = self.graph.edges[edge.twin as usize].head as usize;
        if !self.nodes[tail].is_on(EXCESS)
            || key != edge.cost.widen() - self.nodes[tail].price + self.nodes[head].price
        {
            return Ok(());
        }
        self.augmentations += 1;
        let amount = self.bottleneck::<EXCESS>(tail, edge.room);
        let amount = self.bottleneck::<DEFICIT>(head, amount);
        self.graph.send(bridge, amount);
        self.send::<EXCESS>(tail, amount, context)?;
        self.send::<DEFICIT>(head, amount, context)?;
        for place in 0..self.loose.len() {
            self.relabel(self.loose[place] as usize, context)?;
        }
        self.loose.clear();
        Ok(())
    }

    fn bottleneck<const SIDE: usize>(&self, mut node: usize, mut amount: W) -> W {
        while self.nodes[node].via[SIDE] != NONE {
            let up = &self.graph.edges[self.nodes[node].via[SIDE] as usize];
            amount = amount.min(if SIDE == EXCESS {
                self.graph.room_against(up)
            } else {
                up.room
            });
            node = up.head as usize;
        }
        W::of(amount.widen().min(self.graph.excess[node].abs()))
    }

    fn send<const SIDE: usize>(
        &mut self,
        mut node: usize,
        amount: W,
        context: &mut Context,
    ) -> Result<(), Halt> {
        let (mut top, mut length) = (None, 0);
        while self.nodes[node].via[SIDE] != NONE {
            let via = self.nodes[node].via[SIDE] as usize;
            let up = self.graph.edges[via];
            let index = if SIDE == EXCESS {
                up.twin as usize
            } else {
                via
            };
            self.graph.send(index, amount);
            if self.graph.edges[index].room < self.unit {
                top = Some(node);
            }
            node = up.head as usize;
            length += 1;
        }
        self.graph.excess[node] -= signed::<SIDE, _>(amount.widen());
        if self.graph.excess[node].abs() < self.unit.widen() {
            self.roots[SIDE] -= 1;
            top = Some(node);
        }
        if let Some(top) = top {
            let done = self.loose.len();
            self.forest.dissolve(top as u32, &mut self.loose);
            for &node in &self.loose[done..] {
                let state = &mut self.nodes[node as usize];
                *state = Node::loose(state.price + signed::<SIDE, _>(self.radius[SIDE]));
                self.size[SIDE] -= self.graph.leaving(node as usize).len();
            }
        }
        context.spend(2 * length)
    }
}
