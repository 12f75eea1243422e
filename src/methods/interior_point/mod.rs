//! An interior point method (Resende and Veiga, "An efficient implementation of a network interior
//! point method", 1992), with their dual affine step or Mehrotra's primal-dual one.
//!
//! Invariant: the iterate, in floating point, is strictly inside its bounds. It only guides: each
//! stopping rule makes an integer point of it and accepts that point on exact evidence alone.
//! The arithmetic is IEEE's five basic operations in a fixed order, so all machines agree.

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
use crate::graph::{Point, Problem, Verdict};
use crate::number::integer::Width;
use free_arcs::FreeArcs;
use iterate::Iterate;
use path::Path;

/// Gives no verdict if double precision runs out before a stopping rule holds.
///
/// It takes no start, since a point near the boundary is a poor one for this method.
pub(crate) fn solve<W: Width>(
    problem: &Problem<W>,
    context: &mut Context,
) -> Result<Option<Verdict<W>>, Halt> {
    for name in [
        "interior-iterations",
        "cg-iterations",
        "basis-stops",
        "max-flow-stops",
    ] {
        context.count(name, 0);
    }
    context.count("max-flow-calls", 1);
    let graph = max_flow::of_supplies(problem, context)?;
    if !graph.is_balanced() {
        return Ok(Some(Verdict::Infeasible));
    }
    let free = FreeArcs::new(problem, graph, context)?;
    let Some(point) = optimise(&free.problem, context)? else {
        return Ok(None);
    };
    Ok(Some(Verdict::Optimal(free.extend(point, context)?)))
}

/// Solves a problem that has a flow strictly inside all its bounds.
fn optimise<W: Width>(
    problem: &Problem<W>,
    context: &mut Context,
) -> Result<Option<Point<W>>, Halt> {
    let rule = context.options.stopping_rule;
    let mut path = Path::new(Iterate::new(problem, context)?, context)?;
    while path.advance(context)? {
        if rule != StoppingRule::MaxFlow
            && let Some(point) = stopping::by_basis(problem, &path.iterate, path.forest(), context)?
        {
            context.count("basis-stops", 1);
            return Ok(Some(point));
        }
        if rule != StoppingRule::Basis
            && let Some(point) =
                stopping::by_max_flow(problem, &path.iterate, path.forest(), context)?
        {
            context.count("max-flow-stops", 1);
            return Ok(Some(point));
        }
    }
    Ok(None)
}
