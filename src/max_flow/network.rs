//! What callers give to a maximum flow, and what they get.

use crate::base::statistics::Statistics;
use crate::number::fixed_point::Grid;
use crate::problem::network::Number;
use crate::problem::outcome::Witness;

/// A maximum-flow problem, borrowed from the caller's arrays.
#[derive(Clone, Copy, Debug)]
pub struct MaxFlowNetwork<'a, T> {
    /// The number of nodes.
    pub nodes: usize,
    /// The number of the first node and of the first arc: 0 or 1.
    pub base: i32,
    /// The node that each arc leaves.
    pub tail: &'a [i32],
    /// The node that each arc enters.
    pub head: &'a [i32],
    /// The most flow on each arc, or [`Number::UNLIMITED`].
    pub upper: &'a [T],
    /// The node that the flow leaves.
    pub source: i32,
    /// The node that the flow enters.
    pub sink: i32,
}

impl<T> MaxFlowNetwork<'_, T> {
    /// The index from 0 of one of the caller's nodes.
    #[inline(always)]
    pub(super) fn index(&self, node: i32) -> usize {
        (node - self.base) as u32 as usize
    }
}

/// The outcome of a maximum flow, and what it took.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MaxFlowAnswer<T: Number> {
    /// The result with its proof.
    pub outcome: MaxFlowOutcome<T>,
    /// The method that ran, its times and its counts.
    pub statistics: Statistics,
}

/// How a maximum flow ended.
#[derive(Clone, Debug)]
pub enum MaxFlowOutcome<T: Number> {
    /// A maximum flow, with the cut that proves it.
    Optimal(MaxFlow<T>),
    /// The flow has no limit. The witness is a path of unlimited arcs from the source to the sink.
    Unbounded(Witness),
    /// The time limit passed or the observer cancelled.
    Stopped,
}

/// A maximum flow and a minimum cut.
#[derive(Clone, Debug)]
pub struct MaxFlow<T: Number> {
    pub(super) value: T::Value,
    pub(crate) flow: Flows<T>,
    pub(super) is_source_side: Vec<bool>,
}

#[derive(Clone, Debug)]
pub(crate) enum Flows<T: Number> {
    /// Integers below 2^30.
    Small(Vec<u32>),
    Narrow(Vec<T>),
    /// Some unlimited arc has to carry more than the caller's type holds.
    Wide(Vec<T::Value>),
}

impl<T: Number> MaxFlow<T> {
    /// The flow from the source to the sink, which is also the capacity of the cut.
    pub fn value(&self) -> T::Value {
        self.value
    }

    /// The flow on every arc, in input order.
    pub fn flows(&self) -> impl ExactSizeIterator<Item = T::Value> + '_ {
        let arcs = match &self.flow {
            Flows::Small(flow) => flow.len(),
            Flows::Narrow(flow) => flow.len(),
            Flows::Wide(flow) => flow.len(),
        };
        (0..arcs).map(|arc| match &self.flow {
            Flows::Small(flow) => T::amount(flow[arc].into(), Grid::Decimal(0)),
            Flows::Narrow(flow) => flow[arc].to_value(),
            Flows::Wide(flow) => flow[arc],
        })
    }

    /// For each node, whether more flow could reach it from the source. These nodes are the
    /// smallest source side of a minimum cut.
    pub fn is_source_side(&self) -> &[bool] {
        &self.is_source_side
    }
}
