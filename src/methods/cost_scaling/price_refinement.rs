//! Price refinement: making the flow ε-optimal by changing prices alone.

use super::State;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::heap::RadixHeap;
use crate::number::integer::{Int, Width};

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    New,
    Open,
    Done,
}

impl<W: Width> State<W> {
    /// Whether the flow is now ε-optimal. It fails as soon as admissible edges close a cycle.
    pub(super) fn refine_prices(&mut self, context: &mut Context) -> Result<bool, Halt> {
        context.count("price-refinements", 1);
        loop {
            let Some(order) = self.postorder(context)? else {
                return Ok(false);
            };
            let mut rank = self.longest_admissible_paths(&order, context)?;
            if rank.iter().all(|&rank| rank == W::Sum::ZERO) {
                return Ok(true);
            }
            self.spread(&mut rank, context)?;
            for (node, &steps) in rank.iter().enumerate() {
                self.raise(node, steps)?;
            }
        }
    }

    /// The nodes, each after all that it has an admissible edge to; `None` if there is a cycle.
    fn postorder(&self, context: &mut Context) -> Result<Option<Vec<u32>>, Halt> {
        let nodes = self.graph.nodes();
        let mut order = memory::reserved(nodes)?;
        let mut visit = memory::filled(nodes, Visit::New)?;
        let mut stack: Vec<(u32, u32)> = memory::reserved(nodes)?;
        for root in 0..nodes {
            if visit[root] == Visit::New {
                stack.push((root as u32, self.graph.first[root]));
            }
            while let Some((node, from)) = stack.pop() {
                let (price, end) = (
                    self.price[node as usize],
                    self.graph.first[node as usize + 1],
                );
                let onward = (from..end).find(|&index| {
                    let edge = &self.graph.edges[index as usize];
                    (edge.room > W::ZERO)
                        & (self.break_even(edge) < price)
                        & (visit[edge.head as usize] != Visit::Done)
                });
                context.spend((onward.unwrap_or(end) - from) as usize + 1)?;
                let Some(index) = onward else {
                    visit[node as usize] = Visit::Done;
                    order.push(node);
                    continue;
                };
                visit[node as usize] = Visit::Open;
                let head = self.graph.edges[index as usize].head;
                if visit[head as usize] == Visit::Open {
                    return Ok(None);
                }
                stack.push((node, index + 1));
                stack.push((head, self.graph.first[head as usize]));
            }
        }
        Ok(Some(order))
    }

    /// The steps of ε that each price must rise to mend the admissible edges into its node.
    fn longest_admissible_paths(
        &self,
        postorder: &[u32],
        context: &mut Context,
    ) -> Result<Vec<W::Sum>, Halt> {
        let mut rank = memory::filled(postorder.len(), W::Sum::ZERO)?;
        for node in postorder.iter().rev().map(|&node| node as usize) {
            let edges = &self.graph.edges[self.graph.leaving(node)];
            context.spend(edges.len() + 1)?;
            for edge in edges {
                let gain = self.price[node] - self.break_even(edge);
                if (edge.room > W::ZERO) & (gain > W::Sum::ZERO) {
                    let steps = rank[node] + (gain - W::Sum::ONE) / self.epsilon;
                    if steps > Self::price_limit() {
                        return Err(Halt::TooNarrow);
                    }
                    rank[edge.head as usize] = rank[edge.head as usize].max(steps);
                }
            }
        }
        Ok(rank)
    }

    /// Passes the ranks on, highest first, so that the rise makes no edge worse than -ε.
    fn spread(&self, rank: &mut [W::Sum], context: &mut Context) -> Result<(), Halt> {
        let top = rank.iter().copied().max().unwrap_or_default();
        let mut heap = RadixHeap::new()?;
        for (node, &steps) in rank
            .iter()
            .enumerate()
            .filter(|entry| *entry.1 > W::Sum::ZERO)
        {
            heap.push(top - steps, node as u32)?;
        }
        while let Some((depth, node)) = heap.pop()? {
            let node = node as usize;
            if top - depth < rank[node] {
                continue;
            }
            let edges = &self.graph.edges[self.graph.leaving(node)];
            context.spend(edges.len() + 1)?;
            for edge in edges {
                let head = edge.head as usize;
                if (edge.room > W::ZERO) & (rank[head] < rank[node]) {
                    let slack = self.break_even(edge) - self.price[node] + self.epsilon;
                    let steps = rank[node] - slack.max(W::Sum::ZERO) / self.epsilon;
                    if steps > rank[head] {
                        rank[head] = steps;
                        heap.push(top - steps, edge.head)?;
                    }
                }
            }
        }
        Ok(())
    }
}
