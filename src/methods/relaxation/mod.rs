//! The relaxation method (Bertsekas and Tseng, "Relaxation methods for minimum cost ordinary and
//! generalized network flow problems", 1988).
//!
//! Invariant: no edge with room has a negative reduced cost; one of zero is *balanced*. Raising the
//! prices of a node set gains in the dual at a *slope*: the set's excess, less the room of the
//! balanced edges that leave it. An iteration grows a set from one node along balanced edges. While
//! the slope is positive it fills those edges and raises the prices; when it meets a deficit it
//! sends flow there. Deficits do the same in reverse, so the comments speak of excesses only.
//!
//! Filling edges may add to the total imbalance, and neighbours may outbid each other in tiny
//! steps. So a node has only so many *eager* turns. In later ones its set grows until no balanced
//! edge leaves it, which makes the iteration a shortest-path search. Those lessen the imbalance or
//! prove the problem infeasible, however large the costs are.
//!
//! The time is pseudo-polynomial: up to one search of `O(m log C)` for each unit of imbalance. The
//! method stalls, and hands over, after `O(m)` augmentations.

mod agenda;
mod auction;
mod multi_node;
mod single_node;
mod state;
mod trails;

use super::pseudoflow::{self, DEFICIT, EXCESS};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::graph::{Budget, Imbalance, Point, Problem, Progress, Verdict};
use crate::number::integer::{Int, Width};
use multi_node::{Set, Turn};
use state::State;
use std::ops::ControlFlow;

/// A node's first turns try a single-node iteration. With 4, scheduling problems took twice the
/// work; with 64, geometric matching did.
const SINGLE_NODE_TURNS: u8 = 16;
const EAGER_TURNS: u8 = 64;

/// A turn may take this many times the work of the node's last one, before others get their chance.
/// Small sets thus go first, and often spare the large ones their scans.
const WORK_GROWTH: usize = 8;

/// More augmentations than this for each arc and node mean that huge amounts are moving in tiny
/// parts. Ordinary problems need about one.
const MOST_AUGMENTATIONS: u64 = 64;

/// Iterates until it has a verdict, it stalls, or the budget is spent.
pub(crate) fn solve<W: Width>(
    problem: &Problem<W>,
    start: Option<Point<W>>,
    budget: &mut Budget,
    context: &mut Context,
) -> Result<Progress<W>, Halt> {
    let relaxation = Relaxation::new(problem, start, context)?;
    Ok(match relaxation.resume(budget, context)? {
        ControlFlow::Break(verdict) => Progress::Finished(verdict),
        ControlFlow::Continue(paused) => Progress::Unfinished(paused.into_start(context)?),
    })
}

/// A solve between two iterations.
pub(crate) struct Relaxation<'a, W: Width> {
    problem: &'a Problem<W>,
    state: State<W>,
    set: Set<W>,
    /// The augmentations before it stalls.
    most_augmentations: u64,
}

enum Ending {
    Conserved,
    Infeasible,
    Unfinished,
}

impl<'a, W: Width> Relaxation<'a, W> {
    pub(crate) fn new(
        problem: &'a Problem<W>,
        start: Option<Point<W>>,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let is_cold = start.is_none();
        let (mut graph, mut price) = pseudoflow::complementary(problem, start, context)?;
        if is_cold && context.options.auction {
            auction::bid(&mut graph, &mut price, problem.largest_cost, context)?;
        }
        Ok(Relaxation {
            problem,
            state: State::new(graph, price, context)?,
            set: Set::new(problem.nodes())?,
            most_augmentations: MOST_AUGMENTATIONS * (problem.nodes() + problem.arcs()) as u64,
        })
    }

    /// Goes on until there is a verdict, it stalls, or the budget is spent.
    pub(crate) fn resume(
        mut self,
        budget: &mut Budget,
        context: &mut Context,
    ) -> Result<ControlFlow<Verdict<W>, Self>, Halt> {
        let ending = self.relax(budget, context);
        let counts = std::mem::take(&mut self.state.counts);
        counts.report(context);
        self.most_augmentations = self.most_augmentations.saturating_sub(counts.augmentations);
        Ok(match ending? {
            Ending::Conserved => ControlFlow::Break(Verdict::Optimal(self.into_point(context)?)),
            Ending::Infeasible => ControlFlow::Break(Verdict::Infeasible),
            Ending::Unfinished => ControlFlow::Continue(self),
        })
    }

    /// The flow and prices so far, as a start for any method.
    pub(crate) fn into_start(self, context: &mut Context) -> Result<Point<W>, Halt> {
        let problem = self.problem;
        let mut point = self.into_point(context)?;
        point.normalise(problem);
        Ok(point)
    }

    fn into_point(self, context: &mut Context) -> Result<Point<W>, Halt> {
        drop(self.set);
        let point = self.state.into_point(context)?;
        debug_assert!(self.problem.is_complementary(&point));
        Ok(point)
    }

    fn relax(&mut self, budget: &mut Budget, context: &mut Context) -> Result<Ending, Halt> {
        let Relaxation { state, set, .. } = self;
        while let Some((node, work)) = state.next_unbalanced() {
            if budget.is_spent(context, || Imbalance::of(&state.graph.excess))
                || state.counts.augmentations > self.most_augmentations
            {
                state.agenda.add(node, work);
                return Ok(Ending::Unfinished);
            }
            let is_feasible = if state.graph.excess[node] > W::Sum::ZERO {
                take_turn::<EXCESS, W>(state, set, node, work, context)?
            } else {
                take_turn::<DEFICIT, W>(state, set, node, work, context)?
            };
            if !is_feasible {
                return Ok(Ending::Infeasible);
            }
        }
        Ok(Ending::Conserved)
    }
}

/// One iteration from `root`. Returns false if it proves the problem infeasible.
fn take_turn<const SIDE: usize, W: Width>(
    state: &mut State<W>,
    set: &mut Set<W>,
    root: usize,
    work: usize,
    context: &mut Context,
) -> Result<bool, Halt> {
    let turns = state.turns[root];
    state.turns[root] = turns.saturating_add(1);
    if turns < SINGLE_NODE_TURNS && single_node::iterate::<SIDE, W>(state, root, context)? {
        state.schedule(root);
        return Ok(true);
    }
    let turn = Turn {
        root,
        is_eager: turns < EAGER_TURNS,
        most_work: work.saturating_mul(WORK_GROWTH),
    };
    set.iterate::<SIDE>(state, turn, context)
}
