//! From a list of arcs to the graph, and from the graph back to the arcs' flows.
//!
//! The arcs out of the source and into the sink become excesses and deficits, so that no node has
//! an edge to every other. Two opposite arcs share one pair of edges, which halves a grid.

use super::graph::{Edge, Graph};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::NONE;
use crate::number::integer::{Int, Width};
use std::hint::select_unpredictable;
use std::ops::Range;

/// Arcs are read this many at a time, into buffers that stay in the first cache.
pub(crate) const BLOCK: usize = 1024;
/// The search for an opposite arc gives up after this many edges of the node.
const LONGEST_SEARCH: usize = 32;
/// About this many arcs are sampled to see whether opposite arcs are common.
const SAMPLE: usize = 256;

/// The arcs of a maximum flow. No capacity passes `W::MAX / 2`, and those out of the source add up
/// to at most `W::Sum::MAX / 2`, as do those from any one node to the sink.
pub(crate) trait Capacitated<W> {
    fn nodes(&self) -> usize;
    fn arcs(&self) -> usize;
    /// Writes the ends of a block of arcs, counted from 0.
    fn ends(&self, block: Range<usize>, tail: &mut [u32], head: &mut [u32]);
    fn capacities(&self, block: Range<usize>, capacity: &mut [W]);
}

/// The source and the sink, or `NONE` for both.
#[derive(Clone, Copy)]
pub(crate) struct Terminals {
    pub(crate) source: u32,
    pub(crate) sink: u32,
}

impl Terminals {
    /// Whether an arc joins two different nodes of which neither is a terminal.
    #[inline(always)]
    fn is_inner(self, tail: u32, head: u32) -> bool {
        let is_free = |node| (node != self.source) & (node != self.sink);
        is_free(tail) & is_free(head) & (tail != head)
    }

    /// Books an arc out of the source or into the sink at its other end.
    #[inline(always)]
    fn add_excess<W: Width>(self, excess: &mut [W::Sum], (tail, head): (u32, u32), capacity: W) {
        // The two kinds often alternate at random, so a branch would be slow.
        let (node, amount) =
            select_unpredictable(tail == self.source, (head, capacity), (tail, -capacity));
        if ((tail == self.source) | (head == self.sink))
            & (node != self.source)
            & (node != self.sink)
        {
            excess[node as usize] += amount.widen();
        }
    }
}

/// Calls `step` with the numbers, tails, heads and capacities of each block of arcs.
#[inline(always)]
fn each_block<W: Width>(
    arcs: &dyn Capacitated<W>,
    context: &mut Context,
    mut step: impl FnMut(Range<usize>, &[u32], &[u32], &mut [W]),
) -> Result<(), Halt> {
    let (mut tail, mut head, mut capacity) = ([0; BLOCK], [0; BLOCK], [W::ZERO; BLOCK]);
    let count = arcs.arcs();
    for start in (0..count).step_by(BLOCK) {
        let block = start..count.min(start + BLOCK);
        let (tail, head) = (&mut tail[..block.len()], &mut head[..block.len()]);
        let capacity = &mut capacity[..block.len()];
        context.spend(block.len())?;
        arcs.ends(block.clone(), tail, head);
        arcs.capacities(block.clone(), capacity);
        step(block, tail, head, capacity);
    }
    Ok(())
}

/// Calls `step` with the number, tail, head and capacity of each arc.
#[inline(always)]
pub(crate) fn each_arc<W: Width>(
    arcs: &dyn Capacitated<W>,
    context: &mut Context,
    mut step: impl FnMut(usize, u32, u32, W),
) -> Result<(), Halt> {
    each_block(
        arcs,
        context,
        #[inline(always)]
        |block, tail, head, capacity| {
            for ((arc, &capacity), (&tail, &head)) in
                block.zip(&*capacity).zip(tail.iter().zip(head))
            {
                step(arc, tail, head, capacity);
            }
        },
    )
}

/// A list of arcs, and the graph that holds their flow.
pub(crate) struct Layout<'a, W: Width> {
    arcs: &'a dyn Capacitated<W>,
    terminals: Terminals,
    /// The edge along each arc, or `NONE` if it has none.
    along: Vec<u32>,
    pub(super) graph: Graph<W>,
}

impl<'a, W: Width> Layout<'a, W> {
    /// The graph of the zero flow. The terminals' arcs are added to `excess`.
    pub(super) fn build(
        arcs: &'a dyn Capacitated<W>,
        terminals: Terminals,
        excess: Vec<W::Sum>,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let Census {
            degrees,
            are_paired,
        } = Census::of(arcs, terminals, context)?;
        let mut layout = Layout {
            arcs,
            terminals,
            along: memory::reserved(arcs.arcs())?,
            graph: Graph {
                first: memory::reserved(degrees.len() + 1)?,
                edges: Vec::new(),
                excess,
            },
        };
        let unpaired = || degrees.iter().map(|&[out, into]| out + into);
        if !are_paired {
            layout.fill::<false>(unpaired(), true, context)?;
            return Ok(layout);
        }
        // The places suffice if every arc finds its opposite. If not, the first try counts them.
        let paired = degrees.iter().map(|&[out, into]| out.max(into));
        if let Some(counted) = layout.fill::<true>(paired, true, context)?
            && layout
                .fill::<true>(counted.into_iter(), false, context)?
                .is_some()
        {
            layout.fill::<true>(unpaired(), false, context)?;
        }
        Ok(layout)
    }

    /// Lays out the edges, given how many places each node gets. Spare places hold closed edges.
    /// If some node has too few, it returns how many each has asked for.
    fn fill<const PAIRS: bool>(
        &mut self,
        places: impl Iterator<Item = u32>,
        adds_excess: bool,
        context: &mut Context,
    ) -> Result<Option<Vec<u32>>, Halt> {
        let (terminals, along) = (self.terminals, &mut self.along);
        let Graph {
            first,
            edges,
            excess,
        } = &mut self.graph;
        first.clear();
        first.push(0);
        let mut total = 0;
        first.extend(places.map(|places| {
            total += places;
            total
        }));
        *edges = Vec::new();
        *edges = context.filled(total as usize, Edge::default())?;
        let mut next = memory::copied(&first[..excess.len()])?;
        let (first, edges, excess, cursor) =
            (&first[..], &mut edges[..], &mut excess[..], &mut next[..]);
        let mut fits = true;
        along.clear();
        each_block(
            self.arcs,
            context,
            #[inline(always)]
            |_, tail, head, capacity| {
                let arcs = tail.iter().zip(head).zip(&*capacity);
                along.extend(arcs.map(
                    #[inline(always)]
                    |((&tail, &head), &capacity)| {
                        if !terminals.is_inner(tail, head) {
                            if adds_excess {
                                terminals.add_excess(excess, (tail, head), capacity);
                            }
                            return NONE;
                        }
                        if capacity == W::ZERO {
                            return NONE;
                        }
                        let (from, to) = (tail as usize, head as usize);
                        let (forward, end) =
                            (cursor[from], if PAIRS { first[from + 1] } else { NONE });
                        if PAIRS {
                            let taken = first[from] as usize..forward.min(end) as usize;
                            let is_vacant =
                                |edge: &Edge<W>| edge.head == head && edge.room == W::ZERO;
                            let mut latest = edges[taken.clone()].iter().rev().take(LONGEST_SEARCH);
                            if let Some(passed) = latest.position(is_vacant) {
                                let edge = taken.end - 1 - passed;
                                Edge::open(edges, edge, capacity);
                                return edge as u32;
                            }
                        }
                        let backward = cursor[to];
                        (cursor[from], cursor[to]) = (forward + 1, backward + 1);
                        if PAIRS && (forward >= end || backward >= first[to + 1]) {
                            fits = false;
                        } else {
                            edges[forward as usize] = Edge::new(head, backward, capacity, W::ZERO);
                            edges[backward as usize] = Edge::new(tail, forward, W::ZERO, capacity);
                        }
                        forward
                    },
                ));
            },
        )?;
        if fits {
            return Ok(None);
        }
        next.iter_mut()
            .zip(first)
            .for_each(|(next, first)| *next -= first);
        Ok(Some(next))
    }

    /// Hands over the flows a block at a time, and returns the total that leaves the source. The
    /// excess and deficit that are left come off the terminals' arcs.
    ///
    /// At 32 bits it also returns all the flows, in memory that the layout has no more use for.
    pub(crate) fn read(
        mut self,
        take: &mut dyn FnMut(Range<usize>, &[W]),
        context: &mut Context,
    ) -> Result<(W::Sum, Vec<u32>), Halt> {
        let Terminals { source, sink } = self.terminals;
        let Graph {
            edges, mut excess, ..
        } = self.graph;
        let mut value = W::Sum::ZERO;
        each_block(
            self.arcs,
            context,
            #[inline(always)]
            |block, tail, head, amounts| {
                let arcs = tail.iter().zip(head).zip(&self.along[block.clone()]);
                for (amount, ((&tail, &head), &along)) in amounts.iter_mut().zip(arcs) {
                    let capacity = *amount;
                    *amount -= if let Some(edge) = edges.get(along as usize) {
                        capacity.min(edge.room)
                    } else if ((tail == source) | (head == sink)) & (tail != head) {
                        let is_fed = tail == source;
                        let signed = |amount: W::Sum| select_unpredictable(is_fed, amount, -amount);
                        let excess = &mut excess[select_unpredictable(is_fed, head, tail) as usize];
                        let unused = capacity.widen().min(W::Sum::ZERO.max(signed(*excess)));
                        *excess -= signed(unused);
                        value +=
                            select_unpredictable(is_fed, capacity.widen() - unused, W::Sum::ZERO);
                        W::of(unused)
                    } else {
                        capacity
                    };
                }
                if size_of::<W>() == size_of::<u32>() {
                    for (kept, amount) in self.along[block.clone()].iter_mut().zip(&*amounts) {
                        *kept = amount.to_count() as u32;
                    }
                }
                take(block, amounts);
            },
        )?;
        Ok((value, self.along))
    }
}

/// What a first pass over the ends tells.
struct Census {
    /// The inner arcs out of and into each node.
    degrees: Vec<[u32; 2]>,
    /// Whether most arcs have an opposite that is quick to find.
    are_paired: bool,
}

impl Census {
    fn of<W: Width>(
        arcs: &dyn Capacitated<W>,
        terminals: Terminals,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let count = arcs.arcs();
        // A hash of the two ends draws both arcs of a pair or neither, in any order of the input.
        let threshold = u32::MAX / (count / SAMPLE).max(1) as u32;
        let is_drawn = |tail: u32, head: u32| (tail + head).wrapping_mul(0x9e37_79b9) <= threshold;
        let mut sample = memory::reserved(8 * SAMPLE)?;
        let mut degrees = context.filled(arcs.nodes(), [0; 2])?;
        let (mut tail, mut head) = ([0; BLOCK], [0; BLOCK]);
        for start in (0..count).step_by(BLOCK) {
            let length = BLOCK.min(count - start);
            context.spend(length)?;
            arcs.ends(
                start..start + length,
                &mut tail[..length],
                &mut head[..length],
            );
            for (&tail, &head) in tail[..length].iter().zip(&head) {
                if terminals.is_inner(tail, head) {
                    degrees[tail as usize][0] += 1;
                    degrees[head as usize][1] += 1;
                    if is_drawn(tail, head) && sample.len() < 8 * SAMPLE {
                        sample.push((tail, head));
                    }
                }
            }
        }
        sample.sort_unstable();
        let is_paired = |&&(tail, head): &&(u32, u32)| {
            degrees[tail as usize][0] as usize <= LONGEST_SEARCH
                && sample.binary_search(&(head, tail)).is_ok()
        };
        let are_paired = 4 * sample.iter().filter(is_paired).count() > 3 * sample.len();
        Ok(Census {
            degrees,
            are_paired,
        })
    }
}
