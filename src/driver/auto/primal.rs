//! The simplex method, after as many phases of cost scaling as pay.
//!
//! Each phase costs about as much as the first, which already finds the flow's rough course. The
//! simplex method is slow to find that course, and quick to finish from it.

use super::shape::Shape;
use crate::algorithms::cost_scaling::Scaling;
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
    methods::begin(Algorithm::CostScaling, context);
    let mut scaling = Scaling::new(problem, start, context)?;
    loop {
        let before = context.work();
        if let Some(verdict) = scaling.phase(SCALE_FACTOR, context)? {
            return Ok(verdict);
        }
        let phase_work = (context.work() - before) as f64 / problem.arcs() as f64;
        if FINISHING_WORK * scaling.undecided_arcs_a_node().min(MOST_UNDECIDED) < phase_work {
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
