//! The simplex method, after as many phases of cost scaling as pay.
//!
//! Each phase costs about as much as the first, which already finds the flow's rough course. The
//! simplex method is slow to find that course, and quick to finish from it.

use super::shape::Shape;
use crate::algorithms::cost_scaling::Scaling;
use crate::algorithms::simplex::watch::{self, Stretch};
use crate::algorithms::{Point, Problem, Verdict};
use crate::context::Context;
use crate::driver::methods;
use crate::error::Halt;
use crate::integer::Width;
use crate::options::Algorithm;

/// Coarser phases than cost scaling takes alone, since only the first few run.
const SCALE_FACTOR: u32 = 6;

/// Up to this many arcs, the simplex method alone is faster if the costs differ in scale by
/// `WIDE_COSTS`, since that takes several phases more.
const SMALL: usize = 100_000;
const WIDE_COSTS: usize = 64;

/// With nearly all costs zero and none above this, the problem is a few maximum flows.
const ONE_DIGIT: usize = 3;

/// The simplex probe goes on only if its first stretch has cycles this short, and routes at least
/// one part in this many.
const SHORT_CYCLE: u64 = 64;
const MOST_STRETCHES: i128 = 40;

/// The simplex method's work is about this for each arc, times the undecided arcs a node, up to
/// `MOST_UNDECIDED` of them. The unit is a step of cost scaling.
const FINISHING_WORK: f64 = 80.0;
const MOST_UNDECIDED: f64 = 1.6;

pub(super) fn solve<W: Width>(
    problem: &Problem<W>,
    shape: &Shape<W>,
    start: Option<Point<W>>,
    context: &mut Context,
) -> Result<Verdict<W>, Halt> {
    let has_wide_costs = shape.median_cost > W::ZERO
        && problem.largest_cost / shape.median_cost >= W::of_count(WIDE_COSTS);
    if shape.is_warm || has_wide_costs && problem.arcs() <= SMALL {
        return methods::run(Algorithm::Simplex, problem, start, context);
    }
    if shape.median_cost == W::ZERO && problem.largest_cost <= W::of_count(ONE_DIGIT) {
        return methods::run(Algorithm::BitScaling, problem, start, context);
    }
    if watch::has_few_terminals(problem)
        && let Some(verdict) = simplex_while_local(problem, context)?
    {
        return Ok(verdict);
    }
    methods::begin(Algorithm::CostScaling, context);
    let mut scaling = Scaling::new(problem, start, context)?;
    loop {
        let before = context.work();
        if let Some(verdict) = scaling.phase(SCALE_FACTOR, context)? {
            return Ok(verdict);
        }
        let phase_work = (context.work() - before) as f64 / problem.arcs() as f64;
        if FINISHING_WORK * scaling.undecided_arcs_a_node(context)?.min(MOST_UNDECIDED) < phase_work
        {
            break;
        }
    }
    methods::run(
        Algorithm::Simplex,
        problem,
        Some(scaling.into_point()),
        context,
    )
}

/// Where the flow is decided locally, the simplex method routes the supply at an even pace, and is
/// several times faster than cost scaling. Elsewhere its pace soon falls, and it is given up.
fn simplex_while_local<W: Width>(
    problem: &Problem<W>,
    context: &mut Context,
) -> Result<Option<Verdict<W>>, Halt> {
    let mut first_routed = None;
    let look = &mut |stretch: Stretch| {
        let is_even = match first_routed {
            None => {
                stretch.cycle_length <= SHORT_CYCLE
                    && stretch.routed * MOST_STRETCHES >= stretch.unrouted
            }
            Some(first) => stretch.unrouted <= first || 2 * stretch.routed >= first,
        };
        first_routed.get_or_insert(stretch.routed);
        if is_even {
            Ok(())
        } else {
            Err(Halt::OverBudget)
        }
    };
    methods::begin(Algorithm::Simplex, context);
    watch::solve_or_restart(problem, look, context)
}
