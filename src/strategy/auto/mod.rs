//! Choosing methods from the problem's structure, and from the work that they turn out to need.
//!
//! The dual methods are the fastest by far where they suit, so they go first, and give up early
//! where they do not. The primal methods take the rest.

mod dual;
mod primal;
mod shape;

use super::named;
use super::tuning::TINY;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::options::Algorithm;
use crate::graph::{Point, Problem, Progress, Verdict};
use crate::methods::simplex::tiny;
use crate::number::integer::{Int, Width};
use shape::Shape;

pub(super) fn solve<W: Width>(
    problem: &Problem<W>,
    start: Option<Point<W>>,
    context: &mut Context,
) -> Result<Verdict<W>, Halt> {
    let start = match start {
        None if problem.arcs() >= TINY => match super::cuts::attempt(problem, context)? {
            Some(Progress::Finished(verdict)) => return Ok(verdict),
            Some(Progress::Unfinished(point)) => Some(point),
            None => None,
        },
        start => start,
    };
    super::convex::solve(problem, start, context, choose)
}

fn choose<W: Width>(
    problem: &Problem<W>,
    start: Option<Point<W>>,
    context: &mut Context,
) -> Result<Verdict<W>, Halt> {
    if start.is_none() && tiny::suits(problem) {
        named::begin(Algorithm::Simplex, context);
        return tiny::solve(problem, context);
    }
    if problem.arcs() < TINY {
        return named::finish(Algorithm::Simplex, problem, start, context);
    }
    let shape = Shape::new(problem, start.as_ref(), context)?;
    let start = match start {
        Some(point)
            if shape.imbalance.nodes == 0
                && problem.violation(&point.flow, &point.potential, context)? == W::Sum::ZERO =>
        {
            return Ok(Verdict::Optimal(point));
        }
        start => start,
    };
    match dual::attempt(problem, &shape, start.as_ref(), context)? {
        Some(verdict) => Ok(verdict),
        None => primal::solve(problem, &shape, start, context),
    }
}
