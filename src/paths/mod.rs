//! Splitting a flow into paths and cycles (Ford and Fulkerson's flow decomposition).
//!
//! The flow is checked and put in whole units, `walk` peels off one path or cycle at a time, and the
//! amounts return in the caller's type. It takes O(nodes + arcs) steps, and a few more for each arc
//! of the result.

mod ledger;
#[cfg(test)]
mod tests;
mod walk;

use crate::base::context::{Context, Unobserved};
use crate::base::error::{Error, Halt};
use crate::base::memory;
use crate::base::options::Options;
use crate::number::amount::Value;
use ledger::Ledger;

/// A flow to split into paths, borrowed from the caller's arrays.
#[derive(Clone, Copy, Debug)]
pub struct NetworkFlow<'a, V> {
    /// The number of nodes.
    pub nodes: usize,
    /// The number of the first node and of the first arc: 0 or 1.
    pub base: i32,
    /// The node that each arc leaves.
    pub tail: &'a [i32],
    /// The node that each arc enters.
    pub head: &'a [i32],
    /// The flow on each arc. A negative flow runs from the head to the tail.
    pub flow: &'a [V],
    /// The supplies, if they are known. Each node's net outflow must then lie between zero and its
    /// supply, as it does under every `balance`.
    pub supply: Option<&'a [V]>,
}

/// A flow as a sum of paths and cycles.
#[derive(Clone, Debug)]
pub struct Paths<V> {
    entries: Vec<Entry<V>>,
    nodes: Vec<i32>,
    arcs: Vec<i32>,
}

/// Where one path lies in the lists of nodes and arcs.
#[derive(Clone, Copy, Debug)]
struct Entry<V> {
    amount: V,
    first_node: usize,
    first_arc: usize,
    length: usize,
}

/// One path or cycle. It passes no node twice, except that a cycle ends where it starts.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Path<'a, V> {
    /// The flow that it carries, which is positive.
    pub amount: V,
    /// The nodes in order, one more than the arcs. A cycle starts at its lowest node.
    pub nodes: &'a [i32],
    /// The arcs in order.
    pub arcs: &'a [i32],
}

impl<V> Path<'_, V> {
    /// Whether it ends where it starts.
    pub fn is_cycle(&self) -> bool {
        self.nodes.first() == self.nodes.last()
    }
}

impl<V: Value> Paths<V> {
    /// The paths in the order of their first nodes, and then the cycles.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Path<'_, V>> + Clone {
        self.entries.iter().map(|entry| Path {
            amount: entry.amount,
            nodes: &self.nodes[entry.first_node..][..=entry.length],
            arcs: &self.arcs[entry.first_arc..][..entry.length],
        })
    }
}

/// Splits a flow into paths and cycles, in time proportional to the network and the result.
///
/// Each path leads from a node that sends more than it receives to one that receives more than it
/// sends. On every arc, the amounts of the paths and cycles that pass it add up to its flow.
///
/// ```
/// let network = mcflow::NetworkFlow::<i128> {
///     nodes: 3,
///     base: 0,
///     tail: &[0, 1, 0],
///     head: &[1, 2, 2],
///     flow: &[3, 3, 1],
///     supply: Some(&[4, 0, -4]),
/// };
/// let paths = mcflow::paths(&network)?;
/// let found: Vec<_> = paths.iter().map(|path| (path.amount, path.nodes)).collect();
/// assert_eq!(found, [(3, &[0, 1, 2][..]), (1, &[0, 2][..])]);
/// # Ok::<(), mcflow::Error>(())
/// ```
pub fn paths<V: Value>(network: &NetworkFlow<V>) -> Result<Paths<V>, Error> {
    let (options, mut observer) = (Options::default(), Unobserved);
    split(network, &mut Context::new(&options, &mut observer))
}

fn split<V: Value>(network: &NetworkFlow<V>, context: &mut Context) -> Result<Paths<V>, Error> {
    ledger::validate(network)?;
    let scale = V::scale(network.flow, context)?;
    let ledger = Ledger::new(network, scale, context)?;
    let mut paths = Paths {
        entries: Vec::new(),
        nodes: Vec::new(),
        arcs: Vec::new(),
    };
    let mut cycles = Vec::new();
    let label = |index: u32| index as i32 + network.base;
    walk::peel(ledger, context, &mut |units, steps, last| {
        let entry = Entry {
            amount: V::from_units(units, scale),
            first_node: paths.nodes.len(),
            first_arc: paths.arcs.len(),
            length: steps.len(),
        };
        for step in steps {
            memory::push(&mut paths.nodes, label(step.from))?;
            memory::push(&mut paths.arcs, label(step.arc))?;
        }
        memory::push(&mut paths.nodes, label(last))?;
        let is_cycle = steps[0].from == last;
        memory::push(
            if is_cycle {
                &mut cycles
            } else {
                &mut paths.entries
            },
            entry,
        )
    })?;
    let room = paths.entries.try_reserve_exact(cycles.len());
    room.map_err(|_| Halt::OutOfMemory)?;
    paths.entries.append(&mut cycles);
    Ok(paths)
}
