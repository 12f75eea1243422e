//! The simplex method, after as many phases of cost scaling as pay.
//!
//! Each phase costs about as much as the first, which already finds the flow's rough course. The
//! simplex method is slow to find that course, and quick to finish from it. If it is not quick,
//! the phases go on, and it tries again later with twice the budget.

use super::plan::Task;
use super::shape::Sample;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::options::Algorithm;
use crate::graph::{Budget, Imbalance, Point, Problem, Verdict, sampled, slack};
use crate::methods::cost_scaling::Scaling;
use crate::methods::simplex::Simplex;
use crate::number::integer::{Int, Width};
use crate::strategy::named;
use crate::strategy::tuning::{
    FINEST_START, FINISH_WORK, LEAST_FINISH, MOST_UNDECIDED, SCALE_FACTOR,
};
use std::ops::ControlFlow;

pub(super) struct RoughThenExact<'a, W: Width> {
    task: Task<'a, W>,
    scaling: Scaling<'a, W>,
    /// The work of all phases, and of the last one.
    work: u64,
    phase_work: u64,
    /// The attempt to finish, and the work that is left to it.
    finish: Option<(Simplex<'a, W>, u64)>,
    failures: u32,
}

impl<'a, W: Width> RoughThenExact<'a, W> {
    pub(super) fn new(
        task: Task<'a, W>,
        start: Option<Point<W>>,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        named::begin(Algorithm::CostScaling, context);
        let usual = task.usual_cost.widen();
        let error = match &start {
            Some(point) => usual_error(task.problem, point)?,
            None => usual,
        };
        // Prices that are further off than zeros would only add phases.
        let start = start.filter(|_| error <= usual);
        let mut scaling = Scaling::new(task.problem, start, context)?;
        if usual > W::Sum::ZERO {
            let first = error.clamp(usual / W::Sum::of_count(FINEST_START), usual);
            scaling.skip_to(first);
        }
        Ok(RoughThenExact {
            task,
            scaling,
            work: 0,
            phase_work: 0,
            finish: None,
            failures: 0,
        })
    }

    pub(super) fn resume(
        mut self,
        budget: &mut Budget,
        context: &mut Context,
    ) -> Result<ControlFlow<Verdict<W>, Self>, Halt> {
        loop {
            let verdict = match self.finish.take() {
                Some((simplex, work)) => self.pivot(simplex, work, context)?,
                None => self.scale(budget, context)?,
            };
            if let Some(verdict) = verdict {
                return Ok(ControlFlow::Break(verdict));
            }
            if budget.is_spent(context, Imbalance::default) {
                return Ok(ControlFlow::Continue(self));
            }
        }
    }

    /// Runs a phase, and sets up the finish if that looks cheaper than another.
    fn scale(
        &mut self,
        budget: &mut Budget,
        context: &mut Context,
    ) -> Result<Option<Verdict<W>>, Halt> {
        named::begin(Algorithm::CostScaling, context);
        let (problem, before) = (self.task.problem, context.work());
        let verdict = self.scaling.phase(SCALE_FACTOR, budget, context)?;
        self.phase_work += context.work() - before;
        // Where nearly all costs are zero, the ties leave the simplex method nothing to go by.
        if verdict.is_some() || self.scaling.is_in_phase() || self.task.usual_cost == W::ZERO {
            return Ok(verdict);
        }
        let phase_work = std::mem::take(&mut self.phase_work);
        self.work += phase_work;
        // Until then most costs have had no say in the flow.
        if self.scaling.tolerance() > self.task.median_cost.widen() {
            return Ok(None);
        }
        let undecided = self.scaling.undecided_arcs_a_node(context)?;
        let arcs = problem.arcs() as f64;
        let forecast = (problem.nodes() as f64).sqrt() * undecided.min(MOST_UNDECIDED) * arcs;
        // Many cheap phases add up too, so half of all their work counts.
        if forecast < phase_work.max(self.work / 2) as f64 {
            named::begin(Algorithm::Simplex, context);
            self.scaling.rest();
            let simplex = Simplex::new(problem, Some(self.scaling.point()?), context)?;
            let work = (FINISH_WORK * self.work as f64).max(LEAST_FINISH * arcs) as u64;
            self.finish = Some((simplex, work.saturating_mul(1 << self.failures.min(32))));
        }
        Ok(None)
    }

    /// Pivots for a part of the finish's work, so that the plan's own budget is heeded too.
    fn pivot(
        &mut self,
        simplex: Simplex<'a, W>,
        work: u64,
        context: &mut Context,
    ) -> Result<Option<Verdict<W>>, Halt> {
        named::begin(Algorithm::Simplex, context);
        let part = work.min(self.work);
        match simplex.resume(&mut Budget::of(part, context), context)? {
            ControlFlow::Break(verdict) => return Ok(Some(verdict)),
            ControlFlow::Continue(simplex) if part < work => {
                self.finish = Some((simplex, work - part));
            }
            ControlFlow::Continue(_) => self.failures += 1,
        }
        Ok(None)
    }
}

/// The upper quartile of how far reduced costs lie on the wrong side of zero, among those that do.
fn usual_error<W: Width>(problem: &Problem<W>, point: &Point<W>) -> Result<W::Sum, Halt> {
    const DRAWS: usize = 1024;
    let errors = (0..DRAWS).map(|draw| {
        let arc = sampled(draw, problem.arcs());
        let reduced = problem.reduced_cost(arc, &point.potential);
        slack(point.flow[arc], problem.capacity[arc], reduced).min(W::Sum::ZERO)
    });
    Ok(Sample::of(errors)?.item(0.75))
}
