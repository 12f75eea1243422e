//! Successive shortest paths, with the capacity scaling of Edmonds and Karp ("Theoretical
//! improvements in algorithmic efficiency for network flow problems", 1972).
//!
//! Invariant: no edge with at least `unit` of room has a negative reduced cost. A phase sends flow
//! from excesses to deficits of at least `unit`, along paths of such edges whose reduced cost the
//! prices have brought to zero. The last phase has a unit of one.
//!
//! With scaling there are `O(m log U)` paths, each found in `O(m log nC)` time.

mod augment;
pub(crate) mod bundled;
mod costs;
mod mend;
mod nearby;
mod search;

use super::pseudoflow;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::options::CapacityScaling;
use crate::graph::residual::Residual;
use crate::graph::{Budget, Imbalance, Point, Problem, Progress};
use crate::number::integer::{Int, Width};
use costs::{Costs, Linear};
use search::Search;

/// Each phase divides the unit by this.
const SCALE_FACTOR: usize = 4;

/// Automatic scaling begins after this many paths for each arc and node. Ordinary problems need
/// fewer than one, and scaling only slows them.
const PATHS_BEFORE_SCALING: u64 = 4;

pub(crate) fn solve<W: Width>(
    problem: &Problem<W>,
    start: Option<Point<W>>,
    budget: &mut Budget,
    context: &mut Context,
) -> Result<Progress<W>, Halt> {
    let (graph, price) = pseudoflow::complementary(problem, start, context)?;
    let mut search = Search::new(graph, Linear, price.into_iter())?;
    let result = run_phases(&mut search, problem, budget, context);
    context.count("augmentations", search.augmentations);
    context.count("node-scans", search.scans);
    let is_done = result?;
    if is_done && !search.graph.is_balanced() {
        return Ok(Progress::INFEASIBLE);
    }
    let is_unscaled = search.unit == W::ONE;
    let point = Point {
        flow: search.graph.flows(context)?,
        potential: search.prices()?,
    };
    debug_assert!(!is_unscaled || problem.is_complementary(&point));
    Ok(match is_done {
        true => Progress::optimal(point),
        false => Progress::unfinished(point, problem),
    })
}

/// Returns false if the budget ends first.
fn run_phases<W: Width>(
    search: &mut Search<W, W::Sum, Linear>,
    problem: &Problem<W>,
    budget: &mut Budget,
    context: &mut Context,
) -> Result<bool, Halt> {
    let unscaled_paths = match context.options.capacity_scaling {
        CapacityScaling::Auto => PATHS_BEFORE_SCALING * (problem.nodes() + problem.arcs()) as u64,
        CapacityScaling::On => 0,
        CapacityScaling::Off => u64::MAX,
    };
    gather_at_hubs(search, unscaled_paths, budget, context)?;
    if search.route(unscaled_paths, budget, context)? {
        return Ok(true);
    }
    let mut unit = first_unit(&search.graph);
    while !budget.is_spent(context, || Imbalance::of(&search.graph.excess)) {
        context.count("scaling-phases", 1);
        search.set_unit(unit, context)?;
        let is_done = search.route(u64::MAX, budget, context)?;
        if unit == W::ONE {
            return Ok(is_done);
        }
        unit = W::ONE.max(unit / W::of_count(SCALE_FACTOR));
    }
    Ok(false)
}

/// Lets hubs take any excess, and then meet any deficit, so that only hubs stay unbalanced.
///
/// A hub inside a tree would be scanned again for most paths through it. As a root it stays put.
fn gather_at_hubs<W: Width, S: Int, C: Costs<W>>(
    search: &mut Search<W, S, C>,
    most_paths: u64,
    budget: &mut Budget,
    context: &mut Context,
) -> Result<(), Halt> {
    let least_degree = pseudoflow::hub_degree(&search.graph);
    let is_hub = |graph: &Residual<W>, node| graph.leaving(node).len() >= least_degree;
    let mut hubs = Vec::new();
    for node in (0..search.graph.nodes()).filter(|&node| is_hub(&search.graph, node)) {
        memory::push(&mut hubs, node)?;
    }
    if hubs.is_empty() {
        return Ok(());
    }
    for sign in [W::Sum::ONE, -W::Sum::ONE] {
        let (mut total, mut is_needed) = (W::Sum::ONE, false);
        context.for_each(search.graph.nodes(), |node| {
            let surplus = W::Sum::ZERO.max(sign * search.graph.excess[node]);
            total += surplus;
            is_needed |= surplus > W::Sum::ZERO && !is_hub(&search.graph, node);
        })?;
        if is_needed {
            hubs.iter()
                .for_each(|&hub| search.graph.excess[hub] -= sign * total);
            search.route(most_paths, budget, context)?;
            hubs.iter()
                .for_each(|&hub| search.graph.excess[hub] += sign * total);
        }
    }
    Ok(())
}

/// No path can carry more than this.
fn first_unit<W: Width>(graph: &Residual<W>) -> W {
    let excesses = || graph.excess.iter().copied();
    let excess = excesses().max().unwrap_or_default();
    let deficit = -excesses().min().unwrap_or_default();
    let rooms = graph.edges.iter().map(|edge| edge.room);
    let room = rooms.max().unwrap_or_default();
    W::of(excess.min(deficit).min(room.widen())).max(W::ONE)
}
