//! Keeping the potentials small.
//!
//! A method may leave parts of a network any distance apart. Such potentials may not fit the
//! caller's type, and as doubles they would swallow the costs.

use super::{Found, Stage, Whole};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::options::Balance;
use crate::graph::groups::Groups;
use crate::graph::heap::RadixHeap;
use crate::number::integer::Int;
use crate::number::scalar::extremes;
use crate::problem::outcome::{Finding, Solution, Start};
use crate::problem::view::Arcs;

/// Takes the least potentials in place of any that lie further apart than `most_spread`.
#[derive(Clone, Copy)]
pub(crate) struct SmallPotentials<Next> {
    pub(crate) most_spread: i128,
    pub(crate) next: Next,
}

impl<Next: Stage> Stage for SmallPotentials<Next> {
    fn reduce<T: Whole>(
        self,
        arcs: &dyn Arcs<T>,
        start: Start<i128>,
        context: &mut Context,
    ) -> Found {
        let mut finding = self.next.solve(arcs, start, context)?;
        if let Finding::Optimal(solution) = &mut finding {
            let (least, most) = extremes(&solution.potential);
            if most - least > self.most_spread {
                make_least(arcs, solution, context)?;
            }
        }
        Ok(finding)
    }
}

/// Shifts the potentials that an integer caller gets, so that the least is zero, unless only
/// centring makes them fit 64 bits. Under `surplus` their level has a meaning, and stays.
#[derive(Clone, Copy)]
pub(crate) struct FromZero<Next>(pub(crate) Next);

impl<Next: Stage> Stage for FromZero<Next> {
    fn reduce<T: Whole>(
        self,
        arcs: &dyn Arcs<T>,
        start: Start<i128>,
        context: &mut Context,
    ) -> Found {
        let mut finding = self.0.solve(arcs, start, context)?;
        if let Finding::Optimal(solution) = &mut finding
            && context.options.balance != Balance::Surplus
        {
            let (least, most) = extremes(&solution.potential);
            let level = least
                + if most - least > i64::MAX.into() {
                    (most - least + 1) / 2
                } else {
                    0
                };
            solution
                .potential
                .iter_mut()
                .for_each(|potential| *potential -= level);
        }
        Ok(finding)
    }
}

/// Replaces the potentials by the least non-negative ones that prove the flow. No proof has a
/// smaller spread, and each is the cost of a simple path.
pub(crate) fn make_least<T: Whole>(
    arcs: &dyn Arcs<T>,
    solution: &mut Solution<i128>,
    context: &mut Context,
) -> Result<(), Halt> {
    let (least, most) = extremes(&solution.potential);
    solution
        .potential
        .iter_mut()
        .for_each(|potential| *potential -= least);
    if most - least < (i64::MAX / 2).into() {
        lower::<T, i64>(arcs, solution, context)
    } else {
        lower::<T, i128>(arcs, solution, context)
    }
}

/// Dijkstra's search from all nodes at once, for how far each can fall.
fn lower<T: Whole, K: Int>(
    arcs: &dyn Arcs<T>,
    Solution {
        flow, potential, ..
    }: &mut Solution<i128>,
    context: &mut Context,
) -> Result<(), Halt> {
    let mut edges = Vec::new();
    let mut amounts = flow.dense();
    arcs.for_each(context, |_, arc| {
        let (amount, reduced) = (amounts.next().unwrap_or(0), arc.reduced_cost(potential));
        let along = (arc.limit() != Some(amount), arc.tail, arc.head, reduced);
        let against = (arc.lower.wide() != amount, arc.head, arc.tail, -reduced);
        for (has_room, from, to, slack) in [along, against] {
            // A longer edge lets its end fall all the way.
            if has_room && slack < potential[to] {
                memory::push(&mut edges, (from as u32, to as u32, K::of(slack.max(0))))?;
            }
        }
        Ok(())
    })?;
    let end_and_slack = |edge: usize| (edges[edge].1, edges[edge].2);
    let leaving = Groups::new(
        potential.len(),
        edges.len(),
        context,
        |edge| edges[edge].0,
        end_and_slack,
    )?;
    drop(edges);
    let mut fall = memory::collected(potential.iter().map(|&height| K::of(height)))?;
    let mut heap = RadixHeap::new()?;
    for (node, &distance) in fall.iter().enumerate() {
        heap.push(distance, node as u32)?;
    }
    while let Some((distance, node)) = heap.pop()? {
        if distance == fall[node as usize] {
            context.spend(leaving.of(node).len() + 1)?;
            for &(end, slack) in leaving.of(node) {
                if distance + slack < fall[end as usize] {
                    fall[end as usize] = distance + slack;
                    heap.push(distance + slack, end)?;
                }
            }
        }
    }
    potential
        .iter_mut()
        .zip(fall)
        .for_each(|(potential, fall)| *potential -= fall.to_i128());
    Ok(())
}
