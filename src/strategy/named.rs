//! Running the method that the caller named.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::options::{Algorithm, Choice};
use crate::graph::{Budget, Point, Problem, Progress, Verdict};
use crate::methods::{self, Method};
use crate::number::integer::Width;

pub(crate) fn solve<W: Width>(
    problem: &Problem<W>,
    start: Option<Point<W>>,
    context: &mut Context,
) -> Result<Verdict<W>, Halt> {
    match context.options.algorithm {
        Algorithm::Auto => {
            super::convex::without_trees(problem, start, context, super::auto::solve)
        }
        algorithm => finish(algorithm, problem, start, context),
    }
}

/// Runs a method with no budget. If it stalls, another takes over under its own name.
pub(super) fn finish<W: Width>(
    algorithm: Algorithm,
    problem: &Problem<W>,
    start: Option<Point<W>>,
    context: &mut Context,
) -> Result<Verdict<W>, Halt> {
    let point = match run(algorithm, problem, start, &mut Budget::unlimited(), context)? {
        Progress::Finished(verdict) => return Ok(verdict),
        Progress::Unfinished(point) => point,
    };
    context.log(format_args!("{} has stalled", algorithm.word()));
    match algorithm {
        // Huge amounts are moving in tiny parts, which capacity scaling ends.
        Algorithm::Relaxation => finish(Algorithm::ShortestPath, problem, Some(point), context),
        // Double precision is not enough.
        Algorithm::InteriorPoint => finish(Algorithm::Simplex, problem, Some(point), context),
        _ => Err(Halt::Fault("a method without a budget gave up")),
    }
}

/// Runs a method within a budget, and books it under its name.
pub(super) fn run<W: Width>(
    algorithm: Algorithm,
    problem: &Problem<W>,
    start: Option<Point<W>>,
    budget: &mut Budget,
    context: &mut Context,
) -> Result<Progress<W>, Halt> {
    let method: Method<W> = match algorithm {
        Algorithm::Auto => return Err(Halt::Fault("auto is not a method")),
        Algorithm::Simplex => methods::simplex::solve,
        Algorithm::Relaxation => methods::relaxation::solve,
        Algorithm::ShortestPath => methods::shortest_path::solve,
        Algorithm::CostScaling => methods::cost_scaling::solve,
        Algorithm::InteriorPoint => methods::interior_point::solve,
        Algorithm::BitScaling => methods::bit_scaling::solve,
    };
    begin(algorithm, context);
    method(problem, start, budget, context)
}

/// Books what follows under a method's name.
pub(super) fn begin(algorithm: Algorithm, context: &mut Context) {
    context.statistics.add_method(algorithm.word());
    context.enter(algorithm.word());
}
