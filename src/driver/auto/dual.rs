//! Trying relaxation and shortest paths.

use super::shape::Shape;
use crate::algorithms::relaxation::Progress;
use crate::algorithms::{Point, Problem};
use crate::context::Context;
use crate::driver::methods;
use crate::error::Halt;
use crate::integer::{Int, Width};
use crate::options::Algorithm;

/// The work for each arc at which the primal methods would be well on their way.
const BUDGET: u64 = 100;

/// `None` if nothing of use has come of it.
pub(super) fn attempt<W: Width>(
    problem: &Problem<W>,
    shape: &Shape<W>,
    start: Option<&Point<W>>,
    context: &mut Context,
) -> Result<Option<Progress<W>>, Halt> {
    let is_unit = shape.median_capacity == W::ONE
        || shape.unbalanced > 0 && shape.to_route <= W::Sum::of_count(shape.unbalanced);
    if !is_unit {
        return Ok(None);
    }
    let start = start.map(Point::copied).transpose()?;
    let verdict = context.within(BUDGET * problem.arcs() as u64, |context| {
        methods::run(Algorithm::Relaxation, problem, start, context)
    })?;
    Ok(verdict.map(Progress::Finished))
}
