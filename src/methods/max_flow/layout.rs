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
use std::ops::Range;

/// Arcs are read this many at a time, into buffers that stay in the first cache.
pub(crate) const BLOCK: usize = 1024;
/// The search for an opposite arc gives up after this many arcs of the node.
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

/// While the graph is built, this marks an arc that gets a pair of edges of its own.
const UNPAIRED: u32 = NONE - 1;

impl<'a, W: Width> Layout<'a, W> {
    /// The graph of the zero flow. The terminals' arcs are added to `excess`.
    pub(super) fn build(
        arcs: &'a dyn Capacitated<W>,
        terminals: Terminals,
        mut excess: Vec<W::Sum>,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let Terminals { source, sink } = terminals;
        let mut waiting = Waiting::if_useful(arcs, terminals, context)?;
        // `first[v + 1]` serves as the next free place of `v`, and so ends as the start of `v + 1`.
        let mut first = context.filled(arcs.nodes() + 2, 0u32)?;
        let mut along = context.filled(arcs.arcs(), NONE)?;
        each_arc(
            arcs,
            context,
            #[inline(always)]
            |arc, tail, head, capacity| {
                if !terminals.is_inner(tail, head) {
                    // The terminals' own entries are scratch, which spares unpredictable branches.
                    let when =
                        |is: bool| std::hint::select_unpredictable(is, capacity, W::ZERO).widen();
                    excess[head as usize] += when(tail == source && head != sink && head != source);
                    excess[tail as usize] -= when(head == sink && tail != source && tail != sink);
                } else if capacity > W::ZERO {
                    along[arc] = waiting
                        .as_mut()
                        .map_or(UNPAIRED, |it| it.pair(arc, tail, head));
                    if along[arc] == UNPAIRED {
                        first[tail as usize + 2] += 1;
                        first[head as usize + 2] += 1;
                    }
                }
            },
        )?;
        drop(waiting);
        for node in 2..first.len() {
            first[node] += first[node - 1];
        }
        let edges = context.filled(first[arcs.nodes() + 1] as usize, Edge::default())?;
        let mut graph = Graph {
            first,
            edges,
            excess,
        };
        each_arc(
            arcs,
            context,
            #[inline(always)]
            |arc, tail, head, capacity| match along[arc] {
                NONE => {}
                UNPAIRED => {
                    let (tail_end, head_end) = (tail as usize + 1, head as usize + 1);
                    let (forward, backward) = (graph.first[tail_end], graph.first[head_end]);
                    (graph.first[tail_end], graph.first[head_end]) = (forward + 1, backward + 1);
                    graph.edges[forward as usize] = Edge::new(head, backward, capacity, W::ZERO);
                    graph.edges[backward as usize] = Edge::new(tail, forward, W::ZERO, capacity);
                    along[arc] = forward;
                }
                opposite => {
                    let edge = graph.edges[along[opposite as usize] as usize].twin();
                    graph.open(edge, capacity);
                    along[arc] = edge as u32;
                }
            },
        )?;
        graph.first.pop();
        Ok(Layout {
            arcs,
            terminals,
            along,
            graph,
        })
    }

    /// Hands over the flows a block at a time, and returns the total that leaves the source. The
    /// excess and deficit that are left come off the terminals' arcs.
    pub(crate) fn read(
        self,
        take: &mut dyn FnMut(Range<usize>, &[W]),
        context: &mut Context,
    ) -> Result<W::Sum, Halt> {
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
                    } else if tail == source && head != source {
                        let excess = &mut excess[head as usize];
                        let unused = capacity.widen().min(W::Sum::ZERO.max(*excess));
                        *excess -= unused;
                        value += capacity.widen() - unused;
                        W::of(unused)
                    } else if head == sink && tail != sink {
                        let excess = &mut excess[tail as usize];
                        let unused = capacity.widen().min(W::Sum::ZERO.max(-*excess));
                        *excess += unused;
                        W::of(unused)
                    } else {
                        capacity
                    };
                }
                take(block, amounts);
            },
        )?;
        Ok(value)
    }
}

/// The arcs that have not yet met an opposite one, in a list for each tail.
struct Waiting {
    latest: Vec<u32>,
    entries: Vec<Entry>,
    /// The list of the entries that may be used again.
    vacant: u32,
}

#[derive(Clone, Copy)]
struct Entry {
    arc: u32,
    head: u32,
    next: u32,
}

impl Waiting {
    /// `None` if few arcs have an opposite. The sample is drawn by a hash of the two ends, so it
    /// holds both arcs of a pair or neither, in any order of the input.
    fn if_useful<W: Width>(
        arcs: &dyn Capacitated<W>,
        terminals: Terminals,
        context: &mut Context,
    ) -> Result<Option<Self>, Halt> {
        let count = arcs.arcs();
        let threshold = u32::MAX / (count / SAMPLE).max(1) as u32;
        let is_drawn =
            |(&tail, &head): (&u32, &u32)| (tail + head).wrapping_mul(0x9e37_79b9) <= threshold;
        let mut sample = memory::reserved(8 * SAMPLE)?;
        let (mut tail, mut head) = ([0; BLOCK], [0; BLOCK]);
        for start in (0..count).step_by(BLOCK) {
            let length = BLOCK.min(count - start);
            context.spend(length)?;
            arcs.ends(
                start..start + length,
                &mut tail[..length],
                &mut head[..length],
            );
            for (tails, heads) in tail[..length].chunks(64).zip(head[..length].chunks(64)) {
                let ends = || tails.iter().zip(heads);
                if ends().fold(false, |any, ends| any | is_drawn(ends)) {
                    let drawn = ends()
                        .filter(|&ends| is_drawn(ends) && terminals.is_inner(*ends.0, *ends.1));
                    let room = 8 * SAMPLE - sample.len();
                    sample.extend(drawn.map(|(&tail, &head)| (tail, head)).take(room));
                }
            }
        }
        sample.sort_unstable();
        let has_opposite =
            |&&(tail, head): &&(u32, u32)| sample.binary_search(&(head, tail)).is_ok();
        if 2 * sample.iter().filter(has_opposite).count() <= sample.len() {
            return Ok(None);
        }
        Ok(Some(Waiting {
            latest: context.filled(arcs.nodes(), NONE)?,
            entries: memory::reserved(count)?,
            vacant: NONE,
        }))
    }

    /// Takes and returns a waiting arc opposite to this one, or leaves this one to wait.
    #[inline(always)]
    fn pair(&mut self, arc: usize, tail: u32, head: u32) -> u32 {
        let (mut previous, mut place) = (NONE, self.latest[head as usize]);
        for _ in 0..LONGEST_SEARCH {
            let Some(&entry) = self.entries.get(place as usize) else {
                break;
            };
            if entry.head == tail {
                match self.entries.get_mut(previous as usize) {
                    Some(previous) => previous.next = entry.next,
                    None => self.latest[head as usize] = entry.next,
                }
                self.entries[place as usize].next = std::mem::replace(&mut self.vacant, place);
                return entry.arc;
            }
            (previous, place) = (place, entry.next);
        }
        let (arc, next) = (arc as u32, self.latest[tail as usize]);
        let entry = Entry { arc, head, next };
        if let Some(vacant) = self.entries.get_mut(self.vacant as usize) {
            self.latest[tail as usize] = self.vacant;
            self.vacant = std::mem::replace(vacant, entry).next;
        } else {
            self.latest[tail as usize] = self.entries.len() as u32;
            self.entries.push(entry);
        }
        UNPAIRED
    }
}
