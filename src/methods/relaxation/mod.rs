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
use crate::graph::{Budget, Imbalance, Point, Problem, Progress};
use crate::number::integer::{Int, Width};
use multi_node::{Set, Turn};
use state::State;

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
    let is_cold = start.is_none();
    let (mut graph, mut price) = pseudoflow::complementary(problem, start, context)?;
    if is_cold && context.options.auction {
        auction::bid(&mut graph, &mut price, problem.largest_cost, context)?;
    }
    let mut state = State::new(graph, price, context)?;
    let most_augmentations = MOST_AUGMENTATIONS * (problem.nodes() + problem.arcs()) as u64;
    let ending = relax(&mut state, budget, most_augmentations, context);
    state.counts.report(context);
    let ending = ending?;
    if let Ending::Infeasible = ending {
        return Ok(Progress::INFEASIBLE);
    }
    let point = state.into_point(context)?;
    debug_assert!(problem.is_complementary(&point));
    Ok(match ending {
        Ending::Conserved => Progress::optimal(point),
        _ => Progress::unfinished(point, problem),
    })
}

enum Ending {
    Conserved,
    Infeasible,
    Unfinished,
}

fn relax<W: Width>(
    state: &mut State<W>,
    budget: &mut Budget,
    most_augmentations: u64,
    context: &mut Context,
) -> Result<Ending, Halt> {
    let mut set = Set::new(state.graph.nodes())?;
    while let Some((node, work)) = state.next_unbalanced() {
        if budget.is_spent(context, || Imbalance::of(&state.graph.excess))
            || state.counts.augmentations > most_augmentations
        {
            return Ok(Ending::Unfinished);
        }
        let is_feasible = if state.graph.excess[node] > W::Sum::ZERO {
            take_turn::<EXCESS, W>(state, &mut set, node, work, context)?
        } else {
            take_turn::<DEFICIT, W>(state, &mut set, node, work, context)?
        };
        if !is_feasible {
            return Ok(Ending::Infeasible);
        }
    }
    Ok(Ending::Conserved)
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
