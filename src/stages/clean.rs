//! Building the clean problem, and a start for it.

use super::survey::{Survey, divided, span};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::{Point, Problem};
use crate::number::integer::{Int, Width};
use crate::number::scalar::Scalar;
use crate::problem::network::Network;
use crate::problem::outcome::Start;

/// Whether an arc is left to the algorithm. Loops and fixed arcs decide themselves.
#[inline]
pub(super) fn is_open<T: Int + Scalar>(network: &Network<T>, arc: usize) -> bool {
    network.tail[arc] != network.head[arc] && span(network, arc) != 0
}

/// The open arcs in their order, with lower bounds shifted out and capacities capped.
pub(crate) fn problem<T: Int + Scalar, W: Width>(
    network: &Network<T>,
    survey: &Survey,
    context: &mut Context,
) -> Result<Problem<W>, Halt> {
    let arcs = network.arcs();
    let mut problem = Problem {
        supply: memory::collected(
            (0..network.nodes).map(|node| W::Sum::of(survey.supply_of(network, node))),
        )?,
        tail: memory::reserved(arcs)?,
        head: memory::reserved(arcs)?,
        capacity: memory::reserved(arcs)?,
        cost: memory::reserved(arcs)?,
        largest_cost: W::of(survey.largest_cost),
    };
    if survey.has_closed_arcs || survey.cost_unit != 1 || network.lower.is_some() {
        context.for_each(arcs, |arc| {
            if is_open(network, arc) {
                let (tail, head) = network.ends(arc);
                problem.tail.push(tail as u32);
                problem.head.push(head as u32);
                problem
                    .capacity
                    .push(W::of(span(network, arc).min(survey.ceiling)));
                problem.cost.push(W::of(divided(
                    network.cost[arc].to_i128(),
                    survey.cost_unit,
                )));
            }
        })?;
        return Ok(problem);
    }
    // The usual case copies one array at a time, which vectorises.
    let ceiling = W::of(survey.ceiling.min(W::MAX.to_i128()));
    let uncapped = T::of(ceiling.to_i128().min(T::MAX.to_i128() - 1));
    let index = |node: &i32| (node - network.base) as u32;
    context.in_blocks(arcs, |block| {
        problem
            .tail
            .extend(network.tail[block.clone()].iter().map(index));
        problem
            .head
            .extend(network.head[block.clone()].iter().map(index));
        problem
            .cost
            .extend(network.cost[block.clone()].iter().map(|&cost| W::of(cost)));
        match network.upper {
            Some(upper) => problem.capacity.extend(upper[block].iter().map(|&upper| {
                if upper > uncapped {
                    ceiling
                } else {
                    W::of(upper)
                }
            })),
            None => problem.capacity.resize(block.end, ceiling),
        }
        Ok(())
    })?;
    Ok(problem)
}

/// The hint in the clean problem's terms, forced into the ranges that `Point` states.
///
/// Without flows, each arc sits at the bound that the potentials call for.
pub(crate) fn start<T: Int + Scalar, W: Width>(
    network: &Network<T>,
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
    let potential = memory::collected((0..network.nodes).map(|node| {
        let height = given
            .get(node)
            .map_or(0, |potential| potential.saturating_sub(least));
        W::Sum::of(most.min(divided(height, survey.cost_unit)))
    }))?;
    let mut flow = memory::reserved(problem.arcs())?;
    if let Some(given) = hint
        .flow
        .filter(|_| !survey.has_closed_arcs && network.lower.is_none())
    {
        flow = context.filled(problem.arcs(), W::ZERO)?;
        for (arc, amount) in given.carried().take_while(|entry| entry.0 < problem.arcs()) {
            context.spend(1)?;
            flow[arc] = W::of(amount.clamp(0, problem.capacity[arc].to_i128()));
        }
    } else if let Some(given) = hint.flow {
        let mut amounts = given.dense();
        context.for_each(network.arcs(), |arc| {
            let amount = amounts
                .next()
                .unwrap_or(0)
                .saturating_sub(network.lower_of(arc).to_i128());
            if is_open(network, arc) {
                flow.push(W::of(
                    amount.clamp(0, problem.capacity[flow.len()].to_i128()),
                ));
            }
        })?;
    } else {
        context.for_each(problem.arcs(), |arc| {
            let is_cheap = problem.reduced_cost(arc, &potential) < W::Sum::ZERO;
            flow.push(if is_cheap {
                problem.capacity[arc]
            } else {
                W::ZERO
            });
        })?;
    }
    Ok(Some(Point { flow, potential }))
}
