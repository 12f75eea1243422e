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

mod agenda;
mod auction;
mod multi_node;
mod single_node;
mod state;
mod trails;

use super::pseudoflow::{self, DEFICIT, EXCESS};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::graph::{Point, Problem, Verdict};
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

pub(crate) enum Progress<W: Width> {
    Finished(Verdict<W>),
    /// A start for another method.
    Unfinished(Point<W>),
}

/// Sees the excesses and the work so far, first before any iteration. It gives the work at which to
/// look again, or `None` to end the run.
pub(crate) type Look<'a, S> = &'a mut dyn FnMut(&[S], u64) -> Option<u64>;

/// Iterates until it has a verdict, it stalls, or `look` ends it.
pub(crate) fn solve<W: Width>(
    problem: &Problem<W>,
    start: Option<Point<W>>,
    look: Look<W::Sum>,
    context: &mut Context,
) -> Result<Progress<W>, Halt> {
    let is_cold = start.is_none();
    let (mut graph, mut price) = pseudoflow::complementary(problem, start, context)?;
    if is_cold && context.options.auction {
        auction::bid(&mut graph, &mut price, problem.largest_cost, context)?;
    }
    let mut state = State::new(graph, price, context)?;
    let most_augmentations = MOST_AUGMENTATIONS * (problem.nodes() + problem.arcs()) as u64;
    let ending = relax(&mut state, look, most_augmentations, context);
    state.counts.report(context);
    Ok(match ending? {
        Ending::Conserved => Progress::Finished(Verdict::Optimal(state.into_point(context)?)),
        Ending::Infeasible => Progress::Finished(Verdict::Infeasible),
        Ending::Unfinished => {
            let mut point = state.into_point(context)?;
            point.normalise(problem);
            Progress::Unfinished(point)
        }
    })
}

enum Ending {
    Conserved,
    Infeasible,
    Unfinished,
}

fn relax<W: Width>(
    state: &mut State<W>,
    look: Look<W::Sum>,
    most_augmentations: u64,
    context: &mut Context,
) -> Result<Ending, Halt> {
    let mut set = Set::new(state.graph.nodes())?;
    let mut next_look = Some(0);
    while let Some((node, work)) = state.next_unbalanced() {
        if next_look.is_some_and(|next| context.work() >= next) {
            next_look = look(&state.graph.excess, context.work());
        }
        if next_look.is_none() || state.counts.augmentations > most_augmentations {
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
