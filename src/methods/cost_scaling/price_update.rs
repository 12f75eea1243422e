//! The price update: many relabels at once, by a search back from the deficits.

use super::State;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::heap::RadixHeap;
use crate::number::integer::{Int, Width};

/// Edges shorter than this many steps of ε go to buckets, and the few longer ones to a heap.
const BUCKETS: usize = 256;
const UNREACHED: u32 = u32::MAX;
/// The search ends at this distance, and no edge counts as longer. Too short a length is safe.
const FARTHEST: u32 = u32::MAX / 4;

/// Dial's buckets, as a ring.
pub(super) struct Search {
    distance: Vec<u32>,
    buckets: Vec<Vec<u32>>,
    far: RadixHeap<i32>,
}

impl Search {
    pub(super) fn new(nodes: usize) -> Result<Self, Halt> {
        Ok(Search {
            distance: memory::filled(nodes, 0)?,
            buckets: memory::filled(BUCKETS, Vec::new())?,
            far: RadixHeap::new()?,
        })
    }
}

impl<W: Width> State<W> {
    /// Raises each price by the node's distance to a deficit, in steps of ε, so that every excess
    /// has an admissible path. Returns false if some excess reaches no deficit.
    pub(super) fn update_prices(
        &mut self,
        search: &mut Search,
        context: &mut Context,
    ) -> Result<bool, Halt> {
        let Search {
            distance,
            buckets,
            far,
        } = search;
        far.clear();
        let graph = &self.graph;
        let mut unreached_excesses = 0usize;
        buckets.iter_mut().for_each(Vec::clear);
        for (node, &excess) in graph.excess.iter().enumerate() {
            distance[node] = UNREACHED;
            unreached_excesses += usize::from(excess > W::Sum::ZERO);
            if excess < W::Sum::ZERO {
                distance[node] = 0;
                memory::push(&mut buckets[0], node as u32)?;
            }
        }
        let (mut level, mut last_level) = (0u32, 0u32);
        'search: while unreached_excesses > 0 && level < FARTHEST {
            if level > last_level {
                let Some(nearest) = far.least() else {
                    return Ok(false);
                };
                level = nearest as u32;
            }
            let here = level as usize % BUCKETS;
            while far.least() == Some(level as i32)
                && let Some((_, node)) = far.pop()?
            {
                memory::push(&mut buckets[here], node)?;
            }
            let mut done = 0;
            while let Some(&node) = buckets[here].get(done) {
                done += 1;
                if let Some(&ahead) = buckets[here].get(done + 3) {
                    memory::prefetch(&graph.edges, graph.first[ahead as usize] as usize);
                    memory::prefetch(&graph.edges, graph.first[ahead as usize] as usize + 4);
                }
                let node = node as usize;
                if distance[node] != level {
                    continue;
                }
                if graph.excess[node] > W::Sum::ZERO {
                    unreached_excesses -= 1;
                    if unreached_excesses == 0 {
                        break 'search;
                    }
                }
                let edges = &graph.edges[graph.leaving(node)];
                context.spend(edges.len() + 1)?;
                let price = self.price[node] + self.epsilon;
                for edge in edges {
                    // Of the opposite edge: its reduced cost plus ε.
                    let slack = price - self.break_even(edge);
                    let other = edge.head as usize;
                    if (slack >= W::Sum::ZERO) & (distance[other] > level) {
                        let length =
                            (slack / self.epsilon).min(W::Sum::of_count(FARTHEST as usize));
                        let reached = level + length.to_count() as u32;
                        if reached < distance[other]
                            && (edge.room == W::ZERO || graph.room_against(edge) > W::ZERO)
                        {
                            distance[other] = reached;
                            if reached - level < BUCKETS as u32 {
                                last_level = last_level.max(reached);
                                memory::push(&mut buckets[reached as usize % BUCKETS], edge.head)?;
                            } else {
                                far.push(reached as i32, edge.head)?;
                            }
                        }
                    }
                }
            }
            buckets[here].clear();
            level += 1;
        }
        context.count("price-updates", 1);
        for (node, &distance) in distance.iter().enumerate() {
            self.raise(node, W::Sum::of_count(distance.min(level) as usize))?;
        }
        Ok(true)
    }
}
