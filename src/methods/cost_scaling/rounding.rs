//! From scaled prices to exact potentials.

use super::State;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::number::integer::Width;
use std::collections::VecDeque;

/// Giving up after this many scans of each edge keeps a failure cheap beside a refine.
const SCANS: usize = 3;

impl<W: Width> State<W> {
    /// Rounds the prices down, and raises them until no edge is admissible, by Bellman and Ford's
    /// method. This often works well before ε is 1. At 1 it always does, and raises each once.
    pub(super) fn rounded_prices(
        &self,
        context: &mut Context,
    ) -> Result<Option<Vec<W::Sum>>, Halt> {
        let nodes = self.graph.nodes();
        let mut potential = memory::collected(self.price.iter().map(|&price| price / self.scale))?;
        let mut queue = VecDeque::from(memory::collected(0..nodes as u32)?);
        let mut queued = memory::filled(nodes, true)?;
        let mut budget = SCANS * self.graph.edges.len();
        while let Some(node) = queue.pop_front() {
            let node = node as usize;
            let edges = &self.graph.edges[self.graph.leaving(node)];
            let Some(left) = budget.checked_sub(edges.len()) else {
                return Ok(None);
            };
            budget = left;
            context.spend(edges.len() + 1)?;
            queued[node] = false;
            for edge in edges {
                let (head, least) = (edge.head as usize, potential[node] - edge.cost.widen());
                if (edge.room > W::ZERO) & (potential[head] < least) {
                    potential[head] = least;
                    if !std::mem::replace(&mut queued[head], true) {
                        queue.push_back(edge.head);
                    }
                }
            }
        }
        Ok(Some(potential))
    }
}
