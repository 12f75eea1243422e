//! From a view to the clean problem that methods solve, at the narrowest safe width, and back.

mod build;
mod restore;
mod survey;

pub(crate) use survey::shifted_supplies;

use super::{Found, Stage, Whole};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::certify::{cut, cycle};
use crate::graph::{Point, Problem, Verdict};
use crate::number::integer::Width;
use crate::problem::outcome::{Finding, Start};
use crate::problem::view::Arcs;
use survey::Survey;

/// Solves a clean problem.
pub(crate) trait CleanStage: Copy + Sync {
    fn reduce<W: Width>(
        self,
        problem: &Problem<W>,
        start: Option<Point<W>>,
        context: &mut Context,
    ) -> Result<Verdict<W>, Halt>;

    fn solve<W: Width>(
        self,
        problem: &Problem<W>,
        start: Option<Point<W>>,
        context: &mut Context,
    ) -> Result<Verdict<W>, Halt> {
        let verdict = self.reduce(problem, start, context);
        #[cfg(test)]
        let verdict = verdict.map(super::tests::tampered_verdict::<Self, W>);
        verdict
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Clean<Next>(pub(crate) Next);

impl<Next: CleanStage> Stage for Clean<Next> {
    fn reduce<T: Whole>(
        self,
        arcs: &dyn Arcs<T>,
        start: Start<i128>,
        context: &mut Context,
    ) -> Found {
        let supply = shifted_supplies(arcs, context)?;
        if supply.iter().sum::<i128>() != 0 {
            return memory::collected(0..arcs.nodes() as u32).map(Finding::Infeasible);
        }
        let mut survey = Survey::new(arcs, supply, context)?;
        loop {
            let mut finding = self.attempt::<T, i32>(arcs, &survey, start, context);
            if matches!(finding, Err(Halt::TooNarrow)) {
                finding = self.attempt::<T, i64>(arcs, &survey, start, context);
            }
            if matches!(finding, Err(Halt::TooNarrow)) {
                finding = self.attempt::<T, i128>(arcs, &survey, start, context);
            }
            match finding? {
                Some(finding) => return Ok(finding),
                None => survey.raise_ceiling(arcs, context)?,
            }
        }
    }
}

impl<Next: CleanStage> Clean<Next> {
    /// `None` if the ceiling on the capacities is too low.
    fn attempt<T: Whole, W: Width>(
        self,
        arcs: &dyn Arcs<T>,
        survey: &Survey,
        start: Start<i128>,
        context: &mut Context,
    ) -> Result<Option<Finding<i128>>, Halt> {
        if !survey.fits::<W>(arcs.count()) {
            return Err(Halt::TooNarrow);
        }
        context.enter("prepare");
        let problem = build::problem::<T, W>(arcs, survey, context)?;
        let start = build::start(arcs, survey, &problem, start, context)?;
        context.log(format_args!(
            "{} nodes and {} open arcs, in {} bits",
            problem.nodes(),
            problem.arcs(),
            8 * size_of::<W>()
        ));
        let verdict = self.0.solve(&problem, start, context)?;
        context.enter("certify");
        let Verdict::Optimal(point) = verdict else {
            return Ok(Some(Finding::Infeasible(cut::find(&problem, context)?)));
        };
        #[cfg(not(test))]
        debug_assert!(problem.is_complementary(&point));
        // A point that a test has corrupted must get as far as it would in a release build.
        #[cfg(test)]
        debug_assert!(super::tests::was_harmed() || problem.is_complementary(&point));
        Ok(
            match restore::solution(arcs, survey, &problem, &point, context)? {
                (solution, None) => Some(Finding::Optimal(solution)),
                (_, Some(pressed)) if arcs.arc(pressed).limit().is_some() => None,
                (solution, Some(pressed)) => {
                    cycle::through(pressed, arcs, &solution.flow, context)?.map(Finding::Unbounded)
                }
            },
        )
    }
}
