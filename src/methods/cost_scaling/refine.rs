//! Refine: from any pseudoflow to an ε-optimal flow, by pushes and relabels.

use super::State;
use super::price_update::Search;
use super::schedule::{Fifo, Prioritised, Schedule};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::options::NodeOrdering;
use crate::graph::{Budget, Imbalance};
use crate::number::integer::{Int, Width};
use std::hint::select_unpredictable as select;

/// Look-ahead follows admissible edges this far before it pushes (partial augment-relabel).
const LOOK_AHEAD: usize = 4;
/// A node with more edges than this resumes its scan where it stopped.
const FEW_EDGES: usize = 32;
/// For each node. Updates then take about a third of the time.
const RELABELS_BETWEEN_UPDATES: u64 = 2;
/// A phase that began below its safe ε multiplies it by `BACK_OFF` after this many price updates.
/// Most phases need fewer.
const UPDATES_BEFORE_BACKING_OFF: u64 = 24;
const BACK_OFF: usize = 4;

struct Refine<'a, W: Width, S> {
    state: &'a mut State<W>,
    schedule: S,
    /// The edge to try first at each node.
    current: Vec<u32>,
    reach: usize,
    pushes: u64,
    relabels: u64,
    /// The edges scanned since the last look at the clock.
    scanned: usize,
}

impl<W: Width> State<W> {
    /// Returns false if the problem is infeasible. Excess is left only if the budget is spent.
    pub(super) fn refine(
        &mut self,
        budget: &mut Budget,
        context: &mut Context,
    ) -> Result<bool, Halt> {
        let nodes = self.graph.nodes();
        match context.options.ordering {
            NodeOrdering::Fifo => self.drain(Fifo::new(nodes)?, budget, context),
            ordering => self.drain(Prioritised::new(nodes, ordering)?, budget, context),
        }
    }

    pub(super) fn saturate_admissible_edges(&mut self, context: &mut Context) -> Result<(), Halt> {
        for node in 0..self.graph.nodes() {
            context.spend(self.graph.leaving(node).len() + 1)?;
            for index in self.graph.leaving(node) {
                let edge = self.graph.edges[index];
                if (edge.room > W::ZERO) & (self.break_even(&edge) < self.price[node]) {
                    self.graph.push(node, index, edge.room);
                }
            }
        }
        Ok(())
    }

    /// Called at each price update. A larger ε keeps the invariant, and so all the work done.
    fn back_off_if_slow(&mut self) {
        self.updates += 1;
        if self.updates.is_multiple_of(UPDATES_BEFORE_BACKING_OFF)
            && self.epsilon < self.safe_epsilon
        {
            let raised = self.epsilon.saturating_mul(W::Sum::of_count(BACK_OFF));
            self.epsilon = raised.min(self.safe_epsilon);
        }
    }

    fn drain(
        &mut self,
        schedule: impl Schedule,
        budget: &mut Budget,
        context: &mut Context,
    ) -> Result<bool, Halt> {
        let mut refine = Refine {
            current: memory::copied(&self.graph.first)?,
            state: self,
            schedule,
            reach: if context.options.look_ahead {
                LOOK_AHEAD
            } else {
                1
            },
            pushes: 0,
            relabels: 0,
            scanned: 0,
        };
        let is_feasible = refine.run(budget, context);
        context.count("pushes", refine.pushes);
        context.count("relabels", refine.relabels);
        is_feasible
    }
}

impl<W: Width, S: Schedule> Refine<'_, W, S> {
    fn run(&mut self, budget: &mut Budget, context: &mut Context) -> Result<bool, Halt> {
        let nodes = self.state.graph.nodes();
        for (node, &excess) in self.state.graph.excess.iter().enumerate() {
            if excess > W::Sum::ZERO {
                self.schedule
                    .receive(node as u32, false, excess.to_i128())?;
            }
        }
        let mut search = Search::new(nodes)?;
        let period = RELABELS_BETWEEN_UPDATES * nodes as u64;
        let mut next_update = if context.options.price_updates {
            0
        } else {
            u64::MAX
        };
        while let Some(node) = self.schedule.next() {
            if budget.is_spent(context, || Imbalance::of(&self.state.graph.excess)) {
                break;
            }
            if let Some(ahead) = self.schedule.peek(2) {
                let first = self.state.graph.first[ahead as usize] as usize;
                memory::prefetch(&self.state.graph.edges, first);
                memory::prefetch(&self.state.graph.edges, first + 4);
            }
            while self.state.graph.excess[node as usize] > W::Sum::ZERO {
                if self.relabels >= next_update {
                    next_update = self.relabels + period;
                    self.state.back_off_if_slow();
                    if !self.state.update_prices(&mut search, context)? {
                        return Ok(false);
                    }
                    self.current.copy_from_slice(&self.state.graph.first);
                }
                self.advance(node as usize)?;
                context.spend(std::mem::take(&mut self.scanned) + 1)?;
            }
        }
        Ok(true)
    }

    /// Follows admissible edges from `origin`, relabelling at each dead end, and pushes along the
    /// path once it is long enough or meets a deficit. A relabel of `origin` ends the attempt.
    #[inline]
    fn advance(&mut self, origin: usize) -> Result<(), Halt> {
        let mut path = [(0u32, 0u32); LOOK_AHEAD];
        let (mut length, mut tip) = (0, origin);
        loop {
            let Some(edge) = self.admissible_edge_or_relabel(tip)? else {
                if length == 0 {
                    return Ok(());
                }
                length -= 1;
                tip = path[length].0 as usize;
                continue;
            };
            path[length] = (tip as u32, edge as u32);
            length += 1;
            tip = self.state.graph.edges[edge].head as usize;
            if length == self.reach || self.state.graph.excess[tip] < W::Sum::ZERO {
                break;
            }
        }
        let graph = &mut self.state.graph;
        let mut was_active = true;
        for &(node, edge) in &path[..length] {
            let (node, edge) = (node as usize, edge as usize);
            let amount = graph.excess[node].min(graph.edges[edge].room.widen());
            let head_was_active = graph.excess[graph.edges[edge].head as usize] > W::Sum::ZERO;
            graph.push(node, edge, W::of(amount));
            if node != origin && graph.excess[node] > W::Sum::ZERO {
                self.schedule
                    .receive(node as u32, was_active, graph.excess[node].to_i128())?;
            }
            was_active = head_was_active;
        }
        if graph.excess[tip] > W::Sum::ZERO {
            self.schedule
                .receive(tip as u32, was_active, graph.excess[tip].to_i128())?;
        }
        self.pushes += length as u64;
        Ok(())
    }

    /// An admissible edge from `node`; if there is none, the node is relabelled.
    #[inline]
    fn admissible_edge_or_relabel(&mut self, node: usize) -> Result<Option<usize>, Halt> {
        let state = &mut *self.state;
        let (edges, price) = (state.graph.leaving(node), state.price[node]);
        let current = self.current[node] as usize;
        let end = if edges.len() > FEW_EDGES {
            edges.end
        } else {
            edges.end.min(current + 1)
        };
        for index in current..end {
            let edge = &state.graph.edges[index];
            if (edge.room > W::ZERO) & (state.break_even(edge) < price) {
                self.current[node] = index as u32;
                return Ok(Some(index));
            }
        }
        self.scanned += edges.len();
        let (mut least, mut best) = (W::Sum::MAX, edges.start);
        for (edge, index) in state.graph.edges[edges.clone()].iter().zip(edges.clone()) {
            let value = select(edge.room > W::ZERO, state.break_even(edge), W::Sum::MAX);
            best = select(value < least, index, best);
            least = least.min(value);
        }
        self.current[node] = if edges.len() > FEW_EDGES {
            edges.start
        } else {
            best
        } as u32;
        if least < price {
            return Ok(Some(best));
        }
        self.relabels += 1;
        self.schedule.relabelled(node as u32);
        // A node without a way out may take any higher price.
        let has_exit = least != W::Sum::MAX;
        state.price[node] = if has_exit { least } else { price } + state.epsilon;
        if state.price[node] > State::<W>::price_limit() {
            return Err(Halt::TooNarrow);
        }
        Ok(None)
    }
}
