//! What a warm start is worth, and which plan should take it.

use super::plan::Plan;
use super::shape::Shape;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::graph::residual::Residual;
use crate::graph::{Imbalance, Point, Problem, sampled, slack};
use crate::methods::max_flow;
use crate::number::integer::{Int, Width};
use crate::strategy::tuning::{FEW_FAULTS, MOST_OPEN_ARCS, STALE};

/// A start, and how far it is from an optimum.
pub(super) struct Hint<W: Width> {
    pub(super) point: Point<W>,
    left: Imbalance,
    /// The arcs whose flow and reduced cost disagree, and those whose flow is at neither bound.
    wrong: usize,
    open: usize,
    /// The arcs of zero reduced cost.
    tight: usize,
}

impl<W: Width> Hint<W> {
    /// Good potentials alone are a good start, since an optimal flow differs from the one that
    /// they call for only on the arcs of zero reduced cost. A maximum flow on those finds it.
    pub(super) fn new(
        problem: &Problem<W>,
        point: Point<W>,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let hint = Hint::measured(problem, point, context)?;
        let few = problem.nodes() / FEW_FAULTS;
        let lacks_flow = hint.wrong <= few && hint.tight > 2 * hint.open;
        if hint.left.nodes == 0 || !lacks_flow {
            return Ok(hint);
        }
        let mut point = hint.point;
        let fixed = |arc| {
            let is_tight = problem.reduced_cost(arc, &point.potential) == W::Sum::ZERO;
            (!is_tight).then(|| point.flow[arc])
        };
        let (tight, arcs) = problem.restricted(fixed, context)?;
        let flow_of = |place: usize| point.flow[arcs[place] as usize];
        let mut graph = Residual::new(&tight, flow_of, context)?;
        context.statistics.add_method("max-flow");
        max_flow::route(&mut graph, context)?;
        let flow = graph.flows(context)?;
        context.for_each(arcs.len(), |place| {
            point.flow[arcs[place] as usize] = flow[place]
        })?;
        Hint::measured(problem, point, context)
    }

    fn measured(
        problem: &Problem<W>,
        point: Point<W>,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let (mut wrong, mut open, mut tight) = (0, 0, 0);
        context.for_each(problem.arcs(), |arc| {
            let (flow, capacity) = (point.flow[arc], problem.capacity[arc]);
            let reduced = problem.reduced_cost(arc, &point.potential);
            wrong += usize::from(slack(flow, capacity, reduced) < W::Sum::ZERO);
            open += usize::from((flow > W::ZERO) & (flow < capacity));
            tight += usize::from(reduced == W::Sum::ZERO);
        })?;
        Ok(Hint {
            left: Imbalance::of(&problem.excesses(|arc| point.flow[arc], context)?),
            point,
            wrong,
            open,
            tight,
        })
    }

    pub(super) fn is_optimal(&self) -> bool {
        self.left.nodes == 0 && self.wrong == 0
    }

    /// Whether it is worse than none. Each open arc beyond a tree's costs a pivot, and so does each
    /// arc of a flow that was optimal for quite other costs.
    pub(super) fn is_useless(&self, problem: &Problem<W>, shape: &Shape<W>) -> bool {
        const DRAWS: usize = 512;
        let Point { flow, potential } = &self.point;
        let tolerated = shape.usual_cost.widen() / W::Sum::of_count(STALE);
        let (mut used, mut stale) = (0, 0);
        for arc in (0..DRAWS).map(|draw| sampled(draw, problem.arcs())) {
            if flow[arc] > W::ZERO {
                let reduced = problem.reduced_cost(arc, potential);
                used += 1;
                stale += usize::from(slack(flow[arc], problem.capacity[arc], reduced) < -tolerated);
            }
        }
        3 * stale > used.max(DRAWS / 64) && !self.lacks_potentials()
            || self.open.min(self.wrong) > MOST_OPEN_ARCS * problem.nodes()
    }

    fn lacks_potentials(&self) -> bool {
        self.point
            .potential
            .iter()
            .all(|&price| price == W::Sum::ZERO)
    }

    /// Whether it is near enough to an optimum to be tried before the cold favourite. A flow that
    /// came without potentials may be, however many arcs seem wrong.
    pub(super) fn is_promising(&self, problem: &Problem<W>) -> bool {
        self.wrong + self.left.nodes <= problem.nodes() || self.lacks_potentials()
    }

    /// The dual method that should try it before the simplex method, if any. They mend a few
    /// faults where they lie, while the simplex method must first build a tree.
    pub(super) fn dual_plan(&self, problem: &Problem<W>, shape: &Shape<W>) -> Option<Plan> {
        let is_local = self.wrong + self.left.nodes <= problem.nodes() / FEW_FAULTS;
        if shape.has_unit_flows {
            Some(Plan::Relaxation)
        } else if self.left.nodes > 0 && (is_local || self.wrong == 0) {
            Some(if is_local {
                Plan::Paths
            } else {
                Plan::Relaxation
            })
        } else {
            None
        }
    }
}
