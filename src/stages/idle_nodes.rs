//! Leaving out the nodes that have neither arcs nor supply, where they are nearly all.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::number::scalar::Scalar;
use crate::problem::outcome::{Finding, Start};
use crate::problem::solver::Solver;
use crate::problem::stored::Stored;
use crate::problem::view::{Arc, Arcs};

/// The copy of the arcs pays from this many nodes in all, and this many for each arc.
const FEWEST_NODES: usize = 1 << 16;
const NODES_AN_ARC: usize = 8;

pub(crate) fn solve<T: Scalar>(
    arcs: &dyn Arcs<T>,
    start: Start<T::Widened>,
    context: &mut Context,
    next: Solver<T>,
) -> Result<Finding<T::Widened>, Halt> {
    if arcs.nodes() < FEWEST_NODES.max(NODES_AN_ARC * arcs.count()) {
        return next(arcs, start, context);
    }
    let mut used = Vec::new();
    context.in_blocks(arcs.nodes(), |block| {
        let mut terminals = block.filter(|&node| arcs.supply(node) != T::default());
        terminals.try_for_each(|node| memory::push(&mut used, node))
    })?;
    arcs.for_each(context, |_, arc| {
        memory::push(&mut used, arc.tail)?;
        memory::push(&mut used, arc.head)
    })?;
    used.sort_unstable();
    used.dedup();

    let number = |node: usize| used.partition_point(|&other| other < node);
    let mut compact = Stored::without_arcs(memory::collected(
        used.iter().map(|&node| arcs.supply(node)),
    )?);
    arcs.for_each(context, |_, arc| {
        compact.push(Arc {
            tail: number(arc.tail),
            head: number(arc.head),
            ..arc
        })
    })?;
    let of_used = |hint: &[T::Widened]| {
        memory::collected(
            used.iter()
                .map(|&node| hint.get(node).copied().unwrap_or_default()),
        )
    };
    let hint = start.potential.map(of_used).transpose()?;
    let mut finding = next(
        &compact.view(),
        Start {
            potential: hint.as_deref(),
            ..start
        },
        context,
    )?;
    match &mut finding {
        Finding::Optimal(solution) => {
            let found = std::mem::replace(&mut solution.potential, memory::zeroed(arcs.nodes())?);
            used.iter()
                .zip(found)
                .for_each(|(&node, value)| solution.potential[node] = value);
        }
        Finding::Infeasible(cut) => cut
            .iter_mut()
            .for_each(|node| *node = used[*node as usize] as u32),
        Finding::Unbounded(_) => {}
    }
    #[cfg(test)]
    let finding = super::tests::tampered("idle_nodes", Ok(finding))?;
    Ok(finding)
}
