//! Successive shortest paths, with the capacity scaling of Edmonds and Karp ("Theoretical
//! improvements in algorithmic efficiency for network flow problems", 1972).
//!
//! Invariant: no edge with at least `unit` of room has a negative reduced cost. A phase sends flow
//! from excesses to deficits of at least `unit`, along paths of such edges whose reduced cost the
//! prices have brought to zero. The last phase has a unit of one.

mod augment;
mod mend;
mod search;

use super::pseudoflow;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::options::CapacityScaling;
use crate::graph::residual::Residual;
use crate::graph::{Point, Problem, Verdict};
use crate::number::integer::{Int, Width};
use search::Search;

/// Each phase divides the unit by this.
const SCALE_FACTOR: usize = 4;

/// Automatic scaling begins after this many paths for each arc and node. Ordinary problems need
/// fewer than one, and scaling only slows them.
const PATHS_BEFORE_SCALING: u64 = 4;

pub(crate) fn solve<W: Width>(
    problem: &Problem<W>,
    start: Option<Point<W>>,
    context: &mut Context,
) -> Result<Verdict<W>, Halt> {
    let (graph, price) = pseudoflow::complementary(problem, start, context)?;
    let mut search = Search::new(graph, price)?;
    let result = run_phases(&mut search, problem, context);
    context.count("augmentations", search.augmentations);
    context.count("node-scans", search.scans);
    result?;
    if !search.graph.is_balanced() {
        return Ok(Verdict::Infeasible);
    }
    Ok(Verdict::Optimal(search.into_point(context)?))
}

fn run_phases<W: Width>(
    search: &mut Search<W>,
    problem: &Problem<W>,
    context: &mut Context,
) -> Result<(), Halt> {
    let unscaled_paths = match context.options.capacity_scaling {
        CapacityScaling::Auto => PATHS_BEFORE_SCALING * (problem.nodes() + problem.arcs()) as u64,
        CapacityScaling::On => 0,
        CapacityScaling::Off => u64::MAX,
    };
    gather_at_hubs(search, unscaled_paths, context)?;
    if search.route(unscaled_paths, context)? {
        return Ok(());
    }
    let mut unit = first_unit(&search.graph);
    loop {
        context.count("scaling-phases", 1);
        search.set_unit(unit, context)?;
        search.route(u64::MAX, context)?;
        if unit == W::ONE {
            return Ok(());
        }
        unit = W::ONE.max(unit / W::of_count(SCALE_FACTOR));
    }
}

/// Lets hubs take any excess, and then meet any deficit, so that only hubs stay unbalanced.
///
/// A hub inside a tree would be scanned again for most paths through it. As a root it stays put.
fn gather_at_hubs<W: Width>(
    search: &mut Search<W>,
    most_paths: u64,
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
            search.route(most_paths, context)?;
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
