//! Scaling the costs digit by digit (Bland and Jensen, "On the computational behavior of a
//! polynomial-time network flow algorithm", 1985).
//!
//! Invariant: after each digit the flow is feasible, and the potentials prove it optimal for the
//! costs cut off after that digit. The next digit moves no reduced cost by as much as the base,
//! so at most `(base - 1) * n` maximum flows restore the invariant. In all there are `O(n log C)`.

mod mkm;
mod perturb;

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::residual::Residual;
use crate::graph::{Budget, Imbalance, Point, Problem, Progress};
use crate::number::integer::{Int, Width};

/// A digit first works on the arcs whose reduced cost is within this many times the base of zero.
const FIRST_REACH: usize = 10;

/// It can hand over after each digit.
pub(crate) fn solve<W: Width>(
    problem: &Problem<W>,
    start: Option<Point<W>>,
    budget: &mut Budget,
    context: &mut Context,
) -> Result<Progress<W>, Halt> {
    context.count("digits", 0);
    let Some(mut point) = feasible_point(problem, start, context)? else {
        context.statistics.add_method("max-flow");
        return Ok(Progress::INFEASIBLE);
    };
    let base = W::Sum::of(i64::from(context.options.digit_base));
    let worst = problem.violation(&point.flow, &point.potential, context)?;
    if worst == W::Sum::ZERO {
        return Ok(Progress::optimal(point));
    }
    let mut unit = W::Sum::ONE;
    while unit <= worst.min(problem.largest_cost.widen()) / base {
        unit = unit * base;
    }
    for potential in &mut point.potential {
        *potential = *potential / unit;
    }
    while !budget.is_spent(context, Imbalance::default) {
        context.count("digits", 1);
        context.log(format_args!("costs in units of {unit}"));
        optimise(problem, W::of(unit), &mut point, context)?;
        if unit == W::Sum::ONE {
            debug_assert!(problem.is_complementary(&point));
            return Ok(Progress::optimal(point));
        }
        unit = unit / base;
        for potential in &mut point.potential {
            *potential = *potential * base;
        }
    }
    for potential in &mut point.potential {
        *potential = *potential * unit;
    }
    Ok(Progress::unfinished(point, problem))
}

/// The start with its flow made feasible, which is the optimum before the first digit.
fn feasible_point<W: Width>(
    problem: &Problem<W>,
    start: Option<Point<W>>,
    context: &mut Context,
) -> Result<Option<Point<W>>, Halt> {
    let flow_of = |arc: usize| start.as_ref().map_or(W::ZERO, |start| start.flow[arc]);
    let mut graph = Residual::new(problem, flow_of, context)?;
    perturb::maximise_flow(&mut graph, context)?;
    if !graph.is_balanced() {
        return Ok(None);
    }
    Ok(Some(Point {
        flow: graph.flows(context)?,
        potential: match start {
            Some(start) => start.potential,
            None => memory::filled(problem.nodes(), W::Sum::ZERO)?,
        },
    }))
}

/// The flow nearest to `flow` that agrees with the reduced cost.
fn bound_for<W: Width>(reduced: W::Sum, flow: W, capacity: W) -> W {
    match reduced.cmp(&W::Sum::ZERO) {
        std::cmp::Ordering::Less => capacity,
        std::cmp::Ordering::Equal => flow,
        std::cmp::Ordering::Greater => W::ZERO,
    }
}

/// Makes a feasible point optimal for the costs in whole multiples of `unit`.
///
/// Arcs far from zero reduced cost keep their flow and are left out. If one of them ends in
/// violation, the reach doubles, so in the end none is left out.
fn optimise<W: Width>(
    problem: &Problem<W>,
    unit: W,
    point: &mut Point<W>,
    context: &mut Context,
) -> Result<(), Halt> {
    let Point { flow, potential } = point;
    let mut cost = memory::reserved(problem.arcs())?;
    context.for_each(problem.arcs(), |arc| cost.push(problem.cost[arc] / unit))?;
    let reduced_cost = |arc: usize, potential: &[W::Sum]| {
        let (tail, head) = problem.ends(arc);
        cost[arc].widen() - potential[tail] + potential[head]
    };
    // Potentials below this stay within `W::Sum::MAX / 8` through all later digits.
    let ceiling = W::Sum::MAX / W::Sum::of(8) / unit.widen();
    let mut reach =
        W::Sum::of_count(FIRST_REACH) * W::Sum::of(i64::from(context.options.digit_base));
    loop {
        let mut is_optimal = true;
        let fixed = |arc: usize| {
            let reduced = reduced_cost(arc, potential);
            let agrees = flow[arc] == bound_for(reduced, flow[arc], problem.capacity[arc]);
            is_optimal &= agrees;
            (agrees && reduced.abs() > reach).then_some(flow[arc])
        };
        let (mut near, arcs) = problem.restricted(fixed, context)?;
        if is_optimal {
            return Ok(());
        }
        context.for_each(arcs.len(), |place| {
            near.cost[place] = cost[arcs[place] as usize]
        })?;
        let flow_of = |place: usize| {
            let reduced = near.reduced_cost(place, potential);
            bound_for(reduced, flow[arcs[place] as usize], near.capacity[place])
        };
        let mut graph = Residual::new(&near, flow_of, context)?;
        perturb::rebalance(&mut graph, potential, ceiling, context)?;
        debug_assert!(graph.is_balanced());
        context.for_each(arcs.len(), |place| {
            flow[arcs[place] as usize] = graph.edges[graph.backward[place] as usize].room;
        })?;
        reach = (reach + reach).min(W::Sum::MAX / W::Sum::of(2));
    }
}
