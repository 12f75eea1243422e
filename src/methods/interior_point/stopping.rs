//! The paper's two stopping rules. Each gives an exact optimum or nothing.

use super::forest::Forest;
use super::iterate::{Iterate, whole};
use super::projection::project;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::residual::Residual;
use crate::graph::{Point, Problem};
use crate::methods::max_flow;
use crate::number::integer::{Int, Width};

/// Takes the forest as a basis: every other arc goes to the bound that its slacks point to, and
/// conservation gives the forest's flows. This succeeds near an optimum that is the only one.
pub(super) fn by_basis<W: Width>(
    problem: &Problem<W>,
    iterate: &Iterate,
    forest: &Forest,
    context: &mut Context,
) -> Result<Option<Point<W>>, Halt> {
    let mut flow = memory::reserved(problem.arcs())?;
    let mut excess = memory::copied(&problem.supply)?;
    context.for_each(problem.arcs(), |arc| {
        let is_full = iterate.arcs[arc].lower_slack < iterate.arcs[arc].upper_slack;
        flow.push(if is_full {
            problem.capacity[arc]
        } else {
            W::ZERO
        });
        if is_full {
            let (tail, head) = problem.ends(arc);
            excess[tail] -= flow[arc].widen();
            excess[head] += flow[arc].widen();
        }
    })?;
    for branch in &forest.branches {
        context.spend(1)?;
        let (arc, passed) = (branch.arc as usize, excess[branch.node as usize]);
        excess[branch.parent as usize] += passed;
        let along = if problem.tail[arc] == branch.node {
            passed
        } else {
            -passed
        };
        let amount = flow[arc].widen() + along;
        if amount < W::Sum::ZERO || amount > problem.capacity[arc].widen() {
            return Ok(None);
        }
        flow[arc] = W::of(amount);
    }
    let is_between = |arc: usize| W::ZERO < flow[arc] && flow[arc] < problem.capacity[arc];
    let potential = project(problem, iterate, forest, is_between, context)?;
    let mut is_optimal = true;
    context.for_each(problem.arcs(), |arc| {
        is_optimal &=
            forced_flow(problem, arc, &potential).is_none_or(|forced| forced == flow[arc]);
    })?;
    Ok(is_optimal.then_some(Point { flow, potential }))
}

/// Guesses optimal potentials, and seeks a flow that agrees with them by a maximum flow on the
/// arcs of zero reduced cost.
pub(super) fn by_max_flow<W: Width>(
    problem: &Problem<W>,
    iterate: &Iterate,
    forest: &Forest,
    context: &mut Context,
) -> Result<Option<Point<W>>, Halt> {
    let seems_tight = |arc: usize| iterate.arcs[arc].seems_tight;
    let potential = project(problem, iterate, forest, seems_tight, context)?;
    let mut flow = memory::reserved(problem.arcs())?;
    let fixed = |arc: usize| {
        let forced = forced_flow(problem, arc, &potential);
        flow.push(forced.unwrap_or_default());
        forced
    };
    let (face, arcs) = problem.restricted(fixed, context)?;
    let rounded = |place: usize| {
        whole(
            iterate.arcs[arcs[place] as usize].flow + 0.5,
            W::ZERO,
            face.capacity[place],
        )
    };
    let mut graph = Residual::new(&face, rounded, context)?;
    max_flow::route(&mut graph, context)?;
    if !graph.is_balanced() {
        return Ok(None);
    }
    context.for_each(arcs.len(), |place| {
        flow[arcs[place] as usize] = graph.edges[graph.backward[place] as usize].room;
    })?;
    Ok(Some(Point { flow, potential }))
}

/// The bound that the potentials call for, unless the arc's reduced cost is zero.
#[inline]
fn forced_flow<W: Width>(problem: &Problem<W>, arc: usize, potential: &[W::Sum]) -> Option<W> {
    let reduced = problem.reduced_cost(arc, potential);
    let bound = if reduced < W::Sum::ZERO {
        problem.capacity[arc]
    } else {
        W::ZERO
    };
    (reduced != W::Sum::ZERO).then_some(bound)
}
