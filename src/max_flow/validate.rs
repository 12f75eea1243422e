//! Refusing a malformed maximum flow, and finding out an unbounded one.

use super::MaxFlowNetwork;
use crate::base::context::Context;
use crate::base::error::{Error, Halt};
use crate::base::{memory, vector};
use crate::graph::NONE;
use crate::graph::groups::Groups;
use crate::problem::network::Number;
use crate::problem::outcome::Witness;
use crate::problem::validate;

fn node_fault<T>(network: &MaxFlowNetwork<T>, name: &str, node: i32) -> Option<String> {
    let (first, last) = (network.base, network.nodes as i32 - 1 + network.base);
    (!(first..=last).contains(&node)).then(|| format!("{name} {node} is outside {first}..{last}"))
}

/// Checks all but the arrays' contents.
pub(super) fn outline<T>(network: &MaxFlowNetwork<T>) -> Result<(), Error> {
    let MaxFlowNetwork { source, sink, .. } = *network;
    let arcs = network.tail.len();
    validate::sizes(network.nodes, arcs, network.base)?;
    let length_fault = |name, length: usize| {
        (length != arcs).then(|| format!("{name} has {length} entries, not {arcs}"))
    };
    let fault = length_fault("head", network.head.len())
        .or_else(|| length_fault("upper", network.upper.len()))
        .or_else(|| node_fault(network, "source", source))
        .or_else(|| node_fault(network, "sink", sink))
        .or_else(|| (source == sink).then(|| format!("node {sink} is both source and sink")));
    fault.map_or(Ok(()), |fault| Err(Error::Argument(fault)))
}

/// Checks the arcs, and counts those out of the source or into the sink. The outer error is a stop;
/// the inner one is the first fault.
pub(super) fn arcs<T: Number>(
    network: &MaxFlowNetwork<T>,
    context: &mut Context,
) -> Result<Result<usize, Error>, Halt> {
    let MaxFlowNetwork {
        source, sink, base, ..
    } = *network;
    let nodes = network.nodes as u32;
    let (mut terminal_arcs, mut fault) = (0, None);
    context.in_blocks(network.tail.len(), |mut block| {
        let ends = network.tail[block.clone()]
            .iter()
            .zip(&network.head[block.clone()]);
        let upper = &network.upper[block.clone()];
        let (is_sound, count) = vector::widest(
            #[inline(always)]
            || {
                let (mut last, mut count) = (0, 0u32);
                for (&tail, &head) in ends {
                    let index = |node: i32| node.wrapping_sub(base) as u32;
                    last = last.max(index(tail).max(index(head)));
                    count += u32::from((tail == source) | (head == sink));
                }
                let is_sound = |all, &upper: &T| all & (upper >= T::default());
                (upper.iter().fold(last < nodes, is_sound), count)
            },
        );
        terminal_arcs += count as usize;
        if !is_sound && fault.is_none() {
            fault = block.find_map(|arc| arc_fault(network, arc));
        }
        Ok(())
    })?;
    Ok(fault.map_or(Ok(terminal_arcs), |fault| Err(Error::Argument(fault))))
}

fn arc_fault<T: Number>(network: &MaxFlowNetwork<T>, arc: usize) -> Option<String> {
    let upper = network.upper[arc];
    let cause = node_fault(network, "tail", network.tail[arc])
        .or_else(|| node_fault(network, "head", network.head[arc]))
        .or_else(|| match upper.partial_cmp(&T::default()) {
            None => Some("upper bound is NaN".into()),
            Some(order) => order
                .is_lt()
                .then(|| format!("upper bound {upper} is negative")),
        })?;
    Some(format!("arc {}: {cause}", arc + network.base as usize))
}

/// A path of unlimited arcs from the source to the sink, if there is one.
pub(super) fn unlimited_path<T: Number>(
    network: &MaxFlowNetwork<T>,
    context: &mut Context,
) -> Result<Option<Witness>, Halt> {
    let (nodes, arcs) = (network.nodes, network.tail.len());
    let (source, sink) = (network.index(network.source), network.index(network.sink));
    // The search runs back from the sink. Limited arcs go to a last group, which is no node's.
    let group = |arc: usize| match network.upper[arc] == T::NO_LIMIT {
        true => network.index(network.head[arc]) as u32,
        false => nodes as u32,
    };
    let entering = Groups::new(nodes + 1, arcs, context, group, |arc| arc as u32)?;
    let mut onward = context.filled(nodes, NONE)?;
    let mut queue = memory::reserved(nodes)?;
    queue.push(sink as u32);
    let mut done = 0;
    while let Some(&node) = queue.get(done) {
        done += 1;
        context.spend(entering.of(node).len() + 1)?;
        for &arc in entering.of(node) {
            let tail = network.index(network.tail[arc as usize]);
            if onward[tail] == NONE && tail != sink {
                onward[tail] = arc;
                queue.push(tail as u32);
            }
        }
    }
    let (mut members, mut node) = (Vec::new(), source);
    while onward[node] != NONE {
        memory::push(&mut members, onward[node] as i32 + network.base)?;
        node = network.index(network.head[onward[node] as usize]);
    }
    let Some(first) = members.first() else {
        return Ok(None);
    };
    let message = format!(
        "unbounded: a path of unlimited arcs leads from source {} to sink {}; it starts with arc {first} and has {} in all",
        network.source,
        network.sink,
        members.len()
    );
    Ok(Some(Witness { members, message }))
}
