//! Maximum flow.
//!
//! Two search forests go first, since they are the fastest where the flow is decided locally. Once
//! their searches cover the whole graph, push-relabel goes on from their flow if the paths are
//! short, and the pseudoflow method if they are long. Both move many units along a path at once.

mod disguised;
mod forests;
pub(crate) mod graph;
mod layout;
mod pseudoflow;
pub(super) mod push_relabel;

pub(crate) use disguised::Disguised;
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

/// The pseudoflow method pays on paths of this many edges, unless an unbalanced node has just a few
/// units. Both were chosen on `benches/max_flow.py --seed 1`.
const LONG: i32 = 16;
const FEW_UNITS: i128 = 2;

/// The smallest source side of a minimum cut, and a maximum flow that is ready to be read.
pub(crate) fn between<'a, W: Width>(
    arcs: &'a dyn Capacitated<W>,
    terminals: Terminals,
    context: &mut Context,
) -> Result<(Vec<bool>, Layout<'a, W>), Halt> {
    let excess = context.filled(arcs.nodes(), W::Sum::ZERO)?;
    let mut layout = Layout::build(arcs, terminals, excess, context)?;
    let mut is_source_side = minimum_cut(&mut layout.graph, context)?;
    is_source_side[terminals.source as usize] = true;
    Ok((is_source_side, layout))
}

/// Routes all that can be routed, and leaves the rest of each excess and deficit where it was.
/// Returns, for each node, whether some excess can still reach it.
fn minimum_cut<W: Width>(graph: &mut Graph<W>, context: &mut Context) -> Result<Vec<bool>, Halt> {
    context.count("max-flow-calls", 1);
    let mut forests = Forests::new(graph)?;
    if forests.maximise(context)? {
        return forests.reach_of_excess(context);
    }
    let finish = successor(forests);
    push_and_return(graph, finish, context)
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
    match context.options.max_flow {
        MaxFlow::PushRelabel => push_relabel::maximise(&mut graph, context)?,
        _ => maximise(&mut graph, context)?,
    }
    graph.write_back(residual, context)
}

/// `route`, on a graph without costs.
pub(super) fn maximise<W: Width>(graph: &mut Graph<W>, context: &mut Context) -> Result<(), Halt> {
    let mut forests = Forests::new(graph)?;
    if !forests.maximise(context)? {
        successor(forests)(graph, context)?;
    }
    Ok(())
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

type Kernel<W> = fn(&mut Graph<W>, &mut Context) -> Result<(), Halt>;

fn successor<W: Width>(forests: Forests<W>) -> Kernel<W> {
    let left = forests.imbalance();
    if forests.depth() < LONG || left.amount <= FEW_UNITS * left.nodes as i128 {
        push_relabel::maximise
    } else {
        pseudoflow::maximise
    }
}

/// Runs a kernel that leaves excess anywhere, and runs it again to take that excess back.
fn push_and_return<W: Width>(
    graph: &mut Graph<W>,
    kernel: Kernel<W>,
    context: &mut Context,
) -> Result<Vec<bool>, Halt> {
    let before = memory::copied(&graph.excess)?;
    kernel(graph, context)?;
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
    kernel(graph, context)?;
    for (excess, &kept) in graph.excess.iter_mut().zip(&kept) {
        *excess += kept;
    }
    Ok(is_reached)
}
