//! The residual graph as a search wants it: only the edges with room, and only their heads and costs.
//!
//! An arc is a link at each of its ends. A node's links stand in three runs: those that can only
//! take flow away from it, those that can take it either way, and those that can only bring it.
//! A search from the excesses reads the first two runs, and one from the deficits the last two.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::Problem;
use crate::methods::pseudoflow::{DEFICIT, EXCESS};
use crate::number::integer::{Int, Width};
use std::ops::Range;

#[derive(Clone, Copy, Default)]
pub(super) struct Link<W> {
    pub(super) head: u32,
    /// Of a unit towards the head.
    pub(super) cost: W,
}

/// All that a search reads of a node lies together.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct Node<S> {
    pub(super) price: S,
    pub(super) distance: S,
    /// Where the three runs start, and where the last ends.
    runs: [u32; 4],
}

pub(super) struct Links<'a, W: Width> {
    pub(super) problem: &'a Problem<W>,
    pub(super) flow: Vec<W>,
    pub(super) excess: Vec<W::Sum>,
    pub(super) nodes: Vec<Node<W::Sum>>,
    pub(super) links: Vec<Link<W>>,
    /// For each link, twice its arc's number, plus one if it runs against the arc.
    codes: Vec<u32>,
    /// The nodes whose runs are out of date.
    is_stale: Vec<bool>,
    stale: Vec<u32>,
}

impl<'a, W: Width> Links<'a, W> {
    /// The graph of the zero flow and zero prices.
    pub(super) fn new(problem: &'a Problem<W>, context: &mut Context) -> Result<Self, Halt> {
        let (nodes, arcs) = (problem.nodes(), problem.arcs());
        // Each entry is first the end of its run, which is then filled from the back.
        let mut starts = context.filled(2 * nodes + 1, 0u32)?;
        context.for_each(arcs, |arc| {
            let (tail, head) = problem.ends(arc);
            starts[2 * tail] += 1;
            starts[2 * head + 1] += 1;
        })?;
        for run in 1..starts.len() {
            starts[run] += starts[run - 1];
        }
        let mut links = context.filled(2 * arcs, Link::default())?;
        let mut codes = context.filled(2 * arcs, 0)?;
        context.for_each(arcs, |done| {
            let arc = arcs - 1 - done;
            let ((tail, head), cost) = (problem.ends(arc), problem.cost[arc]);
            for (run, head, cost, code) in
                [(2 * tail, head, cost, 0), (2 * head + 1, tail, -cost, 1)]
            {
                starts[run] -= 1;
                let (place, head) = (starts[run] as usize, head as u32);
                (links[place], codes[place]) = (Link { head, cost }, 2 * arc as u32 + code);
            }
        })?;
        let node = |node: usize| Node {
            price: W::Sum::ZERO,
            distance: W::Sum::MAX,
            runs: [0, 1, 1, 2].map(|run| starts[2 * node + run]),
        };
        Ok(Links {
            problem,
            flow: context.filled(arcs, W::ZERO)?,
            excess: memory::copied(&problem.supply)?,
            nodes: memory::collected((0..nodes).map(node))?,
            links,
            codes,
            is_stale: memory::filled(nodes, false)?,
            stale: memory::reserved(nodes)?,
        })
    }

    /// The links that a search from `SIDE` may cross.
    #[inline(always)]
    pub(super) fn open<const SIDE: usize>(&self, node: usize) -> Range<usize> {
        let runs = &self.nodes[node].runs;
        runs[SIDE] as usize..runs[SIDE + 2] as usize
    }

    #[inline(always)]
    pub(super) fn reduced_cost(&self, node: usize, link: Link<W>) -> W::Sum {
        link.cost.widen() - self.nodes[node].price + self.nodes[link.head as usize].price
    }

    /// Whether one of a node's open links is open the other way too.
    #[inline(always)]
    pub(super) fn is_two_way(&self, node: usize, link: usize) -> bool {
        let runs = &self.nodes[node].runs;
        (runs[1]..runs[2]).contains(&(link as u32))
    }

    /// A link's arc, and whether the link runs along it.
    #[inline(always)]
    pub(super) fn arc_of(&self, link: usize) -> (usize, bool) {
        (
            self.codes[link] as usize / 2,
            self.codes[link].is_multiple_of(2),
        )
    }

    /// The room of a link for a search from each side.
    #[inline(always)]
    pub(super) fn rooms(&self, link: usize) -> [W; 2] {
        let (arc, is_along) = self.arc_of(link);
        let (flow, spare) = (self.flow[arc], self.problem.capacity[arc] - self.flow[arc]);
        if is_along {
            [spare, flow]
        } else {
            [flow, spare]
        }
    }

    /// Changes an arc's flow and its ends' excesses. `sort` must follow before the next search.
    #[inline]
    pub(super) fn set_flow(&mut self, arc: usize, flow: W) {
        let before = std::mem::replace(&mut self.flow[arc], flow);
        if flow == before {
            return;
        }
        let (tail, head) = self.problem.ends(arc);
        self.excess[tail] -= (flow - before).widen();
        self.excess[head] += (flow - before).widen();
        for node in [tail, head] {
            if !std::mem::replace(&mut self.is_stale[node], true) {
                self.stale.push(node as u32);
            }
        }
    }

    /// Puts the links whose flow has changed in their runs.
    pub(super) fn sort(&mut self, context: &mut Context) -> Result<(), Halt> {
        while let Some(node) = self.stale.pop() {
            let node = node as usize;
            self.is_stale[node] = false;
            let (mut second, mut third) = (
                self.open::<EXCESS>(node).start,
                self.open::<DEFICIT>(node).end,
            );
            context.spend(2 * (third - second) + 1)?;
            let mut next = second;
            while next < third {
                let rooms = self.rooms(next);
                if rooms[EXCESS] == W::ZERO {
                    third -= 1;
                    self.swap(next, third);
                    continue;
                }
                if rooms[DEFICIT] == W::ZERO {
                    self.swap(next, second);
                    second += 1;
                }
                next += 1;
            }
            let runs = &mut self.nodes[node].runs;
            (runs[1], runs[2]) = (second as u32, third as u32);
        }
        Ok(())
    }

    fn swap(&mut self, first: usize, second: usize) {
        self.links.swap(first, second);
        self.codes.swap(first, second);
    }

    pub(super) fn is_balanced(&self) -> bool {
        self.excess.iter().all(|&excess| excess == W::Sum::ZERO)
    }
}
