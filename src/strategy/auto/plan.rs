//! The ways in which `auto` may solve a problem. Each can pause and go on.

use super::layers::Layers;
use super::rough::RoughThenExact;
use super::sweep;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::options::Algorithm;
use crate::graph::{Budget, Point, Problem, Progress, Verdict};
use crate::methods::relaxation::Relaxation;
use crate::methods::simplex::Simplex;
use crate::number::integer::Width;
use crate::strategy::named;
use std::ops::ControlFlow;

/// In the order of the columns in `tuning`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Plan {
    Relaxation,
    Paths,
    Simplex,
    /// Cost scaling, and the simplex method to finish.
    Scaling,
}

impl Plan {
    pub(super) const ALL: [Plan; 4] = [Plan::Relaxation, Plan::Paths, Plan::Simplex, Plan::Scaling];

    /// Whether it keeps flow and prices complementary, so that what it has routed is done.
    pub(super) fn is_dual(self) -> bool {
        matches!(self, Plan::Relaxation | Plan::Paths)
    }
}

/// What every plan may read.
#[derive(Clone, Copy)]
pub(super) struct Task<'a, W: Width> {
    pub(super) problem: &'a Problem<W>,
    pub(super) usual_cost: W,
    pub(super) median_cost: W,
}

/// All that a plan needs to go on.
#[expect(
    clippy::large_enum_variant,
    reason = "there are a few, and a box cannot fail softly"
)]
pub(super) enum State<'a, W: Width> {
    /// Nothing is set up. The dual methods wait like this too, since a point holds all their work.
    At(Option<Point<W>>),
    /// The simplex method is to start from a sweep along these layers.
    Along(&'a Layers),
    Relaxation(Relaxation<'a, W>),
    Simplex(Simplex<'a, W>),
    Scaling(RoughThenExact<'a, W>),
}

impl<'a, W: Width> State<'a, W> {
    /// Frees what is quick to build again, while another plan runs.
    pub(super) fn rest(&mut self, context: &mut Context) -> Result<(), Halt> {
        *self = match std::mem::replace(self, State::At(None)) {
            State::Relaxation(paused) => State::At(Some(paused.into_start(context)?)),
            state => state,
        };
        Ok(())
    }

    /// Goes on until there is a verdict, the budget is spent or the method stalls.
    pub(super) fn resume(
        self,
        plan: Plan,
        task: Task<'a, W>,
        budget: &mut Budget,
        context: &mut Context,
    ) -> Result<ControlFlow<Verdict<W>, Self>, Halt> {
        let problem = task.problem;
        let ready = match (self, plan) {
            (State::At(start), Plan::Relaxation) => {
                named::begin(Algorithm::Relaxation, context);
                State::Relaxation(Relaxation::new(problem, start, context)?)
            }
            (State::At(start), Plan::Paths) => {
                let progress = named::run(Algorithm::ShortestPath, problem, start, budget, context);
                return Ok(match progress? {
                    Progress::Finished(verdict) => ControlFlow::Break(verdict),
                    Progress::Unfinished(point) => ControlFlow::Continue(State::At(Some(point))),
                });
            }
            (State::At(start), Plan::Simplex) => {
                named::begin(Algorithm::Simplex, context);
                State::Simplex(Simplex::new(problem, start, context)?)
            }
            (State::At(start), Plan::Scaling) => {
                State::Scaling(RoughThenExact::new(task, start, context)?)
            }
            (State::Along(layers), _) => {
                named::begin(Algorithm::Simplex, context);
                State::At(sweep::start(problem, layers, context)?)
            }
            (State::Relaxation(relaxation), _) => {
                named::begin(Algorithm::Relaxation, context);
                let ending = relaxation.resume(budget, context)?;
                return Ok(ending.map_continue(State::Relaxation));
            }
            (State::Simplex(simplex), _) => {
                named::begin(Algorithm::Simplex, context);
                return Ok(simplex
                    .resume(budget, context)?
                    .map_continue(State::Simplex));
            }
            (State::Scaling(scaling), _) => {
                return Ok(scaling
                    .resume(budget, context)?
                    .map_continue(State::Scaling));
            }
        };
        ready.resume(plan, task, budget, context)
    }
}
