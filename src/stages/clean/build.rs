//! Building the clean problem, and a start for it.

use super::survey::{Survey, divided};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::{Point, Problem};
use crate::number::factor::Divisor;
use crate::number::integer::{Int, Width};
use crate::problem::outcome::Start;
use crate::problem::view::{Arc, Arcs, Fields};
use crate::stages::Whole;

/// Whether an arc is left to the method. Loops and fixed arcs decide themselves.
#[inline]
pub(super) fn is_open<T: Whole>(arc: Arc<T>) -> bool {
    arc.tail != arc.head && !arc.is_fixed()
}

/// The open arcs in their order, with lower bounds shifted out and capacities capped.
pub(super) fn problem<T: Whole, W: Width>(
    arcs: &dyn Arcs<T>,
    survey: &Survey,
    context: &mut Context,
) -> Result<Problem<W>, Halt> {
    let (amounts, costs) = (
        Divisor::new(survey.amount_unit),
        Divisor::new(survey.cost_unit),
    );
    let supplies = survey.supply.iter().map(|&supply| amounts.quotient(supply));
    let supply = memory::collected(supplies.map(W::Sum::of))?;
    let mut problem = Problem::without_arcs(supply, arcs.count())?;
    problem.largest_cost = W::of(survey.largest_cost);
    if !survey.is_plain {
        let ceiling = survey.ceiling();
        arcs.for_each(context, |_, arc| {
            if is_open(arc) {
                problem.tail.push(arc.tail as u32);
                problem.head.push(arc.head as u32);
                let capacity = amounts.quotient(arc.span().min(ceiling));
                problem.capacity.push(W::of(capacity));
                problem.cost.push(W::of(costs.quotient(arc.cost.wide())));
            }
            Ok(())
        })?;
        return Ok(problem);
    }
    // The usual case copies one array at a time, which vectorises.
    let uncapped = T::of(survey.ceiling().min(T::MAX.wide() - 1));
    let ceiling = W::of(amounts.quotient(survey.ceiling()).min(W::MAX.to_i128()));
    let has_units = survey.amount_unit != 1 || survey.cost_unit != 1;
    arcs.in_blocks(Fields::All, context, |first, block| {
        let index = |node: &i32| (node - block.base) as u32;
        problem.tail.extend(block.tail.iter().map(index));
        problem.head.extend(block.head.iter().map(index));
        let (cost, upper) = (block.cost.iter(), block.upper.unwrap_or_default().iter());
        if has_units {
            let capacity = |&upper: &T| match upper > uncapped {
                true => ceiling,
                false => W::of(amounts.quotient(upper.wide())),
            };
            (problem.cost).extend(cost.map(|&cost| W::of(costs.quotient(cost.wide()))));
            problem.capacity.extend(upper.map(capacity));
        } else {
            let capacity = |&upper: &T| {
                if upper > uncapped {
                    ceiling
                } else {
                    W::of(upper)
                }
            };
            problem.cost.extend(cost.map(|&cost| W::of(cost)));
            problem.capacity.extend(upper.map(capacity));
        }
        problem.capacity.resize(first + block.arcs(), ceiling);
        Ok(())
    })?;
    Ok(problem)
}

/// The hint in the clean problem's terms, forced into the ranges that `Point` states.
///
/// Without flows, each arc sits at the bound that the potentials call for.
pub(super) fn start<T: Whole, W: Width>(
    arcs: &dyn Arcs<T>,
    survey: &Survey,
    problem: &Problem<W>,
    hint: Start<i128>,
    context: &mut Context,
) -> Result<Option<Point<W>>, Halt> {
    if hint.flow.is_none() && hint.potential.is_none() {
        return Ok(None);
    }
    let given = hint.potential.unwrap_or_default();
    let least = given.iter().copied().min().unwrap_or(0);
    let most = 4 * problem.path_bound().to_i128();
    let potential = memory::collected((0..problem.nodes()).map(|node| {
        let height = given
            .get(node)
            .map_or(0, |potential| potential.saturating_sub(least));
        W::Sum::of(most.min(divided(height, survey.cost_unit)))
    }))?;
    let mut flow = context.filled(problem.arcs(), W::ZERO)?;
    let within = |arc: usize, amount| {
        W::of(divided(amount, survey.amount_unit).clamp(0, problem.capacity[arc].to_i128()))
    };
    match hint.flow {
        Some(given) if survey.is_plain => {
            for (arc, amount) in given.carried_in(0..problem.arcs()) {
                context.spend(1)?;
                flow[arc] = within(arc, amount);
            }
        }
        Some(given) => {
            let (mut amounts, mut open) = (given.dense(), 0);
            arcs.for_each(context, |_, arc| {
                let amount = amounts.next().unwrap_or(0).saturating_sub(arc.lower.wide());
                if is_open(arc) {
                    flow[open] = within(open, amount);
                    open += 1;
                }
                Ok(())
            })?;
        }
        None => context.for_each(problem.arcs(), |arc| {
            if problem.reduced_cost(arc, &potential) < W::Sum::ZERO {
                flow[arc] = problem.capacity[arc];
            }
        })?,
    }
    Ok(Some(Point { flow, potential }))
}
