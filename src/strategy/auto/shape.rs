//! What can be learnt of a problem in one pass and a small sample.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::graph::{Imbalance, Point, Problem, sampled};
use crate::number::integer::Width;

const SAMPLE: usize = 255;

/// Up to this many arcs, the simplex method alone is the fastest if the costs differ in scale by
/// `WIDE_COSTS`.
const SMALL: usize = 100_000;
const WIDE_COSTS: usize = 64;

pub(super) struct Shape<W: Width> {
    /// What is left to route at the start.
    pub(super) imbalance: Imbalance,
    /// Whether most capacities, or the supplies on average, are about one.
    pub(super) has_unit_flows: bool,
    /// Whether the start's flow leaves a good share of the nodes untouched.
    pub(super) has_sparse_flow: bool,
    /// From cold the dual methods fill such arcs, which unbalances their ends.
    pub(super) has_many_negative_costs: bool,
    pub(super) median_capacity: W,
    /// The upper quartile of the magnitudes that are not zero; zero if the sample has none.
    pub(super) usual_cost: W,
    pub(super) suits_simplex: bool,
}

impl<W: Width> Shape<W> {
    /// The problem must have arcs.
    pub(super) fn new(
        problem: &Problem<W>,
        start: Option<&Point<W>>,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let left = start
            .map(|point| problem.excesses(|arc| point.flow[arc], context))
            .transpose()?;
        let supplies = Imbalance::of(&problem.supply);
        let median_capacity = quartile(&problem.capacity, 2);
        let usual_cost = quartile(&problem.cost, 3);
        let is_negative = |draw| problem.cost[sampled(draw, problem.arcs())] < W::ZERO;
        let idle = start
            .map(|point| problem.idle_nodes(&point.flow, context))
            .transpose()?;
        Ok(Shape {
            has_sparse_flow: idle.is_some_and(|idle| {
                3 * idle.iter().filter(|&&is_idle| is_idle).count() >= idle.len()
            }),
            has_unit_flows: median_capacity == W::ONE
                || supplies.nodes > 0 && supplies.amount <= supplies.nodes as i128,
            has_many_negative_costs: start.is_none() && (0..SAMPLE).any(is_negative),
            imbalance: left.map_or(supplies, |excess| Imbalance::of(&excess)),
            median_capacity,
            usual_cost,
            suits_simplex: problem.arcs() <= SMALL
                && usual_cost > W::ZERO
                && problem.largest_cost / usual_cost >= W::of_count(WIDE_COSTS),
        })
    }
}

fn quartile<W: Width>(values: &[W], which: usize) -> W {
    let mut sample: [W; SAMPLE] =
        std::array::from_fn(|draw| values[sampled(draw, values.len())].abs());
    let zeros = sample.iter().filter(|&&value| value == W::ZERO).count();
    *sample
        .select_nth_unstable((SAMPLE - 1).min(zeros + (SAMPLE - zeros) * which / 4))
        .1
}
