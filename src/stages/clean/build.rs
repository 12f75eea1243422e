//! Building the clean problem, and a start for it.

use super::survey::{Survey, divided};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::{Point, Problem};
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
    let (ceiling, units) = (survey.ceiling(), |amount| {
        divided(amount, survey.amount_unit)
    });
    let supply = memory::collected(
        survey
            .supply
            .iter()
            .map(|&supply| W::Sum::of(units(supply))),
    )?;
    let mut problem = Problem::without_arcs(supply, arcs.count())?;
    problem.largest_cost = W::of(survey.largest_cost);
    let Problem {
        tail,
        head,
        capacity,
        cost,
        ..
    } = &mut problem;
    if !survey.is_plain || survey.cost_unit != 1 || survey.amount_unit != 1 {
        arcs.for_each(context, |_, arc| {
            if is_open(arc) {
                tail.push(arc.tail as u32);
                head.push(arc.head as u32);
                capacity.push(W::of(units(arc.span().min(ceiling))));
                cost.push(W::of(divided(arc.cost.wide(), survey.cost_unit)));
            }
            Ok(())
        })?;
        return Ok(problem);
    }
    // The usual case copies one array at a time, which vectorises.
    let ceiling = W::of(ceiling.min(W::MAX.to_i128()));
    let uncapped = T::of(ceiling.to_i128().min(T::MAX.wide() - 1));
    let capped = |&upper: &T| {
        if upper > uncapped {
            ceiling
        } else {
            W::of(upper)
        }
    };
    arcs.in_blocks(Fields::All, context, |first, block| {
        let index = |node: &i32| (node - block.base) as u32;
        tail.extend(block.tail.iter().map(index));
        head.extend(block.head.iter().map(index));
        cost.extend(block.cost.iter().map(|&cost| W::of(cost)));
        capacity.extend(block.upper.unwrap_or_default().iter().map(capped));
        capacity.resize(first + block.arcs(), ceiling);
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
