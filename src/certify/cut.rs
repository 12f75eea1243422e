//! The node set that proves a problem infeasible.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::Problem;
use crate::graph::residual::Residual;
use crate::methods::max_flow;
use crate::number::integer::{Int, Width};

/// The cut of a problem that is known to be infeasible.
pub(crate) fn find<W: Width>(
    problem: &Problem<W>,
    context: &mut Context,
) -> Result<Vec<u32>, Halt> {
    context.statistics.add_method("max-flow");
    Sides::of(&max_flow::of_supplies(problem, context)?, context)?.smaller()
}

/// After a maximum flow, the nodes that stranded supply can reach prove infeasibility, and so do
/// those that can reach unmet demand.
#[derive(Default)]
pub(crate) struct Sides {
    pub(crate) stranded: Vec<u32>,
    pub(crate) starved: Vec<u32>,
}

impl Sides {
    pub(crate) fn of<W: Width>(graph: &Residual<W>, context: &mut Context) -> Result<Self, Halt> {
        Ok(Sides {
            stranded: closure(graph, Side::Supply, context)?,
            starved: closure(graph, Side::Demand, context)?,
        })
    }

    /// The smaller set is the easier one to act on.
    pub(crate) fn smaller(self) -> Result<Vec<u32>, Halt> {
        let Sides { stranded, starved } = self;
        if starved.is_empty() {
            return Err(Halt::Fault("a feasible problem was called infeasible"));
        }
        let mut nodes = if stranded.len() < starved.len() {
            stranded
        } else {
            starved
        };
        nodes.sort_unstable();
        Ok(nodes)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Supply,
    Demand,
}

fn closure<W: Width>(
    graph: &Residual<W>,
    side: Side,
    context: &mut Context,
) -> Result<Vec<u32>, Halt> {
    let is_seed = |&excess: &W::Sum| {
        if side == Side::Supply {
            excess > W::Sum::ZERO
        } else {
            excess < W::Sum::ZERO
        }
    };
    let mut inside = memory::collected(graph.excess.iter().map(is_seed))?;
    let mut nodes = memory::reserved(graph.nodes())?;
    nodes.extend((0..graph.nodes() as u32).filter(|&node| inside[node as usize]));
    let mut done = 0;
    while let Some(&node) = nodes.get(done) {
        done += 1;
        let edges = &graph.edges[graph.leaving(node as usize)];
        context.spend(edges.len() + 1)?;
        for edge in edges {
            let room = if side == Side::Supply {
                edge.room
            } else {
                graph.room_against(edge)
            };
            if room > W::ZERO && !std::mem::replace(&mut inside[edge.head as usize], true) {
                nodes.push(edge.head);
            }
        }
    }
    Ok(nodes)
}
