//! The primal network simplex method (Löbel, "Solving large-scale real-world minimum-cost flow
//! problems by a network simplex method", 1996).
//!
//! Invariant: the basis is a spanning tree on the nodes and an artificial root. Tree arcs have
//! zero reduced cost, and all others sit at a bound. The tree is strongly feasible (Cunningham):
//! every node can send some flow to the root along it, which rules out cycling.
//!
//! Artificial arcs join nodes to the root. One that carries demand costs the penalty, and one that
//! leaves the tree is gone for good. Flow on them at the full penalty proves infeasibility.

mod arcs;
mod basis;
mod forest;
mod pricing;
mod start;
mod thread;
pub(crate) mod tiny;
pub(crate) mod watch;

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::options::{Pricing, SimplexStart};
use crate::graph::{Point, Problem, Verdict};
use crate::number::integer::{Int, Width};
use arcs::{BEYOND_CACHE, TINY};
use basis::{Basis, Cycle};
use forest::Forest;
use pricing::{Blocks, CandidateList, MultiplePartial, Rule};
use watch::{Look, Watch};

/// The gradual penalty grows by this factor.
const PENALTY_GROWTH: usize = 2;
/// The arcs that the candidate list keeps from one block to the next.
const CANDIDATES: usize = 16;

pub(crate) fn solve<W: Width>(
    problem: &Problem<W>,
    start: Option<Point<W>>,
    context: &mut Context,
) -> Result<Verdict<W>, Halt> {
    if start.is_none()
        && context.options.simplex_start == SimplexStart::Paths
        && watch::has_few_terminals(problem)
    {
        let verdict = watch::solve_or_restart(problem, &mut |_| Ok(()), context)?;
        return verdict.ok_or(Halt::Fault("an unwatched solve gave up"));
    }
    solve_watched(problem, start, None, context)
}

fn solve_watched<W: Width>(
    problem: &Problem<W>,
    start: Option<Point<W>>,
    look: Option<Look>,
    context: &mut Context,
) -> Result<Verdict<W>, Halt> {
    let (is_warm, is_watched) = (start.is_some(), look.is_some());
    let (
        mut forest,
        Point {
            mut flow,
            potential: hint,
        },
    ) = match start {
        Some(point) => {
            let mut forest = Forest::of_open_arcs(problem, &point.flow, context)?;
            forest.hang_idle_nodes(problem, &point, context)?;
            (forest, point)
        }
        None => {
            let forest = match context.options.simplex_start {
                SimplexStart::Paths => Forest::of_shortest_paths(problem, context)?,
                _ => Forest::bare(problem.nodes())?,
            };
            (forest, Point::zero(problem, context)?)
        }
    };
    let Some(mut basis) = start::plant(problem, &mut forest, &mut flow, context)? else {
        return if is_warm {
            solve(problem, None, context)
        } else {
            Err(Halt::Fault("the supplies pass their bound"))
        };
    };
    let full_penalty = problem.path_bound();
    let mut penalty = match context.options.simplex_start {
        SimplexStart::GradualPenalty => first_penalty(problem),
        _ => full_penalty,
    };
    basis.set_potentials(penalty, &hint);
    for &arc in &forest.loose {
        let arc = arc as usize;
        settle(&mut basis, arc, flow[arc], problem.capacity[arc], context)?;
    }
    drop(forest);
    let watch = &mut Watch::new(look, problem.nodes(), basis.unrouted());
    loop {
        let arcs = problem.arcs();
        let block = if arcs < TINY {
            2 * arcs.isqrt() + 1
        } else if arcs >= BEYOND_CACHE && is_watched {
            // Few terminals leave most pivots cheap beside a block's cache misses.
            arcs.isqrt() / 2
        } else {
            arcs.isqrt()
        };
        let kept = CANDIDATES.min(block / 16);
        match context.options.pricing {
            Pricing::CandidateList if arcs >= TINY => {
                optimise(&mut basis, CandidateList::new(block, kept)?, watch, context)
            }
            Pricing::CandidateList | Pricing::Block => {
                optimise(&mut basis, Blocks::new(block), watch, context)
            }
            Pricing::FirstEligible => optimise(&mut basis, Blocks::new(1), watch, context),
            Pricing::Dantzig => optimise(&mut basis, Blocks::new(arcs), watch, context),
            Pricing::MultiplePartial => {
                optimise(&mut basis, MultiplePartial::new(arcs)?, watch, context)
            }
        }?;
        if basis.unrouted() == 0 {
            return Ok(Verdict::Optimal(basis.into_point(flow, context)?));
        }
        if penalty == full_penalty {
            return Ok(Verdict::Infeasible);
        }
        penalty = full_penalty.min(penalty * W::Sum::of_count(PENALTY_GROWTH));
        basis.set_potentials(penalty, &hint);
    }
}

/// More than any arc costs, and than any path gains: no cycle through the root may be negative.
fn first_penalty<W: Width>(problem: &Problem<W>) -> W::Sum {
    let (least, most) = (
        problem.largest_cost.widen() + W::Sum::ONE,
        problem.path_bound(),
    );
    problem.cost.iter().fold(least, |penalty, &cost| {
        most.min(penalty - cost.min(W::ZERO).widen())
    })
}

/// Pivots on an arc of a warm start that is neither in the tree nor at a bound.
fn settle<W: Width>(
    basis: &mut Basis<W>,
    arc: usize,
    flow: W,
    capacity: W,
    context: &mut Context,
) -> Result<(), Halt> {
    let entering = basis.arcs.order.place_of(arc);
    let mut room = capacity - flow;
    if basis.arcs.reduced_cost(entering, &basis.potential) > W::Sum::ZERO {
        basis.arcs.reverse(entering);
        room = flow;
    }
    pivot(basis, entering, room, context).map(drop)
}

#[inline(always)]
fn pivot<W: Width>(
    basis: &mut Basis<W>,
    entering: usize,
    room: W,
    context: &mut Context,
) -> Result<Cycle<W>, Halt> {
    let cycle = basis.find_cycle(entering, room);
    basis.send_round(&cycle);
    let moved = basis.exchange(&cycle);
    // Potentials move several at a time.
    context.spend(cycle.length() + moved / 8)?;
    basis.renumber_if_scattered(context)?;
    Ok(cycle)
}

/// Pivots until no arc has a negative reduced cost.
fn optimise<W: Width>(
    basis: &mut Basis<W>,
    mut rule: impl Rule<W>,
    watch: &mut Watch,
    context: &mut Context,
) -> Result<(), Halt> {
    let (mut pivots, mut degenerate) = (0, 0);
    let mut pivot_on = || {
        while let Some(entering) = rule.select(&basis.arcs, &basis.potential, context)? {
            let room = basis.arcs.signed_capacity[entering].abs();
            let cycle = pivot(basis, entering, room, context)?;
            pivots += 1;
            degenerate += u64::from(cycle.amount == W::ZERO);
            watch.pivoted(cycle.length(), || basis.unrouted())?;
        }
        Ok(())
    };
    let result = pivot_on();
    context.count("pivots", pivots);
    context.count("degenerate-pivots", degenerate);
    result
}
