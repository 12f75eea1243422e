//! Following the iterates: when the stopping rules are worth a try, and when to give up.

use super::forest::Forest;
use super::iterate::{Iterate, scattered};
use super::normal::NormalEquations;
use super::{dual_affine, primal_dual};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::options::{InteriorStep, StoppingRule};
use crate::graph::{Budget, Imbalance};

/// The rules are tried once the gap for each arc is below this, the data being integers,
const NEAR_GAP: f64 = 1.0;
/// or once the gap has shrunk by this factor.
const NEAR_SHRINKAGE: f64 = 1e-7;
/// In exact arithmetic the rules would have held long before the gap is this small.
const LEAST_GAP: f64 = 1e-12;
/// The method has stalled when this many steps do not halve the gap.
const PATIENCE: u32 = 60;

pub(super) struct Path {
    pub(super) iterate: Iterate,
    equations: NormalEquations,
    steps: u32,
    near_gap: f64,
    /// The gap when it last halved, and the steps taken by then.
    record: (f64, u32),
}

impl Path {
    pub(super) fn new(mut iterate: Iterate, context: &mut Context) -> Result<Self, Halt> {
        let (nodes, arcs) = (iterate.supply.len(), iterate.arcs.len());
        if context.options.stopping_rule == StoppingRule::Basis {
            // That rule needs a single optimum. No cycle's cost changes by as much as a quarter.
            context.for_each(arcs, |arc| {
                let noise = scattered(arc.wrapping_mul(arc + 1) / 2);
                iterate.arcs[arc].reduced_cost += noise / (4 * nodes) as f64;
            })?;
        }
        match context.options.interior_step {
            InteriorStep::PrimalDual => primal_dual::start(&mut iterate, context)?,
            InteriorStep::DualAffine => dual_affine::start(&mut iterate, context)?,
        }
        Ok(Path {
            equations: NormalEquations::new(nodes, arcs, context)?,
            steps: 0,
            near_gap: (NEAR_GAP * arcs as f64).max(NEAR_SHRINKAGE * iterate.gap),
            record: (f64::INFINITY, 0),
            iterate,
        })
    }

    /// Steps to the next iterate that is near the optimum. Returns false if it has stalled, or
    /// the budget is spent.
    pub(super) fn advance(
        &mut self,
        budget: &mut Budget,
        context: &mut Context,
    ) -> Result<bool, Halt> {
        loop {
            let gap = self.iterate.gap;
            if gap < self.record.0 / 2.0 {
                self.record = (gap, self.steps);
            }
            let is_spent = !gap.is_finite() || gap < LEAST_GAP || self.equations.keep_failing();
            if self.steps > 0 && is_spent
                || self.steps > self.record.1 + PATIENCE
                || budget.is_spent(context, Imbalance::default)
            {
                return Ok(false);
            }
            self.step(context)?;
            if self.iterate.gap <= self.near_gap {
                self.equations.forest.span(&self.iterate.arcs, context)?;
                return Ok(true);
            }
        }
    }

    /// A heaviest spanning forest for the iterate that `advance` has reached.
    pub(super) fn forest(&self) -> &Forest {
        &self.equations.forest
    }

    fn step(&mut self, context: &mut Context) -> Result<(), Halt> {
        let (iterate, equations) = (&mut self.iterate, &mut self.equations);
        self.steps += 1;
        context.count("interior-iterations", 1);
        equations.prepare(&iterate.arcs, context)?;
        match context.options.interior_step {
            InteriorStep::PrimalDual => primal_dual::step(iterate, equations, context)?,
            InteriorStep::DualAffine => dual_affine::step(iterate, equations, self.steps, context)?,
        }
        // The dual affine step only estimates the flows.
        let has_flows = context.options.interior_step == InteriorStep::PrimalDual;
        debug_assert!(!iterate.arcs.iter().any(|arc| {
            arc.lower_slack.min(arc.upper_slack) < 0.0 || has_flows && arc.flow.min(arc.room) < 0.0
        }));
        equations.forest.is_current = false;
        context.log(format_args!(
            "step {}: gap {:.2e}, {equations}",
            self.steps, iterate.gap
        ));
        Ok(())
    }
}
