//! Integer potentials near the iterate's, on a guessed face of the dual.

use super::forest::Forest;
use super::iterate::{Iterate, real, whole};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::Problem;
use crate::number::integer::{Int, Width};

/// The thresholds that rounding chooses from.
const THRESHOLDS: usize = 64;

/// Projects the iterate's potentials onto those that give zero reduced cost to the forest's arcs
/// that are `tight`, and rounds them.
///
/// Those arcs fix the potentials of each cluster that they join, up to a shift. The nearest
/// point shifts a cluster by its mean difference from the iterate.
pub(super) fn project<W: Width>(
    problem: &Problem<W>,
    iterate: &Iterate,
    forest: &Forest,
    tight: impl Fn(usize) -> bool,
    context: &mut Context,
) -> Result<Vec<W::Sum>, Halt> {
    let nodes = problem.nodes();
    let mut potential = memory::filled(nodes, W::Sum::ZERO)?;
    let mut cluster = memory::collected(0..nodes as u32)?;
    // Measuring from each tree's root keeps optimal potentials within the cost of a path.
    let mut origin = memory::copied(&iterate.potential)?;
    context.for_each(forest.branches.len(), |index| {
        let branch = forest.branches[forest.branches.len() - 1 - index];
        let (node, parent, arc) = (
            branch.node as usize,
            branch.parent as usize,
            branch.arc as usize,
        );
        origin[node] = origin[parent];
        if tight(arc) {
            let cost = problem.cost[arc].widen();
            let rise = if problem.tail[arc] == branch.node {
                cost
            } else {
                -cost
            };
            potential[node] = potential[parent] + rise;
            cluster[node] = cluster[parent];
        }
    })?;
    let mut differences = memory::filled(nodes, (0.0, 0.0))?;
    context.for_each(nodes, |node| {
        let (sum, count) = &mut differences[cluster[node] as usize];
        *sum += iterate.potential[node] - origin[node] - real(potential[node]);
        *count += 1.0;
    })?;
    let limit = problem.path_bound() + problem.path_bound();
    let mut fraction = memory::reserved(nodes)?;
    context.for_each(nodes, |node| {
        let (sum, count) = differences[cluster[node] as usize];
        let shift: f64 = sum / count;
        let mut floor = whole(shift, -limit, limit);
        if real(floor) > shift {
            floor -= W::Sum::ONE;
        }
        potential[node] += floor;
        fraction
            .push((((shift - real(floor)) * THRESHOLDS as f64) as u8).min(THRESHOLDS as u8 - 1));
    })?;
    let threshold = best_threshold(problem, &potential, &fraction, context)?;
    context.for_each(nodes, |node| {
        potential[node] += W::Sum::of(i32::from(fraction[node] >= threshold));
    })?;
    Ok(potential)
}

/// The fraction from which rounding up gives the best dual objective.
///
/// The objective before rounding is the mean of those over all thresholds, so the best loses
/// nothing, and is optimal if the unrounded potentials are within one of the optimum.
fn best_threshold<W: Width>(
    problem: &Problem<W>,
    floor: &[W::Sum],
    fraction: &[u8],
    context: &mut Context,
) -> Result<u8, Halt> {
    // What the objective gains as the nodes of each fraction go up, after all those above them.
    let mut gain = [W::Sum::ZERO; THRESHOLDS];
    context.for_each(problem.nodes(), |node| {
        gain[usize::from(fraction[node])] += problem.supply[node];
    })?;
    context.for_each(problem.arcs(), |arc| {
        let (tail, head) = problem.ends(arc);
        let tail_leads = W::Sum::of(i32::from(fraction[tail] > fraction[head]));
        if problem.reduced_cost(arc, floor) < tail_leads {
            gain[usize::from(fraction[tail])] -= problem.capacity[arc].widen();
            gain[usize::from(fraction[head])] += problem.capacity[arc].widen();
        }
    })?;
    let (mut total, mut best) = (W::Sum::ZERO, (W::Sum::ZERO, THRESHOLDS));
    for threshold in (0..THRESHOLDS).rev() {
        total += gain[threshold];
        best = best.max((total, threshold));
    }
    Ok(best.1 as u8)
}
