//! The simplex method, after as many phases of cost scaling as pay.
//!
//! Each phase costs about as much as the first, which already finds the flow's rough course. The
//! simplex method is slow to find that course, and quick to finish from it.

use super::shape::Shape;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::options::Algorithm;
use crate::base::threads;
use crate::graph::{Budget, Imbalance, Point, Problem, Progress, Verdict};
use crate::methods::cost_scaling::Scaling;
use crate::number::integer::Width;
use crate::strategy::named;

/// Coarser phases than cost scaling takes alone, since only the first few run.
const SCALE_FACTOR: u32 = 6;
/// If a few costs are far above the usual one, the first ε is this far below that. It skips a
/// factor of up to `MOST_SKIPPED`, within a budget of work for each arc.
const FACTOR_BELOW_USUAL: u32 = 10;
const MOST_SKIPPED: usize = 1 << 24;
const SKIPPING_BUDGET: u64 = 2000;

const WORTH_A_THREAD: usize = 50_000;

/// The simplex probe goes on only if its first stretch, which has room for cycles of this length,
/// routes at least one part in this many.
const SHORT_CYCLE: u64 = 64;
const MOST_STRETCHES: i128 = 40;

/// In steps of cost scaling for each arc, the simplex method's work is about the root of the node
/// count times the undecided arcs a node, up to this many of them.
const MOST_UNDECIDED: f64 = 1.6;

pub(super) fn solve<W: Width>(
    problem: &Problem<W>,
    shape: &Shape<W>,
    start: Option<Point<W>>,
    context: &mut Context,
) -> Result<Verdict<W>, Halt> {
    if start.is_some() || shape.suits_simplex {
        return named::finish(Algorithm::Simplex, problem, start, context);
    }
    if shape.usual_cost == W::ZERO {
        // Nearly a maximum flow, whose ties leave the simplex method nothing to go by.
        return named::finish(Algorithm::CostScaling, problem, start, context);
    }
    if problem.has_few_terminals()
        && let Some(verdict) = simplex_while_local(problem, context)?
    {
        return Ok(verdict);
    }
    if context.options.threads == 1 || problem.arcs() < WORTH_A_THREAD {
        return scale_and_finish(problem, shape, context);
    }
    threads::race(
        context,
        |context| scale_and_finish(problem, shape, context),
        |context| named::finish(Algorithm::Simplex, problem, None, context),
    )
}

fn scale_and_finish<W: Width>(
    problem: &Problem<W>,
    shape: &Shape<W>,
    context: &mut Context,
) -> Result<Verdict<W>, Halt> {
    named::begin(Algorithm::CostScaling, context);
    let spread = problem.largest_cost / shape.usual_cost;
    if spread >= W::of_count(2) {
        // A few huge costs would waste the first phases. Skipping those is not safe in theory.
        let factor = spread.min(W::of_count(MOST_SKIPPED)).to_count() as u32 * FACTOR_BELOW_USUAL;
        let budget = SKIPPING_BUDGET * problem.arcs() as u64;
        if let Some(rough) =
            context.within(budget, |context| scale_roughly(problem, factor, context))?
        {
            return finish(problem, rough, context);
        }
    }
    let rough = scale_roughly(problem, SCALE_FACTOR, context)?;
    finish(problem, rough, context)
}

fn scale_roughly<W: Width>(
    problem: &Problem<W>,
    first_factor: u32,
    context: &mut Context,
) -> Result<Progress<W>, Halt> {
    let (mut scaling, mut factor) = (Scaling::new(problem, None, context)?, first_factor);
    loop {
        let before = context.work();
        if let Some(verdict) = scaling.phase(factor, &mut Budget::unlimited(), context)? {
            return Ok(Progress::Finished(verdict));
        }
        let phase_work = (context.work() - before) as f64 / problem.arcs() as f64;
        let undecided = scaling.undecided_arcs_a_node(context)?;
        if (problem.nodes() as f64).sqrt() * undecided.min(MOST_UNDECIDED) < phase_work {
            return Ok(Progress::Unfinished(scaling.into_point()));
        }
        factor = SCALE_FACTOR;
    }
}

fn finish<W: Width>(
    problem: &Problem<W>,
    rough: Progress<W>,
    context: &mut Context,
) -> Result<Verdict<W>, Halt> {
    match rough {
        Progress::Finished(verdict) => Ok(verdict),
        Progress::Unfinished(point) => {
            named::finish(Algorithm::Simplex, problem, Some(point), context)
        }
    }
}

/// Where the flow is decided locally, the simplex method routes the supply at an even pace, and is
/// several times faster than cost scaling. Elsewhere its pace soon falls, and it is given up.
fn simplex_while_local<W: Width>(
    problem: &Problem<W>,
    context: &mut Context,
) -> Result<Option<Verdict<W>>, Halt> {
    let pivot = problem.arcs().isqrt() as u64 / 2 + SHORT_CYCLE;
    let stretch = problem.nodes() as u64 / 16 * pivot;
    let (mut first_routed, mut last) = (None, None);
    let review = &mut |left: Imbalance, work| {
        let Some(before) = last.replace(left.amount) else {
            return Some(work + stretch);
        };
        let routed = before - left.amount;
        let is_even = match first_routed {
            None => routed * MOST_STRETCHES >= left.amount,
            Some(first) => left.amount <= first || 2 * routed >= first,
        };
        first_routed.get_or_insert(routed);
        // A solve that is stuck starts again from a feasible flow, and then has nothing left.
        (is_even || routed * 500 < left.amount && first_routed == Some(routed))
            .then_some(work + stretch)
    };
    let budget = &mut Budget::reviewed(review);
    Ok(named::run(Algorithm::Simplex, problem, None, budget, context)?.verdict())
}
