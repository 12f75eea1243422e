//! Presolve: taking out of a clean problem what does not matter. Only a cold `auto` uses it.
//!
//! Each step gives back flows and potentials. A cut or a cycle needs no way back, since `clean`
//! finds it on the whole problem.

mod components;
mod dead_nodes;
mod part;

pub(crate) use components::Components;
pub(crate) use dead_nodes::DeadNodes;

use super::clean::CleanStage;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::options::Algorithm;
use crate::graph::{Point, Problem, Verdict};
use crate::number::integer::Width;
use crate::strategy::named;
use crate::strategy::tuning::TINY;

fn is_wanted<W: Width>(problem: &Problem<W>, start: &Option<Point<W>>, context: &Context) -> bool {
    context.options.algorithm == Algorithm::Auto && start.is_none() && problem.arcs() >= TINY
}

/// The end of the chain: the method that the caller named, or those that `auto` chooses.
#[derive(Clone, Copy)]
pub(crate) struct Methods;

impl CleanStage for Methods {
    fn reduce<W: Width>(
        self,
        problem: &Problem<W>,
        start: Option<Point<W>>,
        context: &mut Context,
    ) -> Result<Verdict<W>, Halt> {
        named::solve(problem, start, context)
    }
}
