//! The single-node and multi-node iterations.

use crate::algorithms::heap::RadixHeap;
use crate::algorithms::pseudoflow::{EXCESS, carrier, signed, watched};
use crate::algorithms::residual::Residual;
use crate::algorithms::{NONE, Point};
use crate::context::Context;
use crate::error::Halt;
use crate::integer::{Int, Width};
use crate::memory;
use std::collections::VecDeque;

const EAGER_TURNS: u16 = 64;

#[derive(Clone, Copy)]
struct Node<S> {
    price: S,
    via: u32,
    turns: u16,
    is_member: bool,
    is_queued: bool,
}

pub(super) struct Ascent<W: Width> {
    pub(super) graph: Residual<W>,
    nodes: Vec<Node<W::Sum>>,
    queue: VecDeque<u32>,
    members: Vec<u32>,
    balanced: Vec<u32>,
    breakpoints: RadixHeap<W::Sum>,
    rise: W::Sum,
    slope: W::Sum,
    target: u32,
    single: u64,
    multi: u64,
    ascents: u64,
    augmentations: u64,
    scans: u64,
}

impl<W: Width> Ascent<W> {
    pub(super) fn new(graph: Residual<W>, price: Vec<W::Sum>) -> Result<Self, Halt> {
        let node = |price| Node {
            price,
            via: NONE,
            turns: 0,
            is_member: false,
            is_queued: false,
        };
        let mut ascent = Ascent {
            nodes: memory::collected(price.into_iter().map(node))?,
            queue: memory::reserved(graph.nodes())?.into(),
            members: memory::reserved(graph.nodes())?,
            balanced: Vec::new(),
            breakpoints: RadixHeap::new()?,
            rise: W::Sum::ZERO,
            slope: W::Sum::ZERO,
            target: NONE,
            single: 0,
            multi: 0,
            ascents: 0,
            augmentations: 0,
            scans: 0,
            graph,
        };
        (0..ascent.nodes.len()).for_each(|node| ascent.enqueue(node));
        Ok(ascent)
    }

    pub(super) fn report(&self, context: &mut Context) {
        context.count("single-node-iterations", self.single);
        context.count("multi-node-iterations", self.multi);
        context.count("ascent-steps", self.ascents);
        context.count("augmentations", self.augmentations);
        context.count("node-scans", self.scans);
    }

    pub(super) fn into_point(self, context: &mut Context) -> Result<Point<W>, Halt> {
        Ok(Point {
            flow: self.graph.flows(context)?,
            potential: memory::collected(self.nodes.iter().map(|node| node.price))?,
        })
    }

    #[inline]
    fn enqueue(&mut self, node: usize) {
        if self.graph.excess[node] != W::Sum::ZERO && !self.nodes[node].is_queued {
            self.nodes[node].is_queued = true;
            self.queue.push_back(node as u32);
        }
    }

    pub(super) fn next_unbalanced(&mut self) -> Option<usize> {
        loop {
            let node = self.queue.pop_front()? as usize;
            self.nodes[node].is_queued = false;
            if self.graph.excess[node] != W::Sum::ZERO {
                return Some(node);
            }
        }
    }

    #[inline]
    fn surplus<const SIDE: usize>(&self, node: usize) -> W::Sum {
        signed::<SIDE, _>(self.graph.excess[node])
    }

    #[inline]
    fn room<const SIDE: usize>(&self, index: usize) -> W {
        self.graph.edges[carrier::<SIDE, W>(index, &self.graph.edges[index])].room
    }

    #[inline]
    fn tail(&self, index: usize) -> usize {
        self.graph.edges[self.graph.edges[index].twin as usize].head as usize
    }

    #[inline]
    fn push<const SIDE: usize>(&mut self, tail: usize, index: usize, amount: W) {
        self.graph.push(tail, index, signed::<SIDE, _>(amount));
        self.enqueue(self.graph.edges[index].head as usize);
    }

    pub(super) fn iterate<const SIDE: usize>(
        &mut self,
        root: usize,
        context: &mut Context,
    ) -> Result<bool, Halt> {
        let is_eager = self.nodes[root].turns < EAGER_TURNS;
        self.nodes[root].turns += u16::from(is_eager);
        let is_feasible = is_eager && self.single_node::<SIDE>(root, context)?
            || self.multi_node::<SIDE>(root, is_eager, context)?;
        self.enqueue(root);
        Ok(is_feasible)
    }

    fn single_node<const SIDE: usize>(
        &mut self,
        node: usize,
        context: &mut Context,
    ) -> Result<bool, Halt> {
        let mut has_moved = false;
        for _ in 0..4 {
            let price = self.nodes[node].price;
            let (mut slope, mut step) = (self.surplus::<SIDE>(node), W::Sum::MAX);
            self.balanced.clear();
            context.spend(self.graph.leaving(node).len() + 1)?;
            for index in self.graph.leaving(node) {
                let edge = &self.graph.edges[index];
                let reduced = signed::<SIDE, _>(
                    edge.cost.widen() - price + self.nodes[edge.head as usize].price,
                );
                if reduced == W::Sum::ZERO {
                    slope -= self.room::<SIDE>(index).widen();
                    memory::push(&mut self.balanced, index as u32)?;
                }
                step = step.min(if reduced > W::Sum::ZERO {
                    reduced
                } else {
                    W::Sum::MAX
                });
            }
            if slope < W::Sum::ZERO || step == W::Sum::MAX {
                break;
            }
            for place in 0..self.balanced.len() {
                let index = self.balanced[place] as usize;
                self.push::<SIDE>(node, index, self.room::<SIDE>(index));
            }
            self.nodes[node].price = watched(price + signed::<SIDE, _>(step))?;
            has_moved = true;
            if slope == W::Sum::ZERO {
                break;
            }
        }
        self.single += u64::from(has_moved);
        Ok(has_moved)
    }

    fn multi_node<const SIDE: usize>(
        &mut self,
        root: usize,
        is_eager: bool,
        context: &mut Context,
    ) -> Result<bool, Halt> {
        self.multi += 1;
        self.balanced.clear();
        self.breakpoints.clear();
        (self.rise, self.slope, self.target) = (W::Sum::ZERO, W::Sum::ZERO, NONE);
        self.admit::<SIDE>(root, NONE, context)?;
        let mut explored = 0;
        loop {
            if self.target != NONE {
                self.augment::<SIDE>(self.target as usize);
                break;
            }
            if explored == self.balanced.len() || is_eager && self.slope > W::Sum::ZERO {
                if self.slope <= W::Sum::ZERO {
                    break;
                }
                self.fill_boundary::<SIDE>(explored);
                explored = 0;
                if !self.raise::<SIDE>(context)? {
                    return Ok(false);
                }
            } else {
                let index = self.balanced[explored];
                explored += 1;
                let edge = self.graph.edges[index as usize];
                if !self.nodes[edge.head as usize].is_member {
                    self.admit::<SIDE>(edge.head as usize, edge.twin, context)?;
                }
            }
        }
        for member in self.members.drain(..) {
            let node = &mut self.nodes[member as usize];
            node.price = watched(node.price + signed::<SIDE, _>(self.rise))?;
            node.is_member = false;
        }
        Ok(true)
    }

    #[inline]
    fn admit<const SIDE: usize>(
        &mut self,
        node: usize,
        via: u32,
        context: &mut Context,
    ) -> Result<(), Halt> {
        self.members.push(node as u32);
        self.scans += 1;
        self.slope += self.surplus::<SIDE>(node);
        let state = &mut self.nodes[node];
        state.price -= signed::<SIDE, _>(self.rise);
        (state.is_member, state.via) = (true, via);
        let price = state.price;
        context.spend(self.graph.leaving(node).len() + 1)?;
        for index in self.graph.leaving(node) {
            let edge = self.graph.edges[index];
            let next = &self.nodes[edge.head as usize];
            let key = signed::<SIDE, _>(edge.cost.widen() - price + next.price);
            if next.is_member {
                if key == W::Sum::ZERO {
                    let inward = if SIDE == EXCESS {
                        self.graph.room_against(&edge)
                    } else {
                        edge.room
                    };
                    self.slope += inward.widen();
                }
            } else if key > self.rise {
                self.breakpoints.push(key, index as u32)?;
            } else if key == self.rise {
                self.open::<SIDE>(index)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn open<const SIDE: usize>(&mut self, index: usize) -> Result<(), Halt> {
        let room = self.room::<SIDE>(index);
        if room > W::ZERO {
            self.slope -= room.widen();
            if self.surplus::<SIDE>(self.graph.edges[index].head as usize) < W::Sum::ZERO {
                self.target = index as u32;
            }
            memory::push(&mut self.balanced, index as u32)?;
        }
        Ok(())
    }

    fn fill_boundary<const SIDE: usize>(&mut self, explored: usize) {
        for place in explored..self.balanced.len() {
            let index = self.balanced[place] as usize;
            if !self.nodes[self.graph.edges[index].head as usize].is_member {
                let tail = self.tail(index);
                self.push::<SIDE>(tail, index, self.room::<SIDE>(index));
                self.enqueue(tail);
            }
        }
        self.balanced.clear();
    }

    fn raise<const SIDE: usize>(&mut self, context: &mut Context) -> Result<bool, Halt> {
        let Some(rise) = self.breakpoints.least() else {
            return Ok(false);
        };
        self.rise = watched(rise)?;
        self.ascents += 1;
        while self.breakpoints.least() == Some(rise)
            && let Some((_, index)) = self.breakpoints.pop()?
        {
            context.spend(1)?;
            if !self.nodes[self.graph.edges[index as usize].head as usize].is_member {
                self.open::<SIDE>(index as usize)?;
            }
        }
        Ok(true)
    }

    fn augment<const SIDE: usize>(&mut self, last: usize) {
        let end = self.graph.edges[last].head as usize;
        let mut amount = self
            .room::<SIDE>(last)
            .widen()
            .min(-self.surplus::<SIDE>(end));
        let mut start = self.tail(last);
        while self.surplus::<SIDE>(start) <= W::Sum::ZERO && self.nodes[start].via != NONE {
            let up = self.graph.edges[self.nodes[start].via as usize];
            amount = amount.min(self.room::<SIDE>(up.twin as usize).widen());
            start = up.head as usize;
        }
        amount = amount.min(self.surplus::<SIDE>(start));
        if amount <= W::Sum::ZERO {
            return;
        }
        self.augmentations += 1;
        let amount = signed::<SIDE, _>(amount);
        self.graph.excess[start] -= amount;
        self.graph.excess[end] += amount;
        self.graph.send(last, W::of(amount));
        let mut node = self.tail(last);
        while node != start {
            let via = self.nodes[node].via as usize;
            self.graph.send(via, -W::of(amount));
            node = self.graph.edges[via].head as usize;
        }
    }
}
