//! The state of an auction, and the two halves of a phase.

use super::tasks::{Choice, Split, TASK};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::bundles::Census;
use crate::graph::convex::Convex;
use crate::graph::groups::Groups;
use crate::graph::queue::Queue;
use crate::graph::residual::{Edge, Residual};
use crate::graph::{Budget, Imbalance, NONE};
use crate::methods::pseudoflow::{DEFICIT, EXCESS, signed};
use crate::number::integer::{Int, Width};
use std::collections::VecDeque;
use std::hint::select_unpredictable;

/// From this many edges on, a heap finds the best one faster than a scan.
pub(super) const WIDE: usize = 24;
/// A task's arcs are fetched this many turns ahead.
const AHEAD: usize = 6;

/// The ways in which a wide node can pass on its surplus: edges, and tasks with the costs of their
/// arcs to it. Each key is at most the true offer, since offers only rise until the side changes.
pub(super) struct Book<W: Width> {
    pub(super) offers: Queue<W::Sum, (u32, W)>,
    /// How many more edges may be entered before stale entries are cleared out. At zero, the book
    /// holds only the tasks that have chosen its node.
    pub(super) allowance: u32,
}

pub(super) struct Market<'a, W: Width> {
    pub(super) split: &'a Split<W>,
    /// Made when a deficit first needs them.
    pub(super) suitors: Option<Groups<Choice<W>>>,
    /// The core. Its excesses include the tasks that have chosen.
    pub(super) graph: Residual<W>,
    pub(super) convex: Convex<'a, W>,
    pub(super) price: Vec<W::Sum>,
    /// Each task's arc, which ends at `NONE` while it waits for its turn.
    pub(super) chosen: Vec<Choice<W>>,
    /// Costs are shifted left by this.
    pub(super) shift: u32,
    pub(super) epsilon: W::Sum,
    /// A node that takes or gives any amount and never bids, or `NONE`. It is balanced when all
    /// others are. Without it, the last units would have to find the last deficits.
    pub(super) ground: usize,
    /// The nodes and tasks that wait for a turn.
    pub(super) active: VecDeque<u32>,
    /// The side that they are on.
    side: Option<usize>,
    /// Whether a node uses its book: if it has many edges, or a task may choose it.
    pub(super) is_wide: Vec<bool>,
    pub(super) books: Vec<Book<W>>,
    pub(super) bids: u64,
}

impl<'a, W: Width> Market<'a, W> {
    pub(super) fn new(split: &'a Split<W>, context: &mut Context) -> Result<Self, Halt> {
        let (core, nodes) = (&split.core, split.core.nodes());
        let census = Census::of_all(core, context)?;
        let (graph, convex) = Convex::new(census, memory::copied(&core.supply)?, context)?;
        let mut is_wide =
            memory::collected((0..nodes).map(|node| graph.leaving(node).len() >= WIDE))?;
        context.for_each(split.tasks, |task| {
            for choice in split.choices.of(task as u32) {
                is_wide[choice.end as usize] = true;
            }
        })?;
        let amount = Imbalance::of(&graph.excess).amount + split.tasks as i128;
        let ground = (0..nodes).find(|&node| 2 * graph.excess[node].abs().to_i128() > amount);
        let book = |_| Book {
            offers: Queue::new(),
            allowance: 0,
        };
        Ok(Market {
            split,
            suitors: None,
            graph,
            convex,
            price: memory::filled(nodes, W::Sum::ZERO)?,
            chosen: memory::filled(split.tasks, Choice::none())?,
            shift: nodes.max(1).ilog2() + 1,
            epsilon: W::Sum::ZERO,
            ground: ground.unwrap_or(NONE as usize),
            active: memory::reserved(nodes + split.tasks)?.into(),
            side: None,
            is_wide,
            books: memory::collected((0..nodes).map(book))?,
            bids: 0,
        })
    }

    /// Restores the invariant for a smaller ε.
    pub(super) fn tighten(&mut self, epsilon: W::Sum, context: &mut Context) -> Result<(), Halt> {
        (self.epsilon, self.side) = (epsilon, None);
        self.empty_books();
        for node in 0..self.graph.nodes() {
            context.spend(self.graph.leaving(node).len() + 1)?;
            if self.is_wide[node] || !self.lower_price(node) {
                self.fill_cheap_edges(node)?;
            }
        }
        for task in 0..self.split.tasks as u32 {
            let (chosen, choices) = (self.chosen[task as usize], self.split.choices.of(task));
            context.spend(choices.len() + 1)?;
            if chosen.end != NONE {
                let others = choices.iter().map(|&choice| {
                    select_unpredictable(choice.end == chosen.end, W::Sum::MAX, self.value(choice))
                });
                let second = others.min().unwrap_or(W::Sum::MAX);
                if second >= self.value(chosen) - epsilon {
                    self.enrol(task, chosen, second)?;
                    continue;
                }
                self.graph.excess[chosen.end as usize] -= W::Sum::ONE;
            }
            self.release(task);
        }
        Ok(())
    }

    /// Lowers a price as far as its edges need and those into it allow. Returns true if that is
    /// enough, so that no flow has to move.
    fn lower_price(&mut self, node: usize) -> bool {
        let edges = self.graph.leaving(node);
        let least = |offer: &dyn Fn(usize) -> W::Sum| {
            edges.clone().map(offer).fold(W::Sum::MAX >> 1, Ord::min)
        };
        let most = least(&|index| self.offer::<EXCESS>(index)) + self.epsilon;
        if self.price[node] > most {
            let floor = -least(&|index| self.offer::<DEFICIT>(index)) - self.epsilon;
            self.price[node] = self.price[node].min(most.max(floor));
        }
        self.price[node] <= most
    }

    fn fill_cheap_edges(&mut self, node: usize) -> Result<(), Halt> {
        for index in self.graph.leaving(node) {
            while self.offer::<EXCESS>(index) < self.price[node] - self.epsilon {
                let Edge { head, room, .. } = self.graph.edges[index];
                self.convex.send(&mut self.graph, index, room)?;
                self.graph.excess[node] -= room.widen();
                self.graph.excess[head as usize] += room.widen();
            }
        }
        Ok(())
    }

    fn empty_books(&mut self) {
        for book in &mut self.books {
            book.offers.clear();
            book.allowance = 0;
        }
    }

    /// Gives turns until only the ground is left on `SIDE`. Returns false if the work reaches `end`,
    /// the budget is spent, or a surplus has no way out. It may then be called again.
    pub(super) fn clear<const SIDE: usize>(
        &mut self,
        end: u64,
        budget: &mut Budget,
        context: &mut Context,
    ) -> Result<bool, Halt> {
        if self.side > Some(SIDE) {
            return Ok(true);
        }
        if self.side.replace(SIDE) != Some(SIDE) {
            self.turn_to::<SIDE>(context)?;
        }
        // Bids and price updates share the work evenly, which was best on convex grids.
        let interval = match self.split.tasks {
            0 => (self.graph.edges.len() + 4 * self.graph.nodes()) as u64,
            _ => u64::MAX,
        };
        let mut updated = context.work();
        while context.work() < end
            && !budget.is_spent(context, || Imbalance::of(&self.graph.excess))
        {
            if context.work() - updated > interval {
                if !self.update_prices::<SIDE>(context)? {
                    break;
                }
                updated = context.work();
            }
            let Some(item) = self.active.pop_front() else {
                return Ok(true);
            };
            if let Some(&later) = self.active.get(AHEAD)
                && later & TASK != 0
            {
                let choices = self.split.choices.of(later & !TASK);
                memory::prefetch(choices, 0);
                memory::prefetch(choices, choices.len().wrapping_sub(1));
            }
            let has_way_out = match item & TASK {
                0 => self.discharge::<SIDE>(item as usize, context)?,
                _ => self.place(item & !TASK, context)?,
            };
            if !has_way_out {
                self.active.push_front(item);
                break;
            }
        }
        Ok(false)
    }

    fn turn_to<const SIDE: usize>(&mut self, context: &mut Context) -> Result<(), Halt> {
        context.for_each(self.graph.nodes(), |node| {
            if self.surplus::<SIDE>(node) > W::Sum::ZERO && node != self.ground {
                self.active.push_back(node as u32);
            }
        })?;
        if SIDE == DEFICIT && !self.active.is_empty() {
            self.empty_books();
            if self.suitors.is_none() {
                self.suitors = Some(self.split.suitors(context)?);
            }
        }
        Ok(())
    }

    /// The node's imbalance, positive if it is of `SIDE`'s kind.
    #[inline(always)]
    pub(super) fn surplus<const SIDE: usize>(&self, node: usize) -> W::Sum {
        signed::<SIDE, _>(self.graph.excess[node])
    }

    #[inline(always)]
    pub(super) fn scaled(&self, cost: W) -> W::Sum {
        cost.widen() << self.shift
    }

    /// What a task pays for a choice.
    #[inline(always)]
    pub(super) fn value(&self, choice: Choice<W>) -> W::Sum {
        self.scaled(choice.cost) + self.price[choice.end as usize]
    }

    /// The signed price at which surplus crosses an edge at no reduced cost; `MAX` if it cannot.
    #[inline(always)]
    pub(super) fn offer<const SIDE: usize>(&self, index: usize) -> W::Sum {
        let edge = &self.graph.edges[index];
        let used = match SIDE {
            EXCESS => edge,
            _ => &self.graph.edges[edge.twin as usize],
        };
        let offer = self.scaled(used.cost) + signed::<SIDE, _>(self.price[edge.head as usize]);
        select_unpredictable(used.room > W::ZERO, offer, W::Sum::MAX)
    }
}
