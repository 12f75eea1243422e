//! Successive shortest paths on bundles of arcs.
//!
//! A small piece may hide a large one, so there is no capacity scaling. The number of paths is
//! bounded only by the amounts, and the caller's budget must end a run that needs too many.

use super::gather_at_hubs;
use super::search::Search;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::bundles::Census;
use crate::graph::convex::Convex;
use crate::graph::residual::Residual;
use crate::graph::{Budget, Point, Problem, Progress};
use crate::number::integer::{Int, Width};

/// A flow on bundles, and prices that are complementary to it.
pub(crate) struct Routed<'a, W: Width, S> {
    pub(crate) graph: Residual<W>,
    pub(crate) convex: Convex<'a, W>,
    pub(crate) price: Vec<S>,
    /// False if the budget ended while paths were left.
    pub(crate) is_done: bool,
}

pub(crate) fn solve<W: Width>(
    problem: &Problem<W>,
    census: Census<W>,
    budget: &mut Budget,
    context: &mut Context,
) -> Result<Progress<W>, Halt> {
    let Routed {
        graph,
        convex,
        price,
        is_done,
    } = route(census, memory::copied(&problem.supply)?, budget, context)?;
    if is_done && !graph.is_balanced() {
        return Ok(Progress::INFEASIBLE);
    }
    let point = Point {
        flow: convex.flows(problem, &graph, context)?,
        potential: price,
    };
    debug_assert!(problem.is_complementary(&point));
    Ok(match is_done {
        true => Progress::optimal(point),
        false => Progress::unfinished(point, problem),
    })
}

/// Routes the supplies. Prices of type `S` may be as narrow as the costs, which saves memory, if
/// each cost is at most `S::MAX / 16`.
pub(crate) fn route<'a, W: Width, S: Int>(
    census: Census<'a, W>,
    supply: Vec<W::Sum>,
    budget: &mut Budget,
    context: &mut Context,
) -> Result<Routed<'a, W, S>, Halt> {
    let (graph, convex) = Convex::new(census, supply, context)?;
    let zeros = std::iter::repeat_n(S::ZERO, graph.nodes());
    let mut search = Search::new(graph, convex, zeros)?;
    let mut is_done = search.route_nearby(budget, context)?;
    if !is_done {
        gather_at_hubs(&mut search, u64::MAX, budget, context)?;
        is_done = search.route(u64::MAX, budget, context)?;
    }
    context.count("augmentations", search.augmentations);
    context.count("node-scans", search.scans);
    let price = search.prices()?;
    Ok(Routed {
        graph: search.graph,
        convex: search.costs,
        price,
        is_done,
    })
}
