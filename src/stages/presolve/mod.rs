//! Presolve: taking out of a clean problem what does not matter. Only `auto` uses it.

use super::clean::CleanStage;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::graph::{Point, Problem, Verdict};
use crate::number::integer::Width;
use crate::strategy::named;

#[derive(Clone, Copy)]
pub(crate) struct Presolve<Next>(pub(crate) Next);

impl<Next: CleanStage> CleanStage for Presolve<Next> {
    fn solve<W: Width>(
        self,
        problem: &Problem<W>,
        start: Option<Point<W>>,
        context: &mut Context,
    ) -> Result<Verdict<W>, Halt> {
        self.0.solve(problem, start, context)
    }
}

/// The end of the chain: the method that the caller named, or those that `auto` chooses.
#[derive(Clone, Copy)]
pub(crate) struct Methods;

impl CleanStage for Methods {
    fn solve<W: Width>(
        self,
        problem: &Problem<W>,
        start: Option<Point<W>>,
        context: &mut Context,
    ) -> Result<Verdict<W>, Halt> {
        named::solve(problem, start, context)
    }
}
