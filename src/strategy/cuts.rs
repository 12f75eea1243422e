//! Problems that are one maximum flow, or a few.

use super::tuning::{
    FEW_COSTS, FREE_PHASES, NEARLY_ROUTED, NODES_A_UNIT, PHASE_PACE, SOME_COSTS, SPARSE,
};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::graph::{Budget, Imbalance, Problem, Progress, sampled};
use crate::methods::max_flow::Disguised;
use crate::methods::primal_dual;
use crate::number::integer::Width;

const SAMPLE: usize = 128;

/// `None` if the problem is not of this kind. It must have arcs.
pub(super) fn attempt<W: Width>(
    problem: &Problem<W>,
    context: &mut Context,
) -> Result<Option<Progress<W>>, Halt> {
    if let Some(disguised) = Disguised::recognise(problem, context)? {
        begin("max-flow", context);
        return disguised.solve(context).map(Some);
    }
    let Some(free_phases) = free_phases(problem) else {
        return Ok(None);
    };
    begin("primal-dual", context);
    // The method asks before each phase. At this pace `U` units take `O(log U)` phases.
    let (mut phases, mut first, mut last, mut allowed) = (0, 0, 0, 0.0);
    let review = &mut |left: Imbalance, _| {
        allowed *= PHASE_PACE;
        if phases <= free_phases {
            (first, allowed) = (left.amount, left.amount as f64);
        }
        (phases, last) = (phases + 1, left.amount);
        (last as f64 <= allowed).then_some(0)
    };
    let progress = primal_dual::solve(problem, None, &mut Budget::reviewed(review), context)?;
    let is_of_use = matches!(progress, Progress::Finished(_)) || last <= first / NEARLY_ROUTED;
    Ok(is_of_use.then_some(progress))
}

fn begin(name: &'static str, context: &mut Context) {
    context.statistics.add_method(name);
    context.enter(name);
}

/// If the primal-dual method suits, the phases that it gets before it must show progress.
fn free_phases<W: Width>(problem: &Problem<W>) -> Option<usize> {
    let mut costs: [W; SAMPLE] =
        std::array::from_fn(|draw| problem.cost[sampled(draw, problem.arcs())]);
    costs.sort_unstable();
    let distinct = costs.chunk_by(W::eq).count();
    if distinct <= FEW_COSTS {
        return Some(FREE_PHASES);
    }
    let zeros = costs.iter().filter(|&&cost| cost == W::ZERO).count();
    let has_few_units = || {
        let most = (problem.nodes() / NODES_A_UNIT) as i128;
        problem.arcs() <= SPARSE * problem.nodes()
            && (1..=most).contains(&Imbalance::of(&problem.supply).amount)
    };
    let suits = 8 * zeros >= 7 * SAMPLE
        || costs[0] >= W::ZERO && (distinct <= SOME_COSTS || has_few_units());
    suits.then_some(0)
}
