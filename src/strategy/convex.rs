//! What `auto` does first, for networks whose arcs are better seen as convex edges.
//!
//! Trees and chains come off. Then one of two methods on bundles gets a budget, if the network has
//! the structure for it, and hands what it has found to the general methods.

use super::leaves::Peeled;
use super::named;
use super::series::{self, Contracted};
use super::tuning::{
    AUCTION_BUDGET, BUNDLED_PATHS_BUDGET, CHAIN_SHARE, CHAIN_SHARE_AT_FEW, FEW_TERMINALS,
    MANY_PIECES, MANY_PIECES_ON_LONG_PATHS, TASKS_A_PLACE, TINY,
};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::options::Algorithm;
use crate::graph::bundles::{self, Census};
use crate::graph::{Budget, Imbalance, Point, Problem, Progress, Verdict, sampled};
use crate::methods::{auction, shortest_path};
use crate::number::integer::{Int, Width};

/// Solves any problem.
pub(super) type General<W> =
    fn(&Problem<W>, Option<Point<W>>, &mut Context) -> Result<Verdict<W>, Halt>;

/// Takes off the trees that hang from the network, before any method sees them.
pub(super) fn without_trees<W: Width>(
    problem: &Problem<W>,
    start: Option<Point<W>>,
    context: &mut Context,
    general: General<W>,
) -> Result<Verdict<W>, Halt> {
    if problem.arcs() >= TINY
        && let Some(peeled) = Peeled::new(problem, context)?
    {
        return peeled.solve_core(problem, start, context, general);
    }
    general(problem, start, context)
}

pub(super) fn solve<W: Width>(
    problem: &Problem<W>,
    start: Option<Point<W>>,
    context: &mut Context,
    general: General<W>,
) -> Result<Verdict<W>, Halt> {
    if problem.arcs() < TINY {
        return general(problem, start, context);
    }
    let (is_cold, arcs) = (start.is_none(), problem.arcs() as u64);
    let terminals = Imbalance::of(&problem.supply).nodes;
    let has_few_terminals = (1..=FEW_TERMINALS).contains(&terminals);
    // Where few nodes have a supply the paths are long, and so are the auction's chains of bids.
    let least_pieces = match has_few_terminals || 2 * terminals >= problem.nodes() {
        true => MANY_PIECES,
        false => MANY_PIECES_ON_LONG_PATHS,
    };
    let has_many_pieces = is_cold && bundles::pieces_a_bundle(problem, context)? >= least_pieces;
    let suits_paths = has_many_pieces && has_few_terminals;
    if is_cold && !suits_paths && series::may_pay(problem, context)? {
        let share = if has_few_terminals {
            CHAIN_SHARE_AT_FEW
        } else {
            CHAIN_SHARE
        };
        if let Some(contracted) = Contracted::new(problem, share, context)? {
            return contracted.solve_core(problem, context, |core, context| {
                solve(core, None, context, general)
            });
        }
    }
    let progress = if suits_paths {
        named::begin(Algorithm::ShortestPath, context);
        let census = Census::of_all(problem, context)?;
        let budget = &mut Budget::of(BUNDLED_PATHS_BUDGET * arcs, context);
        shortest_path::bundled::solve(problem, census, budget, context)?
    } else if has_many_pieces || is_cold && is_mostly_tasks(problem, context)? {
        context.statistics.add_method("auction");
        context.enter("auction");
        auction::solve(
            problem,
            &mut Budget::of(AUCTION_BUDGET * arcs, context),
            context,
        )?
    } else {
        return general(problem, start, context);
    };
    match progress {
        Progress::Finished(verdict) => Ok(verdict),
        Progress::Unfinished(point) => general(problem, Some(point), context),
    }
}

/// Whether half the arcs leave tasks, which supply one unit and have no arcs in, and whether the
/// tasks far outnumber the places that they choose from.
fn is_mostly_tasks<W: Width>(problem: &Problem<W>, context: &mut Context) -> Result<bool, Halt> {
    let is_unit = |node: usize| problem.supply[node] == W::Sum::ONE;
    let leaves_unit = |&draw: &usize| is_unit(problem.tail[sampled(draw, problem.arcs())] as usize);
    if (0..128).filter(leaves_unit).count() < 64 {
        return Ok(false);
    }
    // For each node: whether it supplies a unit, whether an arc enters it, and whether a unit's does.
    let mut marks =
        memory::collected((0..problem.nodes()).map(|node| (is_unit(node), false, false)))?;
    context.for_each(problem.arcs(), |arc| {
        let (tail, head) = problem.ends(arc);
        marks[head] = (marks[head].0, true, marks[head].2 | marks[tail].0);
    })?;
    let tasks = marks.iter().filter(|mark| mark.0 && !mark.1).count();
    let places = marks.iter().filter(|mark| mark.2).count();
    Ok(tasks >= TASKS_A_PLACE * places)
}
