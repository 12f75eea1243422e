//! Solving a valid integer network exactly, at the narrowest safe width.

use super::columns;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::certify::{cut, cycle};
use crate::graph::Verdict;
use crate::number::integer::{Int, Width};
use crate::number::scalar::Scalar;
use crate::problem::network::Network;
use crate::problem::outcome::{Finding, Start};
use crate::stages::survey::{self, Survey};
use crate::stages::{clean, restore};
use crate::strategy::named;

pub(crate) fn solve<T: Int + Scalar>(
    network: &Network<T>,
    start: Start<i128>,
    context: &mut Context,
) -> Result<Finding<i128>, Halt> {
    let network = &survey::without_zero_lower_bounds(network, context)?;
    let survey = Survey::new(network, context)?;
    if !survey.is_balanced {
        let nodes = memory::collected(0..network.nodes as u32)?;
        return Ok(Finding::Infeasible(nodes));
    }
    if columns::is_wanted(network, &survey, context)
        && let Some(solution) = columns::solve(network, &survey, start, context)?
    {
        return Ok(Finding::Optimal(solution));
    }
    solve_whole(network, &survey, start, context)
}

/// Solves a balanced network on all its arcs at once.
pub(super) fn solve_whole<T: Int + Scalar>(
    network: &Network<T>,
    survey: &Survey,
    start: Start<i128>,
    context: &mut Context,
) -> Result<Finding<i128>, Halt> {
    let mut finding = attempt::<T, i32>(network, survey, start, context);
    if matches!(finding, Err(Halt::TooNarrow)) {
        finding = attempt::<T, i64>(network, survey, start, context);
    }
    if matches!(finding, Err(Halt::TooNarrow)) {
        finding = attempt::<T, i128>(network, survey, start, context);
    }
    finding
}

fn attempt<T: Int + Scalar, W: Width>(
    network: &Network<T>,
    survey: &Survey,
    start: Start<i128>,
    context: &mut Context,
) -> Result<Finding<i128>, Halt> {
    if !survey.fits::<W>() {
        return Err(Halt::TooNarrow);
    }
    context.enter("prepare");
    let problem = clean::problem::<T, W>(network, survey, context)?;
    let start = clean::start(network, survey, &problem, start, context)?;
    context.log(format_args!(
        "{} nodes and {} open arcs, in {} bits",
        problem.nodes(),
        problem.arcs(),
        8 * size_of::<W>()
    ));
    let verdict = named::solve(&problem, start, context)?;
    context.enter("certify");
    let Verdict::Optimal(point) = verdict else {
        return Ok(Finding::Infeasible(cut::find(&problem, context)?));
    };
    problem.verify(&point, context)?;
    match restore::solution(network, survey, &problem, point, context)? {
        Some(solution) => Ok(Finding::Optimal(solution)),
        None => cycle::find(network, context)?
            .map(Finding::Unbounded)
            .ok_or(Halt::Fault("a bounded problem was called unbounded")),
    }
}
