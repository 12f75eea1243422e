//! From an optimum of the clean problem back to the caller's terms.

use super::clean::is_open;
use super::survey::{Survey, span};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::heap::RadixHeap;
use crate::graph::residual::Residual;
use crate::graph::{Point, Problem};
use crate::number::integer::{Int, Width};
use crate::number::scalar::Scalar;
use crate::number::total::Total;
use crate::problem::network::Network;
use crate::problem::outcome::{Solution, SparseFlow};

/// The caller's solution, or `None` if an unlimited arc would gain from still more flow.
pub(crate) fn solution<T: Int + Scalar, W: Width>(
    network: &Network<T>,
    survey: &Survey,
    problem: &Problem<W>,
    mut point: Point<W>,
    context: &mut Context,
) -> Result<Option<Solution<i128>>, Halt> {
    let mut flow = SparseFlow::new(network.arcs());
    let mut objective = Total::default();
    let (mut next_open, mut is_bounded) = (0, true);
    let mut capped = Vec::new();
    let is_plain = !survey.has_closed_arcs && network.lower.is_none();
    context.in_blocks(network.arcs(), |block| {
        let (mut arc, end) = (block.start, block.end);
        while arc < end {
            if is_plain {
                // Each arc is the problem's arc of that number, and most are empty.
                let Some(skipped) = point.flow[arc..end]
                    .iter()
                    .position(|&flow| flow != W::ZERO)
                else {
                    break;
                };
                arc += skipped;
                next_open = arc;
            }
            let mut amount = network.lower_of(arc).to_i128();
            if is_open(network, arc) {
                let carried = point.flow[next_open].to_i128();
                if carried == survey.ceiling && carried < span(network, arc) {
                    is_bounded &= problem.reduced_cost(next_open, &point.potential) == W::Sum::ZERO;
                    memory::push(&mut capped, next_open)?;
                }
                amount += carried;
                next_open += 1;
            } else if network.cost[arc] < T::ZERO {
                let upper = network.upper_of(arc);
                is_bounded &= upper.is_some();
                amount = upper.map_or(amount, T::to_i128);
            }
            if amount != 0 {
                flow.push(arc, amount)?;
                objective.add_product(amount, network.cost[arc].to_i128());
            }
            arc += 1;
        }
        Ok(())
    })?;
    if !is_bounded {
        return Ok(None);
    }
    let (mut least, mut most) = extremes(&point.potential);
    if (most - least).to_i128().saturating_mul(survey.cost_unit) > i128::from(i64::MAX) {
        // An arc at its cap has room left in the caller's problem, so it must stay tight.
        capped.iter().for_each(|&arc| point.flow[arc] -= W::ONE);
        tighten(problem, &mut point, &capped, context)?;
        (least, most) = extremes(&point.potential);
    }
    // The least potential is zero, unless only centring makes them fit 64 bits.
    let spread = (most - least).to_i128() * survey.cost_unit;
    let offset = if spread > i128::from(i64::MAX) {
        (spread + 1) / 2
    } else {
        0
    };
    let restored = point
        .potential
        .iter()
        .map(|&potential| (potential - least).to_i128() * survey.cost_unit - offset);
    Ok(Some(Solution {
        flow,
        potential: memory::collected(restored)?,
        objective,
        left: Default::default(),
    }))
}

fn extremes<S: Int>(values: &[S]) -> (S, S) {
    let first = values.first().copied().unwrap_or_default();
    values.iter().fold((first, first), |(least, most), &value| {
        (least.min(value), most.max(value))
    })
}

/// Replaces the potentials by the least non-negative ones that prove the flow, by Dijkstra's
/// search from all nodes at once. No proof has a smaller spread, so these fit 64 bits if any do.
fn tighten<W: Width>(
    problem: &Problem<W>,
    point: &mut Point<W>,
    capped: &[usize],
    context: &mut Context,
) -> Result<(), Halt> {
    let mut graph = Residual::new(problem, |arc| point.flow[arc], context)?;
    capped
        .iter()
        .for_each(|&arc| graph.edges[graph.backward[arc] as usize].room += W::ONE);
    let least = extremes(&point.potential).0;
    let mut fall = memory::collected(point.potential.iter().map(|&potential| potential - least))?;
    let mut heap = RadixHeap::new()?;
    for (node, &distance) in fall.iter().enumerate() {
        heap.push(distance, node as u32)?;
    }
    while let Some((distance, node)) = heap.pop()? {
        let node = node as usize;
        if distance > fall[node] {
            continue;
        }
        context.spend(graph.leaving(node).len() + 1)?;
        for edge in graph.edges[graph.leaving(node)]
            .iter()
            .filter(|edge| edge.room > W::ZERO)
        {
            let head = edge.head as usize;
            let reached =
                distance + edge.cost.widen() - point.potential[node] + point.potential[head];
            if reached < fall[head] {
                fall[head] = reached;
                heap.push(reached, edge.head)?;
            }
        }
    }
    point
        .potential
        .iter_mut()
        .zip(fall)
        .for_each(|(potential, fall)| *potential -= fall);
    Ok(())
}
