//! The cycle that proves a problem unbounded.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::NONE;
use crate::number::integer::Int;
use crate::number::scalar::Scalar;
use crate::problem::network::Network;
use std::collections::VecDeque;

/// Finds a cycle of unlimited arcs with negative cost, if there is one, by Bellman and Ford's
/// method. Any cycle among the predecessor arcs is negative, and one appears unless the distances
/// settle; we look for it once in every `n` scans.
pub(crate) fn find<T: Int + Scalar>(
    network: &Network<T>,
    context: &mut Context,
) -> Result<Option<Vec<u32>>, Halt> {
    let nodes = network.nodes;
    let mut first_out = memory::filled(nodes, NONE)?;
    let mut next_out = context.filled(network.arcs(), NONE)?;
    context.for_each(network.arcs(), |arc| {
        if network.upper_of(arc).is_none() {
            next_out[arc] = std::mem::replace(&mut first_out[network.ends(arc).0], arc as u32);
        }
    })?;
    let mut distance = memory::filled(nodes, 0i128)?;
    let mut entering = memory::filled(nodes, NONE)?;
    let mut queued = memory::filled(nodes, true)?;
    let mut queue = VecDeque::from(depth_first_order(network, &first_out, &next_out, context)?);
    let mut scans = 0;
    while let Some(node) = queue.pop_front() {
        queued[node as usize] = false;
        let mut arc = first_out[node as usize];
        while arc != NONE {
            context.spend(1)?;
            let head = network.ends(arc as usize).1;
            let reached = distance[node as usize] + network.cost[arc as usize].to_i128();
            if reached < distance[head] {
                (distance[head], entering[head]) = (reached, arc);
                if !std::mem::replace(&mut queued[head], true) {
                    queue.push_back(head as u32);
                }
            }
            arc = next_out[arc as usize];
        }
        scans += 1;
        if scans % nodes == 0
            && let Some(cycle) = cycle_among(network, &entering, context)?
        {
            return Ok(Some(cycle));
        }
    }
    Ok(None)
}

/// The reverse postorder. Scanning in it settles a long path in one pass, however it is numbered.
fn depth_first_order<T: Scalar>(
    network: &Network<T>,
    first_out: &[u32],
    next_out: &[u32],
    context: &mut Context,
) -> Result<Vec<u32>, Halt> {
    let mut order = memory::reserved(network.nodes)?;
    let mut seen = memory::filled(network.nodes, false)?;
    let mut stack: Vec<(u32, u32)> = memory::reserved(network.nodes)?;
    for root in 0..network.nodes {
        if !std::mem::replace(&mut seen[root], true) {
            stack.push((root as u32, first_out[root]));
        }
        while let Some((node, arc)) = stack.pop() {
            context.spend(1)?;
            if arc == NONE {
                order.push(node);
                continue;
            }
            stack.push((node, next_out[arc as usize]));
            let head = network.ends(arc as usize).1;
            if !std::mem::replace(&mut seen[head], true) {
                stack.push((head as u32, first_out[head]));
            }
        }
    }
    order.reverse();
    Ok(order)
}

fn cycle_among<T: Scalar>(
    network: &Network<T>,
    entering: &[u32],
    context: &mut Context,
) -> Result<Option<Vec<u32>>, Halt> {
    let before = |node: usize| network.ends(entering[node] as usize).0;
    let mut walked_from = memory::filled(network.nodes, NONE)?;
    for origin in 0..network.nodes as u32 {
        let mut node = origin as usize;
        while walked_from[node] == NONE && entering[node] != NONE {
            context.spend(1)?;
            walked_from[node] = origin;
            node = before(node);
        }
        if walked_from[node] == origin {
            let mut cycle = Vec::new();
            let closing = node;
            while cycle.is_empty() || node != closing {
                context.spend(1)?;
                memory::push(&mut cycle, entering[node])?;
                node = before(node);
            }
            cycle.reverse();
            return Ok(Some(cycle));
        }
    }
    Ok(None)
}
