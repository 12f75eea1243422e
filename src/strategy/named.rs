//! Running the method that the caller named.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::options::{Algorithm, Choice};
use crate::graph::{Point, Problem, Verdict};
use crate::methods::relaxation::Progress;
use crate::methods::{self};
use crate::number::integer::Width;

pub(crate) fn solve<W: Width>(
    problem: &Problem<W>,
    start: Option<Point<W>>,
    context: &mut Context,
) -> Result<Verdict<W>, Halt> {
    run(context.options.algorithm, problem, start, context)
}

pub(super) fn run<W: Width>(
    algorithm: Algorithm,
    problem: &Problem<W>,
    start: Option<Point<W>>,
    context: &mut Context,
) -> Result<Verdict<W>, Halt> {
    let method = match algorithm {
        Algorithm::Auto => return super::auto::solve(problem, start, context),
        Algorithm::Simplex => methods::simplex::solve,
        Algorithm::Relaxation => relaxation,
        Algorithm::ShortestPath => methods::shortest_path::solve,
        Algorithm::CostScaling => methods::cost_scaling::solve,
        Algorithm::InteriorPoint => interior_point,
        Algorithm::BitScaling => methods::bit_scaling::solve,
    };
    begin(algorithm, context);
    method(problem, start, context)
}

/// Books what follows under a method's name.
pub(super) fn begin(algorithm: Algorithm, context: &mut Context) {
    context.statistics.add_method(algorithm.word());
    context.enter(algorithm.word());
}

/// The interior point method, and the simplex method if double precision is not enough for it.
fn interior_point<W: Width>(
    problem: &Problem<W>,
    start: Option<Point<W>>,
    context: &mut Context,
) -> Result<Verdict<W>, Halt> {
    if let Some(verdict) = methods::interior_point::solve(problem, context)? {
        return Ok(verdict);
    }
    context.log(format_args!("the interior point method has stalled"));
    run(Algorithm::Simplex, problem, start, context)
}

/// Relaxation, and capacity scaling if huge amounts are moving in tiny parts.
fn relaxation<W: Width>(
    problem: &Problem<W>,
    start: Option<Point<W>>,
    context: &mut Context,
) -> Result<Verdict<W>, Halt> {
    match methods::relaxation::solve(problem, start, &mut |_, _| Some(u64::MAX), context)? {
        Progress::Finished(verdict) => Ok(verdict),
        Progress::Unfinished(point) => {
            context.log(format_args!("relaxation has stalled"));
            run(Algorithm::ShortestPath, problem, Some(point), context)
        }
    }
}
