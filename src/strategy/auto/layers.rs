//! How long and how wide a network is, by breadth-first search.
//!
//! Arcs count in both directions. Hubs are left out, since they bring all nodes close together
//! and yet make no method faster. So are rare penalty arcs, of which one may join the two ends.

use super::logarithm::log2;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::groups::Groups;
use crate::graph::{NONE, Problem, sampled};
use crate::number::integer::Width;
use crate::strategy::tuning::{COST_GAP, HUB_DEGREE, LONG};

/// An arc is a rare penalty if it costs far more than all in a sample of this size.
const DRAWS: usize = 256;

pub(super) struct Layers {
    /// The nodes but the hubs, layer by layer and component by component. In a long network each
    /// component begins at one of its ends.
    pub(super) order: Vec<u32>,
    /// The means, over those nodes, of the logarithms of the number and the size of their layer.
    pub(super) log_depth: f64,
    pub(super) log_width: f64,
    /// The share of the arcs that touch a hub.
    pub(super) hub_share: f64,
    /// Zero up to two arcs for each pair of neighbours, and nearly one for very many.
    pub(super) parallel_share: f64,
    pub(super) hubs: usize,
}

impl Layers {
    pub(super) fn new<W: Width>(problem: &Problem<W>, context: &mut Context) -> Result<Self, Halt> {
        let (nodes, arcs) = (problem.nodes(), problem.arcs());
        let drawn = (0..DRAWS).map(|draw| problem.cost[sampled(draw, arcs)].to_i128().abs());
        let most = drawn
            .max()
            .unwrap_or(0)
            .max(1)
            .saturating_mul(COST_GAP as i128);
        let most = W::of(most.min(W::MAX.to_i128()));
        // A rare penalty arc becomes two loops.
        let far_ends = |arc: usize| match problem.cost[arc] <= most {
            true => [problem.head[arc], problem.tail[arc]],
            false => [problem.tail[arc], problem.head[arc]],
        };
        let ends = |arc| problem.ends(arc).into();
        let neighbours = Groups::of_several(nodes, arcs, context, ends, far_ends)?;
        let first = Layers::search(&neighbours, problem, 0..nodes as u32, context)?;
        if first.log_depth + 1.0 < LONG {
            return Ok(first);
        }
        // The last node that a search reaches is at an end.
        Layers::search(&neighbours, problem, first.order.into_iter().rev(), context)
    }

    /// Whether the network is long enough to be solved a stretch at a time.
    pub(super) fn is_long(&self) -> bool {
        self.log_depth >= LONG && self.log_depth + 1.0 >= self.log_width && self.hubs <= 2
    }

    fn search<W: Width>(
        neighbours: &Groups<u32>,
        problem: &Problem<W>,
        roots: impl Iterator<Item = u32>,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let (nodes, arcs) = (problem.nodes(), problem.arcs());
        let hub_degree = HUB_DEGREE * (4 + 2 * arcs / nodes);
        // The node that last saw each node, which shows parallel arcs too.
        let mut seen_from = context.filled(nodes, NONE)?;
        let (mut hubs, mut hub_ends, mut repeats) = (0, 0, 0);
        context.for_each(nodes, |node| {
            let degree = neighbours.of(node as u32).len();
            if degree >= hub_degree {
                seen_from[node] = node as u32;
                (hubs, hub_ends) = (hubs + 1, hub_ends + degree);
            }
        })?;
        // One spare place lets the search write each neighbour without a branch.
        let mut order = memory::filled(nodes + 1, 0)?;
        let (mut done, mut reached, mut depths, mut widths) = (0, 0, 0.0, 0.0);
        for root in roots {
            if seen_from[root as usize] != NONE {
                continue;
            }
            (seen_from[root as usize], order[reached]) = (root, root);
            reached += 1;
            let mut depth = 0.0;
            while done < reached {
                let layer = done..reached;
                let width = layer.len() as f64;
                depth += 1.0;
                depths += width * log2(depth);
                widths += width * log2(width);
                done = reached;
                for place in layer {
                    let node = order[place];
                    context.spend(neighbours.of(node).len() + 1)?;
                    for &next in neighbours.of(node) {
                        let last = std::mem::replace(&mut seen_from[next as usize], node);
                        order[reached] = next;
                        reached += usize::from(last == NONE);
                        repeats += usize::from(last == node);
                    }
                }
            }
        }
        order.truncate(reached);
        Ok(Layers {
            order,
            log_depth: depths / reached.max(1) as f64,
            log_width: widths / reached.max(1) as f64,
            hub_share: (hub_ends as f64 / arcs as f64).min(1.0),
            parallel_share: (repeats as f64 / arcs as f64 - 1.0).max(0.0),
            hubs,
        })
    }
}
