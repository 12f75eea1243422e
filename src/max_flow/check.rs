//! The proof of a maximum flow, checked on the caller's data.
//!
//! A flow is a maximum if it keeps its bounds, is conserved, fills every arc out of a set that
//! parts the source from the sink, and uses no arc into that set.

use super::MaxFlowNetwork;
use crate::base::error::Halt;
use crate::base::memory;
use crate::methods::max_flow::BLOCK;
use crate::number::amount::Amount;
use crate::problem::network::Number;
use std::ops::Range;

pub(super) struct Check<'a, T: Number> {
    network: &'a MaxFlowNetwork<'a, T>,
    is_source_side: &'a [bool],
    outflow: Vec<<T::Value as Amount>::Sum>,
    largest_flow: T::Value,
    holds: bool,
}

impl<'a, T: Number> Check<'a, T> {
    pub(super) fn new(
        network: &'a MaxFlowNetwork<'a, T>,
        is_source_side: &'a [bool],
    ) -> Result<Self, Halt> {
        let side = |node| is_source_side[network.index(node)];
        Ok(Check {
            network,
            is_source_side,
            outflow: memory::filled(network.nodes, Default::default())?,
            largest_flow: T::Value::ZERO,
            holds: side(network.source) && !side(network.sink),
        })
    }

    /// Takes the flows of at most `BLOCK` arcs.
    #[inline(always)]
    pub(super) fn take<F: Copy>(
        &mut self,
        block: Range<usize>,
        flow: &[F],
        wide: impl Fn(F) -> T::Value,
    ) {
        let (network, zero) = (*self.network, T::Value::ZERO);
        let (tail, head) = (&network.tail[block.clone()], &network.head[block.clone()]);
        let upper = &network.upper[block];
        let (mut used, mut count, mut holds) = ([0u16; BLOCK], 0, true);
        let arcs = tail.iter().zip(head).zip(upper.iter().zip(flow));
        for (place, ((&tail, &head), (&upper, flow))) in arcs.enumerate() {
            let is_full = (wide(*flow) == upper.wide()) & (upper != T::NO_LIMIT);
            let is_tail_inside = self.is_source_side[network.index(tail)];
            let is_head_inside = self.is_source_side[network.index(head)];
            holds &= is_full | !is_tail_inside | is_head_inside;
            used[count % BLOCK] = place as u16;
            count += usize::from(wide(*flow) != zero);
        }
        for place in used[..count].iter().map(|&place| usize::from(place)) {
            let (tail, head) = (network.index(tail[place]), network.index(head[place]));
            let (flow, upper) = (wide(flow[place]), upper[place]);
            holds &= (flow > zero) & ((flow <= upper.wide()) | (upper == T::NO_LIMIT));
            holds &= self.is_source_side[tail] | !self.is_source_side[head];
            self.outflow[tail] = self.outflow[tail] + flow;
            self.outflow[head] = self.outflow[head] + -flow;
            if !T::Value::IS_EXACT {
                self.largest_flow = self.largest_flow.at_least(flow);
            }
        }
        self.holds &= holds;
    }

    /// The capacity of the cut, if the proof holds for a flow of this value. Real data get half of
    /// their tolerance.
    pub(super) fn finish(self, value: T::Value) -> Option<T::Value> {
        let network = self.network;
        let (source, sink) = (network.index(network.source), network.index(network.sink));
        let allowance = self.largest_flow.tolerance().divided(2);
        let (mut holds, mut capacity) = (self.holds, <T::Value as Amount>::Sum::default());
        for (node, (&sum, &is_inside)) in self.outflow.iter().zip(self.is_source_side).enumerate() {
            let outflow = T::Value::total(sum);
            holds &= (outflow.magnitude() <= allowance) | (node == source) | (node == sink);
            if outflow != T::Value::ZERO && is_inside {
                capacity = capacity + outflow;
            }
        }
        let capacity = T::Value::total(capacity);
        let agrees = |total: T::Value| (total - value).magnitude() <= value.tolerance().divided(4);
        let [sent, taken] = [source, sink].map(|node| T::Value::total(self.outflow[node]));
        (holds && agrees(capacity) && agrees(sent) && agrees(-taken)).then_some(capacity)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_part_of_the_proof_is_needed() {
        let network = MaxFlowNetwork::<i64> {
            nodes: 4,
            base: 0,
            tail: &[0, 1, 2, 2, 2],
            head: &[1, 2, 3, 1, 2],
            upper: &[5, 3, 5, 1, 1],
            source: 0,
            sink: 3,
        };
        let capacity = |flow: [i64; 5], side: [u8; 4], value| {
            let side = side.map(|side| side == 1);
            let mut check = Check::new(&network, &side).unwrap();
            check.take(0..5, &flow, i128::from);
            check.finish(value)
        };
        assert_eq!(capacity([3, 3, 3, 0, 0], [1, 1, 0, 0], 3), Some(3));
        for (flow, side, value) in [
            ([3, 3, 3, 0, 0], [1, 1, 0, 0], 4),
            ([3, 3, 3, 0, 0], [1, 0, 0, 0], 3),
            ([0, 0, 0, 0, 0], [1, 1, 1, 1], 0),
            ([2, 2, 2, 0, 0], [1, 1, 0, 0], 2),
            ([2, 3, 2, 1, 0], [1, 1, 0, 0], 2),
            ([4, 3, 4, 0, 0], [1, 1, 0, 0], 4),
            ([3, 3, 3, 0, 2], [1, 1, 0, 0], 3),
            ([3, 3, 3, 0, -1], [1, 1, 0, 0], 3),
        ] {
            assert_eq!(capacity(flow, side, value), None, "{flow:?} {side:?}");
        }
    }
}
