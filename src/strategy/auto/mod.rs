//! Choosing methods from the problem's structure, and from the work that they turn out to need.
//!
//! `shape` and `layers` measure the problem, `forecast` tells from that how long each `plan` will
//! take, and `contest` shares the time among the plans.

mod contest;
mod forecast;
mod hint;
mod layers;
mod logarithm;
mod plan;
mod rough;
mod shape;
mod sweep;
#[cfg(test)]
mod tests;

use super::named;
use super::tuning::{self, GRANTED_SHARE, GRANTED_WORK, MOST_LEFT, OPENING, TINY, WORTH_A_THREAD};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::options::Algorithm;
use crate::graph::{Point, Problem, Progress, Verdict};
use crate::methods::simplex::tiny;
use crate::number::integer::Width;
use contest::{Contest, Entrant};
use hint::Hint;
use layers::Layers;
use plan::{Plan, State, Task};
use shape::Shape;

pub(super) fn solve<W: Width>(
    problem: &Problem<W>,
    start: Option<Point<W>>,
    context: &mut Context,
) -> Result<Verdict<W>, Halt> {
    let start = match start {
        None if problem.arcs() >= TINY => match super::cuts::attempt(problem, context)? {
            Some(Progress::Finished(verdict)) => return Ok(verdict),
            Some(Progress::Unfinished(point)) => Some(point),
            None => None,
        },
        start => start,
    };
    super::convex::solve(problem, start, context, choose)
}

fn choose<W: Width>(
    problem: &Problem<W>,
    start: Option<Point<W>>,
    context: &mut Context,
) -> Result<Verdict<W>, Halt> {
    if start.is_none() && tiny::suits(problem) {
        named::begin(Algorithm::Simplex, context);
        return tiny::solve(problem, context);
    }
    if problem.arcs() < TINY {
        return named::finish(Algorithm::Simplex, problem, start, context);
    }
    let hint = start.map(|point| Hint::new(problem, point, context));
    match hint.transpose()? {
        Some(hint) if hint.is_optimal() => Ok(Verdict::Optimal(hint.point)),
        hint => compete(problem, hint, context),
    }
}

fn compete<W: Width>(
    problem: &Problem<W>,
    hint: Option<Hint<W>>,
    context: &mut Context,
) -> Result<Verdict<W>, Halt> {
    #[expect(clippy::needless_late_init, reason = "it must outlive the contest")]
    let layers;
    let mut shape = Shape::new(problem)?;
    let hint = hint.filter(|hint| !hint.is_useless(problem, &shape));
    let task = Task {
        problem,
        usual_cost: shape.usual_cost,
        median_cost: shape.median_cost,
    };
    let mut contest = Contest {
        task,
        entrants: openers(problem, &shape, hint)?,
    };
    let only = tuning::only_plan().map(|place| Plan::ALL[place]);
    // The layers cost as much as a good part of a quick solve.
    if only.is_none()
        && let Some(verdict) = contest.run(OPENING, context)?
    {
        return Ok(verdict);
    }
    context.enter("prepare");
    layers = Layers::new(problem, context)?;
    shape.refine(&layers);
    enter_the_rest(&mut contest.entrants, &shape, &layers)?;
    let times = Plan::ALL.map(|plan| forecast::whole(plan, &shape));
    context.log(format_args!(
        "shape of {} arcs {:.2?}",
        problem.arcs(),
        shape.features
    ));
    context.log(format_args!("forecasts {times:.1?} for {:?}", Plan::ALL));
    let least = times.into_iter().fold(f64::INFINITY, f64::min);
    for entrant in &mut contest.entrants {
        entrant.outlook.whole = times[entrant.plan as usize].min(least + MOST_LEFT);
    }
    contest
        .entrants
        .retain(|entrant| only.is_none_or(|only| entrant.plan == only));
    let is_long = least + logarithm::log2(problem.arcs() as f64) >= WORTH_A_THREAD;
    contest.finish(if is_long { context.options.threads } else { 1 }, context)
}

/// The entrants that may well finish at once: those with a hint, shortest paths where a few will
/// do, or relaxation on unit flows.
fn openers<'a, W: Width>(
    problem: &Problem<W>,
    shape: &Shape<W>,
    hint: Option<Hint<W>>,
) -> Result<Vec<Entrant<'a, W>>, Halt> {
    let mut entrants = memory::reserved(Plan::ALL.len() + 1)?;
    let mut enter = |plan, start, is_hinted| {
        let mut entrant = Entrant::new(plan, State::At(start), forecast::whole(plan, shape));
        entrant.outlook.is_hinted = is_hinted;
        let has_grant = match plan {
            Plan::Relaxation => shape.has_unit_flows,
            Plan::Paths => !is_hinted,
            Plan::Simplex | Plan::Scaling => false,
        };
        if has_grant {
            let most = forecast::whole(Plan::Simplex, shape) + GRANTED_SHARE;
            entrant.outlook.granted = most.min(forecast::time_of(plan, GRANTED_WORK));
        }
        entrants.push(entrant);
    };
    match hint {
        Some(hint) => {
            let is_promising = hint.is_promising(problem);
            if let Some(plan) = hint.dual_plan(problem, shape) {
                enter(plan, Some(hint.point.copied()?), true);
            }
            enter(Plan::Scaling, Some(hint.point.copied()?), false);
            enter(Plan::Simplex, Some(hint.point), is_promising);
        }
        None if shape.needs_few_paths => enter(Plan::Paths, None, false),
        None if shape.has_unit_flows => enter(Plan::Relaxation, None, false),
        None => {}
    }
    Ok(entrants)
}

/// Adds a cold entrant for each plan that has none. A hint may mislead a dual method for long, so
/// one that has a hint enters again.
fn enter_the_rest<'a, W: Width>(
    entrants: &mut Vec<Entrant<'a, W>>,
    shape: &Shape<W>,
    layers: &'a Layers,
) -> Result<(), Halt> {
    for plan in Plan::ALL {
        let stands_for_it = |entrant: &Entrant<W>| {
            entrant.plan == plan && !(plan.is_dual() && entrant.outlook.is_hinted)
        };
        if !entrants.iter().any(stands_for_it) {
            let state = match plan {
                Plan::Simplex if layers.is_long() => State::Along(layers),
                _ => State::At(None),
            };
            memory::push(
                entrants,
                Entrant::new(plan, state, forecast::whole(plan, shape)),
            )?;
        }
    }
    Ok(())
}
