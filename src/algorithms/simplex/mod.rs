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

use super::{Point, Problem, Verdict};
use crate::context::Context;
use crate::error::Halt;
use crate::integer::{Int, Width};
use crate::options::{Pricing, SimplexStart};
use basis::Basis;
use forest::Forest;
use pricing::{Blocks, MultiplePartial, Rule};

/// The gradual penalty starts at the largest cost and grows by this factor.
const PENALTY_GROWTH: usize = 2;
/// The arcs that the candidate list keeps from one block to the next.
const CANDIDATES: usize = 16;

pub(crate) fn solve<W: Width>(
    problem: &Problem<W>,
    start: Option<Point<W>>,
    context: &mut Context,
) -> Result<Verdict<W>, Halt> {
    let is_warm = start.is_some();
    let (
        mut forest,
        Point {
            mut flow,
            potential: hint,
        },
    ) = match start {
        Some(point) => (Forest::of_open_arcs(problem, &point.flow, context)?, point),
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
        SimplexStart::GradualPenalty => problem.largest_cost.widen() + W::Sum::ONE,
        _ => full_penalty,
    };
    basis.set_potentials(penalty, &hint);
    for &arc in &forest.loose {
        let arc = arc as usize;
        settle(&mut basis, arc, flow[arc], problem.capacity[arc], context)?;
    }
    drop(forest);
    loop {
        let arcs = problem.arcs();
        let block = arcs.isqrt().max(10);
        match context.options.pricing {
            Pricing::CandidateList => {
                optimise(&mut basis, Blocks::new(block, CANDIDATES)?, context)
            }
            Pricing::Block => optimise(&mut basis, Blocks::new(block, 1)?, context),
            Pricing::FirstEligible => optimise(&mut basis, Blocks::new(1, 1)?, context),
            Pricing::Dantzig => optimise(&mut basis, Blocks::new(arcs, 1)?, context),
            Pricing::MultiplePartial => optimise(&mut basis, MultiplePartial::new(arcs)?, context),
        }?;
        if !basis.has_artificial_flow() {
            return Ok(Verdict::Optimal(basis.into_point(flow, context)?));
        }
        if penalty == full_penalty {
            return Ok(Verdict::Infeasible);
        }
        penalty = full_penalty.min(penalty * W::Sum::of_count(PENALTY_GROWTH));
        basis.set_potentials(penalty, &hint);
    }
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

/// Returns the amount of flow that moved.
#[inline]
fn pivot<W: Width>(
    basis: &mut Basis<W>,
    entering: usize,
    room: W,
    context: &mut Context,
) -> Result<W, Halt> {
    let cycle = basis.find_cycle(entering, room);
    basis.send_round(&cycle);
    let moved = basis.exchange(&cycle);
    // Potentials move several at a time.
    context.spend(cycle.length() + moved / 8)?;
    basis.renumber_if_scattered(context)?;
    Ok(cycle.amount)
}

/// Pivots until no arc has a negative reduced cost.
fn optimise<W: Width>(
    basis: &mut Basis<W>,
    mut rule: impl Rule<W>,
    context: &mut Context,
) -> Result<(), Halt> {
    let (mut pivots, mut degenerate) = (0, 0);
    let mut pivot_on = || {
        while let Some(entering) = rule.select(&basis.arcs, &basis.potential, context)? {
            let room = basis.arcs.signed_capacity[entering].abs();
            degenerate += u64::from(pivot(basis, entering, room, context)? == W::ZERO);
            pivots += 1;
        }
        Ok(())
    };
    let result = pivot_on();
    context.count("pivots", pivots);
    context.count("degenerate-pivots", degenerate);
    result
}
