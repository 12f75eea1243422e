//! An interior point method (Resende and Veiga, "An efficient implementation of a network interior
//! point method", 1993), with their dual affine step or Mehrotra's primal-dual one.
//!
//! Invariant: the iterate, in floating point, is strictly inside its bounds. It only guides: each
//! stopping rule makes an integer point of it and accepts that point on exact evidence alone.
//! The arithmetic is IEEE's five basic operations in a fixed order, so all machines agree.
//!
//! Tens of steps are usual, each of up to `n` conjugate gradient iterations of `O(m)`. These long
//! steps have no proven polynomial bound.

mod cholesky;
mod dual_affine;
mod factor;
mod forest;
mod free_arcs;
mod iterate;
mod normal;
mod path;
mod preconditioner;
mod primal_dual;
mod projection;
mod stopping;

use super::max_flow;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::options::StoppingRule;
use crate::graph::{Budget, Point, Problem, Progress, Verdict};
use crate::number::integer::Width;
use free_arcs::FreeArcs;
use iterate::Iterate;
use path::Path;

/// It stalls if double precision runs out before a stopping rule holds.
///
/// It ignores the start, since a point near the boundary is a poor one for this method.
pub(crate) fn solve<W: Width>(
    problem: &Problem<W>,
    _start: Option<Point<W>>,
    budget: &mut Budget,
    context: &mut Context,
) -> Result<Progress<W>, Halt> {
    for name in [
        "interior-iterations",
        "cg-iterations",
        "basis-stops",
        "max-flow-stops",
    ] {
        context.count(name, 0);
    }
    let graph = max_flow::of_supplies(problem, context)?;
    if !graph.is_balanced() {
        context.statistics.add_method("max-flow");
        return Ok(Progress::INFEASIBLE);
    }
    let free = FreeArcs::new(problem, graph, context)?;
    Ok(match optimise(&free.problem, budget, context)? {
        Progress::Finished(Verdict::Optimal(point)) => {
            Progress::optimal(free.extend(point, context)?)
        }
        Progress::Unfinished(point) => Progress::unfinished(free.extend(point, context)?, problem),
        infeasible => infeasible,
    })
}

/// Solves a problem that has a flow strictly inside all its bounds.
fn optimise<W: Width>(
    problem: &Problem<W>,
    budget: &mut Budget,
    context: &mut Context,
) -> Result<Progress<W>, Halt> {
    let rule = context.options.stopping_rule;
    let mut path = Path::new(Iterate::new(problem, context)?, context)?;
    while path.advance(budget, context)? {
        if rule != StoppingRule::MaxFlow
            && let Some(point) = stopping::by_basis(problem, &path.iterate, path.forest(), context)?
        {
            context.count("basis-stops", 1);
            return Ok(Progress::optimal(point));
        }
        if rule != StoppingRule::Basis
            && let Some(point) =
                stopping::by_max_flow(problem, &path.iterate, path.forest(), context)?
        {
            context.count("max-flow-stops", 1);
            return Ok(Progress::optimal(point));
        }
    }
    Ok(Progress::unfinished(
        path.iterate.rounded(problem)?,
        problem,
    ))
}
