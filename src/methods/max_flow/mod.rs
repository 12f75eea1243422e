//! Maximum flow.
//!
//! Two search forests go first, since they are the fastest where paths are short. Where they are
//! slow, the pseudoflow method goes on from their flow.

mod forests;
pub(crate) mod graph;
mod layout;
mod pseudoflow;
mod push_relabel;

pub(crate) use layout::{BLOCK, Capacitated, Terminals, each_arc};

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::options::MaxFlow;
use crate::graph::Problem;
use crate::graph::residual::Residual;
use crate::number::integer::{Int, Width};
use forests::Forests;
use graph::Graph;
use layout::Layout;

/// The forests may do the work of this many searches of the graph.
const FORESTS_BUDGET: u64 = 12;

/// The smallest source side of a minimum cut, and a maximum flow that is ready to be read.
pub(crate) fn between<'a, W: Width>(
    arcs: &'a dyn Capacitated<W>,
    terminals: Terminals,
    context: &mut Context,
) -> Result<(Vec<bool>, Layout<'a, W>), Halt> {
    context.count("max-flow-calls", 1);
    let excess = context.filled(arcs.nodes(), W::Sum::ZERO)?;
    let mut layout = Layout::build(arcs, terminals, excess, context)?;
    let graph = &mut layout.graph;
    let limit = context.work() + FORESTS_BUDGET * graph.size();
    let mut forests = Forests::new(graph)?;
    let mut is_source_side = if forests.maximise(limit, context)? {
        forests.reach_of_excess(context)?
    } else {
        drop(forests);
        push_and_return(graph, context)?
    };
    is_source_side[terminals.source as usize] = true;
    Ok((is_source_side, layout))
}

/// The residual graph after routing as much of the supply as can be, from the zero flow.
pub(crate) fn of_supplies<W: Width>(
    problem: &Problem<W>,
    context: &mut Context,
) -> Result<Residual<W>, Halt> {
    let mut graph = Residual::new(problem, |_| W::ZERO, context)?;
    route(&mut graph, context)?;
    Ok(graph)
}

/// Moves as much excess to deficits as the residual capacities allow, whatever the costs.
///
/// Excess that is left may sit at any node, and reaches no deficit.
pub(crate) fn route<W: Width>(
    residual: &mut Residual<W>,
    context: &mut Context,
) -> Result<(), Halt> {
    context.count("max-flow-calls", 1);
    let mut graph = Graph::of(residual, context)?;
    let limit = context.work() + FORESTS_BUDGET * graph.size();
    if context.options.max_flow == MaxFlow::PushRelabel {
        push_relabel::maximise(&mut graph, context)?;
    } else if !Forests::new(&mut graph)?.maximise(limit, context)? {
        pseudoflow::maximise(&mut graph, context)?;
    }
    graph.write_back(residual, context)
}

/// For each node, whether more flow could reach it from `source`.
pub(crate) fn reach_of<W: Width>(
    source: u32,
    problem: &Problem<W>,
    flow_of: impl Fn(usize) -> W,
    context: &mut Context,
) -> Result<Vec<bool>, Halt> {
    let mut graph = Graph::of(&Residual::new(problem, flow_of, context)?, context)?;
    graph.excess.fill(W::Sum::ZERO);
    graph.excess[source as usize] = W::Sum::ONE;
    graph.reach_of_excess(context)
}

fn push_and_return<W: Width>(
    graph: &mut Graph<W>,
    context: &mut Context,
) -> Result<Vec<bool>, Halt> {
    let before = memory::copied(&graph.excess)?;
    pseudoflow::maximise(graph, context)?;
    let is_reached = graph.reach_of_excess(context)?;
    // What a node may keep: the excess that it had, or the deficit that it still has.
    let mut kept = before;
    for ((kept, excess), &is_reached) in kept.iter_mut().zip(&mut graph.excess).zip(&is_reached) {
        *kept = if is_reached {
            W::Sum::ZERO.max(*kept)
        } else {
            *excess
        };
        *excess -= *kept;
    }
    pseudoflow::maximise(graph, context)?;
    for (excess, &kept) in graph.excess.iter_mut().zip(&kept) {
        *excess += kept;
    }
    Ok(is_reached)
}
